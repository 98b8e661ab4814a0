/* KHR_debug, and what SOFTGL_DEBUG prints. */
#include <signal.h>

#include "drawing.h"
#include "process.h"

static char last_text[4096];
static GLenum last_type;
static int calls;

static void remember(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                     const void *user) {
    (void)source, (void)id, (void)severity;
    CHECK_EQUAL(length, strlen(text));
    snprintf(last_text, sizeof last_text, "%s", text);
    last_type = type;
    calls++;
    if (user) glLineWidth(0);
}

static void insert(GLuint id, GLenum severity, const char *text) {
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, -1, text);
}

/* Empties the log. */
static int logged(void) {
    return (int)glGetDebugMessageLog(1000, 0, NULL, NULL, NULL, NULL, NULL, NULL);
}

static void test_errors_are_explained(void) {
    glDebugMessageCallback(remember, NULL);
    glLineWidth(0);
    CHECK_EQUAL(calls, 0);
    glEnable(GL_DEBUG_OUTPUT);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5f);
    CHECK(calls == 1 && last_type == GL_DEBUG_TYPE_ERROR && logged() == 0);
    CHECK(strstr(last_text, "GL_INVALID_VALUE in glTexParameterf") && strstr(last_text, "0.5"));
    CHECK_ERROR(GL_INVALID_VALUE);

    glEnable(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glRecti(0, 0, 1, 1);
    CHECK(calls == 2 && strstr(last_text, "incomplete"));
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glRecti(0, 0, 1, 1);
    CHECK(calls == 3 && strstr(last_text, "incomplete"));
    CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION);
}

static void test_the_arb_extension_alone_needs_no_switch(void) {
    SoftglContext *context = open_native(1, 1, 0, NULL, (const char *[]){"disable-extensions=KHR_debug", NULL});
    GLuint ids[3] = {0};
    glEnable(GL_DEBUG_OUTPUT);
    CHECK_ERROR(GL_INVALID_ENUM);
    glDebugMessageInsertARB(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, 5, GL_DEBUG_SEVERITY_HIGH, -1, "text");
    CHECK_EQUAL(glGetDebugMessageLogARB(3, 0, NULL, NULL, ids, NULL, NULL, NULL), 2);
    CHECK(ids[0] == GL_INVALID_ENUM && ids[1] == 5);
    softglDestroyContext(context);
    open_context(SIZE, SIZE);
}

static void test_a_callback_may_call_gl_and_fail(void) {
    calls = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(remember, &calls);
    insert(1, GL_DEBUG_SEVERITY_HIGH, "first");
    CHECK(calls > 1 && calls < 10 && strstr(last_text, "glLineWidth"));
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_log(void) {
    GLuint ids[2];
    GLsizei lengths[2];
    char texts[10];
    glEnable(GL_DEBUG_OUTPUT);
    insert(1, GL_DEBUG_SEVERITY_HIGH, "one");
    insert(2, GL_DEBUG_SEVERITY_NOTIFICATION, "two");
    insert(3, GL_DEBUG_SEVERITY_MEDIUM, "three");
    CHECK_EQUAL(glGetDebugMessageLog(3, sizeof texts, NULL, NULL, ids, NULL, lengths, texts), 2);
    CHECK(ids[1] == 2 && lengths[1] == 4 && !memcmp(texts, "one\0two", 8));
    CHECK(get_integer(GL_DEBUG_LOGGED_MESSAGES) == 1 && get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH) == 6);
    for (int i = 0; i < 500; i++) insert(4, GL_DEBUG_SEVERITY_HIGH, "more");
    CHECK_EQUAL(logged(), get_integer(GL_MAX_DEBUG_LOGGED_MESSAGES));
}

