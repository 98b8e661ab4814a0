/* Geometry shaders, and what OpenGL 3 adds on the way from vertices to fragments. */
#include "levels.h"
#include "process.h"
#include "recording.h"

#define COLOR_FRAGMENT GLSL_330(in vec4 tint; out vec4 color; void main() { color = tint; })
#define EMPTY_VERTEX GLSL_330(void main() {})

/* Emits a point with the number of each vertex of its primitive. */
#define LISTING(input) \
    "#version 330\nlayout(" input ") in; layout(points, max_vertices = 6) out; flat in int number[]; flat out int listed;" \
    "void main() { for (int i = 0; i < number.length(); i++) { listed = number[i]; EmitVertex(); } }"

static GLuint use_stages(const char *vertex, const char *geometry, const char *fragment) {
    GLuint program = new_program(vertex, fragment);
    add_shader(program, GL_GEOMETRY_SHADER, geometry);
    bound_vertex_array();
    return link_and_use(program);
}

static void test_primitives_come_with_their_neighbours(void) {
    bound_vertex_array();
    use_recording(NUMBERING_VERTEX, LISTING("lines_adjacency"), "listed");
    begin_recording(GL_POINTS);
    glDrawArrays(GL_LINES_ADJACENCY, 0, 7);
    glDrawArrays(GL_LINE_STRIP_ADJACENCY, 10, 5);
    CHECK_RECORDED(0, 1, 2, 3, 10, 11, 12, 13, 11, 12, 13, 14);

    /* Table 2.7 of the compatibility profile, counted from zero. */
    use_recording(NUMBERING_VERTEX, LISTING("triangles_adjacency"), "listed");
    begin_recording(GL_POINTS);
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 6);
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 10);
    CHECK_RECORDED(0, 1, 2, 5, 4, 3, 0, 1, 2, 6, 4, 3, 4, 0, 2, 5, 6, 8, 4, 2, 6, 9, 8, 7);
}

static void test_modes_must_fit_and_queries_tell_the_layout(void) {
    bound_vertex_array();
    GLuint program = use_recording(NUMBERING_VERTEX, LISTING("triangles"), "listed");
    CHECK_EQUAL(program_parameter(program, GL_GEOMETRY_INPUT_TYPE), GL_TRIANGLES);
    CHECK_EQUAL(program_parameter(program, GL_GEOMETRY_OUTPUT_TYPE), GL_POINTS);
    CHECK_EQUAL(program_parameter(program, GL_GEOMETRY_VERTICES_OUT), 6);
    CHECK_GIVES(GL_INVALID_OPERATION, program_parameter(new_program(NULL, NULL), GL_GEOMETRY_VERTICES_OUT));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_LINES, 0, 6));
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES_ADJACENCY, 0, 6));
    CHECK_GIVES(is_core() ? GL_INVALID_ENUM : GL_INVALID_OPERATION, glDrawArrays(GL_QUADS, 0, 4));
    begin_recording(GL_TRIANGLES);
    CHECK_GIVES(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES, 0, 3));
    glEndTransformFeedback();
}

static void test_strips_end_and_output_is_limited(void) {
    bound_vertex_array();
    use_recording(EMPTY_VERTEX, GLSL_330(layout(points) in; layout(line_strip, max_vertices = 6) out; flat out int listed;
                                         void main() {
                                             for (int i = 0; i < 9; i++) {
                                                 listed = 10 * gl_PrimitiveIDIn + i;
                                                 EmitVertex();
                                                 if (i == 2 || i == 3) EndPrimitive();
                                             }
                                         }), "listed");
    GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
    begin_recording(GL_LINES);
    glDrawArrays(GL_POINTS, 0, 2);
    CHECK_RECORDED(0, 1, 1, 2, 4, 5, 10, 11, 11, 12, 14, 15);
    CHECK_EQUAL(end_query(GL_PRIMITIVES_GENERATED, generated), 6);
}

static void test_each_begin_counts_primitives_from_zero(void) {
    use_recording(EMPTY_VERTEX, GLSL_330(layout(points) in; layout(points, max_vertices = 1) out; flat out int listed;
                                         void main() { listed = gl_PrimitiveIDIn; EmitVertex(); }), "listed");
    begin_recording(GL_POINTS);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    for (int count = 2; count <= 3; count++) {
        glBegin(GL_POINTS);
        for (int i = 0; i < count; i++) glVertex2i(0, 0);
        glEnd();
    }
    glEndList();
    glCallList(1);
    CHECK_RECORDED(0, 1, 0, 1, 2, 0, 1, 0, 1, 2);
}

