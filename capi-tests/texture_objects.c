/* Which texture a draw uses, and how it is applied: names, sharing, completeness, samplers and texture functions. */
#include "texture.h"

static const GLuint RED = 0xff0000ff, GREEN = 0x00ff00ff, BLUE = 0x0000ffff;

/* Draws, and checks the colour. White means that no texture applied. */
#define CHECK_DRAWS(r, g, b) (draw_texture(1, 1), CHECK_PIXEL(9, 9, r, g, b, 255))

static void test_any_name_can_be_bound(void) {
    solid_level(GL_TEXTURE_2D, 0, GL_RGBA, 1, RED);
    glEnable(GL_TEXTURE_2D);
    CHECK(!glIsTexture(4000000000u));
    glBindTexture(GL_TEXTURE_2D, 4000000000u);
    CHECK(glIsTexture(4000000000u));
    solid_level(GL_TEXTURE_2D, 0, GL_RGBA, 1, GREEN);
    CHECK_DRAWS(0, 255, 0);
    glBindTexture(GL_TEXTURE_3D, 4000000000u);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindTexture(GL_TEXTURE_2D, 0);
    CHECK_DRAWS(255, 0, 0);
}

static void test_deleting_unbinds_from_every_unit(void) {
    GLuint name = solid_texture(GL_RGBA, RED);
    GLboolean resident = 7;
    glActiveTexture(GL_TEXTURE5);
    glBindTexture(GL_TEXTURE_2D, name);
    CHECK(glAreTexturesResident(1, &name, &resident) && resident == 7);
    draw_texture(1, 1);
    glDeleteTextures(1, &name);
    CHECK_PIXEL(9, 9, 255, 0, 0, 255);
    CHECK_EQUAL(get_integer(GL_TEXTURE_BINDING_2D), 0);
    CHECK_DRAWS(255, 255, 255);
    CHECK(!glAreTexturesResident(1, &name, &resident));
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_queued_draws_keep_their_texels(void) {
    const int sizes[] = {2, 512};
    glEnable(GL_TEXTURE_2D);
    set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    for (int i = 0; i < COUNT(sizes); i++) {
        solid_level(GL_TEXTURE_2D, 0, GL_RGBA, sizes[i], RED);
        textured_rect(-1, -0.5f, 0, 0, 0, 0, 0);
        solid_level(GL_TEXTURE_2D, 0, GL_RGBA, sizes[i], GREEN);
        textured_rect(-0.5f, 0, 0, 0, 0, 0, 0);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &BLUE);
        textured_rect(0, 0.5f, 0, 0, 0, 0, 0);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, sizes[i], sizes[i], 0, GL_RGBA, GL_FLOAT, NULL);
        textured_rect(0.5f, 1, 0, 0, 0, 0, 0);
        CHECK_PIXEL(8, 0, 255, 0, 0, 255);
        CHECK_PIXEL(24, 0, 0, 255, 0, 255);
        CHECK_PIXEL(40, 0, 0, 0, 255, 255);
        CHECK_PIXEL(56, 0, 0, 0, 0, 0);
    }
}

static void test_changes_in_a_sharing_context_are_seen(void) {
    static GLubyte buffer[4];
    OSMesaContext first = OSMesaGetCurrentContext(), second = OSMesaCreateContext(OSMESA_RGBA, first);
    GLuint name = solid_texture(GL_RGBA, RED);
    CHECK_DRAWS(255, 0, 0);

    OSMesaMakeCurrent(second, buffer, GL_UNSIGNED_BYTE, 1, 1);
    glBindTexture(GL_TEXTURE_2D, name);
    solid_level(GL_TEXTURE_2D, 0, GL_RGB, 4, GREEN);
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glDeleteTextures(1, &name);
    OSMesaMakeCurrent(first, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE);
    OSMesaDestroyContext(second);

    CHECK_DRAWS(0, 255, 0);
    glBindTexture(GL_TEXTURE_2D, name);
    CHECK_EQUAL(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
}

static char last_message[512];

static void keep_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                         const void *user) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)user;
    snprintf(last_message, sizeof last_message, "%s", text);
}

#define CHECK_INCOMPLETE(reason) (CHECK_DRAWS(255, 255, 255), CHECK(strstr(last_message, reason)))

static void test_incomplete_textures_say_why(void) {
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(keep_message, NULL);
    glEnable(GL_TEXTURE_2D);
    CHECK_INCOMPLETE("level 0 is the base level, but has no image");
    solid_level(GL_TEXTURE_2D, 0, GL_RGB, 2, RED);
    CHECK_INCOMPLETE("level 1 has no image");
    solid_level(GL_TEXTURE_2D, 1, GL_RGB, 2, RED);
    CHECK_INCOMPLETE("level 1 is 2x2x1, but must be 1x1x1");
    solid_level(GL_TEXTURE_2D, 1, GL_RGBA8, 1, RED);
    CHECK_INCOMPLETE("level 1 is GL_RGBA8, but the base level is GL_RGB");
    solid_level(GL_TEXTURE_2D, 1, 3, 1, RED);
    CHECK_DRAWS(255, 0, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    CHECK_INCOMPLETE("the base level 1 is above the maximum level 0");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2147483647);
    CHECK_INCOMPLETE("level 2147483647");

    glEnable(GL_TEXTURE_CUBE_MAP);
    solid_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGB, 1, BLUE);
    CHECK_INCOMPLETE("GL_TEXTURE_CUBE_MAP_NEGATIVE_X");
}

