from libc.stdint cimport int64_t, uint64_t

from ..base.runtime cimport Buffer
from .tracker cimport TRAIL, Mark, Tracker


cdef enum:
    BLOCK = 128  # ticks, of which at least half hold a sample


# Where the fold of the `n` samples before `end` starts or stops rising. That does not depend on
# the allowance, and little on the beginning, so the next check of the same leaf goes on from here.
cdef struct FoldCorners:
    const double* end  # NULL if there are none yet
    int64_t n, p, r
    uint64_t* samples  # a bit for each of the p + r places before `end`
    uint64_t* ticks  # the same in the order of the fold; NULL if the check went by blocks
    Buffer storage


# The scratch space and the findings of a full check.
cdef struct Fold:
    Tracker tracker  # after a failure, where it ended
    Mark trail[TRAIL]
    int64_t extrema  # after a success, the turning points of one period
    Mark* marks
    Buffer mark_storage
    Buffer top_storage  # for the horizon
    FoldCorners corners
    # Two values for each block of the first `ready` cells, as reduced by the kernel.
    int64_t ready, stride
    double* first
    double* second
    Buffer block_storage
