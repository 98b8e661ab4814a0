/* What the programs for the system's OpenGL ES headers share. With NATIVE they need no EGL. */
#include <stdio.h>
#include <string.h>

enum { SIDE = 8 };

#ifdef NATIVE
#include <softgl.h>

static int make_context(int major) {
    const uint32_t flags = major == 1 ? SOFTGL_OPENGL_ES1 : SOFTGL_OPENGL_ES2;
    const SoftglConfig config = {.size = sizeof config, .width = SIDE, .height = SIDE, .flags = flags};
    SoftglContext *context = softglCreateContext(&config);
    return context && softglMakeCurrent(context);
}
#else
#include <EGL/egl.h>

static int make_context(int major) {
    const EGLint api = major == 1 ? EGL_OPENGL_ES_BIT : EGL_OPENGL_ES2_BIT;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, api, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_CLIENT_VERSION, major, EGL_NONE};
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config;
    EGLint count = 0;
    if (!eglInitialize(display, NULL, NULL) || !eglChooseConfig(display, wanted, &config, 1, &count) || !count) return 0;
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    return eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, version));
}
#endif

/* The exit status: whether softgl has covered the lower left half with orange, and nothing else. */
static int check_triangle(void) {
    GLubyte pixels[SIDE][SIDE][4];
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    const GLubyte *inside = pixels[1][1], *outside = pixels[SIDE - 1][SIDE - 1];
    const GLenum error = glGetError();
    printf("%s: error 0x%04x, inside %d %d %d\n", renderer, error, inside[0], inside[1], inside[2]);
    return !strstr(renderer, "softgl") || error || memcmp(inside, "\xFF\x40\x00", 3) || memcmp(outside, "\0\0\0", 3);
}
