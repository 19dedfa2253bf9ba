"""One verdict for a whole state, with near, transient and discrete."""

import numpy as np
import pytest

import periodicity

from .signals import lorenz, noise, phases, run, sine, square


def test_lorenz_has_half_its_period_in_z():
    state = run(lorenz, 160, (1, 1, 1), np.arange(0, 120, 0.005), 1e-10)
    alone = periodicity.test(state, dt=0.005, transient="auto")
    np.testing.assert_allclose(alone.period, [1.15295, 1.15295, 1.15295 / 2], atol=2e-5)
    joint = periodicity.test(state, dt=0.005, transient="auto", joint=True)
    assert joint.status == "periodic"
    assert joint.period == pytest.approx(1.15295, abs=2e-5)
    assert joint.peaks == alone.peaks.max()
    assert joint.onset >= alone.onset.max() - 1.2


@pytest.mark.parametrize("n", [1000, 3000, 10_000, 100_000])
@pytest.mark.parametrize("ratio", [2**0.5, (1 + 5**0.5) / 2, np.e, np.pi])
@pytest.mark.parametrize("cycle", [10, 37.7])
def test_incommensurate_sines(cycle, ratio, n):
    u = np.arange(n) / cycle
    x = np.stack([sine(u), sine(u / ratio)])
    assert periodicity.test(x).periodic.all()
    assert periodicity.test(x, joint=True).status == "aperiodic"
    assert periodicity.test(x[0] + 1j * x[1]).status == "aperiodic"


def test_complex_series_is_its_two_parts():
    u = phases(23.71, 120)
    result = periodicity.test(sine(u / 2) + 1j * sine(u / 3))
    assert (result.status, result.peaks) == ("periodic", 3)
    assert result.period == pytest.approx(6 * 23.71, rel=1e-3)


@pytest.mark.parametrize("members", [2, 20])
def test_one_noisy_member_makes_the_state_nearly_periodic(members):
    u = phases(23.71, 200)
    x = sine(u + np.linspace(0, 1, members)[:, None]) * np.geomspace(1e3, 1, members)[:, None]
    x[-1] += 1e-3 * noise(u.size)
    assert periodicity.test(x, joint=True, near=None).period > 40
    result = periodicity.test(x, joint=True)
    assert result.status == "nearly_periodic"
    assert result.period == pytest.approx(23.71, rel=1e-4)


def test_small_split_in_one_member_is_the_state_s():
    u = phases(61.803, 100)
    x = np.stack([square(u), sine(u), sine(u) + 2e-3 * sine(u / 2 + 0.2)])
    result = periodicity.test(x, joint=True)
    assert (result.status, result.peaks) == ("periodic", 2)


def test_onset_waits_for_members_that_come_to_rest():
    x = np.stack([sine(phases(50.3, 100)), np.zeros(5030)])
    x[1, :1500] = noise(1500)
    result = periodicity.test(x, joint=True, transient="auto")
    assert result.status == "periodic"
    assert 1499 <= result.onset <= 1551
    x[0, 700:] = 1
    result = periodicity.test(x, joint=True, transient="auto")
    assert (result.status, result.onset) == ("constant", 1500)


def test_one_invalid_member_makes_it_invalid():
    x = np.stack([sine(phases(50.3, 100))] * 2)
    x[1, 300] = np.nan
    assert periodicity.test(x, joint=True, transient="auto").status == "invalid"


def test_maps_share_the_least_common_multiple():
    x = np.arange(1000) % np.array([[4], [1], [6], [10]])
    assert periodicity.test(x, joint=True, discrete=True).period == 60
