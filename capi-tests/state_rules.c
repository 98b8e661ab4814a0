/* The rules that all commands share, the conversions of queries, matrices, lights and per-fragment state. */
#include "check.h"

#include <limits.h>
#include <math.h>

static void test_no_context(void) {
    GLint value = 7;
    close_context();
    glEnable(GL_BLEND);
    glVertex3f(1, 2, 3);
    glGetIntegerv(GL_MAX_LIGHTS, &value);
    CHECK_EQUAL(value, 7);
    CHECK(glGetString(GL_RENDERER) == NULL);
    CHECK_EQUAL(glGenLists(1), 0);
    CHECK_EQUAL(glIsEnabled(GL_DITHER), GL_FALSE);
}

static void test_the_first_error_stays(void) {
    glLineWidth(3);
    glLineWidth(0);
    glEnable(GL_LINE_WIDTH);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(get_float(GL_LINE_WIDTH), 3);
}

static void test_between_begin_and_end(void) {
    glBegin(GL_TRIANGLES);
    glEnable(GL_BLEND);
    CHECK_EQUAL(get_integer(GL_MAX_LIGHTS), -1);
    CHECK_EQUAL(glGetError(), 0);
    CHECK(glGetString(GL_VENDOR) == NULL);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(!glIsEnabled(GL_BLEND));
}

#define REFUSED(call, error) (call, CHECK_ERROR(error))

static void test_wrong_arguments(void) {
    const GLfloat white[] = {1, 1, 1, 1};
    const GLdouble plane[] = {1, 0, 0, 0};
    REFUSED(glMatrixMode(GL_COLOR), GL_INVALID_ENUM);
    REFUSED(glMatrixMode(GL_TEXTURE0), GL_INVALID_ENUM);
    REFUSED(glFrustum(-1, 1, -1, 1, 0, 1), GL_INVALID_VALUE);
    REFUSED(glOrtho(-1, 1, 1, 1, 0, 1), GL_INVALID_VALUE);
    REFUSED(glViewport(0, 0, -1, 1), GL_INVALID_VALUE);
    REFUSED(glScissor(0, 0, 1, -1), GL_INVALID_VALUE);
    REFUSED(glClipPlane(GL_CLIP_PLANE0 + 8, plane), GL_INVALID_ENUM);
    REFUSED(glLightfv(GL_LIGHT0 + 8, GL_AMBIENT, white), GL_INVALID_ENUM);
    REFUSED(glLightf(GL_LIGHT0, GL_AMBIENT, 1), GL_INVALID_ENUM);
    REFUSED(glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91), GL_INVALID_VALUE);
    REFUSED(glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, NAN), GL_INVALID_VALUE);
    REFUSED(glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, -1), GL_INVALID_VALUE);
    REFUSED(glLightModelf(GL_LIGHT_MODEL_AMBIENT, 1), GL_INVALID_ENUM);
    REFUSED(glFogf(GL_FOG_DENSITY, -1), GL_INVALID_VALUE);
    REFUSED(glFogi(GL_FOG_MODE, GL_NEAREST), GL_INVALID_ENUM);
    REFUSED(glPointSize(NAN), GL_INVALID_VALUE);
    REFUSED(glPointParameterf(GL_POINT_SIZE_MIN, -1), GL_INVALID_VALUE);
    REFUSED(glPolygonMode(GL_LEFT, GL_LINE), GL_INVALID_ENUM);
    REFUSED(glBlendFunc(GL_ONE, GL_SRC0_ALPHA), GL_INVALID_ENUM);
    REFUSED(glBlendEquation(GL_LOGIC_OP), GL_INVALID_ENUM);
    REFUSED(glLogicOp(GL_SET + 1), GL_INVALID_ENUM);
    REFUSED(glHint(GL_FOG_HINT, GL_LINEAR), GL_INVALID_ENUM);
    REFUSED(glActiveTexture(GL_TEXTURE0 + 96), GL_INVALID_ENUM);
    REFUSED(glLoadMatrixf(NULL), GL_INVALID_VALUE);
    REFUSED(glGetIntegerv(GL_TRIANGLES, NULL), GL_INVALID_ENUM);
    REFUSED(glPopMatrix(), GL_STACK_UNDERFLOW);
    REFUSED(glPopAttrib(), GL_STACK_UNDERFLOW);
    REFUSED(glStencilOp(GL_INCR, GL_INCR, GL_ONE), GL_INVALID_ENUM);
    CHECK_EQUAL(get_integer(GL_STENCIL_FAIL), GL_KEEP);
}

