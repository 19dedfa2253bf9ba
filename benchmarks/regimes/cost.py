"""The time that `describe` takes, beside that of `test`."""

import time
from collections import defaultdict

import numpy as np

import periodicity
from benchmarks.accuracy.__main__ import print_table

from . import runs
from .scoring import options_for
from .systems import of_kind

TIMINGS = 5


def print_cost(systems, seed):
    """The least CPU time of each call on each system's sweep, with the calls taking turns."""
    totals = defaultdict(lambda: np.zeros(3))
    for system in of_kind(systems, "flow", "delay", "map"):
        sweep = runs.accurate(system, seed)
        x, least = np.array([run.x for run in sweep]), [np.inf, np.inf]
        for _ in range(TIMINGS):
            for index, call in enumerate((periodicity.test, periodicity.describe)):
                start = time.process_time()
                call(x, transient="auto", workers=1, **options_for(sweep[0]))
                least[index] = min(least[index], time.process_time() - start)
        for label in ("Maps" if system.kind == "map" else "Flows", "All"):
            totals[label] += (len(x), *least)
    rows = [
        (label, f"{1e6 * test / count:.0f} µs", f"{describe / test:.1f}×")
        for label, (count, test, describe) in sorted(totals.items(), reverse=True)
    ]
    print_table(["Sweeps", '`test(transient="auto")`, a run', "`describe`"], rows)
