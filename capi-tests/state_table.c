/* Every row of the state tables (6.2) answers with its initial value, and belongs to its attribute group. */
#include "state_rows.h"

/* Rows of the `restored` groups, and of none, must be initial; the others must not. */
static void check_rows(const Row *table, int count, GLbitfield restored) {
    for (const Row *row = table; row < table + count; row++) {
        if (is_initial(row) == (row->groups == 0 || (row->groups & restored) != 0)) continue;
        check_failed(__FILE__, __LINE__);
        fprintf(stderr, "GL_%s is wrong with groups 0x%x restored\n", row->text, restored);
    }
}

static void check_tables(GLbitfield restored) {
    check_rows(switches, COUNT(switches), restored);
    check_rows(rows, COUNT(rows), restored);
}

static void change_vertex_state(const GLfloat *values) {
    glColor4fv(values);
    glSecondaryColor3fv(values);
    glIndexf(2);
    glTexCoord4fv(values);
    glNormal3fv(values);
    glEdgeFlag(GL_FALSE);
    glWindowPos2i(1, 2);
    glFogCoordf(1);
    glViewport(1, 2, 3, 4);
    glDepthRange(0.25, 0.5);
    glMatrixMode(GL_PROJECTION);
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    glShadeModel(GL_FLAT);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glColorMaterial(GL_BACK, GL_EMISSION);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, values);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glMapGrid1f(2, 1, 2);
    glMapGrid2f(2, 1, 2, 2, 1, 2);
    glListBase(1);
}

static void change_raster_state(const GLfloat *values) {
    static const GLenum targets[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE_ARB};
    for (int i = 0; i < COUNT(targets); i++) glBindTexture(targets[i], (GLuint)i + 1);
    for (GLenum name = GL_POINT_SIZE_MIN; name <= GL_POINT_DISTANCE_ATTENUATION; name++) glPointParameterfv(name, values);
    for (GLenum name = GL_FOG_INDEX; name <= GL_FOG_END; name++) glFogfv(name, values);
    glFogfv(GL_FOG_COLOR, values);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glPointSize(2);
    glLineWidth(2);
    glLineStipple(2, 3);
    glCullFace(GL_FRONT);
    glFrontFace(GL_CW);
    glPolygonMode(GL_BACK, GL_LINE);
    glPolygonOffset(1, 2);
    glPixelZoom(2, 2);
    glReadBuffer(GL_FRONT_LEFT);
}

static void change_fragment_state(void) {
    for (GLenum target = GL_CLAMP_VERTEX_COLOR_ARB; target <= GL_CLAMP_READ_COLOR_ARB; target++) glClampColorARB(target, GL_FALSE);
    glSampleCoverage(0.5f, GL_TRUE);
    glScissor(1, 2, 3, 4);
    glAlphaFunc(GL_LESS, 0.5f);
    glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
    glStencilFunc(GL_LESS, 1, 2);
    glStencilOp(GL_INCR, GL_INCR, GL_INCR);
    glDepthFunc(GL_GREATER);
    glBlendFunc(GL_SRC_ALPHA, GL_DST_ALPHA);
    glBlendEquation(GL_MAX);
    glBlendColor(1, 1, 1, 1);
    glLogicOp(GL_XOR);
    glDrawBuffer(GL_NONE);
    glIndexMask(1);
    glColorMask(1, 0, 1, 1);
    glDepthMask(GL_FALSE);
    glStencilMask(1);
    glClearColor(1, 1, 1, 1);
    glClearIndex(1);
    glClearDepth(0);
    glClearStencil(1);
    glClearAccum(1, 1, 1, 1);
}

/* Changes every row that has a group. */
static void change_everything(void) {
    static const GLfloat values[] = {0.25f, 0.5f, 0.75f, 0.5f};
    change_vertex_state(values);
    change_raster_state(values);
    change_fragment_state();
    for (const Row *row = switches; row < switches + COUNT(switches); row++) {
        if (row->groups) (row->initial[0] ? glDisable : glEnable)(row->name);
    }
    for (const Row *row = rows; row < rows + COUNT(rows); row++) {
        if (row->groups == GL_HINT_BIT) glHint(row->name, GL_NICEST);
        if (row->groups == GL_PIXEL_MODE_BIT && is_initial(row)) glPixelTransferi(row->name, 2);
    }
}

static void test_initial_values(void) {
    check_tables(GL_ALL_ATTRIB_BITS);
    for (const Row *row = switches; row < switches + COUNT(switches); row++) CHECK_EQUAL(glIsEnabled(row->name), row->initial[0]);
}

static GLbitfield pushed;

static void test_attribute_group(void) {
    glPushAttrib(pushed);
    change_everything();
    glPopAttrib();
    check_tables(pushed);
}

