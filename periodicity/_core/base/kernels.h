/* The loops that touch every sample, each as a portable function and an AVX2 twin.
 * Twins use the same operations in the same order, so their results are identical. */
#ifndef PERIODICITY_KERNELS_H
#define PERIODICITY_KERNELS_H

#include <math.h>
#include <stdint.h>

#include "platform.h"

#define MOST_LANES 512 /* long enough for streaming, short enough for the first-level cache */
#define ROWS_AHEAD 16
#define NODES 12    /* of an interpolation */
#define COMPARED 32 /* samples that are predicted together */
#define CORNER_PADDING 4
#define TRIPLE_PADDING 5 /* words of zeros after a bit set, which `triples` may read */

/* Sample t is predicted as the sum of weights[j] * x[t - lags[j]], and compared with scale * x[t].
 * Each of the COMPARED places of a block has its own sums, so that all twins add in one order. */
typedef struct {
    const int64_t *lags;
    int nodes; /* at most NODES */
    double weights[NODES], scale;
    int drifts;                /* whether to apply the next weights too */
    double derivatives[NODES];
    double squares[COMPARED];  /* of the errors */
    double products[COMPARED]; /* of each error and its derivative */
    double slopes[COMPARED];   /* the squares of the derivatives */
} Comparison;

typedef struct {
    /* Widen [*low, *high] to hold x[0..count). Returns whether all of these are finite. */
    int (*span)(const double *x, int64_t count, double *low, double *high);
    /* Write each i from `first` up to `stop` at which x starts or stops rising, and count them.
     * x[first - 1] and x[stop] are read too. CORNER_PADDING more entries may be overwritten. */
    int64_t (*corners)(const double *x, int64_t first, int64_t stop, int32_t *found);
    /* Reduce each lane, the sequence rows[0][lane], rows[1][lane], ..., to its least and largest
     * value in the order in which it runs. `first` is NaN if it both rises and falls by more than
     * sigma. Up to three entries past `lanes` are overwritten. A series that is not `cached`
     * has ROWS_AHEAD more rows after the `count`, but only to be prefetched. */
    void (*reduce)(const double *const *rows, int count, int64_t lanes, int cached, double sigma,
                   double *first, double *second);
    /* For each lane, the sum over the rows of rows[row][lane] * weights[row]. */
    void (*weigh)(const double *const *rows, const double *weights, int count, int lanes,
                  double *sums);
    /* Add the block x[0..count) to the sums. */
    void (*compare)(Comparison *comparison, const double *x, int count);
    /* The first word from `word` on, or `words`, with a bit i that is set in `outer`, `lag` later
     * in `inner`, and twice that later in `outer`. Those bits are written to `found`. */
    int64_t (*triples)(const uint64_t *outer, const uint64_t *inner, int64_t lag, int64_t word,
                       int64_t words, uint64_t *found);
} Kernels;

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static int span_portable(const double *x, int64_t count, double *low, double *high) {
    double least = *low, largest = *high;
    int has_nan = 0;
    for (int64_t i = 0; i < count; i++) {
        least = smaller(least, x[i]);
        largest = larger(largest, x[i]);
        has_nan |= x[i] != x[i];
    }
    *low = least;
    *high = largest;
    return !has_nan && least != -INFINITY && largest != INFINITY;
}

static int64_t corners_portable(const double *x, int64_t first, int64_t stop, int32_t *found) {
    int64_t count = 0;
    int rose = x[first] > x[first - 1];
    for (int64_t i = first; i < stop; i++) {
        int rises = x[i + 1] > x[i];
        found[count] = (int32_t)i;
        count += rises ^ rose;
        rose = rises;
    }
    return count;
}

/* Lanes are the inner loop, so that compilers vectorise it with whatever the processor has. */
static void reduce_portable(const double *const *rows, int count, int64_t lanes, int cached,
                            double sigma, double *first, double *second) {
    double low[MOST_LANES], high[MOST_LANES], rise[MOST_LANES], fall[MOST_LANES];
    for (int64_t lane = 0; lane < lanes; lane++) {
        low[lane] = high[lane] = rows[0][lane];
        rise[lane] = fall[lane] = 0;
    }
    for (int row = 1; row < count; row += 4) {
        const double *group[4];
        for (int i = 0; i < 4; i++) { /* reading the last row again changes nothing */
            group[i] = rows[row + i < count ? row + i : count - 1];
            if (!cached) prefetch(rows[row + i < count ? row + i + ROWS_AHEAD : count], 0);
        }
        for (int64_t lane = 0; lane < lanes; lane++) {
            for (int i = 0; i < 4; i++) {
                double value = group[i][lane];
                low[lane] = smaller(low[lane], value);
                high[lane] = larger(high[lane], value);
                rise[lane] = larger(rise[lane], value - low[lane]);
                fall[lane] = larger(fall[lane], high[lane] - value);
            }
        }
    }
    for (int64_t lane = 0; lane < lanes; lane++) {
        first[lane] = fall[lane] > sigma ? (rise[lane] > sigma ? NAN : high[lane]) : low[lane];
        second[lane] = fall[lane] > sigma ? low[lane] : high[lane];
    }
}

