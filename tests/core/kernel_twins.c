/* Check each set of vector kernels that this machine can run against the scalar one.
 *
 * It prints their names, and last a digest of all results, which must be the same on any machine.
 * Every array touches a forbidden page, at its end or at its start, so a stray access crashes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "kernels.h"

enum { ROUNDS = 1500, ROOM = 1 << 16, PLACES = 3, MOST_ROWS = 12 };

static char *places[PLACES];
static uint64_t state, digest;

static uint64_t draw(uint64_t bound) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 24) % bound;
}

static double real(void) { return (double)draw(1ull << 40) / 3 / (1ull << 37) - 1; }

static void *fenced(int place, size_t size) { return places[place] + (draw(2) ? ROOM - size : 0); }

static void note_bits(uint64_t bits) { digest = (digest ^ digest >> 29 ^ bits) * 1099511628211u; }

/* The sign of a zero and the kind of a NaN are left open. */
static void note(const double *values, int count) {
    for (int i = 0; i < count; i++) {
        uint64_t bits = isnan(values[i]);
        if (!bits && values[i] != 0) memcpy(&bits, values + i, sizeof bits);
        note_bits(bits);
    }
}

/* Noise, a few levels, or a walk that seldom turns. */
static double *series(int count) {
    double *x = fenced(0, count * sizeof *x), value = 0, sign = 1;
    int kind = draw(3);
    for (int i = 0; i < count; i++) {
        sign = draw(100) ? sign : -sign;
        x[i] = value = kind == 0 ? real() : kind == 1 ? sign * draw(3) : value + sign * draw(8) / 7;
    }
    return x;
}

static void try_span(const Kernels *kernels) {
    static const double strange[] = {NAN, INFINITY, -INFINITY};
    int count = draw(100);
    double *x = series(count), extent[] = {INFINITY, -INFINITY};
    if (draw(2)) extent[0] = extent[1] = real();
    if (count && draw(2)) {
        int at = draw(count);
        x[at] = strange[draw(3)];
    }
    int finite = kernels->span(x, count, extent, extent + 1);
    note_bits(finite);
    if (finite) note(extent, 2);
}

static void try_corners(const Kernels *kernels) {
    int n = 2 + draw(300), origin = draw(2) * n; /* the core counts from either end */
    double *x = series(n);
    int32_t *found = fenced(1, (n - 2 + CORNER_PADDING) * sizeof *found);
    int64_t count = kernels->corners(x + origin, 1 - origin, n - 1 - origin, found);
    note_bits(count);
    for (int i = 0; i < count; i++) note_bits(found[i]);
}

static void try_rises(const Kernels *kernels) {
    int count = 1 + draw(300), gap = 1 + draw(20), words = (count + 63) / 64, backwards = draw(2);
    double *x = series(count + gap);
    uint64_t *bits = fenced(1, words * sizeof *bits);
    kernels->rises(x + backwards * gap, x + !backwards * gap, count, bits);
    for (int word = 0; word < words; word++) note_bits(bits[word]);
}

/* Rows of `lanes` samples. The first and the last lie at the two ends of their series. */
static void pick_rows(const double **rows, int count, int lanes) {
    int step = 1 + draw(3), backwards = draw(2);
    double *x = series((count - 1) * step + lanes);
    for (int row = 0; row < count; row++) rows[backwards ? count - 1 - row : row] = x + row * step;
}

static void try_reduce(const Kernels *kernels) {
    int count = 1 + draw(MOST_ROWS), lanes = 1 + draw(draw(8) ? 40 : MOST_LANES), cached = draw(2);
    const double *rows[MOST_ROWS + ROWS_AHEAD] = {0};
    double *first = fenced(1, (lanes + 3) * sizeof *first);
    double *second = fenced(2, (lanes + 3) * sizeof *second);
    pick_rows(rows, count, lanes);
    kernels->reduce(rows, count, lanes, cached, draw(4) / 2.0, first, second);
    note(first, lanes);
    note(second, lanes);
}

static void try_weigh(const Kernels *kernels) {
    int count = 1 + draw(MOST_ROWS), lanes = 1 + draw(80);
    const double *rows[MOST_ROWS];
    double weights[MOST_ROWS], *sums = fenced(1, lanes * sizeof *sums);
    pick_rows(rows, count, lanes);
    for (int row = 0; row < count; row++) weights[row] = real();
    kernels->weigh(rows, weights, count, lanes, sums);
    note(sums, lanes);
}

static void try_compare(const Kernels *kernels) {
    int64_t lags[NODES];
    Comparison sums = {.lags = lags};
    sums.nodes = 1 + draw(NODES), sums.drifts = draw(2), sums.scale = real();
    for (int j = 0; j < sums.nodes; j++)
        lags[j] = sums.nodes - j, sums.weights[j] = real(), sums.derivatives[j] = real();
    for (int block = 0; block < 3; block++) {
        int count = draw(2) ? COMPARED : 1 + draw(COMPARED);
        kernels->compare(&sums, series(sums.nodes + count) + sums.nodes, count);
    }
    note(sums.squares, COMPARED);
    note(sums.products, COMPARED);
    note(sums.slopes, COMPARED);
}

static uint64_t *bit_set(int place, int words) {
    uint64_t *set = fenced(place, (words + TRIPLE_PADDING) * sizeof *set);
    memset(set, 0, (words + TRIPLE_PADDING) * sizeof *set);
    for (int bit = draw(20); bit < 64 * words; bit += 1 + draw(20))
        set[bit >> 6] |= 1ull << (bit & 63);
    return set;
}

static void try_triples(const Kernels *kernels) {
    int words = 1 + draw(40), lag = 1 + draw(32 * words), stop = words - lag / 32;
    uint64_t *outer = bit_set(0, words), *inner = bit_set(1, words), found;
    for (int64_t word = 0; word < stop; word++) {
        word = kernels->triples(outer, inner, lag, word, stop, &found);
        note_bits(word);
        if (word < stop) note_bits(found);
    }
}

static uint64_t digest_of(void (*trial)(const Kernels *), const Kernels *kernels) {
    state = digest = 1;
    for (int round = 0; round < ROUNDS; round++) trial(kernels);
    return digest;
}

int main(void) {
    void (*trials[])(const Kernels *) = {try_span,  try_corners, try_rises,  try_reduce,
                                         try_weigh, try_compare, try_triples};
    const char *kernel_names[] = {"span",  "corners", "rises",  "reduce",
                                  "weigh", "compare", "triples"};
    const Kernels *sets[] = {portable_kernels(), avx2_kernels()};
    const char *set_names[] = {"portable", "avx2"};
    uint64_t all = 0;
    int failures = 0;
    for (int place = 0; place < PLACES; place++) {
        char *room = mmap(NULL, 3 * ROOM, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (room == MAP_FAILED || mprotect(room + ROOM, ROOM, PROT_READ | PROT_WRITE)) return 2;
        places[place] = room + ROOM;
    }
    for (size_t kernel = 0; kernel < sizeof trials / sizeof *trials; kernel++) {
        uint64_t expected = digest_of(trials[kernel], scalar_kernels());
        all ^= expected;
        for (int set = 0; set < 2; set++) {
            if (sets[set] && digest_of(trials[kernel], sets[set]) != expected) {
                fprintf(stderr, "%s differs in the %s set\n", kernel_names[kernel], set_names[set]);
                failures++;
            }
        }
    }
    for (int set = 0; set < 2; set++)
        if (sets[set]) puts(set_names[set]);
    printf("%016llx\n", (unsigned long long)all);
    return failures > 0;
}
