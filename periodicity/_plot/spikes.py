"""Keep a spike at the start of a run from flattening its picture."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

_START_SHARE = 0.1  # of a run, within which a spike must be over
_START_AT_REST = 10  # samples. Whatever lasts longer is the decay that the picture is about.
_FLATTENING = 10  # A curve with less than a tenth of the height is hard to read.
_HEADROOM = 3  # times the later range, so that a mild transient stays in view
_ROUNDING = 1e-12  # of the size of the later samples
_MARGIN = 0.05


def spike_length(values: NDArray[Any], *, at_rest: bool) -> int:
    """Return how many samples at the start dwarf all that follows, counting any padding."""
    finite = np.flatnonzero(np.isfinite(values))
    start = int(_START_SHARE * len(finite))
    start = min(start, _START_AT_REST) if at_rest else start
    if not start:
        return 0
    backwards = values[finite[::-1]].astype(np.float64) / 2  # so that no range overflows
    ranges = (np.maximum.accumulate(backwards) - np.minimum.accumulate(backwards))[::-1]
    whole, later, last = ranges[[0, start, 2 * start]].tolist()
    if last <= _ROUNDING * abs(backwards[0]):
        return 0
    # A decay goes on shrinking as it began, and a spike does not.
    if whole / later <= _FLATTENING * later / last:
        return 0
    return int(finite[np.argmax(ranges / _HEADROOM <= later)])


def leave_off_scale(ax: Axes, curves: Sequence[NDArray[Any]], starts: Sequence[int]) -> str:
    """Fit the vertical axis to the curves from their `starts` on, and say what that hides."""
    if not any(starts):
        return ""
    rest = np.concatenate([curve[start:] for curve, start in zip(curves, starts, strict=True)])
    rest = rest[np.isfinite(rest)].astype(np.float64)
    low, high = rest.min() - _MARGIN * np.ptp(rest), rest.max() + _MARGIN * np.ptp(rest)
    spikes = np.concatenate([curve[:start] for curve, start in zip(curves, starts, strict=True)])
    hidden = spikes[(spikes < low) | (spikes > high)].astype(np.float64)
    if not hidden.size:
        return ""
    ax.set_ylim(low, high)
    farthest = f"{hidden[np.abs(hidden - low).argmax()]:.4g}"
    if hidden.size == 1:
        return f"1 sample at the start is off scale, at {farthest}"
    return f"{hidden.size} samples at the start are off scale, as far as {farthest}"
