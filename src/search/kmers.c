#include "search/kmers.h"

#include <stdlib.h>

#include "base/bytes.h"

enum {
    MARGIN = CACHE_LINE, /* bytes before the packed tile, where a flank may be looked for in vain */
    PACKED_SIZE = MARGIN + MAX_CANDIDATES / 4,
    MEMO_COUNT = 256,

    /* A look-up is worth a memo with more seeds than this, or with longer patterns. */
    COSTLY_SEEDS = 16,
    COSTLY_LENGTH = 128,
    MOST_PENDING = 64,
    MOST_EXPANSIONS = 256
};

/* A position whose bucket has seeds. Positions count from the tile's start. */
struct visit {
    uint32_t position;
    uint32_t begin, end; /* in the table's entries */
};

/* In a repeat, the same crowded bucket comes up again and again amid the same text. A memo keeps
 * a costly look-up's result, so that the next costs one comparison however many seeds there are. */
struct memo {
    uint32_t bucket; /* its first entry */

    size_t at;     /* in the block */
    size_t extent; /* of the text that was read from there on; 0 in an empty memo */
    size_t first_match, match_count;
};

struct kmers_scratch {
    uint8_t packed[PACKED_SIZE];
    uint8_t wildcards[PACKED_SIZE]; /* laid out the same, with 1 at each ambiguity code */

    struct match pending[MOST_PENDING];
    struct memo memos[MEMO_COUNT];
};

/* One table's search of one tile. */
struct lookup {
    const struct key_table *table;
    struct kmers_scratch *scratch;
    const struct task *task;
    uint32_t max_mismatches;
    size_t pending_count;
    size_t extent; /* the most bases that any verdict depended on */
};

bool kmers_build(struct kmers *kmers, const struct patterns *patterns)
{
    for (unsigned tier = 0; tier < TIER_COUNT; tier++) {
        struct key_table *table = &kmers->tables[kmers->table_count];
        if (!key_table_build(table, patterns, tier))
            return false;
        kmers->table_count += table->seeds.count > 0;
        kmers->reach = MAX(kmers->reach, table->reach);
    }
    return true;
}

void kmers_free(struct kmers *kmers)
{
    for (size_t i = 0; i < TIER_COUNT; i++)
        key_table_free(&kmers->tables[i]);
}

struct kmers_scratch *kmers_scratch_new(void)
{
    return calloc(1, sizeof(struct kmers_scratch));
}

/* 28 bases or more. `position` may lie up to MARGIN bytes before the tile. */
static inline uint64_t bases_at(const uint8_t *packed, size_t position)
{
    position += (size_t)4 * MARGIN;
    return load_le(packed + position / 4, 8) >> position % 4 * 2;
}

/* Counts bits that lie in the even places of the lowest twenty. */
static inline uint32_t count_even_bits(uint32_t bits)
{
    return ((bits + (bits >> 2)) & 0x33333) * 0x11111 >> 16 & 15;
}

static void confirm_pending(struct lookup *lookup)
{
    const struct task *task = lookup->task;
    const struct match *pending = lookup->scratch->pending;
    for (size_t i = 0; i < lookup->pending_count; i++)
        __builtin_prefetch(task->patterns->items[pending[i].pattern].sets);
    for (size_t i = 0; i < lookup->pending_count; i++) {
        size_t compared = task_confirm(task, pending[i].start, pending[i].pattern);
        lookup->extent = MAX(lookup->extent, compared);
    }
    lookup->pending_count = 0;
}

/* Tries seeds whose key may lie at `position`. Those that pass are confirmed later and together,
 * because in a large set their patterns are out of cache. */
