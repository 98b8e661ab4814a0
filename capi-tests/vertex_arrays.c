/* Vertex arrays (2.8), buffer objects (2.9), vertex array objects and the client's attribute stack. */
#include <stddef.h>

#include "drawing.h"

typedef struct Vertex {
    GLubyte color[4];
    GLfloat position[2];
} Vertex;

static const Vertex corners[] = {
    {{255, 0, 0, 255}, {4, 4}}, {{0, 255, 0, 255}, {60, 8}},
    {{0, 0, 255, 255}, {56, 60}}, {{9, 99, 199, 255}, {8, 50}},
};
static const GLushort order[] = {0, 1, 2, 3};

static Frame reference(void) {
    project_pixels(SIZE, SIZE);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glColor4ubv(corners[i].color);
        glVertex2fv(corners[i].position);
    }
    glEnd();
    glColor3f(1, 1, 1);
    return take_frame();
}

static GLuint make_buffer(GLenum target, GLsizeiptr size, const void *data) {
    GLuint name;
    glGenBuffers(1, &name);
    glBindBuffer(target, name);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return name;
}

static GLint buffer_parameter(GLenum name) {
    GLint value = -1;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, name, &value);
    return value;
}

static void *pointer(GLenum name) {
    void *value = &value;
    glGetPointerv(name, &value);
    return value;
}

static void check_every_draw(const Frame *want, const void *indices) {
    glDrawArrays(GL_QUADS, 0, 4);
    CHECK(take_same(want));
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, indices);
    CHECK(take_same(want));
    glDrawRangeElements(GL_QUADS, 0, 0xFFFFFFFF, 4, GL_UNSIGNED_SHORT, indices);
    CHECK(take_same(want));
    glMultiDrawArrays(GL_QUADS, (GLint[]){-1, 0}, (GLsizei[]){0, 4}, 2);
    CHECK(take_same(want));
    glMultiDrawElements(GL_QUADS, (GLsizei[]){3, 4}, GL_UNSIGNED_SHORT, (const void *[]){indices, indices}, 2);
    CHECK(take_same(want));
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) glArrayElement(i);
    glEnd();
    CHECK(take_same(want));
}

static void test_every_draw_from_every_memory(void) {
    Frame want = reference();
    glInterleavedArrays(GL_C4UB_V2F, 0, corners);
    check_every_draw(&want, order);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof order, order);
    check_every_draw(&want, NULL);
    make_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    glVertexPointer(2, GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, position));
    check_every_draw(&want, NULL);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), NULL);
    check_every_draw(&want, NULL);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    check_every_draw(&want, order);
    glEndList();
}

static void test_scattered_indices(void) {
    static Vertex many[30000];
    const GLuint indices[] = {29999, 5, 20000, 10000};
    Frame want = reference();
    for (int i = 0; i < 4; i++) many[indices[i]] = corners[i];
    glInterleavedArrays(GL_C4UB_V2F, 0, many);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_INT, indices);
    memset(many, 0, sizeof many);
    CHECK(take_same(&want));
}

static void test_a_list_keeps_the_elements(void) {
    Frame want = reference();
    make_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_QUADS, 0, 4);
    glDrawArrays(GL_QUADS, 0, -1);
    glEndList();
    CHECK_ERROR(GL_NO_ERROR);
    glBufferData(GL_ARRAY_BUFFER, 0, NULL, GL_STATIC_DRAW);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK(take_same(&want));
    CHECK_STATE(GL_CURRENT_COLOR, 0, 1, 1, 1, 1);
}

