/* The primitives in plain C, eight bytes to a 64-bit word. template.h says what each does. */
#include "base/bytes.h"
#include "simd/kernels.h"

#define KERNELS portable_kernels
#define KERNELS_NAME "portable"
#define TARGET
#define VEC_SIZE 8

typedef uint64_t vec;
typedef const uint8_t *vec_table;

#define LOW_BITS UINT64_C(0x0101010101010101)
#define HIGH_BITS UINT64_C(0x8080808080808080)

#define vec_load(bytes) load_le(bytes, 8)
#define vec_store(bytes, v) store_le64(bytes, v)
#define vec_splat(byte) (LOW_BITS * (uint8_t)(byte))
#define vec_and(a, b) ((a) & (b))
#define vec_or(a, b) ((a) | (b))
#define vec_xor(a, b) ((a) ^ (b))
#define vec_shift_left(v, bits) ((v) << (bits))
#define vec_shift_right(v, bits) ((v) >> (bits))
#define vec_load_table(bytes) (bytes)

/* The multiplication moves the top bit of byte i to bit 56 + i. */
PRIMITIVE uint64_t gather_high_bits(vec v)
{
    return (v & HIGH_BITS) * UINT64_C(0x0002040810204081) >> 56;
}

PRIMITIVE uint64_t vec_equal(vec a, vec b)
{
    vec differences = a ^ b;
    return gather_high_bits(~(((differences & ~HIGH_BITS) + ~HIGH_BITS) | differences));
}

PRIMITIVE uint64_t vec_between(vec v, uint8_t low, uint8_t high)
{
    vec seven_bits = v & ~HIGH_BITS;
    return gather_high_bits((seven_bits + vec_splat(0x80 - low)) &
                            ~(seven_bits + vec_splat(0x7F - high)) & ~v);
}

PRIMITIVE uint64_t vec_bit(vec v, unsigned bit)
{
    return gather_high_bits(v << (7 - bit));
}

PRIMITIVE vec vec_add_saturated(vec a, vec b)
{
    vec low_sum = (a & ~HIGH_BITS) + (b & ~HIGH_BITS);
    vec carries = ((a & b) | ((a | b) & low_sum)) & HIGH_BITS;
    return (low_sum ^ ((a ^ b) & HIGH_BITS)) | (carries >> 7) * 0xFF;
}

PRIMITIVE vec vec_lookup(vec_table table, vec indexes)
{
    vec found = 0;
#pragma GCC unroll 8
    for (unsigned shift = 0; shift < 64; shift += 8)
        found |= (vec)table[indexes >> shift & 15] << shift;
    return found;
}

PRIMITIVE vec vec_pack(vec a, vec b, vec c, vec d)
{
    return gather_codes(a) | gather_codes(b) << 16 | gather_codes(c) << 32 | gather_codes(d) << 48;
}

#include "simd/template.h"