static inline void try_seeds(struct lookup *lookup, const struct seed *seeds, size_t count,
                             size_t position)
{
    const struct tile *tile = &lookup->task->tile;
    struct kmers_scratch *scratch = lookup->scratch;
    for (size_t i = 0; i < count; i++) {
        struct seed seed = seeds[i];
        size_t flank = position + seed.flank_place - FLANK_LEAD;
        uint32_t changed = (uint32_t)bases_at(scratch->packed, flank) ^ seed.flank_codes;
        uint32_t misses =
            (changed | changed >> 1) & 0x55555U >> (2 * LONGEST_FLANK - 4 * seed.flank_pairs);
        if (lookup->task->has_wildcards)
            misses &= ~(uint32_t)bases_at(scratch->wildcards, flank);
        size_t start = position - seed.key_offset; /* wraps around if it is before the tile */
        if (count_even_bits(misses) > lookup->max_mismatches || start >= tile->to - tile->from)
            continue;

        __builtin_prefetch(&lookup->task->patterns->items[seed.pattern]);
        scratch->pending[lookup->pending_count++] =
            (struct match){(uint32_t)(tile->from + start), seed.pattern, 0};
        if (lookup->pending_count == MOST_PENDING)
            confirm_pending(lookup);
    }
}

static inline void try_bucket(struct lookup *lookup, struct visit visit)
{
    try_seeds(lookup, lookup->table->entries + visit.begin, visit.end - visit.begin,
              visit.position);
}

/* Only the text in which a match of this tile can lie needs to be the same. */
static bool replay(const struct lookup *lookup, const struct memo *memo, size_t at)
{
    const struct task *task = lookup->task;
    const struct tile *tile = &task->tile;
    size_t before = MIN(lookup->table->reach, at - tile->from);
    size_t after = MIN(memo->extent, tile->length - MIN(at, tile->length));
    if (memo->at + after > tile->length ||
        memcmp(tile->bases + at - before, tile->bases + memo->at - before, before + after) != 0)
        return false;
    for (size_t i = 0; i < memo->match_count; i++) {
        struct match match = task->matches->items[memo->first_match + i];
        size_t start = at - (memo->at - match.start);
        if (start - tile->from < tile->to - tile->from &&
            start + task->patterns->items[match.pattern].length <= tile->length)
            matches_add(task->matches, start, match.pattern, match.score);
    }
    return true;
}

static void try_costly_bucket(struct lookup *lookup, struct visit visit)
{
    const struct task *task = lookup->task;
    struct memo *memo = &lookup->scratch->memos[visit.begin % MEMO_COUNT];
    size_t at = task->tile.from + visit.position;
    if (memo->extent > 0 && memo->bucket == visit.begin && replay(lookup, memo, at))
        return;

    confirm_pending(lookup);
    size_t first_match = task->matches->count;
    lookup->extent = SEED_REACH;
    try_bucket(lookup, visit);
    confirm_pending(lookup);
    /* Near the tile's edges, some seeds were not tried. */
    if (visit.position >= lookup->table->reach && at < task->tile.to)
        *memo = (struct memo){visit.begin, at, lookup->extent, first_match,
                              task->matches->count - first_match};
}

static struct visit find_bucket(const struct key_table *table, uint64_t key, size_t position)
{
    const uint32_t *bucket = &table->buckets[key_bucket(table, key)];
    return (struct visit){(uint32_t)position, bucket[0], bucket[1]};
}

/* Keeps the positions whose whole key may be in the table, and returns how many. */
static size_t sieve_keys(const struct lookup *lookup, uint32_t *positions, size_t count)
{
    const struct key_table table = *lookup->table; /* a copy that no store can alias */
    uint64_t key_mask = bases_mask(table.tier->key_length);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t bit = key_bit(&table, bases_at(lookup->scratch->packed, positions[i]) & key_mask);
        positions[kept] = positions[i];
        kept += table.present[bit / 64] >> bit % 64 & 1;
    }
    return kept;
}

/* Returns how many positions have seeds. There is no branch here, so cache misses overlap. */
static size_t find_buckets(const struct lookup *lookup, const uint32_t *positions, size_t count,
                           struct visit *visits)
{
    const struct key_table table = *lookup->table; /* a copy that no store can alias */
    uint64_t key_mask = bases_mask(table.tier->key_length);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        struct visit visit = find_bucket(
            &table, bases_at(lookup->scratch->packed, positions[i]) & key_mask, positions[i]);
        __builtin_prefetch(&table.entries[visit.begin]);
        visits[kept] = visit;
        kept += visit.begin != visit.end;
    }
    return kept;
}

