/* Seeded random scenes that reach most of the pipeline's stages, and the hash of their pictures. */
#ifndef SCENE_H
#define SCENE_H

#include "drawing.h"

#define PICK(...) pick((const GLenum[]){__VA_ARGS__}, COUNT(((GLenum[]){__VA_ARGS__})))

enum { SCENE_WIDTH = 211, SCENE_HEIGHT = 149 };

static inline GLenum pick(const GLenum *choices, int count) {
    return choices[random_below(count)];
}

static inline void switch_one_time_in(int times, GLenum capability) {
    (random_below(times) ? glDisable : glEnable)(capability);
}

static inline void random_texture(void) {
    GLubyte texels[32 * 32 * 4];
    GLenum target = PICK(GL_TEXTURE_2D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP);
    GLenum format = PICK(GL_RGBA8, GL_RGB8, GL_LUMINANCE_ALPHA, GL_SRGB8_ALPHA8_EXT, GL_RGBA16F_ARB);
    int side = PICK(32, 16, 13);
    for (int i = 0; i < COUNT(texels); i++) texels[i] = random_below(256);
    glTexParameteri(target, GL_GENERATE_MIPMAP, GL_TRUE);
    if (target == GL_TEXTURE_3D) glTexImage3D(target, 0, format, side, 8, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    if (target == GL_TEXTURE_2D) glTexImage2D(target, 0, format, side, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    for (int face = 0; face < 6 && target == GL_TEXTURE_CUBE_MAP; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     texels + 256 * face);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, PICK(GL_NEAREST, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR));
    glTexParameteri(target, GL_TEXTURE_WRAP_S, PICK(GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT));
    glTexParameteri(target, GL_TEXTURE_MAX_ANISOTROPY_EXT, PICK(1, 1, 3, 16));
    glTexParameteri(target, GL_TEXTURE_REDUCTION_MODE_EXT, random_below(5) ? GL_WEIGHTED_AVERAGE_EXT : GL_MAX);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, random_between(-1, 2));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, PICK(GL_MODULATE, GL_REPLACE, GL_BLEND, GL_ADD));
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, PICK(GL_SPHERE_MAP, GL_EYE_LINEAR, GL_REFLECTION_MAP));
    glDisable(GL_TEXTURE_2D);
    glDisable(GL_TEXTURE_3D);
    glDisable(GL_TEXTURE_CUBE_MAP);
    if (random_below(3)) glEnable(target);
    switch_one_time_in(4, GL_TEXTURE_GEN_S);
}

static inline void random_switches(void) {
    const GLenum often[] = {GL_DEPTH_TEST, GL_BLEND, GL_LIGHTING, GL_LIGHT0, GL_LIGHT1,
                            GL_COLOR_MATERIAL, GL_NORMALIZE};
    const GLenum seldom[] = {GL_FOG,          GL_CULL_FACE,   GL_ALPHA_TEST,     GL_STENCIL_TEST,
                             GL_LINE_STIPPLE, GL_LINE_SMOOTH, GL_POINT_SMOOTH,   GL_POLYGON_OFFSET_FILL,
                             GL_CLIP_PLANE0,  GL_DEPTH_CLAMP, GL_POLYGON_SMOOTH, GL_SAMPLE_ALPHA_TO_COVERAGE};
    for (int i = 0; i < COUNT(often); i++) switch_one_time_in(2, often[i]);
    for (int i = 0; i < COUNT(seldom); i++) switch_one_time_in(6, seldom[i]);
}

