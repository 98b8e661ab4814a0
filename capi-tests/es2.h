/* What the tests of OpenGL ES 2.0 and 3.0 draw with. */
#ifndef ES2_H
#define ES2_H

#include "es.h"
#include "profile.h"

#define RUN_IN_ES2_AND_3(test) (RUN_IN_ES2(test), RUN_IN_ES3(test))
/* Runs a test in the API of 2.0, with one setting. */
#define RUN_IN_ES2_WITH(setting, test) run_in_es(SOFTGL_OPENGL_ES2, setting, test, #test, __FILE__, __LINE__)

#define ES100(...) "precision mediump float;\n" #__VA_ARGS__ "\n"
#define ES300(...) "#version 300 es\nprecision highp float;\n" #__VA_ARGS__ "\n"
#define ES100_VERTEX ES100(attribute vec4 corner; void main() { gl_Position = corner; })
#define ES300_VERTEX ES300(layout(location = 0) in vec4 corner; void main() { gl_Position = corner; })

/* Covers the viewport from attribute 0, and checks the colour in its middle. */
#define CHECK_COVERS(r, g, b, a) (cover_from_client(), CHECK_PIXEL_NEAR(SIZE / 2, SIZE / 2, r, g, b, a, 1))

static inline int is_es3(void) {
    return !strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 3.0 ", 14);
}

static inline void cover_from_client(void) {
    static const GLbyte corners[] = {-1, -1, 3, -1, -1, 3};
    glVertexAttribPointer(0, 2, GL_BYTE, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

/* A program that shows the middle of the 2D texture of unit 0. */
static inline void use_texture_program(void) {
    use_program(ES100_VERTEX, ES100(uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0.5)); }));
}

/* A new renderbuffer, attached to the bound framebuffer object. */
static inline GLuint attach_renderbuffer(GLenum attachment, GLenum format, GLsizei side) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, side, side);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    return renderbuffer;
}

#define CHECK_STATUS(want) CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), want)

#endif
