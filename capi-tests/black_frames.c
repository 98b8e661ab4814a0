/* Planted mistakes that leave a frame black, and what SOFTGL_DEBUG says of each. */
#include <math.h>

#include "diagnosis.h"

#define ES_VERTEX "attribute vec4 place; void main() { gl_Position = place; }"
#define ES_FRAGMENT(body) "precision mediump float; uniform sampler2D picture; uniform float zero; void main() {" body "}"

static void cover(void) {
    glRecti(-1, -1, 1, 1);
}

static void culled(void) {
    glEnable(GL_CULL_FACE);
    glFrontFace(GL_CW);
    cover();
}

static void beyond_the_far_plane(void) {
    glTranslatef(0, 0, 5);
    cover();
}

static void behind_the_eye(void) {
    glFrustum(-1, 1, -1, 1, 1, 10);
    glTranslatef(0, 0, 5);
    cover();
}

static void beyond_a_user_plane(void) {
    glClipPlane(GL_CLIP_PLANE2, (const GLdouble[]){1, 0, 0, -2});
    glEnable(GL_CLIP_PLANE2);
    cover();
}

static void not_finite(void) {
    glScalef(NAN, 1, 1);
    cover();
}

static void flattened(void) {
    glScalef(0, 1, 1);
    cover();
}

static void beside_the_viewport(void) {
    glTranslatef(3, 0, 0);
    cover();
}

static void empty_viewport(void) {
    glViewport(0, 0, 0, 0);
    cover();
}

static void too_small(void) {
    glScalef(0.001f, 0.001f, 1);
    cover();
}

static void scissored(void) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(100, 0, 5, 5);
    cover();
}

static void fails_alpha(void) {
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    glColor4f(1, 1, 1, 0.25f);
    cover();
}

static void fails_stencil(void) {
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 3, 0xFF);
    cover();
}

static void fails_depth(void) {
    glClearDepth(0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    cover();
}

static void depth_is_not_cleared(void) {
    glEnable(GL_DEPTH_TEST);
    for (int frame = 0; frame < 4; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        cover();
        glFinish();
    }
}

static void discarded(void) {
    use_program(NULL, GLSL(void main() { if (gl_FragCoord.x > 0.0) discard; gl_FragColor = vec4(1); }));
    cover();
}

static void masked(void) {
    glEnable(GL_DEPTH_TEST);
    glColorMask(0, 0, 0, 0);
    cover();
}

static void partly_masked(void) {
    glColorMask(0, 1, 1, 1);
    glColor3f(1, 0, 0);
    cover();
}

static void no_draw_buffer(void) {
    glDrawBuffer(GL_NONE);
    cover();
}

static void transparent(void) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glColor4f(1, 0, 0, 0);
    cover();
}

static void black_on_black(void) {
    glColor3f(0, 0, 0);
    cover();
}

static void unlit(void) {
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (const GLfloat[]){0, 0, 0, 1});
    cover();
}

static void rasterizer_discard(void) {
    glEnable(GL_RASTERIZER_DISCARD);
    cover();
}

static void cleared_too_late(void) {
    cover();
    glClear(GL_COLOR_BUFFER_BIT);
}

static void drawn_elsewhere(void) {
    draw_to_texture(grey_texture(0, GL_LINEAR));
    cover();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void culled_before_a_blit(void) {
    draw_to_texture(grey_texture(0, GL_LINEAR));
    culled();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void scissored_in_an_earlier_pass(void) {
    draw_to_texture(grey_texture(0, GL_LINEAR));
    scissored();
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glEnable(GL_TEXTURE_2D);
    cover();
}

static void refused(void) {
    glDrawArrays(GL_TRIANGLES, 0, -1);
}

static void too_few_vertices(void) {
    load_square();
    glDrawArrays(GL_TRIANGLES, 0, 2);
}

static void no_position_array(void) {
    glVertexPointer(2, GL_FLOAT, 0, SQUARE);
    draw_square();
}

static void no_array_for_the_shader(void) {
    use_program(ES_VERTEX, "void main() { gl_FragColor = vec4(1); }");
    draw_square();
}

static void no_program(void) {
    load_square();
    draw_square();
}

static void matrix_is_not_set(void) {
    use_program("attribute vec4 place; uniform mat4 view; void main() { gl_Position = view * place; }",
                "void main() { gl_FragColor = vec4(1); }");
    load_square();
    draw_square();
}

static void past_the_vertices(void) {
    load_square();
    glDrawArrays(GL_TRIANGLES, 4, 3);
}

static void past_the_indices(void) {
    load_square();
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 7);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 3, (const GLubyte[]){0, 1, 2}, GL_STATIC_DRAW);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, NULL);
}

static void pixels_without_a_raster_position(void) {
    glRasterPos2f(-1.5f, 0);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "\377\377\377");
}

