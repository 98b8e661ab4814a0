/* Vertices that are given one at a time (2.6, 2.7), directly and through display lists (5.4). */
#include "drawing.h"

static void square(float x, float y) {
    glVertex2f(x, y);
    glVertex2f(x + 8, y);
    glVertex2f(x + 8, y + 8);
    glVertex2f(x, y + 8);
}

static void quad(float x, float y) {
    glBegin(GL_QUADS);
    square(x, y);
    glEnd();
}

static void test_conversions(void) {
    glColor4b(127, -128, 0, 63);
    CHECK_STATE(GL_CURRENT_COLOR, 1e-7, 1, -1, 1 / 255.0f, 127 / 255.0f);
    glColor3ub(255, 0, 51);
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 0, 0.2f, 1);
    glColor4uiv((GLuint[]){0xFFFFFFFF, 0, 0x80000000, 0});
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 0, 0.5f, 0);
    glSecondaryColor3us(65535, 0, 13107);
    CHECK_STATE(GL_CURRENT_SECONDARY_COLOR, 0, 1, 0, 0.2f);
    glNormal3s(32767, -32768, 0);
    CHECK_STATE(GL_CURRENT_NORMAL, 0, 1, -1, 1 / 65535.0f);
    glTexCoord2i(7, -300);
    CHECK_STATE(GL_CURRENT_TEXTURE_COORDS, 0, 7, -300, 0, 1);
    glMultiTexCoord3d(GL_TEXTURE7, 1, 2, 3);
    glActiveTexture(GL_TEXTURE7);
    CHECK_STATE(GL_CURRENT_TEXTURE_COORDS, 0, 1, 2, 3, 1);
    glMultiTexCoord1f(GL_TEXTURE8, 0);
    CHECK_ERROR(GL_INVALID_ENUM);
    glFogCoordd(2.5);
    glIndexub(9);
    glEdgeFlag(GL_FALSE);
    CHECK(get_float(GL_CURRENT_FOG_COORD) == 2.5 && get_float(GL_CURRENT_INDEX) == 9 && !get_integer(GL_EDGE_FLAG));
}

static void test_misuse(void) {
    project_pixels(SIZE, SIZE);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBegin(GL_TRIANGLE_STRIP_ADJACENCY + 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    square(0, 0);
    CHECK_EQUAL(take_lit(), 0);
    glBegin(GL_QUADS);
    glBegin(GL_POINTS);
    glRecti(20, 20, 30, 30);
    square(0, 0);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(take_lit(), 64);
}

static void test_consecutive_primitives_stay_apart(void) {
    project_pixels(SIZE, SIZE);
    glColor3f(1, 0, 0);
    glBegin(GL_QUADS);
    square(0, 0);
    glVertex2f(60, 60);
    glEnd();
    glColor3f(0, 1, 0);
    quad(10, 0);
    glColor3f(0, 0, 1);
    glTranslatef(0, 10, 0);
    quad(0, 0);
    glColor3f(1, 1, 0);
    CHECK_PIXEL(4, 4, 255, 0, 0, 255);
    CHECK_PIXEL(14, 4, 0, 255, 0, 255);
    CHECK_PIXEL(4, 14, 0, 0, 255, 255);
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 1, 0, 1);
    CHECK_EQUAL(take_lit(), 3 * 64);
}

static void test_a_long_primitive_loses_nothing(void) {
    project_pixels(SIZE, SIZE);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < SIZE * SIZE; i++) {
        if (i == SIZE * SIZE - SIZE) glColor3f(0, 1, 0);
        glVertex2f(i % SIZE, i / SIZE);
        glVertex2f(i % SIZE + 1, i / SIZE + 0.4f);
        glVertex2f(i % SIZE + 0.4f, i / SIZE + 1);
    }
    glEnd();
    CHECK_PIXEL(SIZE - 1, SIZE - 2, 255, 255, 255, 255);
    CHECK_PIXEL(0, SIZE - 1, 0, 255, 0, 255);
    CHECK_EQUAL(take_lit(), SIZE * SIZE);
}

/* Primitives of every kind and length, with attributes that come and go, and some vertices that recur. */
static void random_primitives(uint32_t seed) {
    random_state = seed;
    for (int primitive = 0; primitive < 12; primitive++) {
        if (!random_below(3)) glColor3fv(random_vector(0, 1));
        glBegin(random_below(GL_POLYGON + 1));
        for (int vertex = random_below(10); vertex > 0; vertex--) {
            if (!random_below(4)) glColor4fv(random_vector(0, 1));
            if (!random_below(4)) glNormal3fv(random_vector(0, 1));
            if (!random_below(9)) glEdgeFlag(random_below(2));
            if (!random_below(9)) glMaterialfv(GL_FRONT, GL_EMISSION, random_vector(0, 1));
            glVertex2i(random_below(6) * 16 - 8, random_below(6) * 16 - 8);
        }
        glEnd();
    }
}

