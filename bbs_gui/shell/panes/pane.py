"""What the panes share."""

from collections.abc import Callable

from PySide6.QtWidgets import QGroupBox

from bbs_engine import InputError

from ...widgets.text import Label
from ...work.session import Session


class Pane(QGroupBox):
    """Shows a part of the project, and changes it."""

    def __init__(self, title: str, session: Session) -> None:
        super().__init__(title)
        self._session, self.problem = session, Label(tone="problem")
        session.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        raise NotImplementedError

    def _attempt(self, change: Callable[[], object]) -> None:
        """If the change is refused, the controls go back to what is in force, and the pane says why."""
        try:
            change()
        except InputError as error:
            self._refresh()
            self.problem.say(str(error))
