/* What a dispatcher answers itself. It holds for libglvnd, and for our own libraries in its place. */
#include "glx.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <pthread.h>

#define CHECK_EGL_FAILS(call, want) (CHECK(!(call)), CHECK_EQUAL(eglGetError(), want))
#define LOAD_EGL(type, name) type name = (type)eglGetProcAddress(#name)
/* On a server without GLX, libglvnd reports no error of its own. */
#define CHECK_DISPATCH_ERROR(want) (XSync(x11, False), CHECK(last_error == (want) || !error_base), last_error = 0)

enum { BAD_CONTEXT = 0 };

static EGLDisplay display;
static EGLContext egl_context;
static EGLSurface draw, read_from;

static void begin_egl(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, EGL_NONE};
    EGLConfig config;
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglChooseConfig(display, wanted, &config, 1, &(EGLint){0}));
    CHECK(eglBindAPI(EGL_OPENGL_API));
    egl_context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    draw = eglCreatePbufferSurface(display, config, size);
    read_from = eglCreatePbufferSurface(display, config, size);
    CHECK(eglMakeCurrent(display, draw, read_from, egl_context));
    require_softgl();
}

static int has_no_egl_context(void) {
    return !eglGetCurrentContext() && !eglGetCurrentDisplay() && !eglGetCurrentSurface(EGL_DRAW);
}

static void test_client_strings(void) {
    const char *names[] = {"EGL_EXT_client_extensions", "EGL_EXT_device_base",     "EGL_EXT_device_enumeration",
                           "EGL_EXT_device_query",      "EGL_EXT_platform_base",   "EGL_EXT_platform_device",
                           "EGL_EXT_platform_x11",      "EGL_KHR_platform_x11",    "EGL_MESA_platform_surfaceless",
                           "EGL_KHR_client_get_all_proc_addresses"};
    for (int i = 0; i < COUNT(names); i++) CHECK(strstr(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), names[i]));
    CHECK(!strncmp(eglQueryString(EGL_NO_DISPLAY, EGL_VERSION), "1.5 ", 4));
    CHECK_EGL_FAILS(eglQueryString(EGL_NO_DISPLAY, EGL_VENDOR), EGL_BAD_DISPLAY);
}

static void test_displays(void) {
    LOAD_EGL(PFNEGLGETPLATFORMDISPLAYEXTPROC, eglGetPlatformDisplayEXT);
    LOAD_EGL(PFNEGLQUERYDEVICESEXTPROC, eglQueryDevicesEXT);
    static void *of_another_window_system[64];
    EGLDeviceEXT device;
    x11 = XOpenDisplay(NULL);
    CHECK(eglQueryDevicesEXT(1, &device, &(EGLint){0}));
    CHECK(eglGetDisplay(x11) && eglGetDisplay(x11) == eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x11, NULL));
    CHECK(eglGetDisplay(device) && eglGetDisplay(device) == eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, NULL));
    CHECK(eglGetPlatformDisplayEXT(EGL_PLATFORM_X11_KHR, x11, (EGLint[]){EGL_PLATFORM_X11_SCREEN_KHR, 0, EGL_NONE}) ==
          eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x11, (EGLAttrib[]){EGL_PLATFORM_X11_SCREEN_KHR, 0, EGL_NONE}));
    CHECK_EGL_FAILS(eglGetDisplay((void *)of_another_window_system), EGL_SUCCESS);
    CHECK_EGL_FAILS(eglGetDisplay((void *)8), EGL_SUCCESS);
    CHECK_EGL_FAILS(eglGetPlatformDisplay(EGL_NONE, NULL, NULL), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, NULL, NULL), EGL_BAD_PARAMETER);
    setenv("EGL_PLATFORM", "x11", 1);
    CHECK(eglGetDisplay(NULL) == eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, NULL, NULL));
    unsetenv("EGL_PLATFORM");
    XCloseDisplay(x11);
}

static void *starts_afresh(void *unused) {
    CHECK(has_no_egl_context() && eglQueryAPI() == EGL_OPENGL_ES_API && eglGetError() == EGL_SUCCESS);
    return unused;
}

