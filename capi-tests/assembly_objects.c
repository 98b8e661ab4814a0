/* Assembly programs as objects: names, strings, parameters, queries, errors, sharing, lists and limits. */
#include "assembly.h"

#define SHOW_LOCAL "MOV result.color, program.local[0];"

static const GLfloat *env_parameter(GLenum target, GLuint index) {
    static GLfloat values[4];
    glGetProgramEnvParameterfvARB(target, index, values);
    return values;
}

static const GLfloat *local_parameter(GLenum target, GLuint index) {
    static GLfloat values[4];
    glGetProgramLocalParameterfvARB(target, index, values);
    return values;
}

static const char *error_string(void) { return (const char *)glGetString(GL_PROGRAM_ERROR_STRING_ARB); }

static void test_initial_state(void) {
    CHECK_EQUAL(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), -1);
    CHECK(!strcmp(error_string(), ""));
    for (int i = 0; i < 2; i++) {
        GLenum target = i ? VP : FP;
        CHECK(!glIsEnabled(target));
        CHECK_EQUAL(program_integer(target, GL_PROGRAM_BINDING_ARB), 0);
        CHECK_EQUAL(program_integer(target, GL_PROGRAM_LENGTH_ARB), 0);
        CHECK_EQUAL(program_integer(target, GL_PROGRAM_FORMAT_ARB), GL_PROGRAM_FORMAT_ASCII_ARB);
        CHECK_EQUAL(program_integer(target, GL_PROGRAM_TEX_INDIRECTIONS_ARB), 0);
        CHECK_EQUAL(program_integer(target, GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB), 0);
        CHECK_FLOATS(env_parameter(target, 23), 0, 0, 0, 0, 0);
        CHECK_FLOATS(local_parameter(target, 23), 0, 0, 0, 0, 0);
    }
}

