/* The short ways of uploads, read-backs, blits and pixel rectangles give the bytes of the general ones. */
#include "drawing.h"

/* Wider than one span of a conversion, and no multiple of a vector. */
enum { WIDTH = 301, HEIGHT = 5, MOST_BYTES = WIDTH * HEIGHT * 16 };

static void fill_with_noise(GLubyte *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) bytes[i] = (GLubyte)random_below(256);
}

typedef struct Type {
    GLenum name;
    int bytes;
} Type;

/* Any bits, with a good share of floats from 0 to 1 and some that are not numbers. */
static void fill_with_elements(GLubyte *bytes, Type type) {
    fill_with_noise(bytes, MOST_BYTES);
    for (int i = 0; type.name == GL_FLOAT && i < MOST_BYTES; i += 4) {
        float fraction = (float)random_below(1 << 20) / (1 << 20);
        if (random_below(4)) memcpy(bytes + i, &fraction, 4);
    }
}

static void swap_elements(GLubyte *bytes, Type type) {
    for (GLubyte *element = bytes; element < bytes + MOST_BYTES; element += type.bytes)
        for (int i = 0; i < type.bytes / 2; i++) {
            GLubyte kept = element[i];
            element[i] = element[type.bytes - 1 - i];
            element[type.bytes - 1 - i] = kept;
        }
}

static void check_same(const void *got, const void *want, size_t size, GLenum internal, GLenum format, GLenum type) {
    if (!memcmp(got, want, size)) return;
    check_failed(__FILE__, __LINE__);
    fprintf(stderr, "0x%04x differs between the two ways for 0x%04x of 0x%04x\n", internal, format, type);
}

/* Swapped bytes always take the general way, and so do single bytes under a bias that is too small to show. */
static void compare_conversions(GLenum internal, GLenum format, Type type, GLenum stored_format) {
    static GLubyte source[MOST_BYTES + 1], results[2][MOST_BYTES + 1];
    /* Nothing asks the program to align its pixels. */
    GLubyte *pixels = source + 1;
    fill_with_elements(pixels, type);
    for (int general = 0; general < 2; general++) {
        glPixelStorei(GL_UNPACK_SWAP_BYTES, general);
        glPixelTransferf(GL_RED_SCALE, general && type.bytes == 1 ? 1.0000001f : 1);
        if (general) swap_elements(pixels, type);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal, WIDTH, HEIGHT, 0, format, type.name, pixels);
        glGetTexImage(GL_TEXTURE_2D, 0, stored_format, type.bytes == 1 ? GL_HALF_FLOAT : GL_FLOAT, results[general]);
    }
    check_same(results[0], results[1], MOST_BYTES, internal, format, type.name);

    for (int general = 0; general < 2; general++) {
        glPixelStorei(GL_PACK_SWAP_BYTES, general);
        memset(results[general], 0, MOST_BYTES + 1);
        glGetTexImage(GL_TEXTURE_2D, 0, format, type.name, results[general] + 1);
    }
    glPixelStorei(GL_PACK_SWAP_BYTES, 0);
    swap_elements(results[1] + 1, type);
    check_same(results[0] + 1, results[1] + 1, MOST_BYTES, internal, format, type.name);
    memset(results, 0, sizeof results);
}

static void compare_packing_of_every_byte(GLenum format, GLenum type) {
    GLubyte texels[256][4];
    GLushort results[2][256];
    for (int i = 0; i < 256 * 4; i++) texels[i / 4][i % 4] = (GLubyte)(i / 4 + 77 * (i % 4));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 256, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    for (int general = 0; general < 2; general++) {
        glPixelStorei(GL_PACK_SWAP_BYTES, general);
        glGetTexImage(GL_TEXTURE_2D, 0, format, type, results[general]);
    }
    glPixelStorei(GL_PACK_SWAP_BYTES, 0);
    for (int i = 0; i < 256; i++) results[1][i] = (GLushort)(results[1][i] << 8 | results[1][i] >> 8);
    check_same(results[0], results[1], sizeof results[0], GL_RGBA8, format, type);
}

