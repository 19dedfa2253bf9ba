"""Each layer of the package imports only from those before it."""

import ast
import subprocess
import sys
from pathlib import Path

import periodicity

PACKAGE = Path(periodicity.__file__).parent
LAYERS = [
    {"_version"},
    {"_core"},
    {"_engine"},
    {"_arrays", "_resample"},
    {"_describe"},
    {"_xarray"},
    {"_sweeps"},
    {"_plot", "_table", "_marker", "compat", "examples"},
    {"_accessor"},
    {"_cli"},
    {"__init__", "__main__"},
]
RANKS = {name: rank for rank, layer in enumerate(LAYERS) for name in layer}
LABELLED = {"xarray", "pandas", "dask"}


def imports(source, package):
    """Yield the absolute name of everything that the source imports, as a list of its parts."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


def breaches(path, source):
    parts = path.removesuffix(".py").split("/")
    own = parts[0]
    assert own in RANKS, f"give {own} its place in LAYERS and in docs/contributing.md"
    for top, *rest in imports(source, ["periodicity", *parts[:-1]]):
        if top in LABELLED and RANKS[own] < RANKS["_xarray"]:
            yield path, top
        if top == "periodicity":
            other = rest[0] if rest and rest[0] in RANKS else "__init__"
            if other != own and RANKS[other] >= RANKS[own]:
                yield path, other


def test_the_package_keeps_to_its_layers():
    sources = {
        path.relative_to(PACKAGE).as_posix(): path.read_text("utf-8")
        for pattern in ("*.py", "*.pyi")
        for path in PACKAGE.rglob(pattern)
    }
    assert "_engine/sweep.py" in sources
    assert [found for path, source in sources.items() for found in breaches(path, source)] == []


def test_a_breach_is_found():
    source = """
import xarray
from periodicity import _core, test
from .._plot import plot
from . import result
def late():
    import periodicity._cli.rows
"""
    found = {other for _, other in breaches("_engine/sweep.py", source)}
    assert found == {"xarray", "__init__", "_plot", "_cli"}


def test_starting_up_leaves_scipys_slow_modules_unloaded():
    code = "import sys, periodicity._cli.command; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    loaded = set(done.stdout.split())
    assert "periodicity._sweeps.attractors.call" in loaded
    assert not loaded & {"scipy.interpolate", "scipy.optimize", "scipy.spatial", "scipy.ndimage"}
