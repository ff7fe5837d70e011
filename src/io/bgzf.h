/* BGZF blocks: gzip members that state their size, and so can be inflated apart from each other.
 * They are framed here, not by htslib, so that the scan's own threads inflate them, with ISA-L
 * where the build has it. */
#ifndef IO_BGZF_H
#define IO_BGZF_H

#include "base/buffer.h"
#include "base/error.h"
#include "base/text.h"

enum {
    BGZF_LARGEST_BLOCK = 65536 /* packed or not */
};

/* The size of the block that the bytes start, or 0 if they start none. */
size_t bgzf_packed_size(struct text start);

/* What a whole block claims to inflate to. The end marker is a block that gives 0. */
size_t bgzf_inflated_size(struct text block);

/* Appends the content of whole blocks, which lie at `offset` in the file `name`. `inflater` is a
 * state of gzip_codec's. */
MUST_USE bool bgzf_inflate(struct text blocks, void **inflater, struct buffer *bytes,
                           const char *name, uint64_t offset, struct error *error);

#endif
