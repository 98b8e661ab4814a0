/* Display lists (5.4): names, what is compiled, copies of arguments, late errors and nesting. */
#include "check.h"

#include <limits.h>

/* Lists count their executions by moving the model-view matrix along x. */
static void compile_step(GLuint list, GLfloat distance) {
    glNewList(list, GL_COMPILE);
    glTranslatef(distance, 0, 0);
    glEndList();
}

static GLfloat take_distance(void) {
    GLfloat matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    glLoadIdentity();
    return matrix[12];
}

static void test_names(void) {
    compile_step(2, 1);
    compile_step(UINT_MAX, 1);
    const GLuint first = glGenLists(3);
    CHECK(first > 2 && glIsList(first) && glIsList(first + 2) && !glIsList(first + 3) && !glIsList(0));
    CHECK_EQUAL(glGenLists(0), 0);
    CHECK_EQUAL(glGenLists(INT_MAX), 0);
    CHECK_ERROR(GL_OUT_OF_MEMORY);
    glDeleteLists(first + 1, INT_MAX);
    CHECK(glIsList(first) && !glIsList(first + 1) && glIsList(UINT_MAX));
    glDeleteLists(UINT_MAX - 5, INT_MAX);
    CHECK(!glIsList(UINT_MAX) && glIsList(2));
}

static void test_misuse(void) {
    glNewList(0, GL_COMPILE);
    CHECK_ERROR(GL_INVALID_VALUE);
    glCallList(0);
    CHECK_ERROR(GL_INVALID_VALUE);
    glCallLists(1, GL_BYTE, "");
    CHECK_ERROR(GL_NO_ERROR);
    glNewList(1, GL_RENDER);
    CHECK_ERROR(GL_INVALID_ENUM);
    glEndList();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glNewList(1, GL_COMPILE);
    glNewList(2, GL_COMPILE);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(get_integer(GL_LIST_INDEX) == 1 && get_integer(GL_LIST_MODE) == GL_COMPILE && !glIsList(1));
    glEndList();
}

static void test_modes_and_replacement(void) {
    compile_step(1, 1);
    CHECK_EQUAL(take_distance(), 0);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glTranslatef(10, 0, 0);
    glEndList();
    CHECK_EQUAL(take_distance(), 10);
    glNewList(2, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    glEndList();
    compile_step(1, 100);
    glCallList(2);
    CHECK_EQUAL(take_distance(), 110);
}

static void test_client_state_is_not_compiled(void) {
    glNewList(1, GL_COMPILE);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_COLOR_ARRAY);
    glEnable(GL_NORMAL_ARRAY);
    glDisable(GL_NORMAL_ARRAY);
    glEnable(GL_BLEND);
    glEndList();
    CHECK(glIsEnabled(GL_COLOR_ARRAY) && !glIsEnabled(GL_NORMAL_ARRAY));
    CHECK(get_integer(GL_PACK_ALIGNMENT) == 1 && glIsEnabled(GL_VERTEX_ARRAY) && !glIsEnabled(GL_BLEND));
}

static void test_arguments_are_copied(void) {
    GLfloat color[] = {0.25f, 0, 0, 0};
    GLubyte names[] = {1, 1}, stipple[128] = {0x5A};
    compile_step(1, 1);
    glNewList(2, GL_COMPILE);
    glFogfv(GL_FOG_COLOR, color);
    glCallLists(2, GL_UNSIGNED_BYTE, names);
    glPolygonStipple(stipple);
    glEndList();
    color[0] = names[0] = stipple[0] = 0;
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
    glCallList(2);
    glGetPolygonStipple(stipple);
    CHECK(get_float(GL_FOG_COLOR) == 0.25f && take_distance() == 2 && stipple[0] == 0x5A);
}

static void test_errors_arise_on_execution(void) {
    glNewList(1, GL_COMPILE);
    glLineWidth(-1);
    glTranslatef(1, 0, 0);
    glEndList();
    glNewList(2, GL_COMPILE);
    glPrioritizeTextures(-1, NULL, NULL);
    glEndList();
    CHECK_ERROR(GL_NO_ERROR);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(take_distance(), 1);
    glCallList(2);
    CHECK_ERROR(GL_INVALID_VALUE);
    glBegin(GL_POINTS);
    glCallList(1);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(take_distance(), 0);
}

static void test_call_lists(void) {
    compile_step(0x0102, 1);
    compile_step(0x010203, 10);
    glCallLists(1, GL_2_BYTES, "\1\2");
    glCallLists(2, GL_3_BYTES, "\1\2\3\0\1\2");
    glCallLists(1, GL_4_BYTES, "\0\1\2\3");
    CHECK_EQUAL(take_distance(), 22);
    glListBase(0x0104);
    glCallLists(1, GL_BYTE, (const GLbyte[]){-2});
    glCallLists(1, GL_SHORT, (const GLshort[]){-2});
    glCallLists(1, GL_INT, (const GLint[]){-2});
    glCallLists(2, GL_FLOAT, (const GLfloat[]){-2, 1e30f});
    CHECK_EQUAL(take_distance(), 4);
    glCallLists(1, GL_DOUBLE, "");
    CHECK_ERROR(GL_INVALID_ENUM);
    glCallLists(-1, GL_BYTE, "");
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_nesting_is_bounded(void) {
    for (GLuint list = 1; list <= 2; list++) {
        glNewList(list, GL_COMPILE);
        glTranslatef(1, 0, 0);
        for (GLuint call = 0; call < list; call++) glCallList(list);
        glEndList();
    }
    glCallList(1);
    CHECK_EQUAL(take_distance(), get_integer(GL_MAX_LIST_NESTING));
    glCallList(2);
    CHECK(take_distance() <= 1025);
}

int main(void) {
    RUN(test_names);
    RUN(test_misuse);
    RUN(test_modes_and_replacement);
    RUN(test_client_state_is_not_compiled);
    RUN(test_arguments_are_copied);
    RUN(test_errors_arise_on_execution);
    RUN(test_call_lists);
    RUN(test_nesting_is_bounded);
    return finish();
}
