"""The vector kernels against their scalar twins. `.ci/run portable` does the same for ARM."""

import platform
import shlex
import subprocess
import sysconfig
from pathlib import Path

BASE = Path(__file__).parents[2] / "periodicity" / "_core" / "base"


def test_vector_kernels_equal_their_twins_and_stay_within_their_arrays(tmp_path):
    compiler, program = shlex.split(sysconfig.get_config_var("CC")), tmp_path / "twins"
    sources = [Path(__file__).with_name("kernel_twins.c"), *BASE.glob("kernels/*.c")]
    subprocess.run(
        [*compiler, "-O1", "-ffp-contract=off", "-I", BASE, *sources, "-o", program], check=True
    )
    checked = subprocess.check_output([program], text=True).split()
    assert ("portable" in checked) == (platform.machine() in ("x86_64", "aarch64", "arm64"))
