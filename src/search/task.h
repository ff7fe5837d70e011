/* One tile's search, as every engine sees it. */
#ifndef SEARCH_TASK_H
#define SEARCH_TASK_H

#include "search/matches.h"
#include "search/pattern.h"

struct task {
    struct tile tile;
    const struct patterns *patterns;
    const struct kernels *kernels;
    /* The block holds ambiguity codes, and they match every base that they may stand for. */
    bool has_wildcards;
    uint32_t *candidates; /* room for MAX_CANDIDATES */
    struct matches *matches;
};

enum {
    MAX_CANDIDATES = TILE_SIZE + MAX_INEXACT_LENGTH + CANDIDATE_SLACK
};

/* Adds a candidate to the matches if it is one. Returns how many of its bases were read. */
static inline uint32_t task_confirm(const struct task *task, size_t start, uint32_t index)
{
    const struct pattern *pattern = &task->patterns->items[index];
    if (start + pattern->length > task->tile.length)
        return pattern->length;
    uint32_t mismatches;
    uint32_t good = pattern_compare(task->patterns, pattern, task->tile.bases + start, &mismatches);
    if (good < pattern->length)
        return good + 1;
    matches_add(task->matches, start, index, mismatches);
    return good;
}

#endif
