/* EGL's X11 platform, through libglvnd. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include "egl.h"

static void test_a_window_is_shown_and_resized(void) {
    const EGLDisplay displays[] = {eglGetDisplay(x11), eglGetDisplay(EGL_DEFAULT_DISPLAY)};
    for (int i = 0; i < COUNT(displays); i++) {
        begin(displays[i], EGL_WINDOW_BIT);
        Window window = open_window();
        EGLSurface surface = use(eglCreateWindowSurface(display, config, window, NULL));
        CHECK_EGL_FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);
        clear_to(RED);
        clear_corner_to(BLUE);
        XResizeWindow(x11, window, 100, SIZE);
        XSync(x11, False);
        CHECK(eglSwapBuffers(display, surface));
        CHECK_EQUAL(shown_color(window, 0, 0), RED);
        CHECK_EQUAL(shown_color(window, 0, SIZE - 1), BLUE);
        CHECK_EQUAL(query(surface, EGL_WIDTH), 100);
        clear_to(GREEN);
        eglSwapBuffers(display, surface);
        CHECK_EQUAL(shown_color(window, 99, 0), GREEN);
        XDestroyWindow(x11, window);
        XSync(x11, False);
        CHECK_EGL_FAILS(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
        CHECK_EGL_FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_NATIVE_WINDOW);
        end();
    }
}

static void test_pixmaps(void) {
    begin(eglGetDisplay(x11), EGL_PIXMAP_BIT);
    Pixmap pixmap = filled_pixmap(RED), copy = filled_pixmap(0);
    EGLSurface surface = use(eglCreatePlatformPixmapSurface(display, config, &pixmap, NULL));
    clear_corner_to(GREEN);
    CHECK(eglWaitClient());
    CHECK_EQUAL(shown_color(pixmap, 0, SIZE - 1), GREEN);
    CHECK(eglCopyBuffers(display, surface, copy));
    CHECK_EQUAL(shown_color(copy, 0, 0), RED);
    end();
}

static void test_the_connection_may_close_first(void) {
    begin(eglGetDisplay(x11), EGL_WINDOW_BIT);
    EGLSurface surface = use(eglCreateWindowSurface(display, config, open_window(), NULL));
    eglSwapBuffers(display, surface);
    XCloseDisplay(x11);
    clear_to(BLUE);
    eglSwapBuffers(display, surface);
    CHECK_EQUAL(read_color(0, 0), BLUE);
    end();
}

int main(void) {
    x11 = XOpenDisplay(NULL);
    TEST(test_a_window_is_shown_and_resized);
    TEST(test_pixmaps);
    TEST(test_the_connection_may_close_first);
    return check_failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