static void test_a_misplaced_draw_is_compiled_too(void) {
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glBegin(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glEnd();
    glEndList();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

static void test_an_array_that_nothing_uses_is_not_read(void) {
    Frame want = reference();
    glInterleavedArrays(GL_C4UB_V2F, 0, corners);
    glNormalPointer(GL_FLOAT, 0, (void *)16);
    glTexCoordPointer(2, GL_FLOAT, 0, (void *)16);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    CHECK(take_same(&want));
}

static void test_changes_do_not_reach_earlier_draws(void) {
    static const char zeros[sizeof corners];
    Frame want = reference();
    for (int way = 0; way < 8; way++) {
        GLsizeiptr size = way & 1 ? 1 << 20 : sizeof corners;
        GLuint name = make_buffer(GL_ARRAY_BUFFER, size, NULL);
        glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners, corners);
        glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
        glDrawArrays(GL_QUADS, 0, 4);
        if (way / 2 == 0) glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof zeros, zeros);
        if (way / 2 == 1) glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_STATIC_DRAW);
        if (way / 2 == 2) memset(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), 0, sizeof corners);
        glDeleteBuffers(1, &name);
        CHECK(take_same(&want));
        /* The offsets that are left behind are not addresses. */
        glDrawArrays(GL_QUADS, 0, 4);
        CHECK_EQUAL(take_lit(), 0);
    }
}

/* Each draw's vertices and indices go just behind those of the draw before, and over those of the one before that. */
static void test_streaming(void) {
    project_pixels(SIZE, SIZE);
    make_buffer(GL_ARRAY_BUFFER, 1 << 20, NULL);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, 1 << 20, NULL);
    glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
    for (int x = 0; x < SIZE; x++) {
        GLubyte index = 100 + x % 2;
        Vertex vertex = {{x, 1, 0, 255}, {x + 0.5f, 0.5f}};
        glBufferSubData(GL_ARRAY_BUFFER, index * sizeof vertex, sizeof vertex, &vertex);
        glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 7, 1, &index);
        x % 3 ? glDrawArrays(GL_POINTS, index, 1) : glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, (void *)7);
    }
    for (int x = 0; x < SIZE; x++) CHECK_PIXEL(x, 0, x, 1, 0, 255);
}

static void test_wrong_arrays_and_draws(void) {
    glVertexPointer(1, GL_FLOAT, 0, corners);
    CHECK_ERROR(GL_INVALID_VALUE);
    glVertexPointer(2, GL_BYTE, 0, corners);
    CHECK_ERROR(GL_INVALID_ENUM);
    glNormalPointer(GL_FLOAT, -4, corners);
    CHECK_ERROR(GL_INVALID_VALUE);
    glColorPointerEXT(4, GL_FLOAT, 0, -1, corners);
    CHECK_ERROR(GL_INVALID_VALUE);
    glInterleavedArrays(GL_FLOAT, 0, corners);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK(!pointer(GL_VERTEX_ARRAY_POINTER) && !pointer(GL_NORMAL_ARRAY_POINTER) && !pointer(GL_COLOR_ARRAY_POINTER));
    glEnableClientState(GL_BLEND);
    CHECK_ERROR(GL_INVALID_ENUM);
    glDrawElements(GL_POINTS, 1, GL_INT, order);
    CHECK_ERROR(GL_INVALID_ENUM);
    glDrawRangeElements(GL_POINTS, 1, 0, 1, GL_UNSIGNED_SHORT, order);
    CHECK_ERROR(GL_INVALID_VALUE);
    glMultiDrawArrays(GL_POINTS, (GLint[]){0, 0}, (GLsizei[]){1, -1}, 2);
    CHECK_ERROR(GL_INVALID_VALUE);
    glUnlockArraysEXT();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glLockArraysEXT(2, 5);
    glLockArraysEXT(0, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(get_integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), 5);
}

