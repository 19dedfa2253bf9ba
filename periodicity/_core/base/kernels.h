/* The loops that touch every sample, as portable functions. Each has an AVX2 twin.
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
#include "kernels_avx2.h"
#else
static inline const Kernels *vector_kernels(void) { return NULL; }
#endif

#endif
