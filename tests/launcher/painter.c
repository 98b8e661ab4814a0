/* Does what its arguments say, in a frame of 10x8 pixels. Places are OpenGL's, from the bottom left. */
#define _GNU_SOURCE
#include <softgl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

enum { WIDTH = 10, HEIGHT = 8 };

static void clear(int red, int green, int blue, int alpha) {
    glClearColor(red / 255.0f, green / 255.0f, blue / 255.0f, alpha / 255.0f);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void dot(int x, int y, int red, int green, int blue) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(x, y, 1, 1);
    clear(red, green, blue, 255);
    glDisable(GL_SCISSOR_TEST);
}

/* Gives each pixel a value of its own. */
static void ramp(int is_grey) {
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        dot(i % WIDTH, i / WIDTH, 3 * i, is_grey ? 3 * i : 255 - i, is_grey ? 3 * i : 7);
    }
}

static void attach(GLenum attachment, GLenum internal_format, GLenum format) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 4, 3, 0, format, GL_UNSIGNED_BYTE, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
}

/* Binds a framebuffer object of 4x3 pixels, and the texture of its colours. */
static void go_offscreen(GLenum internal_format, GLenum format) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT);
    attach(GL_COLOR_ATTACHMENT0, internal_format, format);
}

static void obey(const char *word) {
    static GLuint pixels[4 * WIDTH * HEIGHT];
    int n[5];
    float depth;
    if (!strcmp(word, "show")) glFinish();
    else if (!strcmp(word, "ramp")) ramp(0);
    else if (!strcmp(word, "grey-ramp")) ramp(1);
    else if (!strcmp(word, "offscreen")) go_offscreen(GL_RGBA8, GL_RGBA);
    else if (!strcmp(word, "read")) glReadPixels(0, 0, 4, 3, GL_BGRA, GL_UNSIGNED_BYTE, pixels);
    else if (!strcmp(word, "read-corner")) glReadPixels(2, 2, 5, 5, GL_RGB, GL_FLOAT, pixels);
    else if (!strcmp(word, "read-depth")) glReadPixels(0, 0, 4, 3, GL_DEPTH_COMPONENT, GL_FLOAT, pixels);
    else if (!strcmp(word, "read-texture")) glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    else if (sscanf(word, "frame=%d", n) == 1) clear(n[0], n[0], n[0], 255), glFinish();
    else if (sscanf(word, "clear=%d,%d,%d,%d", n, n + 1, n + 2, n + 3) == 4) clear(n[0], n[1], n[2], n[3]);
    else if (sscanf(word, "dot=%d,%d,%d", n, n + 1, n + 2) == 3) dot(n[0], n[1], n[2], 0, 0);
    else if (sscanf(word, "depth=%f", &depth) == 1) glClearDepth(depth), glClear(GL_DEPTH_BUFFER_BIT);
    else if (sscanf(word, "read-integer=%d", n) == 1) {
        go_offscreen(GL_R32UI, GL_RED_INTEGER);
        glClearBufferuiv(GL_COLOR, 0, (const GLuint[]){n[0], 0, 0, 0});
        glReadPixels(0, 0, 4, 3, GL_RED_INTEGER, GL_UNSIGNED_INT, pixels);
    }
    else if (!strncmp(word, "test=", 5)) setenv("TEST", word + 5, 1);
    else if (!strncmp(word, "thread=", 7)) prctl(PR_SET_NAME, word + 7);
    else if (sscanf(word, "exit=%d", n) == 1) exit(n[0]);
    else abort();
}

int main(int count, char **words) {
    const SoftglConfig config = {.size = sizeof config, .width = WIDTH, .height = HEIGHT, .depth_bits = 24};
    if (!softglMakeCurrent(softglCreateContext(&config))) return 1;
    for (int i = 1; i < count; i++) obey(words[i]);
    return glGetError() != GL_NO_ERROR;
}
