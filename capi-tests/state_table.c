/* Every row of the state tables (6.2) answers with its initial value, and belongs to its attribute group. */
#include "check.h"

typedef struct {
    const char *text;
    GLenum name;
    /* The groups that restore it; 0 for state that `change_everything` leaves alone. */
    GLbitfield groups;
    int count;
    double initial[16];
} Row;

#define ROW(name, groups, ...) {#name, GL_##name, groups, COUNT(((double[]){__VA_ARGS__})), {__VA_ARGS__}}
#define SWITCH(name, group) ROW(name, (group) | GL_ENABLE_BIT, 0)
#define IDENTITY 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1
#define ARRAY(name) ROW(name##_ARRAY, 0, 0), ROW(name##_ARRAY_STRIDE, 0, 0), ROW(name##_ARRAY_BUFFER_BINDING, 0, 0)
#define TYPED_ARRAY(name) ARRAY(name), ROW(name##_ARRAY_TYPE, 0, GL_FLOAT)
#define SIZED_ARRAY(name, size) TYPED_ARRAY(name), ROW(name##_ARRAY_SIZE, 0, size)
#define STORE(name, value) ROW(PACK_##name, 0, value), ROW(UNPACK_##name, 0, value)
#define TRANSFER(name) ROW(name##_SCALE, GL_PIXEL_MODE_BIT, 1), ROW(name##_BIAS, GL_PIXEL_MODE_BIT, 0)
#define MAPS(name) SWITCH(MAP1_##name, GL_EVAL_BIT), SWITCH(MAP2_##name, GL_EVAL_BIT)
#define HINT(name) ROW(name##_HINT, GL_HINT_BIT, GL_DONT_CARE)
#define ONES 4294967295.0

/* What glEnable takes. */
static const Row switches[] = {
    SWITCH(NORMALIZE, GL_TRANSFORM_BIT), SWITCH(RESCALE_NORMAL, GL_TRANSFORM_BIT), SWITCH(DEPTH_CLAMP, GL_TRANSFORM_BIT),
    SWITCH(CLIP_PLANE0, GL_TRANSFORM_BIT), SWITCH(CLIP_PLANE5, GL_TRANSFORM_BIT),
    SWITCH(FOG, GL_FOG_BIT), SWITCH(COLOR_SUM, GL_FOG_BIT),
    SWITCH(LIGHTING, GL_LIGHTING_BIT), SWITCH(COLOR_MATERIAL, GL_LIGHTING_BIT),
    SWITCH(LIGHT0, GL_LIGHTING_BIT), SWITCH(LIGHT7, GL_LIGHTING_BIT),
    SWITCH(POINT_SMOOTH, GL_POINT_BIT), SWITCH(POINT_SPRITE_ARB, GL_POINT_BIT),
    SWITCH(LINE_SMOOTH, GL_LINE_BIT), SWITCH(LINE_STIPPLE, GL_LINE_BIT),
    SWITCH(CULL_FACE, GL_POLYGON_BIT), SWITCH(POLYGON_SMOOTH, GL_POLYGON_BIT), SWITCH(POLYGON_STIPPLE, GL_POLYGON_BIT),
    SWITCH(POLYGON_OFFSET_POINT, GL_POLYGON_BIT), SWITCH(POLYGON_OFFSET_LINE, GL_POLYGON_BIT),
    SWITCH(POLYGON_OFFSET_FILL, GL_POLYGON_BIT),
    ROW(MULTISAMPLE, GL_MULTISAMPLE_BIT | GL_ENABLE_BIT, 1), SWITCH(SAMPLE_ALPHA_TO_COVERAGE, GL_MULTISAMPLE_BIT),
    SWITCH(SAMPLE_ALPHA_TO_ONE, GL_MULTISAMPLE_BIT), SWITCH(SAMPLE_COVERAGE, GL_MULTISAMPLE_BIT),
    SWITCH(TEXTURE_1D, GL_TEXTURE_BIT), SWITCH(TEXTURE_2D, GL_TEXTURE_BIT), SWITCH(TEXTURE_3D, GL_TEXTURE_BIT),
    SWITCH(TEXTURE_CUBE_MAP, GL_TEXTURE_BIT), SWITCH(TEXTURE_RECTANGLE_ARB, GL_TEXTURE_BIT),
    SWITCH(TEXTURE_GEN_S, GL_TEXTURE_BIT), SWITCH(TEXTURE_GEN_T, GL_TEXTURE_BIT),
    SWITCH(TEXTURE_GEN_R, GL_TEXTURE_BIT), SWITCH(TEXTURE_GEN_Q, GL_TEXTURE_BIT),
    SWITCH(SCISSOR_TEST, GL_SCISSOR_BIT), SWITCH(DEPTH_TEST, GL_DEPTH_BUFFER_BIT),
    SWITCH(STENCIL_TEST, GL_STENCIL_BUFFER_BIT), SWITCH(STENCIL_TEST_TWO_SIDE_EXT, GL_STENCIL_BUFFER_BIT),
    SWITCH(ALPHA_TEST, GL_COLOR_BUFFER_BIT), SWITCH(BLEND, GL_COLOR_BUFFER_BIT),
    ROW(DITHER, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT, 1),
    SWITCH(INDEX_LOGIC_OP, GL_COLOR_BUFFER_BIT), SWITCH(COLOR_LOGIC_OP, GL_COLOR_BUFFER_BIT),
    SWITCH(AUTO_NORMAL, GL_EVAL_BIT), MAPS(VERTEX_3), MAPS(VERTEX_4), MAPS(INDEX), MAPS(COLOR_4), MAPS(NORMAL),
    MAPS(TEXTURE_COORD_1), MAPS(TEXTURE_COORD_2), MAPS(TEXTURE_COORD_3), MAPS(TEXTURE_COORD_4),
    SWITCH(VERTEX_PROGRAM_POINT_SIZE, 0), SWITCH(VERTEX_PROGRAM_TWO_SIDE, 0),
    ROW(TEXTURE_CUBE_MAP_SEAMLESS, 0, 0), ROW(DEBUG_OUTPUT, 0, 0), ROW(DEBUG_OUTPUT_SYNCHRONOUS, 0, 0),
};

