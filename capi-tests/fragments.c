/* The per-fragment operations (4.1), each held against the specification's formula. */
#include "drawing.h"

/* Every component is a multiple of 1/15, which 8 and 16 bits hold exactly. */
static const GLfloat SOURCE[4] = {12 / 15.0f, 2 / 15.0f, 7 / 15.0f, 9 / 15.0f};
static const GLfloat DESTINATION[4] = {3 / 15.0f, 14 / 15.0f, 5 / 15.0f, 11 / 15.0f};
static const GLfloat CONSTANT[4] = {1 / 15.0f, 8 / 15.0f, 13 / 15.0f, 4 / 15.0f};

/* Binds a framebuffer object of one pixel. */
static void draw_to(GLenum format, int samples) {
    GLenum point = format == GL_DEPTH_COMPONENT ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0;
    glNamedRenderbufferStorageMultisampleEXT(format, samples, format, 1, 1);
    glBindFramebufferEXT(GL_FRAMEBUFFER, format);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, format);
}

static void fill(void) {
    glRectf(-1, -1, 1, 1);
}

static void draw_source_over_destination(void) {
    glClearColor(DESTINATION[0], DESTINATION[1], DESTINATION[2], DESTINATION[3]);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor4fv(SOURCE);
    fill();
}

static GLuint samples_passed(void) {
    GLuint count = 0;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    fill();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &count);
    return count;
}

static double least(double a, double b) {
    return a < b ? a : b;
}

static double greatest(double a, double b) {
    return a > b ? a : b;
}

/* Table 4.1. Each ONE_MINUS token follows the token of its factor. */
static double blend_factor(GLenum factor, int component, double destination_alpha) {
    switch (factor) {
    case GL_ZERO: return 0;
    case GL_SRC_COLOR: return SOURCE[component];
    case GL_SRC_ALPHA: return SOURCE[3];
    case GL_DST_COLOR: return component == 3 ? destination_alpha : DESTINATION[component];
    case GL_DST_ALPHA: return destination_alpha;
    case GL_CONSTANT_COLOR: return CONSTANT[component];
    case GL_CONSTANT_ALPHA: return CONSTANT[3];
    case GL_SRC_ALPHA_SATURATE: return component == 3 ? 1 : least(SOURCE[3], 1 - destination_alpha);
    default: return 1 - blend_factor(factor - 1, component, destination_alpha);
    }
}

typedef struct Blend {
    GLenum equation, source, destination;
} Blend;

static double blended(Blend blend, int component, double destination_alpha) {
    double source = SOURCE[component] * blend_factor(blend.source, component, destination_alpha);
    double destination = DESTINATION[component] * blend_factor(blend.destination, component, destination_alpha);
    switch (blend.equation) {
    case GL_FUNC_ADD: return source + destination;
    case GL_FUNC_SUBTRACT: return source - destination;
    case GL_FUNC_REVERSE_SUBTRACT: return destination - source;
    case GL_MIN: return least(SOURCE[component], DESTINATION[component]);
    default: return greatest(SOURCE[component], DESTINATION[component]);
    }
}

enum { EQUATIONS = 5, SOURCE_FACTORS = 15, DESTINATION_FACTORS = 14 };
enum { BLENDS = EQUATIONS * SOURCE_FACTORS * DESTINATION_FACTORS };

static Blend nth_blend(int number) {
    static const GLenum equations[EQUATIONS] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN,
                                                GL_MAX};
    static const GLenum factors[SOURCE_FACTORS] = {
        GL_ZERO,           GL_ONE,
        GL_SRC_COLOR,      GL_ONE_MINUS_SRC_COLOR,
        GL_SRC_ALPHA,      GL_ONE_MINUS_SRC_ALPHA,
        GL_DST_COLOR,      GL_ONE_MINUS_DST_COLOR,
        GL_DST_ALPHA,      GL_ONE_MINUS_DST_ALPHA,
        GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR,
        GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA,
        GL_SRC_ALPHA_SATURATE};
    return (Blend){equations[number % EQUATIONS], factors[number / EQUATIONS % SOURCE_FACTORS],
                   factors[number / (EQUATIONS * SOURCE_FACTORS) % DESTINATION_FACTORS]};
}

