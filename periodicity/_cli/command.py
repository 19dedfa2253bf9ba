"""Read, test, save and report."""

import argparse
import warnings
from collections.abc import Sequence

from periodicity._cli import arguments, outputs
from periodicity._cli.inputs import open_input, select
from periodicity._cli.report import report
from periodicity._cli.targets import check_target
from periodicity._cli.terminal import complain, show
from periodicity._cli.wording import in_terms_of_flags


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain("warning", message)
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
        ds = select(opened, dim, args.variables)
        options = arguments.options_of(args)
        with in_terms_of_flags():
            results = ds.periodicity.classify(dim, prefix=args.prefix, **options).load()
        if args.output:
            outputs.save_results(results, args.output)
        show(report(results, has_step=dim in ds.coords or args.dt is not None))
        if args.plot:
            with in_terms_of_flags():
                outputs.save_plot(ds, dim, results, args.plot)


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{str(error.filename)!r}: {error.strerror}"
    if isinstance(error, ValueError | TypeError | ImportError | OSError):
        return str(error)
    return f"{type(error).__name__}: {error}"
