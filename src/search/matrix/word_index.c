#include "search/matrix/word_index.h"

#include <stdlib.h>

enum {
    WORD_COUNT = 1 << 2 * WORD_LENGTH,
    USUAL_ENTRIES = 4 /* of a bucket */
};

struct word {
    uint32_t key, shortfall;
};

/* Spells the words that a hit may have at `offset`, and returns how many; more than `most` if they
 * do not fit. Every prefix of a word can go on with a best base, so the list only grows. */
static size_t spell_words(const struct shortfalls *shortfalls, size_t offset, struct word *words,
                          size_t most)
{
    static const uint16_t any_base[4] = {0};

    size_t count = 1;
    words[0] = (struct word){0, 0};
    for (unsigned i = 0; i < WORD_LENGTH; i++) {
        const uint16_t *column =
            offset + i < shortfalls->width ? shortfalls->columns[offset + i] : any_base;
        uint32_t best = 0;
        while (column[best] > 0)
            best++;
        for (size_t prefix = count; prefix-- > 0;) {
            for (uint32_t change = 1; change < 4 && count <= most; change++) {
                uint32_t base = best ^ change;
                words[count] = (struct word){words[prefix].key | base << 2 * i,
                                             words[prefix].shortfall + column[base]};
                count += words[count].shortfall <= shortfalls->allowance;
            }
            words[prefix].key |= best << 2 * i;
        }
    }
    return count;
}

struct word_choice choose_word(const struct shortfalls *shortfalls)
{
    struct word words[MOST_WORDS + 1];
    struct word_choice best = {0, MOST_WORDS + 1};
    for (size_t offset = 0; offset == 0 || offset + WORD_LENGTH <= shortfalls->width; offset++) {
        size_t count = spell_words(shortfalls, offset, words, best.count - 1);
        if (count < best.count)
            best = (struct word_choice){offset, count};
    }
    return best;
}

bool word_index_add(struct word_index *index, const struct shortfalls *shortfalls,
                    struct word_choice choice, uint16_t number)
{
    struct indexed_strand strand = {.word_offset = (uint16_t)choice.offset, .number = number};
    design_flank_penalties(shortfalls, choice.offset, choice.offset + WORD_LENGTH, strand.steps,
                           FLANK_STEPS);
    if (!ARRAY_RESERVE(&index->added, choice.count) || !ARRAY_PUSH(&index->strands, strand))
        return false;

    struct word words[MOST_WORDS + 1];
    size_t count = spell_words(shortfalls, choice.offset, words, choice.count);
    for (size_t i = 0; i < count; i++)
        index->added.items[index->added.count++] = (struct spelled_word){
            words[i].key,
            {(uint16_t)(index->strands.count - 1), penalty_of(shortfalls, words[i].shortfall)}};
    return true;
}

bool word_index_finish(struct word_index *index)
{
    if (index->strands.count == 0)
        return true;
    const struct spelled_word *words = index->added.items;
    uint32_t *buckets = index->buckets = calloc(WORD_COUNT + 1, sizeof *buckets);
    index->entries = calloc(index->added.count + USUAL_ENTRIES, sizeof *index->entries);
    if (!buckets || !index->entries)
        return false;

    /* The sums of the counts are the buckets' ends, and each is filled from there to its start. */
    for (size_t i = 0; i < index->added.count; i++)
        buckets[words[i].key]++;
    for (size_t key = 1; key <= WORD_COUNT; key++)
        buckets[key] += buckets[key - 1];
    for (size_t i = 0; i < index->added.count; i++)
        index->entries[--buckets[words[i].key]] = words[i].entry;
    free(index->added.items);
    index->added.items = NULL;
    return true;
}

void word_index_free(struct word_index *index)
{
    free(index->strands.items);
    free(index->added.items);
    free(index->buckets);
    free(index->entries);
}

/* Buckets are asked for 23 positions before their turn, and entries 12. A bucket's size cannot be
 * predicted, so the usual entries are copied whether they are its own or not. */
static size_t list_entries(const struct word_index *index, const uint8_t *pairs, size_t *next,
                           size_t end, struct word_candidate *candidates)
{
    const uint32_t *buckets = index->buckets;
    const struct word_entry *entries = index->entries;
    size_t position = *next, count = 0;
    uint64_t ahead = 0; /* the 32 bases from `position` on */
    for (unsigned i = 1; i < 32; i++)
        ahead |= (uint64_t)(pairs[position + i - 1] & 3) << 2 * i;

    for (; position < end && count < WORD_BATCH; position++) {
        ahead = ahead >> 2 | (uint64_t)pairs[position + 31] << 62;
        __builtin_prefetch(&buckets[ahead >> 2 * (32 - WORD_LENGTH)]);
        __builtin_prefetch(&entries[buckets[(ahead >> 2 * 12) % WORD_COUNT]]);
        size_t key = ahead % WORD_COUNT;
        const struct word_entry *entry = entries + buckets[key], *last = entries + buckets[key + 1];
        struct word_candidate *out = candidates + count;
        count += (size_t)(last - entry);
        do {
#pragma GCC unroll 4
            for (size_t i = 0; i < USUAL_ENTRIES; i++)
                *out++ = (struct word_candidate){(uint32_t)position, *entry++};
        } while (entry < last);
    }
    *next = position;
    return count;
}

size_t word_index_find(const struct word_index *index, const uint8_t *pairs, size_t *next,
                       size_t end, struct word_candidate *candidates)
{
    const struct indexed_strand *strands = index->strands.items;
    size_t count = list_entries(index, pairs, next, end, candidates), kept = 0;
    for (size_t i = 0; i < count; i++) {
        struct word_candidate candidate = candidates[i];
        const struct indexed_strand *strand = &strands[candidate.entry.strand];
        const uint8_t *start = pairs + candidate.position - strand->word_offset;
        unsigned penalty = candidate.entry.penalty;
#pragma GCC unroll 4
        for (size_t j = 0; j < FLANK_STEPS; j++)
            penalty += strand->steps[j].penalties[start[strand->steps[j].offset]];
        candidates[kept] = (struct word_candidate){candidate.position - strand->word_offset,
                                                   {.strand = strand->number}};
        kept += penalty < 255;
    }
    return kept;
}
