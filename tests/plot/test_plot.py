import io
import itertools
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pint_xarray  # noqa: F401
import pytest
import xarray as xr
from matplotlib.colors import to_rgb
from numpy.testing import assert_allclose

from periodicity._engine import sweep as engine
from periodicity._plot.paint import REGIME_STYLES, RHYTHM_COLOURS
from periodicity._plot.style import PALETTE, STATUS_COLOURS, PeakColours
from tests.plot.reading import colour_at, legend
from tests.xarray_layer.sweeps import PERIODS, N, settling, sine, sweep


def plane():
    """Rows of sweep() with one peak and with two."""
    ds = sweep()
    return xr.concat([ds.x, ds.x + 2 * ds.y], pd.Index([10, 20], name="drive")).rename("x")


def with_status(results, index, status):
    results.status.values[index] = status
    return results


@pytest.fixture
def forbid_testing(monkeypatch):
    return lambda: monkeypatch.delattr(engine, "Verdicts")


class TestSeries:
    @pytest.mark.parametrize("direction", [1, -1])
    def test_onset_and_fold(self, direction):
        series = settling(time=100 + np.arange(N) / 2)[::direction]
        ax = series.periodicity.plot(transient=110)
        curve, onset = ax.lines
        assert ax.get_title(loc="left") == "x: periodic, period 12.5"
        assert_allclose(curve.get_xydata().T, [series.time[::direction], series[::direction]])
        assert (onset.get_xdata()[0], legend(ax)) == (210, ["onset"])
        phase, values = ax.figure.axes[1].lines[0].get_data()
        assert len(values) == N - 220
        assert_allclose(values, np.sin(2 * np.pi * phase), atol=1e-6)

    @pytest.mark.parametrize(("k", "status"), [(3, "constant"), (4, "aperiodic"), (5, "invalid")])
    def test_without_a_period_it_says_so(self, k, status):
        ax = sweep().x[k].periodicity.plot(transient=1)
        assert ax.get_title(loc="left") == f"x: {status}"
        beside = ax.figure.axes[1]
        if status == "aperiodic":
            assert beside.get_title(loc="left") == "return map: irregular"
        else:
            assert status in beside.texts[0].get_text()
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("model time [ms]", "x [mV]")

    @pytest.mark.parametrize(
        ("time", "period", "label"),
        [
            (pd.date_range("2020", periods=N, freq="h"), "25 h", "time"),
            (pd.timedelta_range(0, periods=N, freq="2ms"), "50 ms", "time [ms]"),
            (
                xr.date_range("0850", periods=N, calendar="noleap"),
                "25 days",
                "time [days since 0850-01-01 00:00:00]",
            ),
        ],
    )
    def test_date_axes(self, time, period, label):
        ax = sine(time=time).periodicity.test(transient="4ms").periodicity.plot()
        ax.figure.canvas.draw()
        assert ax.get_title(loc="left").endswith(f"period {period}")
        assert ax.get_xlabel() == label
        assert ax.lines[1].get_xdata()[0] in ax.lines[0].get_xdata()[1:3]

    def test_the_title_has_no_more_digits_than_are_known(self):
        assert sweep().x[1].periodicity.plot().get_title(loc="left").endswith(" 7.39 ms")

    def test_a_step_that_was_given_is_reused(self):
        ax = sine().periodicity.test(dt=2).periodicity.plot()
        assert ax.lines[0].get_xdata()[-1] == 2 * (N - 1)

    def test_all_members_of_a_joint_verdict(self):
        nodes = xr.concat([sine(10), sine(15)], pd.Index(["_a", "b"], name="node"))
        ax = xr.Dataset({"x": nodes, "_z": sine(5) + 0j}).periodicity.plot(joint="node")
        assert legend(ax) == ["x node=_a", "x node=b", "Re _z", "Im _z"]
        assert ax.get_title(loc="left") == "x, _z jointly across node: periodic, period 30"

    def test_a_long_series_keeps_its_spikes(self):
        values = np.zeros(300_001)
        values[123_457] = 1
        times, shown = xr.DataArray(values, dims="time").periodicity.plot().lines[0].get_data()
        assert len(times) < 30_000 and times[shown.argmax()] == 123_457


