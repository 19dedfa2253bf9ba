from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._core.batch import Job, _Arrays, _Settings

class Descriptions(Job):
    codes: NDArray[np.uint8]  # rows: regime, status, settled, reason
    numbers: NDArray[np.float64]  # rows: onset, period, frequency, rate, split
    counts: NDArray[np.int64]  # rows: cycles, locking
    levels: NDArray[np.float64]  # by point and series: minimum, maximum, average, amplitude
    # by point: residual, noise, resolution, modulation, remaining. None unless asked for.
    details: NDArray[np.float64] | None
    def __init__(
        self,
        arrays: _Arrays,
        sweep_ndim: int,
        settings: _Settings,
        forcings: NDArray[np.float64],
        details: bool = False,
    ) -> None: ...

class Inquiries(Descriptions):
    def __init__(self, arrays: _Arrays, sweep_ndim: int, settings: _Settings) -> None: ...
    def evidence(self) -> list[dict[str, Any]]: ...

class LastExtrema(Descriptions):
    marks: NDArray[np.float64]  # maxima, their times, minima, their times; by point and number
    def __init__(
        self,
        arrays: _Arrays,
        sweep_ndim: int,
        settings: _Settings,
        count: int,
        forcings: NDArray[np.float64] = ...,
        details: bool = False,
    ) -> None: ...
