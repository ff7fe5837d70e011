/* The matrix engine. A strand's candidates come from its own vector filter, or from the index of
 * words. Neither loses a hit, and each candidate then gets its exact integer score. */
#ifndef SEARCH_MATRIX_MATRICES_H
#define SEARCH_MATRIX_MATRICES_H

#include "search/matrix/scoring.h"
#include "search/matrix/word_index.h"
#include "search/task.h"

enum {
    LANES = CACHE_LINE /* of transposed pairs */
};

/* One strand of a matrix that can hit. */
struct matrix_strand {
    uint32_t pattern;
    uint32_t best;
    struct shortfalls shortfalls;
    struct penalty_step *steps; /* of its filter; NULL if it is in the index */
    uint32_t step_count;
};

struct matrices {
    struct scoring *scorings; /* for each motif */
    size_t scoring_count;
    ARRAY_OF(struct matrix_strand) strands;
    struct word_index index;
    size_t reach;    /* the widest matrix */
    bool transposed; /* the next position's pair is a whole row further on */
};

/* Free the result even if this fails. */
MUST_USE bool matrices_build(struct matrices *matrices, const struct patterns *patterns,
                             const struct motif_set *motifs, const struct search_options *options,
                             struct error *error);
void matrices_free(struct matrices *matrices);

struct matrices_scratch;

/* NULL when memory runs out. It is freed with free(). */
struct matrices_scratch *matrices_scratch_new(const struct matrices *matrices);

void matrices_scan(const struct matrices *matrices, struct matrices_scratch *scratch,
                   const struct task *task);

#endif
