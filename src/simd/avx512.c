/* The primitives for AVX-512 (F and BW). template.h says what each does. */
#include "simd/kernels.h"

#if defined(__x86_64__)
#ifdef EMULATE_AVX512
/* SIMDe's plain C intrinsics let the tests run this file on any CPU. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#define TARGET
#else
#include <immintrin.h>
#define TARGET __attribute__((target("avx512f,avx512bw,bmi,bmi2,popcnt")))
#endif

#define KERNELS avx512_kernels
#define KERNELS_NAME "avx512"
#define VEC_SIZE 64

typedef __m512i vec;
typedef __m512i vec_table;

#define vec_load(bytes) _mm512_loadu_si512((const void *)(bytes))
#define vec_store(bytes, v) _mm512_storeu_si512((void *)(bytes), v)
#define vec_splat(byte) _mm512_set1_epi8((char)(byte))
#define vec_and _mm512_and_si512
#define vec_or _mm512_or_si512
#define vec_xor _mm512_xor_si512
#define vec_shift_left _mm512_slli_epi64
#define vec_shift_right _mm512_srli_epi64
#define vec_add_saturated _mm512_adds_epu8
#define vec_load_table(bytes) _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)(bytes)))
#define vec_lookup _mm512_shuffle_epi8
#define vec_equal _mm512_cmpeq_epi8_mask

PRIMITIVE uint64_t vec_between(vec v, uint8_t low, uint8_t high)
{
    return _mm512_cmple_epu8_mask(_mm512_sub_epi8(v, vec_splat(low)), vec_splat(high - low));
}

PRIMITIVE uint64_t vec_bit(vec v, unsigned bit)
{
    return _mm512_test_epi8_mask(v, vec_splat(1U << bit));
}

/* Joins neighbours as first + weight * second. The order across lanes is mended by the caller. */
PRIMITIVE vec join_pairs(vec a, vec b, int weight)
{
    vec weights = _mm512_set1_epi16((short)(weight << 8 | 1));
    return _mm512_packus_epi16(_mm512_maddubs_epi16(a, weights), _mm512_maddubs_epi16(b, weights));
}

PRIMITIVE vec vec_pack(vec a, vec b, vec c, vec d)
{
    vec order = _mm512_set_epi32(15, 11, 7, 3, 14, 10, 6, 2, 13, 9, 5, 1, 12, 8, 4, 0);
    return _mm512_permutexvar_epi32(order,
                                    join_pairs(join_pairs(a, b, 4), join_pairs(c, d, 4), 16));
}

#include "simd/template.h"
#endif
