/* Transform feedback: what is recorded, where it goes, its objects and its errors. */
#include "recording.h"

static GLuint use_numbering(void) {
    bound_vertex_array();
    return use_recording(NUMBERING_VERTEX, NULL, "number");
}

static void test_strips_fans_and_loops_are_cut_into_primitives(void) {
    use_numbering();
    begin_recording(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glDrawArrays(GL_TRIANGLE_FAN, 10, 4);
    glDrawArrays(GL_TRIANGLES, 20, 5);
    CHECK_RECORDED(0, 1, 2, 2, 1, 3, 10, 11, 12, 10, 12, 13, 20, 21, 22);
    begin_recording(GL_LINES);
    glDrawArrays(GL_LINE_LOOP, 0, 3);
    glDrawArrays(GL_LINE_STRIP_ADJACENCY, 10, 5);
    CHECK_RECORDED(0, 1, 1, 2, 2, 0, 11, 12, 12, 13);
}

static void test_interleaved_and_separate_buffers(void) {
    const char *names[] = {"pair", "list[1]", "list"};
    bound_vertex_array();
    GLuint program = new_program(GLSL_330(flat out ivec2 pair; flat out int list[2]; void main() {
        pair = ivec2(1, 2) + gl_VertexID;
        list = int[2](30, 40 + gl_VertexID);
    }), NULL);
    glTransformFeedbackVaryings(program, 2, names, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    begin_recording(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    CHECK_RECORDED(1, 2, 40, 2, 3, 41);

    names[1] = names[2];
    glTransformFeedbackVaryings(program, 2, names, GL_SEPARATE_ATTRIBS);
    link_and_use(program);
    GLuint first = feedback_buffer(0);
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_POINTS));
    feedback_buffer(1);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    CHECK_RECORDED(30, 40, 30, 41);
    glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, first);
    CHECK_RECORDED(1, 2, 2, 3);

    char name[8];
    GLint size;
    GLenum type;
    glGetTransformFeedbackVarying(program, 1, sizeof name, NULL, &size, &type, name);
    CHECK(!strcmp(name, "list") && size == 2 && type == GL_INT);
    CHECK_GIVES(GL_INVALID_VALUE, glGetTransformFeedbackVarying(program, 2, sizeof name, NULL, &size, &type, name));
    CHECK_EQUAL(program_parameter(program, GL_TRANSFORM_FEEDBACK_VARYINGS), 2);
    CHECK_EQUAL(program_parameter(program, GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH), 5);
    CHECK_EQUAL(program_parameter(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE), GL_SEPARATE_ATTRIBS);
}

static void test_only_whole_primitives_that_fit_are_written(void) {
    use_numbering();
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, feedback_buffer(0), 4, 8 * 4);
    GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
    GLuint written = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLES, 0, 9);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_EQUAL(end_query(GL_PRIMITIVES_GENERATED, generated), 4);
    CHECK_EQUAL(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, written), 2);
    CHECK_RECORDED(UNWRITTEN, 0, 1, 2, 3, 4, 5);
}

static void test_a_long_draw_is_recorded_in_order(void) {
    enum { VERTICES = 50001 };
    use_numbering();
    glEnable(GL_RASTERIZER_DISCARD);
    GLuint buffer = bound_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 2 * VERTICES * sizeof(GLint), NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_LINE_LOOP, 0, VERTICES);
    glEndTransformFeedback();
    const GLint *words = glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
    int wrong = 0;
    for (int i = 0; i < 2 * VERTICES; i++) wrong += words[i] != (i + 1) / 2 % VERTICES;
    CHECK_EQUAL(wrong, 0);
}

