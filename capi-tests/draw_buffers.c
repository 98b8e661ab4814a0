/* What OpenGL 3 sets for each draw buffer or sample: clears, masks, blending and sRGB encoding. */
#include "profile.h"

#define CHECK_BUFFER(number, r, g, b, a) (glReadBuffer(GL_COLOR_ATTACHMENT0 + (number)), CHECK_PIXEL_NEAR(1, 1, r, g, b, a, 1))

#define TWO_GREYS GLSL_330(out vec4 color[2]; void main() { color[0] = color[1] = vec4(0.2); })

/* The first draw buffer is attachment 1, so that the two kinds of number differ. */
static void draw_to_two(GLenum first, GLenum second) {
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT1, first, 0);
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, second, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT0});
}

static void test_each_buffer_has_its_clear_mask_and_blending(void) {
    draw_to_two(GL_RGBA8, GL_RGBA16F);
    glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){0.2f, 0.2f, 0.2f, 0.2f});
    glClearBufferfv(GL_COLOR, 1, (const GLfloat[]){0.4f, 0.4f, 0.4f, 0.4f});
    glColorMaski(0, GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    glEnablei(GL_BLEND, 0);
    glBlendFunc(GL_ONE, GL_ONE);
    prepare_cover(TWO_GREYS);
    cover();
    CHECK_BUFFER(1, 102, 51, 102, 102);
    CHECK_BUFFER(0, 51, 51, 51, 51);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_BUFFER(1, 0, 51, 0, 0);
    CHECK(glIsEnabled(GL_BLEND) && glIsEnabledi(GL_BLEND, 0) && !glIsEnabledi(GL_BLEND, 1));
    CHECK_GIVES(GL_INVALID_ENUM, glDrawBuffers(1, (const GLenum[]){GL_FRONT_AND_BACK}));
    CHECK_GIVES(GL_INVALID_VALUE, glEnablei(GL_BLEND, 8));
    CHECK_GIVES(GL_INVALID_VALUE, glColorMaski(8, 0, 0, 0, 0));
    CHECK_GIVES(GL_INVALID_ENUM, glEnablei(GL_DEPTH_TEST, 0));
}

static void test_the_stack_keeps_each_buffers_state(void) {
    glEnablei(GL_BLEND, 2);
    glColorMaski(3, 0, 0, 0, 0);
    for (int i = 0; i < 2; i++) {
        glPushAttrib(i ? GL_ENABLE_BIT : GL_COLOR_BUFFER_BIT);
        glEnable(GL_BLEND);
        glColorMask(1, 1, 1, 1);
        CHECK(glIsEnabledi(GL_BLEND, 7));
        glPopAttrib();
        CHECK(glIsEnabledi(GL_BLEND, 2) && !glIsEnabledi(GL_BLEND, 7));
        CHECK_EQUAL(get_indexed(GL_COLOR_WRITEMASK, 3), i);
    }
}

static void test_integer_clears_are_exact(void) {
    static const GLuint unsigned_value[] = {0xFFFFFFFF, 0x7FC00001, 0x7F800001, 1};
    static const GLint signed_value[] = {-32768, 32767, -1, 0};
    GLuint got[4];
    draw_to_two(GL_RGBA32UI, GL_RGBA16I);
    glClearBufferuiv(GL_COLOR, 0, unsigned_value);
    glClearBufferiv(GL_COLOR, 1, signed_value);
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, got);
    CHECK(!memcmp(got, signed_value, sizeof got));
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    CHECK_EQUAL(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), GL_RGBA_INTEGER);
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, (GLenum)get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), got);
    CHECK(!memcmp(got, unsigned_value, sizeof got));
    glClearColorIuiEXT(5, 6, 7, 0x80000000);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, got);
    CHECK(got[0] == 5 && got[3] == 0x80000000);
}

static void check_depth_and_stencil(GLfloat want_depth, GLubyte want_stencil) {
    GLfloat depth = -1;
    GLubyte stencil = 0;
    glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    CHECK_NEAR(depth, want_depth, 1e-6);
    CHECK_EQUAL(stencil, want_stencil);
}

