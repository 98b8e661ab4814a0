/* Where CPUs differ: NaNs, denormals, and conversions that overflow. Every architecture must give these hashes. */
#include "shader.h"

static const uint32_t ODD[] = {
    0x00000000, 0x80000000, 0x00000001, 0x807FFFFF, 0x00800000, 0x33800000, 0x3F000000, 0x3F800000,
    0xBF800000, 0x3FC00000, 0x40200000, 0xC0490FDB, 0x477FE000, 0x477FF000, 0x38800000, 0x387FC000,
    0x4B000001, 0x4F000000, 0xCF000000, 0x4F800000, 0xCF000001, 0x5F000000, 0x7F7FFFFF, 0xFF7FFFFF,
    0x7F800000, 0xFF800000, 0x7FC00000, 0xFFC00000, 0x7F800001, 0xFFA12345, 0x1E3CE508, 0x3EAAAAAB};
enum { SIDE = COUNT(ODD) };

static uint32_t hash_of_frame(GLenum type, int component_size) {
    static unsigned char bytes[SIDE * SIDE * 4 * sizeof(float)];
    uint32_t hash = 2166136261u;
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, type, bytes);
    for (int i = 0; i < SIDE * SIDE * 4 * component_size; i++) hash = (hash ^ bytes[i]) * 16777619u;
    return hash;
}

static void check_hash(const char *what, uint32_t got, uint32_t want) {
    if (got == want) return;
    check_failed(__FILE__, __LINE__);
    fprintf(stderr, "%s has the hash 0x%08x, not 0x%08x\n", what, got, want);
}

static void draw_into(GLenum format) {
    draw_into_renderbuffer(format, SIDE, SIDE);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Each pixel has another pair of the odd values as `a` and `b`. */
static void draw_pairs(const char *color) {
    char source[1024];
    snprintf(source, sizeof source,
             "#version 330\n"
             "uniform uint odd[%d]; uniform sampler2D image; out vec4 color;"
             "void main() {"
             "    float a = uintBitsToFloat(odd[int(gl_FragCoord.x)]), b = uintBitsToFloat(odd[int(gl_FragCoord.y)]);"
             "    color = %s;"
             "}",
             SIDE, color);
    use_program("#version 120\nvoid main() { gl_Position = gl_Vertex; }", source);
    glUniform1uiv(uniform("odd"), SIDE, ODD);
    glRecti(-1, -1, 1, 1);
}

static void test_operations_of_shaders(void) {
    const struct {
        const char *color;
        uint32_t hash;
    } cases[] = {
        {"vec4(a + b, a - b, a * b, a / b)", 0x1ec5ce47},
        {"vec4(min(a, b), max(a, b), clamp(a, 0.0, b), mix(a, b, 0.25) * b + a)", 0x1a4f1e58},
        {"vec4(floor(a), roundEven(b), fract(a), mod(a, b))", 0x33b86f46},
        {"vec4(sqrt(a), inversesqrt(b), pow(a, b), exp(a) + log(b))", 0xe30553cf},
        {"vec4(sin(a), tan(b), atan(a, b), asin(a) + tanh(b))", 0xb19e4702},
        {"vec4(int(a), uint(b), int(a) / int(b), int(a) >> int(b))", 0x5552ab56},
        {"vec4(floatBitsToUint(a * b) >> 16, floatBitsToUint(-a / b) & 65535u, isnan(a - b), a < b)", 0xaec3bbee},
        {"vec4(normalize(vec2(a, b)), dFdx(a), smoothstep(a, b, 0.5))", 0xf4d2b0c9},
        {"texture(image, vec2(a, b)) + textureLod(image, vec2(0.3, a), b)", 0x9d298860},
    };
    GLubyte texels[8 * 8 * 4];
    for (int i = 0; i < COUNT(texels); i++) texels[i] = i * 37;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    draw_into(GL_RGBA32F);
    for (int i = 0; i < COUNT(cases); i++) {
        draw_pairs(cases[i].color);
        check_hash(cases[i].color, hash_of_frame(GL_FLOAT, sizeof(float)), cases[i].hash);
    }
}

static void test_blending_and_storing(void) {
    const struct {
        const char *name;
        GLenum format;
        uint32_t hash;
    } cases[] = {
        {"RGBA32F", GL_RGBA32F, 0x7d8726ef},
        {"RGBA16F", GL_RGBA16F, 0xb8ea3e0d},
        {"R11F_G11F_B10F", GL_R11F_G11F_B10F, 0x224c9b6a},
        {"RGBA16", GL_RGBA16, 0xfafd7e9f},
        {"RGBA8", GL_RGBA8, 0x30ef5a12},
    };
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_COLOR);
    for (int i = 0; i < COUNT(cases); i++) {
        draw_into(cases[i].format);
        draw_pairs("vec4(a, b, a * b, 1.0)");
        draw_pairs("vec4(b, 0.5, a, b)");
        const uint32_t hash = hash_of_frame(GL_FLOAT, sizeof(float)) ^ hash_of_frame(GL_UNSIGNED_SHORT, sizeof(short));
        check_hash(cases[i].name, hash, cases[i].hash);
    }
}

int main(void) {
    RUN(test_operations_of_shaders);
    RUN(test_blending_and_storing);
    return finish();
}
