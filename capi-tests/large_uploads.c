/* A large upload of blocks or packed pixels is widened as it is wanted, and no use of the texture can tell. */
#include <pthread.h>

#include "shader.h"
#include "texture.h"

enum { SIDE = 520, LAYERS = 2, FRAME = 256 };

/* A compressed format has the bytes of a block, and a packed one a format and a type. */
typedef struct Form {
    GLenum internal, format, type;
    int block_bytes;
} Form;

static const Form forms[] = {
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 0, 0, 16},
    {GL_RGB, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0},
    {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, 0, 0, 8},
    {GL_COMPRESSED_RED_RGTC1, 0, 0, 8},
    {GL_COMPRESSED_SIGNED_RG_RGTC2, 0, 0, 16},
    {GL_COMPRESSED_RGB8_ETC2, 0, 0, 8},
    {GL_COMPRESSED_RG11_EAC, 0, 0, 16},
    {GL_RGB5_A1, GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0},
    {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 0},
};
static const Form *const dxt5 = &forms[0], *const rgb565 = &forms[1];

static GLubyte noise[SIDE * SIDE * LAYERS * 2 + 1024];
static GLubyte texels[2][SIDE * SIDE * LAYERS * 4];
static GLubyte pictures[2][FRAME * FRAME * 4];

static GLsizei block_len(const Form *form, int side) { return (side + 3) / 4 * ((side + 3) / 4) * form->block_bytes; }

static void define(GLenum target, GLint level, const Form *form, const GLubyte *data) {
    int side = SIDE >> level;
    if (target == GL_TEXTURE_2D_ARRAY && form->block_bytes) {
        glCompressedTexImage3D(target, level, form->internal, side, side, LAYERS, 0, LAYERS * block_len(form, side), data);
    } else if (target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_3D) {
        glTexImage3D(target, level, form->internal, side, side, LAYERS, 0, form->format, form->type, data);
    } else if (form->block_bytes) {
        glCompressedTexImage2D(target, level, form->internal, side, side, 0, block_len(form, side), data);
    } else {
        glTexImage2D(target, level, form->internal, side, side, 0, form->format, form->type, data);
    }
}

static void replace(const Form *form, int corner, int side, const GLubyte *data) {
    if (form->block_bytes) {
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, corner, corner, side, side, form->internal, block_len(form, side), data);
    } else {
        glTexSubImage2D(GL_TEXTURE_2D, 0, corner, corner, side, side, form->format, form->type, data);
    }
}

/* Reading a level back widens all of it. */
static void widen(GLenum target, GLint level) { glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_BYTE, texels[1]); }

static void read_frame(GLubyte *picture) { glReadPixels(0, 0, FRAME, FRAME, GL_RGBA, GL_UNSIGNED_BYTE, picture); }

static void check_pictures_agree(void) {
    CHECK(!memcmp(pictures[0], pictures[1], sizeof pictures[0]));
    CHECK(memcmp(pictures[0], pictures[0] + 4, sizeof pictures[0] - 4));
    CHECK_ERROR(GL_NO_ERROR);
}

/* Shows more and more of the texture, over several flushes. */
static void draw_ever_more(void) {
    for (int step = 0, side = FRAME; step < 4; step++, side /= 2) {
        float reach = 0.1f * (float)(1 << 2 * step);
        glViewport(0, 0, side, side);
        textured_rect(-1, 1, -0.03f, -0.02f, reach / 2, reach, 0.6f);
        glFlush();
    }
}

/* Draws with two levels of a new texture, and again once they are widened. */
static void compare_lookups(GLenum target, const Form *form, GLint min_filter, GLint wrap) {
    int faces = target == GL_TEXTURE_CUBE_MAP ? 6 : 1, levels = target == GL_TEXTURE_3D ? 1 : 2;
    GLenum first = faces == 6 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X : target;
    GLuint name = new_texture(target);
    set_filters(target, min_filter, min_filter == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, levels - 1);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, wrap);
    glTexParameterf(target, GL_TEXTURE_MAX_ANISOTROPY_EXT, min_filter == GL_LINEAR_MIPMAP_LINEAR ? 4 : 1);
    for (int i = 0; i < faces * levels; i++) define(first + i % faces, i / faces, form, noise + 16 * i);
    draw_ever_more();
    read_frame(pictures[0]);
    for (int i = 0; i < faces * levels; i++) widen(first + i % faces, i / faces);
    draw_ever_more();
    read_frame(pictures[1]);
    check_pictures_agree();
    glDeleteTextures(1, &name);
}

