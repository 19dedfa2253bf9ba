"""The even samples of one run that arrives in pieces. Each piece is resampled once."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from periodicity._resample.dense import Dense, evaluate
from periodicity._resample.grid import SNAP, keeping_the_peaks, step_of
from periodicity._resample.peaks import narrowest_peak
from periodicity._resample.splines import interpolate, resampled_dtype
from periodicity._resample.stamps import Floats, gaps

_OVERLAP = 16  # samples that two splines share, so that neither is used near its loose end
_ON_THE_GRID = 1e-3  # of a step: more than a clock gains by adding up steps, and too little to see
_BATCH = 2**17  # values that may wait to be resampled. Splines take about 30 times their memory.
_BATCH_OF_STEPS = 2**13  # Each step of a dense output is an object of about a kilobyte.


class Piece(NamedTuple):
    times: NDArray[Any]
    members: Sequence[NDArray[Any]]
    """The values of each variable, with a row for each of its series."""
    dense: Dense | None = None
    """A solver's own curve through the only member."""


class Recording:
    """`turns` has the full turn of each member that is an angle."""

    def __init__(
        self, step: float | None, turns: Sequence[float | None], discrete: bool, max_bytes: float
    ) -> None:
        self.start = self.end = math.nan
        self.step = math.nan if step is None else step
        self.is_full = False
        self._is_step_free, self._is_verbatim = step is None, True
        self._turns, self._discrete, self._max_bytes = turns, discrete, max_bytes
        self._blocks: list[list[NDArray[Any]]] = [[] for _ in turns]
        self._size = self._arrived = self._waiting_count = self._width = 0
        self._waiting: list[Piece] = []
        self._leaps: list[float] = []  # the starts of those pieces that do not repeat the seam
        self._last: Piece | None = None
        self._tail: Piece | None = None
        self._rounding = 0.0
        self._short = math.inf  # the solver's short steps when the peaks were last measured

    def add(self, piece: Piece) -> None:
        """Take a piece with at least one sample, whose arrays nobody will change."""
        if piece.times.dtype != np.float64:
            if piece.times.dtype.kind == "f":
                self._rounding = float(np.spacing(np.abs(piece.times).max()))
            piece = piece._replace(times=piece.times.astype(np.float64))
        times = piece.times
        if not (math.isfinite(times[0] + times[-1]) and (times[1:] >= times[:-1]).all()):
            raise ValueError(
                f"the times of a piece, from {times[0]:g} to {times[-1]:g}, are not finite and "
                "ascending; simulate forwards, and yield the times before the values"
            )
        if self._last is None:
            self.start = float(times[0])
            self._width = sum(len(m) * resampled_dtype(m.dtype).itemsize for m in piece.members)
        else:
            piece = self._after_the_seam(piece, self._last)
        self._last, self.end = piece, float(times[-1])
        self._waiting.append(piece)
        self._waiting_count += len(piece.times)
        self._arrived += len(piece.times)
        is_large = self._waiting_count > min(_BATCH_OF_STEPS, 8 * _BATCH / self._width)
        if is_large or self.end - self.start >= self._capacity * self.step:
            self._resample()

    def add_last(self, piece: Piece) -> None:
        """Take a piece in which the run broke down. Its ever shorter steps resolve nothing."""
        self._resample()
        self._short = 0 if self._size > 1 else self._short
        self.add(piece._replace(dense=None))

    def samples(self) -> list[NDArray[Any]]:
        """Return all of each member so far."""
        self._resample()
        for blocks in self._blocks:
            blocks[:] = [np.concatenate(blocks, axis=1)] if len(blocks) > 1 else blocks
        return [blocks[0] for blocks in self._blocks]

    @property
    def count(self) -> float:
        """How many samples have arrived, unless the user's step keeps fewer."""
        kept = math.inf if self._is_step_free else (self.end - self.start) / self.step + 1 + SNAP
        return min(self._arrived, kept)

    @property
    def _capacity(self) -> int:
        return max(int(self._max_bytes // self._width), 2)

    def _after_the_seam(self, piece: Piece, last: Piece) -> Piece:
        """Drop a repeated sample. One with other values is a jump, of which both sides count."""
        times = piece.times
        step = times[1] - times[0] if len(times) > 1 else 0
        slack = max(SNAP * step, 4 * math.ulp(self.end), self._rounding)
        if times[0] < self.end - slack:
            raise ValueError(
                f"a piece starts at the time {times[0]:g}, but the one before ended at "
                f"{self.end:g}; let the times of each piece go on from the last"
            )
        if times[-1] <= self.end + slack:
            raise ValueError(
                f"a piece does not advance beyond the time {self.end:g}; let each piece go on "
                "from the last, or return from the generator to end the run"
            )
        if times[0] > self.end + slack:
            self._leaps.append(times[0])
            return piece
        pairs = zip(piece.members, last.members, strict=True)
        if self._discrete or all((new[:, 0] == old[:, -1]).all() for new, old in pairs):
            return Piece(times[1:], [member[:, 1:] for member in piece.members], piece.dense)
        return piece._replace(times=np.maximum(times, self.end))

    def _resample(self) -> None:
        if not self._waiting or self.is_full:
            return
        pieces, new = self._waiting, _joined(self._waiting)
        known = new if self._tail is None else _joined([self._tail, new])
        if self._is_verbatim and self._lie_on_the_grid(new.times):
            self._write(self._size, new.members)
        elif self._discrete:
            raise ValueError(
                f"the times from {known.times[0]:g} to {self.end:g} are not evenly spaced"
                + ("" if self._is_step_free else f" by step={self.step:g}")
                + ", but a map has no values between its steps; yield every step, or every k-th"
            )
        else:
            self._is_verbatim = False
            self._fit_step(known)
            if not self._evaluate(pieces):
                self._interpolate(known)
        self._tail = Piece(known.times[-_OVERLAP:], [m[:, -_OVERLAP:] for m in known.members])
        self._waiting, self._leaps, self._waiting_count = [], [], 0

    def _lie_on_the_grid(self, times: Floats) -> bool:
        """Whether these go on evenly. A longer run gives the step more digits."""
        positions = self._size + np.arange(len(times))
        if not positions[-1]:
            return True
        step = (self.end - self.start) / positions[-1] if self._is_step_free else self.step
        slack = max(_ON_THE_GRID * step, 2 * self._rounding)
        is_even = step > 0 and not abs(step - self.step) * (self._size - 1) > slack
        if is_even and np.abs(times - self.start - step * positions).max() <= slack:
            self.step = float(step)
            return True
        return False

    def _fit_step(self, known: Piece) -> None:
        """A run that starts calmly may need a shorter step later."""
        if not self._is_step_free:
            return

        def narrowest() -> float:
            return float(min(narrowest_peak(m, known.times, False).min() for m in known.members))

        short = step_of(known.times)
        if 2 * short > self._short or 2 * short > self.step:
            return
        self._short, needed = short, keeping_the_peaks(short, known.times, narrowest)
        if math.isnan(self.step):
            self.step = needed
            return
        # The samples so far must still fit.
        room = (self._capacity - 1) * self.step / (self.end - self.start)
        factor = int(min(self.step / needed, max(room, 1)))
        if factor > 1:
            positions = factor * np.arange(self._size, dtype=np.float64)
            self.step, self._size = self.step / factor, factor * (self._size - 1) + 1
            for blocks, turn in zip(self._blocks, self._turns, strict=True):
                blocks[:] = [interpolate(np.hstack(blocks), positions, self._size, turn)]

    def _size_until(self, time: float) -> int:
        return min(int((time - self.start) / self.step + SNAP) + 1, self._capacity)

    def _evaluate(self, pieces: Sequence[Piece]) -> bool:
        """Use the solver's own curves, if they cover all that is new."""
        ends = [self.start if self._tail is None else self._tail.times[-1]]
        ends += [piece.times[-1] for piece in pieces]
        for piece, since in zip(pieces, ends, strict=False):
            if piece.dense is None or getattr(piece.dense, "t_min", 0) > since + SNAP * self.step:
                return False
        for piece in pieces:
            assert piece.dense is not None
            size = self._size_until(piece.times[-1])
            while self._size < size:
                stop = min(size, self._size + max(8 * _BATCH // self._width, 1))
                grid = self.start + self.step * np.arange(self._size, stop)
                self._write(self._size, [evaluate(piece.dense, grid)])
        return True

    def _interpolate(self, known: Piece) -> None:
        # Within a piece, a sudden long step is that of a solver which has come to rest.
        is_gap = np.isin(known.times[1:], self._leaps)
        if self._leaps and (is_gap := is_gap & gaps(known.times)).any():
            before, after = known.times[is_gap.argmax() :][:2]
            raise ValueError(
                f"the pieces have no samples between the times {before:g} and {after:g}; "
                "let each piece go on from the last"
            )
        first = 0
        if self._tail is not None:
            first = min(self._size_until(self._tail.times[len(self._tail.times) // 2]), self._size)
        positions = (known.times - self.start) / self.step - first
        size = self._size_until(self.end) - first
        if size > 0:
            pairs = zip(known.members, self._turns, strict=True)
            self._write(first, [interpolate(m, positions, size, t, whole=True) for m, t in pairs])

    def _write(self, first: int, members: Sequence[NDArray[Any]]) -> None:
        """Replace the samples from `first` on."""
        for blocks, values in zip(self._blocks, members, strict=True):
            excess = self._size - first
            while excess > 0:
                block = blocks.pop()
                excess -= block.shape[1]
                if excess < 0:
                    blocks.append(block[:, :-excess])
            kept = values[:, : self._capacity - first]
            blocks.append(kept.astype(resampled_dtype(kept.dtype), copy=kept.size < values.size))
        self._size = min(first + members[0].shape[1], self._capacity)
        self.is_full = self._size == self._capacity


def _joined(pieces: Sequence[Piece]) -> Piece:
    if len(pieces) == 1:
        return pieces[0]
    members = zip(*(piece.members for piece in pieces), strict=True)
    times = np.concatenate([piece.times for piece in pieces])
    return Piece(times, [np.concatenate(parts, axis=1) for parts in members])
