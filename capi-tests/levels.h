/* Compares pictures across SIMD levels and thread counts.
 *
 * The library falls back in silence from a level that the CPU lacks. So the harness names the levels that can run in
 * SIMD_LEVELS, and reports those that it skips. */
#ifndef LEVELS_H
#define LEVELS_H

#include "check.h"

/* Draws the scene with this seed in a context of its own, and returns a hash of the picture. */
typedef uint32_t HashScene(uint32_t seed, const char *const *settings);

static inline void check_levels_and_threads_agree(HashScene *hash, uint32_t scenes) {
    const char *const threads[] = {"threads=1", "threads=2", "threads=5"};
    const char *available = getenv("SIMD_LEVELS");
    const char *const all_levels[] = {"simd=portable", "simd=avx2", "simd=avx512"};
    const char *levels[COUNT(all_levels)];
    int level_count = 0;
    for (int i = 0; i < COUNT(all_levels); i++)
        if (!available || strstr(available, all_levels[i] + strlen("simd="))) levels[level_count++] = all_levels[i];
    CHECK(level_count > 0);

    for (uint32_t seed = 0; seed < scenes && level_count > 0; seed++) {
        uint32_t want = hash(seed, (const char *[]){levels[0], threads[0], NULL});
        /* Over nine seeds, each level meets each number of threads. */
        for (int level = 0; level < level_count; level++) {
            const char *settings[] = {levels[level], threads[(seed / 3 + level) % COUNT(threads)], NULL};
            if (hash(seed, settings) == want) continue;
            check_failed(__FILE__, __LINE__);
            fprintf(stderr, "scene %u differs with %s and %s\n", seed, settings[0], settings[1]);
        }
    }
}

#endif