static void test_names(void) {
    GLuint names[2];
    glGenProgramsARB(2, names);
    CHECK(names[0] && names[0] != names[1] && !glIsProgramARB(names[0]) && !glIsProgramARB(0));
    glBindProgramARB(VP, names[0]);
    glBindProgramARB(FP, 1000000);
    CHECK(glIsProgramARB(names[0]) && glIsProgramARB(1000000) && !glIsProgram(names[0]));
    glBindProgramARB(FP, names[0]);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(program_integer(FP, GL_PROGRAM_BINDING_ARB), 1000000);
    glBindProgramARB(GL_TEXTURE_2D, names[1]);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK(!glIsProgramARB(names[1]));
    glDeleteProgramsARB(3, (const GLuint[]){0, 77, names[0]});
    CHECK(!glIsProgramARB(names[0]));
    CHECK_EQUAL(program_integer(VP, GL_PROGRAM_BINDING_ARB), 0);
    glGenProgramsARB(-1, names);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_a_failed_load_keeps_the_program(void) {
    const char *good = "!!ARBfp1.0 MOV result.color, {0, 1, 0, 1}; END";
    char copy[64];
    load_text(FP, good);
    glEnable(FP);
    load_text(FP, "!!ARBfp1.0 # \\\r\n  MOV result.color, blue;\nEND");
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), 36);
    CHECK(!strcmp(error_string(), "0:2(21): error: `blue` is not declared\n"
                                  "  MOV result.color, blue;\n"
                                  "                    ^\n"));
    CHECK_FILL(0, 255, 0, 255);
    CHECK_EQUAL(program_integer(FP, GL_PROGRAM_LENGTH_ARB), strlen(good));
    memset(copy, '*', sizeof copy);
    glGetProgramStringARB(FP, GL_PROGRAM_STRING_ARB, copy);
    CHECK(!memcmp(copy, good, strlen(good)) && copy[strlen(good)] == '*');

    glProgramStringARB(FP, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(good) + 1, good);
    CHECK_EQUAL(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), -1);
    CHECK(!strcmp(error_string(), ""));
    load_text(VP, good);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), 0);
    glProgramStringARB(FP, GL_PROGRAM_FORMAT_ASCII_ARB, 13, "!!ARBfp1.0\n\0\0");
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(get_integer(GL_PROGRAM_ERROR_POSITION_ARB), 11);
    glProgramStringARB(FP, GL_RGBA, 4, good);
    CHECK_ERROR(GL_INVALID_ENUM);
    glProgramStringARB(FP, GL_PROGRAM_FORMAT_ASCII_ARB, -1, good);
    CHECK_ERROR(GL_INVALID_VALUE);
    glGetProgramStringARB(FP, GL_PROGRAM_LENGTH_ARB, copy);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void test_an_enabled_target_needs_a_program(void) {
    for (int i = 0; i < 2; i++) {
        GLenum target = i ? VP : FP;
        glEnable(target);
        glBegin(GL_POINTS);
        CHECK_ERROR(GL_INVALID_OPERATION);
        fill();
        CHECK_ERROR(GL_INVALID_OPERATION);
        glVertexPointer(4, GL_FLOAT, 0, VECTOR(0, 0, 0, 1));
        glEnableClientState(GL_VERTEX_ARRAY);
        glDrawArrays(GL_POINTS, 0, 1);
        CHECK_ERROR(GL_INVALID_OPERATION);
        glRasterPos2f(0, 0);
        CHECK_ERROR(GL_INVALID_OPERATION);
        glBitmap(0, 0, 0, 0, 0, 0, NULL);
        CHECK_ERROR(target == FP ? GL_INVALID_OPERATION : GL_NO_ERROR);
        CHECK_EQUAL(take_lit(), 0);
        glClearColor(0, 0, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        CHECK_PIXEL(9, 9, 0, 0, 255, 255);
        glClearColor(0, 0, 0, 0);
        glClear(GL_COLOR_BUFFER_BIT);
        glDisable(target);
        CHECK_ERROR(GL_NO_ERROR);
    }
}

static void test_counts(void) {
    use(FP, "TEMP a, b, c; TEX a, fragment.texcoord, texture, 2D; ADD a, a, 1; TEX b, a, texture, 2D; KIL 1;"
            "MAD result.color, b, fragment.color, program.env[0];");
    const GLint counts[][2] = {
        {GL_PROGRAM_INSTRUCTIONS_ARB, 5},         {GL_PROGRAM_NATIVE_INSTRUCTIONS_ARB, 5},
        {GL_PROGRAM_ALU_INSTRUCTIONS_ARB, 2},     {GL_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB, 2},
        {GL_PROGRAM_TEX_INSTRUCTIONS_ARB, 3},     {GL_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB, 3},
        {GL_PROGRAM_TEX_INDIRECTIONS_ARB, 2},     {GL_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB, 2},
        {GL_PROGRAM_TEMPORARIES_ARB, 3},          {GL_PROGRAM_NATIVE_TEMPORARIES_ARB, 3},
        {GL_PROGRAM_PARAMETERS_ARB, 2},           {GL_PROGRAM_NATIVE_PARAMETERS_ARB, 2},
        {GL_PROGRAM_ATTRIBS_ARB, 2},              {GL_PROGRAM_NATIVE_ATTRIBS_ARB, 2},
        {GL_PROGRAM_ADDRESS_REGISTERS_ARB, 0},    {GL_MAX_PROGRAM_ADDRESS_REGISTERS_ARB, 0},
        {GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB, 1},
    };
    for (int i = 0; i < COUNT(counts); i++) CHECK_EQUAL(program_integer(FP, (GLenum)counts[i][0]), counts[i][1]);
    use(VP, "ADDRESS a;");
    CHECK_EQUAL(program_integer(VP, GL_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB), 1);
    CHECK_EQUAL(program_integer(VP, GL_MAX_PROGRAM_TEX_INSTRUCTIONS_ARB), 0);
    CHECK_EQUAL(program_integer(VP, GL_PROGRAM_STRING_ARB), -1);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void test_parameters(void) {
    const GLfloat two[8] = {1, 2, 3, 4, 5, 6, 7, 8};
    GLuint last_env = (GLuint)program_integer(VP, GL_MAX_PROGRAM_ENV_PARAMETERS_ARB) - 1;
    GLuint last_local = (GLuint)program_integer(VP, GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB) - 1;
    GLdouble doubles[4];
    glProgramEnvParameters4fvEXT(VP, last_env - 1, 2, two);
    glProgramLocalParameters4fvEXT(VP, last_local - 1, 2, two);
    glProgramEnvParameters4fvEXT(VP, last_env, 2, two);
    CHECK_ERROR(GL_INVALID_VALUE);
    glProgramLocalParameters4fvEXT(VP, ~0u, 2, two);
    CHECK_ERROR(GL_INVALID_VALUE);
    glProgramEnvParameters4fvEXT(VP, 0, -1, two);
    CHECK_ERROR(GL_INVALID_VALUE);
    glProgramEnvParameters4fvEXT(VP, last_env + 1, 0, NULL);
    CHECK_ERROR(GL_NO_ERROR);
    local_parameter(VP, last_local + 1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_FLOATS(env_parameter(VP, last_env), 0, 5, 6, 7, 8);
    CHECK_FLOATS(env_parameter(FP, last_env), 0, 0, 0, 0, 0);

    /* Local parameters stay with their object, through a load too. */
    use(VP, "");
    glBindProgramARB(VP, 1);
    CHECK_FLOATS(local_parameter(VP, last_local), 0, 0, 0, 0, 0);
    CHECK_FLOATS(env_parameter(VP, last_env), 0, 5, 6, 7, 8);
    glBindProgramARB(VP, 0);
    CHECK_FLOATS(local_parameter(VP, last_local), 0, 5, 6, 7, 8);
    glProgramLocalParameter4dvARB(VP, 3, (const GLdouble[]){0.5, -1, 2, 9});
    glGetProgramLocalParameterdvARB(VP, 3, doubles);
    CHECK(doubles[0] == 0.5 && doubles[3] == 9);
}

static void test_direct_state_access(void) {
    const char *text = "!!ARBfp1.0 " SHOW_LOCAL " END";
    char copy[64] = "";
    GLfloat values[4];
    GLint value;
    glNamedProgramStringEXT(5, FP, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(text), text);
    glNamedProgramLocalParameter4fEXT(5, FP, 0, 1, 0, 1, 1);
    CHECK(glIsProgramARB(5));
    CHECK_EQUAL(program_integer(FP, GL_PROGRAM_LENGTH_ARB), 0);
    glGetNamedProgramivEXT(5, FP, GL_PROGRAM_INSTRUCTIONS_ARB, &value);
    CHECK_EQUAL(value, 1);
    glGetNamedProgramivEXT(5, FP, GL_PROGRAM_BINDING_ARB, &value);
    CHECK_EQUAL(value, 0);
    glGetNamedProgramStringEXT(5, FP, GL_PROGRAM_STRING_ARB, copy);
    CHECK(!strcmp(copy, text));
    glNamedProgramLocalParameter4fEXT(5, VP, 0, 0, 0, 0, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindProgramARB(FP, 5);
    glEnable(FP);
    CHECK_FILL(255, 0, 255, 255);
    glNamedProgramLocalParameters4fvEXT(5, FP, 0, 1, VECTOR(0, 1, 1, 0));
    glNamedProgramLocalParameter4dEXT(0, FP, 0, 1, 2, 3, 4);
    CHECK_FILL(0, 255, 255, 0);
    glGetNamedProgramLocalParameterfvEXT(0, FP, 0, values);
    CHECK_FLOATS(values, 0, 1, 2, 3, 4);
}

static void test_display_lists(void) {
    char text[] = "!!ARBfp1.0 ADD result.color, program.local[0], program.env[1]; END";
    GLfloat env[8] = {0, 0, 0, 0, 0, 0, 1, 1};
    GLuint name = 0;
    glNewList(1, GL_COMPILE);
    glGenProgramsARB(1, &name);
    glBindProgramARB(FP, name);
    load_text(FP, text);
    glProgramLocalParameter4fARB(FP, 0, 1, 0, 0, 0);
    glProgramEnvParameters4fvEXT(FP, 0, 2, env);
    glEnable(FP);
    fill();
    glEndList();
    CHECK(name && !glIsProgramARB(name));
    memset(text, 0, sizeof text);
    memset(env, 0, sizeof env);
    glCallList(1);
    CHECK_PIXEL(9, 9, 255, 0, 255, 255);
}

static void test_attribute_stack(void) {
    use(FP, SHOW_LOCAL);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glDisable(FP);
    glEnable(VP);
    glProgramLocalParameter4fARB(FP, 0, 0, 1, 0, 1);
    glPopAttrib();
    CHECK(glIsEnabled(FP) && !glIsEnabled(VP));
    CHECK_FILL(0, 255, 0, 255);
}

static void test_sharing(void) {
    SoftglContext *first = open_native(SIZE, SIZE, 0, NULL, NULL);
    glBindProgramARB(FP, 3);
    use(FP, SHOW_LOCAL);
    glProgramLocalParameter4fARB(FP, 0, 1, 0, 0, 1);
    glProgramEnvParameter4fARB(FP, 0, 1, 1, 1, 1);
    CHECK_FILL(255, 0, 0, 255);

    SoftglContext *second = open_native(SIZE, SIZE, 0, first, NULL);
    glBindProgramARB(FP, 3);
    CHECK_FLOATS(local_parameter(FP, 0), 0, 1, 0, 0, 1);
    CHECK_FLOATS(env_parameter(FP, 0), 0, 0, 0, 0, 0);
    use(FP, "MOV result.color, program.local[0].yxzw;");
    softglMakeCurrent(first);
    glBindProgramARB(FP, 3);
    CHECK_FILL(0, 255, 0, 255);

    /* A program outlives its name while another context has it bound. */
    softglMakeCurrent(second);
    glDeleteProgramsARB(1, (const GLuint[]){3});
    softglMakeCurrent(first);
    glProgramLocalParameter4fARB(FP, 0, 0, 0, 1, 1);
    CHECK_FILL(0, 0, 255, 255);
    glBindProgramARB(FP, 3);
    CHECK_EQUAL(program_integer(FP, GL_PROGRAM_LENGTH_ARB), 0);
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(second);
    softglDestroyContext(first);
}

static void test_lowered_limits(void) {
    const char *const settings[] = {"max-vertex-program-temporaries=12", "max-fragment-program-env-parameters=24", NULL};
    SoftglContext *context = open_native(SIZE, SIZE, 0, NULL, settings);
    CHECK_EQUAL(program_integer(VP, GL_MAX_PROGRAM_TEMPORARIES_ARB), 12);
    CHECK_EQUAL(program_integer(VP, GL_MAX_PROGRAM_NATIVE_TEMPORARIES_ARB), 12);
    use(VP, "TEMP a, b, c, d, e, f, g, h, i, j, k, l;");
    load(VP, "TEMP a, b, c, d, e, f, g, h, i, j, k, l, m;");
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(strstr(error_string(), "GL_MAX_PROGRAM_TEMPORARIES_ARB is 12"));
    load(FP, "MOV result.color, program.env[24];");
    CHECK_ERROR(GL_INVALID_OPERATION);
    glProgramEnvParameter4fARB(FP, 24, 0, 0, 0, 0);
    CHECK_ERROR(GL_INVALID_VALUE);
    softglDestroyContext(context);
}

static void test_one_language_without_the_other(void) {
    const char *const settings[] = {"disable-extensions=GL_ARB_fragment_program", NULL};
    SoftglContext *context = open_native(SIZE, SIZE, 0, NULL, settings);
    CHECK(!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_fragment_program"));
    use(VP, INVARIANT "MOV result.color, {0, 1, 0, 1};");
    CHECK_FILL(0, 255, 0, 255);
    glBindProgramARB(FP, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    program_integer(VP, GL_MAX_PROGRAM_TEX_INSTRUCTIONS_ARB);
    CHECK_ERROR(GL_INVALID_ENUM);
    softglDestroyContext(context);
}

int main(void) {
    RUN(test_initial_state);
    RUN(test_names);
    RUN(test_a_failed_load_keeps_the_program);
    RUN(test_an_enabled_target_needs_a_program);
    RUN(test_counts);
    RUN(test_parameters);
    RUN(test_direct_state_access);
    RUN(test_display_lists);
    RUN(test_attribute_stack);
    RUN(test_sharing);
    RUN(test_lowered_limits);
    RUN(test_one_language_without_the_other);
    return finish();
}