static void test_filters_and_groups(void) {
    const GLuint id = 7;
    glEnable(GL_DEBUG_OUTPUT);
    insert(id, GL_DEBUG_SEVERITY_LOW, "");
    CHECK_EQUAL(logged(), 0);
    glPushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 1, 2, "abc");
    CHECK(get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH) == 3 && logged() == 1);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, &id, GL_TRUE);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DEBUG_SEVERITY_HIGH, 0, NULL, GL_FALSE);
    insert(id, GL_DEBUG_SEVERITY_LOW, "passes");
    insert(id, GL_DEBUG_SEVERITY_HIGH, "");
    insert(id + 1, GL_DEBUG_SEVERITY_LOW, "");
    CHECK(get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH) == 7 && logged() == 1);
    glPopDebugGroup();
    insert(id, GL_DEBUG_SEVERITY_HIGH, "");
    CHECK_EQUAL(logged(), 2);
    glDebugMessageControl(GL_DONT_CARE, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, &id, GL_TRUE);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glPopDebugGroup();
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    for (int i = 0; i < 100; i++) glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "deep");
    CHECK_ERROR(GL_STACK_OVERFLOW);
    CHECK_EQUAL(get_integer(GL_DEBUG_GROUP_STACK_DEPTH), get_integer(GL_MAX_DEBUG_GROUP_STACK_DEPTH));
}

static void test_labels(void) {
    const GLenum kinds[] = {GL_BUFFER, GL_DISPLAY_LIST, GL_QUERY,       GL_VERTEX_ARRAY,
                            GL_TEXTURE, GL_SAMPLER,     GL_FRAMEBUFFER, GL_RENDERBUFFER};
    static char too_long[1 << 16];
    char text[4];
    GLsizei length;
    GLuint name;
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glGenLists(1);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    glBindTexture(GL_TEXTURE_2D, 1);
    glGenSamplers(1, &name);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    memset(too_long, 'x', sizeof too_long);
    for (int i = 0; i < COUNT(kinds); i++) {
        glObjectLabel(kinds[i], 1, -1, "label");
        CHECK_ERROR(GL_NO_ERROR);
        glObjectLabel(kinds[i], 1, -1, too_long);
        CHECK_ERROR(GL_INVALID_VALUE);
        glGetObjectLabel(kinds[i], 1, sizeof text, &length, text);
        CHECK(length == 3 && !strcmp(text, "lab"));
        glGetObjectLabel(kinds[i], 1, 0, &length, NULL);
        CHECK_EQUAL(length, 5);
        glObjectLabel(kinds[i], 2, -1, "nothing");
        CHECK_ERROR(GL_INVALID_VALUE);
    }
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glObjectPtrLabel(sync, 2, "fence");
    glGetObjectPtrLabel(sync, sizeof text, NULL, text);
    CHECK(!strcmp(text, "fe"));
}

static void misbehave(void) {
    open_context(SIZE, SIZE);
    glRecti(-1, -1, 1, 1);
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "\033[2J\n\377");
    glLineWidth(-3);
}

/* What a program that misbehaves prints under a setting, and how it ends. */
static const char *printed(const char *setting, int *status) {
    static char text[1024];
    FILE *file = tmpfile();
    setenv("SOFTGL_DEBUG", setting, 1);
    *status = SPAWN(misbehave, fileno(file));
    unsetenv("SOFTGL_DEBUG");
    rewind(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static void test_standard_error(void) {
    int status;
    CHECK(!*printed("", &status) && status == 0);
    const char *text = printed("errors", &status);
    CHECK(strstr(text, "softgl: GL_INVALID_VALUE in glLineWidth: ") == text && strstr(text, "-3"));
    CHECK(!strchr(text, '\033') && strstr(text, "[2J\\n\\xff") && strchr(text, '\n')[1] == '\0');
    CHECK(strstr(printed("summary", &status), "errors 1, draws 1, fragments 4096"));
    CHECK(strstr(printed("trap", &status), "glLineWidth") && WIFSIGNALED(status) && WTERMSIG(status) == SIGTRAP);
}

int main(int count, char **arguments) {
    process_arguments = arguments;
    if (count > 1) return SPAWN(misbehave, STDERR_FILENO);
    RUN(test_errors_are_explained);
    RUN(test_the_arb_extension_alone_needs_no_switch);
    RUN(test_a_callback_may_call_gl_and_fail);
    RUN(test_log);
    RUN(test_filters_and_groups);
    RUN(test_labels);
    RUN(test_standard_error);
    return finish();
}
