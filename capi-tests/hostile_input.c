/* No argument may crash or hang the program, or leave the context unusable. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "scene.h"

static const float wild_floats[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e20f, -3e9f, 70000, 1e-42f, -0.0f};
static const GLint wild_integers[] = {INT_MIN, INT_MIN + 1, -1, 0, 65536, 0x40000001, INT_MAX - 1, INT_MAX};

/* A wild value one time in `rarity`, and otherwise a tame one, so that calls get past their first check. */
static int rarity;

static float f(void) {
    return random_below(rarity) ? random_between(0, 1) : wild_floats[random_below(COUNT(wild_floats))];
}

static GLint n(void) {
    return random_below(rarity) ? random_below(8) : wild_integers[random_below(COUNT(wild_integers))];
}

static const GLfloat *floats(void) {
    static GLfloat values[16];
    for (int i = 0; i < COUNT(values); i++) values[i] = f();
    return values;
}

/* The library turns a fault of its own into an error, which would hide it from a test that allows errors. */
static void watch_for_faults(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                             const void *user) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)user;
    if (strstr(text, "a fault in libsoftgl")) check_that(0, text, __FILE__, __LINE__);
}

static void start_round(uint32_t seed) {
    random_state = seed;
    rarity = 2 + seed % 7;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(watch_for_faults, NULL);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    random_settings();
}

static void end_round(void) {
    glFinish();
    for (int i = 0; i < 3; i++) glMatrixLoadIdentityEXT(GL_MODELVIEW + i);
    glPopClientAttrib();
    glPopAttrib();
    glGetError();
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(-1, -1, 0, 1);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(take_lit(), SIZE * SIZE / 2);
}

static void wild_transformation(void) {
    glMatrixMode(GL_MODELVIEW + random_below(3));
    switch (random_below(16)) {
    case 0: glMultMatrixf(floats()); break;
    case 1: glRotatef(f(), f(), f(), f()); break;
    case 2: glScalef(f(), f(), f()); break;
    case 3: glTranslated(f(), f(), f() * 1e300); break;
    case 4: glFrustum(-f(), f(), -f(), f(), f(), f()); break;
    case 5: glOrtho(-f(), f(), -f(), f(), -f(), f()); break;
    case 6: glDepthRange(f(), f()); break;
    case 7: glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){f(), f(), f(), f()}); break;
    case 8: glTexGenfv(GL_S, GL_EYE_PLANE, floats()); break;
    }
}

static void wild_state(void) {
    glLightfv(GL_LIGHT1, GL_AMBIENT + random_below(10), floats());
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, floats());
    glFogfv(GL_FOG_INDEX + random_below(6), floats());
    glPointSize(f());
    glPointParameterfv(GL_POINT_SIZE_MIN + random_below(4), floats());
    glLineWidth(f());
    glPolygonOffset(f(), f());
    glAlphaFunc(GL_NOTEQUAL, f());
    glBlendColor(f(), f(), f(), f());
    glSampleCoverage(f(), GL_FALSE);
    glTexEnvfv(GL_TEXTURE_ENV, PICK(GL_TEXTURE_ENV_COLOR, GL_RGB_SCALE), floats());
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, f());
    for (int i = 0; i < 4; i++)
        glTexParameterfv(PICK(GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP),
                         PICK(GL_TEXTURE_MIN_LOD, GL_TEXTURE_MAX_LOD, GL_TEXTURE_LOD_BIAS, GL_TEXTURE_BORDER_COLOR,
                              GL_TEXTURE_MAX_ANISOTROPY_EXT, GL_TEXTURE_LOD_BIAS_S_SGIX, GL_TEXTURE_PRIORITY,
                              GL_TEXTURE_BASE_LEVEL, GL_TEXTURE_MAX_LEVEL),
                         floats());
    glClearColor(f(), f(), f(), f());
    glClearDepth(f());
    glClearAccum(f(), f(), f(), f());
    glPixelZoom(f(), f());
    glPixelTransferf(PICK(GL_RED_SCALE, GL_ALPHA_BIAS, GL_DEPTH_SCALE, GL_INDEX_SHIFT, GL_INDEX_OFFSET), f());
    glPixelMapfv(GL_PIXEL_MAP_I_TO_I + random_below(10), 4, floats());
    glPixelTransferi(PICK(GL_MAP_COLOR, GL_MAP_STENCIL), random_below(2));
}

