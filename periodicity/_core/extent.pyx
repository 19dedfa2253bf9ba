"""Find where a run of complying leaves ends, without checking each of them.

Complying leaves can have holes between them. But while no turning point of the fold is passed by a
sample outside its allowance, every sample stays on its stretch, each condition is linear in the
period, and two complying leaves with equally many extrema vouch for all between them.
"""

from libc.stdint cimport int64_t

from .fold cimport complies
from .leaves cimport fraction, greatest, leaf_beside, least, less, upper_end
from .probes cimport FIRST_RADIUS, GROWTH, learn, probe, worth_probing
from .runtime cimport POLL_EVERY, halted
from .series cimport beyond, value_at
from .tracker cimport marked_point
from .witness cimport Witness, extract, reach


cdef Fraction first_passing(
    const Series* series, const Leaf* leaf, int64_t peak, double sign, Fraction limit
) noexcept nogil:
    """The period, at most `limit`, at which a sample outside its allowance first passes `peak`.

    The samples `distance` before and after it do so at the periods distance / repeats.
    """
    cdef int64_t whole = leaf.period // leaf.unit, part = leaf.period % leaf.unit
    cdef int64_t repeats = 1, passed = whole, remainder = part, distance
    cdef int64_t room = max(peak, series.n - 1 - peak)
    cdef double value = value_at(series, peak)
    while passed < room and not halted(series.runtime):
        distance = passed + 1
        while distance <= room and less(fraction(distance, repeats), limit):
            if (
                distance <= peak and beyond(series, sign, value, value_at(series, peak - distance))
            ) or (
                peak + distance < series.n
                and beyond(series, sign, value, value_at(series, peak + distance))
            ):
                limit = fraction(distance, repeats)
            distance += 1
            if distance % POLL_EVERY == 0 and halted(series.runtime):
                break
        series.runtime.work += distance - passed
        repeats, passed, remainder = repeats + 1, passed + whole, remainder + part
        if remainder >= leaf.unit:
            passed, remainder = passed + 1, remainder - leaf.unit
    return limit


cdef Fraction horizon(
    const Fold* fold, const Series* series, const Leaf* leaf, Fraction limit
) noexcept nogil:
    """How far the stretches of a fold that was just checked last, at most to `limit`."""
    cdef int64_t index
    cdef double sign = 1 if fold.marks[0].value > fold.marks[1].value else -1
    for index in range(fold.extrema):
        limit = first_passing(
            series, leaf, marked_point(series, leaf, fold.marks[index]).sample, sign, limit
        )
        sign = -sign
    return limit


cdef int64_t probe_widely(
    Probes* probes, const Series* series, const Leaf* leaf, Witness* witness
) noexcept nogil:
    """Return the radius at which probes find a witness, or 0."""
    cdef int64_t radius = FIRST_RADIUS
    while worth_probing(radius, series.n):
        if probe(probes, series, leaf, radius, witness):
            return radius
        radius *= GROWTH
    return 0


cdef Fraction end_of_run(
    Fold* fold, Probes* probes, const Series* series, Leaf good, bint checked, Fraction limit
) noexcept nogil:
    """The end, at most `limit`, of the run of complying leaves that goes on from `good`.

    `checked` tells whether `fold` holds the findings for `good`.
    """
    cdef Witness witness
    cdef Leaf following, trial
    cdef Fraction bound
    cdef int64_t extrema, radius
    while less(upper_end(&good), limit):
        following = leaf_beside(upper_end(&good), 1, series.n)
        if probe_widely(probes, series, &following, &witness):
            return upper_end(&good)
        if not checked and not complies(fold, series, &good):
            break  # halted
        checked, extrema = True, fold.extrema
        bound = greatest(horizon(fold, series, &good, limit), upper_end(&following))

        # Come down from the horizon, a witness at a time, to the first leaf that complies.
        while True:
            if halted(series.runtime) or not less(upper_end(&good), bound):
                return upper_end(&good)
            trial = leaf_beside(bound, -1, series.n)
            radius = probe_widely(probes, series, &trial, &witness) if (
                trial.p != following.p or trial.q != following.q
            ) else 0
            if radius == 0:
                if complies(fold, series, &trial):
                    if fold.extrema == extrema or not less(upper_end(&following), bound):
                        break
                    bound = upper_end(&following)
                    continue
                if halted(series.runtime):
                    return limit
                extract(&witness, &fold.tracker, series, &trial)
                learn(probes, series, &witness)
                radius = series.n >> 8
            bound = reach(&witness, series, &trial, -1, upper_end(&good), radius)
            limit = least(limit, bound)
        good = trial
    return limit
