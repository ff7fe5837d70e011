#include "output/fields.h"
#include "output/format.h"

static bool write_row(const void *context, const struct block *block, const struct hit *hit,
                      struct buffer *rows)
{
    const struct layout *layout = context;
    const struct scoring *scoring = hit_scoring(layout, hit);
    struct text record = piece_name(block, hit_piece(block, hit));
    struct text motif = motif_name(layout->search->motifs, hit->motif);
    uint64_t start = hit_start(block, hit);
    char *out = begin_row(rows, record.length + motif.length);
    if (!out)
        return false;

    out = put_char(put_text(out, record), '\t');
    out = put_char(put_count(out, start), '\t');
    out = put_char(put_count(out, start + hit->length), '\t');
    out = put_char(put_text(out, motif), '\t');
    out = put_char(put_count(out, scoring ? scoring_phred(scoring, hit->score) : hit->score), '\t');
    return end_row(rows, put_strand(out, hit));
}

const struct format bed_format = {
    .name = "bed", .extensions = {".bed"}, .tabix = &tbx_conf_bed, .write_row = write_row};
