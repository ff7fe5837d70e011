#include "io/utf16.h"

static uint32_t unit_at(const struct utf16 *utf16, const char *bytes)
{
    uint32_t first = (uint8_t)bytes[0], second = (uint8_t)bytes[1];
    return utf16->big_endian ? first << 8 | second : second << 8 | first;
}

static bool reads_as(struct text start, const struct utf16 *utf16)
{
    enum {
        TELLING_BYTES = 8
    };

    if (start.length >= 2 && unit_at(utf16, start.data) == 0xFEFF)
        return true;
    if (start.length < TELLING_BYTES)
        return false;
    for (size_t i = 0; i < TELLING_BYTES; i += 2) {
        uint32_t unit = unit_at(utf16, start.data + i);
        if (unit < '\t' || unit > '~')
            return false;
    }
    return true;
}

bool utf16_detect(struct text start, struct utf16 *utf16)
{
    *utf16 = (struct utf16){.big_endian = false};
    if (reads_as(start, utf16))
        return true;
    utf16->big_endian = true;
    return reads_as(start, utf16);
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};

    unsigned following = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> 6 * following);
    while (following-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * following & 0x3F));
    return out;
}

/* Converts what is held if it is a whole character. A lone surrogate becomes U+FFFD. */
static char *put_held(struct utf16 *utf16, char *out)
{
    uint32_t code = unit_at(utf16, utf16->held);
    if (utf16->held_length == 4) {
        uint32_t low = unit_at(utf16, utf16->held + 2);
        if (low >> 10 == 0xDC00 >> 10) {
            utf16->held_length = 0;
            return put_utf8(out, 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF)));
        }
        out = put_utf8(out, 0xFFFD);
        memcpy(utf16->held, utf16->held + 2, 2);
        utf16->held_length = 2;
        code = low;
    }
    if (code >> 10 == 0xD800 >> 10)
        return out;
    utf16->held_length = 0;
    return put_utf8(out, code >> 10 == 0xDC00 >> 10 ? 0xFFFD : code);
}

bool utf16_convert(struct utf16 *utf16, struct buffer *bytes)
{
    struct buffer converted = {0};
    if (!buffer_reserve(&converted, (bytes->length + sizeof utf16->held) / 2 * 3))
        return false;
    char *out = converted.data;
    for (size_t i = 0; i < bytes->length; i++) {
        utf16->held[utf16->held_length++] = bytes->data[i];
        if (utf16->held_length % 2 == 0)
            out = put_held(utf16, out);
    }
    converted.length = (size_t)(out - converted.data);
    buffer_free(bytes);
    *bytes = converted;
    return true;
}
