"""Time the calls that people make, and print the tables of docs/performance.md.

python -m benchmarks.speed [--peer PYTHON] [--only TABLE ...]
"""

import argparse
import os
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

import periodicity
from benchmarks.accuracy.sweeps import FURTHER_SYSTEMS, SYSTEMS, load
from benchmarks.families import FAMILIES, HOSTILE, Family, Samples, three_values, uniform
from benchmarks.peer import BUDGET_SECONDS, peer_seconds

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
ROUNDS = 4  # through a whole table, since a disturbance can last for seconds
PEER_ROUNDS = 8  # more, as the peer and we cannot take turns call by call

Rows = Iterator[list[str]]
bare = partial(periodicity.test, near=None, workers=1, progress=False)
ON_RAW_RUNS = {
    call.__name__: partial(call, transient="auto", workers=1, progress=False)
    for call in (periodicity.test, periodicity.describe)
}


def seconds(*calls: Callable[[], object], budget: float = 0.3) -> list[float]:
    """The best time of each call. They take turns, so that a disturbance hits all alike."""
    best, began = [np.inf] * len(calls), time.perf_counter()
    while time.perf_counter() - began < budget:
        for index, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def best_of_rounds(measure: Callable[[], ArrayLike], rounds: int = ROUNDS) -> Samples:
    return np.min([measure() for _ in range(rounds)], axis=0)


def raw_runs() -> dict[str, Samples]:
    """Runs that come to rest are left out, because the peer takes seconds on each."""
    sweeps = [load(system, "odeint", None) for system in (*SYSTEMS[:4], FURTHER_SYSTEMS[-1])]
    return {s.system.label: np.ascontiguousarray(s.states[s.kinds != "rest", 0]) for s in sweeps}


