/* Contexts of either profile, and what the tests of OpenGL 3 draw with in both. */
#ifndef PROFILE_H
#define PROFILE_H

#include "shader.h"

/* Runs a test in a context of each profile. */
#define RUN_IN_BOTH(test) (RUN(test), RUN_IN_CORE(test))
#define RUN_IN_CORE(test) run_in_core(test, #test " (core)", __FILE__, __LINE__)
/* Makes a call, which must give this error. */
#define CHECK_GIVES(want, call) (call, CHECK_ERROR(want))

static inline void run_in_core(void (*test)(void), const char *name, const char *file, int line) {
    static const int attributes[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3,
                                     OSMESA_CONTEXT_MINOR_VERSION, 3, OSMESA_DEPTH_BITS, 24, OSMESA_STENCIL_BITS, 8, 0};
    check_test = name;
    close_context();
    check_context = OSMesaCreateContextAttribs(attributes, NULL);
    check_buffer = calloc(SIZE * SIZE, 4);
    if (!check_context || !OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE)) {
        fprintf(stderr, "%s: no core context\n", name);
        exit(EXIT_FAILURE);
    }
    test();
    check_error(GL_NO_ERROR, file, line);
    close_context();
}

static inline int is_core(void) {
    return get_integer(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_CORE_PROFILE_BIT;
}

static inline GLint get_indexed(GLenum name, GLuint index) {
    GLint values[4] = {-7};
    glGetIntegeri_v(name, index, values);
    return values[0];
}

/* A new buffer, bound to `target`. */
static inline GLuint bound_buffer(GLenum target, GLsizeiptr size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}

/* A new framebuffer object, bound for drawing and reading. */
static inline GLuint bound_framebuffer(void) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

static inline void attach_new_renderbuffer(GLenum attachment, GLenum format, GLsizei samples) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SIZE, SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

#define GLSL_330(...) "#version 330\n" #__VA_ARGS__ "\n"

/* Readies `cover` with a fragment shader. */
static inline GLuint prepare_cover(const char *fragment) {
    static const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    bound_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    return use_program(GLSL_330(layout(location = 0) in vec4 corner; void main() { gl_Position = corner; }), fragment);
}

/* Covers the viewport with one triangle. */
static inline void cover(void) {
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

#define WHITE_330 GLSL_330(out vec4 color; void main() { color = vec4(1); })

#endif
