/* The rules of chapter 3 for points, lines and polygons, and the invariance rules of appendix A. */
#include <math.h>

#include "drawing.h"

static void point(float x, float y) {
    glBegin(GL_POINTS);
    glVertex2f(x, y);
    glEnd();
}

static void line(float x1, float y1, float x2, float y2) {
    glBegin(GL_LINES);
    glVertex2f(x1, y1);
    glVertex2f(x2, y2);
    glEnd();
}

/* Takes the picture, and tells whether it is just this box. */
static int take_box(int left, int bottom, int width, int height) {
    Frame frame = take_frame();
    int inside = 0;
    for (int y = bottom; y < bottom + height; y++)
        for (int x = left; x < left + width; x++) inside += frame.pixel[y][x][0] == 255;
    return inside == width * height && count_lit(&frame) == inside;
}

/* Takes the picture, and sums one of its components in units of whole pixels. */
static double take_area(int component) {
    Frame frame = take_frame();
    int sum = 0;
    for (int i = 0; i < SIZE * SIZE; i++) sum += frame.pixel[i / SIZE][i % SIZE][component];
    return sum / 255.0;
}

static void test_points(void) {
    project_pixels(SIZE, SIZE);
    point(10.9f, 10.1f);
    CHECK(take_box(10, 10, 1, 1));
    /* An odd size is centred on the pixel, and an even one on the nearest corner. */
    glPointSize(3.4f);
    point(10.9f, 10.1f);
    CHECK(take_box(9, 9, 3, 3));
    glPointSize(3.6f);
    point(10.9f, 10.1f);
    CHECK(take_box(9, 8, 4, 4));
    glPointSize(0.1f);
    point(10.9f, 10.1f);
    CHECK(take_box(10, 10, 1, 1));
    /* A point is clipped by its centre alone. */
    glPointSize(9);
    point(-0.5f, 10);
    CHECK_EQUAL(take_lit(), 0);
    glViewport(16, 0, SIZE, SIZE);
    point(0.5f, 10.5f);
    CHECK(take_box(12, 6, 9, 9));
}

static void test_point_attenuation(void) {
    project_pixels(SIZE, SIZE);
    glPointSize(20);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (GLfloat[]){0, 0, 100});
    glTranslatef(0, 0, -0.5f);
    point(30, 40);
    CHECK(take_box(28, 38, 4, 4));
    glPointParameterf(GL_POINT_SIZE_MIN, 6);
    point(30, 40);
    CHECK(take_box(27, 37, 6, 6));
}

