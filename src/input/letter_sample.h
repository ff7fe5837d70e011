/* The first letters of an input, which show whether it is protein. A zeroed sample is empty. */
#ifndef INPUT_LETTER_SAMPLE_H
#define INPUT_LETTER_SAMPLE_H

#include "base/text.h"

struct letter_sample {
    size_t count, foreign;
};

void letter_sample_add(struct letter_sample *sample, struct text letters);
bool letter_sample_is_full(const struct letter_sample *sample);

/* True if many of the letters are no nucleotides. It is settled once the sample is full or
 * `all_seen`, and is true at most once. */
bool letter_sample_shows_protein(struct letter_sample *sample, bool all_seen);

#endif
