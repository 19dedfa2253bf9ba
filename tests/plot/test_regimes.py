"""The pictures that are built on `describe`."""

import io
from functools import cache
from itertools import accumulate

import dask.array
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pint_xarray  # noqa: F401
import pytest
import xarray as xr
from matplotlib.colors import to_rgb
from numpy.testing import assert_allclose

from periodicity._engine.description import DETAIL_FIELDS
from periodicity._plot.paint import REGIME_STYLES
from periodicity._plot.style import PALETTE
from tests.plot.reading import colour_at, dots, legend
from tests.xarray_layer.sweeps import PERIODS, N, sine, sweep

from ..effort import THOROUGH

RATES = [2.8, 2.999, 3.2, 3.5, 3.9, 4.5]
NAMES = ["fixed point", "period 2", "period 4", "chaotic", "diverging"]
TIME = xr.DataArray(np.arange(2000) / 10, dims="time")


def logistic(r=RATES, n=1000):
    r = np.array(r)
    with np.errstate(over="ignore"):
        steps = list(accumulate(range(n), lambda x, _: r * x * (1 - x), initial=0 * r + 0.3))
    return xr.DataArray(steps, {"r": r}, ("time", "r"), "x")


@cache
def cascade():
    return logistic().periodicity.describe(discrete=True)


def tongues():
    """Sines that are locked 1:1, 1:2 and 1:3 to a drive of period 2."""
    grid = xr.Dataset(coords={"size": [1.0, 2.0], "n": [1, 2, 3], "time": TIME})
    return (grid["size"] * np.sin(np.pi * grid.time / grid.n)).rename("x")


class TestBranches:
    def test_range_and_frequency(self):
        ax = sweep().x[::-1].periodicity.describe().periodicity.plot()
        below = ax.figure.axes[1]
        assert legend(ax) == ["fixed point", "1 cycle", "irregular", "invalid"]
        assert (ax.get_ylabel(), below.get_ylabel()) == ("x [mV]", "frequency [1/ms]")
        assert below.get_xlabel() == "coupling [nS]"
        points, frequencies = dots(ax), dots(below)
        assert_allclose(points[points[:, 0] == 0.1, 1], [-1, 1], atol=1e-3)
        assert_allclose(points[points[:, 0] == 0.3, 1], 1)
        assert_allclose(frequencies[frequencies[:, 0] < 0.25, 1], 1 / PERIODS, rtol=1e-3)

    def test_unsettled_runs_are_hollow_and_all_are_on_the_ribbon(self):
        ax = cascade().periodicity.plot()
        assert legend(ax) == [*NAMES, "not settled"]
        (hollow,) = (line for line in ax.lines if line.get_markerfacecolor() == "white")
        assert set(hollow.get_xdata()) == {2.999}
        assert_allclose(hollow.get_color()[:3], to_rgb(REGIME_STYLES["fixed_point"].ink))
        top = np.interp(0.98, [0, 1], ax.get_ylim())
        assert_allclose(colour_at(ax, 3.5, top), to_rgb(PALETTE[1]), atol=0.01)

    def test_a_joint_description_shows_its_first_member(self):
        x = tongues()
        runs = xr.Dataset({"x": x, "y": 5 * x}).periodicity.describe(joint="size", prefix="p")
        ax = runs.periodicity.plot()
        assert (ax.get_title(loc="left"), ax.get_ylabel()) == ("x, y jointly across size", "x")
        assert_allclose(np.abs(dots(ax)[:, 1]), 2, atol=1e-3)

    @pytest.mark.parametrize("layout", [None, "constrained"])
    def test_given_axes(self, layout):
        figure, (ax, neighbour) = plt.subplots(1, 2, figsize=(12, 4), layout=layout)
        assert cascade().periodicity.plot(ax=ax) is ax
        figure.canvas.draw()
        below = figure.axes[2]
        assert below.bbox.y1 < ax.bbox.y0 and below.bbox.x1 == pytest.approx(ax.bbox.x1)
        assert ax.get_legend().get_window_extent().x1 < neighbour.bbox.x0


