/* OpenGL ES 2.0 and 3.0 answer the rows of their state tables and of our extensions, and no other token. */
#include "es2.h"

typedef struct {
    GLenum name;
    /* The first value. That of a limit is the least allowed. */
    double value;
} Row;

#define ROW(name, value) {GL_##name, value}
#define STENCIL(name, value) ROW(STENCIL_##name, value), ROW(STENCIL_BACK_##name, value)
#define LIST(rows) rows, COUNT(rows)

static const Row switches_of_2[] = {
    ROW(BLEND, 0), ROW(CULL_FACE, 0), ROW(DEPTH_TEST, 0), ROW(DITHER, 1), ROW(POLYGON_OFFSET_FILL, 0),
    ROW(SAMPLE_ALPHA_TO_COVERAGE, 0), ROW(SAMPLE_COVERAGE, 0), ROW(SCISSOR_TEST, 0), ROW(STENCIL_TEST, 0),
    ROW(DEBUG_OUTPUT, 0), ROW(DEBUG_OUTPUT_SYNCHRONOUS, 0),
};

static const Row switches_of_3[] = {ROW(PRIMITIVE_RESTART_FIXED_INDEX, 0), ROW(RASTERIZER_DISCARD, 0)};

static const Row state_of_2[] = {
    ROW(ARRAY_BUFFER_BINDING, 0), ROW(ELEMENT_ARRAY_BUFFER_BINDING, 0), ROW(VIEWPORT, 0), ROW(DEPTH_RANGE, 0),
    ROW(LINE_WIDTH, 1), ROW(CULL_FACE_MODE, GL_BACK), ROW(FRONT_FACE, GL_CCW), ROW(POLYGON_OFFSET_FACTOR, 0),
    ROW(POLYGON_OFFSET_UNITS, 0), ROW(SAMPLE_COVERAGE_VALUE, 1), ROW(SAMPLE_COVERAGE_INVERT, 0),
    ROW(TEXTURE_BINDING_2D, 0), ROW(TEXTURE_BINDING_CUBE_MAP, 0), ROW(ACTIVE_TEXTURE, GL_TEXTURE0), ROW(SCISSOR_BOX, 0),
    STENCIL(FUNC, GL_ALWAYS), STENCIL(REF, 0), STENCIL(FAIL, GL_KEEP), STENCIL(PASS_DEPTH_FAIL, GL_KEEP),
    STENCIL(PASS_DEPTH_PASS, GL_KEEP), ROW(DEPTH_FUNC, GL_LESS), ROW(BLEND_SRC_RGB, GL_ONE), ROW(BLEND_SRC_ALPHA, GL_ONE),
    ROW(BLEND_DST_RGB, GL_ZERO), ROW(BLEND_DST_ALPHA, GL_ZERO), ROW(BLEND_EQUATION_RGB, GL_FUNC_ADD),
    ROW(BLEND_EQUATION_ALPHA, GL_FUNC_ADD), ROW(BLEND_COLOR, 0), ROW(COLOR_WRITEMASK, 1), ROW(DEPTH_WRITEMASK, 1),
    ROW(COLOR_CLEAR_VALUE, 0), ROW(DEPTH_CLEAR_VALUE, 1), ROW(STENCIL_CLEAR_VALUE, 0), ROW(UNPACK_ALIGNMENT, 4),
    ROW(PACK_ALIGNMENT, 4), ROW(CURRENT_PROGRAM, 0), ROW(GENERATE_MIPMAP_HINT, GL_DONT_CARE), ROW(SAMPLE_BUFFERS, 0),
    ROW(SAMPLES, 0), ROW(SHADER_COMPILER, 1), ROW(NUM_SHADER_BINARY_FORMATS, 0), ROW(SHADER_BINARY_FORMATS, -1),
    ROW(RED_BITS, 8), ROW(GREEN_BITS, 8), ROW(BLUE_BITS, 8), ROW(ALPHA_BITS, 8), ROW(DEPTH_BITS, 24), ROW(STENCIL_BITS, 8),
    ROW(IMPLEMENTATION_COLOR_READ_FORMAT, GL_RGBA), ROW(IMPLEMENTATION_COLOR_READ_TYPE, GL_UNSIGNED_BYTE),
    ROW(FRAMEBUFFER_BINDING, 0), ROW(RENDERBUFFER_BINDING, 0),
    /* The extensions. */
    ROW(TEXTURE_BINDING_3D, 0), ROW(VERTEX_ARRAY_BINDING, 0), ROW(FRAGMENT_SHADER_DERIVATIVE_HINT, GL_DONT_CARE),
    ROW(UNPACK_ROW_LENGTH, 0), ROW(UNPACK_SKIP_ROWS, 0), ROW(UNPACK_SKIP_PIXELS, 0), ROW(DRAW_BUFFER0, GL_BACK),
    ROW(DRAW_BUFFER1, 0), ROW(DRAW_BUFFER2, 0), ROW(DRAW_BUFFER3, 0), ROW(DRAW_BUFFER4, 0), ROW(DRAW_BUFFER5, 0),
    ROW(DRAW_BUFFER6, 0), ROW(DRAW_BUFFER7, 0), ROW(DEBUG_LOGGED_MESSAGES, 0), ROW(DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, 0),
    ROW(DEBUG_GROUP_STACK_DEPTH, 1),
};

