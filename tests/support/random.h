/* Seeded random numbers for property tests: the same sequence on every machine. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stdint.h>

static inline double random_between(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

static inline int random_below(uint64_t *seed, int count) {
    return (int)random_between(seed, 0, count);
}

#endif
