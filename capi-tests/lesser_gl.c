/* A chosen version, left-out extensions and lowered limits are enforced, not only reported. */
#include "check.h"

/* Replaces the test's context by one with up to two settings. */
static void play(const char *first, const char *second) {
    static SoftglContext *context;
    const char *settings[] = {first, second, NULL};
    const SoftglConfig config = {.size = sizeof config, .width = SIZE, .height = SIZE, .settings = settings};
    softglDestroyContext(context);
    context = first ? softglCreateContext(&config) : NULL;
    CHECK(softglMakeCurrent(context) && (context || !first));
}

static int advertises(const char *extension) {
    char word[64];
    snprintf(word, sizeof word, "%s ", extension);
    return strstr((const char *)glGetString(GL_EXTENSIONS), word) != NULL;
}

#define GIVES(call, error) (call, CHECK_ERROR(error))

static const struct {
    GLenum name;
    GLint least, most;
} limits[] = {
    {GL_MAX_TEXTURE_SIZE, 64, 16384},
    {GL_MAX_3D_TEXTURE_SIZE, 16, 2048},
    {GL_MAX_CUBE_MAP_TEXTURE_SIZE, 16, 16384},
    {GL_MAX_RECTANGLE_TEXTURE_SIZE_ARB, 64, 16384},
    {GL_MAX_RENDERBUFFER_SIZE, 64, 16384},
    {GL_MAX_TEXTURE_UNITS, 2, 8},
    {GL_MAX_TEXTURE_COORDS, 2, 8},
    {GL_MAX_TEXTURE_IMAGE_UNITS, 2, 32},
    {GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, 0, 32},
    {GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, 2, 96},
    {GL_MAX_VERTEX_ATTRIBS, 16, 16},
    {GL_MAX_VERTEX_UNIFORM_COMPONENTS, 512, 16384},
    {GL_MAX_FRAGMENT_UNIFORM_COMPONENTS, 64, 16384},
    {GL_MAX_VARYING_FLOATS, 32, 128},
    {GL_MAX_PROGRAM_MATRICES_ARB, 8, 8},
    {GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB, 1, 4},
    {GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, 2, 16},
    {GL_MAX_MIPMAP_ANISOTROPY_SGIX, 2, 16},
    {GL_MAX_TEXTURE_LOD_BIAS, 2, 16},
    {GL_MAX_LIGHTS, 8, 8},
    {GL_MAX_CLIP_PLANES, 6, 8},
    {GL_MAX_MODELVIEW_STACK_DEPTH, 32, 64},
    {GL_MAX_PROJECTION_STACK_DEPTH, 2, 32},
    {GL_MAX_TEXTURE_STACK_DEPTH, 2, 16},
    {GL_MAX_ATTRIB_STACK_DEPTH, 16, 32},
    {GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, 16, 32},
    {GL_MAX_NAME_STACK_DEPTH, 64, 128},
    {GL_MAX_LIST_NESTING, 64, 64},
    {GL_MAX_EVAL_ORDER, 8, 30},
    {GL_MAX_PIXEL_MAP_TABLE, 32, 256},
    {GL_MAX_SAMPLES, 0, 4},
    {GL_MAX_DRAW_BUFFERS_ARB, 1, 8},
    {GL_MAX_COLOR_ATTACHMENTS, 1, 8},
    {GL_MAX_LABEL_LENGTH, 256, 1024},
    {GL_MAX_DEBUG_MESSAGE_LENGTH, 1, 4096},
    {GL_MAX_DEBUG_LOGGED_MESSAGES, 1, 64},
    {GL_MAX_DEBUG_GROUP_STACK_DEPTH, 64, 64},
};

static void test_limits_are_reported(void) {
    for (int i = 0; i < COUNT(limits); i++) CHECK_EQUAL(get_integer(limits[i].name), limits[i].most);
    play("preset=minimum", NULL);
    for (int i = 0; i < COUNT(limits); i++) CHECK_EQUAL(get_integer(limits[i].name), limits[i].least);
    CHECK(advertises("GL_EXT_texture_filter_anisotropic") && !advertises("GL_ARB_texture_filter_anisotropic"));
}

#define HOLDS(push, times) \
    do { \
        for (int i = 0; i < (times); i++) GIVES(push, GL_NO_ERROR); \
        GIVES(push, GL_STACK_OVERFLOW); \
    } while (0)

static void test_stacks_are_as_deep_as_reported(void) {
    GLuint hits[4];
    play("preset=minimum", NULL);
    HOLDS(glMatrixPushEXT(GL_MODELVIEW), 31);
    HOLDS(glMatrixPushEXT(GL_PROJECTION), 1);
    HOLDS(glMatrixPushEXT(GL_TEXTURE), 1);
    HOLDS(glMatrixPushEXT(GL_MATRIX7_ARB), 0);
    HOLDS(glPushAttrib(GL_ALL_ATTRIB_BITS), 16);
    HOLDS(glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS), 16);
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    HOLDS(glPushName(1), 64);
    glRenderMode(GL_RENDER);
}

