/* Shaders that have become machine code: their bytes, their pages, and a system that refuses them. */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "levels.h"
#include "process.h"
#include "shader.h"

enum { WIDTH = 256, HEIGHT = 128, WORDS = WIDTH * HEIGHT * 4 };

/* It has loops of many lengths, branches, derivatives, conversions, denormals, infinities and NaNs. */
static const char *const BUSY_FRAGMENT = "#version 130\n"
    "uniform float scale;"
    "void main() {"
    "    vec2 c = gl_FragCoord.xy * scale - vec2(2.0, 1.0), z = c;"
    "    int rounds = 0;"
    "    while (rounds < 40 && dot(z, z) < 1e30) { z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c; rounds++; }"
    "    float wild = rounds % 3 == 0 ? sqrt(z.x) * log2(z.y) : 1e-20 / (c.x * 1e19);"
    "    if (rounds > 20) wild += pow(abs(z.y), c.x); else if (c.y < 0.0) wild = -wild;"
    "    gl_FragColor = vec4(wild, dFdx(z.x) * sin(z.y), int(z.x) / (rounds - 9), atan(z.y, z.x));"
    "}";

/* The KiB of executable memory that no file is behind. */
static long code_kib(void) {
    char line[1024], access[8], name[2];
    unsigned long start, end;
    long kib = 0;
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps))
        if (sscanf(line, "%lx-%lx %7s %*s %*s %*s %1s", &start, &end, access, name) == 3 && access[2] == 'x')
            kib += (long)(end - start) / 1024;
    fclose(maps);
    return kib;
}

/* The harness names the levels that can run. */
static int has_machine_code(void) {
    const char *levels = getenv("SIMD_LEVELS");
    return levels && strstr(levels, "avx2");
}

/* Answers every `mmap` and `mprotect` of this process that asks for all of these rights. */
static void filter_memory_with(unsigned rights, unsigned answer) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, rights),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, rights, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, answer),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {COUNT(rules), rules};
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

/* Makes a context that draws the busy shader into floats, and returns the program. */
static GLuint start(const char *setting) {
    setenv("SOFTGL_JIT", setting, 1);
    unsetenv("SOFTGL_SIMD");
    open_context(SIZE, SIZE);
    draw_into_renderbuffer(GL_RGBA32F, WIDTH, HEIGHT);
    GLuint program = use_program(NULL, BUSY_FRAGMENT);
    glUniform1f(uniform("scale"), 2.0f / HEIGHT);
    return program;
}

static unsigned interpreted[WORDS];

static void draw(unsigned *words) {
    glRecti(-1, -1, 1, 1);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_FLOAT, words);
}

static void draw_interpreted(void) {
    int nans = 0, denormals = 0;
    start("off");
    draw(interpreted);
    CHECK_EQUAL(code_kib(), 0);
    for (int i = 0; i < WORDS; i++) {
        nans += interpreted[i] == 0x7FC00000;
        denormals += (interpreted[i] & 0x7F800000) == 0 && interpreted[i] << 1;
    }
    CHECK(nans > 100 && denormals > 100);
}

static int draws_the_same(void) {
    static unsigned words[WORDS];
    draw(words);
    return !memcmp(words, interpreted, sizeof words);
}

static void test_code_gives_the_same_bytes_and_is_never_writable(void) {
    const char *settings[] = {"on", "eager", "eager avx512"};
    filter_memory_with(PROT_WRITE | PROT_EXEC, SECCOMP_RET_TRAP);
    draw_interpreted();
    for (int i = 0; i < COUNT(settings); i++) {
        start(settings[i]);
        CHECK(draws_the_same() && draws_the_same());
        CHECK_EQUAL(code_kib() > 0, has_machine_code());
    }
}

static void test_a_cold_shader_has_no_code(void) {
    start("on");
    glViewport(0, 0, 4, 4);
    glRecti(-1, -1, 1, 1);
    glFinish();
    CHECK_EQUAL(code_kib(), 0);
}

static void test_code_goes_with_its_program(void) {
    GLuint program = start("eager");
    draw(interpreted);
    CHECK_EQUAL(code_kib() > 0, has_machine_code());
    glUseProgram(0);
    glDeleteProgram(program);
    draw(interpreted);
    CHECK_EQUAL(code_kib(), 0);
}

static void test_a_system_that_refuses_code_gets_the_same_bytes(void) {
    filter_memory_with(PROT_EXEC, SECCOMP_RET_ERRNO | EPERM);
    draw_interpreted();
    for (int round = 0; round < 2; round++) {
        start("eager");
        CHECK(draws_the_same());
        CHECK_EQUAL(code_kib(), 0);
    }
}

static void test_a_forked_child_has_code_of_its_own(void) {
    draw_interpreted();
    start("eager");
    CHECK(draws_the_same());
    pid_t child = fork();
    if (!child) {
        int inherited_works = draws_the_same();
        start("eager");
        _exit(!(inherited_works && draws_the_same()));
    }
    CHECK(await(child) == 0);
    CHECK(draws_the_same());
}

int main(int count, char **arguments) {
    (void)count;
    process_arguments = arguments;
    RUN_ALONE(test_code_gives_the_same_bytes_and_is_never_writable);
    RUN_ALONE(test_a_cold_shader_has_no_code);
    RUN_ALONE(test_code_goes_with_its_program);
    RUN_ALONE(test_a_system_that_refuses_code_gets_the_same_bytes);
    RUN_ALONE(test_a_forked_child_has_code_of_its_own);
    return finish();
}
