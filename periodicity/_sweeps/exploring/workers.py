"""Have the cells simulated, here or by an executor, and hand back each as it finishes."""

from __future__ import annotations

import functools
import pickle
import queue
import threading
import traceback
from collections import deque
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future
from typing import Any, NamedTuple

import cloudpickle

from periodicity._sweeps.exploring.grid import Cell
from periodicity._sweeps.exploring.pieces import Layout
from periodicity._sweeps.exploring.request import Request
from periodicity._sweeps.exploring.runs import Record, Run

_IN_FLIGHT = 1024  # tasks: enough to keep a cluster busy, and few enough to withdraw at once
_TICK_SECONDS = 0.5  # The bar's clock runs, and Windows sees Ctrl-C, only between waits.
_REMEDY = "let it build its model itself, or import it from a module"


class Failure:
    """An error of a run. In another process it keeps its traceback as a note."""

    def __init__(self, error: BaseException, length: float, text: str | None = None) -> None:
        self.error, self.length = error, length
        self.text = text or f"{type(error).__name__}: {error}"

    def __reduce__(self) -> tuple[Any, ...]:
        error = self.error
        told = "In the worker:\n" + "".join(traceback.format_exception(error))
        try:  # An error that cannot be rebuilt would break the whole pool.
            error = pickle.loads(pickle.dumps(error))
        except Exception:
            error = RuntimeError(self.text)
        error.add_note(told)
        return Failure, (error, self.length, self.text)


class Success(NamedTuple):
    layout: Layout
    record: Record


class Simulator:
    """The user's function. It travels by value, so that one from a notebook arrives too."""

    def __init__(self, function: Callable[..., Any] | bytes) -> None:
        self._function = function
        self.is_withdrawn = threading.Event()

    def __reduce__(self) -> tuple[Any, ...]:
        return Simulator, (self._pickled,)

    @functools.cached_property
    def _pickled(self) -> bytes:
        if isinstance(self._function, bytes):
            return self._function
        try:
            return bytes(cloudpickle.dumps(self._function))
        except Exception as error:
            try:  # It may use a compiled model, which a worker that has the same script has too.
                return pickle.dumps(self._function)
            except Exception:
                raise TypeError(
                    f"simulate cannot be sent to a worker: {error}; {_REMEDY}"
                ) from None

    def __call__(self, **arguments: Any) -> Any:
        function = self._function
        return (_unpickled(function) if isinstance(function, bytes) else function)(**arguments)


@functools.lru_cache(maxsize=1)  # so that a worker compiles a function of numba's only once
def _unpickled(pickled: bytes) -> Any:
    try:
        return pickle.loads(pickled)
    except Exception as error:
        raise TypeError(f"simulate cannot be loaded in a worker: {error}; {_REMEDY}") from error


def simulate_cell(
    simulator: Simulator,
    request: Request,
    arguments: dict[str, Any],
    forcing: float | None,
    tick: Callable[[], None] | None = None,
) -> Success | Failure:
    def check(_: float) -> None:
        if tick is not None:
            tick()
        if simulator.is_withdrawn.is_set():  # Nothing else can stop a thread.
            raise CancelledError

    run, simulation = Run(request, forcing), None
    try:
        try:
            record = run.follow(simulation := simulator(**arguments), check)
        finally:
            if callable(close := getattr(simulation, "close", None)):
                close()
        if run.failure is not None:
            raise RuntimeError(f"the solver gave up: {run.failure}")
    except Exception as error:
        return Failure(error, run.length)
    return Success(run.layout, record)


class Workers:
    """Calls `finish` in this thread for each of the `waiting` cells, to which it may add."""

    def __init__(
        self,
        simulate: Callable[..., Any],
        executor: Any,
        task_of: Callable[[Cell], tuple[Request, dict[str, Any], float | None]],
    ) -> None:
        if not callable(simulate):
            raise TypeError(
                f"simulate is a {type(simulate).__name__!r}, not a function; pass the function "
                "itself, without calling it"
            )
        if hasattr(executor, "get_executor"):  # A dask Client would reuse runs that look alike.
            executor = executor.get_executor(pure=False)
        if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
            raise TypeError(
                f"executor={executor!r} cannot run tasks; pass one such as ProcessPoolExecutor(), "
                "or a dask Client"
            )
        self._simulator, self._executor, self._task_of = Simulator(simulate), executor, task_of
        self.waiting: deque[Cell] = deque()
        self._running: dict[Future[Any], Cell] = {}

    def run(
        self, finish: Callable[[Cell, Success | Failure], None], tick: Callable[[], None]
    ) -> None:
        if self._executor is None:
            while self.waiting:
                cell = self.waiting.popleft()
                finish(cell, simulate_cell(self._simulator, *self._task_of(cell), tick))
            return
        done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        try:
            while self.waiting or self._running:
                if self.waiting and len(self._running) < _IN_FLIGHT and done.empty():
                    cell = self.waiting.popleft()
                    # Among loose arguments, dask would take a tuple for a task.
                    task = functools.partial(simulate_cell, self._simulator, *self._task_of(cell))
                    future = self._executor.submit(task)
                    self._running[future] = cell
                    future.add_done_callback(done.put)
                    continue
                try:
                    future = done.get(timeout=_TICK_SECONDS)
                except queue.Empty:
                    tick()
                else:
                    finish(self._running[future], future.result())
                    del self._running[future]
        except BaseException as error:
            self._simulator.is_withdrawn.set()
            if not isinstance(error, BrokenExecutor):  # which fails its tasks itself, meanwhile
                for future in reversed(self._running):
                    future.cancel()
            raise

    def leftovers(self) -> list[tuple[Cell, Success]]:
        """Return the runs that had finished, but were not handed back, when `run` was stopped."""
        ended = ((c, f) for f, c in self._running.items() if f.done() and not f.cancelled())
        runs = ((cell, future.result()) for cell, future in ended if not future.exception())
        return [(cell, run) for cell, run in runs if isinstance(run, Success)]
