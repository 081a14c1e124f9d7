"""A tool's page: the answer, then a plot, then the tables. It keeps itself up to date while it is in view."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from ..findings.findings import Findings, Text
from ..widgets.answer_box import AnswerBox
from ..widgets.grid_view import export_with_dialog
from ..widgets.layouts import column
from ..widgets.text import words_of
from ..widgets.veil import Veil
from ..work.context import Context
from ..work.session import Session
from ..work.worker import Worker
from .examples import examples
from .form import InputForm
from .plot_area import PlotArea
from .requirement_row import RequirementRow
from .table_area import TableArea
from .tool import MissingChoice, Obstacle, Tool

# A long answer takes its room from the tables, which can scroll, before it takes any from the plots.
_LEAST_PLOT_HEIGHT = 320


class ToolPage(QWidget):
    """`findings` is None unless they match the project as it now is. The shell finds a place for `form`."""

    changed = Signal()

    def __init__(self, session: Session, tool: Tool) -> None:
        super().__init__()
        self._session, self.tool = session, tool
        self.findings: Findings | None = None
        self._made_from: tuple[Any, ...] | None = None
        self._is_new = True
        self.worker, self._exporter = Worker(self), Worker(self)
        self.form, self.answer = InputForm(session, tool), AnswerBox()
        self.requirement = RequirementRow(session) if tool.has_requirement else None
        self.plots, self.tables = PlotArea(session, tool), TableArea()
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for area, stretch in ((self.plots, 3), (self.tables, 1)):
            self.splitter.addWidget(area)
            self.splitter.setStretchFactor(self.splitter.count() - 1, stretch)
        self.plots.setMinimumHeight(_LEAST_PLOT_HEIGHT)
        self.splitter.setSizes([350, 190])
        column(self.answer, *([self.requirement] if self.requirement else []), (self.splitter, 1), on=self, margin=4)
        self.veil = Veil(self)
        self.answer.offer_taken.connect(session.offer_taken)
        self.tables.row_chosen.connect(lambda name, key: session.change(tool.changed(session.project, **{name: key})))
        self.worker.stopped.connect(self._stopped)
        session.project_changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def refresh(self) -> None:
        """Starts again, whatever was cancelled."""
        self._made_from = None
        self._follow()

    def _follow(self) -> None:
        project, tool, before = self._session.project, self.tool, self._made_from
        data = (project.table, project.roles, project.settings) if tool.uses_data(project) else ()
        now = (self._session.store, *data, tool.choices_in(project))
        if before == now and before[-1] is now[-1]:
            return
        # Choices that only change the view compare as equal, and leave the result standing.
        if before != now:
            self.findings, self._is_new = None, True
            self.plots.clear()
            self.tables.clear()
            self.veil.cover("Working…", sheer=True)
            self.changed.emit()
        self.worker.cancel()
        self._made_from = now if self.isVisible() else None
        if self.isVisible():
            self.worker.append(self._session.job(self._stages), self._arrived, self._failed)

    def _stages(self, context: Context) -> Iterator[Findings]:
        context.progress.report(0.0, "Working")
        self.tool.check_rows(context)
        return self.tool.stages(context)

    def _arrived(self, findings: Findings) -> None:
        self.findings = findings
        doubts = [text for text in findings.warnings if text.role == "doubt"]
        self.answer.show_texts([*doubts, *findings.lead, *(text for text in findings.warnings if text.role != "doubt")])
        self.plots.show_findings(findings, self._is_new)
        self.tables.show_findings(findings)
        self.form.refresh(findings)
        self._is_new = False
        self.veil.hide()
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self.findings, table = None, self._session.project.table
        actions: dict[str, Callable[[], object]] = {}
        if isinstance(error, Obstacle):
            actions, error = {o.label: partial(self._session.offer_taken.emit, o) for o in error.offers}, error.cause
        text = error.text if isinstance(error, MissingChoice) else words_of(error)
        if table is not None and not len(table):
            text, actions = "Type or paste times into the data sheet.", {}
        elif table is None or isinstance(error, MissingChoice):
            text = f"{self.tool.job}.\n\n{text}"
            if any(own.tool == self.tool.key and (own.file or own.choices) for own in examples()):
                actions["Open an example"] = partial(self._session.example_wanted.emit, self.tool.key)
        self.veil.cover(text, actions)
        self.changed.emit()

    def _stopped(self) -> None:
        if self.findings is None:
            self.veil.cover("Cancelled.", {"Start again": self.refresh})
        else:
            self.answer.show_texts(
                [*self.answer.texts, Text("warning", "The checks were cancelled. Press F5 to finish them.")]
            )

    def export_tables(self) -> None:
        if findings := self.findings:
            self._exporter.replace(
                lambda _: [grid for table in findings.tables for grid in table.tabulate() if grid.rows],
                lambda grids: export_with_dialog(
                    self, list({grid.title: grid for grid in grids}.values()), self.tool.title
                ),
            )