static void weigh_portable(const double *const *rows, const double *weights, int count, int lanes,
                           double *sums) {
    for (int lane = 0; lane < lanes; lane++) sums[lane] = 0;
    for (int row = 0; row < count; row++) {
        double weight = weights[row];
        for (int lane = 0; lane < lanes; lane++) sums[lane] += weight * rows[row][lane];
    }
}

static void compare_portable(Comparison *comparison, const double *x, int count) {
    const double *rows[NODES];
    double errors[COMPARED], drifts[COMPARED];
    for (int j = 0; j < comparison->nodes; j++) rows[j] = x - comparison->lags[j];
    weigh_portable(rows, comparison->weights, comparison->nodes, count, errors);
    for (int i = 0; i < count; i++) {
        errors[i] -= comparison->scale * x[i];
        comparison->squares[i] += errors[i] * errors[i];
    }
    if (!comparison->drifts) return;
    weigh_portable(rows, comparison->derivatives, comparison->nodes, count, drifts);
    for (int i = 0; i < count; i++) {
        comparison->products[i] += errors[i] * drifts[i];
        comparison->slopes[i] += drifts[i] * drifts[i];
    }
}

/* 64 bits from any position. The second shift is in two steps, as one by 64 is undefined. */
static inline uint64_t bits_from(const uint64_t *set, int64_t bit) {
    return set[bit >> 6] >> (bit & 63) | set[(bit >> 6) + 1] << 1 << (63 - (bit & 63));
}

static inline uint64_t triples_at(const uint64_t *outer, const uint64_t *inner, int64_t lag,
                                  int64_t word) {
    return outer[word] & bits_from(inner, 64 * word + lag) & bits_from(outer, 64 * word + 2 * lag);
}

static int64_t triples_portable(const uint64_t *outer, const uint64_t *inner, int64_t lag,
                                int64_t word, int64_t words, uint64_t *found) {
    while (word < words && !(*found = triples_at(outer, inner, lag, word))) word++;
    return word;
}

static const Kernels portable = {span_portable, corners_portable, reduce_portable, weigh_portable,
                                 compare_portable, triples_portable};

static inline const Kernels *portable_kernels(void) { return &portable; }

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,popcnt")))

AVX2 static int span_avx2(const double *x, int64_t count, double *low, double *high) {
    __m256d least = _mm256_set1_pd(*low), largest = _mm256_set1_pd(*high);
    __m256d nans = _mm256_setzero_pd();
    int64_t i = 0;
    for (; i + 8 <= count; i += 8) {
        prefetch(x + i, 2048); /* this is mostly the first reading, from main memory */
        __m256d a = _mm256_loadu_pd(x + i), b = _mm256_loadu_pd(x + i + 4);
        least = _mm256_min_pd(least, _mm256_min_pd(a, b));
        largest = _mm256_max_pd(largest, _mm256_max_pd(a, b));
        nans = _mm256_or_pd(nans, _mm256_cmp_pd(a, b, _CMP_UNORD_Q));
    }
    for (int lane = 0; lane < 4; lane++) {
        *low = smaller(*low, least[lane]);
        *high = larger(*high, largest[lane]);
    }
    int has_nan = _mm256_movemask_pd(nans);
    return span_portable(x + i, count - i, low, high) && !has_nan;
}

AVX2 static int64_t corners_avx2(const double *x, int64_t first, int64_t stop, int32_t *found) {
    int64_t count = 0;
    uint64_t rose = x[first] > x[first - 1];
    for (; first + 64 <= stop; first += 64) {
        uint64_t rises = 0;
        for (int i = 0; i < 64; i += 4) {
            __m256d now = _mm256_loadu_pd(x + first + i), next = _mm256_loadu_pd(x + first + i + 1);
            rises |= (uint64_t)_mm256_movemask_pd(_mm256_cmp_pd(next, now, _CMP_GT_OQ)) << i;
        }
        uint64_t bits = rises ^ (rises << 1 | rose);
        int32_t *at = found + count;
        rose = rises >> 63;
        count += __builtin_popcountll(bits);
        do { /* several at a time, so that their number seldom upsets a branch */
            for (int i = 0; i < CORNER_PADDING; i++, bits = _blsr_u64(bits))
                *at++ = (int32_t)(first + _tzcnt_u64(bits));
        } while (bits);
    }
    return count + corners_portable(x, first, stop, found + count);
}

AVX2 static inline __m256i first_lanes(int64_t count) {
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_set_epi64x(3, 2, 1, 0));
}

