#include "search/kmers/pam_sieve.h"

enum {
    SPAN = 16 /* positions that are tested at once */
};

static void add_bases(struct pam_place *place, const struct pattern *pattern, size_t key,
                      size_t from, size_t to)
{
    from = MAX(from, key - MIN(key, SEED_REACH));
    for (; from < MIN(to, key + SEED_REACH) && place->count < MOST_PAM_BASES; from++) {
        if (set_codes[pattern->sets[from]] == CODE_OTHER)
            continue;
        place->offsets[place->count] = (int8_t)((int)from - (int)key);
        place->codes[place->count++] = set_codes[pattern->sets[from]];
    }
}

void pam_sieve_add(struct pam_sieve *sieve, const struct pattern *pattern, struct seed seed)
{
    if (sieve->useless)
        return;
    struct pam_place place = {0};
    add_bases(&place, pattern, seed.key_offset, 0, pattern->lead);
    add_bases(&place, pattern, seed.key_offset, pattern->length - pattern->trail, pattern->length);
    for (size_t i = 0; i < sieve->count; i++)
        if (memcmp(&sieve->places[i], &place, sizeof place) == 0)
            return;
    sieve->useless = place.count == 0 || sieve->count == MOST_PAM_PLACES;
    if (!sieve->useless)
        sieve->places[sieve->count++] = place;
}

/* Bit 2i is set if position `first` + i has no PAM in any place. */
static uint32_t find_misses(const struct pam_sieve *sieve, const struct packed_tile *bases,
                            size_t first)
{
    uint32_t everywhere = UINT32_MAX;
    for (const struct pam_place *place = sieve->places; place < sieve->places + sieve->count;
         place++) {
        uint32_t changed = 0;
        for (size_t i = 0; i < place->count; i++)
            changed |= (uint32_t)packed_at(bases, first + (size_t)place->offsets[i]) ^
                       place->codes[i] * 0x55555555U;
        everywhere &= changed | changed >> 1;
    }
    return everywhere;
}

size_t pam_sieve_run(const struct pam_sieve *sieve, const struct packed_tile *bases,
                     uint32_t *positions, size_t count)
{
    /* With few positions, looking them all up is less work. */
    size_t span_count = count > 0 ? positions[count - 1] / SPAN + 1 : 0, kept = 0;
    if (sieve->useless || count < span_count)
        return count;

    uint32_t misses[MAX_CANDIDATES / SPAN];
    for (size_t i = 0; i < span_count; i++)
        misses[i] = find_misses(sieve, bases, i * SPAN);
    for (size_t i = 0; i < count; i++) {
        uint32_t position = positions[kept] = positions[i];
        kept += ~misses[position / SPAN] >> position % SPAN * 2 & 1;
    }
    return kept;
}
