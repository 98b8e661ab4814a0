/* What the tests through libglvnd share. They link the system's libraries, and reach softgl only by softgl-run. */
#ifndef VENDOR_H
#define VENDOR_H

#include "check.h"

/* There is no OSMesa context to close. */
#define finish() (check_failures ? EXIT_FAILURE : EXIT_SUCCESS)

/* Runs a test that makes its own contexts. */
#define TEST(test) (check_test = #test, test())

enum { RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF };

/* libglvnd turns to Mesa in silence, so every test calls this as soon as it has a context. */
static inline void require_softgl(void) {
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    if (renderer && strstr(renderer, "softgl")) return;
    fprintf(stderr, "%s: the renderer is %s\n", check_test, renderer ? renderer : "missing");
    exit(EXIT_FAILURE);
}

static inline void clear_to(int color) {
    glClearColor((color >> 16) / 255.0f, (color >> 8 & 255) / 255.0f, (color & 255) / 255.0f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Clears the pixel at GL's origin only. */
static inline void clear_corner_to(int color) {
    glScissor(0, 0, 1, 1);
    glEnable(GL_SCISSOR_TEST);
    clear_to(color);
    glDisable(GL_SCISSOR_TEST);
}

static inline int read_color(int x, int y) {
    GLubyte rgba[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

/* The grey that clearing to half the intensity gives while GL_FRAMEBUFFER_SRGB is enabled. */
static inline int encoded_half(void) {
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear_to(0x808080);
    glDisable(GL_FRAMEBUFFER_SRGB);
    return read_color(0, 0);
}

#define CHECK_VERSION(start) CHECK(!strncmp((const char *)glGetString(GL_VERSION), start, strlen(start)))

/* The context's version string begins with this, and it has the deprecated features or not. */
#define CHECK_FLAVOR(version, is_compatible) \
    (CHECK(!strncmp((const char *)glGetString(GL_VERSION), version, 3)), glShadeModel(GL_FLAT), \
     CHECK_ERROR((is_compatible) ? GL_NO_ERROR : GL_INVALID_OPERATION))

#ifdef XlibSpecificationRelease
static Display *x11;

/* A mapped window of SIZE by SIZE. */
static inline Window open_window(void) {
    Window window = XCreateSimpleWindow(x11, DefaultRootWindow(x11), 0, 0, SIZE, SIZE, 0, 0, 0);
    XMapWindow(x11, window);
    XSync(x11, False);
    return window;
}

/* As open_window, for any visual. */
static inline Window open_window_of(VisualID id) {
    XVisualInfo *info = XGetVisualInfo(x11, VisualIDMask, &(XVisualInfo){.visualid = id}, &(int){0});
    Window root = DefaultRootWindow(x11);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(x11, root, info->visual, AllocNone)};
    Window window = XCreateWindow(x11, root, 0, 0, SIZE, SIZE, 0, info->depth, InputOutput, info->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XFree(info);
    XMapWindow(x11, window);
    XSync(x11, False);
    return window;
}

static inline int depth_of_visual(VisualID id) {
    XVisualInfo *info = XGetVisualInfo(x11, VisualIDMask, &(XVisualInfo){.visualid = id}, &(int){0});
    int depth = info->depth;
    XFree(info);
    return depth;
}

static inline void resize(Window window, int side) {
    XResizeWindow(x11, window, side, side);
    XSync(x11, False);
}

static inline Pixmap filled_pixmap(int color) {
    Pixmap pixmap = XCreatePixmap(x11, DefaultRootWindow(x11), SIZE, SIZE, 24);
    GC gc = XCreateGC(x11, pixmap, GCForeground, &(XGCValues){.foreground = color});
    XFillRectangle(x11, pixmap, gc, 0, 0, SIZE, SIZE);
    XFreeGC(x11, gc);
    XSync(x11, False);
    return pixmap;
}

/* What the server has, with y counted from the top. */
static inline unsigned long shown_pixel(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(x11, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return pixel;
}

static inline int shown_color(Drawable drawable, int x, int y) { return shown_pixel(drawable, x, y) & 0xFFFFFF; }
#endif

#endif
