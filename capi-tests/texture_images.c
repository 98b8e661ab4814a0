/* Defining, changing and reading back texture images, and the errors of doing so. */
#include <limits.h>

#include "texture.h"

#define DXT1 GL_COMPRESSED_RGB_S3TC_DXT1_EXT

/* The texel at an index of a small 2D level, as 0xRRGGBBAA. */
static GLuint texel(GLint level, int index) {
    GLuint texels[256] = {0};
    glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    return texels[index];
}

static void test_wrong_images_change_nothing(void) {
    static const struct {
        GLenum target;
        GLint level, internal, width, height, border;
        GLenum format, error;
    } rows[] = {
        {GL_TEXTURE_3D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_INVALID_ENUM},
        {GL_TEXTURE_CUBE_MAP, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_INVALID_ENUM},
        {GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_STENCIL_INDEX, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, -1, GL_RGBA, 4, 4, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 15, GL_RGBA, 1, 1, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 1, GL_RGBA, 16384, 1, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, 5, 4, 4, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGBA, -1, 4, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGBA, INT_MAX, INT_MAX, 1, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGBA, 1, 4, 1, GL_RGBA, GL_INVALID_VALUE},
        {GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 8, 8, 2, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_RECTANGLE_ARB, 0, GL_RGBA, 4, 4, 1, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_RECTANGLE_ARB, 1, GL_RGBA, 4, 4, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, GL_RGBA, 4, 2, 0, GL_RGBA, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_DEPTH_COMPONENT, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, 4, 4, 0, GL_LUMINANCE, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, 0, GL_RGBA32F_ARB, 16384, 16384, 0, GL_RGBA, GL_OUT_OF_MEMORY},
    };
    solid_level(GL_TEXTURE_2D, 0, GL_RGBA, 4, 0x01020304);
    for (int i = 0; i < COUNT(rows); i++) {
        glTexImage2D(rows[i].target, rows[i].level, rows[i].internal, rows[i].width, rows[i].height, rows[i].border,
                     rows[i].format, GL_FLOAT, NULL);
        CHECK_ERROR(rows[i].error);
        CHECK_EQUAL(texel(0, 15), 0x01020304);
    }
    glTexImage3D(GL_TEXTURE_3D, 0, GL_DEPTH_COMPONENT, 1, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_level_queries(void) {
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 3, GL_TEXTURE_INTERNAL_FORMAT), 1);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 3, GL_TEXTURE_HEIGHT), 0);
    glTexImage1D(GL_TEXTURE_1D, 2, GL_LUMINANCE16F_ARB, 7, 1, GL_RED, GL_FLOAT, NULL);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_WIDTH), 7);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_HEIGHT), 1);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_BORDER), 1);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_LUMINANCE_SIZE), 16);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_LUMINANCE_TYPE_ARB), GL_FLOAT);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_RED_SIZE), 0);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 2, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), -1);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_proxies(void) {
    GLint limit = get_integer(GL_MAX_TEXTURE_SIZE);
    CHECK_EQUAL(limit, 16384);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, limit + 2, limit + 2, 1, GL_RGBA, GL_FLOAT, NULL);
    CHECK_EQUAL(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), limit + 2);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, limit + 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    CHECK_EQUAL(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    CHECK_EQUAL(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_RED_SIZE), 0);
    glTexStorage2D(GL_PROXY_TEXTURE_CUBE_MAP, 3, GL_RGB8, 20, 20);
    CHECK_EQUAL(level_parameter(GL_PROXY_TEXTURE_CUBE_MAP, 2, GL_TEXTURE_WIDTH), 5);
    CHECK_ERROR(GL_NO_ERROR);
    glTextureImage1DEXT(3, GL_PROXY_TEXTURE_1D, 0, GL_RGBA, 4, 0, GL_RGBA, GL_FLOAT, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_sub_images_count_from_inside_the_border(void) {
    const GLuint color = 0x11223344;
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 1, GL_RGBA, GL_FLOAT, NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 2, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    CHECK_EQUAL(texel(0, 12), color);
    CHECK_EQUAL(texel(0, 13), 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    CHECK_ERROR(GL_INVALID_VALUE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, INT_MAX, 0, INT_MAX, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    CHECK_ERROR(GL_INVALID_VALUE);

    set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
    glEnable(GL_TEXTURE_2D);
    textured_rect(-1, 1, -3, 3, -2, 2, 0);
    CHECK_PIXEL(9, 9, 0x11, 0x22, 0x33, 0x44);
}

static void test_copies(void) {
    glClearColor(0.2f, 0.4f, 0.6f, 0.8f);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 0, 0, 4, 4, 0);
    CHECK_EQUAL(texel(0, 5), 0x330000cc);
    glPixelTransferf(GL_RED_SCALE, 2);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, -1, -1, 2, 2);
    CHECK_EQUAL(texel(0, 5), 0x660000cc);
    CHECK_EQUAL(texel(0, 6), 0x330000cc);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, 3, 0, 0, 4, 4, 0);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void test_mipmaps_follow_the_base_level(void) {
    const GLuint black[4] = {0};
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    solid_level(GL_TEXTURE_2D, 0, GL_RGBA, 4, 0x40404040);
    CHECK_EQUAL(texel(2, 0), 0x40404040);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, black);
    CHECK_EQUAL(texel(2, 0), 0x30303030);
    solid_level(GL_TEXTURE_2D, 1, GL_RGBA, 2, 0x80808080);
    CHECK_EQUAL(texel(2, 0), 0x30303030);

    new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 1, GL_RGBA, 12, 0x10203040);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 3);
    glGenerateMipmap(GL_TEXTURE_2D);
    CHECK_EQUAL(texel(3, 8), 0x10203040);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 4, GL_TEXTURE_WIDTH), 0);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_compressed_images(void) {
    /* Four blocks of one colour each: red, green, blue and white in 5:6:5. */
    const GLushort blocks[4][4] = {{0xf800}, {0x07e0}, {0x001f}, {0xffff}};
    GLushort got[4][4];
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 6, 6, 0, sizeof blocks, blocks);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), sizeof blocks);
    CHECK_EQUAL(texel(0, 5), 0x00ff00ff);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 2, 2, DXT1, 8, blocks);
    CHECK_EQUAL(texel(0, 35), 0xff0000ff);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, got);
    CHECK(memcmp(got, blocks, 24) == 0 && memcmp(got[3], blocks[0], 8) == 0);

    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 4, 4, DXT1, 8, blocks);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, 8, blocks);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_RGB, 8, blocks);
    CHECK_ERROR(GL_INVALID_ENUM);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 2, 8, blocks);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 0, 16, blocks);
    CHECK_ERROR(GL_INVALID_VALUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 4, 4, 0, 8, blocks);
    CHECK_ERROR(GL_INVALID_ENUM);
    glCompressedTexImage1D(GL_TEXTURE_1D, 0, DXT1, 4, 0, 8, blocks);
    CHECK_ERROR(GL_INVALID_ENUM);

    solid_level(GL_TEXTURE_2D, 0, DXT1, 4, 0x0000ffff);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED), GL_TRUE);
    CHECK_EQUAL(texel(0, 9), 0x0000ffff);
    glTexImage1D(GL_TEXTURE_1D, 0, DXT1, 4, 0, GL_RGB, GL_FLOAT, NULL);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_1D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_RGB);
    solid_level(GL_TEXTURE_2D, 0, GL_COMPRESSED_SRGB_ALPHA_EXT, 4, 0);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA);
    CHECK_EQUAL(get_integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 10);
    CHECK_EQUAL(get_integer(GL_COMPRESSED_TEXTURE_FORMATS), DXT1);
}

