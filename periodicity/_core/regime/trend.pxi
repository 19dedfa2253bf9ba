# Where an amplitude is heading.
#
# Beside a bifurcation, a small amplitude obeys A' = μA − cA³. Then 1/A² approaches or leaves a
# constant at the rate −2μ, so three values of it give μ, and tell a slow decay from one that levels
# off. The same holds for the size of an oscillation and for the difference between two periods.


cdef enum Course:
    UNSTEADY  # or hardly changing
    VANISHES
    LEVELS_OFF  # from above or from below
    UNCLEAR  # it changes steadily, but has not shown where to


cdef struct Trend:
    Course course
    double change  # the logarithm of the last amplitude over the first
    double rate  # μ if it vanishes, per spacing of the windows
    double last  # amplitude


cdef inline double linear_rate(double earlier, double later) noexcept nogil:
    """μ, from two successive changes of log A."""
    return -log((exp(-2 * later) - 1) / (1 - exp(2 * earlier))) / 2


cdef Trend trend_of(const double* amplitudes) noexcept nogil:
    cdef double[WINDOWS - 1] steps
    cdef double last = amplitudes[WINDOWS - 1], step, share
    cdef Trend trend = Trend(UNSTEADY, log(last / amplitudes[0]), NAN, last)
    cdef int i
    for i in range(WINDOWS - 1):
        steps[i] = log(amplitudes[i + 1] / amplitudes[i])
        if not (isfinite(steps[i]) and steps[i] * trend.change > 0):
            return trend
    # The less an amplitude changes, the more smoothly it must do so to be believed.
    for i in range(1, WINDOWS - 2):
        step = fabs(steps[i])
        if fabs(steps[i - 1] - 2 * steps[i] + steps[i + 1]) > step * (STEADY + step):
            return trend
    if fabs(trend.change) < LEAST_CHANGE:
        return trend
    trend.rate = linear_rate(steps[0] + steps[1], steps[2] + steps[3]) / 2
    share = 2 * trend.rate / (steps[2] + steps[3])  # of the present rate that would remain
    if trend.change > 0:
        trend.course = LEVELS_OFF if share > 1 + VANISHING else UNCLEAR
    elif share < -VANISHING:
        trend.course = LEVELS_OFF
    else:
        # A beat's way down also gathers pace, and does not end at rest.
        trend.course = VANISHES if VANISHING < share < 2 - trend.change else UNCLEAR
    return trend


cdef inline double extrapolated(double earlier, double later, double ratio) noexcept nogil:
    """The limit of a value whose distance from it has shrunk by `ratio`."""
    return later + (later - earlier) * ratio / (1 - ratio)