static void test_smooth_primitives_cover_their_area(void) {
    project_pixels(SIZE, SIZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    glEnable(GL_POINT_SMOOTH);
    glEnable(GL_LINE_SMOOTH);
    glEnable(GL_POLYGON_SMOOTH);
    glPointSize(11);
    point(30.3f, 30.8f);
    CHECK_NEAR(take_area(0), M_PI * 5.5 * 5.5, 2);
    glLineWidth(2.5f);
    line(10.2f, 10.4f, 40.2f, 50.4f);
    CHECK_NEAR(take_area(0), 50 * 2.5, 3);
    /* The least supported width is 1. */
    glLineWidth(0.3f);
    line(10.2f, 10.4f, 40.2f, 50.4f);
    CHECK_NEAR(take_area(0), 50, 2);
    glPointSize(0.3f);
    point(30.5f, 30.5f);
    CHECK_NEAR(take_area(0), M_PI / 4, 0.01);
    glRectf(10.25f, 10.5f, 20.5f, 30.25f);
    CHECK_PIXEL_NEAR(10, 20, 191, 191, 191, 143, 16);
    CHECK_PIXEL(15, 20, 255, 255, 255, 255);
    CHECK_NEAR(take_area(0), 10.25 * 19.75, 3);
}

/* Whether the segment leaves the diamond of a pixel (3.4.1). In the axes x + y and x - y a diamond is a square. */
static int exits_diamond(const float from[2], const float to[2], int x, int y) {
    double enters = 0, leaves = INFINITY;
    for (int sign = -1; sign <= 1; sign += 2) {
        double start = from[0] - (x + 0.5) + sign * (from[1] - (y + 0.5));
        double step = to[0] - from[0] + sign * (to[1] - from[1]);
        double first = (-0.5 - start) / step, second = (0.5 - start) / step;
        enters = fmax(enters, fmin(first, second));
        leaves = fmin(leaves, fmax(first, second));
    }
    return enters < leaves && leaves < 1;
}

static void test_diamond_exit(void) {
    project_pixels(SIZE, SIZE);
    for (int i = 0; i < 300; i++) {
        float ends[2][2];
        /* Odd 256ths in x and even ones in y keep the ends off the diamonds' edges. */
        for (int j = 0; j < 4; j++)
            ends[j / 2][j % 2] = 20 + (2 * random_below(i % 2 ? 3000 : 400) + 1 - j % 2) / 256.0f;
        line(ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
        Frame frame = take_frame();
        int wrong = 0;
        for (int y = 16; y < 48; y++)
            for (int x = 16; x < 48; x++) wrong += frame.pixel[y][x][0] / 255 != exits_diamond(ends[0], ends[1], x, y);
        CHECK_EQUAL(wrong, 0);
    }
}

static void test_wide_lines(void) {
    project_pixels(SIZE, SIZE);
    glLineWidth(3);
    line(10.5f, 20.5f, 30.5f, 20.5f);
    CHECK(take_box(10, 19, 20, 3));
    glLineWidth(4);
    line(20.25f, 30.5f, 20.25f, 10.5f);
    CHECK(take_box(18, 11, 4, 20));
    /* Each column of a line that is longer in x has as many fragments as the width. */
    line(10.5f, 10.5f, 40.5f, 35.5f);
    CHECK_EQUAL(take_lit(), 30 * 4);
}

static void test_line_stipple(void) {
    project_pixels(SIZE, SIZE);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x0013);
    for (int strip = 0; strip < 2; strip++) {
        glBegin(strip ? GL_LINE_STRIP : GL_LINES);
        for (int i = 0; i < 4; i++) glVertex2f((i + 1) / 2 * 21 + 0.5f, 5.5f);
        glEnd();
        Frame frame = take_frame();
        /* The counter runs on through a strip, and starts over with each independent segment. */
        for (int x = 0; x < 42; x++) CHECK_EQUAL(frame.pixel[5][x][0] / 255, 0x13 >> (strip ? x : x % 21) / 2 % 16 & 1);
    }
}

static void test_polygon_modes_and_edge_flags(void) {
    project_pixels(SIZE, SIZE);
    glPolygonMode(GL_FRONT, GL_LINE);
    glPolygonMode(GL_BACK, GL_POINT);
    glRectf(10.5f, 10.5f, 20.5f, 30.5f);
    CHECK_EQUAL(take_lit(), 60);
    glRectf(20.5f, 10.5f, 10.5f, 30.5f);
    CHECK_EQUAL(take_lit(), 4);
    for (int strip = 0; strip < 2; strip++) {
        glBegin(strip ? GL_TRIANGLE_STRIP : GL_TRIANGLES);
        glEdgeFlag(GL_TRUE);
        glVertex2f(10.5f, 10.5f);
        glEdgeFlag(GL_FALSE);
        glVertex2f(20.5f, 10.5f);
        glVertex2f(10.5f, 20.5f);
        glEnd();
        CHECK(strip ? take_lit() == 30 : take_box(10, 10, 10, 1));
    }
}

static void test_polygon_stipple(void) {
    GLubyte pattern[32][4] = {[3] = {0x40}};
    project_pixels(SIZE, SIZE);
    glPolygonStipple(pattern[0]);
    glEnable(GL_POLYGON_STIPPLE);
    glRecti(5, 5, SIZE, SIZE);
    CHECK(take_box(33, 35, 1, 1));
}

static void test_polygon_offset(void) {
    GLfloat depth;
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glPolygonOffset(2, 1 << 13);
    /* Two steps of the 24-bit buffer are the least difference that this library promises to resolve. */
    for (int filled = 0; filled < 2; filled++) {
        glEnable(filled ? GL_POLYGON_OFFSET_FILL : GL_POLYGON_OFFSET_LINE);
        glBegin(GL_QUADS);
        for (int i = 0; i < 4; i++) glVertex3f(i / 2 ? 1 : -1, i % 3 ? 1 : -1, i / 2 ? 1 : -1);
        glEnd();
        glReadPixels(20, 20, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        CHECK_NEAR(depth, 20.5 / SIZE + filled * (2.0 / SIZE + 1.0 / (1 << 10)), 1e-5);
    }
}

/* A grid of triangles with displaced corners that is larger than the view, with w and z of all sorts. */
static void draw_sheet(float extent) {
    enum { CELLS = 12 };
    GLfloat corners[CELLS + 1][CELLS + 1][4];
    for (int i = 0; i <= CELLS; i++)
        for (int j = 0; j <= CELLS; j++) {
            const GLfloat *shift = random_vector(-1, 1);
            GLfloat w = 2 + shift[3], x = (i + shift[0] / 5) * 2 / CELLS - 1, y = (j + shift[1] / 5) * 2 / CELLS - 1;
            GLfloat corner[] = {x * extent * w, y * extent * w, shift[2] * w * 0.9f, w};
            memcpy(corners[i][j], corner, sizeof corner);
        }
    for (int i = 0; i < CELLS; i++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int j = 0; j < 2 * (CELLS + 1); j++) glVertex4fv(corners[i + j % 2][j / 2]);
        glEnd();
    }
}

/* The number of pixels that have not been added to exactly once, on every sample. */
static int count_not_hit_once(int width, int height) {
    GLubyte *red = malloc((size_t)width * height);
    int wrong = 0;
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RED, GL_UNSIGNED_BYTE, red);
    for (int i = 0; i < width * height; i++) wrong += red[i] != 100;
    free(red);
    glClear(GL_COLOR_BUFFER_BIT);
    return wrong;
}

