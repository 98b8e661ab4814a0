/* Stands for a toolkit that asks for too much, twice, and then for what it can have. It has its own pointers to
 * functions, which Mesa's header allows. */
#include <GL/osmesa.h>

#ifndef SOFTGL_H
PFNGLGENBUFFERSPROC glGenBuffers;
#endif

int main(void) {
    const int core[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 4,
                        OSMESA_CONTEXT_MINOR_VERSION, 6, 0};
    if (OSMesaCreateContextAttribs(core, 0) || OSMesaCreateContextAttribs(core, 0)) return 1;
    return !OSMesaCreateContext(OSMESA_RGBA, 0);
}
