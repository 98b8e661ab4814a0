/* Queries of samples, primitives and time, conditional rendering, and rasterizer discard. */
#include "profile.h"

static GLuint begin_new_query(GLenum target) {
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    return query;
}

static GLuint64 result_of(GLuint query) {
    GLuint64 result = 777;
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
    return result;
}

/* A query that has ended, with or without samples. */
static GLuint condition(int is_met) {
    const GLuint query = begin_new_query(GL_ANY_SAMPLES_PASSED);
    if (is_met) glRecti(-1, -1, 1, 1);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glClear(GL_COLOR_BUFFER_BIT);
    return query;
}

static void test_targets_count_side_by_side(void) {
    prepare_cover(WHITE_330);
    cover();
    const GLuint samples = begin_new_query(GL_SAMPLES_PASSED), generated = begin_new_query(GL_PRIMITIVES_GENERATED);
    const GLuint written = begin_new_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    cover();
    glEnable(GL_RASTERIZER_DISCARD);
    cover();
    glEndQuery(GL_SAMPLES_PASSED);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    CHECK_EQUAL(result_of(samples), SIZE * SIZE);
    CHECK_EQUAL(result_of(generated), 2);
    CHECK_EQUAL(result_of(written), 0);
}

static void test_any_samples_is_true_or_false(void) {
    CHECK_EQUAL(result_of(condition(1)), GL_TRUE);
    CHECK_EQUAL(result_of(condition(0)), GL_FALSE);
}

static void test_misuse_of_queries(void) {
    GLuint other;
    GLint current = -1;
    const GLuint query = begin_new_query(GL_SAMPLES_PASSED);
    glGenQueries(1, &other);
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginQuery(GL_ANY_SAMPLES_PASSED, other));
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginQuery(GL_TIME_ELAPSED, query));
    CHECK_GIVES(GL_INVALID_OPERATION, glQueryCounter(query, GL_TIMESTAMP));
    CHECK_GIVES(GL_INVALID_OPERATION, glEndQuery(GL_ANY_SAMPLES_PASSED));
    CHECK_GIVES(GL_INVALID_ENUM, glBeginQuery(GL_TIMESTAMP, other));
    CHECK_GIVES(GL_INVALID_ENUM, glQueryCounter(other, GL_TIME_ELAPSED));
    CHECK(!glIsQuery(other));
    glGetQueryiv(GL_ANY_SAMPLES_PASSED, GL_CURRENT_QUERY, &current);
    CHECK_EQUAL(current, 0);
    glEndQuery(GL_SAMPLES_PASSED);
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginQuery(GL_PRIMITIVES_GENERATED, query));
    glBeginQuery(GL_TIME_ELAPSED, other);
    glDeleteQueries(1, &other);
    CHECK_GIVES(GL_INVALID_OPERATION, glEndQuery(GL_TIME_ELAPSED));
}

static void test_times_are_in_order(void) {
    GLuint stamps[2];
    GLint64 now = 0;
    glGenQueries(2, stamps);
    glQueryCounter(stamps[0], GL_TIMESTAMP);
    const GLuint elapsed = begin_new_query(GL_TIME_ELAPSED);
    glClear(GL_COLOR_BUFFER_BIT);
    glEndQuery(GL_TIME_ELAPSED);
    glQueryCounter(stamps[1], GL_TIMESTAMP);
    glGetInteger64v(GL_TIMESTAMP, &now);
    CHECK(result_of(stamps[0]) + result_of(elapsed) <= result_of(stamps[1]));
    CHECK(result_of(stamps[0]) < result_of(stamps[1]) && result_of(stamps[1]) <= (GLuint64)now);
}

