/* Reading, drawing and copying pixels, bitmaps, pixel buffers and the accumulation buffer. */
#include "check.h"

#include <limits.h>
#include <math.h>

static const GLubyte RED_GREEN[] = {255, 0, 0, 255, 0, 255, 0, 255};

static GLuint stencil_at(int x, int y) {
    GLuint value = 999;
    glReadPixels(x, y, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, &value);
    return value;
}

static void clear_to(float red, float green, float blue, float alpha) {
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void test_formats_and_types_must_go_together(void) {
    static const GLenum cases[][3] = {
        {GL_RGBA, GL_BITMAP, GL_INVALID_ENUM},
        {GL_INTENSITY, GL_FLOAT, GL_INVALID_ENUM},
        {GL_RGBA, GL_DOUBLE, GL_INVALID_ENUM},
        {GL_DEPTH_STENCIL, GL_UNSIGNED_INT, GL_INVALID_ENUM},
        {GL_DEPTH_COMPONENT, GL_UNSIGNED_INT_24_8, GL_INVALID_OPERATION},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION},
        {GL_BGR, GL_UNSIGNED_BYTE_3_3_2, GL_INVALID_OPERATION},
        {GL_RGB, GL_UNSIGNED_INT_8_8_8_8, GL_INVALID_OPERATION},
        {GL_ABGR_EXT, GL_UNSIGNED_SHORT_4_4_4_4, GL_NO_ERROR},
        {GL_STENCIL_INDEX, GL_BITMAP, GL_NO_ERROR},
    };
    GLuint pixel[4] = {0};
    for (int i = 0; i < COUNT(cases); i++) {
        glReadPixels(0, 0, 1, 1, cases[i][0], cases[i][1], pixel);
        CHECK_ERROR(cases[i][2]);
        glDrawPixels(1, 1, cases[i][0], cases[i][1], pixel);
        CHECK_ERROR(cases[i][2]);
    }
    glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, pixel);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDrawPixels(-1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_refused_modes_keep_their_value(void) {
    glPixelStorei(GL_PACK_ALIGNMENT, 3);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(get_integer(GL_PACK_ALIGNMENT), 4);
    glPixelStoref(GL_UNPACK_ROW_LENGTH, 6.6f);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, -1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(get_integer(GL_UNPACK_ROW_LENGTH), 7);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, (const GLfloat[]){0, 0, 0});
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(get_integer(GL_PIXEL_MAP_I_TO_R_SIZE), 1);
}

static void test_reads_leave_what_is_outside_alone(void) {
    GLubyte reds[] = {7, 7, 7, 7, 7, 7, 7, 7};
    clear_to(1, 0, 0, 0);
    glReadPixels(-1, SIZE - 1, 3, 2, GL_RED, GL_UNSIGNED_BYTE, reds);
    CHECK(memcmp(reds, (const GLubyte[]){7, 255, 255, 7, 7, 7, 7, 7}, sizeof reds) == 0);
    glReadPixels(INT_MAX, INT_MIN, 3, 2, GL_GREEN, GL_UNSIGNED_BYTE, reds);
    CHECK_EQUAL(reds[1], 255);
}

static void test_zoom_stretches_and_mirrors(void) {
    glWindowPos2i(10, 10);
    glPixelZoom(-2, 3);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, RED_GREEN);
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, (const GLubyte[]){1, 2});
    CHECK_PIXEL(8, 12, 255, 0, 0, 255);
    CHECK_PIXEL(6, 10, 0, 255, 0, 255);
    CHECK_PIXEL(10, 10, 0, 0, 0, 0);
    CHECK_PIXEL(8, 13, 0, 0, 0, 0);
    CHECK_EQUAL(stencil_at(8, 12), 1);
    CHECK_EQUAL(stencil_at(6, 10), 2);
    CHECK_EQUAL(stencil_at(5, 10), 0);
}

static void test_extreme_rectangles_are_harmless(void) {
    static const float zooms[] = {0, NAN, INFINITY, -1e30f, 1e-40f};
    for (int i = 0; i < COUNT(zooms); i++) {
        glPixelZoom(zooms[i], zooms[i]);
        glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, RED_GREEN);
        glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, RED_GREEN);
        glCopyPixels(-9, -9, INT_MAX, INT_MAX, GL_COLOR);
        glCopyPixels(INT_MIN, 0, INT_MAX, INT_MAX, GL_STENCIL);
        glBitmap(1, 1, zooms[i], zooms[i], 0, 0, RED_GREEN);
        glFinish();
    }
    glDrawPixels(INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, NULL);
    CHECK_ERROR(GL_NO_ERROR);
    glDrawPixels(INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, RED_GREEN);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_depth_and_stencil_obey_only_masks_and_scissor(void) {
    GLuint got[2];
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_NEVER);
    glStencilMask(0x0F);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glDrawPixels(2, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (const GLuint[]){0xABCDEF76, 0xABCDEF76});
    glReadPixels(0, 0, 2, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, got);
    CHECK_EQUAL(got[0], 0xABCDEF06);
    CHECK_EQUAL(got[1] & 0xFF, 0);
}

static void test_drawn_depths_come_back_exactly(void) {
    static const GLuint depths[] = {0, 0x00000100, 0x7FFFFF7F, 0x80000080, 0xABCDEFAB, 0xFFFFFEFF, 0xFFFFFFFF};
    GLuint got[COUNT(depths)];
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glDrawPixels(COUNT(depths), 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, depths);
    glReadPixels(0, 0, COUNT(depths), 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, got);
    for (int i = 0; i < COUNT(depths); i++) CHECK_EQUAL(got[i] >> 8, depths[i] >> 8);
}

