"""What each factor of the stopping rule costs, without any refinement."""

from unittest import mock

import numpy as np

from periodicity._sweeps.exploring import stopping

from . import maps
from .systems import TUNING

NAMES = ("FIRST_SAMPLES", "SOONEST", "USUAL", "CONFIRMING", "PROVING", "WANDERING")


def variants():
    """Each number at half and at twice its value. Of a factor, that is its excess over 1."""
    yield "As they are", {}
    for name in NAMES:
        value = getattr(stopping, name)
        base = 1 if isinstance(value, float) else 0
        for scale in (0.5, 2):
            other = base + scale * (value - base)
            yield f"`{name}` = {other:g}", {name: other}


def rows(count):
    for name, changed in variants():
        with mock.patch.dict(vars(stopping), changed):
            found = [maps.stopping_early(system, 129, count) for system in TUNING]
        agreement = np.mean([outcome.agreement for outcome in found])
        yield name, f"{agreement:.1%}", f"{np.mean([outcome.samples for outcome in found]):,.0f}"
