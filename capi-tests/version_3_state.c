/* The tables of OpenGL 3.3 that state_rows.h has no room for: limits, indexed state, and the state of objects. */
#include "profile.h"

static const struct {
    GLenum name;
    GLint largest, least;
} limits[] = {
    {GL_MAX_3D_TEXTURE_SIZE, 2048, 256},
    {GL_MAX_TEXTURE_SIZE, 16384, 1024},
    {GL_MAX_CUBE_MAP_TEXTURE_SIZE, 16384, 1024},
    {GL_MAX_RECTANGLE_TEXTURE_SIZE, 16384, 1024},
    {GL_MAX_RENDERBUFFER_SIZE, 16384, 1024},
    {GL_MAX_ARRAY_TEXTURE_LAYERS, 2048, 256},
    {GL_MAX_TEXTURE_BUFFER_SIZE, 1 << 27, 65536},
    {GL_MAX_TEXTURE_LOD_BIAS, 16, 2},
    {GL_MAX_CLIP_DISTANCES, 8, 8},
    {GL_MAX_VERTEX_ATTRIBS, 16, 16},
    {GL_MAX_VERTEX_UNIFORM_COMPONENTS, 16384, 1024},
    {GL_MAX_VERTEX_UNIFORM_BLOCKS, 16, 12},
    {GL_MAX_VERTEX_OUTPUT_COMPONENTS, 128, 64},
    {GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, 32, 16},
    {GL_MAX_GEOMETRY_UNIFORM_COMPONENTS, 16384, 1024},
    {GL_MAX_GEOMETRY_UNIFORM_BLOCKS, 16, 12},
    {GL_MAX_GEOMETRY_INPUT_COMPONENTS, 128, 64},
    {GL_MAX_GEOMETRY_OUTPUT_COMPONENTS, 128, 128},
    {GL_MAX_GEOMETRY_OUTPUT_VERTICES, 256, 256},
    {GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, 1024, 1024},
    {GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS, 32, 16},
    {GL_MAX_FRAGMENT_UNIFORM_COMPONENTS, 16384, 1024},
    {GL_MAX_FRAGMENT_UNIFORM_BLOCKS, 16, 12},
    {GL_MAX_FRAGMENT_INPUT_COMPONENTS, 128, 128},
    {GL_MAX_TEXTURE_IMAGE_UNITS, 32, 16},
    {GL_MAX_PROGRAM_TEXEL_OFFSET, 7, 7},
    {GL_MAX_UNIFORM_BUFFER_BINDINGS, 72, 36},
    {GL_MAX_UNIFORM_BLOCK_SIZE, 65536, 16384},
    {GL_MAX_COMBINED_UNIFORM_BLOCKS, 48, 36},
    {GL_MAX_VARYING_COMPONENTS, 128, 60},
    {GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, 96, 48},
    {GL_MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS, 278528, 50176},
    {GL_MAX_COMBINED_GEOMETRY_UNIFORM_COMPONENTS, 278528, 50176},
    {GL_MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS, 278528, 50176},
    {GL_MAX_SAMPLE_MASK_WORDS, 1, 1},
    {GL_MAX_COLOR_TEXTURE_SAMPLES, 4, 4},
    {GL_MAX_DEPTH_TEXTURE_SAMPLES, 4, 4},
    {GL_MAX_INTEGER_SAMPLES, 4, 4},
    {GL_MAX_SAMPLES, 4, 4},
    {GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, 128, 64},
    {GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 4, 4},
    {GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS, 64, 4},
    {GL_MAX_DRAW_BUFFERS, 8, 8},
    {GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, 1, 1},
    {GL_MAX_COLOR_ATTACHMENTS, 8, 8},
    {GL_MAX_VERTEX_UNIFORM_VECTORS, 4096, 256},
    {GL_MAX_FRAGMENT_UNIFORM_VECTORS, 4096, 256},
    {GL_MAX_VARYING_VECTORS, 32, 15},
    {GL_MIN_PROGRAM_TEXEL_OFFSET, -8, -8},
    {GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, 16, 16},
    {GL_MIN_MAP_BUFFER_ALIGNMENT, 64, 64},
};

static void test_limits(void) {
    GLint64 last_index = 0;
    for (int i = 0; i < COUNT(limits); i++) CHECK_EQUAL(get_integer(limits[i].name), limits[i].largest);
    glGetInteger64v(GL_MAX_ELEMENT_INDEX, &last_index);
    CHECK(last_index == 0xFFFFFFFF);
}

