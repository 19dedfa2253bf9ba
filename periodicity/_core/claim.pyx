"""A complying period, made precise enough to be examined by interpolation.

The series differs from one period to the next by the *scatter*, from one whole fraction of the
period to the next by the *split*, and from the first period to the last by the *drift*. The *blur*
bounds the error of interpolation. All are root mean squares, as shares of the member's range.
"""

from libc.math cimport ceil, fabs
from libc.stdint cimport int64_t

from .leaves cimport as_double
from .mismatch cimport NODES, Mismatch, accumulate, best_shift, fitted, rough, shifted
from .repeats cimport period_of
from .state cimport Member, samples_of, varies


cdef enum:
    LEAST_ROW = 64  # samples, unless the series is too short
    LEAST_COUNT = 4  # samples to compare, below which nothing can be told
    REFINEMENTS = 6

cdef double SETTLED = 1e-5  # samples; the next step would be about its square
cdef double WORTHWHILE = 0.1  # the share of the squared mismatch that a step has to remove


cdef bint load(State* state, int64_t index, Signal* signal) noexcept nogil:
    """Read a member, and return whether it varies."""
    cdef const Member* member = &state.members[index]
    cdef const double* x = samples_of(state, index) if varies(member) else NULL
    if x == NULL:
        return False
    signal.runtime, signal.x, signal.n = &state.runtime, x + state.start, state.stop - state.start
    signal.scale = min(0.5 / (member.high / 2 - member.low / 2), 1e300)
    return True


cdef double change(const Signal* signal, const Claim* claim, bint thinned) noexcept nogil:
    """The mismatch between the first period and the last."""
    cdef Stencil stencil = shifted(signal.n, claim.repeats * claim.period)
    stencil.drifts = False
    return fitted(signal, &stencil, last_row(claim, &stencil, thinned))


cdef void refine(State* state, Claim* claim) noexcept nogil:
    """Move the period, within its interval, to where the members together change least."""
    cdef double step
    cdef Signal signal
    cdef Stencil stencil
    cdef Mismatch mismatch
    cdef int64_t index
    for _ in range(REFINEMENTS):
        # A shift that is exactly whole would get a stencil without derivatives.
        stencil = shifted(state.stop - state.start, claim.repeats * claim.period * (1 + 1e-15))
        mismatch = Mismatch(0, 0, 0, 0)
        for index in range(state.count):
            if load(state, index, &signal):
                accumulate(&mismatch, &signal, &stencil, last_row(claim, &stencil, True))
        step = best_shift(&mismatch, claim.period / claim.peaks / 8)
        if fabs(step) < SETTLED and claim.period == <int64_t>claim.period:
            break  # a whole number needs no interpolation, so it is worth keeping
        claim.period = max(claim.lower, min(claim.upper, claim.period + step / claim.repeats))
        if fabs(step) < SETTLED or step * step * mismatch.drifts < WORTHWHILE * mismatch.squares:
            break


cdef void glance(State* state, Claim* claim) noexcept nogil:
    """Measure, on thinned rows, what the comparisons with all fractions share."""
    cdef Signal signal
    cdef Stencil sharp = rough(state.stop - state.start)
    cdef int64_t index
    claim.drift = claim.blur = 0
    for index in range(state.count):
        if load(state, index, &signal):
            claim.drift = max(claim.drift, change(&signal, claim, True))
            if not claim.discrete:
                claim.blur = max(claim.blur, fitted(&signal, &sharp, last_row(claim, &sharp, True)))


cdef bint stake(State* state, const Interval* interval, bint discrete, Claim* claim) noexcept nogil:
    """Set up the claim for an interval. Returns whether the period repeats enough to examine it."""
    cdef int64_t n = state.stop - state.start, margin = 0 if discrete else NODES
    claim.lower, claim.upper = as_double(interval.lower), as_double(interval.upper)
    if n - margin - claim.upper < (1 if discrete else LEAST_COUNT):
        return False
    claim.discrete, claim.peaks = discrete, interval.peaks
    claim.period = claim.lower if discrete else period_of(state, interval)
    claim.row = <int64_t>(ceil(min(<double>LEAST_ROW, n / 4.0) / claim.period) * claim.period + 0.5)
    claim.repeats = max(<int64_t>((n - margin - claim.row) / claim.upper), 1)
    if not discrete:
        refine(state, claim)
    glance(state, claim)
    return True
