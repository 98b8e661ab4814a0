/* GLX's configurations, and the life of its drawables. */
#include "glx.h"

static void test_every_visual_has_a_config(void) {
    begin(NULL);
    int visual_count, config_count;
    XVisualInfo *visuals = XGetVisualInfo(x11, VisualNoMask, NULL, &visual_count);
    GLXFBConfig *configs = glXGetFBConfigs(x11, 0, &config_count);
    for (XVisualInfo *visual = visuals; visual < visuals + visual_count; visual++) {
        int usable = 0, id = 0, found = 0;
        glXGetConfig(x11, visual, GLX_USE_GL, &usable);
        glXGetConfig(x11, visual, GLX_FBCONFIG_ID, &id);
        for (int i = 0; i < config_count; i++)
            found += attribute(configs[i], GLX_FBCONFIG_ID) == id && attribute(configs[i], GLX_VISUAL_ID) == (int)visual->visualid;
        CHECK(usable && found == 1);
    }
    XFree(configs);
    XFree(visuals);
    end();
}

static void test_a_transparent_window(void) {
    begin(NULL);
    int count, best = 0;
    GLXFBConfig *configs = glXChooseFBConfig(x11, 0, (int[]){GLX_ALPHA_SIZE, 8, GLX_DOUBLEBUFFER, True, None}, &count);
    while (best < count - 1 && depth_of_visual(attribute(configs[best], GLX_VISUAL_ID)) != 32) best++;
    CHECK(best > 0);
    Window clear = open_window_of(attribute(configs[best], GLX_VISUAL_ID));
    CHECK(!glXCreateWindow(x11, configs[0], clear, NULL));
    CHECK_X_ERROR(BadMatch);
    GLXWindow drawable = glXCreateWindow(x11, configs[best], clear, NULL);
    CHECK(glXMakeCurrent(x11, drawable, context));
    glClearColor(0, 0, 0.2f, 0.4f);
    glClear(GL_COLOR_BUFFER_BIT);
    glXSwapBuffers(x11, drawable);
    CHECK_EQUAL(shown_pixel(clear, 0, 0), 0x66000033);
    XFree(configs);
    end();
}

static void test_choosing_is_lenient(void) {
    begin((int[]){GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 32, GLX_FBCONFIG_ID, 1, None});
    CHECK_EQUAL(get_integer(GL_DEPTH_BITS), 32);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glRecti(-1, -1, 1, 1);
    glColor3f(1, 0, 0);
    glRecti(-1, -1, 1, 1);
    CHECK_EQUAL(read_color(0, 0), 0xFFFFFF);
    CHECK(choose((int[]){GLX_SWAP_METHOD_OML, GLX_DONT_CARE, GLX_TRANSPARENT_TYPE, None, None}));
    CHECK(choose((int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_X_VISUAL_TYPE, GLX_STATIC_GRAY, None}));
    CHECK(!choose((int[]){GLX_X_VISUAL_TYPE, GLX_STATIC_GRAY, None}));
    CHECK(choose((int[]){GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR, None}));
    CHECK(choose(NULL) == choose((int[]){None}));
    end();
}

static void test_a_frame_begins_at_the_new_size(void) {
    for (int is_double = 0; is_double < 2; is_double++) {
        begin((int[]){GLX_RGBA, is_double ? GLX_DOUBLEBUFFER : None, None});
        for (int side = 100; side <= 200; side += 50) {
            resize(window, side);
            clear_to(GREEN);
            is_double ? glXSwapBuffers(x11, window) : glFlush();
            CHECK_EQUAL(shown_color(window, side - 1, 0), GREEN);
            CHECK_EQUAL(shown_color(window, 0, side - 1), GREEN);
        }
        end();
    }
}

