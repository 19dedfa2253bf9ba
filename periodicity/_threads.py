"""Hand the points of a sweep to threads in small batches, and show the progress."""

import os
import threading
import time
import warnings
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from typing import Any

from periodicity._core.batch import Job

# Enough samples to dwarf a batch's overhead, few enough that Ctrl-C need not interrupt them.
BATCH_SAMPLES = 2**18
BATCHES_PER_THREAD = 4
TILE_SERIES = 16  # the core converts this many interleaved series at once
PROGRESS_DELAY = 2.0
POLL_SECONDS = 0.1


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run(job: Job, samples_each: int, workers: int | None, progress: bool | None) -> None:
    """Run a job to its end. Whatever interrupts that, no thread is left working."""
    if job.size * samples_each <= BATCH_SAMPLES and not progress:
        job.worker().run(0, job.size)
        return

    threads = max(1, min(workers or usable_cores(), job.size))
    batches = _Batches(job, _batch_size(job.size, samples_each, threads))
    # This thread only waits, so that it is free to receive Ctrl-C.
    with ThreadPoolExecutor(threads, thread_name_prefix="periodicity") as pool:
        try:
            _watch({pool.submit(batches.work) for _ in range(threads)}, batches, progress)
        except BaseException:
            batches.cancel()
            raise


def _batch_size(size: int, samples_each: int, threads: int) -> int:
    tiles = max(1, BATCH_SAMPLES // (TILE_SERIES * max(samples_each, 1)))
    return max(1, min(tiles * TILE_SERIES, size // (BATCHES_PER_THREAD * threads)))


class _Batches:
    def __init__(self, job: Job, batch_size: int) -> None:
        self.job = job
        self.done = 0
        self._batch_size = batch_size
        self._next = 0
        self._lock = threading.Lock()

    def work(self) -> None:
        worker = self.job.worker()
        start = stop = 0
        while True:
            with self._lock:
                self.done += stop - start
                start = self._next
                stop = self._next = min(start + self._batch_size, self.job.size)
            if start == stop:
                return
            worker.run(start, stop)

    def cancel(self) -> None:
        self.job.stop()
        with self._lock:
            self._next = self.job.size


def _watch(running: set[Future[None]], batches: _Batches, progress: bool | None) -> None:
    began = time.monotonic()
    bar = _progress_bar(batches) if progress else None
    try:
        while running:
            finished, running = wait(running, POLL_SECONDS, FIRST_EXCEPTION)
            for future in finished:
                future.result()
            if bar is not None:
                bar.update(batches.done - bar.n)
            elif progress is None and running and time.monotonic() - began >= PROGRESS_DELAY:
                bar = _progress_bar(batches)
    finally:
        if bar is not None:
            bar.close()


def _progress_bar(batches: _Batches) -> Any:
    with warnings.catch_warnings():
        # In a notebook without widgets, tqdm warns and then shows a perfectly good text bar.
        warnings.filterwarnings("ignore", "IProgress not found")
        from tqdm.auto import tqdm

    return tqdm(total=batches.job.size, initial=batches.done, desc="periodicity", unit=" series")