static void check_blend(GLenum format, Blend rgb, Blend alpha) {
    int has_alpha = format != GL_RGB8, is_float = format == GL_RGBA32F_ARB;
    double tolerance = is_float || format == GL_RGBA16 ? 2e-5 : 1.0 / 255;
    GLfloat got[4];
    glBlendEquationSeparateEXT(rgb.equation, alpha.equation);
    glBlendFuncSeparate(rgb.source, rgb.destination, alpha.source, alpha.destination);
    draw_source_over_destination();
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, got);
    for (int component = 0; component < 3 + has_alpha; component++) {
        double want = blended(component < 3 ? rgb : alpha, component, has_alpha ? DESTINATION[3] : 1);
        CHECK_NEAR(got[component], is_float ? want : greatest(0, least(want, 1)), tolerance);
    }
}

static void test_every_blend_in_every_kind_of_buffer(void) {
    static const GLenum formats[] = {GL_RGBA8, GL_RGB8, GL_RGBA16, GL_RGBA32F_ARB};
    glEnable(GL_BLEND);
    glBlendColor(CONSTANT[0], CONSTANT[1], CONSTANT[2], CONSTANT[3]);
    for (int i = 0; i < COUNT(formats); i++) {
        draw_to(formats[i], 0);
        for (int number = 0; number < BLENDS && !check_failures; number++) {
            check_blend(formats[i], nth_blend(number), nth_blend(number));
            /* 11 shares no factor with BLENDS, so alpha too gets every blend. */
            check_blend(formats[i], nth_blend(number), nth_blend(number * 11 + 1));
        }
    }
}

static void test_separate_equations_need_an_equation_to_choose(void) {
    static const char *const left_out[] = {"disable-extensions=EXT_blend_minmax",
                                           "disable-extensions=EXT_blend_minmax,EXT_blend_subtract"};
    for (int i = 0; i < COUNT(left_out); i++) {
        SoftglContext *context = open_native(1, 1, 0, NULL, (const char *[]){"gl-version=1.3", left_out[i], NULL});
        CHECK_EQUAL(!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_blend_equation_separate"), i);
        glBlendEquationSeparateEXT(GL_FUNC_ADD, GL_FUNC_SUBTRACT);
        CHECK_ERROR(i ? GL_INVALID_OPERATION : GL_NO_ERROR);
        softglDestroyContext(context);
    }
    open_context(SIZE, SIZE);
}

static void test_logic_replaces_blending_and_spares_float_buffers(void) {
    const unsigned s = 0xCCCC, d = 0xAAAA;
    /* Table 4.2, in the order of the tokens. */
    const unsigned results[] = {0,        s & d,    s & ~d, s,      ~s & d, d,      s ^ d,    s | d,
                                ~(s | d), ~(s ^ d), ~d,     s | ~d, ~s,     ~s | d, ~(s & d), ~0u};
    static const GLenum formats[] = {GL_RGBA8, GL_RGBA16, GL_RGBA32F_ARB};
    glEnable(GL_COLOR_LOGIC_OP);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_ZERO);
    glClearColor(d / 65535.0f, 0, 0, 0);
    glColor3us(s, 0, 0);
    for (int i = 0; i < COUNT(formats); i++) {
        draw_to(formats[i], 0);
        for (int operation = 0; operation < COUNT(results); operation++) {
            GLushort red = 1;
            glLogicOp(GL_CLEAR + operation);
            glClear(GL_COLOR_BUFFER_BIT);
            fill();
            glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_SHORT, &red);
            CHECK_EQUAL(red, formats[i] == GL_RGBA32F_ARB ? s : results[operation] & 0xFFFF);
        }
    }
}

static void test_every_comparison_in_every_test(void) {
    glViewport(0, 0, 1, 1);
    glColor4f(1, 1, 1, 0.5f);
    glClearStencil(0xF1);
    /* From NEVER on, the tokens' three low bits say whether less, equal and greater pass. */
    for (GLenum function = GL_NEVER; function <= GL_ALWAYS; function++)
        for (int order = 0; order < 3; order++) {
            static const GLenum tests[] = {GL_ALPHA_TEST, GL_STENCIL_TEST, GL_DEPTH_TEST};
            glAlphaFunc(function, 0.75f - 0.25f * order);
            glStencilFunc(function, 0x40 + order, 0x0F);
            glDepthFunc(function);
            glClearDepth(0.75 - 0.25 * order);
            for (int i = 0; i < COUNT(tests); i++) {
                glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
                glEnable(tests[i]);
                CHECK_EQUAL(samples_passed(), function >> order & 1);
                glDisable(tests[i]);
            }
        }
}