static void test_uploads_and_read_backs(void) {
    /* None has the cells of a pair below, which would be copied with the bits of their NaNs. */
    const GLenum internals[] = {GL_ALPHA8, GL_LUMINANCE8, GL_LUMINANCE8_ALPHA8, GL_RGB8,   GL_RGBA8,
                                GL_R16,    GL_RGB16,      GL_RGBA16,            GL_RGB16F, GL_RGB32F};
    const GLenum formats[] = {GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_GREEN, GL_RGB, GL_BGR, GL_RGBA, GL_BGRA};
    const Type types[] = {{GL_UNSIGNED_BYTE, 1}, {GL_BYTE, 1},       {GL_UNSIGNED_SHORT, 2},
                          {GL_SHORT, 2},         {GL_HALF_FLOAT, 2}, {GL_FLOAT, 4}};
    for (int i = 0; i < COUNT(internals); i++)
        for (int f = 0; f < COUNT(formats); f++)
            for (int t = 0; t < COUNT(types); t++) compare_conversions(internals[i], formats[f], types[t], GL_RGBA);
    const GLenum packed[][2] = {{GL_RGB, GL_UNSIGNED_SHORT_5_6_5},    {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV},
                                {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4}, {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV},
                                {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}, {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV}};
    for (int p = 0; p < COUNT(packed); p++) {
        for (int i = 0; internals[i] != GL_R16; i++) {
            compare_conversions(internals[i], packed[p][0], (Type){packed[p][1], 2}, GL_RGBA);
        }
        compare_packing_of_every_byte(packed[p][0], packed[p][1]);
    }
    compare_conversions(GL_RGBA8, GL_RGBA, (Type){GL_UNSIGNED_SHORT_4_4_4_4, 2}, GL_RGBA);
    compare_conversions(GL_RGBA8, GL_BGRA, (Type){GL_UNSIGNED_SHORT_1_5_5_5_REV, 2}, GL_RGBA);
    compare_conversions(GL_RGBA16F, GL_RGBA, (Type){GL_UNSIGNED_INT_8_8_8_8, 4}, GL_RGBA);
    compare_conversions(GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, (Type){GL_UNSIGNED_SHORT, 2}, GL_DEPTH_COMPONENT);
    compare_conversions(GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, (Type){GL_UNSIGNED_INT_24_8, 4}, GL_DEPTH_COMPONENT);
}

static void test_a_volume_is_the_same_whole_and_slice_by_slice(void) {
    enum { SIDE = 96, SLICE = SIDE * SIDE * 3 };
    static GLubyte source[SIDE * SLICE], results[2][SIDE * SLICE];
    fill_with_noise(source, sizeof source);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB8, SIDE, SIDE, SIDE, 0, GL_BGR, GL_UNSIGNED_BYTE, source);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_BGR, GL_UNSIGNED_BYTE, results[0]);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB16, SIDE, SIDE, SIDE, 0, GL_BGR, GL_UNSIGNED_BYTE, NULL);
    for (int z = 0; z < SIDE; z++)
        glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, z, SIDE, SIDE, 1, GL_BGR, GL_UNSIGNED_BYTE, source + z * SLICE);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_BGR, GL_UNSIGNED_BYTE, results[1]);
    CHECK(!memcmp(results[0], source, sizeof source));
    CHECK(!memcmp(results[1], source, sizeof source));
}

/* Long rows of blocks are decoded as vectors, and single blocks are not. */
static void test_blocks_are_the_same_together_and_one_by_one(void) {
    enum { COLUMNS = 38, ROWS = 31, W = 4 * COLUMNS - 1, H = 4 * ROWS - 2 };
    const Type formats[] = {{GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8},   {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 8},
                            {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, 16}, {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16},
                            {GL_COMPRESSED_RED_RGTC1, 8},           {GL_COMPRESSED_SIGNED_RED_RGTC1, 8},
                            {GL_COMPRESSED_RG_RGTC2, 16},           {GL_COMPRESSED_SIGNED_RG_RGTC2, 16}};
    const GLubyte extremes[] = {0, 0x7F, 0x80, 0x81, 0xFF};
    static GLubyte blocks[COLUMNS * ROWS * 16];
    static GLfloat texels[2][W * H * 4];
    for (int f = 0; f < COUNT(formats); f++) {
        GLenum format = formats[f].name;
        int size = formats[f].bytes;
        fill_with_noise(blocks, sizeof blocks);
        for (size_t i = 0; i < sizeof blocks / 2; i++) blocks[i] = extremes[random_below(COUNT(extremes))];
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, W, H, 0, COLUMNS * ROWS * size, blocks);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels[0]);
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, W, H, 0, COLUMNS * ROWS * size, NULL);
        for (int i = 0; i < COLUMNS * ROWS; i++) {
            int x = i % COLUMNS * 4, y = i / COLUMNS * 4;
            int width = W - x < 4 ? W - x : 4, height = H - y < 4 ? H - y : 4;
            glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, x, y, width, height, format, size, blocks + i * size);
        }
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels[1]);
        check_same(texels[0], texels[1], sizeof texels[0], format, GL_RGBA, GL_FLOAT);
    }
}