static void test_least_limits(void) {
    SoftglContext *context = open_native(1, 1, 0, NULL, (const char *[]){"preset=minimum", "gl-version=3.3", NULL});
    CHECK_EQUAL(get_integer(GL_MINOR_VERSION), 3);
    for (int i = 0; i < COUNT(limits); i++) CHECK_EQUAL(get_integer(limits[i].name), limits[i].least);
    CHECK_GIVES(GL_NO_ERROR, glBindBufferBase(GL_UNIFORM_BUFFER, 35, 0));
    CHECK_GIVES(GL_INVALID_VALUE, glBindBufferBase(GL_UNIFORM_BUFFER, 36, 0));
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

static void test_each_version_has_its_own(void) {
    static const char *const versions[][2] = {{"gl-version=2.1", "1.20"}, {"gl-version=3.0", "1.30"},
        {"gl-version=3.1", "1.40"}, {"gl-version=3.2", "1.50"}, {"gl-version=3.3", "3.30"}};
    for (int i = 0; i < COUNT(versions); i++) {
        SoftglContext *context = open_native(1, 1, 0, NULL, (const char *[]){versions[i][0], "disable-extensions=all", NULL});
        CHECK(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), versions[i][1]));
        CHECK_GIVES(i >= 1 ? GL_NO_ERROR : GL_INVALID_OPERATION, glEnablei(GL_BLEND, 1));
        CHECK_GIVES(i >= 1 ? GL_NO_ERROR : GL_INVALID_OPERATION, glBindFramebuffer(GL_READ_FRAMEBUFFER, 0));
        CHECK_GIVES(i >= 2 ? GL_NO_ERROR : GL_INVALID_ENUM, glBindBuffer(GL_COPY_READ_BUFFER, 0));
        CHECK_GIVES(i >= 3 ? GL_NO_ERROR : GL_INVALID_OPERATION, glProvokingVertex(GL_FIRST_VERTEX_CONVENTION));
        CHECK_GIVES(i >= 4 ? GL_NO_ERROR : GL_INVALID_ENUM, glBlendFunc(GL_SRC1_COLOR, GL_ZERO));
        CHECK_GIVES(i >= 4 ? GL_NO_ERROR : GL_INVALID_ENUM, glBlendFunc(GL_SRC1_ALPHA, GL_ZERO));
        CHECK_GIVES(i >= 4 ? GL_NO_ERROR : GL_INVALID_ENUM, glBlendFunc(GL_ONE, GL_SRC_ALPHA_SATURATE));
        CHECK_EQUAL(shader_parameter(new_shader(GL_FRAGMENT_SHADER, WHITE_330), GL_COMPILE_STATUS), i >= 4);
        softglDestroyContext(context);
    }
    open_context(SIZE, SIZE);
}

static void test_indexed_state(void) {
    static const struct {
        GLenum name, count;
        GLint initial;
    } arrays[] = {
        {GL_BLEND, GL_MAX_DRAW_BUFFERS, 0},
        {GL_COLOR_WRITEMASK, GL_MAX_DRAW_BUFFERS, 1},
        {GL_SAMPLE_MASK_VALUE, GL_MAX_SAMPLE_MASK_WORDS, -1},
        {GL_UNIFORM_BUFFER_BINDING, GL_MAX_UNIFORM_BUFFER_BINDINGS, 0},
        {GL_UNIFORM_BUFFER_START, GL_MAX_UNIFORM_BUFFER_BINDINGS, 0},
        {GL_UNIFORM_BUFFER_SIZE, GL_MAX_UNIFORM_BUFFER_BINDINGS, 0},
        {GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 0},
        {GL_TRANSFORM_FEEDBACK_BUFFER_START, GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 0},
        {GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 0},
    };
    for (int i = 0; i < COUNT(arrays); i++) {
        const GLuint count = (GLuint)get_integer(arrays[i].count);
        for (GLuint index = 0; index < count; index++) CHECK_EQUAL(get_indexed(arrays[i].name, index), arrays[i].initial);
        CHECK_GIVES(GL_INVALID_VALUE, get_indexed(arrays[i].name, count));
    }
    CHECK_GIVES(GL_INVALID_ENUM, get_indexed(GL_DEPTH_TEST, 0));
    CHECK_GIVES(GL_INVALID_ENUM, get_integer(GL_UNIFORM_BUFFER_START));
}