static void test_fixed_function_lookups(void) {
    open_context(FRAME, FRAME);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < COUNT(forms); i++) {
        compare_lookups(GL_TEXTURE_2D, &forms[i], GL_NEAREST, GL_REPEAT);
        compare_lookups(GL_TEXTURE_2D, &forms[i], GL_LINEAR, GL_CLAMP_TO_BORDER);
        compare_lookups(GL_TEXTURE_2D, &forms[i], GL_LINEAR_MIPMAP_LINEAR, GL_REPEAT);
    }
    glEnable(GL_TEXTURE_CUBE_MAP);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    compare_lookups(GL_TEXTURE_CUBE_MAP, dxt5, GL_LINEAR_MIPMAP_NEAREST, GL_CLAMP_TO_EDGE);
}

static void use_lookup(const char *sampler, const char *lookup) {
    char fragment[256];
    snprintf(fragment, sizeof fragment,
             "#version 330\nuniform %s s; in vec3 at; out vec4 color; void main() { color = %s; }", sampler, lookup);
    use_program(GLSL(varying vec3 at; void main() { gl_Position = gl_Vertex; at = gl_MultiTexCoord0.xyz; }), fragment);
}

static void test_lookups_of_shaders(void) {
    static const char *const lookups[] = {
        "texture(s, at.xy)",
        "texture(s, texture(s, at.xy).rr)",
        "textureLodOffset(s, at.yx, 0.5, ivec2(3, -7))",
        "texelFetch(s, ivec2(at.xy * 500.0), 0)",
        "texelFetch(s, ivec2(at.xy * 500.0), int(gl_FragCoord.x) % 2)",
    };
    open_context(FRAME, FRAME);
    for (int i = 0; i < 4 * COUNT(lookups); i++) {
        if (i % 4 == 0) use_lookup("sampler2D", lookups[i / 4]);
        compare_lookups(GL_TEXTURE_2D, &forms[i % 4], i / 4 % 2 ? GL_LINEAR : GL_LINEAR_MIPMAP_NEAREST, GL_REPEAT);
        compare_lookups(GL_TEXTURE_2D, &forms[i % 4], i / 4 % 2 ? GL_LINEAR_MIPMAP_NEAREST : GL_LINEAR, GL_REPEAT);
    }
    use_lookup("sampler2DArray", "texture(s, vec3(at.xy, 20.0 * at.x))");
    compare_lookups(GL_TEXTURE_2D_ARRAY, dxt5, GL_LINEAR, GL_REPEAT);
    compare_lookups(GL_TEXTURE_2D_ARRAY, rgb565, GL_LINEAR, GL_REPEAT);
    use_lookup("sampler3D", "texture(s, at)");
    compare_lookups(GL_TEXTURE_3D, rgb565, GL_LINEAR, GL_REPEAT);
    use_program(GLSL(uniform sampler2D s; void main() {
                    gl_Position = gl_Vertex;
                    gl_FrontColor = texture2DLod(s, gl_MultiTexCoord0.xy, 0.0);
                }),
                GLSL(void main() { gl_FragColor = gl_Color; }));
    compare_lookups(GL_TEXTURE_2D, dxt5, GL_LINEAR, GL_REPEAT);
}

