"""The pictures of what `attractors` found."""

from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray as xr
from matplotlib.colors import to_rgb
from numpy.testing import assert_allclose

from periodicity._plot.attractors.looks import COLOURS, ESCAPED, OPEN, OTHERS
from tests.plot.reading import colour_at, dots, legend

TIME = np.arange(600) / 5
X0, V0 = [-2.0, -1.0, 1.0, 2.0, 3.0], [0.0, 1.0]


def plane():
    """Starts below 0 rest at (-3, 0), those at 3 blow up, and the others circle with period 4."""
    grid = xr.Dataset(coords={"x0": X0, "v0": V0, "time": TIME})
    phase, fading = np.pi * (grid.time + grid.v0) / 2, grid.x0 * np.exp(-grid.time)
    x = xr.where(grid.x0 < 0, -3, np.cos(phase)) + fading
    v = xr.where(grid.x0 < 0, 0, 2 * np.sin(phase)) + fading
    ds = xr.Dataset({"x": x.where(grid.x0 < 3, np.exp(grid.time)), "v": v})
    ds.x.attrs["units"], ds.time.attrs["units"] = "cm", "s"
    return ds.transpose("x0", "v0", "time")


@cache
def found():
    result = plane().periodicity.attractors(over=["x0", "v0"], bound=100)
    assert result.regime.values.tolist() == ["fixed_point", "periodic", "diverging"]
    return result


@cache
def switch():
    """A map rests near -1 while a < 3, and near 1 while a > 0 and b > 0. It keeps its side."""
    grid = xr.Dataset(coords={"b": [0, 1], "a": range(4), "x0": [-1, 1, 2, 3], "time": range(60)})
    is_high = (grid.a == 3) | ((grid.x0 > 0) & (grid.a > 0) & (grid.b > 0))
    x = xr.where(is_high, 1, -1) + grid.a / 100 + 0.1**grid.time
    return x.rename("x").transpose("b", ...).periodicity.attractors(over="x0", discrete=True)


def has_colour(ax, x, y, colour):
    return np.allclose(colour_at(ax, x, y), to_rgb(colour), atol=0.01)


def beside(ax):
    return ax.figure.axes[1]


NAMES = ["0: fixed point (40.0%)", "1: period 4 s (40.0%)", "escaped (20.0%)"]


