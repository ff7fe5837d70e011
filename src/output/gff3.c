#include "output/format.h"

static void write_header(const struct layout *layout, struct buffer *out)
{
    (void)layout;
    buffer_append_string(out, "##gff-version 3\n");
}

static char *put_escape(char *out, char c)
{
    static const char hex[] = "0123456789ABCDEF";
    return put_char(put_char(put_char(out, '%'), hex[(uint8_t)c / 16]), hex[(uint8_t)c % 16]);
}

static char *put_seqid(char *out, struct text name)
{
    for (size_t i = 0; i < name.length; i++) {
        char c = name.data[i];
        out = is_letter(c) || is_digit(c) || strchr(".:^*$@!+_?-|", c) ? put_char(out, c)
                                                                       : put_escape(out, c);
    }
    return out;
}

static char *put_attribute(char *out, struct text value)
{
    while (value.length > 0) {
        char c = value.data[0];
        size_t length = is_letter(c) || is_digit(c) ? 1 : text_printable_length(value);
        bool reserved = c == ';' || c == '=' || c == '&' || c == ',' || c == '%';
        out = length == 0 || reserved ? put_escape(out, c)
                                      : put_text(out, text_before(value, length));
        value = text_from(value, MAX(length, 1));
    }
    return out;
}

static inline bool write_row(struct row_writer *writer, const struct hit *hit)
{
    const struct layout *layout = writer->layout;
    const struct block *block = writer->block;

    const struct scoring *scoring = hit_scoring(layout, hit);
    struct text record = piece_name(block, hit_piece(block, hit));
    struct text motif = motif_name(layout->search->motifs, hit->motif);
    uint64_t start = hit_start(block, hit);
    char *out = begin_row(writer->rows, 3 * (record.length + motif.length) + hit->length);
    if (!out)
        return false;

    out = put_text(put_seqid(out, record), text_of("\tstrandscan\tnucleotide_motif\t"));
    out = put_char(put_position(out, &writer->positions, start + 1), '\t');
    out = put_char(put_position(out, &writer->positions, start + hit->length), '\t');
    out =
        scoring ? put_real(out, scoring_bits(scoring, hit->score), 6) : put_count(out, hit->score);
    out = put_text(put_strand(put_char(out, '\t'), hit), text_of("\t.\tName="));
    out = put_text(put_attribute(out, motif), text_of(";sequence="));
    out = put_text(put_matched(out, block, hit), text_of(scoring ? ";pvalue=" : ";mismatches="));
    out = scoring ? put_real(out, scoring_pvalue(scoring, hit->score), 3)
                  : put_count(out, hit->score);
    return end_row(writer->rows, out);
}

static bool write_rows(const void *layout, const struct block *block, const struct hit *hits,
                       size_t count, struct buffer *rows)
{
    return write_each_row(write_row, layout, block, hits, count, rows);
}

const struct format gff3_format = {.name = "gff3",
                                   .extensions = {".gff3", ".gff"},
                                   .tabix = &tbx_conf_gff,
                                   .write_header = write_header,
                                   .write_rows = write_rows};