static void test_sizes_and_counts_are_enforced(void) {
    static const GLfloat zeros[64];
    play("preset=minimum", "max-viewport-dims=100");
    GIVES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_FLOAT, NULL), GL_NO_ERROR);
    GIVES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 128, 64, 0, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_VALUE);
    GIVES(glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 32, 0, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_VALUE);
    GIVES(glActiveTexture(GL_TEXTURE2), GL_INVALID_ENUM);
    GIVES(glClientActiveTexture(GL_TEXTURE2), GL_INVALID_ENUM);
    GIVES(glEnable(GL_CLIP_PLANE5), GL_NO_ERROR);
    GIVES(glEnable(GL_CLIP_PLANE0 + 6), GL_INVALID_ENUM);
    GIVES(glMap1f(GL_MAP1_INDEX, 0, 1, 1, 9, zeros), GL_INVALID_VALUE);
    GIVES(glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 64, zeros), GL_INVALID_VALUE);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    GIVES(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 65, 1), GL_INVALID_VALUE);

    GLint viewport[4];
    glViewport(0, 0, 101, 99);
    glGetIntegerv(GL_VIEWPORT, viewport);
    CHECK(viewport[2] == 100 && viewport[3] == 99);
}

static void test_points_keep_to_the_largest_size(void) {
    play("max-point-size=3", NULL);
    glPointSize(20);
    glBegin(GL_POINTS);
    glVertex2f(1.0f / SIZE, 1.0f / SIZE);
    glEnd();
    CHECK_PIXEL(SIZE / 2 + 1, SIZE / 2, 255, 255, 255, 255);
    CHECK_PIXEL(SIZE / 2 + 2, SIZE / 2, 0, 0, 0, 0);
}

static void test_an_extension_is_left_out(void) {
    GLuint name = 0;
    play("disable-extensions=ext_texture_filter_minmax, GL_ARB_sampler_objects ARB_depth_clamp", "gl-version=2.1");
    CHECK(!advertises("GL_ARB_sampler_objects") && advertises("GL_ARB_sync"));
    GIVES(glGenSamplers(1, &name), GL_INVALID_OPERATION);
    CHECK_EQUAL(name, 0);
    GIVES(get_integer(GL_SAMPLER_BINDING), GL_INVALID_ENUM);
    GIVES(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, GL_MIN), GL_INVALID_ENUM);
    GIVES(glBlendEquation(GL_MIN), GL_NO_ERROR);

    glNewList(1, GL_COMPILE);
    glEnable(GL_DEPTH_CLAMP);
    GIVES(glEndList(), GL_NO_ERROR);
    GIVES(glCallList(1), GL_INVALID_ENUM);
}

static void test_the_version_keeps_what_it_took_in(void) {
    play("gl-version=1.5", "disable-extensions=all");
    CHECK(!strcmp((const char *)glGetString(GL_EXTENSIONS), ""));
    GIVES(glActiveTexture(GL_TEXTURE1), GL_NO_ERROR);
    GIVES(glActiveTextureARB(GL_TEXTURE1), GL_INVALID_OPERATION);
    GIVES(glBlendEquation(GL_FUNC_SUBTRACT), GL_NO_ERROR);
    GIVES(glBlendFunc(GL_CONSTANT_COLOR, GL_DST_COLOR), GL_NO_ERROR);
    GIVES(get_float(GL_BLEND_COLOR), GL_NO_ERROR);
    GIVES(get_integer(GL_BLEND_EQUATION), GL_NO_ERROR);
    GIVES(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT), GL_NO_ERROR);
    GIVES(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_EXT), GL_INVALID_ENUM);
    GIVES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 0, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_VALUE);
}

static void test_extensions_keep_what_the_version_lacks(void) {
    play("gl-version=1.1", NULL);
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "1.1 ", 4));
    GIVES(glActiveTexture(GL_TEXTURE1), GL_INVALID_OPERATION);
    GIVES(glActiveTextureARB(GL_TEXTURE1_ARB), GL_NO_ERROR);
    GIVES(glEnable(GL_TEXTURE_CUBE_MAP_ARB), GL_NO_ERROR);
    play("gl-version=1.1", "disable-extensions=EXT_blend_minmax");
    GIVES(glBlendEquationEXT(GL_FUNC_SUBTRACT_EXT), GL_NO_ERROR);
    GIVES(glBlendEquationEXT(GL_FUNC_ADD_EXT), GL_NO_ERROR);
}

static int is_version(const char *number, const char *language) {
    return !strncmp((const char *)glGetString(GL_VERSION), number, 4) &&
           !strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), language);
}