static void test_depth_and_stencil_clears(void) {
    const GLfloat far = 2;
    const GLint ones = -1;
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25f, 0x105);
    check_depth_and_stencil(0.25f, 5);
    glClearBufferfv(GL_DEPTH, 0, &far);
    glStencilMask(0xF0);
    glClearBufferiv(GL_STENCIL, 0, &ones);
    check_depth_and_stencil(1, 0xF5);
    CHECK_EQUAL(get_integer(GL_STENCIL_CLEAR_VALUE), 0);
    CHECK_GIVES(GL_INVALID_ENUM, glClearBufferfv(GL_STENCIL, 0, &far));
    CHECK_GIVES(GL_INVALID_ENUM, glClearBufferiv(GL_DEPTH, 0, &ones));
    CHECK_GIVES(GL_INVALID_ENUM, glClearBufferfi(GL_DEPTH, 0, 0, 0));
    CHECK_GIVES(GL_INVALID_VALUE, glClearBufferfv(GL_DEPTH, 1, &far));
    CHECK_GIVES(GL_INVALID_VALUE, glClearBufferfv(GL_COLOR, -1, (const GLfloat[4]){0}));
    CHECK_GIVES(GL_INVALID_VALUE, glClearBufferfv(GL_COLOR, 8, (const GLfloat[4]){0}));
}

static void test_a_list_copies_the_clear_value(void) {
    GLfloat color[] = {0, 1, 0, 1};
    glNewList(1, GL_COMPILE);
    glClearBufferfv(GL_COLOR, 0, color);
    glEndList();
    color[0] = 1;
    CHECK_PIXEL(0, 0, 0, 0, 0, 0);
    glCallList(1);
    CHECK_PIXEL(0, 0, 0, 255, 0, 255);
}

static void test_only_the_switch_encodes_srgb(void) {
    draw_to_two(GL_SRGB8_ALPHA8, GL_RGBA8);
    prepare_cover(TWO_GREYS);
    cover();
    CHECK_BUFFER(1, 51, 51, 51, 51);
    glEnable(GL_FRAMEBUFFER_SRGB);
    cover();
    CHECK_BUFFER(1, 124, 124, 124, 51);
    CHECK_BUFFER(0, 51, 51, 51, 51);
    glClearColor(0.5f, 0, 1, 0.5f);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_BUFFER(1, 188, 0, 255, 128);
}

static void test_two_sources_blend(void) {
    prepare_cover(GLSL_330(layout(location = 0, index = 0) out vec4 color; layout(location = 0, index = 1) out vec4 weight;
                           void main() { color = vec4(1); weight = vec4(0.2, 0.4, 0.6, 0.8); }));
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_ALPHA);
    cover();
    CHECK_PIXEL_NEAR(1, 1, 51, 102, 153, 204, 1);
    draw_to_two(GL_RGBA8, GL_RGBA8);
    CHECK_GIVES(GL_INVALID_OPERATION, cover());
    glDisable(GL_BLEND);
    CHECK_GIVES(GL_NO_ERROR, cover());
}

static void test_the_sample_mask(void) {
    GLfloat position[2];
    CHECK_GIVES(GL_INVALID_VALUE, glGetMultisamplefv(GL_SAMPLE_POSITION, 0, position));
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
    glGetMultisamplefv(GL_SAMPLE_POSITION, 1, position);
    CHECK_FLOATS(position, 0, 0.875f, 0.375f);
    prepare_cover(WHITE_330);
    glSampleMaski(0, 0xF4);
    glEnable(GL_SAMPLE_MASK);
    cover();
    CHECK_EQUAL(get_indexed(GL_SAMPLE_MASK_VALUE, 0), 0xF4);
    CHECK_GIVES(GL_INVALID_VALUE, glSampleMaski(1, 0));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    CHECK_PIXEL_NEAR(1, 1, 64, 64, 64, 64, 1);
}