static const Row rows[] = {
    /* Tables 6.5 to 6.7. */
    ROW(CURRENT_COLOR, GL_CURRENT_BIT, 1, 1, 1, 1), ROW(CURRENT_SECONDARY_COLOR, GL_CURRENT_BIT, 0, 0, 0, 1),
    ROW(CURRENT_INDEX, GL_CURRENT_BIT, 1), ROW(CURRENT_TEXTURE_COORDS, GL_CURRENT_BIT, 0, 0, 0, 1),
    ROW(CURRENT_NORMAL, GL_CURRENT_BIT, 0, 0, 1), ROW(CURRENT_FOG_COORD, GL_CURRENT_BIT, 0),
    ROW(CURRENT_RASTER_POSITION, GL_CURRENT_BIT, 0, 0, 0, 1), ROW(CURRENT_RASTER_DISTANCE, 0, 0),
    ROW(CURRENT_RASTER_COLOR, GL_CURRENT_BIT, 1, 1, 1, 1), ROW(CURRENT_RASTER_INDEX, 0, 1),
    ROW(CURRENT_RASTER_TEXTURE_COORDS, GL_CURRENT_BIT, 0, 0, 0, 1), ROW(CURRENT_RASTER_POSITION_VALID, 0, 1),
    ROW(EDGE_FLAG, GL_CURRENT_BIT, 1), ROW(CLIENT_ACTIVE_TEXTURE, 0, GL_TEXTURE0),
    SIZED_ARRAY(VERTEX, 4), SIZED_ARRAY(COLOR, 4), SIZED_ARRAY(SECONDARY_COLOR, 3), SIZED_ARRAY(TEXTURE_COORD, 4),
    TYPED_ARRAY(NORMAL), TYPED_ARRAY(FOG_COORD), TYPED_ARRAY(INDEX), ARRAY(EDGE_FLAG),
    ROW(ARRAY_BUFFER_BINDING, 0, 0), ROW(ELEMENT_ARRAY_BUFFER_BINDING, 0, 0),
    /* Tables 6.9 to 6.14. */
    ROW(MODELVIEW_MATRIX, 0, IDENTITY), ROW(PROJECTION_MATRIX, 0, IDENTITY), ROW(TEXTURE_MATRIX, 0, IDENTITY),
    ROW(TRANSPOSE_MODELVIEW_MATRIX, 0, IDENTITY), ROW(TRANSPOSE_PROJECTION_MATRIX, 0, IDENTITY),
    ROW(TRANSPOSE_TEXTURE_MATRIX, 0, IDENTITY),
    ROW(MODELVIEW_STACK_DEPTH, 0, 1), ROW(PROJECTION_STACK_DEPTH, 0, 1), ROW(TEXTURE_STACK_DEPTH, 0, 1),
    ROW(VIEWPORT, GL_VIEWPORT_BIT, 0, 0, SIZE, SIZE), ROW(DEPTH_RANGE, GL_VIEWPORT_BIT, 0, 1),
    ROW(MATRIX_MODE, GL_TRANSFORM_BIT, GL_MODELVIEW),
    ROW(FOG_COLOR, GL_FOG_BIT, 0, 0, 0, 0), ROW(FOG_INDEX, GL_FOG_BIT, 0), ROW(FOG_DENSITY, GL_FOG_BIT, 1),
    ROW(FOG_START, GL_FOG_BIT, 0), ROW(FOG_END, GL_FOG_BIT, 1), ROW(FOG_MODE, GL_FOG_BIT, GL_EXP),
    ROW(FOG_COORD_SRC, GL_FOG_BIT, GL_FRAGMENT_DEPTH), ROW(SHADE_MODEL, GL_LIGHTING_BIT, GL_SMOOTH),
    ROW(COLOR_MATERIAL_PARAMETER, GL_LIGHTING_BIT, GL_AMBIENT_AND_DIFFUSE),
    ROW(COLOR_MATERIAL_FACE, GL_LIGHTING_BIT, GL_FRONT_AND_BACK),
    ROW(LIGHT_MODEL_AMBIENT, GL_LIGHTING_BIT, 0.2f, 0.2f, 0.2f, 1), ROW(LIGHT_MODEL_LOCAL_VIEWER, GL_LIGHTING_BIT, 0),
    ROW(LIGHT_MODEL_TWO_SIDE, GL_LIGHTING_BIT, 0), ROW(LIGHT_MODEL_COLOR_CONTROL, GL_LIGHTING_BIT, GL_SINGLE_COLOR),
    ROW(POINT_SIZE, GL_POINT_BIT, 1), ROW(POINT_SIZE_MIN, GL_POINT_BIT, 0), ROW(POINT_SIZE_MAX, GL_POINT_BIT, 255),
    ROW(POINT_FADE_THRESHOLD_SIZE, GL_POINT_BIT, 1), ROW(POINT_DISTANCE_ATTENUATION, GL_POINT_BIT, 1, 0, 0),
    ROW(LINE_WIDTH, GL_LINE_BIT, 1), ROW(LINE_STIPPLE_PATTERN, GL_LINE_BIT, 0xFFFF),
    ROW(LINE_STIPPLE_REPEAT, GL_LINE_BIT, 1), ROW(CULL_FACE_MODE, GL_POLYGON_BIT, GL_BACK),
    ROW(FRONT_FACE, GL_POLYGON_BIT, GL_CCW), ROW(POLYGON_MODE, GL_POLYGON_BIT, GL_FILL, GL_FILL),
    ROW(POLYGON_OFFSET_FACTOR, GL_POLYGON_BIT, 0), ROW(POLYGON_OFFSET_UNITS, GL_POLYGON_BIT, 0),
    ROW(SAMPLE_COVERAGE_VALUE, GL_MULTISAMPLE_BIT, 1), ROW(SAMPLE_COVERAGE_INVERT, GL_MULTISAMPLE_BIT, 0),
    /* Tables 6.15 to 6.20. */
    ROW(TEXTURE_BINDING_1D, GL_TEXTURE_BIT, 0), ROW(TEXTURE_BINDING_2D, GL_TEXTURE_BIT, 0),
    ROW(TEXTURE_BINDING_3D, GL_TEXTURE_BIT, 0), ROW(TEXTURE_BINDING_CUBE_MAP, GL_TEXTURE_BIT, 0),
    ROW(ACTIVE_TEXTURE, 0, GL_TEXTURE0), ROW(SCISSOR_BOX, GL_SCISSOR_BIT, 0, 0, SIZE, SIZE),
    ROW(ALPHA_TEST_FUNC, GL_COLOR_BUFFER_BIT, GL_ALWAYS), ROW(ALPHA_TEST_REF, GL_COLOR_BUFFER_BIT, 0),
    ROW(STENCIL_FUNC, GL_STENCIL_BUFFER_BIT, GL_ALWAYS), ROW(STENCIL_VALUE_MASK, GL_STENCIL_BUFFER_BIT, ONES),
    ROW(STENCIL_REF, GL_STENCIL_BUFFER_BIT, 0), ROW(STENCIL_FAIL, GL_STENCIL_BUFFER_BIT, GL_KEEP),
    ROW(STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_BUFFER_BIT, GL_KEEP),
    ROW(STENCIL_PASS_DEPTH_PASS, GL_STENCIL_BUFFER_BIT, GL_KEEP), ROW(DEPTH_FUNC, GL_DEPTH_BUFFER_BIT, GL_LESS),
    ROW(BLEND_SRC, GL_COLOR_BUFFER_BIT, GL_ONE), ROW(BLEND_DST, GL_COLOR_BUFFER_BIT, GL_ZERO),
    ROW(BLEND_SRC_RGB, GL_COLOR_BUFFER_BIT, GL_ONE), ROW(BLEND_DST_RGB, GL_COLOR_BUFFER_BIT, GL_ZERO),
    ROW(BLEND_SRC_ALPHA, GL_COLOR_BUFFER_BIT, GL_ONE), ROW(BLEND_DST_ALPHA, GL_COLOR_BUFFER_BIT, GL_ZERO),
    ROW(BLEND_EQUATION, GL_COLOR_BUFFER_BIT, GL_FUNC_ADD), ROW(BLEND_COLOR, GL_COLOR_BUFFER_BIT, 0, 0, 0, 0),
    ROW(LOGIC_OP_MODE, GL_COLOR_BUFFER_BIT, GL_COPY), ROW(DRAW_BUFFER, GL_COLOR_BUFFER_BIT, GL_FRONT),
    ROW(INDEX_WRITEMASK, GL_COLOR_BUFFER_BIT, ONES), ROW(COLOR_WRITEMASK, GL_COLOR_BUFFER_BIT, 1, 1, 1, 1),
    ROW(DEPTH_WRITEMASK, GL_DEPTH_BUFFER_BIT, 1), ROW(STENCIL_WRITEMASK, GL_STENCIL_BUFFER_BIT, ONES),
    ROW(COLOR_CLEAR_VALUE, GL_COLOR_BUFFER_BIT, 0, 0, 0, 0), ROW(INDEX_CLEAR_VALUE, GL_COLOR_BUFFER_BIT, 0),
    ROW(DEPTH_CLEAR_VALUE, GL_DEPTH_BUFFER_BIT, 1), ROW(STENCIL_CLEAR_VALUE, GL_STENCIL_BUFFER_BIT, 0),
    ROW(ACCUM_CLEAR_VALUE, GL_ACCUM_BUFFER_BIT, 0, 0, 0, 0),
    /* Tables 6.21 to 6.27. */
    STORE(SWAP_BYTES, 0), STORE(LSB_FIRST, 0), STORE(IMAGE_HEIGHT, 0), STORE(SKIP_IMAGES, 0), STORE(ROW_LENGTH, 0),
    STORE(SKIP_ROWS, 0), STORE(SKIP_PIXELS, 0), STORE(ALIGNMENT, 4),
    ROW(MAP_COLOR, GL_PIXEL_MODE_BIT, 0), ROW(MAP_STENCIL, GL_PIXEL_MODE_BIT, 0),
    ROW(INDEX_SHIFT, GL_PIXEL_MODE_BIT, 0), ROW(INDEX_OFFSET, GL_PIXEL_MODE_BIT, 0),
    TRANSFER(RED), TRANSFER(GREEN), TRANSFER(BLUE), TRANSFER(ALPHA), TRANSFER(DEPTH),
    ROW(ZOOM_X, GL_PIXEL_MODE_BIT, 1), ROW(ZOOM_Y, GL_PIXEL_MODE_BIT, 1), ROW(READ_BUFFER, GL_PIXEL_MODE_BIT, GL_FRONT),
    ROW(PIXEL_MAP_I_TO_I_SIZE, 0, 1), ROW(PIXEL_MAP_S_TO_S_SIZE, 0, 1), ROW(PIXEL_MAP_I_TO_R_SIZE, 0, 1),
    ROW(PIXEL_MAP_I_TO_G_SIZE, 0, 1), ROW(PIXEL_MAP_I_TO_B_SIZE, 0, 1), ROW(PIXEL_MAP_I_TO_A_SIZE, 0, 1),
    ROW(PIXEL_MAP_R_TO_R_SIZE, 0, 1), ROW(PIXEL_MAP_G_TO_G_SIZE, 0, 1), ROW(PIXEL_MAP_B_TO_B_SIZE, 0, 1),
    ROW(PIXEL_MAP_A_TO_A_SIZE, 0, 1),
    ROW(MAP1_GRID_DOMAIN, GL_EVAL_BIT, 0, 1), ROW(MAP2_GRID_DOMAIN, GL_EVAL_BIT, 0, 1, 0, 1),
    ROW(MAP1_GRID_SEGMENTS, GL_EVAL_BIT, 1), ROW(MAP2_GRID_SEGMENTS, GL_EVAL_BIT, 1, 1),
    HINT(PERSPECTIVE_CORRECTION), HINT(POINT_SMOOTH), HINT(LINE_SMOOTH), HINT(POLYGON_SMOOTH), HINT(FOG),
    HINT(GENERATE_MIPMAP), HINT(TEXTURE_COMPRESSION),
    /* Tables 6.29 to 6.32. The limits are in lesser_gl.c. */
    ROW(SUBPIXEL_BITS, 0, 8), ROW(AUX_BUFFERS, 0, 0), ROW(RGBA_MODE, 0, 1), ROW(INDEX_MODE, 0, 0),
    ROW(DOUBLEBUFFER, 0, 0), ROW(STEREO, 0, 0), ROW(SAMPLE_BUFFERS, 0, 0), ROW(SAMPLES, 0, 0),
    ROW(ALIASED_POINT_SIZE_RANGE, 0, 1, 255), ROW(SMOOTH_POINT_SIZE_RANGE, 0, 1, 255),
    ROW(ALIASED_LINE_WIDTH_RANGE, 0, 1, 255), ROW(SMOOTH_LINE_WIDTH_RANGE, 0, 1, 255),
    ROW(SMOOTH_POINT_SIZE_GRANULARITY, 0, 0.125), ROW(SMOOTH_LINE_WIDTH_GRANULARITY, 0, 0.125),
    ROW(MAX_VIEWPORT_DIMS, 0, 16384, 16384), ROW(MAX_ELEMENTS_INDICES, 0, 1 << 20), ROW(MAX_ELEMENTS_VERTICES, 0, 1 << 20),
    ROW(NUM_COMPRESSED_TEXTURE_FORMATS, 0, 3),
    ROW(RED_BITS, 0, 8), ROW(GREEN_BITS, 0, 8), ROW(BLUE_BITS, 0, 8), ROW(ALPHA_BITS, 0, 8), ROW(INDEX_BITS, 0, 0),
    ROW(DEPTH_BITS, 0, 24), ROW(STENCIL_BITS, 0, 8), ROW(ACCUM_RED_BITS, 0, 16), ROW(ACCUM_GREEN_BITS, 0, 16),
    ROW(ACCUM_BLUE_BITS, 0, 16), ROW(ACCUM_ALPHA_BITS, 0, 16),
    ROW(LIST_BASE, GL_LIST_BIT, 0), ROW(LIST_INDEX, 0, 0), ROW(LIST_MODE, 0, 0), ROW(ATTRIB_STACK_DEPTH, 0, 0),
    ROW(CLIENT_ATTRIB_STACK_DEPTH, 0, 0), ROW(NAME_STACK_DEPTH, 0, 0), ROW(RENDER_MODE, 0, GL_RENDER),
    ROW(SELECTION_BUFFER_SIZE, 0, 0), ROW(FEEDBACK_BUFFER_SIZE, 0, 0), ROW(FEEDBACK_BUFFER_TYPE, 0, GL_2D),
    /* Extensions. */
    ROW(CLIP_ORIGIN, GL_TRANSFORM_BIT, GL_LOWER_LEFT), ROW(CLIP_DEPTH_MODE, GL_TRANSFORM_BIT, GL_NEGATIVE_ONE_TO_ONE),
    ROW(CLAMP_VERTEX_COLOR_ARB, GL_LIGHTING_BIT | GL_ENABLE_BIT, GL_TRUE),
    ROW(CLAMP_FRAGMENT_COLOR_ARB, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT, GL_FIXED_ONLY_ARB),
    ROW(CLAMP_READ_COLOR_ARB, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT, GL_FIXED_ONLY_ARB), ROW(RGBA_FLOAT_MODE_ARB, 0, 0),
    ROW(BLEND_EQUATION_ALPHA_EXT, GL_COLOR_BUFFER_BIT, GL_FUNC_ADD), ROW(ACTIVE_STENCIL_FACE_EXT, 0, GL_FRONT),
    /* What OpenGL 2.0 and 2.1 add. */
    ROW(STENCIL_BACK_FUNC, GL_STENCIL_BUFFER_BIT, GL_ALWAYS), ROW(STENCIL_BACK_VALUE_MASK, GL_STENCIL_BUFFER_BIT, ONES),
    ROW(STENCIL_BACK_REF, GL_STENCIL_BUFFER_BIT, 0), ROW(STENCIL_BACK_FAIL, GL_STENCIL_BUFFER_BIT, GL_KEEP),
    ROW(STENCIL_BACK_PASS_DEPTH_FAIL, GL_STENCIL_BUFFER_BIT, GL_KEEP),
    ROW(STENCIL_BACK_PASS_DEPTH_PASS, GL_STENCIL_BUFFER_BIT, GL_KEEP),
    ROW(STENCIL_BACK_WRITEMASK, GL_STENCIL_BUFFER_BIT, ONES), HINT(FRAGMENT_SHADER_DERIVATIVE),
    ROW(POINT_SPRITE_COORD_ORIGIN, GL_POINT_BIT, GL_UPPER_LEFT),
    ROW(CURRENT_RASTER_SECONDARY_COLOR, GL_CURRENT_BIT, 0, 0, 0, 1),
    ROW(DRAW_BUFFER0_ARB, GL_COLOR_BUFFER_BIT, GL_FRONT), ROW(DRAW_BUFFER7_ARB, 0, GL_NONE),
    ROW(TEXTURE_BINDING_RECTANGLE_ARB, GL_TEXTURE_BIT, 0), ROW(SAMPLER_BINDING, 0, 0), ROW(VERTEX_ARRAY_BINDING, 0, 0),
    ROW(DRAW_FRAMEBUFFER_BINDING, 0, 0), ROW(READ_FRAMEBUFFER_BINDING, 0, 0), ROW(RENDERBUFFER_BINDING, 0, 0),
    ROW(PIXEL_PACK_BUFFER_BINDING_ARB, 0, 0), ROW(PIXEL_UNPACK_BUFFER_BINDING_ARB, 0, 0),
    ROW(VERTEX_ARRAY_COUNT_EXT, 0, 0), ROW(DEBUG_LOGGED_MESSAGES, 0, 0), ROW(DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, 0, 0),
    ROW(DEBUG_GROUP_STACK_DEPTH, 0, 1),
};

/* Whether the row has its initial value, in exactly as many elements as it should. */
static int is_initial(const Row *row) {
    const double untouched = -7;
    double got[17];
    for (int i = 0; i < COUNT(got); i++) got[i] = untouched;
    glGetDoublev(row->name, got);
    return got[row->count] == untouched && !memcmp(got, row->initial, (size_t)row->count * sizeof *got);
}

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
