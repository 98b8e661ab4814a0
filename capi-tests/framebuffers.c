/* Framebuffer objects: names, attachments, completeness, draw buffers and blits. */
#include "check.h"

#include <limits.h>

#define CHECK_STATUS(want) CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), want)

static void open_context_without(const char *extensions) {
    setenv("SOFTGL_DISABLE_EXTENSIONS", extensions, 1);
    open_context(SIZE, SIZE);
    unsetenv("SOFTGL_DISABLE_EXTENSIONS");
}

static GLuint new_framebuffer(void) {
    GLuint name;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    return name;
}

static GLuint attach(GLenum point, GLenum format, int size, int samples) {
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size, size);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
    return name;
}

static GLint attachment_parameter(GLenum point, GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
}

static void fill(float red, float green, float blue) {
    glColor3f(red, green, blue);
    glRectf(-1, -1, 1, 1);
}

static void test_only_the_ext_calls_take_names_that_were_not_generated(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindRenderbuffer(GL_RENDERBUFFER, 7);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindFramebufferEXT(GL_READ_FRAMEBUFFER, 7);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 7);
    CHECK(glIsFramebuffer(7) && glIsRenderbuffer(7));
    CHECK(get_integer(GL_READ_FRAMEBUFFER_BINDING) == 7 && get_integer(GL_DRAW_FRAMEBUFFER_BINDING) == 0);
    glDeleteFramebuffers(1, (const GLuint[]){7});
    CHECK(get_integer(GL_READ_FRAMEBUFFER_BINDING) == 0 && !glIsFramebuffer(7));
}

static void test_each_rule_of_completeness(void) {
    new_framebuffer();
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION);
    glRasterPos2f(0.5f, 0.5f);
    CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION);
    CHECK_EQUAL(get_float(GL_CURRENT_RASTER_POSITION), 0);
    GLuint hits[4];
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glRectf(0, 0, 1, 1);
    CHECK_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 0);
    attach(GL_DEPTH_ATTACHMENT, GL_RGBA8, 4, 0);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, 0, 4);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, 4, 4);
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
    CHECK(get_integer(GL_DEPTH_BITS) == 16 && get_integer(GL_RED_BITS) == 0 && get_integer(GL_ACCUM_RED_BITS) == 0);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, (GLfloat[1]){0});
    CHECK_ERROR(GL_INVALID_OPERATION);
    attach(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 9, 1);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
}

