/* Evaluators, selection and feedback (5.1 to 5.3), the raster position (2.13), queries and syncs. */
#include "drawing.h"

static GLfloat fed[256];

static void start_feedback(GLenum type) {
    glFeedbackBuffer(COUNT(fed), type, fed);
    glRenderMode(GL_FEEDBACK);
}

static void test_feedback(void) {
    project_pixels(SIZE, SIZE);
    glRenderMode(GL_FEEDBACK);
    CHECK_ERROR(GL_INVALID_OPERATION);
    start_feedback(GL_2D);
    glBegin(GL_POINTS);
    glVertex2f(1, 2);
    glVertex2f(-5, 2);
    glEnd();
    glPassThrough(7);
    glBegin(GL_LINE_STRIP);
    glVertex2f(-8, 4);
    glVertex2f(8, 4);
    glVertex2f(8, 12);
    glEnd();
    glRasterPos2f(3, 5);
    glBitmap(0, 0, 0, 0, 1, 0, NULL);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 18);
    CHECK_FLOATS(fed, 1e-4, GL_POINT_TOKEN, 1, 2, GL_PASS_THROUGH_TOKEN, 7, GL_LINE_RESET_TOKEN, 0, 4, 8, 4,
                 GL_LINE_TOKEN, 8, 4, 8, 12, GL_BITMAP_TOKEN, 3, 5);
    CHECK_EQUAL(take_lit(), 0);
}

static void test_feedback_resets_on_the_first_segment_in_view(void) {
    project_pixels(SIZE, SIZE);
    start_feedback(GL_2D);
    glBegin(GL_LINE_STRIP);
    glVertex2f(-8, -4);
    glVertex2f(-8, 4);
    glVertex2f(8, 4);
    glVertex2f(8, 12);
    glEnd();
    CHECK_EQUAL(glRenderMode(GL_RENDER), 10);
    CHECK_FLOATS(fed, 1e-4, GL_LINE_RESET_TOKEN, 0, 4, 8, 4, GL_LINE_TOKEN, 8, 4, 8, 12);
}

static void test_feedback_vertices_and_overflow(void) {
    start_feedback(GL_4D_COLOR_TEXTURE);
    glColor4f(0.25f, 0.5f, 2, 1);
    glTexCoord4f(1, 2, 3, 4);
    glBegin(GL_POINTS);
    glVertex4f(1, 0, 1, 2);
    glEnd();
    CHECK_EQUAL(glRenderMode(GL_RENDER), 13);
    CHECK_FLOATS(fed, 1e-5, GL_POINT_TOKEN, 48, 32, 0.75f, 2, 0.25f, 0.5f, 1, 1, 1, 2, 3, 4);
    glFeedbackBuffer(2, GL_3D, fed);
    glRenderMode(GL_FEEDBACK);
    glRectf(0, 0, 1, 1);
    CHECK_EQUAL(glRenderMode(GL_RENDER), -1);
    CHECK(fed[0] == GL_POLYGON_TOKEN && fed[2] == 32);
}

