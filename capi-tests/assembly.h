/* What the tests of assembly programs share. */
#ifndef ASSEMBLY_H
#define ASSEMBLY_H

#include "drawing.h"

#define VP GL_VERTEX_PROGRAM_ARB
#define FP GL_FRAGMENT_PROGRAM_ARB
#define VECTOR(...) ((const GLfloat[4]){__VA_ARGS__})

/* The start of a vertex program that leaves the position to the fixed function. */
#define INVARIANT "OPTION ARB_position_invariant;"

/* Loads a string as it is into the bound program. */
static inline void load_text(GLenum target, const char *text) {
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(text), text);
}

/* Loads the statements into the bound program, with a header and an end. */
static inline void load(GLenum target, const char *statements) {
    static char text[1 << 14];
    snprintf(text, sizeof text, "!!ARB%cp1.0\n%s\nEND", target == VP ? 'v' : 'f', statements);
    load_text(target, text);
}

/* Loads statements that must be valid, and enables their target. */
static inline void use(GLenum target, const char *statements) {
    load(target, statements);
    if (glGetError() != GL_NO_ERROR) {
        check_failed(__FILE__, __LINE__);
        fprintf(stderr, "%s\n", glGetString(GL_PROGRAM_ERROR_STRING_ARB));
    }
    glEnable(target);
}

static inline GLint program_integer(GLenum target, GLenum name) {
    GLint value = -1;
    glGetProgramivARB(target, name, &value);
    return value;
}

static inline void fill(void) { glRecti(-1, -1, 1, 1); }

/* Fills the frame, and checks a pixel of it. */
#define CHECK_FILL(r, g, b, a) (fill(), CHECK_PIXEL_NEAR(9, 9, r, g, b, a, 1))

#endif
