/* With PLUGIN, a plug-in that holds the static library. Without, a host that loads and unloads it on several threads. */
#ifdef PLUGIN
#include <softgl.h>

int render(void) {
    const SoftglConfig config = {
        .size = sizeof config, .width = 512, .height = 512, .settings = (const char *[]){"threads=3", NULL}};
    SoftglContext *context = softglCreateContext(&config);
    softglMakeCurrent(context);
    for (int layer = 0; layer < 4; layer++) glRecti(-1, -1, 1, 1);
    int red = *(GLubyte *)softglGetPixels(context);
    softglDestroyContext(context);
    return red;
}
#else
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static void *use_once(void *path) {
    void *plugin = dlopen(path, RTLD_NOW);
    printf("%d ", ((int (*)(void))dlsym(plugin, "render"))());
    dlclose(plugin);
    return NULL;
}

int main(int count, char **arguments) {
    for (int i = 0; i < 3; i++) {
        pthread_t thread;
        pthread_create(&thread, NULL, use_once, arguments[count - 1]);
        pthread_join(thread, NULL);
    }
    int status = -1;
    if (!fork()) _exit(0);
    wait(&status);
    return status;
}
#endif
