/* The kernels of the k-mer filter. Part of template.h. */

#include "base/bytes.h"

static TARGET void pack_bases(uint8_t *packed, const char *bases, size_t count)
{
    vec_table table = vec_load_table(low_bits_codes);
    for (size_t i = 0; i < count; i += (size_t)4 * VEC_SIZE) {
        vec codes[4];
        UNROLLED
        for (size_t v = 0; v < 4; v++)
            codes[v] = lookup_letters(table, bases + i + v * VEC_SIZE);
        vec_store(packed + i / 4, vec_pack(codes[0], codes[1], codes[2], codes[3]));
    }
}

enum {
    KEY_BATCH = 1024, /* positions that are looked up, without a branch, before any is listed */
    /* A filter with a wider index is out of cache, so each word is asked for well ahead. */
    CACHED_WORD_BITS = 16,
    PROBE_LEAD = 96 /* bytes of packed text */
};

/* Lists the bits of a batch, in which bit i stands for position `base` + i. */
PRIMITIVE size_t list_batch(const uint8_t *bits, size_t base, uint32_t *positions, size_t found)
{
    uint64_t words = 0; /* that have any bit */
    for (size_t i = 0; i < KEY_BATCH / 64; i++)
        words |= (uint64_t)(load_le(bits + 8 * i, 8) != 0) << i;
    for (; words; words &= words - 1) {
        size_t i = lowest_bit(words);
        found = append_positions(positions, found, base + 64 * i, load_le(bits + 8 * i, 8), 4);
    }
    return found;
}

PRIMITIVE size_t filter_every_kmer(const struct key_filter *filter, const uint8_t *packed,
                                   size_t count, uint32_t *positions)
{
    const uint64_t *words = filter->words;
    const uint64_t word_mask = filter->kmer_mask >> 6;
    size_t found = 0;
    for (size_t base = 0; base < count; base += KEY_BATCH) {
        uint8_t bits[KEY_BATCH / 8];
        for (size_t i = 0; i < KEY_BATCH; i += 8) {
            uint64_t bases = load_le(packed + (base + i) / 4, 8), present = 0;
            UNROLLED
            for (unsigned j = 8; j-- > 0;) {
                uint64_t word = words[bases >> (2 * j + 6) & word_mask];
                present = 2 * present + (word >> (bases >> 2 * j & 63) & 1);
            }
            bits[i / 8] = (uint8_t)present;
        }
        found = list_batch(bits, base, positions, found);
    }
    return found;
}

PRIMITIVE uint64_t rotate_right(uint64_t word, unsigned bits)
{
    return word >> bits | word << (-bits & 63);
}

/* Position 0 is the first of its group, so k-mers start `stride` - 1 bases after whole bytes. */
PRIMITIVE uint64_t hash_at(const struct key_filter *filter, const uint8_t *packed, unsigned stride)
{
    return kmer_hash(load_le(packed, 8) >> 2 * (stride - 1) & filter->kmer_mask);
}

/* One k-mer answers for the `stride` positions that end at its own: bit i is the i-th of them. */
PRIMITIVE unsigned probe_kmer(const struct key_filter *filter, const uint8_t *packed,
                              unsigned stride, bool is_large)
{
    if (is_large)
        __builtin_prefetch(
            &filter->words[hash_at(filter, packed + PROBE_LEAD, stride) >> filter->word_shift]);
    uint64_t hash = hash_at(filter, packed, stride);
    uint64_t word = filter->words[hash >> filter->word_shift];
    uint64_t starts =
        rotate_right(word, kmer_rotation(hash, 0)) & rotate_right(word, kmer_rotation(hash, 1));
    return (unsigned)starts & ((1U << stride) - 1);
}

PRIMITIVE size_t filter_strided(const struct key_filter *shared, const uint8_t *packed,
                                size_t count, uint32_t *positions, unsigned stride, bool is_large)
{
    const struct key_filter filter = *shared; /* a copy that no store can alias */
    size_t found = 0;
    for (size_t base = 0; base < count; base += KEY_BATCH) {
        uint8_t bits[KEY_BATCH / 8];
        UNROLLED
        for (size_t i = 0; i < KEY_BATCH / 8; i++) {
            const uint8_t *bases = packed + base / 4 + 2 * i;
            unsigned starts = probe_kmer(&filter, bases, stride, is_large);
            if (stride == 4)
                starts |= probe_kmer(&filter, bases + 1, stride, is_large) << 4;
            bits[i] = (uint8_t)starts;
        }
        found = list_batch(bits, base, positions, found);
    }
    return found;
}

static TARGET size_t filter_keys(const struct key_filter *filter, const uint8_t *packed,
                                 size_t count, uint32_t *positions)
{
    bool is_large = 64 - filter->word_shift > CACHED_WORD_BITS;
    size_t found;
    if (filter->stride == 1)
        found = filter_every_kmer(filter, packed, count, positions);
    else if (filter->stride == 4)
        found = filter_strided(filter, packed, count, positions, 4, is_large);
    else if (is_large)
        found = filter_strided(filter, packed, count, positions, 8, true);
    else
        found = filter_strided(filter, packed, count, positions, 8, false);
    return drop_overshoot(positions, found, count);
}
