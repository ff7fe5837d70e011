/* The language of motifs: IUPAC letters, [AG] for a set and N{6} for a repeat. */
#ifndef MOTIF_SYNTAX_H
#define MOTIF_SYNTAX_H

#include "base/error.h"
#include "base/text.h"

struct motif_shape {
    uint64_t length; /* in bases; counting stops soon after the limit */
    bool exact;      /* every position is one base */
};

/* Checks the syntax, and spends no memory. */
MUST_USE bool motif_measure(struct text motif, struct motif_shape *shape, struct error *error);

/* Writes the set of bases at each position of a motif that has been measured. */
void motif_expand(struct text motif, uint8_t *sets);

/* Checks a length against the limit for its kind of motif. */
MUST_USE bool motif_check_length(struct text name, struct motif_shape shape, struct error *error);

#endif