static void test_a_list_draws_what_its_commands_draw(void) {
    project_pixels(SIZE, SIZE);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glLineStipple(1, 0x3F0F);
    for (uint32_t seed = 0; seed < 200; seed++) {
        glShadeModel(seed & 1 ? GL_FLAT : GL_SMOOTH);
        (seed & 2 ? glEnable : glDisable)(GL_LIGHTING);
        (seed & 4 ? glEnable : glDisable)(GL_CULL_FACE);
        (seed % 5 ? glDisable : glEnable)(GL_LINE_STIPPLE);
        glPolygonMode(GL_FRONT_AND_BACK, seed % 7 ? GL_FILL : GL_LINE);
        glNewList(1, GL_COMPILE);
        random_primitives(seed);
        glEndList();

        GLfloat color[4];
        glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);
        random_primitives(seed);
        glGetFloatv(GL_CURRENT_COLOR, color);
        glPopAttrib();
        Frame direct = take_frame();
        glCallList(1);
        CHECK(take_same(&direct));
        CHECK(!memcmp(color, get_floats(GL_CURRENT_COLOR), sizeof color));
    }
}

static void test_a_list_takes_what_it_has_not_set(void) {
    project_pixels(SIZE, SIZE);
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    square(0, 0);
    glColor3f(0, 1, 0);
    square(10, 0);
    glEnd();
    glColor3f(0, 0, 1);
    glEndList();
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 1, 1, 1);
    glColor3f(1, 0, 0);
    glCallList(1);
    CHECK_PIXEL(4, 4, 255, 0, 0, 255);
    CHECK_PIXEL(14, 4, 0, 255, 0, 255);
    CHECK_STATE(GL_CURRENT_COLOR, 0, 0, 0, 1, 1);
}

static void test_a_primitive_may_span_lists(void) {
    project_pixels(SIZE, SIZE);
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    glEndList();
    glNewList(2, GL_COMPILE);
    square(0, 0);
    glEndList();
    glNewList(3, GL_COMPILE);
    glEnd();
    glEndList();
    glCallLists(3, GL_UNSIGNED_BYTE, "\1\2\3");
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(take_lit(), 64);

    /* The list's glBegin fails, so its vertices are the caller's points, and its glEnd is the caller's. */
    glNewList(4, GL_COMPILE);
    quad(10.5f, 10.5f);
    glEndList();
    glBegin(GL_POINTS);
    glCallList(4);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(take_lit(), 4);
}

static void test_compile_and_execute(void) {
    project_pixels(SIZE, SIZE);
    glNewList(1, GL_COMPILE);
    quad(0, 0);
    glRecti(10, 0, 18, 8);
    glEndList();
    glNewList(2, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    quad(20, 0);
    glEndList();
    CHECK_EQUAL(take_lit(), 3 * 64);
    glDeleteLists(1, 1);
    glCallList(2);
    CHECK_EQUAL(take_lit(), 64);
}

static void test_color_material(void) {
    GLfloat value[4];
    glColor3f(1, 0, 0);
    glColorMaterial(GL_BACK, GL_SPECULAR);
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0, 1, 0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (GLfloat[]){0, 0, 1, 1});
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(1, 1, 0);
    glGetMaterialfv(GL_BACK, GL_SPECULAR, value);
    CHECK_FLOATS(value, 0, 0, 1, 0, 1);
    glGetMaterialfv(GL_FRONT, GL_SPECULAR, value);
    CHECK_FLOATS(value, 0, 0, 0, 1, 1);
    glMaterialf(GL_FRONT, GL_SHININESS, 129);
    CHECK_ERROR(GL_INVALID_VALUE);
    glMaterialf(GL_FRONT, GL_AMBIENT, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    glGetMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, value);
    CHECK_ERROR(GL_INVALID_ENUM);
}

int main(void) {
    RUN(test_conversions);
    RUN(test_misuse);
    RUN(test_consecutive_primitives_stay_apart);
    RUN(test_a_long_primitive_loses_nothing);
    RUN(test_a_list_draws_what_its_commands_draw);
    RUN(test_a_list_takes_what_it_has_not_set);
    RUN(test_a_primitive_may_span_lists);
    RUN(test_compile_and_execute);
    RUN(test_color_material);
    return finish();
}
