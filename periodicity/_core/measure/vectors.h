/* Two doubles at a time, for loops that compilers do not vectorise well by themselves.
 *
 * Other compilers than GCC and Clang take one at a time. Each lane rounds as a double does, and
 * the loops are written for any WIDTH, so the results are the same. */
#ifndef PERIODICITY_VECTORS_H
#define PERIODICITY_VECTORS_H

#include <math.h>
#include <stdint.h>

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__))

#define WIDTH 2
#define TARGET
#include "kernels/vector.h"

INLINE Vector gather(const double *x, const int64_t *at) { return (Vector){x[at[0]], x[at[1]]}; }

INLINE Vector size_of(Vector a) { return (Vector)((Words)a & ~(Words)all_of(-0.0)); }

INLINE Vector if_less(Vector a, Vector b, Vector yes, Vector no) {
    return choose((Words)(a < b), yes, no);
}

#else

#define WIDTH 1
typedef double Vector;
static inline Vector load(const double *x) { return *x; }
static inline void store(double *x, Vector value) { *x = value; }
static inline Vector all_of(double value) { return value; }
static inline Vector gather(const double *x, const int64_t *at) { return x[*at]; }
static inline Vector size_of(Vector a) { return fabs(a); }
static inline Vector if_less(Vector a, Vector b, Vector yes, Vector no) { return a < b ? yes : no; }

#endif

/* As Cython's min and max, these give the first if either is a NaN. */
#if WIDTH == 2 && defined(__x86_64__)
#include <emmintrin.h>
static inline Vector lesser(Vector a, Vector b) { return _mm_min_pd(b, a); }
static inline Vector greater(Vector a, Vector b) { return _mm_max_pd(b, a); }
#else
static inline Vector lesser(Vector a, Vector b) { return if_less(b, a, b, a); }
static inline Vector greater(Vector a, Vector b) { return if_less(a, b, b, a); }
#endif

static inline void add_to(double *sums, Vector values) { store(sums, load(sums) + values); }

static inline Vector squared(Vector values) { return values * values; }

#endif
