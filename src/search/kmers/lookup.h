/* One table's search of one tile: from the positions where a key may lie, to matches. */
#ifndef SEARCH_KMERS_LOOKUP_H
#define SEARCH_KMERS_LOOKUP_H

#include "search/kmers/key_table.h"
#include "search/task.h"

enum {
    MEMO_COUNT = 256,
    MOST_PENDING = 64
};

/* In a repeat, the same crowded bucket comes up again and again amid the same text. A memo keeps
 * a costly look-up's result, so that the next costs one comparison however many seeds there are. */
struct memo {
    uint32_t bucket;
    uint32_t at;     /* in the block */
    uint32_t extent; /* of the text that was read from there on; 0 in an empty memo */
    uint32_t first_match, match_count;
};

/* The first four members are set by the owner, and the rest start as zeros. */
struct lookup {
    const struct key_table *table;
    const struct task *task;
    const struct packed_tile *bases;
    const struct packed_tile
        *wildcards; /* 1 at each ambiguity code, or NULL if none is a wildcard */

    /* Candidates are confirmed together, because in a large set their patterns are out of cache. */
    struct match pending[MOST_PENDING];
    size_t pending_count;
    size_t plain_end; /* the tile is known to be A, C, G, T and U up to here, in the block */
    size_t extent;    /* the most bases that any verdict depended on */
    struct memo memos[MEMO_COUNT];
};

/* Tries the seeds that have the text's key at each of the positions, which ascend. */
void lookup_positions(struct lookup *lookup, const uint32_t *positions, size_t count);

/* Tries the seeds of a key at one position, whatever the text has there. */
void lookup_key(struct lookup *lookup, uint64_t key, size_t position);

void lookup_every_seed(struct lookup *lookup, size_t position);

/* Confirms what is pending. Only then are the matches complete. */
void lookup_finish(struct lookup *lookup);

#endif
