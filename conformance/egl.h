/* What the EGL tests share. */
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "vendor.h"

#define CHECK_EGL_FAILS(call, want) (CHECK(!(call)), CHECK_EQUAL(eglGetError(), want))

static EGLDisplay display;
static EGLConfig config;
static EGLContext context;

/* Initializes a display, and makes a context current with no surface. */
static inline void begin(EGLDisplay chosen, EGLint surface_type) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, surface_type, EGL_CONFORMANT, EGL_OPENGL_BIT, EGL_DEPTH_SIZE, 24, EGL_NONE};
    display = chosen;
    CHECK(eglInitialize(display, NULL, NULL));
    CHECK(eglChooseConfig(display, wanted, &config, 1, &(EGLint){0}));
    CHECK(eglBindAPI(EGL_OPENGL_API));
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    require_softgl();
}

static inline void end(void) {
    CHECK_ERROR(GL_NO_ERROR);
    CHECK(eglTerminate(display));
    CHECK(eglReleaseThread());
}

static inline EGLSurface use(EGLSurface surface) {
    CHECK(eglMakeCurrent(display, surface, surface, context));
    return surface;
}

static inline EGLint query(EGLSurface surface, EGLint name) {
    EGLint value = -1;
    CHECK(eglQuerySurface(display, surface, name, &value));
    return value;
}
