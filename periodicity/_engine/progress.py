"""One progress bar for a whole call, shown only once the call is slow enough to need it."""

import warnings
from typing import Any, Self

DELAY_SECONDS = 2.0


class Progress:
    """Counts finished series, or another `unit`. `show` is a flag, or None for after the delay."""

    def __init__(self, total: int, show: bool | None, unit: str = " series") -> None:
        self._total, self._unit = total, unit
        self._show = show
        self._bar: Any = None

    def __enter__(self) -> Self:
        if self._show:
            self._open(delay=0)
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def extend(self, count: int) -> None:
        """Add to the total, for work that turns up on the way."""
        self._total += count
        if self._bar is not None:
            self._bar.total = self._total
            if hasattr(self._bar, "container"):  # A notebook's widget has a total of its own.
                self._bar.container.children[1].max = self._total

    def advance(self, count: int) -> None:
        # Even a hidden bar costs more than a short call, which is over at its first report.
        if self._bar is None and self._show is None and count < self._total:
            self._open(DELAY_SECONDS)
        if self._bar is not None:
            self._bar.update(count)

    def _open(self, delay: float) -> None:
        with warnings.catch_warnings():
            # In a notebook without widgets, tqdm warns and then shows a perfectly good text bar.
            warnings.filterwarnings("ignore", "IProgress not found")
            from tqdm.auto import tqdm

        # With miniters=0 the clock also runs during one long series.
        self._bar = tqdm(
            total=self._total, desc="periodicity", unit=self._unit, delay=delay, miniters=0
        )
