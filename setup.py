"""Compile the core.

PERIODICITY_CHECKED=1 gives a build with bounds checks and sanitizers.
PERIODICITY_STABLE_ABI=1 gives one for CPython 3.11 and all later versions, on Linux or macOS.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CORE = Path("periodicity", "_core")
CHECKED = os.environ.get("PERIODICITY_CHECKED") == "1"
STABLE_ABI = os.environ.get("PERIODICITY_STABLE_ABI") == "1"

# Fused multiply-add would make results at exactly the allowance depend on the processor.
flags = ["-O3", "-g0", "-ffp-contract=off"]
# Nothing reads errno or traps. Saying so lets more loops vectorise, and changes no value.
flags += ["-fno-math-errno", "-fno-trapping-math"]
if sys.platform == "win32":
    flags = []
link_flags = []
if CHECKED:
    link_flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    # Python's own flags make signed overflow wrap, which would hide it from the sanitizer.
    flags += [*link_flags, "-O1", "-g", "-fno-wrapv", "-DPERIODICITY_CHECKED"]
if STABLE_ABI:
    # A call outside that ABI must fail here, and not on a user's later Python.
    flags += ["-DPy_LIMITED_API=0x030B0000", "-Werror=implicit-function-declaration"]

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [path.as_posix() for path in (source, *sorted(source.parent.glob("kernels/*.c")))],
        include_dirs=[(CORE / "base").as_posix()],
        depends=[header.as_posix() for header in sorted(CORE.rglob("*.h"))],
        extra_compile_args=flags,
        extra_link_args=link_flags,
        py_limited_api=STABLE_ABI,
    )
    for source in sorted(CORE.rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            # Threads share only the input and the stop flag, and write to different results.
            "freethreading_compatible": True,
        },
    ),
    options={
        "build_ext": {"parallel": os.cpu_count() or 1},
        "bdist_wheel": {"py_limited_api": "cp311"} if STABLE_ABI else {},
    },
)
