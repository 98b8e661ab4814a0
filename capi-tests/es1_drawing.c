/* What OpenGL ES 1.1 and its extensions draw that desktop OpenGL does not. */
#include "es.h"

enum { ONE = 1 << 16 };

#define CHECK_EMPTY(x, y) CHECK_PIXEL(x, y, 0, 0, 0, 0)

static void use_window_coordinates(void) { glOrthof(0, SIZE, 0, SIZE, -1, 1); }

/* Covers the viewport, with texture coordinates from 0 to 1. */
static void cover(void) {
    static const GLbyte corners[] = {-1, -1, 1, -1, 1, 1, -1, 1}, coordinates[] = {0, 0, 1, 0, 1, 1, 0, 1};
    glVertexPointer(2, GL_BYTE, 0, corners);
    glTexCoordPointer(2, GL_BYTE, 0, coordinates);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
}

static void enable_texture(GLenum target, GLenum min_filter) {
    glTexParameterx(target, GL_TEXTURE_MIN_FILTER, min_filter);
    glTexParameterx(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(target);
}

/* A texture of 8x8 whose red is ten times the column, and whose green ten times the row. */
static void use_gradient(void) {
    GLubyte texels[8][8][4];
    for (int i = 0; i < 64; i++) memcpy(texels[i / 8][i % 8], (GLubyte[]){i % 8 * 10, i / 8 * 10, 0, 255}, 4);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    enable_texture(GL_TEXTURE_2D, GL_NEAREST);
}

static void set_crop(GLint x, GLint y, GLint width, GLint height) {
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, (GLint[]){x, y, width, height});
}

static void test_fixed_point_arrays_are_lit(void) {
    static const GLfixed corners[] = {-ONE, -ONE, ONE / 2, -ONE, -ONE, ONE / 2};
    static const GLfixed normals[] = {0, 0, ONE / 2, 0, 0, ONE / 2, 0, 0, ONE / 2};
    static const GLfixed colors[] = {ONE, ONE / 2, 0, ONE, ONE, ONE / 2, 0, ONE, ONE, ONE / 2, 0, ONE};
    glVertexPointer(2, GL_FIXED, 0, corners);
    glNormalPointer(GL_FIXED, 0, normals);
    glColorPointer(4, GL_FIXED, 0, colors);
    for (GLenum array = GL_VERTEX_ARRAY; array <= GL_COLOR_ARRAY; array++) glEnableClientState(array);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, (GLuint[]){0, 1, 2});
    /* The scene gives 0.2 of the colour, and the light 0.5. */
    CHECK_PIXEL_NEAR(46, 0, 178, 89, 0, 255, 1);
    CHECK_EMPTY(49, 0);
}

/* The width of the point around a pixel of the middle row. */
static int width_at(int x) {
    GLubyte row[16][4];
    int width = 0;
    glReadPixels(x - 8, SIZE / 2, 16, 1, GL_RGBA, GL_UNSIGNED_BYTE, row);
    for (int i = 0; i < 16; i++) width += row[i][3] != 0;
    return width;
}

static void draw_two_points(void) {
    static const GLshort places[] = {16, SIZE / 2, 48, SIZE / 2};
    glClear(GL_COLOR_BUFFER_BIT);
    glVertexPointer(2, GL_SHORT, 0, places);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POINTS, 0, 2);
}

#define CHECK_WIDTHS(first, second) (draw_two_points(), CHECK_EQUAL(width_at(16), first), CHECK_EQUAL(width_at(48), second))

