/* Filtering faults that other libraries have had. */
#include <math.h>

#include "texture.h"

static Picture first, second;

/* A mipmapped texture of 64x64 whose texels are black, or white where `white` says so. */
static void pattern(int (*white)(int x, int y), GLint min, GLint mag) {
    static GLubyte texels[64][64];
    for (int y = 0; y < 64; y++)
        for (int x = 0; x < 64; x++) texels[y][x] = white(x, y) ? 255 : 0;
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 64, 64, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    set_filters(GL_TEXTURE_2D, min, mag);
    glEnable(GL_TEXTURE_2D);
}

static int checks(int x, int y) { return (x ^ y) & 1; }
static int blots(int x, int y) { return (x * x / 7 + y * y / 5 + x * y) % 3 == 0; }
static int right_half(int x, int y) { return (void)y, x >= 32; }
static int every_fourth_row(int x, int y) { return (void)x, y % 4 == 0; }

static void set_degree(float degree) { glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, degree); }

/* A floor that recedes to 16 times its nearest distance, with s from s0 to s1. */
static void draw_floor(float s0, float s1) {
    glBegin(GL_QUADS);
    glTexCoord2f(s0, 0), glVertex4f(-1, -1, 0, 1);
    glTexCoord2f(s1, 0), glVertex4f(1, -1, 0, 1);
    glTexCoord2f(s1, 4), glVertex4f(16, 16, 0, 16);
    glTexCoord2f(s0, 4), glVertex4f(-16, 16, 0, 16);
    glEnd();
}

static int count_red(int low, int high) {
    int count = 0;
    read_picture(first);
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++) count += first[y][x][0] >= low && first[y][x][0] <= high;
    return count;
}

static void test_anisotropy_keeps_pixel_art_hard(void) {
    pattern(checks, GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST);
    set_degree(16);
    draw_texture(0.7f, 0.09f);
    CHECK_EQUAL(count_red(1, 254), 0);
    CHECK_NEAR(count_red(255, 255), SIZE * SIZE / 2, SIZE * 2);
}

static void test_a_greatly_magnified_edge_stays_in_place(void) {
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 2, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, (GLubyte[]){0, 255});
    set_filters(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    textured_rect(-1, 1, 0.5f - 1 / 128.0f, 0, 0.5f + 1 / 128.0f, 1, 0);
    CHECK_PIXEL(SIZE / 2 - 1, 0, 0, 0, 0, 255);
    CHECK_PIXEL(SIZE / 2, 0, 255, 255, 255, 255);
}

static void test_degree_one_is_isotropic_again(void) {
    pattern(blots, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    draw_floor(0, 1);
    read_picture(first);
    set_degree(16);
    draw_floor(0, 1);
    read_picture(second);
    CHECK(memcmp(first, second, sizeof first) != 0);
    set_degree(1);
    draw_floor(0, 1);
    read_picture(second);
    CHECK(memcmp(first, second, sizeof first) == 0);
}

static void test_degree_above_the_limit_is_the_limit(void) {
    pattern(blots, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    set_degree(16);
    draw_texture(1, 40);
    read_picture(first);
    set_degree(1000);
    draw_texture(1, 40);
    read_picture(second);
    CHECK(memcmp(first, second, sizeof first) == 0);
}

static void test_wild_coordinates_with_anisotropy(void) {
    const float wild[] = {1e9f, 3e38f, -3e38f, INFINITY, NAN, 1e-42f};
    pattern(right_half, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    set_degree(16);
    for (int i = 0; i < COUNT(wild); i++) {
        draw_texture(wild[i], 1);
        draw_texture(wild[i], wild[i]);
    }
    textured_rect(-1, 1, 0.75f, 0.5f, 0.75f, 0.5f, 0);
    CHECK_EQUAL(count_red(255, 255), SIZE * SIZE);
}

static void test_reduction_spans_all_probes(void) {
    pattern(every_fourth_row, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    set_degree(16);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, GL_MAX);
    draw_texture(1, 8);
    CHECK_EQUAL(count_red(255, 255), SIZE * SIZE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, GL_MIN);
    draw_texture(1, 8);
    CHECK_EQUAL(count_red(0, 0), SIZE * SIZE);
}

static void test_reduction_follows_depth_comparison(void) {
    const GLfloat depths[] = {0.2f, 0.8f, 0.8f, 0.8f};
    int lit[2];
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 2, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    glEnable(GL_TEXTURE_2D);
    for (int max = 0; max < 2; max++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, max ? GL_MAX : GL_MIN);
        textured_rect(-1, 1, 0.3f, 0.3f, 0.7f, 0.7f, 0.5f);
        CHECK_EQUAL(count_red(1, 254), 0);
        lit[max] = count_red(255, 255);
    }
    CHECK_EQUAL(lit[0], 0);
    CHECK_EQUAL(lit[1], SIZE * SIZE);
}

/* Level n has red 32n, so trilinear filtering shows the level of detail. */
static void level_ramp(void) {
    for (int level = 0; level <= 6; level++)
        solid_level(GL_TEXTURE_2D, level, GL_RGBA8, 64 >> level, (GLuint)level << 29 | 0xff);
    set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
}

static void set_biases(float unit, float object) {
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, unit);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, object);
}

