"""Print, as Markdown, how often `describe` is right, how precise it is, and what it costs."""

import argparse

from benchmarks.overriding import threshold_names

from .consistency import print_consistency
from .cost import print_cost
from .joint import print_joint
from .outcomes import print_conditions, print_noise, print_regimes, print_rivals
from .precision import print_numbers
from .systems import HELD_OUT, TUNING
from .thresholds import print_thresholds

PARTS = {
    "conditions": print_conditions,
    "regimes": print_regimes,
    "rivals": print_rivals,
    "consistency": print_consistency,
    "joint": print_joint,
    "numbers": print_numbers,
    "noise": print_noise,
    "cost": print_cost,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.regimes", description=__doc__)
    parser.add_argument("--held-out", action="store_true", help="instead of the tuning systems")
    parser.add_argument(
        "--only",
        choices=[*PARTS, "thresholds"],
        help="print only this part; thresholds is slow, and printed only on request",
    )
    parser.add_argument(
        "--threshold",
        action="append",
        choices=threshold_names("regime"),
        metavar="NAME",
        help="with --only thresholds, vary only this one; may be repeated",
    )
    parser.add_argument(
        "--every",
        type=int,
        default=1,
        metavar="N",
        help="with --only thresholds, score only every Nth run",
    )
    parser.add_argument("--seed", type=int, default=0, help="shifts the parameter grids")
    arguments = parser.parse_args()
    if arguments.every < 1:
        parser.error("--every must be at least 1")
    if arguments.only == "thresholds":
        if arguments.held_out:
            parser.error("thresholds are varied on the tuning systems only; drop --held-out")
        print_thresholds(TUNING, arguments.seed, arguments.threshold, arguments.every)
        return
    if arguments.threshold:
        parser.error("--threshold needs --only thresholds")
    if arguments.every > 1:
        parser.error("--every needs --only thresholds")
    for name, part in PARTS.items():
        if arguments.only in (None, name):
            print(f"## {name.capitalize()}\n")
            part(HELD_OUT if arguments.held_out else TUNING, arguments.seed)


if __name__ == "__main__":
    main()
