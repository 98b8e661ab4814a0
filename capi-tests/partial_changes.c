/* Copies that follow only what has changed stay whole: of frames, of attached textures, and of buffers. */
#include "shader.h"

#define GLSL_330(...) "#version 330\n" #__VA_ARGS__ "\n"

enum { WIDTH = 601, HEIGHT = 403, FRAME_BYTES = WIDTH * HEIGHT * 4 };

static void fill_with_noise(void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) ((GLubyte *)bytes)[i] = (GLubyte)random_below(256);
}

/* Changes a small part of the draw buffer, in one of the ways that there are. */
static void change_a_little(int way) {
    static GLubyte pixels[130 * 130 * 4];
    int x = random_below(WIDTH) - 20, y = random_below(HEIGHT) - 20;
    glColor4fv(random_vector(0, 1));
    glWindowPos2i(x, y);
    glPushAttrib(GL_SCISSOR_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(x, y, 130, 130);
    switch (way % 7) {
    case 0: glRecti(x, y, x + 30, y + 30); break;
    case 1: glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT); break;
    case 2:
        fill_with_noise(pixels, sizeof pixels);
        glDrawPixels(130, 130, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        break;
    case 3: glCopyPixels(x + 3, y + 5, 130, 130, GL_COLOR); break;
    case 4: glBlitFramebuffer(0, 0, 300, 300, x, y + 50, x + 50, y, GL_COLOR_BUFFER_BIT, GL_LINEAR); break;
    case 5: glBlitFramebuffer(x, y, x + 40, y + 40, x + 50, y, x + 90, y + 40, GL_DEPTH_BUFFER_BIT, GL_NEAREST); break;
    default: glRectf((float)x, (float)y, (float)x + 1, (float)y + 200);
    }
    glPopAttrib();
}

static void check_frame_and_depths(const GLuint *depths, int is_top_down) {
    static GLubyte picture[HEIGHT][WIDTH][4];
    static GLuint words[HEIGHT][WIDTH];
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, picture);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words);
    int wrong = 0;
    for (int y = 0; y < HEIGHT; y++) {
        int row = is_top_down ? HEIGHT - 1 - y : y;
        wrong += memcmp(check_buffer + row * WIDTH * 4, picture[y], sizeof picture[y]) != 0;
        for (int x = 0; x < WIDTH; x++) wrong += depths[row * WIDTH + x] != words[y][x] >> 8;
    }
    CHECK_EQUAL(wrong, 0);
}

