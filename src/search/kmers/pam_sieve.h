/* A PAM takes no mismatch, and all guides have it in one of a few places beside their keys. So most
 * positions can be dropped before a table that is out of cache is asked about them. */
#ifndef SEARCH_KMERS_PAM_SIEVE_H
#define SEARCH_KMERS_PAM_SIEVE_H

#include "search/kmers/seeds.h"

enum {
    MOST_PAM_PLACES = 12,
    MOST_PAM_BASES = 4
};

/* Some plain bases of a PAM, and where they lie from a key's start. */
struct pam_place {
    int8_t offsets[MOST_PAM_BASES];
    uint8_t codes[MOST_PAM_BASES];
    uint8_t count;
};

/* A zeroed one has met no seed. */
struct pam_sieve {
    struct pam_place places[MOST_PAM_PLACES];
    size_t count;
    bool useless; /* a seed has no PAM within reach, or there are too many places */
};

/* Makes the sieve keep the positions at which this seed could hit. */
void pam_sieve_add(struct pam_sieve *sieve, const struct pattern *pattern, struct seed seed);

/* Keeps the positions, which ascend, that have a PAM in any of its places. Returns how many. The
 * text must have no wildcards. */
size_t pam_sieve_run(const struct pam_sieve *sieve, const struct packed_tile *bases,
                     uint32_t *positions, size_t count);

#endif
