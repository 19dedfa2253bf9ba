"""Tell whether simulated time series are strictly periodic, and with which period."""

from periodicity import _accessor, compat, examples  # noqa: F401 (_accessor registers itself)
from periodicity._arrays import complies, fold, test
from periodicity._describe import describe
from periodicity._engine.description import Description
from periodicity._engine.hint import TransientWarning
from periodicity._engine.result import Result
from periodicity._engine.sampling import SamplingWarning
from periodicity._marker import marker_test
from periodicity._sweeps.exploring.calls import explore, settle
from periodicity._table import open_table
from periodicity._version import __version__
from periodicity._xarray.resampling import from_runs

__all__ = [
    "Description",
    "Result",
    "SamplingWarning",
    "TransientWarning",
    "__version__",
    "compat",
    "complies",
    "describe",
    "examples",
    "explore",
    "fold",
    "from_runs",
    "marker_test",
    "open_table",
    "settle",
    "test",
]
