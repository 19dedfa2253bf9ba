"""Time and memory, and an attractor that almost no start reaches."""

import time
import tracemalloc
from dataclasses import replace

import numpy as np
import xarray as xr

from benchmarks.accuracy.__main__ import print_table

from .systems import PUBLISHED, TUNING, duffing_cycle

DUFFING, HENON = replace(PUBLISHED[1], duration=600), PUBLISHED[10]


def seconds(call):
    start = time.process_time()
    call()
    return time.process_time() - start


def measure(system, count, samples_a_cycle=12):
    ds = system.runs(system.starts(count), samples_a_cycle)
    options = {"joint": True, "discrete": not system.cycle, "workers": 1, "progress": False}
    described = seconds(lambda: ds.periodicity.describe(**options))
    ours = seconds(lambda: system.attractors(ds, workers=1))
    tracemalloc.start()
    system.attractors(ds, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    each = (
        f"{1e6 * ours / count:.0f} µs",
        f"{ours / described:.1f}×",
        f"{peak / count / 1e3:.1f} kB",
    )
    return system.title, f"{count:,}", ds.sizes["time"], *each


def cost():
    short_henon = replace(HENON, duration=400)
    cases = [
        (DUFFING, 40_000),
        (TUNING[5], 40_000, 6),
        (short_henon, 40_000),
        (short_henon, 400_000),
    ]
    header = ["System", "Starts", "Samples", "Time a run", "Over describe", "Memory a run"]
    print_table(header, [measure(*case) for case in cases])


def lazy(chunks=40, each=1000):
    """Runs that are simulated whenever dask asks for a chunk, so that they are never all there."""
    import dask
    import dask.array

    system = TUNING[5]
    starts = system.starts(chunks * each)
    time = system.solve(starts[:1], 25)[1]
    solve = dask.delayed(lambda some: system.solve(some, 25)[0])
    blocks = [
        dask.array.from_delayed(solve(some), (each, 2, len(time)), float)
        for some in np.split(starts, chunks)
    ]
    x = xr.DataArray(dask.array.concatenate(blocks), {"time": time}, ("start", "variable", "time"))
    tracemalloc.start()
    with dask.config.set(scheduler="synchronous"):
        found = system.attractors(x, joint="variable")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"{x.nbytes / 1e6:.0f} MB of lazy runs took {peak / 1e6:.0f} MB:", found.fraction.values)


def rare():
    """Keep one run on a cycle of period 2 among 9,999 on Duffing's other cycles."""
    starts = DUFFING.starts(12_000)
    ds = DUFFING.runs(starts, 12)
    x = DUFFING.solve(ds.isel(time=-1).to_dataarray().values.T, 25, float(ds.time[-1]))[0]
    is_rare = duffing_cycle(x)[:, 0] == 2
    chosen = np.r_[np.flatnonzero(~is_rare)[:9999], np.flatnonzero(is_rare)[0]]
    found = DUFFING.attractors(ds.isel(start=chosen))
    counts = np.rint(found.fraction.values * len(chosen)).astype(int).tolist()
    print(f"Runs of each attractor: {counts}. The rare run has number {found.basin[-1].item()}.\n")
