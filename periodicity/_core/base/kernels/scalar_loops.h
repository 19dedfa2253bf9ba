/* The kernels in plain C. They define the results, and finish what is too short for a vector. */
#include <math.h>

#include "../kernels.h"
#include "../platform.h"

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static inline int span_scalar(const double *x, int64_t count, double *low, double *high) {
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

static inline int64_t corners_scalar(const double *x, int64_t first, int64_t stop, int32_t *found) {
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

static inline uint64_t rises_among(const double *x, const double *next, int64_t count) {
    uint64_t bits = 0;
    for (int64_t i = count - 1; i >= 0; i--) bits = 2 * bits + (next[i] > x[i]);
    return bits;
}

static inline void rises_scalar(const double *x, const double *next, int64_t count,
                                uint64_t *bits) {
    for (int64_t i = 0; i < count; i += 64)
        *bits++ = rises_among(x + i, next + i, count - i < 64 ? count - i : 64);
}

/* Lanes are the inner loop, so that compilers vectorise it with whatever the processor has. */
static inline void reduce_scalar(const double *const *rows, int count, int64_t lanes, int cached,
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

static inline void weigh_scalar(const double *const *rows, const double *weights, int count,
                                int lanes, double *sums) {
    for (int lane = 0; lane < lanes; lane++) sums[lane] = 0;
    for (int row = 0; row < count; row++) {
        double weight = weights[row];
        for (int lane = 0; lane < lanes; lane++) sums[lane] += weight * rows[row][lane];
    }
}

static inline void compare_scalar(Comparison *comparison, const double *x, int count) {
    const double *rows[NODES];
    double errors[COMPARED], drifts[COMPARED];
    for (int j = 0; j < comparison->nodes; j++) rows[j] = x - comparison->lags[j];
    weigh_scalar(rows, comparison->weights, comparison->nodes, count, errors);
    for (int i = 0; i < count; i++) {
        errors[i] -= comparison->scale * x[i];
        comparison->squares[i] += errors[i] * errors[i];
    }
    if (!comparison->drifts) return;
    weigh_scalar(rows, comparison->derivatives, comparison->nodes, count, drifts);
    for (int i = 0; i < count; i++) {
        comparison->products[i] += errors[i] * drifts[i];
        comparison->slopes[i] += drifts[i] * drifts[i];
    }
}

static inline int64_t triples_scalar(const uint64_t *outer, const uint64_t *inner, int64_t lag,
                                     int64_t word, int64_t words, uint64_t *found) {
    while (word < words && !(*found = triples_at(outer, inner, lag, word))) word++;
    return word;
}
