/* The twins of scalar_loops.h, for vectors of any width.
 *
 * Besides vector.h, they need what C has no operator for:
 *   minimum(a, b), maximum(a, b)  which may do anything with a NaN
 *   unordered(a, b)               whether either is a NaN
 *   any_bit(words)                whether one is set
 *   load_first(x, count)          which reads at most `count` values, and fills up with zeros
 *   rises_among_16(x, next)       whose bit i tells whether next[i] > x[i] */

#define LINE 8 /* doubles in a cache line */

TARGET static int span(const double *x, int64_t count, double *low, double *high) {
    Vector least = all_of(*low), largest = all_of(*high);
    Words nans = {0};
    int64_t i = 0;
    for (; i + 4 * WIDTH <= count; i += 4 * WIDTH) {
        for (int line = 0; line < 4 * WIDTH; line += LINE)
            prefetch(x + i + line, 2048); /* this is mostly the first reading, from main memory */
        Vector a = load(x + i), b = load(x + i + WIDTH);
        Vector c = load(x + i + 2 * WIDTH), d = load(x + i + 3 * WIDTH);
        least = minimum(least, minimum(minimum(a, b), minimum(c, d)));
        largest = maximum(largest, maximum(maximum(a, b), maximum(c, d)));
        nans |= unordered(a, b) | unordered(c, d);
    }
    for (int lane = 0; lane < WIDTH; lane++) {
        *low = smaller(*low, least[lane]);
        *high = larger(*high, largest[lane]);
    }
    return span_scalar(x + i, count - i, low, high) && !any_bit(nans);
}

INLINE uint64_t rises_among_64(const double *x, const double *next) {
    uint64_t bits = 0;
    for (int i = 0; i < 64; i += 16) bits |= rises_among_16(x + i, next + i) << i;
    return bits;
}

TARGET static void rises(const double *x, const double *next, int64_t count, uint64_t *bits) {
    int64_t last = count - 64;
    if (last < 0) {
        rises_scalar(x, next, count, bits);
        return;
    }
    for (int64_t i = 0; i <= last; i += 64) *bits++ = rises_among_64(x + i, next + i);
    if (count % 64) *bits = rises_among_64(x + last, next + last) >> (64 - count % 64);
}

TARGET static int64_t corners(const double *x, int64_t first, int64_t stop, int32_t *found) {
    int64_t count = 0;
    uint64_t rose = x[first] > x[first - 1];
    for (; first + 64 <= stop; first += 64) {
        uint64_t rising = rises_among_64(x + first, x + first + 1);
        uint64_t bits = rising ^ (rising << 1 | rose);
        int32_t *at = found + count;
        rose = rising >> 63;
        count += __builtin_popcountll(bits);
        do { /* several at a time, so that their number seldom upsets a branch */
            for (int i = 0; i < CORNER_PADDING; i++, bits &= bits - 1)
                *at++ = (int32_t)(first + lowest_bit(bits | 1ull << 63));
        } while (bits);
    }
    return count + corners_scalar(x, first, stop, found + count);
}

typedef struct {
    Vector low, high, rise, fall;
} Lanes;

INLINE Lanes no_lanes(void) {
    return (Lanes){all_of(INFINITY), all_of(-INFINITY), all_of(0), all_of(0)};
}

INLINE void lanes_add(Lanes *lanes, Vector values) {
    lanes->low = minimum(lanes->low, values);
    lanes->high = maximum(lanes->high, values);
    lanes->fall = maximum(lanes->fall, lanes->high - values);
    lanes->rise = maximum(lanes->rise, values - lanes->low);
}

INLINE void lanes_store(const Lanes *lanes, double sigma, double *first, double *second) {
    Words rises = (Words)(lanes->rise > sigma), falls = (Words)(lanes->fall > sigma);
    store(first, choose(falls, (Vector)((Words)lanes->high | rises), lanes->low)); /* or a NaN */
    store(second, choose(falls, lanes->low, lanes->high));
}