static void test_a_sampler_overrides_its_unit(void) {
    GLuint sampler;
    glEnable(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, GL_RGB, 2, RED);
    glGenSamplers(1, &sampler);
    CHECK(glIsSampler(sampler));
    glBindSampler(0, sampler);
    CHECK_EQUAL(get_integer(GL_SAMPLER_BINDING), sampler);
    CHECK_DRAWS(255, 255, 255);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    CHECK_DRAWS(255, 0, 0);

    /* The sampler repeats, which a rectangle cannot. */
    solid_level(GL_TEXTURE_RECTANGLE_ARB, 0, GL_RGB, 3, GREEN);
    glEnable(GL_TEXTURE_RECTANGLE_ARB);
    CHECK_DRAWS(255, 255, 255);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    CHECK_DRAWS(255, 255, 255);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    CHECK_DRAWS(0, 255, 0);
    glDeleteSamplers(1, &sampler);
    CHECK_DRAWS(0, 255, 0);

    glBindSampler(0, sampler);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindSampler((GLuint)get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS), 0);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_attribute_stack_restores_bindings_and_parameters(void) {
    GLuint name = solid_texture(GL_RGB, RED);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R_EXT, GL_ZERO);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 4);
    CHECK_DRAWS(0, 0, 0);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_BLEND);
    solid_texture(GL_RGB, GREEN);
    glPopAttrib();
    CHECK_DRAWS(255, 0, 0);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT), 1);

    glPushAttrib(GL_TEXTURE_BIT);
    glDeleteTextures(1, &name);
    glPopAttrib();
    CHECK(!glIsTexture(name));
    CHECK_EQUAL(get_integer(GL_TEXTURE_BINDING_2D), 0);
}

/* Tables 3.22 and 3.23, for a fragment (100, 200), a texel (50, 150) and a constant (250, 20) in red and alpha. */
static void test_classic_functions(void) {
    static const GLint modes[] = {GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD};
    static const struct {
        GLint format;
        int results[5][2];
    } rows[] = {
        {GL_ALPHA, {{100, 150}, {100, 118}, {100, 200}, {100, 118}, {100, 118}}},
        {GL_LUMINANCE, {{50, 200}, {20, 200}, {100, 200}, {129, 200}, {150, 200}}},
        {GL_LUMINANCE_ALPHA, {{50, 150}, {20, 118}, {100, 200}, {129, 118}, {150, 118}}},
        {GL_INTENSITY, {{50, 50}, {20, 39}, {100, 200}, {129, 165}, {150, 250}}},
        {GL_RGB, {{50, 200}, {20, 200}, {50, 200}, {129, 200}, {150, 200}}},
        {GL_RGBA, {{50, 150}, {20, 118}, {71, 200}, {129, 118}, {150, 118}}},
    };
    const GLfloat constant[] = {250 / 255.0f, 250 / 255.0f, 250 / 255.0f, 20 / 255.0f};
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, constant);
    glColor4ub(100, 100, 100, 200);
    for (int i = 0; i < COUNT(rows); i++) {
        solid_texture(rows[i].format, 0x32323296);
        for (int mode = 0; mode < COUNT(modes); mode++) {
            const int *want = rows[i].results[mode];
            glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, modes[mode]);
            draw_texture(1, 1);
            CHECK_PIXEL_NEAR(9, 9, want[0], want[0], want[0], want[1], 1);
        }
    }
}

static void test_crossbar_needs_the_other_unit(void) {
    solid_texture(GL_RGB, RED);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_ADD);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_RGB, GL_TEXTURE2);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE1);
    CHECK_DRAWS(255, 255, 255);

    glActiveTexture(GL_TEXTURE1);
    solid_texture(GL_RGB, BLUE);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_PRIMARY_COLOR);
    CHECK_DRAWS(255, 0, 255);
}

static void test_dot3_alpha_has_its_own_scale(void) {
    /* The product with white is (191 + 128 + 96) / 255 * 2 - 3, which is 65 / 255. */
    solid_texture(GL_RGB, 0xbf8060ff);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGBA);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    draw_texture(1, 1);
    CHECK_PIXEL(9, 9, 130, 130, 130, 65);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 1);
    glTexEnvi(GL_TEXTURE_ENV, GL_ALPHA_SCALE, 2);
    draw_texture(1, 1);
    CHECK_PIXEL(9, 9, 65, 65, 65, 130);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGBA_EXT);
    draw_texture(1, 1);
    CHECK_PIXEL(9, 9, 65, 65, 65, 65);
}

static void test_errors_of_direct_access(void) {
    const GLenum beyond = GL_TEXTURE0 + (GLenum)get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS);
    glMultiTexParameteriEXT(beyond, GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glMultiTexEnviEXT(beyond, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glMultiTexGeniEXT(beyond, GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glMultiTexCoordPointerEXT(beyond, 2, GL_FLOAT, 0, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindMultiTextureEXT(beyond, GL_TEXTURE_2D, 0);
    CHECK_ERROR(GL_INVALID_ENUM);

    /* The object is made as if by a binding, before the rest of the command fails. */
    glTextureImage2DEXT(7, GL_TEXTURE_2D, -1, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK(glIsTexture(7));
}

int main(void) {
    RUN(test_any_name_can_be_bound);
    RUN(test_deleting_unbinds_from_every_unit);
    RUN(test_queued_draws_keep_their_texels);
    RUN(test_changes_in_a_sharing_context_are_seen);
    RUN(test_incomplete_textures_say_why);
    RUN(test_a_sampler_overrides_its_unit);
    RUN(test_attribute_stack_restores_bindings_and_parameters);
    RUN(test_classic_functions);
    RUN(test_crossbar_needs_the_other_unit);
    RUN(test_dot3_alpha_has_its_own_scale);
    RUN(test_errors_of_direct_access);
    return finish();
}
