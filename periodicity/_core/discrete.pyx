"""Periods of maps: the least lag at which all samples that share a phase agree.

Agreement within an allowance is not transitive, so string matching does not apply. Instead, a
sample that spoils one lag (a spike, an outlier, the start of a transient) tends to spoil the next,
and is tried first. That leaves few lags to be read in full.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from .leaves cimport fraction
from .runtime cimport checked, halted
from .state cimport samples_of, varies


cdef enum:
    CULPRITS = 2048
    PHASES_AT_ONCE = 256


# Samples of one member that have spoilt a lag, the latest first.
cdef struct Culprits:
    int count
    int64_t samples[CULPRITS]


cdef struct Track:
    State* state
    const double* x  # the selected part of one member
    int64_t n
    double sigma


cdef bint load(State* state, int64_t member, Track* track) noexcept nogil:
    cdef const double* x = samples_of(state, member)
    if x == NULL:
        return False
    track.state, track.x, track.n = state, x + state.start, state.stop - state.start
    track.sigma = state.members[member].allowance
    return True


cdef void put_first(Culprits* culprits, int place, int64_t sample) noexcept nogil:
    """Put a sample first, in exchange for the one at `place`, which may be past the end."""
    if place == culprits.count:
        culprits.count = min(culprits.count + 1, <int>CULPRITS)
        place = culprits.count - 1
    while place > 0:
        culprits.samples[place] = culprits.samples[place - 1]
        place -= 1
    culprits.samples[0] = sample


cdef inline bint differ(const Track* track, int64_t a, int64_t b) noexcept nogil:
    return 0 <= b < track.n and abs(track.x[checked(a, track.n)] - track.x[b]) > track.sigma


cdef bint spoilt(const Track* track, Culprits* culprits, int64_t lag) noexcept nogil:
    """Whether a culprit differs from the samples of its phase that are nearest or furthest."""
    cdef int64_t sample
    cdef int place
    for place in range(culprits.count):
        sample = culprits.samples[place]
        track.state.runtime.work += 1
        if (
            differ(track, sample, sample + lag)
            or differ(track, sample, sample - lag)
            or differ(track, sample, sample % lag)
            or differ(track, sample, track.n - 1 - (track.n - 1 - sample) % lag)
        ):
            put_first(culprits, place, sample)
            return True
    return False


cdef bint agrees(const Track* track, Culprits* culprits, int64_t lag) noexcept nogil:
    """Read all samples, a block of phases at a time, and note the two that first disagree."""
    cdef double[PHASES_AT_ONCE] low, high
    cdef const double* x = track.x
    cdef int64_t phase = 0, width = min(lag, 4), row, sample, i
    while phase < lag:
        for i in range(width):
            low[i] = high[i] = x[checked(phase + i, track.n)]
        row = phase + lag
        while row < track.n:
            if halted(&track.state.runtime):
                return False
            track.state.runtime.work += width
            for i in range(min(width, track.n - row)):
                low[i], high[i] = min(low[i], x[row + i]), max(high[i], x[row + i])
                if high[i] - low[i] > track.sigma:
                    sample = phase + i
                    while not differ(track, row + i, sample):
                        sample += lag
                    put_first(culprits, culprits.count, sample)
                    put_first(culprits, culprits.count, row + i)
                    return False
            row += lag
        phase += width
        width = min(4 * width, <int64_t>PHASES_AT_ONCE, lag - phase)
    return True


cdef int64_t count_peaks(const double* x, int64_t length, double sigma) noexcept nogil:
    """The maxima of one period, at least one, read as a circle from its largest sample."""
    cdef int64_t top = 0, peaks = 0, i
    cdef double sign = -1, furthest = x[0], value
    for i in range(length):
        if x[i] > furthest:
            top, furthest = i, x[i]
    furthest = -furthest
    for i in range(top + 1, top + length + 1):
        value = sign * x[checked(i if i < length else i - length, length)]
        if furthest - value > sigma:
            sign, furthest = -sign, -value
            peaks += sign > 0
        else:
            furthest = max(furthest, value)
    return max(peaks, 1)


cdef bint least_lag(
    State* state, int64_t shortest, int64_t longest, Interval* interval
) noexcept nogil:
    """Find the least lag from `shortest` to `longest` after which all members that vary repeat.

    If none varies, there is none.
    """
    cdef Track track
    cdef Culprits culprits
    cdef int64_t lag = shortest, member = 0, agreeing = 0
    # Each member in turn moves the lag on to the next that suits it, until none has to.
    while agreeing < state.count:
        if varies(&state.members[member]):
            if not load(state, member, &track):
                return False
            culprits.count = 0
            while lag <= longest and (
                spoilt(&track, &culprits, lag) or not agrees(&track, &culprits, lag)
            ):
                if halted(&state.runtime):
                    return False
                lag, agreeing = lag + 1, 0
            if lag > longest:
                return False
        agreeing += 1
        member = (member + 1) % state.count
    interval.lower = interval.upper = fraction(lag, 1)
    interval.peaks = 0
    for member in range(state.count):
        if varies(&state.members[member]) and load(state, member, &track):
            interval.peaks = max(interval.peaks, count_peaks(track.x, lag, track.sigma))
    return interval.peaks > 0


cdef int64_t repeating_since(State* state, int64_t lag, int64_t earliest) noexcept nogil:
    """The first sample, `earliest` or later, from which all members repeat after `lag`."""
    cdef double[PHASES_AT_ONCE] low, high
    cdef const double* x
    cdef double sigma
    cdef int64_t member, phase, width, row, i
    for member in range(state.count):
        x, sigma = samples_of(state, member), state.members[member].allowance
        phase = 0
        while phase < lag and x != NULL:
            width, row = min(<int64_t>PHASES_AT_ONCE, lag - phase), state.stop - 1 - phase
            for i in range(width):
                low[i], high[i] = INFINITY, -INFINITY
            while row >= earliest and not halted(&state.runtime):
                state.runtime.work += width
                for i in range(min(width, row + 1 - earliest)):
                    low[i], high[i] = min(low[i], x[row - i]), max(high[i], x[row - i])
                    if high[i] - low[i] > sigma:
                        earliest = row - i + 1
                        break
                row -= lag
            phase += width
    return earliest
