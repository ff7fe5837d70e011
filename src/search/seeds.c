#include "search/seeds.h"

#include <math.h>

enum {
    MOST_ERRORS = 3
};

const struct tier tiers[TIER_COUNT] = {
    {4, 1},  {5, 1},  {6, 1},  {7, 1},  {8, 1},  {9, 1},  {10, 1}, {12, 1},          {10, 4},
    {12, 4}, {14, 4}, {16, 4}, {19, 4}, {16, 8}, {18, 8}, {20, 8}, {LONGEST_KEY, 8},
};

/* The codes that a letter which matches the set may be packed to. W is packed as G. */
static unsigned packed_set(unsigned set)
{
    return (set & BASE_A) && (set & BASE_T) ? set | BASE_G : set;
}

/* Seeds lie in the core, and early in a very long one. */
static size_t seeded_length(const struct pattern *pattern)
{
    return MIN(pattern->length - pattern->trail, MAX_INEXACT_LENGTH) - pattern->lead;
}

size_t seed_count(const struct pattern *pattern, uint32_t max_mismatches, const struct tier *tier)
{
    size_t count = MIN(max_mismatches + 1, seeded_length(pattern) / tier->key_length);
    return count * (MOST_ERRORS + 1) > max_mismatches ? count : 0;
}

static double count_keys(const uint8_t *sets, unsigned length, unsigned errors)
{
    double with_errors[MOST_ERRORS + 1] = {1};
    for (unsigned i = 0; i < length; i++) {
        double size = set_size(packed_set(sets[i]));
        for (unsigned e = errors; e > 0; e--)
            with_errors[e] = with_errors[e] * size + with_errors[e - 1] * (4 - size);
        with_errors[0] *= size;
    }
    return with_errors[0] + with_errors[1] + with_errors[2] + with_errors[3];
}

/* Packs the positions that are one base, and marks them in `mask`. */
static uint64_t pack_sets(const uint8_t *sets, size_t length, uint64_t *mask)
{
    uint64_t codes = 0, plain = 0;
    while (length-- > 0) {
        unsigned code = set_codes[sets[length]];
        codes = codes << 2 | (code & 3);
        plain = plain << 2 | (code != CODE_OTHER);
    }
    *mask = plain;
    return codes;
}

/* Finds the best window in [from, to), and returns its number of keys. */
static double choose_window(struct seed *seed, const uint8_t *sets, size_t from, size_t to,
                            unsigned length, unsigned errors, uint8_t *crowding)
{
    enum {
        ROOMY = 4
    }; /* seeds that may share a key at no cost */

    double least_cost = INFINITY, best_keys = 0;
    uint8_t none = 0, *best_crowd = &none;
    for (size_t offset = from; offset + length <= to; offset++) {
        uint64_t plain, key = pack_sets(sets + offset, length, &plain);
        uint8_t *crowd = crowding ? &crowding[kmer_hash(key) >> (64 - CROWDING_BITS)] : &none;
        bool is_plain = plain == bases_mask(length) / 3;
        double keys = is_plain && errors == 0 ? 1 : count_keys(sets + offset, length, errors);
        double cost = keys * MAX(*crowd, ROOMY);
        if (cost < least_cost) {
            least_cost = cost;
            best_keys = keys;
            best_crowd = crowd;
            seed->key_offset = offset & 0xFFF;
        }
        if (is_plain && *crowd <= ROOMY)
            break;
    }
    if (*best_crowd < UINT8_MAX)
        ++*best_crowd;
    return best_keys;
}

/* Takes the run of plain bases that has most outside the key. */
static void choose_flank(struct seed *seed, const struct pattern *pattern, size_t key_length)
{
    size_t key = seed->key_offset, best_score = 0, best_from = key, best_length = 0, run = 0;
    size_t last = MIN(key + FLANK_PLACES - FLANK_LEAD - 1 + LONGEST_FLANK, pattern->length);
    for (size_t to = key - MIN(key, FLANK_LEAD) + 1; to <= last; to++) {
        run = set_codes[pattern->sets[to - 1]] == CODE_OTHER ? 0 : run + 1;
        size_t length = MIN(run, LONGEST_FLANK) / 2 * 2, from = to - length;
        size_t inside = MAX(MIN(to, key + key_length), MAX(from, key)) - MAX(from, key);
        size_t score = 16 * (length - inside) + length;
        if (score > best_score && from + FLANK_LEAD - key < FLANK_PLACES) {
            best_score = score;
            best_from = from;
            best_length = length;
        }
    }
    uint64_t plain;
    seed->flank_codes = pack_sets(pattern->sets + best_from, best_length, &plain) & 0xFFFFF;
    seed->flank_pairs = best_length / 2 & 7;
    seed->flank_place = (best_from + FLANK_LEAD - key) & 31;
}

/* To miss every seed takes each one's errors and one more: K + 1 mismatches in all. */
unsigned seed_errors(size_t number, size_t count, uint32_t max_mismatches)
{
    return (unsigned)((max_mismatches - number) / count);
}

double seed_place(struct seed *seed, size_t number, const struct pattern *pattern,
                  uint32_t max_mismatches, const struct tier *tier, uint8_t *crowding)
{
    size_t count = MAX(seed_count(pattern, max_mismatches, tier), 1),
           length = seeded_length(pattern);
    double keys = choose_window(seed, pattern->sets, pattern->lead + number * length / count,
                                pattern->lead + (number + 1) * length / count, tier->key_length,
                                seed_errors(number, count, max_mismatches), crowding);
    choose_flank(seed, pattern, tier->key_length);
    return keys;
}

/* A word that is spelled up to `length`, and may still have `errors`. */
struct prefix {
    uint64_t key;
    unsigned length, errors;
};

void visit_keys(const uint8_t *sets, unsigned length, unsigned errors, key_fn *visit, void *context)
{
    struct prefix stack[3 * LONGEST_KEY + 1];
    stack[0] = (struct prefix){0, 0, errors};
    for (size_t depth = 1; depth > 0;) {
        struct prefix word = stack[--depth];
        /* Spell on with the first base of each set, and leave the other choices for later. */
        for (; word.length < length; word.length++) {
            unsigned set = packed_set(sets[word.length]), first = (unsigned)__builtin_ctz(set);
            unsigned others = (word.errors > 0 ? BASE_ANY : set) ^ 1U << first;
            for (; others; others &= others - 1) {
                uint64_t code = (uint64_t)__builtin_ctz(others);
                stack[depth++] = (struct prefix){word.key | code << 2 * word.length,
                                                 word.length + 1, word.errors - (~set >> code & 1)};
            }
            word.key |= (uint64_t)first << 2 * word.length;
        }
        visit(word.key, context);
    }
}
