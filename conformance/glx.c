/* GLX through libglvnd, on a server with or without GLX and MIT-SHM. */
#include "glx.h"

#include <pthread.h>

static void test_a_swap_shows_the_back_buffer(void) {
    begin(NULL);
    clear_to(RED);
    clear_corner_to(BLUE);
    glFinish();
    CHECK_EQUAL(shown_color(window, 0, 0), 0);
    glXSwapBuffers(x11, window);
    CHECK_EQUAL(shown_color(window, 0, 0), RED);
    CHECK_EQUAL(shown_color(window, 0, SIZE - 1), BLUE);
    clear_to(GREEN);
    glReadBuffer(GL_FRONT);
    CHECK_EQUAL(read_color(1, 1), RED);
    glDrawBuffer(GL_FRONT);
    clear_to(BLUE);
    glFlush();
    CHECK_EQUAL(shown_color(window, 0, 0), BLUE);
    end();
}

static void test_a_visual_has_the_buffers_that_were_asked_for(void) {
    begin((int[]){GLX_RGBA, GLX_DEPTH_SIZE, 1, GLX_STENCIL_SIZE, 1, GLX_ACCUM_RED_SIZE, 1, GLX_SAMPLES, 2, None});
    CHECK_EQUAL(get_integer(GL_DOUBLEBUFFER), 0);
    CHECK_EQUAL(get_integer(GL_ALPHA_BITS), 0);
    CHECK_EQUAL(get_integer(GL_DEPTH_BITS), 24);
    CHECK_EQUAL(get_integer(GL_STENCIL_BITS), 8);
    CHECK_EQUAL(get_integer(GL_ACCUM_RED_BITS), 16);
    CHECK_EQUAL(get_integer(GL_SAMPLES), 4);
    clear_to(GREEN);
    glFlush();
    CHECK_EQUAL(shown_color(window, 5, 5), GREEN);
    CHECK(!glXChooseVisual(x11, 0, (int[]){GLX_RGBA, GLX_STEREO, None}));
    end();
}

static void test_configs_come_in_the_specified_order(void) {
    begin(NULL);
    GLXFBConfig least = choose((int[]){None});
    const int absent[] = {GLX_ALPHA_SIZE, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, GLX_ACCUM_RED_SIZE, GLX_SAMPLES};
    for (int i = 0; i < COUNT(absent); i++) CHECK_EQUAL(attribute(least, absent[i]), 0);
    GLXFBConfig deep = choose((int[]){GLX_DEPTH_SIZE, 1, None});
    CHECK_EQUAL(attribute(deep, GLX_DEPTH_SIZE), 24);
    CHECK_EQUAL(attribute(deep, GLX_STENCIL_SIZE), 0);
    CHECK(choose((int[]){GLX_FBCONFIG_ID, attribute(deep, GLX_FBCONFIG_ID), GLX_STEREO, True, None}) == deep);
    CHECK(!choose((int[]){GLX_SAMPLES, 8, None}));
    CHECK_EQUAL(glXGetFBConfigAttrib(x11, deep, 0x7777, &(int){0}), GLX_BAD_ATTRIBUTE);
    end();
}

static void test_buffers_follow_the_window(void) {
    begin(NULL);
    XResizeWindow(x11, window, 201, 100);
    glViewport(0, 0, 201, 100);
    clear_to(GREEN);
    glXSwapBuffers(x11, window);
    CHECK_EQUAL(shown_color(window, 200, 99), GREEN);
    CHECK_EQUAL(query(window, GLX_WIDTH), 201);
    end();
}

static void test_a_pixmap_is_drawn_over(void) {
    begin(NULL);
    Pixmap pixmap = filled_pixmap(RED);
    GLXPixmap drawable = glXCreatePixmap(x11, double_buffered(), pixmap, NULL);
    CHECK(glXMakeCurrent(x11, drawable, context));
    clear_corner_to(GREEN);
    glXWaitGL();
    CHECK_EQUAL(shown_color(pixmap, 0, SIZE - 1), GREEN);
    CHECK_EQUAL(shown_color(pixmap, 0, 0), RED);
    XFillRectangle(x11, pixmap, DefaultGC(x11, 0), 0, 0, SIZE, 1);
    glXWaitX();
    CHECK_EQUAL(read_color(0, SIZE - 1), 0);
    CHECK_EQUAL(read_color(1, 1), RED);
    end();
}

