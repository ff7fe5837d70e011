/* The engines that take one pattern at a time. Each pattern has a vector filter over the tile's bit
 * planes. Its automaton confirms the candidates (kmp), or a comparison does (planes). */
#ifndef SEARCH_PLANES_H
#define SEARCH_PLANES_H

#include "search/kmp/automaton.h"
#include "search/task.h"

struct filtered_pattern {
    uint32_t pattern;
    struct plane_filter filter;
    struct automaton automaton; /* empty unless the engine is kmp */
};

struct planes {
    ARRAY_OF(struct filtered_pattern) patterns;
    uint32_t *steps;
    uint8_t misses[SET_COUNT / PLANES_PER_GROUP][16];
    unsigned sets_with_plane; /* a bit for each */
    uint8_t plane_of_set[SET_COUNT];
    size_t group_count;
    size_t reach; /* how far past its start a filter looks */
    size_t pitch; /* bytes from one plane to the next */
};

struct planes_scratch {
    uint8_t *planes;
    struct cursor *cursors;
};

/* How many steps a filter takes before few positions of random text are left. */
uint32_t planes_expected_steps(const struct pattern *pattern, uint32_t max_mismatches);

/* These are false when memory runs out. Free the result even then. */
MUST_USE bool planes_build(struct planes *planes, const struct patterns *patterns);
MUST_USE bool planes_scratch_init(struct planes_scratch *scratch, const struct planes *planes);

void planes_free(struct planes *planes);
void planes_scratch_free(struct planes_scratch *scratch);

/* Forgets where the automata stand. Call it unless the next tile lies further on in the block. */
void planes_restart(const struct planes *planes, struct planes_scratch *scratch);

void planes_scan(const struct planes *planes, struct planes_scratch *scratch,
                 const struct task *task);

#endif
