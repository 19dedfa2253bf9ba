"""From the criterion to the verdict on one point of a sweep."""

from libc.math cimport NAN
from libc.stdint cimport int64_t

from .leaves cimport fraction, least, less
from .repeats cimport period_of
from .search cimport first_interval
from .state cimport select, set_allowances, trim_padding


cdef Fraction longest_period(const State* state, const Options* options) noexcept nogil:
    cdef Fraction half = fraction((state.stop - state.start - 1) // 2, 1)
    if options.max_period.num == 0:
        return half
    if state.stop - state.start == state.length:
        return options.max_period
    return least(options.max_period, half)


cdef Verdict judge(State* state, const Options* options) noexcept nogil:
    cdef Verdict verdict
    cdef Fraction longest
    cdef int64_t member, start
    cdef bint any_varies
    verdict.status = INVALID
    verdict.interval = Interval(fraction(0, 0), fraction(0, 0), 0)
    verdict.period = verdict.allowance = verdict.onset = NAN
    if not trim_padding(state):
        return verdict
    start = max(state.start, options.transient)
    if state.stop - start < LEAST_SAMPLES or not select(state, start, state.stop):
        return verdict
    any_varies, longest = set_allowances(state, options.rtol), longest_period(state, options)
    if any_varies and not less(options.min_period, longest):
        return verdict

    verdict.allowance = 0
    for member in range(state.count):
        verdict.allowance = max(verdict.allowance, state.members[member].allowance)
    if not any_varies:
        verdict.status, verdict.onset = CONSTANT, start
    elif first_interval(state, options.min_period, longest, &verdict.interval):
        verdict.status, verdict.onset = PERIODIC, start
        verdict.period = period_of(state, &verdict.interval)
    else:
        verdict.status, verdict.interval.peaks = APERIODIC, 0
    return verdict
