/* The failure table, and the public search for any bytes. */
#include "search/kmp/kmp.h"

#include <stdlib.h>
#include <string.h>

struct strandscan_kmp {
    const uint8_t *pattern; /* follows the table */
    size_t length;
    size_t state;
    uint64_t fed;
    size_t failure[];
};

/* The table is the pattern searched for in itself. */
void strandscan_kmp_table(const void *pattern, size_t length, size_t *table)
{
    const uint8_t *bytes = pattern;
    for (size_t i = 0; i < length; i++)
        table[i] = i == 0 ? 0 : kmp_step(bytes, table, table[i - 1], bytes[i]);
}

strandscan_kmp *strandscan_kmp_new(const void *pattern, size_t length)
{
    size_t per_byte = sizeof(size_t) + 1;
    if (length == 0 || length > (SIZE_MAX - sizeof(strandscan_kmp)) / per_byte)
        return NULL;
    strandscan_kmp *kmp = malloc(sizeof *kmp + length * per_byte);
    if (!kmp)
        return NULL;
    kmp->pattern = memcpy(kmp->failure + length, pattern, length);
    kmp->length = length;
    strandscan_kmp_table(pattern, length, kmp->failure);
    strandscan_kmp_reset(kmp);
    return kmp;
}

void strandscan_kmp_free(strandscan_kmp *kmp)
{
    free(kmp);
}

void strandscan_kmp_reset(strandscan_kmp *kmp)
{
    kmp->state = 0;
    kmp->fed = 0;
}

/* Reads from `at` until a match ends or the text does, and returns where that is. */
static size_t run_to_match(const strandscan_kmp *kmp, size_t *state, const uint8_t *text, size_t at,
                           size_t length)
{
    while (at < length && *state < kmp->length) {
        if (*state == 0) {
            const uint8_t *first = memchr(text + at, kmp->pattern[0], length - at);
            if (!first)
                return length;
            at = (size_t)(first - text);
        }
        *state = kmp_step(kmp->pattern, kmp->failure, *state, text[at++]);
    }
    return at;
}

size_t strandscan_kmp_find(const strandscan_kmp *kmp, const void *text, size_t length, size_t from)
{
    size_t state = 0;
    size_t end = run_to_match(kmp, &state, text, from, length);
    return state == kmp->length ? end - kmp->length : STRANDSCAN_NOT_FOUND;
}

strandscan_status strandscan_kmp_feed(strandscan_kmp *kmp, const void *piece, size_t length,
                                      strandscan_match_fn on_match, void *context)
{
    uint64_t piece_start = kmp->fed;
    for (size_t at = 0; at < length;) {
        at = run_to_match(kmp, &kmp->state, piece, at, length);
        kmp->fed = piece_start + at;
        if (kmp->state < kmp->length)
            break;
        kmp->state = kmp->failure[kmp->length - 1];
        if (on_match(kmp->fed - kmp->length, context) != 0)
            return STRANDSCAN_STOPPED;
    }
    return STRANDSCAN_OK;
}
