"""A run goes on until it has settled, and no longer."""

import itertools
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import solve_ivp

import periodicity
from periodicity import settle
from periodicity._engine import regimes
from periodicity._resample import dense
from tests.sweeps.simulations import PERIOD, logistic, sampled, solved, van_der_pol, wave
from tests.xarray_layer.sweeps import coarse

VAN_DER_POL_PERIOD = 6.66328686


def length_of(run):
    return float(run.time[-1] - run.time[0])


@pytest.fixture
def looks(monkeypatch):
    """The length and the description of each look."""
    seen, describe = [], regimes.describe

    def spy(members, *args, **options):
        found = describe(members, *args, **options)
        seen.append((members[0].values.shape[-1], found[0]))
        return found

    monkeypatch.setattr(regimes, "describe", spy)
    return seen


# --- When it stops


@pytest.mark.parametrize(("signal", "regime"), [(wave, "periodic"), (np.ones_like, "fixed_point")])
def test_a_proven_cycle_or_a_still_rest_ends_at_once(signal, regime):
    run = settle(sampled(signal, size=1000), max_time=1e4)
    assert (run.regime, run.settled, run.sizes["time"]) == (regime, True, 1000)


def test_a_proof_on_a_few_periods_gets_a_second_look(looks):
    run = settle(
        sampled(lambda t: wave(t) + np.exp(-t / 50) * wave(t / 2) * 0.003, 0.2, 128), max_time=1e4
    )
    assert (looks[0][1].reason, looks[0][1].cycles) == ("proven", 2)
    assert run.cycles == 1


@pytest.mark.parametrize(
    ("pieces", "discrete", "regime"),
    [
        (lambda: logistic(3.9), True, "chaotic"),
        (lambda: sampled(lambda t: wave(t) + wave(2**0.5 * t) / 3), False, "quasiperiodic"),
    ],
)
def test_chaos_and_tori_are_confirmed_at_twice_the_length(pieces, discrete, regime, looks):
    run = settle(pieces(), max_time=1e5, discrete=discrete)
    first = min(size for size, found in looks if found.regime == regime)
    assert run.regime == regime
    assert 2 * first - 2 <= run.sizes["time"] <= max(3 * first, 5500)


def test_a_chaotic_transient_that_outlasts_the_first_look_is_seen_through():
    chaos = np.concatenate([x for _, x in itertools.islice(logistic(3.9), 2)])
    pieces = sampled(lambda n: np.where(n < 300, chaos[n % 300], 0.3 + n % 2 / 2), 1, 256)
    run = settle(pieces, max_time=1e5, discrete=True)
    assert (run.regime, run.period) == ("periodic", 2)


def takeoff(t, start, rate):
    """Grows from `start` to 1."""
    return 1 / np.sqrt(1 + np.exp(-2 * rate * t) / start**2)


@pytest.mark.parametrize(
    "signal",
    [
        lambda t: takeoff(t, 1e-100, 0.5) * wave(t),
        lambda t: 1 + takeoff(t, 1e-14, 0.05) * wave(t),
        lambda t: np.exp(-t) + takeoff(t, 1e-10, 0.01) * wave(t),
        lambda t: np.exp(-t / 8) + takeoff(t, 1e-10, 0.02) * wave(t),
        lambda t: [np.exp(-t), takeoff(t, 1e-30, 0.1) * wave(t)],
    ],
    ids=["tiny start", "beside a rest", "saddle", "saddle hidden by a decay", "second variable"],
)
def test_a_run_that_will_leave_a_rest_goes_on(signal):
    run = settle(sampled(signal), max_time=1e5)
    assert (run.regime, run.settled) == ("periodic", True)
    assert run.period == pytest.approx(PERIOD, rel=1e-4)
    assert run.amplitude[-1] == pytest.approx(1, rel=0.01)


def test_a_solver_gets_past_a_saddle():
    def rule(t, y):
        u, v = y[0] + y[1], y[0] - y[1]
        du, dv = -u, 0.05 * v - v**3
        return (du + dv) / 2, (du - dv) / 2

    run = settle(solved(rule, [1 + 1e-9, 1], 200, rtol=1e-8, atol=1e-12), max_time=1e4)
    assert (run.regime, run.settled) == ("fixed_point", True)
    np.testing.assert_allclose(run.average, np.array([1, -1]) * 0.05**0.5 / 2, rtol=1e-3)
    assert length_of(run) < 5000