static void draw_strip_of_colors(void) {
    glBegin(GL_QUAD_STRIP);
    for (int i = 0; i < 4; i++) {
        glColor3ub((GLubyte)(10 + i), 0, 0);
        glVertex2i(i / 2 * 2 - 1, i % 2 * 2 - 1);
    }
    glEnd();
}

static void test_the_provoking_vertex(void) {
    glShadeModel(GL_FLAT);
    glNewList(1, GL_COMPILE);
    draw_strip_of_colors();
    glEndList();
    for (int i = 0; i < 4; i++) {
        glProvokingVertex(i / 2 ? GL_LAST_VERTEX_CONVENTION : GL_FIRST_VERTEX_CONVENTION);
        i % 2 ? glCallList(1) : draw_strip_of_colors();
        for (int corner = 0; corner < 4; corner++)
            CHECK_PIXEL(corner / 2 * (SIZE - 1), corner % 2 * (SIZE - 3) + 1, i / 2 ? 13 : 10, 0, 0, 255);
    }
    CHECK_GIVES(GL_INVALID_ENUM, glProvokingVertex(GL_FLAT));
}

static void test_integers_need_a_fragment_shader(void) {
    static const GLubyte pixel[4];
    GLuint got[4] = {0};
    draw_to_two(GL_RGBA8, GL_RGBA8UI);
    CHECK_GIVES(GL_INVALID_OPERATION, glRecti(-1, -1, 1, 1));
    CHECK_GIVES(GL_INVALID_OPERATION, glBitmap(1, 1, 0, 0, 0, 0, pixel));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel));
    CHECK_GIVES(GL_NO_ERROR, glRasterPos2i(0, 0));
    use_program(NULL, GLSL_330(layout(location = 1) out uvec4 color; void main() { color = uvec4(7); }));
    CHECK_GIVES(GL_NO_ERROR, glRecti(-1, -1, 1, 1));
    glUseProgram(0);
    CHECK_GIVES(GL_INVALID_OPERATION, glRecti(-1, -1, 1, 1));
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, got);
    CHECK_EQUAL(got[0], 7);
    glDrawBuffer(GL_COLOR_ATTACHMENT1);
    CHECK_GIVES(GL_NO_ERROR, glRecti(-1, -1, 1, 1));
}

static void test_integers_are_clamped_before_a_logic_operation(void) {
    GLint got[4];
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8UI, 0);
    glClearBufferuiv(GL_COLOR, 0, (const GLuint[]){3, 3, 3, 3});
    prepare_cover(GLSL_330(out uvec4 color; void main() { color = uvec4(300, 6, 0, 0); }));
    cover();
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, got);
    CHECK_EQUAL(got[0], 255 ^ 3);
    CHECK_EQUAL(got[1], 6 ^ 3);

    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8I, 0);
    glClearBufferiv(GL_COLOR, 0, (const GLint[]){3, 3, 3, 3});
    prepare_cover(GLSL_330(out ivec4 color; void main() { color = ivec4(300, -300, 0, 0); }));
    cover();
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, got);
    CHECK_EQUAL(got[0], 127 ^ 3);
    CHECK_EQUAL(got[1], -128 ^ 3);
}

int main(void) {
    RUN(test_integers_are_clamped_before_a_logic_operation);
    RUN_IN_BOTH(test_each_buffer_has_its_clear_mask_and_blending);
    RUN(test_the_stack_keeps_each_buffers_state);
    RUN_IN_BOTH(test_integer_clears_are_exact);
    RUN_IN_BOTH(test_depth_and_stencil_clears);
    RUN(test_a_list_copies_the_clear_value);
    RUN_IN_BOTH(test_only_the_switch_encodes_srgb);
    RUN_IN_BOTH(test_two_sources_blend);
    RUN_IN_BOTH(test_the_sample_mask);
    RUN(test_the_provoking_vertex);
    RUN(test_integers_need_a_fragment_shader);
    return finish();
}
