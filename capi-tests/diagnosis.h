/* Runs a scene under a setting for debugging, and keeps what the library prints. */
#ifndef DIAGNOSIS_H
#define DIAGNOSIS_H

#include <unistd.h>

#include "shader.h"

#define CHECK_SAYS(text) check_says(text, 1, __FILE__, __LINE__)
#define CHECK_NEVER_SAYS(text) check_says(text, 0, __FILE__, __LINE__)
#define DIAGNOSE(setting, scene) diagnose(0, setting, scene, #scene)
/* `flags` choose the API. */
#define DIAGNOSE_IN(flags, setting, scene) diagnose(flags, setting, scene, #scene)

static char said[1 << 16];

static inline void check_says(const char *text, int is_wanted, const char *file, int line) {
    if ((strstr(said, text) != NULL) == is_wanted) return;
    check_failed(file, line);
    fprintf(stderr, "\"%s\" is %s in:\n%s", text, is_wanted ? "missing" : "unwanted", said);
}

static inline int count_said(const char *text) {
    int count = 0;
    for (const char *rest = said; (rest = strstr(rest, text)); rest++) count++;
    return count;
}

static FILE *heard;
static int own_errors;

static inline void begin_hearing(void) {
    heard = tmpfile();
    own_errors = dup(STDERR_FILENO);
    dup2(fileno(heard), STDERR_FILENO);
}

static inline void end_hearing(void) {
    dup2(own_errors, STDERR_FILENO);
    close(own_errors);
    rewind(heard);
    said[fread(said, 1, sizeof said - 1, heard)] = '\0';
    fclose(heard);
}

/* Clears, draws the scene, and reads the picture of the framebuffer that it leaves bound. */
static inline void play(uint32_t flags, const char *setting, void (*scene)(void), Frame *frame) {
    const char *settings[] = {setting, NULL};
    const SoftglConfig config = {.size = sizeof config, .width = SIZE, .height = SIZE, .flags = flags,
                                 .depth_bits = 24, .stencil_bits = 8, .settings = settings};
    SoftglContext *context = softglCreateContext(&config);
    CHECK(context && softglMakeCurrent(context));
    begin_hearing();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    scene();
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, frame->pixel);
    softglDestroyContext(context);
    end_hearing();
}

/* The picture must be the same without the setting, and then nothing may be printed. */
static inline void diagnose(uint32_t flags, const char *setting, void (*scene)(void), const char *name) {
    static Frame plain, diagnosed;
    check_test = name;
    play(flags, "debug=off", scene, &plain);
    CHECK(!*said);
    if (*said) fputs(said, stderr);
    play(flags, setting, scene, &diagnosed);
    CHECK(!memcmp(&plain, &diagnosed, sizeof plain));
}

/* Two triangles that face the front and cover the viewport, as a strip. */
static const GLfloat SQUARE[] = {-1, -1, 1, -1, -1, 1, 1, 1};

/* Puts the square in buffer 1, for attribute 0. */
static inline void load_square(void) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof SQUARE, SQUARE, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
}

static inline void draw_square(void) {
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

/* A bound texture of one grey, with or without mipmaps. */
static inline GLuint grey_texture(GLubyte grey, GLenum min_filter) {
    static GLubyte texels[SIZE][SIZE][4];
    GLuint texture;
    memset(texels, grey, sizeof texels);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, (GLint)min_filter);
    if (min_filter != GL_LINEAR) glGenerateMipmap(GL_TEXTURE_2D);
    return texture;
}

/* Binds a new framebuffer that draws to a texture. */
static inline void draw_to_texture(GLuint texture) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
}

#endif
