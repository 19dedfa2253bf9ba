"""Wrong arguments get an error that names the cause and the remedy."""

import numpy as np
import pytest

import periodicity

X = np.sin(np.arange(100.0))


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"sigma": -1}, ValueError, "sigma=-1 .*; give the largest absolute error"),
        ({"sigma": np.nan}, ValueError, "sigma=nan"),
        ({"sigma": np.inf}, ValueError, "sigma=inf"),
        ({"sigma": "1"}, TypeError, "sigma='1' is not a number"),
        ({"sigma": True}, TypeError, "sigma=True is not a number"),
        ({"sigma": [1, 2]}, ValueError, r"sigma of shape \(2,\).*one for each series"),
        ({"sigma": np.ma.masked}, ValueError, "sigma has masked values"),
        ({"rtol": -1e-3}, ValueError, "rtol=-0.001"),
        ({"rtol": np.nan}, ValueError, "rtol=nan"),
        ({"dt": 0}, ValueError, "dt=0 must be finite and positive"),
        ({"dt": np.timedelta64(1, "s")}, TypeError, "dt=.* is not a plain number"),
        ({"max_period": 100}, ValueError, "max_period=100 exceeds the time span of 99; lower"),
        ({"max_period": 2}, ValueError, "max_period=2 must exceed 2 × dt"),
        ({"min_period": 9, "max_period": 8}, ValueError, "max_period=8 must exceed min_period=9;"),
        ({"min_period": 60}, ValueError, "min_period=60 leaves nothing.*give a max_period"),
        ({"transient": "soon"}, ValueError, "transient='soon'.*\"auto\""),
        ({"transient": -1}, ValueError, "transient=-1"),
        ({"transient": 100}, ValueError, "transient=100 leaves nothing"),
        ({"near": 1}, ValueError, "near=1 must be below 1"),
        ({"near": True}, TypeError, "near=True"),
        ({"discrete": "yes"}, TypeError, "discrete='yes'"),
        ({"workers": 0}, ValueError, "workers=0.*None for all"),
        ({"workers": 1.5}, TypeError, "workers=1.5"),
        ({"progress": "yes"}, TypeError, "progress='yes'"),
        ({"axis": 1}, ValueError, "axis=1 is not an axis"),
        ({"axis": "time"}, TypeError, "axis='time'"),
        ({"joint": 0}, ValueError, "joint=0 includes the time axis"),
    ],
)
def test_options(options, error, message):
    with pytest.raises(error, match=message):
        periodicity.test(X, **options)


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        (["1", "2"], TypeError, "text.*astype"),
        ([1, None], TypeError, "not numbers"),
        (np.arange(5).astype("M8[s]"), TypeError, "not numbers"),
        (3.0, ValueError, "single value"),
        ([[1, 2, 3], [1, 2]], ValueError, "pad them with NaN"),
        (np.broadcast_to(0.0, 2**31), ValueError, r"2147483648 samples.*test a part"),
    ],
)
def test_data(x, error, message):
    with pytest.raises(error, match=message):
        periodicity.test(x)


@pytest.mark.parametrize("function", [periodicity.complies, periodicity.fold])
@pytest.mark.parametrize("period", [0, -3, np.inf, "3"])
def test_periods(function, period):
    with pytest.raises((ValueError, TypeError), match=f"period={period!r}"):
        function(X, period)


def test_fold_takes_one_series():
    with pytest.raises(ValueError, match="takes one series; select one"):
        periodicity.fold([X, X], 3)


def test_pytest_does_not_collect_the_imported_function(pytester):
    pytester.makepyfile(
        "from periodicity import test\n\n"
        "def test_own():\n    assert test([1] * 9).status == 'constant'\n"
    )
    pytester.runpytest().assert_outcomes(passed=1)
