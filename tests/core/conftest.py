import ctypes
import shlex
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

KERNELS = ["0", "1", "scalar"]  # values of PERIODICITY_PORTABLE


def compile_plain_search(folder):
    library = Path(folder, "plain_search.so")
    source = Path(__file__).with_name("plain_search.c")
    compiler = shlex.split(sysconfig.get_config_var("CC"))
    subprocess.run([*compiler, "-O2", "-shared", "-fPIC", source, "-o", library], check=True)
    function = ctypes.CDLL(str(library)).first_interval
    whole, address = ctypes.c_int64, ctypes.c_void_p
    function.argtypes = [address, whole, whole, ctypes.c_double, whole, address]
    function.restype = None

    def plain_search(x, sigma, max_period):
        members = np.ascontiguousarray(np.atleast_2d(x), float)
        bounds = np.zeros(4, np.int64)
        function(members.ctypes.data, *members.shape, sigma, max_period, bounds.ctypes.data)
        return tuple(bounds.tolist())

    return plain_search


@pytest.fixture(scope="session")
def plain_search(tmp_path_factory):
    return compile_plain_search(tmp_path_factory.mktemp("plain"))


@pytest.fixture(params=KERNELS)
def path(request, monkeypatch):
    """Run a test once with each set of kernels."""
    monkeypatch.setenv("PERIODICITY_PORTABLE", request.param)
