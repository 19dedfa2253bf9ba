from functools import cache

import numpy as np
import pytest
import xarray as xr

from benchmarks.jumps import cusp, duffing, is_resonant, simulated
from tests.sweeps.test_transitions import described, rows

GRIDS = {
    "coarse": np.linspace(-1, 1, 10),
    "fine": np.linspace(-1, 1, 400),
    "uneven": np.sort(np.r_[-1, -0.7, np.random.default_rng(0).uniform(-1, 1, 30), 0.8, 1]),
    "refined": np.sinh(np.linspace(-6, 6, 30)) / np.sinh(6),
}


def at_rest(k, level, **attrs):
    levels = dict.fromkeys(("minimum", "maximum", "average"), level)
    return described("f" * len(k), attrs, **levels).assign_coords(k=k)


def cycles(k, period, amplitude=1):
    levels = {"minimum": 0 * k - amplitude, "maximum": 0 * k + amplitude}
    return described("1" * len(k), period=0 * k + period, **levels).assign_coords(k=k)


def around(k, value):
    return [(k[k < value].max(), k[k > value].min(), "jump")]


@pytest.mark.parametrize("k", GRIDS.values(), ids=GRIDS)
class TestOnEveryGrid:
    def test_levels_or_a_period_that_jump(self, k):
        stepped = 2 + 0.1 * k + (k > 0.001)
        for runs in (at_rest(k, stepped), cycles(k, stepped), cycles(k, 1, stepped)):
            assert (
                rows(runs)
                == rows(runs.isel(k=np.random.default_rng(0).permutation(len(k))))
                == around(k, 0.001)
            )

    @pytest.mark.parametrize("sign", [1, -1])
    def test_a_square_root_is_no_jump_wherever_it_starts(self, k, sign):
        for start in k[:: len(k) // 10]:
            root = np.sqrt(np.maximum(sign * (k - start), 0))
            assert rows(at_rest(k, root)) == rows(cycles(k, 1 / (root + 1e-9), 1 + root)) == []


K = np.arange(20.0)


@pytest.mark.parametrize(("scale", "offset"), [(1e-12, 0), (1e12, 0), (-1, 300)])
def test_units_do_not_matter(scale, offset):
    runs = at_rest(K * abs(scale), offset + scale * (K > 8))
    assert rows(runs) == [(8 * abs(scale), 9 * abs(scale), "jump")]


def test_rounding_and_steps_too_small_to_see_are_no_jumps():
    assert rows(at_rest(K, 300 + 1e-4 * (K > 8))) == []
    assert rows(cycles(K, 1 + 0.01 * (K > 8), 1 + 0.01 * (K > 12))) == []
    assert rows(at_rest(K, (K > 8) + 0.01 * (K > 12))) == around(K, 8.5)


def test_noise_about_zero_hardly_ever_jumps():
    k = np.arange(5000.0)
    assert len(rows(at_rest(k, 1e-9 * np.random.default_rng(0).normal(size=k.size)))) <= 3


def test_a_slope_is_no_scatter():
    assert rows(at_rest(K, K + 4 * (K > 8))) == around(K, 8.5)


def test_a_staircase_has_a_row_for_each_step():
    assert [lower for lower, *_ in rows(at_rest(K, K // 4))] == [3, 7, 11, 15]


def test_one_wild_run_is_flicker_and_hides_no_jump():
    assert rows(at_rest(K, np.where(K == 3, 1e9, K > 8))) == around(K, 8.5)


def test_runs_that_take_turns_widen_the_bracket():
    level = np.array([0, 0, 0, 1, 0, 1, 0, 1, 1, 1]) + K[:10] / 1000
    assert rows(at_rest(K[:10], level)) == [(2, 7, "jump")]


def test_a_sweep_there_and_back_along_one_dimension_has_both_jumps():
    k, level = np.r_[K, K[::-1]], np.r_[K > 12, K[::-1] > 6] + 0.0
    assert (
        rows(at_rest(k, level)) == rows(cycles(k, 1 + level)) == [(6, 7, "jump"), (12, 13, "jump")]
    )


def test_an_angle_that_crosses_the_cut_does_not_jump():
    angle = (170 + K + 180) % 360 - 180
    assert rows(at_rest(K, angle)) == around(K, 9.5)
    assert rows(at_rest(K, angle, wrap=360.0)) == []


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("111u1111", [(2, 4, "jump")]),
        ("111q1111", [(2, 4, "jump")]),
        ("qqqqqqqq", [(3, 4, "jump")]),
        ("cccccccc", []),
        ("ffff1111", [(3, 4, "onset of oscillation")]),
        ("111cc111", [(2, 3, "chaos"), (4, 5, "chaos")]),
    ],
)
def test_a_jump_among_other_changes(code, expected):
    assert rows(described(code, maximum=1.0 * (K[:8] > 3))) == expected


def test_names_have_no_jumps():
    assert rows(at_rest(list("abcdef"), [0, 0, 0, 1, 1, 1.0])) == []


@cache
def hysteresis():
    w = np.linspace(1, 1.9, 19)
    sweeps = [duffing(0.3, branch, w, samples=1500, substeps=1) for branch in (0, -1)]
    return xr.concat(sweeps, xr.DataArray(["down", "up"], dims="way", name="way"))


@pytest.mark.parametrize("is_driven", [False, True])
def test_both_ends_of_duffings_hysteresis(is_driven):
    x = hysteresis()
    runs = x.periodicity.describe(forcing=2 * np.pi / x.p if is_driven else None)
    table, last = runs.periodicity.transitions("p"), runs.p.where(is_resonant(runs)).max("p")
    assert table[["way", "kind"]].values.tolist() == [["down", "jump"], ["up", "jump"]]
    assert table.lower.tolist() == last.values.tolist() and last[0] < last[1]


def test_any_series_of_a_joint_description_can_jump():
    p = np.linspace(-1, 1, 21)
    x = simulated(lambda t, x: cusp(p, t, x), [-2.0], p, samples=400)
    state = xr.Dataset({"big": 1e6 * x.p + 0 * x, "small": xr.concat([0 * x, x], "node")})
    table = state.chunk(p=8).periodicity.describe(joint="node").periodicity.transitions("p")
    ((lower, upper, kind),) = table[["lower", "upper", "kind"]].values
    assert kind == "jump" and lower < 2 / 27**0.5 < upper


@pytest.mark.parametrize(
    "growth", [lambda p, r: p - r**2, lambda p, r: p + r**2 - r**4], ids=["Hopf", "fold of cycles"]
)
def test_the_birth_of_a_cycle_is_no_jump(growth):
    p = np.linspace(-0.59, 0.61, 61)
    x = simulated(lambda t, z: [z * (1j + growth(p, abs(z)))], [1.2j], p, 1500, substeps=1)
    runs = x.periodicity.describe()
    for every in (1, 2, 5):
        table = runs.isel(p=slice(None, None, every)).periodicity.transitions("p")
        assert table.kind.tolist() == ["onset of oscillation"]