static void test_selection(void) {
    GLuint hits[16] = {0};
    glPopName();
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    CHECK_ERROR(GL_NO_ERROR);
    glLoadName(1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glPushName(1);
    glRectf(2, 2, 3, 3);
    glLoadName(2);
    /* Its outline lies outside the view, but the polygon itself does not. */
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glRectf(-2, -2, 2, 2);
    glRasterPos3f(0, 0, 1);
    glPushName(3);
    glEnable(GL_CULL_FACE);
    glRectf(1, 0, 0, 1);
    glLoadName(4);
    glWindowPos2i(0, 0);
    CHECK_EQUAL(glRenderMode(GL_SELECT), 2);
    CHECK(!memcmp(hits, (GLuint[]){1, 0x80000000, 0xFFFFFFFF, 2, 2, 0, 0, 2, 4, 0}, 10 * sizeof *hits));
    CHECK_EQUAL(get_integer(GL_NAME_STACK_DEPTH), 0);
    for (int i = 0; i < 6; i++) {
        glRasterPos2i(0, 0);
        glInitNames();
    }
    CHECK_EQUAL(glRenderMode(GL_RENDER), -1);
    glRectf(-0.5f, -0.5f, 0.5f, 0.5f);
    CHECK_NEAR(take_lit(), 4 * 32, 2);
}

static void test_curves(void) {
    const GLdouble points[] = {0, 0, 0, 99, 16, 32, 0, 99, 32, 0, 0, 99};
    GLfloat values[9];
    project_pixels(SIZE, SIZE);
    glMap1d(GL_MAP1_VERTEX_3, 2, 2, 4, 3, points);
    CHECK_ERROR(GL_INVALID_VALUE);
    glMap1d(GL_MAP2_VERTEX_3, 2, 4, 4, 3, points);
    CHECK_ERROR(GL_INVALID_ENUM);
    glMap1d(GL_MAP1_VERTEX_3, 2, 4, 4, 3, points);
    glMap1f(GL_MAP1_COLOR_4, 2, 4, 4, 2, (GLfloat[]){0, 0, 0, 0, 1, 0.5f, 0, 1});
    glGetMapfv(GL_MAP1_VERTEX_3, GL_COEFF, values);
    CHECK_FLOATS(values, 0, 0, 0, 0, 16, 32, 0, 32, 0, 0);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_COLOR_4);
    glMapGrid1f(4, 2, 4);
    start_feedback(GL_3D_COLOR);
    glEvalMesh1(GL_POINT, 1, 2);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 16);
    CHECK_FLOATS(fed, 1e-4, GL_POINT_TOKEN, 8, 12, 0.5f, 0.25f, 0.125f, 0, 0.25f, GL_POINT_TOKEN, 16, 16, 0.5f, 0.5f);
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 1, 1, 1);
}

static void test_surfaces(void) {
    GLfloat plane[2][2][4] = {{{8, 8, 0, 1}, {8, 40, 0, 1}}, {{80, 16, 0, 2}, {80, 80, 0, 2}}};
    GLint orders[2];
    project_pixels(SIZE, SIZE);
    glNewList(1, GL_COMPILE);
    glMap2f(GL_MAP2_VERTEX_4, 0, 1, 8, 2, 0, 1, 4, 2, plane[0][0]);
    glMapGrid2f(3, 0, 1, 5, 0, 1);
    glEvalMesh2(GL_FILL, 0, 3, 0, 5);
    glEndList();
    memset(plane, 0, sizeof plane);
    glEnable(GL_MAP2_VERTEX_4);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glNormal3f(1, 0, 0);
    glCallList(1);
    glGetMapiv(GL_MAP2_VERTEX_4, GL_ORDER, orders);
    CHECK(orders[0] == 2 && orders[1] == 2);
    /* Ambient 0.2 * 0.2 and all of diffuse 0.8, as the analytic normal faces the light. */
    CHECK_PIXEL(20, 20, 214, 214, 214, 255);
    CHECK_EQUAL(take_lit(), 32 * 32);
    CHECK_STATE(GL_CURRENT_NORMAL, 0, 1, 0, 0);
}

static void test_a_reversed_domain_keeps_the_normal(void) {
    const GLfloat plane[] = {-1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0};
    glMap2f(GL_MAP2_VERTEX_3, 1, 0, 6, 2, 0, 1, 3, 2, plane);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    CHECK_PIXEL(20, 20, 214, 214, 214, 255);
}

static void test_window_position_clamps_as_vertices_do(void) {
    glColor3f(2, 0.5f, -1);
    glWindowPos2i(0, 0);
    CHECK_STATE(GL_CURRENT_RASTER_COLOR, 0, 1, 0.5f, 0, 1);
    glClampColorARB(GL_CLAMP_VERTEX_COLOR_ARB, GL_FALSE);
    glWindowPos2i(0, 0);
    CHECK_STATE(GL_CURRENT_RASTER_COLOR, 0, 2, 0.5f, -1, 1);
}