class TestMap:
    def test_each_tongue_has_its_colour_and_its_name(self):
        ax = tongues().periodicity.describe(forcing=2).periodicity.plot()
        assert legend(ax) == ["locked 1:1", "locked 1:2", "locked 1:3"]
        assert [(t.get_position()[0], t.get_text()) for t in ax.texts] == [
            (n, f"1:{n}") for n in (1, 2, 3)
        ]
        for n in (1, 2, 3):
            assert_allclose(colour_at(ax, n + 0.3, 1.3), to_rgb(PALETTE[n - 1]), atol=0.01)

    def test_rotations_of_a_map_are_ratios(self):
        turns = xr.DataArray([0, 1 / 2, 1 / 3], dims="a") * xr.DataArray(range(99), dims="time")
        runs = turns.expand_dims(b=2).periodicity.describe(discrete=True, wrap=1)
        assert legend(runs.periodicity.plot()) == ["locked 0:1", "locked 1:2", "locked 1:3"]

    def test_unsettled_and_masked_cells(self):
        runs = cascade().expand_dims(b=[0, 1])
        ax = runs.where(runs.r != 3.9).periodicity.plot()
        assert legend(ax) == [*NAMES[:3], "diverging", "not settled"]
        assert_allclose(colour_at(ax, 3.9, 0), 1)
        (stipple,) = (patch.get_path() for patch in ax.patches if "." in patch.get_hatch())
        assert [stipple.contains_point((r, 0)) for r in RATES[:3]] == [False, True, False]

    def test_rare_periods_share_a_colour(self):
        runs = tongues().periodicity.describe().isel(n=[0] * 15).drop_vars("n")
        runs.cycles.values[:] = [*range(1, 15), 14]
        names = legend(runs.periodicity.plot())
        assert names[-3:] == ["10 cycles", "14 cycles", "other periods"]

    def test_the_shortest_dimensions_become_facets(self):
        runs = cascade().expand_dims(b=4, p=[0.5, 0.25], q=["u", "v", "w"])
        axes = runs.periodicity.plot()
        assert axes.shape == (2, 3)
        assert axes[0, 2].get_title(loc="left") == "p = 0.25, q = w"
        assert legend(axes[0, 0].figure) == [*NAMES, "not settled"]
        _, own = plt.subplots(1, 2)
        assert runs.isel(q=0).periodicity.plot(ax=own).tolist() == own.tolist()
        assert legend(own[1])[0] == "fixed point"


class TestHue:
    @pytest.mark.parametrize(
        ("hue", "names"),
        [
            ("regime", ["fixed point", "periodic", "chaotic", "diverging"]),
            ("settled", ["settled = False", "settled = True"]),
            ("group", ["group = a", "group = b"]),
        ],
    )
    def test_classes_get_a_legend(self, hue, names):
        ax = cascade().assign_coords(group=("r", list("aaabbb"))).periodicity.plot(hue=hue)
        assert legend(ax) == [*names, "not settled"]

    def test_numbers_get_a_colour_bar_and_data_are_described(self):
        ax = tongues().periodicity.plot(hue="amplitude")
        bar = ax.figure.axes[1]
        assert bar.get_ylabel() == "amplitude"
        assert_allclose(bar.get_ylim(), [1, 2], atol=1e-3)
        assert_allclose(colour_at(ax, 2, 2), plt.get_cmap("viridis")(1.0)[:3], atol=0.01)

    def test_the_sign_of_a_rate_shows(self):
        ax = cascade().expand_dims(b=[0, 1]).periodicity.plot(hue="rate")
        (red, _, blue), (warm, _, cold) = colour_at(ax, 2.8, 0), colour_at(ax, 3.9, 0)
        assert blue > red and warm > cold
        assert legend(ax) == ["no rate", "not settled"]

    @pytest.mark.parametrize("hue", DETAIL_FIELDS if THOROUGH else ["reason", "noise"])
    def test_details_from_results_and_from_data(self, hue):
        x = sweep().x
        runs, plain = x.periodicity.describe(details=True), x.periodicity.describe()
        figures = [
            obj.periodicity.plot(hue=hue).figure for obj in (runs, x, x.assign_coords(plain))
        ]
        for figure in figures:
            figure.canvas.draw()
            if hue == "reason":
                assert set(runs.reason.values) == set(legend(figure.axes[0]))
            else:
                assert figure.axes[-1].get_ylabel().startswith(runs[hue].long_name)

    def test_an_orbit_diagram_by_reason(self):
        assert legend(tongues()[0].periodicity.plot(kind="orbit", hue="reason")) == ["proven"]

    def test_a_residual_of_zero_is_at_the_end_of_a_logarithmic_bar(self):
        runs = tongues().periodicity.describe(details=True)
        runs.residual.values[:] = [0, 1e-8, 1e-2]
        ax = runs.periodicity.plot(hue="residual")
        assert ax.figure.axes[1].get_yscale() == "log"
        assert_allclose(colour_at(ax, 1, 1), plt.get_cmap("viridis")(0.0)[:3], atol=0.01)

    def test_a_parameter_with_the_name_of_a_detail_is_the_users(self):
        ax = tongues().rename(n="noise").periodicity.plot(hue="noise")
        assert legend(ax) == ["noise = 1", "noise = 2", "noise = 3"]

    def test_a_test_keeps_its_kind_of_picture(self):
        ax = sweep().x.periodicity.plot(hue="status")
        assert ax.get_ylabel() == "period [ms]"
        assert legend(ax) == ["periodic", "constant", "aperiodic", "invalid"]

    @pytest.mark.parametrize(("hue", "name"), [("period", "period [h]"), ("onset", "onset of")])
    def test_a_date_axis(self, hue, name):
        x = sweep().x.assign_coords(time=pd.date_range("2020", periods=N, freq="h"))
        figure = x.periodicity.describe().periodicity.plot(hue=hue).figure
        figure.canvas.draw()
        assert figure.axes[-1].get_ylabel().startswith(name)


