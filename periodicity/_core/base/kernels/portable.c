/* The kernels for 128-bit vectors, which every x86-64 and every 64-bit ARM processor has. */
#include "scalar_loops.h"

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__))

#define WIDTH 2
#define TARGET
#include "vector.h"

INLINE int any_bit(Words words) { return (words[0] | words[1]) != 0; }

INLINE Vector load_first(const double *x, int64_t count) {
    return count >= WIDTH ? load(x) : (Vector){x[0], 0};
}

#ifdef __x86_64__
#include <emmintrin.h>

#define minimum _mm_min_pd
#define maximum _mm_max_pd

INLINE Words unordered(Vector a, Vector b) { return (Words)_mm_cmpunord_pd(a, b); }

INLINE __m128i rises_among_4(const double *x, const double *next) {
    __m128 left = (__m128)(load(next) > load(x)), right = (__m128)(load(next + 2) > load(x + 2));
    return (__m128i)_mm_shuffle_ps(left, right, _MM_SHUFFLE(2, 0, 2, 0));
}

INLINE __m128i rises_among_8(const double *x, const double *next) {
    return _mm_packs_epi32(rises_among_4(x, next), rises_among_4(x + 4, next + 4));
}

INLINE uint64_t rises_among_16(const double *x, const double *next) {
    __m128i left = rises_among_8(x, next), right = rises_among_8(x + 8, next + 8);
    return _mm_movemask_epi8(_mm_packs_epi16(left, right));
}

#else
#include <arm_neon.h>

#define minimum vminq_f64
#define maximum vmaxq_f64

INLINE Words unordered(Vector a, Vector b) { return ~((Words)(a == a) & (Words)(b == b)); }

INLINE uint64_t rises_among_16(const double *x, const double *next) {
    Words bits = {0};
    for (int i = 0; i < 16; i += WIDTH)
        bits |= (Words)(load(next + i) > load(x + i)) & (Words){1u << i, 2u << i};
    return bits[0] | bits[1];
}
#endif

#include "vector_loops.h"

const Kernels *portable_kernels(void) { return &kernels; }

#else
const Kernels *portable_kernels(void) { return NULL; }
#endif
