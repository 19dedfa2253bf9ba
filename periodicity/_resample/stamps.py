"""What a run's time stamps say by themselves: their order, its events, restarts and gaps."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_NEIGHBOURS = 8  # on either side of a step
_ABRUPT = 10.5  # While the solution is smooth, solvers change their step at most tenfold at once.
_FIRST_GROWTH = 1.05e4  # But LSODA may lengthen the step with which it starts 10,000-fold.
_GAP_IN_EVEN_STEPS = 3.5  # One or two lost rows are bridged.
_ALIKE = 0.9  # the least ratio of two steps that are equal but for rounded stamps
_INSTANT = 1e-3  # Some solvers give the two sides of an event stamps that barely differ.


def chronological(times: Floats, label: str = "the time") -> NDArray[np.intp]:
    """Return the positions of the stamps that are not padding, from the earliest to the latest."""
    if np.isinf(times).any():
        raise ValueError(f"{label} is infinite at position {np.isinf(times).argmax()}; remove it")
    positions = np.flatnonzero(~np.isnan(times))
    steps = np.diff(times[positions])
    descends = np.sum(steps < 0) > np.sum(steps > 0)
    if (turns := steps > 0 if descends else steps < 0).any():
        raise ValueError(
            f"{label} turns back at position {positions[turns.argmax() + 1]}. Sort the samples, "
            "or remove those that a restart repeats. If this is a table of several runs, read it "
            "with runs=True (--runs)"
        )
    return positions[::-1] if descends else positions


def gaps(times: Floats) -> NDArray[np.bool_]:
    """Tell for each step whether it is so much longer than those around it that data are lost."""
    steps = np.diff(times)
    found = np.zeros(len(steps), dtype=bool)
    proper = np.flatnonzero(steps > 0)
    if len(proper) < 4:
        return found
    around = sliding_window_view(
        np.pad(steps[proper], _NEIGHBOURS, constant_values=np.nan), len(proper)
    )
    longest, shortest = np.zeros(len(proper)), np.full(len(proper), np.inf)
    for neighbours in (*around[:_NEIGHBOURS], *around[_NEIGHBOURS + 1 :]):
        longest, shortest = np.fmax(longest, neighbours), np.fmin(shortest, neighbours)
    are_even = shortest > _ALIKE * longest
    growth = greatest_growth(steps)[proper]
    found[proper] = steps[proper] > np.where(are_even, _GAP_IN_EVEN_STEPS, growth) * longest
    return found


def greatest_growth(steps: Floats) -> Floats:
    """Return for each step how many times as long as the one before a solver may have made it."""
    earlier, first, second = sliding_window_view(np.pad(steps, (3, 0))[:-1], len(steps))
    # A start takes two equal steps, of which the first may have been dropped.
    are_two = (first > _ABRUPT * earlier) & np.isclose(first, second, atol=0)
    return np.where(are_two | ((first == 0) & (second > 0)), _FIRST_GROWTH, _ABRUPT)


def events(times: Floats) -> NDArray[np.bool_]:
    """Tell for each step whether it takes no time to speak of, so that the state may jump."""
    steps = np.diff(times)
    padded = np.pad(steps, 1)
    return steps <= _INSTANT * np.minimum(padded[:-2], padded[2:])


def restarts(times: Floats) -> NDArray[np.intp]:
    """Return the samples from which the solver went on with far shorter steps, as at a corner."""
    steps = np.diff(times)
    growth = np.divide(steps[1:], steps[:-1], out=np.zeros_like(steps[1:]), where=steps[:-1] > 0)
    drop, first, second = growth[:-2], growth[1:-1], growth[2:]
    # Unlike stamps that are merely irregular, the next steps stay as they are or grow.
    goes_on = (first > _ALIKE) & (first <= _ABRUPT) & (second > _ALIKE)
    return np.flatnonzero((drop < 1 / _ABRUPT) & goes_on) + 1