static void test_what_is_current_in_egl(void) {
    pthread_t thread;
    CHECK(has_no_egl_context() && eglQueryAPI() == EGL_OPENGL_ES_API);
    begin_egl();
    CHECK(!eglBindAPI(EGL_OPENVG_API));
    pthread_create(&thread, NULL, starts_afresh, NULL);
    pthread_join(thread, NULL);
    CHECK_EQUAL(eglGetError(), EGL_BAD_PARAMETER);
    CHECK_EQUAL(eglGetError(), EGL_SUCCESS);
    CHECK_EQUAL(eglQueryAPI(), EGL_OPENGL_API);

    CHECK_EGL_FAILS(eglGetCurrentSurface(EGL_NONE), EGL_BAD_PARAMETER);
    CHECK_EGL_FAILS(eglMakeCurrent((EGLDisplay)&thread, NULL, NULL, NULL), EGL_BAD_DISPLAY);
    CHECK_EGL_FAILS(eglMakeCurrent(display, draw, draw, NULL), EGL_BAD_MATCH);
    /* What is current outlasts its display's resources. */
    CHECK(eglTerminate(display));
    CHECK(eglGetCurrentContext() == egl_context && eglGetCurrentDisplay() == display);
    CHECK(eglGetCurrentSurface(EGL_DRAW) == draw && eglGetCurrentSurface(EGL_READ) == read_from);
    CHECK(eglReleaseThread());
    CHECK(has_no_egl_context() && eglQueryAPI() == EGL_OPENGL_ES_API && !glGetString(GL_RENDERER));
}

static void test_functions_by_name(void) {
    begin_egl();
    CHECK(!eglGetProcAddress("eglSwapBuffersWithDamageKHR") && !eglGetProcAddress("printf"));
    CHECK(((EGLContext(*)(void))eglGetProcAddress("eglGetCurrentContext"))() == egl_context);
    CHECK_EQUAL(((GLuint(*)(void))eglGetProcAddress("glNeverHeardOf"))(), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(glXGetProcAddressARB((const GLubyte *)"glXNeverHeardOf"));
    CHECK(((const GLubyte *(*)(GLenum))glXGetProcAddressARB((const GLubyte *)"glGetString"))(GL_VENDOR) ==
          glGetString(GL_VENDOR));
    CHECK(eglTerminate(display) && eglReleaseThread());
}

static void test_functions_that_are_linked_and_lacking(void) {
    GLuint glGenPathsNV(GLsizei range), glCreateProgressFenceNVX(void);
    begin(NULL);
    CHECK_EQUAL(glGenPathsNV(1), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(glCreateProgressFenceNVX(), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    end();
}

static void test_handles_of_glx(void) {
    begin(NULL);
    glXDestroyContext(x11, NULL);
    CHECK_X_ERROR(0);
    CHECK(!glXMakeCurrent(x11, window, NULL));
    CHECK_DISPATCH_ERROR(BadMatch);
    if (error_base) {
        glXDestroyContext(x11, (GLXContext)&window);
        CHECK_GLX_ERROR(BAD_CONTEXT);
        CHECK(!glXIsDirect(x11, (GLXContext)&window));
        CHECK_GLX_ERROR(BAD_CONTEXT);
    }
    CHECK(glXIsDirect(x11, context) && glXMakeCurrent(x11, window, context));
    CHECK(glXGetCurrentContext() == context && glXGetCurrentDisplay() == x11);
    CHECK(glXGetCurrentDrawable() == window && glXGetCurrentReadDrawable() == window);
    end();
    CHECK(!glXGetCurrentContext() && !glXGetCurrentDisplay() && !glXGetCurrentDrawable());
}

static void test_a_thread_has_a_context_of_one_interface(void) {
    begin(NULL);
    CHECK(glXMakeCurrent(x11, None, NULL));
    begin_egl();
    CHECK(!glXMakeCurrent(x11, window, context));
    CHECK_DISPATCH_ERROR(BadAccess);
    CHECK(eglGetCurrentContext() == egl_context && !glXGetCurrentContext());

    CHECK(eglMakeCurrent(display, NULL, NULL, NULL) && glXMakeCurrent(x11, window, context));
    CHECK_EGL_FAILS(eglMakeCurrent(display, draw, draw, egl_context), EGL_BAD_ACCESS);
    CHECK(eglTerminate(display) && eglReleaseThread());
    CHECK(glXGetCurrentContext() == context && has_no_egl_context());
    require_softgl();
    end();
}

int main(void) {
    XSetErrorHandler(record_error);
    TEST(test_client_strings);
    TEST(test_displays);
    TEST(test_what_is_current_in_egl);
    TEST(test_functions_by_name);
    TEST(test_functions_that_are_linked_and_lacking);
    TEST(test_handles_of_glx);
    TEST(test_a_thread_has_a_context_of_one_interface);
    return finish();
}
