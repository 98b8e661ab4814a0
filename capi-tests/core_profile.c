/* The core profile has what appendix E of OpenGL 3.3 leaves it, and refuses the rest. */
#include "profile.h"
#include "state_rows.h"

/* The switches and rows that the core profile keeps, besides all rows from PROVOKING_VERTEX on. */
static const GLenum kept[] = {
    GL_DEPTH_CLAMP, GL_CLIP_DISTANCE0, GL_CLIP_DISTANCE5, GL_CLIP_DISTANCE7, GL_LINE_SMOOTH, GL_CULL_FACE,
    GL_POLYGON_SMOOTH, GL_POLYGON_OFFSET_POINT, GL_POLYGON_OFFSET_LINE, GL_POLYGON_OFFSET_FILL, GL_MULTISAMPLE,
    GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_COVERAGE, GL_SCISSOR_TEST, GL_DEPTH_TEST,
    GL_STENCIL_TEST, GL_STENCIL_TEST_TWO_SIDE_EXT, GL_BLEND, GL_DITHER, GL_COLOR_LOGIC_OP, GL_PROGRAM_POINT_SIZE,
    GL_TEXTURE_CUBE_MAP_SEAMLESS, GL_DEBUG_OUTPUT, GL_DEBUG_OUTPUT_SYNCHRONOUS, GL_FRAMEBUFFER_SRGB, GL_SAMPLE_MASK,
    GL_RASTERIZER_DISCARD, GL_PRIMITIVE_RESTART, GL_PRIMITIVE_RESTART_FIXED_INDEX, GL_ARRAY_BUFFER_BINDING,
    GL_ELEMENT_ARRAY_BUFFER_BINDING, GL_VIEWPORT, GL_DEPTH_RANGE, GL_POINT_SIZE, GL_POINT_FADE_THRESHOLD_SIZE,
    GL_LINE_WIDTH, GL_CULL_FACE_MODE, GL_FRONT_FACE, GL_POLYGON_MODE, GL_POLYGON_OFFSET_FACTOR, GL_POLYGON_OFFSET_UNITS,
    GL_SAMPLE_COVERAGE_VALUE, GL_SAMPLE_COVERAGE_INVERT, GL_TEXTURE_BINDING_1D, GL_TEXTURE_BINDING_2D,
    GL_TEXTURE_BINDING_3D, GL_TEXTURE_BINDING_CUBE_MAP, GL_ACTIVE_TEXTURE, GL_SCISSOR_BOX, GL_STENCIL_FUNC,
    GL_STENCIL_VALUE_MASK, GL_STENCIL_REF, GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS,
    GL_DEPTH_FUNC, GL_BLEND_SRC, GL_BLEND_DST, GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA,
    GL_BLEND_DST_ALPHA, GL_BLEND_EQUATION_RGB, GL_BLEND_COLOR, GL_LOGIC_OP_MODE, GL_DRAW_BUFFER, GL_COLOR_WRITEMASK,
    GL_DEPTH_WRITEMASK, GL_STENCIL_WRITEMASK, GL_COLOR_CLEAR_VALUE, GL_DEPTH_CLEAR_VALUE, GL_STENCIL_CLEAR_VALUE,
    GL_PACK_SWAP_BYTES, GL_UNPACK_SWAP_BYTES, GL_PACK_LSB_FIRST, GL_UNPACK_LSB_FIRST, GL_PACK_IMAGE_HEIGHT,
    GL_UNPACK_IMAGE_HEIGHT, GL_PACK_SKIP_IMAGES, GL_UNPACK_SKIP_IMAGES, GL_PACK_ROW_LENGTH, GL_UNPACK_ROW_LENGTH,
    GL_PACK_SKIP_ROWS, GL_UNPACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS, GL_UNPACK_SKIP_PIXELS, GL_PACK_ALIGNMENT,
    GL_UNPACK_ALIGNMENT, GL_READ_BUFFER, GL_LINE_SMOOTH_HINT, GL_POLYGON_SMOOTH_HINT, GL_TEXTURE_COMPRESSION_HINT,
    GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_SUBPIXEL_BITS, GL_DOUBLEBUFFER, GL_STEREO, GL_SAMPLE_BUFFERS, GL_SAMPLES,
    GL_POINT_SIZE_RANGE, GL_ALIASED_LINE_WIDTH_RANGE, GL_SMOOTH_LINE_WIDTH_RANGE, GL_POINT_SIZE_GRANULARITY,
    GL_SMOOTH_LINE_WIDTH_GRANULARITY, GL_MAX_VIEWPORT_DIMS, GL_MAX_ELEMENTS_INDICES, GL_MAX_ELEMENTS_VERTICES,
    GL_NUM_COMPRESSED_TEXTURE_FORMATS, GL_CLIP_ORIGIN, GL_CLIP_DEPTH_MODE, GL_CLAMP_READ_COLOR, GL_RGBA_FLOAT_MODE_ARB,
    GL_BLEND_EQUATION_ALPHA, GL_ACTIVE_STENCIL_FACE_EXT, GL_STENCIL_BACK_FUNC, GL_STENCIL_BACK_VALUE_MASK,
    GL_STENCIL_BACK_REF, GL_STENCIL_BACK_FAIL, GL_STENCIL_BACK_PASS_DEPTH_FAIL, GL_STENCIL_BACK_PASS_DEPTH_PASS,
    GL_STENCIL_BACK_WRITEMASK, GL_POINT_SPRITE_COORD_ORIGIN, GL_DRAW_BUFFER0, GL_DRAW_BUFFER7,
    GL_TEXTURE_BINDING_RECTANGLE, GL_SAMPLER_BINDING, GL_VERTEX_ARRAY_BINDING, GL_DRAW_FRAMEBUFFER_BINDING,
    GL_READ_FRAMEBUFFER_BINDING, GL_RENDERBUFFER_BINDING, GL_PIXEL_PACK_BUFFER_BINDING, GL_PIXEL_UNPACK_BUFFER_BINDING,
    GL_DEBUG_LOGGED_MESSAGES, GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, GL_DEBUG_GROUP_STACK_DEPTH, GL_CURRENT_PROGRAM,
};

