"""The command's flags."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from periodicity._cli.terminal import complain
from periodicity._cli.wording import flag_of
from periodicity._engine.options import OPTIONS, Kind, Option, names_of
from periodicity._version import __version__

_EXAMPLES = """\
examples:
  periodicity run.csv --transient auto
  periodicity forces.dat --var Cl Cd --rtol 1e-6 --plot forces.png
  periodicity sweep.nc --dim t --sigma x=1e-5 --sigma y=1e-7 --output periods.csv
  periodicity network.zarr --joint node --output periods.zarr
  periodicity pendulum.csv --joint --wrap angle=2pi
  periodicity sweep.nc --describe --plot regimes.png
  periodicity run.csv --details
  periodicity sweep.nc --transitions k --kind orbit --plot orbit.pdf
  periodicity starts.nc --attractors x0 v0 --plot basins.png
  periodicity spice.dat --resample --describe
  ./simulate | periodicity --dt 0.01

A duration is a number in the units of the time axis, or on an axis of dates a
text such as 6h. The exit status is 0 whatever the verdicts are.
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        complain("error", f"{message} (see --help)")
        self.exit(2)


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """Read the command line. `file` is None for standard input."""
    parser = _parser()
    args = parser.parse_args(argv)
    # A flag that takes several names also takes the file if that comes right after them.
    for names, fewest in (
        (args.variables or [], 1),
        (args.attractors or [], 1),
        (args.joint or [], 0),
    ):
        has_spare = args.file is None and len(names) > fewest
        if has_spare and (names[-1] == "-" or Path(names[-1]).exists()):
            args.file = Path(names.pop())
    if args.file == Path("-"):
        args.file = None
    for flag in ("kind", "hue"):
        if getattr(args, flag) is not None and args.plot is None:
            parser.error(f"--{flag} chooses the picture; add --plot PATH to save one")
    if args.bound is not None and args.attractors is None:
        parser.error("--bound tells --attractors which runs have escaped; add --attractors OVER")
    if args.hue is not None and args.attractors is not None:
        parser.error("--hue does not go with --attractors, whose colours name the attractors")
    args.describe |= args.attractors is not None
    args.resample |= args.step is not None
    args.describe |= args.details or args.forcing is not None or args.transitions is not None
    if args.describe and args.transient is None:
        args.transient = "auto"
    args.joint = False if args.joint is None else args.joint or True
    for name in names_of(Kind.BY_VARIABLE):
        if by_variable := dict(getattr(args, name) or ()):
            if None in by_variable and len(by_variable) > 1:
                parser.error(
                    f"{flag_of(name)} takes either one number, or NAME=NUMBER for each variable"
                )
            setattr(args, name, by_variable.get(None, by_variable))
    return args


def options_of(args: argparse.Namespace) -> dict[str, Any]:
    """Return the options of the test, each of which has a flag of its name."""
    return {name: getattr(args, name) for name in OPTIONS}


def _parser() -> _Parser:
    parser = _Parser(
        prog="periodicity",
        usage="%(prog)s [FILE] [options]",
        description="Tell whether simulated time series are periodic, and with which period.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # A new flag would break the scripts that abbreviate an old one.
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")

    add = parser.add_argument_group("input").add_argument
    add(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help="netCDF, Zarr, .npy, .npz or a text table (default, or -: standard input)",
    )
    add("--dim", metavar="NAME", help="the time's dimension, axis, array or column")
    add("--no-time", action="store_true", help="take no column or array as the time")
    add(
        "--var",
        dest="variables",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="the variables to test (default: all)",
    )
    add("--group", metavar="PATH", help="the group of a netCDF file or Zarr store")
    add("--runs", action="store_true", help="begin a new run wherever a table's time falls back")
    add("--resample", action="store_true", help="interpolate to even steps first")
    add("--step", type=_duration, metavar="DURATION", help="resample to this step")

    add = parser.add_argument_group("test").add_argument
    for name, option in OPTIONS.items():
        add(flag_of(name), help=option.summary, **_how_to_read(option))
    if not (sys.stderr and sys.stderr.isatty()):
        parser.set_defaults(progress=False)

    add = parser.add_argument_group("regimes").add_argument
    add(
        "--describe",
        action="store_true",
        help="name the regime of every run, with its frequency, amplitude and rate",
    )
    add(
        "--details",
        action="store_true",
        help="describe, and add the evidence: the reason, the residual, the noise and more",
    )
    add(
        "--forcing",
        type=_duration,
        metavar="DURATION|NAME",
        help="describe with this period of a drive, or with the variable that holds it",
    )
    add("--transitions", metavar="DIM", help="list where the regime changes along this parameter")
    add(
        "--attractors",
        nargs="+",
        action="extend",
        metavar="OVER",
        help="find the attractors that coexist; only the start differs along these dimensions",
    )
    add("--bound", type=float, metavar="NUMBER", help="a run that passes this size has escaped")

    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", type=Path, metavar="PATH", help="save as .nc, .zarr, .csv or .json")
    add("--prefix", help="put this before the names of the results in .nc and .zarr")
    add("--plot", type=Path, metavar="PATH", help="save the picture, as .png, .pdf, .svg, ...")
    add("--kind", choices=["orbit"], help="draw the orbit diagram")
    add("--hue", metavar="FIELD", help="colour the picture by this, such as frequency")
    return parser


def _how_to_read(option: Option) -> dict[str, Any]:
    switch = argparse.BooleanOptionalAction if option.default is None else "store_true"
    ways: dict[Kind, dict[str, Any]] = {
        Kind.NUMBER: {"type": float, "metavar": "NUMBER", "default": option.default},
        Kind.SHARE: {"type": _share, "metavar": "SHARE", "default": option.default},
        Kind.COUNT: {"type": int, "metavar": "N", "default": option.default},
        Kind.FLAG: {"action": switch},
        Kind.DURATION: {"type": _duration, "metavar": "DURATION", "default": option.default},
        Kind.BY_VARIABLE: {"type": _named_number, "action": "append", "metavar": "[NAME=]NUMBER"},
        Kind.DIMENSIONS: {"nargs": "*", "action": "extend", "metavar": "DIM"},
    }
    return ways[option.kind]


def _named_number(text: str) -> tuple[str | None, float]:
    name, _, number = text.rpartition("=")
    try:
        if number.endswith("pi"):
            return name or None, float(number.removesuffix("pi") or 1) * math.pi
        return name or None, float(number)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor NAME=NUMBER") from None


def _duration(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text  # Whether "6h" or "auto" fits is for the test to say.


def _share(text: str) -> float | None:
    try:
        return None if text.lower() == "none" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor none") from None
