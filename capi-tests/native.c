/* The softgl* interface. */
#include <pthread.h>

#include "check.h"

#define CONFIG(...) (&(SoftglConfig){.size = sizeof(SoftglConfig), __VA_ARGS__})
#define SETTINGS(...) ((const char *[]){__VA_ARGS__, NULL})
#define CHECK_REFUSED(config, words) (CHECK(!softglCreateContext(config)), CHECK(strstr(softglGetFailure(), words)))

static SoftglContext *begin(const SoftglConfig *config) {
    SoftglContext *context = softglCreateContext(config);
    CHECK(context && softglMakeCurrent(context));
    return context;
}

static void clear_bottom_row(float red, float green, float blue) {
    glScissor(0, 0, 1000, 1);
    glEnable(GL_SCISSOR_TEST);
    glClearColor(red, green, blue, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void test_a_frame_of_our_own_starts_as_zeros(void) {
    SoftglContext *context = begin(CONFIG(.width = 1, .height = 2));
    CHECK(softglGetCurrentContext() == context && !OSMesaGetCurrentContext());
    CHECK_EQUAL(get_integer(GL_DEPTH_BITS), 0);
    clear_bottom_row(1, 0, 0);
    CHECK(!memcmp(softglGetPixels(context), (GLubyte[]){255, 0, 0, 255, 0, 0, 0, 0}, 8));
    softglDestroyContext(context);
    CHECK(!softglGetCurrentContext() && !glGetString(GL_VERSION));
    CHECK(!softglMakeCurrent(context) && !softglGetPixels(context));
}

static void test_the_caller_s_frame_keeps_its_padding(void) {
    GLubyte frame[] = {1, 2, 3, 4, 77, 5, 6, 7, 8, 77};
    SoftglContext *context = begin(CONFIG(.width = 1, .height = 2, .pixels = frame, .stride = 5,
                                          .format = SOFTGL_FORMAT_BGRA8, .flags = SOFTGL_TOP_DOWN, .samples = 2));
    CHECK_EQUAL(get_integer(GL_SAMPLES), 4);
    clear_bottom_row(1, 0, 0);
    glFlush();
    CHECK(!memcmp(frame, (GLubyte[]){1, 2, 3, 4, 77, 0, 0, 255, 255, 77}, sizeof frame));
    softglDestroyContext(context);
}

static void test_another_frame(void) {
    float first[4] = {0}, second[8] = {0};
    SoftglContext *context = begin(CONFIG(.width = 1, .height = 1, .pixels = first, .format = SOFTGL_FORMAT_RGBA32F));
    clear_bottom_row(1, 1, 1);
    CHECK(!softglSetFrame(context, 0, 1, second, 0));
    CHECK(softglSetFrame(context, 2, 1, second, 0));
    clear_bottom_row(2.5f, 0, 0);
    CHECK(softglGetPixels(context) == second);
    CHECK(first[0] == 0 && second[4] == 2.5f);
    softglDestroyContext(context);
}

static void test_settings_override_the_environment(void) {
    setenv("SOFTGL_MAX_TEXTURE_UNITS", "3", 1);
    setenv("SOFTGL_MAX_TEXTURE_SIZE", "512", 1);
    SoftglContext *context = begin(CONFIG(.width = 1, .height = 1, .flags = SOFTGL_DEBUG_CONTEXT,
                                          .settings = SETTINGS("max-texture-size = 128", "SOFTGL_GL_VERSION=1.3")));
    unsetenv("SOFTGL_MAX_TEXTURE_UNITS");
    unsetenv("SOFTGL_MAX_TEXTURE_SIZE");
    CHECK_EQUAL(get_integer(GL_MAX_TEXTURE_UNITS), 3);
    CHECK_EQUAL(get_integer(GL_MAX_TEXTURE_SIZE), 128);
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "1.3 ", 4));
    CHECK(glIsEnabled(GL_DEBUG_OUTPUT));
    CHECK_EQUAL(get_integer(0x821E /* GL_CONTEXT_FLAGS */), GL_CONTEXT_FLAG_DEBUG_BIT);
    softglDestroyContext(context);
}

static void test_profiles(void) {
    const struct {
        uint32_t asked;
        GLint mask, flags;
    } kinds[] = {
        {0, GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0},
        {SOFTGL_CORE_PROFILE, GL_CONTEXT_CORE_PROFILE_BIT, 0},
        {SOFTGL_FORWARD_COMPATIBLE, GL_CONTEXT_CORE_PROFILE_BIT, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT},
        {SOFTGL_CORE_PROFILE | SOFTGL_DEBUG_CONTEXT, GL_CONTEXT_CORE_PROFILE_BIT, GL_CONTEXT_FLAG_DEBUG_BIT},
    };
    for (int i = 0; i < COUNT(kinds); i++) {
        SoftglContext *context = begin(CONFIG(.width = 1, .height = 1, .flags = kinds[i].asked));
        CHECK_EQUAL(get_integer(GL_MINOR_VERSION), 3);
        CHECK_EQUAL(get_integer(GL_CONTEXT_PROFILE_MASK), kinds[i].mask);
        CHECK_EQUAL(get_integer(GL_CONTEXT_FLAGS), kinds[i].flags);
        softglDestroyContext(context);
    }
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .flags = SOFTGL_CORE_PROFILE, .settings = SETTINGS("gl-version=3.1")),
                  "OpenGL 3.2 (core profile) was asked for, and softgl offers OpenGL 3.1");
}

