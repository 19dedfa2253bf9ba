"""Measurements on the samples."""

from types import SimpleNamespace as Record

import numpy as np
from scipy.interpolate import BSpline
from scipy.special import comb

from .numbers import N

NO_TREND = Record(pace=0, waver=np.nan, rate=np.nan, doubt=np.nan, last=np.nan, spacing=0)
STIFFNESS = 1e-6


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def spread_out(count, length):
    index = np.arange(count)
    share = index * index * 2654435769 % 2**32  # of a step, from the golden ratio
    return index * length // count + (share * (length // count) >> 32)


def taper(length):
    share = (np.arange(length) + 0.5) / length
    weights = (share * (1 - share)) ** 3
    return weights / weights.sum()


def trend_of(amplitudes, spacing):
    steps, squares = np.diff(np.log(amplitudes)), np.multiply(amplitudes[1:], amplitudes[:-1])
    if not (np.isfinite(steps).all() and (steps * steps[0] > 0).all()):
        return Record(**vars(NO_TREND) | {"last": amplitudes[-1]})
    squares = squares / squares.max()
    slope, rate = np.polyfit(squares, steps, 1)
    waver = np.linalg.norm(steps - rate - slope * squares) / np.sqrt(len(steps) - 2)
    doubt = waver * np.sqrt((1 + squares.mean() ** 2 / squares.var()) / len(steps))
    last = amplitudes[-1]
    return Record(
        pace=steps.mean(), waver=waver, rate=rate, doubt=doubt, last=last, spacing=spacing
    )


def windows_of(values, multiple):
    """Their spacing, and the windows, which overlap by half and end with the values."""
    spacing = len(values) // ((N.WINDOWS + 1) * multiple) * multiple
    start = len(values) - (N.WINDOWS + 1) * spacing
    return spacing, [values[start + i * spacing :][: 2 * spacing] for i in range(N.WINDOWS)]


def envelope_of(x, noise=0, multiple=1):
    spacing, windows = windows_of(x, multiple)
    if spacing < 2:
        return NO_TREND
    weights = taper(2 * spacing)
    variances = np.array([weights @ (window - weights @ window) ** 2 for window in windows])
    return trend_of(np.sqrt(np.maximum(variances - noise**2, 0)), spacing)


def rounding_of(x):
    values = np.abs(x[spread_out(min(len(x), N.PROBES), len(x))])
    written = [f"{value:.13e}".split("e") for value in values if value]
    digits = np.array([len(mantissa.rstrip("0")) - 2 for mantissa, _ in written])
    leading = np.array([int(exponent) for _, exponent in written])
    if not written or digits.max() >= N.MOST_DIGITS:
        return 0
    return rms(10.0 ** np.maximum(leading - digits.max(), (leading - digits).min())) / np.sqrt(12)


