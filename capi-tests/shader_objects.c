/* Shader and program objects: their names, life cycle, queries and sharing. */
#include <pthread.h>

#include "shader.h"

static void test_either_stage_may_stay_fixed(void) {
    glColor3f(1, 0, 0);
    use_program(PLAIN_VERTEX, GREEN_FRAGMENT);
    CHECK_DRAWS(0, 255, 0, 255);
    use_program(NULL, GLSL(void main() { gl_FragColor = gl_Color.gbra; }));
    CHECK_DRAWS(0, 0, 255, 255);
    use_program(GLSL(void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color.rrba; }), NULL);
    CHECK_DRAWS(255, 255, 0, 255);
    use_program(NULL, NULL);
    CHECK_DRAWS(255, 0, 0, 255);
    use_program(NULL, GREEN_FRAGMENT);
    glUseProgram(0);
    CHECK_DRAWS(255, 0, 0, 255);
}

static void test_shaders_and_programs_share_their_names(void) {
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    GLuint program = glCreateProgram();
    CHECK(shader != program && glIsShader(shader) && glIsProgram(program));
    CHECK(!glIsShader(program) && !glIsProgram(shader) && !glIsShader(0) && !glIsProgram(99));
    CHECK_EQUAL(glCreateShader(GL_TEXTURE_2D), 0);
    CHECK_ERROR(GL_INVALID_ENUM);

    glCompileShader(program);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glLinkProgram(shader);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDeleteShader(program);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDeleteProgram(99);
    CHECK_ERROR(GL_INVALID_VALUE);
    glUseProgram(99);
    CHECK_ERROR(GL_INVALID_VALUE);
    glUseProgram(program);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(shader_parameter(shader, GL_LINK_STATUS), -1);
    CHECK_ERROR(GL_INVALID_ENUM);
    glDeleteShader(0);
    glDeleteProgram(0);
}

static void test_attachments(void) {
    GLuint program = glCreateProgram();
    GLuint first = glCreateShader(GL_VERTEX_SHADER);
    GLuint second = glCreateShader(GL_FRAGMENT_SHADER);
    glAttachShader(program, first);
    glAttachShader(program, second);
    glAttachShader(program, first);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glAttachShader(program, program);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(program_parameter(program, GL_ATTACHED_SHADERS), 2);

    GLuint names[3] = {0};
    GLsizei count = -1;
    glGetAttachedShaders(program, 1, &count, names);
    CHECK(count == 1 && names[0] == first && names[1] == 0);
    glGetAttachedShaders(program, -1, &count, names);
    CHECK_ERROR(GL_INVALID_VALUE);
    glDetachShader(program, first);
    glGetAttachedShaders(program, 3, NULL, names);
    CHECK(names[0] == second && names[1] == 0);
    glDetachShader(program, first);
    CHECK_ERROR(GL_INVALID_OPERATION);

    glLinkProgram(program);
    CHECK(!program_parameter(program, GL_LINK_STATUS) && strstr(info_log(program), "compiled"));
}

static void test_deletion_waits_for_the_last_use(void) {
    GLuint program = glCreateProgram();
    GLuint shader = add_shader(program, GL_FRAGMENT_SHADER, GREEN_FRAGMENT);
    GLuint other = glCreateProgram();
    glAttachShader(other, shader);
    glDeleteShader(shader);
    CHECK(glIsShader(shader) && shader_parameter(shader, GL_DELETE_STATUS));
    glDeleteProgram(other);
    CHECK(glIsShader(shader) && !glIsProgram(other));

    link_and_use(program);
    glDeleteProgram(program);
    glDeleteProgram(program);
    glUseProgram(program);
    CHECK(glIsProgram(program) && program_parameter(program, GL_DELETE_STATUS));
    glRecti(-1, -1, 1, 1);
    glUseProgram(0);
    CHECK(!glIsProgram(program) && !glIsShader(shader));
    CHECK_PIXEL(1, 1, 0, 255, 0, 255);
}

