"""`settle` and `explore`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from periodicity._engine.messages import warn
from periodicity._engine.progress import Progress
from periodicity._sweeps.exploring.grid import Grid
from periodicity._sweeps.exploring.pieces import labelled
from periodicity._sweeps.exploring.request import MAX_BYTES, Request
from periodicity._sweeps.exploring.results import Table
from periodicity._sweeps.exploring.runs import FULL, Run
from periodicity._sweeps.exploring.sweep import Sweep, warn_of_memory
from periodicity._xarray import stored
from periodicity._xarray.containers import datasets_of
from periodicity._xarray.forcing import periods_of_drive
from periodicity._xarray.time_scale import TimeScale


def settle(
    pieces: Iterable[Any],
    *,
    max_time: float,
    min_time: float = 0,
    step: float | None = None,
    max_bytes: float = MAX_BYTES,
    **options: Any,
) -> xr.DataArray | xr.Dataset:
    """Take pieces from a simulation until it has settled on its attractor.

    A proven cycle, or a rest without any motion, ends the run at once. Every other answer must
    hold on a run that is twice as long. A run that lingers at a saddle, or grows, goes on.

    Parameters
    ----------
    pieces : iterable
        Usually a generator. Each piece is a result of `scipy.integrate.solve_ivp`, a pair
        ``(t, y)`` as for `from_runs` or with one time and one state, a DataArray or a Dataset. Its
        times go on from the last piece, and may repeat the sample at the seam. The variables are
        described jointly.
    max_time : float
        The run ends with the piece that makes it this long, even if it has not settled.
    min_time : float, default 0
        The run is at least this long, as it must be if a stimulus comes late.
    step : float, optional
        The step of the samples. By default even pieces keep theirs, and otherwise it follows the
        solver's short steps.
    max_bytes : float, default 2**28
        The run also ends, with a warning, when its samples take this much memory.
    **options
        Those of ``obj.periodicity.describe``, such as `forcing`, `discrete`, `wrap` and `details`,
        but not `dt`, `joint` or `workers`. Durations are plain numbers.

    Returns
    -------
    xarray.DataArray or xarray.Dataset
        The even samples so far, with the fields of their description as coordinates. ``settled``
        is False if the run ended too soon. Datasets give a Dataset.

    Warns
    -----
    UserWarning
        If the solver gave up, or the samples reached `max_bytes`.

    Examples
    --------
    >>> from scipy.integrate import solve_ivp
    >>> def van_der_pol(t, y):
    ...     return y[1], (1 - y[0] ** 2) * y[1] - y[0]
    >>> def simulate():
    ...     state, start = [0.1, 0], 0
    ...     while True:
    ...         piece = solve_ivp(van_der_pol, (start, start + 50), state, rtol=1e-6)
    ...         yield piece
    ...         state, start = piece.y[:, -1], piece.t[-1]
    >>> run = settle(simulate(), max_time=10_000)
    >>> run.regime.item(), round(run.period.item(), 2), run.time.values[-1].item() < 500
    ('periodic', 6.66, True)
    """
    request = Request.of(max_time, min_time, step, max_bytes, 0, options)
    forcing = _drive(options.get("forcing"), xr.Dataset(), request)
    table = Table(request, xr.Dataset(), forcing)
    run = Run(request, None if forcing is None else float(forcing))
    with Progress(100, request.options.progress, "% of max_time") as bar:
        shown = 0

        def show(length: float) -> None:
            nonlocal shown
            bar.advance((percent := min(int(100 * length / request.max_time), 100)) - shown)
            shown = percent

        record = run.follow(pieces, show)
    table.lay_out(run.layout)
    table.add((), record)
    if run.failure is not None:
        warn(f"the run is invalid, since the solver gave up: {run.failure}")
    if record[FULL]:
        warn_of_memory("the run", request)
    table.warn_of_sampling()

    recording, samples = run.recording, run.recording.samples()
    times = recording.start + np.nan_to_num(recording.step) * np.arange(samples[0].shape[1])
    series = labelled(run.layout, samples, request.dim, times)
    (ds,) = datasets_of(series)
    fields = table.variables(stored.describe_times(ds, request.dim))
    stored.check_free(map(str, fields), ds.variables)
    return series.assign_coords(fields)


def explore(
    simulate: Callable[..., Iterable[Any]],
    grid: Mapping[str, Any],
    *,
    max_time: float,
    min_time: float = 0,
    step: float | None = None,
    coarse: int | Mapping[str, int] = 1,
    count: int = 0,
    executor: Any = None,
    store: str | os.PathLike[str] | None = None,
    max_bytes: float = MAX_BYTES,
    **options: Any,
) -> xr.Dataset:
    """Map the regimes over a grid, with each run only as long, and only where, it is needed.

    Parameters
    ----------
    simulate : callable
        Takes the parameters by name, and yields the pieces of one run, as for `settle`.
    grid : mapping
        The values of each parameter, on the finest grid that you want. A single value is passed
        to every run.
    max_time, min_time, step, max_bytes
        For each run, as for `settle`.
    coarse : int or mapping, default 1
        Start with every so-manyth value, and the last, and halve the spacing only where runs
        differ or are undecided. A narrower window can be missed. A mapping gives the spacing for
        some parameters, and leaves the others at 1.
    count : int, default 0
        Keep up to so many of the last maxima and minima of each run, for ``plot(kind="orbit")``.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where to simulate. The result does not depend on it.
    store : path, optional
        A file in which the finished runs are kept as they come. The same call resumes from it.
    **options
        As for `settle`. `forcing` may be a DataArray over the parameters.

    Returns
    -------
    xarray.Dataset
        What a joint ``describe`` gives for the whole grid, and ``simulated``: the time for which
        each run went on. Where that is 0, the cell has the regime, the counts and a map's period
        of the runs around it, and NaN for all other numbers. With `count`, it also has the fields
        of ``extrema``.

    Raises
    ------
    ValueError
        If `store` is from another grid or other options. It is left as it is.
    Exception
        The error of the first run, if the first eight all fail.

    Warns
    -----
    UserWarning
        Once, if runs raised an error or their solver gave up. They are "invalid".

    Examples
    --------
    >>> import itertools
    >>> import numpy as np
    >>> def logistic(r):
    ...     x = 0.4
    ...     for n in itertools.count(0, 100):
    ...         yield range(n, n + 100), [x := r * x * (1 - x) for _ in range(100)]
    >>> r = np.arange(2805, 3500, 10) / 1000
    >>> runs = explore(logistic, {"r": r}, max_time=10_000, coarse=16, discrete=True)
    >>> runs.periodicity.transitions("r")[["lower", "upper", "after"]].values.tolist()
    [[2.995, 3.005, 'periodic (period 2)'], [3.445, 3.455, 'periodic (period 4)']]
    """
    request = Request.of(max_time, min_time, step, max_bytes, count, options)
    cells = Grid(grid, coarse)
    forcing = _drive(options.get("forcing"), cells.frame, request)
    return Sweep(simulate, cells, request, forcing, executor, store).run()


def _drive(forcing: Any, frame: xr.Dataset, request: Request) -> xr.Variable | None:
    periods = periods_of_drive(forcing, frame, request.dim, TimeScale(2, 1.0), request.options)
    return None if periods is None else periods.compute()
