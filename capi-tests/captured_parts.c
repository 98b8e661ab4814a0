/* Feedback, selection and transform feedback give the same values, whichever parts they ask for and however a draw is
 * shared among threads. */
#include "shader.h"

enum { VERTICES = 600, ROOM = 40000, FULL_VERTEX = 12 };

static GLint capture(GLenum mode, GLenum primitive) {
    glRenderMode(mode);
    glPushName(1);
    glDrawArrays(primitive, 0, VERTICES);
    return glRenderMode(GL_RENDER);
}

/* Cuts each vertex of the fullest kind of feedback down to some coordinates and some of the values after them. */
static int cut_down(const GLfloat *full, int size, int coordinates, int others, GLfloat *cut, GLfloat depths[2]) {
    GLfloat *next = cut;
    for (const GLfloat *end = full + size; full < end;) {
        GLfloat token = *next++ = *full++;
        int count = token == GL_POINT_TOKEN ? 1 : token == GL_POLYGON_TOKEN ? (int)(*next++ = *full++) : 2;
        for (; count--; full += FULL_VERTEX) {
            for (int i = 0; i < coordinates; i++) *next++ = full[i];
            for (int i = 0; i < others; i++) *next++ = full[4 + i];
            if (full[2] < depths[0]) depths[0] = full[2];
            if (full[2] > depths[1]) depths[1] = full[2];
        }
    }
    return (int)(next - cut);
}

static void test_each_kind_of_feedback_is_a_part_of_the_fullest(void) {
    const GLenum primitives[] = {GL_POINTS, GL_LINE_STRIP, GL_TRIANGLES, GL_QUADS};
    const int kinds[][3] = {{GL_2D, 2, 0}, {GL_3D, 3, 0}, {GL_3D_COLOR, 3, 4}, {GL_3D_COLOR_TEXTURE, 3, 8}};
    static GLfloat vertices[VERTICES][4], full[ROOM], want[ROOM], got[ROOM];
    for (int i = 0; i < VERTICES; i++) memcpy(vertices[i], random_vector(-1, 1), sizeof vertices[i]);
    glInterleavedArrays(GL_V3F, sizeof vertices[0], vertices);
    glNormalPointer(GL_FLOAT, sizeof vertices[0], vertices[0] + 1);
    glTexCoordPointer(4, GL_FLOAT, 0, vertices);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glScalef(1.3f, 1.1f, 0.9f);
    for (int round = 0; round < 2 * COUNT(primitives); round++) {
        GLenum primitive = primitives[round / 2];
        (round % 2 ? glEnable : glDisable)(GL_CULL_FACE);
        glFeedbackBuffer(ROOM, GL_4D_COLOR_TEXTURE, full);
        GLint size = capture(GL_FEEDBACK, primitive);
        CHECK(size > VERTICES);
        GLfloat depths[2] = {1, 0};
        for (int kind = 0; kind < COUNT(kinds); kind++) {
            int count = cut_down(full, size, kinds[kind][1], kinds[kind][2], want, depths);
            glFeedbackBuffer(ROOM, (GLenum)kinds[kind][0], got);
            CHECK_EQUAL(capture(GL_FEEDBACK, primitive), count);
            CHECK(!memcmp(got, want, (size_t)count * sizeof *got));
        }
        GLuint hit[4];
        glSelectBuffer(COUNT(hit), hit);
        CHECK_EQUAL(capture(GL_SELECT, primitive), 1);
        for (int end = 0; end < 2; end++) CHECK_EQUAL(hit[1 + end], (GLuint)(depths[end] * 4294967295.0 + 0.5));
    }
}

/* All vertices but the last lie beyond the right plane. */
static GLint feed_back_from_outside(GLenum primitive, int count, const GLfloat last[2], GLfloat *values) {
    static GLfloat vertices[20001][2];
    for (int i = 0; i < count - 1; i++) memcpy(vertices[i], (GLfloat[]){1.5f, -1 - i % 3 * 0.01f}, sizeof vertices[i]);
    memcpy(vertices[count - 1], last, sizeof vertices[0]);
    glInterleavedArrays(GL_V2F, 0, vertices);
    glFeedbackBuffer(ROOM, GL_2D, values);
    glRenderMode(GL_FEEDBACK);
    glDrawArrays(primitive, 0, count);
    return glRenderMode(GL_RENDER);
}

static void test_a_primitive_may_cross_the_view_with_no_vertex_in_it(void) {
    const GLenum primitives[] = {GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP, GL_TRIANGLES, GL_TRIANGLE_STRIP,
                                 GL_TRIANGLE_FAN, GL_QUADS, GL_QUAD_STRIP, GL_POLYGON};
    const GLfloat across[2] = {-1, 1.5f}, beside[2] = {1.5f, 1.5f};
    static GLfloat values[ROOM];
    for (int i = 0; i < COUNT(primitives); i++) {
        CHECK(feed_back_from_outside(primitives[i], 60, across, values) > 0);
        CHECK_EQUAL(feed_back_from_outside(primitives[i], 60, beside, values), 0);
    }
    CHECK_EQUAL(feed_back_from_outside(GL_POINTS, 60, across, values), 0);
    /* The stipple starts over with a strip, however much of that is out of view. */
    CHECK_EQUAL(feed_back_from_outside(GL_LINE_STRIP, 2, across, values), 5);
    CHECK_EQUAL(feed_back_from_outside(GL_LINE_STRIP, 20001, across, values), 5);
    CHECK_EQUAL(values[0], GL_LINE_RESET_TOKEN);
}

/* The buffer has no room for the last triangles. */
static void test_a_long_recording_is_in_order(void) {
    enum { STRIP = 30000, INSTANCES = 4, TRIANGLES = (STRIP - 2) * INSTANCES - 1000 };
    static GLint recorded[TRIANGLES][3][2];
    const char *name = "numbers", *settings[] = {"threads=3", NULL};
    SoftglContext *context = open_native(SIZE, SIZE, 0, NULL, settings);
    GLuint program = new_program("#version 330\nflat out ivec2 numbers;\n"
                                 "void main() { numbers = ivec2(gl_VertexID, gl_InstanceID); }", NULL);
    glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof recorded + 16, NULL, GL_STREAM_READ);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 1);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, STRIP, INSTANCES);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    GLint written = 0, wrong = 0;
    glGetQueryObjectiv(1, GL_QUERY_RESULT, &written);
    CHECK_EQUAL(written, TRIANGLES);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof recorded, recorded);
    for (int i = 0; i < TRIANGLES; i++) {
        int first = i % (STRIP - 2), instance = i / (STRIP - 2);
        const GLint want[3][2] = {{first + i % 2, instance}, {first + 1 - i % 2, instance}, {first + 2, instance}};
        wrong += memcmp(recorded[i], want, sizeof want) != 0;
    }
    CHECK_EQUAL(wrong, 0);
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

int main(void) {
    RUN(test_each_kind_of_feedback_is_a_part_of_the_fullest);
    RUN(test_a_primitive_may_cross_the_view_with_no_vertex_in_it);
    RUN(test_a_long_recording_is_in_order);
    return finish();
}
