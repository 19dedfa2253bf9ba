"""Find the true period, and the least allowance at which the series complies with it.

As the allowance rises, a series that just misses its period first complies with nothing, then with
false multiples, then with its period, and at last perhaps with half of it, once the allowance hides
a small split. So the answer lies at the lowest allowance whose first interval is not false. It is
found from above, because most series that fail there need no further search.
"""

from libc.float cimport DBL_EPSILON
from libc.math cimport cbrt, fabs, isnan
from libc.stdint cimport int64_t

from .discrete cimport least_lag
from .doublings cimport hides_split
from .leaves cimport Fraction, as_double, fraction, least, less
from .multiples cimport Doubt, Misfit, examine, misfit_of
from .runtime cimport Buffer, halted, release, reserve
from .search cimport first_interval
from .series cimport turn_value
from .state cimport Member, Slot, scanned_slot, varies


cdef enum:
    MOST_FALSE_ONES = 16  # intervals to pass over
    LEAST_REPEATS = 3  # of a period that comes after a false one
    OVERRULING_REPEATS = 4  # of one that is to replace a shorter one

cdef double PRECISION = 2  # of the allowance that is needed, as a factor
cdef double LIKELY = 2  # that allowance, over the root mean square misfit
cdef double BELOW = 2  # the factor by which to go under it, in search of a longer period
cdef double MARGINAL = 1.25  # allowances
cdef double SECOND_TRY = 0.4  # of `near`


# Allowances as a share of each member's range, but never less than was asked for.
cdef struct Ladder:
    State* state
    const Quest* quest
    double* asked
    double bottom  # the share below which no allowance changes, or none will do
    # The last period that was examined, which the next step often finds again.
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


