"""A tool's page: the answer, then a plot, then the tables. It keeps itself up to date while it is in view."""

from collections.abc import Hashable, Iterator
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from ...findings.findings import Findings, Tabulation, Text
from ...findings.grid import for_export
from ...widgets.answer_box import AnswerBox
from ...widgets.grid_view import export_with_dialog
from ...widgets.layouts import column
from ...widgets.veil import Veil
from ...work.session import Session
from ...work.worker import Worker
from ..context import Context
from ..running import check_rows, stages
from ..selected_rows import selection_grid
from ..tool import Tool, Tools
from .form import InputForm
from .open_analysis import OpenAnalysis
from .plot_area import PlotArea
from .requirement_row import RequirementRow
from .table_area import TableArea
from .way_on import way_on

# A long answer takes its room from the tables, which can scroll, before it takes any from the plots.
_LEAST_PLOT_HEIGHT, _TABLES_HEIGHT = 300, 165
# What an answer must leave, and then scroll, for a plot 380 pixels high with its controls and the folded tables.
_BELOW_THE_ANSWER = 510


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
        self.plots, self.tables = PlotArea(self.shown), TableArea(is_folded=bool(tool.previews))
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for area, stretch in ((self.plots, 1), (self.tables, 0)):
            self.splitter.addWidget(area)
            self.splitter.setStretchFactor(self.splitter.count() - 1, stretch)
        self.plots.setMinimumHeight(_LEAST_PLOT_HEIGHT - 50 * tool.leads_with_table)
        column(
            self.answer, *([self.requirement] if self.requirement else []), (self.splitter, 1), on=self, margin=4
        ).setSpacing(3)
        self.veil = Veil(self)
        self.answer.offer_taken.connect(session.offer_taken)
        self.tables.row_chosen.connect(self._row_chosen)
        self.tables.offer_taken.connect(session.offer_taken)
        self.tables.fold_changed.connect(self._share_height)
        session.selection.changed.connect(self._show_tables)
        self.worker.stopped.connect(self._stopped)
        self.shown.switched.connect(self._switched)
        self.shown.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.answer.limit_height(max(self.height() - _BELOW_THE_ANSWER, 110))
        self._share_height()

    def _share_height(self) -> None:
        tables = min(
            self.tables.maximumHeight(),
            _TABLES_HEIGHT + 45 * bool(self.tool.previews) + 90 * self.tool.leads_with_table,
        )
        self.splitter.setSizes([self.height() - self.answer.height() - tables, tables])

    def _row_chosen(self, name: str, key: str) -> None:
        self.plots.card.look_at(key) if name == self.tool.previews else self.shown.choose(**{name: key})

    def _show_tables(self) -> None:
        if self.findings:
            project, rows = self._session.project, self.plots.foot.rows
            chosen = Tabulation("selected", "Selected rows", lambda: [selection_grid(project, rows)])
            self.tables.show_tables([*self.findings.tables, *[chosen] * bool(rows)])

    def refresh(self) -> None:
        """Starts again, whatever was cancelled."""
        self._made_from = None
        self._follow()

    def _switched(self) -> None:
        self._made_from = None
        self.form.follow(None)

    def _follow(self) -> None:
        context, before = self.shown.context, self._made_from
        previewed = self.tool.previews and getattr(context.recipe.choices, self.tool.previews)
        now = ((context.signature(with_view=False), previewed), context.signature())
        if not self.shown.is_in_view:
            return
        if before == now:
            self.plots.draw()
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
        self._show_tables()
        self.form.follow(findings)
        self._is_new = False
        self.veil.hide()
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self.findings = None
        self.form.follow(None)
        self.veil.cover(*way_on(self.shown, error))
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