typedef struct {
    __m256d low, high, rise, fall;
} Lanes;

AVX2 static inline void lanes_add(Lanes *lanes, __m256d values) {
    lanes->low = _mm256_min_pd(lanes->low, values);
    lanes->high = _mm256_max_pd(lanes->high, values);
    lanes->rise = _mm256_max_pd(lanes->rise, _mm256_sub_pd(values, lanes->low));
    lanes->fall = _mm256_max_pd(lanes->fall, _mm256_sub_pd(lanes->high, values));
}

AVX2 static inline void lanes_store(const Lanes *lanes, double sigma, double *first,
                                    double *second) {
    __m256d rises = _mm256_cmp_pd(lanes->rise, _mm256_set1_pd(sigma), _CMP_GT_OQ);
    __m256d falls = _mm256_cmp_pd(lanes->fall, _mm256_set1_pd(sigma), _CMP_GT_OQ);
    /* A true comparison has all bits set, which is a NaN. */
    __m256d start = _mm256_blendv_pd(lanes->low, _mm256_or_pd(lanes->high, rises), falls);
    _mm256_storeu_pd(first, start);
    _mm256_storeu_pd(second, _mm256_blendv_pd(lanes->high, lanes->low, falls));
}

/* Carry all lanes through some rows, while fetching those that are `ahead` further on. */
AVX2 static inline void add_rows(Lanes *all, const double *const *rows, int count, int64_t lanes,
                                 int ahead) {
    int64_t lane = 0;
    for (; lane + 8 <= lanes; lane += 8) {
        Lanes left = all[lane / 4], right = all[lane / 4 + 1];
        for (int row = 0; row < count; row++) {
            prefetch(rows[row + ahead], 8 * lane);
            lanes_add(&left, _mm256_loadu_pd(rows[row] + lane));
            lanes_add(&right, _mm256_loadu_pd(rows[row] + lane + 4));
        }
        all[lane / 4] = left;
        all[lane / 4 + 1] = right;
    }
    for (; lane < lanes; lane += 4) {
        __m256i wanted = first_lanes(lanes - lane);
        Lanes rest = all[lane / 4];
        for (int row = 0; row < count; row++) {
            prefetch(rows[row + ahead], 8 * lane);
            prefetch(rows[row + ahead], 8 * (lanes - 1));
            lanes_add(&rest, _mm256_maskload_pd(rows[row] + lane, wanted));
        }
        all[lane / 4] = rest;
    }
}

AVX2 static inline Lanes no_lanes(void) {
    return (Lanes){_mm256_set1_pd(INFINITY), _mm256_set1_pd(-INFINITY), _mm256_setzero_pd(),
                   _mm256_setzero_pd()};
}

/* From the cache, a few lanes can go through all rows without leaving the registers. */
AVX2 static inline void reduce_cached(const double *const *rows, int count, int64_t lanes,
                                      double sigma, double *first, double *second) {
    int64_t lane = 0;
    for (; lane + 8 <= lanes; lane += 8) {
        Lanes left = no_lanes(), right = left;
        for (int row = 0; row < count; row++) {
            lanes_add(&left, _mm256_loadu_pd(rows[row] + lane));
            lanes_add(&right, _mm256_loadu_pd(rows[row] + lane + 4));
        }
        lanes_store(&left, sigma, first + lane, second + lane);
        lanes_store(&right, sigma, first + lane + 4, second + lane + 4);
    }
    for (; lane < lanes; lane += 4) {
        __m256i wanted = first_lanes(lanes - lane);
        Lanes rest = no_lanes();
        for (int row = 0; row < count; row++)
            lanes_add(&rest, _mm256_maskload_pd(rows[row] + lane, wanted));
        lanes_store(&rest, sigma, first + lane, second + lane);
    }
}

AVX2 static void reduce_avx2(const double *const *rows, int count, int64_t lanes, int cached,
                             double sigma, double *first, double *second) {
    if (cached) {
        reduce_cached(rows, count, lanes, sigma, first, second);
        return;
    }
    Lanes all[MOST_LANES / 4];
    /* Long rows are read a few at a time, as memory serves only so many streams well. */
    int group = lanes < 16 ? count : 8, ahead = lanes < 64 ? ROWS_AHEAD : 8;
    for (int64_t lane = 0; lane < lanes; lane += 4) all[lane / 4] = no_lanes();
    for (int row = 0; row < count; row += group)
        add_rows(all, rows + row, count - row < group ? count - row : group, lanes, ahead);
    for (int64_t lane = 0; lane < lanes; lane += 4)
        lanes_store(all + lane / 4, sigma, first + lane, second + lane);
}