static int is_kept(GLenum name) {
    for (int i = 0; i < COUNT(kept); i++)
        if (kept[i] == name) return 1;
    return 0;
}

static void check_row(const Row *row, int is_present) {
    const int initial = is_initial(row);
    if (glGetError() == (is_present ? GL_NO_ERROR : GL_INVALID_ENUM) && initial == is_present) return;
    check_failed(__FILE__, __LINE__);
    fprintf(stderr, "GL_%s should %s\n", row->text, is_present ? "have its initial value" : "be refused");
}

static void test_the_state_tables(void) {
    int is_later = 0;
    for (const Row *row = rows; row < rows + COUNT(rows); row++) {
        is_later |= row->name == GL_PROVOKING_VERTEX;
        check_row(row, is_later || is_kept(row->name));
    }
    for (const Row *row = switches; row < switches + COUNT(switches); row++) {
        const GLenum error = is_kept(row->name) ? GL_NO_ERROR : GL_INVALID_ENUM;
        check_row(row, is_kept(row->name));
        CHECK_GIVES(error, glIsEnabled(row->name));
        CHECK_GIVES(error, glDisable(row->name));
    }
}

static void test_removed_limits(void) {
    static const GLenum removed[] = {
        GL_MAX_LIGHTS, GL_MAX_TEXTURE_UNITS, GL_MAX_TEXTURE_COORDS, GL_MAX_MODELVIEW_STACK_DEPTH, GL_MAX_LIST_NESTING,
        GL_MAX_PROJECTION_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH, GL_MAX_ATTRIB_STACK_DEPTH, GL_MAX_EVAL_ORDER,
        GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, GL_MAX_NAME_STACK_DEPTH, GL_MAX_PIXEL_MAP_TABLE, GL_MAX_PROGRAM_MATRICES_ARB};
    for (int i = 0; i < COUNT(removed); i++) CHECK_GIVES(GL_INVALID_ENUM, get_integer(removed[i]));
    CHECK_EQUAL(get_integer(GL_MAX_VARYING_COMPONENTS), 128);
}

