/* The formats of OpenGL 3: what they hold, which pixels they take, and when they can be sampled. */
#include <sys/resource.h>

#include "profile.h"
#include "texture.h"

static void one_texel(GLenum internal, GLenum format, GLenum type, const void *texel) {
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal, 1, 1, 0, format, type, texel);
}

static GLint property(GLenum name) { return level_parameter(GL_TEXTURE_2D, 0, name); }

static void test_sizes_and_types(void) {
    static const struct {
        GLenum internal, format;
        GLint red, blue, alpha, type;
    } rows[] = {
        {GL_R8_SNORM, GL_RGBA, 8, 0, 0, GL_SIGNED_NORMALIZED},
        {GL_RGBA16_SNORM, GL_RGBA, 16, 16, 16, GL_SIGNED_NORMALIZED},
        {GL_RGB10_A2, GL_RGBA, 10, 10, 2, GL_UNSIGNED_NORMALIZED},
        {GL_RGB565, GL_RGBA, 8, 8, 0, GL_UNSIGNED_NORMALIZED},
        {GL_R11F_G11F_B10F, GL_RGBA, 11, 10, 0, GL_FLOAT},
        {GL_RGB9_E5, GL_RGBA, 9, 9, 0, GL_FLOAT},
        {GL_RG16I, GL_RGBA_INTEGER, 16, 0, 0, GL_INT},
        {GL_RGB32UI, GL_RGBA_INTEGER, 32, 32, 0, GL_UNSIGNED_INT},
        {GL_RGB10_A2UI, GL_RGBA_INTEGER, 10, 10, 2, GL_UNSIGNED_INT},
        {GL_COMPRESSED_SIGNED_RG_RGTC2, GL_RGBA, 8, 0, 0, GL_SIGNED_NORMALIZED},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        one_texel(rows[i].internal, rows[i].format, GL_BYTE, NULL);
        CHECK_EQUAL(property(GL_TEXTURE_INTERNAL_FORMAT), rows[i].internal);
        CHECK_EQUAL(property(GL_TEXTURE_RED_SIZE), rows[i].red);
        CHECK_EQUAL(property(GL_TEXTURE_BLUE_SIZE), rows[i].blue);
        CHECK_EQUAL(property(GL_TEXTURE_ALPHA_SIZE), rows[i].alpha);
        CHECK_EQUAL(property(GL_TEXTURE_RED_TYPE), rows[i].type);
        CHECK_EQUAL(property(GL_TEXTURE_SHARED_SIZE), rows[i].internal == GL_RGB9_E5 ? 5 : 0);
    }
}

static void test_floats_are_rounded_and_clamped(void) {
    static const struct {
        GLenum internal;
        GLfloat given[4], held[4];
    } rows[] = {
        {GL_RGBA8_SNORM, {-2, -0.25f, 0, 2}, {-1, -32 / 127.0f, 0, 1}},
        {GL_RG16_SNORM, {0.25f, -1, 1, 0}, {8192 / 32767.0f, -1, 0, 1}},
        {GL_RGB10_A2, {0.25f, -1, 2, 0.3f}, {256 / 1023.0f, 0, 1, 1 / 3.0f}},
        {GL_R11F_G11F_B10F, {-1, 1e9f, 1.51f, 0}, {0, 65024, 1.5f, 1}},
        {GL_RGB9_E5, {256, 1.25f, -3, 0}, {256, 1, 0, 1}},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        GLfloat got[4];
        one_texel(rows[i].internal, GL_RGBA, GL_FLOAT, rows[i].given);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, got);
        check_floats(got, rows[i].held, 4, 1e-6, __FILE__, __LINE__);
    }
}

static void test_integers_are_clamped_and_never_scaled(void) {
    static const GLint given[4] = {-200, 300, -2147483647, 2147483647};
    static const struct {
        GLenum internal;
        GLint held[4];
    } rows[] = {
        {GL_RGBA8I, {-128, 127, -128, 127}}, {GL_RGBA8UI, {0, 255, 0, 255}},   {GL_RG16I, {-200, 300, 0, 1}},
        {GL_RGB10_A2UI, {0, 300, 0, 3}},     {GL_RGB32I, {-200, 300, -2147483647, 1}},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        GLint got[4];
        one_texel(rows[i].internal, GL_RGBA_INTEGER, GL_INT, given);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_INT, got);
        CHECK(!memcmp(got, rows[i].held, sizeof got));
    }
}

