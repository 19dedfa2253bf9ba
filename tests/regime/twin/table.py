"""The rows for what has no plain cycle, and the whole table."""

from types import SimpleNamespace as Record

import numpy as np

import periodicity

from . import samples
from .cycles import Lags, State, by_chance, returns_at_clearest_swing
from .ending import course_of, decide_member, ending_of
from .numbers import N
from .section import turns_of

CYCLES = ("proven", "returns repeat", "fold leaves noise", "approaches a cycle")


def has_calmed(state, cycle):
    calming = cycle.calming
    if by_chance(cycle) or cycle.creeps:
        judged, late = (
            state.returns.order_after(k, cycle.lag) for k in (state.firsts[0], cycle.first)
        )
        calming = judged.closest / late.closest
    return calming > N.CLEAR_CHANGE and not cycle.lingered


def motion_of(state):
    returns, nearest = state.returns, state.nearest(N.STRETCHES - 1)
    first = longer = longest = nearest.first
    if not has_calmed(state, nearest):
        nearest, first = state.nearest(0), state.firsts[0]
        longer, longest = returns.since(state.half / 2), returns.since(state.half / 4)
    lag, scatter = nearest.lag, nearest.scatter.whole
    if returns.scatter(longest, lag).whole > N.BETTER * scatter:
        longest = first
    blurred = not state.discrete and scatter < 2 * returns.error
    builds_up = scatter < min(N.NOISY, N.BUILD_UP * state.roughness)
    may_be_noise = state.discrete or (state.rougher < N.KINKED and builds_up)
    room = len(returns) - nearest.first
    longer_lags = [other for other in state.lags if lag < other <= room / N.REPEATS]
    order = returns.order(longer, state.discrete * state.time_scale / 2)
    if blurred or (lag > 2 and not nearest.creeps and scatter < N.ALIKE * order.closest):
        state.fold(nearest)
    ahead = lag - 1 if may_be_noise and nearest.chance < 1 else 0
    motion = Record(
        foresight=0,
        nearest=nearest,
        closed=returns.recurrence(longest) * (len(returns) - longer) < N.CHANCE * scatter,
        refuted=blurred and nearest.misfit > N.BETTER,
        builds_up=builds_up,
        may_be_noise=may_be_noise,
        count=len(returns) - longer,
        finest=min([scatter, *(returns.scatter(nearest.first, k).whole for k in longer_lags)]),
        creep=returns.change(first, lag),
        change=returns.change(first, 1),
        lasting=returns.change(longer, 1).growth,
        trend=returns.trend(first, 1),
        order=order,
        step=min(returns.order_after(longer, k).closest for k in (lag, 2 * lag)),
        closeness=returns.closeness(longest, lag, ahead),
        forecast=samples.forecast_of(
            state.smooth[max(state.half // 2 - state.delay, 0) :], returns
        ),
    )
    if not (neighbours_part(motion) or motion.order.bend < 1 or may_be_noise):
        motion.foresight = returns.foresight(longest)
    return motion


def neighbours_part(motion):
    closeness, bend = motion.closeness, motion.order.bend
    if bend < N.SMOOTH:
        return 2 * bend > N.SMOOTH and min(closeness.skill, closeness.separation) > N.PREDICTABLE
    gain = np.fmax(np.nan_to_num(closeness.nonlinearity, nan=1), motion.foresight)
    nonlinear = gain >= 1 and closeness.skill * gain > N.BETTER
    return closeness.skill * bend > np.sqrt(2) * N.SKILL and nonlinear


def is_predictable(motion):
    error, closest, closeness = motion.forecast.error, motion.order.closest, motion.closeness
    beats_neighbours = error < closeness.error or not closeness.skill > N.SKILL
    return (N.BETTER if beats_neighbours else N.PREDICTABLE) * error < closest


def is_smooth(motion):
    error, closest, bend = motion.forecast.error, motion.order.closest, motion.order.bend
    if motion.closeness.separation > N.SEPARATION or (closest > N.NOISY and not error < closest):
        return bend < N.SMOOTH / 2
    together = motion.closeness.separation < N.SEPARATION and error < 2 * closest
    return bend < (1 if together else N.SMOOTH)


def alike_among(motion):
    return 1 + (N.ALIKE - 1) * np.sqrt(N.ENOUGH / motion.count)


def is_stationary(motion):
    course, wide = course_of(motion.trend), N.ALIKE**2
    return (
        not motion.nearest.late
        and course != "vanishes"
        and motion.change.drift < 1
        and abs(np.log(motion.change.growth)) < np.log(wide if course == "levels off" else N.ALIKE)
        and not motion.lasting * wide < 1
        and not (motion.creep.drift > 1 and abs(np.log(motion.creep.growth)) > np.log(wide))
    )


def is_formless(motion):
    closeness = motion.closeness
    return (
        motion.order.bend > 1
        and motion.count >= N.ENOUGH
        and not closeness.skill > (N.BETTER if closeness.nonlinearity < N.ALIKE else N.ALIKE)
        and not motion.foresight > N.ALIKE
        and not is_predictable(motion)
        and motion.step < N.ALIKE * motion.order.closest
        and motion.nearest.scatter.whole < alike_among(motion) * motion.finest
    )


def most_excused(motion):
    return N.NOISY if motion.count >= N.ENOUGH else N.SOLVER_ERROR


def is_noisy_cycle(state, motion, coarse):
    if motion.refuted or abs(np.log(motion.creep.growth)) > np.log(N.CLEAR_CHANGE):
        return False
    if 2 * motion.forecast.error < state.best_fold < np.inf:
        return False
    if motion.closeness.nonlinearity > N.SKILL and not state.has_kinks:
        return False
    if motion.builds_up and not coarse and motion.nearest.repeats > N.REPEATS:
        if state.has_kinks:
            return motion.order.bend > 1 and motion.nearest.scatter.whole < most_excused(motion)
        if motion.count < N.ENOUGH:
            unforetold = not motion.closeness.skill > N.ALIKE
            unforetold &= motion.step < alike_among(motion) * motion.order.closest
            return motion.may_be_noise and motion.order.bend > N.SMOOTH and unforetold
    return is_formless(motion)


def decide_motion(state, motion, changing):
    nearest, closeness, forecast = motion.nearest, motion.closeness, motion.forecast
    scatter, error = nearest.scatter.whole, state.returns.error
    halved = state.proven and state.is_fraction(nearest)
    is_cycle = nearest.lag > state.discrete and not by_chance(nearest) and not halved
    is_cycle &= state.lasts(nearest)
    least = max(N.FAINT + min(error, N.FAINT), min(state.solver_error, most_excused(motion)))
    faint = is_cycle and scatter < least
    can_show_a_torus = error < N.NOISY and not (
        state.near_miss or motion.closed or nearest.misfit < 1
    )
    coarse = not state.discrete and state.time_scale < N.POINTS

    if state.ending.fading and not nearest.late and not faint:
        return "still changing"
    refuted = nearest.late or is_predictable(motion) or (faint and not state.discrete)
    refuted |= np.isfinite(state.strict_period) or N.CLEAR_CHANGE * motion.creep.growth < 1
    refuted |= motion.closed or not closeness.separation > N.SEPARATION
    if (neighbours_part(motion) or motion.foresight > N.SKILL) and scatter > error and not refuted:
        return "neighbours part"
    if changing or state.is_premature(nearest):
        return "still changing"
    if faint:
        return "faint scatter"
    if is_smooth(motion) and scatter > error and can_show_a_torus:
        return "smooth returns" if is_stationary(motion) else "still changing"
    if (
        N.PREDICTABLE * forecast.error < motion.order.closest
        and N.BETTER * forecast.error < forecast.echo
        and state.best_fold > max(N.BETTER * N.FAINT, N.PREDICTABLE * forecast.error)
        and motion.count >= N.ENOUGH
        and can_show_a_torus
    ):
        return "sum of oscillations" if is_stationary(motion) else "still changing"
    if is_cycle and scatter < N.NOISY and is_noisy_cycle(state, motion, coarse):
        return "formless scatter"
    if is_formless(motion) and motion.count >= N.PROBES and N.BETTER * scatter > state.deviation:
        return "no order"
    if motion.count < N.ENOUGH:
        return "too few cycles"
    return "too few samples a cycle" if coarse else "no model fits"


def has_cycle(x, delay, half):
    if not (size := np.ptp(x[max(half - delay, 0) :])) > 2 * N.NEGLIGIBLE:
        return False
    returns = returns_at_clearest_swing((x - x[-1]) / size, delay, 0, half // 2, 1, 0)
    cycle = Lags(returns, [half // 2]).nearest(0)
    return cycle.repeats >= N.REPEATS and cycle.scatter.whole < N.NOISY and not by_chance(cycle)


def without_modes(x, stop):
    early = x[:stop]
    turns = turns_of(early, np.ptp(early[-max(len(early) // 8, 1) :]) / 2)
    lag = max(1, len(early) // max(2 * len(turns), 8))
    p, q = samples.modes_of(early, lag)
    return x[2 * lag :] - p * x[lag:-lag] - q * x[: -2 * lag], lag


def has_lasting_cycle(x, ending):
    x, half = (x - x[-1]) / ending.reference, len(x) // 2
    bands = {lag: t for lag, t in samples.bands_of(x[half:]) if t.last > N.NEGLIGIBLE}
    whole = ending.envelope if course_of(ending.envelope) == "vanishes" else samples.NO_TREND
    fading = min([whole, *bands.values()], key=lambda trend: trend.pace)
    lasting = [lag for lag in bands if N.CLEAR_CHANGE * abs(bands[lag].pace) < -fading.pace]
    if lasting and course_of(fading) == "vanishes":
        lag, octave = max(lasting, key=lambda lag: bands[lag].last * np.sqrt(lag)), x
        for finer in 2 ** np.arange(lag.bit_length() - 1).repeat(2):
            octave = samples.filtered(octave, finer, 2)
        if has_cycle(samples.filtered(octave, lag, -2), 3 * lag - 2, half):
            return True
    if not (ending.reference > N.CLEAR_CHANGE * ending.left and fading.pace < 0):
        return False
    x, delay, _ = samples.without_noise(x, half, N.LARGE)
    x, lag = without_modes(x, half - delay)
    return has_cycle(x, delay + lag, half)


@np.errstate(all="ignore")
def inquire(x, discrete=False):
    """The reason and the evidence, at default options. The strict test has its own oracle."""
    verdict = periodicity.test(x, transient="auto", discrete=discrete)
    allowance = periodicity.test(x, near=None, discrete=discrete).allowance
    found = Record(ending=ending_of(x), state=None, motion=None)
    reason = decide_member(x, found.ending, verdict.status, allowance, discrete)
    if not reason:
        found.state = State(x, found.ending, verdict, allowance, discrete)
        reason = found.state.shortest_cycle()
        if reason not in CYCLES:
            found.motion = motion_of(found.state)
            reason = decide_motion(found.state, found.motion, reason is not None)
        elif discrete and found.state.cycle.lag == 1:
            reason = "decays" if reason == "approaches a cycle" else "died down to rest"
    fades = reason == "decays" or (reason == "still changing" and found.ending.fading)
    if fades and not discrete and has_lasting_cycle(x, found.ending):
        reason = "cycle under a fading mode"
    found.reason = reason
    return found