static void test_a_half_drawn_frame_survives_a_resize(void) {
    begin(NULL);
    clear_to(RED);
    resize(window, 100);
    glViewport(0, 0, 100, 100);
    glRecti(0, 0, 1, 1);
    glXSwapBuffers(x11, window);
    CHECK_EQUAL(shown_color(window, 0, 99), RED);
    CHECK_EQUAL(shown_color(window, 99, 0), 0xFFFFFF);
    end();
}

static void test_x_and_gl_take_turns_on_a_single_buffer(void) {
    begin((int[]){GLX_RGBA, None});
    clear_to(RED);
    glXWaitGL();
    XFillRectangle(x11, window, DefaultGC(x11, 0), 0, 0, SIZE, 1);
    glXWaitX();
    clear_corner_to(BLUE);
    glFlush();
    CHECK_EQUAL(shown_color(window, 0, 0), 0);
    CHECK_EQUAL(shown_color(window, 0, 1), RED);
    CHECK_EQUAL(shown_color(window, 0, SIZE - 1), BLUE);
    end();
}

static void test_a_busy_context_stays_current(void) {
    begin(NULL);
    GLuint hits[4];
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    CHECK(!glXMakeCurrent(x11, None, NULL));
    CHECK_GLX_ERROR(BAD_CONTEXT_STATE);
    glRenderMode(GL_RENDER);
    glBegin(GL_POINTS);
    CHECK(!glXMakeCurrent(x11, open_window(), context));
    CHECK_GLX_ERROR(BAD_CONTEXT_STATE);
    glEnd();
    CHECK(glXGetCurrentDrawable() == window);
    end();
}

static void test_a_destroyed_window_gives_each_error(void) {
    begin((int[]){GLX_RGBA, None});
    Window other = open_window();
    GLXWindow drawable = glXCreateWindow(x11, double_buffered(), other, NULL);
    GLXContext copy = glXCreateNewContext(x11, double_buffered(), GLX_RGBA_TYPE, NULL, True);
    XDestroyWindow(x11, other);
    glXSwapBuffers(x11, drawable);
    CHECK_GLX_ERROR(BAD_WINDOW);
    CHECK(!glXMakeCurrent(x11, drawable, context));
    CHECK_GLX_ERROR(BAD_WINDOW);
    glXDestroyWindow(x11, drawable);

    XDestroyWindow(x11, window);
    glXWaitGL();
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    glXWaitX();
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    glXUseXFont(XLoadFont(x11, "fixed"), 0, 1, 1);
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    glXCopyContext(x11, context, copy, GL_LINE_BIT);
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    clear_to(RED);
    CHECK(!glXMakeCurrent(x11, None, NULL));
    CHECK_GLX_ERROR(BAD_CURRENT_WINDOW);
    CHECK(glXMakeCurrent(x11, open_window(), context));
    end();
}

static void test_misused_pixmaps(void) {
    begin(NULL);
    XVisualInfo *visual = glXGetVisualFromFBConfig(x11, double_buffered());
    CHECK(!glXCreateGLXPixmap(x11, visual, XCreatePixmap(x11, window, 8, 8, 32)));
    CHECK_X_ERROR(BadMatch);
    glXSelectEvent(x11, glXCreateGLXPixmap(x11, visual, filled_pixmap(0)), GLX_PBUFFER_CLOBBER_MASK);
    CHECK_GLX_ERROR(BAD_DRAWABLE);
    XFree(visual);
    end();
}

int main(void) {
    XSetErrorHandler(record_error);
    TEST(test_every_visual_has_a_config);
    TEST(test_a_transparent_window);
    TEST(test_choosing_is_lenient);
    TEST(test_a_frame_begins_at_the_new_size);
    TEST(test_a_half_drawn_frame_survives_a_resize);
    TEST(test_x_and_gl_take_turns_on_a_single_buffer);
    TEST(test_a_busy_context_stays_current);
    TEST(test_a_destroyed_window_gives_each_error);
    TEST(test_misused_pixmaps);
    return finish();
}
