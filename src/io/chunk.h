/* A run of a file's content. It is claimed in order, and then loaded on any thread. */
#ifndef IO_CHUNK_H
#define IO_CHUNK_H

#include <stdint.h>

#include "base/buffer.h"

struct chunk {
    struct buffer bytes;    /* once loaded; TEXT_SLACK readable bytes follow */
    uint64_t file_position; /* how much of the file lies up to the chunk's end */
    bool last;

    /* The work that the claim left for the load, at `offset` in the file. */
    uint64_t offset;
    size_t bytes_to_read;
    struct buffer blocks_to_inflate;
    void *inflater;
};

#endif
