"""The empty window: every way in, each one click from a result."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QGridLayout, QLabel, QMenu, QPushButton, QWidget

from ..locations import APP_NAME
from ..toolkit.examples import Example, examples
from ..tools import TOOLS
from ..widgets.controls import button
from ..widgets.layouts import column, panel, row
from ..widgets.text import Label
from .files import Files
from .imports import Imports


class WelcomePage(QWidget):
    def __init__(self, files: Files, imports: Imports, tool_menu: QMenu) -> None:
        super().__init__()
        self._files, self._imports = files, imports
        title = Label(APP_NAME, "strong")
        font = title.font()
        font.setPointSize(font.pointSize() * 2 + 2)
        title.setFont(font)
        ways = [
            button("Open data…", imports.choose_and_open),
            button("Paste from a spreadsheet", imports.paste),
            button("Type data", imports.new_sheet),
            QPushButton("Start without data"),
        ]
        ways[-1].setMenu(tool_menu)
        for way in ways:
            way.setMinimumHeight(38)
        self.examples = {example.title: self._example_button(example) for example in examples()}
        jobs = QGridLayout()
        jobs.setVerticalSpacing(3)
        for place, tool in enumerate(tool for tool in TOOLS.values() if not tool.takes("analysis")):
            job = Label(tool.job)
            job.setWordWrap(False)
            jobs.addWidget(job, place, 0)
            jobs.addLayout(
                row(*(self.examples[each.title] for each in examples() if each.tool == tool.key), None), place, 1
            )
        self._recent = row()
        body = panel(
            column(
                title,
                Label(
                    "Open a spreadsheet of failures and suspensions, or drop one on this window. "
                    "Press F1 for a five-minute tutorial."
                ),
                row(*ways),
                " ",
                Label("What do you need to do? Each button opens an example.", "strong"),
                jobs,
                " ",
                row(Label("Recent", "strong"), self._recent, None),
            )
        )
        body.setMaximumWidth(1240)
        column(None, row(None, (body, 20), None), None, on=self, margin=12)
        files.recent_changed.connect(self._show_recent)
        self._show_recent()

    def _example_button(self, example: Example) -> QPushButton:
        return button(example.title, lambda: self._files.open_example(example), f"{example.about} {example.credit}")

    def _show_recent(self) -> None:
        while (item := self._recent.takeAt(0)) is not None:
            if widget := item.widget():
                widget.deleteLater()
        recent: list[Path] = self._files.recent()[:5]
        for path in recent:
            self._recent.addWidget(button(path.name[:28], partial(self._imports.open_path, path), str(path)))
        if not recent:
            self._recent.addWidget(QLabel("None yet."))
