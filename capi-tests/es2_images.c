/* The rules of OpenGL ES 2.0 and 3.0 for texture formats, completeness, framebuffers and reads. */
#include "es2.h"

static const GLubyte ORANGE[4] = {255, 128, 0, 64};

static void upload(GLenum internal, GLsizei side, GLenum format, GLenum type, const void *pixels) {
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal, side, side, 0, format, type, pixels);
}

static void set_filters(GLenum filter) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, (GLint)filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, (GLint)filter);
}

static void set_reduction(GLenum mode) { glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, (GLint)mode); }

static void test_formats_take_only_their_own_pixels(void) {
    CHECK_GIVES(GL_INVALID_OPERATION, upload(GL_RGB, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_OPERATION, upload(GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, NULL));
    CHECK_GIVES(GL_INVALID_VALUE, upload(4, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, upload(GL_RGBA, 1, GL_BGR, GL_UNSIGNED_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_ENUM, upload(GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL));
    CHECK_GIVES(is_es3() ? GL_NO_ERROR : GL_INVALID_VALUE, upload(GL_RGBA8, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
    CHECK_GIVES(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL));

    use_texture_program();
    upload(GL_BGRA, 1, GL_BGRA, GL_UNSIGNED_BYTE, ORANGE);
    CHECK_COVERS(0, 128, 255, 64);
    CHECK_GIVES(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, ORANGE));
}

static void test_the_type_decides_an_unsized_format(void) {
    const GLushort halves[2] = {0x4000, 0x3800};
    use_program(ES100_VERTEX, ES100(uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0)) / 4.0; }));
    upload(GL_LUMINANCE_ALPHA, 1, GL_LUMINANCE_ALPHA, GL_HALF_FLOAT_OES, halves);
    CHECK_COVERS(128, 128, 128, 32);
}

static void test_etc1(void) {
    /* Both halves have the base colour 0x88, 0x44, 0x00, and every texel adds 2. */
    const GLubyte block[8] = {0x88, 0x44, 0x00};
    use_texture_program();
    set_filters(GL_NEAREST);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_ETC1_RGB8_OES, 4, 4, 0, 8, block);
    CHECK_COVERS(0x8A, 0x46, 2, 255);
    CHECK_GIVES(GL_INVALID_OPERATION, glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_ETC1_RGB8_OES, 8, block));
    CHECK_GIVES(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_ETC1_RGB8_OES, 0, 0, 0, 0, NULL);
    CHECK_GIVES(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
}

static void test_depth_textures(void) {
    const GLushort half_way = 0x8000;
    use_texture_program();
    upload(GL_DEPTH_COMPONENT, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, &half_way);
    CHECK_COVERS(128, 128, 128, 255);
    if (!is_es3()) return;
    upload(GL_DEPTH_COMPONENT16, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, &half_way);
    CHECK_COVERS(0, 0, 0, 255);
    set_reduction(GL_MAX);
    CHECK_COVERS(128, 0, 0, 255);
    set_reduction(GL_WEIGHTED_AVERAGE_EXT);
    set_filters(GL_NEAREST);
    CHECK_COVERS(128, 0, 0, 255);
}

/* A linear filter would give 128. */
static void test_where_minification_starts(void) {
    const GLubyte stripes[4] = {0, 255};
    use_program(ES100_VERTEX, "#extension GL_EXT_shader_texture_lod : require\n"
                ES100(uniform sampler2D image; void main() { gl_FragColor = texture2DLodEXT(image, vec2(0.501), 0.25); }));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, 2, 1, 0, GL_ALPHA, GL_UNSIGNED_BYTE, stripes);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    CHECK_COVERS(0, 0, 0, is_es3() ? 255 : 128);
}