def test_a_run_that_is_still_leaving_a_saddle_has_not_settled():
    run = settle(sampled(lambda t: np.exp(-t) + 1e-10 * np.exp(t / 100)), max_time=400)
    assert not run.settled


def test_a_noisy_rest_ends():
    noise = np.random.default_rng(0).normal
    run = settle(sampled(lambda t: np.exp(-t) + noise(0, 1e-5, t.size)), max_time=1e5)
    assert run.regime == "fixed_point"
    assert length_of(run) < 1000


def test_min_time_waits_for_a_late_stimulus():
    def signal(t):
        return (t > 300) * wave(t)

    assert settle(sampled(signal), max_time=1e4).regime == "fixed_point"
    assert settle(sampled(signal), max_time=1e4, min_time=400).regime == "periodic"


def test_an_unsettled_run_ends_at_max_time_after_linear_work(looks):
    run = settle(sampled(lambda t: np.exp(-t / 2000) * wave(t), size=50), max_time=4000)
    assert (run.regime, run.settled) == ("fixed_point", False)
    assert length_of(run) == pytest.approx(4000, abs=5)
    assert sum(size for size, _ in looks) < 6 * run.sizes["time"]


def test_the_generator_may_end_the_run_and_is_left_open():
    pieces = sampled(lambda t: np.exp(-t / 2000) * wave(t))
    assert settle(itertools.islice(pieces, 3), max_time=1e4).sizes["time"] == 1500
    assert settle(pieces, max_time=10).time[0] == 150
    assert next(pieces)[0][0] == 200


@pytest.mark.parametrize("options", [{"transient": 200}, {"max_period": 100}, {"min_period": 90}])
def test_the_first_look_waits_for_what_the_options_need(options):
    run = settle(sampled(wave), max_time=1e4, **options)
    assert run.regime == "periodic"
    assert options.items() <= run.regime.attrs.items()


@pytest.mark.parametrize(
    ("signal", "regime"),
    [
        (lambda t: np.exp(2 * t), "diverging"),
        (lambda t: np.where(t < 20, np.exp(2 * t), np.nan), "diverging"),
        (lambda t: np.where(t < 40, wave(t), np.nan), "invalid"),
    ],
)
def test_a_run_that_breaks_down_ends(signal, regime):
    with np.errstate(over="ignore"):
        run = settle(sampled(signal), max_time=1e4)
    assert run.regime == regime
    assert length_of(run) < 500


def test_a_solver_that_gives_up_ends_the_run():
    assert settle(solved(lambda t, y: y**2, [0.1]), max_time=1e4).regime == "diverging"
    assert settle(solved(lambda t, y: y**2, [1 / 50.001], rtol=1e-9), max_time=1e4).size < 10**5
    t = np.arange(500) / 10
    failed = SimpleNamespace(t=t, y=wave(t), success=False, message="too stiff")
    with pytest.warns(UserWarning, match="gave up: too stiff"):
        assert settle([failed], max_time=1e4).regime == "invalid"
    failed.t, failed.y = t[99:100], t[:1]
    with pytest.warns(UserWarning, match="gave up: too stiff"):
        assert settle([(t[:100], wave(t[:100])), failed, failed], max_time=1e4).regime == "invalid"


def test_the_samples_have_a_cap():
    pieces = sampled(lambda t: np.exp(-t / 3000) * wave(t))
    tracemalloc.start()
    try:
        with pytest.warns(UserWarning, match="ended before max_time with max_bytes=800000"):
            run = settle(pieces, max_time=1e6, max_bytes=8e5)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (run.nbytes, run.settled) == (8e5, False)
    assert peak < 10 * 8e5


# --- What it returns


def test_the_result_is_the_samples_with_their_description():
    options = {"details": True, "forcing": 2 * PERIOD, "rtol": 1e-9, "prefix": "my"}
    run = settle(sampled(lambda t: [wave(t), 2 * wave(t + 1)]), max_time=1e4, **options)
    samples = run.reset_coords(drop=True)
    np.testing.assert_array_equal(samples[0], wave(0.1 * np.arange(run.sizes["time"])))
    expected = samples.periodicity.describe(joint="variable", **options)
    xr.testing.assert_identical(run.coords.to_dataset().drop_vars("time").reset_coords(), expected)


