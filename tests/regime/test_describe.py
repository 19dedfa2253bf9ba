"""The fields of a description, its options, and bad input."""

import dataclasses
import threading
import tracemalloc

import numpy as np
import pytest

import periodicity
from periodicity import describe
from periodicity._core.batch import Verdicts
from periodicity._core.descriptions import Descriptions
from periodicity._core.regime.api import Regime
from periodicity._engine import regimes
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS, REGIMES
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Member

from .runs import SINE, T, circle, henon, hopf, logistic

TURN = 2 * np.pi


def test_the_tables_match_the_core_and_the_description():
    assert tuple(regime.name.lower() for regime in Regime) == REGIMES
    found = describe([SINE, SINE], forcing=8 * TURN, details=True)
    assert {name: value.dtype for name, value in vars(found).items()} == {
        name: field.dtype for name, field in (DESCRIPTION_FIELDS | DETAIL_FIELDS).items()
    }
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.regime = None


def test_a_doubled_cycle_has_its_numbers():
    found = describe(3 + SINE + 0.02 * np.sin(T / 2 + np.pi / 4), dt=1 / 8)
    assert (found.regime, found.status, found.settled) == ("periodic", "periodic", True)
    assert (found.cycles, found.onset, found.locking) == (2, 0, None)
    assert [found.period, found.frequency] == pytest.approx([2 * TURN, 1 / TURN], rel=1e-9)
    assert [found.maximum, found.average] == pytest.approx([4.02, 3], abs=1e-4)
    assert found.split == pytest.approx(0.04 / (2 * found.amplitude), rel=0.01)
    assert repr(found).startswith("<Description: periodic, period 12.5664, cycles 2,")


@pytest.mark.parametrize("samples", [50.37, 61.8, 88.21])
def test_sixty_cycles_with_steep_flanks_give_nine_digits(samples):
    x = np.tanh(12 * np.sin(TURN * np.arange(60 * samples) / samples))
    assert describe(x).period == pytest.approx(samples, rel=1e-9)


def test_a_cycle_that_is_being_approached_gives_its_limit():
    found = describe(hopf(0.003, 3), dt=1 / 8)
    assert (found.regime, found.settled) == ("periodic", False)
    assert found.amplitude == pytest.approx(0.3**0.5, rel=0.01)


def test_the_logistic_map_doubles_without_a_wrong_label_between():
    r = np.linspace(2.9, 3.56, 661)
    found = describe(logistic(r), discrete=True)
    wanted = 2 ** np.searchsorted([3, 3.44949, 3.54409], r)
    decided = found.regime != "undecided"
    np.testing.assert_array_equal(found.period[decided], wanted[decided])
    np.testing.assert_array_equal(found.regime[decided] == "fixed_point", wanted[decided] == 1)
    assert np.count_nonzero(~decided) <= 8


def test_rates_are_those_of_the_equations():
    found = describe(logistic(np.array([2.8, 3.1, 3.9999, 3.6])), discrete=True)
    assert found.rate[:2] == pytest.approx([np.log(0.8), np.log(0.59) / 2], rel=0.02)
    assert 0.5 < found.rate[2] / np.log(2) < 2  # an estimate
    assert found.rate[3] == pytest.approx(0.183, rel=0.3)


def test_forcing_makes_the_period_a_multiple_of_the_drive():
    found = describe([SINE] * 5, dt=1 / 8, forcing=TURN * np.array([1, 1 / 3, 1.5, 2**0.5, np.nan]))
    assert found.regime.tolist() == ["periodic"] * 3 + ["quasiperiodic", "periodic"]
    assert (found.locking.tolist(), found.cycles.tolist()) == ([1, 3, 2, 0, 0], [1, 1, 3, 0, 1])


@pytest.mark.parametrize(
    ("forcing", "error", "words"),
    [(0, ValueError, "positive"), ("1", TypeError, "number"), ([1, 2, 3], ValueError, "shape")],
)
def test_a_bad_forcing_is_refused(forcing, error, words):
    with pytest.raises(error, match=f"forcing.*{words}"):
        describe([SINE, SINE], forcing=forcing)


def test_wrapped_and_unwrapped_angles_give_their_turns():
    golden = (5**0.5 - 1) / 2
    orbits = circle(np.array([0.5, 0.66, golden]), np.array([0.9, 0.9, 0]))
    closed = circle(np.array([309 / 500]), np.zeros(1))  # It goes round just twice.
    assert describe(closed[0], discrete=True, wrap=1).regime in ("periodic", "undecided")
    for x in (orbits, orbits % 1):
        found = describe(x, discrete=True, wrap=1)
        assert found.regime.tolist() == ["periodic", "periodic", "quasiperiodic"]
        assert found.frequency == pytest.approx([1 / 2, 2 / 3, golden], rel=1e-6)
    spin = describe((T + 0.3 * np.sin(T / 2)) % TURN, dt=1 / 8, wrap=TURN)
    assert (spin.cycles, spin.period) == (2, pytest.approx(2 * TURN))
    swing = describe((0.5 * SINE) % TURN, wrap=TURN)
    assert [swing.minimum, swing.maximum] == pytest.approx([-0.5, 0.5])


