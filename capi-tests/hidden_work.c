/* The library leaves out work that cannot be seen: the colours of opaque fragments that later ones cover, the dead lanes
 * of quads, and all that a clear overwrites. None of that may show in a picture, a query or a message. */
#include "profile.h"

/* Two whole tiles across and one up, with parts of more. */
enum { WIDTH = 150, HEIGHT = 90, SCENES = 30, STEPS = 24 };

/* The plain way finishes each step before the next, and has an alpha test and a derivative that change nothing. */
typedef enum Way { PLAIN, SPARING } Way;

typedef struct Picture {
    GLfloat colors[2][HEIGHT][WIDTH][4];
    GLuint depths_and_stencils[HEIGHT][WIDTH];
    GLuint samples_passed;
} Picture;

#define SHADED_VERTEX \
    GLSL_330(layout(location = 0) in vec4 corner; layout(location = 1) in vec4 tint; out vec4 smooth_tint; \
             flat out vec4 flat_tint; noperspective out vec4 linear_tint; void main() { \
                 gl_Position = corner; smooth_tint = tint; flat_tint = tint; linear_tint = tint.wzyx; })

/* It is long enough for its pixels to be packed one by one. */
static GLuint long_program(Way way, int discards) {
    char source[1024];
    snprintf(source, sizeof source,
             "#version 330\n"
             "in vec4 smooth_tint; flat in vec4 flat_tint; noperspective in vec4 linear_tint;\n"
             "uniform int rounds; uniform float zero; layout(location = 0) out vec4 colors[2];\n"
             "void main() {\n"
             "  vec4 sum = gl_FragCoord / 256.0 + (gl_FrontFacing ? flat_tint : linear_tint);\n"
             "  for (int i = 0; i < rounds; i++) sum = abs(sin(sum * 1.5 + smooth_tint) * cos(sum.yzwx));\n"
             "  %s %s\n"
             "  colors[0] = sum; colors[1] = smooth_tint;\n"
             "}\n",
             way == PLAIN ? "sum.x += zero * dFdx(gl_FragCoord.x);" : "", discards ? "if (sum.y < 0.3) discard;" : "");
    GLuint program = use_program(SHADED_VERTEX, source);
    glUniform1i(uniform("rounds"), 2);
    return program;
}

static void attach_storage(GLenum attachment, GLenum format, int samples) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static GLuint new_target(GLenum format, int samples) {
    GLuint framebuffer = bound_framebuffer();
    attach_storage(GL_COLOR_ATTACHMENT0, format, samples);
    attach_storage(GL_COLOR_ATTACHMENT1, GL_RGBA8, samples);
    attach_storage(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples);
    return framebuffer;
}

static int one_in(int chances) {
    return random_below(chances) == 0;
}

static void enable_if(GLenum capability, int enabled) {
    (enabled ? glEnable : glDisable)(capability);
}

static void choose_state(void) {
    const GLenum depth_functions[] = {GL_LESS, GL_LEQUAL, GL_GREATER, GL_ALWAYS};
    enable_if(GL_DEPTH_TEST, !one_in(3));
    glDepthFunc(depth_functions[random_below(COUNT(depth_functions))]);
    glDepthMask(!one_in(4));
    enable_if(GL_STENCIL_TEST, one_in(4));
    glStencilMask(one_in(3) ? 0x01 : 0xFF);
    enable_if(GL_BLEND, one_in(5));
    glBlendFunc(GL_ONE, one_in(2) ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
    enable_if(GL_SCISSOR_TEST, one_in(5));
    glScissor(random_below(40), 5, 100, 70);
    for (GLuint buffer = 0; buffer < 2; buffer++) {
        int writes = !one_in(6);
        glColorMaski(buffer, writes, writes && !one_in(6), writes, writes);
    }
}

static void clear_some(void) {
    const GLfloat *color = random_vector(0, 1);
    glClearColor(color[0], color[1], color[2], color[3]);
    glClearDepth(color[0]);
    GLbitfield buffers = 0;
    if (!one_in(4)) buffers |= GL_COLOR_BUFFER_BIT;
    if (!one_in(3)) buffers |= GL_DEPTH_BUFFER_BIT;
    if (!one_in(3)) buffers |= GL_STENCIL_BUFFER_BIT;
    glClear(buffers);
}

/* A few that may fill tiles, or so many small ones that a tile cannot keep them all waiting. */
static void draw_triangles(int is_shaded) {
    int are_small = one_in(4);
    int triangles = are_small ? 1500 : 1 + random_below(3);
    float size = are_small ? 0.08f : 4;
    glBegin(one_in(8) ? GL_LINES : GL_TRIANGLES);
    for (int triangle = 0; triangle < triangles; triangle++) {
        float x = random_between(-1, 0) / 2 - 0.4f;
        float y = random_between(-1, 0);
        for (int corner = 0; corner < 3; corner++) {
            if (is_shaded) glVertexAttrib4fv(1, random_vector(0, 1));
            else glColor4fv(random_vector(0, 1));
            const GLfloat *at = random_vector(-1, 1);
            float w = 1.5f + at[3] / 2;
            glVertex4f((x + at[0] * size) * w, (y + at[1] * size) * w, at[2] * w, w);
        }
    }
    glEnd();
}

static void read_picture(GLuint drawn, GLenum format, Picture *picture) {
    glDisable(GL_SCISSOR_TEST);
    GLuint resolved = new_target(format, 0);
    for (GLenum buffer = 0; buffer < 2; buffer++) {
        glBindFramebuffer(GL_READ_FRAMEBUFFER, drawn);
        glReadBuffer(GL_COLOR_ATTACHMENT0 + buffer);
        glDrawBuffer(GL_COLOR_ATTACHMENT0 + buffer);
        glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT,
                          GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
        glReadBuffer(GL_COLOR_ATTACHMENT0 + buffer);
        glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_FLOAT, picture->colors[buffer]);
    }
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, picture->depths_and_stencils);
}

