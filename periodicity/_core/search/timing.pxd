from libc.stdint cimport int64_t

from ..criterion.leaves cimport Fraction
from .triples cimport Triples


cdef enum:
    SUSPECTS = 4
    SLOPES = 2


cdef struct Range:
    Fraction lower
    Fraction upper


# Samples in the middle of a move, often one and the same: `started` is out of the allowance of
# the move's start, and `unfinished` of its end.
cdef struct Slope:
    int64_t move
    int64_t started, unfinished


# The tallest inner maximum, or the deepest minimum, that has been seen. Values are times `sign`.
cdef struct Record:
    int64_t turn
    double sign, height
    double shoulder  # the higher sample beside it that is far from the next turning point


# Goes through the ranges of periods that the times of the turning points admit.
cdef struct Timing:
    int64_t extrema  # per period, in the current range
    Range admitted
    Slope slopes[SLOPES]
    int64_t anchor, anchor_time  # an early turning point, and how late it can be
    int64_t suspects[SUSPECTS]  # turning points that were found out of step
    int64_t suspect_count
    bint has_records
    Record records[2]  # one of each kind
    Triples triples