class TestBasins:
    def test_basins_and_attractors_share_their_colours(self):
        result = found().copy(deep=True)
        result.basin.loc[2, 1] = -1
        ax = result.periodicity.plot()
        assert legend(ax.figure) == [NAMES[0], "1: period 4 s (30.0%)", NAMES[2], "open (10.0%)"]
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("x0", "v0")
        assert (beside(ax).get_xlabel(), beside(ax).get_ylabel()) == ("x [cm]", "v")
        for x0, colour in zip(X0[1:], [*COLOURS[:2], OPEN.fill, ESCAPED.fill], strict=True):
            assert has_colour(ax, x0, 1.4, colour)
        point, cycle = beside(ax).lines
        assert (point.get_color(), cycle.get_color()) == COLOURS[:2]
        assert_allclose(point.get_xydata(), [[-3, 0]], atol=1e-6)
        assert_allclose(np.hypot(*(cycle.get_xydata() / [1, 2]).T), 1, atol=1e-3)

    def test_after_a_file_with_a_prefix_and_in_a_tree(self, tmp_path):
        array = plane().to_dataarray()
        options = {"over": ["x0", "v0"], "joint": "variable", "prefix": "p", "bound": 100}
        array.periodicity.attractors(**options).to_netcdf(tmp_path / "found.nc")
        with xr.open_dataset(tmp_path / "found.nc", decode_timedelta=False) as stored:
            ax = xr.DataTree.from_dict({"run": stored}).periodicity.plot()
        assert legend(ax.figure) == NAMES and beside(ax).get_ylabel() == "v"

    def test_beside_their_series_they_give_way_to_an_option(self):
        both = xr.merge([plane().drop_vars("v"), found()])
        assert legend(both.periodicity.plot().figure) == NAMES
        assert "diverging" in legend(both.periodicity.plot(hue="regime"))

    def test_scattered_starts(self):
        ax = found().stack(start=["v0", "x0"]).periodicity.plot()
        (scatter,) = ax.collections
        assert scatter.get_offsets().tolist() == [[x, v] for v in V0 for x in X0]
        assert_allclose(scatter.get_facecolors()[2, :3], to_rgb(COLOURS[1]))

    def test_a_line_of_starts_has_a_row_for_each_outcome(self):
        ax = found().isel(v0=0, x0=[3, 0, 4, 1, 2]).periodicity.plot()
        assert [text.get_text() for text in ax.get_yticklabels()] == ["0", "1", "escaped"]
        assert has_colour(ax, -1, 0, COLOURS[0]) and has_colour(ax, 2, 1, COLOURS[1])
        assert has_colour(ax, 2, 0, "white")

    def test_starts_without_a_place_get_bars(self):
        ax = found().isel(v0=0).drop_vars("x0").periodicity.plot()
        assert_allclose([bar.get_width() for bar in ax.patches], [0.4, 0.4, 0.2])

    def test_three_dimensions_of_starts_are_sliced(self):
        result = found().isel(v0=[0, 1, 1]).assign_coords(v0=[0, 1, 2])
        ax = result.assign(basin=result.basin.expand_dims(z0=[5, 7])).periodicity.plot()
        assert ax.get_title(loc="left") == "basins at z0 = 7"

    def test_a_selected_attractor_keeps_its_colour(self):
        ax = found().sel(attractor=1).periodicity.plot()
        assert legend(ax.figure) == [NAMES[1], "other attractors (60.0%)"]
        assert has_colour(ax, 1, 1.4, COLOURS[1]) and has_colour(ax, -1, 1.4, OTHERS.fill)

    def test_many_attractors_are_numbered(self):
        result = switch().isel(a=1, b=1, attractor=[0] * 32, x0=[0] * 32).drop_vars("x0")
        result = result.assign_coords(attractor=range(32))
        result["basin"] = result.basin.copy(data=np.arange(32))
        ax = result.periodicity.plot()
        assert legend(ax.figure)[-2:] == ["29: fixed point (3.1%)", "other attractors (6.2%)"]
        assert [text.get_text() for text in beside(ax).texts] == [str(n) for n in range(30)]
        assert len({line.get_color() for line in beside(ax).lines}) == 31

    def test_nothing_has_arrived(self):
        result = found().isel(attractor=[])
        ax = result.assign(basin=result.basin.copy(data=np.full((5, 2), -1))).periodicity.plot()
        assert legend(ax.figure) == ["open (100%)"]
        assert beside(ax).get_title(loc="left") == "no attractor was found"


class TestShapes:
    def test_one_variable_is_set_against_a_later_copy(self):
        ax = beside(found().drop_vars("x_path").periodicity.plot())
        assert ax.get_ylabel() == "v, a quarter of a cycle later"
        assert_allclose(np.hypot(*ax.lines[1].get_xydata().T), 2, atol=0.02)

    def test_a_map_is_dots(self):
        x = xr.DataArray([[0.0, 1, 3] * 30, [1, 3, 0] * 30], dims=("start", "time"))
        ax = x.periodicity.attractors(over="start", discrete=True).periodicity.plot()
        (line,) = beside(ax).lines
        assert legend(ax.figure) == ["0: period 3 (100%)"] and line.get_linestyle() == "None"
        assert sorted(line.get_xydata().tolist()) == [[0, 1], [1, 3], [3, 0]]

    def test_a_rotation_is_broken_at_the_cut_and_its_speed_is_the_branch(self):
        grid = xr.Dataset(coords={"k": [1.0, 1.1], "start": [0.0, 1.0], "time": TIME})
        angle = grid.k * grid.time + grid.start
        ds = xr.Dataset({"angle": angle, "speed": grid.k + np.cos(angle) / 2})
        result = ds.periodicity.attractors(over="start", wrap={"angle": 2 * np.pi})
        assert result.periodicity.plot().get_ylabel() == "speed"
        angles = beside(result.isel(k=0).periodicity.plot()).lines[0].get_xdata()
        assert np.nanmax(angles) - np.nanmin(angles) > 6 and np.nanmax(abs(np.diff(angles))) < 0.1


