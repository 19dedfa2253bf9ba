"""Every threshold is pinned: when it is far off, a run whose regime is known is misjudged."""

import pytest

from benchmarks.overriding import scaled, threshold_names
from periodicity._core.regime import api

from .runs import all_cases

# The factors, down and up, where they are not 4. None is a side that these runs do not pin.
MARGINS = {
    "WELL_RESOLVED": (None, 100),
    "RESOLVED": (None, 16),
    "SOLVER_ERROR": (16, 4),
    "STEADY": (16, 4),
    "LATE_CHANGE": (4, None),
    "FAR": (None, 4),
    "CLOSE": (100, None),
    "LONGER": (4, None),
    "ABOVE_FLOOR": (None, 4),
    "BRISK": (4, None),
    "ONE_MODE": (1e8, 1e4),
    "SECOND_MODE": (None, 1e6),
    "OVERDAMPED": (16, None),
    "NARROW_SKILL": (16, 4),
    "SEPARATION": (None, 16),
    "WIDE_SEPARATION": (None, 4),
    "ROUGH": (None, 4),
    "VERY_SMOOTH": (None, 4),
    "BOUNDED": (16, 16),
    "PREDICTABLE": (16, None),
    "STATIONARY": (4, None),
    "ENOUGH_RETURNS": (None, 4),
}


def test_every_run_is_described_rightly():
    assert [index for index, case in enumerate(all_cases()) if not case.holds()] == []


def moves():
    for name in threshold_names("regime"):
        down, up = MARGINS.get(name, (4, 4))
        yield from ((name, factor) for factor in (down and 1 / down, up) if factor)


@pytest.mark.parametrize(("name", "factor"), list(moves()))
def test_a_threshold_that_is_off_misjudges_a_run(name, factor):
    cases = all_cases()
    with scaled(api, name, factor):
        assert not all(case.holds() for case in cases)
