#include "motif/motif_file.h"

#include <inttypes.h>

#include "motif/oligo.h"
#include "motif/syntax.h"
#include "motif/table_layout.h"

struct motif_reader {
    struct motif_set *set;
    struct lines *lines;
    struct row row;
    struct buffer name, motif;
    uint64_t motif_line;
    bool warned;
};

static bool add_motif(struct motif_reader *reader)
{
    struct error *error = reader->lines->error;
    if (reader->name.failed || reader->motif.failed)
        return FAIL_MEMORY(error);
    struct text name = buffer_text(&reader->name);
    struct text motif = buffer_text(&reader->motif);
    reader->name.length = reader->motif.length = 0;
    if (motif_set_add(reader->set, name, motif, error))
        return true;
    lines_locate(reader->lines, reader->motif_line);
    return false;
}

/* A title might be a mistyped motif, so it is not skipped in silence. */
static bool skip_title(struct motif_reader *reader, struct text title)
{
    struct buffer *warnings = &reader->set->warnings;
    if (reader->warned)
        return true;
    reader->warned = true;
    buffer_printf(warnings, "%s:%" PRIu64 ": '%.*s' is no motif, and was skipped as a title%c",
                  reader->lines->source->file->name, reader->lines->number, QUOTE(title), '\0');
    return !warnings->failed || FAIL_MEMORY(reader->lines->error);
}

static bool is_fasta_comment(struct text line)
{
    return line.length == 0 || line.data[0] == '#' || line.data[0] == ';';
}

/* Each line is checked as it comes, so that an error names the line of the bad letter. */
static bool add_fasta_line(struct motif_reader *reader, struct text line)
{
    struct buffer *motif = &reader->motif;
    size_t before = motif->length;
    if (!oligo_append(motif, line))
        return FAIL_MEMORY(reader->lines->error);

    struct text added = {motif->data + before, motif->length - before};
    bool may_continue =
        text_find(added, '[') < added.length || text_find(added, ']') < added.length ||
        text_find(added, '{') < added.length || text_find(added, '}') < added.length;
    struct motif_shape shape;
    if (added.length > 0 && !may_continue && !motif_measure(added, &shape, reader->lines->error)) {
        lines_locate(reader->lines, reader->lines->number);
        return false;
    }
    /* No motif within the limits is spelled with this many bytes; adding it says which limit. */
    return motif->length <= (size_t)8 * MAX_EXACT_LENGTH || add_motif(reader);
}

static bool read_fasta(struct motif_reader *reader)
{
    for (struct text line; lines_next(reader->lines, &line);) {
        line = text_trim(line);
        if (is_fasta_comment(line))
            continue;
        if (line.data[0] != '>') {
            if (!(reader->motif_line ? add_fasta_line(reader, line) : skip_title(reader, line)))
                return false;
            continue;
        }
        if (reader->motif_line && !add_motif(reader))
            return false;
        line = text_trim(text_from(line, 1));
        buffer_append(&reader->name, line.data, line.length);
        reader->motif_line = reader->lines->number;
    }
    return !reader->lines->failed && add_motif(reader);
}

/* FASTA has a header before anything that looks like a motif. */
static bool is_fasta(struct lines *lines)
{
    bool found = false;
    for (struct text line; lines->used < HEAD_SIZE && lines_next(lines, &line);) {
        line = text_trim(line);
        found = text_starts_with(line, ">");
        if (found || (!is_fasta_comment(line) && oligo_is_likely(line)))
            break;
    }
    lines_rewind(lines);
    return found;
}

static bool add_row(struct motif_reader *reader, const struct table_layout *layout)
{
    struct text name = row_cell(&reader->row, layout->name_column);
    struct text sequence = row_cell(&reader->row, layout->sequence_column);
    reader->motif_line = reader->row.line;
    if (sequence.length == 0)
        return FAIL_LINE(reader->lines, "column %zu has no sequence; fill it in, or remove the row",
                         layout->sequence_column + 1);

    /* Inside a quoted cell, a quote is written twice. */
    for (size_t doubled; (doubled = text_find_after(name, "\"\"")) > 0;
         name = text_from(name, doubled))
        buffer_append(&reader->name, name.data, doubled - 1);
    buffer_append(&reader->name, name.data, name.length);
    return (oligo_append(&reader->motif, sequence) || FAIL_MEMORY(reader->lines->error)) &&
           add_motif(reader);
}

static bool read_table(struct motif_reader *reader)
{
    struct row *row = &reader->row;
    struct table_layout layout;
    reader->lines->remembers = true;
    if (!table_find_layout(reader->lines, row, &layout))
        return false;

    while (row_next(reader->lines, row)) {
        bool remark = row_is_comment(row) || text_starts_with(row->text, "sep=") ||
                      (layout.separator != ';' && text_starts_with(row->text, ";"));
        row_split(row, layout.separator);
        if (remark || row_is_empty(row) || row->line == layout.header_line)
            continue;
        bool is_title =
            !reader->motif_line && !oligo_is_likely(row_cell(row, layout.sequence_column));
        if (is_title && row->line < layout.header_line)
            continue;
        if (!(is_title && !layout.header_line ? skip_title(reader, row->text)
                                              : add_row(reader, &layout)))
            return false;
    }
    return !reader->lines->failed;
}

static bool read_motifs(struct lines *lines, void *set)
{
    struct motif_reader reader = {.set = set, .lines = lines};
    lines->remembers = true;
    bool ok = is_fasta(lines) ? read_fasta(&reader) : read_table(&reader);
    buffer_free(&reader.row.joined);
    buffer_free(&reader.name);
    buffer_free(&reader.motif);
    return ok && (reader.motif_line > 0 ||
                  FAIL_DATA(lines->error,
                            "%s: has no motif; give FASTA, one motif a line, or a table of names "
                            "and sequences",
                            lines->source->file->name));
}

bool motif_set_add_file(struct motif_set *set, const char *path, struct error *error)
{
    return lines_read_file(path, read_motifs, set, error);
}
