/* The library is a guest in its process: it survives what a host does, and the host does not notice it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>

#include "process.h"
#include "scene.h"

enum { SEED = 1, THREADS = 8 };

static const char *const alone[] = {"threads=1", NULL}, *const with_workers[] = {"threads=4", NULL};
static int refuses_threads, refused_threads;
static int stop;

/* Takes the place of the C library's, for the library under test too. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) = dlsym(RTLD_NEXT, "pthread_create");
    refused_threads += refuses_threads;
    return refuses_threads ? EAGAIN : create(thread, attributes, start, argument);
}

/* Enough to wake the workers. */
static void cover_frame(void) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    for (int i = 0; i < 4; i++) glRecti(-1, -1, 1, 1);
    glFinish();
}

static void start_workers(void) {
    open_native(512, 512, 0, NULL, with_workers);
    cover_frame();
    CHECK(process_status("Threads") > 1);
}

static void *draw_until_stopped(void *unused) {
    start_workers();
    while (!__atomic_load_n(&stop, __ATOMIC_RELAXED)) cover_frame();
    return unused;
}

static void test_fork_while_workers_are_busy(void) {
    uint32_t want = hash_scene(SEED, alone);
    pthread_t busy;
    pthread_create(&busy, NULL, draw_until_stopped, NULL);
    for (int i = 0; i < 10; i++) {
        SoftglContext *context = open_native(SCENE_WIDTH, SCENE_HEIGHT, 0, NULL, with_workers);
        draw_scene(SEED);
        pid_t child = fork();
        alarm(600);
        CHECK(hash_frame(SCENE_WIDTH, SCENE_HEIGHT) == want);
        softglDestroyContext(context);
        if (!child) {
            start_workers();
            CHECK(hash_scene(SEED, with_workers) == want);
            exit(finish());
        }
        CHECK_EQUAL(await(child), 0);
    }
    __atomic_store_n(&stop, 1, __ATOMIC_RELAXED);
    pthread_join(busy, NULL);
}

static void test_exit_with_live_contexts(void) {
    for (int i = 0; i < 1000; i++) {
        pid_t child = fork();
        if (!child) {
            pthread_t busy;
            alarm(600);
            if (i % 2) pthread_create(&busy, NULL, draw_until_stopped, NULL);
            start_workers();
            glRecti(0, 0, 1, 1);
            exit(finish());
        }
        CHECK_EQUAL(await(child), 0);
    }
}

#define LOADED(function) ((__typeof__(function) *)dlsym(library, #function))

/* When this program is linked statically, nothing but these calls keeps the shared library loaded. */
static void test_unloading_and_loading_again(void) {
    SoftglConfig config = {.size = sizeof config, .width = 512, .height = 512, .settings = with_workers};
    for (int i = 0; i < 20; i++) {
        void *library = dlopen("libsoftgl.so.0", RTLD_NOW);
        SoftglContext *context = LOADED(softglCreateContext)(&config);
        CHECK(LOADED(softglMakeCurrent)(context));
        for (int layer = 0; layer < 4; layer++) LOADED(glRecti)(-1, -1, 1, 1);
        CHECK_EQUAL(*(GLubyte *)LOADED(softglGetPixels)(context), 255);
        if (i % 2) LOADED(softglDestroyContext)(context);
        CHECK(!dlclose(library));
    }
    CHECK(process_status("Threads") <= 4);
}

static void test_no_thread_can_be_made(void) {
    refuses_threads = 1;
    open_native(512, 512, 0, NULL, with_workers);
    cover_frame();
    CHECK_PIXEL(500, 500, 255, 255, 255, 255);
    CHECK(refused_threads > 0 && hash_scene(SEED, with_workers) == hash_scene(SEED, alone));
}

/* The scene's own arithmetic is exact, so it raises nothing and rounds in no mode. */
static void test_floating_point_state_is_the_hosts(void) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    uint32_t want = hash_scene(SEED, alone);
    /* Some processors cannot trap at all. */
    feenableexcept(FE_ALL_EXCEPT);
    int unmasked = fegetexcept();
    for (int i = 0; i < COUNT(modes); i++) {
        fesetround(modes[i]);
        CHECK(hash_scene(SEED, with_workers) == want);
        start_workers();
        glBegin(GL_TRIANGLES);
        for (int vertex = 0; vertex < 30000; vertex++) {
            glColor3ub(1, 2, 3);
            glNormal3i(1, 2, 3);
            glTexCoord2d(1e300, 0.1);
            glVertex4f(0, INFINITY, vertex % 2 ? NAN : 1e38f, 0);
        }
        glEnd();
        glFinish();
        CHECK(fegetround() == modes[i] && fegetexcept() == unmasked);
    }
}

