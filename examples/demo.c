/* Draws one receding floor with six filters, side by side, and writes the picture as a PNG.
 *
 *     demo [FILE.png]
 */
#include <softgl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { COLUMNS = 3, ROWS = 2, PANEL_WIDTH = 400, PANEL_HEIGHT = 260, GAP = 4, TEXTURE_SIZE = 256 };
enum { WIDTH = COLUMNS * (PANEL_WIDTH + GAP) - GAP, HEIGHT = ROWS * (PANEL_HEIGHT + GAP) - GAP };

static const struct panel {
    const char *label;
    float anisotropy, bias;
    GLint reduction;
} panels[ROWS * COLUMNS] = {
    {"TRILINEAR", 1, 0, GL_WEIGHTED_AVERAGE_EXT},
    {"ANISOTROPY 4X", 4, 0, GL_WEIGHTED_AVERAGE_EXT},
    {"ANISOTROPY 16X", 16, 0, GL_WEIGHTED_AVERAGE_EXT},
    {"16X, LOD BIAS +2", 16, 2, GL_WEIGHTED_AVERAGE_EXT},
    {"16X, MIN", 16, 0, GL_MIN},
    {"16X, MAX", 16, 0, GL_MAX},
};

/* Tiles of two colours with dark joints and a light stripe: MIN widens the first, and MAX the second. */
static void make_texture(void) {
    static const GLubyte joint[3] = {25, 25, 35}, stripe[3] = {255, 245, 200};
    static const GLubyte tiles[2][3] = {{200, 95, 60}, {70, 140, 160}};
    static GLubyte texels[TEXTURE_SIZE][TEXTURE_SIZE][3];
    for (int y = 0; y < TEXTURE_SIZE; y++) {
        for (int x = 0; x < TEXTURE_SIZE; x++) {
            const GLubyte *color = tiles[(x / 128 + y / 128) % 2];
            if (x % 128 / 4 == 16 || y % 128 / 4 == 16) color = stripe;
            if (x % 128 < 5 || y % 128 < 5) color = joint;
            memcpy(texels[y][x], color, 3);
        }
    }
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, TEXTURE_SIZE, TEXTURE_SIZE, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
}

static void draw_floor(const struct panel *panel) {
    static const float corners[4][2] = {{-300, 300}, {300, 300}, {300, -300}, {-300, -300}};
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, panel->anisotropy);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_EXT, panel->reduction);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL_EXT, GL_TEXTURE_LOD_BIAS_EXT, panel->bias);

    glEnable(GL_TEXTURE_2D);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glTexCoord2f(corners[i][0], corners[i][1]);
        glVertex3f(corners[i][0], -1, corners[i][1]);
    }
    glEnd();
    glDisable(GL_TEXTURE_2D);
}

/* The letters of the labels: seven rows of five dots, the top row first. */
static const struct glyph {
    char letter;
    GLubyte rows[7];
} font[] = {
    {'A', {14, 17, 17, 31, 17, 17, 17}}, {'B', {30, 17, 17, 30, 17, 17, 30}}, {'D', {30, 17, 17, 17, 17, 17, 30}},
    {'E', {31, 16, 16, 30, 16, 16, 31}}, {'I', {14, 4, 4, 4, 4, 4, 14}},      {'L', {16, 16, 16, 16, 16, 16, 31}},
    {'M', {17, 27, 21, 21, 17, 17, 17}}, {'N', {17, 25, 25, 21, 19, 19, 17}}, {'O', {14, 17, 17, 17, 17, 17, 14}},
    {'P', {30, 17, 17, 30, 16, 16, 16}}, {'R', {30, 17, 17, 30, 20, 18, 17}}, {'S', {15, 16, 16, 14, 1, 1, 30}},
    {'T', {31, 4, 4, 4, 4, 4, 4}},       {'X', {17, 17, 10, 4, 10, 17, 17}},  {'Y', {17, 17, 10, 4, 4, 4, 4}},
    {'1', {4, 12, 4, 4, 4, 4, 14}},      {'2', {14, 17, 1, 2, 4, 8, 31}},     {'4', {2, 6, 10, 18, 31, 2, 2}},
    {'6', {6, 8, 16, 30, 17, 17, 14}},   {'+', {0, 4, 4, 31, 4, 4, 0}},       {',', {0, 0, 0, 0, 4, 4, 8}},
};

