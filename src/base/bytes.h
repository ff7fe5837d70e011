/* Bytes as little-endian words, at any address. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <stdint.h>
#include <string.h>

static inline uint64_t little_endian(uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* `size` is at most 8. With a constant size this is one load. */
static inline uint64_t load_le(const void *bytes, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return little_endian(word);
}

static inline void store_le64(void *bytes, uint64_t word)
{
    word = little_endian(word);
    memcpy(bytes, &word, sizeof word);
}

/* Joins eight bytes, each below 4, into 16 bits. */
static inline uint64_t gather_codes(uint64_t codes)
{
    codes = (codes | codes >> 6) & 0x000F000F000F000F;
    codes = (codes | codes >> 12) & 0x000000FF000000FF;
    return (codes | codes >> 24) & 0xFFFF;
}

#endif
