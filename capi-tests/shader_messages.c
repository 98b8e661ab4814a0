/* Source text as programs hand it over, and where the compiler's messages and the loop limit's go. */
#include <pthread.h>

#include "process.h"
#include "shader.h"

#define TWO_MISTAKES "#version 120\nvoid main() {\n    gl_FragColor = colour;\n    float x = missing(1);\n}\n"

static char last_text[4096];
static GLenum last_source, last_type;
static int calls;

static void remember(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                     const void *user) {
    (void)id, (void)severity, (void)length, (void)user;
    snprintf(last_text, sizeof last_text, "%s", text);
    last_source = source;
    last_type = type;
    calls++;
}

static void start_listening(void) {
    calls = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(remember, NULL);
}

static void test_source_is_joined_from_its_strings(void) {
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    CHECK_EQUAL(shader_parameter(shader, GL_SHADER_SOURCE_LENGTH), 0);
    glCompileShader(shader);
    CHECK(!shader_parameter(shader, GL_COMPILE_STATUS) && strstr(info_log(shader), "no source"));

    const char *strings[] = {"void ma", "in() {left out", "}"};
    const char joined[] = "void main() {}";
    glShaderSource(shader, 3, strings, (GLint[]){-1, 6, -1});
    glShaderSource(shader, -1, strings, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);
    glShaderSource(shader, 1, NULL, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);
    glShaderSource(shader, 2, (const char *[]){"int", NULL}, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCompileShader(shader);
    CHECK(shader_parameter(shader, GL_COMPILE_STATUS) && !shader_parameter(shader, GL_INFO_LOG_LENGTH));

    char text[32] = "";
    GLsizei length = 0;
    CHECK_EQUAL(shader_parameter(shader, GL_SHADER_SOURCE_LENGTH), sizeof joined);
    glGetShaderSource(shader, sizeof text, &length, text);
    CHECK(length == sizeof joined - 1 && !strcmp(text, joined));
    glGetShaderSource(shader, 5, &length, text);
    CHECK(length == 4 && !strcmp(text, "void"));
    glGetShaderSource(shader, -1, &length, text);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_source_as_editors_save_it(void) {
    const char source[] = "\xef\xbb\xbf#version 120\r\n// caf\xe9\r\nvoid main() { gl_FragColor = vec4(1); }\r\n";
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    start_listening();
    glShaderSource(shader, 1, (const char *[]){source}, (GLint[]){sizeof source});
    glCompileShader(shader);
    CHECK(shader_parameter(shader, GL_COMPILE_STATUS) && strstr(info_log(shader), "warning"));
    CHECK(calls == 1 && last_source == GL_DEBUG_SOURCE_SHADER_COMPILER && last_type != GL_DEBUG_TYPE_ERROR);
    GLuint program = glCreateProgram();
    glAttachShader(program, shader);
    link_and_use(program);
    CHECK_DRAWS(255, 255, 255, 255);
}

static void test_failures_reach_debug_output(void) {
    start_listening();
    GLuint shader = new_shader(GL_FRAGMENT_SHADER, TWO_MISTAKES);
    const char *log = info_log(shader);
    CHECK(strstr(log, "0:3(") && strstr(log, "0:4("));
    CHECK_EQUAL(shader_parameter(shader, GL_INFO_LOG_LENGTH), strlen(log) + 1);
    CHECK(calls == 1 && last_source == GL_DEBUG_SOURCE_SHADER_COMPILER && last_type == GL_DEBUG_TYPE_ERROR);
    CHECK(strstr(last_text, "colour") && strstr(last_text, "missing"));

    GLuint program = new_program(PLAIN_VERTEX, GLSL(varying vec4 shade; void main() { gl_FragColor = shade; }));
    glLinkProgram(program);
    CHECK(calls == 2 && strstr(last_text, "does not link") && strstr(last_text, "shade"));
}

static void compile_badly(void) {
    open_context(SIZE, SIZE);
    new_shader(GL_FRAGMENT_SHADER, GREEN_FRAGMENT);
    new_shader(GL_FRAGMENT_SHADER, TWO_MISTAKES "/* \033[2J */ @");
}

static const char *printed(const char *setting) {
    static char text[4096];
    FILE *file = tmpfile();
    setenv("SOFTGL_DEBUG", setting, 1);
    CHECK(SPAWN(compile_badly, fileno(file)) == 0);
    unsetenv("SOFTGL_DEBUG");
    rewind(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static void test_failures_are_printed_when_asked_for(void) {
    CHECK(!*printed(""));
    const char *text = printed("errors");
    CHECK(strstr(text, "softgl: shader 2 does not compile") == text && strstr(text, "error: "));
    CHECK(!strchr(text, '\033') && !strstr(text, "\\n"));
}

#define COUNTING_FRAGMENT GLSL( \
    uniform int steps; \
    void main() { \
        float x = 0.0; \
        for (int i = 0; i != steps; i++) x = 1.0 - x; \
        gl_FragColor = vec4(x); \
    })

static void test_an_endless_loop_ends_its_draw_with_a_message(void) {
    SoftglContext *context = open_native(SIZE, SIZE, 0, NULL, (const char *[]){"loop-limit=1000", NULL});
    start_listening();
    use_program(NULL, COUNTING_FRAGMENT);
    glUniform1i(uniform("steps"), -1);
    glRecti(-1, -1, 1, 1);
    glFinish();
    CHECK(calls == 1 && strstr(last_text, "1000") && strstr(last_text, "loop"));
    glUniform1i(uniform("steps"), 999);
    CHECK_DRAWS(255, 255, 255, 255);
    CHECK_EQUAL(calls, 1);
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

static void *compile_and_draw(void *unused) {
    SoftglContext *context = open_native(SIZE, SIZE, 0, NULL, NULL);
    use_program(PLAIN_VERTEX, COUNTING_FRAGMENT);
    glUniform1i(uniform("steps"), 3);
    CHECK_DRAWS(255, 255, 255, 255);
    softglDestroyContext(context);
    return unused;
}

static void test_a_small_stack_is_enough(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 64 << 10);
    CHECK(!pthread_create(&thread, &attributes, compile_and_draw, NULL) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&attributes);
}

int main(int count, char **arguments) {
    process_arguments = arguments;
    if (count > 1) return SPAWN(compile_badly, STDERR_FILENO);
    RUN(test_source_is_joined_from_its_strings);
    RUN(test_source_as_editors_save_it);
    RUN(test_failures_reach_debug_output);
    RUN(test_failures_are_printed_when_asked_for);
    RUN(test_an_endless_loop_ends_its_draw_with_a_message);
    RUN(test_a_small_stack_is_enough);
    return finish();
}