static void bitmap_without_a_raster_position(void) {
    glRasterPos2f(-1.5f, 0);
    glBitmap(8, 1, 0, 0, 0, 0, (const GLubyte *)"\377\0\0");
}

static void empty_unit(void) {
    use_program(ES_VERTEX, ES_FRAGMENT("gl_FragColor = texture2D(picture, vec2(0.5));"));
    grey_texture(255, GL_LINEAR);
    glUniform1i(uniform("picture"), 2);
    load_square();
    draw_square();
}

static void culled_in_es1(void) {
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    glEnableClientState(GL_VERTEX_ARRAY);
    no_position_array();
}

typedef struct Mistake {
    void (*scene)(void);
    const char *name;
    uint32_t flags;
    /* Parts of the likely cause, and of the summary or a warning. */
    const char *cause, *detail, *other;
} Mistake;

#define IN(flags, scene) scene, #scene, flags

static const Mistake MISTAKES[] = {
    {IN(0, culled), "2 of 2 primitives culled: ", "glCullFace is GL_BACK and glFrontFace is GL_CW", "culled 2;"},
    {IN(0, beyond_the_far_plane), "clipped by the far plane", ", 5, 1)", "clipped 2,"},
    {IN(0, behind_the_eye), "clipped behind the eye", ", -5)", "clipped 2,"},
    {IN(0, beyond_a_user_plane), "clipped by GL_CLIP_PLANE2", "", "clipped 2,"},
    {IN(0, not_finite), "primitives not finite", "the modelview matrix is not finite", "not finite 2,"},
    {IN(0, flattened), "primitives without area", "the modelview matrix is singular", "without area 2,"},
    {IN(0, beside_the_viewport), "outside the viewport (64x64 at 0,0)", "", "outside the viewport 2,"},
    {IN(0, empty_viewport), "the viewport is 0x0 at 0,0", "", "outside the viewport 2,"},
    {IN(0, too_small), "cover no pixel", "too small", "of 0 fragments"},
    {IN(0, scissored), "the scissor test", "5x5 at 100,0", "outside the scissor 4096,"},
    {IN(0, fails_alpha), "the alpha test (GL_GREATER, 0.5)", "the alpha is 0.25", "failed alpha 4096,"},
    {IN(0, fails_stencil), "the stencil test (GL_EQUAL, reference 3", "holds 0", "failed stencil 4096,"},
    {IN(0, fails_depth), "the depth test (GL_LESS)", "meets 0, and the depth buffer was cleared to 0", "failed depth 4096,"},
    {IN(0, depth_is_not_cleared), "the depth test", "was not cleared in this frame", "3 times in all: frame 2:"},
    {IN(0, discarded), "a discard in the fragment shader", "(program 1)", "discarded by the shader 4096,"},
    {IN(0, masked), "the colour mask", "glColorMask", "masked 4096"},
    {IN(0, partly_masked), "the colour (1, 0, 0, 1)", "the colour mask (0, 1, 1, 1)", "masked 0"},
    {IN(0, no_draw_buffer), "the lack of a colour buffer", "GL_NONE", ""},
    {IN(0, transparent), "the colour (1, 0, 0, 0)", "GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA", ""},
    {IN(0, black_on_black), "the colour (0, 0, 0, 1)", "the vertices' colour", ""},
    {IN(0, unlit), "the colour (0, 0, 0, 1)", "GL_LIGHTING with 0 lights", ""},
    {IN(0, rasterizer_discard), "GL_RASTERIZER_DISCARD", "", ""},
    {IN(0, cleared_too_late), "a clear erased", "", ""},
    {IN(0, drawn_elsewhere), "they went to framebuffer 1", "", ""},
    {IN(0, culled_before_a_blit), "culled", "(framebuffer 1)", ""},
    {IN(0, scissored_in_an_earlier_pass), "the scissor test", "(framebuffer 1)", ""},
    {IN(0, refused), "GL_INVALID_VALUE in glDrawArrays", "", "errors 1,"},
    {IN(0, too_few_vertices), "too few vertices for GL_TRIANGLES", "the count is 2", ""},
    {IN(0, no_position_array), "no position array", "GL_VERTEX_ARRAY", "softgl: glDrawArrays draws nothing"},
    {IN(0, past_the_vertices), "past the end of buffer 1", "element 6 of the position array (attribute 0) needs 56 bytes",
     "softgl: glDrawArrays reads past"},
    {IN(0, past_the_indices), "1 of its 3 indices", "element array buffer 7", "softgl: glDrawElements finds"},
    {IN(0, pixels_without_a_raster_position), "the raster position is invalid", "", "softgl: glDrawPixels draws nothing"},
    {IN(0, bitmap_without_a_raster_position), "the raster position is invalid", "glBitmap", "clipped 1,"},
    {IN(SOFTGL_OPENGL_ES1, culled_in_es1), "culled", "glCullFace is GL_FRONT", "culled 2;"},
    {IN(SOFTGL_OPENGL_ES3, no_program), "no program", "", "softgl: glDrawArrays draws nothing"},
    {IN(SOFTGL_OPENGL_ES3, no_array_for_the_shader), "no position array", "`place`", "softgl: glDrawArrays has no"},
    {IN(SOFTGL_OPENGL_ES3, matrix_is_not_set), "as w is 0", "the uniform `view` is all zero", "clipped 2,"},
    {IN(SOFTGL_OPENGL_ES3, empty_unit), "unit 2 has no texture", "texture 1 is bound to GL_TEXTURE_2D on unit 0",
     "softgl: sampler `picture` of program 1 reads as black"},
};