static void test_conversions(void) {
    const GLint color[] = {INT_MAX, 0, INT_MIN, INT_MAX / 2};
    GLint integers[4];
    GLfloat floats[4];
    GLboolean booleans[4];
    glLightiv(GL_LIGHT1, GL_AMBIENT, color);
    glGetLightfv(GL_LIGHT1, GL_AMBIENT, floats);
    CHECK(floats[0] == 1 && fabsf(floats[1]) < 1e-9f && floats[2] == -1 && floats[3] == 0.5f);
    glGetLightiv(GL_LIGHT1, GL_AMBIENT, integers);
    CHECK(!memcmp(integers, color, sizeof color));

    glLineWidth(2.5f);
    CHECK_EQUAL(get_integer(GL_LINE_WIDTH), 3);
    glLineWidth(1e20f);
    CHECK_EQUAL(get_integer(GL_LINE_WIDTH), INT_MAX);
    CHECK_EQUAL(get_integer(GL_DEPTH_CLEAR_VALUE), INT_MAX);
    CHECK_EQUAL(get_integer(GL_STENCIL_WRITEMASK), -1);
    glClearColor(0, 0.001f, 0, 1);
    glGetBooleanv(GL_COLOR_CLEAR_VALUE, booleans);
    CHECK(!booleans[0] && booleans[1] == GL_TRUE);
    glFogf(GL_FOG_MODE, GL_EXP2);
    CHECK_EQUAL(get_float(GL_FOG_MODE), GL_EXP2);
}

static void test_clamped_state(void) {
    glDepthRange(-1, 2);
    CHECK_EQUAL(get_float(GL_DEPTH_RANGE), 0);
    glLineStipple(1000, 1);
    CHECK_EQUAL(get_integer(GL_LINE_STIPPLE_REPEAT), 256);
    glStencilFunc(GL_LESS, 1000, 1);
    CHECK_EQUAL(get_integer(GL_STENCIL_REF), 255);
    glClearColor(2, 0, 0, 0);
    CHECK_EQUAL(get_float(GL_COLOR_CLEAR_VALUE), 1);
    glClampColorARB(GL_CLAMP_FRAGMENT_COLOR_ARB, GL_FALSE);
    CHECK_EQUAL(get_float(GL_COLOR_CLEAR_VALUE), 2);
}

static int matrix_is(GLenum name, const GLfloat want[16]) {
    GLfloat got[16];
    int equal = 1;
    glGetFloatv(name, got);
    for (int i = 0; i < 16; i++) equal &= got[i] == want[i];
    return equal;
}

