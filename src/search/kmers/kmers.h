/* The kmers engine: many patterns at once, by looking up the text's words among their seeds. */
#ifndef SEARCH_KMERS_KMERS_H
#define SEARCH_KMERS_KMERS_H

#include "search/kmers/key_table.h"
#include "search/task.h"

struct kmers {
    struct key_table tables[TIER_COUNT]; /* the first `table_count` are in use */
    size_t table_count;
    size_t reach;
};

struct kmers_scratch;

/* False when memory runs out. Free the result even then. */
MUST_USE bool kmers_build(struct kmers *kmers, const struct patterns *patterns);
void kmers_free(struct kmers *kmers);

/* NULL when memory runs out. It is freed with free(). */
struct kmers_scratch *kmers_scratch_new(void);

void kmers_scan(const struct kmers *kmers, struct kmers_scratch *scratch, const struct task *task);

#endif