static void test_biases_add_and_their_sum_is_clamped(void) {
    float limit = get_float(GL_MAX_TEXTURE_LOD_BIAS), tiny = exp2f(2 - limit);
    CHECK(limit >= 14);
    level_ramp();
    set_biases(1, 1.5f);
    draw_texture(1, 1);
    CHECK_PIXEL_NEAR(9, 9, 80, 0, 0, 255, 1);

    set_biases(limit + 3, -limit);
    draw_texture(1, 1);
    CHECK_PIXEL_NEAR(9, 9, 96, 0, 0, 255, 1);

    set_biases(limit, limit);
    draw_texture(tiny, tiny);
    CHECK_PIXEL_NEAR(9, 9, 64, 0, 0, 255, 1);

    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1);
    draw_texture(tiny, tiny);
    CHECK_PIXEL(9, 9, 32, 0, 0, 255);
}

/* Draws the floor with a parameter at some value, in a context with a setting or none. */
static void draw_under(const char *setting, GLenum name, float value, Picture picture) {
    const char *settings[] = {setting, NULL};
    const SoftglConfig config = {.size = sizeof config, .width = SIZE, .height = SIZE, .settings = settings};
    SoftglContext *context = softglCreateContext(&config);
    CHECK(context && softglMakeCurrent(context));
    pattern(blots, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    glTexParameterf(GL_TEXTURE_2D, name, value);
    draw_floor(0, 1);
    read_picture(picture);
    softglDestroyContext(context);
}

static void test_lowered_limits_are_kept(void) {
    static const struct {
        const char *setting;
        GLenum name;
    } limits[] = {
        {"max-texture-max-anisotropy=2", GL_TEXTURE_MAX_ANISOTROPY_EXT},
        {"max-mipmap-anisotropy=2", GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX},
        {"max-texture-lod-bias=2", GL_TEXTURE_LOD_BIAS},
    };
    for (int i = 0; i < COUNT(limits); i++) {
        draw_under(limits[i].setting, limits[i].name, 8, first);
        draw_under(NULL, limits[i].name, 2, second);
        CHECK(memcmp(first, second, sizeof first) == 0);
        draw_under(NULL, limits[i].name, 8, second);
        CHECK(memcmp(first, second, sizeof first) != 0);
    }
}

static void test_base_and_maximum_level(void) {
    level_ramp();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 4);
    set_degree(16);
    draw_texture(1, 0.2f);
    CHECK_PIXEL(9, 9, 64, 0, 0, 255);
    draw_texture(500, 100);
    CHECK_PIXEL(9, 9, 128, 0, 0, 255);
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    draw_texture(500, 100);
    CHECK_PIXEL(9, 9, 64, 0, 0, 255);
}

