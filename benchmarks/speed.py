"""Time the bare criterion, and print the tables of docs/performance.md.

python -m benchmarks.speed [--peer PYTHON] [--only TABLE ...]
"""

import argparse
import os
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise
from unittest import mock

import numpy as np
import xarray as xr

import periodicity
from benchmarks.families import FAMILIES, HOSTILE, Family, Samples
from benchmarks.peer import peer_seconds

CLEAN = "sine, period 287"
AGAINST_PEER = [
    CLEAN,
    "sine, period 100 with rounding",
    "three values repeating",
    "slowly growing sine",
    "damped to a fixed point",
    "white noise",
    "one spike",
]
PEER_PATIENCE = 6.0

Rows = Iterator[list[str]]
bare = partial(periodicity.test, near=None, workers=1, progress=False)


def seconds(*calls: Callable[[], object], budget: float = 0.5) -> list[float]:
    """The best time of each call. They take turns, so that a disturbance hits all alike."""
    best, began = [np.inf] * len(calls), time.perf_counter()
    while time.perf_counter() - began < budget:
        for index, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def against_peer(python: str | None) -> Rows:
    yield ["Series of 10⁵ samples", "σ", "Time", "Passes of `x.max()`", "Speed-up", "Portable"]
    for name, sigma in [(CLEAN, 0.0), *((name, 1e-6) for name in AGAINST_PEER)]:
        x = FAMILIES[name].make(10**5)
        (ours,), (one_pass,) = seconds(partial(bare, x, sigma=sigma)), seconds(x.max)
        ratios = ["", ""]
        if python:
            with mock.patch.dict(os.environ, PERIODICITY_PORTABLE="1"):
                (plain,) = seconds(partial(bare, x, sigma=sigma))
            peer = peer_seconds(python, x, sigma, PEER_PATIENCE)
            bound = "over " if peer is None else ""
            ratios = [f"{bound}{(peer or PEER_PATIENCE) / own:,.0f}×" for own in (ours, plain)]
        yield [name, f"{sigma:g}", f"{ours * 1e3:.2f} ms", f"{ours / one_pass:.0f}", *ratios]


def growth(families: dict[str, Family], powers: range) -> Rows:
    """Nanoseconds per sample at σ = 0 and σ > 0, and the worst ratios that follow from them."""
    lengths = [10**power for power in powers]
    yield ["Family", *(f"{n:,}" for n in lengths), "Tenfold", "To the sine"]

    def costs(family: Family) -> Samples:
        return np.array(
            [
                np.array(seconds(*(partial(bare, x, sigma=s) for s in (0, family.sigma)))) / x.size
                for x in map(family.make, lengths)
            ]
        )

    passes = [seconds(np.ones(n).max)[0] / n for n in lengths]
    tenfold = max(10 * longer / shorter for shorter, longer in pairwise(passes))
    yield ["`x.max()`, for scale", *(f"{cost * 1e9:.2f}" for cost in passes), f"{tenfold:.0f}×", ""]
    clean = costs(FAMILIES[CLEAN])
    for name, family in families.items():
        cost = clean if name == CLEAN else costs(family)
        tenfold = max(10 * (longer / shorter).max() for shorter, longer in pairwise(cost))
        cells = [f"{exact * 1e9:.1f} / {allowing * 1e9:.1f}" for exact, allowing in cost]
        yield [name, *cells, f"{tenfold:.0f}×", f"{(cost / clean).max():.1f}×"]


def sines(count: int, n: int, periods: tuple[float, float]) -> Samples:
    phases = np.outer(2 * np.pi / np.linspace(*periods, count), np.arange(n))
    return np.sin(phases, out=phases)


def extra_memory(x: Samples, axis: int) -> str:
    """The peak beyond input and results, in float64 series. The core's memory is traced too."""
    tracemalloc.start()
    result = bare(x, axis=axis, sigma=1e-6, workers=2)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return f"{(peak - kept) / 2 / (8 * x.shape[axis]):.1f} series"


def sweeps() -> Rows:
    yield ["Sweep", "Result"]
    x = sines(10**4, 10**4, (50.1, 400.1))
    labelled = xr.DataArray(x, dims=("run", "time"), coords={"time": 0.1 * np.arange(10**4)})
    time_first, single = x.T.copy(), x.astype(np.float32)
    test = partial(bare, sigma=1e-6)
    one, two, accessor, transposed, narrow = seconds(
        partial(test, x),
        partial(test, x, workers=2),
        partial(labelled.periodicity.test, **test.keywords),
        partial(test, time_first, axis=0),
        partial(test, single),
        budget=15,
    )
    yield ["10⁴ sines of 10⁴ samples, one core", f"{one:.2f} s"]
    yield ["Speed-up from a second core", f"{one / two:.2f}×"]
    yield ["Time through the accessor", f"{accessor / one:.2f}×"]
    yield ["Time with time as the first axis", f"{transposed / one:.2f}×"]
    yield ["Time in float32", f"{narrow / one:.2f}×"]
    yield ["Extra memory a thread", extra_memory(x, axis=1)]
    yield ["The same with time as the first axis", extra_memory(time_first, axis=0)]
    long = sines(8, 10**6, (50.1, 400.1)).T.astype(np.float32, order="C")
    yield ["The same for 10⁶ samples in float32", extra_memory(long, axis=0)]

    short = sines(10**5, 200, (8.1, 40.1))
    (together,) = seconds(partial(test, short), budget=3)
    (alone,) = seconds(partial(test, short[0]))
    yield ["10⁵ sines of 200 samples, each", f"{together / len(short) * 1e6:.1f} µs"]
    yield ["One of them in a call of its own", f"{alone * 1e6:.0f} µs"]


def print_table(rows: Iterable[list[str]]) -> None:
    for number, row in enumerate(rows):
        print("| " + " | ".join(row) + " |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")
    print()


def main() -> None:
    tables = {
        "peer": lambda: against_peer(arguments.peer),
        "families": partial(growth, FAMILIES, range(4, 8)),
        "hostile": partial(growth, HOSTILE, range(4, 7)),
        "sweeps": sweeps,
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer", metavar="PYTHON", help="an interpreter with periodicitytest")
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    arguments = parser.parse_args()
    for name in arguments.only:
        print_table(tables[name]())


if __name__ == "__main__":
    main()
