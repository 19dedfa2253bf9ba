from libc.stdint cimport int64_t

from .leaves cimport Fraction, Leaf, Point
from .series cimport Series
from .tracker cimport TRAIL, Tracker


# Points of the fold that zigzag between two samples of the series, the first and the last point.
cdef struct Witness:
    int count  # 0 if the zigzag was too long to keep
    Point points[TRAIL + 2]
    double values[TRAIL + 2]  # infinite for an end that only bounds the time
    double first_sign


cdef void extract(
    Witness* witness, const Tracker* tracker, const Series* series, const Leaf* leaf
) noexcept nogil
cdef Fraction reach(
    Witness* witness, const Series* series, const Leaf* leaf, int side, Fraction limit,
    int64_t patience,
) noexcept nogil
