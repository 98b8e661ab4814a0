/* What the tests that draw share: a projection in pixels, whole frames, and numbers that look random. */
#ifndef DRAWING_H
#define DRAWING_H

#include <stdint.h>

#include "check.h"

/* A picture of the context that RUN makes, from the bottom row up. */
typedef struct Frame {
    GLubyte pixel[SIZE][SIZE][4];
} Frame;

static inline void project_pixels(int width, int height) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, width, 0, height, 1, -1);
    glMatrixMode(GL_MODELVIEW);
}

/* Returns the picture, and clears it for the next one. */
static inline Frame take_frame(void) {
    Frame frame;
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, frame.pixel);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    return frame;
}

/* The pixels that are not black. */
static inline int count_lit(const Frame *frame) {
    int lit = 0;
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++) lit += memcmp(frame->pixel[y][x], "\0\0\0", 3) != 0;
    return lit;
}

static inline int take_lit(void) {
    Frame frame = take_frame();
    return count_lit(&frame);
}

/* Takes the picture, and tells whether it is `want`, which must show something. */
static inline int take_same(const Frame *want) {
    Frame got = take_frame();
    return count_lit(want) > 0 && !memcmp(&got, want, sizeof got);
}

#define CHECK_FLOATS(got, tolerance, ...) \
    check_floats(got, (const GLfloat[]){__VA_ARGS__}, COUNT(((GLfloat[]){__VA_ARGS__})), tolerance, __FILE__, __LINE__)
/* Checks the first values of a row of the state table. */
#define CHECK_STATE(name, tolerance, ...) CHECK_FLOATS(get_floats(name), tolerance, __VA_ARGS__)

static inline const GLfloat *get_floats(GLenum name) {
    static GLfloat values[16];
    glGetFloatv(name, values);
    return values;
}

static inline void check_floats(const GLfloat *got, const GLfloat *want, int count, double tolerance, const char *file,
                                int line) {
    for (int i = 0; i < count; i++) check_near(got[i], want[i], tolerance, "a value", file, line);
}

/* A current native context with a frame of its own. `settings` ends with NULL, or is NULL. */
static inline SoftglContext *open_native(int width, int height, int samples, SoftglContext *share,
                                         const char *const *settings) {
    SoftglConfig config = {.size = sizeof config, .width = width, .height = height, .depth_bits = 24,
                           .stencil_bits = 8, .samples = samples, .share = share, .settings = settings};
    SoftglContext *context = softglCreateContext(&config);
    if (!context || !softglMakeCurrent(context)) {
        fprintf(stderr, "%s: no context: %s\n", check_test, softglGetFailure());
        exit(EXIT_FAILURE);
    }
    return context;
}

/* Compilers evaluate arguments in different orders, so give each call of these a statement of its own wherever the
 * numbers have to be the same everywhere. */
static __thread uint32_t random_state = 1;

static inline int random_below(int limit) {
    random_state = random_state * 1664525u + 1013904223u;
    return (int)((random_state >> 8) % (uint32_t)limit);
}

/* A multiple of 1/256, so that no rounding is involved. */
static inline float random_between(int low, int high) {
    return (float)(low * 256 + random_below((high - low) * 256 + 1)) / 256;
}

static inline const GLfloat *random_vector(int low, int high) {
    static __thread GLfloat values[4];
    for (int i = 0; i < 4; i++) values[i] = random_between(low, high);
    return values;
}

#endif
