/* Attachments of array, layered and multisample textures, and the rules of blits and invalidation. */
#include "profile.h"

#define CHECK_STATUS(want) CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), want)

/* Of 4 by 4 texels, with 3 layers or 6 faces where the target has them. */
static GLuint new_texture(GLenum target, GLenum format) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    switch (target) {
    case GL_TEXTURE_1D_ARRAY: glTexStorage2D(target, 1, format, 4, 3); break;
    case GL_TEXTURE_2D_ARRAY: case GL_TEXTURE_3D: glTexStorage3D(target, 1, format, 4, 4, 3); break;
    case GL_TEXTURE_2D_MULTISAMPLE: glTexImage2DMultisample(target, 4, format, 4, 4, GL_FALSE); break;
    case GL_TEXTURE_2D_MULTISAMPLE_ARRAY: glTexImage3DMultisample(target, 4, format, 4, 4, 3, GL_TRUE); break;
    case GL_TEXTURE_BUFFER: break;
    default: glTexStorage2D(target, 1, format, 4, 4);
    }
    return texture;
}

static GLint attachment_parameter(GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, &value);
    return value;
}

static void attach_layer(GLenum target, GLuint texture, int layer) {
    if (target == GL_TEXTURE_CUBE_MAP)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)layer, texture, 0);
    else
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, layer);
}

static void test_a_clear_reaches_all_layers_or_one(void) {
    static const GLenum targets[] = {GL_TEXTURE_1D_ARRAY, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
    bound_framebuffer();
    for (int i = 0; i < COUNT(targets); i++) {
        const GLuint texture = new_texture(targets[i], GL_RGBA8);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
        CHECK_EQUAL(attachment_parameter(GL_FRAMEBUFFER_ATTACHMENT_LAYERED), GL_TRUE);
        glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){0, 1, 0, 1});
        attach_layer(targets[i], texture, 1);
        CHECK_EQUAL(attachment_parameter(GL_FRAMEBUFFER_ATTACHMENT_LAYERED), GL_FALSE);
        glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){1, 1, 0, 1});
        for (int layer = 0; layer < 3; layer++) {
            attach_layer(targets[i], texture, layer);
            CHECK_PIXEL(3, 0, layer == 1 ? 255 : 0, 255, 0, 255);
        }
    }
}

static void test_layered_attachments_must_agree(void) {
    const GLuint array = new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8);
    bound_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, new_texture(GL_TEXTURE_CUBE_MAP, GL_DEPTH_COMPONENT24), 0);
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, new_texture(GL_TEXTURE_3D, GL_RGBA8), 0);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, array, 0, 0);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, array, 0, 3);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

static void test_a_layered_cube_map_needs_every_face(void) {
    GLuint cube;
    bound_framebuffer();
    glGenTextures(1, &cube);
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, cube, 0);
    for (GLenum face = GL_TEXTURE_CUBE_MAP_POSITIVE_X; face <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z; face++) {
        CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
        glTexImage2D(face, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_FLOAT, NULL);
    }
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_Y, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_FLOAT, NULL);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

static void test_sample_locations_must_agree(void) {
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, new_texture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_R8), 0, 2);
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
    CHECK_EQUAL(get_integer(GL_SAMPLES), 4);
    const GLuint unfixed = new_texture(GL_TEXTURE_2D_MULTISAMPLE, GL_R8);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D_MULTISAMPLE, unfixed, 0);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    CHECK_GIVES(GL_INVALID_VALUE, glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, unfixed, 1));
}

static void test_misuse_of_attachments(void) {
    const GLuint plain = new_texture(GL_TEXTURE_2D, GL_RGBA8), array = new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8);
    const GLuint buffer = new_texture(GL_TEXTURE_BUFFER, GL_NONE);
    bound_framebuffer();
    CHECK_GIVES(GL_INVALID_VALUE, glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 77, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, buffer, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, plain, 0, 0));
    CHECK_GIVES(GL_INVALID_VALUE, glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0, -1));
    CHECK_GIVES(GL_INVALID_VALUE, glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0, 2048));
    CHECK_GIVES(GL_INVALID_OPERATION,
                glFramebufferTexture3D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D_ARRAY, array, 0, 0));
    CHECK_EQUAL(attachment_parameter(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
}

static GLenum blit_error(GLenum from, GLenum to, GLenum filter) {
    const GLuint source = bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, from, 0);
    bound_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, from, 0);
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT1, to, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, 2, 2, GL_COLOR_BUFFER_BIT, filter);
    return glGetError();
}

