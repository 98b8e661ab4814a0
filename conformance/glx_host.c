/* GLX beside the program's threads, its handlers, and EGL. */
#include "glx.h"

#include <EGL/egl.h>
#include <pthread.h>

#include "process.h"

enum { THREADS = 4, REFUSALS = 2000 };

static int errors_heard;

static int count_error(Display *display, XErrorEvent *event) {
    /* Toolkits trap errors by their serial numbers. */
    __atomic_fetch_add(&errors_heard, event->serial == XNextRequest(display) - 1, __ATOMIC_RELAXED);
    return 0;
}

static void *be_refused(void *display) {
    LOAD(PFNGLXCREATECONTEXTATTRIBSARBPROC, glXCreateContextAttribsARB);
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &(int){0});
    for (int i = 0; i < REFUSALS; i++)
        glXCreateContextAttribsARB(display, *configs, NULL, True, (int[]){GLX_CONTEXT_MAJOR_VERSION_ARB, 9, None});
    XFree(configs);
    return NULL;
}

static void test_threads_that_are_refused_reach_the_handler(void) {
    pthread_t threads[THREADS];
    Display *displays[THREADS];
    XSetErrorHandler(count_error);
    for (int i = 0; i < THREADS; i++) {
        displays[i] = XOpenDisplay(NULL);
        XFree(glXGetFBConfigs(displays[i], 0, &(int){0}));
    }
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, be_refused, displays[i]);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    CHECK_EQUAL(errors_heard, THREADS * REFUSALS);
    CHECK(XSetErrorHandler(NULL) == count_error);
}

static void *wait_for_a_resize(void *unused) {
    XEvent event;
    do XNextEvent(x11, &event);
    while (event.type != ConfigureNotify);
    return unused;
}

/* The default handler would exit if an error of the library's reached the other thread. */
static void test_frames_arrive_while_a_thread_waits_for_events(void) {
    pthread_t thread;
    begin(NULL);
    Pixmap pixmap = filled_pixmap(0);
    XSelectInput(x11, window, StructureNotifyMask);
    pthread_create(&thread, NULL, wait_for_a_resize, NULL);
    for (int blue = 0; blue < 100; blue++) {
        glXDestroyPixmap(x11, glXCreatePixmap(x11, double_buffered(), pixmap, NULL));
        clear_to(blue);
        glXSwapBuffers(x11, window);
    }
    XResizeWindow(x11, window, SIZE + 1, SIZE);
    XFlush(x11);
    pthread_join(thread, NULL);
    glXSwapBuffers(x11, window);
    CHECK_EQUAL(shown_color(window, 0, 0), 99);
}

static int exit_well(Display *display) { exit(!display); }

static void tidy_up(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    glXMakeCurrent(x11, None, NULL);
    glXDestroyContext(x11, context);
}

/* Only the program's handler can end this with success. */
static void lose_the_connection(int is_double) {
    begin((int[]){GLX_RGBA, is_double ? GLX_DOUBLEBUFFER : None, None});
    XSetIOErrorHandler(exit_well);
    atexit(tidy_up);
    Display *other = XOpenDisplay(NULL);
    XKillClient(other, window);
    XSync(other, False);
    clear_to(RED);
    is_double ? glXSwapBuffers(x11, window) : glFlush();
    _exit(EXIT_FAILURE);
}

static void test_a_connection_lost_in_a_swap(void) { lose_the_connection(1); }

static void test_a_connection_lost_in_a_flush(void) { lose_the_connection(0); }

static void test_functions_looked_up_through_egl(void) {
    begin(NULL);
    int major = 0, minor = 0;
    CHECK(((Display * (*)(void)) eglGetProcAddress("glXGetCurrentDisplay"))() == x11);
    CHECK(((GLXContext(*)(void))eglGetProcAddress("glXGetCurrentContext"))() == context);
    CHECK(((GLXDrawable(*)(void))eglGetProcAddress("glXGetCurrentReadDrawable"))() == window);
    CHECK(((Bool(*)(Display *, int *, int *))eglGetProcAddress("glXQueryVersion"))(x11, &major, &minor));
    CHECK(major == 1 && minor == 4);
    CHECK_EQUAL(((GLuint(*)(void))glXGetProcAddress((const GLubyte *)"glCreateProgramFenceNVX"))(), 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    end();
}

int main(int count, char **arguments) {
    (void)count;
    process_arguments = arguments;
    XInitThreads();
    RUN_ALONE(test_threads_that_are_refused_reach_the_handler);
    RUN_ALONE(test_frames_arrive_while_a_thread_waits_for_events);
    RUN_ALONE(test_a_connection_lost_in_a_swap);
    RUN_ALONE(test_a_connection_lost_in_a_flush);
    RUN_ALONE(test_functions_looked_up_through_egl);
    return finish();
}