static void try_candidates(struct lookup *lookup, const uint32_t *positions, size_t count)
{
    enum {
        BATCH = 128
    };

    size_t most_seeds = lookup->table->longest > COSTLY_LENGTH ? 0 : COSTLY_SEEDS;
    for (size_t done = 0; done < count && !lookup->task->matches->overflowed; done += BATCH) {
        struct visit visits[BATCH];
        size_t visit_count =
            find_buckets(lookup, positions + done, MIN(count - done, BATCH), visits);
        for (size_t i = 0; i < visit_count; i++) {
            if (visits[i].end - visits[i].begin > most_seeds)
                try_costly_bucket(lookup, visits[i]);
            else
                try_bucket(lookup, visits[i]);
        }
    }
}

static void scan_table(struct lookup *lookup, size_t count)
{
    const struct task *task = lookup->task;
    size_t found = task->kernels->filter_keys(
        &lookup->table->filter, lookup->scratch->packed + MARGIN, count, task->candidates);

    if (lookup->table->present)
        found = sieve_keys(lookup, task->candidates, found);

    /* The tile's first positions can use memos but not make them, so they come last. */
    size_t early = 0;
    while (early < found && task->candidates[early] < lookup->table->reach)
        early++;
    memset(lookup->scratch->memos, 0, sizeof lookup->scratch->memos);
    try_candidates(lookup, task->candidates + early, found - early);
    try_candidates(lookup, task->candidates, early);
}

struct expansion {
    struct lookup *lookup;
    size_t position;
};

static void try_expansion(uint64_t key, void *context)
{
    const struct expansion *expansion = context;
    try_bucket(expansion->lookup, find_bucket(expansion->lookup->table, key, expansion->position));
}

/* A word with wildcards is looked up as each word that it may be, or else tried on every seed. */
static void try_wild_word(struct lookup *lookup, size_t position)
{
    const struct key_table *table = lookup->table;
    const char *letters = lookup->task->tile.bases + lookup->task->tile.from + position;
    uint8_t sets[LONGEST_KEY + 7] = {0};
    double words = 1;
    for (size_t i = 0; i < table->tier->key_length; i++) {
        sets[i] = letter_set(letters[i]) ? letter_set(letters[i]) : BASE_A;
        words *= set_size(sets[i]);
    }
    if (words <= MOST_EXPANSIONS && words < (double)table->seeds.count)
        visit_keys(sets, table->tier->key_length, 0, try_expansion,
                   &(struct expansion){lookup, position});
    else
        try_seeds(lookup, table->seeds.items, table->seeds.count, position);
}

static void scan_wild_words(struct lookup *lookup, size_t count)
{
    uint64_t key_mask = bases_mask(lookup->table->tier->key_length);
    for (size_t position = 0; position < count && !lookup->task->matches->overflowed; position++)
        if (bases_at(lookup->scratch->wildcards, position) & key_mask)
            try_wild_word(lookup, position);
}

static void mark_wildcards(struct kmers_scratch *scratch, const struct task *task, size_t count)
{
    const char *bases = task->tile.bases + task->tile.from;
    memset(scratch->wildcards, 0, sizeof scratch->wildcards);
    for (size_t i = 0; (i += task->kernels->span_plain(bases + i, count - i)) < count; i++)
        if (letter_set(bases[i]))
            scratch->wildcards[MARGIN + i / 4] |= (uint8_t)(1U << i % 4 * 2);
}

void kmers_scan(const struct kmers *kmers, struct kmers_scratch *scratch, const struct task *task)
{
    const struct tile *tile = &task->tile;
    size_t count = tile->to - tile->from, packed_count = count + kmers->reach + SEED_REACH;
    if (kmers->table_count == 0)
        return;
    task->kernels->pack_bases(scratch->packed + MARGIN, tile->bases + tile->from, packed_count);
    if (task->has_wildcards)
        mark_wildcards(scratch, task, packed_count);

    for (size_t i = 0; i < kmers->table_count; i++) {
        struct lookup lookup = {.table = &kmers->tables[i],
                                .scratch = scratch,
                                .task = task,
                                .max_mismatches = task->patterns->max_mismatches};
        scan_table(&lookup, count + lookup.table->reach);
        if (task->has_wildcards)
            scan_wild_words(&lookup, count + lookup.table->reach);
        confirm_pending(&lookup);
    }
}
