/* What programs expect at the edges of the state machine: functions that we lack, the back buffer of a single-buffered
 * context, names that direct state access makes, and levels and biases of any value. */
#include <math.h>

#include "check.h"

#define GIVES(call, error) (call, CHECK_ERROR(error))

/* Mesa's libOSMesa exports these, so we do, though no version or extension of ours has them. */
GLuint glCreateShaderProgramv(GLenum type, GLsizei count, const GLchar *const *strings);
void glColorTable(GLenum target, GLenum internal, GLsizei width, GLenum format, GLenum type, const void *table);

static void test_a_function_that_we_lack_is_refused_by_name(void) {
    char message[256] = "";
    glEnable(GL_DEBUG_OUTPUT);
    CHECK_EQUAL(glCreateShaderProgramv(GL_VERTEX_SHADER, 0, NULL), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glGetDebugMessageLog(1, sizeof message, NULL, NULL, NULL, NULL, NULL, message);
    CHECK(strstr(message, "glCreateShaderProgramv") != NULL);
    GIVES(glColorTable(0, 0, 0, 0, 0, NULL), GL_INVALID_OPERATION);
    CHECK(!OSMesaGetProcAddress("glColorTable"));
}

static void test_the_back_buffer_is_the_only_one(void) {
    glDrawBuffer(GL_NONE);
    glDrawBuffer(GL_BACK);
    glReadBuffer(GL_BACK_LEFT);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_PIXEL(0, 0, 255, 0, 0, 255);
    CHECK(check_buffer[0] == 255 && get_integer(GL_DRAW_BUFFER) == GL_BACK);
    GIVES(glDrawBuffer(GL_BACK_RIGHT), GL_INVALID_OPERATION);
}

static void test_direct_state_access_makes_its_object_before_it_fails(void) {
    GLint value;
    GIVES(glTextureImage2DEXT(1, GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_ENUM);
    GIVES(glGenerateTextureMipmapEXT(2, GL_TEXTURE_RECTANGLE_ARB), GL_INVALID_ENUM);
    GIVES(glGetTextureLevelParameterivEXT(3, GL_TEXTURE_CUBE_MAP, 0, GL_TEXTURE_WIDTH, &value), GL_INVALID_ENUM);
    GIVES(glTextureParameteriEXT(4, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, GL_TEXTURE_BASE_LEVEL, 0), GL_INVALID_ENUM);
    GIVES(glTextureStorage1DEXT(5, GL_TEXTURE_2D, 1, GL_RGBA8, 1), GL_INVALID_ENUM);
    for (GLuint name = 1; name <= 5; name++) CHECK(glIsTexture(name));
    GIVES(glBindTexture(GL_TEXTURE_3D, 1), GL_NO_ERROR);
    GIVES(glTextureParameteriEXT(6, GL_FOG, GL_TEXTURE_BASE_LEVEL, 0), GL_INVALID_ENUM);
    CHECK(!glIsTexture(6));

    GIVES(glCheckNamedFramebufferStatusEXT(1, GL_FOG), GL_INVALID_ENUM);
    GIVES(glNamedRenderbufferStorageEXT(1, GL_FOG, 1, 1), GL_INVALID_ENUM);
    GIVES(glNamedBufferDataEXT(1, -1, NULL, GL_STATIC_DRAW), GL_INVALID_VALUE);
    CHECK(glIsFramebuffer(1) && glIsRenderbuffer(1) && glIsBuffer(1));
}

static GLfloat parameter(GLenum name) {
    GLfloat value = -1;
    glGetTexParameterfv(GL_TEXTURE_2D, name, &value);
    return value;
}

static void check_level_drawn(int level) {
    glRectf(-1, -1, 1, 1);
    CHECK_PIXEL(0, 0, level, level, level, 255);
}

static void test_an_immutable_texture_clamps_its_levels_in_use(void) {
    GLubyte texels[64];
    glBindTexture(GL_TEXTURE_2D, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexStorage2D(GL_TEXTURE_2D, 3, GL_LUMINANCE8, 8, 8);
    for (int level = 0; level < 3; level++) {
        memset(texels, level, sizeof texels);
        glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, 8 >> level, 8 >> level, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    }
    glEnable(GL_TEXTURE_2D);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 9);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 7);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    check_level_drawn(2);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 0);
    check_level_drawn(1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 50);
    CHECK_EQUAL(parameter(GL_TEXTURE_MAX_LEVEL), 2);
    glPopAttrib();
    CHECK(parameter(GL_TEXTURE_BASE_LEVEL) == 7 && parameter(GL_TEXTURE_MAX_LEVEL) == 1);
}

static void test_any_bias_is_kept(void) {
    const GLfloat values[] = {200, -1e30f, INFINITY, 1e-30f};
    const GLenum names[] = {GL_TEXTURE_LOD_BIAS, GL_TEXTURE_LOD_BIAS_S_SGIX, GL_TEXTURE_LOD_BIAS_R_SGIX};
    for (int i = 0; i < COUNT(values); i++) {
        GLfloat of_unit = 0;
        for (int n = 0; n < COUNT(names); n++) glTexParameterf(GL_TEXTURE_2D, names[n], values[i]);
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, values[i]);
        glPushAttrib(GL_TEXTURE_BIT);
        for (int n = 0; n < COUNT(names); n++) glTexParameterf(GL_TEXTURE_2D, names[n], NAN);
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, NAN);
        glPopAttrib();
        for (int n = 0; n < COUNT(names); n++) CHECK_EQUAL(parameter(names[n]), values[i]);
        glGetTexEnvfv(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, &of_unit);
        CHECK_EQUAL(of_unit, values[i]);
    }
}

int main(void) {
    RUN(test_a_function_that_we_lack_is_refused_by_name);
    RUN(test_the_back_buffer_is_the_only_one);
    RUN(test_direct_state_access_makes_its_object_before_it_fails);
    RUN(test_an_immutable_texture_clamps_its_levels_in_use);
    RUN(test_any_bias_is_kept);
    return finish();
}
