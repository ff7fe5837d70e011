/* Works out, from the first rows of a table, how it is separated and which columns matter. */
#ifndef MOTIF_TABLE_LAYOUT_H
#define MOTIF_TABLE_LAYOUT_H

#include "motif/table.h"

struct table_layout {
    char separator;
    size_t sequence_column;
    size_t name_column;   /* past the end of a row that has no name */
    uint64_t header_line; /* 0 if there is none */
};

/* `lines` must remember from its start, and is rewound. */
MUST_USE bool table_find_layout(struct lines *lines, struct row *row, struct table_layout *layout);

#endif