def labelled_pieces(with_times=True):
    for t, x in sampled(wave):
        yield xr.Dataset(
            {
                "phi": ("t", t / PERIOD % 1),
                "v": (("t", "cell"), np.outer(x, [1, 2]).astype("f4"), {"units": "mV"}),
                "gain": 3,
            },
            {"cell": ["left", "right"]}
            | ({"t": ("t", 50 + t, {"units": "ms"})} if with_times else {}),
        )


def test_a_dataset_keeps_its_names_units_and_precision():
    run = settle(labelled_pieces(), max_time=1e4, dim="t", wrap={"phi": 1})
    assert (run.regime, run.v.dtype, run.t[0]) == ("periodic", "f4", 50)
    assert run.v_amplitude.sel(cell="right") == pytest.approx(2, rel=1e-3)
    expected = run.reset_coords(drop=True).periodicity.describe("t", joint="cell", wrap={"phi": 1})
    for name in expected.data_vars:
        assert run[name].variable.identical(expected[name].variable)


def test_pieces_without_times_count_their_samples():
    run = settle(labelled_pieces(False), max_time=1e4, dim="t", wrap={"phi": 1})
    assert run.period == pytest.approx(10 * PERIOD)


# --- Pieces


@pytest.mark.parametrize("method", ["RK23", "RK45", "DOP853", "LSODA", "Radau"])
def test_dense_output_is_evaluated_as_scipy_does(method):
    curve = solve_ivp(van_der_pol, (0, 10), [2, 0], method, dense_output=True).sol
    times = np.linspace(0, 10, 200)
    np.testing.assert_allclose(dense.evaluate(curve, times), curve(times), atol=1e-12)
    if method != "Radau":  # or we would only be comparing SciPy with itself
        np.testing.assert_allclose(dense._all_at_once(curve, times), curve(times), atol=1e-12)


@pytest.mark.parametrize(
    "options",
    [{"method": "DOP853", "dense_output": True}, {"method": "LSODA"}, {"method": "RK45"}],
)
def test_a_solvers_pieces(options):
    run = settle(solved(van_der_pol, [0.1, 0], 30, rtol=1e-7, atol=1e-9, **options), max_time=1e4)
    assert (run.regime, run.settled, run.cycles) == ("periodic", True, 1)
    assert run.period == pytest.approx(VAN_DER_POL_PERIOD, rel=1e-5)
    assert length_of(run) < 300


def test_edited_values_count_and_not_the_dense_output():
    def doubled():
        for piece in solved(van_der_pol, [2, 0], rtol=1e-6, dense_output=True):
            yield SimpleNamespace(t=piece.t, y=2 * piece.y, sol=piece.sol)

    assert settle(doubled(), max_time=100).maximum[0] == pytest.approx(4.017, abs=0.01)


def in_pieces(times):
    return ((t, wave(t)) for t in times)


@pytest.mark.parametrize("step", [None, 0.07])
@pytest.mark.parametrize(
    "times",
    [
        [np.linspace(k, k + 20, 401) for k in range(0, 400, 20)],
        [np.arange(k, k + 20, 0.05 if k < 100 else 0.04) for k in range(0, 400, 20)],
        np.array_split(np.cumsum(np.random.default_rng(0).uniform(0.02, 0.08, 20_000)), 50),
    ],
    ids=["repeated seams", "another step", "uneven"],
)
def test_seams_leave_no_trace(times, step):
    run = settle(in_pieces(times), max_time=1e4, min_time=1e4, step=step)
    np.testing.assert_allclose(run[0], wave(run.time), atol=1e-5)
    steps = np.diff(run.time)
    np.testing.assert_allclose(steps, step or steps[0])
    assert 0 <= times[-1][-1] - run.time[-1] + 1e-9 < steps[0] + 1e-9


def test_a_long_step_delays_the_first_look():
    run = settle(sampled(wave, 0.001), max_time=1e4, step=0.2)
    assert run.period == pytest.approx(PERIOD, rel=1e-4)


