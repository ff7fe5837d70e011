#include "output/format.h"

static inline bool write_row(struct row_writer *writer, const struct hit *hit)
{
    const struct layout *layout = writer->layout;
    const struct block *block = writer->block;

    const struct scoring *scoring = hit_scoring(layout, hit);
    struct text record = piece_name(block, hit_piece(block, hit));
    struct text motif = motif_name(layout->search->motifs, hit->motif);
    uint64_t start = hit_start(block, hit);
    char *out = begin_row(writer->rows, record.length + motif.length);
    if (!out)
        return false;

    out = put_char(put_name(out, record), '\t');
    out = put_char(put_position(out, &writer->positions, start), '\t');
    out = put_char(put_position(out, &writer->positions, start + hit->length), '\t');
    out = put_char(put_name(out, motif), '\t');
    out = put_char(put_count(out, scoring ? scoring_phred(scoring, hit->score) : hit->score), '\t');
    return end_row(writer->rows, put_strand(out, hit));
}

static bool write_rows(const void *layout, const struct block *block, const struct hit *hits,
                       size_t count, struct buffer *rows)
{
    return write_each_row(write_row, layout, block, hits, count, rows);
}

const struct format bed_format = {
    .name = "bed", .extensions = {".bed"}, .tabix = &tbx_conf_bed, .write_rows = write_rows};
