/* Textures and quads for the texture tests. */
#ifndef TEXTURE_H
#define TEXTURE_H

#include "check.h"

typedef GLubyte Picture[SIZE][SIZE][4];

static inline GLuint new_texture(GLenum target) {
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    return name;
}

static inline void set_filters(GLenum target, GLint min, GLint mag) {
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, min);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, mag);
}

static inline GLint parameter(GLenum target, GLenum name) {
    GLint values[4] = {-1};
    glGetTexParameteriv(target, name, values);
    return values[0];
}

static inline GLfloat float_parameter(GLenum target, GLenum name) {
    GLfloat values[4] = {-1};
    glGetTexParameterfv(target, name, values);
    return values[0];
}

static inline GLint level_parameter(GLenum target, GLint level, GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

/* Defines a square level of one colour, given as 0xRRGGBBAA. */
static inline void solid_level(GLenum target, GLint level, GLint format, int size, GLuint color) {
    GLuint *texels = malloc(sizeof color * (size_t)(size * size));
    for (int i = 0; i < size * size; i++) texels[i] = color;
    glTexImage2D(target, level, format, size, size, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    free(texels);
}

/* Binds and enables a new complete 2D texture of one colour. */
static inline GLuint solid_texture(GLint format, GLuint color) {
    GLuint name = new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, format, 1, color);
    glEnable(GL_TEXTURE_2D);
    return name;
}

/* Draws a rectangle in clip coordinates with texture coordinates from s0, t0 to s1, t1. */
static inline void textured_rect(float x0, float x1, float s0, float t0, float s1, float t1, float r) {
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int right = corner == 1 || corner == 2, top = corner >= 2;
        glTexCoord3f(right ? s1 : s0, top ? t1 : t0, r);
        glVertex2f(right ? x1 : x0, top ? 1 : -1);
    }
    glEnd();
}

/* Covers the viewport with the texture, repeated so many times along each axis. */
static inline void draw_texture(float s, float t) { textured_rect(-1, 1, 0, 0, s, t, 0); }

static inline void read_picture(Picture picture) { glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, picture); }

#endif
