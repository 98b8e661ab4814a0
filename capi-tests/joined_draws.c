/* Small draws that share their state are joined in the queue. They give the picture of draws that run one by one. */
#include <stddef.h>

#include "shader.h"

enum { VERTICES = 250, DRAWS = 400 };

typedef struct Vertex {
    GLubyte color[4];
    GLfloat position[3];
    GLshort unread[2];
} Vertex;

static Vertex vertices[VERTICES];

typedef enum Command { RANGE, NEXT_RANGE, BYTES, SHORTS_WITH_BASE, WORDS, INSTANCES, RESTARTS, COMMANDS } Command;
typedef enum Memory { CLIENT, STATIC_BUFFER, STREAMED_BUFFER, MEMORIES } Memory;

static void point_to_vertices(Memory memory) {
    static GLuint buffers;
    glBindBuffer(GL_ARRAY_BUFFER, memory == CLIENT ? 0 : ++buffers);
    if (memory != CLIENT) glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_STATIC_DRAW);
    uintptr_t start = memory == CLIENT ? (uintptr_t)vertices : 0;
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), (const void *)start);
    glVertexPointer(3, GL_FLOAT, sizeof(Vertex), (const void *)(start + offsetof(Vertex, position)));
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_VERTEX_ARRAY);
}

/* Many counts leave vertices over, which must not become part of the next draw's primitives. */
static void draw_some(Command command, GLenum primitive, int *next) {
    enum { MOST = 13, BASE = 7 };
    int count = random_below(MOST + 1);
    int first = command == NEXT_RANGE && *next + count <= VERTICES ? *next : random_below(VERTICES - MOST);
    *next = first + count;
    GLubyte bytes[MOST];
    GLushort shorts[MOST];
    GLuint words[MOST];
    for (int i = 0; i < MOST; i++) words[i] = shorts[i] = bytes[i] = (GLubyte)random_below(VERTICES - BASE);
    if (command == RESTARTS) {
        glEnable(GL_PRIMITIVE_RESTART);
        glPrimitiveRestartIndex(words[random_below(MOST)]);
    }
    switch (command) {
    case BYTES: glDrawElements(primitive, count, GL_UNSIGNED_BYTE, bytes); break;
    case SHORTS_WITH_BASE: glDrawElementsBaseVertex(primitive, count, GL_UNSIGNED_SHORT, shorts, BASE); break;
    case WORDS:
    case RESTARTS: glDrawElements(primitive, count, GL_UNSIGNED_INT, words); break;
    case INSTANCES: glDrawArraysInstanced(primitive, first, count, 2); break;
    default: glDrawArrays(primitive, first, count);
    }
    if (command == RESTARTS) glDisable(GL_PRIMITIVE_RESTART);
}

/* Returns the primitives that were counted. */
static GLuint draw_all(Memory memory, GLenum primitive, int flushes) {
    random_state = 1 + primitive;
    point_to_vertices(memory);
    glBeginQuery(GL_PRIMITIVES_GENERATED, 1);
    Command command = RANGE;
    for (int draw = 0, next = 0; draw < DRAWS; draw++) {
        if (!random_below(4)) command = (Command)random_below(COMMANDS);
        if (memory == STREAMED_BUFFER)
            glBufferSubData(GL_ARRAY_BUFFER, random_below(VERTICES) * (GLintptr)sizeof(Vertex), 4, vertices + draw / 2);
        draw_some(command, random_below(16) ? primitive : GL_TRIANGLE_STRIP, &next);
        if (flushes) glFlush();
    }
    glEndQuery(GL_PRIMITIVES_GENERATED);
    GLuint primitives = 0;
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &primitives);
    return primitives;
}

/* With this logic operation every fragment shows in the end, however many follow it. */
static void compare_joined_with_single(void) {
    const GLenum primitives[] = {GL_POINTS, GL_LINES, GL_TRIANGLES, GL_QUADS};
    for (int i = 0; i < VERTICES; i++) {
        memcpy(vertices[i].position, random_vector(-1, 1), sizeof vertices[i].position);
        for (int part = 0; part < 4; part++) vertices[i].color[part] = (GLubyte)random_below(256);
    }
    glScalef(1.2f, 1.2f, 1.2f);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    for (Memory memory = CLIENT; memory < MEMORIES; memory++)
        for (int i = 0; i < COUNT(primitives); i++) {
            GLuint counted = draw_all(memory, primitives[i], 1);
            Frame want = take_frame();
            CHECK_EQUAL(draw_all(memory, primitives[i], 0), counted);
            CHECK(take_same(&want));
        }
}

static void test_fixed_function(void) { compare_joined_with_single(); }

static void test_stipple_and_flat_outlines(void) {
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x3A5F);
    glPolygonMode(GL_FRONT, GL_LINE);
    glShadeModel(GL_FLAT);
    compare_joined_with_single();
}

static void test_numbers_of_vertices(void) {
    use_program("#version 130\nvoid main() {\n"
                "    gl_Position = ftransform();\n"
                "    gl_FrontColor = vec4(gl_VertexID / 255.0, gl_Color.gba);\n"
                "}",
                NULL);
    compare_joined_with_single();
}

static void test_numbers_of_primitives(void) {
    use_program("#version 150\nin vec4 position;\nvoid main() { gl_Position = position; }",
                "#version 150\nout vec4 color;\nvoid main() { color = vec4((gl_PrimitiveID + 1) / 255.0); }");
    compare_joined_with_single();
}

int main(void) {
    RUN(test_fixed_function);
    RUN(test_stipple_and_flat_outlines);
    RUN(test_numbers_of_vertices);
    RUN(test_numbers_of_primitives);
    return finish();
}
