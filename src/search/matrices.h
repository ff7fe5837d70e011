/* The matrix engine: a lossless vector filter, then the exact integer score. */
#ifndef SEARCH_MATRICES_H
#define SEARCH_MATRICES_H

#include "search/penalties.h"
#include "search/scoring.h"
#include "search/task.h"

/* One strand of a matrix that can hit. */
struct matrix_strand {
    uint32_t pattern;
    uint32_t best;
    struct shortfalls shortfalls;
    struct penalty_filter filter;
};

struct matrices {
    struct scoring *scorings; /* for each motif */
    size_t scoring_count;
    ARRAY_OF(struct matrix_strand) strands;
    size_t reach; /* the widest matrix */
    bool transposed;
};

/* Free the result even if this fails. */
MUST_USE bool matrices_build(struct matrices *matrices, const struct patterns *patterns,
                             const struct motif_set *motifs, const struct search_options *options,
                             struct error *error);
void matrices_free(struct matrices *matrices);

/* NULL when memory runs out. It is freed with free(). */
uint8_t *matrices_scratch_new(void);

void matrices_scan(const struct matrices *matrices, uint8_t *scratch, const struct task *task);

#endif