static void test_matrices(void) {
    const GLfloat placed[] = {0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 5, 6, 7, 1};
    const GLfloat frustum[] = {0.5f, 0, 0, 0, 0, 1, 0, 0, 0.5f, 0, -2, -1, 0, 0, -3, 0};
    const GLfloat ortho[] = {0.5f, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, -0.5f, 0, -2, 1};
    glTranslatef(5, 6, 7);
    glRotated(450, 0, 0, 10);
    glRotatef(30, 0, 0, 0);
    glScalef(2, 3, 4);
    CHECK(matrix_is(GL_MODELVIEW_MATRIX, placed));
    glPushMatrix();
    glLoadTransposeMatrixf(frustum);
    CHECK(matrix_is(GL_TRANSPOSE_MODELVIEW_MATRIX, frustum));
    glPopMatrix();
    CHECK(matrix_is(GL_MODELVIEW_MATRIX, placed));

    glMatrixFrustumEXT(GL_PROJECTION, -1, 3, -1, 1, 1, 3);
    CHECK(matrix_is(GL_PROJECTION_MATRIX, frustum));
    glMatrixOrthoEXT(GL_TEXTURE3, -1, 3, -1, 1, 1, 3);
    CHECK(!matrix_is(GL_TEXTURE_MATRIX, ortho));
    glActiveTexture(GL_TEXTURE3);
    CHECK(matrix_is(GL_TEXTURE_MATRIX, ortho));
    CHECK_EQUAL(get_integer(GL_MATRIX_MODE), GL_MODELVIEW);
}

static void test_eye_coordinates(void) {
    const GLfloat point[] = {1, 0, 0, 1};
    const GLdouble plane[] = {1, 0, 0, 0};
    GLfloat got[4];
    GLdouble eye_plane[4];
    glTranslatef(10, 0, 0);
    glScalef(2, 2, 2);
    glLightfv(GL_LIGHT0, GL_POSITION, point);
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, point);
    glClipPlane(GL_CLIP_PLANE0, plane);
    glLoadIdentity();
    glGetLightfv(GL_LIGHT0, GL_POSITION, got);
    CHECK_EQUAL(got[0], 12);
    glGetLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, got);
    CHECK_EQUAL(got[0], 2);
    glGetClipPlane(GL_CLIP_PLANE0, eye_plane);
    CHECK(eye_plane[0] == 0.5 && eye_plane[3] == -5);
}

static void test_indexed_state(void) {
    GLint value = 0;
    glEnableIndexedEXT(GL_TEXTURE_2D, 2);
    CHECK(glIsEnabledIndexedEXT(GL_TEXTURE_2D, 2) && !glIsEnabled(GL_TEXTURE_2D));
    glMatrixPushEXT(GL_TEXTURE2);
    glGetIntegerIndexedvEXT(GL_TEXTURE_STACK_DEPTH, 2, &value);
    CHECK_EQUAL(value, 2);
    CHECK_EQUAL(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE0);
    REFUSED(glEnableIndexedEXT(GL_TEXTURE_2D, 96), GL_INVALID_VALUE);
    REFUSED(glEnableIndexedEXT(GL_FOG, 0), GL_INVALID_ENUM);
    REFUSED(glGetIntegerIndexedvEXT(GL_FOG_MODE, 0, &value), GL_INVALID_ENUM);
}

static void test_two_stencil_faces(void) {
    glActiveStencilFaceEXT(GL_BACK);
    glStencilFunc(GL_NEVER, 0, 0);
    CHECK_EQUAL(get_integer(GL_STENCIL_FUNC), GL_NEVER);
    glActiveStencilFaceEXT(GL_FRONT);
    CHECK_EQUAL(get_integer(GL_STENCIL_FUNC), GL_ALWAYS);
}

static void test_popped_state_is_drawn_with(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glColorMask(1, 0, 0, 1);
    glViewport(0, 0, 8, 8);
    glRecti(-1, -1, 1, 1);
    CHECK_PIXEL(4, 4, 255, 0, 0, 255);
    CHECK_PIXEL(40, 40, 0, 0, 0, 0);
    glPopAttrib();
    glRecti(-1, -1, 1, 1);
    CHECK_PIXEL(40, 40, 255, 255, 255, 255);
}

int main(void) {
    RUN(test_no_context);
    RUN(test_the_first_error_stays);
    RUN(test_between_begin_and_end);
    RUN(test_wrong_arguments);
    RUN(test_conversions);
    RUN(test_clamped_state);
    RUN(test_matrices);
    RUN(test_eye_coordinates);
    RUN(test_indexed_state);
    RUN(test_two_stencil_faces);
    RUN(test_popped_state_is_drawn_with);
    return finish();
}