enum { SIDE = 200, FRAME_BYTES = SIDE * SIDE * 4 };
static GLubyte noise[SIDE * SIDE * 16];

static void open_noisy_frame(void) {
    open_context(SIDE, SIDE);
    fill_with_noise(noise, sizeof noise);
    for (size_t i = 0; i < sizeof noise / 2; i += 4) memcpy(noise + i, &(float){random_between(-1, 2)}, 4);
}

static void restore_frame(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glDisable(GL_SCISSOR_TEST);
    glPixelZoom(1, 1);
    glWindowPos2i(0, 0);
    glDrawPixels(SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, noise + sizeof noise - FRAME_BYTES);
    glPopAttrib();
}

/* While samples are counted, pixels have to become fragments. */
static void test_rectangles_are_the_same_with_and_without_fragments(void) {
    const GLenum pairs[][2] = {{GL_RGBA, GL_UNSIGNED_BYTE},       {GL_BGR, GL_UNSIGNED_BYTE},
                               {GL_RGB, GL_UNSIGNED_SHORT_5_6_5}, {GL_LUMINANCE, GL_UNSIGNED_SHORT},
                               {GL_RGB, GL_FLOAT},                {GL_NONE, GL_NONE}};
    static GLubyte frames[2][FRAME_BYTES];
    open_noisy_frame();
    glEnable(GL_SCISSOR_TEST);
    for (int round = 0; round < 120; round++) {
        const GLenum *pair = pairs[round % COUNT(pairs)];
        const GLfloat *place = random_vector(-40, 60);
        int is_top_down = random_below(2), corner = random_below(60) - 20;
        glScissor(random_below(30), 9, 160, 180);
        glPixelZoom(1, is_top_down ? -1 : 1);
        glWindowPos2f(place[0], place[1] + (is_top_down ? 170 : 0));
        for (int counted = 0; counted < 2; counted++) {
            restore_frame();
            if (counted) glBeginQuery(GL_SAMPLES_PASSED, 1);
            if (pair[0]) glDrawPixels(151, 170, pair[0], pair[1], noise);
            else glCopyPixels(corner, corner, 171, 170, GL_COLOR);
            if (counted) glEndQuery(GL_SAMPLES_PASSED);
            glFinish();
            memcpy(frames[counted], check_buffer, FRAME_BYTES);
        }
        check_same(frames[0], frames[1], FRAME_BYTES, GL_RGBA8, pair[0], pair[1]);
    }
}

static void test_a_flipped_blit_reverses_the_rows(void) {
    const GLubyte (*before)[SIDE][4] = (const void *)(noise + sizeof noise - FRAME_BYTES);
    open_noisy_frame();
    const GLubyte (*after)[SIDE][4] = (const void *)check_buffer;
    restore_frame();
    /* Its lowest 20 rows would come from below the frame, and its highest 10 would go there. */
    glBlitFramebuffer(10, -20, 110, 130, 50, 140, 150, -10, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glFinish();
    int wrong = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            int is_written = x >= 50 && x < 150 && y < 120;
            wrong += memcmp(after[y][x], is_written ? before[119 - y][x - 40] : before[y][x], 4) != 0;
        }
    CHECK_EQUAL(wrong, 0);
}

/* One slice of this block spans 2 * 8 + 2 texels of the volume, which is just as many as the whole block has. */
static void test_a_block_inside_a_volume_keeps_its_rows(void) {
    static GLuint volume[3][4][8], block[3][3][2];
    fill_with_noise((GLubyte *)block, sizeof block);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 8, 4, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, volume);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 2, 3, 3, GL_RGBA, GL_UNSIGNED_BYTE, block);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, volume);
    int wrong = 0;
    for (int z = 0; z < 3; z++)
        for (int y = 0; y < 4; y++)
            for (int x = 0; x < 8; x++) wrong += volume[z][y][x] != (x < 2 && y < 3 ? block[z][y][x] : 0);
    CHECK_EQUAL(wrong, 0);
}

int main(void) {
    RUN(test_uploads_and_read_backs);
    RUN(test_a_volume_is_the_same_whole_and_slice_by_slice);
    RUN(test_a_block_inside_a_volume_keeps_its_rows);
    RUN(test_blocks_are_the_same_together_and_one_by_one);
    RUN(test_rectangles_are_the_same_with_and_without_fragments);
    RUN(test_a_flipped_blit_reverses_the_rows);
    return finish();
}
