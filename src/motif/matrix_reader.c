#include "motif/matrix_reader.h"

#include <math.h>

#include "base/nucleotide.h"

bool matrix_next_line(struct matrix_reader *reader, struct text *line)
{
    while (lines_next(reader->lines, line)) {
        *line = text_trim(*line);
        if (line->length > 0 && line->data[0] != '#')
            return true;
    }
    return false;
}

void matrix_label(struct buffer *label, struct text text)
{
    label->length = 0;
    buffer_append(label, text.data, text.length);
}

bool matrix_read_value(const struct lines *lines, struct text word, double *value)
{
    if (!text_to_real(word, value) || !isfinite(*value))
        return FAIL_LINE(lines,
                         "'%.*s' is not a finite number; a matrix holds counts or frequencies",
                         QUOTE(word));
    if (*value < 0)
        return FAIL_LINE(lines,
                         "'%.*s' is negative, as in a log-odds table; give counts or frequencies",
                         QUOTE(word));
    return true;
}

bool matrix_read_order(struct text words, uint8_t order[4])
{
    unsigned seen = 0;
    for (size_t i = 0; i < 4; i++) {
        struct text word = text_next_word(&words);
        if (word.length != 1)
            return false;
        order[i] = letter_code(word.data[0]);
        seen |= 1U << order[i];
    }
    return seen == BASE_ANY && text_next_word(&words).length == 0;
}

bool matrix_fail_wide(const struct lines *lines)
{
    return FAIL_LINE(lines, "the matrix is wider than the limit of 256 columns; trim it");
}

bool matrix_fail_ragged(const struct lines *lines, size_t expected)
{
    return FAIL_LINE(lines, "the row does not have %zu values; make the matrix's rows equally long",
                     expected);
}

bool matrix_read_column(struct matrix_reader *reader, struct text *words, const uint8_t order[4])
{
    struct matrix_draft *draft = &reader->draft;
    if (draft->width == MAX_MATRIX_WIDTH)
        return matrix_fail_wide(reader->lines);
    for (size_t i = 0; i < 4; i++) {
        struct text word = text_next_word(words);
        if (word.length == 0)
            return matrix_fail_ragged(reader->lines, 4);
        if (!matrix_read_value(reader->lines, word, &draft->counts[draft->width][order[i]]))
            return false;
    }
    draft->width++;
    return true;
}

/* The file's name without its folder or extensions, for a matrix that has no name of its own. */
static struct text file_stem(const char *path)
{
    struct text stem = text_of(file_base_name(path));
    if (text_ends_with(stem, ".gz"))
        stem.length -= strlen(".gz");
    size_t dot = text_find_last(stem, '.');
    return dot > 0 ? text_before(stem, dot) : stem;
}

static bool is_chosen(const struct matrix_reader *reader, struct text id, struct text name,
                      struct text joined)
{
    bool chosen = reader->choice_count == 0;
    for (size_t i = 0; i < reader->choice_count; i++) {
        const char *wanted = reader->choices[i].id;
        if (*wanted && (text_is(id, wanted) || text_is(name, wanted) || text_is(joined, wanted)))
            chosen = reader->choices[i].found = true;
    }
    return chosen;
}

bool matrix_finish(struct matrix_reader *reader)
{
    struct buffer *label = &reader->id;
    size_t id_length = label->length;
    struct text name = buffer_text(&reader->name);
    if (id_length + name.length == 0)
        name = file_stem(reader->lines->source->file->name);
    if (id_length > 0 && name.length > 0)
        buffer_append_string(label, "_");
    buffer_append(label, name.data, name.length);
    if (label->failed || reader->name.failed)
        return FAIL_MEMORY(reader->lines->error);

    struct text joined = buffer_text(label);
    if (is_chosen(reader, text_before(joined, id_length), name, joined) &&
        !motif_set_add_matrix(reader->set, joined, &reader->draft, reader->lines->error)) {
        lines_locate(reader->lines, reader->first_line);
        return false;
    }
    reader->matrices_seen++;
    reader->id.length = reader->name.length = reader->draft.width = 0;
    reader->draft.sites = 0;
    reader->first_line = 0;
    return true;
}
