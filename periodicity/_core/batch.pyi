from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

# Values with time last, their mask, the allowance of each series, and the full turn
# of angles. All have the same sweep.
_Arrays = Iterable[
    tuple[NDArray[Any], NDArray[np.bool_] | None, NDArray[np.float64] | None, float | None]
]

class _Settings(Protocol):
    @property
    def rtol(self) -> float | None: ...
    @property
    def near(self) -> float | None: ...
    @property
    def min_period(self) -> Fraction: ...
    @property
    def max_period(self) -> Fraction | None: ...
    @property
    def transient(self) -> int | Literal["auto"] | None: ...
    @property
    def discrete(self) -> bool: ...
    @property
    def kernels(self) -> str: ...

class Worker:
    @property
    def work(self) -> int: ...
    def run(self, start: int, stop: int) -> None: ...

class Job:
    size: int
    def __init__(self, arrays: _Arrays, sweep_ndim: int, settings: _Settings) -> None: ...
    def stop(self) -> None: ...
    def worker(self, tile_width: int = ...) -> Worker: ...

class Verdicts(Job):
    statuses: NDArray[np.uint8]
    numbers: NDArray[np.float64]  # rows: period, its bounds, onset, allowance
    counts: NDArray[np.int64]  # columns: p, q, r, s, peaks

class Compliance(Job):
    answers: NDArray[np.bool_]
    def __init__(
        self, arrays: _Arrays, sweep_ndim: int, settings: _Settings, periods: NDArray[np.float64]
    ) -> None: ...
