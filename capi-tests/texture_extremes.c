/* Extreme coordinates and biases have one answer, and all reductions take the same texels. */
#include <float.h>
#include <math.h>

#include "levels.h"
#include "scene.h"
#include "texture.h"

enum { SCENES = 24, DRAWS = 6 };

static const float extremes[] = {NAN, -NAN, INFINITY, -INFINITY, FLT_MAX, -3e9f, 70000.5f, 1e-42f, -0.0f};

static float sometimes_extreme(float plain) {
    return random_below(12) ? plain : extremes[random_below(COUNT(extremes))];
}

static void draw_extreme_triangles(void) {
    glBegin(GL_TRIANGLES);
    for (int vertex = 0; vertex < 12; vertex++) {
        GLfloat coordinates[4];
        for (int i = 0; i < 4; i++) coordinates[i] = sometimes_extreme(i < 3 ? random_between(-3, 3) : 1);
        glTexCoord4fv(coordinates);
        glVertex2fv(random_vector(-1, 1));
    }
    glEnd();
}

/* After a flush, a texture that has been used enough is read from another layout. */
static uint32_t hash_extreme_scene(uint32_t seed, const char *const *settings, int flushes) {
    SoftglContext *context = open_native(SCENE_WIDTH, SCENE_HEIGHT, 0, NULL, settings);
    uint32_t hash = 0;
    random_state = (seed + 1) * 2654435761u;
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (int texture = 0; texture < 3; texture++) {
        random_texture();
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, sometimes_extreme(0));
        for (int draw = 0; draw < DRAWS; draw++) {
            draw_extreme_triangles();
            if (flushes) glFlush();
        }
        hash = hash * 31 + hash_frame(SCENE_WIDTH, SCENE_HEIGHT);
    }
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(context);
    return hash;
}

static uint32_t hash_with_flushes(uint32_t seed, const char *const *settings) {
    return hash_extreme_scene(seed, settings, 1);
}

static void check_flushes_change_nothing(void) {
    const char *const settings[] = {NULL};
    for (uint32_t seed = 0; seed < SCENES; seed++)
        CHECK(hash_extreme_scene(seed, settings, 0) == hash_with_flushes(seed, settings));
}

static void test_a_huge_bias_along_an_axis_that_does_not_change_is_harmless(void) {
    const float biases[] = {200, -200, FLT_MAX, INFINITY, -INFINITY};
    for (int level = 0; level < 7; level++) solid_level(GL_TEXTURE_2D, level, GL_RGB, 64 >> level, (GLuint)level << 24);
    set_filters(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < COUNT(biases); i++) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS_T_SGIX, biases[i]);
        CHECK(float_parameter(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS_T_SGIX) == biases[i]);
        draw_texture(8, 0);
        CHECK_PIXEL(5, 9, 3, 0, 0, 255);
        draw_texture(8, 1);
        CHECK_PIXEL(5, 9, biases[i] > 0 ? 6 : 3, 0, 0, 255);
    }
}

static float red_under(GLint reduction, float texels_past_centre) {
    GLfloat pixel[4];
    const float s = (0.5f + texels_past_centre) / 2;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, reduction);
    textured_rect(-1, 1, s, 0.5f, s, 0.5f, 0);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel);
    return pixel[0];
}

static void test_the_average_takes_the_texels_of_the_minimum_and_maximum(void) {
    const GLfloat texels[] = {0, 0, 0, 1, 1, 1, 1, 1};
    GLuint framebuffer, target = new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F_ARB, SIZE, SIZE, 0, GL_RGBA, GL_FLOAT, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target, 0);
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F_ARB, 2, 1, 0, GL_RGBA, GL_FLOAT, texels);
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    for (int step = 0; step < 16; step++) {
        const float past = step / 4096.0f;
        const int is_on_centre = past < 1 / 512.0f;
        CHECK(red_under(GL_WEIGHTED_AVERAGE_EXT, past) == (is_on_centre ? 0 : past));
        CHECK(red_under(GL_MAX, past) == !is_on_centre);
        const float before = 1 - past - 1 / 32768.0f;
        CHECK(red_under(GL_WEIGHTED_AVERAGE_EXT, before) == (is_on_centre ? 1 : before));
        CHECK(red_under(GL_MIN, before) == is_on_centre);
    }
}

int main(void) {
    RUN(test_a_huge_bias_along_an_axis_that_does_not_change_is_harmless);
    RUN(test_the_average_takes_the_texels_of_the_minimum_and_maximum);
    check_flushes_change_nothing();
    check_levels_and_threads_agree(hash_with_flushes, SCENES);
    return finish();
}
