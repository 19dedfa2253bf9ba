"""What users do to a run before they describe it. Nothing here asks `describe`."""

import zlib
from functools import partial

import numpy as np
from scipy.signal import find_peaks

LARGE = 0.2  # the share of the range that a swing must exceed to count as a cycle
FEWEST_CYCLES = 5  # a ring-down that is slower would be thinned to a handful of samples


def centred(x, wrap):
    """An angle cut opposite to its mean, so that a small swing across zero stays small."""
    if not wrap:
        return x
    mean = wrap * np.angle(np.exp(2j * np.pi * x / wrap).mean()) / (2 * np.pi)
    return (x - mean + wrap / 2) % wrap - wrap / 2


def samples_per_cycle(run):
    """Between the large swings of the second half, or in a fixed point's ring-down; else None."""
    if run.truth.regime == "fixed_point":
        turn = run.truth.frequency * run.dt
        return 1 / turn if turn * len(run.x) >= FEWEST_CYCLES else None
    if not np.isfinite(run.x).all():
        return None
    x = centred(run.x[len(run.x) // 2 :], run.system.wrap)
    peaks = find_peaks(x, prominence=LARGE * np.ptp(x))[0]
    return np.diff(peaks).mean() if len(peaks) > 2 else None


def unchanged(run, rng):
    return run


def huge_first_sample(run, rng):
    if run.system.wrap or not np.isfinite(run.x).all():
        return None
    x = run.x.copy()
    x[0] += rng.choice((-1000, 1000)) * np.ptp(x)
    return run._replace(x=x)


def thinned(fewest, most, run, rng):
    if run.system.kind not in ("flow", "delay") or not (samples := samples_per_cycle(run)):
        return None
    factors = range(int(np.ceil(samples / most)), int(samples / fewest) + 1)
    if not factors:
        return None
    factor = factors[rng.integers(len(factors))]
    return run._replace(x=run.x[::factor].copy(), dt=factor * run.dt)


def noisy(share, run, rng):
    if not np.isfinite(run.x).all():
        return None
    deviation = centred(run.x, run.system.wrap).std()
    return run._replace(x=run.x + share * deviation * rng.normal(size=len(run.x)))


def three_digits(run, rng):
    x = run.x % run.system.wrap if run.system.wrap else run.x
    return run._replace(x=np.array([float(f"{value:.3g}") for value in x.tolist()]))


def last_cycles(run, rng):
    if run.truth.regime == "fixed_point" or not (samples := samples_per_cycle(run)):
        return None
    count = int(np.ceil(rng.uniform(15, 30) * samples))
    return run._replace(x=run.x[-count:].copy()) if count < len(run.x) else None


# These keep a run's span and lose some of its detail.
DEGRADING = {
    "12 to 30 samples a cycle": partial(thinned, 12, 30),
    "6 to 10 samples a cycle": partial(thinned, 6, 10),
    "0.1% noise": partial(noisy, 0.001),
    "1% noise": partial(noisy, 0.01),
    "5% noise": partial(noisy, 0.05),
    "Three digits": three_digits,
}
CONDITIONS = {
    "Clean": unchanged,
    "One huge first sample": huge_first_sample,
    **DEGRADING,
    "The last 15 to 30 cycles": last_cycles,
}


def under(label, run, seed):
    """The run under a condition, or None, with draws that depend on no other run."""
    key = f"{run.system.name} {run.parameter:.12g} {label}"
    return CONDITIONS[label](run, np.random.default_rng([seed, zlib.crc32(key.encode())]))
