/* What OpenGL 3 adds to arrays: instances, base vertices, primitive restart and the new types of attributes. */
#include "recording.h"

#define PASS_INTEGER GLSL_330(layout(location = 0) in int given; flat out int number; void main() { number = given; })

static const GLint tens[] = {0, 10, 20, 30, 40, 50, 60, 70};

/* In client memory where the profile allows that. */
static void give_integers(GLuint index, const GLint *values, GLsizeiptr size) {
    if (is_core()) bound_buffer(GL_ARRAY_BUFFER, size, values);
    glVertexAttribIPointer(index, 1, GL_INT, 0, is_core() ? NULL : values);
    glEnableVertexAttribArray(index);
}

static void use_tens(const char *vertex) {
    if (is_core()) bound_vertex_array();
    use_recording(vertex, NULL, "number");
    give_integers(0, tens, sizeof tens);
}

static void test_instances_and_divisors(void) {
    static const GLint hundreds[] = {100, 200, 300};
    use_tens(GLSL_330(layout(location = 0) in int given; layout(location = 3) in int shared_part; flat out int number;
                      void main() { number = given + shared_part + gl_InstanceID; }));
    glVertexAttribDivisor(3, 2);
    give_integers(3, hundreds, sizeof hundreds);
    begin_recording(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 5, 2, 3);
    glDrawArraysInstanced(GL_POINTS, 0, 2, 0);
    glDrawArrays(GL_POINTS, 7, 1);
    glDrawElementsInstanced(GL_POINTS, 1, GL_UNSIGNED_BYTE, "\4", 5);
    CHECK_RECORDED(150, 160, 151, 161, 252, 262, 170, 140, 141, 242, 243, 344);

    glVertexAttribDivisor(0, 1);
    begin_recording(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 1000, 2, 2);
    CHECK_RECORDED(100, 100, 111, 111);
    CHECK_GIVES(GL_INVALID_VALUE, glDrawArraysInstanced(GL_POINTS, 0, 1, -1));
    CHECK_GIVES(GL_INVALID_VALUE, glVertexAttribDivisor(16, 1));
}

static void test_base_vertices(void) {
    static const GLushort indices[] = {3, 5};
    use_tens(GLSL_330(layout(location = 0) in int given; flat out int number; void main() { number = given + gl_VertexID; }));
    begin_recording(GL_POINTS);
    glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_SHORT, indices, 2);
    glDrawRangeElementsBaseVertex(GL_POINTS, 3, 5, 2, GL_UNSIGNED_SHORT, indices, -3);
    glDrawElementsInstancedBaseVertex(GL_POINTS, 1, GL_UNSIGNED_SHORT, indices, 2, 1);
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, 1}, GL_UNSIGNED_SHORT, (const void *[]){indices, indices + 1}, 2,
                                  (GLint[]){-2, 1});
    CHECK_RECORDED(55, 77, 0, 22, 44, 44, 11, 66);
}

static void test_primitive_restart(void) {
    static const GLuint indices[] = {0, 1, 2, 0xFFFFFFFF, 3, 0xFFFFFFFF, 4, 5, 0xFFFFFFFF};
    use_tens(PASS_INTEGER);
    glPrimitiveRestartIndex(0xFFFFFFFF);
    glEnable(GL_PRIMITIVE_RESTART);
    begin_recording(GL_LINES);
    glDrawElementsBaseVertex(GL_LINE_STRIP, COUNT(indices), GL_UNSIGNED_INT, indices, 1);
    glDrawElements(GL_LINE_STRIP, 1, GL_UNSIGNED_INT, indices + 3);
    CHECK_RECORDED(10, 20, 20, 30, 50, 60);

    glPrimitiveRestartIndex(1);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    begin_recording(GL_LINES);
    glDrawElements(GL_LINE_LOOP, 5, GL_UNSIGNED_BYTE, "\1\2\377\3\4");
    glDrawArrays(GL_LINES, 0, 2);
    CHECK_RECORDED(10, 20, 20, 10, 30, 40, 40, 30, 0, 10);
}

