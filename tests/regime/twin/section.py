"""From a flow's samples to its returns."""

from itertools import pairwise

import numpy as np

from .numbers import N
from .returns import Returns

AROUND = np.arange(-N.REACH, N.REACH + 1)
TERMS = np.linalg.inv(np.vander(AROUND, increasing=True))
NEWTON_STEPS = 3
EIGHTH, SEVENTH = (np.diff(np.eye(len(AROUND)), order, axis=0).mean(axis=0) for order in (8, 7))


def turns_of(x, swing, among=None):
    """The extrema that are reached and left by more than the swing."""
    if among is None:
        among = 1 + np.flatnonzero(np.diff(np.diff(x) > 0))
    turns, low, high, sign, best = [], x[0], x[0], 0, 0
    for sample in [*among, len(x) - 1]:
        if not sign:
            low, high = min(low, x[sample]), max(high, x[sample])
            if high - low > swing:
                sign, best = 1 if x[sample] == high else -1, sample
        elif sign * x[sample] > sign * x[best]:
            best = sample
        elif sign * (x[best] - x[sample]) > swing:
            while x[best - 1] == x[best]:
                best -= 1
            turns.append(best)
            sign, best = -sign, sample
    return np.array(turns, int)


def clearest_swing(x, turns, start, usual):
    steps = round(2 * np.log2(N.LARGE / N.SMALL))
    half_octaves = np.arange(-steps - 1, steps + 1)
    swings = usual * 2.0 ** (half_octaves / 2)
    counts = np.array([len(turns_of(x, swing, turns[turns >= start])) for swing in swings])
    costs = (counts[:-2] - counts[2:] + np.abs(half_octaves[1:-1]) / steps) / counts[1:-1]
    costs[counts[1:-1] < 4] = np.inf
    return swings[1 + costs.argmin()] if np.isfinite(costs.min()) else usual


def maxima_among(x, turns):
    return turns[x[turns] > x[turns - 1]]


def are_resets(x, turns):
    tips = maxima_among(x, turns[turns < len(x) - 3])
    after = np.abs(x[tips + 2] - x[tips + 1]) + np.abs(x[tips + 3] - x[tips + 2])
    resets = (x[tips] - x[tips + 1] > N.RESET * after) & (x[tips - 1] - x[tips + 1] > after)
    return 2 * resets.sum() > len(tips)


def are_clocked(x, turns, allowance):
    landings = x[maxima_among(x, turns)[-N.PROBES :] + 1]
    return 2 * np.mean((np.abs(landings - landings[:, None]) <= allowance).sum(axis=1) > 1) > 1


def polynomial_at(x, sample):
    """Its terms, through the samples around this one, less that, and their roughness."""
    near = x[sample + AROUND] - x[sample]
    return (TERMS @ near).tolist(), max(abs(EIGHTH @ near) / 113, abs(SEVENTH @ near) / 60)


# NumPy's own polynomials take many times as long for one point.
def value_of(terms, time):
    return np.float64(sum(term * time**power for power, term in enumerate(terms)))


def derivative_of(terms):
    return [power * term for power, term in enumerate(terms)][1:]


def extremum_at(x, sample):
    curve, roughness = polynomial_at(x, sample)
    steps = np.abs(np.diff(x[sample - 2 : sample + 3]))
    flatter_side = min(steps[:2].sum(), steps[2:].sum())
    if not N.RESOLVED * roughness < flatter_side:
        return x[sample], min(roughness, flatter_side)
    slope, time = derivative_of(curve), 0
    for _ in range(NEWTON_STEPS):
        time -= value_of(slope, time) / value_of(derivative_of(slope), time)
        time = float(min(max(time, -1), 1))
    outwards = value_of(curve, time) * (2 * x[sample] - x[sample - 1] - x[sample + 1]) >= 0
    return x[sample] + outwards * value_of(curve, time), roughness


def crossing_after(x, sample, level):
    (curve, roughness), step = polynomial_at(x, sample), x[sample + 1] - x[sample]
    time, error = (level - x[sample]) / step, roughness / abs(step)
    for _ in range(NEWTON_STEPS if N.RESOLVED * error < 1 else 0):
        time -= (x[sample] + value_of(curve, time) - level) / value_of(derivative_of(curve), time)
        time = float(min(max(time, 0), 1))
    return sample + time, min(error, 1)


def passage_of(x, start, stop, level):
    """Its time, that time's error, and the least step across the level."""
    before = start + np.flatnonzero(np.diff(x[start : stop + 1] < level))
    if len(before) % 2 == 0:
        return (start + stop) / 2, 1, np.inf
    times, errors = np.transpose([crossing_after(x, sample, level) for sample in before])
    return (
        times[::2].sum() - times[1::2].sum(),
        errors.max(),
        np.abs(x[before + 1] - x[before]).min(),
    )


def falls_are_steeper(x, turns):
    steps = [0, 0]
    for turn in range(max(len(turns) - 1 - N.COMPARED, (len(turns) - 1) % 2), len(turns) - 1):
        start, stop = turns[turn : turn + 2]
        if start >= N.REACH and stop < len(x) - N.REACH:
            steps[int(x[stop] < x[start])] += passage_of(x, start, stop, (x[start] + x[stop]) / 2)[
                2
            ]
    return steps[1] > np.sqrt(2) * steps[0]


def returns_of_flow(x, delay, noise, turns, start, resets, least_error):
    falls = len(turns) > 1 and (resets or falls_are_steeper(x, turns))
    rows, last, low = [], None, None
    for turn, (top, bottom) in enumerate(pairwise(turns)):
        if x[top] < x[bottom] or top < N.REACH or bottom >= len(x) - N.REACH:
            continue
        earlier, (high, high_error), (low, low_error) = (
            low,
            *map(extremum_at, (x, x), (top, bottom)),
        )
        if resets:
            flank = top, top + 1, (x[top] + x[top + 1]) / 2
        elif falls:
            flank = top, bottom, (high + low) / 2
        elif earlier is not None:
            flank = turns[turn - 1], top, (high + earlier) / 2
        else:
            continue
        time, error, step = passage_of(x, *flank)
        error = np.hypot(error, min((noise + (high_error + low_error) / 2) / step, 0.5))
        if last is not None:
            rows.append([time + delay, time - last, high, low, error, high_error, low_error])
        last = time
    rows = np.reshape(rows, (-1, 7))
    times, values, judged = rows[:, 0], rows[:, 1:4], rows[rows[:, 0] >= start]
    if not len(judged):
        return Returns(times[:0], values[:0], np.full(3, least_error), np.nan)
    interval = judged[:, 1].mean()
    units = np.array([interval, 1, 1])
    errors = np.hypot(np.sqrt(np.mean(judged[:, 4:] ** 2, axis=0)), [0, noise, noise]) / units
    errors = np.maximum(errors, max(least_error, errors[0] if resets else 0))
    return Returns(times, values / units, errors, interval)
