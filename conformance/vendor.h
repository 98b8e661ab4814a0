/* What the tests through libglvnd share. They link the system's libraries, and reach softgl only by softgl-run. */
#ifndef VENDOR_H
#define VENDOR_H

#include "check.h"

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

#ifdef XlibSpecificationRelease
static Display *x11;

/* A mapped window of SIZE by SIZE. */
static inline Window open_window(void) {
    Window window = XCreateSimpleWindow(x11, DefaultRootWindow(x11), 0, 0, SIZE, SIZE, 0, 0, 0);
    XMapWindow(x11, window);
    XSync(x11, False);
    return window;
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
static inline int shown_color(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(x11, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    int color = XGetPixel(image, 0, 0) & 0xFFFFFF;
    XDestroyImage(image);
    return color;
}
#endif

#endif
