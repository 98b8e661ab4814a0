/* The state that OpenGL 2.0 and 2.1 add outside shaders: image units, separate stencil and program matrices. */
#include "check.h"

#define GIVES(call, error) (call, CHECK_ERROR(error))

enum { LAST_UNIT = GL_TEXTURE0 + 95 };

static GLfloat unit_bias(void) {
    GLfloat bias = -1;
    glGetTexEnvfv(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, &bias);
    return bias;
}

static void test_an_image_unit_has_bindings_but_no_coordinates(void) {
    GLint name = -1;
    GIVES(glActiveTexture(LAST_UNIT + 1), GL_INVALID_ENUM);
    GIVES(glActiveTexture(LAST_UNIT), GL_NO_ERROR);
    glBindTexture(GL_TEXTURE_2D, 5);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 3);
    glEnable(GL_TEXTURE_2D);
    CHECK(get_integer(GL_TEXTURE_BINDING_2D) == 5 && unit_bias() == 3 && glIsEnabled(GL_TEXTURE_2D));
    CHECK_ERROR(GL_NO_ERROR);

    GIVES(glEnable(GL_TEXTURE_GEN_S), GL_INVALID_OPERATION);
    GIVES(glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), GL_INVALID_OPERATION);
    GIVES(glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE), GL_INVALID_OPERATION);
    GIVES(get_float(GL_CURRENT_TEXTURE_COORDS), GL_INVALID_OPERATION);
    GIVES(get_float(GL_CURRENT_RASTER_TEXTURE_COORDS), GL_INVALID_OPERATION);
    GIVES(get_float(GL_TEXTURE_MATRIX), GL_INVALID_OPERATION);
    GIVES(glLoadIdentity(), GL_NO_ERROR);
    glMatrixMode(GL_TEXTURE);
    GIVES(glLoadIdentity(), GL_INVALID_OPERATION);
    GIVES(get_float(GL_CURRENT_MATRIX_ARB), GL_INVALID_OPERATION);
    GIVES(glClientActiveTexture(GL_TEXTURE8), GL_INVALID_ENUM);

    glActiveTexture(GL_TEXTURE0 + 40);
    CHECK(get_integer(GL_TEXTURE_BINDING_2D) == 0 && unit_bias() == 0 && !glIsEnabled(GL_TEXTURE_2D));
    glGetIntegerIndexedvEXT(GL_TEXTURE_BINDING_2D, 95, &name);
    CHECK_EQUAL(name, 5);
    GIVES(glGetIntegerIndexedvEXT(GL_TEXTURE_COORD_ARRAY_SIZE, 8, &name), GL_INVALID_VALUE);
}

static void test_image_units_are_pushed_and_popped(void) {
    glBindMultiTextureEXT(GL_TEXTURE20, GL_TEXTURE_2D, 1);
    glPushAttrib(GL_TEXTURE_BIT);
    glBindMultiTextureEXT(GL_TEXTURE20, GL_TEXTURE_2D, 2);
    glActiveTexture(LAST_UNIT);
    glBindTexture(GL_TEXTURE_2D, 3);
    glEnable(GL_TEXTURE_2D);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 3);
    glPopAttrib();
    CHECK_EQUAL(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE0);
    glActiveTexture(GL_TEXTURE20);
    CHECK_EQUAL(get_integer(GL_TEXTURE_BINDING_2D), 1);
    glActiveTexture(LAST_UNIT);
    CHECK(get_integer(GL_TEXTURE_BINDING_2D) == 0 && unit_bias() == 0 && !glIsEnabled(GL_TEXTURE_2D));
}

/* Draws a front face on the left and a back face on the right, and checks the stencil values that they leave. */
static void check_stencil(GLubyte front, GLubyte back) {
    GLubyte left = 99, right = 99;
    glClear(GL_STENCIL_BUFFER_BIT);
    glRectf(-1, -1, 0, 1);
    glRectf(1, -1, 0, 1);
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &left);
    glReadPixels(SIZE - 1, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &right);
    CHECK_EQUAL(left, front);
    CHECK_EQUAL(right, back);
}

static void test_each_face_has_its_stencil_state(void) {
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_INVERT, GL_KEEP, GL_REPLACE);
    glStencilFunc(GL_ALWAYS, 3, 255);
    check_stencil(3, 3);
    glStencilFuncSeparate(GL_BACK, GL_ALWAYS, 6, 255);
    check_stencil(3, 6);
    glStencilOpSeparate(GL_FRONT, GL_INVERT, GL_KEEP, GL_INCR);
    glStencilMaskSeparate(GL_BACK, 4);
    check_stencil(1, 4);
    glStencilFuncSeparateATI(GL_NEVER, GL_ALWAYS, 12, 255);
    check_stencil(255, 4);
    GIVES(glStencilMaskSeparate(GL_LEFT, 0), GL_INVALID_ENUM);
    GIVES(glStencilFuncSeparateATI(GL_ALWAYS, GL_KEEP, 0, 0), GL_INVALID_ENUM);
    CHECK(get_integer(GL_STENCIL_FUNC) == GL_NEVER && get_integer(GL_STENCIL_BACK_REF) == 12);
}

static void test_two_sided_stencil_keeps_a_back_face_of_its_own(void) {
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glStencilFunc(GL_ALWAYS, 1, 255);
    glActiveStencilFaceEXT(GL_BACK);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glStencilFunc(GL_ALWAYS, 2, 255);
    glStencilFuncSeparate(GL_BACK, GL_ALWAYS, 3, 255);
    CHECK(get_integer(GL_STENCIL_REF) == 2 && get_integer(GL_STENCIL_BACK_REF) == 3);
    check_stencil(1, 3);
    glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    check_stencil(1, 2);
}

static void test_program_matrices(void) {
    GLfloat matrix[16] = {0};
    glMatrixMode(GL_MATRIX3_ARB);
    glPushMatrix();
    glTranslatef(7, 0, 0);
    CHECK(get_integer(GL_MATRIX_MODE) == GL_MATRIX3_ARB && get_integer(GL_CURRENT_MATRIX_STACK_DEPTH_ARB) == 2);
    glGetFloatv(GL_TRANSPOSE_CURRENT_MATRIX_ARB, matrix);
    CHECK_EQUAL(matrix[3], 7);
    GIVES(glMatrixMode(GL_MATRIX8_ARB), GL_INVALID_OPERATION);
    glMatrixMode(GL_MODELVIEW);
    glGetFloatv(GL_CURRENT_MATRIX_ARB, matrix);
    CHECK_EQUAL(matrix[12], 0);
    glGetFloatIndexedvEXT(GL_PROGRAM_MATRIX_EXT, 3, matrix);
    CHECK_EQUAL(matrix[12], 7);
    GIVES(glGetFloatIndexedvEXT(GL_PROGRAM_MATRIX_EXT, 8, matrix), GL_INVALID_VALUE);
}

int main(void) {
    RUN(test_an_image_unit_has_bindings_but_no_coordinates);
    RUN(test_image_units_are_pushed_and_popped);
    RUN(test_each_face_has_its_stencil_state);
    RUN(test_two_sided_stencil_keeps_a_back_face_of_its_own);
    RUN(test_program_matrices);
    return finish();
}
