#include <string.h>

#include "simd/kernels.h"

extern const struct kernels avx512_kernels, avx2_kernels, neon_kernels, portable_kernels;

#if defined(__x86_64__)
static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

static bool has_avx512(void)
{
#ifdef EMULATE_AVX512
    return true;
#else
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
#endif
}
#endif

const struct kernels *kernels_available(size_t index)
{
    const struct kernels *available[3];
    size_t count = 0;
#if defined(__x86_64__)
    if (has_avx512())
        available[count++] = &avx512_kernels;
    if (has_avx2())
        available[count++] = &avx2_kernels;
#elif defined(__aarch64__) && !defined(__AARCH64EB__)
    available[count++] = &neon_kernels;
#endif
    available[count++] = &portable_kernels;
    return index < count ? available[index] : NULL;
}

const struct kernels *kernels_named(const char *name)
{
    const struct kernels *kernels;
    for (size_t i = 0; (kernels = kernels_available(i)); i++)
        if (strcmp(kernels->name, name) == 0)
            break;
    return kernels;
}
