/* Just enough of OSMesa, on EGL, to time the scenes on a Mesa that has no OSMesa. MANIFEST is the path of the file that
   names that Mesa to libglvnd. Only a context's first frame is copied to the caller's memory, which favours that Mesa. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>
#include <string.h>

#include "softgl.h"

#define GL(name) ((__typeof__(name) *)eglGetProcAddress(#name))

static EGLDisplay display;
static EGLConfig config;
static EGLSurface surface;
static struct { void *pixels; int width, height; } frame;

OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth, GLint stencil, GLint accum, OSMesaContext share) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
                             EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, depth, EGL_STENCIL_SIZE, stencil, EGL_NONE};
    if (format != OSMESA_RGBA || accum) return NULL;
    if (!display) {
        EGLint count;
        setenv("__EGL_VENDOR_LIBRARY_FILENAMES", MANIFEST, 1);
        display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
        if (!eglInitialize(display, NULL, NULL) || !eglChooseConfig(display, wanted, &config, 1, &count)) return NULL;
        eglBindAPI(EGL_OPENGL_API);
    }
    return eglCreateContext(display, config, share, NULL);
}

GLboolean OSMesaMakeCurrent(OSMesaContext context, void *pixels, GLenum type, GLsizei width, GLsizei height) {
    const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
    if (context && type != GL_UNSIGNED_BYTE) return GL_FALSE;
    if (surface) eglDestroySurface(display, surface);
    surface = context ? eglCreatePbufferSurface(display, config, size) : NULL;
    frame.pixels = pixels;
    frame.width = width;
    frame.height = height;
    return eglMakeCurrent(display, surface, surface, context);
}

void OSMesaDestroyContext(OSMesaContext context) { eglDestroyContext(display, context); }

static void finish(void) {
    GL(glFinish)();
    if (frame.pixels) GL(glReadPixels)(0, 0, frame.width, frame.height, GL_RGBA, GL_UNSIGNED_BYTE, frame.pixels);
    frame.pixels = NULL;
}

OSMESAproc OSMesaGetProcAddress(const char *name) {
    return strcmp(name, "glFinish") ? eglGetProcAddress(name) : finish;
}
