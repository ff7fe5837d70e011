/* Writing the fields of a row, without printf. Each takes the end of the row so far, where the
 * caller has made room, and returns the new end. */
#ifndef OUTPUT_FIELDS_H
#define OUTPUT_FIELDS_H

#include "base/block.h"
#include "base/bytes.h"

/* Room for all the numbers and punctuation of any row, and for what the writers overshoot. */
enum {
    ROW_OVERHEAD = 256
};

static inline char *put_text(char *out, struct text text)
{
    /* Most names are short, and two copies that overlap beat a call. */
    size_t length = text.length;
    if (length >= 8 && length <= 16) {
        memcpy(out, text.data, 8);
        memcpy(out + length - 8, text.data + length - 8, 8);
    } else if (length >= 4 && length < 8) {
        memcpy(out, text.data, 4);
        memcpy(out + length - 4, text.data + length - 4, 4);
    } else if (length > 0 && length < 4) {
        out[0] = text.data[0];
        out[length / 2] = text.data[length / 2];
        out[length - 1] = text.data[length - 1];
    } else if (length > 0) {
        memcpy(out, text.data, length);
    }
    return out + length;
}

static inline char *put_char(char *out, char c)
{
    *out = c;
    return out + 1;
}

/* The eight digits of a number below 10^8, the first in the lowest byte. The number is halved three
 * times, by multiplications that work on all the parts at once. */
static inline uint64_t eight_digits(uint64_t number)
{
    uint64_t fours = number / 10000 | number % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    return tens | (twos - 10 * tens) << 8;
}

char *put_long_count(char *out, uint64_t count);

static inline char *put_count(char *out, uint64_t count)
{
    if (count < 10)
        return put_char(out, (char)('0' + count));
    if (count >= 100000000)
        return put_long_count(out, count);
    uint64_t digits = eight_digits(count);
    unsigned zeros = (unsigned)__builtin_ctzll(digits) / 8;
    store_le64(out, (digits | UINT64_C(0x3030303030303030)) >> 8 * zeros);
    return out + 8 - zeros;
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
