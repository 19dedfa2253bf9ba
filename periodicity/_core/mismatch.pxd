from libc.stdint cimport int64_t

from .runtime cimport Runtime


cdef enum:
    NODES = 12
    BLOCK = 32  # samples that are predicted together
    GLANCE = 8 * BLOCK  # samples that a thinned row keeps


# One member over the selected part.
cdef struct Signal:
    Runtime* runtime
    const double* x
    int64_t n
    double scale  # mismatches are multiplied by this, which makes them shares of the range


# Predicts sample t as the sum of weights[j] * x[t - lags[j]].
cdef struct Stencil:
    int64_t lags[NODES]
    double weights[NODES]
    double drift[NODES]  # the weights' derivatives by the longest shift that the stencil bridges
    bint drifts  # whether those are wanted
    double blur[NODES]  # of a fold: what the nearest node adds, which bounds the error
    int64_t first, stop  # the samples that it can predict


# The samples that are compared with their predictions.
cdef struct Row:
    int64_t first, stop
    bint thinned  # whether a few blocks spread over them will do


# Sums over a row of the error of prediction, and of its derivative by the shift.
cdef struct Mismatch:
    double count
    double squares, products, drifts


cdef Stencil shifted(int64_t n, double shift) noexcept nogil
cdef Stencil folded(int64_t n, double period, int64_t repeats, double advance) noexcept nogil
cdef Stencil rough(int64_t n) noexcept nogil
cdef double noise_gain(const Stencil* stencil) noexcept nogil
cdef void accumulate(
    Mismatch* total, const Signal* signal, const Stencil* stencil, Row row
) noexcept nogil
cdef double best_shift(const Mismatch* mismatch, double limit) noexcept nogil
cdef double least_rms(const Mismatch* mismatch) noexcept nogil
cdef void predict(
    const Signal* signal, const int64_t* lags, const double* weights, int64_t first, int count,
    double* out,
) noexcept nogil


cdef inline Mismatch measure(const Signal* signal, const Stencil* stencil, Row row) noexcept nogil:
    cdef Mismatch mismatch = Mismatch(0, 0, 0, 0)
    accumulate(&mismatch, signal, stencil, row)
    return mismatch


cdef inline double fitted(const Signal* signal, const Stencil* stencil, Row row) noexcept nogil:
    cdef Mismatch mismatch = measure(signal, stencil, row)
    return least_rms(&mismatch)


cdef inline void add(Mismatch* mismatch, double error, double drift) noexcept nogil:
    mismatch.count += 1
    mismatch.squares += error * error
    mismatch.products += error * drift
    mismatch.drifts += drift * drift
