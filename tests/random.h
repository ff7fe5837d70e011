/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *random)
{
    uint64_t x = random->state += UINT64_C(0x9E3779B97F4A7C15);
    x = (x ^ x >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    x = (x ^ x >> 27) * UINT64_C(0x94D049BB133111EB);
    return x ^ x >> 31;
}

static inline size_t random_below(struct random *random, size_t bound)
{
    return bound > 0 ? (size_t)(random_next(random) % bound) : 0;
}

static inline bool one_in(struct random *random, size_t odds)
{
    return random_below(random, odds) == 0;
}

static inline char random_letter(struct random *random, const char *letters)
{
    return letters[random_below(random, strlen(letters))];
}

#endif
