# What the measurements take and give. Times are in samples. What cannot be measured is NaN.

from libc.stdint cimport int32_t, int64_t

from ..base.runtime cimport POLL_EVERY, Runtime, checked, halted
from ..search.members cimport Extent
from .sizes cimport BLOCKS, FEATURES


cdef struct Series:
    Runtime* runtime
    const double* x  # finite
    int64_t n


# A copy of one or more series, each scaled to a range of about 1.
cdef struct State:
    Runtime* runtime
    double* x  # channel after channel; the first one leads
    int64_t n, stride
    int channels
    int64_t delay  # sample i stands for the time i + delay, since smoothing shortens it
    double noise  # the deviation of the white noise that smoothing has left; 0 if none shows


cdef struct Outline:
    Extent blocks[BLOCKS]


cdef struct Spread:
    double deviation
    double time_scale  # the period of the sine that has the same deviation and the same steps


# The maxima and minima of a series, in turn.
cdef struct Turns:
    int32_t* at
    int64_t count
    int64_t first_maximum  # 0 or 1


cdef struct Estimate:
    double value, error


# How an amplitude A changes from window to window, by the law (log A)' = rate − c A².
cdef struct Trend:
    double pace  # the mean change of log A; 0 unless all changes have one sign
    double waver  # the deviation of those changes from the law
    double rate  # the pace at amplitude 0
    double doubt  # the standard error of `rate`
    double last  # amplitude
    int64_t spacing  # of the windows


# The strongest oscillation that lasts, among the octaves of a series of which others fade.
cdef struct Bands:
    Trend fading  # of the octave that fades fastest
    double left  # the size at which the strongest of those that fade ends
    int64_t lag  # of the second differences that show the lasting one; 0 if there is none


cdef struct Decay:
    double rate, frequency  # of the slowest mode
    double limit
    double unexplained  # the share of the steps' size that the modes leave


# One row of features for each large oscillation of a flow, or for each sample of a map.
cdef struct Returns:
    Runtime* runtime
    int64_t count
    int features
    # A flow's are the interval as a share of its mean, the maximum, the minimum, and the other
    # channels. Each is multiplied by its weight.
    double* values
    double* times  # NULL for a map
    double weights[FEATURES]  # at most 1
    double errors[FEATURES]  # estimated, without the weights
    double error  # of all features together, with the weights
    double interval  # the mean time between two


# The deviation of the returns from the mean of those at the same phase of a cycle.
cdef struct Scatter:
    double each[FEATURES]  # without the weights
    double whole  # with them


# How the later half of some returns differs from the earlier one.
cdef struct Change:
    double drift  # of the means at each phase, over the scatter; √3 for a straight creep
    double growth  # of the scatter, as a factor


cdef struct Calm:
    int64_t first  # return of the final stretch in which the differences after a lag stay small
    int64_t longest_before  # such a stretch that ended, in returns


# What is not white about a residual.
cdef struct Structure:
    double score  # its mean squared autocorrelation, over that of white noise
    double size  # the root of its largest autocovariance


# A smooth curve through the samples, folded at a period.
cdef struct Fit:
    double period  # refined
    double deviation  # of the samples
    double residual  # the deviation of what the curve leaves
    Structure structure  # of that
    int64_t spare  # points beyond the curve's coefficients
    bint limited  # whether more knots than the points allow would have fitted better


# What becomes of returns whose pasts are alike. Distances are geometric means.
cdef struct Closeness:
    double error  # of the forecast by the nearest neighbour
    double skill  # the same for the best fixed lag, over that
    double nonlinearity  # the same for a linear forecast
    double separation  # the largest factor by which neighbours part
    double rate  # at which they do


# How smoothly the returns follow each other.
cdef struct Order:
    double bend  # the least ratio of second to first differences after a lag: √3 for white noise
    double error  # of the forecast that those second differences stand for
    double closest  # the least deviation between returns that are a fixed lag apart


# How well a series follows linearly from its distant past.
cdef struct Forecast:
    double error
    double echo  # the same for the best single shift


cdef struct Levels:
    double minimum, maximum, average, amplitude


cdef inline bint interrupted(const Runtime* runtime, int64_t i) noexcept nogil:
    return i & (POLL_EVERY - 1) == 0 and halted(runtime)


cdef inline Series between(Series series, int64_t start, int64_t stop) noexcept nogil:
    start = max(0, min(start, series.n))
    return Series(series.runtime, series.x + start, max(min(stop, series.n) - start, 0))


cdef inline Series since(Series series, int64_t start) noexcept nogil:
    return between(series, start, series.n)


cdef inline Series channel(const State* state, int index) noexcept nogil:
    return Series(state.runtime, state.x + index * state.stride, state.n)


cdef inline double half_width(Extent extent) noexcept nogil:
    """Half, because the range itself may overflow."""
    return extent.high / 2 - extent.low / 2


cdef inline double time_of(const Returns* returns, int64_t k) noexcept nogil:
    return k if returns.times == NULL else returns.times[checked(k, returns.count)]


cdef inline double taper(double share) noexcept nogil:
    """A weight that fades at 0 and 1, so that a mean hardly depends on an oscillation's phase."""
    cdef double parabola = 4 * share * (1 - share)
    return parabola * parabola * parabola
