/* The state tables of OpenGL ES 1.1 (6.2) and its extensions: each row, through every kind of query, and no other. */
#include "es.h"

enum { ONE = 1 << 16, MOST = 16 };

typedef enum { SWITCH, TOKEN, NUMBER, NORMALIZED, MASK, AT_LEAST, UNCHECKED } Kind;

typedef struct {
    const char *text;
    GLenum name;
    Kind kind;
    int count;
    double initial[MOST];
} Row;

#define ROW(kind, name, ...) {#name, GL_##name, kind, COUNT(((double[]){__VA_ARGS__})), {__VA_ARGS__}}
#define OFF(name) ROW(SWITCH, name, 0)
#define IDENTITY(one) one, 0, 0, 0, 0, one, 0, 0, 0, 0, one, 0, 0, 0, 0, one
#define ARRAY(name, suffix) \
    OFF(name##_ARRAY##suffix), ROW(TOKEN, name##_ARRAY_TYPE##suffix, GL_FLOAT), \
    ROW(NUMBER, name##_ARRAY_STRIDE##suffix, 0), ROW(NUMBER, name##_ARRAY_BUFFER_BINDING##suffix, 0)

static const Row rows[] = {
    /* Tables 6.3 to 6.5 */
    ROW(NORMALIZED, CURRENT_COLOR, 1, 1, 1, 1), ROW(NUMBER, CURRENT_TEXTURE_COORDS, 0, 0, 0, 1),
    ROW(NORMALIZED, CURRENT_NORMAL, 0, 0, 1), ROW(TOKEN, CLIENT_ACTIVE_TEXTURE, GL_TEXTURE0),
    ARRAY(VERTEX, ), ARRAY(NORMAL, ), ARRAY(COLOR, ), ARRAY(TEXTURE_COORD, ), ARRAY(POINT_SIZE, _OES),
    ROW(NUMBER, VERTEX_ARRAY_SIZE, 4), ROW(NUMBER, COLOR_ARRAY_SIZE, 4), ROW(NUMBER, TEXTURE_COORD_ARRAY_SIZE, 4),
    ROW(NUMBER, ARRAY_BUFFER_BINDING, 0), ROW(NUMBER, ELEMENT_ARRAY_BUFFER_BINDING, 0),
    /* Table 6.7 */
    ROW(NUMBER, MODELVIEW_MATRIX, IDENTITY(1)), ROW(NUMBER, MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES, IDENTITY(0x3F800000)),
    ROW(NUMBER, PROJECTION_MATRIX, IDENTITY(1)), ROW(NUMBER, PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES, IDENTITY(0x3F800000)),
    ROW(NUMBER, TEXTURE_MATRIX, IDENTITY(1)), ROW(NUMBER, TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES, IDENTITY(0x3F800000)),
    ROW(NUMBER, VIEWPORT, 0, 0, SIZE, SIZE), ROW(NORMALIZED, DEPTH_RANGE, 0, 1), ROW(NUMBER, MODELVIEW_STACK_DEPTH, 1),
    ROW(NUMBER, PROJECTION_STACK_DEPTH, 1), ROW(NUMBER, TEXTURE_STACK_DEPTH, 1), ROW(TOKEN, MATRIX_MODE, GL_MODELVIEW),
    OFF(NORMALIZE), OFF(RESCALE_NORMAL), OFF(CLIP_PLANE0), OFF(CLIP_PLANE1), OFF(CLIP_PLANE2), OFF(CLIP_PLANE3),
    OFF(CLIP_PLANE4), OFF(CLIP_PLANE5), OFF(CLIP_PLANE6), OFF(CLIP_PLANE7),
    /* Tables 6.8 to 6.10 */
    ROW(NORMALIZED, FOG_COLOR, 0, 0, 0, 0), ROW(NUMBER, FOG_DENSITY, 1), ROW(NUMBER, FOG_START, 0), ROW(NUMBER, FOG_END, 1),
    ROW(TOKEN, FOG_MODE, GL_EXP), OFF(FOG), ROW(TOKEN, SHADE_MODEL, GL_SMOOTH), OFF(LIGHTING), OFF(COLOR_MATERIAL),
    ROW(NORMALIZED, LIGHT_MODEL_AMBIENT, 0.2f, 0.2f, 0.2f, 1), ROW(NUMBER, LIGHT_MODEL_TWO_SIDE, 0), OFF(LIGHT0), OFF(LIGHT1),
    OFF(LIGHT2), OFF(LIGHT3), OFF(LIGHT4), OFF(LIGHT5), OFF(LIGHT6), OFF(LIGHT7),
    /* Tables 6.11 and 6.12 */
    ROW(NUMBER, POINT_SIZE, 1), OFF(POINT_SMOOTH), ROW(NUMBER, POINT_SIZE_MIN, 0), ROW(AT_LEAST, POINT_SIZE_MAX, 1),
    ROW(NUMBER, POINT_FADE_THRESHOLD_SIZE, 1), ROW(NUMBER, POINT_DISTANCE_ATTENUATION, 1, 0, 0), OFF(POINT_SPRITE_OES),
    ROW(NUMBER, LINE_WIDTH, 1), OFF(LINE_SMOOTH), OFF(CULL_FACE), ROW(TOKEN, CULL_FACE_MODE, GL_BACK),
    ROW(TOKEN, FRONT_FACE, GL_CCW), ROW(NUMBER, POLYGON_OFFSET_FACTOR, 0), ROW(NUMBER, POLYGON_OFFSET_UNITS, 0),
    OFF(POLYGON_OFFSET_FILL), ROW(SWITCH, MULTISAMPLE, 1), OFF(SAMPLE_ALPHA_TO_COVERAGE), OFF(SAMPLE_ALPHA_TO_ONE),
    OFF(SAMPLE_COVERAGE), ROW(NUMBER, SAMPLE_COVERAGE_VALUE, 1), ROW(NUMBER, SAMPLE_COVERAGE_INVERT, 0),
    /* Tables 6.13 and 6.15 */
    OFF(TEXTURE_2D), ROW(NUMBER, TEXTURE_BINDING_2D, 0), ROW(TOKEN, ACTIVE_TEXTURE, GL_TEXTURE0),
    /* Tables 6.16 to 6.19 */
    OFF(SCISSOR_TEST), ROW(NUMBER, SCISSOR_BOX, 0, 0, SIZE, SIZE), OFF(ALPHA_TEST), ROW(TOKEN, ALPHA_TEST_FUNC, GL_ALWAYS),
    ROW(NORMALIZED, ALPHA_TEST_REF, 0), OFF(STENCIL_TEST), ROW(TOKEN, STENCIL_FUNC, GL_ALWAYS), ROW(MASK, STENCIL_VALUE_MASK, 0xFF),
    ROW(NUMBER, STENCIL_REF, 0), ROW(TOKEN, STENCIL_FAIL, GL_KEEP), ROW(TOKEN, STENCIL_PASS_DEPTH_FAIL, GL_KEEP),
    ROW(TOKEN, STENCIL_PASS_DEPTH_PASS, GL_KEEP), OFF(DEPTH_TEST), ROW(TOKEN, DEPTH_FUNC, GL_LESS), OFF(BLEND),
    ROW(TOKEN, BLEND_SRC, GL_ONE), ROW(TOKEN, BLEND_DST, GL_ZERO), ROW(SWITCH, DITHER, 1), OFF(COLOR_LOGIC_OP),
    ROW(TOKEN, LOGIC_OP_MODE, GL_COPY), ROW(NUMBER, COLOR_WRITEMASK, 1, 1, 1, 1), ROW(NUMBER, DEPTH_WRITEMASK, 1),
    ROW(MASK, STENCIL_WRITEMASK, 0xFF), ROW(NORMALIZED, COLOR_CLEAR_VALUE, 0, 0, 0, 0), ROW(NORMALIZED, DEPTH_CLEAR_VALUE, 1),
    ROW(NUMBER, STENCIL_CLEAR_VALUE, 0), ROW(NUMBER, UNPACK_ALIGNMENT, 4), ROW(NUMBER, PACK_ALIGNMENT, 4),
    ROW(TOKEN, PERSPECTIVE_CORRECTION_HINT, GL_DONT_CARE), ROW(TOKEN, POINT_SMOOTH_HINT, GL_DONT_CARE),
    ROW(TOKEN, LINE_SMOOTH_HINT, GL_DONT_CARE), ROW(TOKEN, FOG_HINT, GL_DONT_CARE), ROW(TOKEN, GENERATE_MIPMAP_HINT, GL_DONT_CARE),
    /* Tables 6.20 to 6.23 */
    ROW(AT_LEAST, MAX_LIGHTS, 8), ROW(AT_LEAST, MAX_CLIP_PLANES, 1), ROW(AT_LEAST, MAX_MODELVIEW_STACK_DEPTH, 16),
    ROW(AT_LEAST, MAX_PROJECTION_STACK_DEPTH, 2), ROW(AT_LEAST, MAX_TEXTURE_STACK_DEPTH, 2), ROW(AT_LEAST, SUBPIXEL_BITS, 4),
    ROW(AT_LEAST, MAX_TEXTURE_SIZE, 64), ROW(AT_LEAST, MAX_VIEWPORT_DIMS, SIZE, SIZE), ROW(AT_LEAST, ALIASED_POINT_SIZE_RANGE, 1, 1),
    ROW(AT_LEAST, SMOOTH_POINT_SIZE_RANGE, 1, 1), ROW(AT_LEAST, ALIASED_LINE_WIDTH_RANGE, 1, 1),
    ROW(AT_LEAST, SMOOTH_LINE_WIDTH_RANGE, 1, 1), ROW(AT_LEAST, MAX_TEXTURE_UNITS, 2), ROW(NUMBER, SAMPLE_BUFFERS, 0),
    ROW(NUMBER, SAMPLES, 0), ROW(AT_LEAST, NUM_COMPRESSED_TEXTURE_FORMATS, 10), ROW(UNCHECKED, COMPRESSED_TEXTURE_FORMATS, 0),
    ROW(NUMBER, RED_BITS, 8), ROW(NUMBER, GREEN_BITS, 8), ROW(NUMBER, BLUE_BITS, 8), ROW(NUMBER, ALPHA_BITS, 8),
    ROW(NUMBER, DEPTH_BITS, 24), ROW(NUMBER, STENCIL_BITS, 8), ROW(TOKEN, IMPLEMENTATION_COLOR_READ_FORMAT_OES, GL_RGBA),
    ROW(TOKEN, IMPLEMENTATION_COLOR_READ_TYPE_OES, GL_UNSIGNED_BYTE),
};

static const Row extension_rows[] = {
    ROW(AT_LEAST, MAX_TEXTURE_MAX_ANISOTROPY_EXT, 2), ROW(AT_LEAST, MAX_TEXTURE_LOD_BIAS_EXT, 4),
    ROW(NUMBER, FRAMEBUFFER_BINDING_OES, 0), ROW(NUMBER, RENDERBUFFER_BINDING_OES, 0), ROW(AT_LEAST, MAX_RENDERBUFFER_SIZE_OES, 1),
    OFF(TEXTURE_CUBE_MAP_OES), OFF(TEXTURE_GEN_STR_OES), ROW(NUMBER, TEXTURE_BINDING_CUBE_MAP_OES, 0),
    ROW(AT_LEAST, MAX_CUBE_MAP_TEXTURE_SIZE_OES, 16), ROW(TOKEN, BLEND_EQUATION_RGB_OES, GL_FUNC_ADD_OES),
    ROW(TOKEN, BLEND_EQUATION_ALPHA_OES, GL_FUNC_ADD_OES), ROW(TOKEN, BLEND_SRC_RGB_OES, GL_ONE),
    ROW(TOKEN, BLEND_SRC_ALPHA_OES, GL_ONE), ROW(TOKEN, BLEND_DST_RGB_OES, GL_ZERO), ROW(TOKEN, BLEND_DST_ALPHA_OES, GL_ZERO),
    OFF(DEBUG_OUTPUT_KHR), OFF(DEBUG_OUTPUT_SYNCHRONOUS_KHR), ROW(NUMBER, DEBUG_LOGGED_MESSAGES_KHR, 0),
    ROW(NUMBER, DEBUG_NEXT_LOGGED_MESSAGE_LENGTH_KHR, 0), ROW(NUMBER, DEBUG_GROUP_STACK_DEPTH_KHR, 1),
    ROW(AT_LEAST, MAX_DEBUG_MESSAGE_LENGTH_KHR, 1), ROW(AT_LEAST, MAX_DEBUG_LOGGED_MESSAGES_KHR, 1),
    ROW(AT_LEAST, MAX_DEBUG_GROUP_STACK_DEPTH_KHR, 64), ROW(AT_LEAST, MAX_LABEL_LENGTH_KHR, 256),
};

static double saturated(double value) { return value > INT32_MAX ? INT32_MAX : value; }

/* Whether the queries of each type give a value of a row as 6.1.2 converts it. */
static int is_right(const Row *row, int i, GLboolean boolean, GLint integer, GLfixed fixed, GLfloat number) {
    const double want = row->initial[i];
    const double fixed_error = fixed - (row->kind == TOKEN ? want : saturated(want * ONE));
    const int is_exact = number == (GLfloat)want && boolean == (want != 0) && fixed_error > -1 && fixed_error < 1;
    switch (row->kind) {
    case UNCHECKED: return 1;
    case MASK: return (integer & (GLint)want) == want && boolean;
    case AT_LEAST: return integer >= want && number == integer && fixed == saturated(number * ONE) && boolean;
    case NORMALIZED: return is_exact && abs(integer - (GLint)(want * INT32_MAX)) <= 1;
    case SWITCH: return is_exact && integer == want && glIsEnabled(row->name) == want;
    default: return is_exact && integer == want;
    }
}

static void check_rows(const Row *table, int count) {
    for (const Row *row = table; row < table + count; row++) {
        GLboolean booleans[MOST];
        GLint integers[MOST + 1];
        GLfixed fixed[MOST];
        GLfloat floats[MOST];
        integers[row->count] = -7;
        glGetBooleanv(row->name, booleans);
        glGetIntegerv(row->name, integers);
        glGetFixedv(row->name, fixed);
        glGetFloatv(row->name, floats);
        int holds = glGetError() == GL_NO_ERROR && (integers[row->count] == -7 || row->kind == UNCHECKED);
        for (int i = 0; i < row->count && holds; i++) holds = is_right(row, i, booleans[i], integers[i], fixed[i], floats[i]);
        check_that(holds, row->text, __FILE__, __LINE__);
    }
}

static const Row *find(const Row *table, int count, GLenum name) {
    for (int i = 0; i < count; i++) {
        if (table[i].name == name) return &table[i];
    }
    return NULL;
}

static void check_that_nothing_else_is_state(int has_extensions) {
    for (GLenum name = 0; name < 0x9700; name = name == 0x4100 ? 0x8000 : name + 1) {
        const Row *row = find(rows, COUNT(rows), name);
        if (!row && has_extensions) row = find(extension_rows, COUNT(extension_rows), name);
        get_integer(name);
        const int is_state = glGetError() == GL_NO_ERROR;
        glIsEnabled(name);
        const int is_switch = glGetError() == GL_NO_ERROR;
        if (is_state == (row != NULL) && is_switch == (row && row->kind == SWITCH)) continue;
        check_failed(__FILE__, __LINE__);
        fprintf(stderr, "0x%04x is %sstate, and %s switch\n", name, is_state ? "" : "no ", is_switch ? "a" : "no");
    }
}

static void test_with_extensions(void) {
    check_rows(rows, COUNT(rows));
    check_rows(extension_rows, COUNT(extension_rows));
    check_that_nothing_else_is_state(1);
}

static void test_without_extensions(void) {
    check_rows(rows, COUNT(rows));
    check_that_nothing_else_is_state(0);
}

static void test_the_least_limits(void) {
    CHECK_EQUAL(get_integer(GL_MAX_CLIP_PLANES), 1);
    CHECK_EQUAL(get_integer(GL_MAX_MODELVIEW_STACK_DEPTH), 16);
    CHECK_EQUAL(get_integer(GL_MAX_TEXTURE_UNITS), 2);
    CHECK_EQUAL(get_integer(GL_MAX_TEXTURE_SIZE), 64);
    glEnable(GL_CLIP_PLANE1);
    CHECK_ERROR(GL_INVALID_ENUM);
    glActiveTexture(GL_TEXTURE2);
    CHECK_ERROR(GL_INVALID_ENUM);
}

/* A query with leading arguments gives these fixed-point values. */
#define CHECK_FIXED(query, ...) do { \
        const GLfixed want[] = {__VA_ARGS__}; \
        GLfixed got[MOST] = {-7}; \
        query; \
        for (int i = 0; i < COUNT(want); i++) CHECK_EQUAL(got[i], want[i]); \
    } while (0)

static void test_the_initial_state_of_units_lights_and_objects(void) {
    static const GLenum environment[][2] = {
        {GL_TEXTURE_ENV_MODE, GL_MODULATE}, {GL_COMBINE_RGB, GL_MODULATE}, {GL_COMBINE_ALPHA, GL_MODULATE},
        {GL_SRC0_RGB, GL_TEXTURE}, {GL_SRC1_RGB, GL_PREVIOUS}, {GL_SRC2_RGB, GL_CONSTANT},
        {GL_SRC0_ALPHA, GL_TEXTURE}, {GL_SRC1_ALPHA, GL_PREVIOUS}, {GL_SRC2_ALPHA, GL_CONSTANT},
        {GL_OPERAND0_RGB, GL_SRC_COLOR}, {GL_OPERAND1_RGB, GL_SRC_COLOR}, {GL_OPERAND2_RGB, GL_SRC_ALPHA},
        {GL_OPERAND0_ALPHA, GL_SRC_ALPHA}, {GL_OPERAND1_ALPHA, GL_SRC_ALPHA}, {GL_OPERAND2_ALPHA, GL_SRC_ALPHA},
        {GL_RGB_SCALE, ONE}, {GL_ALPHA_SCALE, ONE}, {GL_TEXTURE_ENV_COLOR, 0},
    };
    static const GLenum parameters[][2] = {
        {GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR}, {GL_TEXTURE_MAG_FILTER, GL_LINEAR}, {GL_TEXTURE_WRAP_S, GL_REPEAT},
        {GL_TEXTURE_WRAP_T, GL_REPEAT}, {GL_GENERATE_MIPMAP, 0}, {GL_TEXTURE_MAX_ANISOTROPY_EXT, ONE}, {GL_TEXTURE_CROP_RECT_OES, 0},
    };
    for (int row = 0; row < COUNT(environment); row++) {
        CHECK_FIXED(glGetTexEnvxv(GL_TEXTURE_ENV, environment[row][0], got), environment[row][1]);
    }
    for (int row = 0; row < COUNT(parameters); row++) {
        CHECK_FIXED(glGetTexParameterxv(GL_TEXTURE_2D, parameters[row][0], got), parameters[row][1]);
    }
    CHECK_FIXED(glGetTexEnvxv(GL_POINT_SPRITE_OES, GL_COORD_REPLACE_OES, got), 0);
    CHECK_FIXED(glGetTexEnvxv(GL_TEXTURE_FILTER_CONTROL_EXT, GL_TEXTURE_LOD_BIAS_EXT, got), 0);
    CHECK_FIXED(glGetTexGenxvOES(GL_TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE_OES, got), GL_REFLECTION_MAP_OES);
    CHECK_FIXED(glGetClipPlanex(GL_CLIP_PLANE0, got), 0, 0, 0, 0);
    CHECK_FIXED(glGetMaterialxv(GL_BACK, GL_AMBIENT, got), 13107, 13107, 13107, ONE);
    CHECK_FIXED(glGetMaterialxv(GL_FRONT, GL_DIFFUSE, got), 52429, 52429, 52429, ONE);
    CHECK_FIXED(glGetLightxv(GL_LIGHT0, GL_DIFFUSE, got), ONE, ONE, ONE, ONE);
    CHECK_FIXED(glGetLightxv(GL_LIGHT1, GL_SPECULAR, got), 0, 0, 0, ONE);
    CHECK_FIXED(glGetLightxv(GL_LIGHT1, GL_SPOT_DIRECTION, got), 0, 0, -ONE);
    CHECK_FIXED(glGetLightxv(GL_LIGHT7, GL_SPOT_CUTOFF, got), 180 * ONE);
}

static void test_fixed_point_scales_numbers_and_not_tokens(void) {
    enum { HALF = ONE / 2, QUARTER = ONE / 4 };
    static const GLfixed color[] = {QUARTER, HALF, 0, ONE};
    CHECK_FIXED((glColor4x(QUARTER, HALF, 2 * ONE, -1), glGetFixedv(GL_CURRENT_COLOR, got)), QUARTER, HALF, 2 * ONE, -1);
    CHECK_FIXED((glNormal3x(1, -ONE, HALF), glGetFixedv(GL_CURRENT_NORMAL, got)), 1, -ONE, HALF);
    CHECK_FIXED((glMultiTexCoord4x(GL_TEXTURE0, 1, 2, 3, 4), glGetFixedv(GL_CURRENT_TEXTURE_COORDS, got)), 1, 2, 3, 4);
    CHECK_FIXED((glClearColorx(-ONE, HALF, 2 * ONE, 0), glGetFixedv(GL_COLOR_CLEAR_VALUE, got)), 0, HALF, ONE, 0);
    CHECK_FIXED((glClearDepthx(QUARTER), glGetFixedv(GL_DEPTH_CLEAR_VALUE, got)), QUARTER);
    CHECK_FIXED((glDepthRangex(HALF, 3 * ONE), glGetFixedv(GL_DEPTH_RANGE, got)), HALF, ONE);
    CHECK_FIXED((glAlphaFuncx(GL_LESS, HALF), glGetFixedv(GL_ALPHA_TEST_REF, got)), HALF);
    CHECK_FIXED((glSampleCoveragex(HALF, GL_TRUE), glGetFixedv(GL_SAMPLE_COVERAGE_VALUE, got)), HALF);
    CHECK_FIXED((glLineWidthx(3 * HALF), glGetFixedv(GL_LINE_WIDTH, got)), 3 * HALF);
    CHECK_FIXED((glPointSizex(5 * HALF), glGetFixedv(GL_POINT_SIZE, got)), 5 * HALF);
    CHECK_FIXED((glPolygonOffsetx(HALF, -ONE), glGetFixedv(GL_POLYGON_OFFSET_UNITS, got)), -ONE);
    CHECK_FIXED((glPointParameterx(GL_POINT_SIZE_MIN, HALF), glGetFixedv(GL_POINT_SIZE_MIN, got)), HALF);
    glPointParameterxv(GL_POINT_DISTANCE_ATTENUATION, color);
    CHECK_FIXED(glGetFixedv(GL_POINT_DISTANCE_ATTENUATION, got), QUARTER, HALF, 0);
    CHECK_FIXED((glFogx(GL_FOG_MODE, GL_LINEAR), glGetFixedv(GL_FOG_MODE, got)), GL_LINEAR);
    CHECK_FIXED((glFogxv(GL_FOG_COLOR, color), glGetFixedv(GL_FOG_COLOR, got)), QUARTER, HALF, 0, ONE);
    CHECK_FIXED((glLightModelx(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE), glGetFixedv(GL_LIGHT_MODEL_TWO_SIDE, got)), ONE);
    CHECK_FIXED((glLightModelxv(GL_LIGHT_MODEL_AMBIENT, color), glGetFixedv(GL_LIGHT_MODEL_AMBIENT, got)), QUARTER, HALF);
    CHECK_FIXED((glLightx(GL_LIGHT1, GL_SPOT_CUTOFF, 90 * ONE), glGetLightxv(GL_LIGHT1, GL_SPOT_CUTOFF, got)), 90 * ONE);
    CHECK_FIXED((glLightxv(GL_LIGHT1, GL_POSITION, color), glGetLightxv(GL_LIGHT1, GL_POSITION, got)), QUARTER, HALF, 0, ONE);
    glMaterialx(GL_FRONT_AND_BACK, GL_SHININESS, 128 * ONE);
    CHECK_FIXED(glGetMaterialxv(GL_BACK, GL_SHININESS, got), 128 * ONE);
    CHECK_FIXED((glClipPlanex(GL_CLIP_PLANE0, color), glGetClipPlanex(GL_CLIP_PLANE0, got)), QUARTER, HALF, 0, ONE);
    CHECK_FIXED((glTexEnvx(GL_TEXTURE_ENV, GL_RGB_SCALE, 4 * ONE), glGetTexEnviv(GL_TEXTURE_ENV, GL_RGB_SCALE, got)), 4);
    CHECK_FIXED((glTexEnvx(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE1), glGetTexEnviv(GL_TEXTURE_ENV, GL_SRC0_RGB, got)), GL_TEXTURE1);
    for (GLfixed truth = GL_TRUE; truth <= ONE; truth += ONE - 1) {
        glTexEnvx(GL_POINT_SPRITE_OES, GL_COORD_REPLACE_OES, truth);
        CHECK_FIXED(glGetTexEnvxv(GL_POINT_SPRITE_OES, GL_COORD_REPLACE_OES, got), ONE);
    }
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT_OES);
    CHECK_FIXED(glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, got), GL_MIRRORED_REPEAT_OES);
    glTexParameterxv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, (GLfixed[]){ONE, 2 * ONE, -3 * ONE, 4 * ONE});
    CHECK_FIXED(glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, got), 1, 2, -3, 4);
    glTexGenxOES(GL_TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE_OES, GL_NORMAL_MAP_OES);
    CHECK_FIXED(glGetTexGenivOES(GL_TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE_OES, got), GL_NORMAL_MAP_OES);
    CHECK_FIXED((glFogf(GL_FOG_START, -1e9f), glGetFixedv(GL_FOG_START, got)), INT32_MIN);
    CHECK_ERROR(GL_NO_ERROR);

    glFogx(GL_FOG_MODE, GL_LINEAR * ONE);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexEnvx(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    CHECK_ERROR(GL_INVALID_VALUE);
    glLightx(GL_LIGHT0, GL_POSITION, 0);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void test_fixed_point_matrices(void) {
    glTranslatex(ONE, 2 * ONE, ONE / 2);
    glScalex(2 * ONE, 3 * ONE, ONE);
    glRotatex(90 * ONE, 0, 0, ONE);
    CHECK_FIXED(glGetFixedv(GL_MODELVIEW_MATRIX, got), 0, 3 * ONE, 0, 0, -2 * ONE, 0, 0, 0, 0, 0, ONE, 0, ONE, 2 * ONE, ONE / 2, ONE);
    glLoadMatrixx((GLfixed[]){IDENTITY(2 * ONE)});
    glMultMatrixx((GLfixed[]){IDENTITY(ONE / 8)});
    CHECK_FIXED(glGetIntegerv(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES, got), IDENTITY(0x3E800000));
    glLoadIdentity();
    glOrthox(0, 4 * ONE, 0, 8 * ONE, ONE, -ONE);
    CHECK_FIXED(glGetFixedv(GL_MODELVIEW_MATRIX, got), ONE / 2, 0, 0, 0, 0, ONE / 4, 0, 0, 0, 0, ONE, 0, -ONE, -ONE, 0, ONE);
    glLoadIdentity();
    glFrustumx(-ONE, ONE, -ONE, ONE, ONE, 3 * ONE);
    CHECK_FIXED(glGetFixedv(GL_MODELVIEW_MATRIX, got), ONE, 0, 0, 0, 0, ONE, 0, 0, 0, 0, -2 * ONE, -ONE, 0, 0, -3 * ONE, 0);
    glFrustumf(-1, 1, -1, 1, 0, 1);
    CHECK_ERROR(GL_INVALID_VALUE);
    glOrthofOES(0, 0, -1, 1, 0, 1);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_the_compressed_formats_are_listed(void) {
    GLint formats[MOST] = {0};
    CHECK_EQUAL(get_integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 11);
    glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, formats);
    CHECK_EQUAL(formats[0], GL_ETC1_RGB8_OES);
    for (int i = 0; i < 10; i++) CHECK_EQUAL(formats[1 + i], GL_PALETTE4_RGB8_OES + i);
}

int main(void) {
    RUN_IN_ES1(test_with_extensions);
    RUN_IN_ES1_WITH("disable-extensions=all", test_without_extensions);
    RUN_IN_ES1_WITH("preset=minimum", test_the_least_limits);
    RUN_IN_ES1(test_the_initial_state_of_units_lights_and_objects);
    RUN_IN_ES1(test_fixed_point_scales_numbers_and_not_tokens);
    RUN_IN_ES1(test_fixed_point_matrices);
    RUN_IN_ES1(test_the_compressed_formats_are_listed);
    return finish();
}
