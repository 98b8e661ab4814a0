/* What OpenGL 3 adds to a program's interface: uniform blocks, unsigned uniforms, fragment outputs and binaries. */
#include "profile.h"

#define CHECK_COVERS(r, g, b, a) (cover(), CHECK_PIXEL_NEAR(9, 9, r, g, b, a, 1))

#define PALETTE_FRAGMENT \
    GLSL_330(layout(std140) uniform Palette { vec4 colors[2]; }; uniform int choice; out vec4 color; \
             void main() { color = colors[choice]; })

static const GLfloat palette[] = {1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1};

static GLint member_parameter(GLuint program, const char *name, GLenum parameter) {
    GLuint index;
    GLint value = -7;
    glGetUniformIndices(program, 1, &name, &index);
    glGetActiveUniformsiv(program, 1, &index, parameter, &value);
    return value;
}

static GLint block_parameter(GLuint program, GLuint block, GLenum name) {
    GLint values[8] = {-7};
    glGetActiveUniformBlockiv(program, block, name, values);
    return values[0];
}

static void test_the_layout_is_told(void) {
    GLuint program = prepare_cover(GLSL_330(
        layout(std140) uniform Lamp { float power; vec3 place; layout(row_major) mat2x3 turn; uint steps[3]; } lamp;
        uniform float plain; out vec4 color; void main() { color = vec4(lamp.power + plain); }));
    CHECK_EQUAL(program_parameter(program, GL_ACTIVE_UNIFORM_BLOCKS), 1);
    CHECK_EQUAL(program_parameter(program, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH), 5);
    CHECK_EQUAL(glGetUniformBlockIndex(program, "Lamp"), 0);
    CHECK_EQUAL(glGetUniformBlockIndex(program, "lamp"), GL_INVALID_INDEX);
    CHECK_EQUAL(block_parameter(program, 0, GL_UNIFORM_BLOCK_DATA_SIZE), 128);
    CHECK_EQUAL(block_parameter(program, 0, GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS), 4);
    CHECK_EQUAL(block_parameter(program, 0, GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER), 0);
    CHECK_EQUAL(block_parameter(program, 0, GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER), 1);
    CHECK_EQUAL(member_parameter(program, "Lamp.place", GL_UNIFORM_OFFSET), 16);
    CHECK_EQUAL(member_parameter(program, "Lamp.turn", GL_UNIFORM_IS_ROW_MAJOR), 1);
    CHECK_EQUAL(member_parameter(program, "Lamp.turn", GL_UNIFORM_MATRIX_STRIDE), 16);
    CHECK_EQUAL(member_parameter(program, "Lamp.steps", GL_UNIFORM_OFFSET), 80);
    CHECK_EQUAL(member_parameter(program, "Lamp.steps[0]", GL_UNIFORM_ARRAY_STRIDE), 16);
    CHECK_EQUAL(member_parameter(program, "Lamp.steps", GL_UNIFORM_TYPE), GL_UNSIGNED_INT);
    CHECK_EQUAL(member_parameter(program, "plain", GL_UNIFORM_BLOCK_INDEX), -1);
    CHECK_EQUAL(uniform("Lamp.power"), -1);
    CHECK_GIVES(GL_INVALID_VALUE, member_parameter(program, "Lamp.steps[1]", GL_UNIFORM_OFFSET));
    CHECK_GIVES(GL_INVALID_ENUM, member_parameter(program, "plain", GL_UNIFORM_BLOCK_BINDING));
    CHECK_GIVES(GL_INVALID_VALUE, block_parameter(program, 1, GL_UNIFORM_BLOCK_BINDING));
    CHECK_GIVES(GL_INVALID_VALUE, glUniformBlockBinding(program, 0, (GLuint)get_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS)));
}

static void test_a_shared_block_is_tight(void) {
    GLuint program = prepare_cover(GLSL_330(
        uniform Table { float first; float steps[3]; mat2 turn; vec3 places[2]; }; uniform int index; out vec4 color;
        void main() { color = vec4(steps[index], turn[index].y, places[index].x, 1); }));
    CHECK_EQUAL(member_parameter(program, "steps", GL_UNIFORM_OFFSET), 4);
    CHECK_EQUAL(member_parameter(program, "steps", GL_UNIFORM_ARRAY_STRIDE), 4);
    CHECK_EQUAL(member_parameter(program, "turn", GL_UNIFORM_OFFSET), 16);
    CHECK_EQUAL(member_parameter(program, "turn", GL_UNIFORM_MATRIX_STRIDE), 8);
    CHECK_EQUAL(member_parameter(program, "places", GL_UNIFORM_ARRAY_STRIDE), 16);
    CHECK_EQUAL(block_parameter(program, 0, GL_UNIFORM_BLOCK_DATA_SIZE), 64);
    const GLfloat words[16] = {[2] = 0.2f, [7] = 0.4f, [12] = 0.6f};
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, bound_buffer(GL_UNIFORM_BUFFER, sizeof words, words));
    glUniform1i(uniform("index"), 1);
    CHECK_COVERS(51, 102, 153, 255);
}