static void test_reading_from_another_drawable(void) {
    begin(NULL);
    const int size[] = {GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 4, None};
    GLXPbuffer pbuffer = glXCreatePbuffer(x11, double_buffered(), size);
    CHECK_EQUAL(query(pbuffer, GLX_HEIGHT), 4);
    glXMakeCurrent(x11, pbuffer, context);
    clear_to(BLUE);
    CHECK(glXMakeContextCurrent(x11, window, pbuffer, context));
    glXDestroyPbuffer(x11, pbuffer);
    clear_to(RED);
    glCopyPixels(0, 0, 2, 2, GL_COLOR);
    glXSwapBuffers(x11, window);
    CHECK_EQUAL(shown_color(window, 1, SIZE - 2), BLUE);
    CHECK_EQUAL(shown_color(window, 2, SIZE - 3), RED);
    end();
}

static void test_sharing_and_copying(void) {
    begin(NULL);
    GLuint list = glGenLists(1);
    GLXContext other = glXCreateNewContext(x11, double_buffered(), GLX_RGBA_TYPE, context, True);
    glLineWidth(3);
    glPointSize(5);
    glXCopyContext(x11, context, other, GL_LINE_BIT);
    glXCopyContext(x11, other, context, GL_LINE_BIT);
    CHECK_X_ERROR(BadAccess);
    glXMakeCurrent(x11, window, other);
    CHECK(glIsList(list));
    CHECK_EQUAL(get_float(GL_LINE_WIDTH), 3);
    CHECK_EQUAL(get_float(GL_POINT_SIZE), 1);
    end();
}

static void *clear_on_this_thread(void *unused) {
    if (!glXMakeCurrent(x11, window, context)) return unused;
    clear_to(GREEN);
    glXMakeCurrent(x11, None, NULL);
    return unused;
}

static void run_thread(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, clear_on_this_thread, NULL);
    pthread_join(thread, NULL);
}

static void test_a_context_is_current_on_one_thread(void) {
    begin(NULL);
    run_thread();
    CHECK_X_ERROR(BadAccess);
    glXMakeCurrent(x11, None, NULL);
    run_thread();
    CHECK(glXMakeCurrent(x11, window, context));
    CHECK_EQUAL(read_color(0, 0), GREEN);
    end();
}

static void test_a_font_matches_the_server_s_drawing(void) {
    begin(NULL);
    Font font = XLoadFont(x11, "fixed");
    Pixmap pixmap = filled_pixmap(0);
    GC gc = XCreateGC(x11, pixmap, GCForeground | GCFont, &(XGCValues){.foreground = 0xFFFFFF, .font = font});
    XDrawString(x11, pixmap, gc, 2, SIZE - 4, "Fg j", 4);
    XFreeGC(x11, gc);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glXUseXFont(font, 32, 96, 1032);
    clear_to(0);
    glWindowPos2i(2, 4);
    glListBase(1000);
    glCallLists(4, GL_UNSIGNED_BYTE, "Fg j");
    int lit = 0;
    for (int y = 0; y < 20; y++) {
        for (int x = 0; x < 32; x++) {
            CHECK_EQUAL(read_color(x, y), shown_color(pixmap, x, SIZE - 1 - y));
            lit += read_color(x, y) != 0;
        }
    }
    CHECK(lit > 20);
    glXUseXFont(window, 0, 1, 1);
    CHECK_X_ERROR(BadFont);
    glNewList(1, GL_COMPILE);
    glXUseXFont(font, 0, 1, 1);
    glEndList();
    CHECK_GLX_ERROR(BAD_CONTEXT_STATE);
    end();
}

static void test_swap_control(void) {
    begin(NULL);
    LOAD(PFNGLXSWAPINTERVALEXTPROC, glXSwapIntervalEXT);
    LOAD(PFNGLXSWAPINTERVALSGIPROC, glXSwapIntervalSGI);
    LOAD(PFNGLXGETSWAPINTERVALMESAPROC, glXGetSwapIntervalMESA);
    CHECK_EQUAL(query(window, GLX_SWAP_INTERVAL_EXT), 1);
    glXSwapIntervalEXT(x11, window, 3);
    CHECK_EQUAL(glXGetSwapIntervalMESA(), 3);
    glXSwapIntervalEXT(x11, window, -1);
    CHECK_X_ERROR(BadValue);
    CHECK_EQUAL(glXSwapIntervalSGI(0), GLX_BAD_VALUE);
    CHECK_EQUAL(glXSwapIntervalSGI(2), 0);
    CHECK_EQUAL(query(window, GLX_SWAP_INTERVAL_EXT), 2);
    end();
}