AVX2 static void weigh_avx2(const double *const *rows, const double *weights, int count, int lanes,
                            double *sums) {
    if (lanes < 8) {
        weigh_portable(rows, weights, count, lanes, sums);
        return;
    }
    int lane = 0;
    for (; lane + 32 <= lanes; lane += 32) { /* eight sums at once hide the latency of adding */
        __m256d wide[8] = {0};
        for (int row = 0; row < count; row++) {
            __m256d weight = _mm256_set1_pd(weights[row]);
            for (int i = 0; i < 8; i++)
                wide[i] += weight * _mm256_loadu_pd(rows[row] + lane + 4 * i);
        }
        for (int i = 0; i < 8; i++) _mm256_storeu_pd(sums + lane + 4 * i, wide[i]);
    }
    for (; lane < lanes; lane += 8) {
        int at = lane + 8 <= lanes ? lane : lanes - 8; /* the last lanes overlap those before */
        __m256d left = _mm256_setzero_pd(), right = left;
        for (int row = 0; row < count; row++) {
            __m256d weight = _mm256_set1_pd(weights[row]);
            left += weight * _mm256_loadu_pd(rows[row] + at);
            right += weight * _mm256_loadu_pd(rows[row] + at + 4);
        }
        _mm256_storeu_pd(sums + at, left);
        _mm256_storeu_pd(sums + at + 4, right);
    }
}

AVX2 static inline void add_to(double *sums, __m256d values) {
    _mm256_storeu_pd(sums, _mm256_loadu_pd(sums) + values);
}

/* Compare some vectors from the place `at` on. The last arguments are constants, once inlined. */
AVX2 static inline __attribute__((always_inline)) void
compare_vectors(Comparison *comparison, const double *x, int at, const __m256i *wanted, int vectors,
                int with_drifts) {
    __m256d errors[8], drifts[8];
    for (int i = 0; i < vectors; i++) errors[i] = drifts[i] = _mm256_setzero_pd();
    for (int j = 0; j < comparison->nodes; j++) {
        const double *row = x + at - comparison->lags[j];
        for (int i = 0; i < vectors; i++) {
            __m256d values = wanted ? _mm256_maskload_pd(row, *wanted) : _mm256_loadu_pd(row + 4 * i);
            errors[i] += comparison->weights[j] * values;
            if (with_drifts) drifts[i] += comparison->derivatives[j] * values;
        }
    }
    for (int i = 0; i < vectors; i++, at += 4) {
        errors[i] -= comparison->scale *
                     (wanted ? _mm256_maskload_pd(x + at, *wanted) : _mm256_loadu_pd(x + at));
        add_to(comparison->squares + at, errors[i] * errors[i]);
        if (with_drifts) {
            add_to(comparison->products + at, errors[i] * drifts[i]);
            add_to(comparison->slopes + at, drifts[i] * drifts[i]);
        }
    }
}

AVX2 static void compare_avx2(Comparison *comparison, const double *x, int count) {
    int at = 0;
    if (comparison->drifts)
        for (; at + 16 <= count; at += 16) compare_vectors(comparison, x, at, NULL, 4, 1);
    else if (count == COMPARED)
        compare_vectors(comparison, x, 0, NULL, 8, 0), at = count;
    for (; at < count; at += 4) {
        __m256i wanted = first_lanes(count - at);
        if (comparison->drifts)
            compare_vectors(comparison, x, at, &wanted, 1, 1);
        else
            compare_vectors(comparison, x, at, &wanted, 1, 0);
    }
}

AVX2 static inline __m256i words_from(const uint64_t *set, int64_t bit) {
    const uint64_t *at = set + (bit >> 6);
    return _mm256_srlv_epi64(_mm256_loadu_si256((const __m256i *)at), _mm256_set1_epi64x(bit & 63)) |
           _mm256_sllv_epi64(_mm256_loadu_si256((const __m256i *)(at + 1)),
                             _mm256_set1_epi64x(64 - (bit & 63)));
}

AVX2 static int64_t triples_avx2(const uint64_t *outer, const uint64_t *inner, int64_t lag,
                                 int64_t word, int64_t words, uint64_t *found) {
    const uint64_t *middle = inner + (lag >> 6), *last = outer + (lag >> 5);
    for (; word + 4 <= words; word += 4) {
        __m256i ends = _mm256_loadu_si256((const __m256i *)(outer + word)) &
                       words_from(last + word, 2 * lag & 63);
        if (!_mm256_testz_si256(ends, words_from(middle + word, lag & 63))) break;
    }
    return triples_portable(outer, inner, lag, word, words, found);
}

static const Kernels avx2 = {span_avx2, corners_avx2, reduce_avx2, weigh_avx2,
                             compare_avx2, triples_avx2};

static inline const Kernels *vector_kernels(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") ? &avx2 : NULL;
}
#else
static inline const Kernels *vector_kernels(void) { return NULL; }
#endif

#endif