#define CHECK_VALUES(query, ...) \
    do { \
        const GLfloat want[] = {__VA_ARGS__}; \
        GLfloat got[4] = {-7, -7, -7, -7}; \
        query; \
        check_that(!memcmp(got, want, sizeof want), #query, __FILE__, __LINE__); \
    } while (0)

static void test_lights_and_materials(void) {
    for (GLenum face = GL_FRONT; face <= GL_BACK; face++) {
        CHECK_VALUES(glGetMaterialfv(face, GL_AMBIENT, got), 0.2f, 0.2f, 0.2f, 1);
        CHECK_VALUES(glGetMaterialfv(face, GL_DIFFUSE, got), 0.8f, 0.8f, 0.8f, 1);
        CHECK_VALUES(glGetMaterialfv(face, GL_SPECULAR, got), 0, 0, 0, 1);
        CHECK_VALUES(glGetMaterialfv(face, GL_EMISSION, got), 0, 0, 0, 1);
        CHECK_VALUES(glGetMaterialfv(face, GL_SHININESS, got), 0, -7);
        CHECK_VALUES(glGetMaterialfv(face, GL_COLOR_INDEXES, got), 0, 1, 1, -7);
    }
    for (GLenum light = GL_LIGHT0; light <= GL_LIGHT7; light++) {
        const GLfloat white = light == GL_LIGHT0;
        CHECK_VALUES(glGetLightfv(light, GL_AMBIENT, got), 0, 0, 0, 1);
        CHECK_VALUES(glGetLightfv(light, GL_DIFFUSE, got), white, white, white, 1);
        CHECK_VALUES(glGetLightfv(light, GL_SPECULAR, got), white, white, white, 1);
        CHECK_VALUES(glGetLightfv(light, GL_POSITION, got), 0, 0, 1, 0);
        CHECK_VALUES(glGetLightfv(light, GL_SPOT_DIRECTION, got), 0, 0, -1, -7);
        CHECK_VALUES(glGetLightfv(light, GL_SPOT_EXPONENT, got), 0, -7);
        CHECK_VALUES(glGetLightfv(light, GL_SPOT_CUTOFF, got), 180);
        CHECK_VALUES(glGetLightfv(light, GL_CONSTANT_ATTENUATION, got), 1);
        CHECK_VALUES(glGetLightfv(light, GL_LINEAR_ATTENUATION, got), 0);
        CHECK_VALUES(glGetLightfv(light, GL_QUADRATIC_ATTENUATION, got), 0);
    }
}

static void test_texture_state(void) {
    static const GLenum parameters[][2] = {
        {GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR}, {GL_TEXTURE_MAG_FILTER, GL_LINEAR},
        {GL_TEXTURE_WRAP_S, GL_REPEAT}, {GL_TEXTURE_WRAP_T, GL_REPEAT}, {GL_TEXTURE_WRAP_R, GL_REPEAT},
        {GL_TEXTURE_PRIORITY, 1}, {GL_TEXTURE_RESIDENT, 1}, {GL_TEXTURE_MAX_LOD, 1000}, {GL_TEXTURE_BASE_LEVEL, 0},
        {GL_TEXTURE_MAX_LEVEL, 1000}, {GL_TEXTURE_LOD_BIAS, 0}, {GL_DEPTH_TEXTURE_MODE, GL_LUMINANCE},
        {GL_TEXTURE_COMPARE_MODE, GL_NONE}, {GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL}, {GL_GENERATE_MIPMAP, 0}};
    static const GLenum zero_in_a_level[] = {
        GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH, GL_TEXTURE_BORDER, GL_TEXTURE_RED_SIZE,
        GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_BLUE_SIZE, GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_LUMINANCE_SIZE,
        GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_COMPRESSED};
    static const GLenum environment[][2] = {
        {GL_TEXTURE_ENV_MODE, GL_MODULATE}, {GL_COMBINE_RGB, GL_MODULATE}, {GL_COMBINE_ALPHA, GL_MODULATE},
        {GL_SRC0_RGB, GL_TEXTURE}, {GL_SRC1_RGB, GL_PREVIOUS}, {GL_SRC2_RGB, GL_CONSTANT},
        {GL_SRC0_ALPHA, GL_TEXTURE}, {GL_SRC1_ALPHA, GL_PREVIOUS}, {GL_SRC2_ALPHA, GL_CONSTANT},
        {GL_OPERAND0_RGB, GL_SRC_COLOR}, {GL_OPERAND1_RGB, GL_SRC_COLOR}, {GL_OPERAND2_RGB, GL_SRC_ALPHA},
        {GL_OPERAND0_ALPHA, GL_SRC_ALPHA}, {GL_OPERAND1_ALPHA, GL_SRC_ALPHA}, {GL_OPERAND2_ALPHA, GL_SRC_ALPHA},
        {GL_RGB_SCALE, 1}, {GL_ALPHA_SCALE, 1}};
    for (int i = 0; i < COUNT(parameters); i++) {
        CHECK_VALUES(glGetTexParameterfv(GL_TEXTURE_2D, parameters[i][0], got), (GLfloat)parameters[i][1], -7);
    }
    for (int i = 0; i < COUNT(zero_in_a_level); i++) {
        CHECK_VALUES(glGetTexLevelParameterfv(GL_TEXTURE_2D, 0, zero_in_a_level[i], got), 0, -7);
    }
    for (int i = 0; i < COUNT(environment); i++) {
        CHECK_VALUES(glGetTexEnvfv(GL_TEXTURE_ENV, environment[i][0], got), (GLfloat)environment[i][1], -7);
    }
    CHECK_VALUES(glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, got), -1000);
    CHECK_VALUES(glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, got), 0, 0, 0, 0);
    CHECK_VALUES(glGetTexLevelParameterfv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT, got), 1);
    CHECK_VALUES(glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, got), 0, 0, 0, 0);
    CHECK_VALUES(glGetTexEnvfv(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, got), 0);
    for (GLenum coordinate = GL_S; coordinate <= GL_Q; coordinate++) {
        CHECK_VALUES(glGetTexGenfv(coordinate, GL_TEXTURE_GEN_MODE, got), GL_EYE_LINEAR);
        CHECK_VALUES(glGetTexGenfv(coordinate, GL_EYE_PLANE, got), coordinate == GL_S, coordinate == GL_T, 0, 0);
        CHECK_VALUES(glGetTexGenfv(coordinate, GL_OBJECT_PLANE, got), coordinate == GL_S, coordinate == GL_T, 0, 0);
    }
}

