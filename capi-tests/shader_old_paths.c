/* Shaders on the ways to draw that are older than they are: display lists, glBegin, evaluators, the raster position,
 * pixel rectangles, selection and feedback. */
#include "shader.h"

#define SHIFT_VERTEX GLSL( \
    uniform vec2 shift; \
    void main() { \
        gl_Position = gl_Vertex + vec4(shift, 0, 0); \
        gl_FrontColor = gl_Color.bgra; \
        gl_TexCoord[0] = vec4(1, 2, 3, 4); \
    })

/* Covers the left half of the viewport, or the right one. */
static void half(int side) {
    glBegin(GL_QUADS);
    glVertex2i(side - 1, -1);
    glVertex2i(side, -1);
    glVertex2i(side, 1);
    glVertex2i(side - 1, 1);
    glEnd();
}

static void test_a_list_holds_the_use_of_a_program_and_its_uniforms(void) {
    GLuint program = use_program(NULL, TINT_FRAGMENT);
    GLint tint = uniform("tint");
    GLfloat color[] = {0, 0, 1, 1};
    glUseProgram(0);
    glNewList(1, GL_COMPILE);
    glUseProgram(program);
    glUniform4f(tint, 1, 0, 0, 1);
    half(0);
    glUniform4fv(tint, 1, color);
    half(1);
    /* These are not compiled, but executed. */
    GLuint other = new_program(NULL, GREEN_FRAGMENT);
    glLinkProgram(other);
    CHECK(program_parameter(other, GL_LINK_STATUS));
    glEndList();
    CHECK_EQUAL(get_integer(GL_CURRENT_PROGRAM), 0);

    color[1] = 1;
    glCallList(1);
    CHECK_PIXEL(1, 1, 255, 0, 0, 255);
    CHECK_PIXEL(SIZE - 1, 1, 0, 0, 255, 255);
    CHECK_EQUAL(get_integer(GL_CURRENT_PROGRAM), program);
}

static void test_a_list_holds_generic_attributes(void) {
    const GLfloat corners[] = {0, -1, 1, -1, 1, 1, 0, 1};
    const GLubyte blues[4][3] = {{0, 0, 255}, {0, 0, 255}, {0, 0, 255}, {0, 0, 255}};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glVertexAttribPointer(9, 3, GL_UNSIGNED_BYTE, GL_TRUE, 0, blues);
    glNewList(1, GL_COMPILE);
    glVertexAttrib3f(9, 1, 1, 0);
    half(0);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(9);
    glDrawArrays(GL_QUADS, 0, 4);
    glEndList();

    GLuint program = new_program(GLSL(
        attribute vec4 shade;
        void main() { gl_Position = gl_Vertex; gl_FrontColor = shade; }), NULL);
    glBindAttribLocation(program, 9, "shade");
    link_and_use(program);
    glCallList(1);
    CHECK_PIXEL(1, 1, 255, 255, 0, 255);
    CHECK_PIXEL(SIZE - 1, 1, 0, 0, 255, 255);
}

static void halves_of_two_materials(void) {
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){1, 0, 0, 1});
    half(0);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){0, 1, 0, 1});
    half(1);

    /* A change after glBegin waits for glEnd. */
    glBegin(GL_POINTS);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){0, 0, 1, 1});
    glVertex2f(-0.99f, 0.99f);
    glEnd();
}

static void test_each_primitive_sees_its_own_material(void) {
    glNewList(1, GL_COMPILE);
    halves_of_two_materials();
    glEndList();
    use_program(NULL, GLSL(void main() { gl_FragColor = gl_FrontMaterial.diffuse; }));
    for (int listed = 0; listed < 2; listed++) {
        glClear(GL_COLOR_BUFFER_BIT);
        listed ? glCallList(1) : halves_of_two_materials();
        CHECK_PIXEL(1, 1, 255, 0, 0, 255);
        CHECK_PIXEL(SIZE - 1, 1, 0, 255, 0, 255);
        CHECK_PIXEL(0, SIZE - 1, 0, 255, 0, 255);
        CHECK_DRAWS(0, 0, 255, 255);
    }
}

static void test_a_material_that_tracks_the_colour_does_so_in_a_list(void) {
    glNewList(1, GL_COMPILE);
    for (int side = 0; side < 2; side++) {
        glColor3f(1, (float)side, 0);
        half(side);
    }
    glEndList();
    use_program(NULL, GLSL(void main() { gl_FragColor = gl_FrontMaterial.diffuse; }));
    glCallList(1);
    CHECK_PIXEL(SIZE - 1, 1, 204, 204, 204, 255);
    glEnable(GL_COLOR_MATERIAL);
    glCallList(1);
    CHECK_PIXEL(1, 1, 255, 0, 0, 255);
    CHECK_PIXEL(SIZE - 1, 1, 255, 255, 0, 255);
}

static void test_nothing_changes_between_begin_and_end(void) {
    GLuint program = use_program(NULL, TINT_FRAGMENT);
    GLint tint = uniform("tint");
    glBegin(GL_POINTS);
    glUniform4f(tint, 1, 1, 1, 1);
    glUseProgram(0);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(get_integer(GL_CURRENT_PROGRAM), program);
    CHECK_DRAWS(0, 0, 0, 0);
}