static void test_the_version_follows_the_preset_and_the_limits(void) {
    play("gl-version=2.1", NULL);
    CHECK(is_version("2.1 ", "1.20"));
    play("gl-version=2.0", NULL);
    CHECK(is_version("2.0 ", "1.10"));
    play("preset=minimum", NULL);
    CHECK(is_version("1.5 ", "1.10"));
    GIVES(glStencilMaskSeparate(GL_BACK, 1), GL_INVALID_OPERATION);
    play("gl-version=2.1", "preset=minimum");
    CHECK(is_version("2.1 ", "1.20"));
    for (int i = 0; i < COUNT(limits); i++) CHECK_EQUAL(get_integer(limits[i].name), limits[i].least);
    play("max-varying-floats=16", NULL);
    CHECK(is_version("1.5 ", "1.10") && !advertises("GL_ARB_vertex_shader") && advertises("GL_ARB_fragment_shader"));
    play("gl-version=1.5", "disable-extensions=ARB_shader_objects");
    CHECK(is_version("1.5 ", "0.0 none") && !advertises("GL_ARB_fragment_shader"));
}

static void test_plain_2_1(void) {
    play("gl-version=2.1", "disable-extensions=all");
    GIVES(glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8, 3, 3, 0, GL_RGBA, GL_FLOAT, NULL), GL_NO_ERROR);
    GIVES(glBindBuffer(GL_PIXEL_PACK_BUFFER, 1), GL_NO_ERROR);
    GIVES(glEnable(GL_POINT_SPRITE), GL_NO_ERROR);
    GIVES(glBlendEquationSeparate(GL_MIN, GL_MAX), GL_NO_ERROR);
    GIVES(glDrawBuffers(1, (const GLenum[]){GL_FRONT_LEFT}), GL_NO_ERROR);
    for (GLenum unit = 0; unit < 96; unit++) GIVES(glActiveTexture(GL_TEXTURE0 + unit), GL_NO_ERROR);
    GIVES(glEnable(GL_VERTEX_PROGRAM_ARB), GL_INVALID_ENUM);
    GIVES(glMatrixMode(GL_MATRIX0_ARB), GL_INVALID_ENUM);
    GIVES(glStencilFuncSeparateATI(GL_LESS, GL_LESS, 0, 1), GL_INVALID_OPERATION);
    play("gl-version=2.0", "disable-extensions=all");
    GIVES(glBindBuffer(GL_PIXEL_PACK_BUFFER, 1), GL_INVALID_ENUM);
}

static void test_each_kind_of_unit_has_its_limit(void) {
    play("gl-version=1.5", NULL);
    GIVES(glActiveTexture(GL_TEXTURE8), GL_INVALID_ENUM);
    play("max-combined-texture-image-units=3", "max-texture-coords=5");
    CHECK_EQUAL(get_integer(GL_MAX_TEXTURE_UNITS), 3);
    GIVES(glActiveTexture(GL_TEXTURE5), GL_INVALID_ENUM);
    GIVES(glActiveTexture(GL_TEXTURE4), GL_NO_ERROR);
    GIVES(glEnable(GL_TEXTURE_GEN_S), GL_NO_ERROR);
    GIVES(glEnable(GL_TEXTURE_2D), GL_INVALID_OPERATION);
    GIVES(glBindTexture(GL_TEXTURE_2D, 1), GL_INVALID_OPERATION);
    GIVES(glBindSampler(3, 0), GL_INVALID_VALUE);
}

static void test_plain_1_1(void) {
    play("gl-version=1.1", "disable-extensions=all");
    GIVES(glEnable(GL_RESCALE_NORMAL), GL_INVALID_ENUM);
    GIVES(glBlendFunc(GL_SRC_COLOR, GL_ZERO), GL_INVALID_ENUM);
    GIVES(glStencilOp(GL_INCR_WRAP, GL_KEEP, GL_KEEP), GL_INVALID_ENUM);
    GIVES(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE), GL_INVALID_ENUM);
    GIVES(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_BGRA, GL_FLOAT, NULL), GL_INVALID_ENUM);
    GIVES(glSecondaryColor3f(1, 1, 1), GL_INVALID_OPERATION);
    GIVES(get_integer(GL_MAX_TEXTURE_UNITS), GL_INVALID_ENUM);
    GIVES(glBindTexture(GL_TEXTURE_2D, 1), GL_NO_ERROR);
}

static void test_only_the_extension_switches_arrays_with_enable(void) {
    play("disable-extensions=EXT_vertex_array", NULL);
    GIVES(glEnable(GL_VERTEX_ARRAY), GL_INVALID_ENUM);
    GIVES(glEnableClientState(GL_VERTEX_ARRAY), GL_NO_ERROR);
}

int main(void) {
    RUN(test_limits_are_reported);
    RUN(test_stacks_are_as_deep_as_reported);
    RUN(test_sizes_and_counts_are_enforced);
    RUN(test_points_keep_to_the_largest_size);
    RUN(test_an_extension_is_left_out);
    RUN(test_the_version_keeps_what_it_took_in);
    RUN(test_extensions_keep_what_the_version_lacks);
    RUN(test_the_version_follows_the_preset_and_the_limits);
    RUN(test_plain_2_1);
    RUN(test_each_kind_of_unit_has_its_limit);
    RUN(test_plain_1_1);
    RUN(test_only_the_extension_switches_arrays_with_enable);
    play(NULL, NULL);
    return finish();
}