static void test_removed_commands(void) {
    static const GLfloat values[16];
    CHECK_GIVES(GL_INVALID_OPERATION, glBegin(GL_TRIANGLES));
    CHECK_GIVES(GL_INVALID_OPERATION, glVertex3f(0, 0, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glColor4ub(0, 0, 0, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glVertexP3ui(GL_INT_2_10_10_10_REV, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glRecti(0, 0, 1, 1));
    CHECK_GIVES(GL_INVALID_OPERATION, glLoadMatrixf(values));
    CHECK_GIVES(GL_INVALID_OPERATION, glMatrixLoadfEXT(GL_MODELVIEW, values));
    CHECK_GIVES(GL_INVALID_OPERATION, glVertexPointer(2, GL_FLOAT, 0, values));
    CHECK_GIVES(GL_INVALID_OPERATION, glClientActiveTextureARB(GL_TEXTURE0));
    CHECK_GIVES(GL_INVALID_OPERATION, glWindowPos2iARB(0, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, values));
    CHECK_GIVES(GL_INVALID_OPERATION, glNewList(1, GL_COMPILE));
    CHECK_GIVES(GL_INVALID_OPERATION, glCallList(1));
    CHECK_GIVES(GL_INVALID_OPERATION, glPushAttrib(GL_ALL_ATTRIB_BITS));
    CHECK_GIVES(GL_INVALID_OPERATION, glRenderMode(GL_RENDER));
    CHECK_GIVES(GL_INVALID_OPERATION, glAlphaFunc(GL_LESS, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glBindProgramARB(GL_VERTEX_PROGRAM_ARB, 0));
    CHECK_GIVES(GL_NO_ERROR, glVertexAttrib4fv(1, values));
    CHECK_GIVES(GL_NO_ERROR, glLineWidth(2));
    CHECK_GIVES(GL_NO_ERROR, glPointSize(2));
}

static void test_removed_arguments(void) {
    void *pointer;
    prepare_cover(WHITE_330);
    CHECK_GIVES(GL_INVALID_ENUM, glDrawArrays(GL_QUADS, 0, 0));
    CHECK_GIVES(GL_INVALID_ENUM, glDrawArrays(GL_QUAD_STRIP, 0, 0));
    CHECK_GIVES(GL_INVALID_ENUM, glDrawArrays(GL_POLYGON, 0, 0));
    CHECK_GIVES(GL_INVALID_ENUM, glPolygonMode(GL_FRONT, GL_LINE));
    CHECK_GIVES(GL_NO_ERROR, glPolygonMode(GL_FRONT_AND_BACK, GL_LINE));
    CHECK_GIVES(GL_INVALID_VALUE, glClear(GL_ACCUM_BUFFER_BIT));
    CHECK_GIVES(GL_INVALID_ENUM, glDrawBuffer(GL_AUX0));
    CHECK_GIVES(GL_INVALID_ENUM, glHint(GL_GENERATE_MIPMAP_HINT, GL_NICEST));
    CHECK_GIVES(GL_INVALID_ENUM, glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE));
    CHECK_GIVES(GL_NO_ERROR, glClampColor(GL_CLAMP_READ_COLOR, GL_TRUE));
    CHECK_GIVES(GL_INVALID_ENUM, glPointParameterf(GL_POINT_SIZE_MIN, 1));
    CHECK_GIVES(GL_INVALID_ENUM, glEnablei(GL_TEXTURE_2D, 0));
    CHECK_GIVES(GL_INVALID_ENUM, glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer));
    CHECK_GIVES(GL_NO_ERROR, glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION, &pointer));
    CHECK_GIVES(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP));
    CHECK_GIVES(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE));
    CHECK_GIVES(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_RED));
    CHECK_GIVES(GL_INVALID_ENUM, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, 1));
    CHECK_GIVES(GL_NO_ERROR, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 1));
    CHECK_GIVES(GL_NO_ERROR, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 4));
}

static void test_removed_formats(void) {
    static const GLint removed[] = {1, 4, GL_ALPHA, GL_ALPHA8, GL_LUMINANCE, GL_INTENSITY16, GL_LUMINANCE32F_ARB,
                                    GL_ALPHA8UI_EXT, GL_LUMINANCE8_SNORM, GL_SLUMINANCE8_EXT};
    GLfloat pixel[4];
    for (int i = 0; i < COUNT(removed); i++) {
        const GLenum format = removed[i] == GL_ALPHA8UI_EXT ? GL_RGBA_INTEGER : GL_RGBA;
        glTexImage2D(GL_TEXTURE_2D, 0, removed[i], 1, 1, 0, format, GL_UNSIGNED_BYTE, NULL);
        const GLenum error = glGetError();
        CHECK(error == GL_INVALID_VALUE || error == GL_INVALID_ENUM);
    }
    CHECK_GIVES(GL_INVALID_ENUM, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_LUMINANCE, GL_FLOAT, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_ALPHA, GL_FLOAT, NULL));
    CHECK_GIVES(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 1, GL_RGBA, GL_FLOAT, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, glReadPixels(0, 0, 1, 1, GL_LUMINANCE, GL_FLOAT, pixel));
}

