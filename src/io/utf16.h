/* UTF-16, as Windows tools save text, to UTF-8. */
#ifndef IO_UTF16_H
#define IO_UTF16_H

#include "base/buffer.h"
#include "base/text.h"

struct utf16 {
    bool big_endian;
    char held[4]; /* the start of a character whose end has not come yet */
    size_t held_length;
};

/* True, with `utf16` ready, if the text starts with the mark or with ASCII in 16-bit units. */
bool utf16_detect(struct text start, struct utf16 *utf16);

/* Replaces the buffer's content. False when memory runs out. */
MUST_USE bool utf16_convert(struct utf16 *utf16, struct buffer *bytes);

#endif
