/* Where memory runs out, the call gives OUT_OF_MEMORY, earlier objects are intact, and the context goes on. */
#include <sys/resource.h>

#include "drawing.h"
#include "process.h"

enum { MEGABYTE = 1 << 20, ALLOWANCE = 48 * MEGABYTE };

/* Leaves a texture, a buffer and a list, all named 1, and then little more address space. */
static void run_short_of_memory(void) {
    const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    open_context(SIZE, SIZE);
    glTextureImage2DEXT(1, GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "\1\2\3");
    glNamedBufferDataEXT(1, sizeof corners, corners, GL_STATIC_DRAW);
    glNewList(1, GL_COMPILE);
    glBindTexture(GL_TEXTURE_2D, 1);
    glEnable(GL_TEXTURE_2D);
    glEndList();
    rlim_t limit = (rlim_t)process_status("VmSize") * 1024 + ALLOWANCE;
    CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit}));
}

static void check_recovery(void) {
    CHECK_ERROR(GL_OUT_OF_MEMORY);
    glColor3f(1, 1, 1);
    glCallList(1);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glInterleavedArrays(GL_V2F, 0, NULL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_PIXEL(9, 9, 1, 2, 3, 255);
    CHECK_ERROR(GL_NO_ERROR);
}

static void test_large_objects(void) {
    run_short_of_memory();
    glTextureImage2DEXT(1, GL_TEXTURE_2D, 0, GL_RGBA, 8192, 8192, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    check_recovery();
    glNamedBufferDataEXT(1, 2 * ALLOWANCE, NULL, GL_STATIC_DRAW);
    check_recovery();
    glNamedRenderbufferStorageEXT(1, GL_RGBA8, 8192, 8192);
    check_recovery();
    CHECK(!softglCreateContext(&(SoftglConfig){.size = sizeof(SoftglConfig), .width = 8192, .height = 8192}));
}

/* Makes objects until many have failed, and then deletes them. */
static void exhaust(void (*make)(GLuint name), void (*delete)(GLsizei, const GLuint *)) {
    GLuint name = 1;
    run_short_of_memory();
    for (int failures = 0; failures < 2000;) {
        make(++name);
        GLenum error = glGetError();
        CHECK(error == GL_NO_ERROR || error == GL_OUT_OF_MEMORY);
        failures += error != GL_NO_ERROR;
    }
    /* With nothing deleted, a draw may fail too. */
    glCallList(1);
    glRecti(0, 0, 1, 1);
    glFinish();
    for (; name > 1; name--) delete(1, &name);
    glNamedBufferDataEXT(1, 2 * ALLOWANCE, NULL, GL_STATIC_DRAW);
    check_recovery();
}

/* Objects of every small size, so that any of the allocations that go with them may be the one that fails. */
static void make_texture(GLuint name) {
    glTextureImage2DEXT(name, GL_TEXTURE_2D, 0, GL_RGBA, name % 9, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

static void make_buffer(GLuint name) {
    glNamedBufferDataEXT(name, name % 999, NULL, GL_STATIC_DRAW);
}

static void make_list(GLuint name) {
    glNewList(name, GL_COMPILE);
    for (GLuint i = 0; i < name % 5; i++) {
        glColor3ub(1, 2, 3);
        glBegin(GL_LINE_STRIP);
        for (GLuint vertex = 0; vertex < name % 7; vertex++) glVertex2i(vertex, i);
        glEnd();
    }
    glEndList();
}

static void delete_lists(GLsizei count, const GLuint *first) {
    glDeleteLists(*first, count);
}

static void test_many_textures(void) {
    exhaust(make_texture, glDeleteTextures);
}

static void test_many_buffers(void) {
    exhaust(make_buffer, glDeleteBuffers);
}

static void test_many_lists(void) {
    exhaust(make_list, delete_lists);
}

static void give_too_many_vertices(void) {
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < ALLOWANCE / 8; i++) glVertex2i(i, 5);
    glEnd();
}

static void test_a_long_primitive(void) {
    run_short_of_memory();
    give_too_many_vertices();
    check_recovery();
}

static void test_long_lists(void) {
    run_short_of_memory();
    glNewList(1, GL_COMPILE);
    give_too_many_vertices();
    glEndList();
    check_recovery();
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < ALLOWANCE / 256; i++) {
        glBegin(GL_LINES);
        glVertex2i(i, 0);
        glVertex2i(0, i);
        glEnd();
        glMultMatrixf((GLfloat[16]){0});
    }
    glEndList();
    check_recovery();
}

/* Drawing that is never flushed must not pile up. */
static void test_the_queue_is_bounded(void) {
    run_short_of_memory();
    project_pixels(SIZE, SIZE);
    for (int i = 0; i < 300000; i++) {
        glColor3ub(i, 0, 0);
        glRecti(i % SIZE, 0, i % SIZE + 1, 1);
    }
    glFinish();
    CHECK_ERROR(GL_NO_ERROR);
}

enum { OBJECT_SIDE = 1024, OBJECT_BYTES = OBJECT_SIDE * OBJECT_SIDE * 4 };

/* Replaces an object many times, and uses each in several draws. Together they are far more than may be kept. */
static void check_replaced_objects_are_freed(void (*replace_and_draw)(const void *data)) {
    char *data = malloc(OBJECT_BYTES);
    open_context(SIZE, SIZE);
    memset(data, 1, OBJECT_BYTES);
    replace_and_draw(data);
    glFinish();
    long before = process_status("VmHWM");
    for (int i = 0; i < 40; i++) replace_and_draw(data);
    CHECK((process_status("VmHWM") - before) * 1024 < 2 * ALLOWANCE);
    CHECK_ERROR(GL_NO_ERROR);
    free(data);
}

static void replace_buffer(const void *data) {
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, OBJECT_BYTES, data, GL_STREAM_DRAW);
    glInterleavedArrays(GL_V2F, 0, NULL);
    for (int first = 0; first < 3; first++) glDrawArrays(GL_TRIANGLES, first, 3);
}

static void replace_texture(const void *data) {
    glDeleteTextures(1, (GLuint[]){1});
    glTextureImage2DEXT(1, GL_TEXTURE_2D, 0, GL_RGBA, OBJECT_SIDE, OBJECT_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, data);
    glTextureParameteriEXT(1, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    for (int draw = 0; draw < 4; draw++) {
        glBindTexture(GL_TEXTURE_2D, draw % 2);
        glRecti(0, 0, 1, 1);
    }
}

static void test_replaced_buffers_are_freed(void) {
    check_replaced_objects_are_freed(replace_buffer);
}

static void test_replaced_textures_are_freed(void) {
    check_replaced_objects_are_freed(replace_texture);
}

int main(int count, char **arguments) {
    (void)count;
    process_arguments = arguments;
    RUN_ALONE(test_large_objects);
    RUN_ALONE(test_many_textures);
    RUN_ALONE(test_many_buffers);
    RUN_ALONE(test_many_lists);
    RUN_ALONE(test_a_long_primitive);
    RUN_ALONE(test_long_lists);
    RUN_ALONE(test_the_queue_is_bounded);
    RUN_ALONE(test_replaced_buffers_are_freed);
    RUN_ALONE(test_replaced_textures_are_freed);
    return finish();
}
