/* Draws a lit sphere with a pair of GLSL shaders, and writes the picture as a PPM.
 *
 *     cc shader.c $(pkg-config --cflags --libs softgl) -o shader && ./shader sphere.ppm
 */
#include <softgl.h>
#include <stdio.h>

enum { SIZE = 256 };

static const char vertex_source[] =
    "#version 120\n"
    "attribute vec2 corner;\n"
    "varying vec2 place;\n"
    "void main() {\n"
    "    place = corner * 1.25;\n"
    "    gl_Position = vec4(corner, 0.0, 1.0);\n"
    "}\n";

static const char fragment_source[] =
    "#version 120\n"
    "uniform vec3 light;\n"
    "varying vec2 place;\n"
    "void main() {\n"
    "    float height_squared = 1.0 - dot(place, place);\n"
    "    if (height_squared < 0.0) discard;\n"
    "    vec3 normal = vec3(place, sqrt(height_squared));\n"
    "    float diffuse = max(dot(normal, light), 0.0);\n"
    "    float shine = pow(max(reflect(-light, normal).z, 0.0), 40.0);\n"
    "    gl_FragColor = vec4(vec3(1.0, 0.5, 0.25) * diffuse + shine, 1.0);\n"
    "}\n";

/* The log quotes the line of each error, so it is worth printing. */
static void attach(GLuint program, GLenum stage, const char *source) {
    char log[1024] = "";
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    fputs(log, stderr);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static int draw(void) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex_source);
    attach(program, GL_FRAGMENT_SHADER, fragment_source);
    glBindAttribLocation(program, 0, "corner");
    glLinkProgram(program);
    glUseProgram(program);
    glUniform3f(glGetUniformLocation(program, "light"), -0.48f, 0.6f, 0.64f);

    static const GLfloat corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glClearColor(0, 0, 0.25f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return glGetError() == GL_NO_ERROR;
}

static int write_ppm(const char *path, const unsigned char *rgba) {
    FILE *file = fopen(path, "wb");
    if (!file) return 0;
    fprintf(file, "P6 %d %d 255\n", SIZE, SIZE);
    for (int i = 0; i < SIZE * SIZE; i++) fwrite(rgba + 4 * i, 1, 3, file);
    return fclose(file) == 0;
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "sphere.ppm";
    const SoftglConfig config = {.size = sizeof config, .width = SIZE, .height = SIZE, .flags = SOFTGL_TOP_DOWN};
    SoftglContext *context = softglCreateContext(&config);
    if (!context || !softglMakeCurrent(context)) {
        fprintf(stderr, "%s\n", softglGetFailure());
        return 1;
    }
    if (!draw()) {
        fputs("drawing failed; SOFTGL_DEBUG=errors says why\n", stderr);
        return 1;
    }
    if (!write_ppm(path, softglGetPixels(context))) {
        perror(path);
        return 1;
    }
    softglDestroyContext(context);
    return 0;
}
