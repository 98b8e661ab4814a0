/* Scenes give the same bytes on every SIMD level, with any number of threads, and on every machine. */
#include "levels.h"
#include "scene.h"

enum { SCENES = 24 };

/* After a change that is meant to alter pixels, copy the new values from this test's output. */
static void test_pictures_are_those_of_other_machines(void) {
    const uint32_t hashes[] = {0xcf8f6e0e, 0xb9e163e3, 0xb046ec3f, 0xe3e0587c, 0xb7b87ba9, 0x9c298d38};
    for (int seed = 0; seed < COUNT(hashes); seed++) {
        uint32_t got = hash_scene(seed, (const char *[]){"aniso=balanced", NULL});
        if (got == hashes[seed]) continue;
        check_failed(__FILE__, __LINE__);
        fprintf(stderr, "scene %d has the hash 0x%08x, not 0x%08x\n", seed, got, hashes[seed]);
    }
}

int main(void) {
    /* An emulator has no time for this part. */
    if (!getenv("ONLY_HASHES")) check_levels_and_threads_agree(hash_scene, SCENES);
    test_pictures_are_those_of_other_machines();
    return finish();
}