class TestOrbits:
    def test_from_a_fixed_point_to_chaos(self):
        ax = logistic().periodicity.plot(kind="orbit", discrete=True)
        assert legend(ax) == [*NAMES, "pale: not settled"]
        r, x = dots(ax).T
        assert [np.count_nonzero(r == rate) for rate in (2.8, 3.2, 3.5, 4.5)] == [1, 2, 4, 0]
        assert np.count_nonzero(r == 3.9) > 150
        assert_allclose(x[r == 2.8], 1 - 1 / 2.8)
        assert_allclose(x[r == 3.2], (4.2 + np.sqrt(0.2 * 4.2) * np.array([-1, 1])) / 6.4)

    def test_attached_results_lend_their_options(self):
        tested = logistic().periodicity.test(discrete=True, transient="auto")
        assert legend(tested.periodicity.plot(kind="orbit"))[:-1] == NAMES
        x = tongues()[0]
        both = xr.merge([x, x.periodicity.describe(forcing=2)], compat="override")
        assert legend(both.periodicity.plot(kind="orbit"))[1] == "locked 1:2"

    def test_a_second_dimension_gives_facets_with_units(self):
        axes = tongues().pint.quantify("volt").periodicity.plot(kind="orbit")
        assert axes[0].get_ylabel() in ("x [volt]", "x [V]")
        for size, ax in enumerate(axes, 1):
            assert_allclose(np.abs(dots(ax)[:, 1]), size, atol=1e-3)

    def test_lazy_data_are_read_once(self):
        x, reads = logistic().T, []

        def read(block):
            reads.append(len(block))
            return block

        lazy = dask.array.from_array(x.data, (2, -1)).map_blocks(read, meta=np.empty((0, 0)))
        ax = x.copy(data=lazy).periodicity.plot(kind="orbit", discrete=True)
        assert reads == [2, 2, 2] and legend(ax)[:-1] == NAMES

    def test_many_points_give_a_small_pdf(self):
        ax = logistic(np.linspace(3.9, 4, 300), 500).periodicity.plot(kind="orbit", discrete=True)
        ax.figure.savefig(pdf := io.BytesIO(), format="pdf")
        assert len(dots(ax)) > 50_000 and pdf.tell() < 400_000


class TestDrive:
    def yearly_and_biennial(self):
        """All three have one large peak in each of their periods, or two."""
        grid = xr.Dataset(coords={"k": [0.0, 0.3, 5.0], "time": TIME / 3})
        return (grid.k * np.cos(np.pi * grid.time) + np.cos(2 * np.pi * grid.time)).rename("x")

    @pytest.mark.parametrize("lazy", [False, True])
    def test_the_diagram_has_a_branch_and_a_colour_for_each_period_of_the_drive(self, lazy):
        x = self.yearly_and_biennial()
        ax = (x.chunk(k=2) if lazy else x).periodicity.plot(kind="orbit", forcing=1)
        assert legend(ax) == ["1 drive period", "2 drive periods"]
        assert ax.get_ylabel() == "x, once per drive period"
        assert_allclose(
            sorted(dots(ax).tolist()), [[0, 1], [0.3, 0.7], [0.3, 1.3], [5, -4], [5, 6]]
        )

    def test_the_given_drive_overrules_that_of_attached_results(self):
        x = self.yearly_and_biennial()
        both = x.assign_coords(x.periodicity.describe(forcing=1))
        assert legend(both.periodicity.plot(kind="orbit", forcing=2)) == ["1 drive period"]
        assert legend(both.periodicity.plot(forcing=2)) == ["locked 1:1", "locked 2:1"]

    def test_a_joint_diagram_with_a_drive_for_each_run(self):
        x = tongues()
        ax = x.periodicity.plot(kind="orbit", joint="size", forcing=x.n * 2 / [2, 1, 4])
        assert legend(ax) == ["1 drive period", "2 drive periods", "4 drive periods"]
        n, value = dots(ax).T
        assert set(value[n == 3].round(2)) == {-2, -1, 0, 1, 2}

    def test_other_pictures_are_those_of_the_description(self):
        assert legend(tongues().periodicity.plot(forcing=2))[1] == "locked 1:2"
        series = tongues().isel(size=0, n=0).periodicity.plot(forcing=np.e)
        assert "not locked" in series.figure.axes[1].texts[-1].get_text()


