/* Grids of numbers, each under an optional '>' line: JASPAR, HOMER, HOCOMOCO and bare matrices.
 * The bases are the four rows, or the four columns. */
#include <math.h>

#include "base/nucleotide.h"
#include "motif/matrix_reader.h"

struct grid {
    struct matrix_reader *reader;
    double values[4 * MAX_MATRIX_WIDTH]; /* row after row */
    size_t rows, columns;
    uint8_t order[4];      /* the base of each row, or of each column */
    unsigned row_labels;   /* the set of bases that began a row */
    bool bases_in_columns; /* a header has said so */
    bool numbered_rows;
};

static double value_at(const struct grid *grid, bool bases_in_rows, size_t position, size_t index)
{
    return grid->values[bases_in_rows ? index * grid->columns + position : position * 4 + index];
}

/* Whether every position of a 4 x 4 grid has about the same total, when it is read one way. */
static bool totals_agree(const struct grid *grid, bool bases_in_rows)
{
    double least = INFINITY, most = 0;
    for (size_t position = 0; position < 4; position++) {
        double total = 0;
        for (size_t index = 0; index < 4; index++)
            total += value_at(grid, bases_in_rows, position, index);
        least = fmin(least, total);
        most = fmax(most, total);
    }
    return most - least <= 0.02 * most;
}

static bool find_orientation(const struct grid *grid, bool *bases_in_rows)
{
    const struct matrix_reader *reader = grid->reader;
    bool in_rows = grid->rows == 4 && !grid->bases_in_columns &&
                   (grid->row_labels == 0 || grid->row_labels == BASE_ANY);
    bool in_columns = grid->columns == 4 && grid->row_labels == 0;
    if (!in_rows && !in_columns)
        return FAIL_AT_LINE(reader->lines, reader->first_line,
                            "the matrix has %zu rows of %zu values; it needs a row or a column for "
                            "each of A, C, G and T, and protein matrices cannot be scanned",
                            grid->rows, grid->columns);
    *bases_in_rows = in_rows && (!in_columns || totals_agree(grid, true));
    if (in_rows && in_columns && totals_agree(grid, true) == totals_agree(grid, false))
        return FAIL_AT_LINE(
            reader->lines, reader->first_line,
            "the bases of this 4 x 4 matrix could be its rows or its columns; begin "
            "the rows with A, C, G and T, or put those above the columns");
    return true;
}

static bool end_grid(struct grid *grid)
{
    struct matrix_draft *draft = &grid->reader->draft;
    bool bases_in_rows = false;
    if (grid->reader->first_line) {
        if (!find_orientation(grid, &bases_in_rows))
            return false;
        draft->width = bases_in_rows ? grid->columns : grid->rows;
        for (size_t position = 0; position < draft->width; position++)
            for (size_t index = 0; index < 4; index++)
                draft->counts[position][grid->order[index]] =
                    value_at(grid, bases_in_rows, position, index);
        if (!matrix_finish(grid->reader))
            return false;
    }
    *grid = (struct grid){.reader = grid->reader, .order = {0, 1, 2, 3}};
    return true;
}

/* HOMER's header is a consensus, a name and a threshold, with tabs between. Others have an ID and
 * perhaps a name. */
static void read_header(struct grid *grid, struct text header)
{
    struct text rest = header;
    struct text consensus = text_next_field(&rest, '\t'), name = text_next_field(&rest, '\t');
    double threshold;
    grid->bases_in_columns = consensus.length > 0 &&
                             letter_set(consensus.data[consensus.length - 1]) &&
                             text_to_real(text_next_field(&rest, '\t'), &threshold);
    if (!grid->bases_in_columns) {
        matrix_label(&grid->reader->id, text_next_word(&header));
        name = header;
    }
    matrix_label(&grid->reader->name, text_trim(name));
}

/* Reads "A C G T" or "Pos A C G T". */
static bool read_column_labels(struct grid *grid, struct text line)
{
    uint8_t order[4];
    bool numbered = !matrix_read_order(line, order);
    text_next_word(&line);
    if (grid->rows > 0 || (numbered && !matrix_read_order(line, order)))
        return false;
    memcpy(grid->order, order, sizeof order);
    grid->numbered_rows = numbered;
    return grid->bases_in_columns = true;
}

static bool is_punctuation(char c)
{
    return is_blank(c) || c == '[' || c == ']' || c == '|' || c == ':';
}

static bool read_row_label(struct grid *grid, char letter)
{
    if (letter_code(letter) == CODE_OTHER || grid->rows >= 4)
        return FAIL_LINE(
            grid->reader->lines,
            "a row for '%c' where A, C, G and T have one each; protein matrices cannot "
            "be scanned",
            letter);
    grid->order[grid->rows] = letter_code(letter);
    grid->row_labels |= letter_set(letter);
    return true;
}

static bool read_row(struct grid *grid, struct text line)
{
    const struct lines *lines = grid->reader->lines;
    struct text token = text_next_token(&line, is_punctuation);
    bool labelled = token.length == 1 && is_letter(token.data[0]);
    if (labelled && !read_row_label(grid, token.data[0]))
        return false;
    if (labelled || grid->numbered_rows)
        token = text_next_token(&line, is_punctuation);

    size_t first = grid->rows * grid->columns, count = 0;
    for (; token.length > 0; token = text_next_token(&line, is_punctuation), count++) {
        if (grid->rows > 0 && count == grid->columns)
            return matrix_fail_ragged(lines, grid->columns);
        if (count == MAX_MATRIX_WIDTH || first + count == COUNT_OF(grid->values))
            return matrix_fail_wide(lines);
        if (!matrix_read_value(lines, token, &grid->values[first + count]))
            return false;
    }
    if (grid->rows++ == 0)
        grid->columns = count;
    return count == grid->columns || matrix_fail_ragged(lines, grid->columns);
}

bool read_matrix_grids(struct matrix_reader *reader)
{
    struct grid grid = {.reader = reader, .order = {0, 1, 2, 3}};
    for (struct text line; matrix_next_line(reader, &line);) {
        if (line.data[0] == '>' && !end_grid(&grid))
            return false;
        if (!reader->first_line)
            reader->first_line = reader->lines->number;
        if (line.data[0] == '>')
            read_header(&grid, text_from(line, 1));
        else if (!read_column_labels(&grid, line) && !read_row(&grid, line))
            return false;
    }
    return !reader->lines->failed && end_grid(&grid);
}
