"""Notice a doubling that the criterion overlooks.

It does so when the split is smaller than the steps between the samples of the fold.
"""

from libc.stdint cimport int64_t

from .claim cimport Claim, load, rounding, stake
from .leaves cimport as_double
from .mismatch cimport NODES, Mismatch, Row, Signal, Stencil
from .mismatch cimport best_shift, fitted, folded, least_rms, measure, rough, shifted
from .splits cimport alternates_on_fold


cdef enum:
    LEAST_REPEATS = 3  # of twice a period, to prefer it

# Ratios of the mismatch after one period to that after two.
cdef double SUGGESTIVE = 2
cdef double TELLING = 8  # even within the blur, which is a generous bound

cdef double LEAST_BLURRED = 1e-5  # the least split that is sought under the blur


cdef bint may_alternate(const Signal* signal, double period, double error) noexcept nogil:
    """Whether a glance leaves room for a member to repeat far better after two periods."""
    cdef Stencil stencil = shifted(signal.n, period)
    cdef Row row = Row(signal.n - <int64_t>period - 2 * NODES, signal.n, True)
    cdef Mismatch mismatch = measure(signal, &stencil, row)
    cdef double once = least_rms(&mismatch), twice
    if error < once < LEAST_BLURRED:  # so small that the period's own error matters
        period += best_shift(&mismatch, 0.5)
        stencil = shifted(signal.n, period)
        once = fitted(signal, &stencil, row)
    if once <= max(error, 100 * rounding()):
        return False
    stencil = shifted(signal.n, 2 * period)
    twice = fitted(signal, &stencil, row)
    if once > TELLING * twice:
        return True
    if once < min(SUGGESTIVE * twice, LEAST_BLURRED):
        return False
    stencil = rough(signal.n)
    if once > fitted(signal, &stencil, row):
        return once > SUGGESTIVE * twice
    stencil = folded(signal.n, period, max(<int64_t>((row.first - NODES) / period), 1), 0)
    return fitted(signal, &stencil, row) > max(error, LEAST_BLURRED)


cdef bint hides_split(State* state, const Interval* interval) noexcept nogil:
    """Whether a period is clearly half of the true one."""
    cdef Interval doubled = interval[0]
    cdef Claim claim
    cdef Signal signal
    cdef double period = (as_double(interval.lower) + as_double(interval.upper)) / 2, error
    cdef int64_t index
    if state.stop - state.start < 2 * LEAST_REPEATS * period:
        return False
    doubled.lower.num, doubled.upper.num = 2 * interval.lower.num, 2 * interval.upper.num
    doubled.peaks = 2 * interval.peaks
    for index in range(state.count):
        if load(state, index, &signal):
            error = state.members[index].allowance * signal.scale
            if (
                may_alternate(&signal, period, error)
                and stake(state, &doubled, False, &claim) and load(state, index, &signal)
                and alternates_on_fold(&signal, claim, error)
            ):
                return True
    return False
