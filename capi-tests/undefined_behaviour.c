/* What SOFTGL_DEBUG=undefined reports, and what it leaves alone. */
#include "diagnosis.h"

/* The version is line 1, the declarations are line 2, and a body starts on line 3. */
#define VERTEX_HEAD "in vec4 place; out vec2 at; uniform float zero; uniform int three; uniform vec4 list[3];"
#define FRAGMENT_HEAD \
    "precision highp float; precision highp int; in vec2 at; out vec4 colour; uniform sampler2D picture; " \
    "uniform float zero; uniform int three; uniform vec4 list[3]; " \
    "void fill(out float x) { x = 1.0; } void forget(out float x) { if (zero > 0.0) x = 1.0; }"

typedef struct Case {
    const char *vertex, *fragment;
    /* NULL if nothing may be reported. */
    const char *finding;
} Case;

static const Case CASES[] = {
    {"", "float x;\nif (at.x > 0.0) x = 1.0;\ncolour = vec4(x);",
     "program 1, fragment shader, line 5: `x` is read before it is written"},
    {"", "vec4 sum;\nfor (int i = 0; i < three; i++)\nsum += list[i];\ncolour = sum;", "line 5: `sum` is read before"},
    {"", "vec4 v;\nv.rgb = vec3(1);\ncolour = v;", "line 5: `v` is read before"},
    {"", "float y;\nforget(y);\ncolour = vec4(y);", "is read before it is written"},
    {"float lift;\ngl_Position.y += lift;", "colour = vec4(1);", "vertex shader, line 4: `lift` is read before"},
    {"", "\ncolour = list[three] + 0.5;", "fragment shader, line 4: an index of `list` is out of range"},
    {"", "float own[2]; own[0] = 1.0; own[1] = 1.0;\nown[int(at.x * 3.0)] = 0.5;\ncolour = vec4(own[0]);",
     "line 4: an index of `own` is out of range"},
    {"gl_Position += list[three];", "colour = vec4(1);", "vertex shader, line 3: an index of `list`"},
    {"", "float x = zero / zero;\ncolour = vec4(x, 1, 1, 1);", "line 4: a NaN or an infinity is written to the colour `colour`"},
    {"", "colour = vec4(1);\ncolour.g = 1.0 / zero;", "line 4: a NaN or an infinity"},
    {"", "colour = vec4(1);\nif (at.x > 0.03)\ncolour.r = dFdx(at.y * at.x);",
     "line 5: `dFdx` takes a derivative in divergent control flow"},
    {"", "colour = vec4(1);\nif (at.x > 0.03) return;\ncolour = texture(picture, at);",
     "line 5: a texture lookup takes implicit derivatives in divergent control flow"},

    {"", "float x; if (at.x > 0.03) x = 1.0; else x = 0.5; colour = vec4(x);", NULL},
    {"", "float x; fill(x); vec4 v; v.rg = at; vec4 copy = v; colour = vec4(copy.rg, x, 1);", NULL},
    {"", "float x; bool is_set = at.x > 0.0; if (is_set) x = 1.0; colour = vec4(is_set ? x : 0.5);", NULL},
    {"", "colour = vec4(0.5); for (int i = 0; i < 5; i++) if (i < three) colour += list[i + int(zero)];", NULL},
    {"", "colour = three < 3 ? list[three] : vec4(1);", NULL},
    {"", "colour = vec4(1.0 / zero); colour = clamp(colour, 0.0, 1.0);", NULL},
    {"", "colour = vec4(1.0 / zero); if (zero == 0.0) discard;", NULL},
    {"", "colour = vec4(1); if (zero == 0.0) colour = texture(picture, at) + fwidth(at.x);", NULL},
    {"", "colour = vec4(1); if (at.x > 0.03) colour = textureLod(picture, at, 1.0);", NULL},
    {"", "colour = vec4(1); if (at.x > 0.03) colour.r = 0.5; colour *= texture(picture, at);", NULL},
};

static const Case *chosen;
static const char *version;

static void use_case(const char *vertex_body, const char *fragment_body) {
    char vertex[1024], fragment[1024];
    GLuint array;
    snprintf(vertex, sizeof vertex, "#version %s\n" VERTEX_HEAD " void main() { gl_Position = place; at = place.xy;\n%s}",
             version, vertex_body);
    snprintf(fragment, sizeof fragment, "#version %s\n" FRAGMENT_HEAD " void main() {\n%s}", version, fragment_body);
    use_program(vertex, fragment);
    glUniform1i(uniform("three"), 3);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    load_square();
}

static void draw_case(void) {
    use_case(chosen->vertex, chosen->fragment);
    grey_texture(128, GL_LINEAR_MIPMAP_LINEAR);
    draw_square();
}

/* The clear is still queued when the draw reads the texture, and the diagnosis must not make that show. */
static void feedback_loop(void) {
    use_case("", "\ncolour = texture(picture, at) + 0.25;");
    draw_to_texture(grey_texture(128, GL_LINEAR));
    glClear(GL_COLOR_BUFFER_BIT);
    draw_square();
    draw_square();
}

static void two_mistakes(void) {
    use_case("", "float x;\ncolour = list[three];\ncolour.r = x;");
    draw_square();
}

static void lookup_without_mipmaps(void) {
    use_case("", "colour = vec4(1); if (at.x > 0.03) colour = texture(picture, at);");
    grey_texture(128, GL_LINEAR);
    draw_square();
}

static void test_shaders(uint32_t flags, const char *glsl) {
    version = glsl;
    for (chosen = CASES; chosen < CASES + COUNT(CASES); chosen++) {
        diagnose(flags, "debug=undefined", draw_case, chosen->fragment);
        if (chosen->finding) CHECK_SAYS(chosen->finding);
        else CHECK_NEVER_SAYS("\n");
        CHECK(count_said("\n") <= 1);
    }
    DIAGNOSE_IN(flags, "debug=undefined", feedback_loop);
    CHECK_SAYS("softgl: undefined: program 1, fragment shader, line 4: texture 1 (GL_TEXTURE_2D, unit 0, sampler `picture`) "
               "is sampled while it is drawn to, in framebuffer 1\n");
    CHECK_SAYS("2 times in all");
    DIAGNOSE_IN(flags, "debug=undefined", two_mistakes);
    CHECK_SAYS("line 4: an index");
    CHECK_SAYS("line 5: `x`");
    DIAGNOSE_IN(flags, "debug=undefined", lookup_without_mipmaps);
    CHECK_NEVER_SAYS("\n");
}

static void fixed_feedback_loop(void) {
    draw_to_texture(grey_texture(128, GL_LINEAR));
    glEnable(GL_TEXTURE_2D);
    glRecti(-1, -1, 1, 1);
}

static void geometry_shader(void) {
    GLuint program = new_program(PLAIN_VERTEX, GREEN_FRAGMENT);
    add_shader(program, GL_GEOMETRY_SHADER,
               "#version 150\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
               "void main() { vec4 shift;\nfor (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position + shift;"
               "EmitVertex(); } }");
    link_and_use(program);
    load_square();
    draw_square();
}

int main(void) {
    test_shaders(SOFTGL_CORE_PROFILE, "330");
    test_shaders(SOFTGL_OPENGL_ES3, "300 es");
    DIAGNOSE("debug=undefined", fixed_feedback_loop);
    CHECK_SAYS("softgl: undefined: texture 1 (GL_TEXTURE_2D, unit 0) is sampled while it is drawn to");
    DIAGNOSE("debug=undefined", geometry_shader);
    CHECK_SAYS("geometry shader, line 4: `shift` is read before");
    return finish();
}
