"""The compiled core: plain numbers, times in samples. docs/algorithm.md has the arguments."""

from importlib.util import find_spec

if find_spec(f"{__name__}.batch") is None:
    raise ImportError(
        f"periodicity's core is not compiled in {__path__[0]}. If that is a clone, either start "
        "Python in another folder, or build the core there with `pip install -e .`"
    )