static void test_raster_position(void) {
    glColor3f(2, 0.5f, 0);
    glTexCoord2f(1, 2);
    glMatrixMode(GL_TEXTURE);
    glScalef(2, 2, 2);
    glRasterPos4f(0, 1, -1, 2);
    CHECK_STATE(GL_CURRENT_RASTER_POSITION, 1e-5, 32, 48, 0.25f, 2);
    CHECK_STATE(GL_CURRENT_RASTER_COLOR, 0, 1, 0.5f, 0, 1);
    CHECK_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 0, 2, 4, 0, 1);
    glPushAttrib(GL_CURRENT_BIT);
    glRasterPos2f(1.5f, 0);
    CHECK(!get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    glDepthRange(0.5, 1);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glFogCoordf(3);
    glWindowPos3f(-5, 700, 0.5f);
    CHECK(get_integer(GL_CURRENT_RASTER_POSITION_VALID) && get_float(GL_CURRENT_RASTER_DISTANCE) == 3);
    CHECK_STATE(GL_CURRENT_RASTER_POSITION, 0, -5, 700, 0.75f, 1);
    CHECK_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 0, 1, 2, 0, 1);
    glPopAttrib();
    CHECK_STATE(GL_CURRENT_RASTER_POSITION, 1e-5, 32, 48, 0.25f, 2);
}

static GLuint samples_passed(GLuint query) {
    GLuint samples = 0xBAD;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    return samples;
}

static void count_rectangle(GLuint query, int width) {
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRecti(0, 0, width, 10);
    glEndQuery(GL_SAMPLES_PASSED);
}

static void test_occlusion_queries(void) {
    GLuint queries[2];
    project_pixels(SIZE, SIZE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glGenQueries(2, queries);
    CHECK(!glIsQuery(queries[0]));
    count_rectangle(queries[0], 5);
    count_rectangle(queries[1], 7);
    count_rectangle(queries[0], 10);
    CHECK(samples_passed(queries[0]) == 30 && samples_passed(queries[1]) == 20);
    glEndQuery(GL_SAMPLES_PASSED);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBeginQuery(GL_SAMPLES_PASSED, queries[0]);
    CHECK_EQUAL(samples_passed(queries[0]), 0xBAD);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDeleteQueries(1, queries);
    count_rectangle(queries[1], 0);
    CHECK_EQUAL(samples_passed(queries[1]), 0);
}

static void test_syncs(void) {
    GLint status = 0;
    GLsizei length = 0;
    CHECK(!glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 1));
    CHECK_ERROR(GL_INVALID_VALUE);
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    CHECK(glIsSync(sync) && glClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, 0) == GL_ALREADY_SIGNALED);
    glGetSynciv(sync, GL_SYNC_STATUS, 1, &length, &status);
    CHECK(length == 1 && status == GL_SIGNALED);
    glWaitSync(sync, 0, 1);
    CHECK_ERROR(GL_INVALID_VALUE);
    glDeleteSync(sync);
    CHECK(!glIsSync(sync) && glClientWaitSync(sync, 0, 0) == GL_WAIT_FAILED);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_a_list_holds_a_wait_of_the_server(void) {
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glNewList(1, GL_COMPILE);
    glWaitSync(sync, 0, GL_TIMEOUT_IGNORED);
    glEndList();
    glCallList(1);
    CHECK_ERROR(GL_NO_ERROR);
    glDeleteSync(sync);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_VALUE);
}

int main(void) {
    RUN(test_feedback);
    RUN(test_feedback_resets_on_the_first_segment_in_view);
    RUN(test_feedback_vertices_and_overflow);
    RUN(test_selection);
    RUN(test_curves);
    RUN(test_surfaces);
    RUN(test_a_reversed_domain_keeps_the_normal);
    RUN(test_raster_position);
    RUN(test_window_position_clamps_as_vertices_do);
    RUN(test_occlusion_queries);
    RUN(test_syncs);
    RUN(test_a_list_holds_a_wait_of_the_server);
    return finish();
}