def test_the_step_shrinks_when_a_calm_run_comes_alive():
    calm = np.linspace(0, 300, 301)
    later = (np.linspace(k, k + 10, 1001) for k in itertools.count(300, 10))
    pieces = itertools.chain([(calm, calm / 300 - 1)], ((t, np.sin(20 * (t - 300))) for t in later))
    run = settle(pieces, max_time=800)
    assert run.period == pytest.approx(2 * np.pi / 20)
    assert run.sel(time=150, method="nearest") == pytest.approx(-0.5, abs=1e-3)


def test_a_sudden_long_step_at_rest_is_no_gap():
    t = np.r_[np.arange(400) / 10, 100]
    run = settle([(t, np.exp(-t)), (t + 100, np.exp(-t - 100))], max_time=1000)
    assert (run.regime, run.settled) == ("fixed_point", True)


def test_a_reset_at_the_seam_stays_sharp():
    ramp = np.linspace(0, 1, 30) ** 1.2
    run = settle(((PERIOD * (k + ramp), ramp) for k in itertools.count()), max_time=1000)
    assert run.period == pytest.approx(PERIOD, rel=1e-3)
    assert -1e-9 < run.min() < run.max() < 1 + 1e-9


def test_single_samples_in_a_reused_array():
    def simulate():
        state = np.zeros(2)
        for t in itertools.count(0, 0.1):
            state[:] = wave(t), wave(t + 1)
            yield t, state

    run = settle(simulate(), max_time=1e4)
    assert (run.sizes["variable"], run.period) == (2, pytest.approx(PERIOD))


def test_columns_stay_columns_in_a_square_piece():
    times = np.split(np.arange(600) / 10, [100, 102])
    run = settle(((t, np.column_stack([wave(t), 0 * t])) for t in times), max_time=1e4)
    np.testing.assert_array_equal(run, [wave(np.arange(600) / 10), np.zeros(600)])


T = np.arange(100) / 10
CUBE = xr.DataArray(np.ones((2, 2, 9)), dims=("a", "b", "time"))


@pytest.mark.parametrize(
    ("pieces", "options", "message"),
    [
        ([(T, T)] * 3, {}, "starts at the time 0, but the one before ended at 9.9"),
        ([(T, T), (T[-1:], T[-1:]), (T, T)], {}, "does not advance beyond the time 9.9"),
        ([(T, T), ([], []), (T, T)], {}, "has no samples"),
        ([(T, T), (T + 10, [T, T]), (T, T)], {}, "'variable': 2}, but the first had"),
        ([(T, T), (T + 20, T), (T + 30, T)], {}, "no samples between the times 9.9 and 20"),
        ([(wave(T), T)], {}, "yield the times before the values"),
        ([(T, T[1:])], {}, r"times of shape \(100,\) and values of shape \(99,\)"),
        ([(T**2, T)], {"discrete": True}, "a map has no values between its steps"),
        ([], {}, "gave no samples"),
        ([T], {}, "of the type 'ndarray'; yield a result of solve_ivp"),
        ([(np.arange(100).astype("M8[s]"), T)], {}, "plain numbers"),
        ([xr.DataArray(T, dims="t")], {}, "pass its time dimension as dim"),
        ([CUBE, CUBE.transpose("b", "a", "time")], {}, "but the first had"),
        (logistic, {}, "call it"),
        ([(T, T)], {"wrap": {"phi": 1}}, "yield Datasets"),
        ([(T, T)], {"dt": 1}, "pass step"),
        ([(T, T)], {"rtoll": 1}, "no option 'rtoll'"),
        ([(T, T)], {"min_time": 1e4}, "exceeds max_time"),
        ([(T, T)], {"transient": 1e4}, "leaves nothing"),
    ],
)
def test_bad_input_is_named(pieces, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        settle(pieces, max_time=1000, **options)


def test_too_few_samples_a_cycle_warn_once():
    (x,) = coarse(1)
    with pytest.warns(periodicity.SamplingWarning) as caught:
        settle((x[i : i + 500] for i in range(0, x.size, 500)), max_time=1e4, min_time=1400)
    assert len(caught) == 1


def test_progress_is_shown(capsys):
    settle(sampled(wave), max_time=100, progress=True)
    assert "99/100" in capsys.readouterr().err
