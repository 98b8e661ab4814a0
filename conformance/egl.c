/* EGL through libglvnd, in a program that knows nothing of X. */
#include "egl.h"

#include <dlfcn.h>
#include <pthread.h>

static EGLSurface pbuffer(int width, int height) {
    return eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE});
}

static void begin_default(void) { begin(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT); }

static void test_every_platform_draws(void) {
    EGLDeviceEXT device;
    EGLint count = 0;
    ((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &count);
    CHECK_EQUAL(count, 1);
    const EGLDisplay displays[] = {
        eglGetDisplay(EGL_DEFAULT_DISPLAY),
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL),
        eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL),
    };
    for (int i = 0; i < COUNT(displays); i++) {
        begin(displays[i], EGL_PBUFFER_BIT);
        CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
        EGLSurface surface = use(pbuffer(5, 3));
        GLint viewport[4];
        glGetIntegerv(GL_VIEWPORT, viewport);
        CHECK(viewport[2] == 5 && viewport[3] == 3);
        clear_to(GREEN);
        CHECK(eglSwapBuffers(display, surface));
        CHECK_EQUAL(read_color(4, 2), GREEN);
        end();
    }
    CHECK(!dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD));
    CHECK(!eglGetProcAddress("eglCreateImageKHR"));
}

static void test_later_versions_are_refused(void) {
    begin_default();
    CHECK_EGL_FAILS(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 4, EGL_NONE}),
                    EGL_BAD_MATCH);
    const EGLint latest[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    CHECK(eglCreateContext(display, config, NULL, latest));
    end();
}

static EGLContext create_with(int major, int minor, EGLint name, EGLint value) {
    const EGLint list[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, name, value, EGL_NONE};
    return eglCreateContext(display, config, NULL, list);
}

