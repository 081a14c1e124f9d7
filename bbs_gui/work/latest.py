"""Work that is asked for more often than it can be done, as while the pointer moves."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer

from .worker import Worker


class Latest(QObject):
    """Runs only the latest request. One under way is left to finish, or none would ever arrive during a drag."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._waiting: tuple[Callable[[], Any], Callable[[Any], object]] | None = None
        self._worker.busy_changed.connect(self._start)

    @property
    def busy(self) -> bool:
        return self._waiting is not None or self._worker.busy

    def request(self, work: Callable[[], Any], on_result: Callable[[Any], object]) -> None:
        self._waiting = (work, on_result)
        QTimer.singleShot(0, self, self._start)

    def cancel(self) -> None:
        self._waiting = None
        self._worker.cancel()

    def _start(self, *_: object) -> None:
        if self._waiting and not self._worker.busy:
            (work, on_result), self._waiting = self._waiting, None
            self._worker.append(lambda _: work(), on_result)