static void test_restart_in_lists_and_between_begin_and_end(void) {
    use_tens(PASS_INTEGER);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glEnableClientState(GL_PRIMITIVE_RESTART_NV);
    glPrimitiveRestartIndexNV(99);
    CHECK(glIsEnabled(GL_PRIMITIVE_RESTART_NV) && get_integer(GL_PRIMITIVE_RESTART_INDEX_NV) == 99);
    begin_recording(GL_LINES);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawElements(GL_LINE_STRIP, 5, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 99, 2, 3});
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArraysInstanced(GL_LINES, 0, 2, 1));
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i < 5; i++) glArrayElement(i == 2 ? 99 : i + 3);
    glPrimitiveRestartNV();
    glVertexAttribI1i(0, -1);
    glVertexAttribI1i(0, -2);
    glEnd();
    glEndList();
    CHECK_RECORDED(0, 10, 20, 30, 30, 40, 60, 70, -1, -2);
    glPopClientAttrib();
    CHECK(!glIsEnabled(GL_PRIMITIVE_RESTART_NV) && get_integer(GL_PRIMITIVE_RESTART_INDEX) == 0);
    begin_recording(GL_LINES);
    glCallList(1);
    CHECK_RECORDED(0, 10, 20, 30, 30, 40, 60, 70, -1, -2);
    CHECK_GIVES(GL_INVALID_OPERATION, glPrimitiveRestartNV());
}

/* Draws the first element in a draw, by glArrayElement and from a list. The three must agree to the bit. */
static const void *fetched(void) {
    begin_recording(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glBegin(GL_POINTS);
    glArrayElement(0);
    glEnd();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndList();
    const char *bytes = recorded();
    CHECK(!memcmp(bytes, bytes + 16, 16) && !memcmp(bytes, bytes + 32, 16));
    return bytes;
}

static GLint attribute_parameter(GLuint index, GLenum name) {
    GLint values[4] = {-1};
    glGetVertexAttribIiv(index, name, values);
    return values[0];
}

static void test_half_fixed_packed_and_bgra_attributes(void) {
    const GLuint packed = 0x3FFu | 0x1FFu << 10 | 0x200u << 20 | 2u << 30;
    use_recording(GLSL_330(layout(location = 0) in vec4 given; out vec4 value; void main() { value = given; }), NULL, "value");
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 3, GL_HALF_FLOAT, GL_TRUE, 0, (GLushort[]){0x3C00, 0xC100, 0x0001});
    CHECK_FLOATS(fetched(), 0, 1, -2.5f, 1.0f / (1 << 24), 1);
    glVertexAttribPointer(0, 2, GL_FIXED, GL_TRUE, 0, (GLint[]){0x18000, -0x4000});
    CHECK_FLOATS(fetched(), 0, 1.5f, -0.25f, 0, 1);
    glVertexAttribPointer(0, 4, GL_INT_2_10_10_10_REV, GL_FALSE, 0, &packed);
    CHECK_FLOATS(fetched(), 0, -1, 511, -512, -2);
    glVertexAttribPointer(0, 4, GL_INT_2_10_10_10_REV, GL_TRUE, 0, &packed);
    CHECK_FLOATS(fetched(), 0, -1.0f / 1023, 1, -1, -1);
    glVertexAttribPointer(0, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, GL_TRUE, 0, &packed);
    CHECK_FLOATS(fetched(), 0, 512.0f / 1023, 511.0f / 1023, 1, 2.0f / 3);
    glVertexAttribPointer(0, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, 0, (GLubyte[]){255, 51, 0, 102});
    CHECK_FLOATS(fetched(), 0, 0, 0.2f, 1, 0.4f);
    CHECK_EQUAL(attribute_parameter(0, GL_VERTEX_ATTRIB_ARRAY_SIZE), GL_BGRA);

    CHECK_GIVES(GL_INVALID_OPERATION, glVertexAttribPointer(0, GL_BGRA, GL_UNSIGNED_BYTE, GL_FALSE, 0, &packed));
    CHECK_GIVES(GL_INVALID_OPERATION, glColorPointer(GL_BGRA, GL_FLOAT, 0, &packed));
    CHECK_GIVES(GL_INVALID_VALUE, glVertexPointer(GL_BGRA, GL_INT_2_10_10_10_REV, 0, &packed));
    CHECK_GIVES(GL_INVALID_OPERATION, glVertexPointer(3, GL_INT_2_10_10_10_REV, 0, &packed));
    CHECK_GIVES(GL_INVALID_ENUM, glVertexPointer(3, GL_FIXED, 0, &packed));

    glTexCoordP2ui(GL_INT_2_10_10_10_REV, packed);
    CHECK_STATE(GL_CURRENT_TEXTURE_COORDS, 0, -1, 511, 0, 1);
    glColorP4uiv(GL_UNSIGNED_INT_2_10_10_10_REV, &packed);
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 511.0f / 1023, 512.0f / 1023, 2.0f / 3);
    CHECK_GIVES(GL_INVALID_ENUM, glNormalP3ui(GL_INT, packed));
}