static void test_versions_and_profiles(void) {
    enum { MASK = EGL_CONTEXT_OPENGL_PROFILE_MASK, CORE = 1, COMPATIBILITY = 2 };
    enum { FORWARD = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, DEBUG = EGL_CONTEXT_OPENGL_DEBUG };
    const struct {
        int major, minor, name, value;
        const char *version;
        int is_compatible, flags;
    } requests[] = {
        {3, 0, MASK, CORE, "3.3", 1, 0},          {3, 0, MASK, 0x70, "3.3", 1, 0},
        {3, 0, FORWARD, EGL_TRUE, "3.0", 0, 1},   {3, 1, MASK, COMPATIBILITY, "3.3", 0, 0},
        {3, 2, FORWARD, EGL_FALSE, "3.3", 0, 0},  {3, 3, MASK, COMPATIBILITY, "3.3", 1, 0},
        {3, 3, DEBUG, EGL_TRUE, "3.3", 0, 2},     {3, 3, EGL_CONTEXT_FLAGS_KHR, 3, "3.3", 0, 3},
    };
    begin_default();
    CHECK(!strncmp(eglQueryString(display, EGL_VERSION), "1.5 ", 4));
    for (int i = 0; i < COUNT(requests); i++) {
        context = create_with(requests[i].major, requests[i].minor, requests[i].name, requests[i].value);
        use(EGL_NO_SURFACE);
        CHECK_FLAVOR(requests[i].version, requests[i].is_compatible);
        CHECK_EQUAL(get_integer(GL_CONTEXT_FLAGS), requests[i].flags);
    }
    CHECK_EGL_FAILS(create_with(2, 1, FORWARD, EGL_TRUE), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(create_with(3, 2, MASK, CORE | COMPATIBILITY), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(create_with(3, 3, EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(create_with(3, 3, DEBUG, 2), EGL_BAD_ATTRIBUTE);
    end();
}

static void test_color_spaces(void) {
    begin_default();
    CHECK_EQUAL(query(use(pbuffer(1, 1)), EGL_GL_COLORSPACE), EGL_GL_COLORSPACE_LINEAR);
    CHECK_EQUAL(encoded_half(), 0x808080);
    const EGLint srgb[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
    CHECK_EQUAL(query(use(eglCreatePbufferSurface(display, config, srgb)), EGL_GL_COLORSPACE), EGL_GL_COLORSPACE_SRGB);
    CHECK_EQUAL(encoded_half(), 0xBCBCBC);
    clear_to(0x808080);
    CHECK_EQUAL(read_color(0, 0), 0x808080);
    const EGLint unknown[] = {EGL_GL_COLORSPACE, EGL_RGB_BUFFER, EGL_NONE};
    CHECK_EGL_FAILS(eglCreatePbufferSurface(display, config, unknown), EGL_BAD_ATTRIBUTE);
    end();
}

static void test_fences(void) {
    begin_default();
    EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
    CHECK_EQUAL(eglClientWaitSync(display, fence, EGL_SYNC_FLUSH_COMMANDS_BIT, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    CHECK(eglWaitSync(display, fence, 0));
    EGLAttrib value = 0;
    CHECK(eglGetSyncAttrib(display, fence, EGL_SYNC_STATUS, &value) && value == EGL_SIGNALED);
    CHECK(eglGetSyncAttrib(display, fence, EGL_SYNC_TYPE, &value) && value == EGL_SYNC_FENCE);
    CHECK_EGL_FAILS(eglGetSyncAttrib(display, fence, EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);
    CHECK_EGL_FAILS(eglWaitSync(display, fence, 1), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(eglCreateSync(display, EGL_WIDTH, NULL), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(eglCreateSync(display, EGL_SYNC_FENCE, (EGLAttrib[]){EGL_WIDTH, 1, EGL_NONE}), EGL_BAD_ATTRIBUTE);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    CHECK_EGL_FAILS(eglCreateSync(display, EGL_SYNC_FENCE, NULL), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(eglWaitSync(display, fence, 0), EGL_BAD_MATCH);
    CHECK(eglDestroySync(display, fence));
    CHECK_EGL_FAILS(eglClientWaitSync(display, fence, 0, 0), EGL_BAD_PARAMETER);
    end();
}

static EGLImage image_of(EGLenum target, uintptr_t name, EGLAttrib attribute, EGLAttrib value) {
    return eglCreateImage(display, context, target, (EGLClientBuffer)name, (EGLAttrib[]){attribute, value, EGL_NONE});
}

static void test_images(void) {
    begin_default();
    glBindTexture(GL_TEXTURE_2D, 1);
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 1, EGL_NONE, 0), EGL_BAD_PARAMETER);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EGLImage image = image_of(EGL_GL_TEXTURE_2D, 1, EGL_IMAGE_PRESERVED, EGL_TRUE);
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 1, EGL_NONE, 0), EGL_BAD_ACCESS);
    CHECK(eglDestroyImage(display, image));
    CHECK_EGL_FAILS(eglDestroyImage(display, image), EGL_BAD_PARAMETER);
    /* Some of the mipmaps are worse than none. */
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 1, EGL_NONE, 0), EGL_BAD_PARAMETER);
    glGenerateMipmap(GL_TEXTURE_2D);
    CHECK(image_of(EGL_GL_TEXTURE_2D, 1, EGL_GL_TEXTURE_LEVEL, 2));
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 1, EGL_GL_TEXTURE_LEVEL, 3), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 1, EGL_WIDTH, 1), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 0, EGL_NONE, 0), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_3D, 1, EGL_NONE, 0), EGL_BAD_PARAMETER);

    glBindTexture(GL_TEXTURE_3D, 2);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 2, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CHECK(image_of(EGL_GL_TEXTURE_3D, 2, EGL_GL_TEXTURE_ZOFFSET, 1));
    CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_3D, 2, EGL_GL_TEXTURE_ZOFFSET, 2), EGL_BAD_PARAMETER);

    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 2, 2);
    CHECK_EGL_FAILS(image_of(EGL_GL_RENDERBUFFER, renderbuffer, EGL_NONE, 0), EGL_BAD_PARAMETER);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
    CHECK(image_of(EGL_GL_RENDERBUFFER, renderbuffer, EGL_NONE, 0));
    context = EGL_NO_CONTEXT;
    CHECK_EGL_FAILS(image_of(EGL_GL_RENDERBUFFER, renderbuffer, EGL_NONE, 0), EGL_BAD_CONTEXT);
    end();
}