class TestParameters:
    def test_branches_above_their_shares(self):
        ax = switch().sel(b=1).isel(a=[2, 0, 3, 1]).periodicity.plot()
        assert legend(ax.figure) == ["0: fixed point", "1: fixed point"]
        low, high = [[a, a / 100 - 1] for a in (0, 1, 2)], [[a, a / 100 + 1] for a in (1, 2, 3)]
        assert_allclose(sorted(dots(ax).tolist()), sorted(low + high))
        assert [len(lines.get_segments()) for lines in ax.collections] == [4, 4]
        for a, share, number in ((0, 0.9, 0), (1, 0.2, 0), (1, 0.3, 1), (3, 0.1, 1)):
            assert has_colour(beside(ax), a, share, COLOURS[number])

    def test_the_orbit_diagram_alone(self):
        assert len(switch().sel(b=1).periodicity.plot(kind="orbit").figure.axes) == 1

    def test_a_selected_value_has_only_its_own_attractors(self):
        assert legend(switch().sel(b=1, a=[3]).periodicity.plot().figure) == [
            "1: fixed point (100%)"
        ]

    def test_coexisting_attractors_are_striped_and_counted(self):
        ax = switch().periodicity.plot()
        low, high, stripes = legend(ax.figure)
        assert (low, stripes) == ("0: fixed point, x ≈ −0.99", "stripes: they coexist")
        assert high.startswith("1: fixed point, x ≈ 1.0")
        assert sorted(text.get_text() for text in ax.texts) == ["0", "0 + 1", "1"]
        mesh = ax.collections[0]
        corners, colours = mesh.get_coordinates()[:-1, :-1], mesh.get_array()[..., :3]
        for (a, b), numbers in {(1, 0): [0], (3, 1): [1], (2, 1): [0, 1]}.items():
            inside = (abs(corners - [a, b]) < 0.4).all(axis=-1)
            assert set(map(tuple, colours[inside].tolist())) == {
                to_rgb(COLOURS[n]) for n in numbers
            }
        assert beside(ax).collections[0].get_array().tolist() == [[1, 1, 1, 1], [1, 2, 2, 1]]


@pytest.mark.parametrize("point", [{"a": 1, "b": 1}, {"b": 1}, {}], ids=["none", "one", "two"])
def test_given_axes(point):
    result = switch().sel(point)
    figure, (ax, *pair) = plt.subplots(3)
    assert result.periodicity.plot(ax=pair) is pair[0] and len(figure.axes) == 3
    assert result.periodicity.plot(ax=ax) is ax and len(figure.axes) == 4
    assert not figure.legends and sum(one.get_legend() is not None for one in figure.axes) == 2
    with pytest.raises(ValueError, match="pass a pair, or one"):
        result.periodicity.plot(ax=[ax, *pair])


@pytest.mark.parametrize(
    ("make", "options", "message"),
    [
        (found, {"hue": "period"}, "hue does not apply"),
        (found, {"kind": "orbit"}, "needs a parameter"),
        (switch, {"kind": "orbit"}, r"shows one parameter.*isel\({'b': 0}\)"),
        (found, {"sigma": 1}, "needs the series"),
        (found, {"forcing": 1}, "needs the series"),
        (lambda: switch().expand_dims(c=2), {}, "up to two parameters"),
        (lambda: found().basin, {}, "not enough for a picture"),
        (lambda: found().isel(x0=[]), {}, "is empty"),
        (lambda: found().sel(attractor=1, drop=True), {}, "without drop=True"),
    ],
)
def test_what_is_refused(make, options, message):
    with pytest.raises(ValueError, match=message):
        make().periodicity.plot(**options)
    assert not plt.get_fignums()
