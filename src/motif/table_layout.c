#include "motif/table_layout.h"

#include "motif/oligo.h"

enum {
    SAMPLE_ROWS = 200,
    SAMPLE_BYTES = 1 << 20
};

/* What a heading says about its column, from "a name" to "the sequence". */
enum heading {
    SAYS_NAME = -2,
    SUGGESTS_NAME,
    SAYS_NOTHING,
    SUGGESTS_SEQUENCE,
    MENTIONS_SEQUENCE,
    SAYS_SEQUENCE
};

struct column {
    enum heading heading;
    size_t motifs;   /* cells that look like one */
    size_t letters;  /* of those, the ones that are a single letter, as pools and plate rows are */
    size_t wordlike; /* cells that are neither empty nor a number */
};

/* The first rows, as one separator splits them. */
struct survey {
    char separator;
    size_t motif_rows;
    uint64_t header_line;
    struct column columns[MAX_COLUMNS];
};

static bool mentions(struct text cell, const char *word)
{
    size_t length = strlen(word);
    for (size_t i = 0; i + length <= cell.length; i++)
        if (text_is_any_case((struct text){cell.data + i, length}, word))
            return true;
    return false;
}

static enum heading read_heading(struct text cell)
{
    static const struct {
        const char *word;
        bool whole;
        enum heading heading;
    } words[] = {
        {"seq", true, SAYS_SEQUENCE},
        {"sequence", true, SAYS_SEQUENCE},
        {"name", false, SAYS_NAME},
        {"nom", true, SAYS_NAME},
        {"id", true, SUGGESTS_NAME},
        {"_id", false, SUGGESTS_NAME},
        {" id", false, SUGGESTS_NAME},
        {"seqid", true, SUGGESTS_NAME},
        {"label", false, SUGGESTS_NAME},
        {"length", false, SAYS_NOTHING},
        {"seq", false, MENTIONS_SEQUENCE},
        {"quence", false, MENTIONS_SEQUENCE},
        {"secuencia", false, MENTIONS_SEQUENCE},
        {"motif", false, SUGGESTS_SEQUENCE},
        {"pattern", false, SUGGESTS_SEQUENCE},
        {"primer", false, SUGGESTS_SEQUENCE},
        {"oligo", false, SUGGESTS_SEQUENCE},
        {"barcode", false, SUGGESTS_SEQUENCE},
        {"guide", false, SUGGESTS_SEQUENCE},
        {"spacer", false, SUGGESTS_SEQUENCE},
        {"probe", false, SUGGESTS_SEQUENCE},
        {"adapter", false, SUGGESTS_SEQUENCE},
        {"site", true, SUGGESTS_SEQUENCE},
        {"dna", true, SUGGESTS_SEQUENCE},
        {"rna", false, SUGGESTS_SEQUENCE},
    };

    if (text_starts_with(cell, "#"))
        cell = text_trim(text_from(cell, 1));
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (words[i].whole ? text_is_any_case(cell, words[i].word) : mentions(cell, words[i].word))
            return words[i].heading;
    return SAYS_NOTHING;
}

/* A header has a known heading, and no motif: only short headings such as "Tm" pass for one. */
static bool is_header(const struct row *row)
{
    bool known = false, certain = false, has_motif = false;
    for (size_t i = 0; i < row->cell_count; i++) {
        struct text cell = row->cells[i];
        enum heading heading = read_heading(cell);
        bool likely = oligo_is_likely(cell);
        if (likely && cell.length > strlen("count"))
            return false;
        known |= heading != SAYS_NOTHING && !likely;
        certain |= heading == SAYS_SEQUENCE || text_is_any_case(cell, "name");
        has_motif |= likely;
    }
    return known && (certain || !has_motif);
}

