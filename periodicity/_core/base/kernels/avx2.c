/* The kernels for 256-bit vectors. Only a processor that has them ever runs this code. */
#include "scalar_loops.h"

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_MSC_VER)
#include <immintrin.h>

#define WIDTH 4
#define TARGET __attribute__((target("avx2,bmi,popcnt")))
#include "vector.h"

#define minimum _mm256_min_pd
#define maximum _mm256_max_pd

INLINE Words unordered(Vector a, Vector b) { return (Words)_mm256_cmp_pd(a, b, _CMP_UNORD_Q); }

INLINE int any_bit(Words words) { return !_mm256_testz_si256((__m256i)words, (__m256i)words); }

INLINE uint64_t rises_among_16(const double *x, const double *next) {
    uint64_t bits = 0;
    for (int i = 0; i < 16; i += WIDTH)
        bits |= (uint64_t)_mm256_movemask_pd((__m256d)(load(next + i) > load(x + i))) << i;
    return bits;
}

INLINE Vector load_first(const double *x, int64_t count) {
    __m256i wanted = _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_set_epi64x(3, 2, 1, 0));
    return _mm256_maskload_pd(x, wanted);
}

#include "vector_loops.h"

const Kernels *avx2_kernels(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") ? &kernels : NULL;
}

#else
const Kernels *avx2_kernels(void) { return NULL; }
#endif
