"""What is written out for users agrees with the one definition of options, fields and statuses."""

import dataclasses
import inspect
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import periodicity
from periodicity._cli import arguments
from periodicity._cli.wording import flag_of, in_terms_of_flags
from periodicity._engine.description import (
    DESCRIPTION_FIELDS,
    DETAIL_FIELDS,
    EXTREMA_FIELDS,
    REGIMES,
)
from periodicity._engine.options import OPTIONS
from periodicity._engine.result import FIELDS, STATUSES

DOCS = Path(__file__).parents[2] / "docs"
X = xr.DataArray(np.sin(np.arange(100.0)), dims="time")
DEFAULTS = {name: option.default for name, option in OPTIONS.items()}
METHODS = [X.periodicity.test, X.periodicity.classify, X.periodicity.fold, X.periodicity.plot]
DESCRIBING = [periodicity.describe, X.periodicity.describe, X.periodicity.extrema]


def defaults_of(call):
    return {name: p.default for name, p in inspect.signature(call).parameters.items()}


@pytest.mark.parametrize("call", [periodicity.test, *METHODS, *DESCRIBING])
def test_a_call_that_tests_takes_and_explains_every_option(call):
    expected = DEFAULTS | ({"dt": 1} if inspect.isfunction(call) else {})
    expected |= {"transient": "auto"} if call in DESCRIBING else {}
    if call == X.periodicity.extrema:
        del expected["joint"]
    own = {"x", "axis", "dim", "prefix", "compute", "period", "points", "ax", "kind", "hue"}
    own |= {"forcing", "details", "count"}
    assert {n: value for n, value in defaults_of(call).items() if n not in own} == expected
    headings = re.findall(r"^(\w+(?:, \w+)*)(?: : .*)?$", inspect.getdoc(call), re.MULTILINE)
    assert set(expected) <= set(", ".join(headings).split(", "))


@pytest.mark.parametrize("call", [periodicity.complies, periodicity.fold])
def test_other_calls_have_the_same_defaults(call):
    shared = {name: value for name, value in defaults_of(call).items() if name in OPTIONS}
    assert shared.items() <= (DEFAULTS | {"dt": 1}).items()


def test_every_option_has_a_flag_with_its_default(monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert arguments.options_of(arguments.parse([])) == DEFAULTS


def test_the_manual_lists_them_all():
    flags, results = ((DOCS / p).read_text("utf-8") for p in ("command-line.md", "results.md"))
    assert [name for name in OPTIONS if f"`{flag_of(name)}" not in flags] == []
    recorded = [name for name, option in OPTIONS.items() if option.affects_results]
    names = [*recorded, *FIELDS, *DESCRIPTION_FIELDS, *DETAIL_FIELDS, *EXTREMA_FIELDS]
    names += [f'"{word}"' for word in (*STATUSES, *REGIMES)]
    assert [name for name in names if f"`{name}`" not in results] == []


def test_a_result_has_the_fields():
    assert [f.name for f in dataclasses.fields(periodicity.Result)] == [*FIELDS, "fractions"]
    result = periodicity.test([X.values], transient=0)
    assert {n: getattr(result, n).dtype for n in FIELDS} == {n: f.dtype for n, f in FIELDS.items()}


def test_a_description_has_the_fields():
    fields = DESCRIPTION_FIELDS | DETAIL_FIELDS
    assert [f.name for f in dataclasses.fields(periodicity.Description)] == list(fields)
    runs = periodicity.describe([X.values], forcing=2 * np.pi, details=True)
    assert {n: getattr(runs, n).dtype for n in fields} == {n: f.dtype for n, f in fields.items()}


def test_an_error_carries_its_options_even_from_another_process():
    with pytest.raises(ValueError) as caught:
        X.periodicity.test(min_period=9, max_period=8)
    error = pickle.loads(pickle.dumps(caught.value))
    assert type(error) is ValueError
    assert error.args[0].options == ["max_period", "min_period"]
    assert str(error) == "max_period=8.0 must exceed min_period=9.0; raise it"
    assert in_terms_of_flags(error) == "--max-period 8.0 must exceed --min-period 9.0; raise it"