static void test_the_frame_follows_the_picture(void) {
    GLint width, height, bytes;
    void *depths;
    OSMesaGetDepthBuffer(open_context(WIDTH, HEIGHT), &width, &height, &bytes, &depths);
    project_pixels(WIDTH, HEIGHT);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    for (int round = 0; round < 56; round++) {
        if (round == 28) OSMesaPixelStore(OSMESA_Y_UP, 0);
        glTranslatef(0, 0, 1 / 64.0f);
        for (int change = 0; change <= round % 2; change++) change_a_little(round + change);
        glFlush();
        check_frame_and_depths(depths, round >= 28);
    }
    glClearAccum(0.5f, 0.25f, 0, 1);
    glClear(GL_ACCUM_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(100, 100, 70, 70);
    glAccum(GL_RETURN, 1);
    check_frame_and_depths(depths, 1);
}

static void test_a_frame_that_the_program_has_cleared_is_written_whole(void) {
    open_context(WIDTH, HEIGHT);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    memset(check_buffer, 0, FRAME_BYTES);
    glRectf(0, 0, 0.01f, 0.01f);
    glFinish();
    int unwritten = 0;
    for (int i = 0; i < FRAME_BYTES; i += 4) unwritten += check_buffer[i + 2] != 255;
    CHECK_EQUAL(unwritten, 0);
}

static void define_texture(GLuint name, const GLubyte *texels) {
    glBindTexture(GL_TEXTURE_2D, name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, WIDTH, HEIGHT, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

/* Draws to texture 1, and reads either that or a whole copy that is made after each flush. */
static void draw_an_atlas_to_itself(int reads_copy, GLubyte *texels) {
    GLuint framebuffer;
    open_context(WIDTH, HEIGHT);
    project_pixels(WIDTH, HEIGHT);
    random_state = 7;
    fill_with_noise(texels, FRAME_BYTES);
    define_texture(2, NULL);
    define_texture(1, texels);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    for (int round = 0; round < 40; round++) {
        int x = random_below(WIDTH - 50), y = random_below(HEIGHT - 50);
        glDisable(GL_TEXTURE_2D);
        change_a_little(round);
        glBindTexture(GL_TEXTURE_2D, 1);
        glTexSubImage2D(GL_TEXTURE_2D, 0, y, x % 300, 20, 20, GL_RGBA, GL_UNSIGNED_BYTE, texels + 64 * round);
        if (reads_copy) {
            glBindTexture(GL_TEXTURE_2D, 2);
            glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, WIDTH, HEIGHT);
        }
        glEnable(GL_TEXTURE_2D);
        glColor4f(1, 1, 1, 1);
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++) {
            int right = corner == 1 || corner == 2, top = corner > 1;
            glTexCoord2i(right, top);
            glVertex2i(x + 50 * right, y + 50 * top);
        }
        glEnd();
        glFlush();
    }
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    CHECK_ERROR(GL_NO_ERROR);
}

static void test_an_attached_texture_is_read_as_it_was_at_the_last_flush(void) {
    static GLubyte texels[2][FRAME_BYTES];
    for (int reads_copy = 0; reads_copy < 2; reads_copy++) draw_an_atlas_to_itself(reads_copy, texels[reads_copy]);
    CHECK(!memcmp(texels[0], texels[1], FRAME_BYTES));
}

/* One primitive of some kind and size, under some state, anywhere in the frame. */
static void draw_something_small(void) {
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES, GL_QUADS};
    static const GLenum switches[] = {GL_POINT_SMOOTH, GL_LINE_SMOOTH, GL_POLYGON_SMOOTH, GL_BLEND,       GL_DEPTH_TEST,
                                      GL_STENCIL_TEST, GL_MULTISAMPLE, GL_POINT_SPRITE,   GL_SCISSOR_TEST};
    static GLubyte pixels[24 * 24 * 4];
    for (int i = 0; i < COUNT(switches); i++) (random_below(3) ? glDisable : glEnable)(switches[i]);
    float x = random_between(-8, WIDTH), y = random_between(-8, HEIGHT);
    glScissor((int)x - 20, (int)y - 3, 30, 30);
    glPointSize(random_between(0, 12));
    glLineWidth(random_between(1, 7));
    glPolygonMode(GL_BACK, GL_POINT + random_below(3));
    glColor4fv(random_vector(0, 1));
    glWindowPos2f(x, y);
    int kind = random_below(COUNT(modes) + 3);
    if (kind < COUNT(modes)) {
        glBegin(modes[kind]);
        for (int corner = 0; corner <= kind; corner++) {
            const GLfloat *offset = random_vector(-1, 1);
            glVertex3f(x + 14 * offset[0], y + 14 * offset[1], offset[2]);
        }
        glEnd();
    } else if (kind == COUNT(modes)) {
        if (glIsEnabled(GL_SCISSOR_TEST)) glClear(GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    } else {
        fill_with_noise(pixels, sizeof pixels);
        glPixelZoom(random_between(-2, 2), 1.3f);
        if (kind % 2) glDrawPixels(9, 7, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        if (kind % 2 == 0) glBitmap(24, 24, 3.5f, 2, 0, 0, pixels);
    }
}

/* Leaves the colours, and then the depths and stencil values. */
static void draw_small_things(int samples, int flushes_each, GLubyte *results) {
    SoftglContext *context = open_native(WIDTH, HEIGHT, samples, NULL, NULL);
    project_pixels(WIDTH, HEIGHT);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glStencilOp(GL_KEEP, GL_INVERT, GL_INCR);
    glClearColor(0.2f, 0.4f, 0.6f, 0.8f);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glClearColor(1, 0, 0, 0);
    random_state = 11;
    for (int i = 0; i < 3000; i++) {
        /* Reading a pixel runs the queue. */
        if (flushes_each && i % 4 != 0) glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, results);
        draw_something_small();
    }
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, results);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, results + FRAME_BYTES);
    CHECK_ERROR(GL_NO_ERROR);
    softglDestroyContext(context);
}

