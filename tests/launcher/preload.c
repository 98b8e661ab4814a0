/* Loads each argument by its path, as Python's `activate` does. Its bare name must then find it, and the same GL. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

int main(int count, char **paths) {
    void *first = NULL;
    for (int i = 1; i < count; i++) {
        void *library = dlopen(paths[i], RTLD_NOW);
        if (!library) return puts(dlerror()), 1;
        void *function = dlsym(library, "glClear");
        if (!first) first = function;
        if (dlopen(strrchr(paths[i], '/') + 1, RTLD_NOW) != library) return printf("%s: another file\n", paths[i]), 1;
        if (!function || function != first) return printf("%s: another GL\n", paths[i]), 1;
    }
    printf("%d names lead to one library\n", count - 1);
    return 0;
}
