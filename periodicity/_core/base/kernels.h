/* The loops that touch every sample. The folder `kernels` has each as scalar code, and as a twin
 * for vectors. Twins round in the same places, so their results are identical. */
#ifndef PERIODICITY_KERNELS_H
#define PERIODICITY_KERNELS_H

#include <stdint.h>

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
    /* Bit i tells whether next[i] > x[i]. The last word is filled up with zeros. */
    void (*rises)(const double *x, const double *next, int64_t count, uint64_t *bits);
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

/* Each is NULL where the compiler or the processor cannot provide it, but for the scalar one. */
const Kernels *scalar_kernels(void);
const Kernels *portable_kernels(void); /* with 128-bit vectors: SSE2 or NEON */
const Kernels *avx2_kernels(void);

/* 64 bits from any position. The second shift is in two steps, as one by 64 is undefined. */
static inline uint64_t bits_from(const uint64_t *set, int64_t bit) {
    return set[bit >> 6] >> (bit & 63) | set[(bit >> 6) + 1] << 1 << (63 - (bit & 63));
}

static inline uint64_t triples_at(const uint64_t *outer, const uint64_t *inner, int64_t lag,
                                  int64_t word) {
    return outer[word] & bits_from(inner, 64 * word + lag) & bits_from(outer, 64 * word + 2 * lag);
}

#endif
