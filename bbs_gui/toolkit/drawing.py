"""What the forms of the explorer and of the simulation share."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from bbs_engine import Censoring

from ..work.session import Session
from ..work.worker import Worker
from .sources import plausible_lives

AMOUNT_NAMES = {"random": "Censored (%)", "time": "Stop at time", "failures": "Failures r"}


def censoring_of(scheme: str, amount: float) -> Censoring:
    return Censoring(scheme, amount / 100 if scheme == "random" else amount)


class CurrentFit(QPushButton):
    """A button that fetches the distribution recommended for the open data."""

    fetched = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__("Current fit")
        self._session, self._worker = session, Worker(self)
        self.setToolTip("The model recommended for the open data.")
        self.setEnabled(session.extraction is not None)
        self.clicked.connect(self._fetch)
        session.data_changed.connect(self._refresh)

    def _refresh(self) -> None:
        self.setEnabled(self._session.extraction is not None)

    def _fetch(self) -> None:
        self._worker.replace(
            self._session.job(lambda context: plausible_lives(context)[0].distribution), self.fetched.emit
        )
