#include "search/matrices.h"

#include <stdlib.h>

/* Every matrix reads the same pairs, so they are taken in parts that fit the first cache. */
enum {
    PART_SIZE = 16384
};

static bool build_strand(struct matrix_strand *strand, const struct scoring *scoring, bool reverse)
{
    size_t width = scoring->width;
    uint16_t(*columns)[4] = malloc(width * sizeof *columns);
    strand->best = scoring->best;
    strand->shortfalls = (struct shortfalls){columns, width, scoring->best - scoring->threshold};
    if (!columns)
        return false;
    for (size_t i = 0; i < width; i++) {
        const uint16_t *cells = scoring->cells[reverse ? width - 1 - i : i];
        for (size_t base = 0; base < 4; base++)
            columns[i][base] = (uint16_t)(column_best(cells) - cells[reverse ? 3 - base : base]);
    }

    struct penalty_step designed[MAX_PENALTY_STEPS];
    uint32_t count = design_penalties(&strand->shortfalls, designed);
    struct penalty_step *steps = malloc((count + 1) * sizeof *steps);
    if (steps)
        strand->filter =
            (struct penalty_filter){memcpy(steps, designed, count * sizeof *steps), count};
    return steps;
}

bool matrices_build(struct matrices *matrices, const struct patterns *patterns,
                    const struct motif_set *motifs, const struct search_options *options,
                    struct error *error)
{
    matrices->scorings = calloc(motifs->matrices.count, sizeof *matrices->scorings);
    if (!matrices->scorings || !ARRAY_RESERVE(&matrices->strands, patterns->count))
        return FAIL_MEMORY(error);
    matrices->scoring_count = motifs->matrices.count;
    for (size_t i = 0; i < matrices->scoring_count; i++)
        if (!scoring_build(&matrices->scorings[i], motifs, i, options, error))
            return false;

    for (uint32_t i = 0; i < patterns->count; i++) {
        const struct scoring *scoring = &matrices->scorings[patterns->items[i].motif];
        if (!scoring_can_hit(scoring))
            continue;
        struct matrix_strand *strand = &matrices->strands.items[matrices->strands.count++];
        *strand = (struct matrix_strand){.pattern = i};
        if (!build_strand(strand, scoring, patterns->items[i].reverse))
            return FAIL_MEMORY(error);
    }
    return true;
}

void matrices_free(struct matrices *matrices)
{
    for (size_t i = 0; i < matrices->scoring_count; i++)
        scoring_free(&matrices->scorings[i]);
    for (size_t i = 0; i < matrices->strands.count; i++) {
        free(matrices->strands.items[i].shortfalls.columns);
        free((void *)matrices->strands.items[i].filter.steps);
    }
    free(matrices->scorings);
    free(matrices->strands.items);
}

/* `all_plain` says that every base in reach is A, C, G, T or U. */
static inline void score_window(const struct matrix_strand *strand, const uint8_t *pairs,
                                size_t start, bool all_plain, const struct task *task)
{
    const struct shortfalls *shortfalls = &strand->shortfalls;
    uint32_t total = 0;
    for (size_t i = 0; i < shortfalls->width; i++)
        total += shortfalls->columns[i][pairs[i] & 3];
    if (total <= shortfalls->allowance &&
        (all_plain || task->kernels->span_plain(task->tile.bases + start, shortfalls->width) ==
                          shortfalls->width))
        matches_add(task->matches, start, strand->pattern, strand->best - total);
}

static void scan_part(const struct matrices *matrices, uint8_t *pairs, const struct task *task,
                      size_t from, size_t count)
{
    /* The zeros after the block are not plain, so no window runs past its end. */
    const char *bases = task->tile.bases + from;
    size_t in_reach = count + MAX_MATRIX_WIDTH;
    bool all_plain = task->kernels->span_plain(bases, in_reach) == in_reach;
    task->kernels->pair_bases(pairs, bases, in_reach);

    for (size_t i = 0; i < matrices->strands.count && !task->matches->overflowed; i++) {
        const struct matrix_strand *strand = &matrices->strands.items[i];
        size_t found = task->kernels->filter_pairs(&strand->filter, pairs, count, task->candidates);
        for (size_t j = 0; j < found; j++)
            score_window(strand, pairs + task->candidates[j], from + task->candidates[j], all_plain,
                         task);
    }
}

void matrices_scan(const struct matrices *matrices, uint8_t *pairs, const struct task *task)
{
    const struct tile *tile = &task->tile;
    for (size_t from = tile->from; from < tile->to;) {
        /* To the filter a run of N looks like poly-A, so runs at a part's start are passed over. */
        if (letter_code(tile->bases[from]) == CODE_OTHER) {
            from++;
            continue;
        }
        size_t count = MIN(tile->to - from, PART_SIZE);
        scan_part(matrices, pairs, task, from, count);
        from += count;
    }
}
