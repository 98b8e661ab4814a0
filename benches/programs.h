/* What the scenes with shaders share. */
#ifndef PROGRAMS_H
#define PROGRAMS_H

#include "harness.h"

#define GLSL(...) #__VA_ARGS__ "\n"
#define V120 "#version 120\n"
#define V330 "#version 330\n"

static GLuint in_use;
static inline void use(GLuint program) { gl.UseProgram(in_use = program); }
static inline GLint at(const char *name) { return gl.GetUniformLocation(in_use, name); }

/* Links a program and uses it. It may lack a geometry shader, and an output for transform feedback to record. */
static inline GLuint recording_program(const char *vertex, const char *geometry, const char *fragment,
                                       const char *recorded) {
    const char *sources[] = {vertex, geometry, fragment};
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    GLuint name = gl.CreateProgram();
    char log[4096] = "";
    for (int i = 0; i < 3; i++) {
        if (!sources[i]) continue;
        GLuint shader = gl.CreateShader(stages[i]);
        gl.ShaderSource(shader, 1, sources + i, NULL);
        gl.CompileShader(shader);
        gl.GetShaderInfoLog(shader, 1000, NULL, log + strlen(log));
        gl.AttachShader(name, shader);
    }
    const char *attributes[] = {"position", "normal", "extra"};
    for (int i = 0; i < 3; i++) gl.BindAttribLocation(name, i, attributes[i]);
    if (recorded) gl.TransformFeedbackVaryings(name, 1, &recorded, GL_INTERLEAVED_ATTRIBS);
    gl.LinkProgram(name);
    GLint linked = 0;
    gl.GetProgramiv(name, GL_LINK_STATUS, &linked);
    if (!linked) {
        gl.GetProgramInfoLog(name, 1000, NULL, log + strlen(log));
        fputs(log, stderr);
        exit(5);
    }
    use(name);
    return name;
}
static inline GLuint program(const char *vertex, const char *geometry, const char *fragment) {
    return recording_program(vertex, geometry, fragment, NULL);
}

static inline GLuint buffer(GLenum target, size_t size, const void *data) {
    GLuint name;
    gl.GenBuffers(1, &name);
    gl.BindBuffer(target, name);
    gl.BufferData(target, size, data, GL_STATIC_DRAW);
    return name;
}
static inline void attribute(int index, int size, int stride, size_t offset) {
    gl.VertexAttribPointer(index, size, GL_FLOAT, GL_FALSE, stride, (void *)offset);
    gl.EnableVertexAttribArray(index);
}

#endif
