"""Chaos that shows better in a whole state than in one of its variables."""

import numpy as np

from benchmarks.accuracy.__main__ import print_table
from periodicity import describe

from . import runs
from .scoring import options_for
from .systems import TUNING

LORENZ_96 = next(system for system in TUNING if system.name == "lorenz_96")
FORCE, STARTS, CYCLES = 8, 20, 400


def print_joint(systems, seed):
    states = runs.whole_states(LORENZ_96, seed, FORCE, STARTS, CYCLES)
    states = [run for run in states if run.truth.regime == "chaotic"]
    exponent, rows = np.mean([run.truth.rate for run in states]), []
    for label, found in (
        ("All five, `joint=True`", [describe(r.x, joint=True, **options_for(r)) for r in states]),
        ("The first alone", [describe(r.x[0], **options_for(r)) for r in states]),
    ):
        ratios = [one.rate / exponent for one in found if one.regime == "chaotic"]
        spread = "{:.2f} ({:.2f} to {:.2f})".format(*np.percentile(ratios or np.nan, (50, 0, 100)))
        rows.append((label, f"{len(ratios)} of {len(states)}", spread if ratios else ""))
    heading = f"Lorenz-96 at F = {FORCE}, {CYCLES} cycles"
    print_table([heading, "Chaotic", f"`rate` over the true {exponent:.2f}: median (range)"], rows)