static void test_points_take_their_sizes_from_an_array(void) {
    static const GLfloat floats[] = {4, -1, 12};
    use_window_coordinates();
    glPointSizex(2 * ONE);
    glPointSizePointerOES(GL_FLOAT, 8, floats);
    CHECK_WIDTHS(2, 2);
    glEnableClientState(GL_POINT_SIZE_ARRAY_OES);
    CHECK_WIDTHS(4, 12);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 8, (GLfixed[]){12 * ONE, 4 * ONE}, GL_STATIC_DRAW);
    glPointSizePointerOES(GL_FIXED, 0, NULL);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    CHECK_EQUAL(get_integer(GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES), 1);
    CHECK_WIDTHS(12, 4);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (GLfloat[]){4, 0, 0});
    CHECK_WIDTHS(6, 2);
    glPointParameterf(GL_POINT_SIZE_MAX, 4);
    CHECK_WIDTHS(4, 2);
    /* The sizes are no distances for fog. */
    glEnable(GL_FOG);
    CHECK_WIDTHS(4, 2);
    CHECK_PIXEL(16, SIZE / 2, 255, 255, 255, 255);
    glDisableClientState(GL_POINT_SIZE_ARRAY_OES);
    CHECK_WIDTHS(1, 1);
}

static void test_sprites_run_from_the_top_down(void) {
    use_window_coordinates();
    use_gradient();
    glEnable(GL_POINT_SPRITE_OES);
    glTexEnvx(GL_POINT_SPRITE_OES, GL_COORD_REPLACE_OES, GL_TRUE);
    glPointSizePointerOES(GL_FLOAT, 0, (GLfloat[]){8, 16});
    glEnableClientState(GL_POINT_SIZE_ARRAY_OES);
    draw_two_points();
    CHECK_PIXEL(12, SIZE / 2 + 3, 0, 0, 0, 255);
    CHECK_PIXEL(19, SIZE / 2 - 3, 70, 60, 0, 255);
    CHECK_PIXEL(55, SIZE / 2 - 8, 70, 70, 0, 255);
}

static void test_every_paletted_format(void) {
    const GLushort packed[] = {0xF81F, 0xF0FF, 0xF83F};
    for (int format = 0; format < 10; format++) {
        const int is_wide = format >= 5, kind = format % 5;
        const int entry_bytes = kind < 2 ? 3 + kind : 2, palette_bytes = entry_bytes * (is_wide ? 256 : 16);
        /* The last entry is magenta, and only the middle texel of the upper row has it. */
        GLubyte data[1024 + 6] = {0};
        memcpy(data + palette_bytes - entry_bytes, kind < 2 ? (void *)"\xFF\0\xFF\xFF" : &packed[kind - 2], entry_bytes);
        data[palette_bytes + (is_wide ? 4 : 2)] = is_wide ? 0xFF : 0xF0;
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_PALETTE4_RGB8_OES + format, 3, 2, 0, palette_bytes + (is_wide ? 6 : 3), data);
        enable_texture(GL_TEXTURE_2D, GL_NEAREST);
        cover();
        CHECK_PIXEL(SIZE / 2, SIZE - 1, 255, 0, 255, 255);
        CHECK_PIXEL(SIZE - 1, SIZE - 1, 0, 0, 0, kind == 0 || kind == 2 ? 255 : 0);
    }
}

/* Levels of 4x4, 2x2 and 1x1 whose red is 10, 20 and 30. */
static void use_paletted_levels(void) {
    GLubyte data[48 + 8 + 2 + 1] = {[3] = 10, [6] = 20, [9] = 30};
    memset(data + 48, 0x11, 8);
    memset(data + 56, 0x22, 2);
    data[58] = 0x30;
    glCompressedTexImage2D(GL_TEXTURE_2D, -2, GL_PALETTE4_RGB8_OES, 4, 4, 0, sizeof data, data);
    enable_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
}

static void test_one_paletted_image_brings_its_levels(void) {
    use_paletted_levels();
    for (int level = 0; level < 3; level++) {
        glViewport(0, 0, 4 >> level, 4 >> level);
        cover();
        CHECK_PIXEL(0, 0, 10 + 10 * level, 0, 0, 255);
    }
}

