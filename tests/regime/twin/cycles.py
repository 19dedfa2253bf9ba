"""A series that keeps moving, and the rows that find its cycle."""

from types import SimpleNamespace as Record

import numpy as np

from . import samples, section
from .ending import change_of, clearly_vanishes, course_of, misfit_of, stretch_starts
from .numbers import N
from .returns import Returns


def is_close(cycle):
    return cycle.chance < N.CHANCE**2


def by_chance(cycle):
    return cycle.chance > N.CHANCE or (cycle.creeps and not is_close(cycle))


class Lags:
    """Returns with their candidates for a cycle."""

    def __init__(self, returns, starts):
        self.returns, self.firsts = returns, [returns.since(start) for start in starts]
        self.lags = returns.promising_lags(self.firsts[0])

    def parts(self, cycle):
        return [part for part in self.lags if part < cycle.lag and cycle.lag % part == 0]

    def lasts(self, cycle):
        growths = (self.returns.change(cycle.first, part).growth for part in self.parts(cycle))
        return not any(N.ALIKE * growth <= 1 for growth in growths)

    def chance(self, cycle, residual):
        count, lag, parts = len(self.returns) - cycle.first, cycle.lag, self.parts(cycle)
        scatters = [self.returns.scatter(cycle.first, part).whole for part in parts]
        chances = residual * lag * (lag // np.array(parts, int) - 2) / (count * np.array(scatters))
        return np.nanmax([0, *chances])

    def candidate(self, lag, stretch):
        returns, first = self.returns, self.firsts[stretch]
        if not stretch and lag < N.ENOUGH:
            first = max(min(first, len(returns) - 2 * lag - 1), 0)
        cycle = Record(lag=lag, first=first, late=stretch > 0, strict=False, misfit=np.nan)
        cycle.period = returns.times[-1] - returns.times[-1 - lag] if lag < len(returns) else np.nan
        cycle.repeats, cycle.scatter = (len(returns) - first) / lag, returns.scatter(first, lag)
        cycle.chance = self.chance(cycle, cycle.scatter.whole)
        bend = returns.order_after(min(first, len(returns) - 3 * lag), lag).bend
        cycle.creeps = lag > 2 and cycle.scatter.whole > returns.error and bend < N.SMOOTH
        cycle.lingered = cycle.late and returns.has_lingered(first, lag)
        cycle.calming = returns.scatter(self.firsts[0], lag).whole / cycle.scatter.whole
        return cycle

    def nearest(self, stretch):
        first, best, least = self.firsts[stretch], 1, np.inf
        errors = max(self.returns.error, 0 if self.returns.discrete else N.FAINT)
        for lag in self.lags:
            if N.REPEATS * lag <= len(self.returns) - first and least >= errors:
                scatter = self.returns.scatter(first, lag).whole
                best, least = (lag, scatter) if 2 * scatter < least else (best, least)
        return self.candidate(best, stretch)


def returns_at_clearest_swing(x, delay, noise, start, size, allowance):
    turns = section.turns_of(x, max(N.SMALL * size / 2, allowance))
    swing = section.clearest_swing(x, turns, start - delay, N.LARGE * size)
    turns = section.turns_of(x, swing, turns)
    return section.returns_of_flow(x, delay, noise, turns, start, False, allowance / N.SURE)


class State(Lags):
    def __init__(self, x, ending, verdict, allowance, discrete):
        self.ending, self.discrete, self.half = ending, discrete, len(x) // 2
        self.proven, self.strict_period = verdict.status == "periodic", verdict.period
        self.raw = self.smooth = (x - x[-1]) / ending.size
        self.allowance = allowance / ending.size
        self.rounding = samples.rounding_of(x[self.half :]) / ending.size
        self.negligible = max(self.allowance, 0 if discrete else N.NEGLIGIBLE)
        self.delay = self.roughness = self.rougher = 0
        self.resets = self.near_miss = False
        self.best_fold = np.inf
        if discrete:
            error = np.array([max(self.allowance / N.SURE, self.rounding)])
            returns = Returns(np.arange(len(x)), self.raw[:, None], error, 1, True)
        else:
            returns = self.returns_of_flow()
        super().__init__(returns, stretch_starts(len(x)))
        judged = self.smooth[self.half - self.delay :]
        self.deviation = judged[:-1].std()
        self.time_scale = 2 * np.pi * self.deviation / samples.rms(np.diff(judged))
        self.has_kinks = self.rougher > N.KINKED and self.roughness < N.FAINT
        self.has_kinks &= samples.patchiness_of(self.raw[self.half :], self.time_scale) < N.PATCHY
        shows = self.has_kinks and self.rougher < N.OVERTONES
        self.solver_error = N.BUILD_UP * self.roughness if shows else 0

    def returns_of_flow(self):
        x, judged = self.raw, self.raw[self.half :]
        self.roughness = samples.roughness_of(judged, 1)
        self.rougher = samples.roughness_of(judged, 2) / self.roughness
        for swing in (max(N.SMALL, self.allowance), max(N.LARGE, self.allowance)):
            if section.are_resets(judged, turns := section.turns_of(judged, swing)):
                self.resets, self.clocked = True, section.are_clocked(judged, turns, self.allowance)
                turns, least = section.turns_of(x, swing), self.allowance / N.SURE
                return section.returns_of_flow(x, 0, 0, turns, self.half, True, least)
        largest = N.LARGE * self.ending.reference / self.ending.size
        self.smooth, self.delay, noise = samples.without_noise(x, self.half, largest)
        size = np.ptp(self.smooth[self.half - self.delay :])
        return returns_at_clearest_swing(
            self.smooth, self.delay, noise, self.half, size, self.allowance
        )

    def is_fraction(self, cycle):
        return not cycle.strict and np.rint(self.strict_period / cycle.period) > 1

    def fold(self, cycle):
        if not np.isnan(cycle.misfit):
            return cycle
        period = self.strict_period if cycle.strict else self.returns.period(cycle.first, cycle.lag)
        x = self.raw[int(self.returns.times[cycle.first]) if cycle.late else self.half :]
        excused = max(self.negligible, self.rounding)
        if self.discrete:
            cycle.fit = samples.fit_of_lag(x, int(period))
        else:
            excused = max(excused, N.NEGLIGIBLE * period / cycle.lag / self.time_scale)
            cycle.fit = samples.fit_of_period(x, period, int(max(self.time_scale / N.POINTS, 1)))
            cycle.chance = min(cycle.chance, self.chance(cycle, 2 * cycle.fit.residual))
            if not cycle.late:
                self.best_fold = min(self.best_fold, 0 if cycle.fit.limited else cycle.fit.residual)
        cycle.misfit = np.nan_to_num(misfit_of(cycle.fit, excused, not self.proven), nan=np.inf)
        return cycle

    def is_premature(self, cycle):
        unclear = course_of(self.ending.envelope) == "unclear"
        if cycle.late and (unclear or self.ending.fading):
            return not cycle.calming > N.CLEAR_CHANGE * 2 ** (N.STRETCHES - 1)
        return unclear

    def has_step_jitter(self, cycle):
        if not (self.resets and self.returns.error < N.NOISY):
            return False
        if not self.proven or self.clocked or not self.is_fraction(cycle):
            return not self.proven or self.clocked
        period = self.strict_period / np.rint(self.strict_period / cycle.period)
        differences = samples.differences_after(self.raw[self.half :], period)
        return 2 * np.mean(np.abs(differences) <= N.SETTLED) > 1

    def scatters_within(self, cycle, size, errors):
        return (cycle.scatter.each <= np.maximum(size, errors * self.returns.errors)).all()

    def repeats(self, cycle):
        jitter, fraction, size = (
            self.has_step_jitter(cycle),
            self.is_fraction(cycle),
            self.negligible,
        )
        if not fraction and cycle.repeats > N.REPEATS:
            size = max(size, min(self.solver_error, N.SOLVER_ERROR))
        if cycle.repeats <= 2 or cycle.lingered or by_chance(cycle):
            return False
        if not self.scatters_within(cycle, size, N.SURE * jitter):
            return False
        if not fraction or self.discrete or jitter:
            return True
        return self.fold(cycle).misfit < 1 or cycle.fit.structure.size < N.FAINT

    def is_approached(self, cycle, trend):
        returns, lag = self.returns, cycle.lag
        bend = returns.order_after(len(returns) - 4 * lag, lag).bend
        distance = trend.last / max(bend, 1 - np.exp(trend.rate / trend.spacing * lag))
        distance *= self.ending.size / self.ending.left
        cycle.lingered |= returns.has_lingered((cycle.first + 2 * len(returns)) // 3 - lag, lag)
        doubtful = cycle.late or (cycle.creeps and distance > N.LEAST_CHANGE)
        near = cycle.chance < 1 and distance < N.FAR and trend.rate > N.ALIKE * trend.pace
        return near and not cycle.lingered and (clearly_vanishes(trend) or not doubtful)

    def is_worth_a_fold(self, cycle):
        if cycle.lingered or (cycle.late and not cycle.calming > N.BETTER):
            return False
        if cycle.strict or cycle.repeats < N.REPEATS:
            return cycle.strict
        if self.discrete:
            return not by_chance(cycle) and N.BETTER * cycle.scatter.whole < self.deviation
        return self.scatters_within(
            cycle, N.HOPELESS * max(self.rounding, N.NEGLIGIBLE), N.HOPELESS
        )

    def decide_cycle(self, cycle):
        if cycle.late and self.is_premature(cycle):
            return None
        proven = cycle.strict and self.proven
        if proven and (self.discrete or not by_chance(cycle) or not by_chance(self.fold(cycle))):
            return "proven"
        if self.repeats(cycle):
            return "returns repeat"
        course = course_of(trend := self.returns.trend(cycle.first, cycle.lag))
        if (
            course == "vanishes"
            and self.is_approached(cycle, trend)
            and not self.is_premature(cycle)
        ):
            return "approaches a cycle"
        drifts = (
            course == "unclear" and abs(change_of(trend)) * trend.last > N.SURE * self.returns.error
        )
        if drifts and not (self.proven or cycle.late or cycle.creeps or by_chance(cycle)):
            return "still changing"
        if self.is_worth_a_fold(cycle) and self.fold(cycle).misfit < 1 and not by_chance(cycle):
            explains = N.BETTER * cycle.fit.residual < cycle.fit.deviation
            return "fold leaves noise" if explains and self.lasts(cycle) else None
        return None

    def candidates(self):
        """Lags, each with whether it stands for the strict test's period."""
        if np.isnan(self.strict_period):
            return [(lag, False) for lag in self.lags]
        strict = max(round(self.strict_period / self.returns.interval), 1) if self.returns else 1
        order = [lag for lag in self.lags if 2 * lag <= strict]
        order += [strict, *(lag for lag in self.lags if 2 * lag > strict != lag)]
        return [(lag, lag == strict) for lag in order]

    def try_lag(self, lag, strict):
        """The reason, if one holds, the last candidate, and the least misfit."""
        misfit = np.inf
        for stretch, first in enumerate(self.firsts):
            if stretch and len(self.returns) - first <= N.REPEATS * lag + 1:
                break
            cycle = self.candidate(lag, stretch)
            cycle.strict = strict
            reason = self.decide_cycle(cycle)
            brief = not stretch and cycle.repeats < N.REPEATS + 1
            near = lag > 2 and N.BETTER * cycle.chance < N.CHANCE
            self.near_miss |= bool(near and (cycle.creeps or brief))
            misfit = np.fmin(misfit, cycle.misfit)
            if reason:
                break
        return reason, cycle, misfit

    def shortest_cycle(self):
        close_call = 0
        for lag, strict in self.candidates():
            reason, self.cycle, misfit = self.try_lag(lag, strict)
            if reason == "fold leaves noise":
                closeness = self.returns.closeness(self.cycle.first, lag, lag - 1)
                if (close_call and lag % close_call == 0) or (
                    self.discrete and closeness.skill > N.SKILL
                ):
                    continue
            if reason:
                return reason
            close_call = close_call or (lag if misfit < N.BETTER else 0)
        return None