/* Each way to change the colour buffer lights a pixel of its own. Returns how many did. */
static int render_in_every_way(void) {
    static const GLfloat white[] = {1, 1, 1, 1};
    static const GLubyte bit = 0x80;
    static const GLint point[] = {1, 1};
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glClearColor(0, 0, 0, 0);
    glScissor(2, 0, 1, 1);
    glClearBufferfv(GL_COLOR, 0, white);
    glScissor(4, 0, 1, 1);
    glRecti(-1, -1, 1, 1);
    glScissor(6, 0, 1, 1);
    glAccum(GL_RETURN, 1);
    glScissor(SIZE - 1, SIZE - 1, 1, 1);
    glPointSize(4);
    glVertexPointer(2, GL_INT, 0, point);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POINTS, 0, 1);
    glDisable(GL_SCISSOR_TEST);
    glWindowPos2i(8, 0);
    glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, white);
    glWindowPos2i(10, 0);
    glBitmap(1, 1, 0, 0, 0, 0, &bit);
    glWindowPos2i(12, 0);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    return take_lit();
}

static void test_a_condition_governs_all_rendering(void) {
    static const GLenum modes[] = {GL_QUERY_WAIT, GL_QUERY_NO_WAIT, GL_QUERY_BY_REGION_WAIT, GL_QUERY_BY_REGION_NO_WAIT};
    glClearAccum(1, 1, 1, 1);
    glClear(GL_ACCUM_BUFFER_BIT);
    for (int i = 0; i < 2 * COUNT(modes); i++) {
        glBeginConditionalRender(condition(i % 2), modes[i / 2]);
        CHECK_EQUAL(render_in_every_way(), i % 2 ? 8 : 0);
        glEndConditionalRender();
    }
    CHECK_EQUAL(render_in_every_way(), 8);
    glEnable(GL_RASTERIZER_DISCARD);
    CHECK_EQUAL(render_in_every_way(), 0);
}

static void test_a_skipped_draw_makes_no_primitives(void) {
    glBeginConditionalRender(condition(0), GL_QUERY_WAIT);
    const GLuint generated = begin_new_query(GL_PRIMITIVES_GENERATED);
    glRecti(-1, -1, 1, 1);
    prepare_cover(WHITE_330);
    cover();
    glEndQuery(GL_PRIMITIVES_GENERATED);
    CHECK_EQUAL(result_of(generated), 0);
}

static void test_misuse_of_conditions(void) {
    const GLuint query = condition(1), timer = begin_new_query(GL_TIME_ELAPSED), active = begin_new_query(GL_SAMPLES_PASSED);
    glEndQuery(GL_TIME_ELAPSED);
    CHECK_GIVES(GL_INVALID_OPERATION, glEndConditionalRender());
    CHECK_GIVES(GL_INVALID_VALUE, glBeginConditionalRender(0, GL_QUERY_WAIT));
    CHECK_GIVES(GL_INVALID_ENUM, glBeginConditionalRender(query, GL_QUERY_RESULT));
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginConditionalRender(timer, GL_QUERY_WAIT));
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginConditionalRender(active, GL_QUERY_WAIT));
    glEndQuery(GL_SAMPLES_PASSED);
    CHECK_GIVES(GL_NO_ERROR, glBeginConditionalRender(query, GL_QUERY_WAIT));
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginConditionalRender(query, GL_QUERY_WAIT));
    CHECK_GIVES(GL_INVALID_OPERATION, glBeginQuery(GL_ANY_SAMPLES_PASSED, query));
}

static void test_discarding_ignores_bitmaps_and_pixel_rectangles(void) {
    static const GLubyte pixel[4];
    GLfloat tokens[16];
    glEnable(GL_RASTERIZER_DISCARD);
    glWindowPos2i(1, 1);
    glBitmap(1, 1, 0, 0, 3, 3, pixel);
    CHECK_EQUAL(get_float(GL_CURRENT_RASTER_POSITION), 1);
    glFeedbackBuffer(COUNT(tokens), GL_2D, tokens);
    glRenderMode(GL_FEEDBACK);
    glBitmap(1, 1, 0, 0, 3, 3, pixel);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 0);
}

int main(void) {
    RUN_IN_BOTH(test_targets_count_side_by_side);
    RUN(test_any_samples_is_true_or_false);
    RUN_IN_BOTH(test_misuse_of_queries);
    RUN_IN_BOTH(test_times_are_in_order);
    RUN(test_a_condition_governs_all_rendering);
    RUN(test_a_skipped_draw_makes_no_primitives);
    RUN(test_misuse_of_conditions);
    RUN(test_discarding_ignores_bitmaps_and_pixel_rectangles);
    return finish();
}
