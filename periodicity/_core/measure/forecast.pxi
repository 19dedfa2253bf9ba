# How well a series follows linearly from its distant past.
#
# A torus nearly repeats again and again, and a weighted sum of such echoes repeats it almost
# exactly, whatever its waveform and sampling. Chaos and noise have forgotten so distant a past.

cdef enum:
    MOST_FORECASTS = ECHOES * POINTS  # that are fitted, and as many that are tried


cdef inline double difference_after(Series series, int64_t i, double shift) noexcept nogil:
    cdef const double* later = series.x + checked(i + <int64_t>shift, series.n - 1)
    return series.x[i] - later[0] - (shift - <int64_t>shift) * (later[1] - later[0])


cdef double mismatch_after(Series series, double shift, double bound) noexcept nogil:
    """The sum of squares over some probes, or anything from `bound` up."""
    cdef int64_t room = series.n - <int64_t>shift - 1, index
    cdef int64_t probes = min(room, <int64_t>PROBES), k
    cdef double total = 0
    if probes < PROBES:
        for index in range(probes):
            total += difference_after(series, index, shift) ** 2
        return total
    for index from 0 <= index < PROBES by 2 * LANES:  # a look at the bound takes time too
        for k in range(2 * LANES):
            total += difference_after(series, spread_out(index + k, PROBES, room), shift) ** 2
        if total >= bound:
            break
    return total


cdef int find_echoes(
    Series series, const Returns* returns, int most, double* shifts, double* errors
) noexcept nogil:
    """The best times between the last return and another, from an eighth to half of the series."""
    cdef double shift, error
    cdef int64_t last = returns.count - 1, k
    cdef int count = 0, place
    for k in range(last - 1, max(last - MOST_RETURNS, 0) - 1, -1):
        shift = time_of(returns, last) - time_of(returns, k)
        if 2 * shift > series.n:
            break
        if 8 * shift < series.n:
            continue
        error = mismatch_after(series, shift, errors[most - 1] if count == most else INFINITY)
        place = count
        while place > 0 and errors[place - 1] > error:
            errors[place], shifts[place] = errors[place - 1], shifts[place - 1]
            place -= 1
        errors[place], shifts[place], count = error, shift, min(count + 1, most)
    return count


cdef Forecast forecast_of(Series series, const Returns* returns) noexcept nogil:
    """The weights are fitted on the earlier half of the forecasts, and tried on the later one."""
    cdef double[ECHOES + 1] shifts, errors
    cdef int64_t[COLUMNS] backs  # from a forecast to its samples, and to itself
    cdef int64_t[2 * MOST_FORECASTS + 1] places
    cdef double[MOST_FORECASTS] misses
    cdef double* values
    cdef const double* x
    cdef Regression regression
    cdef double total = 0, weight
    cdef int64_t step = <int64_t>max(returns.interval / POINTS, 1), reach = 0, rows, row
    cdef int taps = 1 if returns.times == NULL else 2, last, i
    if returns.count < 2:
        return Forecast(NAN, NAN)
    # Each echo needs some oscillations that it has not been chosen for.
    series = since(series, series.n - <int64_t>(MOST_RETURNS * returns.interval))
    last = <int>min(series.n / (8 * returns.interval), ECHOES)
    last = 1 + taps * find_echoes(series, returns, max(last, 1), shifts, errors)
    for i in range(1, last):
        backs[i] = -<int64_t>shifts[(i - 1) // taps] - (i - 1) % taps * step
        reach = max(reach, -backs[i])
    backs[last] = backs[last + 1] = 0
    rows = min((series.n - reach) // 2, <int64_t>MOST_FORECASTS)
    if last == 1 or rows < 2 * last:
        return Forecast(NAN, NAN)
    start_regression(&regression, last, 1)
    spread_all(reach, 2 * rows, series.n - reach, places)
    for row in range(rows):
        values, x = new_row(&regression), series.x + checked(places[row], series.n)
        values[0] = 1
        for i from 1 <= i <= last by WIDTH:
            store(values + i, gather(x, backs + i))
    solve(&regression)
    places[2 * rows] = reach  # to fill the last vector
    weight = regression.products[0][last]
    for row from 0 <= row < rows by WIDTH:
        store(misses + row, gather(series.x, places + rows + row) - weight)
    for i in range(1, last):
        weight = regression.products[i][last]
        for row from 0 <= row < rows by WIDTH:
            add_to(misses + row, -weight * gather(series.x + backs[i], places + rows + row))
    for row in range(rows):
        total += misses[row] ** 2
    return Forecast(sqrt(total / rows), sqrt(errors[0] / PROBES))


cdef double share_repeated(Series series, double period, double tolerance) noexcept nogil:
    """The share of the samples that are within `tolerance` of those a period later."""
    cdef int64_t room = series.n - <int64_t>period - 1, probes = min(room, <int64_t>PROBES)
    cdef int64_t count = 0, index, i
    for index in range(probes):
        i = spread_out(index, probes, room)
        count += fabs(difference_after(series, i, period)) <= tolerance
    return <double>count / probes
