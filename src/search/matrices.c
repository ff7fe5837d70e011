#include "search/matrices.h"

#include <stdlib.h>

enum {
    /* Every matrix reads the same pairs, so they are taken in parts that fit the first cache. */
    PART_SIZE = 16384,
    PAIRS_SIZE = PART_SIZE + MAX_MATRIX_WIDTH + CANDIDATE_SLACK,

    /* In transposed pairs the next position is a whole row further on, so no load straddles two
     * cache lines. From this many strands on, that repays the transposing. */
    MANY_STRANDS = 32,
    LANES = CACHE_LINE,
    TRANSPOSED_SIZE = PART_SIZE + MAX_MATRIX_WIDTH * LANES + CANDIDATE_SLACK
};

static bool build_strand(struct matrix_strand *strand, const struct scoring *scoring, bool reverse,
                         bool transposed)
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

    for (uint32_t i = 0; i < count && transposed; i++)
        designed[i].offset *= LANES;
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

    matrices->transposed = patterns->count >= MANY_STRANDS;
    matrices->reach = patterns->items[patterns->count - 1].length;
    for (uint32_t i = 0; i < patterns->count; i++) {
        const struct scoring *scoring = &matrices->scorings[patterns->items[i].motif];
        if (!scoring_can_hit(scoring))
            continue;
        struct matrix_strand *strand = &matrices->strands.items[matrices->strands.count++];
        *strand = (struct matrix_strand){.pattern = i};
        if (!build_strand(strand, scoring, patterns->items[i].reverse, matrices->transposed))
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

/* Up to PART_SIZE positions of a tile, and their pairs. */
struct part {
    size_t from, count;
    bool all_plain; /* every base in reach is A, C, G, T or U */
    const uint8_t *pairs;
};

static inline void score_window(const struct matrix_strand *strand, const struct part *part,
                                size_t position, const struct task *task)
{
    const struct shortfalls *shortfalls = &strand->shortfalls;
    const char *bases = task->tile.bases + part->from + position;
    uint32_t total = 0;
    for (size_t i = 0; i < shortfalls->width; i++)
        total += shortfalls->columns[i][part->pairs[position + i] & 3];
    if (total <= shortfalls->allowance && position < part->count &&
        (part->all_plain ||
         task->kernels->span_plain(bases, shortfalls->width) == shortfalls->width))
        matches_add(task->matches, part->from + position, strand->pattern, strand->best - total);
}

/* Cuts the part into LANES strips of `rows` positions, and lays them side by side. */
static void transpose(uint8_t *transposed, const uint8_t *pairs, size_t rows, size_t reach)
{
    for (size_t row = 0; row < rows + reach; row++)
        for (size_t lane = 0; lane < LANES; lane++)
            transposed[row * LANES + lane] = pairs[lane * rows + row];
}

static void scan_part(const struct matrices *matrices, uint8_t *scratch, const struct part *part,
                      const struct task *task)
{
    const uint8_t *pairs = part->pairs;
    size_t rows = (part->count + LANES - 1) / LANES, count = part->count;
    if (matrices->transposed) {
        transpose(scratch, pairs, rows, matrices->reach);
        pairs = scratch;
        count = rows * LANES;
    }
    for (size_t i = 0; i < matrices->strands.count && !task->matches->overflowed; i++) {
        const struct matrix_strand *strand = &matrices->strands.items[i];
        size_t found = task->kernels->filter_pairs(&strand->filter, pairs, count, task->candidates);
        for (size_t j = 0; j < found; j++) {
            size_t place = task->candidates[j];
            score_window(strand, part,
                         matrices->transposed ? place % LANES * rows + place / LANES : place, task);
        }
    }
}

uint8_t *matrices_scratch_new(void)
{
    size_t size = PAIRS_SIZE + TRANSPOSED_SIZE;
    uint8_t *scratch = aligned_alloc(CACHE_LINE, size);
    return scratch ? memset(scratch, 0, size) : NULL;
}

void matrices_scan(const struct matrices *matrices, uint8_t *scratch, const struct task *task)
{
    const struct tile *tile = &task->tile;
    for (size_t from = tile->from; from < tile->to; from += PART_SIZE) {
        /* The zeros after the block are not plain, so no window runs past its end. */
        struct part part = {
            .from = from, .count = MIN(tile->to - from, PART_SIZE), .pairs = scratch};
        size_t in_reach = part.count + matrices->reach;
        part.all_plain = task->kernels->span_plain(tile->bases + from, in_reach) == in_reach;
        task->kernels->pair_bases(scratch, tile->bases + from, in_reach);
        scan_part(matrices, scratch + PAIRS_SIZE, &part, task);
    }
}
