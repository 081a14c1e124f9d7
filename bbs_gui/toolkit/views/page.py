"""A tool's page: the answer, then a plot, then the tables. It keeps itself up to date while it is in view."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from bbs_engine.errors import MissingChoice

from ...findings.findings import Findings, Text
from ...findings.grid import for_export
from ...widgets.answer_box import AnswerBox
from ...widgets.grid_view import export_with_dialog
from ...widgets.layouts import column
from ...widgets.text import words_of
from ...widgets.veil import Veil
from ...work.session import Session
from ...work.worker import Worker
from ..context import Context
from ..examples import examples
from ..running import check_rows, stages
from ..tool import Obstacle, Tool, Tools
from .form import InputForm
from .open_analysis import OpenAnalysis
from .plot_area import PlotArea
from .requirement_row import RequirementRow
from .table_area import TableArea

# A long answer takes its room from the tables, which can scroll, before it takes any from the plots.
_LEAST_PLOT_HEIGHT = 320


class ToolPage(QWidget):
    """`findings` is None unless they match the project as it now is. The shell finds a place for `form`."""

    changed = Signal()

    def __init__(self, session: Session, tool: Tool[Any], tools: Tools) -> None:
        super().__init__()
        self._session, self.tool, self.shown = session, tool, OpenAnalysis(session, tool, tools, self)
        self.findings: Findings | None = None
        # The signatures of what is shown or on its way, without and with the choices of view.
        self._made_from: tuple[Hashable, Hashable] | None = None
        self._is_new = True
        self.worker, self._exporter = Worker(self), Worker(self)
        self.form, self.answer = InputForm(self.shown), AnswerBox()
        self.requirement = RequirementRow(self.shown) if tool.has_requirement else None
        self.plots, self.tables = PlotArea(self.shown), TableArea()
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for area, stretch in ((self.plots, 3), (self.tables, 1)):
            self.splitter.addWidget(area)
            self.splitter.setStretchFactor(self.splitter.count() - 1, stretch)
        self.plots.setMinimumHeight(_LEAST_PLOT_HEIGHT)
        self.splitter.setSizes([350, 190])
        column(self.answer, *([self.requirement] if self.requirement else []), (self.splitter, 1), on=self, margin=4)
        self.veil = Veil(self)
        self.answer.offer_taken.connect(session.offer_taken)
        self.tables.row_chosen.connect(lambda name, key: self.shown.choose(**{name: key}))
        self.worker.stopped.connect(self._stopped)
        self.shown.switched.connect(self._switched)
        self.shown.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def refresh(self) -> None:
        """Starts again, whatever was cancelled."""
        self._made_from = None
        self._follow()

    def _switched(self) -> None:
        self._made_from = None
        self.form.follow(None)

    def _follow(self) -> None:
        context, before = self.shown.context, self._made_from
        now = (context.signature(with_view=False), context.signature())
        if before == now or not self.shown.is_in_view:
            return
        # Choices that only change the view compare as equal, and leave the result standing.
        if before is None or before[0] != now[0]:
            self.findings, self._is_new = None, True
            self.plots.clear()
            self.tables.clear()
            self.veil.cover("Working…", sheer=True)
            self.changed.emit()
        self.worker.cancel()
        self._made_from = now if self.isVisible() else None
        if self.isVisible():
            self.worker.append(self.shown.job(self._stages), self._arrived, self._failed)

    def _stages(self, context: Context) -> Iterator[Findings]:
        context.progress.report(0.0, "Working")
        check_rows(context)
        return stages(context)

    def _arrived(self, findings: Findings) -> None:
        self.findings = findings
        self.answer.show_texts(findings.in_order)
        self.plots.show_findings(findings, self._is_new)
        self.tables.show_findings(findings)
        self.form.follow(findings)
        self._is_new = False
        self.veil.hide()
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self.findings, data_set = None, self.shown.data_set()
        self.form.follow(None)
        offers = error.offers if isinstance(error, Obstacle) else ()
        actions: dict[str, Callable[[], object]] = {o.label: partial(self._session.offer_taken.emit, o) for o in offers}
        text = words_of(error)
        if data_set and not len(data_set.table):
            text, actions = (
                "Type or paste times into the data sheet.",
                {"Open the sheet": partial(self._session.show, data_set.id)},
            )
        elif isinstance(error, MissingChoice):
            text = f"{self.tool.job}.\n\n{text}"
            if any(each.tool == self.tool.key and (each.file or each.choices or each.typed) for each in examples()):
                actions["Add an example"] = partial(self._session.example_wanted.emit, self.tool.key)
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
                lambda _: for_export(grid for table in findings.tables for grid in table.tabulate()),
                lambda grids: export_with_dialog(self, grids, self.tool.title),
            )
