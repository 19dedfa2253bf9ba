from libc.stdint cimport int64_t

from .leaves cimport Fraction
from .search cimport Interval
from .state cimport State


# In the order of periodicity._result.STATUSES.
cdef enum Status:
    PERIODIC, NEARLY_PERIODIC, CONSTANT, APERIODIC, INVALID


cdef enum:
    LEAST_SAMPLES = 3


cdef struct Options:
    double rtol  # NaN if not given
    Fraction min_period
    Fraction max_period  # 0 if not given
    int64_t transient  # samples to discard, from the start of the time axis
    bint auto_transient
    double near  # NaN for the bare criterion
    bint discrete


cdef struct Verdict:
    Status status
    Interval interval  # all zeros without a period
    double period
    double allowance  # the members' largest
    double onset  # the first sample that the verdict covers, or NaN


cdef Verdict judge(State* state, const Options* options) noexcept nogil