static void test_small_flushes_draw_what_one_large_flush_does(void) {
    static GLubyte results[2][2 * FRAME_BYTES];
    for (int samples = 0; samples <= 4; samples += 4) {
        for (int flushes_each = 0; flushes_each < 2; flushes_each++) {
            draw_small_things(samples, flushes_each, results[flushes_each]);
        }
        CHECK(!memcmp(results[0], results[1], sizeof results[0]));
    }
}

typedef struct Point {
    GLshort position[2];
    GLubyte color[4];
} Point;
enum { POINTS = 300000 };

static void point_at(const Point *points) {
    glVertexPointer(2, GL_SHORT, sizeof(Point), points);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Point), (const void *)((uintptr_t)points + 4));
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

/* Changes some points and draws some, over and over. A draw must see the changes before it and none after it. */
static Frame stream_points(int finishes_each_draw) {
    static Point points[POINTS];
    const int counts[] = {3, 500, 9000, 3, 280000};
    open_context(SIZE, SIZE);
    project_pixels(SIZE, SIZE);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glTranslatef(0.5f, 0.5f, 0);
    random_state = 3;
    fill_with_noise(points, sizeof points);
    for (int i = 0; i < POINTS * 2; i++) points[i / 2].position[i % 2] = (GLshort)(random_below(SIZE << 16) >> 16);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof points, points, GL_STREAM_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 1 << 20, NULL, GL_STREAM_DRAW);
    point_at(NULL);
    for (int round = 0; round < 7 * COUNT(counts); round++) {
        const Point *new = points + random_below(1000);
        GLsizeiptr size = 3 * sizeof(Point);
        /* The last index lies beyond the buffer. */
        const GLuint indices[] = {1, (GLuint)random_below(POINTS), POINTS - 1, POINTS + 5};
        if (round % 3 == 0) {
            glBufferSubData(GL_ARRAY_BUFFER, 0, size, new);
        } else if (round % 3 == 1) {
            glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, (round + 9) * size, 0, size);
        } else {
            memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 0, size, GL_MAP_WRITE_BIT), new, (size_t)size);
            glUnmapBuffer(GL_ARRAY_BUFFER);
        }
        glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof indices, indices);
        glDrawArrays(GL_POINTS, 0, counts[round % COUNT(counts)]);
        glDrawElements(GL_POINTS, COUNT(indices), GL_UNSIGNED_INT, NULL);
        if (finishes_each_draw) glFinish();
    }
    return take_frame();
}

static void test_draws_see_a_streamed_buffer_as_it_was(void) {
    Frame finished = stream_points(1), queued = stream_points(0);
    CHECK(count_lit(&finished) > SIZE * SIZE / 2);
    CHECK(!memcmp(&finished, &queued, sizeof queued));
}