static void test_floats_are_not_filtered(void) {
    const GLfloat green[4] = {0, 1, 0, 1};
    use_texture_program();
    upload(GL_RGBA32F, 1, GL_RGBA, GL_FLOAT, green);
    CHECK_COVERS(0, 0, 0, 255);
    CHECK_GIVES(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
    set_reduction(GL_MIN);
    CHECK_COVERS(0, 255, 0, 255);
    set_reduction(GL_WEIGHTED_AVERAGE_EXT);
    set_filters(GL_NEAREST);
    CHECK_COVERS(0, 255, 0, 255);
}

static void test_other_sizes_need_clamping(void) {
    GLubyte white[3 * 3 * 4];
    memset(white, 255, sizeof white);
    use_texture_program();
    set_filters(GL_LINEAR);
    upload(GL_RGBA, 3, GL_RGBA, GL_UNSIGNED_BYTE, white);
    CHECK_COVERS(0, 0, 0, 255);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    CHECK_COVERS(255, 255, 255, 255);
    CHECK_GIVES(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
    CHECK_GIVES(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 3, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, white));
}

static void test_copies_add_no_component(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB565, 4);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_GIVES(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 1, 0));
    CHECK_GIVES(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, 1, 1, 0));
    if (is_es3()) CHECK_GIVES(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8, 0, 0, 1, 1, 0));
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 0, 0, 1, 1, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    use_texture_program();
    CHECK_COVERS(255, 255, 255, 255);
}

static void test_reads_convert_little(void) {
    GLubyte pixel[16] = {0};
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_GIVES(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, pixel));
    CHECK_GIVES(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel));
    CHECK_GIVES(GL_INVALID_ENUM, glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, pixel));
    glReadPixels(0, 0, 1, 1, GL_BGRA, GL_UNSIGNED_BYTE, pixel);
    CHECK(!memcmp(pixel, "\0\0\xFF\xFF", 4));
}

static void test_completeness_of_framebuffers(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 8);
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA4, 4);
    CHECK_STATUS(is_es3() ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA4, 8);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 8);
    CHECK_STATUS(is_es3() ? GL_FRAMEBUFFER_UNSUPPORTED : GL_FRAMEBUFFER_COMPLETE);
    CHECK_GIVES(GL_INVALID_ENUM, glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA, 1, 1));

    glBindFramebuffer(GL_FRAMEBUFFER, 8);
    glBindTexture(GL_TEXTURE_2D, 1);
    upload(GL_LUMINANCE, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    upload(GL_RGBA, 2, GL_RGBA, GL_FLOAT, NULL);
    CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 1);
    CHECK_STATUS(is_es3() ? GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT : GL_FRAMEBUFFER_COMPLETE);
    upload(GL_RGB, 2, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
}

static void test_draw_buffers_keep_their_places(void) {
    CHECK_GIVES(GL_NO_ERROR, glDrawBuffersEXT(1, (GLenum[]){GL_BACK}));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawBuffersEXT(2, ((GLenum[]){GL_BACK, GL_NONE})));
    CHECK_GIVES(GL_INVALID_ENUM, glDrawBuffersEXT(1, (GLenum[]){GL_FRONT}));
    CHECK_GIVES(GL_NO_ERROR, glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_EXT}));
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawBuffersEXT(1, (GLenum[]){GL_COLOR_ATTACHMENT1}));
    CHECK_GIVES(GL_NO_ERROR, glDrawBuffersEXT(2, ((GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT1})));
    CHECK_GIVES(GL_INVALID_ENUM, glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_EXT}));
    CHECK_GIVES(GL_NO_ERROR, glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_ATTACHMENT0}));
    CHECK_GIVES(GL_INVALID_ENUM, glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_ATTACHMENT1}));
    CHECK_GIVES(GL_INVALID_ENUM, glDiscardFramebufferEXT(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_ATTACHMENT15}));
}

static void test_blits_and_samples(void) {
    CHECK_GIVES(GL_INVALID_OPERATION, glBlitFramebuffer(0, 0, 1, 1, 2, 2, 3, 3, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
    CHECK_GIVES(GL_INVALID_OPERATION, glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8UI, 4, 4));
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 4, 4);
    glBindFramebuffer(GL_FRAMEBUFFER, 8);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA4, 4);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 7);
    CHECK_GIVES(GL_INVALID_OPERATION, glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    CHECK_GIVES(GL_INVALID_OPERATION, glBlitFramebuffer(0, 0, 1, 1, 2, 2, 3, 3, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    CHECK_GIVES(GL_NO_ERROR, glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST));
}

static void test_srgb_is_always_encoded(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, SIZE);
    use_program(ES100_VERTEX, ES100(void main() { gl_FragColor = vec4(0.5); }));
    CHECK_COVERS(188, 188, 188, 128);
}

static void test_floats_are_not_blended(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA32F, 4);
    use_texture_program();
    CHECK_GIVES(GL_NO_ERROR, cover_from_client());
    glEnable(GL_BLEND);
    CHECK_GIVES(GL_INVALID_OPERATION, cover_from_client());
}