typedef struct {
    GLenum name;
    GLint initial;
} Parameter;

/* `query` reads the parameter `name` into `value`. */
#define CHECK_PARAMETERS(query, ...) \
    do { \
        const Parameter table[] = {__VA_ARGS__}; \
        for (int i = 0; i < COUNT(table); i++) { \
            const GLenum name = table[i].name; \
            GLint value = -7; \
            query; \
            if (value == table[i].initial) continue; \
            check_failed(__FILE__, __LINE__); \
            fprintf(stderr, "0x%04x is %d, not %d\n", name, value, table[i].initial); \
        } \
    } while (0)

#define SAMPLING \
    {GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR}, {GL_TEXTURE_MAG_FILTER, GL_LINEAR}, {GL_TEXTURE_WRAP_S, GL_REPEAT}, \
    {GL_TEXTURE_WRAP_T, GL_REPEAT}, {GL_TEXTURE_WRAP_R, GL_REPEAT}, {GL_TEXTURE_MIN_LOD, -1000}, \
    {GL_TEXTURE_MAX_LOD, 1000}, {GL_TEXTURE_LOD_BIAS, 0}, {GL_TEXTURE_COMPARE_MODE, GL_NONE}, \
    {GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL}, {GL_TEXTURE_SRGB_DECODE_EXT, GL_DECODE_EXT}

static void test_textures_and_samplers(void) {
    GLuint sampler, border[4] = {7, 7, 7, 7};
    glGenSamplers(1, &sampler);
    CHECK_PARAMETERS(glGetSamplerParameteriv(sampler, name, &value), SAMPLING);
    CHECK_PARAMETERS(glGetTexParameteriv(GL_TEXTURE_2D_ARRAY, name, &value), SAMPLING, {GL_TEXTURE_BASE_LEVEL, 0},
        {GL_TEXTURE_MAX_LEVEL, 1000}, {GL_TEXTURE_SWIZZLE_R, GL_RED}, {GL_TEXTURE_SWIZZLE_G, GL_GREEN},
        {GL_TEXTURE_SWIZZLE_B, GL_BLUE}, {GL_TEXTURE_SWIZZLE_A, GL_ALPHA}, {GL_TEXTURE_IMMUTABLE_FORMAT, 0},
        {GL_TEXTURE_IMMUTABLE_LEVELS, 0}, {GL_DEPTH_STENCIL_TEXTURE_MODE, GL_DEPTH_COMPONENT});
    glGetTexParameterIuiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border);
    CHECK(!(border[0] | border[1] | border[2] | border[3]));
    CHECK_PARAMETERS(glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name, &value), {GL_TEXTURE_WIDTH, 0},
        {GL_TEXTURE_HEIGHT, 0}, {GL_TEXTURE_DEPTH, 0}, {GL_TEXTURE_SAMPLES, 0}, {GL_TEXTURE_FIXED_SAMPLE_LOCATIONS, 1},
        {GL_TEXTURE_INTERNAL_FORMAT, is_core() ? GL_RGBA : 1}, {GL_TEXTURE_RED_SIZE, 0}, {GL_TEXTURE_GREEN_SIZE, 0},
        {GL_TEXTURE_BLUE_SIZE, 0}, {GL_TEXTURE_ALPHA_SIZE, 0}, {GL_TEXTURE_DEPTH_SIZE, 0}, {GL_TEXTURE_STENCIL_SIZE, 0},
        {GL_TEXTURE_SHARED_SIZE, 0}, {GL_TEXTURE_RED_TYPE, GL_NONE}, {GL_TEXTURE_GREEN_TYPE, GL_NONE},
        {GL_TEXTURE_BLUE_TYPE, GL_NONE}, {GL_TEXTURE_ALPHA_TYPE, GL_NONE}, {GL_TEXTURE_DEPTH_TYPE, GL_NONE},
        {GL_TEXTURE_COMPRESSED, 0}, {GL_TEXTURE_BUFFER_DATA_STORE_BINDING, 0});
}