static void test_misused_paletted_images(void) {
    static const GLubyte data[64];
    use_paletted_levels();
    const GLint wrong[][3] = {{1, 0, 56}, {0, 1, 56}, {0, 0, 55}, {0, 0, 57}, {-1, 0, 56}, {INT32_MIN, 0, 56}};
    for (int i = 0; i < COUNT(wrong); i++) {
        glCompressedTexImage2D(GL_TEXTURE_2D, wrong[i][0], GL_PALETTE4_RGB8_OES, 4, 4, wrong[i][1], wrong[i][2], data);
        CHECK_ERROR(GL_INVALID_VALUE);
    }
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_PALETTE4_RGB8_OES, 56, data);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, GL_UNSIGNED_BYTE, data);
    CHECK_ERROR(GL_INVALID_OPERATION);
    cover();
    CHECK_PIXEL(0, 0, 10, 0, 0, 255);
    glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_RGB8_OES, 0, 4, 0, 48, data);
    glCompressedTexImage2D(GL_TEXTURE_2D, -3, GL_PALETTE4_RGB8_OES, 2, 2, 0, 48 + 2 + 3, NULL);
}

static void test_the_bias_is_set_in_either_type(void) {
    use_paletted_levels();
    glViewport(0, 0, 4, 4);
    glTexEnvx(GL_TEXTURE_FILTER_CONTROL_EXT, GL_TEXTURE_LOD_BIAS_EXT, ONE);
    cover();
    CHECK_PIXEL(0, 0, 20, 0, 0, 255);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL_EXT, GL_TEXTURE_LOD_BIAS_EXT, 2);
    cover();
    CHECK_PIXEL(0, 0, 30, 0, 0, 255);
}

static void test_the_anisotropy_is_set_in_either_type(void) {
    use_paletted_levels();
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glViewport(0, 0, 4, 1);
    cover();
    CHECK_PIXEL(0, 0, 30, 0, 0, 255);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2 * ONE);
    cover();
    CHECK_PIXEL_NEAR(0, 0, 20, 0, 0, 255, 3);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    cover();
    CHECK_PIXEL_NEAR(0, 0, 10, 0, 0, 255, 3);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_a_crop_rectangle_is_drawn_texel_for_pixel(void) {
    use_gradient();
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    set_crop(1, 2, 5, 3);
    glDrawTexiOES(10, 20, 0, 5, 3);
    for (int i = 0; i < 15; i++) CHECK_PIXEL(10 + i % 5, 20 + i / 5, 10 + i % 5 * 10, 20 + i / 5 * 10, 0, 255);
    CHECK_EMPTY(9, 20), CHECK_EMPTY(15, 20), CHECK_EMPTY(10, 19), CHECK_EMPTY(10, 23);
}

