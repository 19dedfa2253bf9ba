"""Find the true period, and the least allowance at which the series complies with it.

As the allowance rises, a series that just misses its period first complies with nothing, then with
false multiples, then with its period, and at last perhaps with half of it, once the allowance hides
a small split. So the answer lies at the lowest allowance whose first interval is not false.
"""

from libc.float cimport DBL_EPSILON
from libc.math cimport isnan, sqrt
from libc.stdint cimport int64_t

from .discrete cimport least_lag
from .leaves cimport Fraction, fraction, less
from .multiples cimport Doubt, examine, hides_split, lower_bound, upper_bound
from .runtime cimport Buffer, halted, release, reserve
from .search cimport first_interval
from .state cimport Member


cdef double PRECISION = 2  # of the allowance that is needed, as a factor
cdef double SECOND_TRY = 0.4  # of `near`


# Allowances as a share of each member's range, but never less than was asked for.
cdef struct Ladder:
    State* state
    const Quest* quest
    double* asked
    double bottom  # the share below which no allowance changes
    # The last period that was examined, which most steps find again.
    Interval examined
    Doubt doubt


cdef inline double share_of_range(const Member* member, double share) noexcept nogil:
    return 2 * share * (member.high / 2 - member.low / 2)  # the range itself may overflow


cdef bint search(State* state, const Quest* quest, Interval* interval) noexcept nogil:
    if quest.discrete:
        return least_lag(
            state, quest.shortest.num // quest.shortest.den + 1,
            quest.longest.num // quest.longest.den, interval,
        )
    return first_interval(state, quest.shortest, quest.longest, interval)


cdef void set_share(Ladder* ladder, double share) noexcept nogil:
    cdef Member* member
    cdef int64_t index
    for index in range(ladder.state.count):
        member = &ladder.state.members[index]
        member.allowance = max(ladder.asked[index], share_of_range(member, share))


cdef inline bint same_period(const Interval* a, const Interval* b) noexcept nogil:
    return (
        a.peaks == b.peaks
        and lower_bound(a) <= upper_bound(b) and lower_bound(b) <= upper_bound(a)
    )


cdef bint unrefuted(Ladder* ladder, double share, Interval* interval) noexcept nogil:
    """Whether there is a first interval at that share, and it is not shown to be false."""
    cdef const Quest* quest = ladder.quest
    cdef double shortest = quest.shortest.num / <double>quest.shortest.den
    set_share(ladder, share)
    if not search(ladder.state, quest, interval):
        return False
    if not same_period(interval, &ladder.examined):
        ladder.examined = interval[0]
        ladder.doubt = examine(ladder.state, interval, ladder.asked, shortest, quest.discrete)
    return not ladder.doubt.refuted


cdef inline bint outdone(double rival, const Interval* top) noexcept nogil:
    """Whether a fraction that fits as well as the period also complies, within `near`."""
    return 1.25 * rival > lower_bound(top)


cdef void uncover_doublings(State* state, const Quest* quest, Interval* interval) noexcept nogil:
    """Move on to the interval at twice the period while the data show that to be the true one."""
    cdef Interval doubled
    cdef Fraction beyond
    while not quest.discrete and hides_split(state, interval):
        beyond = fraction(<int64_t>(1.5 * upper_bound(interval)) + 1, 1)
        if not (
            less(beyond, quest.longest) and first_interval(state, beyond, quest.longest, &doubled)
            and doubled.peaks == 2 * interval.peaks
        ):
            break
        interval[0] = doubled


cdef Outcome climb(Ladder* ladder, Interval* interval) noexcept nogil:
    cdef Interval top, trial
    cdef double low = ladder.bottom, high = ladder.quest.near, middle, rival
    cdef bint found = unrefuted(ladder, 0, interval), has_top
    rival = ladder.doubt.rival
    if found and rival == 0:
        return AT_ALLOWANCE

    has_top = high > low and unrefuted(ladder, high, &top)
    if not has_top and SECOND_TRY * high > low:
        # A small peak about as high as the allowance counts in some periods and not in others.
        high *= SECOND_TRY
        has_top = unrefuted(ladder, high, &top)
    if not has_top or (found and not outdone(rival, &top)):
        set_share(ladder, 0)
        return AT_ALLOWANCE if found else NO_PERIOD

    interval[0] = top
    while high > PRECISION * low and not halted(&ladder.state.runtime):
        middle = sqrt(low * high)
        if unrefuted(ladder, middle, &trial) and not outdone(ladder.doubt.rival, &top):
            high, interval[0] = middle, trial
        else:
            low = middle
    set_share(ladder, high)
    return ABOVE_ALLOWANCE


cdef Outcome true_period(State* state, const Quest* quest, Interval* interval) noexcept nogil:
    """Search the selected part, and leave the members with the allowances that the result needs."""
    cdef Ladder ladder
    cdef Buffer storage = Buffer(NULL, 0)
    cdef const Member* member
    cdef int64_t index
    cdef Outcome outcome
    if isnan(quest.near):
        return AT_ALLOWANCE if search(state, quest, interval) else NO_PERIOD
    ladder.state, ladder.quest, ladder.bottom = state, quest, 1
    ladder.examined.peaks, ladder.doubt = 0, Doubt(False, 0)
    ladder.asked = <double*>reserve(&state.runtime, &storage, state.count * sizeof(double))
    if ladder.asked == NULL:
        return NO_PERIOD
    for index in range(state.count):
        member = &state.members[index]
        ladder.asked[index] = member.allowance
        if member.high > member.low:
            ladder.bottom = min(ladder.bottom, member.allowance / share_of_range(member, 0.5) / 2)
    ladder.bottom = max(ladder.bottom, DBL_EPSILON / 16)
    outcome = climb(&ladder, interval)
    if outcome == AT_ALLOWANCE:
        uncover_doublings(state, quest, interval)
    release(&storage)
    return outcome