static void test_shared_edges_are_watertight(void) {
    const int frames[][3] = {{SIZE, SIZE, 0}, {301, 157, 0}, {16384, 3, 0}, {3, 16384, 0}, {97, 130, 4}};
    for (int i = 0; i < COUNT(frames); i++) {
        SoftglContext *context = open_native(frames[i][0], frames[i][1], frames[i][2], NULL, NULL);
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE);
        glColor3ub(100, 0, 0);
        for (float extent = 1.1f; extent < 1e5f; extent *= 3) {
            draw_sheet(extent);
            CHECK_EQUAL(count_not_hit_once(frames[i][0], frames[i][1]), 0);
            /* The two sides of a clip plane also fit together (2.12). */
            uint32_t seed = random_state;
            glEnable(GL_CLIP_PLANE0);
            for (int side = -1; side <= 1; side += 2) {
                random_state = seed;
                glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){0.3 * side, 0.7 * side, 0.5 * side, 0.1 * side});
                draw_sheet(extent);
            }
            glDisable(GL_CLIP_PLANE0);
            CHECK_EQUAL(count_not_hit_once(frames[i][0], frames[i][1]), 0);
        }
        softglDestroyContext(context);
    }
    open_context(SIZE, SIZE);
}

static void test_multisample_coverage(void) {
    SoftglContext *context = open_native(SIZE, SIZE, 4, NULL, NULL);
    project_pixels(SIZE, SIZE);
    /* The four samples lie in four different columns and rows. */
    for (int quarters = 1; quarters < 4; quarters++) {
        glRectf(0, 0, 8 + quarters / 4.0f, 8 + quarters / 4.0f);
        Frame frame = take_frame();
        CHECK_NEAR(frame.pixel[4][8][0], quarters * 63.75, 0.75);
        CHECK_NEAR(frame.pixel[8][4][0], quarters * 63.75, 0.75);
    }
    glLineWidth(2.5f);
    line(10.2f, 10.4f, 40.2f, 50.4f);
    CHECK_NEAR(take_area(0), 50 * 2.5, 3);
    glPointSize(11);
    point(30.3f, 30.8f);
    CHECK_NEAR(take_area(0), M_PI * 5.5 * 5.5, 3);

    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.25f, GL_FALSE);
    glRecti(0, 0, 8, 8);
    CHECK_NEAR(take_area(0), 16, 0.2);
    glRecti(0, 0, 8, 8);
    glSampleCoverage(0.25f, GL_TRUE);
    glRecti(0, 0, 8, 8);
    CHECK(take_box(0, 0, 8, 8));
    glDisable(GL_SAMPLE_COVERAGE);
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    glEnable(GL_SAMPLE_ALPHA_TO_ONE);
    glColor4f(1, 1, 1, 0.5f);
    glRecti(0, 0, 8, 8);
    CHECK_NEAR(take_area(3), 32, 0.2);
    glDisable(GL_MULTISAMPLE);
    glRectf(0, 0, 8.3f, 7.7f);
    CHECK(take_box(0, 0, 8, 8));
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

static void random_primitives(GLenum mode) {
    random_state = 5;
    glBegin(mode);
    for (int i = 0; i < 30; i++) {
        glNormal3fv(random_vector(-1, 1));
        glVertex3fv(random_vector(-2, 2));
    }
    glEnd();
}

