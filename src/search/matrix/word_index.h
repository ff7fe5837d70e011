/* With many matrices, one look-up for each position beats a filter for each matrix. Most have a few
 * neighbouring columns that only a few hundred words can pass, and are indexed by those words. */
#ifndef SEARCH_MATRIX_WORD_INDEX_H
#define SEARCH_MATRIX_WORD_INDEX_H

#include "base/buffer.h"
#include "search/matrix/penalties.h"

enum {
    WORD_LENGTH = 9,
    MOST_WORDS = 4096, /* of one strand */
    FLANK_STEPS = 3,
    WORD_BATCH = 2048
};

/* Where a strand has its fewest words. A count above MOST_WORDS means too many. */
struct word_choice {
    size_t offset, count;
};

/* All that a candidate's first test reads. */
struct indexed_strand {
    struct penalty_step steps[FLANK_STEPS]; /* the most telling columns outside the word */
    uint16_t word_offset;
    uint16_t number;
};

struct word_entry {
    uint16_t strand; /* among the indexed ones */
    uint16_t penalty;
};

_Static_assert(2 * MAX_MATRICES <= UINT16_MAX, "an entry must be able to name any strand");

struct spelled_word {
    uint32_t key;
    struct word_entry entry;
};

/* Zeroed at first. Add strands to it, then finish it. */
struct word_index {
    ARRAY_OF(struct indexed_strand) strands;
    ARRAY_OF(struct spelled_word) added;
    uint32_t *buckets; /* where each word's entries start */
    struct word_entry *entries;
};

struct word_choice choose_word(const struct shortfalls *shortfalls);

/* These are false when memory runs out. `number` is what the caller knows the strand by. */
MUST_USE bool word_index_add(struct word_index *index, const struct shortfalls *shortfalls,
                             struct word_choice choice, uint16_t number);
MUST_USE bool word_index_finish(struct word_index *index);

void word_index_free(struct word_index *index);

struct word_candidate {
    uint32_t position;
    struct word_entry entry;
};

/* How many candidates word_index_find needs room for. */
static inline size_t word_index_room(const struct word_index *index)
{
    return WORD_BATCH + index->strands.count + CACHE_LINE;
}

/* Looks up the words from `*next` on, until `end` or a full batch, and returns the number of
 * candidates. Each has its strand's `number`, and the position at which the matrix would start: if
 * that is before the pairs, it has wrapped around. MAX_MATRIX_WIDTH pairs must be readable before
 * the first and after `end`. */
size_t word_index_find(const struct word_index *index, const uint8_t *pairs, size_t *next,
                       size_t end, struct word_candidate *candidates);

#endif