static void test_each_mistake_is_explained(void) {
    for (const Mistake *mistake = MISTAKES; mistake < MISTAKES + COUNT(MISTAKES); mistake++) {
        diagnose(mistake->flags, "debug=errors,summary", mistake->scene, mistake->name);
        CHECK_SAYS(mistake->other);
        CHECK_EQUAL(count_said("softgl: frame "), 1);
        /* Only that line is kept. */
        const char *line = strstr(said, " changed no pixel; likely cause: ");
        if (line) memmove(said, line, strlen(line) + 1);
        said[strcspn(said, "\n") + 1] = '\0';
        CHECK_SAYS(mistake->cause);
        CHECK_SAYS(mistake->detail);
    }
}

static void test_errors_alone_has_the_warnings(void) {
    DIAGNOSE("debug=errors", no_position_array);
    CHECK(count_said("\n") == 1 && count_said("no position array") == 1);
    DIAGNOSE_IN(SOFTGL_OPENGL_ES3, "debug=errors", empty_unit);
    CHECK(count_said("\n") == 1 && count_said("unit 2 has no texture") == 1);
}

/* It has draws that change nothing, as most programs do. */
static void correct_frames(void) {
    GLuint query, passed;
    glGenQueries(1, &query);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    for (int frame = 0; frame < 3; frame++) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glColorMask(0, 0, 0, 0);
        glBeginQuery(GL_SAMPLES_PASSED, query);
        cover();
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
        CHECK_EQUAL(passed, SIZE * SIZE);
        glFlush();
        glColorMask(1, 1, 1, 1);
        cover();
        glFlush();
        glRecti(2, 2, 3, 3);
        bitmap_without_a_raster_position();
        glFinish();
    }
    cover();
}

static void unused_sampler(void) {
    use_program(ES_VERTEX,
                ES_FRAGMENT("gl_FragColor = vec4(1); if (zero > 0.0) gl_FragColor = texture2D(picture, vec2(0.5));"));
    load_square();
    draw_square();
}

static void test_a_correct_program_gets_only_its_summary(void) {
    DIAGNOSE("debug=errors,summary,undefined", correct_frames);
    CHECK(count_said("\n") == 1 && count_said("summary of a context: errors 0, draws 10,") == 1);
    CHECK_SAYS("of 23 primitives: not finite 0, clipped 3, outside the viewport 6,");
    CHECK_SAYS("masked 12288");
    DIAGNOSE_IN(SOFTGL_OPENGL_ES3, "debug=errors,undefined", unused_sampler);
    CHECK_NEVER_SAYS("\n");
}

static int calls;

static void count_call(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                       const void *user) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)text, (void)user;
    calls++;
}

static void repeated_error(void) {
    calls = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(count_call, NULL);
    for (int i = 0; i < 5000; i++) glLineWidth(-1);
    glPointSize(-1);
}

static void test_a_repeated_message_is_counted(void) {
    DIAGNOSE("debug=errors", repeated_error);
    CHECK(count_said("\n") == 3 && count_said("glPointSize") == 1);
    CHECK_SAYS("softgl: GL_INVALID_VALUE in glLineWidth");
    CHECK_SAYS("softgl: 5000 times in all: GL_INVALID_VALUE in glLineWidth");
    CHECK_EQUAL(calls, 5001);
}

static void test_a_call_without_a_context(void) {
    setenv("SOFTGL_DEBUG", "errors", 1);
    begin_hearing();
    glClear(GL_COLOR_BUFFER_BIT);
    glVertex2f(0, 0);
    glGetError();
    end_hearing();
    unsetenv("SOFTGL_DEBUG");
    CHECK_SAYS("softgl: glClear does nothing, as the calling thread has no current context\n");
    CHECK(count_said("\n") == 2 && count_said("glVertex2f") == 1);
}

int main(void) {
    test_a_call_without_a_context();
    test_each_mistake_is_explained();
    test_errors_alone_has_the_warnings();
    test_a_correct_program_gets_only_its_summary();
    test_a_repeated_message_is_counted();
    return finish();
}