static void test_vertex_arrays_and_buffers(void) {
    GLuint array, buffer;
    GLfloat current[4];
    void *pointers[2] = {&array, &array};
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    CHECK_PARAMETERS(glGetVertexAttribiv(15, name, &value), {GL_VERTEX_ATTRIB_ARRAY_ENABLED, 0},
        {GL_VERTEX_ATTRIB_ARRAY_SIZE, 4}, {GL_VERTEX_ATTRIB_ARRAY_STRIDE, 0}, {GL_VERTEX_ATTRIB_ARRAY_TYPE, GL_FLOAT},
        {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, 0}, {GL_VERTEX_ATTRIB_ARRAY_INTEGER, 0}, {GL_VERTEX_ATTRIB_ARRAY_DIVISOR, 0},
        {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, 0});
    glGetVertexAttribfv(is_core() ? 0 : 1, GL_CURRENT_VERTEX_ATTRIB, current);
    CHECK_FLOATS(current, 0, 0, 0, 0, 1);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_UNIFORM_BUFFER, buffer);
    CHECK_PARAMETERS(glGetBufferParameteriv(GL_UNIFORM_BUFFER, name, &value), {GL_BUFFER_SIZE, 0},
        {GL_BUFFER_USAGE, GL_STATIC_DRAW}, {GL_BUFFER_ACCESS, GL_READ_WRITE}, {GL_BUFFER_ACCESS_FLAGS, 0},
        {GL_BUFFER_MAPPED, 0}, {GL_BUFFER_MAP_OFFSET, 0}, {GL_BUFFER_MAP_LENGTH, 0});
    glGetVertexAttribPointerv(15, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointers[0]);
    glGetBufferPointerv(GL_UNIFORM_BUFFER, GL_BUFFER_MAP_POINTER, &pointers[1]);
    CHECK(!pointers[0] && !pointers[1]);
}

static void test_framebuffers_and_renderbuffers(void) {
    GLuint renderbuffer, texture;
    bound_framebuffer();
    CHECK_PARAMETERS(value = get_integer(name), {GL_DRAW_BUFFER0, GL_COLOR_ATTACHMENT0}, {GL_DRAW_BUFFER1, GL_NONE},
        {GL_READ_BUFFER, GL_COLOR_ATTACHMENT0}, {GL_SAMPLES, 0}, {GL_DOUBLEBUFFER, 0});
    CHECK_PARAMETERS(glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT7, name, &value),
        {GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL_NONE}, {GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, 0});
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RG16I, 1, 1);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT7, texture, 0);
    CHECK_PARAMETERS(glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT7, name, &value),
        {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, 0}, {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, GL_NONE},
        {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, 0}, {GL_FRAMEBUFFER_ATTACHMENT_LAYERED, 0},
        {GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, GL_LINEAR}, {GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL_INT},
        {GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, 16}, {GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, 0});
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    CHECK_PARAMETERS(glGetRenderbufferParameteriv(GL_RENDERBUFFER, name, &value), {GL_RENDERBUFFER_WIDTH, 0},
        {GL_RENDERBUFFER_HEIGHT, 0}, {GL_RENDERBUFFER_INTERNAL_FORMAT, GL_RGBA}, {GL_RENDERBUFFER_RED_SIZE, 0},
        {GL_RENDERBUFFER_GREEN_SIZE, 0}, {GL_RENDERBUFFER_BLUE_SIZE, 0}, {GL_RENDERBUFFER_ALPHA_SIZE, 0},
        {GL_RENDERBUFFER_DEPTH_SIZE, 0}, {GL_RENDERBUFFER_STENCIL_SIZE, 0}, {GL_RENDERBUFFER_SAMPLES, 0});
}

static void test_shaders_and_programs(void) {
    const GLuint shader = glCreateShader(GL_GEOMETRY_SHADER), program = glCreateProgram();
    CHECK_PARAMETERS(value = shader_parameter(shader, name), {GL_SHADER_TYPE, GL_GEOMETRY_SHADER}, {GL_DELETE_STATUS, 0},
        {GL_COMPILE_STATUS, 0}, {GL_INFO_LOG_LENGTH, 0}, {GL_SHADER_SOURCE_LENGTH, 0});
    CHECK_PARAMETERS(value = program_parameter(program, name), {GL_DELETE_STATUS, 0}, {GL_LINK_STATUS, 0},
        {GL_VALIDATE_STATUS, 0}, {GL_ATTACHED_SHADERS, 0}, {GL_INFO_LOG_LENGTH, 0}, {GL_ACTIVE_UNIFORMS, 0},
        {GL_ACTIVE_UNIFORM_MAX_LENGTH, 0}, {GL_ACTIVE_ATTRIBUTES, 0}, {GL_ACTIVE_ATTRIBUTE_MAX_LENGTH, 0},
        {GL_TRANSFORM_FEEDBACK_BUFFER_MODE, GL_INTERLEAVED_ATTRIBS}, {GL_TRANSFORM_FEEDBACK_VARYINGS, 0},
        {GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH, 0}, {GL_ACTIVE_UNIFORM_BLOCKS, 0},
        {GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH, 0}, {GL_PROGRAM_BINARY_LENGTH, 0},
        {GL_PROGRAM_BINARY_RETRIEVABLE_HINT, 0});
}