static void test_relinking_a_program_in_use(void) {
    GLuint program = glCreateProgram();
    GLuint shader = add_shader(program, GL_FRAGMENT_SHADER, GREEN_FRAGMENT);
    link_and_use(program);
    const char *source = TINT_FRAGMENT;
    glShaderSource(shader, 1, &source, NULL);
    glLinkProgram(program);
    CHECK_DRAWS(0, 255, 0, 255);
    glCompileShader(shader);
    CHECK_DRAWS(0, 255, 0, 255);
    glLinkProgram(program);
    CHECK_DRAWS(0, 0, 0, 0);
    GLint tint = uniform("tint");
    glUniform4f(tint, 1, 0, 1, 1);
    glLinkProgram(program);
    CHECK_DRAWS(0, 0, 0, 0);

    /* A failure leaves the executable in use, but nothing of it to be asked for. */
    add_shader(program, GL_FRAGMENT_SHADER, GREEN_FRAGMENT);
    glLinkProgram(program);
    CHECK(!program_parameter(program, GL_LINK_STATUS) && !program_parameter(program, GL_ACTIVE_UNIFORMS));
    glUniform4f(tint, 0, 0, 1, 1);
    CHECK_DRAWS(0, 0, 255, 255);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(uniform("tint"), -1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glUseProgram(program);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_DRAWS(0, 0, 255, 255);
}

static void test_a_stage_may_have_several_shaders(void) {
    GLuint program = new_program(NULL, GLSL(vec4 shade(); void main() { gl_FragColor = shade(); }));
    glLinkProgram(program);
    CHECK(!program_parameter(program, GL_LINK_STATUS) && strstr(info_log(program), "shade"));
    add_shader(program, GL_FRAGMENT_SHADER, GLSL(vec4 shade() { return vec4(0, 1, 1, 1); }));
    link_and_use(program);
    CHECK_EQUAL(program_parameter(program, GL_INFO_LOG_LENGTH), 0);
    CHECK_DRAWS(0, 255, 255, 255);
}

static GLint object_parameter(GLhandleARB object, GLenum name) {
    GLint value = -1;
    glGetObjectParameterivARB(object, name, &value);
    return value;
}

static void test_handles(void) {
    GLhandleARB program = glCreateProgramObjectARB();
    GLhandleARB shader = glCreateShaderObjectARB(GL_FRAGMENT_SHADER_ARB);
    const char *source = GREEN_FRAGMENT;
    glShaderSourceARB(shader, 1, &source, NULL);
    glCompileShaderARB(shader);
    glAttachObjectARB(program, shader);
    glLinkProgramARB(program);
    glUseProgramObjectARB(program);
    CHECK_DRAWS(0, 255, 0, 255);
    CHECK_EQUAL(glGetHandleARB(GL_PROGRAM_OBJECT_ARB), program);
    CHECK_EQUAL(glGetHandleARB(GL_SHADER_OBJECT_ARB), 0);
    CHECK_ERROR(GL_INVALID_ENUM);

    CHECK_EQUAL(object_parameter(program, GL_OBJECT_TYPE_ARB), GL_PROGRAM_OBJECT_ARB);
    CHECK_EQUAL(object_parameter(shader, GL_OBJECT_TYPE_ARB), GL_SHADER_OBJECT_ARB);
    CHECK_EQUAL(object_parameter(shader, GL_OBJECT_SUBTYPE_ARB), GL_FRAGMENT_SHADER_ARB);
    CHECK_EQUAL(object_parameter(shader, GL_OBJECT_LINK_STATUS_ARB), -1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(object_parameter(shader, GL_TEXTURE_2D), -1);
    CHECK_ERROR(GL_INVALID_ENUM);
    GLfloat attached = 0;
    glGetObjectParameterfvARB(program, GL_OBJECT_ATTACHED_OBJECTS_ARB, &attached);
    CHECK_EQUAL(attached, 1);
    GLhandleARB handle = 0;
    glGetAttachedObjectsARB(program, 1, NULL, &handle);
    CHECK_EQUAL(handle, shader);
    char log[4] = "old";
    glGetInfoLogARB(shader, sizeof log, NULL, log);
    CHECK(!strcmp(log, ""));

    glDeleteObjectARB(shader);
    glDeleteObjectARB(program);
    glDeleteObjectARB(0);
    glUseProgramObjectARB(0);
    CHECK(!glIsShader(shader) && !glIsProgram(program));
}

static void test_labels(void) {
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    GLuint program = glCreateProgram();
    char label[16] = "";
    glObjectLabel(GL_SHADER, shader, -1, "skin");
    glObjectLabel(GL_PROGRAM, program, -1, "model");
    glGetObjectLabel(GL_SHADER, shader, sizeof label, NULL, label);
    CHECK(!strcmp(label, "skin"));
    glGetObjectLabel(GL_PROGRAM, program, sizeof label, NULL, label);
    CHECK(!strcmp(label, "model"));
    glObjectLabel(GL_PROGRAM, shader, -1, "wrong");
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_contexts_share_programs_and_their_uniforms(void) {
    SoftglContext *first = open_native(SIZE, SIZE, 0, NULL, NULL);
    GLuint program = use_program(NULL, TINT_FRAGMENT);
    CHECK_DRAWS(0, 0, 0, 0);
    SoftglContext *second = open_native(SIZE, SIZE, 0, first, NULL);
    CHECK_EQUAL(get_integer(GL_CURRENT_PROGRAM), 0);
    glUseProgram(program);
    glUniform4f(uniform("tint"), 1, 1, 0, 1);
    glDeleteProgram(program);
    glUseProgram(0);
    CHECK(glIsProgram(program));

    softglMakeCurrent(first);
    CHECK_DRAWS(255, 255, 0, 255);
    softglMakeCurrent(second);
    softglDestroyContext(first);
    CHECK(!glIsProgram(program));
    softglDestroyContext(second);
    open_context(SIZE, SIZE);
}

static void *draw_with_own_programs(void *share) {
    SoftglContext *context = open_native(SIZE, SIZE, 0, share, NULL);
    for (int i = 0; i < 20; i++) {
        glDeleteProgram(use_program(PLAIN_VERTEX, TINT_FRAGMENT));
        glUniform4f(uniform("tint"), (float)i / 255, 0, 0, 1);
        CHECK_DRAWS(i, 0, 0, 255);
    }
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(context);
    return NULL;
}

static void test_threads_of_a_share_group_compile_at_once(void) {
    SoftglContext *share = open_native(1, 1, 0, NULL, NULL);
    pthread_t threads[3];
    for (int i = 0; i < COUNT(threads); i++) pthread_create(&threads[i], NULL, draw_with_own_programs, share);
    for (int i = 0; i < COUNT(threads); i++) pthread_join(threads[i], NULL);
    softglDestroyContext(share);
    open_context(SIZE, SIZE);
}

int main(void) {
    RUN(test_either_stage_may_stay_fixed);
    RUN(test_shaders_and_programs_share_their_names);
    RUN(test_attachments);
    RUN(test_deletion_waits_for_the_last_use);
    RUN(test_relinking_a_program_in_use);
    RUN(test_a_stage_may_have_several_shaders);
    RUN(test_handles);
    RUN(test_labels);
    RUN(test_contexts_share_programs_and_their_uniforms);
    RUN(test_threads_of_a_share_group_compile_at_once);
    return finish();
}