static void test_interleaved_layout(void) {
    glEnableClientState(GL_FOG_COORD_ARRAY);
    glClientActiveTexture(GL_TEXTURE2);
    glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, NULL);
    CHECK(pointer(GL_COLOR_ARRAY_POINTER) == (void *)8 && pointer(GL_NORMAL_ARRAY_POINTER) == (void *)24);
    CHECK(pointer(GL_VERTEX_ARRAY_POINTER) == (void *)36 && get_integer(GL_TEXTURE_COORD_ARRAY_STRIDE) == 48);
    CHECK(glIsEnabledIndexedEXT(GL_TEXTURE_COORD_ARRAY, 2) && !glIsEnabledIndexedEXT(GL_TEXTURE_COORD_ARRAY, 0));
    CHECK(!glIsEnabled(GL_FOG_COORD_ARRAY));
}

static void test_mapping(void) {
    char bytes[8];
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    CHECK_ERROR(GL_INVALID_OPERATION);
    make_buffer(GL_ARRAY_BUFFER, 8, "abcdefg");
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    CHECK(!glMapBufferRange(GL_ARRAY_BUFFER, 4, 5, GL_MAP_READ_BIT));
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK(!glMapBufferRange(GL_ARRAY_BUFFER, 0, 1, GL_MAP_READ_BIT | GL_MAP_UNSYNCHRONIZED_BIT));
    CHECK_ERROR(GL_INVALID_OPERATION);
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 2, 3, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT), "XYZ", 3);
    CHECK(buffer_parameter(GL_BUFFER_MAPPED) && buffer_parameter(GL_BUFFER_ACCESS) == GL_WRITE_ONLY);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 1, 3);
    CHECK_ERROR(GL_INVALID_VALUE);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 3);
    CHECK_ERROR(GL_NO_ERROR);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 1, "z");
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(glUnmapBuffer(GL_ARRAY_BUFFER) && !glUnmapBuffer(GL_ARRAY_BUFFER));
    CHECK_ERROR(GL_INVALID_OPERATION);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, 8, bytes);
    CHECK(!strcmp(bytes, "abXYZfg"));
    glBufferData(GL_ARRAY_BUFFER, 8, NULL, GL_STREAM_READ);
    CHECK(!memcmp(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY), (char[8]){0}, 8));
    glBufferData(GL_ARRAY_BUFFER, 0, NULL, GL_STREAM_READ);
    CHECK(!glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY));
    CHECK_ERROR(GL_OUT_OF_MEMORY);
    CHECK(!buffer_parameter(GL_BUFFER_MAPPED) && buffer_parameter(GL_BUFFER_ACCESS) == GL_READ_WRITE);
}

static void test_vertex_array_objects(void) {
    Frame want = reference();
    GLuint object;
    GLint value;
    glBindVertexArray(5);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glGenVertexArrays(1, &object);
    CHECK(!glIsVertexArray(object));
    glNamedBufferDataEXT(7, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexArrayColorOffsetEXT(object, 7, 4, GL_UNSIGNED_BYTE, sizeof(Vertex), 0);
    glVertexArrayVertexOffsetEXT(object, 7, 2, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, position));
    glVertexArrayMultiTexCoordOffsetEXT(object, 7, GL_TEXTURE3, 1, GL_SHORT, 0, 0);
    glEnableVertexArrayEXT(object, GL_VERTEX_ARRAY);
    glEnableVertexArrayEXT(object, GL_COLOR_ARRAY);
    glGetVertexArrayIntegeri_vEXT(object, 3, GL_TEXTURE_COORD_ARRAY_TYPE, &value);
    CHECK(value == GL_SHORT && glIsVertexArray(object) && glIsBuffer(7) && !glIsEnabled(GL_VERTEX_ARRAY));
    glBindVertexArray(object);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof order, order);
    check_every_draw(&want, NULL);
    glNormalPointer(GL_FLOAT, 0, corners);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glDeleteVertexArrays(1, &object);
    CHECK(!get_integer(GL_VERTEX_ARRAY_BINDING) && !get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING));
}

