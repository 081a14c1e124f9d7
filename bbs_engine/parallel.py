"""Running independent tasks on an executor, and a pool of processes that never outlives its owner."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, wait
from multiprocessing.connection import wait as wait_for_handles
from typing import Any, TypeVar

from .progress import Progress

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

# Enough to keep a cluster busy, yet memory does not grow with the number of tasks.
_MOST_IN_FLIGHT = 256


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 61)  # the most that Windows can wait for


def run_in_order(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], executor: Executor | None, progress: Progress
) -> Iterator[Outcome]:
    """Yields the outcomes in the order of `tasks`. Without an executor they run in this thread."""
    if executor is None:
        for task in tasks:
            progress.check()
            with progress.watching():
                outcome = function(task)
            yield outcome
        return
    pending: deque[Future[Outcome]] = deque()

    def oldest() -> Outcome:
        progress.check()
        while not wait([pending[0]], timeout=0.05).done:
            progress.check()
        return pending.popleft().result()

    try:
        for task in tasks:
            pending.append(executor.submit(function, task))
            if len(pending) >= _MOST_IN_FLIGHT:
                yield oldest()
        while pending:
            yield oldest()
    finally:
        for future in pending:
            future.cancel()


def _follow_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(10)  # the window comes first
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent is not None:
            wait_for_handles([parent.sentinel])
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _RecordingContext(type(multiprocessing.get_context("spawn"))):  # type: ignore[misc]
    """Remembers the processes that it makes, so that they can be stopped in mid-task."""

    def __init__(self) -> None:
        self.processes: list[Any] = []

    def Process(self, *args: Any, **kwargs: Any) -> Any:
        self.processes.append(multiprocessing.get_context("spawn").Process(*args, **kwargs))
        return self.processes[-1]


class ProcessPool(Executor):
    """Spawned processes, started on first use. `shutdown` stops them at once; the pool can then be used again."""

    def __init__(self, workers: int | None = None) -> None:
        self._workers = workers or available_cores()
        self._pool: ProcessPoolExecutor | None = None
        self._context = _RecordingContext()

    def submit(self, function: Callable[..., Outcome], /, *args: Any, **kwargs: Any) -> Future[Outcome]:
        if self._pool is None:
            self._pool = ProcessPoolExecutor(self._workers, self._context, _follow_parent)
        # The caller's future is separate, as the standard pool chokes on cancelled futures once a process is killed.
        outer: Future[Outcome] = Future()

        def relay(inner: Future[Outcome]) -> None:
            if inner.cancelled():
                outer.cancel()
            elif outer.set_running_or_notify_cancel():
                error = inner.exception()
                outer.set_exception(error) if error else outer.set_result(inner.result())

        self._pool.submit(function, *args, **kwargs).add_done_callback(relay)
        return outer

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        pool, self._pool = self._pool, None
        if pool is None:
            return
        for process in self._context.processes:
            if process.pid is not None:
                process.terminate()
        pool.shutdown(wait=True)
        self._context.processes.clear()