def test_a_joint_description_has_levels_for_each_series():
    state = np.array([[SINE, 2 * np.sin(1.5 * T), 0 * T + 7], [SINE, np.sin(2**0.5 * T), 0 * T]])
    found = describe(state.T, axis=0, joint=1, dt=1 / 8)
    assert found.regime.tolist() == ["periodic", "quasiperiodic"]
    assert (found.period[0], found.cycles[0]) == (pytest.approx(2 * TURN), 3)
    np.testing.assert_allclose(found.maximum, [[1, 1], [2, 1], [7, 0]], atol=1e-6)


def test_five_variables_of_lorenz_96_are_chaotic_together():
    def lorenz_96(x):
        return (np.roll(x, -1, 0) - np.roll(x, 2, 0)) * np.roll(x, 1, 0) - x + 8

    x, states = np.random.default_rng(0).normal(size=(5, 6)), []
    for _ in range(12_000):  # about 400 cycles, in classical Runge–Kutta steps
        slopes = [lorenz_96(x)]
        for step in (0.02, 0.02, 0.04):
            slopes.append(lorenz_96(x + step * slopes[-1]))
        x = x + 0.04 * np.average(slopes, axis=0, weights=[1, 2, 2, 1])
        states.append(x)
    found = describe(states, axis=0, dt=0.04, joint=1)
    assert found.regime.tolist() == ["chaotic"] * 6
    assert 0.5 < np.median(found.rate) / 0.47 < 2


def test_a_joint_decay_has_the_rate_of_its_slowest_mode():
    slow, fast = np.exp(-T / 200) * SINE, np.exp(-T / 20) * np.sin(2 * T)
    found = describe([fast, 1 + slow + fast, slow], dt=1 / 8, joint=True)
    assert (found.regime, found.settled) == ("fixed_point", False)
    assert [found.rate, found.frequency * TURN] == pytest.approx([-1 / 200, 1], rel=0.01)
    assert found.average == pytest.approx([0, 1, 0], abs=1e-3)


def test_a_member_that_still_decays_keeps_a_joint_cycle_from_being_settled():
    found = describe([SINE, 2 + np.exp(-T / 200)], dt=1 / 8, joint=True)
    assert (found.regime, found.settled) == ("periodic", False)
    assert [found.period, found.average[1]] == pytest.approx([TURN, 2], rel=1e-3)


def test_one_member_among_hundreds_makes_a_torus():
    members = np.sin(T + np.linspace(0, TURN, 300, endpoint=False)[:, None])
    assert describe(members, joint=True).regime == "periodic"
    members[123] += 0.3 * np.sin(2**0.5 * T)
    assert describe(members, joint=True).regime == "quasiperiodic"


def test_a_member_of_whole_numbers_excuses_nothing_in_the_others():
    switch, torus = np.round(SINE), SINE + 0.05 * np.sin(2**0.5 * T)
    noise = 1e-3 * np.random.default_rng(0).normal(size=len(T))
    assert describe([switch, torus + noise], joint=True).regime != "periodic"


def test_details_give_the_noise_and_the_modulation():
    noise = 0.02 * np.random.default_rng(0).normal(size=len(T))
    cycle = describe(SINE + noise, dt=1 / 8, details=True)
    assert (cycle.reason, cycle.remaining) == ("fold leaves noise", 0)
    assert cycle.noise == pytest.approx(0.02 / np.ptp(SINE + noise), rel=0.1)
    assert cycle.resolution == pytest.approx(8 * TURN, rel=1e-3)
    torus = describe((1 + 0.2 * np.sin(0.137 * T)) * SINE, dt=1 / 8, details=True)
    assert torus.modulation * TURN == pytest.approx(0.137, rel=0.01)


def test_a_decay_settles_after_the_time_that_is_said_to_remain():
    def decay(duration):
        t = np.arange(0, duration, 1 / 8)
        return describe(np.exp(-t / 200) * np.sin(t), dt=1 / 8, details=True)

    remaining = decay(500).remaining
    assert not decay(500 + 0.8 * remaining).settled
    assert decay(500 + 1.1 * remaining).settled


def test_no_time_is_said_to_remain_that_has_passed():
    slow, fast = np.exp(-T / T[-1]) * SINE, np.exp(-T) * SINE
    for members in ([slow, fast], [fast, slow], [slow, SINE], [slow, np.zeros_like(T)]):
        found = describe(members, joint=True, details=True)
        assert not found.settled and not found.remaining <= 0


@pytest.mark.parametrize("size", [1e20, 1e100, 1e308])
def test_angles_too_large_to_have_a_phase_make_no_turns(size):
    angles = np.resize([size, -size / 3, size / 7, -size, size / 11], len(T))
    found = describe([SINE, angles], wrap=6.283, joint=True)
    assert found.regime == "periodic" and 0 <= found.cycles <= found.period