static void draw_scene(uint32_t seed, Way way, Picture *picture) {
    open_context(WIDTH, HEIGHT);
    random_state = seed;
    GLenum format = seed % 3 == 0 ? GL_RGBA16F : GL_RGBA8;
    GLuint framebuffer = new_target(format, seed % 4 == 1 ? 4 : 0);
    glDrawBuffers(seed % 5 < 2 ? 2 : 1, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    GLuint programs[] = {0, 0, long_program(way, 0), long_program(way, 1)};
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    glAlphaFunc(GL_GEQUAL, 0);
    enable_if(GL_ALPHA_TEST, way == PLAIN);
    glStencilFunc(GL_NOTEQUAL, 3, 0xFF);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    GLuint query;
    glGenQueries(1, &query);
    for (int step = 0; step < STEPS; step++) {
        if (step == STEPS / 3) glBeginQuery(GL_SAMPLES_PASSED, query);
        if (step == STEPS / 2) glEndQuery(GL_SAMPLES_PASSED);
        if (!one_in(3)) choose_state();
        GLuint program = programs[random_below(COUNT(programs))];
        glUseProgram(program);
        if (one_in(4)) clear_some();
        else draw_triangles(program != 0);
        if (way == PLAIN) glFinish();
    }
    read_picture(framebuffer, format, picture);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &picture->samples_passed);
    CHECK_ERROR(GL_NO_ERROR);
}

static void test_random_scenes_are_as_if_all_were_drawn(void) {
    static Picture plain, sparing;
    for (uint32_t seed = 0; seed < SCENES; seed++) {
        draw_scene(seed, PLAIN, &plain);
        draw_scene(seed, SPARING, &sparing);
        if (!memcmp(&plain, &sparing, sizeof plain)) continue;
        check_failed(__FILE__, __LINE__);
        fprintf(stderr, "scene %u differs\n", seed);
    }
}

static void test_a_clear_keeps_what_it_does_not_overwrite(void) {
    const GLubyte stencil = 5;
    GLubyte read = 0;
    glWindowPos2i(3, 3);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    CHECK_PIXEL(3, 3, 0, 255, 0, 255);
    glReadPixels(3, 3, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &read);
    CHECK_EQUAL(read, stencil);
}

#define ENDLESS_FRAGMENT \
    GLSL(uniform float zero; void main() { float x = gl_FragCoord.x; while (x > 0.0) x += zero; gl_FragColor = vec4(x); })

static SoftglContext *open_with_low_loop_limit(void) {
    SoftglContext *context = open_native(SIZE, SIZE, 0, NULL, (const char *[]){"loop_limit=100", NULL});
    glEnable(GL_DEBUG_OUTPUT);
    return context;
}

static void test_a_draw_that_passes_the_loop_limit_hides_nothing(void) {
    SoftglContext *context = open_with_low_loop_limit();
    glColor3f(1, 0, 0);
    glRecti(-1, -1, 1, 1);
    use_program(NULL, ENDLESS_FRAGMENT);
    CHECK_DRAWS(255, 0, 0, 255);
    softglDestroyContext(context);
}

static void test_an_endless_loop_is_reported_even_if_it_is_hidden(void) {
    for (int by_clear = 0; by_clear < 2; by_clear++) {
        SoftglContext *context = open_with_low_loop_limit();
        use_program(NULL, ENDLESS_FRAGMENT);
        int messages = get_integer(GL_DEBUG_LOGGED_MESSAGES);
        glRecti(-1, -1, 1, 1);
        if (by_clear) glClear(GL_COLOR_BUFFER_BIT);
        glUseProgram(0);
        CHECK_DRAWS(255, 255, 255, 255);
        glFinish();
        CHECK_EQUAL(get_integer(GL_DEBUG_LOGGED_MESSAGES), messages + 1);
        softglDestroyContext(context);
    }
}

int main(void) {
    RUN(test_random_scenes_are_as_if_all_were_drawn);
    RUN(test_a_clear_keeps_what_it_does_not_overwrite);
    RUN(test_a_draw_that_passes_the_loop_limit_hides_nothing);
    RUN(test_an_endless_loop_is_reported_even_if_it_is_hidden);
    return finish();
}