static void test_every_stencil_operation_on_every_outcome(void) {
    static const struct {
        GLenum operation;
        GLubyte from_0, from_255;
    } rows[] = {{GL_KEEP, 0, 255}, {GL_ZERO, 0, 0},     {GL_REPLACE, 9, 9},   {GL_INCR, 1, 255},
                {GL_DECR, 0, 254}, {GL_INVERT, 255, 0}, {GL_INCR_WRAP, 1, 0}, {GL_DECR_WRAP, 255, 254}};
    enum { STENCIL_FAILS, DEPTH_FAILS, BOTH_PASS, WRITTEN = 0x7F };
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < COUNT(rows); i++)
        for (int outcome = STENCIL_FAILS; outcome <= BOTH_PASS; outcome++)
            for (int old = 0; old <= 255; old += 255) {
                GLenum operations[3] = {GL_KEEP, GL_KEEP, GL_KEEP};
                GLubyte got = 77, want = old ? rows[i].from_255 : rows[i].from_0;
                operations[outcome] = rows[i].operation;
                glStencilOp(operations[0], operations[1], operations[2]);
                glStencilFunc(outcome == STENCIL_FAILS ? GL_NEVER : GL_ALWAYS, 9, 0);
                glDepthFunc(outcome == BOTH_PASS ? GL_ALWAYS : GL_NEVER);
                glStencilMask(~0u);
                glClearStencil(old);
                glClear(GL_STENCIL_BUFFER_BIT);
                glStencilMask(WRITTEN);
                fill();
                glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &got);
                CHECK_EQUAL(got, (want & WRITTEN) | (old & ~WRITTEN));
            }
}

static void test_a_missing_buffer_passes_its_test(void) {
    draw_to(GL_RGBA8, 0);
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    glStencilFunc(GL_NEVER, 0, 0);
    glDepthFunc(GL_NEVER);
    CHECK_EQUAL(samples_passed(), 1);
}

static void test_coverage_follows_alpha_even_without_a_colour_buffer(void) {
    draw_to(GL_DEPTH_COMPONENT, 4);
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    for (int quarters = 0; quarters <= 4; quarters++) {
        glColor4f(1, 1, 1, quarters / 4.0f);
        CHECK_EQUAL(samples_passed(), quarters);
    }
    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.25f, GL_TRUE);
    CHECK_EQUAL(samples_passed(), 3);
    glDisable(GL_MULTISAMPLE);
    CHECK_EQUAL(samples_passed(), 4);
}

static void test_alpha_becomes_one_before_it_is_tested(void) {
    glColor4f(1, 1, 1, 0);
    glEnable(GL_SAMPLE_ALPHA_TO_ONE);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_EQUAL, 1);
    CHECK_EQUAL(samples_passed(), 0);
    draw_to(GL_RGBA8, 4);
    CHECK_EQUAL(samples_passed(), 4);
}

enum { TEXTURED = 1, FOGGED = 2, BLENDED = 4, FLAT = 8, SCENES = 16 };

/* The same overlapping triangles each time, over a background that no mask or scissor affects. */
static Frame draw_scene(int scene) {
    Frame frame;
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glDisable(GL_SCISSOR_TEST);
    glClearColor(DESTINATION[0], DESTINATION[1], DESTINATION[2], DESTINATION[3]);
    glClear(GL_COLOR_BUFFER_BIT);
    glPopAttrib();

    glPushAttrib(GL_ALL_ATTRIB_BITS);
    if (scene & TEXTURED) glEnable(GL_TEXTURE_2D);
    if (scene & FOGGED) glEnable(GL_FOG);
    if (scene & BLENDED) glEnable(GL_BLEND);
    if (scene & FLAT) glShadeModel(GL_FLAT);
    random_state = 1;
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 36; i++) {
        glColor4fv(random_vector(0, 1));
        glTexCoord2fv(random_vector(0, 2));
        const GLfloat *position = random_vector(-1, 1);
        glVertex4f(position[0], position[1], position[2], 1 + position[3] / 4);
    }
    glEnd();
    glPopAttrib();
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, frame.pixel);
    return frame;
}

/* Counts the differences in the first components, from pixel `start`, `start` up and to the right. */
static int differences(const Frame *want, Frame got, int start, int components) {
    int count = 0;
    for (int y = start; y < SIZE; y++)
        for (int x = start; x < SIZE; x++) count += memcmp(want->pixel[y][x], got.pixel[y][x], (size_t)components) != 0;
    return count;
}

