"""Choosing what a report holds, with a preview of its pages."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QGroupBox, QLabel, QPlainTextEdit, QScrollArea, QWidget

from bbs_engine.progress import Progress

from ..document.project import SECTIONS, ReportOptions
from ..plots.catalogue import CHARTS
from ..report.content import Report, build_report
from ..report.pages import PAGE_SIZES, Pages
from ..report.writing import REPORT_FORMATS, write_report
from ..session import Session
from ..widgets import dialogs
from ..widgets.basics import Choice, Field, Form, Label, button, check, column, panel, row, words_of
from ..widgets.tab_order import order_tabs
from ..worker import Worker

_ZOOM, _MOST_PREVIEWED = 0.8, 30


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.resize(1100, 660)
        self._session = session
        self.previewer, self.writer = Worker(self), Worker(self)
        options = session.project.report
        self._timer = QTimer(self, singleShot=True, interval=300)
        self._timer.timeout.connect(self._preview)
        self.title, self.author = (
            Field("Title", "Life-data analysis", text=options.title),
            Field("Author", text=options.author),
        )
        self.notes = QPlainTextEdit()
        self.notes.setPlainText(options.notes)
        self.notes.setAccessibleName("Notes")
        self.notes.setTabChangesFocus(True)
        self.page_size = Choice("Page size", {name: name for name in PAGE_SIZES}, lambda _: self._timer.start())
        self.page_size.display(options.page_size)
        for edit in (self.title, self.author, self.notes):
            edit.textChanged.connect(lambda *_: self._timer.start())
        self.sections, section_box = self._ticks("Sections", SECTIONS, options.sections)
        self.plots, plot_box = self._ticks("Plots", {key: name for key, (name, _) in CHARTS.items()}, options.plots)
        self.format = Choice("Format", REPORT_FORMATS)
        self.save, self.status = button("Save report…", self._save), Label()
        side = panel(
            column(
                (Form(self.title, self.author, self.notes, self.page_size), 1),
                section_box,
                plot_box,
                self.status,
                row((self.format, 1), self.save, button("Close", self.reject)),
            )
        )
        side.setFixedWidth(380)
        self.pages: list[QLabel] = []
        self._stack = column(None, margin=10)
        preview = QScrollArea(widgetResizable=True)
        preview.setAccessibleName("Preview")
        preview.setWidget(panel(self._stack))
        row(side, (preview, 1), on=self, margin=8)
        order_tabs(self)
        session.analysis_changed.connect(self._preview)
        self._preview()

    def _ticks(
        self, title: str, names: dict[str, str], ticked: tuple[str, ...]
    ) -> tuple[dict[str, QCheckBox], QGroupBox]:
        boxes, group = (
            {key: check(name, lambda _: self._timer.start()) for key, name in names.items()},
            QGroupBox(title),
        )
        grid = QGridLayout(group)
        grid.setVerticalSpacing(0)
        for index, (key, box) in enumerate(boxes.items()):
            box.setChecked(key in ticked)
            grid.addWidget(box, *divmod(index, 2))
        return boxes, group

    def _options(self) -> ReportOptions:
        before = self._session.project.report.plots
        plots = tuple(
            key for key in dict.fromkeys((*before, *self.plots)) if key in self.plots and self.plots[key].isChecked()
        )
        sections = tuple(key for key, box in self.sections.items() if box.isChecked())
        return ReportOptions(
            self.title.text(), self.author.text(), self.notes.toPlainText(), sections, plots, self.page_size.value
        )

    def _builder(self) -> Callable[[], Report] | None:
        session = self._session
        project, analysis, extraction = (
            replace(session.project, report=self._options()),
            session.analysis,
            session.extraction,
        )
        if not (analysis and extraction and analysis.has_bounds):
            return None
        return lambda: build_report(project, analysis, extraction.notes)

    def _preview(self) -> None:
        build, pixel_ratio = self._builder(), self.devicePixelRatioF()
        self.save.setEnabled(build is not None)
        if build is None:
            self.status.say(
                "Waiting for the bounds…" if self._session.worker.busy else "There is no finished fit to report."
            )
            return
        self.status.say("")

        def work(progress: Progress) -> Iterator[tuple[int, int, QImage]]:
            pages = Pages(build())
            for page in range(count := min(len(pages), _MOST_PREVIEWED)):
                progress.check()
                image = pages.image(page, _ZOOM * pixel_ratio)
                image.setDevicePixelRatio(pixel_ratio)
                yield page, count, image

        self.previewer.replace(work, self._show_page, lambda error: self.status.say(words_of(error)))

    def _show_page(self, found: tuple[int, int, QImage]) -> None:
        page, count, image = found
        if page == len(self.pages):
            self.pages.append(QLabel())
            self._stack.insertWidget(page, self.pages[page], 0, Qt.AlignmentFlag.AlignHCenter)
        self.pages[page].setPixmap(QPixmap.fromImage(image))
        for index, label in enumerate(self.pages):
            label.setVisible(index < count)

    def _save(self) -> None:
        build, table = self._builder(), self._session.project.table
        formats = {self.format.value: REPORT_FORMATS[self.format.value], **REPORT_FORMATS}
        if (
            build
            and table is not None
            and (path := dialogs.choose_target(self, "Save report", f"{Path(table.source).stem} report", formats))
        ):
            self.status.say("Writing…")
            self.writer.append(
                lambda _: write_report(build(), path), lambda _: self.status.say(f"Saved {path.name}."), self._not_saved
            )

    def _not_saved(self, error: Exception) -> None:
        self.status.say("The report was not saved.")
        dialogs.tell(self, words_of(error))

    def done(self, result: int) -> None:
        self._timer.stop()
        self._session.analysis_changed.disconnect(self._preview)
        self.previewer.close()
        self.writer.finish()
        self._session.set_report(**vars(self._options()))
        super().done(result)
