"""From the criterion to the verdict on one point of a sweep."""

from libc.math cimport NAN, isnan
from libc.stdint cimport int64_t

from .discrete cimport repeating_since
from .leaves cimport as_double, fraction, greatest, least, less
from .near cimport AT_ALLOWANCE, NO_PERIOD, Outcome, Quest, true_period
from .onset cimport extend_back, keep_whole_period
from .repeats cimport period_of
from .rest cimport hovers
from .state cimport Member, select, set_allowances, trim_padding, varies


# Ranges, in allowances.
cdef double HOVERING = 10  # of a run that has shrunk to under `near` of its range
cdef double FAINT = 4  # the same, if it has shrunk only to under SHRUNK
cdef double PRECISE = 1e4  # above this, a series does not repeat after whole samples by chance

cdef double SHRUNK = 0.1  # of the whole run's range


cdef Quest quest_for(const State* state, const Options* options) noexcept nogil:
    cdef Quest quest
    quest.discrete, quest.near = options.discrete, options.near
    quest.shortest = options.min_period
    quest.longest = fraction((state.stop - state.start - 1) // 2, 1)
    if options.max_period.num != 0:
        if state.stop - state.start == state.length:
            quest.longest = options.max_period
        else:
            quest.longest = least(options.max_period, quest.longest)
    return quest


cdef double largest_allowance(const State* state) noexcept nogil:
    cdef double largest = 0
    cdef int64_t member
    for member in range(state.count):
        largest = max(largest, state.members[member].allowance)
    return largest


cdef double largest_swing(const State* state) noexcept nogil:
    """The members' largest range, in allowances; 0 if none varies."""
    cdef double largest = 0
    cdef const Member* member
    cdef int64_t index
    for index in range(state.count):
        member = &state.members[index]
        if varies(member):
            largest = max(largest, (member.high - member.low) / member.allowance)
    return largest


cdef bint cover_hovering(State* state, const Options* options, int64_t earliest) noexcept nogil:
    """If no allowance was given and the run hovers, raise the allowances to cover that."""
    cdef Member* member
    cdef int64_t index
    for index in range(state.count):
        if state.members[index].source.sigma.data != NULL:
            return False
    if not (isnan(options.rtol) and hovers(state, earliest)):
        return False
    for index in range(state.count):
        member = &state.members[index]
        member.allowance = max(member.allowance, 2 * (member.high - member.low))
    return True


cdef Verdict judge(State* state, const Options* options) noexcept nogil:
    cdef Verdict verdict
    cdef Quest quest
    cdef Interval interval
    cdef Outcome outcome = NO_PERIOD
    cdef int64_t earliest
    cdef double swing, whole_swing
    cdef bint shrunk, faint, at_rest
    verdict.status = INVALID
    verdict.interval = Interval(fraction(0, 0), fraction(0, 0), 0)
    verdict.period = verdict.allowance = verdict.onset = NAN
    if not trim_padding(state):
        return verdict
    earliest = max(state.start, options.transient)
    if state.stop - earliest < LEAST_SAMPLES or not select(state, earliest, state.stop):
        return verdict
    # Before halving: the end of a decay is small only by the measure of the whole run.
    set_allowances(state, options.rtol)
    whole_swing = largest_swing(state)
    if options.auto_transient:
        select(state, min((earliest + state.stop) // 2, state.stop - LEAST_SAMPLES), state.stop)
    quest, swing = quest_for(state, options), largest_swing(state)
    at_rest = swing == 0
    shrunk = options.auto_transient and not isnan(options.near) and swing < SHRUNK * whole_swing

    # Solvers hover about a fixed point, often periodically. What is left of a run then spans few
    # allowances, or has a period with more peaks than repeats.
    faint = shrunk and swing < (HOVERING if swing < options.near * whole_swing else FAINT)
    if not at_rest and not faint:
        if not less(greatest(quest.shortest, fraction(1, 1)), quest.longest):
            return verdict
        outcome = true_period(state, &quest, &interval)
    if shrunk and not at_rest and (
        outcome == NO_PERIOD
        or interval.peaks * as_double(interval.lower) > state.stop - state.start
    ):
        at_rest = cover_hovering(state, options, earliest)

    if at_rest:
        verdict.status = CONSTANT
        verdict.onset = repeating_since(state, 1, earliest) if options.auto_transient else earliest
        if options.discrete:
            verdict.interval.lower = verdict.interval.upper = fraction(1, 1)
            verdict.period = 1
    elif outcome == NO_PERIOD:
        verdict.status = APERIODIC
    else:
        verdict.status = PERIODIC if outcome == AT_ALLOWANCE else NEARLY_PERIODIC
        if options.discrete:
            verdict.period = interval.lower.num
            verdict.onset = (
                repeating_since(state, interval.lower.num, earliest)
                if options.auto_transient else earliest
            )
        else:
            if options.auto_transient:
                if swing > PRECISE:
                    earliest = keep_whole_period(state, earliest, &interval)
                extend_back(state, earliest, &interval)
            verdict.period, verdict.onset = period_of(state, &interval), state.start
        verdict.interval = interval
    verdict.allowance = largest_allowance(state)
    return verdict
