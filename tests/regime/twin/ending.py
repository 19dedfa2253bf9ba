"""The rows that tell how a series ends."""

from itertools import pairwise
from types import SimpleNamespace as Record

import numpy as np

from . import samples
from .numbers import N
from .returns import Returns


def change_of(trend):
    return trend.pace * (N.WINDOWS - 1)


def course_of(trend):
    if not (abs(change_of(trend)) > N.LEAST_CHANGE and abs(trend.pace) > N.SURE * trend.waver):
        return "unsteady"
    share, margin = trend.rate / trend.pace, N.DECISIVE + N.SURE * trend.doubt / abs(trend.pace)
    if share > 1 + margin if trend.pace > 0 else share < -margin:
        return "levels off"
    return "vanishes" if trend.pace < 0 and margin < share < 2 - change_of(trend) else "unclear"


def clearly_vanishes(trend):
    return course_of(trend) == "vanishes" and -change_of(trend) > np.log(N.CLEAR_CHANGE)


def misfit_of(fit, excused, may_be_noise=True):
    misfit = fit.structure.size / np.float64(excused) if fit.structure.size else 0
    if may_be_noise and fit.spare >= N.PROBES:
        return min(misfit, np.sqrt(fit.structure.score / N.WHITE))
    return misfit


def stretch_starts(n):
    return [n - ((n - n // 2) >> stretch) for stretch in range(N.STRETCHES)]


def ending_of(x):
    """Sizes are whole ranges."""
    run = x[min(N.START_UP, len(x) // 8) :]

    def part(first, last):
        return run[int(first * len(run)) : int(last * len(run))]

    def ranges(parts):
        return np.array([np.ptp(part(i / parts, (i + 1) / parts)) for i in range(parts)])

    eighths, quarters = ranges(8), ranges(4)
    quiet, spells = max(2 * eighths[-1], N.SETTLED * np.ptp(run)), [0]
    for swing in ranges(N.BLOCKS)[::-1]:
        ends = swing <= quiet if spells[-1] % 2 else swing > N.CLEAR_CHANGE * quiet
        spells.append(spells[-1] + ends)
    final, earlier = spells[1:].count(0), spells.count(2)
    shares = [1 / 4, 1 / 2, 3 / 4, 7 / 8, 1]
    so_far = [np.ptp(part(0, share)) for share in shares]
    return Record(
        size=np.ptp(part(1 / 2, 1)),
        reference=max(np.ptp(run), min(np.ptp(x), abs(x[-1]))),
        left=eighths[-1],
        shrinkage=np.ptp(x) / eighths[-1],
        growth=so_far[-1] / so_far[1] if so_far[1] else 0,
        powers=np.diff(np.log(so_far)) / np.diff(np.log(shares)),
        escapes=abs(part(7 / 8, 1)).max() > abs(part(0, 7 / 8)).max() and len(x) >= N.PROBES,
        revived=spells[-1] >= 3 and N.LONGER * (earlier + 1) > final,
        fading=min(a / b for a, b in pairwise(quarters)) > 1 + N.LEAST_CHANGE,
        stirring=eighths[7] / eighths[5] if eighths[5] < eighths[6] < eighths[7] else 0,
        envelope=samples.NO_TREND,
    )


def grows_without_bound(ending):
    powers, least = ending.powers, 1 - N.STEADY
    lasts = (powers > least * np.maximum([1, *powers[:-1]], 1)).all()
    return (
        lasts and ending.escapes and (ending.growth > N.EXPLOSIVE or least * powers[-1] < powers[1])
    )


def is_decaying(x, ending, status, discrete):
    x, delay, noise = (x - x[-1]) / ending.reference, 0, 0
    half, starts = len(x) // 2, stretch_starts(len(x))
    if not discrete:
        x, delay, noise = samples.without_noise(x, half, N.LARGE)

    def envelope(start):
        return samples.envelope_of(x[max(start - delay, 0) :], noise, 1 + discrete)

    ending.envelope = envelope(half)
    course = course_of(ending.envelope)
    if course == "vanishes" or status == "nearly_periodic" or ending.shrinkage <= N.CLEAR_CHANGE:
        return course == "vanishes" and (ending.fading or clearly_vanishes(ending.envelope))
    later = starts[1:] + [N.START_UP] * (course == "unsteady")
    return any(clearly_vanishes(envelope(start)) for start in later)


def is_only_noise(x, ending, discrete):
    start = min(stretch_starts(len(x))[-1], len(x) - 1 - N.PROBES)
    if ending.shrinkage <= N.CLEAR_CHANGE or start < len(x) // 2:
        return False
    scaled = (x - x[-1]) / ending.left
    rounding = samples.rounding_of(x[start:]) / ending.left
    if not misfit_of(samples.fit_of_lag(scaled[start:], 1), rounding) < 1:
        return False
    returns = Returns(np.arange(len(x)), scaled[:, None], np.zeros(1), 1, True)
    return not (discrete and returns.closeness(start, 1, 0).skill > N.SKILL)


def decide_member(x, ending, status, allowance, discrete):
    if ending.size <= allowance:
        return "constant"
    if grows_without_bound(ending):
        return "grows without bound"
    share = {"periodic": N.SETTLED**2, "nearly_periodic": N.NEGLIGIBLE}.get(status, N.SETTLED)
    if not ending.revived and ending.left <= max(allowance, share * ending.reference):
        stirs = min(ending.stirring, ending.left / allowance) > N.CLEAR_CHANGE
        return "still changing" if stirs else "died down to rest"
    if status == "periodic":
        return None
    if is_decaying(x, ending, status, discrete) and not ending.revived:
        return "decays"
    return (
        "only noise is left" if not ending.revived and is_only_noise(x, ending, discrete) else None
    )
