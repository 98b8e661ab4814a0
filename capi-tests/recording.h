/* Transform feedback as the tests use it, to see exactly what vertices a draw makes. */
#ifndef RECORDING_H
#define RECORDING_H

#include "profile.h"

#define CHECK_RECORDED(...) \
    check_recorded((const GLint[]){__VA_ARGS__}, COUNT(((GLint[]){__VA_ARGS__})), __FILE__, __LINE__)

enum { RECORDED_WORDS = 256, UNWRITTEN = -77 };

/* Gives each vertex its own number as `number`. */
#define NUMBERING_VERTEX GLSL_330(flat out int number; void main() { number = gl_VertexID; })

static inline GLuint bound_vertex_array(void) {
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    return array;
}

/* A program in use that records one varying. `geometry` may be NULL. */
static inline GLuint use_recording(const char *vertex, const char *geometry, const char *varying) {
    GLuint program = new_program(vertex, NULL);
    if (geometry) add_shader(program, GL_GEOMETRY_SHADER, geometry);
    glTransformFeedbackVaryings(program, 1, &varying, GL_INTERLEAVED_ATTRIBS);
    return link_and_use(program);
}

/* A new buffer of UNWRITTEN words at a binding point. */
static inline GLuint feedback_buffer(GLuint point) {
    GLint words[RECORDED_WORDS];
    for (int i = 0; i < RECORDED_WORDS; i++) words[i] = UNWRITTEN;
    GLuint buffer = bound_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof words, words);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, point, buffer);
    return buffer;
}

static inline void begin_recording(GLenum primitive) {
    feedback_buffer(0);
    glBeginTransformFeedback(primitive);
}

/* Ends transform feedback if it is active. The words of the buffer that was bound last, until the next call. */
static inline const void *recorded(void) {
    static GLint words[RECORDED_WORDS];
    if (get_integer(GL_TRANSFORM_FEEDBACK_BUFFER_ACTIVE)) glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof words, words);
    return words;
}

/* Exactly these words must have been written. */
static inline void check_recorded(const GLint *want, int count, const char *file, int line) {
    const GLint *got = recorded();
    for (int i = 0; i <= count; i++) {
        GLint wanted = i < count ? want[i] : UNWRITTEN;
        if (got[i] == wanted) continue;
        check_failed(file, line);
        fprintf(stderr, "word %d is %d, not %d\n", i, got[i], wanted);
        return;
    }
}

static inline GLuint begin_query(GLenum target) {
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    return query;
}

static inline GLuint end_query(GLenum target, GLuint query) {
    GLuint result = 0;
    glEndQuery(target);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    return result;
}

#endif
