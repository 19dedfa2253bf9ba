"""Tell the user when runs are undecided because they were saved at too long steps."""

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.description import TOO_COARSE, Description
from periodicity._engine.messages import Either, Message, warn

RUNS_PER_COARSE_ONE = 10  # a few undecided runs are usual near any bifurcation
ADVISED_SAMPLES = 20  # a cycle


class SamplingWarning(UserWarning):
    """A tenth or more of the runs are undecided because they have too few samples a cycle.

    Save the runs at shorter steps, with about 20 or more samples a cycle, or filter this category.
    """


class SamplingHint:
    """Sees the descriptions of one call, block by block, and warns once for them all."""

    def __init__(self) -> None:
        self._total = 0
        self._resolutions: list[NDArray[np.float64]] = []  # of the coarse runs

    def observe(self, found: Description, dt: float) -> None:
        is_coarse = np.ravel(found.reason) == TOO_COARSE
        self._total += is_coarse.size
        with np.errstate(divide="ignore"):
            self._resolutions.append(1 / (np.ravel(found.frequency)[is_coarse] * dt))

    def give(self) -> None:
        count = sum(map(len, self._resolutions))
        if count and count * RUNS_PER_COARSE_ONE >= self._total:
            warn(_message(np.concatenate(self._resolutions), self._total), SamplingWarning)


def _message(resolutions: NDArray[np.float64], total: int) -> Message:
    count, known = len(resolutions), resolutions[np.isfinite(resolutions)]
    runs = "the run" if total == 1 else f"{count} of {total} runs"
    are, they_have = ("is", "it has") if count == 1 else ("are", "they have")
    usual = round(np.median(known)) if known.size else 0
    remedy = f"save about {ADVISED_SAMPLES} or more samples a cycle"
    if usual >= ADVISED_SAMPLES:
        remedy = f"{ADVISED_SAMPLES} suit a smooth wave, but save more for sharp or fast features"
    which = Either(" (details=True shows which)", " (--details shows which)")
    return Message(
        f"{runs} {are} undecided with {TOO_COARSE}",
        which if count < total else "",
        f": {they_have} about {usual}" if usual else "",
        f"; {remedy}",
    )
