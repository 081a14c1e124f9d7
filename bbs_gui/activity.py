"""The status bar's progress and Cancel, for whichever job is running."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QProgressBar, QWidget

from .widgets.basics import Label, button, row
from .worker import Worker


class Activity(QWidget):
    def __init__(self, jobs: dict[Worker, Callable[[], None]]) -> None:
        """`jobs` gives each worker's way to cancel. The first busy one is shown."""
        super().__init__()
        self._jobs = jobs
        self._latest: dict[Worker, tuple[float, str]] = {}
        self._text, self._bar = Label(), QProgressBar(maximum=1000, textVisible=False)
        self._text.setWordWrap(False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(180, 12)
        self.cancel = button("Cancel", self.cancel_shown)
        self.setFixedHeight(self.cancel.sizeHint().height())
        row(None, self._text, self._bar, self.cancel, on=self)
        for worker in jobs:
            worker.busy_changed.connect(partial(self._busy_changed, worker))
            worker.progressed.connect(self._progressed)
        self._refresh()

    def _shown(self) -> Worker | None:
        return next((worker for worker in self._jobs if worker.busy), None)

    def cancel_shown(self) -> None:
        if worker := self._shown():
            self._jobs[worker]()

    def _busy_changed(self, worker: Worker, _: bool) -> None:
        self._latest.pop(worker, None)
        self._refresh()

    def _progressed(self, share: float, text: str) -> None:
        if isinstance(worker := self.sender(), Worker):
            self._latest[worker] = (share, text)
            self._refresh()

    def _refresh(self) -> None:
        worker = self._shown()
        share, text = self._latest.get(worker, (0.0, "Working…")) if worker else (0.0, "")
        self._text.say(text)
        self._bar.setValue(int(1000 * share))
        for widget in (self._bar, self.cancel):
            widget.setVisible(worker is not None)