/* Carry all lanes through some rows, while fetching those that are `ahead` further on. */
INLINE void add_rows(Lanes *all, const double *const *rows, int count, int64_t lanes, int ahead) {
    int64_t lane = 0;
    for (; lane + 2 * WIDTH <= lanes; lane += 2 * WIDTH, all += 2) {
        Lanes left = all[0], right = all[1];
        for (int row = 0; row < count; row++) {
            prefetch(rows[row + ahead], 8 * lane);
            lanes_add(&left, load(rows[row] + lane));
            lanes_add(&right, load(rows[row] + lane + WIDTH));
        }
        all[0] = left;
        all[1] = right;
    }
    for (; lane < lanes; lane += WIDTH, all++) {
        Lanes rest = *all;
        for (int row = 0; row < count; row++) {
            prefetch(rows[row + ahead], 8 * lane);
            prefetch(rows[row + ahead], 8 * (lanes - 1));
            lanes_add(&rest, load_first(rows[row] + lane, lanes - lane));
        }
        *all = rest;
    }
}

/* Whether two vectors of lanes never fall, from one row to the last in steps of `way`. */
INLINE int never_fall(const double *const *rows, int count, int way, int64_t lane) {
    Vector left = load(*rows + lane), right = load(*rows + lane + WIDTH);
    Words falls = {0};
#pragma GCC unroll 2
    for (int row = 1; row < count; row++) {
        const double *next = rows[way * row] + lane;
        falls |= (Words)(load(next) < left) | (Words)(load(next + WIDTH) < right);
        left = load(next), right = load(next + WIDTH);
    }
    return !any_bit(falls);
}

/* From the cache, a few lanes can go through all rows without leaving the registers.
 *
 * On a flank, only the first and the last row matter, and showing that takes a third of the work.
 * It is tried as long as it succeeds more often than not, which in noise it does not. */
INLINE void reduce_cached(const double *const *rows, int count, int64_t lanes, double sigma,
                          double *first, double *second) {
    const double *const *last = rows + count - 1;
    int credit = count > 4 ? 2 : 0;
    int64_t done = 0;
    for (; done < lanes && lanes >= 2 * WIDTH; done += 2 * WIDTH) {
        int64_t lane = done + 2 * WIDTH <= lanes ? done : lanes - 2 * WIDTH; /* the last overlap */
        Lanes left = no_lanes(), right = left;
        int64_t end = lane + 2 * WIDTH - 1;
        int stride = 1, rises = rows[0][lane] <= last[0][lane];
        if (credit > 0 && rises == (rows[0][end] <= last[0][end])) {
            int is_flank = never_fall(rises ? rows : last, count, rises ? 1 : -1, lane);
            credit += is_flank ? 1 : -1;
            stride = is_flank ? count - 1 : 1;
        }
        for (int row = 0; row < count; row += stride) {
            lanes_add(&left, load(rows[row] + lane));
            lanes_add(&right, load(rows[row] + lane + WIDTH));
        }
        lanes_store(&left, sigma, first + lane, second + lane);
        lanes_store(&right, sigma, first + lane + WIDTH, second + lane + WIDTH);
    }
    for (; done < lanes; done += WIDTH) {
        int64_t lane = done && done + WIDTH > lanes ? lanes - WIDTH : done;
        Lanes rest = no_lanes();
        for (int row = 0; row < count; row++)
            lanes_add(&rest, lanes < WIDTH ? load_first(rows[row], lanes) : load(rows[row] + lane));
        lanes_store(&rest, sigma, first + lane, second + lane);
    }
}

TARGET static void reduce(const double *const *rows, int count, int64_t lanes, int cached,
                          double sigma, double *first, double *second) {
    if (cached) {
        reduce_cached(rows, count, lanes, sigma, first, second);
        return;
    }
    Lanes all[MOST_LANES / WIDTH];
    /* Long rows are read a few at a time, as memory serves only so many streams well. */
    int group = lanes < 16 ? count : 8, ahead = lanes < 64 ? ROWS_AHEAD : 8;
    for (int64_t lane = 0; lane < lanes; lane += WIDTH) all[lane / WIDTH] = no_lanes();
    for (int row = 0; row < count; row += group)
        add_rows(all, rows + row, count - row < group ? count - row : group, lanes, ahead);
    for (int64_t lane = 0; lane < lanes; lane += WIDTH)
        lanes_store(all + lane / WIDTH, sigma, first + lane, second + lane);
}

/* Weigh some vectors from the lane `at` on. Their number is a constant, once inlined. */
INLINE void weigh_vectors(const double *const *rows, const double *weights, int count, int at,
                          int vectors, double *sums) {
    Vector totals[8];
    for (int i = 0; i < vectors; i++) totals[i] = all_of(0);
    for (int row = 0; row < count; row++)
        for (int i = 0; i < vectors; i++)
            totals[i] += weights[row] * load(rows[row] + at + WIDTH * i);
    for (int i = 0; i < vectors; i++) store(sums + at + WIDTH * i, totals[i]);
}

