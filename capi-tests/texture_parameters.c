/* Texture and sampler parameters by every route, environments, coordinate generation and their errors. */
#include <math.h>

#include "texture.h"

enum { TEXTURE = 7, UNIT = GL_TEXTURE3 };
enum Route { CLASSIC, NAMED, BY_UNIT, SAMPLER, ROUTES };
enum Form { INT, FLOAT, INTS, FLOATS, PURE_INTS, PURE_UINTS, FORMS };

static GLuint sampler;

#define BY_ROUTE(route, prefix, form, ...)                                                        \
    (route == CLASSIC   ? prefix##TexParameter##form(GL_TEXTURE_2D, __VA_ARGS__)                  \
     : route == NAMED   ? prefix##TextureParameter##form##EXT(TEXTURE, GL_TEXTURE_2D, __VA_ARGS__) \
     : route == BY_UNIT ? prefix##MultiTexParameter##form##EXT(UNIT, GL_TEXTURE_2D, __VA_ARGS__)  \
                        : prefix##SamplerParameter##form(sampler, __VA_ARGS__))

static void set(int route, int form, GLenum name, GLint value) {
    GLfloat real = (GLfloat)value;
    GLuint word = (GLuint)value;
    if (form == INT) BY_ROUTE(route, gl, i, name, value);
    if (form == FLOAT) BY_ROUTE(route, gl, f, name, real);
    if (form == INTS) BY_ROUTE(route, gl, iv, name, &value);
    if (form == FLOATS) BY_ROUTE(route, gl, fv, name, &real);
    if (form == PURE_INTS) BY_ROUTE(route, gl, Iiv, name, &value);
    if (form == PURE_UINTS) BY_ROUTE(route, gl, Iuiv, name, &word);
}

/* The value, which all four getters must agree on. */
static GLint get(int route, GLenum name) {
    GLint value = -1, pure = -2;
    GLuint word = 3;
    GLfloat real = -4;
    BY_ROUTE(route, glGet, iv, name, &value);
    BY_ROUTE(route, glGet, fv, name, &real);
    BY_ROUTE(route, glGet, Iiv, name, &pure);
    BY_ROUTE(route, glGet, Iuiv, name, &word);
    CHECK(real == (GLfloat)value && pure == value && word == (GLuint)value);
    return value;
}

static const struct {
    GLenum name;
    GLint initial, valid, invalid;
    GLenum error; /* That of the invalid value; none if any value will do. */
    int of_sampler;
} parameters[] = {
    {GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_REPEAT, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_MAG_FILTER, GL_LINEAR, GL_NEAREST, GL_LINEAR_MIPMAP_LINEAR, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_WRAP_S, GL_REPEAT, GL_MIRROR_CLAMP_EXT, GL_LINEAR, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_WRAP_T, GL_REPEAT, GL_CLAMP_TO_BORDER, 0, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_WRAP_R, GL_REPEAT, GL_MIRRORED_REPEAT, 1, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_MIN_LOD, -1000, 3, 0, GL_NO_ERROR, 1},
    {GL_TEXTURE_MAX_LOD, 1000, 5, 0, GL_NO_ERROR, 1},
    {GL_TEXTURE_LOD_BIAS, 0, 100, 0, GL_NO_ERROR, 1},
    {GL_TEXTURE_COMPARE_MODE, GL_NONE, GL_COMPARE_R_TO_TEXTURE, GL_LESS, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL, GL_NOTEQUAL, GL_NONE, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_MAX_ANISOTROPY_EXT, 1, 8, 0, GL_INVALID_VALUE, 1},
    {GL_TEXTURE_REDUCTION_MODE_EXT, GL_WEIGHTED_AVERAGE_EXT, GL_MAX, GL_FUNC_ADD, GL_INVALID_ENUM, 1},
    {GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX, 1, 4, 0, GL_INVALID_VALUE, 0},
    {GL_TEXTURE_LOD_BIAS_S_SGIX, 0, 1, 0, GL_NO_ERROR, 0},
    {GL_TEXTURE_LOD_BIAS_T_SGIX, 0, 2, 0, GL_NO_ERROR, 0},
    {GL_TEXTURE_LOD_BIAS_R_SGIX, 0, 3, 0, GL_NO_ERROR, 0},
    {GL_TEXTURE_BASE_LEVEL, 0, 2, 0, GL_NO_ERROR, 0},
    {GL_TEXTURE_MAX_LEVEL, 1000, 2000, 0, GL_NO_ERROR, 0},
    {GL_TEXTURE_PRIORITY, 1, 0, 0, GL_NO_ERROR, 0},
    {GL_GENERATE_MIPMAP, GL_FALSE, GL_TRUE, 0, GL_NO_ERROR, 0},
    {GL_DEPTH_TEXTURE_MODE, GL_LUMINANCE, GL_ALPHA, GL_RGB, GL_INVALID_ENUM, 0},
    {GL_TEXTURE_SWIZZLE_G_EXT, GL_GREEN, GL_ONE, GL_RGBA, GL_INVALID_ENUM, 0},
};

static void try_parameter(int route, int form, int index) {
    GLenum name = parameters[index].name;
    if (route == SAMPLER && !parameters[index].of_sampler) {
        set(route, form, name, parameters[index].valid);
        CHECK_ERROR(GL_INVALID_ENUM);
        return;
    }
    CHECK_EQUAL(get(route, name), parameters[index].initial);
    set(route, form, name, parameters[index].valid);
    CHECK_ERROR(GL_NO_ERROR);
    if (parameters[index].error) set(route, form, name, parameters[index].invalid);
    CHECK_ERROR(parameters[index].error);
    CHECK_EQUAL(get(route == SAMPLER ? SAMPLER : CLASSIC, name), parameters[index].valid);
}

static void test_every_parameter_by_every_route(void) {
    const GLuint name = TEXTURE;
    for (int route = 0; route < ROUTES; route++) {
        for (int form = 0; form < FORMS; form++) {
            glGenSamplers(1, &sampler);
            glBindTexture(GL_TEXTURE_2D, name);
            glBindMultiTextureEXT(UNIT, GL_TEXTURE_2D, name);
            for (int i = 0; i < COUNT(parameters); i++) try_parameter(route, form, i);
            glDeleteTextures(1, &name);
            glDeleteSamplers(1, &sampler);
        }
    }
}

static void test_degrees_below_one_are_refused(void) {
    const GLfloat wrong[] = {0, 0.999f, -2, NAN};
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2.5f);
    for (int i = 0; i < COUNT(wrong); i++) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, wrong[i]);
        CHECK_ERROR(GL_INVALID_VALUE);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX, wrong[i]);
        CHECK_ERROR(GL_INVALID_VALUE);
    }
    CHECK_EQUAL(float_parameter(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT), 2.5);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D, GL_TEXTURE_MIPMAP_ANISOTROPY_SGIX), 1);
    CHECK_EQUAL(get_float(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT), 16);
    CHECK_EQUAL(get_integer(GL_MAX_MIPMAP_ANISOTROPY_SGIX), 16);
}

