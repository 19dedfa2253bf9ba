from .search cimport Interval
from .state cimport State


cdef struct Doubt:
    bint refuted  # the period is a false multiple, or a chance recurrence
    double rival  # else the longest fraction of it that the data cannot tell from it, or 0
    double drift  # how far the series moves away all the same, as a share of its range, or 0


cdef Doubt examine(
    State* state, const Interval* interval, const double* errors, double min_period, bint discrete
) noexcept nogil
