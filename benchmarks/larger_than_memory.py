"""Test a Zarr sweep several times larger than the workers' memory, and report their peak.

Run as ``python -m benchmarks.larger_than_memory``. It prints a Markdown table, and needs twice
the sweep's size free in the temporary folder. Linux and macOS only.
"""

import argparse
import os
import resource
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import xarray as xr
from distributed import Client, LocalCluster

import periodicity  # noqa: F401 (registers the accessor)

MIB = 2**20
SAMPLES = 2**14
CHUNK_VALUES = 2**21
WORKERS = 2


@contextmanager
def cluster(memory_limit: int) -> Iterator[Client]:
    with (
        LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=1,
            memory_limit=memory_limit,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        ) as local,
        Client(local) as client,
    ):
        yield client


def write_sines(store: Path, runs: int, steps_per_chunk: int) -> None:
    periods = np.random.default_rng(0).uniform(20, 300, runs)
    runs_per_chunk = CHUNK_VALUES // steps_per_chunk
    period = xr.DataArray(periods, dims="run")
    time = xr.DataArray(np.arange(SAMPLES), dims="time")
    x = np.sin(2 * np.pi / period.chunk(runs_per_chunk) * time.chunk(steps_per_chunk))
    sweep = xr.Dataset({"x": x}, {"true_period": period, "time": time})
    sweep.to_zarr(store, consolidated=False)


def peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )


def measure(runs: int, steps_per_chunk: int, memory_limit: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder) / "sweep.zarr"
        with cluster(0):
            write_sines(store, runs, steps_per_chunk)
        # New workers, so that the peak is that of the test alone.
        with cluster(memory_limit) as client:
            before = set(client.run(os.getpid).values())
            sweep = xr.open_zarr(store, consolidated=False)
            out = sweep.x.periodicity.test(compute=True)
            peak = max(client.run(peak_memory).values())
            restarted = len(before - set(client.run(os.getpid).values()))
            right = (out.period_lower <= out.true_period) & (out.true_period <= out.period_upper)
            return [
                " × ".join(map(str, sweep.x.data.chunksize)),
                f"{peak / MIB:.0f} MiB",
                str(restarted),
                f"{int(right.sum())} of {runs}",
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sweep-mib", type=int, default=4096, help="the size of the sweep")
    parser.add_argument("--worker-mib", type=int, default=512, help="each worker's memory limit")
    arguments = parser.parse_args()
    runs = arguments.sweep_mib * MIB // (8 * SAMPLES)

    print(
        f"{runs} runs of {SAMPLES} samples, {arguments.sweep_mib} MiB, "
        f"on {WORKERS} workers of {arguments.worker_mib} MiB each\n"
    )
    print("| Chunks (runs × time) | Peak memory of a worker | Workers restarted | Right periods |")
    print("|---|---|---|---|")
    for steps_per_chunk in (SAMPLES, SAMPLES // 8, max(1, CHUNK_VALUES // runs)):
        row = measure(runs, steps_per_chunk, arguments.worker_mib * MIB)
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
