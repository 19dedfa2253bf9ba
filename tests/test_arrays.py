"""Input and output of the functions on plain arrays."""

import dataclasses
import tracemalloc

import numpy as np
import pytest

import periodicity

T = np.arange(600)
PERIODS = np.linspace(9.1, 40.7, 38).reshape(2, 19)
SWEEP = np.round(50 + 50 * np.sin(2 * np.pi * T / PERIODS[..., None]))
SINE = np.sin(T / 3)


def fractions(x, **options):
    return periodicity.test(x, sigma=0, near=None, **options).fractions


EXPECTED = np.array([[fractions(series) for series in row] for row in SWEEP])


def test_a_sweep_has_the_true_periods():
    result = periodicity.test(SWEEP)
    assert result.periodic.all()
    assert ((result.period_lower <= PERIODS) & (result.period_upper >= PERIODS)).all()


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("dtype", np.typecodes["AllInteger"] + np.typecodes["AllFloat"])
@pytest.mark.parametrize("time_first", [False, True])
def test_every_dtype(dtype, order, time_first):
    x = (SWEEP - 50 * (np.dtype(dtype).kind != "u")).astype(np.dtype(dtype).newbyteorder(order))
    if time_first:
        x = np.moveaxis(x, -1, 0).copy()
    np.testing.assert_array_equal(fractions(x, axis=0 if time_first else -1), EXPECTED)


def test_bools_and_lists():
    square = SWEEP > 50
    expected = fractions(square.astype(float))
    assert expected.all()
    np.testing.assert_array_equal(fractions(square), expected)
    np.testing.assert_array_equal(fractions(square.tolist()), expected)


@pytest.mark.parametrize("offset", [np.int64(-(2**62)), np.int64(2**62), np.uint64(2**63 + 2**62)])
def test_large_integers_keep_their_last_digits(offset):
    x = SWEEP.astype(offset.dtype) + offset
    np.testing.assert_array_equal(fractions(x), EXPECTED)
    assert periodicity.test(x[0, 0], rtol=0.5).allowance == pytest.approx(abs(float(offset)) / 2)


def unaligned(x):
    records = np.zeros(x.shape, [("pad", "u1"), ("value", float)])
    records["value"] = x
    return records["value"]


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize(
    "lay_out",
    [
        np.asfortranarray,
        unaligned,
        lambda x: np.repeat(x, 3, axis=-1)[..., ::3],
        lambda x: x[::-1, ::-1, ::-1].copy()[::-1, ::-1, ::-1],
        lambda x: np.asfortranarray(x[::-1, ::-1])[::-1, ::-1],
        lambda x: x.transpose(1, 2, 0).copy().transpose(2, 0, 1),
    ],
)
def test_layouts_and_threads(lay_out, workers):
    x = np.broadcast_to(lay_out(SWEEP), (20, *SWEEP.shape))  # read-only, and enough for threads
    np.testing.assert_array_equal(fractions(x, workers=workers), [EXPECTED] * 20)


def test_memory_map(tmp_path):
    np.save(tmp_path / "sweep.npy", SWEEP)
    np.testing.assert_array_equal(fractions(np.load(tmp_path / "sweep.npy", "r")), EXPECTED)