static const Row limits_of_2[] = {
    STENCIL(VALUE_MASK, 255), STENCIL(WRITEMASK, 255), ROW(SUBPIXEL_BITS, 4), ROW(MAX_TEXTURE_SIZE, 64),
    ROW(MAX_CUBE_MAP_TEXTURE_SIZE, 16), ROW(MAX_VIEWPORT_DIMS, SIZE), ROW(ALIASED_POINT_SIZE_RANGE, 1),
    ROW(ALIASED_LINE_WIDTH_RANGE, 1), ROW(NUM_COMPRESSED_TEXTURE_FORMATS, 5), ROW(COMPRESSED_TEXTURE_FORMATS, 1),
    ROW(MAX_VERTEX_ATTRIBS, 8), ROW(MAX_VERTEX_UNIFORM_VECTORS, 128), ROW(MAX_VARYING_VECTORS, 8),
    ROW(MAX_COMBINED_TEXTURE_IMAGE_UNITS, 8), ROW(MAX_VERTEX_TEXTURE_IMAGE_UNITS, 0), ROW(MAX_TEXTURE_IMAGE_UNITS, 8),
    ROW(MAX_FRAGMENT_UNIFORM_VECTORS, 16), ROW(MAX_RENDERBUFFER_SIZE, 64),
    /* Not in the specifications, but in Mesa. */
    ROW(MAX_CLIP_PLANES, 0),
    /* The extensions. */
    ROW(MAX_TEXTURE_MAX_ANISOTROPY_EXT, 2), ROW(MAX_3D_TEXTURE_SIZE, 16), ROW(MAX_DRAW_BUFFERS, 1),
    ROW(MAX_COLOR_ATTACHMENTS, 1), ROW(MAX_LABEL_LENGTH, 256), ROW(MAX_DEBUG_MESSAGE_LENGTH, 1),
    ROW(MAX_DEBUG_LOGGED_MESSAGES, 1), ROW(MAX_DEBUG_GROUP_STACK_DEPTH, 64),
};