class TestDiagram:
    def test_periods_and_bands(self):
        ax = sweep().x[::-1].periodicity.plot()
        assert_allclose(ax.lines[0].get_xydata().T, [[0, 0.1, 0.2], PERIODS], rtol=1e-3)
        assert legend(ax) == ["1 peak", "constant", "aperiodic", "invalid"]
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("coupling [nS]", "period [ms]")
        white, constant, aperiodic = (colour_at(ax, k, 9)[0] for k in (0.24, 0.26, 0.36))
        assert white > constant > aperiodic

    def test_peaks_have_colours_and_nearly_periodic_points_are_hollow(self):
        results = (
            plane().isel(k=0).expand_dims(run=2).stack(p=("run", "drive")).periodicity.classify()
        )
        ax = with_status(results, 3, "nearly_periodic").periodicity.plot()
        assert legend(ax) == ["1 peak", "2 peaks", "nearly periodic"]
        assert [line.get_markerfacecolor() for line in ax.lines] == [*PALETTE[:2], "white"]
        assert ax.get_xticklabels()[1].get_text() == "0, 20"

    @pytest.mark.parametrize(
        ("labels", "scale"),
        [
            (10.0 ** np.arange(6), "log"),
            (np.arange(6) * 100 + 1, "linear"),
            (pd.date_range("2000", periods=6), "linear"),
            (pd.timedelta_range(0, periods=6), "linear"),
            ([1, 1, 2, 2, np.nan, 3], "linear"),
            (list("abcdef"), "linear"),
        ],
    )
    def test_kinds_of_parameters(self, labels, scale):
        ax = sweep().x.assign_coords(k=labels).periodicity.plot()
        ax.figure.canvas.draw()
        x = ax.lines[0].get_xdata()
        assert ax.get_xscale() == scale
        assert ax.get_xlim()[0] < x[0] < x[1] < x[2] < ax.get_xlim()[1]

    def test_zero_and_powers_of_ten_get_equal_room(self):
        ax = sweep().x.assign_coords(k=[1, 0.1, 0, 1e-2, 1e-3, 1e-4]).periodicity.plot()
        ticks = [tick.get_text() for tick in ax.get_xticklabels()]
        assert ticks == ["0", "0.0001", "0.001", "0.01", "0.1", "1"]
        assert ax.lines[0].get_xdata().tolist() == [0, 4, 5]

    def test_a_sweep_over_period_with_quantities(self):
        ax = sweep().x.rename(k="period").pint.quantify().periodicity.plot()
        assert ax.get_xlabel() in ("coupling [nS]", "coupling [nanosiemens]")


class TestMap:
    def test_each_cell_has_the_colour_of_its_class(self):
        ax = plane().sortby("k", ascending=False).periodicity.plot()
        assert legend(ax) == ["1 peak", "2 peaks", "constant", "aperiodic", "invalid"]
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("coupling [nS]", "drive")
        expected = {
            (0.1, 10): PALETTE[0],
            (0.1, 20): PALETTE[1],
            (0.3, 10): STATUS_COLOURS["constant"],
            (0.4, 20): STATUS_COLOURS["aperiodic"],
        }
        for point, colour in expected.items():
            assert_allclose(colour_at(ax, *point), to_rgb(colour), atol=0.01)

    def test_nearly_periodic_and_masked_cells(self):
        results = with_status(plane().periodicity.classify(), (0, 1), "nearly_periodic")
        ax = results.where(results.k != 0.4).periodicity.plot()
        assert legend(ax) == ["1 peak", "2 peaks", "constant", "invalid", "nearly periodic"]
        assert_allclose(colour_at(ax, 0.1, 10), 1)
        assert_allclose(colour_at(ax, 0.14, 14), to_rgb(PALETTE[0]), atol=0.01)

    def test_rare_counts_share_a_colour(self):
        peaks = np.r_[0:15, [12] * 5]
        classes = PeakColours([peaks]).classes(peaks)
        assert [name for name, _, _ in classes[-3:]] == ["7 peaks", "12 peaks", "other counts"]
        assert (sum(members for _, _, members in classes) == (peaks > 0)).all()


# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
VISION = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


