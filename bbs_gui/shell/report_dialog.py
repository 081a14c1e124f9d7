"""Choosing what a report holds, with a preview of its pages."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QCheckBox, QDialog, QLabel, QPlainTextEdit, QScrollArea, QWidget

from ..document.project import AnalysisRecipe
from ..findings.findings import Plot, Tabulation
from ..findings.report import Report
from ..output.logo import LOGO_FILES, read_logo
from ..output.pages import PAGE_SIZES, Pages
from ..output.writing import REPORT_FORMATS, write_report
from ..toolkit.context import Context
from ..toolkit.names import analysis_names
from ..toolkit.report import SECTIONS, analysis_report, includes, part_key, project_report, reported_analyses
from ..toolkit.running import Outcome, outcome_of
from ..tools import TOOLS
from ..widgets import dialogs
from ..widgets.controls import Choice, button, check
from ..widgets.field import Field
from ..widgets.layouts import Form, column, panel, row
from ..widgets.tab_order import order_tabs
from ..widgets.text import Label, words_of
from ..work.session import Session
from ..work.worker import Worker
from ..work.workspace import Workspace
from .letterhead import remember, with_letterhead

_ZOOM, _MOST_PREVIEWED = 0.8, 30


def _outcomes(workspace: Workspace, alone: AnalysisRecipe | None) -> list[Outcome]:
    """Of one analysis, or else of those in the project's report."""
    return [
        outcome_of(Context(workspace, TOOLS, recipe))
        for recipe in ([alone] if alone else reported_analyses(workspace.project))
    ]


def _report(workspace: Workspace, alone: AnalysisRecipe | None) -> Report:
    outcomes = _outcomes(workspace, alone)
    return analysis_report(outcomes[0]) if alone else project_report(workspace.project, outcomes)


