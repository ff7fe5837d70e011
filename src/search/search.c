#include "search/search.h"

#include <stdlib.h>

#include "search/planner.h"

enum {
    MOST_MATCHES = 4 * TILE_SIZE /* in a tile of more than one position */
};

static bool any_matches_gap(const struct patterns *patterns)
{
    for (size_t i = 0; i < patterns->count; i++) {
        const struct pattern *pattern = &patterns->items[i];
        uint32_t mismatches = 0;
        for (size_t j = 0; j < pattern->length && mismatches <= patterns->max_mismatches; j++)
            mismatches += !(patterns->accepts['N'] >> pattern->sets[j] & 1);
        if (mismatches <= patterns->max_mismatches)
            return true;
    }
    return false;
}

bool search_compile(struct search *search, const struct motif_set *motifs,
                    const struct search_options *options, struct error *error)
{
    *search = (struct search){.motifs = motifs, .options = options};
    struct patterns *patterns = &search->patterns;
    if (!patterns_build(patterns, motifs, options, error))
        return false;
    search->longest = patterns->items[patterns->count - 1].length;

    if (has_matrices(motifs)) {
        for (size_t i = 0; i < patterns->count; i++)
            patterns->items[i].engine = ENGINE_MATRIX;
        return matrices_build(&search->matrices, patterns, motifs, options, error);
    }

    search->hits_gaps = any_matches_gap(patterns);
    return (plan_engines(patterns, options) && planes_build(&search->planes, patterns) &&
            kmers_build(&search->kmers, patterns)) ||
           FAIL_MEMORY(error);
}

void search_free(struct search *search)
{
    patterns_free(&search->patterns);
    planes_free(&search->planes);
    kmers_free(&search->kmers);
    matrices_free(&search->matrices);
    *search = (struct search){0};
}

static bool allocate_scratch(struct searcher *searcher)
{
    const struct search *search = searcher->search;
    if (has_matrices(search->motifs))
        return (searcher->matrices = matrices_scratch_new(&search->matrices));
    return planes_scratch_init(&searcher->planes, &search->planes) &&
           (search->kmers.table_count == 0 || (searcher->kmers = kmers_scratch_new()));
}

struct searcher *searcher_new(const struct search *search)
{
    struct searcher *searcher = calloc(1, sizeof *searcher);
    if (!searcher)
        return NULL;
    searcher->search = search;
    searcher->tile_size = TILE_SIZE;
    searcher->task = (struct task){.patterns = &search->patterns,
                                   .kernels = search->options->kernels,
                                   .candidates = malloc(MAX_CANDIDATES * sizeof(uint32_t)),
                                   .matches = &searcher->matches};
    if (searcher->task.candidates && allocate_scratch(searcher))
        return searcher;
    searcher_free(searcher);
    return NULL;
}

void searcher_free(struct searcher *searcher)
{
    if (!searcher)
        return;
    free(searcher->task.candidates);
    matches_free(&searcher->matches);
    planes_scratch_free(&searcher->planes);
    free(searcher->kmers);
    free(searcher->matrices);
    free(searcher);
}

static void restart_automata(struct searcher *searcher)
{
    if (searcher->planes.cursors)
        planes_restart(&searcher->search->planes, &searcher->planes);
}

void searcher_begin(struct searcher *searcher, const char *bases, size_t length)
{
    struct task *task = &searcher->task;
    task->tile = (struct tile){bases, length, 0, 0};
    searcher->matches.count = 0;
    task->has_wildcards = searcher->search->options->ambiguous_possible &&
                          task->kernels->span_plain(bases, length) < length;
    restart_automata(searcher);
}

/* To the 2-bit filters an assembly's gaps look like poly-A, so they are better not shown. */
static bool is_inside_gap(const struct search *search, const struct tile *tile)
{
    const char *bases = tile->bases + tile->from;
    size_t length = MIN(tile->to + search->longest, tile->length) - tile->from;
    return !search->hits_gaps && letter_set(*bases) == BASE_ANY &&
           memcmp(bases, bases + 1, length - 1) == 0;
}

static void run_engines(struct searcher *searcher)
{
    const struct search *search = searcher->search;
    struct tile *tile = &searcher->task.tile;
    tile->to = MIN(tile->from + searcher->tile_size, tile->length);
    searcher->matches.count = 0;
    searcher->matches.overflowed = false;
    searcher->matches.limit = searcher->tile_size > 1 ? MOST_MATCHES : SIZE_MAX;

    if (is_inside_gap(search, tile))
        return;
    if (searcher->matrices)
        matrices_scan(&search->matrices, searcher->matrices, &searcher->task);
    else
        planes_scan(&search->planes, &searcher->planes, &searcher->task);
    if (searcher->kmers)
        kmers_scan(&search->kmers, searcher->kmers, &searcher->task);
}

bool searcher_next(struct searcher *searcher)
{
    searcher->task.tile.from = searcher->task.tile.to;
    for (run_engines(searcher); searcher->matches.overflowed; run_engines(searcher)) {
        if (searcher->tile_size == 1)
            return false;
        searcher->tile_size /= 2;
        restart_automata(searcher);
    }
    if (searcher->matches.count < MOST_MATCHES / 4 && searcher->tile_size < TILE_SIZE)
        searcher->tile_size *= 2;
    return matches_sort(&searcher->matches, &searcher->task.tile);
}
