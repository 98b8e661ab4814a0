/* libglvnd is opened, used and closed again and again, at another address each time. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <sys/mman.h>

#include "vendor.h"

#define LOADED(function) ((__typeof__(function) *)dlsym(library, #function))

static void check_renderer(const GLubyte *(*get_string)(GLenum)) {
    const char *renderer = (const char *)get_string(GL_RENDERER);
    CHECK(renderer && strstr(renderer, "softgl"));
}

/* Unloads the library, and takes a page of its place so that it cannot come back there. */
static void close_for_good(void *library, const char *function) {
    Dl_info file;
    dladdr(dlsym(library, function), &file);
    CHECK(!dlclose(library));
    mmap(file.dli_fbase, 1 << 16, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

/* Each round leaves its display initialized and its context current. */
static void test_egl(void) {
    for (int round = 0; round < 5; round++) {
        void *library = dlopen("libEGL.so.1", RTLD_NOW);
        EGLDisplay display = LOADED(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
        CHECK(!LOADED(eglQueryString)(display, EGL_VENDOR));
        CHECK(LOADED(eglInitialize)(display, NULL, NULL) && LOADED(eglBindAPI)(EGL_OPENGL_API));
        CHECK(LOADED(eglMakeCurrent)(display, NULL, NULL, LOADED(eglCreateContext)(display, NULL, NULL, NULL)));
        check_renderer((void *)LOADED(eglGetProcAddress)("glGetString"));
        close_for_good(library, "eglGetError");
    }
}

/* Each round leaves a GLX window on the same X window. */
static void test_glx(void) {
    x11 = XOpenDisplay(NULL);
    Window window = open_window();
    for (int round = 0; round < 5; round++) {
        void *library = dlopen("libGL.so.1", RTLD_NOW);
        GLXFBConfig *configs = LOADED(glXGetFBConfigs)(x11, 0, &(int){0});
        GLXWindow drawable = LOADED(glXCreateWindow)(x11, *configs, window, NULL);
        GLXContext context = LOADED(glXCreateNewContext)(x11, *configs, GLX_RGBA_TYPE, NULL, True);
        CHECK(LOADED(glXMakeCurrent)(x11, drawable, context));
        check_renderer(LOADED(glGetString));
        CHECK_EQUAL(((int (*)(void))LOADED(glXGetProcAddress)((const GLubyte *)"glXGetSwapIntervalMESA"))(), 1);
        XFree(configs);
        close_for_good(library, "glXMakeCurrent");
    }
    XCloseDisplay(x11);
}

int main(void) {
    TEST(test_egl);
    TEST(test_glx);
    return finish();
}
