"""Work off the window's thread. A job is a plain function that is handed a Progress."""

import logging
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

from PySide6.QtCore import QCoreApplication, QObject, Qt, QThread, QTimer, Signal

from bbs_engine.errors import Cancelled, InputError
from bbs_engine.progress import Progress

from .housekeeping import PULSE_MS, await_pulse, give_way, pulse

_log = logging.getLogger(__name__)
_REPORT_EVERY = 0.08


@runtime_checkable
class ErrorDisplay(Protocol):
    """A worker's nearest such ancestor shows the errors that the job's owner did not take."""

    def show_error(self, error: BaseException) -> None: ...


@dataclass(eq=False)
class _Job:
    work: Callable[[Progress], Any]
    on_result: Callable[[Any], object]
    on_error: Callable[[Exception], object] | None
    progress: Progress


class _Thread(QThread):
    produced = Signal(object, object)
    raised = Signal(object, object)
    job: _Job

    def run(self) -> None:
        job = self.job
        try:
            job.progress.check()
            with job.progress.watching():
                outcome = job.work(job.progress)
                for result in outcome if isinstance(outcome, Iterator) else [outcome]:
                    self.produced.emit(job, [result])
        except Cancelled:
            pass
        except Exception as error:
            if not isinstance(error, InputError):
                _log.exception("A background job failed")
            self.raised.emit(job, error)


class Worker(QObject):
    """Runs one job at a time, and calls back on the window's thread. A generator's results arrive one by one."""

    progressed = Signal(float, str)
    busy_changed = Signal(bool)
    stopped = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: deque[_Job] = deque()
        self._running: _Job | None = None
        self._closed = False
        self._pulse = QTimer(self, interval=PULSE_MS, timerType=Qt.TimerType.PreciseTimer)
        self._pulse.timeout.connect(pulse)
        self._thread = _Thread(self)
        self._thread.produced.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread.raised.connect(self._report, Qt.ConnectionType.QueuedConnection)
        self._thread.finished.connect(self._start_next, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def stop(self) -> None:
        """Cancels at the user's wish, and tells the owner so."""
        if self.busy:
            self.cancel()
            self.stopped.emit()

    def replace(
        self,
        work: Callable[[Progress], Any],
        on_result: Callable[[Any], object],
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Cancels what came before: nothing more is heard from it."""
        self.cancel()
        self.append(work, on_result, on_error)

    def append(
        self,
        work: Callable[[Progress], Any],
        on_result: Callable[[Any], object],
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        if self._closed:
            return
        last_report = 0.0

        def listen(share: float, text: str) -> None:
            nonlocal last_report
            if share == 0 or time.monotonic() - last_report > _REPORT_EVERY:
                last_report = time.monotonic()
                self.progressed.emit(share, text)

        self._waiting.append(_Job(work, on_result, on_error, Progress(listen, give_way)))
        if self._running is None:
            self._start_next()
            self.busy_changed.emit(True)

    def cancel(self) -> None:
        self._waiting.clear()
        if self._running:
            self._running.progress.cancel()

    def close(self) -> None:
        self._closed = True
        self.cancel()
        self._thread.wait()

    def finish(self) -> None:
        """As `close`, but lets the running job end and be heard."""
        self._closed = True
        self._thread.wait()
        QCoreApplication.sendPostedEvents(self)

    def _start_next(self) -> None:
        self._thread.wait()
        self._running = self._waiting.popleft() if self._waiting else None
        if self._running:
            self._thread.job = self._running
            self._pulse.start()
            await_pulse()
            self._thread.start()
        else:
            self._pulse.stop()
            self.busy_changed.emit(False)

    def _deliver(self, job: _Job, boxed: list[Any]) -> None:
        if not job.progress.cancelled:
            job.on_result(boxed[0])

    def _report(self, job: _Job, error: Exception) -> None:
        if job.progress.cancelled:
            return
        if job.on_error:
            job.on_error(error)
        if not (job.on_error and isinstance(error, InputError)):
            owner = self.parent()
            while owner is not None and not isinstance(owner, ErrorDisplay):
                owner = owner.parent()
            if owner is not None:
                owner.show_error(error)