static void wild_vertices(void) {
    glBegin(random_below(GL_POLYGON + 1));
    for (int i = 0; i < 24; i++) {
        glColor4fv(floats());
        glSecondaryColor3fv(floats());
        glNormal3fv(floats());
        glFogCoordf(f());
        glMultiTexCoord4fv(GL_TEXTURE0 + i % 2, floats());
        if (i % 8 == 0) glMaterialfv(GL_FRONT, PICK(GL_DIFFUSE, GL_SPECULAR, GL_SHININESS), floats());
        glVertex4f(f() - 0.5f, f() - 0.5f, f(), i % 2 ? 1 : f());
    }
    glEnd();
}

static void wild_pixels(void) {
    GLenum format = PICK(GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX, GL_COLOR_INDEX);
    random_below(2) ? glRasterPos4fv(floats()) : glWindowPos3fv(floats());
    glDrawPixels(2, 2, format, GL_FLOAT, floats());
    glBitmap(8, 2, f(), f(), f(), f(), (const GLubyte *)floats());
    glCopyPixels(0, 0, 9, 9, PICK(GL_COLOR, GL_DEPTH, GL_STENCIL));
    glAccum(GL_ACCUM + random_below(5), f());
    glTexImage2D(GL_TEXTURE_2D, 0, PICK(GL_RGBA8, GL_RGBA32F_ARB), 2, 2, 0, GL_RGBA, GL_FLOAT, floats());
}

static void wild_float_round(uint32_t seed) {
    GLfloat feedback[64];
    GLuint hits[16];
    start_round(seed);
    glFeedbackBuffer(COUNT(feedback), GL_4D_COLOR_TEXTURE, feedback);
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(seed % 8 ? GL_RENDER : PICK(GL_FEEDBACK, GL_SELECT));
    wild_vertices();
    wild_transformation();
    wild_state();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_ACCUM_BUFFER_BIT);
    wild_pixels();
    wild_vertices();
    glRectf(f(), f(), f(), f());
    glMap2f(GL_MAP2_VERTEX_4, f(), f(), 8, 2, f(), f(), 4, 2, floats());
    glMapGrid2f(2, f(), f(), 2, f(), f());
    glEnable(GL_MAP2_VERTEX_4);
    glEnable(GL_AUTO_NORMAL);
    glEvalMesh2(GL_FILL, 0, 2, 0, 2);
    glRenderMode(GL_RENDER);
    end_round();
}

static void test_wild_floats(void) {
    for (uint32_t seed = 0; seed < 600; seed++) wild_float_round(seed);
    SoftglContext *multisample = open_native(SIZE, SIZE, 4, NULL, NULL);
    for (uint32_t seed = 600; seed < 800; seed++) wild_float_round(seed);
    softglDestroyContext(multisample);
    open_context(SIZE, SIZE);
}

static void *offset(void) {
    return (void *)((uintptr_t)(intptr_t)n() << (random_below(4) ? 0 : 32));
}