static void survey_row(struct survey *survey, struct row *row)
{
    row_split(row, survey->separator);
    if (survey->separator != ' ' && row->cell_count == 1)
        return;
    if (survey->motif_rows == 0 && is_header(row)) {
        survey->header_line = row->line;
        for (size_t i = 0; i < MAX_COLUMNS; i++)
            survey->columns[i] = (struct column){.heading = read_heading(row_cell(row, i))};
        return;
    }
    if (row_is_comment(row))
        return;

    bool has_motif = false;
    for (size_t i = 0; i < row->cell_count; i++) {
        uint64_t number;
        bool likely = oligo_is_likely(row->cells[i]);
        has_motif |= likely;
        survey->columns[i].motifs += likely;
        survey->columns[i].letters += likely && row->cells[i].length == 1;
        survey->columns[i].wordlike +=
            row->cells[i].length > 0 && !text_to_count(row->cells[i], &number);
    }
    survey->motif_rows += has_motif;
}

/* Higher for a column that is more surely the sequence; 0 for one that cannot be. */
static int sequence_rank(const struct survey *survey, size_t index)
{
    const struct column *column = &survey->columns[index];
    if (column->heading != SAYS_SEQUENCE && column->motifs * 2 < MAX(survey->motif_rows, 1))
        return 0;
    if (column->heading < MENTIONS_SEQUENCE && column->letters == column->motifs)
        return 1;
    return 2 + (int)column->heading - SAYS_NAME;
}

static bool choose_sequence_column(const struct survey *survey, const struct lines *lines,
                                   size_t *chosen)
{
    size_t rival = 0;
    *chosen = 0;
    for (size_t i = 1; i < MAX_COLUMNS; i++) {
        if (sequence_rank(survey, i) > sequence_rank(survey, *chosen))
            *chosen = rival = i;
        else if (rival == *chosen && sequence_rank(survey, i) == sequence_rank(survey, *chosen))
            rival = i;
    }
    if (rival == *chosen || sequence_rank(survey, rival) == 0)
        return true;
    return FAIL_AT_LINE(lines, MAX(survey->header_line, 1),
                        "columns %zu and %zu could both be the sequence; add a header row that "
                        "calls one of them 'sequence'",
                        *chosen + 1, rival + 1);
}

/* The column with the best heading, else the first with words, else the first. */
static size_t choose_name_column(const struct survey *survey, size_t sequence_column)
{
    size_t chosen = sequence_column == 0 ? 1 : 0;
    int best = 0;
    for (size_t i = 0; i < MAX_COLUMNS; i++) {
        const struct column *column = &survey->columns[i];
        int rank = column->heading < SAYS_NOTHING ? 1 - (int)column->heading
                                                  : column->wordlike * 2 > survey->motif_rows;
        if (i != sequence_column && rank > best) {
            best = rank;
            chosen = i;
        }
    }
    return chosen;
}

bool table_find_layout(struct lines *lines, struct row *row, struct table_layout *layout)
{
    /* In the order in which they win a tie: a semicolon table may hold decimal commas. */
    struct survey surveys[] = {
        {.separator = '\t'}, {.separator = ';'}, {.separator = ','}, {.separator = ' '}};

    for (size_t rows = 0;
         rows < SAMPLE_ROWS && lines->used < SAMPLE_BYTES && row_next(lines, row);) {
        for (size_t i = 0; i < COUNT_OF(surveys); i++)
            survey_row(&surveys[i], row);
        rows += !row_is_comment(row);
    }
    if (lines->failed)
        return false;
    lines_rewind(lines);

    /* Blanks split anything, so a true separator wins if it explains half as many rows. */
    const struct survey *spaced = &surveys[COUNT_OF(surveys) - 1], *best = surveys;
    for (const struct survey *survey = surveys; survey < spaced; survey++)
        best = survey->motif_rows > best->motif_rows ? survey : best;
    if (best->motif_rows * 2 < spaced->motif_rows || best->motif_rows + best->header_line == 0)
        best = spaced;

    layout->separator = best->separator;
    if (!choose_sequence_column(best, lines, &layout->sequence_column))
        return false;

    /* Unless it says where the sequences are, the header might be a row with a bad one. */
    bool is_sure = best->columns[layout->sequence_column].heading > SAYS_NOTHING;
    layout->header_line = is_sure ? best->header_line : 0;
    layout->name_column = choose_name_column(best, layout->sequence_column);
    return true;
}