static void test_a_buffer_that_is_given_up_holds_zeros(void) {
    enum { BYTES = 1 << 16 };
    static GLubyte contents[BYTES], zeros[BYTES];
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBindBuffer(GL_COPY_READ_BUFFER, 2);
    glBufferData(GL_COPY_READ_BUFFER, 4, "copy", GL_STATIC_DRAW);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int way = 0; way < 6; way++) {
        glBufferData(GL_PIXEL_PACK_BUFFER, BYTES, NULL, GL_STREAM_DRAW);
        glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, BYTES, contents);
        CHECK(!memcmp(contents, zeros, BYTES));
        memset(contents, 1, BYTES);
        if (way == 0) glBufferSubData(GL_PIXEL_PACK_BUFFER, 1000, 10, contents);
        if (way == 1) glBufferData(GL_PIXEL_PACK_BUFFER, BYTES, contents, GL_STREAM_DRAW);
        if (way == 2) glReadPixels(0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, (void *)4000);
        if (way == 3) glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_PIXEL_PACK_BUFFER, 0, 9000, 4);
        if (way == 4) {
            memset(glMapBufferRange(GL_PIXEL_PACK_BUFFER, 20000, 50, GL_MAP_WRITE_BIT), 1, 50);
            glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
        }
    }
}

/* Two textures read one buffer, and are not always drawn with between two changes. */
static void test_buffer_textures_follow_their_buffer(void) {
    enum { TEXELS = 50000, ROUNDS = SIZE };
    static GLubyte texels[TEXELS][4], expected[ROUNDS][4];
    use_program(GLSL_330(layout(location = 0) in vec4 position; void main() { gl_Position = position; }),
                GLSL_330(uniform samplerBuffer texels; uniform int index; out vec4 color;
                         void main() { color = texelFetch(texels, index); }));
    glBindBuffer(GL_TEXTURE_BUFFER, 1);
    glBufferData(GL_TEXTURE_BUFFER, sizeof texels, texels, GL_DYNAMIC_DRAW);
    for (GLuint name = 1; name <= 2; name++) {
        glBindTexture(GL_TEXTURE_BUFFER, name);
        glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, 1);
    }
    for (int round = 0; round < ROUNDS; round++) {
        /* A change may start and end within a texel. */
        GLubyte *changed = texels[0] + 6 + 4 * 9000 * random_below(5);
        fill_with_noise(changed, 5);
        glBufferSubData(GL_TEXTURE_BUFFER, changed - texels[0], 5, changed);
        int index = 9000 * random_below(5);
        index += 1 + round % 2;
        glBindTexture(GL_TEXTURE_BUFFER, round % 11 < 8 ? 1 : 2);
        glUniform1i(uniform("index"), index);
        glViewport(round, 0, 1, 1);
        glRecti(-1, -1, 1, 1);
        memcpy(expected[round], texels[index], 4);
    }
    Frame frame = take_frame();
    CHECK(!memcmp(frame.pixel[0], expected, sizeof expected));
}

/* A context that was alone when it made a fence is joined by another. */
static void test_a_fence_that_was_waited_for_completes_its_drawing(void) {
    GLuint framebuffer;
    GLubyte texel[4] = {0};
    GLint status = 0;
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glGetSynciv(fence, GL_SYNC_STATUS, 1, NULL, &status);
    CHECK_EQUAL(status, GL_SIGNALED);
    OSMesaContext other = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, check_context);
    OSMesaMakeCurrent(other, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE);
    CHECK_EQUAL(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);
    glBindTexture(GL_TEXTURE_2D, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    CHECK_EQUAL(texel[0], 255);
    OSMesaMakeCurrent(check_context, check_buffer, GL_UNSIGNED_BYTE, SIZE, SIZE);
    OSMesaDestroyContext(other);
}

int main(void) {
    RUN(test_the_frame_follows_the_picture);
    RUN(test_a_frame_that_the_program_has_cleared_is_written_whole);
    RUN(test_an_attached_texture_is_read_as_it_was_at_the_last_flush);
    RUN(test_small_flushes_draw_what_one_large_flush_does);
    RUN(test_draws_see_a_streamed_buffer_as_it_was);
    RUN(test_a_buffer_that_is_given_up_holds_zeros);
    RUN(test_buffer_textures_follow_their_buffer);
    RUN(test_a_fence_that_was_waited_for_completes_its_drawing);
    return finish();
}