static void test_opengl_es(void) {
    const struct {
        uint32_t asked;
        const char *setting, *version;
    } kinds[] = {
        {SOFTGL_OPENGL_ES1, NULL, "OpenGL ES-CM 1.1 "},
        {SOFTGL_OPENGL_ES2, NULL, "OpenGL ES 3.0 "},
        {SOFTGL_OPENGL_ES2, "es-version=2.0", "OpenGL ES 2.0 "},
        {SOFTGL_OPENGL_ES3 | SOFTGL_DEBUG_CONTEXT, NULL, "OpenGL ES 3.0 "},
    };
    for (int i = 0; i < COUNT(kinds); i++) {
        SoftglContext *context =
            begin(CONFIG(.width = 1, .height = 1, .flags = kinds[i].asked, .settings = SETTINGS(kinds[i].setting)));
        CHECK(!strncmp((const char *)glGetString(GL_VERSION), kinds[i].version, strlen(kinds[i].version)));
        clear_bottom_row(0.2f, 0, 1);
        CHECK(!memcmp(softglGetPixels(context), (GLubyte[]){51, 0, 255, 255}, 4));
        CHECK_ERROR(GL_NO_ERROR);
        softglDestroyContext(context);
    }
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .flags = SOFTGL_OPENGL_ES3, .settings = SETTINGS("es-version=2.0")),
                  "OpenGL ES 3.0 was asked for, and softgl offers OpenGL ES 1.1 and 2.0 with these settings");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .flags = SOFTGL_OPENGL_ES1 | SOFTGL_OPENGL_ES2), "two kinds");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .flags = SOFTGL_OPENGL_ES2 | SOFTGL_CORE_PROFILE), "two kinds");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .flags = 1 << 20), "unknown bits");
}

static void test_a_frame_of_bytes_is_srgb_capable(void) {
    GLubyte pixel[4] = {0};
    SoftglContext *context = begin(CONFIG(.width = 1, .height = 1, .pixels = pixel));
    glEnable(GL_FRAMEBUFFER_SRGB);
    glColor4ub(128, 0, 255, 128);
    glRectf(-1, -1, 1, 1);
    glFinish();
    CHECK(!memcmp(pixel, (GLubyte[]){188, 0, 255, 128}, 4));
    softglDestroyContext(context);
}

static void test_a_refusal_has_its_reason(void) {
    CHECK_REFUSED(NULL, "NULL");
    CHECK_REFUSED(&(SoftglConfig){0}, "sizeof(SoftglConfig)");
    CHECK_REFUSED(CONFIG(.width = 16385, .height = 1), "16385x1");
    CHECK_REFUSED(CONFIG(.width = 2, .height = 2, .stride = 7), "stride is 7");
    CHECK_REFUSED(CONFIG(.width = 2, .height = 2, .stride = SIZE_MAX / 2), "stride");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .depth_bits = 32), "depth_bits is 32, but must be 0 to 24");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .format = 9), "format is 9");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .share = (SoftglContext *)check_context), "not a softgl context");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .settings = SETTINGS("aniso=best")), "fastest, balanced, nicest or reference");
    CHECK_REFUSED(CONFIG(.width = 1, .height = 1, .settings = SETTINGS("speed=11")), "speed=11");
}

static void test_a_configuration_from_a_later_header(void) {
    struct {
        SoftglConfig known;
        size_t added;
    } later = {{.size = sizeof later, .width = 1, .height = 1}, 0};
    softglDestroyContext(begin(&later.known));
    later.added = 1;
    CHECK_REFUSED(&later.known, "this version");
}

static void test_shared_objects_outlive_their_maker(void) {
    SoftglContext *maker = begin(CONFIG(.width = 1, .height = 1));
    GLuint list = glGenLists(1);
    SoftglContext *sharer = begin(CONFIG(.width = 1, .height = 1, .share = maker));
    softglDestroyContext(maker);
    CHECK(glIsList(list));
    softglDestroyContext(sharer);
}

static void *make_current_and_end(void *context) { return softglMakeCurrent(context) ? context : NULL; }

static int another_thread_can_have(SoftglContext *context) {
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, make_current_and_end, context);
    pthread_join(thread, &result);
    return result != NULL;
}

static void test_a_context_is_current_on_one_thread(void) {
    SoftglContext *context = begin(CONFIG(.width = 1, .height = 1));
    CHECK(!another_thread_can_have(context));
    softglMakeCurrent(NULL);
    CHECK(another_thread_can_have(context));
    CHECK(softglMakeCurrent(context));
    softglDestroyContext(context);
}

static void test_functions_are_found_by_name(void) {
    CHECK(softglGetProcAddress("glFinish") && !softglGetProcAddress("glDispatchCompute") && !softglGetProcAddress(NULL));
    CHECK(strstr((const char *)glGetString(GL_VERSION), softglGetVersion()));
}

int main(void) {
    RUN(test_a_frame_of_our_own_starts_as_zeros);
    RUN(test_the_caller_s_frame_keeps_its_padding);
    RUN(test_another_frame);
    RUN(test_settings_override_the_environment);
    RUN(test_profiles);
    RUN(test_opengl_es);
    RUN(test_a_frame_of_bytes_is_srgb_capable);
    RUN(test_a_refusal_has_its_reason);
    RUN(test_a_configuration_from_a_later_header);
    RUN(test_shared_objects_outlive_their_maker);
    RUN(test_a_context_is_current_on_one_thread);
    RUN(test_functions_are_found_by_name);
    return finish();
}
