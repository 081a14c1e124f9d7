"""Progress reports and cancellation for long jobs."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import Cancelled


class Progress:
    """Handed to a long job, which reports through it and stops once it is cancelled."""

    def __init__(
        self, listener: Callable[[float, str], None] | None = None, pause: Callable[[], None] | None = None
    ) -> None:
        """`pause` is called wherever the job can afford to wait."""
        self._pause = pause
        self._listener = listener
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled
        if self._pause:
            self._pause()

    def report(self, share: float, text: str) -> None:
        self.check()
        if self._listener:
            self._listener(share, text)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Lets the inner loops of this thread notice a cancellation through `checkpoint`."""
        token = _watched.set(self)
        try:
            yield
        finally:
            _watched.reset(token)


_watched: ContextVar[Progress | None] = ContextVar("watched", default=None)


def checkpoint() -> None:
    progress = _watched.get()
    if progress is not None:
        progress.check()