TARGET static void weigh(const double *const *rows, const double *weights, int count, int lanes,
                         double *sums) {
    int lane = 0, last = lanes - 2 * WIDTH;
    if (last < 0) {
        weigh_scalar(rows, weights, count, lanes, sums);
        return;
    }
    for (; lane + 8 * WIDTH <= lanes; lane += 8 * WIDTH) /* eight sums hide the latency of adding */
        weigh_vectors(rows, weights, count, lane, 8, sums);
    for (; lane < lanes; lane += 2 * WIDTH) /* the last lanes overlap those before */
        weigh_vectors(rows, weights, count, lane < last ? lane : last, 2, sums);
}

INLINE void add_to(double *sums, Vector values) { store(sums, load(sums) + values); }

/* Compare some vectors from the place `at` on, but for the first `done` places of each, which get
 * errors of zero. All other numbers are constants, once inlined. */
INLINE void compare_vectors(Comparison *comparison, const double *x, int at, int done, int vectors,
                            int with_drifts) {
    static const double places[] = {0, 1, 2, 3};
    Words wanted = (Words)(load(places) >= (double)done);
    Vector errors[8], drifts[8];
    for (int i = 0; i < vectors; i++) errors[i] = drifts[i] = all_of(0);
    for (int j = 0; j < comparison->nodes; j++) {
        const double *row = x + at - comparison->lags[j];
        for (int i = 0; i < vectors; i++) {
            Vector values = load(row + WIDTH * i);
            errors[i] += comparison->weights[j] * values;
            if (with_drifts) drifts[i] += comparison->derivatives[j] * values;
        }
    }
    for (int i = 0; i < vectors; i++, at += WIDTH) {
        errors[i] -= comparison->scale * load(x + at);
        if (done) {
            errors[i] = choose(wanted, errors[i], all_of(0));
            drifts[i] = choose(wanted, drifts[i], all_of(0));
        }
        add_to(comparison->squares + at, errors[i] * errors[i]);
        if (with_drifts) {
            add_to(comparison->products + at, errors[i] * drifts[i]);
            add_to(comparison->slopes + at, drifts[i] * drifts[i]);
        }
    }
}

INLINE void compare_block(Comparison *comparison, const double *x, int count, int with_drifts) {
    int at = 0, most = with_drifts ? 4 : 8; /* eight sums hide the latency of adding */
    for (; at + most * WIDTH <= count; at += most * WIDTH)
        compare_vectors(comparison, x, at, 0, most, with_drifts);
    for (; at + 2 * WIDTH <= count; at += 2 * WIDTH)
        compare_vectors(comparison, x, at, 0, 2, with_drifts);
    for (; at < count; at += WIDTH) {
        int overlap = at + WIDTH > count ? at + WIDTH - count : 0;
        compare_vectors(comparison, x, at - overlap, overlap, 1, with_drifts);
    }
}

TARGET static void compare(Comparison *comparison, const double *x, int count) {
    if (count < WIDTH)
        compare_scalar(comparison, x, count);
    else if (comparison->drifts)
        compare_block(comparison, x, count, 1);
    else
        compare_block(comparison, x, count, 0);
}

/* As `bits_from`, for a position within the first word. */
INLINE Words words_from(const uint64_t *set, int bit) {
    return load_words(set) >> bit | load_words(set + 1) << 1 << (63 - bit);
}

TARGET static int64_t triples(const uint64_t *outer, const uint64_t *inner, int64_t lag,
                              int64_t word, int64_t words, uint64_t *found) {
    const uint64_t *middle = inner + (lag >> 6), *last = outer + (lag >> 5);
    for (; word + 4 <= words; word += 4) {
        Words any = {0};
        for (int i = 0; i < 4; i += WIDTH)
            any |= load_words(outer + word + i) & words_from(middle + word + i, lag & 63) &
                   words_from(last + word + i, 2 * lag & 63);
        if (any_bit(any)) break;
    }
    return triples_scalar(outer, inner, lag, word, words, found);
}

static const Kernels kernels = {span, corners, rises, reduce, weigh, compare, triples};
