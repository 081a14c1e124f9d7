"""Choosing what a report holds, with a preview of its pages."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QCheckBox, QDialog, QLabel, QPlainTextEdit, QScrollArea, QWidget

from ..findings.findings import Plot, Tabulation
from ..output.pages import PAGE_SIZES, Pages
from ..output.writing import REPORT_FORMATS, write_report
from ..toolkit.report import SECTIONS, Chapter, build_report, chapters_of
from ..toolkit.tool import Tool
from ..tools import TOOLS
from ..widgets import dialogs
from ..widgets.controls import Choice, button, check
from ..widgets.field import Field
from ..widgets.layouts import Form, column, panel, row
from ..widgets.tab_order import order_tabs
from ..widgets.text import Label, words_of
from ..work.context import Context
from ..work.session import Session
from ..work.worker import Worker

_ZOOM, _MOST_PREVIEWED = 0.8, 30


class ReportDialog(QDialog):
    """Every change goes straight into the project, so that it is autosaved."""

    def __init__(self, parent: QWidget, session: Session, lead: Tool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.resize(1100, 660)
        self._session, self._lead, self._edited = session, lead, False
        self.previewer, self.writer = Worker(self), Worker(self)
        options = session.project.report
        self.timer = QTimer(self, singleShot=True, interval=300)
        self.timer.timeout.connect(self._preview)
        self.title, self.author = Field("Title", lead.title, text=options.title), Field("Author", text=options.author)
        self.notes = QPlainTextEdit(options.notes, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self.page_size = Choice(
            "Page size", {name: name for name in PAGE_SIZES}, lambda size: self._set(page_size=size)
        )
        self.page_size.display(options.page_size)
        self.title.textChanged.connect(lambda text: self._set(title=text))
        self.author.textChanged.connect(lambda text: self._set(author=text))
        self.notes.textChanged.connect(lambda: self._set(notes=self.notes.toPlainText()))
        self.parts: dict[str, QCheckBox] = {}
        self._part_list = QScrollArea(widgetResizable=True)
        self.format = Choice("Format", REPORT_FORMATS)
        self.save, self.status = button("Save report…", self._save), Label()
        form, buttons = (
            Form(self.title, self.author, self.notes, self.page_size),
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
        order_tabs(self)
        self._preview()

    def _set(self, **changes: Any) -> None:
        """Everything done in the dialog is one step of undo."""
        self._session.set_report(undoable=not self._edited, **changes)
        self._edited = True
        self.timer.start()

    def _tick(self, key: str, on: bool) -> None:
        self._set(parts={**self._session.project.report.parts, key: on})

    def _list_parts(self, chapters: list[Chapter]) -> None:
        project, found = self._session.project, {chapter.tool.key: chapter for chapter in chapters}
        entries: dict[str, tuple[str, bool]] = {}
        for tool in dict.fromkeys([self._lead, *TOOLS]):
            if tool is not self._lead and (
                tool.key in project.tools if tool is not TOOLS[0] else project.table is not None
            ):
                entries[tool.key] = (f"Also: {tool.title}", tool.key in found)
            if (chapter := found.get(tool.key)) and chapter.findings:
                parts: list[Plot | Tabulation] = [*chapter.findings.plots, *chapter.findings.tables]
                for part in parts:
                    kind = "plot" if isinstance(part, Plot) else "table"
                    entries[f"{tool.key}.{part.key}"] = (
                        f"{'   ' * (tool is not self._lead)}{part.title} ({kind})",
                        chapter.includes(part, project.report),
                    )
        entries |= {key: (title, project.report.parts.get(key, True)) for key, title in SECTIONS.items()}
        if list(entries) != list(self.parts):
            self.parts = {key: check(title, partial(self._tick, key)) for key, (title, _) in entries.items()}
            self._part_list.setWidget(panel(column(*self.parts.values(), None, margin=4)))
        for key, (_, on) in entries.items():
            self.parts[key].setChecked(on)

    def _preview(self) -> None:
        pixel_ratio, lead = self.devicePixelRatioF(), self._lead

        def work(context: Context) -> Iterator[list[Chapter] | tuple[int, int, QImage]]:
            yield (chapters := chapters_of(context, lead, TOOLS))
            pages = Pages(build_report(context, chapters))
            for page in range(count := min(len(pages), _MOST_PREVIEWED)):
                context.progress.check()
                image = pages.image(page, _ZOOM * pixel_ratio)
                image.setDevicePixelRatio(pixel_ratio)
                yield page, count, image

        self.status.say("Laying out…")
        self.previewer.replace(self._session.job(work), self._arrived, lambda error: self.status.say(words_of(error)))

    def _arrived(self, found: list[Chapter] | tuple[int, int, QImage]) -> None:
        if isinstance(found, list):
            self._list_parts(found)
            return
        page, count, image = found
        if page == len(self.pages):
            self.pages.append(QLabel())
            self._stack.insertWidget(page, self.pages[page], 0, Qt.AlignmentFlag.AlignHCenter)
        self.pages[page].setPixmap(QPixmap.fromImage(image))
        for index, label in enumerate(self.pages):
            label.setVisible(index < count)
        if self.status.text() == "Laying out…":
            self.status.say("")

    def _save(self) -> None:
        table, lead = self._session.project.table, self._lead
        stem = f"{Path(table.source).stem if table is not None else lead.title} report"
        formats = {self.format.value: REPORT_FORMATS[self.format.value], **REPORT_FORMATS}
        if path := dialogs.choose_target(self, "Save report", stem, formats):
            self.timer.stop()
            self.status.say("Writing…")
            job = self._session.job(
                lambda context: write_report(build_report(context, chapters_of(context, lead, TOOLS)), path)
            )
            self.writer.append(job, lambda _: self.status.say(f"Saved {path.name}."), self._not_saved)

    def _not_saved(self, error: Exception) -> None:
        self.status.say("The report was not saved.")
        dialogs.tell(self, words_of(error))

    def done(self, result: int) -> None:
        self.timer.stop()
        self.previewer.close()
        self.writer.finish()
        super().done(result)
