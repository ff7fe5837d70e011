/* Writers of the containers that the tests read. Each appends to `file`. */
#ifndef TESTS_UNIT_CONTAINERS_H
#define TESTS_UNIT_CONTAINERS_H

#include "support.h"

struct container {
    const char *name;
    void (*pack)(struct buffer *file, struct text content);
};

/* Those that this build reads, then one without a name. */
extern const struct container compressions[];

void pack_gzip(struct buffer *file, struct text content);
void pack_bgzf(struct buffer *file, struct text content);
void pack_utf16(struct buffer *file, struct text ascii, bool big_endian);

/* These take FASTA with one line of sequence to a record. */
void pack_bam(struct buffer *file, struct text fasta);
void pack_2bit(struct buffer *file, struct text fasta, bool big_endian, unsigned version);

#endif