static inline void random_settings(void) {
    random_switches();
    for (int unit = 0; unit < 2; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, unit);
        random_texture();
    }
    glBlendFunc(GL_SRC_ALPHA, PICK(GL_ONE_MINUS_SRC_ALPHA, GL_ONE_MINUS_SRC_COLOR, GL_DST_COLOR));
    glAlphaFunc(GL_GREATER, random_between(0, 1));
    glStencilOp(GL_KEEP, GL_INVERT, PICK(GL_INCR, GL_DECR_WRAP));
    glShadeModel(PICK(GL_SMOOTH, GL_SMOOTH, GL_FLAT));
    glPolygonMode(GL_BACK, PICK(GL_FILL, GL_FILL, GL_FILL, GL_LINE, GL_POINT));
    glFogi(GL_FOG_MODE, PICK(GL_EXP, GL_EXP2, GL_LINEAR));
    glLightfv(GL_LIGHT1, GL_POSITION, random_vector(-2, 2));
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random_below(2));
    glMaterialf(GL_FRONT, GL_SHININESS, random_between(0, 40));
    glLineWidth(random_between(1, 4));
    glPointSize(random_between(1, 9));
}

/* Every fourth draw has thousands of tiny primitives, which is enough to be shared among threads. */
static inline void random_draw(int number) {
    int tiny = number % 4 == 0;
    GLfloat position[3] = {0, 0, 0};
    glBegin(tiny ? PICK(GL_TRIANGLES, GL_QUADS, GL_LINES) : (GLenum)random_below(GL_POLYGON + 1));
    for (int vertex = 0; vertex < (tiny ? 3000 : 12); vertex++) {
        int jumps = !tiny || vertex % 12 == 0;
        const GLfloat *step = random_vector(-3, 3);
        for (int axis = 0; axis < 3; axis++) position[axis] = jumps ? step[axis] : position[axis] + step[axis] / 64;
        glColor4fv(random_vector(0, 1));
        glNormal3fv(random_vector(-1, 1));
        glTexCoord3fv(random_vector(-3, 3));
        glMultiTexCoord3fv(GL_TEXTURE1, random_vector(-1, 1));
        glVertex3fv(position);
    }
    glEnd();
}

/* FNV-1a over the colour, depth and stencil of the frame. */
static inline uint32_t hash_frame(int width, int height) {
    const GLenum reads[][2] = {{GL_RGBA, GL_UNSIGNED_BYTE}, {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}};
    size_t size = (size_t)width * height * 4;
    GLubyte *bytes = malloc(size);
    uint32_t hash = 2166136261u;
    for (int i = 0; i < COUNT(reads); i++) {
        glReadPixels(0, 0, width, height, reads[i][0], reads[i][1], bytes);
        for (size_t at = 0; at < size; at++) hash = (hash ^ bytes[at]) * 16777619u;
    }
    free(bytes);
    return hash;
}

/* Needs a context in its initial state. */
static inline void draw_scene(uint32_t seed) {
    random_state = seed * 2654435761u;
    glClearColor(0.25f, 0.5f, 0.75f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-1, 1, -1, 1, 1, 6);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -3.5f);
    glRotatef(random_between(0, 360), 1, 2, 3);
    glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){1, 0.5, 0.25, 1});
    glLightfv(GL_LIGHT1, GL_SPECULAR, random_vector(0, 1));
    glMaterialfv(GL_FRONT, GL_SPECULAR, random_vector(0, 1));
    glStencilFunc(GL_GEQUAL, 2, 3);
    glLineStipple(2, 0x5F37);
    glPolygonOffset(1, 3);
    glFogf(GL_FOG_DENSITY, 0.25f);
    glFogf(GL_FOG_END, 7);
    for (int draw = 0; draw < 8; draw++) {
        random_settings();
        random_draw(draw);
    }
}

/* Draws a scene in a context of its own, with four samples for every third seed. */
static inline uint32_t hash_scene(uint32_t seed, const char *const *settings) {
    SoftglContext *context = open_native(SCENE_WIDTH, SCENE_HEIGHT, seed % 3 ? 0 : 4, NULL, settings);
    draw_scene(seed);
    uint32_t hash = hash_frame(SCENE_WIDTH, SCENE_HEIGHT);
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(context);
    return hash;
}

#endif
