"""The systems, and their simulation in pieces or at once."""

import itertools
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

import periodicity

CACHE = Path(__file__).parents[1] / ".cache" / "explore"


@cache
def _advance():
    import pyximport

    pyximport.install(build_dir=str(CACHE / "build"), language_level=3)
    from .models import advance

    return advance


class System(NamedTuple):
    """`p` and `q` are the ranges of its parameters. With a drive, `p` is its angular frequency."""

    name: str
    p: tuple[float, float]
    q: tuple[float, float]
    start: tuple[float, ...]
    dt: float = 1
    parts: int = 0
    """Steps of the solver to a sample. A map has none."""
    is_forced: bool = False
    wrap: float | None = None

    @property
    def long(self):
        """The samples of a long run, which is also the longest that `explore` may take."""
        return 32_000 if self.parts else 16_000

    def grid(self, size):
        return {"p": np.linspace(*self.p, size), "q": np.linspace(*self.q, size)}

    def options(self, p):
        forcing = 2 * np.pi / p if self.is_forced else None
        return {"discrete": not self.parts, "wrap": self.wrap, "forcing": forcing}

    def pieces(self, p, q, size=None):
        state, size = np.array(self.start, float), size or (256 if self.parts else 64)
        for first in itertools.count(0, size):
            values = _advance()(self.name, state, p, q, first, size, self.dt, self.parts)
            yield self.dt * np.arange(first, first + size), values

    def explore(self, grid, samples=None, **options):
        options |= self.options(xr.DataArray(grid["p"], dims="p") if self.is_forced else None)
        max_time = ((samples or self.long) - 1) * self.dt
        return periodicity.explore(self.pieces, grid, max_time=max_time, **options)


ROESSLER = System("Rössler", (0.1, 0.35), (2, 8), (1, 1, 0), 0.2, 3)
TUNING = [
    ROESSLER,
    System("forced van der Pol", (0.3, 3), (0, 2), (1, 0), 0.2, 3, is_forced=True),
    System("Hénon map", (0, 1.5), (-0.3, 0.3), (0.1, 0.1)),
    System("circle map", (0, 0.5), (0, 1.5), (0.3,), wrap=1),
]
HELD_OUT = [
    System("forced Brusselator", (0.2, 1.2), (0, 0.2), (0.5, 2.5), 0.3, 3, is_forced=True),
    System("Lorenz-84", (1, 9), (0, 2), (1, 0.5, 0.2), 0.05, 2),
    System("Gauss map", (3, 9), (-1, 0.2), (0.1,)),
    System("predator-prey map", (2, 4), (2, 3.6), (0.3, 0.4)),
]
