/* Array, buffer and multisample textures. */
#include "profile.h"
#include "texture.h"

#define MULTISAMPLE GL_TEXTURE_2D_MULTISAMPLE

static void test_the_rows_of_a_1d_array_are_layers(void) {
    static const GLubyte rows[3][4] = {{0, 20, 40, 60}, {100, 100, 100, 100}, {1, 3, 5, 7}};
    static const GLubyte middle[2] = {200, 200};
    GLubyte halves[3][2];
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_R8, 4, 3, 0, GL_RED, GL_UNSIGNED_BYTE, rows);
    glTexSubImage2D(GL_TEXTURE_1D_ARRAY, 0, 2, 1, 2, 1, GL_RED, GL_UNSIGNED_BYTE, middle);
    glGenerateMipmap(GL_TEXTURE_1D_ARRAY);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D_ARRAY, 2, GL_TEXTURE_HEIGHT), 3);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D_ARRAY, 3, GL_TEXTURE_WIDTH), 0);
    glGetTexImage(GL_TEXTURE_1D_ARRAY, 1, GL_RED, GL_UNSIGNED_BYTE, halves);
    CHECK(!memcmp(halves, (GLubyte[]){10, 50, 100, 200, 2, 6}, sizeof halves));

    prepare_cover(GLSL_330(uniform sampler1DArray s; out vec4 color;
                           void main() { color = texelFetch(s, ivec2(1, 1), 1); }));
    cover();
    CHECK_PIXEL(0, 0, 200, 0, 0, 255);
}

static void test_layers_have_a_limit_of_their_own(void) {
    const GLint most = get_integer(GL_MAX_ARRAY_TEXTURE_LAYERS);
    glTexImage3D(GL_PROXY_TEXTURE_2D_ARRAY, 5, GL_R8, 1, 1, most, 0, GL_RED, GL_BYTE, NULL);
    CHECK_EQUAL(level_parameter(GL_PROXY_TEXTURE_2D_ARRAY, 5, GL_TEXTURE_DEPTH), most);
    CHECK_GIVES(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_R8, 1, most + 1, 0, GL_RED, GL_BYTE, NULL));
    new_texture(GL_TEXTURE_2D_ARRAY);
    CHECK_GIVES(GL_INVALID_OPERATION, glTexStorage3D(GL_TEXTURE_2D_ARRAY, 3, GL_R8, 2, 2, 64));
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_R8, 2, 2, 64);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_IMMUTABLE_LEVELS), 2);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D_ARRAY, 1, GL_TEXTURE_DEPTH), 64);
}

static void test_compressed_layers(void) {
    static const GLubyte blocks[2][8] = {{11}, {22}};
    static const GLubyte replacement[8] = {33};
    const GLenum format = GL_COMPRESSED_RED_RGTC1;
    GLubyte texels[2][16];
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, format, 4, 4, 2, 0, sizeof blocks, blocks);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, format, 4, 4, 2, 0, sizeof blocks, blocks);
    glCompressedTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 1, 4, 4, 1, format, sizeof replacement, replacement);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    CHECK(texels[0][15] == 11 && texels[1][0] == 33);
}

static void test_a_buffer_texture_follows_its_buffer(void) {
    static const GLfloat colors[2][3] = {{1, 0, 0}, {0, 1, 0}};
    const GLuint buffer = bound_buffer(GL_TEXTURE_BUFFER, sizeof colors, colors);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_INTERNAL_FORMAT), is_core() ? GL_R8 : GL_LUMINANCE8);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB32F, buffer);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_WIDTH), 2);
    CHECK_EQUAL(get_integer(GL_TEXTURE_BUFFER_DATA_STORE_BINDING), buffer);
    prepare_cover(GLSL_330(uniform samplerBuffer s; out vec4 color;
                           void main() { color = vec4(texelFetch(s, 1).rgb, 1); }));
    cover();
    glBufferSubData(GL_TEXTURE_BUFFER, sizeof colors[0], sizeof colors[0], colors[0]);
    CHECK_PIXEL(0, 0, 0, 255, 0, 255);
    cover();
    CHECK_PIXEL(0, 0, 255, 0, 0, 255);
    ((GLfloat *)glMapBuffer(GL_TEXTURE_BUFFER, GL_WRITE_ONLY))[5] = 1;
    glUnmapBuffer(GL_TEXTURE_BUFFER);
    cover();
    CHECK_PIXEL(0, 0, 255, 0, 255, 255);

    /* Part of a texel is no texel, and what lies beyond the last is zero. */
    glBufferData(GL_TEXTURE_BUFFER, sizeof colors - 1, colors, GL_STATIC_DRAW);
    cover();
    CHECK_PIXEL(0, 0, 0, 0, 0, 255);
}

