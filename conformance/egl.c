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
    CHECK_EGL_FAILS(eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE}),
                    EGL_BAD_MATCH);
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

int main(void) {
    TEST(test_every_platform_draws);
    TEST(test_opengl_es_and_later_versions_are_refused);
    TEST(test_pbuffer_sizes);
    TEST(test_a_multisample_pbuffer);
    TEST(test_what_is_current_outlives_its_display);
    TEST(test_contexts_and_surfaces_belong_to_one_thread);
    return check_failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