def test_a_complex_series_is_described_by_both_parts():
    found = describe([2 * np.exp(1j * T), SINE + 1j * np.sin(2**0.5 * T)])
    assert found.regime.tolist() == ["periodic", "quasiperiodic"]
    assert found.amplitude == pytest.approx([2, 1])


def test_bad_runs_leave_the_others_alone():
    runs = np.array([SINE, SINE, SINE, SINE, np.exp(np.minimum(T, 20) ** 2)])
    runs[0, :100] = runs[0, -700:] = runs[1, 2000] = np.nan
    runs[2, -1] = runs[4, 160:] = np.inf
    found = describe(runs)
    assert found.regime.tolist() == ["periodic", "invalid", "invalid", "periodic", "diverging"]
    assert found.onset[0] == 100
    assert np.isnan(found.amplitude[1:3]).all()


@pytest.mark.parametrize("discrete", [False, True])
def test_runs_of_any_length_and_scale_get_a_regime(discrete):
    rng = np.random.default_rng(0)
    for n in range(70):
        shapes = np.array([rng.normal(size=n), SINE[: 8 * n : 8], T[:n], 0.8 ** np.arange(n)])
        for transient in ("auto", None):
            options = {"discrete": discrete, "transient": transient}
            plain = describe(shapes, **options).regime
            assert "chaotic" not in plain[1:]
            for scale in (2.0**-900, 2.0**900):
                np.testing.assert_array_equal(describe(scale * shapes, **options).regime, plain)


def test_a_transient_of_given_length_is_discarded():
    x = np.where(T < 300, np.random.default_rng(0).normal(size=len(T)), SINE)
    found = describe(x, dt=1 / 8, transient=300)
    assert (found.regime, found.onset) == ("periodic", 300)
    assert describe(x, transient=None).regime != "periodic"


def test_extrema_are_interpolated_and_padded():
    x = np.array([SINE, 2 + np.exp(-T / 90) * SINE, np.nan * T])
    found = regimes.extrema(Member(x), Settings.from_options(len(T), dt=1 / 8, transient="auto"), 3)
    np.testing.assert_allclose(found.maxima_time[0] / TURN, [77.25, 78.25, 79.25], rtol=1e-9)
    wanted = [[-1, -1, -1], [2, np.nan, np.nan], [np.nan] * 3]
    np.testing.assert_allclose(found.minima, wanted, rtol=1e-6)
    orbit = logistic(np.array(3.9))
    found = regimes.extrema(Member(orbit), Settings.from_options(1000, discrete=True), 5)
    np.testing.assert_array_equal(found.maxima, orbit[-5:])


def test_threads_change_no_result():
    x = henon(np.linspace(0.2, 1.4, 600))
    one, two = (periodicity.describe(x, discrete=True, workers=count) for count in (1, 2))
    np.testing.assert_equal(vars(one), vars(two))


@pytest.mark.parametrize("discrete", [False, True])
def test_the_work_is_linear_in_the_length(discrete):
    def work(n):
        t, kicks = np.arange(n), np.random.default_rng(0).normal(size=n)
        x = np.array([kicks, np.sin(t / 3) + np.sin(t / 7**0.5), np.exp(-t / n) * np.sin(t / 3)])
        settings = Settings.from_options(n, transient="auto", discrete=discrete)
        worker = Descriptions([(x, None, None, None)], 1, settings, np.full(3, np.nan)).worker()
        worker.run(0, 3)
        return worker.work / n

    assert work(160_000) < 1.5 * work(20_000)


@pytest.mark.parametrize("discrete", [False, True])
def test_a_stop_reaches_into_one_long_description(discrete):
    x = np.random.default_rng(0).normal(size=10**6)
    settings = Settings.from_options(x.size, transient="auto", discrete=discrete)
    job = Descriptions([(x, None, None, None)], 0, settings, np.nan)
    strict = Verdicts([(x, None, None, None)], 0, settings).worker()
    whole, worker = job.worker(), job.worker()
    strict.run(0, 1)
    whole.run(0, 1)
    assert whole.work > strict.work + 6 * x.size  # so there is something to be spared
    thread = threading.Thread(target=worker.run, args=(0, 1))
    thread.start()
    while worker.work < strict.work + x.size and thread.is_alive():
        pass
    job.stop()
    at_stop = worker.work
    thread.join()
    assert worker.work <= at_stop + 2 * x.size


@pytest.mark.parametrize("discrete", [False, True])
def test_the_memory_is_that_of_a_few_series(discrete):
    x = np.broadcast_to(np.random.default_rng(0).normal(size=10**5), (12, 10**5))
    describe(SINE)  # so that imports do not count
    tracemalloc.start()
    try:
        describe(x, discrete=discrete, workers=1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert x[0].nbytes < peak < 5 * x[0].nbytes
