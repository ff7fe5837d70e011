/* The kmp engine: an exact pattern's automaton over A, C, G, T and "other". */
#ifndef SEARCH_KMP_AUTOMATON_H
#define SEARCH_KMP_AUTOMATON_H

#include "search/matches.h"
#include "search/pattern.h"

struct automaton {
    const uint8_t *sets;
    size_t length;
    size_t *failure;
    /* The next state for each state and letter code. The deep states of a very long pattern have
     * no row, and follow the failure table instead. */
    uint16_t (*rows)[8];
    size_t row_count;
};

/* Where an automaton stands in a block. It is carried from tile to tile, and starts as zeros. */
struct cursor {
    size_t position, state;
};

/* False when memory runs out. Free the automaton even then. */
MUST_USE bool automaton_build(struct automaton *automaton, const struct pattern *pattern);
void automaton_free(struct automaton *automaton);

/* Adds the matches of pattern number `pattern`. `candidates` ascend, count from the tile's start,
 * and include the start of every match. */
void automaton_run(const struct automaton *automaton, struct cursor *cursor,
                   const struct tile *tile, const uint32_t *candidates, size_t count,
                   uint32_t pattern, struct matches *matches);

#endif
