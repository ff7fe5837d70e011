/* A tile's bases at two bits each, as the kmers engine reads them. Positions count from the tile's
 * start. */
#ifndef SEARCH_PACKED_H
#define SEARCH_PACKED_H

#include "base/bytes.h"
#include "search/task.h"

enum {
    PACKED_MARGIN = CACHE_LINE /* bytes before the tile, where a flank may be looked for in vain */
};

struct packed {
    uint8_t bytes[PACKED_MARGIN + MAX_CANDIDATES / 4];
};

/* 28 bases or more. `position` may have wrapped around into the margin. */
static inline uint64_t packed_at(const struct packed *packed, size_t position)
{
    position += (size_t)4 * PACKED_MARGIN;
    return load_le(packed->bytes + position / 4, 8) >> position % 4 * 2;
}

#endif