static void test_other_queries(void) {
    static const GLenum pointers[] = {
        GL_VERTEX_ARRAY_POINTER, GL_NORMAL_ARRAY_POINTER, GL_FOG_COORD_ARRAY_POINTER, GL_COLOR_ARRAY_POINTER,
        GL_SECONDARY_COLOR_ARRAY_POINTER, GL_INDEX_ARRAY_POINTER, GL_TEXTURE_COORD_ARRAY_POINTER,
        GL_EDGE_FLAG_ARRAY_POINTER, GL_SELECTION_BUFFER_POINTER, GL_FEEDBACK_BUFFER_POINTER};
    static const GLenum buffer[][2] = {
        {GL_BUFFER_SIZE, 0}, {GL_BUFFER_USAGE, GL_STATIC_DRAW}, {GL_BUFFER_ACCESS, GL_READ_WRITE}, {GL_BUFFER_MAPPED, 0}};
    GLdouble plane[4] = {1, 1, 1, 1};
    GLubyte stipple[128] = {0};
    GLint value = -1;
    for (int i = 0; i < COUNT(pointers); i++) {
        void *pointer = &value;
        glGetPointerv(pointers[i], &pointer);
        CHECK(pointer == NULL);
    }
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    for (int i = 0; i < COUNT(buffer); i++) {
        glGetBufferParameteriv(GL_ARRAY_BUFFER, buffer[i][0], &value);
        CHECK_EQUAL(value, buffer[i][1]);
    }
    glGetQueryiv(GL_SAMPLES_PASSED, GL_CURRENT_QUERY, &value);
    CHECK_EQUAL(value, 0);
    glGetClipPlane(GL_CLIP_PLANE5, plane);
    for (int i = 0; i < COUNT(plane); i++) CHECK_EQUAL(plane[i], 0);
    glGetPolygonStipple(stipple);
    for (int i = 0; i < COUNT(stipple); i++) CHECK_EQUAL(stipple[i], 0xFF);
    for (GLenum map = GL_PIXEL_MAP_I_TO_I; map <= GL_PIXEL_MAP_A_TO_A; map++) CHECK_VALUES(glGetPixelMapfv(map, got), 0, -7);
    CHECK_VALUES(glGetMapfv(GL_MAP1_COLOR_4, GL_ORDER, got), 1, -7);
    CHECK_VALUES(glGetMapfv(GL_MAP2_NORMAL, GL_ORDER, got), 1, 1);
    CHECK_VALUES(glGetMapfv(GL_MAP2_NORMAL, GL_COEFF, got), 0, 0, 1, -7);
    CHECK_VALUES(glGetMapfv(GL_MAP2_NORMAL, GL_DOMAIN, got), 0, 1, 0, 1);
}

int main(void) {
    RUN(test_initial_values);
    for (pushed = GL_CURRENT_BIT; pushed <= GL_MULTISAMPLE_BIT; pushed <<= 1) RUN(test_attribute_group);
    pushed = GL_ALL_ATTRIB_BITS;
    RUN(test_attribute_group);
    RUN(test_lights_and_materials);
    RUN(test_texture_state);
    RUN(test_other_queries);
    return finish();
}
