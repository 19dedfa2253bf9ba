"""The core against its twin in NumPy: the same row decides, on the same evidence."""

from functools import cache

import numpy as np
import pytest

from periodicity import describe
from periodicity._core.descriptions import Inquiries
from periodicity._core.regime.api import Reason
from periodicity._engine.settings import Settings

from ..effort import THOROUGH
from .runs import SINE, T, all_cases, hopf, roughened
from .twin.table import inquire

pytestmark = pytest.mark.filterwarnings("ignore::periodicity.SamplingWarning")

# Without noise, the forecasts and the roughness of a formula are those of its rounding errors.
FLOOR = 1e-7


@cache
def series():
    """Each with whether it is a map's. A quick run leaves out most of the random ones."""
    rng = np.random.default_rng(0)
    plain = [case for case in all_cases() if case.x.ndim == 1 and set(case.options) <= {"discrete"}]
    found = [(case.x.astype(float), bool(case.options)) for case in plain]
    found = found if THOROUGH else found[::5]
    found += [(x, False) for x in roughened(SINE + 0.3 * np.sin(0.618 * T), rng).values()]
    wander = np.cumsum(rng.normal(size=(2, 1500)), axis=1) / 30
    return [
        *found,
        (0 * T, False),
        (SINE + 3e-5 * np.sin(0.618 * T), False),
        (hopf(0.003, 3), False),
        (T * SINE, False),
        (np.exp(-T / 30) * SINE, False),
        (np.exp(-T / 30) * SINE + 0.01 * rng.normal(size=len(T)), False),
        (np.exp(-T / 150) * SINE + 0.02 * np.sin(T / 9), False),
        (np.exp(-T / 100) * SINE + 0.003 * np.sin(0.7 * T), False),
        (np.sin(T + 0.002 * np.sin(T * T / 300)), False),
        (np.sin(2 * np.arange(1500) + wander[0]) * (1 + wander[1] / 10), False),
        (np.sin(T) + 0.6 * np.sin(2**0.5 * T) + 0.6 * np.sin(3**0.5 * T + 1), False),
    ]


def evidence_of(x, discrete):
    settings = Settings.from_options(len(x), transient="auto", discrete=discrete)
    job = Inquiries([(x, None, None, None)], 0, settings)
    job.worker().run(0, 1)
    return job.evidence()[0]


def numbers_of(evidence, twin):
    """Yield a name, the core's number and the twin's."""
    ending, motion = evidence["ending"], evidence["motion"]
    yield "reference", 2 * ending["reference"], twin.ending.reference
    yield "revived", ending["revived"], twin.ending.revived
    if twin.state:
        for name in ("deviation", "rounding", "roughness", "resets"):
            yield name, evidence[name], getattr(twin.state, name)
        yield "error", evidence["error"], twin.state.returns.error
    if twin.reason == "fold leaves noise":
        fit = evidence["cycle"]["fit"]
        for name in ("period", "residual", "spare"):
            yield name, fit[name], getattr(twin.state.cycle.fit, name)
        yield "size", fit["structure"]["size"], twin.state.cycle.fit.structure.size
    if twin.motion:
        yield "lag", motion["nearest"]["lag"], twin.motion.nearest.lag
        yield "scatter", motion["nearest"]["scatter"]["whole"], twin.motion.nearest.scatter.whole
        yield "closest", motion["order"]["closest"], twin.motion.order.closest
    if twin.reason in ("neighbours part", "no order", "formless scatter"):
        yield "bend", motion["order"]["bend"], twin.motion.order.bend
        yield "echo", motion["forecast"]["echo"], twin.motion.forecast.echo
        yield "foresight", motion["foresight"], twin.motion.foresight
        for name in ("skill", "nonlinearity", "separation"):
            yield name, motion["closeness"][name], getattr(twin.motion.closeness, name)


def test_the_twin_agrees():
    disagreements, reasons = [], set()
    for index, (x, discrete) in enumerate(series()):
        twin = inquire(x, discrete)
        reasons.add(reason := describe(x, discrete=discrete, details=True).reason)
        if reason != twin.reason:
            disagreements.append((index, reason, twin.reason))
            continue
        for name, own, other in numbers_of(evidence_of(x, discrete), twin):
            if own != pytest.approx(other, rel=1e-3, abs=FLOOR, nan_ok=True):
                disagreements.append((index, name, own, other))
    assert disagreements == []
    # These two rows need a drive, and bad samples.
    rows = {reason.name.lower().replace("_", " ") for reason in Reason}
    assert rows - reasons == {"not locked to the drive", "invalid samples"}
