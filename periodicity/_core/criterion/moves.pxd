from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from ..base.runtime cimport Buffer, Runtime, checked


# Where the samples before `end` start or stop rising. Only there, and at the ends, can a move end.
# They depend neither on the allowance nor on the first sample, so all searches share them.
cdef struct Corners:
    const double* end  # NULL if there are none yet
    int64_t n  # samples that were scanned
    int64_t count
    int32_t* samples  # counted from `end`, so they are negative
    Buffer storage


# Finite samples and their moves. Move j runs from turning point j - 1 to turning point j.
cdef struct Series:
    Runtime* runtime
    const double* x
    int64_t n
    double sigma
    int64_t moves
    double first_sign  # of move 1: 1 for up, -1 for down
    int64_t moved  # the sample that completes move 1
    # The largest retreat that made no move, and the least that made one. Any allowance between
    # them finds the same later moves.
    double ignored, heeded
    int32_t* turns  # the samples of turning points 0 to `moves`
    Corners corners
    Buffer storage


# A move that is under way, while samples are read one by one.
cdef struct Move:
    double sign  # 1 for up, -1 for down
    double furthest  # times the sign
    int64_t at  # the first sample that got so far
    double ignored, heeded  # as in a Series


cdef inline Move move_from(double sign, double value, int64_t sample) noexcept nogil:
    return Move(sign, sign * value, sample, 0, INFINITY)


cdef inline int64_t turn_before(
    Move* move, double value, int64_t sample, double sigma
) noexcept nogil:
    """Read a sample. If it begins the next move, return the turning point of this one, else -1."""
    cdef int64_t turn = move.at
    cdef double retreat
    value *= move.sign
    retreat = move.furthest - value
    if retreat > sigma:
        move.sign, move.furthest, move.at = -move.sign, -value, sample
        move.heeded = min(retreat, move.heeded)
        return turn
    move.at += (sample - turn) & -<int64_t>(value > move.furthest)  # noise would upset a branch
    move.furthest, move.ignored = max(value, move.furthest), max(retreat, move.ignored)
    return -1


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


cdef inline int64_t crossing(
    const Series* series, int64_t move, double level, int side
) noexcept nogil:
    """A sample of a move that is past `level` (`side` 1) or short of it (-1), or -1 for none.

    It is so by more than the allowance, and bisection finds one that is next to one that is not.
    """
    cdef int64_t far = turn_at(series, move - (side < 0)), near = turn_at(series, move - (side > 0))
    cdef int64_t middle, is_far
    cdef double sign = side * sign_of(series, move)
    if not beyond(series, sign, value_at(series, far), level):
        return -1
    while side * (far - near) > 1:
        middle = (far + near) >> 1
        is_far = -<int64_t>beyond(series, sign, value_at(series, middle), level)
        far, near = far + ((middle - far) & is_far), near + ((middle - near) & ~is_far)
    return far