static void test_atlas_does_not_bleed_at_a_grazing_angle(void) {
    pattern(right_half, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    set_degree(16);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    textured_rect(-1, 1, 0.03f, 0, 0.47f, 14, 0);
    CHECK_EQUAL(count_red(0, 0), SIZE * SIZE);
}

static void test_q_divides_each_fragment(void) {
    pattern(right_half, GL_NEAREST, GL_NEAREST);
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int right = corner == 1 || corner == 2;
        glTexCoord4f(right ? 3 : 0, 0, 0, right ? 3 : 1);
        glVertex2f(right ? 1 : -1, corner >= 2 ? 1 : -1);
    }
    glEnd();
    /* 3x / (1 + 2x) reaches a half at a quarter of the width. */
    CHECK_PIXEL(15, 30, 0, 0, 0, 255);
    CHECK_PIXEL(16, 30, 255, 255, 255, 255);
}

static void test_generation_is_the_same_for_arrays(void) {
    const GLfloat corners[][2] = {{-1, -0.9f}, {0.8f, -1}, {1, 1}, {-0.7f, 0.9f}};
    const GLubyte indices[] = {0, 1, 2, 0, 2, 3};
    pattern(blots, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < COUNT(indices); i++) glVertex2fv(corners[indices[i]]);
    glEnd();
    CHECK(count_red(30, 220) > SIZE * SIZE / 4);

    glClear(GL_COLOR_BUFFER_BIT);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawElements(GL_TRIANGLES, COUNT(indices), GL_UNSIGNED_BYTE, indices);
    read_picture(second);
    CHECK(memcmp(first, second, sizeof first) == 0);
}

static void test_edge_clamped_quads_have_no_seam(void) {
    for (int right = 0; right < 2; right++) {
        /* White where the quads meet, black at their far sides. */
        GLubyte texels[4] = {right ? 255 : 0, right ? 0 : 255};
        new_texture(GL_TEXTURE_2D);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 2, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
        set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
        glEnable(GL_TEXTURE_2D);
        textured_rect(right - 1.0f, (float)right, 0, 0, 1, 1, 0);
    }
    for (int x = 24; x < 40; x++) CHECK_PIXEL(x, 0, 255, 255, 255, 255);
}

static void test_points_and_bitmaps_have_a_scale_factor_of_one(void) {
    const GLubyte bit = 0x80;
    for (int level = 0; level < 3; level++)
        solid_level(GL_TEXTURE_2D, level, GL_RGB, 4 >> level, 0xff000000u >> 8 * level);
    glEnable(GL_TEXTURE_2D);
    glWindowPos2i(5, 5);
    glPointSize(4);
    for (int bias = 0; bias < 3; bias++) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, (float)bias);
        glBitmap(1, 1, 0, 0, 0, 0, &bit);
        glBegin(GL_POINTS), glVertex2f(0, 0), glEnd();
        CHECK_PIXEL(5, 5, 255 * (bias == 0), 255 * (bias == 1), 255 * (bias == 2), 255);
        CHECK_PIXEL(32, 32, 255 * (bias == 0), 255 * (bias == 1), 255 * (bias == 2), 255);
    }
    /* A sprite of 16 pixels magnifies four times, which cancels the bias. */
    glEnable(GL_POINT_SPRITE_ARB);
    glTexEnvi(GL_POINT_SPRITE_ARB, GL_COORD_REPLACE_ARB, GL_TRUE);
    glPointSize(16);
    glBegin(GL_POINTS), glVertex2f(0, 0), glEnd();
    CHECK_PIXEL(32, 32, 255, 0, 0, 255);
}

static void test_every_srgb_code_gives_the_nearest_byte(void) {
    const GLint filters[] = {GL_NEAREST, GL_LINEAR};
    for (GLuint code = 0; code < 256; code++) {
        double encoded = code / 255.0;
        int want = (int)lround(255 * (encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4)));
        solid_texture(GL_SRGB8_ALPHA8_EXT, code * 0x01010101);
        for (int i = 0; i < COUNT(filters); i++) {
            set_filters(GL_TEXTURE_2D, filters[i], filters[i]);
            draw_texture(SIZE, SIZE);
            CHECK_PIXEL(5, 9, want, want, want, (int)code);
        }
    }
}

