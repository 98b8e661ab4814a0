/* A program for OpenGL ES 1.1 that knows only the system's headers, and only fixed point. */
#include <GLES/gl.h>

#include "es_program.h"

int main(void) {
    enum { ONE = 1 << 16 };
    static const GLfixed corners[] = {0, 0, ONE, 0, 0, ONE};
    if (!make_context(1)) return puts("no context"), 1;
    glClear(GL_COLOR_BUFFER_BIT);
    glOrthox(0, ONE, 0, ONE, -ONE, ONE);
    glColor4x(ONE, ONE / 4, 0, ONE);
    glVertexPointer(2, GL_FIXED, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return check_triangle();
}