static void test_without_the_arb_extension_completeness_is_strict(void) {
    open_context_without("GL_ARB_framebuffer_object");
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    for (GLuint i = 0; i < 2; i++) {
        glNamedRenderbufferStorageEXT(1 + i, GL_RGBA8, 4, 4 + (int)i);
        glFramebufferRenderbufferEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, 1 + i);
    }
    CHECK_EQUAL(glCheckFramebufferStatusEXT(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT);
    glNamedRenderbufferStorageEXT(2, GL_RGB8, 4, 4);
    CHECK_EQUAL(glCheckFramebufferStatusEXT(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_FORMATS_EXT);
    glFramebufferRenderbufferEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 0);
    CHECK_EQUAL(glCheckFramebufferStatusEXT(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER);
    glDrawBuffer(GL_NONE);
    CHECK_EQUAL(glCheckFramebufferStatusEXT(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER);
    glNamedRenderbufferStorageEXT(2, GL_ALPHA8, 4, 4);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void test_refused_storage_keeps_the_old(void) {
    GLint width = 0;
    new_framebuffer();
    attach(GL_COLOR_ATTACHMENT0, GL_RGB5, 4, 0);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, get_integer(GL_MAX_RENDERBUFFER_SIZE) + 1, 1);
    CHECK_ERROR(GL_INVALID_VALUE);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, get_integer(GL_MAX_SAMPLES) + 1, GL_RGBA8, 1, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_COMPRESSED_RGB, 1, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA32F_ARB, 16384, 16384);
    CHECK_ERROR(GL_OUT_OF_MEMORY);
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    CHECK_EQUAL(width, 4);
    CHECK_PIXEL(3, 3, 0, 0, 0, 255);
}

static void test_attachment_queries_and_deletion(void) {
    CHECK_EQUAL(attachment_parameter(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), 24);
    CHECK_EQUAL(attachment_parameter(GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
    GLuint other = new_framebuffer();
    GLuint both = attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH32F_STENCIL8, 4, 0);
    CHECK_EQUAL(attachment_parameter(GL_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), both);
    CHECK_EQUAL(attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE), GL_FLOAT);
    CHECK_EQUAL(attachment_parameter(GL_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE),
                GL_UNSIGNED_NORMALIZED);
    attachment_parameter(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
    CHECK_ERROR(GL_INVALID_OPERATION);
    attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
    CHECK_ERROR(GL_INVALID_ENUM);

    new_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, both);
    attachment_parameter(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDeleteRenderbuffers(1, &both);
    CHECK_EQUAL(attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
    glBindFramebuffer(GL_FRAMEBUFFER, other);
    CHECK_EQUAL(attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_RENDERBUFFER);
}

static void test_an_attachment_beyond_the_limit_is_an_unknown_token(void) {
    const GLenum beyond = GL_COLOR_ATTACHMENT0 + (GLenum)get_integer(GL_MAX_COLOR_ATTACHMENTS);
    new_framebuffer();
    CHECK_EQUAL(attachment_parameter(beyond, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), -1);
    CHECK_ERROR(GL_INVALID_ENUM);
    attach(beyond, GL_RGBA8, 1, 0);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glDrawBuffer(beyond);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_only_the_extensions_let_every_draw_buffer_be_read(void) {
    static const GLenum buffers[] = {GL_NONE, GL_FRONT_AND_BACK};
    for (int i = 0; i < COUNT(buffers); i++) {
        glReadBuffer(buffers[i]);
        CHECK_EQUAL(get_integer(GL_READ_BUFFER), buffers[i]);
    }
    open_context_without("GL_ARB_framebuffer_object,GL_EXT_framebuffer_object");
    for (int i = 0; i < COUNT(buffers); i++) {
        glReadBuffer(buffers[i]);
        CHECK_ERROR(GL_INVALID_ENUM);
        CHECK_EQUAL(get_integer(GL_READ_BUFFER), GL_FRONT);
    }
}

static void test_drawing_follows_a_texture_that_is_redefined(void) {
    GLubyte texels[2][4];
    glBindTexture(GL_TEXTURE_3D, 1);
    new_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 2, 1);
    glTexImage3D(GL_TEXTURE_3D, 2, GL_RGBA8, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    for (int pass = 0; pass < 2; pass++) {
        glTexImage3D(GL_TEXTURE_3D, 2, pass ? GL_RGBA16 : GL_RGBA8, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        fill(0, 1, 0);
        glGetTexImage(GL_TEXTURE_3D, 2, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        CHECK(texels[0][1] == 0 && texels[1][1] == 255);
    }
}

static void test_draw_buffers_belong_to_their_framebuffer(void) {
    glDrawBuffer(GL_RIGHT);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDrawBuffer(GL_COLOR_ATTACHMENT0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    new_framebuffer();
    for (GLenum i = 0; i < 3; i++) attach(GL_COLOR_ATTACHMENT0 + i, i == 2 ? GL_RG16F : GL_RGBA8, 8 - (int)i, 0);
    glDrawBuffersARB(2, (const GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT1});
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDrawBuffersARB(3, (const GLenum[]){GL_COLOR_ATTACHMENT2, GL_NONE, GL_COLOR_ATTACHMENT0});
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    glDrawBuffer(GL_NONE);
    glPopAttrib();
    CHECK_EQUAL(get_integer(GL_DRAW_BUFFER2_ARB), GL_COLOR_ATTACHMENT0);
    fill(1, 0, 1);
    CHECK_PIXEL(5, 5, 255, 0, 255, 255);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    CHECK_PIXEL(5, 5, 0, 0, 0, 0);
    glReadBuffer(GL_COLOR_ATTACHMENT2);
    CHECK_PIXEL(5, 5, 255, 0, 0, 255);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK(get_integer(GL_DRAW_BUFFER) == GL_FRONT && get_integer(GL_READ_BUFFER) == GL_FRONT);
}

static void test_a_smaller_attachment_does_not_limit_reads(void) {
    new_framebuffer();
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    fill(0, 1, 0);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4, 0);
    CHECK_PIXEL(7, 7, 0, 255, 0, 255);
}

static void test_float_mode_follows_the_draw_buffers(void) {
    new_framebuffer();
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, 0);
    attach(GL_COLOR_ATTACHMENT1, GL_RGBA32F_ARB, 1, 0);
    CHECK_EQUAL(get_integer(GL_RGBA_FLOAT_MODE_ARB), GL_FALSE);
    glDrawBuffer(GL_COLOR_ATTACHMENT1);
    CHECK_EQUAL(get_integer(GL_RGBA_FLOAT_MODE_ARB), GL_TRUE);
}

static void test_float_buffers_are_read_unclamped_unless_asked(void) {
    GLfloat color[4];
    new_framebuffer();
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA16F_ARB, 1, 0);
    glClearColor(-2, 3.5f, 0.25f, 1);
    CHECK_EQUAL(get_float(GL_COLOR_CLEAR_VALUE), -2);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
    CHECK(color[0] == -2 && color[1] == 3.5f);
    glClampColorARB(GL_CLAMP_READ_COLOR_ARB, GL_TRUE);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
    CHECK(color[0] == 0 && color[1] == 1 && color[2] == 0.25f);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_EQUAL(get_float(GL_COLOR_CLEAR_VALUE), 0);
}

static void test_srgb_is_stored_as_drawn_and_decoded_when_sampled(void) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_SRGB8_EXT, 1, 1);
    new_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glClearColor(1, 0.2f, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_PIXEL(0, 0, 255, 51, 0, 255);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glEnable(GL_TEXTURE_2D);
    fill(1, 1, 1);
    CHECK_PIXEL(0, 0, 255, 8, 0, 255);
}

static void test_a_blit_resolves_samples(void) {
    new_framebuffer();
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, SIZE, 2);
    CHECK_EQUAL(get_integer(GL_SAMPLES), 4);
    glRectf(-1, -1, 1.0f / SIZE, 1);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, (GLfloat[1]){0});
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE / 2, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, SIZE, SIZE, SIZE, 0, 0, SIZE, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_PIXEL(SIZE / 2 - 2, 9, 0, 0, 0, 0);
    CHECK_PIXEL(SIZE / 2 - 1, 9, 128, 128, 128, 128);
    CHECK_PIXEL(SIZE / 2, 9, 255, 255, 255, 255);
}

static void test_a_blit_obeys_only_the_scissor(void) {
    new_framebuffer();
    attach(GL_COLOR_ATTACHMENT0, GL_RGB32F_ARB, 2, 0);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 2, 0);
    fill(0, 1, 1);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 2, 2, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 2, 2, GL_STENCIL_BUFFER_BIT, GL_LINEAR);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(8, 8, 8, 8);
    glBlitFramebuffer(0, 0, 2, 2, INT_MIN, INT_MAX, INT_MAX, INT_MIN, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_PIXEL(15, 8, 0, 255, 255, 255);
    CHECK_PIXEL(16, 8, 0, 0, 0, 0);
}