static void test_what_buffer_textures_refuse(void) {
    static const GLenum formats[] = {GL_RGBA, GL_RGBA4, GL_RGB8, GL_RGB10_A2, GL_R8_SNORM, GL_DEPTH_COMPONENT32F};
    for (int i = 0; i < COUNT(formats); i++) CHECK_GIVES(GL_INVALID_ENUM, glTexBuffer(GL_TEXTURE_BUFFER, formats[i], 0));
    CHECK_GIVES(GL_INVALID_ENUM, glTexBuffer(GL_TEXTURE_1D, GL_R8, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glTexBuffer(GL_TEXTURE_BUFFER, GL_R8, 77));
    CHECK_GIVES(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_BUFFER, GL_TEXTURE_MIN_FILTER, GL_NEAREST));
    CHECK_GIVES(GL_INVALID_ENUM, glTexImage1D(GL_TEXTURE_BUFFER, 0, GL_R8, 1, 0, GL_RED, GL_BYTE, NULL));
}

static void test_multisample_images(void) {
    GLint counts[2] = {-1, -1};
    glGetInternalformativ(MULTISAMPLE, GL_R8I, GL_SAMPLES, 2, counts);
    CHECK(counts[0] == 4 && counts[1] == -1);
    CHECK_GIVES(GL_INVALID_VALUE, glGetInternalformativ(MULTISAMPLE, GL_R8I, GL_SAMPLES, -1, counts));
    CHECK_GIVES(GL_INVALID_VALUE, glTexImage2DMultisample(MULTISAMPLE, 0, GL_R8, 2, 2, GL_TRUE));
    CHECK_GIVES(GL_INVALID_OPERATION, glTexImage2DMultisample(MULTISAMPLE, 5, GL_R8, 2, 2, GL_TRUE));
    CHECK_GIVES(GL_INVALID_ENUM, glTexImage2DMultisample(MULTISAMPLE, 4, GL_RGB9_E5, 2, 2, GL_TRUE));
    CHECK_GIVES(GL_INVALID_ENUM, glTexImage2DMultisample(GL_TEXTURE_2D, 4, GL_R8, 2, 2, GL_TRUE));
    CHECK_GIVES(GL_INVALID_ENUM, glTexImage2D(MULTISAMPLE, 0, GL_R8, 2, 2, 0, GL_RED, GL_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, glTexParameteri(MULTISAMPLE, GL_TEXTURE_MIN_FILTER, GL_NEAREST));
    CHECK_GIVES(GL_NO_ERROR, glTexImage2DMultisample(GL_PROXY_TEXTURE_2D_MULTISAMPLE, 5, GL_R8, 2, 2, GL_TRUE));

    const GLuint texture = new_texture(MULTISAMPLE);
    glTexStorage2DMultisample(MULTISAMPLE, 2, GL_RG8, SIZE, SIZE, GL_FALSE);
    CHECK_EQUAL(level_parameter(MULTISAMPLE, 0, GL_TEXTURE_SAMPLES), 4);
    CHECK_EQUAL(level_parameter(MULTISAMPLE, 0, GL_TEXTURE_FIXED_SAMPLE_LOCATIONS), GL_FALSE);
    CHECK_GIVES(GL_INVALID_OPERATION, glTexImage2DMultisample(MULTISAMPLE, 4, GL_R8, 2, 2, GL_TRUE));
    bound_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, MULTISAMPLE, texture, 0);
    glClearColor(1, 1, 1, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    prepare_cover(GLSL_330(uniform sampler2DMS s; out vec4 color; void main() { color = texelFetch(s, ivec2(1), 3); }));
    cover();
    CHECK_PIXEL(0, 0, 255, 255, 0, 255);
}

static void test_invalidation_checks_its_box(void) {
    const GLuint cube = new_texture(GL_TEXTURE_CUBE_MAP);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_R8, 4, 4);
    CHECK_GIVES(GL_NO_ERROR, glInvalidateTexSubImage(cube, 0, 1, 1, 1, 3, 3, 5));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateTexSubImage(cube, 0, 1, 1, 1, 3, 3, 6));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateTexImage(cube, -1));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateTexImage(0, 0));
}

int main(void) {
    RUN_IN_BOTH(test_the_rows_of_a_1d_array_are_layers);
    RUN(test_layers_have_a_limit_of_their_own);
    RUN(test_compressed_layers);
    RUN_IN_BOTH(test_a_buffer_texture_follows_its_buffer);
    RUN(test_what_buffer_textures_refuse);
    RUN_IN_BOTH(test_multisample_images);
    RUN(test_invalidation_checks_its_box);
    return finish();
}
