/* OSMesa, as its header describes it and as real programs use it. */
#include <pthread.h>
#include <sys/mman.h>

#include "check.h"

static void clear_to(float red, float green, float blue, float alpha) {
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static GLint osmesa_integer(GLint name) {
    GLint value = -1;
    OSMesaGetIntegerv(name, &value);
    return value;
}

/* Whether one cleared pixel is these bytes, with nothing written after it. */
static int pixel_is(GLenum format, GLenum type, const void *want, size_t bytes) {
    GLubyte pixel[17];
    memset(pixel, 77, sizeof pixel);
    OSMesaContext context = OSMesaCreateContext(format, NULL);
    CHECK(OSMesaMakeCurrent(context, pixel, type, 1, 1));
    clear_to(1, 0.2f, 0, 0.6f);
    glFinish();
    OSMesaDestroyContext(context);
    return !memcmp(pixel, want, bytes) && pixel[bytes] == 77;
}

static void test_formats_and_types(void) {
    CHECK(pixel_is(OSMESA_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){255, 51, 0, 153}, 4));
    CHECK(pixel_is(OSMESA_BGRA, GL_UNSIGNED_BYTE, (GLubyte[]){0, 51, 255, 153}, 4));
    CHECK(pixel_is(OSMESA_ARGB, GL_UNSIGNED_BYTE, (GLubyte[]){153, 255, 51, 0}, 4));
    CHECK(pixel_is(OSMESA_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){255, 51, 0}, 3));
    CHECK(pixel_is(OSMESA_BGR, GL_UNSIGNED_BYTE, (GLubyte[]){0, 51, 255}, 3));
    CHECK(pixel_is(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, (GLushort[]){31 << 11 | 13 << 5}, 2));
    CHECK(pixel_is(OSMESA_RGBA, GL_UNSIGNED_SHORT, (GLushort[]){65535, 13107, 0, 39321}, 8));
    CHECK(pixel_is(OSMESA_ARGB, GL_FLOAT, (GLfloat[]){0.6f, 1, 0.2f, 0}, 16));
    CHECK(pixel_is(OSMESA_RGB, GL_FLOAT, (GLfloat[]){1, 0.2f, 0}, 12));
}

static void test_a_failed_bind_changes_nothing(void) {
    CHECK(!OSMesaMakeCurrent(check_context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    CHECK(!OSMesaMakeCurrent(NULL, check_buffer, GL_UNSIGNED_BYTE, 1, 1));
    CHECK(!OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_SHORT_5_6_5, 1, 1));
    CHECK(!OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, 0, 1));
    CHECK(!OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, 1, osmesa_integer(OSMESA_MAX_HEIGHT) + 1));
    CHECK(OSMesaGetCurrentContext() == check_context);
    CHECK_EQUAL(osmesa_integer(OSMESA_WIDTH), SIZE);
    CHECK_EQUAL(osmesa_integer(OSMESA_TYPE), GL_UNSIGNED_BYTE);
}

static void test_only_the_first_bind_sets_the_viewport(void) {
    GLint viewport[4], scissor[4];
    OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, 2, 3);
    glGetIntegerv(GL_VIEWPORT, viewport);
    glGetIntegerv(GL_SCISSOR_BOX, scissor);
    CHECK(viewport[2] == SIZE && viewport[3] == SIZE && !memcmp(viewport, scissor, sizeof scissor));
}

static void test_rows_are_described_after_binding(void) {
    GLuint frame[] = {1, 2, 3, 4, 5, 6};
    OSMesaMakeCurrent(check_context, frame, GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    CHECK(osmesa_integer(OSMESA_ROW_LENGTH) == 3 && osmesa_integer(OSMESA_Y_UP) == 0);
    glScissor(0, 0, 1, 1);
    glEnable(GL_SCISSOR_TEST);
    clear_to(1, 1, 1, 1);
    glFinish();
    CHECK(!memcmp(frame, (GLuint[]){1, 2, 3, ~0u, 5, 6}, sizeof frame));
}

static void test_an_old_buffer_is_not_touched(void) {
    for (int width = 1; width <= 2; width++) {
        void *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        GLubyte next[8] = {9, 8, 7, 6};
        OSMesaMakeCurrent(check_context, page, GL_UNSIGNED_BYTE, 1, 1);
        glRectf(-1, -1, 1, 1);
        mprotect(page, 4096, PROT_NONE);
        CHECK(OSMesaMakeCurrent(check_context, next, GL_UNSIGNED_BYTE, width, 1));
        CHECK_PIXEL(0, 0, 9, 8, 7, 6);
        munmap(page, 4096);
    }
    OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, 1, 1);
    clear_to(1, 1, 1, 1);
    OSMesaDestroyContext(check_context);
    check_context = NULL;
    CHECK(!check_buffer[0] && !OSMesaGetCurrentContext());
}

static void test_unbinding_flushes(void) {
    glRectf(-1, -1, 1, 1);
    CHECK(OSMesaMakeCurrent(NULL, NULL, GL_FLOAT, 0, 0));
    CHECK_EQUAL(check_buffer[0], 255);
    CHECK(!glGetString(GL_VERSION) && osmesa_integer(OSMESA_WIDTH) == 0);
}