static void test_s3tc_takes_texels(void) {
    static const GLubyte texels[8 * 8 * 4];
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 8, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    CHECK_GIVES(GL_NO_ERROR, glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 4, 8, GL_RGBA, GL_UNSIGNED_BYTE, texels));
    CHECK_GIVES(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 4, GL_RGBA, GL_UNSIGNED_BYTE, texels));
    CHECK_GIVES(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_ALPHA, GL_UNSIGNED_BYTE, texels));
    CHECK_GIVES(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4));
    CHECK_GIVES(GL_INVALID_VALUE,
                glTexImage2D(GL_TEXTURE_2D, 0, GL_ETC1_RGB8_OES, 4, 4, 0, GL_ETC1_RGB8_OES, GL_UNSIGNED_BYTE, texels));
}

static void test_other_depths_need_clamping(void) {
    const GLubyte white[3] = {255, 255, 255};
    use_program(ES100_VERTEX, "#extension GL_OES_texture_3D : require\n"
                ES100(uniform lowp sampler3D image; void main() { gl_FragColor = texture3D(image, vec3(0.5)); }));
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3DOES(GL_TEXTURE_3D, 0, GL_LUMINANCE, 1, 1, 3, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, white);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    CHECK_COVERS(0, 0, 0, 255);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    CHECK_COVERS(255, 255, 255, 255);
    CHECK_GIVES(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_3D));
}

static void test_bgra_counts_as_sized(void) {
    GLint format = 0;
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_BGRA, 1, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_BGRA, GL_UNSIGNED_BYTE, ORANGE);
    use_texture_program();
    CHECK_COVERS(0, 128, 255, 64);
    glBindFramebuffer(GL_FRAMEBUFFER, 7);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_BGRA, 1);
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_INTERNAL_FORMAT, &format);
    CHECK_EQUAL(format, GL_BGRA);
}

/* Shows 0 as 128, and 65,536 as 64 more. */
static void test_a_border_is_clamped_to_the_range_of_floats(void) {
    use_program(ES300_VERTEX, ES300(uniform highp sampler2D image; out vec4 color;
                                    void main() { color = vec4(texture(image, vec2(9)).rgb / 262144.0 + 0.5, 1); }));
    set_filters(GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[4]){1e6f, -1e6f, 32768});
    upload(GL_RGB32F, 1, GL_RGB, GL_FLOAT, NULL);
    CHECK_COVERS(255, 0, 159, 255);
    upload(GL_RGB16F, 1, GL_RGB, GL_FLOAT, NULL);
    CHECK_COVERS(191, 64, 159, 255);
    upload(GL_R11F_G11F_B10F, 1, GL_RGB, GL_FLOAT, NULL);
    CHECK_COVERS(191, 128, 159, 255);
    upload(GL_RGB9_E5, 1, GL_RGB, GL_FLOAT, NULL);
    CHECK_COVERS(191, 128, 159, 255);
}

int main(void) {
    RUN_IN_ES2_AND_3(test_s3tc_takes_texels);
    RUN_IN_ES2_AND_3(test_formats_take_only_their_own_pixels);
    RUN_IN_ES2_AND_3(test_the_type_decides_an_unsized_format);
    RUN_IN_ES2_AND_3(test_etc1);
    RUN_IN_ES2_AND_3(test_depth_textures);
    RUN_IN_ES2_AND_3(test_where_minification_starts);
    RUN_IN_ES2_WITH("disable-extensions=OES_texture_float_linear", test_floats_are_not_filtered);
    RUN_IN_ES2_WITH("disable-extensions=OES_texture_npot", test_other_sizes_need_clamping);
    RUN_IN_ES2_WITH("disable-extensions=OES_texture_npot", test_other_depths_need_clamping);
    RUN_IN_ES3(test_bgra_counts_as_sized);
    RUN_IN_ES3(test_a_border_is_clamped_to_the_range_of_floats);
    RUN_IN_ES2_AND_3(test_copies_add_no_component);
    RUN_IN_ES2_AND_3(test_reads_convert_little);
    RUN_IN_ES2_AND_3(test_completeness_of_framebuffers);
    RUN_IN_ES2_AND_3(test_draw_buffers_keep_their_places);
    RUN_IN_ES3(test_blits_and_samples);
    RUN_IN_ES3(test_srgb_is_always_encoded);
    RUN_IN_ES2_WITH("disable-extensions=EXT_float_blend", test_floats_are_not_blended);
    return finish();
}
