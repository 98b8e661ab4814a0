/* Binding points of buffers, copies between buffers, invalidation, and the alignment of mappings. */
#include "profile.h"

static int holds(GLenum target, const char *want) {
    char got[32] = {0};
    glGetBufferSubData(target, 0, (GLsizeiptr)strlen(want), got);
    return !strcmp(got, want);
}

static void test_copies(void) {
    bound_buffer(GL_COPY_READ_BUFFER, 8, "abcdefgh");
    const GLuint target = bound_buffer(GL_COPY_WRITE_BUFFER, 6, "123456");
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 5, 1, 3);
    CHECK(holds(GL_COPY_WRITE_BUFFER, "1fgh56"));
    glBindBuffer(GL_TEXTURE_BUFFER, target);
    glCopyBufferSubData(GL_TEXTURE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 3, 3);
    CHECK_GIVES(GL_INVALID_VALUE, glCopyBufferSubData(GL_TEXTURE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 2, 3));
    CHECK_GIVES(GL_INVALID_VALUE, glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 7));
    CHECK_GIVES(GL_INVALID_VALUE, glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 7, 0, 2));
    CHECK_GIVES(GL_INVALID_VALUE, glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, -1, 1));
    CHECK_GIVES(GL_INVALID_OPERATION, glCopyBufferSubData(GL_UNIFORM_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 1));
    CHECK_GIVES(GL_INVALID_ENUM, glCopyBufferSubData(GL_UNIFORM_BUFFER, GL_TEXTURE_2D, 0, 0, 1));
    glMapBuffer(GL_COPY_READ_BUFFER, GL_READ_ONLY);
    CHECK_GIVES(GL_INVALID_OPERATION, glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 1));
    CHECK(holds(GL_COPY_WRITE_BUFFER, "1fg1fg"));
}

static void test_named_copies(void) {
    const GLuint source = bound_buffer(GL_ARRAY_BUFFER, 3, "abc"), target = bound_buffer(GL_ARRAY_BUFFER, 3, "123");
    glNamedCopyBufferSubDataEXT(source, target, 0, 1, 2);
    CHECK(holds(GL_ARRAY_BUFFER, "1ab"));
}

static void test_a_copy_leaves_earlier_draws_alone(void) {
    static const GLfloat nowhere[6];
    prepare_cover(WHITE_330);
    bound_buffer(GL_COPY_READ_BUFFER, sizeof nowhere, nowhere);
    cover();
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, sizeof nowhere);
    CHECK_EQUAL(take_lit(), SIZE * SIZE);
    cover();
    CHECK_EQUAL(take_lit(), 0);
}

static void test_binding_points(void) {
    static const GLenum targets[][4] = {
        {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE},
        {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, GL_TRANSFORM_FEEDBACK_BUFFER_START,
         GL_TRANSFORM_FEEDBACK_BUFFER_SIZE}};
    for (int i = 0; i < COUNT(targets); i++) {
        const GLenum target = targets[i][0], binding = targets[i][1], start = targets[i][2], size = targets[i][3];
        const GLuint buffer = bound_buffer(GL_ARRAY_BUFFER, 16, NULL);
        glBindBufferRange(target, 3, buffer, 32, 100);
        glBindBufferBase(target, 2, buffer);
        CHECK_GIVES(GL_INVALID_VALUE, glBindBufferRange(target, 3, buffer, 2, 4));
        CHECK_GIVES(GL_INVALID_VALUE, glBindBufferRange(target, 3, buffer, -16, 4));
        CHECK_GIVES(GL_INVALID_VALUE, glBindBufferRange(target, 3, buffer, 0, 0));
        CHECK_GIVES(GL_INVALID_ENUM, glBindBufferBase(GL_ARRAY_BUFFER, 0, buffer));
        CHECK_EQUAL(get_integer(binding), buffer);
        CHECK_EQUAL(get_indexed(binding, 3), buffer);
        CHECK_EQUAL(get_indexed(start, 3), 32);
        CHECK_EQUAL(get_indexed(size, 3), 100);
        CHECK_EQUAL(get_indexed(size, 2), 0);
        glDeleteBuffers(1, &buffer);
        CHECK(get_integer(binding) == 0 && get_indexed(binding, 2) == 0 && get_indexed(binding, 3) == 0);
    }
}

static void test_invalidation(void) {
    const GLuint buffer = bound_buffer(GL_ARRAY_BUFFER, 8, "abcdefgh");
    CHECK_GIVES(GL_NO_ERROR, glInvalidateBufferData(buffer));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateBufferData(buffer + 1));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateBufferSubData(buffer, 4, 5));
    glMapBufferRange(GL_ARRAY_BUFFER, 2, 2, GL_MAP_READ_BIT);
    CHECK_GIVES(GL_NO_ERROR, glInvalidateBufferSubData(buffer, 4, 4));
    CHECK_GIVES(GL_INVALID_OPERATION, glInvalidateBufferSubData(buffer, 3, 4));
    CHECK_GIVES(GL_INVALID_OPERATION, glInvalidateBufferData(buffer));
}

static void test_mappings_are_aligned(void) {
    for (GLsizeiptr size = 4; size < 1 << 20; size = 3 * size + 1) {
        bound_buffer(GL_ARRAY_BUFFER, size, NULL);
        CHECK_EQUAL((uintptr_t)glMapBufferRange(GL_ARRAY_BUFFER, 3, 1, GL_MAP_WRITE_BIT) % 64, 3);
    }
}

int main(void) {
    RUN_IN_BOTH(test_copies);
    RUN(test_named_copies);
    RUN_IN_BOTH(test_a_copy_leaves_earlier_draws_alone);
    RUN_IN_BOTH(test_binding_points);
    RUN_IN_BOTH(test_invalidation);
    RUN(test_mappings_are_aligned);
    return finish();
}
