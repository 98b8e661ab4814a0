/* What the C tests share. A test is a `static void test_x(void)`; `main` calls RUN(test_x) for each and returns
 * finish(). A failed check prints its line and the test goes on. */
#ifndef CHECK_H
#define CHECK_H

#include <softgl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The width and height of the context that RUN makes. */
enum { SIZE = 64 };

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define CHECK(condition) check_that((condition) != 0, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, want, tolerance) check_near(got, want, tolerance, #got, __FILE__, __LINE__)
#define CHECK_EQUAL(got, want) check_near(got, want, 0, #got, __FILE__, __LINE__)
/* Reads, and so clears, the GL error. */
#define CHECK_ERROR(want) check_error(want, __FILE__, __LINE__)
/* Components are 0 to 255. */
#define CHECK_PIXEL(x, y, r, g, b, a) CHECK_PIXEL_NEAR(x, y, r, g, b, a, 0)
#define CHECK_PIXEL_NEAR(x, y, r, g, b, a, tolerance) \
    check_pixel(x, y, (const int[]){r, g, b, a}, tolerance, __FILE__, __LINE__)
/* Runs a test in a context of its own. The test must leave no GL error behind. */
#define RUN(test) run_test(test, #test, __FILE__, __LINE__)

static int check_failures;
static const char *check_test = "main";
static OSMesaContext check_context;
static unsigned char *check_buffer;

static inline void check_failed(const char *file, int line) {
    check_failures++;
    fprintf(stderr, "%s:%d: %s: ", file, line, check_test);
}

static inline void check_that(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    check_failed(file, line);
    fprintf(stderr, "%s is false\n", text);
}

static inline void check_near(double got, double want, double tolerance, const char *text, const char *file, int line) {
    if (got == want || (got >= want - tolerance && got <= want + tolerance)) return;
    check_failed(file, line);
    fprintf(stderr, "%s is %.9g, not %.9g\n", text, got, want);
}

static inline void check_error(GLenum want, const char *file, int line) {
    GLenum got = glGetError();
    if (got == want) return;
    check_failed(file, line);
    fprintf(stderr, "the GL error is 0x%04x, not 0x%04x\n", got, want);
}

static inline void check_pixel(int x, int y, const int want[4], int tolerance, const char *file, int line) {
    GLubyte got[4] = {0};
    int wrong = 0;
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, got);
    for (int i = 0; i < 4; i++) wrong |= abs(got[i] - want[i]) > tolerance;
    if (!wrong) return;
    check_failed(file, line);
    fprintf(stderr, "pixel %d,%d is %d %d %d %d, not %d %d %d %d\n", x, y, got[0], got[1], got[2], got[3], want[0],
            want[1], want[2], want[3]);
}

static inline void close_context(void) {
    if (check_context) OSMesaDestroyContext(check_context);
    free(check_buffer);
    check_context = NULL;
    check_buffer = NULL;
}

/* Replaces the test's context by a new current one, with RGBA8, 24-bit depth, stencil and accumulation buffers. */
static inline OSMesaContext open_context(int width, int height) {
    close_context();
    check_context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL);
    check_buffer = calloc((size_t)width * (size_t)height, 4);
    if (!OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, width, height) ||
        !strstr((const char *)glGetString(GL_RENDERER), "softgl")) {
        fprintf(stderr, "%s: no softgl context of %dx%d\n", check_test, width, height);
        exit(EXIT_FAILURE);
    }
    return check_context;
}

static inline void run_test(void (*test)(void), const char *name, const char *file, int line) {
    check_test = name;
    open_context(SIZE, SIZE);
    test();
    check_error(GL_NO_ERROR, file, line);
    close_context();
}

static inline int finish(void) {
    close_context();
    return check_failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

static inline GLint get_integer(GLenum name) {
    GLint values[16] = {-1};
    glGetIntegerv(name, values);
    return values[0];
}

static inline GLfloat get_float(GLenum name) {
    GLfloat values[16] = {-1};
    glGetFloatv(name, values);
    return values[0];
}

#endif
