"""The status bar's progress and Cancel, for whichever job is running."""

from functools import partial

from PySide6.QtWidgets import QProgressBar, QWidget

from ..widgets.controls import button
from ..widgets.layouts import row
from ..widgets.text import Label
from ..work.worker import Worker


class Activity(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._latest: dict[Worker, tuple[float, str]] = {}
        self._text, self._bar = Label(), QProgressBar(maximum=1000, textVisible=False)
        self._text.setWordWrap(False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(180, 12)
        self.cancel = button("Cancel", self.cancel_shown)
        self.setFixedHeight(self.cancel.sizeHint().height())
        row(None, self._text, self._bar, self.cancel, on=self)
        self._refresh()

    def watch(self, owner: QWidget) -> None:
        """Follows those of the owner's workers that report their progress."""
        for worker in owner.findChildren(Worker):
            worker.busy_changed.connect(partial(self._busy_changed, worker))
            worker.progressed.connect(self._progressed)

    def _shown(self) -> Worker | None:
        return next((worker for worker in self._latest if worker.busy), None)

    def cancel_shown(self) -> None:
        if worker := self._shown():
            worker.stop()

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
