/* EGL's X11 platform, through libglvnd. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <sys/wait.h>
#include <unistd.h>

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
        resize(window, 150);
        clear_to(BLUE);
        eglSwapBuffers(display, surface);
        CHECK_EQUAL(shown_color(window, 149, 149), BLUE);
        XDestroyWindow(x11, window);
        XSync(x11, False);
        CHECK_EGL_FAILS(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
        CHECK_EGL_FAILS(eglWaitClient(), EGL_BAD_CURRENT_SURFACE);
        CHECK_EGL_FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_NATIVE_WINDOW);
        end();
    }
}

static void test_opengl_es_draws_to_windows_and_pixmaps(void) {
    begin(eglGetDisplay(x11), EGL_WINDOW_BIT);
    Window window = open_window();
    Pixmap pixmap = filled_pixmap(0);
    EGLSurface on_window = eglCreateWindowSurface(display, config, window, NULL);
    EGLSurface on_pixmap = eglCreatePixmapSurface(display, config, pixmap, NULL);
    CHECK(eglBindAPI(EGL_OPENGL_ES_API));
    for (int major = 1; major <= 3; major++) {
        context = eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_CLIENT_VERSION, major, EGL_NONE});
        use(on_window);
        CHECK_VERSION("OpenGL ES");
        clear_to(0x808080 + major);
        CHECK(eglSwapBuffers(display, on_window));
        CHECK_EQUAL(shown_color(window, 0, 0), 0x808080 + major);
        use(on_pixmap);
        clear_to(0x404040 + major);
        CHECK(eglWaitClient());
        CHECK_EQUAL(shown_color(pixmap, 0, 0), 0x404040 + major);
    }
    end();
}

static void test_a_window_is_read_while_a_pixmap_is_drawn_to(void) {
    begin(eglGetDisplay(x11), EGL_WINDOW_BIT);
    CHECK(eglBindAPI(EGL_OPENGL_ES_API));
    context = eglCreateContext(display, config, NULL, NULL);
    EGLSurface on_window = use(eglCreateWindowSurface(display, config, open_window(), NULL));
    clear_to(GREEN);
    CHECK(eglMakeCurrent(display, eglCreatePixmapSurface(display, config, filled_pixmap(RED), NULL), on_window, context));
    CHECK_EQUAL(read_color(0, 0), GREEN);
    end();
}

static void test_pixmaps(void) {
    begin(eglGetDisplay(x11), EGL_PIXMAP_BIT);
    Pixmap pixmap = filled_pixmap(RED), copy = filled_pixmap(0);
    EGLSurface surface = use(eglCreatePlatformPixmapSurface(display, config, &pixmap, NULL));
    CHECK_EQUAL(get_integer(GL_DOUBLEBUFFER), 0);
    clear_corner_to(GREEN);
    CHECK(eglWaitClient());
    CHECK_EQUAL(shown_color(pixmap, 0, SIZE - 1), GREEN);
    CHECK(eglCopyBuffers(display, surface, copy));
    CHECK_EQUAL(shown_color(copy, 0, 0), RED);

    EGLSurface other = eglCreatePixmapSurface(display, config, copy, NULL);
    CHECK_EGL_FAILS(eglCopyBuffers(display, other, pixmap), EGL_BAD_SURFACE);
    use(other);
    XFillRectangle(x11, pixmap, DefaultGC(x11, 0), 0, 0, SIZE, 1);
    use(surface);
    CHECK_EQUAL(read_color(0, SIZE - 1), 0);
    end();
}

static EGLint count_for_pixmap(Pixmap pixmap) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PIXMAP_BIT, EGL_MATCH_NATIVE_PIXMAP, pixmap, EGL_NONE};
    EGLint count = -1;
    eglChooseConfig(display, wanted, NULL, 0, &count);
    return count;
}

static void test_choosing_for_a_pixmap(void) {
    begin(eglGetDisplay(x11), EGL_PIXMAP_BIT);
    Pixmap bitmap = XCreatePixmap(x11, DefaultRootWindow(x11), 8, 8, 1);
    CHECK(count_for_pixmap(filled_pixmap(0)) > 0);
    CHECK_EQUAL(count_for_pixmap(bitmap), 0);
    CHECK_EGL_FAILS(eglCreatePixmapSurface(display, config, bitmap, NULL), EGL_BAD_MATCH);
    CHECK_EGL_FAILS(count_for_pixmap(open_window()) >= 0, EGL_BAD_NATIVE_PIXMAP);
    end();
}

static void test_a_transparent_window(void) {
    begin(eglGetDisplay(x11), EGL_WINDOW_BIT);
    EGLConfig configs[64];
    EGLint count = 0, id = 0;
    const EGLint wanted[] = {EGL_ALPHA_SIZE, 8, EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, EGL_NONE};
    CHECK(eglChooseConfig(display, wanted, configs, COUNT(configs), &count));
    eglGetConfigAttrib(display, configs[0], EGL_NATIVE_VISUAL_ID, &id);
    CHECK_EQUAL(depth_of_visual(id), 24);
    eglGetConfigAttrib(display, configs[1], EGL_NATIVE_VISUAL_ID, &id);
    CHECK_EQUAL(depth_of_visual(id), 32);
    Window window = open_window_of(id);
    EGLSurface surface = use(eglCreateWindowSurface(display, configs[1], window, NULL));
    glClearColor(0, 0, 0.2f, 0.4f);
    glClear(GL_COLOR_BUFFER_BIT);
    eglSwapBuffers(display, surface);
    CHECK_EQUAL(shown_pixel(window, 0, 0), 0x66000033);
    end();
}

static void test_a_child_leaves_its_parents_connection_alone(void) {
    const EGLDisplay displays[] = {eglGetDisplay(x11), eglGetDisplay(EGL_DEFAULT_DISPLAY)};
    for (int i = 0; i < COUNT(displays); i++) {
        begin(displays[i], EGL_WINDOW_BIT);
        Window window = open_window();
        EGLSurface surface = use(eglCreateWindowSurface(display, config, window, NULL));
        eglSwapBuffers(display, surface);
        int status = -1;
        if (!fork()) _exit(!eglInitialize(display, NULL, NULL) || !eglTerminate(display) || !eglReleaseThread());
        wait(&status);
        CHECK_EQUAL(status, 0);
        clear_to(GREEN);
        CHECK(eglSwapBuffers(display, surface));
        CHECK_EQUAL(shown_color(window, 0, 0), GREEN);
        end();
    }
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
    TEST(test_opengl_es_draws_to_windows_and_pixmaps);
    TEST(test_a_window_is_read_while_a_pixmap_is_drawn_to);
    TEST(test_pixmaps);
    TEST(test_choosing_for_a_pixmap);
    TEST(test_a_transparent_window);
    TEST(test_a_child_leaves_its_parents_connection_alone);
    TEST(test_the_connection_may_close_first);
    return finish();
}