/* Everything is read from and written to buffer objects, so that any size, stride and offset is the GL's to check. */
static void test_wild_integers(void) {
    const GLenum targets[] = {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_PACK_BUFFER_ARB,
                              GL_PIXEL_UNPACK_BUFFER_ARB};
    GLuint words[256];
    for (uint32_t seed = 0; seed < 1000; seed++) {
        start_round(seed);
        for (int i = 0; i < COUNT(words); i++) words[i] = n();
        for (int i = 0; i < COUNT(targets); i++) {
            glBindBuffer(targets[i], 1 + i);
            glBufferData(targets[i], sizeof words, words, GL_STATIC_DRAW);
        }
        glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset(), (GLsizeiptr)offset(), words);
        glGetBufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset(), (GLsizeiptr)offset(), words);
        if (glMapBufferRange(GL_ARRAY_BUFFER, (GLintptr)offset(), (GLsizeiptr)offset(), n()))
            glUnmapBuffer(GL_ARRAY_BUFFER);
        glViewport(n(), n(), n(), n());
        glScissor(n(), n(), n(), n());
        switch_one_time_in(2, GL_SCISSOR_TEST);
        glLineStipple(n(), n());
        glStencilFunc(GL_LESS, n(), n());
        glPixelStorei(GL_UNPACK_ROW_LENGTH + random_below(4), n());
        glPixelStorei(GL_PACK_ROW_LENGTH + random_below(4), n());
        glPixelStorei(GL_PACK_SKIP_IMAGES + random_below(4), n());
        glInterleavedArrays(GL_V2F + random_below(14), n(), offset());
        glVertexPointer(3, PICK(GL_SHORT, GL_FLOAT, GL_DOUBLE), n(), offset());
        glEnableClientState(GL_VERTEX_ARRAY);
        glEnable(GL_MAP2_VERTEX_3);

        if (seed % 2) glNewList(1, GL_COMPILE_AND_EXECUTE);
        glDrawArrays(random_below(GL_POLYGON + 1), n(), n());
        glDrawRangeElements(random_below(GL_POLYGON + 1), 0, n(), n(), PICK(GL_UNSIGNED_BYTE, GL_UNSIGNED_INT),
                            offset());
        glArrayElement(n());
        glEvalMesh2(GL_POINT, n() & ~65536, n() & ~65536, n() & ~65536, n() & ~65536);
        glWindowPos2i(n(), n());
        glDrawPixels(n(), n(), GL_RGB, GL_UNSIGNED_BYTE, offset());
        glBitmap(n(), n(), 0, 0, 0, 0, offset());
        glCopyPixels(n(), n(), n(), n(), GL_COLOR);
        glReadPixels(n(), n(), n(), n(), GL_RGBA, GL_FLOAT, offset());
        glTexSubImage2D(GL_TEXTURE_2D, n(), n(), n(), n(), n(), GL_RGBA, GL_UNSIGNED_BYTE, offset());
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, n(), n(), n(), n(), n(), n());
        glCopyTexImage2D(GL_TEXTURE_2D, n(), GL_RGB, n(), n(), n(), n(), 0);
        glTexImage3D(GL_TEXTURE_3D, n(), GL_RGB, n(), n(), n(), n() & 1, GL_RGB, GL_SHORT, offset());
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, n(), n(), 0, n(), offset());
        glGetTexImage(GL_TEXTURE_2D, n(), GL_RGBA, GL_UNSIGNED_BYTE, offset());
        glBlitFramebuffer(n(), n(), n(), n(), n(), n(), n(), n(), GL_COLOR_BUFFER_BIT, GL_LINEAR);
        glClear(GL_COLOR_BUFFER_BIT);
        if (seed % 2) glEndList();
        glDeleteLists(n(), n());
        end_round();
    }
}

static void test_null(void) {
    start_round(0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBitmap(0, 0, 0, 0, 1, 1, NULL);
    glGenTextures(0, NULL);
    glDeleteBuffers(0, NULL);
    glCallLists(0, GL_BYTE, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, NULL);
    glMultiDrawArrays(GL_TRIANGLES, NULL, NULL, 0);
    glDeleteSync(NULL);
    glNamedBufferDataEXT(1, 16, NULL, GL_STATIC_DRAW);
    glNamedBufferSubDataEXT(1, 0, 0, NULL);
    glObjectLabel(GL_BUFFER, 1, 0, NULL);
    glGetObjectLabel(GL_BUFFER, 1, 0, NULL, NULL);
    CHECK_ERROR(GL_NO_ERROR);
    end_round();
}

/* The program's one value is the last before memory that cannot be read. */
static void test_a_parameter_of_another_command_takes_one_value(void) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const GLfloat *value = (const GLfloat *)(pages + page) - 1;
    GLuint sampler;
    CHECK(mprotect(pages + page, page, PROT_NONE) == 0);
    glGenSamplers(1, &sampler);
    glLightfv(GL_LIGHT0, GL_EMISSION, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glLightModelfv(GL_AMBIENT, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glMaterialfv(GL_FRONT, GL_POSITION, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glFogfv(GL_TEXTURE_ENV_COLOR, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glPointParameterfv(GL_SPOT_DIRECTION, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_BORDER_COLOR, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexGenfv(GL_S, GL_FOG_COLOR, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexParameterfv(GL_TEXTURE_2D, GL_EYE_PLANE, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    glSamplerParameterfv(sampler, GL_TEXTURE_SWIZZLE_RGBA, value);
    CHECK_ERROR(GL_INVALID_ENUM);
    munmap(pages, 2 * page);
}

int main(void) {
    RUN(test_wild_floats);
    RUN(test_wild_integers);
    RUN(test_null);
    RUN(test_a_parameter_of_another_command_takes_one_value);
    return finish();
}
