/* Generic vertex attributes: their locations, current values and arrays. */
#include "shader.h"

enum { CORNER = 0, SHADE = 15 };

static const GLfloat corners[] = {-1, -1, 1, -1, 1, 1, -1, 1};

#define CHECK_FAN(r, g, b, a) (glDrawArrays(GL_TRIANGLE_FAN, 0, 4), CHECK_PIXEL(SIZE / 2, SIZE / 4, r, g, b, a))
#define CHECK_CURRENT(index, ...) CHECK_FLOATS(attribute_state(index, GL_CURRENT_VERTEX_ATTRIB), 0, __VA_ARGS__)

static const GLfloat *attribute_state(GLuint index, GLenum name) {
    static GLfloat values[4];
    values[0] = -99;
    glGetVertexAttribfv(index, name, values);
    return values;
}

static GLuint use_locations(GLuint corner, GLuint shade) {
    GLuint program = new_program(GLSL(
        attribute vec4 corner;
        attribute vec4 shade;
        void main() { gl_Position = corner; gl_FrontColor = shade; }), NULL);
    glBindAttribLocation(program, corner, "corner");
    glBindAttribLocation(program, shade, "shade");
    return link_and_use(program);
}

static void test_locations(void) {
    GLuint program = use_locations(3, 5);
    glBindAttribLocation(program, 7, "shade");
    CHECK_EQUAL(glGetAttribLocation(program, "shade"), 5);
    glLinkProgram(program);
    CHECK(glGetAttribLocation(program, "shade") == 7 && glGetAttribLocation(program, "corner") == 3);
    CHECK_EQUAL(glGetAttribLocation(program, "absent"), -1);
    glBindAttribLocation(program, 16, "shade");
    CHECK_ERROR(GL_INVALID_VALUE);
    glBindAttribLocation(program, 1, "gl_Color");
    CHECK_ERROR(GL_INVALID_OPERATION);

    program = use_program(GLSL(attribute mat3 axes; void main() { gl_Position = vec4(axes * gl_Normal, 1); }), NULL);
    CHECK_EQUAL(program_parameter(program, GL_ACTIVE_ATTRIBUTES), 2);
    CHECK_EQUAL(program_parameter(program, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH), sizeof "gl_Normal");
    CHECK_EQUAL(glGetAttribLocation(program, "gl_Normal"), -1);
    for (GLuint index = 0; index < 2; index++) {
        char name[4];
        GLint size = 0;
        GLenum type = 0;
        glGetActiveAttrib(program, index, sizeof name, NULL, &size, &type, name);
        CHECK(size == 1 && !strcmp(name, type == GL_FLOAT_MAT3 ? "axe" : "gl_"));
    }
    glBindAttribLocation(program, 14, "axes");
    glLinkProgram(program);
    CHECK(!program_parameter(program, GL_LINK_STATUS) && strstr(info_log(program), "axes"));

    char name[8];
    GLint size = 0;
    program = use_program("#version 150\nin vec4 row[3]; void main() { gl_Position = row[1]; }", NULL);
    glGetActiveAttrib(program, 0, sizeof name, NULL, &size, &(GLenum){0}, name);
    CHECK(size == 3 && !strcmp(name, "row"));
}

static void test_current_values(void) {
    CHECK_EQUAL(get_integer(GL_MAX_VERTEX_ATTRIBS), 16);
    CHECK_CURRENT(1, 0, 0, 0, 1);
    glVertexAttrib2s(1, -3, 4);
    CHECK_CURRENT(1, -3, 4, 0, 1);
    glVertexAttrib3dv(2, (GLdouble[]){0.5, 2, 3});
    CHECK_CURRENT(2, 0.5f, 2, 3, 1);
    glVertexAttrib4ubv(3, (GLubyte[]){255, 0, 1, 2});
    CHECK_CURRENT(3, 255, 0, 1, 2);
    glVertexAttrib4Nub(3, 255, 0, 255, 0);
    CHECK_CURRENT(3, 1, 0, 1, 0);
    glVertexAttrib4Nsv(15, (GLshort[]){32767, -32768, 32767, 32767});
    CHECK_CURRENT(15, 1, -1, 1, 1);
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 1, 1, 1);

    glPushAttrib(GL_CURRENT_BIT);
    glVertexAttrib1f(15, 9);
    glPopAttrib();
    CHECK_CURRENT(15, 1, -1, 1, 1);
    CHECK_ERROR(GL_NO_ERROR);
    glVertexAttrib1f(16, 0);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_CURRENT(0, -99);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_attribute_zero_is_the_vertex(void) {
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) glVertexAttrib2fv(0, &corners[2 * i]);
    glEnd();
    CHECK_EQUAL(take_lit(), SIZE * SIZE);

    use_locations(CORNER, SHADE);
    glVertexAttrib3f(SHADE, 0, 0, 1);
    CHECK_DRAWS(0, 0, 255, 255);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexAttrib3f(SHADE, 0, 1, 0);
    CHECK_FAN(0, 255, 0, 255);

    /* Its array takes the place of the vertex array, also without a shader. */
    glUseProgram(0);
    glVertexPointer(2, GL_FLOAT, 0, (GLfloat[8]){0});
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    CHECK_FAN(255, 255, 255, 255);
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) glArrayElement(i);
    glEnd();
    CHECK_EQUAL(take_lit(), SIZE * SIZE);
}

