"""The other age that a warranty sets, beside the one that is paid for."""

from PySide6.QtWidgets import QWidget

from bbs_engine import InputError

from ...toolkit.tool import Tool
from ...widgets.field import Field
from ...widgets.layouts import Form, column
from ...widgets.text import Label, tip
from ...work.session import Session


class RecordedAge(QWidget):
    def __init__(self, session: Session, tool: Tool) -> None:
        super().__init__()
        self._session, self.problem = session, Label(tone="problem")
        self.age = Field("Recorded up to age", "no limit", self._entered)
        self.age.setToolTip(tip("Failures after this age were never reported, so older units are suspended there."))
        column(Form(self.age), self.problem, on=self)
        session.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.age.display(self._session.project.roles.warranty)
        self.problem.say("")

    def _entered(self, text: str) -> None:
        try:
            self._session.set_roles(warranty=self.age.number() if text else None)
        except InputError as error:
            self.problem.say(str(error))