static void *draw_deeply(void *hash) {
    *(uint32_t *)hash = hash_scene(SEED, alone);
    open_native(SCENE_WIDTH, SCENE_HEIGHT, 4, NULL, alone);
    glNewList(1, GL_COMPILE);
    glCallLists(1, GL_UNSIGNED_BYTE, "\1");
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    random_settings();
    random_draw(1);
    glCopyPixels(0, 0, 9, 9, GL_COLOR);
    glPopAttrib();
    glEndList();
    glCallList(1);
    CHECK_ERROR(GL_NO_ERROR);
    return NULL;
}

static void test_a_small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    uint32_t hash = 0;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 256 << 10);
    pthread_create(&thread, &attributes, draw_deeply, &hash);
    pthread_join(thread, NULL);
    CHECK(hash == hash_scene(SEED, alone));
}

/* Each of these signals would end the process if a worker took it. */
static void test_workers_take_no_signals(void) {
    const int signals[] = {SIGUSR1, SIGINT, SIGTERM, SIGPIPE};
    sigset_t set;
    start_workers();
    for (int i = 0; i < COUNT(signals); i++) {
        int taken = 0;
        sigemptyset(&set);
        sigaddset(&set, signals[i]);
        pthread_sigmask(SIG_BLOCK, &set, NULL);
        kill(getpid(), signals[i]);
        cover_frame();
        CHECK(!sigwait(&set, &taken) && taken == signals[i]);
    }
}

static void run_threads(void *(*work)(void *)) {
    pthread_t threads[THREADS];
    for (intptr_t i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, work, (void *)i);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
}

static uint32_t hashes[THREADS];

static void *draw_own_scene(void *number) {
    for (int i = 0; i < 3; i++) CHECK(hash_scene((intptr_t)number, with_workers) == hashes[(intptr_t)number]);
    return NULL;
}

static void test_threads_with_their_own_contexts(void) {
    for (int i = 0; i < THREADS; i++) hashes[i] = hash_scene(i, alone);
    run_threads(draw_own_scene);
}

static SoftglContext *share_group;

/* Whichever of the objects exist at the moment, the frame is covered in white or not at all. */
static void *share_objects(void *number) {
    const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    const GLuint name = 1;
    SoftglContext *context = open_native(SIZE, SIZE, 0, share_group, with_workers);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    for (int i = 0; i < 300; i++) {
        glBindTexture(GL_TEXTURE_2D, name);
        glBindBuffer(GL_ARRAY_BUFFER, name);
        glInterleavedArrays(GL_V2F, 0, NULL);
        if ((intptr_t)number % 2) {
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1 + i % 2, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, corners);
            glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
            glNewList(name, GL_COMPILE);
            glDrawArrays(GL_TRIANGLES, 0, 3);
            glEndList();
        }
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glCallList(name);
        if (!number) {
            glDeleteTextures(1, &name);
            glDeleteBuffers(1, &name);
            glDeleteLists(name, 1);
        }
        int lit = take_lit();
        CHECK(lit == 0 || lit == SIZE * SIZE);
        CHECK_ERROR(GL_NO_ERROR);
    }
    softglDestroyContext(context);
    return NULL;
}

static void test_threads_with_shared_objects(void) {
    share_group = open_native(1, 1, 0, NULL, NULL);
    run_threads(share_objects);
}

/* In KiB. The free space that malloc holds on to swings by several MiB, so it is given back first. */
static long memory_in_use(void) {
    malloc_trim(0);
    return process_status("VmRSS");
}

static void test_many_contexts_leave_nothing_behind(void) {
    long memory = 0;
    for (int i = 0; i < 10000; i++) {
        int side = i % 100 ? 16 : 512;
        SoftglContext *context = open_native(side, side, 0, NULL, with_workers);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
        glNamedBufferDataEXT(1, 1000, NULL, GL_STATIC_DRAW);
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        cover_frame();
        glEndList();
        softglDestroyContext(context);
        if (i == 1000) memory = memory_in_use();
    }
    CHECK(memory_in_use() - memory < 2048 && process_status("Threads") <= 4);
}

int main(int count, char **arguments) {
    (void)count;
    process_arguments = arguments;
    RUN_ALONE(test_fork_while_workers_are_busy);
    RUN_ALONE(test_exit_with_live_contexts);
    RUN_ALONE(test_unloading_and_loading_again);
    RUN_ALONE(test_no_thread_can_be_made);
    RUN_ALONE(test_floating_point_state_is_the_hosts);
    RUN_ALONE(test_a_small_stack);
    RUN_ALONE(test_workers_take_no_signals);
    RUN_ALONE(test_threads_with_their_own_contexts);
    RUN_ALONE(test_threads_with_shared_objects);
    RUN_ALONE(test_many_contexts_leave_nothing_behind);
    return finish();
}
