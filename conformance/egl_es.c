/* Contexts of OpenGL ES through EGL, in a program that links libglvnd's libGLESv2. */
#include "egl.h"

enum { ALL_APIS = EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT };

/* Binds no API. */
static void begin_es(EGLDisplay chosen) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLint count = 0;
    display = chosen;
    CHECK(eglInitialize(display, NULL, NULL));
    CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    use(EGL_NO_SURFACE);
    require_softgl();
}

static void begin_surfaceless(void) { begin_es(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL)); }

static EGLContext create_with(int major, int minor, EGLint name, EGLint value) {
    const EGLint list[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, name, value, EGL_NONE};
    return eglCreateContext(display, config, NULL, list);
}

static EGLSurface pbuffer(EGLint name, EGLint value) {
    return eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 2, EGL_HEIGHT, 2, name, value, EGL_NONE});
}

static EGLint of_config(EGLint name) {
    EGLint value = -1;
    CHECK(eglGetConfigAttrib(display, config, name, &value));
    return value;
}

static EGLint of_context(EGLint name) {
    EGLint value = -1;
    CHECK(eglQueryContext(display, context, name, &value));
    return value;
}

static void test_a_thread_starts_with_opengl_es_1(void) {
    begin_surfaceless();
    CHECK_EQUAL(eglQueryAPI(), EGL_OPENGL_ES_API);
    CHECK_VERSION("OpenGL ES-CM 1.1 ");
    CHECK_EQUAL(of_context(EGL_CONTEXT_CLIENT_TYPE), EGL_OPENGL_ES_API);
    CHECK_EQUAL(of_context(EGL_CONTEXT_CLIENT_VERSION), 1);
    CHECK(!strcmp(eglQueryString(display, EGL_CLIENT_APIS), "OpenGL OpenGL_ES"));
    CHECK_EQUAL(of_config(EGL_RENDERABLE_TYPE), ALL_APIS);
    CHECK_EQUAL(of_config(EGL_CONFORMANT), ALL_APIS);
    CHECK_EGL_FAILS(eglBindAPI(EGL_OPENVG_API), EGL_BAD_PARAMETER);
    end();
}

static void test_every_version_draws_on_every_platform(void) {
    EGLDeviceEXT device;
    ((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &(EGLint){0});
    const EGLDisplay displays[] = {
        eglGetDisplay(EGL_DEFAULT_DISPLAY),
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL),
        eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL),
    };
    for (int i = 0; i < COUNT(displays); i++) {
        begin_es(displays[i]);
        for (int major = 1; major <= 3; major++) {
            context = create_with(major, 0, EGL_NONE, 0);
            use(pbuffer(EGL_NONE, 0));
            CHECK_VERSION(major == 1 ? "OpenGL ES-CM 1.1 " : "OpenGL ES 3.0 ");
            CHECK_EQUAL(of_context(EGL_CONTEXT_CLIENT_VERSION), major);
            clear_to(0x808080);
            CHECK_EQUAL(read_color(1, 1), 0x808080);
        }
        end();
    }
}

static void test_attributes(void) {
    begin_surfaceless();
    const int refused[][2] = {{0, 0}, {1, 2}, {2, 1}, {3, 1}, {3, 3}, {4, 0}, {2, -1}};
    for (int i = 0; i < COUNT(refused); i++) {
        CHECK_EGL_FAILS(create_with(refused[i][0], refused[i][1], EGL_NONE, 0), EGL_BAD_MATCH);
    }
    CHECK_EGL_FAILS(create_with(3, 0, EGL_CONTEXT_OPENGL_PROFILE_MASK, 1), EGL_BAD_ATTRIBUTE);
    CHECK_EGL_FAILS(create_with(3, 0, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE), EGL_BAD_ATTRIBUTE);
    CHECK_EGL_FAILS(create_with(3, 0, EGL_CONTEXT_FLAGS_KHR, 2), EGL_BAD_ATTRIBUTE);
    CHECK_EGL_FAILS(create_with(3, 0, EGL_CONTEXT_FLAGS_KHR, 4), EGL_BAD_ATTRIBUTE);
    CHECK_EGL_FAILS(create_with(3, 0, EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE), EGL_BAD_MATCH);
    for (int major = 1; major <= 3; major++) {
        context = create_with(major, 0, EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR);
        use(EGL_NO_SURFACE);
        CHECK(glIsEnabled(GL_DEBUG_OUTPUT));
    }
    end();
}

