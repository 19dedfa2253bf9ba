from .search cimport Interval
from .state cimport State


cdef struct Doubt:
    bint refuted  # the period is a false multiple, or a chance recurrence
    double rival  # else the longest fraction of it that the data cannot tell from it, or 0
    double drift  # how far the series moves away all the same, as a share of its range, or 0


# How a series differs from one period to the next.
cdef struct Misfit:
    double size  # as a share of the range, or 0 if the blur hides it
    bint fades  # in all members, which makes every multiple of the period false


cdef Doubt examine(
    State* state, const Interval* interval, const double* errors, double min_period, bint discrete
) noexcept nogil
cdef Misfit misfit_of(State* state, const Interval* interval, const double* errors) noexcept nogil
