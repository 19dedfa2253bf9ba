"""Which runs share an attractor."""

import numpy as np
import pytest

from periodicity._sweeps.attractors import search

from .ensembles import (
    T,
    agree,
    approaching,
    dataset,
    find,
    iterated,
    mixed,
    phases,
    solved,
    uniform,
    wells,
)

SIDES = np.resize([1, -1, 1], 24)
SIGN = SIDES[:, None]
ANGLE = phases(24)


def with_noise(ds, share=0.01):
    rng = np.random.default_rng(1)
    return ds.map(lambda x: x + share * x.std("time") * x.copy(data=rng.normal(size=x.shape)))


def spikes(angle):
    return np.exp(40 * (np.cos(angle / 4) - 1))


PAIRS = {
    "mirror cycles": [SIGN * (np.cos(ANGLE) + 0.1 * np.cos(2 * ANGLE))],
    "nested cycles": [(1 + 0.05 * SIGN) * np.cos(ANGLE)],
    "one circle, both ways round": [np.cos(ANGLE), SIGN * np.sin(ANGLE)],
    "one shape, two periods": [np.cos(ANGLE * (1 + 0.2 * SIGN))],
    "mostly one path, but opposite spikes": [np.cos(ANGLE / 4), SIGN * spikes(ANGLE)],
    "mirror tori": [SIGN + np.cos(ANGLE) + 0.4 * np.cos(2**0.5 * ANGLE + SIGN)],
    "a cycle inside a torus": [np.cos(ANGLE) + 0.3 * (SIGN > 0) * np.cos(ANGLE / 2**0.5)],
    "rest on the level that a cycle passes": [(SIGN > 0) * np.cos(ANGLE)],
}


@pytest.mark.parametrize("is_noisy", [False, True])
@pytest.mark.parametrize("pair", PAIRS)
def test_lookalikes_are_two_attractors(pair, is_noisy):
    ds = dataset(*map(approaching, PAIRS[pair]))
    assert agree(find(with_noise(ds) if is_noisy else ds).basin, SIDES)


@pytest.mark.parametrize("samples", [6, 12, 12.3, 50])
def test_shifted_copies_are_one_even_if_the_samples_keep_step(samples):
    angle = phases(30, 2 * np.pi * np.arange(1000) / samples)
    found = find(dataset(approaching(np.cos(angle) + 0.3 * np.sin(2 * angle))))
    assert found.fraction.values.tolist() == [1]


def test_duffings_five_cycles():
    def law(x, v, t):
        return v, 0.2 * np.cos(t) - 0.08 * v - x**3

    known = [[-0.21, 1.05, -0.67, -0.46, -0.43], [0.02, 0.77, 0.02, 0.30, 0.12]]
    starts = np.hstack([known, uniform(0, 1, 2, 60) * [[2], [1.5]] - [[1], [0.5]]])
    ds = solved(law, *starts, step=np.pi / 10, length=2000)
    found = find(ds, forcing=2 * np.pi)
    assert sorted(found.locking.values.tolist()) == [1, 1, 2, 2, 3]
    assert len(set(found.basin.values[:5].tolist())) == 5 and found.fraction.sum() > 0.95
    assert agree(find(ds.x).basin[found.basin >= 0], found.basin[found.basin >= 0])


@pytest.mark.parametrize(("gain", "count"), [(2.5, 2), (2.8, 1)])
def test_mirror_chaos_is_two_attractors_until_it_merges(gain, count):
    ds = iterated(lambda x: (gain * x - x**3,), uniform(-1.5, 1.5, 60))
    found = find(ds, discrete=True)
    assert found.regime.values.tolist() == ["chaotic"] * count
    assert agree(found.basin, (ds.x[:, -1] > 0) * (count == 2))


def test_lobes_are_one_attractor_if_a_few_runs_show_the_way_between_them():
    ds = iterated(lambda x: (2.5983 * x - x**3,), uniform(-1.5, 1.5, 200))
    changes = (ds.x[:, 300:] > 0).any("time") & (ds.x[:, 300:] < 0).any("time")
    assert 0 < changes.mean() < 0.95
    assert find(ds, discrete=True).sizes["attractor"] == 1


def test_a_network_with_many_attractors():
    starts = uniform(-2, 2, 4, 200)
    found = find(dataset(*(wells(own, T[:400]) for own in starts), time=T[:400]))
    assert agree(found.basin, 2 ** np.arange(4) @ (starts > 0)) and found.sizes["attractor"] == 16


def test_one_run_among_thousands_is_enough():
    starts = np.r_[uniform(0.1, 2, 3000), -0.5]
    found = find(dataset(wells(starts, T[:400:4]), time=T[:400:4]))
    assert found.fraction.values * 3001 == pytest.approx([3000, 1]) and found.example[1] == 3000


def test_neither_units_nor_an_idle_variable_matter():
    ds, truth = mixed()
    noise = np.random.default_rng(2).normal(size=ds.x.shape)
    assert agree(find(ds.assign(x=1e-9 * ds.x, y=1e9 + 1e7 * ds.y, z=0 * ds.x)).basin, truth)
    starts = uniform(-2, 2, 12)
    assert agree(find(dataset(wells(starts), 1 + 1e-15 * noise)).basin, starts > 0)


def test_wild_excursions_of_some_runs_do_not_blur_the_others():
    def newton(x, y):
        z = x + 1j * y
        z -= (z**12 - 1) / (12 * z**11)
        return z.real, z.imag

    found = find(iterated(newton, *uniform(-1.5, 1.5, 2, 1500), length=200), discrete=True)
    roots = found.where(found.regime == "fixed_point", drop=True)
    assert np.hypot(roots.x_average, roots.y_average).values == pytest.approx(np.ones(12), abs=1e-3)


def test_whole_turns_of_an_angle_make_no_difference():
    rests = approaching(np.pi + 2 * np.pi * np.arange(-3, 3)[:, None] + 0 * T)
    turning = phases(12)
    turning = approaching(SIGN[:12] * (turning + 0.3 * np.sin(turning)))
    angles = np.vstack([rests, turning])
    for x in (angles, angles % (2 * np.pi)):
        assert agree(find(dataset(x), wrap=2 * np.pi).basin, [0] * 6 + SIDES[:12].tolist())


def test_the_order_of_the_runs_changes_nothing():
    ds = dataset(approaching(PAIRS["mirror tori"][0][:20] * np.resize([1, 1, 1, -1], 20)[:, None]))
    ds = dataset(np.vstack([ds.x, -ds.x]))  # equal basins
    found, order = find(ds), np.random.default_rng(3).permutation(40)
    shuffled = find(ds.isel(start=order))
    assert shuffled.drop_vars(["basin", "example"]).equals(found.drop_vars(["basin", "example"]))
    assert (shuffled.basin == found.basin[order]).all()
    assert (order[shuffled.example] == found.example).all()


def test_too_many_attractors_are_reported(monkeypatch):
    monkeypatch.setattr(search, "MOST_OUTLINES", 2)
    with pytest.warns(UserWarning, match="attractors, and the runs of the others stay open"):
        assert find(mixed()[0]).sizes["attractor"] == 2
