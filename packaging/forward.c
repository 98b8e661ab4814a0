/* The start of our libEGL, libGLX, libGL and libOpenGL. build/names.rs adds a line for each function.
 *
 * They need no headers, and hold no logic: src/platform/standalone.rs has that. */

/* The functions of EGL and GLX that we have take at most five arguments, all integers or pointers, and return one.
 * So one type serves for all of them: a function ignores the words that its caller has not set. */
typedef __UINTPTR_TYPE__ Word;
typedef Word Function(Word, Word, Word, Word, Word, Word);

#ifdef OPENS
/* This library only leads to the one that OPENS names. The C library comes with libsoftgl. */
void *dlopen(const char *file, int flags);
void *dlsym(void *library, const char *name);
enum { RTLD_LAZY = 1 };
#define LOOK_UP(name) ((Function *)dlsym(dlopen(OPENS, RTLD_LAZY), name))
#else
Function *__softgl_look_up(const char *name);
#define LOOK_UP(name) __softgl_look_up(name)
#endif

void __softgl_loaded(const char *interface, _Bool is_loaded);

#define LOADS(interface) \
    __attribute__((constructor)) static void loaded(void) { __softgl_loaded(#interface, 1); } \
    __attribute__((destructor)) static void unloaded(void) { __softgl_loaded(#interface, 0); }

/* A function that the library has under no exported name. It is looked up by its first call. */
#define FORWARDS(name) \
    Word name(Word a, Word b, Word c, Word d, Word e, Word f) { \
        static Function *known; \
        Function *function = __atomic_load_n(&known, __ATOMIC_RELAXED); \
        if (!function) __atomic_store_n(&known, function = LOOK_UP(#name), __ATOMIC_RELAXED); \
        return function(a, b, c, d, e, f); \
    }

__attribute__((noinline, unused)) static Word refuse(const char *name) {
    return LOOK_UP(name)(0, 0, 0, 0, 0, 0);
}

/* A function of GL that the library lacks, and that a program may have been linked against all the same. */
#define LACKS(name) \
    Word name(void) { return refuse(#name); }
