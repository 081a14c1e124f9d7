"""Help inside the program, from the same pages as the manual."""

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from ..locations import APP_NAME, shipped
from ..tools import TOOLS
from ..widgets.layouts import row

PAGES = {
    "tutorial.md": "Five-minute tutorial",
    "data.md": "Preparing data",
    "window.md": "The window",
    "plots.md": "Plots",
    "reports.md": "Reports",
    "projects.md": "Projects",
    **{
        page: " and ".join(tool.title for tool in TOOLS.values() if tool.manual == page).capitalize()
        for page in (tool.manual for tool in TOOLS.values())
        if page not in ("window.md", "projects.md")
    },
    "methods.md": "Methods",
    "validation.md": "Validation",
    "command-line.md": "Command line",
    "python.md": "Python",
}


class HelpViewer(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{APP_NAME} help")
        self.resize(1000, 660)
        self._contents, self.browser = QListWidget(), QTextBrowser()
        self._contents.setAccessibleName("Help pages")
        self._contents.addItems(list(PAGES.values()))
        self._contents.setFixedWidth(200)
        self._contents.currentRowChanged.connect(lambda index: self.open_page(list(PAGES)[index]))
        self.browser.setAccessibleName("Help")
        self.browser.document().setDocumentMargin(16)
        row(self._contents, (self.browser, 1), on=self, margin=6)

    def open_page(self, name: str) -> None:
        self._contents.setCurrentRow(list(PAGES).index(name))
        self.browser.setSource(QUrl.fromLocalFile(str(shipped("docs") / name)))
        self.show()
        self.raise_()
