"""An adaptive solver's steps can lock to a multiple of the period, so that its error repeats."""

import numpy as np
import pytest

import periodicity

from .signals import loose_run, lorenz, phases, roessler, run, with_locked_error


@pytest.mark.parametrize("cycle", [11.37, 14.71, 23.71, 61.803, 247.3])
@pytest.mark.parametrize(("cycles", "steps"), [(2, 17), (3, 22), (7, 58)])
@pytest.mark.parametrize("size", [3e-3, 1e-4])
def test_error_that_repeats_is_no_split_at_any_sampling(size, cycles, steps, cycle):
    x = with_locked_error(phases(cycle, 420), cycles, steps, size)
    assert periodicity.test(x, near=None).period > 1.5 * cycle
    result = periodicity.test(x)
    assert result.status == "nearly_periodic"
    assert result.period == pytest.approx(cycle, rel=1e-3)


def test_lorenz_at_default_tolerances():
    times = np.arange(0, 60, 0.01)
    rhos = [250.354, 265.854, 312.354]
    x = np.array([loose_run(lorenz, rho, (1, 1, 1), times)[0, 3000:] for rho in rhos])
    periods = np.array([0.460, 0.446, 0.412])
    assert periodicity.test(x[0], dt=0.01, near=None).period == pytest.approx(3 * 0.46, rel=5e-3)
    for step in (1, 2, 3):
        # The solver's error may exceed `near`. There is no period then, and never a multiple.
        found = periodicity.test(x[:, ::step], dt=0.01 * step).period
        assert np.isfinite(found).any()
        np.testing.assert_allclose(np.where(np.isnan(found), periods, found), periods, rtol=5e-3)
        lenient = periodicity.test(x[:, ::step], dt=0.01 * step, near=0.05)
        np.testing.assert_allclose(lenient.period, periods, rtol=5e-3)


@pytest.fixture(scope="module")
def sixteen_peaks():
    return run(roessler, 4.19, (1, 1, 1), np.arange(0, 3000, 0.1), 1e-9)[0, 20_000:]


@pytest.mark.parametrize("step", [1, 2, 3, 4])
def test_small_true_split_survives_coarse_sampling(step, sixteen_peaks):
    result = periodicity.test(sixteen_peaks[::step], dt=0.1 * step)
    assert result.peaks == 16
    assert result.period == pytest.approx(92.87, rel=1e-3)
