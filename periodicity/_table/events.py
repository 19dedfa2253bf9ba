"""Find the even grid among rows that a solver added at events."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._xarray.time_axis import elapsed, first_uneven


def ascending(times: NDArray[Any]) -> NDArray[Any]:
    """Return the times, mirrored if most steps go backwards."""
    if (times[1:] < times[:-1]).sum() <= (times[1:] > times[:-1]).sum():
        return times
    return -times if times.dtype.kind == "f" else -elapsed(times)


def grid_rows(times: NDArray[Any]) -> NDArray[np.intp]:
    """Return the rows of the complete even grid, or all rows if there is none.

    Of rows with one stamp the last is kept, which holds the state after the event.
    """
    times, every_row = ascending(times), np.arange(len(times))
    if len(times) < 3 or (times[1:] < times[:-1]).any() or first_uneven(times) is None:
        return every_row
    rows = np.flatnonzero(np.append(times[1:] != times[:-1], True))
    if len(rows) < 3:
        return every_row
    if first_uneven(times[rows]) is None:
        return rows

    # The first share allows for rounded stamps, the second for events in nearly every step.
    for whole_share in (0.8, 0.995):
        kept = _nearest_to_grid(elapsed(times[rows]), whole_share)
        if len(kept) < 3 or first_uneven(times[rows[kept]]) is not None:
            continue
        # An even series with one row missing also holds a complete grid, of twice the step. So the
        # extra rows must be the exception, or bear the mark of an event: two rows with one stamp.
        are_rare = np.mean(np.diff(kept) == 1) > 0.5
        are_marked = (np.delete(np.diff(rows, prepend=-1), kept) > 1).all()
        if are_rare or are_marked:
            return rows[kept]
    return every_row


def _nearest_to_grid(times: NDArray[np.float64], whole_share: float) -> NDArray[np.intp]:
    """Return the index of the time nearest to each point of the likeliest grid."""
    # Events only shorten steps, so the longest steps are the grid's, up to rounding.
    steps = np.diff(times)
    is_whole = steps > whole_share * steps.max()
    anchors = times[np.append(is_whole, False) | np.append(False, is_whole)]
    counts = np.rint(np.diff(anchors, prepend=anchors[0]) / np.median(steps[is_whole])).cumsum()
    for _ in range(2):  # The second fit is rid of events that lie close to the grid.
        step, origin = np.polyfit(counts, anchors, 1)
        first, last = (times[[0, -1]] - origin) / step
        counts = np.arange(np.ceil(first - 0.1), np.floor(last + 0.1) + 1)
        nearest = np.searchsorted((times[1:] + times[:-1]) / 2, origin + step * counts)
        anchors = times[nearest]
    return np.asarray(nearest)