static void test_pixels_must_suit_the_image(void) {
    GLuint room[4];
    CHECK_GIVES(GL_INVALID_OPERATION, one_texel(GL_RGBA8, GL_RGBA_INTEGER, GL_INT, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, one_texel(GL_RGBA8I, GL_RGBA, GL_INT, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, one_texel(GL_RGBA8I, GL_RGBA_INTEGER, GL_FLOAT, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, one_texel(GL_RGBA8, GL_RGBA, GL_UNSIGNED_INT_5_9_9_9_REV, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, one_texel(GL_STENCIL_INDEX8, GL_RED, GL_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, one_texel(GL_COMPRESSED_RGB8_ETC2, GL_RGB, GL_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, 0, 0, 1, 1, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, room));
    CHECK_EQUAL(property(GL_TEXTURE_WIDTH), 0);
    CHECK_GIVES(GL_NO_ERROR, one_texel(GL_R8UI, GL_RED_INTEGER, GL_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_INT, room));
    CHECK_GIVES(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
}

static void test_the_core_profile_lacks_the_old_formats(void) {
    const int core = is_core();
    CHECK_GIVES(core ? GL_INVALID_VALUE : GL_NO_ERROR, one_texel(3, GL_RGB, GL_BYTE, NULL));
    CHECK_GIVES(core ? GL_INVALID_VALUE : GL_NO_ERROR, one_texel(GL_ALPHA, GL_RGB, GL_BYTE, NULL));
    CHECK_GIVES(core ? GL_INVALID_VALUE : GL_NO_ERROR, one_texel(GL_INTENSITY16F_ARB, GL_RGB, GL_BYTE, NULL));
    CHECK_GIVES(core ? GL_INVALID_ENUM : GL_NO_ERROR, one_texel(GL_RGBA8, GL_ALPHA, GL_BYTE, NULL));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 1, GL_RGBA, GL_BYTE, NULL);
    CHECK_ERROR(core ? GL_INVALID_VALUE : GL_NO_ERROR);
    CHECK_GIVES(core ? GL_INVALID_OPERATION : GL_NO_ERROR, glBindTexture(GL_TEXTURE_2D, 77));
}

static void test_depth_is_red_in_the_core_profile(void) {
    const GLfloat depth = 1;
    const int others = is_core() ? 0 : 255;
    one_texel(GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    prepare_cover(GLSL_330(uniform sampler2D s; out vec4 color; void main() { color = texture(s, vec2(0.5)); }));
    cover();
    CHECK_PIXEL(0, 0, 255, others, others, 255);
}

/* The bound texture has 10 and 200 side by side, and is sampled where they meet. */
static void check_only_extremes_are_filtered(void) {
    static const GLint rows[][3] = {{GL_WEIGHTED_AVERAGE_EXT, GL_NEAREST, 200},
                                    {GL_WEIGHTED_AVERAGE_EXT, GL_LINEAR, 0},
                                    {GL_MIN, GL_LINEAR, 10},
                                    {GL_MAX, GL_LINEAR, 200}};
    prepare_cover(GLSL_330(uniform usampler2D s; out vec4 color;
                           void main() { color = vec4(float(texture(s, vec2(0.6, 0.5)).r) / 255.0, 0, 0, 1); }));
    for (int i = 0; i < COUNT(rows); i++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, rows[i][0]);
        set_filters(GL_TEXTURE_2D, rows[i][1], rows[i][1]);
        cover();
        CHECK_PIXEL(0, 0, rows[i][2], 0, 0, 255);
    }
}

static void test_integers_and_stencil_have_no_mean(void) {
    static const GLuint values[2] = {10, 200};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 2, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, values);
    check_only_extremes_are_filtered();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX8, 2, 1, 0, GL_STENCIL_INDEX, GL_UNSIGNED_INT, values);
    check_only_extremes_are_filtered();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 2, 1, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, values);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    check_only_extremes_are_filtered();
}

static void test_srgb_decoding_can_be_skipped(void) {
    solid_texture(GL_SRGB8, 0x808080FF);
    draw_texture(1, 1);
    CHECK_PIXEL(0, 0, 55, 55, 55, 255);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    draw_texture(1, 1);
    CHECK_PIXEL(0, 0, 128, 128, 128, 255);
}

static void test_signs_are_those_of_the_first_draw_buffer(void) {
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RG8_SNORM, 0);
    CHECK_STATE(GL_RGBA_SIGNED_COMPONENTS_EXT, 0, 1, 1, 0, 0);
    glDrawBuffer(GL_NONE);
    CHECK_STATE(GL_RGBA_SIGNED_COMPONENTS_EXT, 0, 0, 0, 0, 0);
}

static void test_a_shared_exponent_cannot_be_drawn_to(void) {
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB9_E5, 0);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

static long peak_mebibytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024;
}

static void test_a_volume_takes_its_own_size(void) {
    enum { SIDE = 512 };
    static GLushort slice[SIDE * SIDE];
    const long before = peak_mebibytes();
    memset(slice, 0x40, sizeof slice);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE16, SIDE, SIDE, SIDE, 0, GL_LUMINANCE, GL_UNSIGNED_SHORT, NULL);
    for (int z = 0; z < SIDE; z++) {
        glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, z, SIDE, SIDE, 1, GL_LUMINANCE, GL_UNSIGNED_SHORT, slice);
    }
    set_filters(GL_TEXTURE_3D, GL_LINEAR, GL_LINEAR);
    glEnable(GL_TEXTURE_3D);
    textured_rect(-1, 1, 0, 0, 1, 1, 0.999f);
    CHECK_PIXEL(0, 0, 64, 64, 64, 255);
    CHECK(peak_mebibytes() - before < 288);
}

static void test_a_fetch_always_decodes_srgb(void) {
    solid_texture(GL_SRGB8, 0x808080FF);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    prepare_cover(GLSL_330(uniform sampler2D s; out vec4 color; void main() { color = texelFetch(s, ivec2(0), 0); }));
    cover();
    CHECK_PIXEL(0, 0, 55, 55, 55, 255);
    prepare_cover(GLSL_330(uniform sampler2D s; out vec4 color; void main() { color = texture(s, vec2(0.5)); }));
    cover();
    CHECK_PIXEL(0, 0, 128, 128, 128, 255);
}

int main(void) {
    RUN(test_a_volume_takes_its_own_size);
    RUN_IN_BOTH(test_sizes_and_types);
    RUN(test_floats_are_rounded_and_clamped);
    RUN(test_integers_are_clamped_and_never_scaled);
    RUN_IN_BOTH(test_pixels_must_suit_the_image);
    RUN_IN_BOTH(test_the_core_profile_lacks_the_old_formats);
    RUN_IN_BOTH(test_depth_is_red_in_the_core_profile);
    RUN(test_integers_and_stencil_have_no_mean);
    RUN(test_srgb_decoding_can_be_skipped);
    RUN(test_signs_are_those_of_the_first_draw_buffer);
    RUN(test_a_shared_exponent_cannot_be_drawn_to);
    RUN(test_a_fetch_always_decodes_srgb);
    return finish();
}