/* Appendix A, rule 2: a second pass in another state makes the same fragments, with the same depths. */
static void test_passes_agree(void) {
    const GLenum modes[] = {GL_TRIANGLES, GL_QUADS, GL_LINE_STRIP, GL_POINTS};
    const GLenum switches[] = {GL_LIGHTING, GL_FOG, GL_BLEND, GL_ALPHA_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST};
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < COUNT(modes) * COUNT(switches); i++) {
        glDepthFunc(GL_LESS);
        random_primitives(modes[i % COUNT(modes)]);
        Frame first = take_frame();
        random_primitives(modes[i % COUNT(modes)]);
        glClear(GL_COLOR_BUFFER_BIT);
        glDepthFunc(GL_EQUAL);
        glEnable(switches[i / COUNT(modes)]);
        random_primitives(modes[i % COUNT(modes)]);
        glDisable(switches[i / COUNT(modes)]);
        CHECK(count_lit(&first) > 0 && take_lit() == count_lit(&first));
    }
}

static void test_points_fade_after_texturing(void) {
    const GLubyte white[4] = {255, 255, 255, 255};
    SoftglContext *context = open_native(SIZE, SIZE, 4, NULL, NULL);
    project_pixels(SIZE, SIZE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(GL_TEXTURE_2D);
    glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 8);
    glPointSize(4);
    point(20, 20);
    CHECK_PIXEL(22, 20, 255, 255, 255, 64);
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

static void test_multisampled_stipple_cuts_between_samples(void) {
    SoftglContext *context = open_native(SIZE, SIZE, 4, NULL, NULL);
    project_pixels(SIZE, SIZE);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(4, 0x5555);
    line(2.5f, 8.5f, 40.5f, 8.5f);
    Frame frame = take_frame();
    const double covered[] = {0, 0, 0.5, 1, 1, 1, 0.5, 0, 0, 0, 0.5, 1};
    for (int x = 0; x < COUNT(covered); x++) CHECK_NEAR(frame.pixel[8][x][0], covered[x] * 255, 0.5);
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

static void test_stipple_runs_on_through_short_segments(void) {
    for (int samples = 0; samples <= 4; samples += 4) {
        SoftglContext *context = open_native(SIZE, SIZE, samples, NULL, NULL);
        project_pixels(SIZE, SIZE);
        glEnable(GL_LINE_SMOOTH);
        glEnable(GL_LINE_STIPPLE);
        glLineStipple(8, 0x5555);
        glBegin(GL_LINE_STRIP);
        for (int i = 0; i <= 4 * SIZE; i++) glVertex2f(i / 4.0f, 8.5f);
        glEnd();
        Frame frame = take_frame();
        for (int x = 4; x < SIZE; x += 8) CHECK_EQUAL(frame.pixel[8][x][0], x / 8 % 2 ? 0 : 255);
        softglDestroyContext(context);
    }
    open_context(SIZE, SIZE);
}

static void test_an_outline_shows_only_the_cuts_of_user_planes(void) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glLineWidth(3);
    glRecti(-2, -2, 2, 2);
    glBegin(GL_TRIANGLES);
    glVertex3f(-9, -2, -6);
    glVertex3f(9, -2, -6);
    glVertex3f(0, 9, 27);
    glEnd();
    CHECK_EQUAL(take_lit(), 0);
    glLineWidth(1);
    glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){0, 1, 0, -1.0 / SIZE});
    glEnable(GL_CLIP_PLANE0);
    glRecti(-2, -2, 2, 2);
    /* The last pixel at one end is left out by the diamond-exit rule. */
    CHECK_PIXEL(SIZE / 2, SIZE / 2, 255, 255, 255, 255);
    CHECK_NEAR(take_lit(), SIZE, 1);
}

int main(void) {
    RUN(test_points);
    RUN(test_point_attenuation);
    RUN(test_smooth_primitives_cover_their_area);
    RUN(test_diamond_exit);
    RUN(test_wide_lines);
    RUN(test_line_stipple);
    RUN(test_polygon_modes_and_edge_flags);
    RUN(test_polygon_stipple);
    RUN(test_polygon_offset);
    RUN(test_shared_edges_are_watertight);
    RUN(test_multisample_coverage);
    RUN(test_points_fade_after_texturing);
    RUN(test_multisampled_stipple_cuts_between_samples);
    RUN(test_stipple_runs_on_through_short_segments);
    RUN(test_an_outline_shows_only_the_cuts_of_user_planes);
    RUN(test_passes_agree);
    return finish();
}
