/* Contexts of OpenGL ES. */
#ifndef ES_H
#define ES_H

#include "check.h"

/* Each runs a test in a context of exactly that version, with 24-bit depth and stencil. */
#define RUN_IN_ES1(test) RUN_IN_ES1_WITH(NULL, test)
#define RUN_IN_ES1_WITH(setting, test) run_in_es(SOFTGL_OPENGL_ES1, setting, test, #test " (ES 1.1)", __FILE__, __LINE__)
#define RUN_IN_ES2(test) run_in_es(SOFTGL_OPENGL_ES2, "es-version=2.0", test, #test " (ES 2.0)", __FILE__, __LINE__)
#define RUN_IN_ES3(test) run_in_es(SOFTGL_OPENGL_ES3, NULL, test, #test " (ES 3.0)", __FILE__, __LINE__)

/* `setting` is one as the native configuration takes them, or NULL. */
static inline void run_in_es(uint32_t flags, const char *setting, void (*test)(void), const char *name,
                             const char *file, int line) {
    const char *settings[] = {setting, NULL};
    const SoftglConfig config = {.size = sizeof config, .width = SIZE, .height = SIZE, .flags = flags,
                                 .depth_bits = 24, .stencil_bits = 8, .settings = settings};
    check_test = name;
    close_context();
    SoftglContext *context = softglCreateContext(&config);
    if (!context || !softglMakeCurrent(context)) {
        fprintf(stderr, "%s: %s\n", name, softglGetFailure());
        exit(EXIT_FAILURE);
    }
    test();
    check_error(GL_NO_ERROR, file, line);
    softglDestroyContext(context);
}

#endif