static void draw_label(const char *text, int left, int top) {
    for (; *text; text++, left += 12) {
        for (const struct glyph *glyph = font; glyph < font + sizeof font / sizeof *font; glyph++) {
            if (glyph->letter != *text) continue;
            GLubyte dots[7][5];
            for (int i = 0; i < 35; i++) dots[i / 5][i % 5] = glyph->rows[i / 5] >> (4 - i % 5) & 1 ? 255 : 0;
            glWindowPos2i(left, top);
            glDrawPixels(5, 7, GL_LUMINANCE, GL_UNSIGNED_BYTE, dots);
        }
    }
}

static void draw(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelZoom(2, -2);
    make_texture();

    /* The horizon lies just below the label. */
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.05, 0.05, -0.057, 0.008, 0.1, 500);
    glMatrixMode(GL_MODELVIEW);
    glRotatef(12, 0, 1, 0);

    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        int x = i % COLUMNS * (PANEL_WIDTH + GAP), y = (ROWS - 1 - i / COLUMNS) * (PANEL_HEIGHT + GAP);
        glViewport(x, y, PANEL_WIDTH, PANEL_HEIGHT);
        draw_floor(&panels[i]);
        draw_label(panels[i].label, x + 10, y + PANEL_HEIGHT - 9);
    }
}

/* A PNG with no compression takes a few lines and no library. */
static unsigned char *put_word(unsigned char *out, uint32_t word) {
    for (int shift = 24; shift >= 0; shift -= 8) *out++ = (unsigned char)(word >> shift);
    return out;
}

/* `chunk` is four bytes of type and then the data. */
static void write_chunk(FILE *file, const unsigned char *chunk, size_t size) {
    unsigned char length[4], check[4];
    uint32_t crc = 0xffffffff;
    for (size_t i = 0; i < size; i++) {
        crc ^= chunk[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    put_word(length, (uint32_t)size - 4);
    put_word(check, ~crc);
    fwrite(length, 1, 4, file);
    fwrite(chunk, 1, size, file);
    fwrite(check, 1, 4, file);
}

static int write_png(const char *path) {
    enum { ROW = 1 + 3 * WIDTH }; /* A filter byte, then the pixels. */
    static unsigned char data[10 + HEIGHT * (5 + ROW)] = "IDAT\x78\x01";
    unsigned char header[17] = "IHDR\0\0\0\0\0\0\0\0\x08\x02", *out = data + 6;
    uint32_t sum = 1, sum_of_sums = 0;
    put_word(put_word(header + 4, WIDTH), HEIGHT);
    for (int y = HEIGHT - 1; y >= 0; y--) {
        const unsigned char block[5] = {y == 0, ROW & 255, ROW >> 8, ~ROW & 255, ~ROW >> 8 & 255};
        memcpy(out, block, sizeof block);
        out += sizeof block;
        glReadPixels(0, y, WIDTH, 1, GL_RGB, GL_UNSIGNED_BYTE, out + 1);
        for (int i = 0; i < ROW; i++) {
            sum = (sum + *out++) % 65521;
            sum_of_sums = (sum_of_sums + sum) % 65521;
        }
    }
    put_word(out, sum_of_sums << 16 | sum);

    FILE *file = fopen(path, "wb");
    if (!file) return 0;
    fputs("\x89PNG\r\n\x1a\n", file);
    write_chunk(file, header, sizeof header);
    write_chunk(file, data, sizeof data);
    write_chunk(file, (const unsigned char *)"IEND", 4);
    int failed = ferror(file);
    return fclose(file) == 0 && !failed;
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "demo.png";
    const SoftglConfig config = {.size = sizeof config, .width = WIDTH, .height = HEIGHT};
    SoftglContext *context = softglCreateContext(&config);
    if (!context || !softglMakeCurrent(context)) {
        fprintf(stderr, "%s\n", softglGetFailure());
        return 1;
    }
    draw();
    if (!write_png(path)) {
        perror(path);
        return 1;
    }
    printf("%s drew %s\n", (const char *)glGetString(GL_RENDERER), path);
    softglDestroyContext(context);
    return 0;
}
