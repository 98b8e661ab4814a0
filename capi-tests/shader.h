/* Shaders and programs for the tests that need them. */
#ifndef SHADER_H
#define SHADER_H

#include "drawing.h"

#define GLSL(...) "#version 120\n" #__VA_ARGS__ "\n"

#define PLAIN_VERTEX GLSL(void main() { gl_Position = ftransform(); })
#define GREEN_FRAGMENT GLSL(void main() { gl_FragColor = vec4(0, 1, 0, 1); })
#define TINT_FRAGMENT GLSL(uniform vec4 tint; void main() { gl_FragColor = tint; })

/* Covers the viewport, and checks the colour in its middle. */
#define CHECK_DRAWS(r, g, b, a) (glRecti(-1, -1, 1, 1), CHECK_PIXEL_NEAR(SIZE / 2, SIZE / 2, r, g, b, a, 1))

static inline GLint shader_parameter(GLuint shader, GLenum name) {
    GLint value = -1;
    glGetShaderiv(shader, name, &value);
    return value;
}

static inline GLint program_parameter(GLuint program, GLenum name) {
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

/* The log of a shader or a program, until the next call. */
static inline const char *info_log(GLuint object) {
    static __thread char log[4096];
    log[0] = 0;
    (glIsShader(object) ? glGetShaderInfoLog : glGetProgramInfoLog)(object, sizeof log, NULL, log);
    return log;
}

/* Whether or not it compiles. */
static inline GLuint new_shader(GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    return shader;
}

/* Attaches a shader that lasts as long as it is attached. Ends the test if it does not compile. */
static inline GLuint add_shader(GLuint program, GLenum stage, const char *source) {
    GLuint shader = new_shader(stage, source);
    if (shader_parameter(shader, GL_COMPILE_STATUS) != GL_TRUE) {
        fprintf(stderr, "%s: a shader does not compile:\n%s\n", check_test, info_log(shader));
        exit(EXIT_FAILURE);
    }
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return shader;
}

/* Not linked yet. A stage whose source is NULL stays fixed-function. */
static inline GLuint new_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    if (vertex) add_shader(program, GL_VERTEX_SHADER, vertex);
    if (fragment) add_shader(program, GL_FRAGMENT_SHADER, fragment);
    return program;
}

/* Ends the test if the program does not link. */
static inline GLuint link_and_use(GLuint program) {
    glLinkProgram(program);
    if (program_parameter(program, GL_LINK_STATUS) != GL_TRUE) {
        fprintf(stderr, "%s: a program does not link:\n%s\n", check_test, info_log(program));
        exit(EXIT_FAILURE);
    }
    glUseProgram(program);
    return program;
}

static inline GLuint use_program(const char *vertex, const char *fragment) {
    return link_and_use(new_program(vertex, fragment));
}

/* Binds a new framebuffer object with one colour buffer, and fits the viewport to it. */
static inline void draw_into_renderbuffer(GLenum format, GLsizei width, GLsizei height) {
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glViewport(0, 0, width, height);
}

/* The location of a uniform of the program in use. */
static inline GLint uniform(const char *name) {
    return glGetUniformLocation((GLuint)get_integer(GL_CURRENT_PROGRAM), name);
}

#endif
