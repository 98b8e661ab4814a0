/* The values of lighting (2.14), texture coordinate generation (2.11.4) and fog (3.10), from their equations. */
#include <math.h>

#include "drawing.h"

#define VECTOR(...) ((const GLfloat[4]){__VA_ARGS__})

/* The raster position is lit and given coordinates as a vertex is, and can be read back unrounded. */
#define CHECK_VERTEX(x, y, z, name, ...) (glRasterPos3f(x, y, z), CHECK_STATE(name, 1e-4, __VA_ARGS__))
#define CHECK_RED(x, y, z, red) CHECK_VERTEX(x, y, z, GL_CURRENT_RASTER_COLOR, red)

static void wide_view(void) {
    glMatrixMode(GL_PROJECTION);
    glOrtho(-10, 10, -10, 10, -10, 10);
    glMatrixMode(GL_MODELVIEW);
}

/* One white light, and a material that reflects only as `part`. */
static void light_only(GLenum part) {
    wide_view();
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_AMBIENT, VECTOR(1, 1, 1, 1));
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VECTOR(0));
    glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, VECTOR(0, 0, 0, 1));
    glMaterialfv(GL_FRONT_AND_BACK, part, VECTOR(1, 1, 1, 1));
}

static void test_diffuse_and_attenuation(void) {
    light_only(GL_DIFFUSE);
    glLightfv(GL_LIGHT0, GL_POSITION, VECTOR(0, 30, 40, 0));
    glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0.5f);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.2f);
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.1f);
    CHECK_RED(0, 0, 0, 0.8);
    glLightfv(GL_LIGHT0, GL_POSITION, VECTOR(2, 6, 8, 2));
    CHECK_RED(1, 0, 0, 0.8 / (0.5 + 0.2 * 5 + 0.1 * 25));
    CHECK_RED(1, 0, 8, 0);
}

static void test_specular(void) {
    light_only(GL_SPECULAR);
    glMaterialf(GL_FRONT, GL_SHININESS, 10);
    glLightfv(GL_LIGHT0, GL_POSITION, VECTOR(1, 0, 1, 0));
    CHECK_RED(5, 0, -5, pow(cos(M_PI / 8), 10));
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);
    CHECK_RED(5, 0, -5, 1);
    glMaterialf(GL_FRONT, GL_SHININESS, 0);
    CHECK_RED(-5, 0, -5, 1);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    CHECK_RED(-5, 0, -5, 0);
    glRecti(-10, -10, 10, 10);
    CHECK_PIXEL(9, 9, 255, 255, 255, 255);
    /* A surface that faces away has no highlight, whatever the exponent. */
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SINGLE_COLOR);
    glNormal3f(-0.8f, 0, 0.6f);
    CHECK_RED(0, 0, -5, 0);
}

static void test_spot(void) {
    light_only(GL_AMBIENT);
    glLightfv(GL_LIGHT0, GL_POSITION, VECTOR(0, 0, 4, 1));
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, VECTOR(0, 0, -7));
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 3);
    CHECK_RED(3, 0, 0, 1);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 37);
    CHECK_RED(3, 0, 0, 0.8 * 0.8 * 0.8);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 36.5f);
    CHECK_RED(3, 0, 0, 0);
}

static void test_all_lights_add_up(void) {
    light_only(GL_AMBIENT);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VECTOR(0.25f));
    glMaterialfv(GL_FRONT, GL_EMISSION, VECTOR(0.125f, 3, -1));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, VECTOR(0, 0, 0, 0.5f));
    for (int i = 0; i < 8; i++) {
        glEnable(GL_LIGHT0 + i);
        glLightfv(GL_LIGHT0 + i, GL_AMBIENT, VECTOR((i + 1) / 100.0f));
    }
    CHECK_VERTEX(0, 0, 0, GL_CURRENT_RASTER_COLOR, 0.25 + 0.125 + 0.36, 1, 0, 0.5);
}

static void test_normals(void) {
    light_only(GL_DIFFUSE);
    glScalef(4, 4, 4);
    glNormal3f(0, 0.3f, 0.4f);
    CHECK_RED(0, 0, 0, 0.1);
    glEnable(GL_RESCALE_NORMAL);
    CHECK_RED(0, 0, 0, 0.4);
    glEnable(GL_NORMALIZE);
    CHECK_RED(0, 0, 0, 0.8);
}

static void test_two_sides_and_materials_within_a_primitive(void) {
    light_only(GL_DIFFUSE);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glNormal3f(0, 0, -1);
    glBegin(GL_QUADS);
    for (int i = 0; i < 8; i++) {
        if (i % 4 == 0) glMaterialfv(GL_BACK, GL_DIFFUSE, i ? VECTOR(0, 1, 0, 1) : VECTOR(1, 0, 0, 1));
        glVertex2i((i / 4 + i % 4 / 2) * 10 - 10, i % 4 % 3 ? 10 : -10);
    }
    glEnd();
    CHECK_PIXEL(10, 10, 255, 0, 0, 255);
    CHECK_PIXEL(50, 10, 0, 255, 0, 255);
}

