from libc.stdint cimport int32_t, int64_t

from ..base.runtime cimport Buffer
from ..criterion.moves cimport Corners
from ..search.members cimport Extent
from .records cimport Bands, Calm, Change, Closeness, Decay, Estimate, Fit, Forecast, Levels, Order
from .records cimport Outline, Returns, Scatter, Series, Spread, State, Trend, Turns


# samples.pxi
cdef Extent extent_of(Series series) noexcept nogil
cdef Outline outline_of(Series series) noexcept nogil
cdef Extent extent_of_blocks(const Outline* outline, int first, int last) noexcept nogil
cdef void put_scaled(
    Series series, double half_range, double half_span, bint adds, double* out
) noexcept nogil
cdef Spread spread_of(Series series) noexcept nogil
cdef int64_t last_beyond(Series series, double centre, double distance) noexcept nogil

# rounding.pxi
cdef double rounding_of(Series series) noexcept nogil

# roughness.pxi
cdef double roughness_of(Series series, int64_t lag) noexcept nogil
cdef double patchiness_of(Series series, double time_scale) noexcept nogil

# turns.pxi
cdef Turns turns_among(
    Series series, int64_t start, Turns given, double swing, int32_t* out
) noexcept nogil
cdef Turns corners_of(Series series, const Corners* known, Buffer* room) noexcept nogil
cdef Turns turns_of(Series series, double swing, Buffer* room) noexcept nogil
cdef Extent extent_among(Series series, int64_t start, Turns corners) noexcept nogil
cdef double clearest_swing(
    Series series, Turns turns, int64_t start, double least, double usual
) noexcept nogil
cdef double frequency_of(Turns turns) noexcept nogil
cdef double share_of_resets(Series series, Turns turns, double abrupt) noexcept nogil
cdef double share_of_twins(Series series, Turns turns, double tolerance) noexcept nogil

# interpolation.pxi
cdef Estimate extremum_at(
    Series series, int64_t sample, double resolved, double* time
) noexcept nogil

# trend.pxi
cdef Trend envelope_of(Series series, double noise, int64_t multiple) noexcept nogil

# smoothing.pxi
cdef double noise_at(Series series, int64_t lag, double largest) noexcept nogil
cdef void remove_noise(State* state, int64_t start, double largest) noexcept nogil
cdef Bands bands_of(
    State state, Trend fading, double least, double slower, double* spare
) noexcept nogil
cdef void keep_band(State* state, int64_t lag) noexcept nogil

# decay.pxi
cdef void remove_modes(State* state, int64_t stop, Buffer* room) noexcept nogil
cdef Decay decay_of(Series series, double noise, Buffer* room) noexcept nogil
cdef Decay past_decay(Series series, double allowance, double noise, Buffer* room) noexcept nogil

# returns.pxi
cdef int64_t return_from(const Returns* returns, double time) noexcept nogil
cdef Returns returns_of_map(const State* state, double error, Buffer* room) noexcept nogil
cdef Returns returns_of_flow(
    const State* state, Turns corners, Turns turns, int64_t start, bint resets, double resolved,
    Buffer* room,
) noexcept nogil
cdef void weigh_features(Returns* returns, double least_error, double fine) noexcept nogil

# lags.pxi
cdef int promising_lags(
    const Returns* returns, int64_t first, double better, int64_t* lags, int most
) noexcept nogil
cdef double recurrence_of(const Returns* returns, int64_t first) noexcept nogil
cdef Scatter scatter_of(const Returns* returns, int64_t first, int64_t lag) noexcept nogil
cdef Change change_between_halves(
    const Returns* returns, int64_t first, int64_t lag
) noexcept nogil
cdef Calm calm_of(const Returns* returns, int64_t first, int64_t lag) noexcept nogil
cdef Trend trend_after(const Returns* returns, int64_t first, int64_t lag) noexcept nogil
cdef Order order_after(
    const Returns* returns, int64_t first, int64_t lag, int64_t stride
) noexcept nogil
cdef Order order_of(const Returns* returns, int64_t first, double shortest) noexcept nogil
cdef double past_convergence(const Returns* returns, int64_t first, int64_t lag) noexcept nogil

# fold.pxi
cdef Fit fit_of_lag(Series series, int64_t lag, Buffer* room) noexcept nogil
cdef Fit fit_of_period(
    Series series, double period, int64_t block, double gain, double enough, Buffer* room
) noexcept nogil

# neighbours.pxi
cdef Closeness closeness_of(
    const Returns* returns, int64_t first, int64_t cycle, int64_t ahead, Buffer* room
) noexcept nogil

# foresight.pxi
cdef double foresight_of(const Returns* returns, int64_t first) noexcept nogil

# forecast.pxi
cdef Forecast forecast_of(Series series, const Returns* returns) noexcept nogil
cdef double share_repeated(Series series, double period, double tolerance) noexcept nogil

# levels.pxi
cdef double mean_since(Series series, double start, bint discrete) noexcept nogil
cdef Levels levels_since(Series series, double start, double resolved) noexcept nogil
cdef Levels levels_of_periods(
    Series series, double start, double period, double resolved
) noexcept nogil
cdef Levels limit_of_levels(
    Series series, double start, double period, double resolved
) noexcept nogil

# periods.pxi
cdef double mean_interval(const Returns* returns, int64_t first, int64_t lag) noexcept nogil
cdef double limit_of_period(Returns returns, int64_t first, int64_t lag) noexcept nogil
cdef double refined_period(Series series, double period, int64_t cycles) noexcept nogil
cdef int64_t cycles_in(Series series, double period, double swing) noexcept nogil
cdef double split_of(Series series, double period, int64_t cycles, bint discrete) noexcept nogil
cdef double modulation_of(const Returns* returns, int64_t first) noexcept nogil
