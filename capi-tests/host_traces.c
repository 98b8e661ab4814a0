/* The library leaves no trace in its host, and its workers hold in the host's unusual set-ups. */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>

#include "process.h"
#include "scene.h"

enum { SIDE = 512, FRAME_BYTES = SIDE * SIDE * 4 };

static const char *const with_workers[] = {"threads=4", NULL};

/* glibc takes this out of the stack of every thread, which leaves next to nothing of a mebibyte. */
static __thread volatile char thread_data[1010 << 10];

/* Enough to wake the workers. */
static void cover_frame(void) {
    for (int i = 0; i < 4; i++) glRecti(-1, -1, 1, 1);
    glFinish();
}

static void test_no_floating_point_flag_is_raised_or_cleared(void) {
    const int before[] = {0, FE_UNDERFLOW};
    for (int i = 0; i < COUNT(before); i++) {
        feclearexcept(FE_ALL_EXCEPT);
        feraiseexcept(before[i]);
        int raised = fetestexcept(FE_ALL_EXCEPT);
        open_native(SIDE, SIDE, 0, NULL, with_workers);
        glScalef(1e30f, 0.1f, 0);
        glScalef(1e30f, 0.1f, 0);
        glRotatef(33, 0, 0, 0);
        glEnable(GL_LIGHTING);
        glBegin(GL_TRIANGLES);
        for (int vertex = 0; vertex < 30000; vertex++) {
            glColor3ub(1, 2, 3);
            glNormal3i(1, 2, 3);
            glVertex3f(vertex % 3, 1e30f, 0);
        }
        glEnd();
        glLoadIdentity();
        cover_frame();
        CHECK_EQUAL(fetestexcept(FE_ALL_EXCEPT), raised);
    }
}

static void allow_the_write(int signal, siginfo_t *about, void *context) {
    (void)signal, (void)context;
    uintptr_t page = getpagesize();
    mprotect((void *)((uintptr_t)about->si_addr / page * page), page, PROT_READ | PROT_WRITE);
}

static void test_a_host_that_tracks_writes_to_its_frame(void) {
    GLubyte *frame = mmap(NULL, FRAME_BYTES, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = allow_the_write, .sa_flags = SA_SIGINFO}, NULL);
    CHECK(softglSetFrame(open_native(1, 1, 0, NULL, with_workers), SIDE, SIDE, frame, 0));
    glViewport(0, 0, SIDE, SIDE);
    for (int red = 1; red <= 50; red++) {
        mprotect(frame, FRAME_BYTES, PROT_READ);
        glColor3ub(red, 0, 0);
        cover_frame();
        CHECK(frame[0] == red && frame[FRAME_BYTES - 4] == red);
    }
}

static void test_a_host_with_much_thread_local_data(void) {
    thread_data[0] = 1;
    uint32_t want = hash_scene(1, (const char *[]){"threads=1", NULL});
    for (int i = 0; i < 5; i++) CHECK(hash_scene(1, with_workers) == want);
    CHECK(process_status("Threads") > 1);
}

/* How many threads a new process starts, which tells whether the machine and the quota allow more than one. */
static int threads_of_a_free_process(void) {
    pid_t child = fork();
    if (child) return WEXITSTATUS(await(child));
    open_native(SIDE, SIDE, 0, NULL, NULL);
    cover_frame();
    _exit(process_status("Threads"));
}

static void test_threads_follow_the_callers_affinity(void) {
    unsetenv("SOFTGL_THREADS");
    int has_workers = threads_of_a_free_process() > 1;
    cpu_set_t all, one;
    sched_getaffinity(0, sizeof all, &all);
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    open_native(SIDE, SIDE, 0, NULL, NULL);
    cover_frame();
    CHECK_EQUAL(process_status("Threads"), 1);
    sched_setaffinity(0, sizeof all, &all);
    usleep(1000);
    cover_frame();
    CHECK_EQUAL(process_status("Threads") > 1, has_workers);
}

static int stop;

static int use_a_new_context(void) {
    GLubyte pixel[4] = {0};
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1);
    glGetString(GL_EXTENSIONS);
    glRecti(-1, -1, 1, 1);
    glFinish();
    OSMesaDestroyContext(context);
    return pixel[0] == 255;
}

static void *make_contexts(void *unused) {
    while (!__atomic_load_n(&stop, __ATOMIC_RELAXED)) use_a_new_context();
    return unused;
}

/* The host's own handlers for fork may call the library. */
static void look_up_a_handle(void) { softglMakeCurrent((SoftglContext *)&stop); }

static void test_fork_while_another_thread_makes_contexts(void) {
    pthread_t busy;
    pthread_atfork(look_up_a_handle, look_up_a_handle, look_up_a_handle);
    CHECK(use_a_new_context());
    pthread_create(&busy, NULL, make_contexts, NULL);
    for (int i = 0; i < 300; i++) {
        pid_t child = fork();
        if (!child) {
            alarm(600);
            _exit(!use_a_new_context());
        }
        CHECK_EQUAL(await(child), 0);
    }
    __atomic_store_n(&stop, 1, __ATOMIC_RELAXED);
    pthread_join(busy, NULL);
}

int main(int count, char **arguments) {
    (void)count;
    process_arguments = arguments;
    RUN_ALONE(test_no_floating_point_flag_is_raised_or_cleared);
    RUN_ALONE(test_a_host_that_tracks_writes_to_its_frame);
    RUN_ALONE(test_a_host_with_much_thread_local_data);
    RUN_ALONE(test_threads_follow_the_callers_affinity);
    RUN_ALONE(test_fork_while_another_thread_makes_contexts);
    return finish();
}