static void test_client_attribute_stack(void) {
    GLuint kept = make_buffer(GL_PIXEL_PACK_BUFFER_ARB, 4, NULL), deleted = make_buffer(GL_ARRAY_BUFFER, 4, NULL);
    glVertexPointer(2, GL_SHORT, 6, NULL);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPushClientAttribDefaultEXT(GL_CLIENT_ALL_ATTRIB_BITS);
    CHECK(get_integer(GL_VERTEX_ARRAY_SIZE) == 4 && get_integer(GL_PACK_ALIGNMENT) == 4);
    glDeleteBuffers(1, &deleted);
    glPopClientAttrib();
    CHECK(get_integer(GL_VERTEX_ARRAY_STRIDE) == 6 && get_integer(GL_PACK_ALIGNMENT) == 1);
    CHECK_EQUAL(get_integer(GL_PIXEL_PACK_BUFFER_BINDING_ARB), kept);
    CHECK(!get_integer(GL_ARRAY_BUFFER_BINDING) && !get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING));
    glPopClientAttrib();
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    for (int depth = get_integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH); depth >= 0; depth--) glPushClientAttrib(0);
    CHECK_ERROR(GL_STACK_OVERFLOW);
}

static void test_the_stack_leaves_objects_whole(void) {
    GLuint object, buffer = make_buffer(GL_ARRAY_BUFFER, 4, NULL);
    glEnableClientState(GL_NORMAL_ARRAY);
    glGenVertexArrays(1, &object);
    glVertexArrayVertexOffsetEXT(object, buffer, 2, GL_SHORT, 0, 0);
    /* An object that is not bound keeps its buffer. */
    glDeleteBuffers(1, &buffer);
    glBindVertexArray(object);
    glPushClientAttribDefaultEXT(GL_CLIENT_VERTEX_ARRAY_BIT);
    CHECK(get_integer(GL_VERTEX_ARRAY_BINDING) == (GLint)object && get_integer(GL_VERTEX_ARRAY_SIZE) == 4);
    glPopClientAttrib();
    CHECK_EQUAL(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), buffer);
    glBindVertexArray(0);
    CHECK(glIsEnabled(GL_NORMAL_ARRAY));
}