def quartiles_of_differences(x, lag):
    order = np.arange(N.ORDER + 1)
    if (room := len(x) - N.ORDER * lag) < N.PROBES:
        return np.zeros(2)
    weights = (-1.0) ** order * comb(N.ORDER, order)
    spots = x[spread_out(N.PROBES, room)[:, None] + lag * order]
    sizes = np.sort(np.abs((spots - spots[:, :1]) @ weights))
    return sizes[[N.PROBES // 4, -N.PROBES // 4]] / np.linalg.norm(weights)


def roughness_of(x, lag):
    return quartiles_of_differences(x, lag)[1]


def patchiness_of(x, time_scale):
    low, high = quartiles_of_differences(x, int(max(1, min(time_scale, len(x)) / (3 * N.ORDER))))
    return high / low


def filtered(x, lag, middle):
    return (x[: -2 * lag] + middle * x[lag:-lag] + x[2 * lag :]) / 4


def without_noise(x, start, largest):
    """The smoothed series, the time of its first sample, and the noise that is left."""
    lag, noise = 1, 0
    while len(judged := x[start:]) >= N.POINTS * lag:
        near = 4 * rms(filtered(judged, lag, -2)[lag:-lag])
        far = 4 * rms(filtered(judged, 2 * lag, -2))
        if not (far < 2 * near and near < largest):
            break
        if lag == 1 and not near < 4 * roughness_of(judged, 1):
            break
        x, noise, lag = filtered(x, lag, 2), near / (4 if lag == 1 else 3), 2 * lag
    return x, lag - 1, noise


def bands_of(x):
    """The trends of the second differences at lags 1, 2, 4, …, each after smoothing."""
    lag = 1
    while N.POINTS * lag <= len(x):
        yield lag, envelope_of(filtered(x, lag, -2))
        x, lag = filtered(x, lag, 2), 2 * lag


def modes_of(x, lag):
    """The weights by which a step follows from the two before it. One will often do."""
    steps = x[lag:] - x[:-lag]
    given, target = np.column_stack([steps[lag:-lag], steps[: -2 * lag]]), steps[2 * lag :]
    one, two = (np.linalg.lstsq(given[:, :count], target, rcond=None)[0] for count in (1, 2))
    left_by_one, left_by_two = (
        np.sum((target - given[:, : len(weights)] @ weights) ** 2) / (target @ target)
        for weights in (one, two)
    )
    needs_two = left_by_one > 1e-8 and (left_by_one > 1 / 2 or 10 * left_by_two < left_by_one)
    return two if needs_two else (*one, 0)


def structure_of(residual, lags):
    products = [
        residual[lag:] * residual[:-lag]
        for lag in range(1, max(min(lags, len(residual) // 4), 1) + 1)
    ]
    score = np.mean([p.sum() ** 2 / (p @ p) if p.any() else 0 for p in products])
    return Record(score=score, size=np.sqrt(max(abs(p.sum()) for p in products) / len(residual)))


def fit_record(period, x=(), left=None, spare=0, lags=0, limited=False):
    if left is None:
        nothing = Record(score=np.nan, size=np.nan)
        return Record(
            period=period, deviation=np.nan, residual=np.nan, structure=nothing, spare=0, limited=0
        )
    residual, structure = np.sqrt(left @ left / spare), structure_of(left, lags)
    fields = {"spare": spare, "limited": limited, "structure": structure}
    return Record(period=period, deviation=np.std(x), residual=residual, **fields)


def fit_of_lag(x, lag):
    if len(x) <= lag:
        return fit_record(lag)
    phases = np.arange(len(x)) % lag
    left = x - (np.bincount(phases, x) / np.bincount(phases))[phases]
    return fit_record(lag, x, left, len(x) - lag, min(max(N.POINTS, 2 * lag), N.PROBES))


def spline_left(x, period, knots):
    """What a cubic spline of the phase leaves after one step of the period, and that period."""
    steps = np.arange(len(x))
    places, grid = steps * (1 / period) % 1 * knots, np.arange(-3.0, knots + 4)
    basis = BSpline.design_matrix(places, grid, 3)
    ties = np.diff(np.eye(knots + 3), axis=0)
    normal = (basis.T @ basis).toarray() + STIFFNESS * ties.T @ ties
    curve = BSpline(grid, np.linalg.solve(normal, basis.T @ x), 3)
    left, pull = x - curve(places), (steps - len(x) / 2) * knots * curve(places, 1)
    step = pull @ left / (pull @ pull)
    return (
        (left - step * pull, 1 / (1 / period + step)) if abs(step) * len(x) < 1 else (left, period)
    )


def fit_of_period(x, period, block):
    count = min(len(x) // block, N.POINTS * max(N.LONGEST_LAG, period // block))
    if not (2 * block <= period < len(x) and count >= N.POINTS):
        return fit_record(period)
    count = int(count)
    x = x[len(x) - count * block :].reshape(count, block).mean(axis=1)
    x, period, last = x - x.mean(), period / block, np.inf
    knots = min(int(max(period, N.POINTS)) // 2, count // 4)
    while True:
        left, period = spline_left(x, period, knots)
        fit = fit_record(period * block, x, left, count - knots - 3, N.POINTS)
        fit.limited = N.NEGLIGIBLE < fit.residual < last / N.GAIN
        if not fit.limited or 4 * knots > count:
            return fit
        last, knots = fit.residual, 2 * knots


def differences_after(x, shift):
    room = len(x) - int(shift) - 1
    at = spread_out(min(room, N.PROBES), room)
    return x[at] - np.interp(at + shift, np.arange(len(x)), x)


def regression(given, targets):
    ridge = len(given) * STIFFNESS**2 * np.eye(given.shape[1])
    return np.linalg.solve(given.T @ given + ridge, given.T @ targets)


def forecast_of(x, returns):
    nothing = Record(error=np.nan, echo=np.nan)
    if len(returns) < 2:
        return nothing
    x = x[-int(N.MOST_RETURNS * returns.interval) :]
    shifts = (returns.times[-1] - returns.times)[::-1]
    shifts = shifts[(8 * shifts >= len(x)) & (2 * shifts <= len(x))]
    errors = np.array([np.sum(differences_after(x, shift) ** 2) for shift in shifts])
    most = max(int(min(len(x) / (8 * returns.interval), N.ECHOES)), 1)
    lags = shifts[np.argsort(errors, kind="stable")[:most]].astype(int)
    if not returns.discrete:
        lags = np.append(lags, lags + int(max(returns.interval / N.POINTS, 1)))
    reach = lags.max(initial=0)
    rows = min((len(x) - reach) // 2, N.ECHOES * N.POINTS)
    if not lags.size or rows < 2 * (len(lags) + 1):
        return nothing
    at = reach + spread_out(2 * rows, len(x) - reach)
    given = np.column_stack([np.ones(len(at)), x[at[:, None] - lags]])
    left = x[at[rows:]] - given[rows:] @ regression(given[:rows], x[at[:rows]])
    return Record(error=rms(left), echo=np.sqrt(errors.min() / N.PROBES))