/* Appendix A: none of this state may change a colour, though each can choose other code. */
static void test_colours_are_invariant(void) {
    static const GLenum idle_tests[] = {GL_ALPHA_TEST, GL_STENCIL_TEST, GL_DEPTH_TEST};
    static const GLenum points[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
    GLubyte texels[8 * 8 * 4];
    for (int i = 0; i < COUNT(texels); i++) texels[i] = (GLubyte)random_below(256);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glAlphaFunc(GL_GEQUAL, 0);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    glDepthFunc(GL_ALWAYS);
    glScissor(5, 5, SIZE, SIZE);
    for (GLuint i = 0; i < 2; i++) {
        glNamedRenderbufferStorageEXT(1 + i, GL_RGBA8, SIZE, SIZE);
        glNamedFramebufferRenderbufferEXT(1, points[i], GL_RENDERBUFFER, 1 + i);
    }
    glFramebufferDrawBuffersEXT(1, 2, points);
    for (int scene = 0; scene < SCENES; scene++) {
        glBindFramebufferEXT(GL_FRAMEBUFFER, 0);
        const Frame want = draw_scene(scene);
        for (int i = 0; i < COUNT(idle_tests); i++) {
            glEnable(idle_tests[i]);
            CHECK_EQUAL(differences(&want, draw_scene(scene), 0, 4), 0);
            glDisable(idle_tests[i]);
        }
        glEnable(GL_SCISSOR_TEST);
        CHECK_EQUAL(differences(&want, draw_scene(scene), 5, 4), 0);
        glDisable(GL_SCISSOR_TEST);
        glColorMask(GL_TRUE, GL_TRUE, GL_FALSE, GL_FALSE);
        CHECK_EQUAL(differences(&want, draw_scene(scene), 0, 2), 0);
        glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
        glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
        for (int i = 0; i < COUNT(points); i++) {
            glReadBuffer(points[i]);
            CHECK_EQUAL(differences(&want, draw_scene(scene), 0, 4), 0);
        }
    }
}

static GLfloat depth_at(int x, int y) {
    GLfloat depth = -1;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

static void test_depth_clamp_holds_polygons_and_bitmaps_in_the_range(void) {
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glEnable(GL_DEPTH_CLAMP);
    glWindowPos3f(1, 1, 0.9f);
    glDepthRange(0.2, 0.8);
    glTranslatef(0, 0, -5);
    glRectf(-1, -1, 1, 1);
    CHECK_NEAR(depth_at(1, 1), 0.2, 1e-6);
    glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[4]){0x80});
    CHECK_NEAR(depth_at(1, 1), 0.8, 1e-6);
    glDrawPixels(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &(const GLfloat){0.1f});
    CHECK_NEAR(depth_at(1, 1), 0.1, 1e-6);
    glDisable(GL_DEPTH_CLAMP);
    glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[4]){0x80});
    CHECK_NEAR(depth_at(1, 1), 0.9, 1e-6);
}

static void test_one_unit_of_polygon_offset_always_counts(void) {
    const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F};
    GLuint query, equal = 1;
    glGenQueries(1, &query);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 1);
    glViewport(0, 0, 256, 256);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    for (int i = 0; i < COUNT(formats); i++) {
        glRenderbufferStorage(GL_RENDERBUFFER, formats[i], 256, 256);
        for (int units = 0; units <= 1; units++) {
            glDepthFunc(units ? GL_EQUAL : GL_ALWAYS);
            glPolygonOffset(0, (GLfloat)units);
            glBeginQuery(GL_SAMPLES_PASSED, query);
            glBegin(GL_TRIANGLES);
            glVertex3f(-1, -1, 0.13f);
            glVertex3f(1, -0.9f, 0.97f);
            glVertex3f(-0.8f, 1, 0.41f);
            glEnd();
            glEndQuery(GL_SAMPLES_PASSED);
        }
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &equal);
        CHECK_EQUAL(equal, 0);
    }
}

int main(void) {
    RUN(test_one_unit_of_polygon_offset_always_counts);
    RUN(test_every_blend_in_every_kind_of_buffer);
    RUN(test_separate_equations_need_an_equation_to_choose);
    RUN(test_logic_replaces_blending_and_spares_float_buffers);
    RUN(test_every_comparison_in_every_test);
    RUN(test_every_stencil_operation_on_every_outcome);
    RUN(test_a_missing_buffer_passes_its_test);
    RUN(test_coverage_follows_alpha_even_without_a_colour_buffer);
    RUN(test_alpha_becomes_one_before_it_is_tested);
    RUN(test_depth_clamp_holds_polygons_and_bitmaps_in_the_range);
    RUN(test_colours_are_invariant);
    return finish();
}
