"""The compiled core. It knows plain numbers only, and counts time in samples.

The map
-------
Each folder is one extension and uses only those above it. Its ``api.pxd`` says what the others
may call, and its ``api.pyx`` includes the ``.pxi`` files, each of which has one job. Other
``.pxd`` files hold structs and inline functions. ::

    base/        memory, interruption, vector kernels; any array as a row of doubles; angles
      |
    criterion/   the paper, for one series: the walk, moves, the check of one fold, whole lags
      |
    search/      the first interval of periods with which all members comply
      |          --- exact up to here: docs/algorithm.md has the proofs ---
    verdict/     from that interval to a status: false multiples, least allowance, rest, onset
      |
    measure/     numbers about a series: trends, returns, folds, neighbours. No thresholds
      |
    regime/      from those, as a record of evidence, to a regime: one table, in table.pxi
      |
    batch.pyx    sweeps as jobs for threads. Python sees only the files at this level

Rules of thumb take their numbers from their folder's ``thresholds.pxi``, and from nowhere else.

The terms
---------
Fold, complies, allowance, leaf and mediant are the paper's. These are ours:

member
    One of the series that get a verdict together.
part
    A window of the time axis, with each member's extent and allowance. Functions get one as an
    argument, and never change their caller's.
corner
    A sample at which the series, or its fold, starts or stops rising, however little.
move
    A rise or a fall by more than the allowance. It ends at a turning point.
witness
    A few points of a fold that prove that a whole range of periods fails.
mismatch
    How much a series differs from itself a lag later: the root mean square over a *row* of
    samples, as a share of the range. It has a name for each lag: the *scatter* after one period,
    the *split* after a whole fraction of it, and the *drift* after all the periods that fit.
blur
    A bound on the error of the interpolation behind a mismatch.
state
    The members that keep moving, scaled, as a few *channels*. The first one leads.
return
    One oscillation of a flow, or one sample of a map, as a row of *features*.
stretch
    The judged part of a run, which is its second half, or its last quarter or eighth.
bend
    The size of the returns' second differences after a lag, over that of the first ones.

In ``measure/`` and ``regime/``, the *scatter* is the returns' deviation from a cycle, and the
*residual* is what a curve through the fold leaves. docs/methods.md has the formulas.

Changing it
-----------
A loop over samples looks at ``halted`` now and then, so that Ctrl-C stops it, and adds to
``runtime.work``, so that the tests see it grow. Memory comes from ``reserve``, which halts the
thread if there is none.
"""

from importlib.util import find_spec

if find_spec(f"{__name__}.batch") is None:
    raise ImportError(
        f"periodicity's core is not compiled in {__path__[0]}. If that is a clone, either start "
        "Python in another folder, or build the core there with `pip install -e .`"
    )
