/* Reads any part of the content of a plain file, or of a BGZF file that has a .gzi index. */
#ifndef IO_SEEKABLE_H
#define IO_SEEKABLE_H

#include "io/file.h"

struct block_start {
    uint64_t packed, content;
};

struct seekable {
    const struct file *file;
    uint64_t size; /* of the content */

    /* BGZF only. The last start is that of the end marker. */
    ARRAY_OF(struct block_start) starts;
    size_t cached; /* the block whose content is in `content` */
    struct buffer packed, content;
    void *inflater;
};

/* `gzi` is the open index, or NULL for a plain file. Free the result even if this fails. */
MUST_USE bool seekable_open(struct seekable *seekable, const struct file *file, struct file *gzi,
                            struct error *error);

/* Sets `bytes` to `count` bytes, or fewer at the end. TEXT_SLACK readable bytes follow. */
MUST_USE bool seekable_read(struct seekable *seekable, uint64_t offset, size_t count,
                            struct buffer *bytes, struct error *error);

void seekable_free(struct seekable *seekable);

#endif
