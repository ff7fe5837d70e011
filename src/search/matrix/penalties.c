#include "search/matrix/penalties.h"

#include <stdlib.h>

#include "base/buffer.h"

/* Scoring one candidate takes about as long as one step over this many positions. */
static const double candidate_cost = 3500;

static unsigned step_strength(const struct penalty_step *step)
{
    unsigned total = 0;
    for (size_t i = 0; i < 16; i++)
        total += step->penalties[i];
    return total;
}

static int strongest_first(const void *left, const void *right)
{
    unsigned a = step_strength(left), b = step_strength(right);
    return (a < b) - (a > b);
}

uint8_t penalty_of(const struct shortfalls *shortfalls, uint32_t shortfall)
{
    if (shortfall > shortfalls->allowance)
        return 255;
    return (uint8_t)(shortfall * 254 / MAX(shortfalls->allowance, 1));
}

/* A step for `count` columns from `first` on, which is two except at the ends. */
static struct penalty_step make_step(const struct shortfalls *shortfalls, size_t first,
                                     size_t count)
{
    struct penalty_step step = {.offset = (uint32_t)first};
    for (size_t pair = 0; pair < 16; pair++) {
        uint32_t shortfall = shortfalls->columns[first][pair % 4];
        if (count == 2)
            shortfall += shortfalls->columns[first + 1][pair / 4];
        step.penalties[pair] = penalty_of(shortfalls, shortfall);
    }
    return step;
}

/* Keeps the steps that save more than they cost on random text, and returns the total cost. */
static double drop_weak_steps(const struct penalty_step *steps, uint32_t *count)
{
    float chances[255] = {1}; /* of each sum that is still alive */
    double least_cost = candidate_cost;
    uint32_t available = *count;
    *count = 0;
    for (uint32_t taken = 1; taken <= available && taken < least_cost; taken++) {
        float next[255] = {0};
        for (size_t pair = 0; pair < 16; pair++)
            for (size_t penalty = steps[taken - 1].penalties[pair], sum = penalty; sum < 255; sum++)
                next[sum] += chances[sum - penalty];
        double alive = 0;
        for (size_t sum = 0; sum < 255; sum++)
            alive += chances[sum] = next[sum] / 16;
        if (taken + alive * candidate_cost < least_cost) {
            least_cost = taken + alive * candidate_cost;
            *count = taken;
        }
    }
    return least_cost;
}

/* Pairs the columns from the first or the second on, and returns the filter's cost. */
static double design_with_parity(const struct shortfalls *shortfalls, size_t parity,
                                 struct penalty_step *steps, uint32_t *count)
{
    *count = 0;
    for (size_t first = 0, taken; first < shortfalls->width; first += taken) {
        taken = first < parity ? 1 : MIN(shortfalls->width - first, 2);
        steps[(*count)++] = make_step(shortfalls, first, taken);
    }
    qsort(steps, *count, sizeof *steps, strongest_first);
    return drop_weak_steps(steps, count);
}

uint32_t design_penalties(const struct shortfalls *shortfalls,
                          struct penalty_step steps[MAX_PENALTY_STEPS])
{
    struct penalty_step odd_steps[MAX_PENALTY_STEPS];
    uint32_t count, odd_count;
    double cost = design_with_parity(shortfalls, 0, steps, &count);
    if (design_with_parity(shortfalls, 1, odd_steps, &odd_count) < cost) {
        count = odd_count;
        memcpy(steps, odd_steps, count * sizeof *steps);
    }
    return count;
}

void design_flank_penalties(const struct shortfalls *shortfalls, size_t from, size_t to,
                            struct penalty_step *steps, size_t count)
{
    struct penalty_step all[MAX_PENALTY_STEPS];
    size_t available = 0;
    for (size_t taken; from > 0; from -= taken) {
        taken = MIN(from, 2);
        all[available++] = make_step(shortfalls, from - taken, taken);
    }
    for (; to < shortfalls->width; to += 2)
        all[available++] = make_step(shortfalls, to, MIN(shortfalls->width - to, 2));
    qsort(all, available, sizeof *all, strongest_first);
    for (size_t i = 0; i < count; i++)
        steps[i] = i < available ? all[i] : (struct penalty_step){0};
}