static void test_primitives_are_counted_on_through_a_restart(void) {
    static const GLfloat origin[2];
    static const GLubyte first[] = {9, 0, 0, 0, 9, 9, 0, 0, 9}, second[] = {0, 0, 9, 0, 9, 0, 0};
    use_recording(EMPTY_VERTEX, GLSL_330(layout(lines) in; layout(points, max_vertices = 1) out; flat out int listed;
                                         void main() { listed = gl_PrimitiveIDIn; EmitVertex(); }), "listed");
    glVertexPointer(2, GL_FLOAT, 0, origin);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(9);
    for (int is_strip = 0; is_strip <= 1; is_strip++) {
        const GLenum mode = is_strip ? GL_LINE_STRIP : GL_LINES;
        glNewList(1, GL_COMPILE);
        glBegin(mode);
        for (int i = 0; i < COUNT(first); i++) glArrayElement(first[i]);
        glEnd();
        glMultiDrawElements(mode, (GLsizei[]){COUNT(first), COUNT(second)}, GL_UNSIGNED_BYTE,
                            (const void *[]){first, second}, 2);
        glEndList();
        begin_recording(GL_POINTS);
        glCallList(1);
        if (is_strip) CHECK_RECORDED(0, 1, 2, 0, 1, 2, 0, 1);
        else CHECK_RECORDED(0, 1, 0, 1, 0, 1);
    }
}

static void test_fixed_function_fragments_follow_a_geometry_shader(void) {
    use_stages(PLAIN_VERTEX,
               "#version 150 compatibility\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
               "varying float unread; void main() { for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position;"
               "gl_FrontColor = vec4(-1, 2, 0.2, 1); unread = 1; EmitVertex(); } }",
               NULL);
    glBegin(GL_TRIANGLE_STRIP);
    for (int corner = 0; corner < 4; corner++) glVertex2i(corner % 2 ? 1 : -1, corner / 2 ? 1 : -1);
    glEnd();
    CHECK_PIXEL(9, 9, 0, 255, 51, 255);
}

/* Each point covers a layer, from the last to the first. */
static void test_layers_and_primitive_numbers_reach_fragments(void) {
    GLuint texture;
    GLubyte texels[3][4];
    use_stages(EMPTY_VERTEX, GLSL_330(layout(points) in; layout(triangle_strip, max_vertices = 3) out; void main() {
        for (int i = 0; i < 3; i++) {
            gl_Position = vec4(i == 1 ? 3 : -1, i == 2 ? 3 : -1, 0, 1);
            gl_Layer = 2 - gl_PrimitiveIDIn;
            gl_PrimitiveID = 100 + gl_PrimitiveIDIn;
            EmitVertex();
        }
    }), GLSL_330(out vec4 color; void main() { color = vec4(gl_PrimitiveID) / 255; }));
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 1, 1, 3);
    bound_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glDrawArrays(GL_POINTS, 0, 3);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    CHECK(texels[0][0] == 102 && texels[1][0] == 101 && texels[2][0] == 100);
}

/* A line across the frame whose right end has a w of 3, with 0 at its left end and 1 at its right. */
static void test_interpolation_qualifiers(void) {
    bound_vertex_array();
    use_program(GLSL_330(smooth out float curved; noperspective out float straight; flat out float level; void main() {
        curved = straight = level = float(gl_VertexID);
        gl_Position = vec4(2 * gl_VertexID - 1, 1.0 / 64, 0, 1) * (1 + 2 * gl_VertexID);
    }), GLSL_330(smooth in float curved; noperspective in float straight; flat in float level; out vec4 color;
                 void main() { color = vec4(curved, straight, level, 1); }));
    const double along = 32.5 / SIZE;
    const int curved = (int)(255 * along / (3 - 2 * along) + 0.5);
    glDrawArrays(GL_LINES, 0, 2);
    CHECK_PIXEL_NEAR(32, 32, curved, (int)(255 * along), 255, 255, 1);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glDrawArrays(GL_LINES, 0, 2);
    CHECK_PIXEL_NEAR(32, 32, curved, (int)(255 * along), 0, 255, 1);
}

