"""Time PyPI's `periodicitytest`, the paper's C code, in an interpreter of its own."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.families import Samples

BUDGET_SECONDS = 1
PROGRAM = f"""
import sys, time, numpy
from periodicitytest import periodicitytest
x, sigma, began = numpy.load(sys.argv[1]), float(sys.argv[2]), time.perf_counter()
while time.perf_counter() - began < {BUDGET_SECONDS}:
    start = time.perf_counter()
    for series in numpy.atleast_2d(x):
        periodicitytest(series, 0, sigma)
    print(time.perf_counter() - start)
"""
START_UP_SECONDS = 2


def peer_seconds(python: str, x: Samples, sigma: float, patience: float) -> float | None:
    """The best time of a series or a sweep, or None if that is over `patience` seconds."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.npy")
        np.save(path, x)
        try:
            printed = subprocess.check_output(
                [python, "-c", PROGRAM, path, repr(sigma)], timeout=patience + START_UP_SECONDS
            )
        except subprocess.TimeoutExpired:
            return None
    return min(map(float, printed.split()))
