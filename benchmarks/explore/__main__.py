"""Measure what `explore` saves, and how well its maps agree with full sweeps of long runs."""

import argparse
import itertools
import tempfile
import warnings

from benchmarks.accuracy.__main__ import print_table
from periodicity import SamplingWarning

from . import lines, maps, thresholds, timing
from .systems import HELD_OUT, TUNING

PARTS = ("maps", "lines", "overhead", "processes", "thresholds")


def map_rows(systems, size, count, spacings, folder):
    for system, coarse in itertools.product(systems, spacings):
        found = maps.outcome(system, size, count, coarse, folder)
        shares = (f"{share:.1%}" for share in (found.agreement, found.strictly, found.rival))
        costs = f"{found.samples:,.0f}", f"1/{found.cheapest / found.samples:.1f}"
        yield system.name, coarse, *shares, f"{found.simulated:.0%}", *costs


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.explore", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS[:-1])
    parser.add_argument("--tuning", action="store_true", help="map the systems used for tuning")
    parser.add_argument("--size", type=int, default=257, help="values of each parameter")
    parser.add_argument("--cells", type=int, help="how many to compare (default: 3000, or 600)")
    parser.add_argument("--coarse", type=int, nargs="+", default=[8, 1])
    args = parser.parse_args()
    warnings.simplefilter("ignore", SamplingWarning)
    if "maps" in args.only:
        heading = [
            "System",
            "`coarse`",
            "Agreement",
            "With undecided",
            "Equal runs at 10× the cost",
        ]
        heading += ["Cells simulated", "Samples a cell", "Cost"]
        systems = TUNING if args.tuning else HELD_OUT
        with tempfile.TemporaryDirectory() as folder:
            rows = list(map_rows(systems, args.size, args.cells or 3000, args.coarse, folder))
        print_table(heading, rows)
    if "lines" in args.only:
        heading = ["Transition", "Known", "Bracket", "Farther end, in steps", "Runs", "Rows"]
        print_table([*heading, "`max_time`"], list(lines.rows()))
    if "overhead" in args.only:
        print_table(["Solver", "Time outside it"], list(timing.overhead()))
    if "processes" in args.only:
        heading = ["Processes", "Runs", "Wall time", "Processor time of the caller", "Gain"]
        print_table(heading, list(timing.speedup()))
    if "thresholds" in args.only:
        print_table(
            ["Numbers", "Agreement", "Samples a run"], list(thresholds.rows(args.cells or 600))
        )


if __name__ == "__main__":
    main()