static void test_a_draw_sees_the_buffer_as_it_is_at_that_moment(void) {
    GLuint program = prepare_cover(PALETTE_FRAGMENT);
    GLuint buffer = bound_buffer(GL_UNIFORM_BUFFER, sizeof palette, palette);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBindBufferRange(GL_UNIFORM_BUFFER, 5, buffer, 16, 32);
    cover();
    glBufferSubData(GL_UNIFORM_BUFFER, 0, 16, palette + 8);
    CHECK_PIXEL(9, 9, 255, 0, 0, 255);
    CHECK_COVERS(0, 0, 255, 255);
    GLfloat *mapped = glMapBuffer(GL_UNIFORM_BUFFER, GL_WRITE_ONLY);
    mapped[0] = 1;
    CHECK_GIVES(GL_INVALID_OPERATION, cover());
    glUnmapBuffer(GL_UNIFORM_BUFFER);
    CHECK_COVERS(255, 0, 255, 255);
    glBufferData(GL_UNIFORM_BUFFER, sizeof palette, palette, GL_STREAM_DRAW);
    CHECK_COVERS(255, 0, 0, 255);
    glUniformBlockBinding(program, 0, 5);
    CHECK_COVERS(0, 255, 0, 255);
    link_and_use(program);
    CHECK_EQUAL(block_parameter(program, 0, GL_UNIFORM_BLOCK_BINDING), 0);
}

static void test_reads_past_the_bound_range_give_zero(void) {
    prepare_cover(PALETTE_FRAGMENT);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_COVERS(0, 0, 0, 0);
    GLuint buffer = bound_buffer(GL_UNIFORM_BUFFER, sizeof palette, palette);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 0, 24);
    glUniform1i(uniform("choice"), 1);
    CHECK_COVERS(0, 255, 0, 0);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 4096, 32);
    CHECK_COVERS(0, 0, 0, 0);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    CHECK_COVERS(0, 255, 0, 255);
    glDeleteBuffers(1, &buffer);
    CHECK_COVERS(0, 0, 0, 0);
}

static void test_unsigned_uniforms(void) {
    GLuint values[2];
    GLuint program = prepare_cover(GLSL_330(uniform uvec2 pair; uniform bool flag; out vec4 color;
                                            void main() { color = vec4(vec2(pair >> 24) / 255, flag, 1); }));
    glUniform2ui(uniform("pair"), 0xFF000001, 0x80000000);
    glProgramUniform1uiEXT(program, uniform("flag"), 7);
    CHECK_COVERS(255, 128, 255, 255);
    glGetUniformuiv(program, uniform("pair"), values);
    CHECK(values[0] == 0xFF000001 && values[1] == 0x80000000);
    CHECK_GIVES(GL_INVALID_OPERATION, glUniform2i(uniform("pair"), 1, 1));
}

