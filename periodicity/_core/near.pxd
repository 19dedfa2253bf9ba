from .leaves cimport Fraction
from .search cimport Interval
from .state cimport State


# Where to look for a period.
cdef struct Quest:
    Fraction shortest  # excluded
    Fraction longest
    bint discrete
    double near  # NaN for the bare criterion


cdef enum Outcome:
    NO_PERIOD, AT_ALLOWANCE, ABOVE_ALLOWANCE


cdef Outcome true_period(State* state, const Quest* quest, Interval* interval) noexcept nogil
