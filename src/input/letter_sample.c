#include "input/letter_sample.h"

#include "base/nucleotide.h"

enum {
    SAMPLE_SIZE = 10000
};

void letter_sample_add(struct letter_sample *sample, struct text letters)
{
    /* X masks bases in some genomes. */
    for (size_t i = 0; i < letters.length && sample->count < SAMPLE_SIZE; i++, sample->count++) {
        char letter = letters.data[i];
        sample->foreign += is_letter(letter) && !letter_set(letter) && to_upper(letter) != 'X';
    }
}

bool letter_sample_is_full(const struct letter_sample *sample)
{
    return sample->count == SAMPLE_SIZE;
}

bool letter_sample_shows_protein(struct letter_sample *sample, bool all_seen)
{
    if (!all_seen && !letter_sample_is_full(sample))
        return false;
    /* Most amino acids share a letter with a nucleotide code; a third of residues do not. */
    bool protein = sample->foreign * 8 > sample->count;
    sample->foreign = 0;
    return protein;
}