@pytest.mark.parametrize("prepare", [np.transpose, np.ma.masked_invalid, lambda x: x.astype("c8")])
def test_the_sweep_is_not_copied(prepare):
    x = prepare(np.sin(np.arange(2000**2, dtype=np.float32)).reshape(2000, 2000))
    tracemalloc.start()
    periodicity.test(x, near=None, workers=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.size / 2


@pytest.mark.parametrize("dtype", [float, np.int64, np.int16])
def test_masked_values_count_as_nan(dtype):
    x = np.ma.array(SWEEP[0, :3].astype(dtype))
    x[0, :7] = x[0, -3:] = x[1, 100] = np.ma.masked
    x.data[x.mask] = -32767 if dtype is np.int16 else -(2**63) + 2
    for given, axis in [(x, 1), (x.T.copy(), 0), (list(x), 1)]:
        result = periodicity.test(given, axis=axis, sigma=0, near=None)
        assert result.status.tolist() == ["periodic", "invalid", "periodic"]
        np.testing.assert_array_equal(result.fractions[0], fractions(SWEEP[0, 0, 7:-3]))


@pytest.mark.parametrize("place", [*range(1, 10), 300, 597, 598])
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
def test_one_bad_series_is_invalid(place, value):
    x = np.array([SINE, SINE, SINE])
    x[1, place] = value
    before = x.copy()
    result = periodicity.test(x)
    assert result.status.tolist() == ["periodic", "invalid", "periodic"]
    assert np.isnan([result.period[1], result.period_lower[1], result.allowance[1]]).all()
    assert (result.peaks[1], result.fractions[1].tolist()) == (0, [0, 0, 0, 0])
    np.testing.assert_array_equal(x, before)


@pytest.mark.parametrize("x", [[], [1], [1, 2], [0, 1, 0, 1, 0, 1], [np.nan] * 9, [np.inf, *SINE]])
def test_too_few_or_infinite_samples(x):
    assert periodicity.test(x).status == "invalid"


def test_padding_caps_the_longest_period():
    x = np.sin(2 * np.pi * T / 200.5)
    assert periodicity.test(x[:300], max_period=250, near=None).periodic
    x[300:] = np.nan
    assert periodicity.test(x, max_period=250, near=None).status == "aperiodic"


@pytest.mark.parametrize("shape", [(0,), (3, 0), (0, 3)])
def test_an_empty_sweep(shape):
    result = periodicity.test(np.empty((*shape, 100)))
    assert result.status.shape == result.period.shape == shape
    assert result.fractions.shape == (*shape, 4)


def test_allowances():
    def allowance(x, **options):
        return periodicity.test(x, near=None, **options).allowance

    x = np.array([-3, 5] * 10)
    assert allowance(x) == pytest.approx(8e-9, rel=1e-12)
    assert allowance(x.astype("f4")) == pytest.approx(8e-9 + 8 * np.spacing(np.float32(5)))
    assert allowance(x, sigma=0) == allowance(x, rtol=0) == 0
    assert allowance(x, sigma=1, rtol=0.1) == 1.5
    assert allowance([x, x], sigma=[1, 2]).tolist() == [1, 2]
    statuses = periodicity.test([x, x], sigma=[7.9, 8], near=None).status
    assert statuses.tolist() == ["periodic", "constant"]


def test_durations_are_in_units_of_dt():
    x = np.sin(2 * np.pi * T / 30)
    assert periodicity.test(x, dt=0.1).period == pytest.approx(3)
    result = periodicity.test(x, dt=0.1, min_period=3.5, max_period=6.0, transient=0.3, near=None)
    assert result.fractions[2:].tolist() == [60, 1]
    assert result.onset == pytest.approx(0.3)


def test_joint_axes():
    periods = np.array([[10.0, 15.0], [4.0, 4.0], [7.0, 14.0]])
    x = np.sin(2 * np.pi * T[:, None] / periods[:, None, :] + 0.1)
    assert periodicity.test(x, axis=1, joint=2).period.tolist() == [30, 4, 14]
    assert periodicity.test(x, axis=1, joint=[0], sigma=[1e-9, 2e-9]).allowance.tolist() == [
        1e-9,
        2e-9,
    ]
    assert periodicity.test(x[:2], axis=1, joint=True).period == 60


def test_one_series_gives_frozen_scalars():
    result = periodicity.test(SINE)
    kinds = map(type, (result.status, result.periodic, result.period, result.peaks))
    assert list(kinds) == [str, bool, float, int]
    assert result.onset is None
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.period = 1


def test_repr():
    assert repr(periodicity.test([0, 1, 3] * 30, sigma=0)) == (
        "<Result: periodic, period 3 in [2.9667, 3.0345], 1 peak, allowance 0>"
    )
    assert repr(periodicity.test([[0, 1, 3] * 30, [1] * 90])) == (
        "<Result: 2 series, 1 periodic, 1 constant, periods 3 to 3>"
    )


def test_complies_takes_the_periods_of_a_result():
    x = np.array([SINE, np.sin(T**1.5), np.full(T.size, np.nan)])
    assert periodicity.complies(x, periodicity.test(x).period).tolist() == [True, False, False]
    assert periodicity.complies(x.T, [[3 * np.pi], [3]], axis=0, dt=0.5).tolist() == [
        [True, False, False],
        [False, False, False],
    ]


def test_fold_is_one_period_in_order():
    phase, values = periodicity.fold(SINE, 3 * np.pi, dt=0.5)
    assert (np.diff(phase) > 0).all()
    np.testing.assert_allclose(values, np.sin(2 * np.pi * phase), atol=1e-12)


def test_fold_keeps_shared_phases_together_despite_rounding():
    phase, values = periodicity.fold(np.ma.masked_equal(np.arange(7), 4), 0.3, dt=0.1)
    assert phase.tolist() == [0, 0, 0, 1 / 3, 1 / 3, 2 / 3, 2 / 3]
    np.testing.assert_array_equal(values, [0, 3, 6, 1, np.nan, 2, 5])


@pytest.mark.parametrize("n", [0, 1, 2, 3, 10, 97, 150_000])
def test_fold_has_the_order_of_a_stable_sort(n):
    rng = np.random.default_rng(n)
    exact = [0.25, 0.75, 1, 1.5, 2, 7, 7.125, n + 0.5, n + 1, max(n - 1, 1)]
    for period in [*exact, *10 ** rng.uniform(-2, 6, 10)]:
        remainders = np.arange(n) % period
        order = np.argsort(remainders, kind="stable")
        phase, values = periodicity.fold(np.arange(n), period)
        np.testing.assert_array_equal(values, order)
        np.testing.assert_array_equal(phase, remainders[order] / period)


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_fold_refuses_a_period_that_is_no_number_of_samples(scale):
    with pytest.raises(ValueError, match="out of scale"):
        periodicity.fold(SINE, scale, dt=1 / scale)


@pytest.mark.parametrize("call", [periodicity.test, periodicity.marker_test])
def test_a_result_is_true_only_if_periodic(call):
    t = np.arange(2000)
    cycle = np.sin(t / 5)
    assert call(cycle)
    assert not call(cycle * t)
    assert not call(0 * t)
    assert not call([])
    with pytest.raises(ValueError, match=r"use result\.periodic\.all\(\)"):
        bool(call([cycle, cycle]))