static const Row state_of_3[] = {
    ROW(COPY_READ_BUFFER_BINDING, 0), ROW(COPY_WRITE_BUFFER_BINDING, 0), ROW(PIXEL_PACK_BUFFER_BINDING, 0),
    ROW(PIXEL_UNPACK_BUFFER_BINDING, 0), ROW(UNIFORM_BUFFER_BINDING, 0), ROW(TRANSFORM_FEEDBACK_BUFFER_BINDING, 0),
    ROW(TRANSFORM_FEEDBACK_BINDING, 0), ROW(TRANSFORM_FEEDBACK_ACTIVE, 0), ROW(TRANSFORM_FEEDBACK_PAUSED, 0),
    ROW(TEXTURE_BINDING_2D_ARRAY, 0), ROW(SAMPLER_BINDING, 0), ROW(READ_FRAMEBUFFER_BINDING, 0), ROW(READ_BUFFER, GL_BACK),
    ROW(UNPACK_IMAGE_HEIGHT, 0), ROW(UNPACK_SKIP_IMAGES, 0), ROW(PACK_ROW_LENGTH, 0), ROW(PACK_SKIP_ROWS, 0),
    ROW(PACK_SKIP_PIXELS, 0), ROW(MAJOR_VERSION, 3), ROW(MINOR_VERSION, 0), ROW(NUM_PROGRAM_BINARY_FORMATS, 0),
    ROW(PROGRAM_BINARY_FORMATS, -1), ROW(MIN_PROGRAM_TEXEL_OFFSET, -8),
};

static const Row limits_of_3[] = {
    ROW(MAX_ELEMENT_INDEX, 0xFFFFFF), ROW(MAX_ARRAY_TEXTURE_LAYERS, 256), ROW(MAX_TEXTURE_LOD_BIAS, 2),
    ROW(MAX_ELEMENTS_INDICES, 1), ROW(MAX_ELEMENTS_VERTICES, 1), ROW(MAX_SERVER_WAIT_TIMEOUT, 0), ROW(NUM_EXTENSIONS, 1),
    ROW(MAX_VERTEX_UNIFORM_COMPONENTS, 1024), ROW(MAX_VERTEX_UNIFORM_BLOCKS, 12), ROW(MAX_VERTEX_OUTPUT_COMPONENTS, 64),
    ROW(MAX_FRAGMENT_UNIFORM_COMPONENTS, 896), ROW(MAX_FRAGMENT_UNIFORM_BLOCKS, 12), ROW(MAX_FRAGMENT_INPUT_COMPONENTS, 60),
    ROW(MAX_PROGRAM_TEXEL_OFFSET, 7), ROW(MAX_UNIFORM_BUFFER_BINDINGS, 24), ROW(MAX_UNIFORM_BLOCK_SIZE, 16384),
    ROW(UNIFORM_BUFFER_OFFSET_ALIGNMENT, 1), ROW(MAX_COMBINED_UNIFORM_BLOCKS, 24), ROW(MAX_VARYING_COMPONENTS, 60),
    ROW(MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS, 50176), ROW(MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS, 50048),
    ROW(MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, 64), ROW(MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 4),
    ROW(MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS, 4), ROW(MAX_SAMPLES, 4),
};

static const Row *find(const Row *rows, int count, GLenum name) {
    for (int i = 0; i < count; i++)
        if (rows[i].name == name) return &rows[i];
    return NULL;
}

static const Row *find_in_version(const Row *of_2, int count_of_2, const Row *of_3, int count_of_3, GLenum name) {
    const Row *row = find(of_2, count_of_2, name);
    return row || !is_es3() ? row : find(of_3, count_of_3, name);
}

static void report(GLenum name, const char *fault) {
    check_failed(__FILE__, __LINE__);
    fprintf(stderr, "0x%04X %s\n", name, fault);
}

static void test_every_token(void) {
    for (GLenum name = 0; name <= 0x9400; name++) {
        const Row *a_switch = find_in_version(LIST(switches_of_2), LIST(switches_of_3), name);
        const Row *state = a_switch ? a_switch : find_in_version(LIST(state_of_2), LIST(state_of_3), name);
        const Row *limit = find_in_version(LIST(limits_of_2), LIST(limits_of_3), name);
        GLfloat values[32] = {-1};
        glGetFloatv(name, values);
        if (glGetError() != (state || limit ? GL_NO_ERROR : GL_INVALID_ENUM)) report(name, "has the wrong error in glGet");
        if ((state && values[0] != state->value) || (limit && values[0] < limit->value)) report(name, "has the wrong value");
        glIsEnabled(name);
        if (glGetError() != (a_switch ? GL_NO_ERROR : GL_INVALID_ENUM)) report(name, "has the wrong error in glIsEnabled");
    }
}