/* Large levels are the ones whose memory is otherwise used again. */
static void test_defining_a_level_anew_orphans_its_image(void) {
    begin_default();
    glBindTexture(GL_TEXTURE_2D, 1);
    for (int i = 0; i < 6; i++) {
        const int side = i < 3 ? 4 : 256;
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        CHECK(image_of(EGL_GL_TEXTURE_2D, 1, EGL_NONE, 0));
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[4]){0});
        CHECK_EGL_FAILS(image_of(EGL_GL_TEXTURE_2D, 1, EGL_NONE, 0), EGL_BAD_ACCESS);
    }
    end();
}

static EGLint count_for_transparent_red(EGLint type, EGLint red) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_TRANSPARENT_TYPE, type,
                             EGL_TRANSPARENT_RED_VALUE, red, EGL_NONE};
    EGLint count = -1;
    CHECK(eglChooseConfig(display, wanted, NULL, 0, &count));
    return count;
}

static void test_transparent_values_count_unless_the_type_is_none(void) {
    begin_default();
    CHECK(count_for_transparent_red(EGL_NONE, 5) > 0);
    CHECK(count_for_transparent_red(EGL_DONT_CARE, EGL_DONT_CARE) > 0);
    CHECK_EQUAL(count_for_transparent_red(EGL_DONT_CARE, 5), 0);
    end();
}

static void test_pbuffer_sizes(void) {
    begin_default();
    CHECK_EGL_FAILS(pbuffer(-1, 1), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(pbuffer(1 << 20, 1), EGL_BAD_ALLOC);
    const EGLint largest[] = {EGL_WIDTH, 1 << 20, EGL_HEIGHT, 1, EGL_LARGEST_PBUFFER, EGL_TRUE, EGL_NONE};
    CHECK_EQUAL(query(eglCreatePbufferSurface(display, config, largest), EGL_WIDTH), 16384);
    CHECK_EQUAL(query(use(eglCreatePbufferSurface(display, config, NULL)), EGL_HEIGHT), 0);
    clear_to(RED);
    glViewport(0, 0, 8, 8);
    glRectf(-1, -1, 1, 1);
    CHECK_EQUAL(read_color(0, 0), 0);
    end();
}

static void test_a_multisample_pbuffer(void) {
    begin_default();
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_SAMPLES, 4, EGL_NONE};
    CHECK(eglChooseConfig(display, wanted, &config, 1, &(EGLint){0}));
    context = eglCreateContext(display, config, context, NULL);
    use(pbuffer(1, 1));
    glRectf(-1, -1, 0, 1);
    CHECK_NEAR(read_color(0, 0) & 255, 127.5, 0.5);
    end();
}

static void test_what_is_current_outlives_its_display(void) {
    begin_default();
    EGLSurface surface = use(pbuffer(2, 2));
    CHECK(eglTerminate(display));
    clear_to(BLUE);
    CHECK_EQUAL(read_color(1, 1), BLUE);
    CHECK_EGL_FAILS(eglDestroyContext(display, context), EGL_NOT_INITIALIZED);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    CHECK(eglInitialize(display, NULL, NULL));
    CHECK_EGL_FAILS(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
    CHECK_EGL_FAILS(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
    end();
}

static void *take_what_is_in_use(void *surface) {
    eglBindAPI(EGL_OPENGL_API);
    CHECK_EGL_FAILS(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), EGL_BAD_ACCESS);
    CHECK_EGL_FAILS(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)),
                    EGL_BAD_ACCESS);
    return NULL;
}

