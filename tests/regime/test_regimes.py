"""Runs whose regime is known get it, by few rules."""

import pytest

from .runs import all_cases
from .twin.numbers import SIZES, THRESHOLDS


@pytest.mark.filterwarnings("ignore::periodicity.SamplingWarning")
def test_every_run_is_described_rightly():
    assert [index for index, case in enumerate(all_cases()) if not case.holds()] == []


def test_few_numbers_decide_a_regime():
    assert 30 < len(THRESHOLDS) + len(SIZES) <= 50
