/* What SOFTGL_PIXEL prints. */
#include "diagnosis.h"

static void layers(void) {
    glEnable(GL_DEPTH_TEST);
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "floor");
    glColor3f(1, 0, 0);
    glRecti(-1, -1, 1, 1);
    glPopDebugGroup();
    /* This one lies beside the pixel. */
    glRecti(0, 0, 1, 1);
    use_program(PLAIN_VERTEX, GREEN_FRAGMENT);
    glTranslatef(0, 0, 0.5f);
    glRecti(-1, -1, 1, 1);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glRecti(1, -1, -1, 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glRecti(-1, -1, 1, 1);
    glFinish();
    glClear(GL_DEPTH_BUFFER_BIT);
}

static void test_each_clear_and_draw_has_a_line(void) {
    DIAGNOSE("pixel=5,9", layers);
    CHECK_EQUAL(count_said("\n"), 6);
    CHECK_SAYS("softgl: pixel 5,9, frame 1: clear (colour, depth, stencil) in the default framebuffer; "
               "result: colour (0, 0, 0, 0), depth 1, stencil 0\n");
    CHECK_SAYS("no program) in the default framebuffer: colour (1, 0, 0, 1), depth 0.5");
    CHECK_SAYS("arrived; passed; result: colour (1, 0, 0, 1), depth 0.5");
    CHECK_SAYS("stencil 0 (in debug group \"floor\")\n");
    CHECK_NEVER_SAYS("draw 2 ");
    CHECK_SAYS("program 1) in the default framebuffer: colour (0, 1, 0, 1), depth 0.75");
    CHECK_SAYS("stopped by the depth test (GL_LESS); result: colour (1, 0, 0, 1)");
    CHECK_SAYS("stopped by face culling");
    CHECK_SAYS("passed, with blending (GL_FUNC_ADD, GL_ONE, GL_ONE); result: colour (1, 1, 0, 1)");
    CHECK_SAYS("frame 2: clear (depth)");
    DIAGNOSE("pixel=64,0", layers);
    CHECK_NEVER_SAYS("\n");
}

/* A pixel covers 16 by 2 texels. */
static void stretched(float degree) {
    grey_texture(255, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, degree);
    glEnable(GL_TEXTURE_2D);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 8; i += 2) glTexCoord2f(8 * SQUARE[i], SQUARE[i + 1]), glVertex2fv(SQUARE + i);
    glEnd();
}

static void isotropic(void) {
    stretched(1);
}

static void anisotropic(void) {
    stretched(16);
}

static void three_lookups(void) {
    use_program("#version 300 es\nin vec4 place; out vec2 at; void main() { gl_Position = place; at = place.xy; }",
                "#version 300 es\nprecision highp float; uniform sampler2D picture; in vec2 at; out vec4 colour;\n"
                "void main() {\n"
                "    colour = texture(picture, at) * textureLod(picture, at, 2.5) * texelFetch(picture, ivec2(at), 0);\n"
                "}");
    glActiveTexture(GL_TEXTURE3);
    grey_texture(255, GL_LINEAR_MIPMAP_LINEAR);
    glUniform1i(uniform("picture"), 3);
    load_square();
    draw_square();
}

static void test_lookups(void) {
    DIAGNOSE("pixel=40,41", isotropic);
    CHECK_SAYS("softgl:   lookup 1: texture 1 (GL_TEXTURE_2D, unit 0) at (2.125, 0.296875): level of detail 4, ");
    CHECK_SAYS("anisotropy 1, probes ");
    CHECK_EQUAL(count_said("lookup"), 1);
    DIAGNOSE("pixel=40,41", anisotropic);
    CHECK_SAYS("level of detail 1, ");
    CHECK_SAYS("anisotropy 8, probes 8\n");
    DIAGNOSE_IN(SOFTGL_OPENGL_ES3, "pixel=41,40", three_lookups);
    CHECK_EQUAL(count_said("texture 1 (GL_TEXTURE_2D, unit 3, sampler `picture`)"), 3);
    CHECK_SAYS("at (0.296875, 0.265625): level of detail 1, ");
    CHECK_SAYS("level of detail 2.5, levels 2 and 3, anisotropy 1, probes 2\n");
    CHECK_SAYS("one texel is fetched");
}

static void pixels_and_a_blit(void) {
    draw_to_texture(grey_texture(0, GL_LINEAR));
    glWindowPos2i(1, 2);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "\0\0\377\377");
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void test_other_commands(void) {
    DIAGNOSE("pixel=1,2", pixels_and_a_blit);
    CHECK_SAYS("draw 1 (a pixel rectangle, no program) in framebuffer 1: colour (0, 0, 1, 1)");
    CHECK_SAYS("a blit in the default framebuffer, from framebuffer 1; result: colour (0, 0, 1, 1)");
}

int main(void) {
    test_each_clear_and_draw_has_a_line();
    test_lookups();
    test_other_commands();
    return finish();
}
