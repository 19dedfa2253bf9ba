from libc.stdint cimport int32_t, int64_t

from .runtime cimport Buffer, Runtime, checked


# Finite samples and their moves. Move j runs from turning point j - 1 to turning point j.
cdef struct Series:
    Runtime* runtime
    const double* x
    int64_t n
    double sigma
    int64_t moves
    double first_sign  # of move 1: 1 for up, -1 for down
    int32_t* turns  # the samples of turning points 0 to `moves`
    Buffer storage


cdef bint find_turns(Series* series) noexcept nogil
cdef int64_t turn_from(const Series* series, int64_t sample) noexcept nogil


cdef inline double value_at(const Series* series, int64_t sample) noexcept nogil:
    return series.x[checked(sample, series.n)]


cdef inline int64_t turn_at(const Series* series, int64_t turn) noexcept nogil:
    return series.turns[checked(turn, series.moves + 1)]


cdef inline double turn_value(const Series* series, int64_t turn) noexcept nogil:
    return value_at(series, turn_at(series, turn))


cdef inline double sign_of(const Series* series, int64_t turn) noexcept nogil:
    """1 if that turning point is a maximum, -1 if it is a minimum."""
    return series.first_sign if turn & 1 else -series.first_sign


cdef inline bint beyond(const Series* series, double sign, double a, double b) noexcept nogil:
    """Whether `a` exceeds `b` by more than the allowance, in the direction of `sign`."""
    return sign * (a - b) > series.sigma