static void test_the_settings_decide_what_is_offered(void) {
    setenv("SOFTGL_ES_VERSION", "2.0", 1);
    begin_surfaceless();
    CHECK_EQUAL(of_config(EGL_RENDERABLE_TYPE), ALL_APIS & ~EGL_OPENGL_ES3_BIT);
    CHECK_EGL_FAILS(create_with(3, 0, EGL_NONE, 0), EGL_BAD_CONFIG);
    config = EGL_NO_CONFIG_KHR;
    CHECK_EGL_FAILS(create_with(3, 0, EGL_NONE, 0), EGL_BAD_MATCH);
    context = create_with(2, 0, EGL_NONE, 0);
    use(EGL_NO_SURFACE);
    CHECK_VERSION("OpenGL ES 2.0 ");
    setenv("SOFTGL_DISABLE_EXTENSIONS", "OES_surfaceless_context", 1);
    CHECK_EGL_FAILS(eglMakeCurrent(display, NULL, NULL, create_with(2, 0, EGL_NONE, 0)), EGL_BAD_MATCH);
    unsetenv("SOFTGL_DISABLE_EXTENSIONS");
    unsetenv("SOFTGL_ES_VERSION");
    end();
}

static void test_sharing_stays_within_an_api(void) {
    begin_surfaceless();
    EGLContext first = context;
    glBindTexture(GL_TEXTURE_2D, 7);
    context = eglCreateContext(display, config, first, (EGLint[]){EGL_CONTEXT_CLIENT_VERSION, 3, EGL_NONE});
    use(EGL_NO_SURFACE);
    CHECK(glIsTexture(7));
    CHECK(eglBindAPI(EGL_OPENGL_API));
    CHECK_EGL_FAILS(eglCreateContext(display, config, first, NULL), EGL_BAD_CONTEXT);
    end();
}

static void test_the_two_apis_have_one_current_context(void) {
    begin_surfaceless();
    EGLContext es = context;
    EGLSurface surface = use(pbuffer(EGL_NONE, 0));
    clear_to(BLUE);
    CHECK(eglBindAPI(EGL_OPENGL_API));
    CHECK(eglGetCurrentContext() == es);
    context = eglCreateContext(display, config, NULL, NULL);
    use(surface);
    CHECK_VERSION("3.3 ");
    CHECK_EQUAL(of_context(EGL_CONTEXT_CLIENT_TYPE), EGL_OPENGL_API);
    CHECK_EQUAL(read_color(0, 0), BLUE);
    context = es;
    use(surface);
    CHECK_VERSION("OpenGL ES-CM 1.1 ");
    end();
}

static void test_an_srgb_surface_is_always_encoded(void) {
    begin_surfaceless();
    context = create_with(3, 0, EGL_NONE, 0);
    use(pbuffer(EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB));
    clear_to(0x808080);
    CHECK_EQUAL(read_color(0, 0), 0xBCBCBC);
    end();
}

/* The colour that the current context of OpenGL ES 1.1 draws with its 2D texture, on a surface of its own. */
static int textured_color(void) {
    use(pbuffer(EGL_NONE, 0));
    ((void (*)(int, int, int, int, int))eglGetProcAddress("glDrawTexiOES"))(0, 0, 0, 2, 2);
    return read_color(0, 0);
}

static void test_a_pbuffer_as_a_texture(void) {
    enum { WHITE = 0xFFFFFF };
    begin_surfaceless();
    const EGLint attributes[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB,
                                 EGL_TEXTURE_TARGET, EGL_TEXTURE_2D, EGL_NONE};
    CHECK(of_config(EGL_BIND_TO_TEXTURE_RGB));
    EGLSurface source = use(eglCreatePbufferSurface(display, config, attributes));
    CHECK_EQUAL(query(source, EGL_TEXTURE_FORMAT), EGL_TEXTURE_RGB);
    CHECK_EQUAL(query(source, EGL_TEXTURE_TARGET), EGL_TEXTURE_2D);
    clear_to(0x4080C0);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
    CHECK_EGL_FAILS(eglBindTexImage(display, source, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
    CHECK_EQUAL(textured_color(), 0x4080C0);
    use(source);
    clear_to(GREEN);
    CHECK_EQUAL(textured_color(), GREEN);
    CHECK(eglReleaseTexImage(display, source, EGL_BACK_BUFFER));
    CHECK_EQUAL(textured_color(), WHITE);

    /* Another image ends the binding, and so does deleting the texture. */
    CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){255, 0, 0});
    CHECK(eglReleaseTexImage(display, source, EGL_BACK_BUFFER));
    CHECK_EQUAL(textured_color(), RED);
    CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
    glDeleteTextures(1, (GLuint[]){1});
    CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
    CHECK_EGL_FAILS(eglReleaseTexImage(display, source, EGL_SINGLE_BUFFER), EGL_BAD_PARAMETER);
    end();
}