static void test_names_must_be_generated(void) {
    GLuint deleted = bound_buffer(GL_ARRAY_BUFFER, 4, NULL);
    glDeleteBuffers(1, &deleted);
    CHECK_GIVES(GL_INVALID_OPERATION, glBindBuffer(GL_ARRAY_BUFFER, deleted));
    CHECK_GIVES(GL_INVALID_OPERATION, glBindBufferBase(GL_UNIFORM_BUFFER, 0, 77));
    CHECK_GIVES(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_2D, 77));
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 77));
    CHECK_GIVES(GL_INVALID_OPERATION, glQueryCounter(77, GL_TIMESTAMP));
    CHECK_GIVES(GL_INVALID_OPERATION, glBindFramebufferEXT(GL_FRAMEBUFFER, 77));
    CHECK_GIVES(GL_INVALID_OPERATION, glBindRenderbufferEXT(GL_RENDERBUFFER, 77));
    CHECK(!glIsBuffer(77) && !glIsTexture(77) && !glIsQuery(77) && !glIsFramebuffer(77));
}

static int lists(const char *extension) {
    for (GLint i = 0; i < get_integer(GL_NUM_EXTENSIONS); i++)
        if (!strcmp((const char *)glGetStringi(GL_EXTENSIONS, (GLuint)i), extension)) return 1;
    return 0;
}

static void test_strings(void) {
    const char *version = is_core() ? "3.3 (Core Profile) softgl " : "3.3 (Compatibility Profile) softgl ";
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), version, strlen(version)));
    CHECK(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "3.30"));
    CHECK(lists("GL_EXT_texture_filter_anisotropic") && lists("GL_SGIX_texture_lod_bias") && lists("GL_KHR_debug"));
    CHECK_EQUAL(lists("GL_ARB_compatibility"), !is_core());
    CHECK_EQUAL(lists("GL_ARB_vertex_program"), !is_core());
    CHECK_EQUAL(glGetString(GL_EXTENSIONS) == NULL, is_core());
    CHECK_ERROR(is_core() ? GL_INVALID_ENUM : GL_NO_ERROR);
    CHECK_GIVES(GL_INVALID_VALUE, glGetStringi(GL_EXTENSIONS, (GLuint)get_integer(GL_NUM_EXTENSIONS)));
    CHECK_GIVES(GL_INVALID_ENUM, glGetStringi(GL_VERSION, 0));
}

static void test_points_are_sprites(void) {
    static const GLfloat centre[] = {0, 0};
    prepare_cover(GLSL_330(out vec4 color; void main() { color = vec4(gl_PointCoord, 0, 1); }));
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof centre, centre);
    glPointSize(2);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_PIXEL_NEAR(SIZE / 2, SIZE / 2, 191, 64, 0, 255, 1);
}

static void test_constant_colors_read_back_unclamped(void) {
    glClearColor(2, -1, 0.5f, 1);
    CHECK_STATE(GL_COLOR_CLEAR_VALUE, 0, 2, -1, 0.5f, 1);
}

static void test_a_forward_compatible_context_has_no_wide_lines(void) {
    const SoftglConfig config = {.size = sizeof config, .width = 1, .height = 1,
                                 .flags = SOFTGL_CORE_PROFILE | SOFTGL_FORWARD_COMPATIBLE};
    SoftglContext *context = softglCreateContext(&config);
    CHECK(softglMakeCurrent(context));
    CHECK_EQUAL(get_integer(GL_CONTEXT_FLAGS), GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
    CHECK_GIVES(GL_NO_ERROR, glLineWidth(0.5f));
    CHECK_GIVES(GL_INVALID_VALUE, glLineWidth(1.5f));
    CHECK_EQUAL(get_float(GL_LINE_WIDTH), 0.5);
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

int main(void) {
    RUN_IN_CORE(test_the_state_tables);
    RUN_IN_CORE(test_removed_limits);
    RUN_IN_CORE(test_removed_commands);
    RUN_IN_CORE(test_removed_arguments);
    RUN_IN_CORE(test_removed_formats);
    RUN_IN_CORE(test_names_must_be_generated);
    RUN_IN_BOTH(test_strings);
    RUN_IN_CORE(test_points_are_sprites);
    RUN_IN_CORE(test_constant_colors_read_back_unclamped);
    RUN(test_a_forward_compatible_context_has_no_wide_lines);
    return finish();
}