static void test_copies_may_overlap_and_start_outside(void) {
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, RED_GREEN);
    glPixelTransferf(GL_BLUE_BIAS, 0.2f);
    glCopyPixels(-1, 0, 3, 1, GL_COLOR);
    glPixelTransferf(GL_BLUE_BIAS, 0);
    CHECK_PIXEL(0, 0, 255, 0, 0, 255);
    CHECK_PIXEL(1, 0, 255, 0, 51, 255);
    CHECK_PIXEL(2, 0, 0, 255, 51, 255);
}

static void test_drawn_colours_are_clamped_before_blending(void) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ZERO);
    glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, (const GLfloat[]){4, -1, NAN, 0.2f});
    CHECK_PIXEL(0, 0, 51, 0, 0, 10);
}

static void test_maps_convert_types_and_colour_indices(void) {
    GLfloat floats[2];
    GLuint integers[2];
    glPixelMapusv(GL_PIXEL_MAP_I_TO_G, 2, (const GLushort[]){0, 65535});
    glGetPixelMapfv(GL_PIXEL_MAP_I_TO_G, floats);
    glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_G, integers);
    CHECK(floats[1] == 1 && integers[1] == UINT_MAX);
    glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 2, (const GLuint[]){77, 3});
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glDrawPixels(1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, (const GLubyte[]){6});
    CHECK_PIXEL(0, 0, 0, 255, 0, 0);
    glPixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    CHECK_EQUAL(stencil_at(0, 0), 3);
}

static void test_bitmaps_draw_and_move_unless_the_position_is_invalid(void) {
    glColor3f(0, 0, 1);
    glWindowPos2f(5.5f, 5);
    glBitmap(3, 1, 1, -2, 4, 0, (const GLubyte[]){0xA0});
    CHECK_PIXEL(4, 7, 0, 0, 255, 255);
    CHECK_PIXEL(5, 7, 0, 0, 0, 0);
    CHECK_PIXEL(6, 7, 0, 0, 255, 255);
    glBitmap(0, 0, 0, 0, -20, 0, NULL);
    CHECK_EQUAL(get_float(GL_CURRENT_RASTER_POSITION), -10.5);
    glRasterPos2f(-2, 0);
    glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[]){0x80});
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, RED_GREEN);
    CHECK_PIXEL(0, 0, 0, 0, 0, 0);
}

static void test_lists_unpack_when_compiled_and_transfer_when_called(void) {
    GLubyte stipple[128] = {1}, got[128];
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glNewList(1, GL_COMPILE);
    glPolygonStipple(stipple);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, RED_GREEN);
    glEndList();
    glPixelTransferf(GL_GREEN_SCALE, 0.2f);
    glCallList(1);
    glPixelTransferf(GL_GREEN_SCALE, 1);
    CHECK_PIXEL(0, 0, 0, 51, 0, 255);
    glGetPolygonStipple(got);
    CHECK(got[0] == 0x80 && got[1] == 0);
}

static void test_pixel_buffers_are_checked(void) {
    glBindBuffer(GL_PIXEL_PACK_BUFFER_ARB, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER_ARB, 8, RED_GREEN, GL_STREAM_COPY);
    glReadPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, (void *)2);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glMapBuffer(GL_PIXEL_PACK_BUFFER_ARB, GL_READ_ONLY);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glUnmapBuffer(GL_PIXEL_PACK_BUFFER_ARB);

    clear_to(0, 0, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)4);
    glBindBuffer(GL_PIXEL_PACK_BUFFER_ARB, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER_ARB, 1);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)-4);
    CHECK_ERROR(GL_INVALID_OPERATION);
    clear_to(0, 0, 0, 0);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CHECK_PIXEL(0, 0, 255, 0, 0, 255);
    CHECK_PIXEL(1, 0, 0, 0, 255, 255);
}

static void test_accumulation_obeys_scissor_and_colour_mask(void) {
    glClearAccum(0.2f, -7, 0, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    clear_to(0.4f, 1, 1, 1);
    glAccum(GL_ACCUM, 0.5f);
    glAccum(GL_ADD, 0.1f);
    glAccum(GL_MULT, 0.5f);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 0, 1, 1);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
    glAccum(GL_RETURN, 2);
    CHECK_PIXEL_NEAR(1, 0, 127, 0, 153, 255, 1);
    CHECK_PIXEL(0, 0, 102, 255, 255, 255);
    glAccum(GL_LOAD, 1);
    glAccum(GL_RETURN, 1);
    CHECK_PIXEL_NEAR(1, 0, 127, 0, 153, 255, 1);
    glAccum(GL_SUBTRACT, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
}

int main(void) {
    RUN(test_formats_and_types_must_go_together);
    RUN(test_refused_modes_keep_their_value);
    RUN(test_reads_leave_what_is_outside_alone);
    RUN(test_zoom_stretches_and_mirrors);
    RUN(test_extreme_rectangles_are_harmless);
    RUN(test_depth_and_stencil_obey_only_masks_and_scissor);
    RUN(test_drawn_depths_come_back_exactly);
    RUN(test_copies_may_overlap_and_start_outside);
    RUN(test_drawn_colours_are_clamped_before_blending);
    RUN(test_maps_convert_types_and_colour_indices);
    RUN(test_bitmaps_draw_and_move_unless_the_position_is_invalid);
    RUN(test_lists_unpack_when_compiled_and_transfer_when_called);
    RUN(test_pixel_buffers_are_checked);
    RUN(test_accumulation_obeys_scissor_and_colour_mask);
    return finish();
}
