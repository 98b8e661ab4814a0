/* What the GLX tests share. */
#include <GL/glx.h>

#include "vendor.h"

/* GLX's own errors, as offsets from the server's base. */
enum {
    BAD_CONTEXT_STATE = 1,
    BAD_DRAWABLE = 2,
    BAD_CURRENT_WINDOW = 5,
    BAD_FB_CONFIG = 9,
    BAD_PBUFFER = 10,
    BAD_CURRENT_DRAWABLE = 11,
    BAD_WINDOW = 12,
    BAD_PROFILE = 13
};

static int last_error, error_base;
static Window window;
static GLXContext context;

#define CHECK_X_ERROR(want) (XSync(x11, False), CHECK_EQUAL(last_error, want), last_error = 0)
#define CHECK_GLX_ERROR(offset) CHECK_X_ERROR(error_base ? error_base + (offset) : BadRequest)
#define LOAD(type, name) type name = (type)glXGetProcAddress((const GLubyte *)#name)

static inline int record_error(Display *display, XErrorEvent *event) {
    (void)display;
    last_error = event->error_code;
    return 0;
}

static inline GLXFBConfig choose(const int *attributes) {
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(x11, 0, attributes, &count), best = count ? configs[0] : NULL;
    XFree(configs);
    return best;
}

static inline int attribute(GLXFBConfig config, int name) {
    int value = -1;
    glXGetFBConfigAttrib(x11, config, name, &value);
    return value;
}

static inline unsigned query(GLXDrawable drawable, int name) {
    unsigned value = 0;
    glXQueryDrawable(x11, drawable, name, &value);
    return value;
}

static inline GLXFBConfig double_buffered(void) { return choose((int[]){GLX_DOUBLEBUFFER, True, None}); }

/* Opens a connection, with a window and a context of GLX 1.2 that is current on it. */
static inline void begin(int *attributes) {
    x11 = XOpenDisplay(NULL);
    XQueryExtension(x11, "GLX", &(int){0}, &(int){0}, &error_base);
    XVisualInfo *visual = glXChooseVisual(x11, 0, attributes ? attributes : (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    window = open_window();
    context = glXCreateContext(x11, visual, NULL, True);
    XFree(visual);
    CHECK(glXMakeCurrent(x11, window, context));
    require_softgl();
}

/* The context is still current. */
static inline void end(void) {
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_X_ERROR(0);
    XCloseDisplay(x11);
}

static inline GLXContext create_with(int major, int minor, int name, int value) {
    LOAD(PFNGLXCREATECONTEXTATTRIBSARBPROC, glXCreateContextAttribsARB);
    const int list[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor, name, value, None};
    return glXCreateContextAttribsARB(x11, double_buffered(), NULL, True, list);
}