static void test_contexts_and_surfaces_belong_to_one_thread(void) {
    begin_default();
    pthread_t thread;
    pthread_create(&thread, NULL, take_what_is_in_use, use(pbuffer(1, 1)));
    pthread_join(thread, NULL);
    end();
}

static void *bind_and_end(void *surface) {
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL));
    return (void *)(intptr_t)eglGetError();
}

static EGLint error_on_another_thread(EGLSurface surface) {
    pthread_t thread;
    void *error;
    pthread_create(&thread, NULL, bind_and_end, surface);
    pthread_join(thread, &error);
    return (intptr_t)error;
}

static void test_a_surface_is_held_exactly_while_it_is_current(void) {
    begin_default();
    EGLSurface surface = use(pbuffer(1, 1));
    CHECK(eglDestroyContext(display, context));
    CHECK_EQUAL(error_on_another_thread(surface), EGL_BAD_ACCESS);
    context = eglCreateContext(display, config, NULL, NULL);
    use(EGL_NO_SURFACE);
    CHECK_EQUAL(error_on_another_thread(surface), EGL_SUCCESS);
    /* That thread has ended without releasing it. */
    use(surface);
    end();
}

static void test_misused_surfaces(void) {
    begin_default();
    EGLSurface surface = use(pbuffer(1, 1)), other = pbuffer(1, 1);
    CHECK_EGL_FAILS(eglSwapBuffers(display, other), EGL_BAD_SURFACE);
    CHECK_EGL_FAILS(eglBindTexImage(display, surface, EGL_BACK_BUFFER), EGL_BAD_MATCH);
    const EGLint half_a_texture[] = {EGL_TEXTURE_TARGET, EGL_TEXTURE_2D, EGL_NONE};
    CHECK_EGL_FAILS(eglCreatePbufferSurface(display, config, half_a_texture), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(eglMakeCurrent(display, surface, EGL_NO_SURFACE, context), EGL_BAD_MATCH);
    CHECK(eglMakeCurrent(display, surface, other, context));
    CHECK(eglDestroySurface(display, other));
    CHECK_EGL_FAILS(eglWaitClient(), EGL_BAD_CURRENT_SURFACE);
    CHECK_EGL_FAILS(eglMakeCurrent(display, other, EGL_NO_SURFACE, context), EGL_BAD_SURFACE);
    use(surface);
    CHECK(eglWaitClient());
    CHECK(eglDestroySurface(display, surface));
    clear_to(RED);
    CHECK_EQUAL(read_color(0, 0), RED);
    CHECK_EGL_FAILS(eglWaitClient(), EGL_BAD_CURRENT_SURFACE);
    CHECK_EGL_FAILS(eglWaitNative(EGL_CORE_NATIVE_ENGINE), EGL_BAD_CURRENT_SURFACE);
    CHECK_EGL_FAILS(eglSwapInterval(display, 1), EGL_BAD_SURFACE);
    end();
}

static void test_a_function_that_we_lack_is_refused(void) {
    begin_default();
    GLuint (*create)(GLenum, GLsizei, const void *) = (void *)eglGetProcAddress("glCreateShaderProgramv");
    CHECK_EQUAL(create(0, 0, NULL), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(!((void *(*)(void))eglGetProcAddress("glXGetCurrentDisplay"))());
    end();
}

int main(void) {
    TEST(test_every_platform_draws);
    TEST(test_later_versions_are_refused);
    TEST(test_versions_and_profiles);
    TEST(test_color_spaces);
    TEST(test_fences);
    TEST(test_images);
    TEST(test_defining_a_level_anew_orphans_its_image);
    TEST(test_transparent_values_count_unless_the_type_is_none);
    TEST(test_pbuffer_sizes);
    TEST(test_a_multisample_pbuffer);
    TEST(test_what_is_current_outlives_its_display);
    TEST(test_contexts_and_surfaces_belong_to_one_thread);
    TEST(test_a_surface_is_held_exactly_while_it_is_current);
    TEST(test_misused_surfaces);
    TEST(test_a_function_that_we_lack_is_refused);
    return finish();
}
