/* A seeded stream (SplitMix64) that is the same on every platform. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* In [lower, upper). */
static inline double random_real(Random *random, double lower, double upper) {
    return lower + (upper - lower) * (double)(random_bits(random) >> 11) * 0x1p-53;
}

/* In [lower, upper]. */
static inline int random_integer(Random *random, int lower, int upper) {
    return lower + (int)(random_bits(random) % (uint64_t)(upper - lower + 1));
}

#endif
