"""No finished run is lost or repeated, and no file of the user's is harmed."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from periodicity import explore
from tests.effort import THOROUGH
from tests.sweeps.simulations import Counted, disc, rhythm

GRID = {"x": range(3, 12), "y": range(5)}
OPTIONS = {"max_time": 1000, "discrete": True, "coarse": 4, "count": 2}


@pytest.fixture(scope="module")
def expected():
    return explore(disc, GRID, **OPTIONS)


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs.jsonl"


def resumed(store, expected):
    """Return the cells that the same call still simulates."""
    simulate = Counted(disc)
    xr.testing.assert_identical(explore(simulate, GRID, store=store, **OPTIONS), expected)
    return simulate.calls


def total(expected):
    return int((expected.simulated > 0).sum())


def test_ctrl_c_repeats_no_finished_run(store, expected):
    with pytest.raises(KeyboardInterrupt) as caught:
        explore(first := Counted(disc, 10), GRID, store=store, **OPTIONS)
    assert "The same call resumes" in caught.value.__notes__[0]
    later = resumed(store, expected)
    assert len({*first.calls, *later}) == 10 + len(later) == total(expected)
    whole = store.read_bytes()
    assert resumed(store, expected) == []
    assert store.read_bytes() == whole


@pytest.mark.parametrize(("line", "cut"), [(0, 0), (0, 5), (0, 50), (1, 20), (7, 30), (7, -1)])
def test_a_torn_write_costs_only_its_line(store, expected, line, cut):
    explore(disc, GRID, store=store, **OPTIONS)
    lines = store.read_bytes().splitlines(keepends=True)
    store.write_bytes(b"".join(lines[:line]) + lines[line][:cut])
    kept = max(line - 2, 0) + (cut == -1)
    assert len(resumed(store, expected)) == total(expected) - kept
    assert resumed(store, expected) == []


@pytest.mark.parametrize(
    ("grid", "options", "message"),
    [
        (GRID | {"y": range(1, 6)}, {}, "other values of y"),
        ({"y": GRID["y"], "x": GRID["x"]}, {}, "has the parameters"),
        (GRID, {"max_time": 2000}, "max_time=1000.0, not 2000.0"),
        (GRID, {"count": 0}, "count=2, not 0"),
        (GRID, {"rtol": 1e-6}, "rtol=None, not 1e-06"),
        (GRID, {"forcing": 6}, "another forcing"),
    ],
)
def test_the_store_of_another_call_is_refused_and_untouched(store, grid, options, message):
    with pytest.raises(KeyboardInterrupt):
        explore(Counted(disc, 2), GRID, store=store, **OPTIONS)
    store.write_bytes(before := store.read_bytes()[:-9])
    with pytest.raises(ValueError, match=f"{message}.*left as it is"):
        explore(Counted(disc, 0), grid, store=store, **OPTIONS | options)
    assert store.read_bytes() == before


@pytest.mark.parametrize(
    "content",
    [b"my thesis", b"\x89HDF\r\n\x1a\n\0", b'{"a":1}\n', b"\n", b'{"periodicity_store":2}\n'],
)
def test_another_file_is_refused_and_untouched(store, content):
    store.write_bytes(content)
    with pytest.raises(ValueError, match="left as it is"):
        explore(Counted(disc, 0), GRID, store=store, **OPTIONS)
    assert store.read_bytes() == content


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(ValueError, match="is a folder"):
        explore(Counted(disc, 0), GRID, store=tmp_path, **OPTIONS)


def test_a_finer_start_reuses_the_runs(store, expected):
    explore(disc, GRID, store=store, **OPTIONS)
    options = OPTIONS | {"coarse": 1, "details": True}
    runs = explore(simulate := Counted(disc), GRID, store=store, **options)
    assert len(simulate.calls) == runs.regime.size - total(expected)
    assert (runs.reason == "proven").all()
    assert resumed(store, expected) == []


def test_failed_runs_are_tried_again(store, expected):
    with pytest.raises(ZeroDivisionError):
        explore(lambda x, y: 1 / 0, GRID, store=store, **OPTIONS)
    assert not store.exists()
    with pytest.warns(UserWarning, match="x=3, y=0"):
        explore(lambda x, y: disc(x, y) if y or x > 3 else 1 / 0, GRID, store=store, **OPTIONS)
    assert (3, 0) in resumed(store, expected)


def test_the_lines_are_strict_json(store):
    explore(lambda k: rhythm(k), {"k": [2, 3]}, store=store, **OPTIONS)
    lines = store.read_text().splitlines()
    header, layout, *runs = (json.loads(line, parse_constant=pytest.fail) for line in lines)
    assert (header["periodicity_store"], header["grid"]) == (1, {"k": [2, 3]})
    assert layout["layout"]["variables"][0]["sizes"] == {"variable": 1}
    assert [(run["cell"], run["period"], run["rate"]) for run in runs] == [
        ([0], 2, None),
        ([1], 3, None),
    ]
    manual = (Path(__file__).parents[2] / "docs" / "explore.md").read_text("utf-8")
    assert [
        key for key in (*header, *header["options"], *layout["layout"]) if f"`{key}`" not in manual
    ] == []


def test_a_store_of_format_1_resumes(store):
    store.write_bytes((Path(__file__).parent / "format-1.jsonl").read_bytes())
    runs = explore(Counted(disc, 0), {"k": [2, 3]}, store=store, **OPTIONS)
    assert runs.period.values.tolist() == [2, 3]
    np.testing.assert_array_equal(runs.maxima, [[[0, 1]], [[2, 0]]])


# --- Executors


def test_threads_go_on_while_a_slow_run_finishes(expected):
    """The slow run waits until a run that refines the map has begun."""
    refining = threading.Event()

    def simulate(x, y):
        if (x, y) == (3, 0):
            assert refining.wait(60)
        elif x % 2 == 0:
            refining.set()
        return disc(x, y)

    with ThreadPoolExecutor(3) as pool:
        xr.testing.assert_identical(explore(simulate, GRID, executor=pool, **OPTIONS), expected)


def test_threads_stop_when_the_call_has_raised():
    began, pieces = threading.Event(), []

    def simulate(k):
        if k:
            assert began.wait(60)
            raise KeyboardInterrupt
        for n in range(60_000):
            began.set()
            pieces.append(time.sleep(0.001))
            yield n, n

    with ThreadPoolExecutor(2) as pool, pytest.raises(KeyboardInterrupt):
        explore(simulate, {"k": [0, 1]}, max_time=1e6, executor=pool)
    assert len(pieces) < 60_000


def test_runs_that_finished_before_ctrl_c_are_kept_and_the_others_withdrawn(store, expected):
    class Interrupted:
        """Finishes three tasks of four, just before the fifth is interrupted."""

        def submit(self, task):
            if len(tasks) == 4:
                for future, own in tasks[1:]:
                    future.set_result(own())
                raise KeyboardInterrupt
            tasks.append((Future(), task))
            return tasks[-1][0]

    tasks = []
    with pytest.raises(KeyboardInterrupt):
        explore(disc, GRID, store=store, executor=Interrupted(), **OPTIONS)
    assert tasks[0][0].cancelled()
    assert len(resumed(store, expected)) == total(expected) - 3


def test_a_dask_cluster(store, expected):
    from distributed import Client

    where = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with Client(processes=THOROUGH, n_workers=1, threads_per_worker=2, **where) as client:
        runs = explore(lambda x, y: disc(x, y), GRID, store=store, executor=client, **OPTIONS)
    xr.testing.assert_identical(runs, expected)
    assert resumed(store, expected) == []


# Forking spares these tests the seconds that a new process takes to import the package.
forking = pytest.mark.skipif(sys.platform != "linux", reason="forks")
quietly = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def forked_pool():
    return ProcessPoolExecutor(1, multiprocessing.get_context("fork"))


def with_event(event):
    """A local function, which plain pickle could not send."""

    def simulate(x, y):
        if (x, y) == (9, 4):
            event()
        return disc(x, y)

    return simulate


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def assert_resumes(store, expected):
    cells = [json.loads(line)["cell"] for line in store.read_text().splitlines()[2:]]
    kept, later = {(GRID["x"][i], GRID["y"][j]) for i, j in cells}, resumed(store, expected)
    assert kept and (9, 4) in later
    assert len({*kept, *later}) == len(kept) + len(later) == total(expected)


class OddError(Exception):
    """Pickle cannot rebuild it."""

    def __init__(self, a, b):
        super().__init__(f"{a} and {b}")


@forking
@quietly
def test_processes_return_their_runs_and_their_errors(store, expected):
    def fail():
        raise OddError(1, 2)

    with forked_pool() as pool:
        xr.testing.assert_identical(explore(disc, GRID, executor=pool, **OPTIONS), expected)
        with pytest.warns(UserWarning, match="x=9, y=4, raised OddError: 1 and 2"):
            explore(with_event(fail), GRID, store=store, executor=pool, **OPTIONS)
        with pytest.raises(ZeroDivisionError) as caught:
            explore(lambda x, y: 1 / 0, GRID, executor=pool, **OPTIONS)
        assert "in <lambda>" in caught.value.__notes__[0]  # the traceback of the worker
        lock = threading.Lock()
        with pytest.raises(TypeError, match="cannot be sent to a worker"):
            explore(lambda x, y: lock, {"x": [1], "y": 1}, executor=pool, **OPTIONS)
    assert resumed(store, expected) == [(9, 4)]


@forking
@quietly
def test_the_same_call_resumes_after_a_killed_worker(store, expected):
    with forked_pool() as pool, pytest.raises(BrokenExecutor):
        explore(with_event(die), GRID, store=store, executor=pool, **OPTIONS)
    assert_resumes(store, expected)


@forking
@quietly
def test_the_same_call_resumes_after_a_killed_process(store, expected):
    call = {"args": (with_event(die), GRID), "kwargs": OPTIONS | {"store": store}}
    process = multiprocessing.get_context("fork").Process(target=explore, **call)
    process.start()
    process.join()
    assert process.exitcode == -signal.SIGKILL
    assert_resumes(store, expected)


SCRIPT = """
import multiprocessing, os, signal, sys
from concurrent.futures import ProcessPoolExecutor
from periodicity import explore
from tests.sweeps.simulations import disc

def simulate(x, y):
    if (x, y) == (9, 4):
        os.killpg(0, signal.{signal})
    return disc(x, y)

with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
    explore(simulate, {grid}, store=sys.argv[1], executor=pool, **{options})
"""


@pytest.mark.skipif(not THOROUGH or os.name != "posix", reason="slow, and needs signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_notebooks_spawned_pool_resumes_after_ctrl_c_or_a_kill(store, expected, name):
    """As in a notebook, the workers have no file from which to import the function."""
    code = SCRIPT.format(signal=name, grid=GRID, options=OPTIONS)
    options = {"cwd": Path(__file__).parents[2], "start_new_session": True, "timeout": 120}
    done = subprocess.run([sys.executable, "-c", code, store], capture_output=True, **options)
    assert done.returncode == -getattr(signal, name), done.stderr
    assert_resumes(store, expected)