static void test_integer_attributes(void) {
    GLint current[4];
    use_recording(GLSL_330(layout(location = 0) in ivec4 given; flat out ivec4 value; void main() { value = given; }), NULL,
                  "value");
    glEnableVertexAttribArray(0);
    glVertexAttribIPointer(0, 2, GL_BYTE, 0, (GLbyte[]){-128, 127});
    CHECK(!memcmp(fetched(), (GLint[]){-128, 127, 0, 1}, 16));
    /* As floats, these would be a signalling NaN and a denormal. */
    glVertexAttribIPointer(0, 3, GL_UNSIGNED_INT, 0, (GLuint[]){0x7F800001, 1, 0xFFFFFFFF});
    CHECK(!memcmp(fetched(), (GLint[]){0x7F800001, 1, -1, 1}, 16));
    CHECK(attribute_parameter(0, GL_VERTEX_ATTRIB_ARRAY_INTEGER));
    CHECK_GIVES(GL_INVALID_ENUM, glVertexAttribIPointer(0, 2, GL_FLOAT, 0, current));
    CHECK_GIVES(GL_INVALID_VALUE, glVertexAttribIPointer(0, GL_BGRA, GL_UNSIGNED_BYTE, 0, current));

    glVertexAttribI2i(5, -3, 0x7F800001);
    glGetVertexAttribIiv(5, GL_CURRENT_VERTEX_ATTRIB, current);
    CHECK(!memcmp(current, (GLint[]){-3, 0x7F800001, 0, 1}, sizeof current));
    glVertexAttribI4sv(5, (GLshort[]){-1, 2, -3, 4});
    glGetVertexAttribIiv(5, GL_CURRENT_VERTEX_ATTRIB, current);
    CHECK(!memcmp(current, (GLint[]){-1, 2, -3, 4}, sizeof current));
}

static void test_direct_state_access(void) {
    GLuint array;
    glGenVertexArrays(1, &array);
    glVertexArrayVertexAttribDivisorEXT(array, 2, 7);
    glVertexArrayVertexAttribIOffsetEXT(array, bound_buffer(GL_ARRAY_BUFFER, 16, NULL), 2, 1, GL_SHORT, 0, 4);
    CHECK_EQUAL(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_DIVISOR), 0);
    glBindVertexArray(array);
    CHECK_EQUAL(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_DIVISOR), 7);
    CHECK(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_INTEGER));
}

static void test_the_core_profile_needs_an_object_and_buffers(void) {
    use_recording(PASS_INTEGER, NULL, "number");
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    CHECK_GIVES(GL_INVALID_OPERATION, glVertexAttribIPointer(0, 1, GL_INT, 0, NULL));
    bound_vertex_array();
    CHECK_GIVES(GL_INVALID_OPERATION, glVertexAttribIPointer(0, 1, GL_INT, 0, tens));
    glVertexAttribI1i(0, 42);
    CHECK_EQUAL(attribute_parameter(0, GL_CURRENT_VERTEX_ATTRIB), 42);
    begin_recording(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    CHECK_RECORDED(42, 42);

    prepare_cover(WHITE_330);
    glUseProgram(0);
    cover();
    CHECK_EQUAL(take_lit(), 0);
}

int main(void) {
    RUN_IN_BOTH(test_instances_and_divisors);
    RUN_IN_BOTH(test_base_vertices);
    RUN_IN_BOTH(test_primitive_restart);
    RUN(test_restart_in_lists_and_between_begin_and_end);
    RUN(test_half_fixed_packed_and_bgra_attributes);
    RUN(test_integer_attributes);
    RUN(test_direct_state_access);
    RUN_IN_CORE(test_the_core_profile_needs_an_object_and_buffers);
    return finish();
}
