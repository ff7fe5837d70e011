/* Designs a matrix's 8-bit filter. Penalties are rounded down, so the filter loses no hit. */
#ifndef SEARCH_MATRIX_PENALTIES_H
#define SEARCH_MATRIX_PENALTIES_H

#include "base/limits.h"
#include "simd/kernels.h"

enum {
    MAX_PENALTY_STEPS = MAX_MATRIX_WIDTH / 2 + 1
};

/* What each base of each column falls short of the column's best; a hit falls short by at most
 * `allowance` in all. */
struct shortfalls {
    uint16_t (*columns)[4];
    size_t width;
    uint32_t allowance;
};

/* Scales a shortfall so that the allowance becomes 254. */
uint8_t penalty_of(const struct shortfalls *shortfalls, uint32_t shortfall);

/* Writes the filter's steps, and returns how many there are. */
uint32_t design_penalties(const struct shortfalls *shortfalls,
                          struct penalty_step steps[MAX_PENALTY_STEPS]);

/* Writes the `count` strongest steps outside the columns [from, to), or steps that add nothing. */
void design_flank_penalties(const struct shortfalls *shortfalls, size_t from, size_t to,
                            struct penalty_step *steps, size_t count);

#endif