class ReportDialog(QDialog):
    """Every change goes straight into the project, so that it is autosaved."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.resize(1100, 660)
        self._session, self._edited, self._is_laying_out = session, False, False
        project = session.project
        self._recipe = session.recipe or (project.analyses[0] if len(project.analyses) == 1 else None)
        scopes = {False: "This analysis", True: "The whole project, with a summary first"}
        self.scope = Choice("Report on", scopes, lambda whole: self._set(whole_project=whole))
        self.scope.display(self._recipe is None or (project.report.whole_project and len(project.analyses) > 1))
        self.previewer, self.writer = Worker(self), Worker(self)
        options = with_letterhead(project.report)
        session.set_report(undoable=False, author=options.author, logo=options.logo)
        self.timer = QTimer(self, singleShot=True, interval=300)
        self.timer.timeout.connect(self._preview)
        self.title, self.author = Field("Title", text=options.title), Field("Author", text=options.author)
        self.notes = QPlainTextEdit(options.notes, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self.page_size = Choice(
            "Page size", {name: name for name in PAGE_SIZES}, lambda size: self._set(page_size=size)
        )
        self.page_size.display(options.page_size)
        self.title.textChanged.connect(lambda text: self._set(title=text))
        self.author.textChanged.connect(lambda text: self._set(author=text))
        self.notes.textChanged.connect(lambda: self._set(notes=self.notes.toPlainText()))
        self.logo, self.remove_logo = button("Choose…", self._choose_logo), button("Remove", lambda: self._set(logo=""))
        logo_row = panel(row(self.logo, self.remove_logo, None))
        logo_row.setAccessibleName("Logo")
        self.remove_logo.setEnabled(bool(options.logo))
        self.parts: dict[str, QCheckBox] = {}
        self._part_list = QScrollArea(widgetResizable=True)
        self.format = Choice("Format", REPORT_FORMATS)
        self.save, self.status = button("Save report…", self._save), Label()
        form, buttons = (
            Form(self.scope, self.title, self.author, logo_row, self.notes, self.page_size),
            row((self.format, 1), self.save, button("Close", self.reject)),
        )
        side = panel(column((form, 2), (self._part_list, 3), self.status, buttons))
        side.setFixedWidth(380)
        self.pages: list[QLabel] = []
        self._stack = column(None, margin=10)
        preview = QScrollArea(widgetResizable=True)
        preview.setAccessibleName("Preview")
        preview.setWidget(panel(self._stack))
        row(side, (preview, 1), on=self, margin=8)
        form.setRowVisible(self.scope, self._recipe is not None and len(project.analyses) > 1)
        order_tabs(self)
        self._preview()

    def _set(self, **changes: Any) -> None:
        """Everything done in the dialog is one step of undo."""
        self._session.set_report(undoable=not self._edited, **changes)
        self._edited = True
        for name, value in changes.items():
            remember(name, value)
        self.remove_logo.setEnabled(bool(self._session.project.report.logo))
        self.timer.start()

    def _choose_logo(self) -> None:
        if path := dialogs.choose_file(self, "A logo for the first page", LOGO_FILES):
            self.writer.append(lambda _: read_logo(path), lambda logo: self._set(logo=logo))

    def _tick(self, key: str, on: bool) -> None:
        self._set(parts={**self._session.project.report.parts, key: on})

    @property
    def _alone(self) -> AnalysisRecipe | None:
        return None if self.scope.value else self._recipe

    def _list_parts(self, outcomes: list[Outcome]) -> None:
        project, alone = self._session.project, self._alone
        names, findings = analysis_names(project, TOOLS), {each.context.recipe.id: each.findings for each in outcomes}
        entries: dict[str, tuple[str, bool]] = {}
        for recipe in [alone] if alone else project.analyses:
            if not alone:
                entries[recipe.id] = (names[recipe.id], recipe.id in findings)
            result = findings.get(recipe.id)
            parts: list[Plot | Tabulation] = [*result.plots, *result.tables] if result else []
            for part in parts:
                title = f"{'' if alone else '    '}{part.title} ({'plot' if isinstance(part, Plot) else 'table'})"
                entries[part_key(recipe, part)] = (title, includes(project.report, recipe, part))
        entries |= {key: (title, project.report.parts.get(key, True)) for key, title in SECTIONS.items()}
        if list(entries) != list(self.parts):
            self.parts = {key: check(title, partial(self._tick, key)) for key, (title, _) in entries.items()}
            self._part_list.setWidget(panel(column(*self.parts.values(), None, margin=4)))
        for key, (_, on) in entries.items():
            self.parts[key].setChecked(on)

    def _preview(self) -> None:
        pixel_ratio, alone = self.devicePixelRatioF(), self._alone

        def work(workspace: Workspace) -> Iterator[list[Outcome] | str | tuple[int, int, QImage]]:
            yield _outcomes(workspace, alone)
            pages = Pages(report := _report(workspace, alone))
            yield report.title
            for page in range(count := min(len(pages), _MOST_PREVIEWED)):
                workspace.progress.check()
                image = pages.image(page, _ZOOM * pixel_ratio)
                image.setDevicePixelRatio(pixel_ratio)
                yield page, count, image

        self._is_laying_out = True
        self.status.say("Laying out…")
        self.previewer.replace(self._session.job(work), self._arrived, lambda error: self.status.say(words_of(error)))

    def _arrived(self, step: list[Outcome] | str | tuple[int, int, QImage]) -> None:
        if isinstance(step, str):
            self.title.setPlaceholderText(step)
            return
        if isinstance(step, list):
            self._list_parts(step)
            return
        page, count, image = step
        if page == len(self.pages):
            self.pages.append(QLabel())
            self._stack.insertWidget(page, self.pages[page], 0, Qt.AlignmentFlag.AlignHCenter)
        self.pages[page].setPixmap(QPixmap.fromImage(image))
        for index, label in enumerate(self.pages):
            label.setVisible(index < count)
        if self._is_laying_out:
            self._is_laying_out = False
            self.status.say("")

    def _save(self) -> None:
        session, alone = self._session, self._alone
        if alone:
            name = alone.name or (
                session.data_set.name if session.data_set else analysis_names(session.project, TOOLS)[alone.id]
            )
        else:
            name = session.document.path.stem if session.document.path else "Project"
        stem = f"{name} report"
        formats = {self.format.value: REPORT_FORMATS[self.format.value], **REPORT_FORMATS}
        if path := dialogs.choose_target(self, "Save report", stem, formats):
            self.timer.stop()
            self._is_laying_out = False
            self.status.say("Writing…")
            job = self._session.job(lambda workspace: write_report(_report(workspace, alone), path))
            self.writer.append(job, lambda _: self.status.say(f"Saved {path.name}."), self._not_saved)

    def _not_saved(self, error: Exception) -> None:
        self.status.say("The report was not saved.")
        dialogs.tell(self, words_of(error))

    def done(self, result: int) -> None:
        self.timer.stop()
        self.previewer.close()
        self.writer.finish()
        super().done(result)