static void test_fragment_outputs_go_where_they_are_bound(void) {
    GLuint program = prepare_cover(GLSL_330(out vec4 red; out vec4 rest[2]; void main() {
        red = vec4(1, 0, 0, 1);
        rest[0] = vec4(0, 1, 0, 1);
        rest[1] = vec4(0, 0, 1, 1);
    }));
    glBindFragDataLocation(program, 2, "red");
    glBindFragDataLocation(program, 0, "rest");
    link_and_use(program);
    CHECK_COVERS(0, 255, 0, 255);
    CHECK_EQUAL(glGetFragDataLocation(program, "red"), 2);
    CHECK_EQUAL(glGetFragDataLocation(program, "rest[1]"), 1);
    CHECK_EQUAL(glGetFragDataLocation(program, "rest[2]"), -1);
    CHECK_GIVES(GL_INVALID_OPERATION, glBindFragDataLocation(program, 0, "gl_FragColor"));
    CHECK_GIVES(GL_INVALID_VALUE, glBindFragDataLocation(program, 8, "red"));
    CHECK_GIVES(GL_INVALID_VALUE, glBindFragDataLocationIndexed(program, 1, 1, "red"));
    CHECK_GIVES(GL_INVALID_VALUE, glBindFragDataLocationIndexed(program, 0, 2, "red"));

    program = prepare_cover(GLSL_330(out vec4 color; out vec4 factor; void main() { color = vec4(1); factor = vec4(0.2); }));
    glBindFragDataLocationIndexed(program, 0, 0, "color");
    glBindFragDataLocationIndexed(program, 0, 1, "factor");
    link_and_use(program);
    CHECK_EQUAL(glGetFragDataIndex(program, "factor"), 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    CHECK_COVERS(51, 51, 51, 51);
}

static void test_there_is_a_compiler_and_no_binary(void) {
    GLint range[2], precision;
    GLsizei length = -1;
    GLenum format;
    GLuint program = prepare_cover(WHITE_330);
    glReleaseShaderCompiler();
    GLuint shader = new_shader(GL_FRAGMENT_SHADER, "#version 300 es\nout lowp vec4 color; void main() { color = vec4(1); }");
    CHECK(shader_parameter(shader, GL_COMPILE_STATUS));
    glGetShaderPrecisionFormat(GL_FRAGMENT_SHADER, GL_LOW_INT, range, &precision);
    CHECK(range[0] == 31 && range[1] == 30 && precision == 0);
    CHECK_GIVES(GL_INVALID_ENUM, glShaderBinary(1, &shader, 1, range, 4));
    CHECK_GIVES(GL_INVALID_ENUM, glProgramBinary(program, 1, range, 4));
    CHECK_GIVES(GL_INVALID_OPERATION, glGetProgramBinary(program, 4, &length, &format, range));
    CHECK(length == 0 && program_parameter(program, GL_PROGRAM_BINARY_LENGTH) == 0);
    glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    CHECK_EQUAL(program_parameter(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT), GL_FALSE);
    glLinkProgram(program);
    CHECK_EQUAL(program_parameter(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT), GL_TRUE);
    CHECK_GIVES(GL_INVALID_VALUE, glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, 2));
}

static void test_an_empty_program_links_only_where_there_is_fixed_function(void) {
    GLuint program = glCreateProgram();
    glLinkProgram(program);
    CHECK_EQUAL(program_parameter(program, GL_LINK_STATUS), !is_core());
}

static void test_glsl_110_may_define_a_structure_in_a_block(void) {
#define NESTING "\n#extension GL_ARB_uniform_buffer_object : require\nuniform Block { struct { vec4 part; } whole; };"
    CHECK(shader_parameter(new_shader(GL_VERTEX_SHADER, "#version 110" NESTING), GL_COMPILE_STATUS));
    CHECK(!shader_parameter(new_shader(GL_VERTEX_SHADER, "#version 120" NESTING), GL_COMPILE_STATUS));
}

static void test_the_version_of_gl_limits_that_of_glsl(void) {
    const char *const versions[] = {"gl-version=2.0", "gl-version=2.1", "gl-version=3.0", "gl-version=3.1", "gl-version=3.2",
                                    "gl-version=3.3"};
    const int languages[] = {110, 120, 130, 140, 150, 330};
    for (int version = 0; version < COUNT(versions); version++) {
        SoftglContext *context = open_native(4, 4, 0, NULL, (const char *[]){versions[version], NULL});
        for (int language = 0; language < COUNT(languages); language++) {
            char source[64];
            snprintf(source, sizeof source, "#version %d\nvoid main() {}", languages[language]);
            CHECK_EQUAL(shader_parameter(new_shader(GL_FRAGMENT_SHADER, source), GL_COMPILE_STATUS), language <= version);
        }
        CHECK_GIVES(languages[version] < 150 ? GL_INVALID_ENUM : GL_NO_ERROR, glCreateShader(GL_GEOMETRY_SHADER));
        softglDestroyContext(context);
    }
    open_context(SIZE, SIZE);
}

int main(void) {
    RUN_IN_BOTH(test_the_layout_is_told);
    RUN_IN_BOTH(test_a_shared_block_is_tight);
    RUN_IN_BOTH(test_a_draw_sees_the_buffer_as_it_is_at_that_moment);
    RUN_IN_BOTH(test_reads_past_the_bound_range_give_zero);
    RUN(test_unsigned_uniforms);
    RUN_IN_BOTH(test_fragment_outputs_go_where_they_are_bound);
    RUN_IN_BOTH(test_there_is_a_compiler_and_no_binary);
    RUN_IN_BOTH(test_an_empty_program_links_only_where_there_is_fixed_function);
    RUN(test_glsl_110_may_define_a_structure_in_a_block);
    RUN(test_the_version_of_gl_limits_that_of_glsl);
    return finish();
}
