"""Running independent tasks on an executor, and a pool of processes that never outlives its owner."""

import multiprocessing
import os
import queue
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.connection import wait as wait_for_handles
from typing import Any, TypeVar

from .progress import Progress

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

# Enough to keep a cluster busy, yet memory does not grow with the number of tasks.
_MOST_IN_FLIGHT = 256


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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


def _serve(connection: Connection) -> None:
    """A worker process: it answers tasks until its owner is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(10)  # the window comes first
    parent = multiprocessing.parent_process()

    def follow_parent() -> None:
        if parent is not None:
            wait_for_handles([parent.sentinel])
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        connection.send(None)
        while True:
            function, args, kwargs = connection.recv()
            answer: tuple[Any, Exception | None]
            try:
                answer = (function(*args, **kwargs), None)
            except Exception as error:
                answer = (None, error)
            connection.send(answer)


class ProcessPool(Executor):
    """Spawned processes, started as they are needed. `shutdown` stops them at once; the pool can then be used again.

    Each has a pipe of its own. The standard pool shares one, and hangs if a process is ended while writing to it.
    """

    def __init__(self, workers: int | None = None) -> None:
        self._most = workers or available_cores()
        self._tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._workers: list[tuple[Any, threading.Thread]] = []
        self._lock = threading.Lock()

    def submit(self, function: Callable[..., Outcome], /, *args: Any, **kwargs: Any) -> Future[Outcome]:
        future: Future[Outcome] = Future()
        with self._lock:
            self._tasks.put((future, (function, args, kwargs)))
            self._workers = [(process, thread) for process, thread in self._workers if thread.is_alive()]
            if len(self._workers) < self._most:
                context = multiprocessing.get_context("spawn")
                ours, theirs = context.Pipe()
                process = context.Process(target=_serve, args=(theirs,), daemon=True)
                process.start()
                theirs.close()
                thread = threading.Thread(target=_feed, args=(ours, process.sentinel, self._tasks), daemon=True)
                thread.start()
                self._workers.append((process, thread))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._lock:
            workers, tasks, self._workers, self._tasks = self._workers, self._tasks, [], queue.SimpleQueue()
        with suppress(queue.Empty):
            while True:
                tasks.get_nowait()[0].cancel()
        for process, _ in workers:
            tasks.put(None)
            process.terminate()
        for process, thread in workers:
            process.join()
            thread.join()


def _await_start(connection: Connection, sentinel: int) -> None:
    """On Windows a process that ends before it has taken over its pipe leaves that open, so its end is watched too."""
    if connection not in wait_for_handles([connection, sentinel]):
        raise EOFError
    connection.recv()


def _feed(connection: Connection, sentinel: int, tasks: "queue.SimpleQueue[Any]") -> None:
    """Hands tasks to one process. If that ends, the pipe closes and the task in hand fails."""
    has_started = False
    with connection:
        while (task := tasks.get()) is not None:
            future, call = task
            if not future.set_running_or_notify_cancel():
                continue
            try:
                if not has_started:
                    _await_start(connection, sentinel)
                    has_started = True
                connection.send(call)
                outcome, error = connection.recv()
            except (EOFError, OSError):
                future.set_exception(RuntimeError("A worker process ended unexpectedly."))
                return
            except Exception as unsendable:
                outcome, error = None, unsendable
            future.set_exception(error) if error else future.set_result(outcome)