/* Does one thing to a texture that has been sampled a little. */
static void change(int way, const Form *form, GLuint name) {
    GLuint framebuffer;
    switch (way) {
    case 0: replace(form, 8, 12, noise + 100); break;
    case 1: replace(form, 100, 400, noise + 200); break;
    case 2: replace(form, 0, SIDE, noise + 300); break;
    case 3: define(GL_TEXTURE_2D, 0, form, NULL); break;
    case 4: glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 301, 301, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, noise); break;
    case 5: glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 16, 400, 0, 0, 32, 32); break;
    case 6:
        glGenerateMipmap(GL_TEXTURE_2D);
        set_filters(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
        break;
    default:
        if (form->block_bytes) break;
        glGenFramebuffers(1, &framebuffer);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0);
        if (way == 7) textured_rect(-1, 1, 0.5f, 0.5f, 0.9f, 0.9f, 0);
        if (way == 8) glBlitFramebuffer(300, 300, 400, 400, 0, 0, 100, 100, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glDeleteFramebuffers(1, &framebuffer);
    }
}

static void test_changes_keep_what_they_do_not_cover(void) {
    open_context(FRAME, FRAME);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < 2 * 9; i++) {
        for (int widens = 0; widens < 2; widens++) {
            GLuint name = new_texture(GL_TEXTURE_2D);
            set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
            define(GL_TEXTURE_2D, 0, &forms[i % 2], noise);
            if (widens) widen(GL_TEXTURE_2D, 0);
            glClear(GL_COLOR_BUFFER_BIT);
            glViewport(0, 0, 32, 32);
            draw_texture(0.1f, 0.1f);
            change(i / 2, &forms[i % 2], name);
            glViewport(32, 0, 32, 32);
            draw_texture(0.5f, 0.5f);
            read_frame(pictures[widens]);
            glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels[widens]);
            glDeleteTextures(1, &name);
        }
        check_pictures_agree();
        CHECK(!memcmp(texels[0], texels[1], SIDE * SIDE * 4));
    }
}

/* Queued draws read the buffer that the blocks go to, and the texture that they come from. */
static void test_blocks_are_read_back_under_queued_draws(void) {
    GLsizei len = block_len(dxt5, SIDE);
    glEnable(GL_TEXTURE_2D);
    set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    define(GL_TEXTURE_2D, 0, dxt5, noise);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 16 * len, NULL, GL_STREAM_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, len);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, NULL);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, len, texels[0]);
    CHECK(!memcmp(texels[0], noise, (size_t)len));
}

enum { SHARED_TEXTURES = 12 };

static void draw_each_shared_texture(void) {
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < SHARED_TEXTURES; i++) {
        glBindTexture(GL_TEXTURE_2D, (GLuint)i + 1);
        glViewport(i % 4 * 64, i / 4 * 64, 64, 64);
        draw_texture(0.2f, 0.2f);
        glFinish();
    }
}

static void *draw_in_a_sharing_context(void *picture) {
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, check_context);
    OSMesaMakeCurrent(context, picture, GL_UNSIGNED_BYTE, FRAME, FRAME);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_each_shared_texture();
    OSMesaDestroyContext(context);
    return NULL;
}

static void test_sharing_contexts_sample_and_read_at_once(void) {
    pthread_t threads[2];
    open_context(FRAME, FRAME);
    for (int i = 0; i < SHARED_TEXTURES; i++) {
        glBindTexture(GL_TEXTURE_2D, (GLuint)i + 1);
        set_filters(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
        define(GL_TEXTURE_2D, 0, &forms[i % COUNT(forms)], noise + i);
    }
    glFinish();
    for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, draw_in_a_sharing_context, pictures[i]);
    for (int i = SHARED_TEXTURES; i > 0; i--) {
        glBindTexture(GL_TEXTURE_2D, (GLuint)i);
        widen(GL_TEXTURE_2D, 0);
    }
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    check_pictures_agree();
    glClear(GL_COLOR_BUFFER_BIT);
    draw_each_shared_texture();
    read_frame(pictures[1]);
    check_pictures_agree();
}

int main(void) {
    for (size_t i = 0; i < sizeof noise; i++) noise[i] = (GLubyte)random_below(256);
    RUN(test_fixed_function_lookups);
    RUN(test_lookups_of_shaders);
    RUN(test_changes_keep_what_they_do_not_cover);
    RUN(test_blocks_are_read_back_under_queued_draws);
    RUN(test_sharing_contexts_sample_and_read_at_once);
    return finish();
}
