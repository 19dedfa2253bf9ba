"""Measurements on the returns."""

from types import SimpleNamespace as Record

import numpy as np

from .numbers import N
from .samples import NO_TREND, regression, spread_out, taper, trend_of, windows_of

HORIZONS = 10


def typical(squares):
    return np.exp(np.mean(np.log(squares)) / 2)


class Returns:
    def __init__(self, times, values, errors, interval, discrete=False):
        blur = np.maximum(errors, N.FAINT)
        self.weights = blur.min() / blur
        self.times, self.values, self.errors = times, values * self.weights, errors
        self.error, self.interval = np.linalg.norm(errors * self.weights), interval
        self.discrete = discrete

    def __len__(self):
        return len(self.times)

    def since(self, time):
        return int(np.searchsorted(self.times, time))

    def squares(self, a, b):
        return np.sum((self.values[a] - self.values[b]) ** 2, axis=-1)

    def differences(self, first, lag):
        """Squared, from the return `first` on, to those a lag before."""
        later = np.arange(max(first, lag), len(self))
        return self.squares(later, later - lag)

    def period(self, first, lag):
        spans = self.times[first + lag :] - self.times[first:-lag]
        share = np.arange(1, len(spans) + 1) / (len(spans) + 1)
        weights = np.exp(-1 / (share * (1 - share)))
        return lag if self.discrete else weights @ spans / weights.sum()

    def promising_lags(self, first):
        compared, best, lags = min(N.COMPARED, (len(self) - first + 1) // 2), np.inf, []
        for lag in range(1, min(N.LONGEST_LAG, (len(self) - 1) // 2) + 1):
            if (total := self.differences(len(self) - compared, lag).sum()) < best:
                best, lags = total / N.BETTER, [*lags, lag]
        return lags[: N.COMPARED]

    def recurrence(self, first):
        last, back = len(self) - 1, np.arange(N.CONTEXT)
        earlier = np.arange(max(first, last - N.MOST_RETURNS) + N.CONTEXT - 1, last)
        if not earlier.size:
            return np.inf
        squares = self.squares(earlier[:, None] - back, last - back).mean(axis=1)
        return max(np.sqrt(squares.min()), self.error)

    def scatter(self, first, lag, stop=None):
        values = self.values[first:stop]
        each = np.full(len(self.errors), np.nan)
        if len(values) > lag:
            squares = sum(len(v := values[phase::lag]) * v.var(axis=0) for phase in range(lag))
            each = np.sqrt(squares / (len(values) - lag))
        return Record(each=each / self.weights, whole=np.linalg.norm(each))

    def change(self, first, lag):
        half = (len(self) - first) // (2 * lag) * lag
        if half < 2 * lag:
            return Record(drift=np.nan, growth=np.nan)
        middle = len(self) - half
        shifts = self.values[middle:] - self.values[middle - half : middle]
        shifts = shifts.reshape(half // lag, lag, -1).mean(axis=0)
        early, late = self.scatter(middle - half, lag, middle), self.scatter(middle, lag)
        drift = np.linalg.norm(shifts) / np.sqrt(lag) / self.scatter(middle - half, lag).whole
        return Record(drift=drift, growth=late.whole / early.whole)

    def has_lingered(self, first, lag):
        small = 4 * self.differences(first + lag, lag).max(initial=0)
        start = longest = 0
        for loud in np.flatnonzero(self.differences(0, lag) > small):
            length = loud - start
            nearest = self.squares(start + length // 2, np.arange(len(self))[-lag:]).min()
            if length > longest and nearest <= small * length:
                longest = length
            start = loud + 1
        return N.LONGER * longest > len(self) - lag - start

    def trend(self, first, lag):
        spacing, windows = windows_of(self.differences(first, lag), lag)
        if spacing < 1:
            return NO_TREND
        return trend_of(np.sqrt([taper(2 * spacing) @ window for window in windows]), spacing)

    def order_after(self, first, lag, stride=1):
        at = np.arange(max(first, 0) + 2 * lag, len(self), stride)
        later, earlier = (self.values[k] - self.values[k - lag] for k in (at, at - lag))
        steps, bends = np.sum(earlier**2 + later**2) / 2, np.sum((later - earlier) ** 2)
        return Record(bend=np.sqrt(bends / steps), closest=np.sqrt(steps / (2 * len(at))))

    def order(self, first, shortest):
        count = len(self) - first
        probed = {
            lag: self.order_after(first, lag, (count - 2 * lag) // N.PROBES | 1)
            for lag in range(1, min(count // 3, N.LONGEST_LAG) + 1)
        }
        long_enough = (lag for lag in probed if lag >= shortest and probed[lag].bend < np.inf)
        smoothest = min(long_enough, key=lambda lag: probed[lag].bend, default=0)
        closest = min(probed, key=lambda lag: probed[lag].closest, default=1)
        bend = self.order_after(first, smoothest).bend if smoothest else np.inf
        return Record(bend=bend, closest=self.order_after(first, closest).closest)

    def closeness(self, first, cycle, ahead):
        first = max(first, len(self) - N.MOST_RETURNS)
        count = len(self) - first
        if count - ahead < N.CONTEXT**2:
            return Record(error=np.nan, skill=np.nan, nonlinearity=np.nan, separation=np.nan)
        floor = (self.error / N.POINTS) ** 2 + np.finfo(float).eps ** 2
        context = {-1 - back: 4.0**-back for back in range(N.CONTEXT - (not ahead))}
        context |= {} if ahead else {1: 1}
        candidates = np.arange(first - min(context), len(self) - max(ahead, 1))
        probes = candidates[spread_out(min(len(candidates), N.PROBES), len(candidates))]
        apart = sum(
            w * self.squares(probes[:, None] + k, candidates + k) for k, w in context.items()
        )
        apart[probes[:, None] == candidates] = np.inf
        partners = candidates[apart.argmin(axis=1)]

        def distance(horizon, among=None):
            there = np.maximum(probes, partners) + (horizon if among is None else among) < len(self)
            return typical(self.squares(probes[there] + horizon, partners[there] + horizon) + floor)

        def parted(horizon):
            enough = 2 * np.mean(np.maximum(probes, partners) + horizon < len(self)) >= 1
            return distance(horizon) / distance(0, horizon) if enough else np.nan

        def lag_error(lag):
            at = first + spread_out(min(count - lag, N.PROBES), count - lag)
            return typical(self.squares(at, at + lag) + floor)

        longest = count - max(count // 4, N.CONTEXT)
        lags = {lag for lag in (cycle, 2 * cycle, *abs(probes - partners)) if lag <= longest}
        separation = np.nanmax([1, *(parted(2**k) for k in range(HORIZONS))])
        beyond = ahead or 2
        return Record(
            error=distance(ahead),
            skill=min(map(lag_error, lags), default=np.inf) / distance(ahead),
            nonlinearity=self.linear_error(first, context, beyond, floor) / distance(beyond),
            separation=separation / parted(ahead) if ahead else separation,
        )

    def foresight(self, first):
        first = max(first, len(self) - N.MOST_RETURNS)
        count, past, flat = len(self) - first, N.CONTEXT + 1, self.values.ravel()
        if count <= 2 * (past + 1):
            return np.nan
        floor = (self.error / N.POINTS) ** 2 + np.finfo(float).eps ** 2
        probes, back = spread_out(min(count - 1, N.PROBES), count - 1), np.arange(1, past + 1)
        near, linear = [], []
        for feature in (1, 2):
            places = 3 * np.arange(first + 1, len(self)) + feature
            before, extrema = flat[places[:, None] - back], flat[places]
            apart = (before[probes, None] - before) ** 2 @ np.where(back > past // 2, 1, 2)
            apart[np.arange(len(probes)), probes] = np.inf
            near.append((extrema[probes] - extrema[apart.argmin(axis=1)]) ** 2)
            given = np.column_stack([np.ones(len(before)), before])
            left = extrema - given @ regression(given, extrema)
            linear.append(2 * left[probes] ** 2 * len(left) / (len(left) - past - 1))

        def extrema_apart(lag):
            at = first + spread_out(min(count - lag, N.PROBES), count - lag)
            return typical((self.values[at + lag, 1:] - self.values[at, 1:]) ** 2 + floor)

        lags = range(1, min(count // 2, N.LONGEST_LAG) + 1)
        rival = min(typical(np.add(linear, floor)), *map(extrema_apart, lags))
        return rival / typical(np.add(near, floor))

    def linear_error(self, first, context, beyond, floor):
        count = len(self) - beyond - first - N.CONTEXT
        rows, columns = min(count, N.POINTS**2), 1 + N.CONTEXT * len(self.errors)
        if rows < 2 * columns:
            return np.nan
        at = first + N.CONTEXT + spread_out(rows, count)
        given = np.column_stack([np.ones(rows), *(self.values[at + k] for k in context)])
        left = self.values[at + beyond] - given @ regression(given, self.values[at + beyond])
        return typical(2 * np.sum(left**2, axis=1) * rows / (rows - columns) + floor)
