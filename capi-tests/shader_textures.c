/* Samplers: from a uniform to an image unit to a texture, and the validation of all three. */
#include "shader.h"
#include "texture.h"

#define SAMPLE_2D GLSL(uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0.5)); })

static GLuint bind_solid(GLint unit, GLuint color) {
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    GLuint name = new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, GL_RGBA8, 1, color);
    return name;
}

static void test_a_sampler_follows_its_unit_and_the_binding(void) {
    GLint last = get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1;
    bind_solid(0, 0xff0000ff);
    GLuint green = bind_solid(last, 0x00ff00ff);
    use_program(NULL, SAMPLE_2D);
    CHECK_DRAWS(255, 0, 0, 255);
    glUniform1i(uniform("image"), last);
    CHECK_DRAWS(0, 255, 0, 255);
    bind_solid(last, 0x0000ff80);
    CHECK_DRAWS(0, 0, 255, 128);
    solid_level(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 1, 0x33000000);
    CHECK_DRAWS(51, 51, 51, 255);

    glBindTexture(GL_TEXTURE_2D, green);
    glRecti(-1, -1, 1, 1);
    glDeleteTextures(1, &green);
    CHECK_PIXEL(1, 1, 0, 255, 0, 255);
    CHECK_DRAWS(0, 0, 0, 255);
}

static void test_an_incomplete_texture_is_opaque_black(void) {
    new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 0xffffff00);
    use_program(NULL, SAMPLE_2D);
    CHECK_DRAWS(0, 0, 0, 255);
    GLuint sampler;
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glBindSampler(0, sampler);
    CHECK_DRAWS(255, 255, 255, 0);
}

static void test_both_stages_and_arrays_of_samplers(void) {
    bind_solid(1, 0xff000000);
    bind_solid(2, 0x00ff0000);
    bind_solid(3, 0x000000ff);
    use_program(GLSL(
        uniform sampler2D base;
        void main() { gl_Position = gl_Vertex; gl_FrontColor = texture2DLod(base, vec2(0), 0.0); }), GLSL(
        uniform sampler2D layers[2];
        void main() { gl_FragColor = gl_Color + texture2D(layers[0], vec2(0)) + texture2D(layers[1], vec2(0)); }));
    glUniform1i(uniform("base"), 1);
    glUniform1iv(uniform("layers"), 2, (GLint[]){2, 3});
    CHECK_DRAWS(255, 255, 0, 255);
    glUniform1iv(uniform("layers"), 2, (GLint[]){3, -1});
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_DRAWS(255, 255, 0, 255);
}

static void test_fixed_function_texturing_yields_to_a_fragment_shader(void) {
    solid_texture(GL_RGBA8, 0xff00ffff);
    use_program(GLSL(void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(1, 1, 0, 1); }), NULL);
    CHECK_DRAWS(255, 0, 0, 255);
    use_program(NULL, GREEN_FRAGMENT);
    CHECK_DRAWS(0, 255, 0, 255);
    glUseProgram(0);
    CHECK_DRAWS(255, 0, 255, 255);
}

static void test_depth_textures(void) {
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, (GLfloat[]){0.2f});
    GLuint plain = use_program(NULL, SAMPLE_2D);
    CHECK_DRAWS(51, 51, 51, 255);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    CHECK_DRAWS(0, 0, 0, 51);

    /* The comparison is made only if both the sampler's type and the texture ask for it. */
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_INTENSITY);
    use_program(NULL, GLSL(uniform sampler2DShadow map; void main() { gl_FragColor = shadow2D(map, vec3(0.1)); }));
    CHECK_DRAWS(51, 51, 51, 51);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    CHECK_DRAWS(255, 255, 255, 255);
    glUseProgram(plain);
    CHECK_DRAWS(51, 51, 51, 51);

    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    use_program(NULL, "#version 130\nuniform sampler2DShadow map; void main() { gl_FragColor = vec4(texture(map, vec3(0.1))); }");
    CHECK_DRAWS(255, 255, 255, 255);
}

static int validates(GLuint program) {
    glValidateProgram(program);
    return program_parameter(program, GL_VALIDATE_STATUS);
}

static void test_two_types_of_sampler_cannot_share_a_unit(void) {
    GLuint program = use_program(NULL, GLSL(
        uniform sampler2D flat_map;
        uniform samplerCube sky;
        void main() { gl_FragColor = texture2D(flat_map, vec2(0)) + textureCube(sky, vec3(1)) + 1.0; }));
    CHECK(!validates(program) && strstr(info_log(program), "flat_map") && strstr(info_log(program), "sky"));
    for (int attempt = 0; attempt < 2; attempt++) {
        glRecti(-1, -1, 1, 1);
        CHECK_ERROR(GL_INVALID_OPERATION);
    }
    glRasterPos2i(0, 0);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(take_lit(), 0);
    CHECK_ERROR(GL_NO_ERROR);

    glUniform1i(uniform("sky"), 1);
    CHECK(validates(program) && !strcmp(info_log(program), ""));
    CHECK_DRAWS(255, 255, 255, 255);
    CHECK(!validates(glCreateProgram()));
}

static void test_a_vertex_sampler_must_agree_with_fixed_function_texturing(void) {
    GLuint program = use_program(GLSL(
        uniform sampler1D heights;
        void main() { gl_Position = gl_Vertex; gl_FrontColor = texture1D(heights, 0.0) + 1.0; }), NULL);
    CHECK_DRAWS(255, 255, 255, 255);
    solid_texture(GL_RGBA8, 0x00ff00ff);
    CHECK(!validates(program));
    glRecti(-1, -1, 1, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glUniform1i(uniform("heights"), 1);
    CHECK_DRAWS(0, 255, 0, 255);
}

int main(void) {
    RUN(test_a_sampler_follows_its_unit_and_the_binding);
    RUN(test_an_incomplete_texture_is_opaque_black);
    RUN(test_both_stages_and_arrays_of_samplers);
    RUN(test_fixed_function_texturing_yields_to_a_fragment_shader);
    RUN(test_depth_textures);
    RUN(test_two_types_of_sampler_cannot_share_a_unit);
    RUN(test_a_vertex_sampler_must_agree_with_fixed_function_texturing);
    return finish();
}
