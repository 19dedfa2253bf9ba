# What a smooth curve through the fold leaves.
#
# Folded at its period, a cycle is one curve however coarsely it was sampled, so nothing is
# interpolated in time. The curve is a cubic spline of the phase, fitted by least squares.

cdef double STIFFNESS = 1e-6  # ties the spline's coefficients where no phase falls between them


cdef Structure structure_of(Series residual, int64_t lags, double* squares) noexcept nogil:
    """Over the first so many lags. `squares` has room for the series.

    Each product is weighed against the squares at that lag, so that outliers feign no structure.
    """
    cdef Structure structure = Structure(0, 0)
    cdef Series of_squares = Series(residual.runtime, squares, residual.n)
    cdef double product, chance
    cdef int64_t lag, i
    lags = max(min(lags, residual.n // 4), 1)
    for i in range(residual.n):
        if interrupted(residual.runtime, i):
            return Structure(NAN, NAN)
        squares[i] = residual.x[i] * residual.x[i]
    for lag in range(1, lags + 1):
        product = sum_of_products(since(residual, lag), residual.x)
        chance = sum_of_products(since(of_squares, lag), squares)
        structure.score += product * product / (chance * lags) if chance > 0 else 0
        structure.size = max(structure.size, sqrt(fabs(product) / residual.n))
    return structure


cdef void subtract_means(double* x, int64_t n, int64_t lag, Runtime* runtime) noexcept nogil:
    """Of the samples at each phase of a whole lag."""
    cdef int64_t phase, i, count
    cdef double total
    for phase in range(lag):
        total, count, i = 0, 0, phase
        while i < n and not interrupted(runtime, count):
            total, count, i = total + x[i], count + 1, i + lag
        for i in range(count):
            x[phase + i * lag] -= total / count
    runtime.work += n


cdef inline double deviation_of(Series centred, int64_t spare) noexcept nogil:
    return sqrt(sum_of_products(centred, centred.x) / spare)


cdef inline Fit no_fit(double period) noexcept nogil:
    return Fit(period, NAN, NAN, Structure(NAN, NAN), 0, False)


cdef Fit fit_of_lag(Series series, int64_t lag, Buffer* room) noexcept nogil:
    """For a map, whose curve is the mean at each phase. A lag of 1 fits a constant."""
    cdef double* x = <double*>reserve(series.runtime, room, 2 * series.n * sizeof(double) + 1)
    cdef Series residual = Series(series.runtime, x, series.n)
    cdef Fit fit = no_fit(lag)
    if x == NULL or series.n <= lag:
        return fit
    memcpy(x, series.x, series.n * sizeof(double))
    subtract_means(x, series.n, 1, series.runtime)
    fit.deviation, fit.spare = deviation_of(residual, series.n), series.n - lag
    if lag > 1:
        subtract_means(x, series.n, lag, series.runtime)
    fit.residual = deviation_of(residual, fit.spare)
    fit.structure = structure_of(
        residual, min(max(<int64_t>POINTS, 2 * lag), <int64_t>PROBES), x + series.n
    )
    return fit


# The four B-splines that reach each of a group of points.
cdef struct Basis:
    int first[GROUP]  # the index of the first
    double values[4][GROUP]
    double shares[GROUP]  # of the way between two knots


cdef void fill_basis(Basis* basis, int start, double frequency, int knots) noexcept nogil:
    """For the points from `start` on. Whole numbers have 32 bits here, so that this vectorises."""
    cdef double phase, place, u, v, rising, falling
    cdef int k, first
    for k in range(GROUP):
        phase = (<double>start + k) * frequency
        place = (phase - <int>phase) * knots
        first = min(<int>place, knots - 1)
        basis.first[k], basis.shares[k] = first, place - first
    for k in range(GROUP):  # processors overlap more rounds of two short loops than of one long
        u = basis.shares[k]
        v = 1 - u
        falling, rising = v * v * v * (1.0 / 6), u * u * u * (1.0 / 6)
        basis.values[0][k], basis.values[3][k] = falling, rising
        basis.values[1][k] = 2.0 / 3 - u * u + 3 * rising
        basis.values[2][k] = 2.0 / 3 - v * v + 3 * falling


cdef void fit_spline(Series points, double period, int64_t knots, double* rows) noexcept nogil:
    """Each of the knots + 3 rows has four entries of the band, and ends as its coefficient."""
    cdef int64_t size = knots + 3, start, i, a, b
    cdef Basis group
    cdef double[4] basis
    cdef double* row
    cdef double frequency = 1 / period, factor, value
    memset(rows, 0, 5 * (size + 3) * sizeof(double))
    for start from 0 <= start < points.n by GROUP:
        if interrupted(points.runtime, start):
            return
        fill_basis(&group, start, frequency, knots)
        for i in range(min(points.n - start, <int64_t>GROUP)):
            row, value = rows + 5 * checked(group.first[i], knots), points.x[start + i]
            for a in range(4):
                basis[a] = group.values[a][i]
            for a in range(4):
                row[5 * a + 4] += basis[a] * value
                for b in range(a, 4):
                    row[5 * a + b - a] += basis[a] * basis[b]
    for i in range(size):
        row = rows + 5 * i
        if i + 1 < size:
            row[0], row[1], row[5] = row[0] + STIFFNESS, row[1] - STIFFNESS, row[5] + STIFFNESS
        for a in range(1, 4):
            factor = row[a] / row[0]
            row[5 * a + 4] -= factor * row[4]
            for b in range(a, 4):
                row[5 * a + b - a] -= factor * row[b]
    for i in range(size - 1, -1, -1):
        row = rows + 5 * i
        row[4] = (row[4] - row[1] * row[9] - row[2] * row[14] - row[3] * row[19]) / row[0]
    points.runtime.work += points.n + size


cdef double subtract_spline(
    Series points, double period, int64_t knots, const double* rows, double* left, double* pull
) noexcept nogil:
    """Write what the spline leaves after one Gauss–Newton step of the period, and return that."""
    cdef Basis group
    cdef double[4][GROUP] c
    cdef double[GROUP] curve, slopes
    cdef double frequency = 1 / period, u, step
    cdef int64_t start, i, a
    cdef int k
    for start from 0 <= start < points.n by GROUP:
        if interrupted(points.runtime, start):
            return period
        fill_basis(&group, start, frequency, knots)
        for i in range(GROUP):
            for a in range(4):
                c[a][i] = rows[5 * (checked(group.first[i], knots) + a) + 4]
        for k in range(GROUP):
            u = group.shares[k]
            curve[k] = (
                group.values[0][k] * c[0][k] + group.values[1][k] * c[1][k]
                + group.values[2][k] * c[2][k] + group.values[3][k] * c[3][k]
            )
            slopes[k] = (start - points.n / 2.0 + k) * knots * (
                (1 - u) * (1 - u) / 2 * (c[1][k] - c[0][k])
                + (0.5 + u - u * u) * (c[2][k] - c[1][k]) + u * u / 2 * (c[3][k] - c[2][k])
            )
        for i in range(min(points.n - start, <int64_t>GROUP)):
            left[start + i], pull[start + i] = points.x[start + i] - curve[i], slopes[i]
    points.x = pull
    step = sum_of_products(points, left) / sum_of_products(points, pull)
    if not fabs(step) * points.n < 1:  # a slip of a whole period is no refinement
        return period
    for i in range(points.n):
        left[i] -= step * pull[i]
    return 1 / (frequency + step)


cdef Fit fit_of_period(
    Series series, double period, int64_t block, double gain, double enough, Buffer* room
) noexcept nogil:
    """For a flow, on the means of `block` samples each, which keep white noise white.

    The knots are doubled while the residual shrinks by the factor `gain`, and is over `enough`.
    A curve that is no finer than it needs to be cannot hide a second frequency as an overtone.
    Of a very long run, the end is enough.
    """
    if not 2 * block <= period < series.n:
        return no_fit(period)
    cdef int64_t n = min(series.n // block, POINTS * max(LONGEST_LAG, <int64_t>period // block))
    cdef int64_t knots, i, j
    cdef int64_t size = 3 * n + 5 * (n // 2 + 6)  # the points, two residuals, and the spline's rows
    cdef double* x = <double*>reserve(series.runtime, room, size * sizeof(double))
    cdef Series points = Series(series.runtime, x, n), residual = points
    cdef Fit fit = no_fit(period)
    cdef double last = INFINITY
    if x == NULL or n < POINTS:
        return fit
    for i in range(n):
        if interrupted(series.runtime, i):
            return fit
        x[i] = 0
        for j in range(series.n - (n - i) * block, series.n - (n - i - 1) * block):
            x[i] += series.x[j]
        x[i] /= block
    subtract_means(x, n, 1, series.runtime)
    fit.deviation, residual.x, period = deviation_of(points, n), x + n, period / block
    knots = min(<int64_t>max(period, POINTS) // 2, n // 4)
    while not halted(series.runtime):
        fit_spline(points, period, knots, x + 3 * n)
        period = subtract_spline(points, period, knots, x + 3 * n, x + n, x + 2 * n)
        fit.spare = n - knots - 3
        fit.residual = deviation_of(residual, fit.spare)
        fit.limited = enough < fit.residual < last / gain
        if not fit.limited or 4 * knots > n:
            break
        last, knots = fit.residual, 2 * knots
    fit.period, fit.structure = period * block, structure_of(residual, POINTS, x + 2 * n)
    return fit
