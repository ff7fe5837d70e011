/* A matrix's integer scores and their p-values, computed as FIMO computes them. */
#ifndef SEARCH_MATRIX_SCORING_H
#define SEARCH_MATRIX_SCORING_H

#include "motif/motif_set.h"
#include "search/options.h"

struct scoring {
    uint16_t (*cells)[4];
    size_t width;
    double scale, offset; /* a cell is (log-odds - offset) * scale */
    double background[4];
    uint32_t best;      /* the highest sum */
    uint32_t threshold; /* the lowest sum that is a hit; above `best` if there is none */
    double best_pvalue;
    /* For each sum from the threshold up: its p-value, and -10 log10 of that, at most 1000. */
    double *pvalues;
    uint16_t *phreds;
};

/* Free the scoring even if this fails. */
MUST_USE bool scoring_build(struct scoring *scoring, const struct motif_set *motifs, size_t index,
                            const struct search_options *options, struct error *error);
void scoring_free(struct scoring *scoring);

static inline bool scoring_can_hit(const struct scoring *scoring)
{
    return scoring->threshold <= scoring->best;
}

static inline double scoring_bits(const struct scoring *scoring, uint32_t sum)
{
    return sum / scoring->scale + (double)scoring->width * scoring->offset;
}

static inline double scoring_pvalue(const struct scoring *scoring, uint32_t sum)
{
    return scoring->pvalues[sum - scoring->threshold];
}

static inline unsigned scoring_phred(const struct scoring *scoring, uint32_t sum)
{
    return scoring->phreds[sum - scoring->threshold];
}

static inline uint16_t column_best(const uint16_t cells[4])
{
    return MAX(MAX(cells[0], cells[1]), MAX(cells[2], cells[3]));
}

#endif