cdef inline Fraction repeating(const Ladder* ladder, int64_t times) noexcept nogil:
    """The longest period in question that repeats so many times."""
    cdef int64_t n = ladder.state.stop - ladder.state.start
    return least(ladder.quest.longest, fraction(n // times, 1))


cdef inline bint same_period(const Interval* a, const Interval* b) noexcept nogil:
    return (
        a.peaks == b.peaks
        and as_double(a.lower) <= as_double(b.upper) and as_double(b.lower) <= as_double(a.upper)
    )


cdef Doubt doubt_about(const Ladder* ladder, const Interval* interval) noexcept nogil:
    cdef double shortest = as_double(ladder.quest.shortest)
    if shortest == 2 and not ladder.quest.discrete:
        shortest = 1.5  # an alternating series complies just above 2, so 2 is within reach
    return examine(ladder.state, interval, ladder.asked, shortest, ladder.quest.discrete)


cdef bint unrefuted(
    Ladder* ladder, const Quest* quest, double share, Interval* interval
) noexcept nogil:
    """Whether there is a first interval at that share, and it is not shown to be false."""
    set_share(ladder, share)
    if not search(ladder.state, quest, interval):
        return False
    if not same_period(interval, &ladder.examined):
        ladder.examined = interval[0]
        ladder.doubt = doubt_about(ladder, interval)
    return not ladder.doubt.refuted


cdef inline bint outdone(double rival, const Interval* top) noexcept nogil:
    """Whether a fraction that fits as well as the period also complies, within `near`."""
    return 1.25 * rival > as_double(top.lower)


cdef void uncover_doublings(State* state, const Quest* quest, Interval* interval) noexcept nogil:
    """Move on to the interval at twice the period while the data show that to be the true one."""
    cdef Interval doubled
    cdef Fraction beyond
    while not quest.discrete and hides_split(state, interval):
        beyond = fraction(<int64_t>(1.5 * as_double(interval.upper)) + 1, 1)
        if not (
            less(beyond, quest.longest) and first_interval(state, beyond, quest.longest, &doubled)
            and doubled.peaks == 2 * interval.peaks
        ):
            break
        interval[0] = doubled


cdef bint pass_false_ones(Ladder* ladder, Interval* interval) noexcept nogil:
    """Go on from a false interval to the first that is beyond doubt.

    With few or coarse cycles, a slowly modulated series complies with part of its period by chance.
    """
    cdef State* state = ladder.state
    cdef Fraction longest = repeating(ladder, LEAST_REPEATS)
    cdef Doubt doubt
    for _ in range(MOST_FALSE_ONES):
        if not (
            less(interval.upper, longest)
            and first_interval(state, interval.upper, longest, interval)
        ):
            break
        doubt = doubt_about(ladder, interval)
        if not doubt.refuted and doubt.rival == 0 and doubt.drift == 0:
            return True
    return False


cdef bint has_marginal_peaks(State* state) noexcept nogil:
    """Whether some moves are hardly larger than the allowance.

    A peak of that size counts in some periods and not in others, so nothing complies.
    """
    cdef Slot* slot
    cdef int64_t index, turn
    cdef double swing
    for index in range(state.count):
        slot = scanned_slot(state, index) if varies(&state.members[index]) else NULL
        for turn in range(2, slot.series.moves if slot != NULL else 0):
            swing = turn_value(&slot.series, turn) - turn_value(&slot.series, turn - 1)
            if fabs(swing) < MARGINAL * slot.series.sigma:
                return True
    return False


cdef double descend(Ladder* ladder, double high, double guess, Interval* interval) noexcept nogil:
    """Return the least share at which a period complies, given its `interval` at the share `high`.

    It gallops from the guess, if that is not 0. Otherwise each step is taken from nearer the low
    end, because searches that fail are the cheaper ones.
    """
    cdef Quest around = ladder.quest[0]
    cdef Interval trial
    cdef double low = ladder.bottom, middle, stride = PRECISION
    around.shortest, around.longest = interval.lower, interval.upper
    if around.discrete:
        around.shortest.num -= 1
    guess = min(guess, high / PRECISION)
    while high > PRECISION * low and not halted(&ladder.state.runtime):
        if low < guess < high:
            middle = guess
        else:
            guess, middle = 0, max(low * cbrt(high / low), min(PRECISION * low, high / PRECISION))
        set_share(ladder, middle)
        if search(ladder.state, &around, &trial):
            high, guess, interval[0] = middle, guess / stride, trial
        else:
            low, guess = middle, guess * stride
        stride *= PRECISION
    return high


cdef Outcome climb(Ladder* ladder, Interval* interval) noexcept nogil:
    cdef Quest quest = ladder.quest[0]
    cdef Interval top, longer
    cdef Misfit misfit = Misfit(0, False)
    cdef double share = ladder.quest.near, rival
    cdef bint found = unrefuted(ladder, &quest, 0, interval), has_top
    cdef bint masked = ladder.doubt.refuted and not ladder.quest.discrete
    rival = ladder.doubt.rival
    if found and ladder.doubt.drift > 0:
        # The criterion overlooks it in few repeats, but the allowance has to cover it.
        found, ladder.bottom = False, max(ladder.bottom, ladder.doubt.drift)
    if found and rival == 0:
        return AT_ALLOWANCE

    has_top = share > ladder.bottom and unrefuted(ladder, &quest, share, &top)
    if (
        not has_top and not ladder.quest.discrete and SECOND_TRY * share > ladder.bottom
        and has_marginal_peaks(ladder.state)
    ):
        share *= SECOND_TRY
        has_top = unrefuted(ladder, &quest, share, &top)
    if not has_top or (found and not outdone(rival, &top)):
        set_share(ladder, 0)
        found = found or (masked and pass_false_ones(ladder, interval))
        return AT_ALLOWANCE if found else NO_PERIOD

    interval[0] = top
    if not quest.discrete:
        misfit = misfit_of(ladder.state, &top, ladder.asked)
    share = descend(ladder, share, LIKELY * misfit.size, interval)
    # If it is a split that needs this allowance, the whole period complies well below it.
    quest.longest = repeating(ladder, OVERRULING_REPEATS)
    while (
        not misfit.fades and share / BELOW > ladder.bottom and less(top.upper, quest.longest)
        and unrefuted(ladder, &quest, share / BELOW, &longer)
        and not outdone(ladder.doubt.rival, &top)
    ):
        interval[0] = longer
        share = descend(ladder, share / BELOW, 0, interval)
    set_share(ladder, share)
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
    ladder.examined.peaks, ladder.doubt = 0, Doubt(False, 0, 0)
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
