"""Hand the points of a sweep to threads in small batches."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, Future, wait

from periodicity._core.batch import Job
from periodicity._engine.progress import Progress

# Enough samples to dwarf a batch's overhead, few enough that Ctrl-C need not interrupt them.
BATCH_SAMPLES = 2**18
BATCHES_PER_THREAD = 4
# Series that are interleaved in memory are converted together, as a tile. The wider it is, the
# faster memory serves it, as long as it stays in the cache. All tiles together are to stay a small
# share of the sweep.
USUAL_TILE, WIDEST_TILE = 16, 64
SWEEP_OVER_TILES = 32
CACHED_SAMPLES, TILE_SAMPLES = 2**17, 2**19
POLL_SECONDS = 0.1


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run(job: Job, samples_each: int, workers: int | None, progress: Progress) -> None:
    """Run a job to its end. Whatever interrupts that, no thread is left working."""
    if job.size * samples_each <= BATCH_SAMPLES:
        job.worker(USUAL_TILE).run(0, job.size)
        progress.advance(job.size)
        return

    threads = max(1, min(workers or usable_cores(), job.size))
    sweep = job.size, samples_each, threads
    batches = _Batches(job, _batch_size(*sweep), _tile_width(*sweep))
    if threads == 1 and samples_each <= BATCH_SAMPLES:  # Ctrl-C can wait for the end of a batch.
        _work_alone(batches, progress)
        return

    # Not an executor, which refuses work from a thread that outlives the main script.
    futures: list[Future[None]] = [Future() for _ in range(threads)]
    pool = [threading.Thread(None, _work, "periodicity", (batches, f)) for f in futures]
    try:
        running = {future for future, thread in zip(futures, pool, strict=True) if _start(thread)}
        if running:  # This thread only waits, so that it is free to receive Ctrl-C.
            _watch(running, batches, progress)
        else:
            _work_alone(batches, progress)
    except BaseException:
        batches.cancel()
        raise
    finally:
        for thread in pool:
            if thread.is_alive():
                thread.join()


def _work_alone(batches: "_Batches", progress: Progress) -> None:
    reported, due = 0, time.monotonic() + POLL_SECONDS

    def report() -> None:
        nonlocal reported, due
        if time.monotonic() >= due:
            progress.advance(batches.done - reported)
            reported, due = batches.done, time.monotonic() + POLL_SECONDS

    batches.work(report)
    progress.advance(batches.done - reported)


def _start(thread: threading.Thread) -> bool:
    try:
        thread.start()
    except RuntimeError:  # The system has no more threads, or the interpreter is exiting.
        return False
    return True


def _work(batches: "_Batches", outcome: Future[None]) -> None:
    try:
        batches.work()
    except BaseException as error:
        outcome.set_exception(error)
    else:
        outcome.set_result(None)


def _tile_width(size: int, samples_each: int, threads: int) -> int:
    width = min(size // (SWEEP_OVER_TILES * threads), CACHED_SAMPLES // samples_each, WIDEST_TILE)
    return max(1, min(max(width, USUAL_TILE), TILE_SAMPLES // samples_each))


def _batch_size(size: int, samples_each: int, threads: int) -> int:
    width = _tile_width(size, samples_each, threads)
    tiles = max(1, BATCH_SAMPLES // (width * samples_each))
    return max(1, min(tiles * width, size // (BATCHES_PER_THREAD * threads)))


class _Batches:
    def __init__(self, job: Job, batch_size: int, tile_width: int) -> None:
        self.job = job
        self.done = 0
        self._batch_size = batch_size
        self._tile_width = tile_width
        self._next = 0
        self._lock = threading.Lock()

    def work(self, before_each: Callable[[], None] = lambda: None) -> None:
        worker = self.job.worker(self._tile_width)
        start = stop = 0
        while True:
            with self._lock:
                self.done += stop - start
                start = self._next
                stop = self._next = min(start + self._batch_size, self.job.size)
            if start == stop:
                return
            before_each()
            worker.run(start, stop)

    def cancel(self) -> None:
        self.job.stop()
        with self._lock:
            self._next = self.job.size


def _watch(running: set[Future[None]], batches: _Batches, progress: Progress) -> None:
    reported = 0
    while running:
        finished, running = wait(running, POLL_SECONDS, FIRST_EXCEPTION)
        for future in finished:
            future.result()
        done = batches.done
        progress.advance(done - reported)
        reported = done