static void test_immutable_storage(void) {
    const GLuint green = 0x00ff00ff;
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    CHECK_ERROR(GL_INVALID_OPERATION);
    new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA, 4, 4);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexStorage2D(GL_TEXTURE_2D, 4, GL_RGBA8, 7, 4);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 2, 3);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D, GL_TEXTURE_IMMUTABLE_FORMAT), GL_TRUE);
    solid_level(GL_TEXTURE_2D, 1, GL_RGBA8, 1, green);
    CHECK_ERROR(GL_INVALID_OPERATION);

    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &green);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 9);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL), 9);
    glEnable(GL_TEXTURE_2D);
    draw_texture(1, 1);
    CHECK_PIXEL(9, 9, 0, 255, 0, 255);
}

static void test_lists_keep_their_own_copy(void) {
    GLuint color = 0x01020304;
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_FLOAT, NULL);
    glEndList();
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    CHECK_EQUAL(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 8);
    color = 0;
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    glCallList(1);
    CHECK_EQUAL(texel(0, 0), 0x01020304);
}

int main(void) {
    RUN(test_wrong_images_change_nothing);
    RUN(test_level_queries);
    RUN(test_proxies);
    RUN(test_sub_images_count_from_inside_the_border);
    RUN(test_copies);
    RUN(test_mipmaps_follow_the_base_level);
    RUN(test_compressed_images);
    RUN(test_immutable_storage);
    RUN(test_lists_keep_their_own_copy);
    return finish();
}
