"""The ``periodicity`` accessor of DataArray, Dataset and DataTree. Importing this registers it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

import xarray as xr

from periodicity._engine.analyses import last_extrema, requested_description
from periodicity._engine.options import DEFAULT_NEAR
from periodicity._engine.regimes import DEFAULT_COUNT
from periodicity._sweeps.attractors.call import attractors
from periodicity._sweeps.transitions import transitions
from periodicity._xarray import calls, folding, resampling
from periodicity._xarray.containers import without_strays
from periodicity._xarray.options import Allowance, Duration, Joint, Options, Turn
from periodicity._xarray.strobe import last_strobes

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

T = TypeVar("T", xr.DataArray, xr.Dataset, xr.DataTree)


class PeriodicityAccessor(Generic[T]):
    """Test labelled time series for periodicity: ``obj.periodicity``.

    Importing `periodicity` adds it to every DataArray, Dataset and DataTree.
    """

    def __init__(self, obj: T) -> None:
        self._obj: T = obj

    def test(
        self,
        dim: Hashable = "time",
        *,
        prefix: str | None = None,
        compute: bool = False,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        transient: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        joint: Joint = False,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> T:
        """Test every series along `dim`, and attach the results as coordinates.

        Durations are in the units of the time coordinate. On a date axis they are timedeltas,
        or strings such as ``"6h"``.

        Parameters
        ----------
        dim : hashable, default "time"
            The time dimension. Its coordinate, if it has one, must be evenly spaced.
        prefix : str, optional
            Goes before the name of each result, joined by an underscore.
        compute : bool, default False
            For dask input: evaluate the results now, reading the data once and leaving it lazy.
        sigma : float, DataArray or mapping, optional
            The error allowance: the largest absolute error expected. A DataArray gives one for
            each point of the sweep, and a mapping one for each variable. Without `sigma` and
            `rtol`, only rounding is allowed for.
        rtol : float, optional
            Adds ``rtol * max(abs(x))`` to the allowance of each series.
        min_period, max_period : duration, optional
            The search covers ``(min_period, max_period]``: by default from two samples to half
            of the series.
        dt : duration, optional
            The sampling step. It overrides that of the coordinate, with a warning if the
            samples are not evenly spaced.
        transient : duration or "auto", optional
            How much to discard at the start. ``"auto"`` judges the second half, then finds how
            far back the verdict holds.
        near : float or None, default 0.01
            The largest allowance, as a share of the range, at which a series counts as nearly
            periodic. None gives the paper's bare criterion.
        joint : bool, str or sequence of hashable, default False
            True gives one verdict for all variables together. Names of dimensions join the
            variables and also the series along those dimensions.
        discrete : bool, default False
            For maps and stroboscopic samples: the period is the least whole number of samples
            after which the series repeats.
        wrap : float or mapping, optional
            The values are angles with this full turn, such as ``2 * np.pi`` or 360. They may be
            wrapped or not, and a rotation is periodic. A mapping names the variables that are
            angles.
        workers : int, optional
            The number of threads: by default all usable cores, and one inside a dask task.
        progress : bool, optional
            Whether to show a progress bar: by default once the call has run for two seconds.
            There is never one inside a dask task.

        Returns
        -------
        DataArray, Dataset or DataTree
            The same object, its data shared, with the coordinates ``status``, ``periodic``,
            ``period``, ``period_lower``, ``period_upper``, ``peaks``, ``allowance`` and, with
            `transient`, ``onset``. Unless the verdict is joint, each variable of a Dataset has
            its own: ``x_status``, ``x_period``. Earlier results are removed.

        Warns
        -----
        TransientWarning
            If no run of a sweep has a period, but some would with ``transient="auto"``.

        See Also
        --------
        classify : The results alone, which is the safe form for combining sweeps.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> time = xr.DataArray(np.arange(1000) / 10, dims="time")
        >>> omega = xr.DataArray([0.0, 1.0, 2.0], dims="omega")
        >>> ds = xr.Dataset({"x": np.sin(omega * time)}, {"omega": omega, "time": time})
        >>> out = ds.periodicity.test()
        >>> out.x_status.values.tolist()
        ['constant', 'periodic', 'periodic']
        >>> out.x_period.values.round(2).tolist()
        [nan, 6.28, 3.14]
        """
        return cast(T, calls.attach(self._obj, dim, Options.among(locals()), prefix, compute))

    def classify(
        self,
        dim: Hashable = "time",
        *,
        prefix: str | None = None,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        transient: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        joint: Joint = False,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> xr.Dataset | xr.DataTree:
        """Test every series along `dim`, and return the results alone.

        Parameters
        ----------
        dim, prefix
            As for :meth:`test`.
        sigma, rtol, min_period, max_period, dt, transient, near, joint, discrete, wrap
            As for :meth:`test`.
        workers, progress
            As for :meth:`test`.

        Returns
        -------
        Dataset or DataTree
            The results of :meth:`test` as data variables, with the coordinates of the sweep.
            A DataTree gives a DataTree of the same shape.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> x = xr.DataArray(np.sin(2 * np.pi * np.arange(1000) / 100), dims="time")
        >>> results = x.periodicity.classify()
        >>> results.status.item(), results.period.item()
        ('periodic', 100.0)
        """
        return calls.classify(self._obj, dim, Options.among(locals()), prefix)

    def describe(
        self,
        dim: Hashable = "time",
        *,
        transient: Duration | None = "auto",
        forcing: Duration | xr.DataArray | None = None,
        details: bool = False,
        prefix: str | None = None,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        joint: Joint = False,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> xr.Dataset | xr.DataTree:
        """Name the attractor that each run is on or heading for, and give its numbers.

        The strict test comes first. The regime is then inferred from how the run's oscillations
        recur, and is "undecided" where the evidence is short or mixed.

        Parameters
        ----------
        dim, prefix
            As for :meth:`test`.
        transient : duration or "auto", default "auto"
            With "auto", the run may start off the attractor. Otherwise a duration to discard,
            after which all of the run must show the regime.
        forcing : duration or DataArray, optional
            The period of a drive, for all runs or for each point of the sweep; NaN or NaT for a
            run without one. A period must then be a whole multiple of it, which ``locking`` gives.
        details : bool, default False
            Also give the evidence: ``reason``, ``residual``, ``noise``, ``resolution``,
            ``modulation`` and ``remaining``.
        sigma, rtol, min_period, max_period, dt, near, joint, discrete, wrap, workers, progress
            As for :meth:`test`. Give ``discrete=True`` for maps.

        Returns
        -------
        Dataset or DataTree
            The fields of a :class:`periodicity.Description`, named as by :meth:`classify`:
            ``x_regime``, ``x_frequency``. A joint description has ``minimum``, ``maximum``,
            ``average`` and ``amplitude`` for each series. On a date axis, ``frequency``, ``rate``
            and ``modulation`` are per second. With `discrete`, ``periodicity_step`` holds the
            step of the time axis. Lazy for dask input.

        Warns
        -----
        SamplingWarning
            If a tenth or more of the runs are undecided because they have too few samples a
            cycle. Not for dask input.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> grid = xr.Dataset(coords={"damping": [0.0, 0.002], "time": np.arange(10_000) / 10})
        >>> x = np.exp(-grid.damping * grid.time) * np.cos(2 * np.pi * grid.time / 4)
        >>> runs = x.periodicity.describe()
        >>> runs.regime.values.tolist(), runs.frequency.values.round(3).tolist()
        (['periodic', 'fixed_point'], [0.25, 0.25])
        """
        options, analysis = Options.among(locals()), requested_description(details)
        return calls.classify(self._obj, dim, options, prefix, analysis, forcing)

    def attractors(
        self,
        dim: Hashable = "time",
        *,
        over: Hashable | Sequence[Hashable],
        bound: float | None = None,
        transient: Duration | None = "auto",
        forcing: Duration | xr.DataArray | None = None,
        details: bool = False,
        prefix: str | None = None,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        joint: Joint = False,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> xr.Dataset | xr.DataTree:
        """Find the attractors that runs from many starts have reached, and the basin of each.

        All variables of a Dataset form one state. A run that has not clearly arrived stays open.
        The runs are read twice, and the result is never lazy.

        Parameters
        ----------
        dim, prefix
            As for :meth:`test`.
        over : hashable or sequence of hashable
            The dimensions along which only the start differs. All others are parameters.
        bound : float, optional
            A run has escaped once a variable exceeds this in absolute value. So has one that
            diverges, or that a guard event has stopped.
        joint : str or sequence of hashable, optional
            The dimensions that hold the variables of the state, such as "variable".
        transient, forcing, details
            As for :meth:`describe`.
        sigma, rtol, min_period, max_period, dt, near, discrete, wrap, workers, progress
            As for :meth:`test`. Give ``discrete=True`` for maps.

        Returns
        -------
        Dataset or DataTree
            ``basin`` holds the number of each run's attractor, or -1 if that is open. The other
            fields run along a new dimension ``attractor`` and the parameters: its ``fraction`` of
            the starts, ``fraction_error``, the position of an ``example``, ``regime``, ``period``,
            ``cycles``, ``frequency``, ``rate``, and for each variable its levels, ``path``,
            ``maxima`` and ``minima``. Along a parameter, a number stays with its branch.

        Warns
        -----
        UserWarning
            If runs form a continuum, as those of a conservative system do. They stay open.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> grid = xr.Dataset(coords={"x0": [-2, -0.5, 0.3, 1.5, 3], "time": np.arange(500) / 10})
        >>> x = grid.x0 / np.sqrt(grid.x0**2 + (1 - grid.x0**2) * np.exp(-2 * grid.time))
        >>> found = x.periodicity.attractors(over="x0")  # the solutions of x' = x - x**3
        >>> found.basin.values.tolist(), found.average.values.round(3).tolist()
        ([1, 1, 0, 0, 0], [1.0, -1.0])
        """
        return attractors(
            self._obj,
            dim,
            Options.among(locals()),
            over=over,
            bound=bound,
            forcing=forcing,
            details=details,
            prefix=prefix,
        )

    def extrema(
        self,
        dim: Hashable = "time",
        *,
        count: int = DEFAULT_COUNT,
        transient: Duration | None = "auto",
        forcing: Duration | xr.DataArray | None = None,
        prefix: str | None = None,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> xr.Dataset | xr.DataTree:
        """Return the last maxima and minima of every series, as an orbit diagram shows them.

        They are interpolated between the samples, and come from after the transient. A fixed
        point gives its value once, and a map its samples. Each series is taken by itself.

        Parameters
        ----------
        dim, prefix
            As for :meth:`test`.
        count : int, default 200
            How many maxima to keep, and how many minima.
        transient
            As for :meth:`describe`.
        forcing : duration or DataArray, optional
            The period of a drive, as for :meth:`describe`. Maxima and minima then both hold the
            stroboscopic map: the value at each time that is a whole multiple of this period.
            Dates count from the first sample. A run without a drive keeps its extrema.
        sigma, rtol, min_period, max_period, dt, near, discrete, wrap, workers, progress
            As for :meth:`test`.

        Returns
        -------
        Dataset or DataTree
            ``maxima``, ``maxima_time``, ``minima`` and ``minima_time``, named as by
            :meth:`classify`. They run along a new dimension ``extremum`` in order of time, and
            are padded at its end with NaN or NaT. Lazy for dask input.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> x = xr.DataArray(3 * np.sin(2 * np.pi * np.arange(1000) / 50), dims="time")
        >>> last = x.periodicity.extrema(count=2)
        >>> last.maxima.values.round(3).tolist(), last.maxima_time.values.round(1).tolist()
        ([3.0, 3.0], [912.5, 962.5])
        >>> (5 + x).periodicity.extrema(count=4, forcing=12.5).maxima.values.round(2).tolist()
        [5.0, 8.0, 5.0, 2.0]
        """
        options = Options.among(locals())
        analysis = last_extrema(count) if forcing is None else last_strobes(count)
        return calls.classify(self._obj, dim, options, prefix, analysis, forcing)

    def transitions(self, dim: Hashable) -> pd.DataFrame:
        """List where the attractor changes along a parameter, from the result of :meth:`describe`.

        Runs that are undecided or invalid only widen a bracket. So does flicker between neighbours
        that agree, unless the strict test has shown its period. On the result of
        :meth:`attractors`, each attractor has its own rows, also where it appears or vanishes.

        Parameters
        ----------
        dim : hashable
            The dimension of the parameter, or a coordinate along it. Other parameters along that
            dimension, as in a stacked sweep, are kept apart.

        Returns
        -------
        pandas.DataFrame
            A row for each change: the values ``lower`` and ``upper`` that enclose it, the states
            ``before`` and ``after``, and its ``kind``, such as "doubling" or "jump". Further
            columns say which variable, node and values of the other parameters it belongs to.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> grid = xr.Dataset(coords={"k": [0, 1, 2, 3], "time": np.arange(2000) / 10})
        >>> runs = ((grid.k > 1) * np.sin(grid.time)).periodicity.describe()
        >>> runs.periodicity.transitions("k")[["lower", "upper", "kind"]].values.tolist()
        [[1, 2, 'onset of oscillation']]
        """
        return transitions(self._obj, dim)

    def resample(
        self,
        dim: Hashable = "time",
        *,
        time: Hashable | None = None,
        step: Duration | None = None,
        wrap: Turn | None = None,
    ) -> T:
        """Interpolate to even steps, as data from a solver with adaptive steps need for the test.

        The cubic splines do not ring at jumps or repeated stamps. The result is NaN where a run has
        no data: beyond its ends, in a gap and around missing values. The runs of an outer join
        keep their own samples. Dask arrays stay lazy, but are read if the solver's
        steps are not enough to choose `step`.

        Parameters
        ----------
        dim : hashable, default "time"
            The time dimension.
        time : hashable, optional
            The variable that holds the times, by default the coordinate of `dim`. It may differ
            between runs, and be padded with NaN or NaT.
        step : float, timedelta, str or quantity, optional
            The new step, in the units of the time; on a date axis a timedelta or a string such as
            ``"6h"``. By default it is chosen from the solver's steps so as to catch every peak, and
            an axis that is already even is kept.
        wrap : float or mapping, optional
            The values are angles with this full turn, and are interpolated the short way round. On
            a Dataset or DataTree, a mapping from the names of the angles to their turns.

        Returns
        -------
        DataArray, Dataset or DataTree
            With the even times, in ascending order, as the coordinate of `dim` and as `time`.
            Integers become floats. What is no number, such as text or truth values, keeps its last
            value until the next sample. Results of an earlier test are dropped.

        Raises
        ------
        ValueError
            If the time turns back, or if keeping every peak would take more than 50 million values
            and more than 20 times as many as there are.

        Warns
        -----
        UserWarning
            If the time has gaps, or a series is NaN in several places.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> time = np.cumsum(np.random.default_rng(0).uniform(0.02, 0.2, 1000))
        >>> uneven = xr.DataArray(np.sin(time), coords={"time": time})
        >>> round(uneven.periodicity.resample().periodicity.classify().period.item(), 2)
        6.28
        """
        return resampling.resample(self._obj, dim, time, step, wrap)

    def fold(
        self,
        dim: Hashable = "time",
        *,
        period: Duration | xr.DataArray | None = None,
        points: int = 256,
        prefix: str | None = None,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        transient: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        joint: Joint = False,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> T:
        """Return one period of every series, along a new dimension ``phase`` in [0, 1).

        The variables of a Dataset share their joint period, so together they trace the closed
        orbit. The values are interpolated from the end of each series, and phase 0 is that of
        the first sample. Angles come back between ``-wrap / 2`` and ``wrap / 2``.

        Parameters
        ----------
        dim : hashable, default "time"
            The time dimension, which ``phase`` replaces.
        period : duration or DataArray, optional
            The period to fold at. Without it, the series are tested to find it.
        points : int, default 256
            The number of phases.
        prefix : str, optional
            Goes before the name of the coordinate ``period``, which holds the period used.
            That coordinate is left out if the object has a ``period`` of its own.
        sigma, rtol, min_period, max_period, dt, transient, near, joint, discrete, wrap
            As for :meth:`test`.
        workers, progress
            As for :meth:`test`.

        Returns
        -------
        DataArray, Dataset or DataTree
            The folded series, NaN where there is no period. Lazy for dask input.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> x = xr.DataArray(2 + np.sin(2 * np.pi * np.arange(1000) / 100), dims="time")
        >>> x.periodicity.fold(points=4).values.round(3).tolist()
        [2.0, 3.0, 2.0, 1.0]
        """
        options = Options.among(locals())
        return cast(T, folding.fold(self._obj, dim, options, period, points, prefix))

    def plot(
        self,
        dim: Hashable = "time",
        *,
        ax: Axes | Sequence[Axes] | None = None,
        kind: str | None = None,
        hue: str | None = None,
        forcing: Duration | xr.DataArray | None = None,
        sigma: Allowance | None = None,
        rtol: float | None = None,
        min_period: Duration | None = None,
        max_period: Duration | None = None,
        dt: Duration | None = None,
        transient: Duration | None = None,
        near: float | None = DEFAULT_NEAR,
        joint: Joint = False,
        discrete: bool = False,
        wrap: Turn | None = None,
        workers: int | None = None,
        progress: bool | None = None,
    ) -> Any:
        """Draw a series, a sweep, the regimes of a description, or an orbit diagram.

        Data, and the results of a test, give one series and its fold, a period diagram or a map of
        peaks per period, as none, one or two dimensions remain beside `dim`. The result of
        :meth:`describe` gives its regimes, over up to four parameters. Results that are already
        there are reused, unless an option asks for a new test. The result of :meth:`attractors`
        gives its basins, its branches, or what coexists where. This needs matplotlib.

        Parameters
        ----------
        dim : hashable, default "time"
            The time dimension.
        ax : matplotlib.axes.Axes or sequence of them, optional
            Where to draw: one for each verdict, which on a Dataset means one for each variable
            unless the verdict is joint. One series, and the regimes along one parameter, also
            take a pair. Facets take one each.
        kind : {None, "orbit"}
            "orbit" draws the :meth:`extrema` of every run against the parameter, coloured by
            regime. It needs the series, or a description with extrema as `periodicity.explore`
            gives it. It takes `transient` as "auto" unless you give one.
        hue : str, optional
            What to colour by: a field such as "regime", "reason" or "frequency", or a coordinate
            or variable over the sweep. "simulated" shows what `periodicity.explore` simulated.
        forcing : duration or DataArray, optional
            The period of a drive, with which the series are described. An orbit diagram then has
            one point for each period of the drive, and is coloured by ``locking``.
        sigma, rtol, min_period, max_period, dt, transient, near, joint, discrete, wrap
            As for :meth:`test`.
        workers, progress
            As for :meth:`test`.

        Returns
        -------
        matplotlib.axes.Axes or ndarray of them
            The axes of each verdict or facet.

        Examples
        --------
        >>> import numpy as np
        >>> import xarray as xr
        >>> x = xr.DataArray(np.sin(2 * np.pi * np.arange(1000) / 100), dims="time", name="x")
        >>> x.periodicity.plot().get_title(loc="left")
        'x: periodic, period 100'
        """
        options = Options.among(locals())
        from periodicity._plot import plot

        return plot(
            without_strays(self._obj), dim, options, ax, kind=kind, hue=hue, forcing=forcing
        )


for _register in (
    xr.register_dataarray_accessor,
    xr.register_dataset_accessor,
    xr.register_datatree_accessor,
):
    _register("periodicity")(PeriodicityAccessor)  # type: ignore[no-untyped-call]
