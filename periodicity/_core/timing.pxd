from libc.stdint cimport int64_t

from .leaves cimport Fraction, Leaf
from .series cimport Series
from .witness cimport Witness


cdef enum:
    SUSPECTS = 4


cdef struct Range:
    Fraction lower
    Fraction upper


# Goes through the ranges of periods that the times of the turning points admit.
cdef struct Timing:
    int64_t extrema  # per period, in the current range
    Range admitted
    int64_t anchor, anchor_time  # an early turning point, and how late it can be
    int64_t suspects[SUSPECTS]  # turning points that were found out of step
    int64_t suspect_count


cdef void reset_timing(Timing* timing, const Series* series) noexcept nogil
cdef bint admit(Timing* timing, const Series* series, Range wanted) noexcept nogil
cdef void suspect(
    Timing* timing, const Series* series, const Leaf* leaf, const Witness* witness
) noexcept nogil