static void test_an_unchanged_frame_is_not_written_again(void) {
    clear_to(1, 1, 1, 1);
    glFinish();
    check_buffer[0] = 7;
    glFinish();
    CHECK_EQUAL(check_buffer[0], 7);
}

static void test_the_depth_buffer_is_current_and_in_row_order(void) {
    GLint width, height, bytes;
    void *values;
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    clear_to(0, 0, 0, 0);
    glEnable(GL_DEPTH_TEST);
    glTranslatef(0, 0, -1);
    glRectf(-1, -1, 1, 0);
    CHECK(OSMesaGetDepthBuffer(check_context, &width, &height, &bytes, &values));
    CHECK(width == SIZE && height == SIZE && bytes == 4);
    const GLuint *depths = values;
    CHECK(depths[0] == 0xFFFFFF && depths[SIZE * SIZE - 1] == 0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glFinish();
    CHECK_EQUAL(depths[SIZE * SIZE - 1], 0xFFFFFF);

    for (int bits = 0; bits <= 16; bits += 16) {
        OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, bits, 0, 0, NULL);
        OSMesaMakeCurrent(context, check_buffer, GL_UNSIGNED_BYTE, 3, 1);
        clear_to(0, 0, 0, 0);
        CHECK_EQUAL(OSMesaGetDepthBuffer(context, &width, &height, &bytes, &values), bits > 0);
        CHECK(bits ? bytes == 2 && ((GLushort *)values)[2] == 0xFFFF : !bytes && !values);
        OSMesaDestroyContext(context);
    }
}

static void test_attributes(void) {
    CHECK(!OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 4, 0}, NULL));
    OSMesaContext latest =
        OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 2, OSMESA_CONTEXT_MINOR_VERSION, 1, 0}, NULL);
    CHECK(latest);
    OSMesaDestroyContext(latest);
    setenv("SOFTGL_GL_VERSION", "1.5", 1);
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 2, 0}, NULL));
    unsetenv("SOFTGL_GL_VERSION");
    OSMesaContext core = OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0}, NULL);
    CHECK(OSMesaMakeCurrent(core, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE));
    CHECK_EQUAL(get_integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    OSMesaDestroyContext(core);
    OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE);
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_DEPTH_BITS, -1, 0}, NULL));
    GLuint list = glGenLists(1);
    const int wanted[] = {OSMESA_FORMAT, OSMESA_BGR, OSMESA_STENCIL_BITS, 1, OSMESA_CONTEXT_MINOR_VERSION, 5, 0};
    OSMesaContext context = OSMesaCreateContextAttribs(wanted, check_context);
    OSMesaMakeCurrent(context, check_buffer, GL_UNSIGNED_BYTE, 3, 2);
    CHECK(glIsList(list));
    CHECK(get_integer(GL_ALPHA_BITS) == 0 && get_integer(GL_DEPTH_BITS) == 0 && get_integer(GL_STENCIL_BITS) == 8);
    GLint width, height, format;
    void *pixels;
    CHECK(OSMesaGetColorBuffer(context, &width, &height, &format, &pixels));
    CHECK(width == 3 && height == 2 && format == OSMESA_BGR && pixels == check_buffer);
    OSMesaDestroyContext(context);
}

static void test_clamping_in_a_float_buffer(void) {
    static GLfloat pixel[4];
    OSMesaMakeCurrent(check_context, pixel, GL_FLOAT, 1, 1);
    glClampColorARB(GL_CLAMP_VERTEX_COLOR_ARB, GL_FALSE);
    glColor3f(3, 0, 0);
    for (int clamp = 0; clamp <= 1; clamp++) {
        OSMesaColorClamp(clamp);
        glRectf(-1, -1, 1, 1);
        glFinish();
        CHECK_EQUAL(pixel[0], clamp ? 1 : 3);
    }
}

static void *clear_on_this_thread(void *unused) {
    OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE);
    clear_to(0, 1, 0, 1);
    return unused;
}

static void test_a_context_moves_without_being_released(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, clear_on_this_thread, NULL);
    pthread_join(thread, NULL);
    OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE);
    CHECK_PIXEL(0, 0, 0, 255, 0, 255);
}

static void test_functions_are_found_by_name(void) {
    CHECK(OSMesaGetProcAddress("OSMesaPixelStore") && OSMesaGetProcAddress("glBindBufferARB"));
    /* Loaders deny EXT_direct_state_access if its commands for other extensions are missing. */
    ((void (*)(GLuint, GLenum, GLuint))OSMesaGetProcAddress("glTextureRenderbufferEXT"))(0, 0, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(!OSMesaGetProcAddress("glXSwapBuffers") && !OSMesaGetProcAddress(""));
}

int main(void) {
    RUN(test_formats_and_types);
    RUN(test_a_failed_bind_changes_nothing);
    RUN(test_only_the_first_bind_sets_the_viewport);
    RUN(test_rows_are_described_after_binding);
    RUN(test_an_old_buffer_is_not_touched);
    RUN(test_unbinding_flushes);
    RUN(test_an_unchanged_frame_is_not_written_again);
    RUN(test_the_depth_buffer_is_current_and_in_row_order);
    RUN(test_attributes);
    RUN(test_clamping_in_a_float_buffer);
    RUN(test_a_context_moves_without_being_released);
    RUN(test_functions_are_found_by_name);
    return finish();
}
