"""How long the tests search. `.ci/run` sets PERIODICITY_THOROUGH=1."""

import itertools
import os

import pytest
from hypothesis import settings

THOROUGH = os.environ.get("PERIODICITY_THOROUGH") == "1"

only_if_thorough = pytest.mark.skipif(not THOROUGH, reason="slow; set PERIODICITY_THOROUGH=1")


def examples(count):
    """Try so many examples in a thorough run, and a fifth of them otherwise."""
    return settings(max_examples=count if THOROUGH else count // 5)


def crossed(every, **axes):
    """Parametrise with all combinations in a thorough run, and one in `every` of them otherwise.

    Each value is still tried if another axis has at least `every` values.
    """
    combinations = itertools.product(*map(enumerate, axes.values()))
    kept = [
        tuple(value for _, value in combination)
        for combination in combinations
        if THOROUGH or sum(index for index, _ in combination) % every == 0
    ]
    return pytest.mark.parametrize(tuple(axes), kept)