static void test_a_blit_is_limited_only_by_the_buffers_that_it_copies(void) {
    GLuint names[2];
    for (int i = 0; i < 2; i++) {
        names[i] = new_framebuffer();
        attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
        fill(0, (float)i, 1);
        attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4, 0);
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, names[0]);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, names[1]);
    CHECK_PIXEL(3, 3, 0, 0, 255, 255);
    CHECK_PIXEL(4, 4, 0, 255, 255, 255);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, names[0]);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, names[1]);
    CHECK_PIXEL(7, 7, 0, 0, 255, 255);
}

static void test_only_the_ext_blit_is_compiled_into_lists(void) {
    glNewList(1, GL_COMPILE);
    glBlitFramebufferEXT(0, 0, 1, 1, 0, 0, 1, 1, GL_ACCUM_BUFFER_BIT, GL_NEAREST);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_REPEAT);
    glEndList();
    CHECK_ERROR(GL_INVALID_ENUM);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_VALUE);
}

static void test_direct_access_leaves_the_bindings_alone(void) {
    GLint value = 0;
    glNamedRenderbufferStorageMultisampleEXT(3, 1, GL_R8, 2, 2);
    glNamedFramebufferRenderbufferEXT(5, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, 3);
    glFramebufferDrawBufferEXT(5, GL_COLOR_ATTACHMENT1);
    glFramebufferReadBufferEXT(5, GL_NONE);
    CHECK_EQUAL(glCheckNamedFramebufferStatusEXT(5, GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    glGetFramebufferParameterivEXT(5, GL_DRAW_BUFFER0_ARB, &value);
    CHECK_EQUAL(value, GL_COLOR_ATTACHMENT1);
    glGetNamedRenderbufferParameterivEXT(3, GL_RENDERBUFFER_SAMPLES, &value);
    CHECK_EQUAL(value, 4);
    CHECK(get_integer(GL_FRAMEBUFFER_BINDING) == 0 && get_integer(GL_RENDERBUFFER_BINDING) == 0);
}

int main(void) {
    RUN(test_only_the_ext_calls_take_names_that_were_not_generated);
    RUN(test_each_rule_of_completeness);
    RUN(test_without_the_arb_extension_completeness_is_strict);
    RUN(test_refused_storage_keeps_the_old);
    RUN(test_attachment_queries_and_deletion);
    RUN(test_an_attachment_beyond_the_limit_is_an_unknown_token);
    RUN(test_only_the_extensions_let_every_draw_buffer_be_read);
    RUN(test_drawing_follows_a_texture_that_is_redefined);
    RUN(test_draw_buffers_belong_to_their_framebuffer);
    RUN(test_a_smaller_attachment_does_not_limit_reads);
    RUN(test_float_mode_follows_the_draw_buffers);
    RUN(test_float_buffers_are_read_unclamped_unless_asked);
    RUN(test_srgb_is_stored_as_drawn_and_decoded_when_sampled);
    RUN(test_a_blit_resolves_samples);
    RUN(test_a_blit_obeys_only_the_scissor);
    RUN(test_a_blit_is_limited_only_by_the_buffers_that_it_copies);
    RUN(test_only_the_ext_blit_is_compiled_into_lists);
    RUN(test_direct_access_leaves_the_bindings_alone);
    return finish();
}