/* Table 2.12. Each primitive covers the middle of the frame first, and each vertex has its number as its colour. */
static void test_provoking_vertices(void) {
    const struct {
        GLenum mode;
        int provoking;
        GLfloat corners[8];
    } cases[] = {
        {GL_TRIANGLES, 2, {-1, -1, 1, -1, 0, 1}},          {GL_TRIANGLE_FAN, 2, {-1, -1, 1, -1, 0, 1, -1, 1}},
        {GL_TRIANGLE_STRIP, 2, {-1, -1, 1, -1, 0, 1, 1, 1}}, {GL_QUADS, 3, {-1, -1, 9, -1, 1, 1, -1, 9}},
        {GL_QUAD_STRIP, 3, {-1, -1, 1, -1, -1, 1, 1, 1}},  {GL_POLYGON, 0, {-9, -9, 1, -1, 1, 1, -1, 1}},
        {GL_LINES, 1, {-1, 0.01f, 9, 0.01f}},
    };
    glShadeModel(GL_FLAT);
    for (int i = 0; i < COUNT(cases); i++) {
        glBegin(cases[i].mode);
        for (int vertex = 0; vertex < 4; vertex++) {
            glColor3ub(vertex, i, 0);
            glVertex2fv(cases[i].corners + 2 * vertex);
        }
        glEnd();
        CHECK_PIXEL(32, 32, cases[i].provoking, i, 0, 255);
    }
}

static void generate(GLenum mode, int coordinates) {
    for (int i = 0; i < coordinates; i++) {
        glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, mode);
        glEnable(GL_TEXTURE_GEN_S + i);
    }
}

static void test_generated_coordinates(void) {
    const GLenum coordinates = GL_CURRENT_RASTER_TEXTURE_COORDS;
    wide_view();
    glTexCoord4f(9, 8, 7, 6);
    glTranslatef(1, 0, 0);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, VECTOR(1, 2, 3, 4));
    glTexGenfv(GL_S, GL_EYE_PLANE, VECTOR(1, 2, 3, 4));
    glTranslatef(2, 0, 0);
    generate(GL_OBJECT_LINEAR, 1);
    CHECK_VERTEX(1, 1, 1, coordinates, 10, 8, 7, 6);
    generate(GL_EYE_LINEAR, 1);
    CHECK_VERTEX(1, 1, 1, coordinates, 12, 8, 7, 6);
    /* The eye looks along (0.6, 0, -0.8), which reflects to (0.6, 0, 0.8). */
    generate(GL_SPHERE_MAP, 2);
    CHECK_VERTEX(0, 0, -4, coordinates, 0.6 / (2 * sqrt(0.36 + 1.8 * 1.8)) + 0.5, 0.5, 7, 6);
    generate(GL_REFLECTION_MAP, 3);
    CHECK_VERTEX(0, 0, -4, coordinates, 0.6, 0, 0.8, 6);
    generate(GL_NORMAL_MAP, 3);
    glRotatef(90, 0, 1, 0);
    CHECK_VERTEX(0, 0, 0, coordinates, 1, 0, 0, 6);
}

static void check_fog_factor(double factor) {
    glRectf(-0.5f, -0.5f, 0.5f, 0.5f);
    CHECK_PIXEL_NEAR(32, 32, lround(255 * factor), 0, lround(255 * (1 - factor)), 255, 1);
}

static void test_fog(void) {
    wide_view();
    glTranslatef(0, 0, -8);
    glColor3f(1, 0, 0);
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, VECTOR(0, 0, 1, 0));
    glFogf(GL_FOG_DENSITY, 0.1f);
    check_fog_factor(exp(-0.8));
    glFogi(GL_FOG_MODE, GL_EXP2);
    check_fog_factor(exp(-0.64));
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_START, 2);
    glFogf(GL_FOG_END, 10);
    check_fog_factor(0.25);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    check_fog_factor(1);
    glFogCoordf(4);
    check_fog_factor(0.75);
}

static void test_lighting_sums_the_raster_colors(void) {
    const GLubyte bit[4] = {0x80};
    glColor3f(1, 0, 0);
    glSecondaryColor3f(0, 1, 0);
    glWindowPos2i(0, 0);
    glBitmap(1, 1, 0, 0, 1, 0, bit);
    glEnable(GL_LIGHTING);
    glBitmap(1, 1, 0, 0, 1, 0, bit);
    CHECK_PIXEL(0, 0, 255, 0, 0, 255);
    CHECK_PIXEL(1, 0, 255, 255, 0, 255);
    /* A lit vertex does not take the current secondary colour. */
    glEnable(GL_COLOR_SUM);
    glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(1, 0, 10, 10, 10, 255);
}

int main(void) {
    RUN(test_diffuse_and_attenuation);
    RUN(test_specular);
    RUN(test_spot);
    RUN(test_all_lights_add_up);
    RUN(test_normals);
    RUN(test_two_sides_and_materials_within_a_primitive);
    RUN(test_provoking_vertices);
    RUN(test_generated_coordinates);
    RUN(test_fog);
    RUN(test_lighting_sums_the_raster_colors);
    return finish();
}
