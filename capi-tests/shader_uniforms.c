/* Uniforms: their locations, the commands that load them, their queries, and the built-in ones. */
#include "shader.h"

#define CHECK_UNIFORM(name, ...) CHECK_FLOATS(uniform_value(name), 0, __VA_ARGS__)

static const GLfloat *uniform_value(const char *name) {
    static GLfloat values[16];
    memset(values, 0xff, sizeof values);
    glGetUniformfv((GLuint)get_integer(GL_CURRENT_PROGRAM), uniform(name), values);
    return values;
}

static GLuint use_every_kind(void) {
    return use_program(NULL, GLSL(
        struct Lamp { vec3 place; float powers[2]; };
        uniform Lamp lamps[2];
        uniform float scale = 0.5;
        uniform float weights[4];
        uniform ivec2 cell;
        uniform bvec2 flags;
        uniform mat2x3 basis;
        uniform sampler2D image;
        uniform vec4 unused;
        void main() {
            float sum = scale + weights[cell.x] + lamps[cell.y].powers[cell.x] + lamps[cell.y].place.x;
            gl_FragColor = texture2D(image, vec2(flags)) + vec4(basis * vec2(sum), 1);
        }));
}

static void test_locations(void) {
    GLuint program = use_every_kind();
    CHECK(uniform("weights") >= 0 && uniform("weights[0]") == uniform("weights"));
    CHECK_EQUAL(uniform("weights[3]"), uniform("weights") + 3);
    CHECK_EQUAL(uniform("lamps[1].powers[1]"), uniform("lamps[1].powers") + 1);
    CHECK(uniform("lamps[0].place") >= 0 && uniform("lamps[0].place") != uniform("lamps[1].place"));
    const char *absent[] = {"",           "unused",     "weights[4]",  "weights[]",   "weights[01]", "weights[+1]",
                            "weights[1",  "weights [1]", "scale[0]",   "lamps",       "lamps[0]",    "lamps.place",
                            "cell.x",     "basis[1]",   "gl_Fog.color"};
    for (int i = 0; i < COUNT(absent); i++) CHECK_EQUAL(uniform(absent[i]), -1);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(glGetUniformLocation(program, NULL), -1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(glGetUniformLocation(glCreateProgram(), "scale"), -1);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

/* Whether the program lists a uniform so. */
static int lists(GLuint program, const char *wanted, GLenum wanted_type, GLint wanted_size) {
    for (GLint index = 0; index < program_parameter(program, GL_ACTIVE_UNIFORMS); index++) {
        char name[64];
        GLsizei length;
        GLint size;
        GLenum type;
        glGetActiveUniform(program, (GLuint)index, sizeof name, &length, &size, &type, name);
        CHECK(length == (GLsizei)strlen(name) && length < program_parameter(program, GL_ACTIVE_UNIFORM_MAX_LENGTH));
        if (!strcmp(name, wanted)) return type == wanted_type && size == wanted_size;
    }
    return 0;
}

static void test_active_uniforms(void) {
    GLuint program = use_every_kind();
    CHECK_EQUAL(program_parameter(program, GL_ACTIVE_UNIFORMS), 10);
    CHECK_EQUAL(program_parameter(program, GL_ACTIVE_UNIFORM_MAX_LENGTH), sizeof "lamps[0].powers[0]");
    CHECK(lists(program, "weights[0]", GL_FLOAT, 4) && lists(program, "lamps[1].place", GL_FLOAT_VEC3, 1));
    CHECK(lists(program, "cell", GL_INT_VEC2, 1) && lists(program, "flags", GL_BOOL_VEC2, 1));
    CHECK(lists(program, "basis", GL_FLOAT_MAT2x3, 1) && lists(program, "image", GL_SAMPLER_2D, 1));
    glGetActiveUniform(program, 10, 0, NULL, NULL, NULL, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);

    program = use_program(GLSL(void main() { gl_Position = gl_ProjectionMatrix * gl_Vertex; }), NULL);
    CHECK(lists(program, "gl_ProjectionMatrix", GL_FLOAT_MAT4, 1));
    CHECK_EQUAL(uniform("gl_ProjectionMatrix"), -1);
}

static void test_loading_and_reading_back(void) {
    GLuint program = use_every_kind();
    CHECK_UNIFORM("scale", 0.5f);
    CHECK_UNIFORM("lamps[1].place", 0, 0, 0);
    glUniform2i(uniform("cell"), -3, 7);
    CHECK_UNIFORM("cell", -3, 7);
    glUniform2f(uniform("flags"), -0.0f, 0.25f);
    CHECK_UNIFORM("flags", 0, 1);
    glUniform2iv(uniform("flags"), 1, (GLint[]){-5, 0});
    CHECK_UNIFORM("flags", 1, 0);
    glUniform1i(uniform("image"), 5);
    CHECK_UNIFORM("image", 5);

    /* Elements past the end of the array are not even read. */
    glUniform1fv(uniform("weights[2]"), 1 << 30, (GLfloat[]){1.75f, 3});
    CHECK_UNIFORM("weights[1]", 0);
    CHECK_UNIFORM("weights[3]", 3);
    GLint rounded = 0;
    glGetUniformiv(program, uniform("weights[2]"), &rounded);
    CHECK_EQUAL(rounded, 2);

    const GLfloat matrix[] = {1, 2, 3, 4, 5, 6};
    glUniformMatrix2x3fv(uniform("basis"), 1, GL_FALSE, matrix);
    CHECK_UNIFORM("basis", 1, 2, 3, 4, 5, 6);
    glUniformMatrix2x3fv(uniform("basis"), 1, GL_TRUE, matrix);
    CHECK_UNIFORM("basis", 1, 3, 5, 2, 4, 6);
}

static void test_a_wrong_command_changes_nothing(void) {
    const GLfloat ones[] = {1, 1, 1, 1, 1, 1};
    glUniform1f(-1, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    GLuint program = use_every_kind();
    glUniform1f(-1, 1);
    glUniform1fv(uniform("scale"), 0, NULL);
    CHECK_ERROR(GL_NO_ERROR);

#define REFUSED(error, call) (call, CHECK_ERROR(error))
    REFUSED(GL_INVALID_OPERATION, glUniform1f(-2, 1));
    REFUSED(GL_INVALID_OPERATION, glUniform1f(1000, 1));
    REFUSED(GL_INVALID_OPERATION, glUniform1i(uniform("scale"), 1));
    REFUSED(GL_INVALID_OPERATION, glUniform2f(uniform("scale"), 1, 1));
    REFUSED(GL_INVALID_OPERATION, glUniform1fv(uniform("scale"), 2, ones));
    REFUSED(GL_INVALID_VALUE, glUniform1fv(uniform("scale"), -1, ones));
    REFUSED(GL_INVALID_VALUE, glUniform1fv(uniform("scale"), 1, NULL));
    REFUSED(GL_INVALID_OPERATION, glUniform2f(uniform("cell"), 1, 1));
    REFUSED(GL_INVALID_OPERATION, glUniformMatrix3x2fv(uniform("basis"), 1, GL_FALSE, ones));
    REFUSED(GL_INVALID_OPERATION, glUniform3fv(uniform("basis"), 2, ones));
    REFUSED(GL_INVALID_OPERATION, glUniform1f(uniform("image"), 1));
    REFUSED(GL_INVALID_VALUE, glUniform1i(uniform("image"), -1));
    REFUSED(GL_INVALID_VALUE, glUniform1i(uniform("image"), get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS)));
    REFUSED(GL_INVALID_OPERATION, glGetUniformfv(program, -1, (GLfloat[4]){0}));
    CHECK_UNIFORM("scale", 0.5f);
    CHECK_UNIFORM("cell", 0, 0);
    CHECK_UNIFORM("basis", 0, 0, 0, 0, 0, 0);
    CHECK_UNIFORM("image", 0);
}

static void test_each_draw_keeps_its_values(void) {
    GLuint programs[2];
    for (int i = 0; i < 2; i++) programs[i] = use_program(i ? PLAIN_VERTEX : NULL, TINT_FRAGMENT);
    project_pixels(SIZE, SIZE);
    for (int x = 0; x < SIZE; x++) {
        glUseProgram(programs[x / 2 % 2]);
        glUniform4f(uniform("tint"), (float)x / 255, 1, 0, 1);
        glBegin(GL_POINTS);
        glVertex2f((float)x + 0.5f, 0.5f);
        glEnd();
    }
    for (int x = 0; x < SIZE; x++) CHECK_PIXEL(x, 0, x, 255, 0, 255);
}

static void test_direct_state_access(void) {
    GLuint idle = use_program(NULL, GLSL(uniform mat2 tint; void main() { gl_FragColor = vec4(tint); }));
    GLint matrix = uniform("tint");
    GLuint used = use_program(NULL, TINT_FRAGMENT);
    CHECK_DRAWS(0, 0, 0, 0);
    glProgramUniform4fEXT(used, uniform("tint"), 1, 0, 0, 1);
    glProgramUniformMatrix2fvEXT(idle, matrix, 1, GL_TRUE, (GLfloat[]){0, 0, 1, 1});
    CHECK_DRAWS(255, 0, 0, 255);
    glUseProgram(idle);
    CHECK_DRAWS(0, 255, 0, 255);
    glProgramUniform1iEXT(glCreateProgram(), -1, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glProgramUniform1iEXT(99, 0, 0);
    CHECK_ERROR(GL_INVALID_VALUE);
}

/* Uses a program that draws green if a condition on built-in uniforms holds, and red if not. */
static void use_condition(const char *condition) {
    char source[1024];
    snprintf(source, sizeof source,
             "#version 120\n"
             "bool near(vec4 a, vec4 b) { return distance(a, b) < 1e-5; }\n"
             "void main() { gl_FragColor = %s ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1); }\n",
             condition);
    use_program(GLSL(void main() { gl_Position = gl_Vertex; }), source);
}

/* The condition must become true by the change, after a draw without it. */
#define CHECK_FOLLOWS(change, condition) \
    (use_condition(condition), CHECK_DRAWS(255, 0, 0, 255), change, CHECK_DRAWS(0, 255, 0, 255))

static void test_built_in_matrices(void) {
    CHECK_FOLLOWS(glTranslatef(1, 2, 3), "gl_ModelViewMatrix[3] == vec4(1, 2, 3, 1)");
    CHECK_FOLLOWS(glScalef(2, 2, 2), "near(gl_ModelViewMatrixInverse[3], vec4(-0.5, -1, -1.5, 1))");
    CHECK_FOLLOWS(glScalef(2, 2, 2), "gl_NormalMatrix == mat3(0.25) && gl_NormalScale == 4.0");
    CHECK_FOLLOWS(glMatrixScalefEXT(GL_PROJECTION, 2, 1, 1),
                  "gl_ModelViewProjectionMatrixTranspose[0] == vec4(8, 0, 0, 2)");
    CHECK_FOLLOWS(glMatrixTranslatefEXT(GL_TEXTURE3, 5, 0, 0),
                  "near(gl_TextureMatrixInverseTranspose[3][0], vec4(1, 0, 0, -5))");
}

static void test_built_in_lighting(void) {
    const GLfloat color[] = {0.5f, 0.25f, 1, 0.5f};
    CHECK_FOLLOWS(glLightfv(GL_LIGHT2, GL_DIFFUSE, color), "gl_LightSource[2].diffuse == vec4(0.5, 0.25, 1, 0.5)");
    CHECK_FOLLOWS(glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 60),
                  "gl_LightSource[1].spotCutoff == 60.0 && abs(gl_LightSource[1].spotCosCutoff - 0.5) < 1e-6");
    CHECK_FOLLOWS(glLightfv(GL_LIGHT0, GL_POSITION, ((GLfloat[]){3, 0, 0, 0})),
                  "near(gl_LightSource[0].halfVector, vec4(sqrt(0.5), 0, sqrt(0.5), 1))");
    CHECK_FOLLOWS(glMaterialfv(GL_BACK, GL_DIFFUSE, color),
                  "gl_BackLightProduct[2].diffuse.rgb == vec3(0.25, 0.0625, 1)");
    CHECK_FOLLOWS(glMaterialf(GL_FRONT, GL_SHININESS, 9), "gl_FrontMaterial.shininess == 9.0");
    CHECK_FOLLOWS(glLightModelfv(GL_LIGHT_MODEL_AMBIENT, color),
                  "near(gl_FrontLightModelProduct.sceneColor, vec4(0.1, 0.05, 0.2, 1))");
    glEnable(GL_COLOR_MATERIAL);
    CHECK_FOLLOWS(glColor4fv(color), "gl_FrontMaterial.ambient == vec4(0.5, 0.25, 1, 0.5)");
}

static void test_other_built_in_state(void) {
    const GLfloat color[] = {0.5f, 0.25f, 1, 0.5f};
    CHECK_FOLLOWS(glDepthRange(0.25, 1), "gl_DepthRange.near == 0.25 && gl_DepthRange.diff == 0.75");
    CHECK_FOLLOWS(glClipPlane(GL_CLIP_PLANE1, ((GLdouble[]){1, 2, 3, 4})), "gl_ClipPlane[1] == vec4(1, 2, 3, 4)");
    CHECK_FOLLOWS(glPointSize(3), "gl_Point.size == 3.0 && gl_Point.distanceConstantAttenuation == 1.0");
    CHECK_FOLLOWS(glFogf(GL_FOG_END, 4), "gl_Fog.end == 4.0 && gl_Fog.scale == 0.25");
    CHECK_FOLLOWS(glFogf(GL_FOG_START, 4), "gl_Fog.scale > 1e38");
    CHECK_FOLLOWS(glFogfv(GL_FOG_COLOR, color), "gl_Fog.color.g == 0.25");
    CHECK_FOLLOWS(glMultiTexEnvfvEXT(GL_TEXTURE1, GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, color),
                  "gl_TextureEnvColor[1].g == 0.25");
    CHECK_FOLLOWS(glTexGenfv(GL_R, GL_OBJECT_PLANE, color), "gl_ObjectPlaneR[0].g == 0.25");
    CHECK_FOLLOWS(glTexGenfv(GL_T, GL_EYE_PLANE, color), "gl_EyePlaneT[0].g == 0.25");
}

int main(void) {
    RUN(test_locations);
    RUN(test_active_uniforms);
    RUN(test_loading_and_reading_back);
    RUN(test_a_wrong_command_changes_nothing);
    RUN(test_each_draw_keeps_its_values);
    RUN(test_direct_state_access);
    RUN(test_built_in_matrices);
    RUN(test_built_in_lighting);
    RUN(test_other_built_in_state);
    return finish();
}
