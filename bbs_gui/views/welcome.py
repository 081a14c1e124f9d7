"""The empty window: every way in, each one click from a result."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCommandLinkButton, QStyle, QWidget

from ..examples import examples
from ..files import Files
from ..locations import APP_NAME
from ..widgets.basics import Label, button, column, literal, panel, row, tip


class WelcomePage(QWidget):
    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files = files
        title = Label(APP_NAME, "strong")
        font = title.font()
        font.setPointSize(font.pointSize() * 2 + 2)
        title.setFont(font)
        ways = [
            button("Open data…", files.choose_and_open),
            button("Paste from a spreadsheet", files.paste),
            button("Type data", files.new_sheet),
        ]
        for way in ways:
            way.setMinimumHeight(38)
        self.examples = {}
        for example in examples():
            self.examples[example.file] = link = self._link(example.title, f"{example.about}\n{example.credit}")
            link.clicked.connect(lambda _=False, example=example: files.open_example(example))
        self._recent = column()
        body = panel(
            column(
                title,
                Label(
                    "Open a spreadsheet of failures and suspensions, or drop one on this window. "
                    "Press F1 for a five-minute tutorial."
                ),
                row(*ways),
                " ",
                row(
                    (column(Label("Examples", "strong"), *self.examples.values(), None), 3),
                    (column(Label("Recent files", "strong"), self._recent, None), 2),
                ),
            )
        )
        body.setMaximumWidth(980)
        column(None, row(None, (body, 20), None), None, on=self, margin=12)
        files.recent_changed.connect(self._show_recent)
        self._show_recent()

    def _link(self, title: str, about: str) -> QCommandLinkButton:
        link = QCommandLinkButton(literal(title), literal(about))
        link.setIcon(self.style().standardIcon(QStyle.StandardPixmap.SP_FileIcon))
        link.setCursor(Qt.CursorShape.PointingHandCursor)
        return link

    def _show_recent(self) -> None:
        while (item := self._recent.takeAt(0)) is not None:
            if widget := item.widget():
                widget.deleteLater()
        recent: list[Path] = self._files.recent()[:5]
        for path in recent:
            link = self._link(
                path.name[:40], self.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideMiddle, 280)
            )
            link.setToolTip(tip(str(path)))
            link.clicked.connect(lambda _=False, path=path: self._files.open_path(path))
            self._recent.addWidget(link)
        if not recent:
            self._recent.addWidget(Label("None yet.", "muted"))