static void test_a_failing_command_creates_the_objects_it_names(void) {
    GLuint object;
    void *address;
    glGenVertexArrays(1, &object);
    glNamedBufferDataEXT(1, 4, NULL, GL_FLOAT);
    glMapNamedBufferEXT(2, GL_FLOAT);
    glGetNamedBufferPointervEXT(3, GL_FLOAT, &address);
    glVertexArrayVertexOffsetEXT(object, 4, 2, GL_BYTE, 0, 0);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK(glIsBuffer(1) && glIsBuffer(2) && glIsBuffer(3) && glIsBuffer(4) && glIsVertexArray(object));
    GLuint objects[6];
    GLint value;
    glGenVertexArrays(COUNT(objects), objects);
    glEnableVertexArrayEXT(objects[0], GL_BLEND);
    glDisableVertexArrayEXT(objects[1], GL_BLEND);
    glGetVertexArrayIntegeri_vEXT(objects[2], 0, GL_BLEND, &value);
    glGetVertexArrayPointervEXT(objects[3], GL_BLEND, &address);
    glGetVertexArrayPointeri_vEXT(objects[4], 0, GL_BLEND, &address);
    CHECK_ERROR(GL_INVALID_ENUM);
    glVertexArrayMultiTexCoordOffsetEXT(objects[5], 5, GL_TEXTURE31, 2, GL_FLOAT, 0, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glVertexArrayNormalOffsetEXT(99, 6, GL_FLOAT, 0, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    for (int i = 0; i < COUNT(objects); i++) CHECK(glIsVertexArray(objects[i]));
    CHECK(glIsBuffer(5) && glIsBuffer(6) && !glIsVertexArray(99));
}

static void test_the_static_count_is_kept(void) {
    glColorPointerEXT(4, GL_FLOAT, 0, 7, corners);
    CHECK(get_integer(GL_COLOR_ARRAY_COUNT_EXT) == 7 && get_integer(GL_VERTEX_ARRAY_COUNT_EXT) == 0);
    glColorPointer(4, GL_FLOAT, 0, corners);
    CHECK_EQUAL(get_integer(GL_COLOR_ARRAY_COUNT_EXT), 0);
}

static void test_client_memory_in_an_object(void) {
    Frame want = reference();
    GLuint object;
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(!glIsEnabled(GL_VERTEX_ARRAY) && !pointer(GL_VERTEX_ARRAY_POINTER));
    glInterleavedArrays(GL_V2F, 0, NULL);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexArrayColorOffsetEXT(object, 0, 4, GL_UNSIGNED_BYTE, sizeof(Vertex), (GLintptr)corners->color);
    glVertexArrayVertexOffsetEXT(object, 0, 2, GL_FLOAT, sizeof(Vertex), (GLintptr)corners->position);
    check_every_draw(&want, order);
}

static void test_pointers_within_a_primitive(void) {
    glBegin(GL_POINTS);
    glVertexPointerEXT(2, GL_FLOAT, 0, 0, corners);
    glNormalPointerEXT(GL_FLOAT, 0, 0, corners);
    glColorPointerEXT(4, GL_FLOAT, 0, 0, corners);
    glIndexPointerEXT(GL_FLOAT, 0, 0, corners);
    glTexCoordPointerEXT(2, GL_FLOAT, 0, 0, corners);
    glEdgeFlagPointerEXT(0, 0, corners->color);
    glEnd();
    CHECK_ERROR(GL_NO_ERROR);
    glBegin(GL_POINTS);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(pointer(GL_VERTEX_ARRAY_POINTER) == corners);
}

static void test_a_pushed_object_keeps_a_buffer_deleted_while_it_is_unbound(void) {
    Frame want = reference();
    GLuint object, buffer = make_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glBindVertexArray(0);
    glDeleteBuffers(1, &buffer);
    glPopClientAttrib();
    CHECK(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING) == (GLint)buffer && !get_integer(GL_ARRAY_BUFFER_BINDING));
    check_every_draw(&want, order);
}

static void test_a_packed_secondary_colour_has_size_four(void) {
    static const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    static const GLuint red[] = {0x3FF, 0x3FF, 0x3FF};
    glSecondaryColorPointer(4, GL_FLOAT, 0, red);
    CHECK_ERROR(GL_INVALID_VALUE);
    glSecondaryColorPointer(3, GL_UNSIGNED_INT_2_10_10_10_REV, 0, red);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glSecondaryColorPointer(4, GL_UNSIGNED_INT_2_10_10_10_REV, 0, red);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_SECONDARY_COLOR_ARRAY);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_COLOR_SUM);
    glColor3f(0, 1, 0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_PIXEL(1, 1, 255, 255, 0, 255);
}

int main(void) {
    RUN(test_every_draw_from_every_memory);
    RUN(test_scattered_indices);
    RUN(test_a_list_keeps_the_elements);
    RUN(test_a_misplaced_draw_is_compiled_too);
    RUN(test_an_array_that_nothing_uses_is_not_read);
    RUN(test_changes_do_not_reach_earlier_draws);
    RUN(test_streaming);
    RUN(test_wrong_arrays_and_draws);
    RUN(test_interleaved_layout);
    RUN(test_mapping);
    RUN(test_vertex_array_objects);
    RUN(test_client_attribute_stack);
    RUN(test_the_stack_leaves_objects_whole);
    RUN(test_a_failing_command_creates_the_objects_it_names);
    RUN(test_the_static_count_is_kept);
    RUN(test_client_memory_in_an_object);
    RUN(test_pointers_within_a_primitive);
    RUN(test_a_pushed_object_keeps_a_buffer_deleted_while_it_is_unbound);
    RUN(test_a_packed_secondary_colour_has_size_four);
    return finish();
}
