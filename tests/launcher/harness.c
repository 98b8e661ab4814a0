/* Stands for a program that was built against Mesa: it draws two frames, makes one error, and exits with its context
 * current. */
#include <softgl.h>
#include <stdio.h>

int main(void) {
    static GLubyte frame[2 * 4];
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), frame, GL_UNSIGNED_BYTE, 1, 2);
    GLint size = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &size);
    printf("%s %d\n", (const char *)glGetString(GL_RENDERER), size);
    glRectf(-1, 0, 1, 1);
    glFinish();
    glFinish();
    glRectf(-1, -1, 1, 0);
    glFinish();
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5f);
    return 0;
}
