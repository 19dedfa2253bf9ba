"""Runs from many starts, written down or iterated in NumPy, whose attractors are known."""

import numpy as np
import xarray as xr

T = np.arange(1000) / 4


def dataset(*variables, time=T):
    named = zip("xyzw", variables, strict=False)
    return xr.Dataset({name: (("start", "time"), x) for name, x in named}, {"time": time})


def uniform(low, high, *shape):
    return np.random.default_rng(0).uniform(low, high, shape)


def approaching(targets, time=T, rate=0.2):
    """Add a transient of its own to each run."""
    return targets + uniform(0.5, 1.5, len(targets), 1) * np.exp(-rate * time)


def phases(count, time=T):
    return time + uniform(0, 100, count, 1)


def wells(starts, time=T):
    """The solutions of x' = (x - x³) / 5, which has a saddle at 0."""
    x0 = np.asarray(starts, float)[:, None]
    return x0 / np.sqrt(x0**2 + (1 - x0**2) * np.exp(-0.4 * time))


def iterated(step, *starts, length=600):
    states = [starts]
    with np.errstate(all="ignore"):
        for _ in range(length - 1):
            states.append(step(*states[-1]))
    return dataset(*np.transpose(states, (1, 2, 0)), time=np.arange(length))


def solved(law, *starts, step, length):
    """Runge and Kutta's classical method. The time is the last variable, and is left out."""

    def advance(*state):
        def slope(at):
            return np.array([*law(*at), np.ones_like(at[-1])])

        state = np.array(state)
        a = slope(state)
        b = slope(state + step / 2 * a)
        c = slope(state + step / 2 * b)
        return state + step / 6 * (a + 2 * b + 2 * c + slope(state + step * c))

    runs = iterated(advance, *starts, np.zeros_like(starts[0]), length=length)
    return runs[list(runs)[:-1]].assign_coords(time=np.arange(length) * step)


def mixed(count=12):
    """Rest at 2, a small cycle, and a large one around it, in the proportion 1 : 2 : 3."""
    truth = np.resize([0, 0, 0, 1, 1, 2], count)
    radius, centre = np.array([[1.0], [0.4], [0]])[truth], 2.0 * (truth == 2)[:, None]
    angle = phases(count)
    x, y = approaching(centre + radius * np.cos(angle)), approaching(radius * np.sin(angle))
    return dataset(x, y), truth


def find(ds, **options):
    return ds.periodicity.attractors(**{"over": "start"} | options)


def agree(basin, truth):
    """Whether both sort the runs alike, and none is open."""
    basin, truth = np.ravel(basin).tolist(), np.ravel(truth).tolist()
    pairs = set(zip(basin, truth, strict=True))
    return -1 not in basin and len(pairs) == len(set(basin)) == len(set(truth))