static void test_linked_programs(void) {
    const GLuint program = new_program(
        GLSL_330(layout(std140) uniform Block { mat2 turn[2]; }; void main() { gl_Position = turn[1][0].xyxy; }), WHITE_330);
    const GLuint first = 0;
    add_shader(program, GL_GEOMETRY_SHADER, GLSL_330(layout(lines) in; layout(points, max_vertices = 3) out;
        void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }));
    link_and_use(program);
    CHECK_PARAMETERS(value = program_parameter(program, name), {GL_GEOMETRY_VERTICES_OUT, 3},
        {GL_GEOMETRY_INPUT_TYPE, GL_LINES}, {GL_GEOMETRY_OUTPUT_TYPE, GL_POINTS});
    CHECK_PARAMETERS(glGetActiveUniformBlockiv(program, 0, name, &value), {GL_UNIFORM_BLOCK_BINDING, 0},
        {GL_UNIFORM_BLOCK_DATA_SIZE, 64}, {GL_UNIFORM_BLOCK_NAME_LENGTH, 6}, {GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, 1},
        {GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, 0}, {GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, 1},
        {GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, 0}, {GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, 0});
    CHECK_PARAMETERS(glGetActiveUniformsiv(program, 1, &first, name, &value), {GL_UNIFORM_TYPE, GL_FLOAT_MAT2},
        {GL_UNIFORM_SIZE, 2}, {GL_UNIFORM_NAME_LENGTH, 8}, {GL_UNIFORM_BLOCK_INDEX, 0}, {GL_UNIFORM_OFFSET, 0},
        {GL_UNIFORM_ARRAY_STRIDE, 32}, {GL_UNIFORM_MATRIX_STRIDE, 16}, {GL_UNIFORM_IS_ROW_MAJOR, 0});
}

static void test_queries_and_syncs(void) {
    const GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    CHECK_PARAMETERS(glGetSynciv(sync, name, 1, NULL, &value), {GL_OBJECT_TYPE, GL_SYNC_FENCE},
        {GL_SYNC_STATUS, GL_SIGNALED}, {GL_SYNC_CONDITION, GL_SYNC_GPU_COMMANDS_COMPLETE}, {GL_SYNC_FLAGS, 0});
    CHECK_PARAMETERS(glGetQueryiv(name, GL_QUERY_COUNTER_BITS, &value), {GL_SAMPLES_PASSED, 32}, {GL_ANY_SAMPLES_PASSED, 1},
        {GL_PRIMITIVES_GENERATED, 64}, {GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 64}, {GL_TIME_ELAPSED, 64},
        {GL_TIMESTAMP, 64});
    CHECK_PARAMETERS(glGetQueryiv(name, GL_CURRENT_QUERY, &value), {GL_SAMPLES_PASSED, 0}, {GL_ANY_SAMPLES_PASSED, 0},
        {GL_PRIMITIVES_GENERATED, 0}, {GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 0}, {GL_TIME_ELAPSED, 0},
        {GL_TIMESTAMP, 0});
}

int main(void) {
    RUN_IN_BOTH(test_limits);
    RUN(test_least_limits);
    RUN(test_each_version_has_its_own);
    RUN_IN_BOTH(test_indexed_state);
    RUN_IN_BOTH(test_textures_and_samplers);
    RUN_IN_BOTH(test_vertex_arrays_and_buffers);
    RUN_IN_BOTH(test_framebuffers_and_renderbuffers);
    RUN_IN_BOTH(test_shaders_and_programs);
    RUN_IN_BOTH(test_linked_programs);
    RUN_IN_BOTH(test_queries_and_syncs);
    return finish();
}
