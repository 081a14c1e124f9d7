"""A copy of unsaved work, for after a crash. A lock marks the copies of windows that are still running."""

import logging
import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from ..document.project import Project
from ..document.project_file import SUFFIX, save_project
from ..locations import user_folder
from .session import Session
from .worker import Worker

_DELAY_MS = 5_000
_log = logging.getLogger(__name__)


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone
    return lock


def orphaned_copies() -> list[Path]:
    """Those left by a window that never closed, newest first."""
    copies = []
    for copy in (user_folder() / "recovery").glob(f"*{SUFFIX}"):
        lock = _lock_of(copy)
        if lock.tryLock(0):
            lock.unlock()
            copies.append(copy)
    return sorted(copies, key=lambda copy: -copy.stat().st_mtime)


class Autosave(QObject):
    # Why there is no recovery copy, or nothing once there is one again.
    trouble = Signal(str)

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.path = user_folder() / "recovery" / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self.path)
        self.worker = Worker(self)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        session.project_changed.connect(self.schedule)

    def schedule(self) -> None:
        if not self._session.document.modified:
            self.save_now()
        elif not self._timer.isActive():
            self._timer.start()

    def save_now(self) -> None:
        document = self._session.document
        project = document.project if document.modified else None
        if project is None and not self._lock.isLocked():
            return
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if self._lock.isLocked() or self._lock.tryLock(0):
            self.worker.replace(lambda _: self._write(project), lambda _: self.trouble.emit(""), self._failed)
        else:
            self._failed(OSError(f"{self.path.parent} cannot be written to"))

    def _failed(self, error: Exception) -> None:
        _log.warning("Autosave failed: %s", error)
        self.trouble.emit(f"Autosave failed, so save your work yourself. {error}")

    def adopt(self, copy: Path) -> None:
        """Takes over a recovered copy, so that the work is on disk at every moment."""
        self._lock.tryLock(0)
        with suppress(OSError):
            copy.replace(self.path)

    def _write(self, project: Project | None) -> None:
        if project is None:
            with suppress(OSError):
                self.path.unlink()
        else:
            save_project(project, self.path)

    def close(self) -> None:
        self._timer.stop()
        self.worker.close()
        self._write(None)
        self._lock.unlock()