static void test_a_crop_rectangle_is_flipped_stretched_and_clipped(void) {
    use_gradient();
    set_crop(0, 8, 8, -8);
    glDrawTexxvOES((GLfixed[]){-4 * ONE, -8 * ONE, 0, 16 * ONE, 32 * ONE});
    CHECK_PIXEL(0, 0, 20, 50, 0, 255);
    CHECK_PIXEL(11, 23, 70, 0, 0, 255);
    CHECK_EMPTY(12, 0);
    glDrawTexfOES(-3.5e6f, -1.5e6f, 0, 8e6f, 8e6f);
    CHECK_PIXEL(SIZE - 1, SIZE - 1, 30, 60, 0, 255);
    glDrawTexsOES(0, 0, 0, 0, 1);
    CHECK_ERROR(GL_INVALID_VALUE);
    glDrawTexfvOES((GLfloat[]){0, 0, 0, 1, -1});
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_each_unit_has_its_own_crop_rectangle(void) {
    use_gradient();
    set_crop(1, 2, 1, 1);
    glActiveTexture(GL_TEXTURE3);
    glBindTexture(GL_TEXTURE_2D, 1);
    use_gradient();
    set_crop(4, 7, 1, 1);
    glTexEnvx(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    glDrawTexiOES(0, 0, 0, 4, 4);
    CHECK_PIXEL(3, 3, 50, 90, 0, 255);
}

static void test_a_rectangle_passes_by_the_vertex_stage(void) {
    use_gradient();
    set_crop(3, 4, 1, 1);
    glViewport(40, 40, 8, 8);
    glScalef(0.5f, 0.5f, 1);
    glMatrixMode(GL_TEXTURE);
    glTranslatef(0.25f, 0, 0);
    glCullFace(GL_FRONT_AND_BACK);
    glClipPlanef(GL_CLIP_PLANE0, (GLfloat[]){0, 0, 0, -1});
    const GLenum ignored[] = {GL_LIGHTING, GL_CULL_FACE, GL_CLIP_PLANE0, GL_TEXTURE_GEN_STR_OES, GL_FOG};
    for (int i = 0; i < COUNT(ignored); i++) glEnable(ignored[i]);
    glColor4f(1, 0.5f, 1, 1);
    glDrawTexfOES(0, 0, 0.5f, 2, 2);
    CHECK_PIXEL(1, 1, 30, 20, 0, 255);
    /* The next draw has all of it back. */
    for (int i = 0; i < COUNT(ignored); i++) glDisable(ignored[i]);
    glDrawTexfOES(0, 0, 0, 2, 2);
    cover();
    CHECK_PIXEL(42, 42, 30, 5, 0, 255);
    CHECK_EMPTY(41, 41);
}

static void test_a_rectangle_has_a_depth(void) {
    const struct {
        GLfloat z, depth;
    } cases[] = {{-1, 0.25f}, {0.5f, 0.5f}, {7, 0.75f}};
    glEnable(GL_DEPTH_TEST);
    glDepthRangef(0.25f, 0.75f);
    for (int i = 0; i < 2 * COUNT(cases); i++) {
        const int passes = i % 2, value = passes ? 255 : 0;
        glClearDepthf(cases[i / 2].depth + (passes ? 0.001f : -0.001f));
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawTexfOES(0, 0, cases[i / 2].z, 1, 1);
        CHECK_PIXEL(0, 0, value, value, value, value);
    }
    glDepthRangef(0, 1);
    glDepthFunc(GL_EQUAL);
    for (int z = 0; z <= 1; z++) {
        glClearDepthf(z);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glDrawTexiOES(0, 0, z, 1, 1);
        CHECK_PIXEL(0, 0, 255, 255, 255, 255);
    }
}

static void test_cube_map_coordinates_are_generated(void) {
    for (int face = 0; face < 6; face++) {
        const GLubyte texel[] = {10 * (face + 1)};
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X_OES + face, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texel);
    }
    enable_texture(GL_TEXTURE_CUBE_MAP_OES, GL_NEAREST);
    glEnable(GL_TEXTURE_GEN_STR_OES);
    glMatrixMode(GL_PROJECTION);
    glOrthof(-1, 1, -1, 1, 0, 200);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -100);
    /* A mirror that the view along -z only grazes. */
    glNormal3f(0, -1, 0);
    cover();
    CHECK_PIXEL(SIZE / 2, SIZE / 2, 60, 60, 60, 255);
    glTexGeniOES(GL_TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE_OES, GL_NORMAL_MAP_OES);
    cover();
    CHECK_PIXEL(SIZE / 2, SIZE / 2, 40, 40, 40, 255);
    glDisable(GL_TEXTURE_GEN_STR_OES);
    cover();
    CHECK_PIXEL(SIZE - 1, 0, 10, 10, 10, 255);
}