static void test_what_we_lack_is_refused(void) {
    begin(NULL);
    CHECK(!create_with(4, 0, None, 0));
    CHECK_GLX_ERROR(BAD_FB_CONFIG);
    CHECK(!create_with(1, 7, None, 0));
    CHECK_X_ERROR(BadMatch);
    CHECK(!create_with(1, 0, GLX_CONTEXT_PROFILE_MASK_ARB, 8));
    CHECK_GLX_ERROR(BAD_PROFILE);
    CHECK(!create_with(1, 0, GLX_CONTEXT_FLAGS_ARB, 0x100));
    CHECK_X_ERROR(BadValue);
    CHECK(glXMakeCurrent(x11, window, create_with(2, 1, GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_DEBUG_BIT_ARB)));
    CHECK(glIsEnabled(GL_DEBUG_OUTPUT));
    CHECK_EQUAL(get_integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    CHECK(glXMakeCurrent(x11, window, create_with(3, 2, None, 0)));
    CHECK_EQUAL(get_integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    end();
}

static void test_versions_and_profiles(void) {
    enum { MASK = GLX_CONTEXT_PROFILE_MASK_ARB, CORE = 1, COMPATIBILITY = 2, FLAGS = GLX_CONTEXT_FLAGS_ARB, FORWARD = 2 };
    const struct {
        int major, minor, name, value;
        const char *version;
        int is_compatible;
    } requests[] = {
        {2, 1, MASK, CORE, "3.3", 1},     {3, 0, MASK, CORE, "3.3", 1},          {3, 0, FLAGS, FORWARD, "3.0", 0},
        {3, 1, MASK, CORE, "3.1", 1},     {3, 1, FLAGS, FORWARD, "3.3", 0},      {3, 2, None, 0, "3.3", 0},
        {3, 3, FLAGS, FORWARD, "3.3", 0}, {3, 2, MASK, COMPATIBILITY, "3.3", 1},
    };
    begin(NULL);
    for (int i = 0; i < COUNT(requests); i++) {
        context = create_with(requests[i].major, requests[i].minor, requests[i].name, requests[i].value);
        CHECK(glXMakeCurrent(x11, window, context));
        CHECK_FLAVOR(requests[i].version, requests[i].is_compatible);
        CHECK_EQUAL(get_integer(GL_CONTEXT_FLAGS), requests[i].name == FLAGS);
    }
    CHECK(!create_with(2, 1, FLAGS, FORWARD));
    CHECK_X_ERROR(BadMatch);
    CHECK(!create_with(3, 2, MASK, CORE | COMPATIBILITY));
    CHECK_GLX_ERROR(BAD_PROFILE);
    end();
}

static void test_opengl_es(void) {
    enum { MASK = GLX_CONTEXT_PROFILE_MASK_ARB, ES = GLX_CONTEXT_ES_PROFILE_BIT_EXT };
    const struct {
        int major, minor;
        const char *version;
    } requests[] = {{1, 0, "OpenGL ES-CM 1.1 "}, {1, 1, "OpenGL ES-CM 1.1 "}, {2, 0, "OpenGL ES 3.0 "}, {3, 0, "OpenGL ES 3.0 "}};
    begin(NULL);
    CHECK(strstr(glXQueryExtensionsString(x11, 0), "GLX_EXT_create_context_es_profile"));
    CHECK(strstr(glXQueryExtensionsString(x11, 0), "GLX_EXT_create_context_es2_profile"));
    for (int i = 0; i < COUNT(requests); i++) {
        context = create_with(requests[i].major, requests[i].minor, MASK, ES);
        CHECK(glXMakeCurrent(x11, None, context));
        CHECK(glXMakeCurrent(x11, window, context));
        CHECK_VERSION(requests[i].version);
        /* The window is sRGB-capable, and still not encoded. */
        clear_to(0x808080 + i);
        glXSwapBuffers(x11, window);
        CHECK_EQUAL(shown_color(window, 0, 0), 0x808080 + i);
    }
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 0, 0, 1, 1, 0);
    CHECK_ERROR(GL_NO_ERROR);
    /* OpenGL finds the picture, and the capability. */
    CHECK(glXMakeCurrent(x11, window, create_with(1, 0, None, 0)));
    CHECK_EQUAL(read_color(0, 0), 0x808083);
    CHECK_EQUAL(encoded_half(), 0xBCBCBC);
    CHECK(!create_with(2, 1, MASK, ES));
    CHECK_GLX_ERROR(BAD_PROFILE);
    CHECK(!create_with(2, 0, MASK, ES | GLX_CONTEXT_CORE_PROFILE_BIT_ARB));
    CHECK_GLX_ERROR(BAD_PROFILE);
    CHECK(!create_with(3, 1, MASK, ES));
    CHECK_GLX_ERROR(BAD_FB_CONFIG);
    setenv("SOFTGL_ES_VERSION", "2.0", 1);
    CHECK(!create_with(3, 0, MASK, ES));
    CHECK_GLX_ERROR(BAD_FB_CONFIG);
    CHECK(glXMakeCurrent(x11, window, create_with(2, 0, MASK, ES)));
    CHECK_VERSION("OpenGL ES 2.0 ");
    unsetenv("SOFTGL_ES_VERSION");
    end();
}

static void test_only_opengl_3_does_without_a_drawable(void) {
    begin(NULL);
    CHECK(glXMakeCurrent(x11, None, context));
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
    CHECK(glXGetCurrentDisplay() == x11 && glXGetCurrentDrawable() == None);
    glXWaitGL();
    CHECK(glXMakeCurrent(x11, window, context));
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    setenv("SOFTGL_GL_VERSION", "2.1", 1);
    CHECK(!glXMakeCurrent(x11, None, create_with(1, 0, None, 0)));
    CHECK_X_ERROR(BadMatch);
    unsetenv("SOFTGL_GL_VERSION");
    end();
}

static void test_srgb_capable_configs(void) {
    begin(NULL);
    CHECK_EQUAL(encoded_half(), 0xBCBCBC);
    glXSwapBuffers(x11, window);
    CHECK_EQUAL(shown_color(window, 0, 0), 0xBCBCBC);
    clear_to(0x808080);
    CHECK_EQUAL(read_color(0, 0), 0x808080);
    for (int is_capable = 0; is_capable <= 1; is_capable++) {
        GLXFBConfig config = choose((int[]){GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, is_capable, None});
        CHECK_EQUAL(attribute(config, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB), is_capable);
        GLXPbuffer pbuffer = glXCreatePbuffer(x11, config, (int[]){GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1, None});
        CHECK(glXMakeCurrent(x11, pbuffer, glXCreateNewContext(x11, config, GLX_RGBA_TYPE, NULL, True)));
        CHECK_EQUAL(get_integer(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT), is_capable);
        CHECK_EQUAL(encoded_half(), is_capable ? 0xBCBCBC : 0x808080);
    }
    end();
}

static void test_the_renderer_describes_itself(void) {
    begin(NULL);
    LOAD(PFNGLXQUERYRENDERERINTEGERMESAPROC, glXQueryRendererIntegerMESA);
    LOAD(PFNGLXQUERYRENDERERSTRINGMESAPROC, glXQueryRendererStringMESA);
    LOAD(PFNGLXQUERYCURRENTRENDERERINTEGERMESAPROC, glXQueryCurrentRendererIntegerMESA);
    LOAD(PFNGLXQUERYCURRENTRENDERERSTRINGMESAPROC, glXQueryCurrentRendererStringMESA);
    unsigned values[3] = {7, 7, 7};
    CHECK(glXQueryCurrentRendererIntegerMESA(GLX_RENDERER_ACCELERATED_MESA, values));
    CHECK(values[0] == 0 && values[1] == 7);
    CHECK(!strcmp(glXQueryCurrentRendererStringMESA(GLX_RENDERER_VENDOR_ID_MESA), (const char *)glGetString(GL_VENDOR)));
    CHECK(!glXQueryCurrentRendererStringMESA(GLX_RENDERER_VERSION_MESA));
    glXMakeCurrent(x11, None, NULL);
    CHECK(!glXQueryCurrentRendererIntegerMESA(GLX_RENDERER_ACCELERATED_MESA, values));
    CHECK(!strcmp(glXQueryRendererStringMESA(x11, 0, 0, GLX_RENDERER_DEVICE_ID_MESA), "softgl"));
    CHECK(glXQueryRendererIntegerMESA(x11, 0, 0, GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA, values));
    CHECK(values[0] == 3 && values[1] == 3 && values[2] == 7);
    CHECK(glXQueryRendererIntegerMESA(x11, 0, 0, GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA, values));
    CHECK(values[0] == 1 && values[1] == 1);
    CHECK(glXQueryRendererIntegerMESA(x11, 0, 0, GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA, values));
    CHECK(values[0] == 3 && values[1] == 0);
    setenv("SOFTGL_GL_VERSION", "2.1", 1);
    CHECK(glXQueryRendererIntegerMESA(x11, 0, 0, GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA, values));
    CHECK(values[0] == 0 && values[1] == 0);
    CHECK(glXQueryRendererIntegerMESA(x11, 0, 0, GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA, values));
    CHECK(values[0] == 2 && values[1] == 1);
    unsetenv("SOFTGL_GL_VERSION");
    CHECK(!glXQueryRendererIntegerMESA(x11, 0, 1, GLX_RENDERER_ACCELERATED_MESA, values));
    CHECK(!glXQueryRendererIntegerMESA(x11, 9, 0, GLX_RENDERER_ACCELERATED_MESA, values));
    CHECK(!glXQueryRendererIntegerMESA(x11, 0, 0, GLX_RGBA, values));
    end();
}

static void test_misused_drawables(void) {
    begin(NULL);
    Pixmap pixmap = filled_pixmap(0);
    CHECK(!glXMakeCurrent(x11, pixmap, context));
    CHECK_GLX_ERROR(BAD_DRAWABLE);
    CHECK(!glXMakeContextCurrent(x11, None, window, context));
    CHECK_X_ERROR(BadMatch);
    CHECK(!glXCreateWindow(x11, double_buffered(), pixmap, NULL));
    CHECK_X_ERROR(BadWindow);
    CHECK(!glXCreatePixmap(x11, double_buffered(), window, NULL));
    CHECK_X_ERROR(BadPixmap);
    GLXWindow drawable = glXCreateWindow(x11, double_buffered(), window, NULL);
    CHECK(!glXCreateWindow(x11, double_buffered(), window, NULL));
    CHECK_X_ERROR(BadAlloc);
    glXDestroyPbuffer(x11, drawable);
    CHECK_GLX_ERROR(BAD_PBUFFER);
    CHECK(!glXCreatePbuffer(x11, double_buffered(), (int[]){GLX_PBUFFER_WIDTH, 1 << 20, None}));
    CHECK_X_ERROR(BadAlloc);
    end();
}

static void test_a_current_window_may_be_destroyed(void) {
    begin(NULL);
    glXSwapBuffers(x11, window);
    XDestroyWindow(x11, window);
    glViewport(0, 0, 1, 1);
    glDrawBuffer(GL_FRONT_AND_BACK);
    clear_to(RED);
    glFinish();
    CHECK_X_ERROR(0);
    glXSwapBuffers(x11, window);
    CHECK_GLX_ERROR(BAD_CURRENT_DRAWABLE);
    CHECK_EQUAL(read_color(0, 0), RED);
    /* The program's own errors still reach it. */
    XMapWindow(x11, window);
    clear_to(BLUE);
    glFinish();
    CHECK_X_ERROR(BadWindow);
    end();
}

int main(void) {
    XInitThreads();
    XSetErrorHandler(record_error);
    TEST(test_a_swap_shows_the_back_buffer);
    TEST(test_a_visual_has_the_buffers_that_were_asked_for);
    TEST(test_configs_come_in_the_specified_order);
    TEST(test_buffers_follow_the_window);
    TEST(test_a_pixmap_is_drawn_over);
    TEST(test_reading_from_another_drawable);
    TEST(test_sharing_and_copying);
    TEST(test_a_context_is_current_on_one_thread);
    TEST(test_a_font_matches_the_server_s_drawing);
    TEST(test_swap_control);
    TEST(test_what_we_lack_is_refused);
    TEST(test_versions_and_profiles);
    TEST(test_opengl_es);
    TEST(test_only_opengl_3_does_without_a_drawable);
    TEST(test_srgb_capable_configs);
    TEST(test_the_renderer_describes_itself);
    TEST(test_misused_drawables);
    TEST(test_a_current_window_may_be_destroyed);
    return finish();
}
