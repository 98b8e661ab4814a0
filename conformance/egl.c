/* EGL through libglvnd, in a program that knows nothing of X. */
#include "egl.h"

#include <dlfcn.h>
#include <pthread.h>

static EGLSurface pbuffer(int width, int height) {
    return eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE});
}

static void begin_default(void) { begin(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT); }

static void test_every_platform_draws(void) {
    EGLDeviceEXT device;
    EGLint count = 0;
    ((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &count);
    CHECK_EQUAL(count, 1);
    const EGLDisplay displays[] = {
        eglGetDisplay(EGL_DEFAULT_DISPLAY),
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL),
        eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL),
    };
    for (int i = 0; i < COUNT(displays); i++) {
        begin(displays[i], EGL_PBUFFER_BIT);
        CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
        EGLSurface surface = use(pbuffer(5, 3));
        GLint viewport[4];
        glGetIntegerv(GL_VIEWPORT, viewport);
        CHECK(viewport[2] == 5 && viewport[3] == 3);
        clear_to(GREEN);
        CHECK(eglSwapBuffers(display, surface));
        CHECK_EQUAL(read_color(4, 2), GREEN);
        end();
    }
    CHECK(!dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD));
    CHECK(!eglGetProcAddress("eglCreateImageKHR"));
}

static void test_opengl_es_and_later_versions_are_refused(void) {
    begin_default();
    const EGLint es[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLint count = -1;
    CHECK(eglChooseConfig(display, es, NULL, 0, &count));
    CHECK_EQUAL(count, 0);
    CHECK_EGL_FAILS(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 4, EGL_NONE}),
                    EGL_BAD_MATCH);
    const EGLint latest[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    CHECK(eglCreateContext(display, config, NULL, latest));
    end();
    /* libglvnd starts a thread with OpenGL ES bound. */
    eglInitialize(display, NULL, NULL);
    CHECK_EGL_FAILS(eglCreateContext(display, config, NULL, NULL), EGL_BAD_CONFIG);
    eglTerminate(display);
}

static void test_pbuffer_sizes(void) {
    begin_default();
    CHECK_EGL_FAILS(pbuffer(-1, 1), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(pbuffer(1 << 20, 1), EGL_BAD_ALLOC);
    const EGLint largest[] = {EGL_WIDTH, 1 << 20, EGL_HEIGHT, 1, EGL_LARGEST_PBUFFER, EGL_TRUE, EGL_NONE};
    CHECK_EQUAL(query(eglCreatePbufferSurface(display, config, largest), EGL_WIDTH), 16384);
    CHECK_EQUAL(query(use(eglCreatePbufferSurface(display, config, NULL)), EGL_HEIGHT), 0);
    clear_to(RED);
    glViewport(0, 0, 8, 8);
    glRectf(-1, -1, 1, 1);
    CHECK_EQUAL(read_color(0, 0), 0);
    end();
}

static void test_a_multisample_pbuffer(void) {
    begin_default();
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_SAMPLES, 4, EGL_NONE};
    CHECK(eglChooseConfig(display, wanted, &config, 1, &(EGLint){0}));
    context = eglCreateContext(display, config, context, NULL);
    use(pbuffer(1, 1));
    glRectf(-1, -1, 0, 1);
    CHECK_NEAR(read_color(0, 0) & 255, 127.5, 0.5);
    end();
}

static void test_what_is_current_outlives_its_display(void) {
    begin_default();
    EGLSurface surface = use(pbuffer(2, 2));
    CHECK(eglTerminate(display));
    clear_to(BLUE);
    CHECK_EQUAL(read_color(1, 1), BLUE);
    CHECK_EGL_FAILS(eglDestroyContext(display, context), EGL_NOT_INITIALIZED);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    CHECK(eglInitialize(display, NULL, NULL));
    CHECK_EGL_FAILS(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
    CHECK_EGL_FAILS(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
    end();
}

static void *take_what_is_in_use(void *surface) {
    eglBindAPI(EGL_OPENGL_API);
    CHECK_EGL_FAILS(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), EGL_BAD_ACCESS);
    CHECK_EGL_FAILS(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)),
                    EGL_BAD_ACCESS);
    return NULL;
}

static void test_contexts_and_surfaces_belong_to_one_thread(void) {
    begin_default();
    pthread_t thread;
    pthread_create(&thread, NULL, take_what_is_in_use, use(pbuffer(1, 1)));
    pthread_join(thread, NULL);
    end();
}

static void *bind_and_end(void *surface) {
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL));
    return (void *)(intptr_t)eglGetError();
}

static EGLint error_on_another_thread(EGLSurface surface) {
    pthread_t thread;
    void *error;
    pthread_create(&thread, NULL, bind_and_end, surface);
    pthread_join(thread, &error);
    return (intptr_t)error;
}

static void test_a_surface_is_held_exactly_while_it_is_current(void) {
    begin_default();
    EGLSurface surface = use(pbuffer(1, 1));
    CHECK(eglDestroyContext(display, context));
    CHECK_EQUAL(error_on_another_thread(surface), EGL_BAD_ACCESS);
    context = eglCreateContext(display, config, NULL, NULL);
    use(EGL_NO_SURFACE);
    CHECK_EQUAL(error_on_another_thread(surface), EGL_SUCCESS);
    /* That thread has ended without releasing it. */
    use(surface);
    end();
}

static void test_misused_surfaces(void) {
    begin_default();
    EGLSurface surface = use(pbuffer(1, 1)), other = pbuffer(1, 1);
    CHECK_EGL_FAILS(eglSwapBuffers(display, other), EGL_BAD_SURFACE);
    CHECK_EGL_FAILS(eglBindTexImage(display, surface, EGL_BACK_BUFFER), EGL_BAD_MATCH);
    const EGLint half_a_texture[] = {EGL_TEXTURE_TARGET, EGL_TEXTURE_2D, EGL_NONE};
    CHECK_EGL_FAILS(eglCreatePbufferSurface(display, config, half_a_texture), EGL_BAD_MATCH);
    CHECK(eglWaitClient());
    CHECK(eglDestroySurface(display, surface));
    clear_to(RED);
    CHECK_EQUAL(read_color(0, 0), RED);
    CHECK_EGL_FAILS(eglWaitClient(), EGL_BAD_CURRENT_SURFACE);
    CHECK_EGL_FAILS(eglWaitNative(EGL_CORE_NATIVE_ENGINE), EGL_BAD_CURRENT_SURFACE);
    CHECK_EGL_FAILS(eglSwapInterval(display, 1), EGL_BAD_SURFACE);
    end();
}

static void test_a_function_that_we_lack_is_refused(void) {
    begin_default();
    GLuint (*create)(GLenum, GLsizei, const void *) = (void *)eglGetProcAddress("glCreateShaderProgramv");
    CHECK_EQUAL(create(0, 0, NULL), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(!((void *(*)(void))eglGetProcAddress("glXGetCurrentDisplay"))());
    end();
}

int main(void) {
    TEST(test_every_platform_draws);
    TEST(test_opengl_es_and_later_versions_are_refused);
    TEST(test_pbuffer_sizes);
    TEST(test_a_multisample_pbuffer);
    TEST(test_what_is_current_outlives_its_display);
    TEST(test_contexts_and_surfaces_belong_to_one_thread);
    TEST(test_a_surface_is_held_exactly_while_it_is_current);
    TEST(test_misused_surfaces);
    TEST(test_a_function_that_we_lack_is_refused);
    return finish();
}
