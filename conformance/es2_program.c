/* A program for OpenGL ES 2.0 that is written with the system's headers. */
#include <GLES2/gl2.h>

#include "es_program.h"

static void attach(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

int main(void) {
    static const GLfloat corners[] = {-1, -1, 1, -1, -1, 1};
    if (!make_context(2)) return puts("no context"), 1;
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, "attribute vec4 corner; void main() { gl_Position = corner; }");
    attach(program, GL_FRAGMENT_SHADER, "uniform lowp vec4 color; void main() { gl_FragColor = color; }");
    glBindAttribLocation(program, 0, "corner");
    glLinkProgram(program);
    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "color"), 1, 0.25f, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return check_triangle();
}