class TestOrder:
    @pytest.mark.parametrize(
        "values",
        [
            np.array([1.0, 2.0, 4.0]),
            np.array([1, 2.0, 4], object),
            pd.to_datetime([1, 2, 4], unit="D", utc=True),
            xr.date_range("2000", periods=3, calendar="noleap", use_cftime=True),
        ],
        ids=["floats", "objects", "zone", "cftime"],
    )
    def test_shuffled_and_repeated_values_are_drawn_in_order(self, values):
        runs = tongues()[0].periodicity.describe().assign_coords(n=values)
        below = runs.isel(n=[2, 0, 1, 0]).periodicity.plot().figure.axes[1]
        x, frequency = dots(below).T
        assert_allclose(frequency[np.argsort(x)], [1 / 2, 1 / 2, 1 / 4, 1 / 6], rtol=1e-3)

    def test_runs_with_one_value_share_its_cell(self):
        runs = cascade().isel(r=[3, 0, 2, 4]).assign_coords(r=[3.0, 1, 2, 2]).expand_dims(b=2)
        ax = runs.periodicity.plot()
        assert ax.get_xlim() == (0.5, 3.5)
        for r, colour in ((1.7, PALETTE[0]), (2.3, "#111111"), (2.7, PALETTE[1])):
            assert_allclose(colour_at(ax, r, 1.3), to_rgb(colour), atol=0.01)


class TestReasons:
    def beside(self, series, **options):
        return series.periodicity.plot(**options).figure.axes[1]

    def test_the_return_map_of_chaos(self):
        ax = self.beside(logistic([3.9]).periodicity.test(discrete=True))
        x, following = ax.lines[0].get_data()
        assert ax.get_title(loc="left") == "return map: chaotic"
        assert_allclose(following, 3.9 * x * (1 - x))

    @pytest.mark.parametrize("direction", [1, -1])
    def test_the_decay_to_a_fixed_point(self, direction):
        ringing = (3 + np.exp(-TIME / 50) * np.cos(2 * TIME)).assign_coords(time=TIME)
        ax = self.beside(ringing[::direction])
        time, distance = ax.lines[0].get_data()
        assert (ax.get_title(loc="left"), ax.get_yscale()) == ("decay: fixed point", "log")
        assert_allclose(distance, np.exp(-time / 50), rtol=0.06)

    def test_the_decay_towards_a_cycle(self):
        ax = self.beside((1 + np.exp(-TIME / 60)) * np.sin(2 * TIME))
        changes = ax.lines[0].get_ydata()
        assert ax.get_title(loc="left") == "decay: towards a cycle"
        assert changes[-1] < changes[0] / 2

    def test_growth(self):
        assert self.beside(np.exp(TIME / 5)).get_title(loc="left") == "growth: diverging"

    def test_too_few_maxima(self):
        assert "no period to fold at" in self.beside(sine(n=6)).texts[0].get_text()


@pytest.mark.parametrize(
    ("make", "options", "message"),
    [
        (logistic, {"kind": "bar"}, "not a kind of picture"),
        (sine, {"kind": "orbit"}, "needs a sweep"),
        (sine, {"hue": "period"}, "this is one series"),
        (cascade, {"kind": "orbit"}, "needs the series"),
        (cascade, {"sigma": 1}, "needs the series"),
        (cascade, {"forcing": 1}, "forcing needs the series"),
        (tongues, {"kind": "orbit", "forcing": -1}, "must be finite and positive"),
        (cascade, {"hue": "peaks"}, "not among the results; pass one of regime"),
        (cascade, {"hue": "reason"}, "describe with details=True"),
        (logistic, {"hue": "colour"}, "not among the results"),
        (tongues, {"hue": "time"}, "varies along 'time'"),
        (lambda: cascade().regime, {}, "not enough for a picture"),
        (lambda: cascade().expand_dims(a=2, b=2, c=2, d=2), {}, "up to four dimensions"),
        (lambda: cascade().expand_dims(a=50, b=50, c=50), {}, "300 facets"),
    ],
)
def test_what_is_refused(make, options, message):
    with pytest.raises(ValueError, match=message):
        make().periodicity.plot(**options)
    assert not plt.get_fignums()
