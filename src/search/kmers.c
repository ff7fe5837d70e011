#include "search/kmers.h"

#include <stdlib.h>

#include "base/bytes.h"

enum {
    PACKED_SIZE = MAX_CANDIDATES / 4 + 64,
    MEMO_COUNT = 256,
    COSTLY = 96, /* seeds checked and bases compared, in one look-up */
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
    size_t at;     /* in the block */
    size_t extent; /* of the text that was read from there on; 0 in an empty memo */
    size_t first_match, match_count;
};

struct kmers_scratch {
    uint8_t packed[PACKED_SIZE];
    uint8_t wildcards[PACKED_SIZE]; /* laid out the same, with 1 at each ambiguity code */
    struct visit visits[MAX_CANDIDATES + 16];
    struct memo memos[MEMO_COUNT];
};

/* One table's search of one tile. */
struct lookup {
    const struct key_table *table;
    struct kmers_scratch *scratch;
    const struct task *task;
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

/* CHECK_LENGTH bases or more. */
static inline uint64_t bases_at(const uint8_t *packed, size_t position)
{
    return load_le(packed + position / 4, 8) >> position % 4 * 2;
}

/* Counts bits that lie in even places only. */
static inline unsigned count_even_bits(uint64_t bits)
{
    bits = (bits + (bits >> 2)) & UINT64_C(0x3333333333333333);
    bits = (bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (unsigned)(bits * UINT64_C(0x0101010101010101) >> 56);
}

/* Tries a seed whose key may lie at `position`. Returns how many bases were compared. */
static inline uint32_t try_seed(const struct lookup *lookup, const struct seed *seed,
                                size_t position)
{
    const struct task *task = lookup->task;
    size_t start = position - seed->key_offset; /* wraps around if it is before the tile */
    if (start >= task->tile.to - task->tile.from)
        return 0;

    size_t check = position - seed->check_lead;
    uint64_t changed = bases_at(lookup->scratch->packed, check) ^ seed->check_codes;
    uint64_t misses = (changed | changed >> 1) & seed->check_mask;
    if (task->has_wildcards)
        misses &= ~bases_at(lookup->scratch->wildcards, check);
    if (count_even_bits(misses) > task->patterns->max_mismatches)
        return 0;
    return task_confirm(task, task->tile.from + start, seed->pattern);
}

static bool replay(const struct lookup *lookup, const struct memo *memo, size_t at)
{
    const struct tile *tile = &lookup->task->tile;
    struct matches *matches = lookup->task->matches;
    size_t before = lookup->table->reach;
    if (at < memo->at || MAX(at, memo->at) + memo->extent > tile->length ||
        memcmp(tile->bases + at - before, tile->bases + memo->at - before, before + memo->extent) !=
            0)
        return false;
    for (size_t i = 0; i < memo->match_count; i++) {
        struct match match = matches->items[memo->first_match + i];
        if (match.start + (at - memo->at) < tile->to)
            matches_add(matches, match.start + (at - memo->at), match.pattern, match.score);
    }
    return true;
}

static inline void try_bucket(const struct lookup *lookup, struct visit visit)
{
    const struct key_table *table = lookup->table;
    const struct task *task = lookup->task;
    struct memo *memo = &lookup->scratch->memos[visit.begin % MEMO_COUNT];
    size_t at = task->tile.from + visit.position, first_match = task->matches->count;
    if (memo->extent > 0 && replay(lookup, memo, at))
        return;

    size_t work = visit.end - visit.begin, extent = CHECK_LENGTH;
    for (uint32_t i = visit.begin; i < visit.end; i++) {
        uint32_t compared =
            try_seed(lookup, &table->seeds.items[table->entries[i]], visit.position);
        work += compared;
        extent = MAX(extent, compared);
    }
    /* Near the tile's edges, some seeds were not tried. */
    if (work > COSTLY && visit.position >= table->reach && at < task->tile.to)
        *memo = (struct memo){at, extent, first_match, task->matches->count - first_match};
}

static struct visit find_bucket(const struct key_table *table, uint64_t key, size_t position)
{
    const uint32_t *bucket = &table->buckets[key_bucket(table, key)];
    return (struct visit){(uint32_t)position, bucket[0], bucket[1]};
}

/* Each step runs well ahead of the next, so that their cache misses overlap. */
static void scan_table(const struct lookup *lookup, size_t count)
{
    const struct key_table *table = lookup->table;
    const struct task *task = lookup->task;
    const uint8_t *packed = lookup->scratch->packed;
    struct visit *visits = lookup->scratch->visits;
    size_t found = task->kernels->filter_keys(&table->filter, packed, count, task->candidates);

    uint64_t key_mask = bases_mask(table->tier->key_length);
    for (size_t i = 0; i < found; i++)
        visits[i] = find_bucket(table, bases_at(packed, task->candidates[i]) & key_mask,
                                task->candidates[i]);
    size_t visit_count = 0;
    for (size_t i = 0; i < found; i++) {
        visits[visit_count] = visits[i];
        visit_count += visits[i].begin != visits[i].end;
    }

    memset(visits + visit_count, 0, 16 * sizeof *visits);
    memset(lookup->scratch->memos, 0, sizeof lookup->scratch->memos);
    for (size_t i = 0; i < visit_count && !task->matches->overflowed; i++) {
        __builtin_prefetch(&table->entries[visits[i + 16].begin]);
        __builtin_prefetch(&table->seeds.items[table->entries[visits[i + 8].begin]]);
        try_bucket(lookup, visits[i]);
    }
}

struct expansion {
    const struct lookup *lookup;
    size_t position;
};

static void try_expansion(uint64_t key, void *context)
{
    const struct expansion *expansion = context;
    const struct key_table *table = expansion->lookup->table;
    struct visit visit = find_bucket(table, key, expansion->position);
    for (uint32_t i = visit.begin; i < visit.end; i++)
        try_seed(expansion->lookup, &table->seeds.items[table->entries[i]], visit.position);
}

/* A word with wildcards is looked up as each word that it may be, or else tried on every seed. */
static void try_wild_word(const struct lookup *lookup, size_t position)
{
    const struct key_table *table = lookup->table;
    const char *letters = lookup->task->tile.bases + lookup->task->tile.from + position;
    uint8_t sets[CHECK_LENGTH];
    double words = 1;
    for (size_t i = 0; i < table->tier->key_length; i++) {
        sets[i] = letter_set(letters[i]) ? letter_set(letters[i]) : BASE_A;
        words *= set_size(sets[i]);
    }
    if (words <= MOST_EXPANSIONS && words < (double)table->seeds.count)
        visit_keys(sets, table->tier->key_length, 0, try_expansion,
                   &(struct expansion){lookup, position});
    else
        for (size_t i = 0; i < table->seeds.count; i++)
            try_seed(lookup, &table->seeds.items[i], position);
}

static void scan_wild_words(const struct lookup *lookup, size_t count)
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
            scratch->wildcards[i / 4] |= (uint8_t)(1U << i % 4 * 2);
}

void kmers_scan(const struct kmers *kmers, struct kmers_scratch *scratch, const struct task *task)
{
    const struct tile *tile = &task->tile;
    size_t count = tile->to - tile->from, packed_count = count + kmers->reach + CHECK_LENGTH;
    if (kmers->table_count == 0)
        return;
    task->kernels->pack_bases(scratch->packed, tile->bases + tile->from, packed_count);
    if (task->has_wildcards)
        mark_wildcards(scratch, task, packed_count);

    for (size_t i = 0; i < kmers->table_count; i++) {
        struct lookup lookup = {&kmers->tables[i], scratch, task};
        scan_table(&lookup, count + lookup.table->reach);
        if (task->has_wildcards)
            scan_wild_words(&lookup, count + lookup.table->reach);
    }
}
