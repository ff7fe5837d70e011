/* Rows and cells of a table as spreadsheets save it. */
#ifndef MOTIF_TABLE_H
#define MOTIF_TABLE_H

#include "io/lines.h"

enum {
    MAX_COLUMNS = 256 /* later ones are ignored */
};

struct row {
    uint64_t line;        /* where it starts */
    struct buffer joined; /* holds the text if a quoted cell runs over several lines */
    struct text text;
    struct text cells[MAX_COLUMNS]; /* trimmed, and without their outer quotes */
    size_t cell_count;
};

/* Takes the next row that is not blank. It is valid as long as a line is. */
bool row_next(struct lines *lines, struct row *row);

bool row_is_comment(const struct row *row);

/* A space as the separator stands for any run of blanks, except inside an oligo. */
void row_split(struct row *row, char separator);

/* Empty past the end of the row. */
struct text row_cell(const struct row *row, size_t column);

bool row_is_empty(const struct row *row);

#endif