@pytest.mark.parametrize("vision", VISION)
def test_colours_stay_apart_under_colour_blindness(vision):
    def seen(colour):
        return np.clip(VISION[vision] @ np.power(to_rgb(colour), 2.2), 0, 1) ** (1 / 2.2)

    def distance(first, second):
        return np.linalg.norm(seen(first) - seen(second))

    regimes = {*RHYTHM_COLOURS, *(style.fill for style in REGIME_STYLES.values())}
    for colours in ([*PALETTE, *STATUS_COLOURS.values()], regimes):
        assert min(distance(*pair) for pair in itertools.combinations(colours, 2)) > 0.1
    assert min(distance(colour, "#111111") for colour in PALETTE) > 0.35
    assert distance(REGIME_STYLES["chaotic"].fill, REGIME_STYLES["irregular"].fill) > 0.7


@pytest.mark.parametrize("selection", [{"k": 0, "drive": 0}, {"drive": 0}, {}])
def test_text_stays_text(selection):
    broken = r"$\nonsense{$"
    x = plane().rename(broken).assign_attrs(units=broken).assign_coords(k=[broken] * 6)
    x.time.attrs = x.k.attrs = x.drive.attrs = {"long_name": broken, "units": "$ per $"}
    ax = x.isel(selection).periodicity.plot()
    ax.figure.canvas.draw()
    assert ax.get_xlabel() == f"{broken} [$ per $]"
    assert broken in ax.get_title(loc="left")


@pytest.mark.parametrize("fonttype", ["path", "none"])
def test_control_characters_leave_an_svg_well_formed(fonttype, monkeypatch):
    monkeypatch.setitem(plt.rcParams, "svg.fonttype", fonttype)
    bad = "a\x1b\x00\ufffe--<"
    x = plane()[:, :2].rename(bad).assign_attrs(units=bad).assign_coords(k=[bad, "b"])
    x = x.drop_vars("drive").rename(drive=bad + "2")
    x.time.attrs = {"long_name": bad, "units": bad}
    runs = x.expand_dims({bad + "3": [bad, "c"]}).periodicity.describe()
    for axes in (
        x[:, 0].periodicity.plot(joint=bad + "2"),
        x.periodicity.plot(),
        x[0].periodicity.plot(kind="orbit", hue="k"),
        runs.periodicity.plot(hue="amplitude"),
    ):
        np.ravel(axes)[0].figure.savefig(svg := io.StringIO(), format="svg")
        assert ElementTree.fromstring(svg.getvalue()).tag.endswith("svg")
        assert r"a\x1b\x00\ufffe" in svg.getvalue()


class TestAxes:
    @pytest.mark.parametrize("layout", [None, "constrained"])
    @pytest.mark.parametrize("selection", [{"k": 0, "drive": 0}, {"drive": 0}, {}])
    def test_the_picture_fits_into_given_axes(self, selection, layout):
        figure, (ax, neighbour) = plt.subplots(1, 2, figsize=(12, 4), layout=layout)
        assert plane().isel(selection).periodicity.plot(ax=ax, transient=1) is ax
        figure.canvas.draw()
        assert plt.get_fignums() == [figure.number]
        boxes = [ax.get_legend().get_window_extent(), *(one.bbox for one in figure.axes[2:])]
        assert max(box.x1 for box in boxes) < neighbour.bbox.x0

    def test_axes_outside_a_grid(self):
        ax = plt.figure().add_axes((0.1, 0.1, 0.5, 0.5))
        sine().periodicity.plot(ax=ax)
        assert ax.get_position().x1 < ax.figure.axes[1].get_position().x0 < 0.6

    def test_a_pair_for_one_series(self):
        figure, axes = plt.subplots(2)
        sine().periodicity.plot(ax=axes)
        assert [len(ax.lines) for ax in figure.axes] == [1, 1]

    def test_one_panel_for_each_variable(self):
        assert [ax.get_title(loc="left") for ax in sweep().periodicity.plot()] == ["x", "y"]
        assert sweep().periodicity.plot(joint=True).get_title(loc="left") == "x, y jointly"
        with pytest.raises(ValueError, match="one for each, select one variable"):
            sweep().periodicity.plot(ax=plt.gca())
        with pytest.raises(TypeError, match="not an Axes"):
            sine().periodicity.plot(ax=plt.gcf())


