"""The thresholds and sizes, read from the core's source so that there is one of each."""

import re
from types import SimpleNamespace

from benchmarks.overriding import ROOT

CORE = ROOT / "periodicity" / "_core"


def numbers_in(path):
    text = (CORE / path).read_text("utf-8")
    found = re.findall(r"^(?:cdef public double| +) ([A-Z_]+) = ([\d.e-]+)", text, re.MULTILINE)
    return {name: int(value) if value.isdigit() else float(value) for name, value in found}


THRESHOLDS, SIZES = numbers_in("regime/thresholds.pxi"), numbers_in("measure/sizes.pxd")
N = SimpleNamespace(**THRESHOLDS, **SIZES, LONGEST_LAG=SIZES["MOST_RETURNS"] // 4)
