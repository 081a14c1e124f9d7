"""The navigator, and beside it the panes and the page of what it selects. Pages are built when first needed."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QScrollArea, QSplitter, QStackedWidget, QWidget

from ..toolkit.context import LATER_VERSION
from ..toolkit.views.page import ToolPage
from ..toolkit.workbook import columns_used
from ..tools import TOOLS
from ..widgets.layouts import column, panel
from ..widgets.tab_order import order_tabs
from ..widgets.text import Label
from ..work.session import Session
from .navigator import Navigator
from .panes.censoring_pane import CensoringPane
from .panes.data_pane import DataPane
from .panes.models_pane import ModelsPane
from .sheet.page import SheetPage

_NAVIGATOR_WIDTH, _SIDE_WIDTH = 172, 320


class Pages(QWidget):
    changed = Signal()
    built = Signal(object)  # a new page, and then its form

    def __init__(self, session: Session, welcome: QWidget, above: list[QWidget], below: list[QWidget]) -> None:
        """`above` and `below` are the buttons around the navigator."""
        super().__init__()
        self._session, self.welcome = session, welcome
        self._pages: dict[str, ToolPage] = {}
        self.navigator = Navigator(session)
        self._contents = panel(column(*above, (self.navigator, 1), *below, margin=5))
        self.sheet, self._stack = SheetPage(session), QStackedWidget()
        self.placeholder = Label(LATER_VERSION, "strong")
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for page in (welcome, self.sheet, self.placeholder):
            self._stack.addWidget(page)
        self.data_pane, self.censoring_pane = DataPane(session), CensoringPane(session)
        self.models_pane, self._forms = ModelsPane(session), column()
        self._side = QScrollArea(widgetResizable=True)
        self._side.setFrameShape(QScrollArea.Shape.NoFrame)
        self._side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._side.setWidget(
            panel(column(self._forms, self.data_pane, self.censoring_pane, self.models_pane, None, margin=5))
        )
        self._side.setMinimumWidth(self.models_pane.minimumSizeHint().width() + 24)
        self.splitter = QSplitter(childrenCollapsible=False)
        for part in (self._contents, self._side, self._stack):
            self.splitter.addWidget(part)
        self.splitter.setStretchFactor(2, 1)
        self.splitter.setSizes([_NAVIGATOR_WIDTH, _SIDE_WIDTH, 860])
        column(self.splitter, on=self)
        self.data_pane.rows_wanted.connect(self.open_sheet)
        session.project_changed.connect(self._arrange)
        self._arrange()

    @property
    def current(self) -> ToolPage | None:
        shown = self._stack.currentWidget()
        return shown if isinstance(shown, ToolPage) else None

    def page(self, key: str) -> ToolPage:
        if key not in self._pages:
            self._pages[key] = page = ToolPage(self._session, TOOLS[key], TOOLS)
            page.form.hide()
            self._stack.addWidget(page)
            self._forms.addWidget(page.form)
            page.changed.connect(self.changed)
            order_tabs(self)
            self.built.emit(page)
            self.built.emit(page.form)
        return self._pages[key]

    def open_sheet(self) -> None:
        if data_set := self._session.data_set:
            self._session.show(data_set.id)
            self.sheet.view.setFocus()

    def _arrange(self) -> None:
        recipe, data_set = self._session.recipe, self._session.data_set
        tool = TOOLS[recipe.tool] if recipe and recipe.choices is not None else None
        shown = (
            self.page(tool.key) if tool else self.placeholder if recipe else self.sheet if data_set else self.welcome
        )
        self._stack.setCurrentWidget(shown)
        self._contents.setVisible(shown is not self.welcome)
        self._side.setVisible(shown not in (self.welcome, self.placeholder))
        for pane in (self.data_pane, self.censoring_pane):
            pane.setVisible(data_set is not None and (tool is None or tool.reads_roles))
        self.data_pane.show_rows.setVisible(shown is not self.sheet)
        self.models_pane.setVisible(bool(tool and recipe and tool.fits_own_data(recipe)))
        for page in self._pages.values():
            page.form.setVisible(page is shown)
        self.data_pane.show_unused(columns_used(recipe, data_set, TOOLS) if recipe and data_set else ())
        self.changed.emit()