static void test_drawing_to_a_level_of_a_texture(void) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 6, 6, 0, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, NULL);
    glGenerateMipmapOES(GL_TEXTURE_2D);
    glBindFramebufferOES(GL_FRAMEBUFFER_OES, 1);
    CHECK_EQUAL(glCheckFramebufferStatusOES(GL_FRAMEBUFFER_OES), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT_OES);
    glDrawTexiOES(0, 0, 0, 1, 1);
    CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION_OES);
    glFramebufferTexture2DOES(GL_FRAMEBUFFER_OES, GL_COLOR_ATTACHMENT0_OES, GL_TEXTURE_2D, 1, 1);
    glBindRenderbufferOES(GL_RENDERBUFFER_OES, 1);
    glRenderbufferStorageOES(GL_RENDERBUFFER_OES, GL_DEPTH24_STENCIL8_OES, 6, 6);
    glFramebufferRenderbufferOES(GL_FRAMEBUFFER_OES, GL_DEPTH_ATTACHMENT_OES, GL_RENDERBUFFER_OES, 1);
    glFramebufferRenderbufferOES(GL_FRAMEBUFFER_OES, GL_STENCIL_ATTACHMENT_OES, GL_RENDERBUFFER_OES, 1);
    CHECK_EQUAL(glCheckFramebufferStatusOES(GL_FRAMEBUFFER_OES), GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_OES);
    glRenderbufferStorageOES(GL_RENDERBUFFER_OES, GL_DEPTH24_STENCIL8_OES, 3, 3);
    CHECK_EQUAL(glCheckFramebufferStatusOES(GL_FRAMEBUFFER_OES), GL_FRAMEBUFFER_COMPLETE_OES);
    CHECK_EQUAL(get_integer(GL_STENCIL_BITS), 8);
    glColor4ub(255, 0, 255, 0);
    cover();
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT_OES),
                 get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE_OES), pixel);
    glBindFramebufferOES(GL_FRAMEBUFFER_OES, 0);
    enable_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
    glColor4x(ONE, ONE, ONE, ONE);
    set_crop(0, 0, 6, 6);
    glDrawTexiOES(0, 0, 0, 3, 3);
    CHECK_PIXEL(2, 2, 255, 0, 255, 255);
}

static void test_blending_and_bgra(void) {
    GLubyte pixel[4] = {30, 20, 10, 100};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA_EXT, 1, 1, 0, GL_BGRA_EXT, GL_UNSIGNED_BYTE, pixel);
    enable_texture(GL_TEXTURE_2D, GL_NEAREST);
    glClearColorx(ONE, ONE, 0, ONE / 5);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFuncSeparateOES(GL_ONE, GL_ONE, GL_ZERO, GL_ZERO);
    glBlendEquationSeparateOES(GL_FUNC_REVERSE_SUBTRACT_OES, GL_MAX_EXT);
    cover();
    glReadPixels(0, 0, 1, 1, GL_BGRA_EXT, GL_UNSIGNED_BYTE, pixel);
    CHECK(!memcmp(pixel, (GLubyte[]){0, 235, 245, 100}, 4));
}

static void test_levels_may_differ_in_type(void) {
    const GLushort green[4] = {0x0F0F, 0x0F0F, 0x0F0F, 0x0F0F};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, green);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    enable_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
    cover();
    CHECK_PIXEL(0, 0, 0, 255, 0, 255);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    cover();
    CHECK_PIXEL(0, 0, 255, 255, 255, 255);
}

int main(void) {
    RUN_IN_ES1(test_fixed_point_arrays_are_lit);
    RUN_IN_ES1(test_points_take_their_sizes_from_an_array);
    RUN_IN_ES1(test_sprites_run_from_the_top_down);
    RUN_IN_ES1(test_every_paletted_format);
    RUN_IN_ES1(test_one_paletted_image_brings_its_levels);
    RUN_IN_ES1(test_misused_paletted_images);
    RUN_IN_ES1(test_the_bias_is_set_in_either_type);
    RUN_IN_ES1(test_the_anisotropy_is_set_in_either_type);
    RUN_IN_ES1(test_a_crop_rectangle_is_drawn_texel_for_pixel);
    RUN_IN_ES1(test_a_crop_rectangle_is_flipped_stretched_and_clipped);
    RUN_IN_ES1(test_each_unit_has_its_own_crop_rectangle);
    RUN_IN_ES1(test_a_rectangle_passes_by_the_vertex_stage);
    RUN_IN_ES1(test_a_rectangle_has_a_depth);
    RUN_IN_ES1(test_cube_map_coordinates_are_generated);
    RUN_IN_ES1(test_drawing_to_a_level_of_a_texture);
    RUN_IN_ES1(test_blending_and_bgra);
    RUN_IN_ES1(test_levels_may_differ_in_type);
    return finish();
}
