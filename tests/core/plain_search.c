/* The oracle's search, compiled so that it can take thousands of samples. It checks every leaf on
 * the whole repeated fold, and shares no code or shortcut with the package. */
#include <stdint.h>

typedef struct {
    double sigma, low, high, furthest;
    int64_t count;
    int first, last;
} Moves;

static void add(Moves *moves, double value) {
    if (moves->count == 0) {
        if (value < moves->low) moves->low = value;
        if (value > moves->high) moves->high = value;
        if (moves->high - moves->low > moves->sigma) {
            moves->first = moves->last = value == moves->high ? 1 : -1;
            moves->count = 1;
            moves->furthest = value;
        }
    } else if (moves->last * (value - moves->furthest) > 0) {
        moves->furthest = value;
    } else if (moves->last * (moves->furthest - value) > moves->sigma) {
        moves->last = -moves->last;
        moves->count++;
        moves->furthest = value;
    }
}

static int complies(const double *x, int64_t n, Moves own, int64_t p, int64_t q, int64_t r,
                    int64_t s) {
    Moves fold = {own.sigma, x[0], x[0], x[0], 0, 0, 0};
    for (int64_t tick = 0, i = 0; tick <= (n - 1) * (q + s); tick++, i += i < p ? r : -p) {
        if (i < n) add(&fold, x[i]);
        if (fold.count > own.count + 2) return 0; /* more than the corrections can take back */
    }
    return fold.count - (fold.first != own.first) - (fold.last != own.last) == own.count;
}

/* Writes the first maximal run of leaves in (2, max_period] to `bounds`, which starts as zeros. */
void first_interval(const double *x, int64_t members, int64_t n, double sigma, int64_t max_period,
                    int64_t *bounds) {
    Moves own[members];
    for (int64_t m = 0; m < members; m++) {
        own[m] = (Moves){sigma, x[m * n], x[m * n], x[m * n], 0, 0, 0};
        for (int64_t i = 0; i < n; i++) add(&own[m], x[m * n + i]);
    }
    int64_t p = 2, q = 1, s = (n - 2) / 2, r = 2 * s + 1;
    while (p < max_period * q) {
        int accepted = 1;
        for (int64_t m = 0; m < members && accepted; m++)
            accepted = complies(x + m * n, n, own[m], p, q, r, s);
        if (accepted) {
            if (!bounds[0]) bounds[0] = p, bounds[1] = q;
            bounds[2] = r, bounds[3] = s;
        } else if (bounds[0]) {
            return;
        }
        int64_t times = (n - 1 + p) / r, next_r = times * r - p, next_s = times * s - q;
        p = r, q = s, r = next_r, s = next_s;
    }
}
