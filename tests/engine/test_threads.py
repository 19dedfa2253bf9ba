"""Ctrl-C, the progress bar, and calls from several threads."""

import _thread
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from tqdm import tqdm

import periodicity
from benchmarks.families import HOSTILE
from periodicity._core.batch import Verdicts
from periodicity._engine import progress as _progress
from periodicity._engine import threads as _threads
from periodicity._engine.settings import Settings

SWEEP = np.broadcast_to(np.sin(np.arange(10**4) / 3), (100, 10**4))


def test_ctrl_c_abandons_the_sweep_and_leaves_no_thread(monkeypatch):
    seen = []

    def interrupt(running, batches, progress, watch=_threads._watch):
        seen.append(batches)
        _thread.interrupt_main()
        watch(running, batches, progress)

    with monkeypatch.context() as patch:
        patch.setattr(_threads, "_watch", interrupt)
        with pytest.raises(KeyboardInterrupt):
            periodicity.test(np.broadcast_to(SWEEP[0], (10**6, 10**4)), workers=2)
    assert seen[0].done < 10**6
    assert not any(thread.name.startswith("periodicity") for thread in threading.enumerate())
    assert periodicity.test(SWEEP).periodic.all()


def test_a_lone_worker_reports_between_batches_and_can_be_interrupted(monkeypatch):
    counts = []

    def advance(_, count):
        assert threading.active_count() == before
        counts.append(count)
        if len(counts) == 3:
            _thread.interrupt_main()

    before = threading.active_count()
    monkeypatch.setattr(_threads, "POLL_SECONDS", 0)
    monkeypatch.setattr(_progress.Progress, "advance", advance)
    with pytest.raises(KeyboardInterrupt):
        periodicity.test(SWEEP, workers=1)
    assert 0 < sum(counts) < len(SWEEP)


def test_a_stop_reaches_into_one_long_series():
    x = HOSTILE["two values, noise 5% over"].make(10**6)
    job = Verdicts([(x, None, np.array(0.01), None)], 0, Settings.from_options(x.size, near=None))
    worker = job.worker()
    thread = threading.Thread(target=worker.run, args=(0, 1))
    thread.start()
    while worker.work < 5 * x.size and thread.is_alive():
        pass
    job.stop()
    at_stop = worker.work
    thread.join()
    assert 5 * x.size <= worker.work < at_stop + x.size


def test_an_error_in_a_thread_reaches_the_caller(monkeypatch):
    def fail(_):
        raise MemoryError

    monkeypatch.setattr(_threads._Batches, "work", fail)
    with pytest.raises(MemoryError):
        periodicity.test(SWEEP, workers=2)


@pytest.mark.parametrize("progress", [True, False, None])
@pytest.mark.parametrize(("count", "workers"), [(2, 2), (100, 2), (100, 1)])
def test_a_quick_call_has_a_bar_only_on_request(progress, count, workers, capsys):
    periodicity.test(SWEEP[:count], progress=progress, workers=workers)
    printed = capsys.readouterr()
    assert printed.out == ""
    assert f"{count}/{count}" in printed.err if progress else printed.err == ""


@pytest.mark.parametrize("progress", [False, None])
def test_a_call_that_outlasts_the_delay(progress, monkeypatch, capsys):
    reported = threading.Event()

    def advance(bar, count, advance=_progress.Progress.advance):
        advance(bar, count)
        reported.set()

    def work(batches, work=_threads._Batches.work):
        reported.wait(60)
        work(batches)

    monkeypatch.setattr(_progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(_progress.Progress, "advance", advance)
    monkeypatch.setattr(_threads._Batches, "work", work)
    periodicity.test(SWEEP, progress=progress, workers=2)
    printed = capsys.readouterr().err
    assert "100/100" in printed if progress is None else printed == ""


def test_a_late_bar_counts_the_time_before_it(monkeypatch, capsys):
    now = [0]
    monkeypatch.setattr("tqdm.std.time", lambda: now[0])
    monkeypatch.setattr(_progress, "DELAY_SECONDS", 2)
    with _progress.Progress(10, None) as bar:
        bar.advance(1)
        assert capsys.readouterr().err == ""
        now[0] = 3600
        bar.advance(4)
        assert "5/10 [1:00:" in capsys.readouterr().err


def test_a_late_bar_that_the_user_has_disabled(monkeypatch, capsys):
    monkeypatch.setattr("tqdm.auto.tqdm", partial(tqdm, disable=True))  # as TQDM_DISABLE does
    monkeypatch.setattr(_progress, "DELAY_SECONDS", 0)
    with _progress.Progress(10, None) as bar:
        bar.advance(1)
    assert capsys.readouterr().err == ""


def test_a_thread_that_outlives_the_main_script(monkeypatch):
    monkeypatch.setattr("concurrent.futures.thread._shutdown", True)  # as when that script ends
    assert periodicity.test(SWEEP).periodic.all()


def test_the_caller_works_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert periodicity.test(SWEEP, progress=False, workers=2).periodic.all()


@pytest.mark.parametrize("call", [periodicity.test, periodicity.describe])
def test_calls_from_several_threads_do_not_disturb_each_other(call):
    t, periods = np.arange(5000), np.linspace(20.1, 90.7, 60)[:, None]
    runs = np.sin(2 * np.pi * t / periods) + np.exp(-t / 80) + 0.1 * np.sin(t / 9) * (periods > 70)
    sweeps = [np.roll(runs, shift, axis=0) for shift in range(16)]

    def fields(sweep, workers):
        return vars(call(sweep, transient="auto", workers=workers))

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(partial(fields, workers=2), sweeps))
    np.testing.assert_equal(together, [fields(sweep, 1) for sweep in sweeps])


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="Python has a GIL")
def test_the_import_leaves_the_gil_off():
    script = "import sys, periodicity; periodicity.test([0, 1, 0]); print(sys._is_gil_enabled())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
