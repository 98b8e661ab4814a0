/* The library that harness.c is linked with, and that must never be the one it runs on. */
#define STUB(name) void name(void) {}
STUB(OSMesaCreateContext)
STUB(OSMesaMakeCurrent)
STUB(glFinish)
STUB(glGetIntegerv)
STUB(glGetString)
STUB(glRectf)
STUB(glTexParameterf)
