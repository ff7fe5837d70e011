/* The first seven columns are those of `seqkit locate`; a matrix's numbers are written as FIMO's.
 */
#include "output/format.h"

static void write_header(const struct layout *layout, struct buffer *out)
{
    buffer_printf(out, "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\t%s%s\n",
                  has_matrices(layout->search->motifs) ? "score\tpvalue" : "mismatches",
                  layout->with_filename ? "\tfile" : "");
}

static char *put_score(char *out, const struct scoring *scoring, const struct hit *hit)
{
    if (!scoring)
        return put_count(out, hit->score);
    out = put_char(put_real(out, scoring_bits(scoring, hit->score), 6), '\t');
    return put_real(out, scoring_pvalue(scoring, hit->score), 3);
}

static inline bool write_row(struct row_writer *writer, const struct hit *hit)
{
    const struct layout *layout = writer->layout;
    const struct block *block = writer->block;

    const struct search *search = layout->search;
    struct text record = piece_name(block, hit_piece(block, hit));
    struct text name = motif_name(search->motifs, hit->motif),
                motif = motif_text(search->motifs, hit->motif);
    struct text pam5 = buffer_text(&search->options->pam5.text),
                pam3 = buffer_text(&search->options->pam3.text);
    uint64_t start = hit_start(block, hit);
    char *out = begin_row(writer->rows, record.length + name.length + pam5.length + motif.length +
                                            pam3.length + hit->length + layout->file_column.length);
    if (!out)
        return false;

    out = put_char(put_name(out, record), '\t');
    out = put_char(put_name(out, name), '\t');
    out = put_char(put_text(put_name(put_text(out, pam5), motif), pam3), '\t');
    out = put_char(put_strand(out, hit), '\t');
    out = put_char(put_position(out, &writer->positions, start + 1), '\t');
    out = put_char(put_position(out, &writer->positions, start + hit->length), '\t');
    out = put_char(put_matched(out, block, hit), '\t');
    out = put_score(out, hit_scoring(layout, hit), hit);
    return end_row(writer->rows, put_text(out, layout->file_column));
}

static bool write_rows(const void *layout, const struct block *block, const struct hit *hits,
                       size_t count, struct buffer *rows)
{
    return write_each_row(write_row, layout, block, hits, count, rows);
}

const struct format tsv_format = {.name = "tsv",
                                  .extensions = {".tsv"},
                                  .takes_filename = true,
                                  .write_header = write_header,
                                  .write_rows = write_rows};
