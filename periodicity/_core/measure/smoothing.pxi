# A series octave by octave: the finest ones, which noise fills, and those that fade or last.
#
# Averaging the samples at −h, 0 and h with weights 1, 2, 1, for h = 1, 2, 4, …, takes away one
# octave each time. Such a filter keeps every regime and every period.


cdef void filter_in_place(State* state, int64_t lag, double middle) noexcept nogil:
    """With a middle weight of 2 it smooths, and with −2 it takes second differences."""
    cdef int64_t start, stop, i
    cdef double* x
    cdef int index
    state.n -= 2 * lag
    state.delay += lag
    for index in range(state.channels):
        x, start, stop = state.x + index * state.stride, 0, chunk_end(state.runtime, 0, state.n)
        while start < stop:
            for i in range(start, stop):
                x[i] = (x[i] + middle * x[i + lag] + x[i + 2 * lag]) / 4
            start, stop = stop, chunk_end(state.runtime, stop, state.n)


cdef double second_differences(Series series, int64_t lag, double bound) noexcept nogil:
    """Their root mean square, or anything from `bound` up. The first few often show that much."""
    cdef double[LANES] sums = [0, 0, 0, 0]
    cdef int64_t count = series.n - 2 * lag, whole = count // LANES * LANES
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, min(whole, <int64_t>BATCH)), i
    cdef const double* x = series.x
    cdef int lane
    while start < stop:
        for i in range(start, stop, 4):
            for lane in range(LANES):
                sums[lane] += (x[i + lane] - 2 * x[i + lane + lag] + x[i + lane + 2 * lag]) ** 2
        if sqrt(total_of(sums) / count) >= bound:
            return bound
        start, stop = stop, chunk_end(series.runtime, stop, whole)
    for i in range(whole, count):
        sums[0] += (x[i] - 2 * x[i + lag] + x[i + 2 * lag]) ** 2
    return sqrt(total_of(sums) / count)


cdef double noise_at(Series series, int64_t lag, double largest) noexcept nogil:
    """The size of the second differences after a lag if they are noise, and else 0.

    Those of a smooth series grow fourfold with twice the lag, and those of noise hardly at all.
    Larger ones than `largest` are the signal itself, sampled coarsely, and so are those that stem
    from a few spikes: noise has them at twice its roughness.
    """
    cdef double near
    if series.n < POINTS * lag:
        return 0
    if lag == 1:
        largest = min(largest, 4 * roughness_of(series, 1))
    near = second_differences(between(series, lag, series.n - lag), lag, largest)
    if near < largest and second_differences(series, 2 * lag, 2 * near) < 2 * near:
        return near
    return 0


cdef void remove_noise(State* state, int64_t start, double largest) noexcept nogil:
    """Take away the finest octaves as long as noise fills them, from `start` on."""
    cdef int64_t lag = 1
    cdef double noise = noise_at(since(channel(state, 0), start), lag, largest)
    while noise:
        filter_in_place(state, lag, 2)
        # The filter leaves so much of white noise: exactly at first, and later within 10%.
        state.noise, lag = noise / (4 if lag == 1 else 3), 2 * lag
        noise = noise_at(since(channel(state, 0), start), lag, largest)


cdef Bands bands_of(
    State state, Trend fading, double least, double slower, double* spare
) noexcept nogil:
    """Compare the octaves of one channel that end above the size `least`. This overwrites it.

    An octave lasts if it changes `slower` times less than the one that fades fastest, or than
    `fading` does. Of those, the one that stands highest above white noise is taken. `spare` has
    room for a copy.
    """
    cdef Bands bands = Bands(fading, fading.last if fading.pace else 0, 0)
    cdef Trend[64] trends  # one for each bit of a length
    cdef State band = state
    cdef double best = 0, height
    cdef int count = 0, index
    band.x = spare
    while POINTS << count <= state.n and not halted(state.runtime):
        band.n = state.n
        memcpy(spare, state.x, state.n * sizeof(double))
        filter_in_place(&band, <int64_t>1 << count, -2)
        trends[count] = envelope_of(channel(&band, 0), 0, 1)
        if trends[count].last > least and trends[count].pace < bands.fading.pace:
            bands.fading = trends[count]
        filter_in_place(&state, <int64_t>1 << count, 2)
        count += 1
    for index in range(count):
        height = trends[index].last * pow(2, index / 2.0)
        if not trends[index].last > least:
            continue
        if not slower * fabs(trends[index].pace) < -bands.fading.pace:
            bands.left = max(bands.left, trends[index].last)
        elif height > best:
            best, bands.lag = height, <int64_t>1 << index
    return bands


cdef void keep_band(State* state, int64_t lag) noexcept nogil:
    """Smoothing twice leaves far less of a strong mode in a finer octave."""
    cdef int64_t finer = 1
    while finer < lag:
        filter_in_place(state, finer, 2)
        filter_in_place(state, finer, 2)
        finer *= 2
    filter_in_place(state, lag, -2)
