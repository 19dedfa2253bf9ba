/* The AVX2 twins of the loops in kernels.h, which includes this file where it can be compiled. */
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

/* Lanes that are not wanted are zero, and so add nothing to any sum. */
AVX2 static inline __m256d load_lanes(const double *x, const __m256i *wanted) {
    return wanted ? _mm256_maskload_pd(x, *wanted) : _mm256_loadu_pd(x);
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
            __m256d values = load_lanes(row + 4 * i, wanted);
            errors[i] += comparison->weights[j] * values;
            if (with_drifts) drifts[i] += comparison->derivatives[j] * values;
        }
    }
    for (int i = 0; i < vectors; i++, at += 4) {
        errors[i] -= comparison->scale * load_lanes(x + at, wanted);
        add_to(comparison->squares + at, errors[i] * errors[i]);
        if (with_drifts) {
            add_to(comparison->products + at, errors[i] * drifts[i]);
            add_to(comparison->slopes + at, drifts[i] * drifts[i]);
        }
    }
}

AVX2 static void compare_avx2(Comparison *comparison, const double *x, int count) {
    int at = 0;
    if (!comparison->drifts && count == COMPARED) { /* eight sums hide the latency of adding */
        compare_vectors(comparison, x, 0, NULL, 8, 0);
        return;
    }
    for (; comparison->drifts && at + 16 <= count; at += 16)
        compare_vectors(comparison, x, at, NULL, 4, 1);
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
    __m256i shift = _mm256_set1_epi64x(bit & 63);
    return _mm256_srlv_epi64(_mm256_loadu_si256((const __m256i *)at), shift) |
           _mm256_sllv_epi64(_mm256_loadu_si256((const __m256i *)(at + 1)), 64 - shift);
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
