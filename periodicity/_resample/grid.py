"""Choose the even grid. The stamps decide if they can, so that lazy data need not be read."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from periodicity._engine.messages import Mention, Message, warn
from periodicity._engine.settings import checked_number
from periodicity._resample.stamps import Floats, gaps

SNAP = 1e-6  # A grid point this many steps from a stamp is that stamp, apart from rounding.

# A step that we chose may not make the data both this large and this many times as large.
_MOST_VALUES = 50_000_000
_MOST_GROWTH = 20
_MOST_SAMPLES = 2**31  # for any step: the time axis alone would take 16 GB

_ENDS = 0.01  # the share of a run, at either end, in which a solver starts up or breaks down
_STEPS_PER_PEAK = 8  # Fewer short steps in a row are a stumble, not a feature of the solution.
_LEAST_REFINEMENT = 4  # A solver may cross a whole cycle in five steps, too few for the test.
_MOST_REFINEMENT = 16  # what one stretch of short steps may cost


class Extent(NamedTuple):
    """How much there is to resample."""

    span: float  # from the earliest stamp of any run to the latest
    series: int
    values: int  # that they now hold in all

    def size(self, step: float) -> float:
        return self.span / step + SNAP + 1

    def is_outgrown_by(self, step: float) -> bool:
        most = max(_MOST_VALUES, _MOST_GROWTH * self.values)
        return self.size(step) > min(most / max(self.series, 1), _MOST_SAMPLES)


def choose_step(
    runs: Sequence[Floats],
    were_stopped: Sequence[bool],
    narrowest_peak: Callable[[list[int], bool], float],
    extent: Extent,
) -> float:
    """Return a step that resolves all the runs, each given by its stamps in ascending order.

    `narrowest_peak` reads the values of the runs with these numbers, with or without their ends.
    """
    spans = {i: t[-1] - t[0] for i, t in enumerate(runs) if len(t) and t[-1] > t[0]}
    if not spans:
        raise ValueError("no run has two different times, so there is nothing to resample")
    steps = {i: step_of(runs[i]) for i in spans}
    longest = max(spans.values())
    cut_short = {i for i, span in spans.items() if were_stopped[i] and span < longest}
    step = min(steps[i] for i in steps.keys() - cut_short)

    # Runs without peaks still need samples.
    coarsest = extent.span / (_LEAST_REFINEMENT * np.mean([len(runs[i]) for i in spans]))

    def keeping_peaks(chosen: list[int], with_ends: bool) -> float:
        return _rounded_down(min(narrowest_peak(chosen, with_ends), coarsest))

    # The short steps of a run that escapes resolve no peak, but it may have had some before.
    if finer := sorted(i for i in cut_short if steps[i] < step):
        step = min(step, max(keeping_peaks(finer, with_ends=False), min(steps.values())))
    # A stiff solver's shortest steps resolve fronts, and the test needs only the peaks.
    for with_ends in True, False:  # A spike at the very start is no reason to refuse.
        if extent.is_outgrown_by(step):
            step = max(step, keeping_peaks(list(spans), with_ends))
    if extent.is_outgrown_by(step):
        raise ValueError(
            Message(
                f"keeping every peak takes a step of {step:.3g}, which would turn "
                f"{extent.values:,} values into {int(extent.size(step)) * extent.series:,}. Pass ",
                Mention("step"),
                ": that one, or a longer one that loses the narrowest peaks. "
                "Or resample fewer variables, or fewer or shorter runs",
            )
        )
    return step


def keeping_the_peaks(step: float, times: Floats, narrowest_peak: Callable[[], float]) -> float:
    """Lengthen the `step_of` a stretch as far as its peaks allow, since any amount may follow."""
    coarsest = float(times[-1] - times[0]) / (_LEAST_REFINEMENT * len(times))
    if 1.5 * step > coarsest:  # too little to gain
        return step
    return max(step, _rounded_down(min(narrowest_peak(), coarsest)))


def breaks_down(times: Floats) -> bool:
    """Whether a run, with its stamps in the solver's order, ends in unusually short steps."""
    steps = np.abs(np.diff(times[~np.isnan(times)]))
    return len(steps) > 0 and bool(steps[-_STEPS_PER_PEAK:].mean() < np.median(steps) / 2)


def inner_span(times: Floats) -> tuple[float, float]:
    """Return the times between which a run neither starts up nor breaks down."""
    margin = _ENDS * (times[-1] - times[0])
    return times[0] + margin, times[-1] - margin


def step_of(times: Floats) -> float:
    """Return a step that follows the short ones of a solver."""
    start, end = inner_span(times)
    is_inner = (times[1:] > start) & (times[:-1] < end)
    steps = np.diff(times)
    steps = steps[is_inner & (steps > 0) & ~gaps(times)]
    if len(steps) == 0:
        return float(times[-1] - times[0]) / len(times)

    # A step that the solver lengthens at once was shorter than the solution required.
    needed = steps[np.append(steps[1:] <= 1.5 * steps[:-1], steps[-1] == steps.max())]
    width = min(_STEPS_PER_PEAK, len(needed))
    finest = np.convolve(needed, np.ones(width), "valid").min() / width
    short, usual = np.quantile(needed, [0.1, 0.5])

    on_grid = steps[np.abs(steps - usual) <= 0.01 * usual]
    if len(on_grid) >= 0.8 * len(steps) and finest > usual / 2:
        return float(on_grid.mean())  # These are even samples, but for some events or gaps.
    mean = steps.mean()
    return _rounded_down(min(short, mean / _LEAST_REFINEMENT, max(finest, mean / _MOST_REFINEMENT)))


def _rounded_down(step: float) -> float:
    digit = 10.0 ** (math.floor(math.log10(step)) - 1)
    return float(f"{math.floor(step / digit) * digit:.1e}")


def checked_step(step: object) -> float:
    """Return the step that the user gave as a number."""
    return checked_number("step", step, "the new step in the units of the time", positive=True)


def grid_size(extent: Extent, step: float) -> int:
    """Return the number of samples in each series."""
    size = extent.size(step)
    if size > _MOST_SAMPLES:
        raise ValueError(
            Message(
                f"a step of {step:.3g} would give {size:.3g} samples in each series; ",
                "pass a longer ",
                Mention("step"),
            )
        )
    return int(size)


def warn_of_gaps(runs: Sequence[Floats]) -> None:
    """Say why there will be missing values, which make a series invalid."""
    found = [(times, int(step)) for times in runs for step in np.flatnonzero(gaps(times))]
    if found:
        times, step = found[0]
        warn(
            f"the time has {len(found)} gap(s), left as NaN; the first follows sample {step} and "
            f"takes {(times[step + 1] - times[step]) / (times[-1] - times[0]):.2%} of its run. "
            "To test such a run, select a stretch without gaps",
        )
