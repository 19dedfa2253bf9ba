"""Other ways to sort the same runs. Each gets the escapes for free, and sorts the rest."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

from .scoring import Score
from .systems import ESCAPE

SMALLEST_CLUSTERS = (5, 15, 50, 150)


def late_values(system, ds, truth):
    """Return (run, variable, time), with each angle as its cosine and sine."""
    wrap = system.options.get("wrap", {})
    late = ds.isel(start=truth != ESCAPE, time=slice(ds.sizes["time"] // 2, None))
    series = []
    for name, x in late.items():
        is_angle = name in wrap if isinstance(wrap, dict) else True
        series += [np.cos(x.values), np.sin(x.values)] if is_angle else [x.values]
    return np.stack(series, axis=1)


def scored(labels, truth):
    everything = np.full(len(truth), labels.max() + 1)
    everything[truth != ESCAPE] = labels
    return Score.of(everything, truth)


def hdbscan(system, ds, truth):
    """Return a score for each setting."""
    from sklearn.cluster import HDBSCAN

    x = late_values(system, ds, truth)
    features = np.hstack([f(x, axis=2) for f in (np.mean, np.std, np.min, np.max)])
    # Each variable gets one scale. Scaling each feature would blow up those that are constant.
    features /= np.tile(np.maximum(np.ptp(x, axis=(0, 2)), 1e-3), 4)
    scores = {}
    for size in SMALLEST_CLUSTERS:
        for single in (False, True):
            method = HDBSCAN(min_cluster_size=size, allow_single_cluster=single, copy=True)
            scores[size, single] = scored(method.fit_predict(features), truth)
    return scores


def pybasin(python, cases):
    """Its defaults take 1,000 samples, so it gets the last 1,000 of each run."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{i}.npy") for i in range(len(cases))]
        for path, (late, _) in zip(paths, cases, strict=True):
            np.save(path, late)
        script = Path(__file__).with_name("with_pybasin.py")
        subprocess.run([python, "-I", script, *paths], check=True, stdout=subprocess.DEVNULL)
        return [scored(np.load(p), truth) for p, (_, truth) in zip(paths, cases, strict=True)]
