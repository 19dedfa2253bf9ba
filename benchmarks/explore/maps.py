"""Compare the map of `explore` with full sweeps, on cells that are drawn at random."""

import hashlib
import pickle
from typing import NamedTuple

import numpy as np
import xarray as xr

import periodicity

from .systems import CACHE

HALVINGS = 5  # of a long run, which give the lengths of the other full sweeps; a map has two more


class Outcome(NamedTuple):
    agreement: float
    """Among the cells whose long run is decided. The others have no truth."""
    strictly: float
    """Among all cells."""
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
            x = np.array(
                [next(system.pieces(*own, max(lengths)))[1] for own in zip(p, q, strict=True)]
            )
            options = system.options(p) | {"dt": system.dt, "joint": 1, "workers": 1}
            runs = (periodicity.describe(x[..., :n], progress=False, **options) for n in lengths)
            parts.append([states_of(own, system) for own in runs])
        CACHE.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps([np.concatenate(own) for own in zip(*parts, strict=True)]))
    return pickle.loads(path.read_bytes())


def agreement_of(states, truth):
    return np.mean((states == truth)[~np.char.startswith(truth, "undecided")])


def ladder(system, size, count):
    """Return the truth, some lengths in ascending order, and the agreement of each."""
    lengths = [system.long >> k for k in range(HALVINGS + 2 * (not system.parts), -1, -1)]
    sweeps = full_sweeps(system, size, count, lengths)
    return sweeps[-1], lengths, [agreement_of(states, sweeps[-1]) for states in sweeps]


def compare(system, size, count, states, simulated):
    """`states` are those of the drawn cells. `simulated` has the times of all, or of those."""
    truth, lengths, agreements = ladder(system, size, count)
    agreement, samples = agreement_of(states, truth), float(simulated.mean()) / system.dt
    # Between two lengths that were run, the agreement is interpolated in their logarithm.
    logs, rising = np.log(lengths), np.maximum.accumulate(agreements)
    rival = np.interp(np.log(10 * samples), logs, rising)
    is_first = np.diff(rising, prepend=-1) > 0
    cheapest = np.exp(np.interp(agreement, rising[is_first], logs[is_first]))
    share = float((simulated != 0).mean())
    return Outcome(agreement, np.mean(states == truth), samples, share, rival, cheapest)


def stopping_early(system, size, count):
    """Return the outcome without refinement, for which the drawn cells stand for all."""
    (i, j), grid = drawn(size, count), system.grid(size)
    p, q = grid["p"][i], grid["q"][j]
    runs = periodicity.explore(
        lambda cell: system.pieces(p[cell], q[cell]),
        {"cell": range(count)},
        max_time=(system.long - 1) * system.dt,
        progress=False,
        **system.options(xr.DataArray(p, dims="cell")),
    )
    return compare(system, size, count, states_of(runs, system), runs.simulated)


def outcome(system, size, count, coarse, folder):
    """The store in `folder` lends each value of `coarse` the runs of those before."""
    if coarse == 1:
        return stopping_early(system, size, count)
    store = f"{folder}/{system.name}.jsonl"
    runs = system.explore(system.grid(size), coarse=coarse, store=store, progress=False)
    return compare(system, size, count, states_of(runs, system)[drawn(size, count)], runs.simulated)
