"""Compare the map of `explore` with full sweeps, on cells that are drawn at random."""

import hashlib
import pickle
from typing import NamedTuple

import numpy as np

import periodicity

from .systems import CACHE

COARSE = 8
HALVINGS = 5  # of a long run, which give the lengths of the other full sweeps


class Outcome(NamedTuple):
    agreement: float
    samples: float
    """For each cell of the grid."""
    simulated: float
    """The share of the cells."""
    rival: float
    """The agreement of equally long runs at ten times the cost."""
    cheapest: float
    """The length of the shortest equal runs that agree as well."""


def states_of(runs, system):
    """The regime, the cycles and the locking, or a map's period, as one text for each run."""
    regime = np.asarray(runs.regime)
    counts = [runs.cycles] if system.parts or system.wrap else []
    counts += [runs.locking] if system.is_forced else [] if system.parts else [runs.period]
    states = np.where(regime == "irregular", "chaotic", regime)
    for count in counts:
        whole = np.where(regime == "periodic", np.nan_to_num(np.asarray(count)), 0).astype(int)
        states = np.char.add(np.char.add(states, " "), whole.astype(str))
    return states


def drawn(size, count):
    """The positions of so many cells along each parameter."""
    return np.divmod(np.random.default_rng(0).permutation(size**2)[:count], size)


def full_sweeps(system, size, count, lengths):
    """Return the states of the drawn cells for each length. They are kept until deleted."""
    key = hashlib.sha256(repr((system, size, count, lengths)).encode()).hexdigest()[:8]
    path = CACHE / f"{system.name}-{key}.pickle"
    if not path.exists():
        (i, j), grid = drawn(size, count), system.grid(size)
        parts = []
        for cells in np.array_split(np.arange(len(i)), len(i) // 50 + 1):
            p, q = grid["p"][i[cells]], grid["q"][j[cells]]
            x = np.array([next(system.pieces(*own, max(lengths)))[1] for own in zip(p, q, strict=True)])
            options = system.options(p) | {"dt": system.dt, "joint": 1, "workers": 1}
            runs = (periodicity.describe(x[..., :n], progress=False, **options) for n in lengths)
            parts.append([states_of(own, system) for own in runs])
        CACHE.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps([np.concatenate(own) for own in zip(*parts, strict=True)]))
    return pickle.loads(path.read_bytes())


def ladder(system, size, count):
    """Return the truth, some lengths in ascending order, and the agreement of each."""
    lengths = [system.long >> k for k in range(HALVINGS, -1, -1)]
    sweeps = full_sweeps(system, size, count, lengths)
    return sweeps[-1], lengths, [np.mean(states == sweeps[-1]) for states in sweeps]


def compare(system, runs, count):
    size = runs.sizes["p"]
    truth, lengths, agreements = ladder(system, size, count)
    agreement = np.mean(states_of(runs, system)[drawn(size, count)] == truth)
    samples = float(runs.simulated.mean()) / system.dt
    # Between two lengths that were run, the agreement is interpolated in their logarithm.
    logs, rising = np.log(lengths), np.maximum.accumulate(agreements)
    rival = np.interp(np.log(10 * samples), logs, rising)
    cheapest = np.exp(np.interp(agreement, rising, logs))
    return Outcome(agreement, samples, float((runs.simulated != 0).mean()), rival, cheapest)
