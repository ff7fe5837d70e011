/* Writing the fields of a row, without printf. Each takes the end of the row so far, where the
 * caller has made room, and returns the new end. */
#ifndef OUTPUT_FIELDS_H
#define OUTPUT_FIELDS_H

#include "base/block.h"

/* Room for all the numbers and punctuation of any row, and for what the writers overshoot. */
enum {
    ROW_OVERHEAD = 256
};

static inline char *put_text(char *out, struct text text)
{
    if (text.length > 0)
        memcpy(out, text.data, text.length);
    return out + text.length;
}

/* For text in a block or a motif set, where NAME_SLACK bytes can always be read. */
static inline char *put_name(char *out, struct text name)
{
    if (name.length > NAME_SLACK)
        return put_text(out, name);
    memcpy(out, name.data, NAME_SLACK);
    return out + name.length;
}

static inline char *put_char(char *out, char c)
{
    *out = c;
    return out + 1;
}

char *put_long_count(char *out, uint64_t count);

static inline char *put_count(char *out, uint64_t count)
{
    return count < 10 ? put_char(out, (char)('0' + count)) : put_long_count(out, count);
}

/* Neighbouring hits differ in their last four digits, so the others are kept as text. */
struct position_writer {
    uint64_t base; /* a multiple of 10,000 */
    size_t length; /* of its leading digits; 0 at first */
    char digits[NAME_SLACK];
};

extern const char digit_pairs[201];

static inline char *put_position(char *out, struct position_writer *writer, uint64_t position)
{
    if (position < 10000)
        return put_count(out, position);
    if (position - writer->base >= 10000) {
        writer->base = position - position % 10000;
        writer->length = (size_t)(put_count(writer->digits, position / 10000) - writer->digits);
    }
    uint32_t last_four = (uint32_t)(position - writer->base), hundreds = last_four / 100;
    memcpy(out, writer->digits, 16);
    out += writer->length;
    memcpy(out, digit_pairs + 2 * (size_t)hundreds, 2);
    memcpy(out + 2, digit_pairs + 2 * (size_t)(last_four - 100 * hundreds), 2);
    return out + 4;
}

static inline char *put_strand(char *out, const struct hit *hit)
{
    return put_char(out, hit->reverse ? '-' : '+');
}

/* As printf's "%.*g" writes it, for 1 to 8 digits. */
char *put_real(char *out, double real, int digits);

/* The hit's bases, read along its strand. */
char *put_matched(char *out, const struct block *block, const struct hit *hit);

/* Makes room for a row with `text_length` bytes of names and bases. NULL when memory runs out. */
static inline char *begin_row(struct buffer *rows, size_t text_length)
{
    return buffer_reserve(rows, text_length + ROW_OVERHEAD) ? buffer_end(rows) : NULL;
}

static inline bool end_row(struct buffer *rows, char *out)
{
    rows->length = (size_t)(put_char(out, '\n') - rows->data);
    return true;
}

#endif
