/* The primitives for AVX2. template.h says what each does. */
#include "simd/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNELS avx2_kernels
#define KERNELS_NAME "avx2"
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VEC_SIZE 32

typedef __m256i vec;
typedef __m256i vec_table;

#define vec_load(bytes) _mm256_loadu_si256((const void *)(bytes))
#define vec_store(bytes, v) _mm256_storeu_si256((void *)(bytes), v)
#define vec_splat(byte) _mm256_set1_epi8((char)(byte))
#define vec_and _mm256_and_si256
#define vec_or _mm256_or_si256
#define vec_xor _mm256_xor_si256
#define vec_shift_left _mm256_slli_epi16
#define vec_shift_right _mm256_srli_epi16
#define vec_add_saturated _mm256_adds_epu8
#define vec_load_table(bytes) _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(bytes)))
#define vec_lookup _mm256_shuffle_epi8

PRIMITIVE uint64_t vec_equal(vec a, vec b)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b));
}

/* There is no unsigned comparison, so `low` is moved to the lowest signed value. */
PRIMITIVE uint64_t vec_between(vec v, uint8_t low, uint8_t high)
{
    vec moved = _mm256_add_epi8(v, vec_splat(0x80 - low));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(vec_splat(0x81 + high - low), moved));
}

PRIMITIVE uint64_t vec_bit(vec v, unsigned bit)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_slli_epi16(v, (int)(7 - bit)));
}

/* Joins neighbours as first + weight * second. The order across lanes is mended by the caller. */
PRIMITIVE vec join_pairs(vec a, vec b, int weight)
{
    vec weights = _mm256_set1_epi16((short)(weight << 8 | 1));
    return _mm256_packus_epi16(_mm256_maddubs_epi16(a, weights), _mm256_maddubs_epi16(b, weights));
}

PRIMITIVE vec vec_pack(vec a, vec b, vec c, vec d)
{
    vec packed = join_pairs(join_pairs(a, b, 4), join_pairs(c, d, 4), 16);
    return _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

#include "simd/template.h"
#endif
