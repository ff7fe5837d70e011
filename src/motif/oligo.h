/* Sequences as people write them in lab files: 5'-ACG TAC-3'. */
#ifndef MOTIF_OLIGO_H
#define MOTIF_OLIGO_H

#include "base/buffer.h"
#include "base/text.h"

/* The length of the 5'- that starts the text, or of the -3' that ends it; 0 if there is none. */
size_t oligo_prefix_length(struct text text);
size_t oligo_suffix_length(struct text text);

/* Appends the text without those marks and without spaces. False when memory runs out. */
MUST_USE bool oligo_append(struct buffer *motif, struct text text);

/* True if the text is a motif, or near enough to be a mistyped one and not a word. */
bool oligo_is_likely(struct text text);

#endif
