from libc.stdint cimport int64_t

from ..criterion.leaves cimport Fraction
from ..search.api cimport Interval
from ..search.members cimport Part, Workspace


# Python takes the names and their order from here, so a new status is added only here.
cpdef enum Status:
    PERIODIC, NEARLY_PERIODIC, CONSTANT, APERIODIC, INVALID


cdef enum:
    LEAST_SAMPLES = 3  # with fewer, nothing can turn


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
    # What was judged, with the allowances that the status needs. It is undefined for an invalid
    # series, and its arrays last until the next verdict.
    Part part


cdef inline bint has_period(Status status) noexcept nogil:
    return status == PERIODIC or status == NEARLY_PERIODIC


cdef double asked_allowance(const Part* part, int64_t index, double rtol) noexcept nogil
cdef Verdict judge(Workspace* space, const Options* options) noexcept nogil
cdef bint obeys_period(Workspace* space, const Options* options, double period) noexcept nogil