static void test_evaluated_normals_keep_their_length(void) {
    const GLfloat patch[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0};
    use_program(GLSL(void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(gl_Normal / 5.0, 1); }), NULL);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, patch);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    CHECK_PIXEL(9, 9, 0, 0, 204, 255);
}

static void test_the_raster_position_goes_through_the_vertex_shader(void) {
    use_program(SHIFT_VERTEX, NULL);
    glUniform2f(uniform("shift"), 0.5f, 0);
    glColor3f(1, 0.5f, 0);
    glRasterPos2f(0, -0.5f);
    CHECK_STATE(GL_CURRENT_RASTER_POSITION, 0, 48, 16, 0.5f, 1);
    CHECK_STATE(GL_CURRENT_RASTER_COLOR, 0, 0, 0.5f, 1, 1);
    CHECK_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, 0, 1, 2, 3, 4);
    glWindowPos2i(3, 4);
    CHECK_STATE(GL_CURRENT_RASTER_POSITION, 0, 3, 4);
    glRasterPos2f(0.75f, 0);
    CHECK(!get_integer(GL_CURRENT_RASTER_POSITION_VALID));
}

static void test_pixels_go_through_the_fragment_shader(void) {
    use_program(NULL, GLSL(void main() {
        if (gl_FragCoord.x > 3.0 && gl_FragCoord.x < 4.0) discard;
        gl_FragColor = vec4(gl_Color.gbr, gl_TexCoord[1].s);
    }));
    glMultiTexCoord1f(GL_TEXTURE1, 0.2f);
    glColor3f(0, 0, 1);
    glWindowPos2i(2, 2);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){10, 20, 30, 40, 50, 60, 70, 80});
    CHECK_PIXEL(2, 2, 20, 30, 10, 51);
    CHECK_PIXEL(3, 2, 0, 0, 0, 0);
    glWindowPos2i(8, 8);
    glCopyPixels(2, 2, 1, 1, GL_COLOR);
    CHECK_PIXEL(8, 8, 30, 10, 20, 51);
    glWindowPos2i(16, 16);
    glBitmap(2, 1, 0, 0, 0, 0, (GLubyte[4]){0x40});
    CHECK_PIXEL(16, 16, 0, 0, 0, 0);
    CHECK_PIXEL(17, 16, 0, 255, 0, 51);

    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_PIXEL(3, 2, 255, 0, 0, 255);
}

static void test_feedback_and_selection_see_shaded_vertices(void) {
    GLfloat values[16] = {0};
    GLuint hits[8] = {0};
    use_program(SHIFT_VERTEX, GREEN_FRAGMENT);
    glUniform2f(uniform("shift"), -2, 0);
    glFeedbackBuffer(COUNT(values), GL_3D_COLOR, values);
    glSelectBuffer(COUNT(hits), hits);
    glColor3f(1, 0, 0);
    const GLenum modes[] = {GL_FEEDBACK, GL_SELECT};
    for (int i = 0; i < 2; i++) {
        glRenderMode(modes[i]);
        glBegin(GL_POINTS);
        glVertex2f(0, 0);
        glVertex3f(2, 0.5f, -1);
        glEnd();
        CHECK_EQUAL(glRenderMode(GL_RENDER), i ? 1 : 8);
    }
    CHECK_FLOATS(values, 0, GL_POINT_TOKEN, 32, 48, 0);
    CHECK(hits[1] == 0 && hits[2] == 0);
    CHECK_EQUAL(take_lit(), 0);
}

static void test_a_vertex_shader_replaces_lighting(void) {
    use_program(GLSL(void main() {
        gl_Position = gl_Vertex;
        gl_FrontColor = vec4(1, 0, 0, 1);
        gl_BackColor = vec4(0, 1, 0, 1);
        gl_FrontSecondaryColor = gl_BackSecondaryColor = vec4(0, 0, 1, 0);
    }), NULL);
    glEnable(GL_LIGHTING);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glFrontFace(GL_CW);
    CHECK_DRAWS(255, 0, 0, 255);
    glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
    CHECK_DRAWS(0, 255, 0, 255);
    glEnable(GL_COLOR_SUM);
    CHECK_DRAWS(0, 255, 255, 255);
}

static void test_a_vertex_shader_may_size_points(void) {
    use_program(GLSL(void main() { gl_Position = gl_Vertex; gl_PointSize = 4.0; }), GREEN_FRAGMENT);
    glPointSize(2);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_EQUAL(take_lit(), 4);
    glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_EQUAL(take_lit(), 16);
}

int main(void) {
    RUN(test_a_list_holds_the_use_of_a_program_and_its_uniforms);
    RUN(test_a_list_holds_generic_attributes);
    RUN(test_each_primitive_sees_its_own_material);
    RUN(test_a_material_that_tracks_the_colour_does_so_in_a_list);
    RUN(test_nothing_changes_between_begin_and_end);
    RUN(test_evaluated_normals_keep_their_length);
    RUN(test_the_raster_position_goes_through_the_vertex_shader);
    RUN(test_pixels_go_through_the_fragment_shader);
    RUN(test_feedback_and_selection_see_shaded_vertices);
    RUN(test_a_vertex_shader_replaces_lighting);
    RUN(test_a_vertex_shader_may_size_points);
    return finish();
}