static void test_a_vertex_shader_needs_no_array_of_positions(void) {
    use_locations(1, 0);
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(1);
    glVertexAttrib4f(0, 1, 0, 1, 1);
    CHECK_FAN(255, 0, 255, 255);

    glClear(GL_COLOR_BUFFER_BIT);
    glDisableVertexAttribArray(1);
    glVertexAttrib2f(1, 0.01f, 0.01f);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_EQUAL(take_lit(), 1);
    glUseProgram(0);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_EQUAL(take_lit(), 0);
}

static void test_arrays(void) {
    const GLubyte bytes[4][4] = {{1, 0, 51, 255}, {1, 0, 51, 255}, {1, 0, 51, 255}, {1, 0, 51, 255}};
    use_locations(CORNER, SHADE);
    glVertexAttribPointer(CORNER, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(CORNER);
    glEnableVertexAttribArray(SHADE);
    glVertexAttribPointer(SHADE, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, bytes);
    CHECK_FAN(1, 0, 51, 255);
    glVertexAttribPointer(SHADE, 1, GL_UNSIGNED_BYTE, GL_FALSE, 4, bytes);
    CHECK_FAN(255, 0, 0, 255);

    /* Arrays that the shader does not read may point anywhere. */
    glVertexAttribPointer(4, 4, GL_FLOAT, GL_FALSE, 0, (void *)16);
    glEnableVertexAttribArray(4);
    glColorPointer(4, GL_FLOAT, 0, (void *)16);
    glEnableClientState(GL_COLOR_ARRAY);
    glBindBuffer(GL_ARRAY_BUFFER, 7);
    glBufferData(GL_ARRAY_BUFFER, sizeof bytes, bytes, GL_STATIC_DRAW);
    glVertexAttribPointer(SHADE, 3, GL_UNSIGNED_BYTE, GL_TRUE, 4, (void *)1);
    CHECK_FAN(0, 51, 255, 255);
}

static void test_array_state(void) {
    void *pointer = NULL;
    CHECK(*attribute_state(2, GL_VERTEX_ATTRIB_ARRAY_SIZE) == 4 && !*attribute_state(2, GL_VERTEX_ATTRIB_ARRAY_ENABLED));
    glBindBuffer(GL_ARRAY_BUFFER, 7);
    glVertexAttribPointer(2, 3, GL_SHORT, GL_TRUE, 12, (void *)8);
    glEnableVertexAttribArray(2);
    glPushClientAttribDefaultEXT(GL_CLIENT_VERTEX_ARRAY_BIT);
    CHECK_EQUAL(*attribute_state(2, GL_VERTEX_ATTRIB_ARRAY_TYPE), GL_FLOAT);
    glPopClientAttrib();

    glVertexAttribPointer(16, 3, GL_SHORT, GL_TRUE, 0, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);
    glVertexAttribPointer(2, 5, GL_SHORT, GL_TRUE, 0, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);
    glVertexAttribPointer(2, 3, GL_BITMAP, GL_TRUE, 0, NULL);
    CHECK_ERROR(GL_INVALID_ENUM);
    glDisableVertexAttribArray(16);
    CHECK_ERROR(GL_INVALID_VALUE);
    attribute_state(2, GL_VERTEX_ATTRIB_ARRAY_POINTER);
    CHECK_ERROR(GL_INVALID_ENUM);

    const GLenum rows[][2] = {
        {GL_VERTEX_ATTRIB_ARRAY_ENABLED, 1},     {GL_VERTEX_ATTRIB_ARRAY_SIZE, 3},
        {GL_VERTEX_ATTRIB_ARRAY_TYPE, GL_SHORT}, {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, 1},
        {GL_VERTEX_ATTRIB_ARRAY_STRIDE, 12},     {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, 7},
    };
    for (int i = 0; i < COUNT(rows); i++) CHECK_EQUAL(*attribute_state(2, rows[i][0]), rows[i][1]);
    glGetVertexAttribPointerv(2, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
    CHECK(pointer == (void *)8);

    GLuint object;
    glGenVertexArrays(1, &object);
    glVertexArrayVertexAttribOffsetEXT(object, 7, 9, 3, GL_SHORT, GL_TRUE, 12, 24);
    glEnableVertexArrayAttribEXT(object, 9);
    for (int i = 0; i < COUNT(rows); i++) {
        GLint value = -1;
        glGetVertexArrayIntegeri_vEXT(object, 9, rows[i][0], &value);
        CHECK_EQUAL(value, rows[i][1]);
    }
    glGetVertexArrayPointeri_vEXT(object, 9, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
    CHECK(pointer == (void *)24 && !*attribute_state(9, GL_VERTEX_ATTRIB_ARRAY_ENABLED));
}

static void test_a_fragment_shader_alone_reads_conventional_arrays(void) {
    const GLfloat ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    use_program(NULL, GLSL(void main() {
        gl_FragColor = vec4(gl_TexCoord[2].s, gl_SecondaryColor.g, gl_FogFragCoord, 1);
    }));
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glSecondaryColorPointer(3, GL_FLOAT, 0, ones);
    glFogCoordPointer(GL_FLOAT, 0, ones);
    glClientActiveTexture(GL_TEXTURE2);
    glTexCoordPointer(1, GL_FLOAT, 0, ones);
    const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_SECONDARY_COLOR_ARRAY, GL_FOG_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY};
    for (int i = 0; i < COUNT(arrays); i++) glEnableClientState(arrays[i]);
    CHECK_FAN(255, 255, 255, 255);
}

int main(void) {
    RUN(test_locations);
    RUN(test_current_values);
    RUN(test_attribute_zero_is_the_vertex);
    RUN(test_a_vertex_shader_needs_no_array_of_positions);
    RUN(test_arrays);
    RUN(test_array_state);
    RUN(test_a_fragment_shader_alone_reads_conventional_arrays);
    return finish();
}
