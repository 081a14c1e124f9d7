"""The row of tabs and what lies under it. Pages are built when they are first opened."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QScrollArea, QSplitter, QStackedWidget, QTabBar, QWidget

from ..toolkit.page import ToolPage
from ..toolkit.tool import Tool
from ..tools import TOOLS
from ..widgets.controls import Choice
from ..widgets.layouts import column, panel, row
from ..widgets.tab_order import order_tabs
from ..work.session import Session
from .panes.censoring_pane import CensoringPane
from .panes.data_pane import DataPane
from .panes.models_pane import ModelsPane
from .sheet.page import SheetPage

SHEET = "Data sheet"
_SIDE_WIDTH = 330


class Pages(QWidget):
    """On the left are the current tool's form and the three panes. On the right is its page."""

    changed = Signal()
    built = Signal(object)  # a new page, and then its form

    def __init__(self, session: Session, welcome: QWidget, corner: QWidget) -> None:
        super().__init__()
        self._session, self.welcome = session, welcome
        self._pages: dict[str, ToolPage] = {}
        self._tools: dict[str, list[Tool]] = {}
        for tool in TOOLS:
            self._tools.setdefault(tool.tab or tool.title, []).append(tool)
        self._last_used = {title: tools[0] for title, tools in self._tools.items()}
        first, *others = self._tools
        self.titles = [first, SHEET, *others]
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Pages")
        for title in self.titles:
            self.tabs.addTab(title)
        self.sheet, self._stack = SheetPage(session), QStackedWidget()
        for page in (welcome, self.sheet):
            self._stack.addWidget(page)
        self.data_pane, self.censoring_pane, self.models_pane = (
            DataPane(session),
            CensoringPane(session),
            ModelsPane(session),
        )
        self._panes = panel(column(self.data_pane, self.censoring_pane, self.models_pane))
        self.which_tool, self._forms = Choice("Tool", on_choice=self.open), column()
        self._side = QScrollArea(widgetResizable=True)
        self._side.setFrameShape(QScrollArea.Shape.NoFrame)
        self._side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._side.setWidget(panel(column(self.which_tool, self._forms, self._panes, None, margin=5)))
        self._side.setMinimumWidth(self._panes.minimumSizeHint().width() + 24)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(self._side)
        self.splitter.addWidget(self._stack)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([_SIDE_WIDTH, 1030])
        column(row((self.tabs, 1), corner, margin=2), (self.splitter, 1), on=self).setSpacing(0)
        self.tabs.currentChanged.connect(self._arrange)
        self.data_pane.rows_wanted.connect(self.open_sheet)
        session.project_changed.connect(self._arrange)
        self._arrange()

    @property
    def tool(self) -> Tool:
        """That of the current tab. The data sheet belongs to the first."""
        return self._last_used.get(self.titles[self.tabs.currentIndex()], TOOLS[0])

    @property
    def current(self) -> ToolPage | None:
        shown = self._stack.currentWidget()
        return shown if isinstance(shown, ToolPage) else None

    def page(self, key: str) -> ToolPage:
        if key not in self._pages:
            self._pages[key] = page = ToolPage(self._session, next(tool for tool in TOOLS if tool.key == key))
            page.form.hide()
            self._stack.addWidget(page)
            self._forms.addWidget(page.form)
            page.changed.connect(self.changed)
            order_tabs(self)
            self.built.emit(page)
            self.built.emit(page.form)
        return self._pages[key]

    def select(self, key: str) -> None:
        """Marks a tool's tab. Its page follows at the next change of the project."""
        tool = next(tool for tool in TOOLS if tool.key == key)
        self._last_used[tool.tab or tool.title] = tool
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(self.titles.index(tool.tab or tool.title))

    def open(self, key: str) -> None:
        self.select(key)
        self._arrange()

    def open_sheet(self) -> None:
        self.tabs.setCurrentIndex(self.titles.index(SHEET))
        self.sheet.view.setFocus()

    def _arrange(self) -> None:
        project, title, tool = self._session.project, self.titles[self.tabs.currentIndex()], self.tool
        shown: QWidget = self.welcome
        if project.table is not None or tool is not TOOLS[0]:
            shown = self.sheet if title == SHEET else self.page(tool.key)
        self._stack.setCurrentWidget(shown)
        self._side.setVisible(shown is not self.welcome)
        self._panes.setVisible(project.table is not None and tool.data != "none")
        for page in self._pages.values():
            page.form.setVisible(page is shown and not page.form.is_empty)
        self.data_pane.show_unused(tool.own_columns(project).values())
        sharing = self._tools.get(title, [])
        self.which_tool.offer({own.key: own.job for own in sharing})
        self.which_tool.display(tool.key)
        self.which_tool.setVisible(len(sharing) > 1)
        self.changed.emit()