static void test_every_nan_is_the_same(void) {
    bound_vertex_array();
    use_recording(GLSL_330(in float given; out vec2 made; void main() { made = vec2(sqrt(given), -sqrt(given)); }), NULL,
                  "made");
    glVertexAttrib1f(0, -1);
    begin_recording(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_RECORDED(0x7FC00000, 0x7FC00000);
}

static void test_objects_pause_and_draw_what_they_recorded(void) {
    GLuint objects[2];
    GLuint program = use_numbering();
    glGenTransformFeedbacks(2, objects);
    CHECK(!glIsTransformFeedback(objects[0]));
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[0]);
    CHECK(glIsTransformFeedback(objects[0]));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawTransformFeedback(GL_POINTS, objects[0]));
    CHECK_GIVES(GL_INVALID_VALUE, glDrawTransformFeedback(GL_POINTS, 99));
    begin_recording(GL_POINTS);
    glDrawArrays(GL_POINTS, 5, 2);
    CHECK_GIVES(GL_INVALID_OPERATION, glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[1]));
    CHECK_GIVES(GL_INVALID_OPERATION, glResumeTransformFeedback());

    glPauseTransformFeedback();
    CHECK(get_integer(GL_TRANSFORM_FEEDBACK_BUFFER_PAUSED));
    glDrawArrays(GL_LINES, 0, 2);
    glUseProgram(0);
    CHECK_GIVES(GL_INVALID_OPERATION, glResumeTransformFeedback());
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[1]);
    CHECK_EQUAL(get_indexed(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 0), 0);
    CHECK_GIVES(GL_INVALID_OPERATION, glLinkProgram(program));
    CHECK_GIVES(GL_INVALID_OPERATION, glDeleteTransformFeedbacks(2, objects));
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[0]);
    glUseProgram(program);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 9, 1);
    CHECK_RECORDED(5, 6, 9);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[1]);
    begin_recording(GL_POINTS);
    glDrawTransformFeedback(GL_POINTS, objects[0]);
    CHECK_RECORDED(0, 1, 2);
    glDeleteTransformFeedbacks(2, objects);
    CHECK_EQUAL(get_integer(GL_TRANSFORM_FEEDBACK_BINDING), 0);
    CHECK_GIVES(GL_INVALID_OPERATION, glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[0]));
}

static void test_errors(void) {
    const char *names[] = {"a", "b", "c", "d", "e"};
    GLuint buffer = feedback_buffer(0);
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_POINTS));
    CHECK_GIVES(GL_INVALID_OPERATION, glEndTransformFeedback());
    use_program(NUMBERING_VERTEX, NULL);
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_POINTS));
    GLuint program = use_numbering();
    CHECK_GIVES(GL_INVALID_VALUE, glTransformFeedbackVaryings(program, 5, names, GL_SEPARATE_ATTRIBS));
    CHECK_GIVES(GL_INVALID_VALUE, glTransformFeedbackVaryings(program, -1, names, GL_SEPARATE_ATTRIBS));
    CHECK_GIVES(GL_INVALID_ENUM, glTransformFeedbackVaryings(program, 1, names, GL_POINTS));
    CHECK_GIVES(GL_INVALID_ENUM, glBeginTransformFeedback(GL_LINE_STRIP));
    glBeginTransformFeedback(GL_LINES);
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_LINES));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glUseProgram(0));
    CHECK_GIVES(GL_INVALID_OPERATION, glLinkProgram(program));
    CHECK_GIVES(GL_INVALID_OPERATION, glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 1, buffer));
    glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_LINES, 0, 2));
    glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
    glDrawArrays(GL_LINES, 0, 2);
    CHECK_RECORDED(0, 1);
}

static void strip(GLenum mode, int first, int count) {
    glBegin(mode);
    for (int i = first; i < first + count; i++) glVertex2i(i, 0);
    glEnd();
}

static void test_begin_and_display_lists_record_alike(void) {
    use_recording("#version 130\nflat out int number; void main() { gl_Position = gl_Vertex; number = int(gl_Vertex.x); }",
                  NULL, "number");
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    feedback_buffer(0);
    glBeginTransformFeedback(GL_TRIANGLES);
    strip(GL_TRIANGLE_STRIP, 0, 4);
    strip(GL_TRIANGLES, 4, 3);
    strip(GL_TRIANGLE_FAN, 7, 4);
    glEndList();
    CHECK_GIVES(GL_INVALID_OPERATION, glBegin(GL_LINES));
    CHECK_RECORDED(0, 1, 2, 2, 1, 3, 4, 5, 6, 7, 8, 9, 7, 9, 10);
    feedback_buffer(0);
    glCallList(1);
    CHECK_RECORDED(0, 1, 2, 2, 1, 3, 4, 5, 6, 7, 8, 9, 7, 9, 10);
}

int main(void) {
    RUN_IN_BOTH(test_strips_fans_and_loops_are_cut_into_primitives);
    RUN_IN_BOTH(test_interleaved_and_separate_buffers);
    RUN_IN_BOTH(test_only_whole_primitives_that_fit_are_written);
    RUN(test_a_long_draw_is_recorded_in_order);
    RUN(test_every_nan_is_the_same);
    RUN_IN_BOTH(test_objects_pause_and_draw_what_they_recorded);
    RUN_IN_BOTH(test_errors);
    RUN(test_begin_and_display_lists_record_alike);
    return finish();
}