static void test_strings(void) {
    const char *extensions = (const char *)glGetString(GL_EXTENSIONS);
    const char *language = is_es3() ? "OpenGL ES GLSL ES 3.00" : "OpenGL ES GLSL ES 1.00";
    CHECK(is_es3() || !strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 2.0 ", 14));
    CHECK(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), language));
    CHECK(strstr(extensions, "GL_EXT_texture_filter_minmax ") && !strstr(extensions, "GL_ARB_"));
    CHECK_EQUAL(strstr(extensions, "GL_EXT_color_buffer_float ") != NULL, is_es3());
}

static void test_commands_that_the_api_lacks(void) {
    GLuint name = 0;
    CHECK_GIVES(GL_INVALID_OPERATION, glBegin(GL_TRIANGLES));
    CHECK_GIVES(GL_INVALID_OPERATION, glLoadIdentity());
    CHECK_GIVES(GL_INVALID_OPERATION, glPolygonMode(GL_FRONT_AND_BACK, GL_LINE));
    CHECK_GIVES(GL_INVALID_OPERATION, glClearDepth(1));
    CHECK_GIVES(GL_INVALID_ENUM, glDrawArrays(GL_QUADS, 0, 0));
    CHECK_GIVES(GL_INVALID_ENUM, glCreateShader(GL_GEOMETRY_SHADER));
    CHECK_GIVES(GL_INVALID_VALUE, glClear(GL_ACCUM_BUFFER_BIT));
    CHECK_GIVES(is_es3() ? GL_NO_ERROR : GL_INVALID_OPERATION, glGenVertexArrays(1, &name));
    CHECK_GIVES(GL_NO_ERROR, glGenVertexArraysOES(1, &name));
}

static void test_constant_colors_are_clamped_only_without_float_buffers(void) {
    const int is_kept = strstr((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_color_buffer_half_float ") != NULL;
    GLfloat color[4];
    glClearColor(2, -1, 0, 0);
    glGetFloatv(GL_COLOR_CLEAR_VALUE, color);
    CHECK_EQUAL(color[0], is_kept ? 2 : 1);
    glBlendColor(2, -1, 0, 0);
    glGetFloatv(GL_BLEND_COLOR, color);
    CHECK_EQUAL(color[1], is_kept ? -1 : 0);
    if (!is_kept) return;
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[4]){3});
    glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, color);
    CHECK_EQUAL(color[0], 3);
}

static void test_the_least_limits(void) {
    CHECK(!is_es3());
    CHECK_EQUAL(get_integer(GL_MAX_TEXTURE_SIZE), 64);
    CHECK_EQUAL(get_integer(GL_MAX_VERTEX_ATTRIBS), 8);
    CHECK_EQUAL(get_integer(GL_MAX_FRAGMENT_UNIFORM_VECTORS), 16);
    CHECK_EQUAL(get_integer(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS), 0);
    CHECK_GIVES(GL_INVALID_VALUE, glEnableVertexAttribArray(8));
}

static void test_is_version_2(void) {
    CHECK(!is_es3());
}

int main(void) {
    RUN_IN_ES2_AND_3(test_every_token);
    RUN_IN_ES2_AND_3(test_strings);
    RUN_IN_ES2_AND_3(test_commands_that_the_api_lacks);
    RUN_IN_ES2_AND_3(test_constant_colors_are_clamped_only_without_float_buffers);
    RUN_IN_ES2_WITH("disable-extensions=all", test_constant_colors_are_clamped_only_without_float_buffers);
    RUN_IN_ES2_WITH("preset=minimum", test_the_least_limits);
    RUN_IN_ES2_WITH("max-texture-size=1024", test_is_version_2);
    RUN_IN_ES2_WITH("disable-extensions=OES_texture_3D", test_is_version_2);
    return finish();
}