static void test_vector_parameters(void) {
    const GLint color[] = {2147483647, 0, -16777217, 5}, swizzle[] = {GL_ONE, GL_RED, GL_ZERO, GL_RGBA};
    GLint got[4];
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, color);
    CHECK_EQUAL(float_parameter(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR), 1);
    glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, color);
    glGetTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, got);
    CHECK(memcmp(got, color, sizeof got) == 0);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1);
    CHECK_ERROR(GL_INVALID_ENUM);

    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA_EXT, swizzle);
    CHECK_ERROR(GL_INVALID_ENUM);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA_EXT), GL_RED);
}

static void test_wrong_targets_and_names(void) {
    glTexParameteri(GL_PROXY_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_RESIDENT, GL_FALSE);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, -1);
    CHECK_ERROR(GL_INVALID_VALUE);
    glSamplerParameteri(99, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glBegin(GL_POINTS);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(parameter(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER), GL_NEAREST_MIPMAP_LINEAR);
}

static void test_rectangles_refuse_mipmaps_and_repeats(void) {
    CHECK_EQUAL(parameter(GL_TEXTURE_RECTANGLE_ARB, GL_TEXTURE_WRAP_S), GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_RECTANGLE_ARB, GL_TEXTURE_WRAP_T, GL_REPEAT);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_RECTANGLE_ARB, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexParameteri(GL_TEXTURE_RECTANGLE_ARB, GL_TEXTURE_BASE_LEVEL, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(parameter(GL_TEXTURE_RECTANGLE_ARB, GL_TEXTURE_MIN_FILTER), GL_LINEAR);
}

static void test_environment_state(void) {
    static const struct {
        GLenum target, name;
        GLint initial, valid, invalid;
        GLenum error;
    } rows[] = {
        {GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE, GL_COMBINE, GL_SUBTRACT, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_MODULATE, GL_DOT3_RGBA, GL_DECAL, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_MODULATE, GL_SUBTRACT, GL_DOT3_RGB, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE, GL_TEXTURE7, GL_TEXTURE8, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_SRC1_ALPHA, GL_PREVIOUS, GL_PRIMARY_COLOR, GL_ZERO, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_SRC2_RGB, GL_CONSTANT, GL_TEXTURE, GL_ONE, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_OPERAND2_RGB, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_COLOR, GL_DST_COLOR, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_OPERAND0_ALPHA, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_SRC_COLOR, GL_INVALID_ENUM},
        {GL_TEXTURE_ENV, GL_RGB_SCALE, 1, 4, 3, GL_INVALID_VALUE},
        {GL_TEXTURE_ENV, GL_ALPHA_SCALE, 1, 2, 0, GL_INVALID_VALUE},
        {GL_POINT_SPRITE_ARB, GL_COORD_REPLACE_ARB, GL_FALSE, GL_TRUE, 2, GL_INVALID_VALUE},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        GLint own, other;
        glMultiTexEnviEXT(UNIT, rows[i].target, rows[i].name, rows[i].valid);
        glMultiTexEnviEXT(UNIT, rows[i].target, rows[i].name, rows[i].invalid);
        CHECK_ERROR(rows[i].error);
        glGetMultiTexEnvivEXT(UNIT, rows[i].target, rows[i].name, &own);
        glGetTexEnviv(rows[i].target, rows[i].name, &other);
        CHECK_EQUAL(own, rows[i].valid);
        CHECK_EQUAL(other, rows[i].initial);
    }
    glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_LOD_BIAS, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexEnvi(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_ENV_MODE, GL_ADD);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void test_generation_state(void) {
    const GLfloat plane[] = {1, 0, 0, 0};
    GLdouble got[4];
    glTranslatef(5, 0, 0);
    glTexGenfv(GL_R, GL_EYE_PLANE, plane);
    glGetTexGendv(GL_R, GL_EYE_PLANE, got);
    CHECK(got[0] == 1 && got[3] == -5);
    glGetTexGendv(GL_T, GL_OBJECT_PLANE, got);
    CHECK(got[0] == 0 && got[1] == 1);
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
    CHECK_ERROR(GL_INVALID_ENUM);
    glTexGenf(GL_S, GL_OBJECT_PLANE, 1);
    CHECK_ERROR(GL_INVALID_ENUM);
    glGetTexGendv(GL_Q, GL_TEXTURE_GEN_MODE, got);
    CHECK_EQUAL(got[0], GL_EYE_LINEAR);
}

int main(void) {
    RUN(test_every_parameter_by_every_route);
    RUN(test_degrees_below_one_are_refused);
    RUN(test_vector_parameters);
    RUN(test_wrong_targets_and_names);
    RUN(test_rectangles_refuse_mipmaps_and_repeats);
    RUN(test_environment_state);
    RUN(test_generation_state);
    return finish();
}