/* A floor whose coordinates cross four faces of a cube, in the pixels that the stipple leaves. */
static void draw_stippled(const GLubyte stipple[128]) {
    glPolygonStipple(stipple);
    glBegin(GL_QUADS);
    glTexCoord3f(-3, -2, 1), glVertex4f(-1, -1, 0, 1);
    glTexCoord3f(3, -2, 1), glVertex4f(1, -1, 0, 1);
    glTexCoord3f(3, 4, 2), glVertex4f(16, 16, 0, 16);
    glTexCoord3f(-3, 4, 2), glVertex4f(-16, 16, 0, 16);
    glEnd();
}

static void check_pieces_make_the_whole(void) {
    GLubyte stipple[128];
    memset(stipple, 255, sizeof stipple);
    draw_stippled(stipple);
    read_picture(first);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int piece = 0; piece < 7; piece++) {
        memset(stipple, 0, sizeof stipple);
        for (int i = 0; i < 32 * 32; i++) stipple[i / 8] |= (i * i / 37 % 7 == piece) << i % 8;
        draw_stippled(stipple);
    }
    read_picture(second);
    CHECK(memcmp(first, second, sizeof first) == 0);
    CHECK(count_red(1, 255) > SIZE * SIZE / 2);
}

static void test_a_lookup_does_not_depend_on_its_neighbours(void) {
    static GLuint noise[16 * 16 * 16 + 6];
    for (int i = 0; i < COUNT(noise); i++) noise[i] = (GLuint)(i * i) * 2654435761u >> 3;
    glEnable(GL_POLYGON_STIPPLE);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
    for (int i = 0; i < COUNT(targets); i++) {
        const GLenum target = targets[i], type = GL_UNSIGNED_BYTE;
        new_texture(target);
        if (i == 0) glTexImage2D(target, 0, GL_RGBA8, 64, 64, 0, GL_RGBA, type, noise);
        if (i == 1) glTexImage3D(target, 0, GL_RGBA8, 16, 16, 16, 0, GL_RGBA, type, noise);
        for (int face = 0; i == 2 && face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 64, 64, 0, GL_RGBA, type, noise + face);
        glGenerateMipmap(target);
        glEnable(target);
        for (int choice = 0; choice < 8; choice++) {
            set_filters(target, GL_LINEAR_MIPMAP_LINEAR, choice & 1 ? GL_NEAREST : GL_LINEAR);
            glTexParameterf(target, GL_TEXTURE_MAX_ANISOTROPY_EXT, choice & 2 ? 16 : 1);
            glTexParameteri(target, GL_TEXTURE_REDUCTION_MODE_EXT, choice & 4 ? GL_MAX : GL_WEIGHTED_AVERAGE_EXT);
            check_pieces_make_the_whole();
        }
    }
}

int main(void) {
    RUN(test_anisotropy_keeps_pixel_art_hard);
    RUN(test_a_greatly_magnified_edge_stays_in_place);
    RUN(test_degree_one_is_isotropic_again);
    RUN(test_degree_above_the_limit_is_the_limit);
    RUN(test_wild_coordinates_with_anisotropy);
    RUN(test_reduction_spans_all_probes);
    RUN(test_reduction_follows_depth_comparison);
    RUN(test_biases_add_and_their_sum_is_clamped);
    RUN(test_lowered_limits_are_kept);
    RUN(test_base_and_maximum_level);
    RUN(test_points_and_bitmaps_have_a_scale_factor_of_one);
    RUN(test_atlas_does_not_bleed_at_a_grazing_angle);
    RUN(test_q_divides_each_fragment);
    RUN(test_generation_is_the_same_for_arrays);
    RUN(test_edge_clamped_quads_have_no_seam);
    RUN(test_every_srgb_code_gives_the_nearest_byte);
    RUN(test_a_lookup_does_not_depend_on_its_neighbours);
    return finish();
}
