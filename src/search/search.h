/* A compiled search, which is immutable and shared, and each thread's searcher. */
#ifndef SEARCH_SEARCH_H
#define SEARCH_SEARCH_H

#include "search/kmers/kmers.h"
#include "search/matrix/matrices.h"
#include "search/planes.h"

struct search {
    const struct motif_set *motifs;
    const struct search_options *options;
    struct patterns patterns;
    size_t longest; /* of the patterns */
    bool hits_gaps; /* some pattern matches a run of N */

    struct planes planes;
    struct kmers kmers;
    struct matrices matrices;
};

/* The motifs and options must outlive the search. Free it even if this fails. */
MUST_USE bool search_compile(struct search *search, const struct motif_set *motifs,
                             const struct search_options *options, struct error *error);
void search_free(struct search *search);

struct searcher {
    const struct search *search;
    struct task task;
    size_t tile_size; /* shrinks where matches are dense, which bounds their memory */
    struct matches matches;

    struct planes_scratch planes;
    struct kmers_scratch *kmers;
    struct matrices_scratch *matrices;
};

/* NULL when memory runs out. */
struct searcher *searcher_new(const struct search *search);
void searcher_free(struct searcher *searcher);

/* Starts on a block's bases, which BLOCK_PADDING zeros follow. */
void searcher_begin(struct searcher *searcher, const char *bases, size_t length);

static inline bool searcher_is_done(const struct searcher *searcher)
{
    return searcher->task.tile.to == searcher->task.tile.length;
}

/* Searches the next tile, and leaves its matches in `matches`, in order. False when memory runs
 * out. */
MUST_USE bool searcher_next(struct searcher *searcher);

#endif
