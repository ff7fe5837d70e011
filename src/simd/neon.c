/* The primitives for NEON on 64-bit Arm. template.h says what each does. */
#include "simd/kernels.h"

#if defined(__aarch64__) && !defined(__AARCH64EB__)
#include <arm_neon.h>

#define KERNELS neon_kernels
#define KERNELS_NAME "neon"
#define TARGET
#define VEC_SIZE 16

typedef uint8x16_t vec;
typedef uint8x16_t vec_table;

#define vec_load(bytes) vld1q_u8((const void *)(bytes))
#define vec_store(bytes, v) vst1q_u8((void *)(bytes), v)
#define vec_splat(byte) vdupq_n_u8((uint8_t)(byte))
#define vec_and vandq_u8
#define vec_or vorrq_u8
#define vec_xor veorq_u8
#define vec_shift_left(v, bits) vshlq_u8(v, vdupq_n_s8((int8_t)(bits)))
#define vec_shift_right(v, bits) vshlq_u8(v, vdupq_n_s8((int8_t)(-(bits))))
#define vec_add_saturated vqaddq_u8
#define vec_load_table vec_load
#define vec_lookup vqtbl1q_u8

/* One bit for each byte of a comparison's result. */
PRIMITIVE uint64_t to_mask(vec truths)
{
    vec bits = vandq_u8(truths, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201U)));
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
}

PRIMITIVE uint64_t vec_equal(vec a, vec b)
{
    return to_mask(vceqq_u8(a, b));
}

PRIMITIVE uint64_t vec_between(vec v, uint8_t low, uint8_t high)
{
    return to_mask(vcleq_u8(vsubq_u8(v, vec_splat(low)), vec_splat(high - low)));
}

PRIMITIVE uint64_t vec_bit(vec v, unsigned bit)
{
    return to_mask(vtstq_u8(v, vec_splat(1U << bit)));
}

/* Joins neighbours as first | second << bits. */
PRIMITIVE vec join_pairs(vec a, vec b, int bits)
{
    return vorrq_u8(vuzp1q_u8(a, b), vec_shift_left(vuzp2q_u8(a, b), bits));
}

PRIMITIVE vec vec_pack(vec a, vec b, vec c, vec d)
{
    return join_pairs(join_pairs(a, b, 2), join_pairs(c, d, 2), 4);
}

#include "simd/template.h"
#endif
