"""Change a threshold of the compiled core for a moment."""

import ctypes
import re
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]


def threshold_names(folder):
    source = ROOT / "periodicity" / "_core" / folder / "thresholds.pxi"
    return re.findall(r"^cdef public double (\w+)", source.read_text("utf-8"), re.MULTILINE)


@contextmanager
def scaled(extension, name, factor):
    threshold = ctypes.c_double.in_dll(ctypes.CDLL(extension.__file__), name)
    value = threshold.value
    threshold.value = factor * value
    try:
        yield
    finally:
        threshold.value = value