def raw_sweeps(python: str | None) -> Rows:
    yield ["Raw sweep", "Runs", "Peer", "`test`", "Speed-up", "`describe`", "Speed-up"]

    def row(name: str, runs: int, peer: float, *ours: float) -> list[str]:
        cells = [name, str(runs), f"{peer / runs * 1e6:.0f} µs" if python else ""]
        for own in ours:
            cells += [f"{own / runs * 1e6:.0f} µs", f"{peer / own:.1f}×" if python else ""]
        return cells

    def times(x: Samples) -> list[float]:
        peer = python and peer_seconds(python, x[:, x.shape[1] // 2 :], 1e-6, PEER_PATIENCE)
        calls = [partial(call, x) for call in ON_RAW_RUNS.values()]
        return [peer or 0, *seconds(*calls, budget=BUDGET_SECONDS)]

    runs = raw_runs()
    best = best_of_rounds(lambda: [times(x) for x in runs.values()], PEER_ROUNDS)
    for (name, x), own in zip(runs.items(), best, strict=True):
        yield row(name, len(x), *own)
    yield row("All", sum(map(len, runs.values())), *best.sum(axis=0))


def with_kernels(setting: str, call: Callable[[], object]) -> Callable[[], None]:
    def switched() -> None:
        before = os.environ.get("PERIODICITY_PORTABLE", "")
        os.environ["PERIODICITY_PORTABLE"] = setting
        call()
        os.environ["PERIODICITY_PORTABLE"] = before

    return switched


def kernels() -> Rows:
    yield ["Time over that with AVX2", "Portable", "Scalar"]
    runs = raw_runs().values()
    work = {
        f"`{name}` on the raw sweeps": [partial(call, x) for x in runs]
        for name, call in ON_RAW_RUNS.items()
    }
    work["Bare criterion, 100 sines of 10⁴ samples"] = [
        partial(bare, sines(100, 10**4, (50.1, 400.1)), sigma=1e-6)
    ]
    for name in AGAINST_PEER:
        call = partial(bare, FAMILIES[name].make(10**5), sigma=1e-6)
        work[f"Bare criterion, {name}"] = [call]

    def times(calls: Iterable[Callable[[], object]]) -> Samples:
        each = [seconds(*(with_kernels(k, call) for k in ("0", "1", "scalar"))) for call in calls]
        return np.sum(each, axis=0)

    best = best_of_rounds(lambda: [times(calls) for calls in work.values()])
    for name, (fastest, *others) in zip(work, best, strict=True):
        yield [name, *(f"{other / fastest:.2f}×" for other in others)]


def noisy() -> Rows:
    """Default options on 10⁶ samples, in clean sines under the bare criterion."""
    widths = (1e-3, 1e-2)
    yield ["Series with noise of", *(f"{width:.1%} of the range" for width in widths)]
    t = np.arange(10**6, dtype=float)
    clean = partial(bare, FAMILIES[CLEAN].make(t.size), sigma=0)
    shapes = {"two values": t % 2, "three values": three_values(t), "square wave": t % 10.37 < 5}
    for name, x in shapes.items():
        series = (x + uniform(t, width * np.ptp(1.0 * x)) for width in widths)
        calls = [partial(periodicity.test, one, workers=1, progress=False) for one in series]
        sine, *times = best_of_rounds(lambda calls=calls: seconds(clean) + seconds(*calls))
        yield [name, *(f"{time / sine:.0f}×" for time in times)]


def triples() -> Rows:
    yield ["Bare criterion on 10⁶ samples", "In clean sines"]
    name = "two values, noise 5% over"
    clean = partial(bare, FAMILIES[CLEAN].make(10**6), sigma=0)
    call = partial(bare, HOSTILE[name].make(10**6), sigma=HOSTILE[name].sigma)
    sine, hostile = best_of_rounds(lambda: seconds(clean) + seconds(call))
    yield [name, f"{hostile / sine:.0f}×"]


def regime_map() -> Rows:
    """Hénon's map over both parameters, made a strip at a time to save memory."""
    yield ["`describe` on 500 × 500 runs of 4,000 samples", "Result"]
    times = np.zeros(3)
    for b in np.linspace(0, 0.3, 500).reshape(-1, 25, 1):
        a, x, y = np.linspace(0.1, 1.4, 500), np.zeros((25, 500)), 0
        runs = np.empty((4000, 25, 500))
        for step in range(4000):
            x, y = 1 - a * x * x + y, b * x
            runs[step] = x
        options = {"axis": 0, "discrete": True, "transient": "auto", "progress": False}
        calls = [(periodicity.describe, 1), (periodicity.describe, 2), (periodicity.test, 2)]
        times += seconds(*(partial(f, runs, workers=k, **options) for f, k in calls), budget=1e-3)
    yield ["Two cores", f"{times[1]:.0f} s"]
    yield ["Speed-up from the second core", f"{times[0] / times[1]:.2f}×"]
    yield ["Time over that of `test`", f"{times[1] / times[2]:.1f}×"]


def against_peer(python: str | None) -> Rows:
    yield ["Series of 10⁵ samples", "σ", "Time", "Passes of `x.max()`", "Speed-up", "Portable"]
    cases = [(CLEAN, 0.0), *((name, 1e-6) for name in AGAINST_PEER)]
    stopped = set()

    def times(name: str, sigma: float) -> list[float]:
        x = FAMILIES[name].make(10**5)
        call, peer = partial(bare, x, sigma=sigma), None
        portable = seconds(with_kernels("1", call))
        if python and (name, sigma) not in stopped:
            peer = peer_seconds(python, x, sigma, PEER_PATIENCE)
        if peer is None:
            stopped.add((name, sigma))
        return [*seconds(call, budget=BUDGET_SECONDS), *portable, *seconds(x.max), peer or np.inf]

    best = best_of_rounds(lambda: [times(*case) for case in cases], PEER_ROUNDS)
    for (name, sigma), (ours, portable, one_pass, peer) in zip(cases, best, strict=True):
        bound, peer = ("over ", PEER_PATIENCE) if peer == np.inf else ("", peer)
        ratios = [f"{bound}{peer / own:,.0f}×" if python else "" for own in (ours, portable)]
        yield [name, f"{sigma:g}", f"{ours * 1e3:.2f} ms", f"{ours / one_pass:.0f}", *ratios]


def growth(families: dict[str, Family], powers: range) -> Rows:
    """Nanoseconds per sample at σ = 0 and σ > 0, and the worst ratios that follow from them."""
    lengths = [10**power for power in powers]
    yield ["Family", *(f"{n:,}" for n in lengths), "Tenfold", "To the sine"]

    def costs(family: Family) -> list[Samples]:
        return [
            np.array(seconds(*(partial(bare, x, sigma=s) for s in (0, family.sigma)))) / x.size
            for x in map(family.make, lengths)
        ]

    passes = best_of_rounds(lambda: [seconds(np.ones(n).max)[0] / n for n in lengths])
    tenfold = max(10 * longer / shorter for shorter, longer in pairwise(passes))
    yield ["`x.max()`, for scale", *(f"{cost * 1e9:.2f}" for cost in passes), f"{tenfold:.0f}×", ""]
    measured = {CLEAN: FAMILIES[CLEAN]} | families
    rows = best_of_rounds(lambda: [costs(family) for family in measured.values()])
    best = dict(zip(measured, rows, strict=True))
    for name in families:
        cost = best[name]
        tenfold = max(10 * (longer / shorter).max() for shorter, longer in pairwise(cost))
        cells = [f"{exact * 1e9:.1f} / {allowing * 1e9:.1f}" for exact, allowing in cost]
        yield [name, *cells, f"{tenfold:.0f}×", f"{(cost / best[CLEAN]).max():.1f}×"]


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
    together, alone = best_of_rounds(
        lambda: seconds(partial(test, short), budget=2) + seconds(partial(test, short[0]))
    )
    yield ["10⁵ sines of 200 samples, each", f"{together / len(short) * 1e6:.1f} µs"]
    yield ["One of them in a call of its own", f"{alone * 1e6:.0f} µs"]
    series = labelled[0, :200].copy(data=short[0])
    call, mean = best_of_rounds(
        lambda: seconds(series.periodicity.test, partial(series.mean, "time"))
    )
    yield ['`da.periodicity.test()` on it, against `da.mean("time")`', f"{call / mean:.1f}×"]


def print_table(rows: Iterable[list[str]]) -> None:
    for number, row in enumerate(rows):
        print("| " + " | ".join(row) + " |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")
    print()


def main() -> None:
    tables = {
        "raw": lambda: raw_sweeps(arguments.peer),
        "kernels": kernels,
        "noisy": noisy,
        "triples": triples,
        "map": regime_map,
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