static EGLSurface largest_texture_pbuffer(int width, int height) {
    const EGLint attributes[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_LARGEST_PBUFFER, EGL_TRUE,
                                 EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB, EGL_TEXTURE_TARGET, EGL_TEXTURE_2D, EGL_NONE};
    return eglCreatePbufferSurface(display, config, attributes);
}

static void choose_with(EGLint name, EGLint value) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, name, value, EGL_NONE};
    EGLint count = 0;
    CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
}

static void test_defining_any_level_releases_a_pbuffer(void) {
    begin_surfaceless();
    choose_with(EGL_SAMPLES, 4);
    context = create_with(1, 1, EGL_NONE, 0);
    EGLSurface source = use(largest_texture_pbuffer(2, 2));
    clear_to(BLUE);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
    CHECK_EQUAL(textured_color(), BLUE);
    CHECK_EGL_FAILS(eglCreateImage(display, context, EGL_GL_TEXTURE_2D, (EGLClientBuffer)1, NULL), EGL_BAD_ACCESS);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    CHECK_EQUAL(textured_color(), 0xFFFFFF);
    CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
    end();
}

static void test_the_largest_texture_keeps_its_aspect_ratio(void) {
    begin_surfaceless();
    EGLSurface surface = largest_texture_pbuffer(65536, 8);
    CHECK_EQUAL(query(surface, EGL_WIDTH), 16384);
    CHECK_EQUAL(query(surface, EGL_HEIGHT), 2);
    end();
}

static void test_a_surface_needs_the_buffers_of_its_context(void) {
    const EGLint buffers[] = {EGL_ALPHA_SIZE, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE, EGL_SAMPLES};
    begin_surfaceless();
    EGLContext for_any = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL);
    for (int i = 0; i < COUNT(buffers); i++) {
        choose_with(buffers[i], 1);
        EGLSurface surface = pbuffer(EGL_NONE, 0);
        CHECK_EGL_FAILS(eglMakeCurrent(display, surface, surface, context), EGL_BAD_MATCH);
        CHECK(eglMakeCurrent(display, surface, surface, for_any));
    }
    end();
}

static void test_no_buffer_is_selected_without_a_surface(void) {
    begin_surfaceless();
    context = create_with(3, 0, EGL_NONE, 0);
    use(EGL_NO_SURFACE);
    CHECK_EQUAL(get_integer(GL_DRAW_BUFFER0), GL_NONE);
    CHECK_EQUAL(get_integer(GL_READ_BUFFER), GL_NONE);
    use(pbuffer(EGL_NONE, 0));
    CHECK_EQUAL(get_integer(GL_DRAW_BUFFER0), GL_BACK);
    CHECK_EQUAL(get_integer(GL_READ_BUFFER), GL_BACK);
    end();
}

static void test_the_mipmap_attributes_of_a_pbuffer_are_kept(void) {
    begin_surfaceless();
    EGLSurface surface = pbuffer(EGL_MIPMAP_TEXTURE, EGL_TRUE);
    CHECK(eglSurfaceAttrib(display, surface, EGL_MIPMAP_LEVEL, 1));
    CHECK_EQUAL(query(surface, EGL_MIPMAP_TEXTURE), EGL_TRUE);
    CHECK_EQUAL(query(surface, EGL_MIPMAP_LEVEL), 1);
    end();
}

int main(void) {
    TEST(test_a_thread_starts_with_opengl_es_1);
    TEST(test_every_version_draws_on_every_platform);
    TEST(test_attributes);
    TEST(test_the_settings_decide_what_is_offered);
    TEST(test_sharing_stays_within_an_api);
    TEST(test_the_two_apis_have_one_current_context);
    TEST(test_an_srgb_surface_is_always_encoded);
    TEST(test_a_pbuffer_as_a_texture);
    TEST(test_defining_any_level_releases_a_pbuffer);
    TEST(test_the_largest_texture_keeps_its_aspect_ratio);
    TEST(test_a_surface_needs_the_buffers_of_its_context);
    TEST(test_no_buffer_is_selected_without_a_surface);
    TEST(test_the_mipmap_attributes_of_a_pbuffer_are_kept);
    return finish();
}
