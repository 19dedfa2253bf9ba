"""Read, test, save and report."""

import argparse
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

import xarray as xr

from periodicity._cli import arguments, outputs
from periodicity._cli.inputs import open_input
from periodicity._cli.report import report
from periodicity._cli.selection import check_parameter, forcing_in, select, starts_in
from periodicity._cli.targets import check_target
from periodicity._cli.terminal import complain, show
from periodicity._cli.wording import in_terms_of_flags
from periodicity._engine.hint import suggest_transient
from periodicity._xarray.containers import without_results
from periodicity._xarray.options import Options
from periodicity._xarray.stored import results_in


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            warnings.simplefilter("ignore", DeprecationWarning)  # these are for programmers
            _run(arguments.parse(argv))
    except KeyboardInterrupt:
        complain("error", "interrupted")
        return 130
    except Exception as error:  # On a damaged file, readers raise whatever they run into.
        complain("error", _describe(error))
        return 1
    return 0


def _run(args: argparse.Namespace) -> None:
    # A mistake in these should not wait for the end of a long test.
    if args.output:
        outputs.check_output_format(args.output)
        check_target(args.output, args.file)
    if args.plot:
        outputs.check_plot_format(args.plot)
        check_target(args.plot, args.file)

    opened, dim = open_input(args)
    with opened:
        named = [args.forcing, args.hue, args.transitions, *starts_in(opened, args.attractors)]
        ds = select(opened, dim, args.variables, named)
        if args.resample:
            ds = ds.periodicity.resample(dim, step=args.step, wrap=args.wrap)
        options = arguments.options_of(args)
        if args.transitions is not None:
            joined = args.joint if isinstance(args.joint, list) else []
            check_parameter(ds, args.transitions, [dim, *joined, *(args.attractors or [])])
        if args.describe and args.kind == "orbit" and args.attractors is None:
            results, draw = _describe_for_orbits(ds, dim, args, options)
        else:
            results = _analyse(ds, dim, args, options)
            draw = partial(_draw, ds, dim, results, args, options)
        changes = None
        if args.transitions is not None:
            changes = results.periodicity.transitions(args.transitions)
        if args.output:
            outputs.save_results(results, changes, args.output)
        show(report(results, changes, has_step=dim in ds.coords or args.dt is not None))
        if args.plot:
            outputs.save_plot(draw, args.plot)


def _describe_for_orbits(
    ds: xr.Dataset, dim: str, args: argparse.Namespace, options: dict[str, Any]
) -> tuple[xr.Dataset, Callable[[], Any]]:
    from periodicity._plot import describe_for_orbits

    results, draw = describe_for_orbits(
        ds,
        dim,
        Options.among(options),
        prefix=args.prefix,
        forcing=forcing_in(ds, dim, args.forcing),
        details=args.details,
        hue=args.hue,
    )
    return results.load(), draw


def _analyse(
    ds: xr.Dataset, dim: str, args: argparse.Namespace, options: dict[str, Any]
) -> xr.Dataset:
    if args.describe:
        forcing = forcing_in(ds, dim, args.forcing)
        call = ds.periodicity.describe
        if args.attractors is not None:
            call = partial(ds.periodicity.attractors, over=args.attractors, bound=args.bound)
        results = call(dim, prefix=args.prefix, forcing=forcing, details=args.details, **options)
    else:
        results = ds.periodicity.classify(dim, prefix=args.prefix, **options)
    results.load()
    if not args.describe and _only_lacks_transient(ds, dim, options, results):
        suggest_transient()
    return cast(xr.Dataset, results)


def _draw(
    ds: xr.Dataset, dim: str, results: xr.Dataset, args: argparse.Namespace, options: dict[str, Any]
) -> Any:
    """Draw from the results where they suffice, since the series may take long to read."""
    if args.attractors is not None:
        return results.periodicity.plot(dim, kind=args.kind)
    if args.kind is None and args.describe and any(v.size > 1 for v in _statuses(results)):
        return results.periodicity.plot(dim, hue=args.hue)
    if args.kind is None and args.hue is None and (not args.describe or args.forcing is not None):
        tested = without_results(ds).assign_coords({n: results.variables[n] for n in results})
        return tested.periodicity.plot(dim)
    with warnings.catch_warnings(action="ignore"):  # The description has given them.
        forcing = forcing_in(ds, dim, args.forcing)
    return without_results(ds).periodicity.plot(
        dim, kind=args.kind, hue=args.hue, forcing=forcing, **options
    )


def _only_lacks_transient(
    ds: xr.Dataset, dim: str, options: dict[str, Any], results: xr.Dataset
) -> bool:
    """Retry a single series, which the accessor does not: here, reading it took far longer."""
    if options["transient"] is not None or options["near"] is None:
        return False
    if _only_status(results) != "aperiodic":
        return False
    with warnings.catch_warnings(action="ignore"):  # The first test has given them.
        retried = ds.periodicity.classify(
            dim, **options | {"transient": "auto", "progress": False, "prefix": "retried"}
        )
    return _only_status(retried) in ("periodic", "nearly_periodic")


def _only_status(results: xr.Dataset) -> str | None:
    found = _statuses(results)
    return str(found[0].values.item()) if len(found) == 1 and found[0].size == 1 else None


def _statuses(results: xr.Dataset) -> list[xr.Variable]:
    return [v for v in results_in(results).values() if v.attrs["periodicity_field"] == "status"]


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    complain("warning", in_terms_of_flags(message))


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{str(error.filename)!r}: {error.strerror}"
    if isinstance(error, ValueError | TypeError | ImportError | OSError):
        return in_terms_of_flags(error)
    return f"{type(error).__name__}: {error}"