static void test_only_enabled_clip_distances_clip(void) {
    prepare_cover(WHITE_330);
    use_program(GLSL_330(layout(location = 0) in vec4 corner; out float gl_ClipDistance[6]; void main() {
        gl_Position = corner;
        gl_ClipDistance[0] = corner.x;
        gl_ClipDistance[1] = -1;
        gl_ClipDistance[5] = corner.y - 0.5;
    }), WHITE_330);
    cover();
    CHECK_EQUAL(take_lit(), SIZE * SIZE);
    glEnable(GL_CLIP_DISTANCE0);
    cover();
    CHECK_EQUAL(take_lit(), SIZE * SIZE / 2);
    glEnable(GL_CLIP_DISTANCE5);
    cover();
    CHECK_EQUAL(take_lit(), SIZE * SIZE / 8);
}

#define SCATTERING_VERTEX \
    GLSL_330(uniform int seed; out vec4 place; void main() { \
        uint bits = uint(gl_VertexID * 7919 + gl_InstanceID * 104729 + seed) * 2654435761u; \
        place = vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255; \
        gl_Position = vec4(place.zw * 2.2 - 1.1, 0, 1); \
    })

/* Makes a small strip of a point, with `most` vertices or up to three fewer. */
#define BURSTING_GEOMETRY(most) \
    "#version 330\nlayout(points) in; layout(triangle_strip, max_vertices = " #most ") out; in vec4 place[];" \
    "out vec4 tint; void main() { for (int i = int(place[0].x * 3); i < " #most "; i++) { tint = place[0];" \
    "gl_Position = gl_in[0].gl_Position + vec4(float(i / 2) / " #most ", i % 2, 0, 0) / 16; EmitVertex(); } }"

static uint32_t hash_bursts(uint32_t seed, const char *const *settings) {
    SoftglContext *context = open_native(SIZE, SIZE, seed % 2 ? 4 : 0, NULL, settings);
    use_stages(SCATTERING_VERTEX, BURSTING_GEOMETRY(6), COLOR_FRAGMENT);
    glUniform1i(uniform("seed"), (GLint)seed);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArraysInstanced(GL_POINTS, 0, 9000, 3);
    Frame frame = take_frame();
    CHECK(count_lit(&frame) > SIZE * SIZE / 2);
    uint32_t hash = 0;
    for (size_t i = 0; i < sizeof frame; i++) hash = hash * 31 + ((const GLubyte *)&frame)[i];
    softglDestroyContext(context);
    return hash;
}

/* Unbounded, each of these draws would take several times the limit. */
static void test_instances_and_emitted_vertices_keep_within_the_memory_bound(void) {
    enum { LIMIT_KIB = 128 << 10 };
    open_context(SIZE, SIZE);
    use_stages(SCATTERING_VERTEX, BURSTING_GEOMETRY(128), COLOR_FRAGMENT);
    long before = process_status("VmHWM");
    glDrawArrays(GL_POINTS, 0, 40000);
    CHECK(take_lit() > 0);
    use_program(SCATTERING_VERTEX, WHITE_330);
    glDrawArraysInstanced(GL_POINTS, 0, 1, 4000000);
    CHECK(take_lit() > 0);
    use_recording(SCATTERING_VERTEX, NULL, "place");
    glEnable(GL_RASTERIZER_DISCARD);
    begin_recording(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 0, 20000, 1000);
    glEndTransformFeedback();
    CHECK(process_status("VmHWM") - before < LIMIT_KIB);
    CHECK_ERROR(GL_NO_ERROR);
}

int main(int count, char **arguments) {
    process_arguments = arguments;
    RUN_ALONE(test_instances_and_emitted_vertices_keep_within_the_memory_bound);
    if (count > 1) return EXIT_FAILURE;
    RUN_IN_BOTH(test_primitives_come_with_their_neighbours);
    RUN_IN_BOTH(test_modes_must_fit_and_queries_tell_the_layout);
    RUN_IN_BOTH(test_strips_end_and_output_is_limited);
    RUN(test_each_begin_counts_primitives_from_zero);
    RUN(test_primitives_are_counted_on_through_a_restart);
    RUN(test_fixed_function_fragments_follow_a_geometry_shader);
    RUN_IN_BOTH(test_layers_and_primitive_numbers_reach_fragments);
    RUN_IN_BOTH(test_interpolation_qualifiers);
    RUN_IN_BOTH(test_only_enabled_clip_distances_clip);
    check_levels_and_threads_agree(hash_bursts, 2);
    return finish();
}
