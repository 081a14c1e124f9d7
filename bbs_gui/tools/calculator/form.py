"""The stress to answer at, and keeping questions so that every page and report answers them."""

from PySide6.QtWidgets import QWidget

from ...toolkit.stress_rows import StressRows
from ...toolkit.tool import Tool
from ...widgets.controls import Choice, button
from ...widgets.layouts import column, row
from ...work.session import Session


class CalculatorForm(QWidget):
    def __init__(self, session: Session, tool: Tool) -> None:
        super().__init__()
        self._session, self._tool = session, tool
        self.keep = button("Keep this question", self._keep, "For the analysis, its plots, the report and the project.")
        self.kept = Choice("Kept questions")
        self.remove = button("Remove", self._remove)
        self.stresses = StressRows(session, tool)
        column(self.stresses, self.keep, row((self.kept, 1), self.remove), on=self)
        session.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._session.project
        self.kept.offer({quantity: quantity.label(project.roles.unit) for quantity in project.settings.quantities})
        self.remove.setEnabled(bool(project.settings.quantities))

    def _keep(self) -> None:
        project, extraction = self._session.project, self._session.extraction
        if extraction:
            quantity = self._tool.choices_in(project).quantity(extraction.data)
            self._session.set_settings(quantities=tuple(dict.fromkeys([*project.settings.quantities, quantity])))

    def _remove(self) -> None:
        self._session.set_settings(
            quantities=tuple(q for q in self._session.project.settings.quantities if q != self.kept.value)
        )