static void test_blits_keep_integers_apart(void) {
    CHECK_EQUAL(blit_error(GL_RGBA8, GL_R11F_G11F_B10F, GL_LINEAR), GL_NO_ERROR);
    CHECK_EQUAL(blit_error(GL_RGBA8UI, GL_R32UI, GL_NEAREST), GL_NO_ERROR);
    CHECK_EQUAL(blit_error(GL_RGBA8UI, GL_R32UI, GL_LINEAR), GL_INVALID_OPERATION);
    CHECK_EQUAL(blit_error(GL_RGBA8UI, GL_RGBA8I, GL_NEAREST), GL_INVALID_OPERATION);
    CHECK_EQUAL(blit_error(GL_RGBA8, GL_RGBA8I, GL_NEAREST), GL_INVALID_OPERATION);
    CHECK_EQUAL(blit_error(GL_RGBA8I, GL_RGBA32F, GL_NEAREST), GL_INVALID_OPERATION);
}

static void test_invalidation(void) {
    const GLenum color = GL_COLOR, depth = GL_DEPTH_ATTACHMENT, beyond = GL_COLOR_ATTACHMENT8;
    CHECK_GIVES(GL_NO_ERROR, glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &color));
    CHECK_GIVES(GL_INVALID_ENUM, glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &depth));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateFramebuffer(GL_FRAMEBUFFER, -1, &color));
    bound_framebuffer();
    CHECK_GIVES(GL_NO_ERROR, glInvalidateSubFramebuffer(GL_READ_FRAMEBUFFER, 1, &depth, 0, 0, 1, 1));
    CHECK_GIVES(GL_INVALID_VALUE, glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, &depth, 0, 0, -1, 1));
    CHECK_GIVES(GL_INVALID_ENUM, glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &color));
    CHECK_GIVES(GL_INVALID_OPERATION, glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &beyond));
}

static void test_a_clear_reaches_layers_that_another_attachment_lacks(void) {
    GLubyte colors[3][4 * 4][4];
    GLfloat depths[3][4 * 4];
    GLuint shallow;
    glGenTextures(1, &shallow);
    glBindTexture(GL_TEXTURE_2D_ARRAY, shallow);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 4, 4, 2);
    const GLuint depth = new_texture(GL_TEXTURE_2D_ARRAY, GL_DEPTH_COMPONENT32F);
    const GLuint color = new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8);
    bound_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, shallow, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, color, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearBufferfv(GL_COLOR, 1, (const GLfloat[]){0, 1, 0, 1});
    glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){1, 0, 0, 1});
    glClear(GL_DEPTH_BUFFER_BIT);
    CHECK_PIXEL(0, 0, 255, 0, 0, 255);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_BYTE, colors);
    CHECK(colors[2][0][0] == 0 && colors[2][0][1] == 255);
    glBindTexture(GL_TEXTURE_2D_ARRAY, depth);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    CHECK_EQUAL(depths[2][0], 1);
}

int main(void) {
    RUN_IN_BOTH(test_a_clear_reaches_all_layers_or_one);
    RUN_IN_BOTH(test_layered_attachments_must_agree);
    RUN_IN_BOTH(test_a_layered_cube_map_needs_every_face);
    RUN_IN_BOTH(test_sample_locations_must_agree);
    RUN_IN_BOTH(test_misuse_of_attachments);
    RUN_IN_BOTH(test_blits_keep_integers_apart);
    RUN_IN_BOTH(test_invalidation);
    RUN_IN_BOTH(test_a_clear_reaches_layers_that_another_attachment_lacks);
    return finish();
}