class TestReuse:
    def test_attached_results(self, forbid_testing):
        out = sweep().periodicity.test(sigma=5, prefix="lax")
        forbid_testing()
        assert legend(out.y.periodicity.plot()) == ["constant", "invalid"]
        assert out.y[0].periodicity.plot().get_title(loc="left") == "y: constant"
        assert out.lax_x_period.periodicity.plot().get_title(loc="left") == "x"
        assert len(out.periodicity.plot()) == 2

    def test_results_from_a_file(self, forbid_testing, tmp_path):
        ds = sweep().assign_coords(time=np.arange(N).astype("M8[s]"))
        ds.periodicity.test(joint=True, transient="9s").to_netcdf(tmp_path / "out.nc")
        forbid_testing()
        with xr.open_dataset(tmp_path / "out.nc", chunks={}, decode_timedelta=True) as out:
            assert "onset" in legend(out.isel(k=0).periodicity.plot())

    def test_an_option_asks_for_a_new_test(self):
        out = sweep().x.periodicity.test(sigma=5)
        assert "1 peak" in legend(out.periodicity.plot(sigma=1e-6))

    def test_stale_results_are_not_drawn(self):
        out = settling().periodicity.test()
        with pytest.warns(UserWarning, match="other times"):
            assert "periodic, period 25" in out[300:].periodicity.plot().get_title(loc="left")
        with pytest.warns(UserWarning, match="other times, runs"):
            ax = xr.concat(
                [out, sine()], "run", coords="minimal", compat="override"
            ).periodicity.plot()
        assert legend(ax) == ["1 peak", "aperiodic"]

    def test_the_results_of_another_variable_are_never_drawn(self):
        ds = xr.Dataset({"x": sweep().x[:3], "y": sweep().y[:3]})
        for name in ("x", "y"):
            ds[name] = ds[name].periodicity.test(transient=1)
        assert_allclose(ds.y.period, PERIODS, rtol=1e-3)  # xarray has kept those of x
        with pytest.warns(UserWarning, match="other times, runs or variables"):
            ax = ds.y.periodicity.plot()
        assert_allclose(ax.lines[0].get_ydata(), PERIODS / 2, rtol=1e-3)
        with pytest.warns(UserWarning), pytest.raises(ValueError, match="not among the results"):
            ds.y.periodicity.plot(hue="onset")
        with pytest.raises(ValueError, match="belong to other variables than 'y'"):
            ds.y.max("time").periodicity.plot()

    def test_results_of_a_later_format(self):
        results = sweep().x.periodicity.classify()
        results.status.attrs["periodicity_format"] = 2
        with pytest.raises(ValueError, match="later version"):
            results.periodicity.plot()


def test_lazy_data_and_dimensions_of_length_one():
    x = sweep().x.expand_dims(a=1, b=[3]).chunk(k=2)
    out = x.periodicity.test()
    assert legend(out.periodicity.plot()) == legend(x.periodicity.plot())
    assert out.period.chunks is not None


def test_a_tree():
    tree = xr.DataTree.from_dict({"a": sweep()[["x"]], "b": sweep()[["y"]]})
    assert tree["b"].periodicity.plot().get_title(loc="left") == "y"
    with pytest.raises(ValueError, match="select one node"):
        tree.periodicity.plot()


@pytest.mark.parametrize(
    ("obj", "message"),
    [
        (plane().expand_dims(run=2), r"\['run', 'drive', 'k'\] remain.*isel\(\{'run': 0\}\)"),
        (plane()[:0], "empty"),
        (xr.Dataset({f"x{i}": sine() for i in range(13)}), "13 variables"),
    ],
)
def test_what_cannot_be_drawn_is_refused_before_testing(obj, message, forbid_testing):
    forbid_testing()
    with pytest.raises(ValueError, match=message):
        obj.periodicity.plot()
    assert not plt.get_fignums()


def test_the_result_of_one_series_is_not_enough():
    with pytest.raises(ValueError, match="call plot on the data"):
        sine().periodicity.classify().periodicity.plot()
