"""The main window: three panes in working order on the left, and the pages beside them."""

import traceback
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow, QScrollArea, QSplitter, QStackedWidget, QTabWidget

from bbs_engine import InputError

from .activity import Activity
from .files import Files
from .housekeeping import Housekeeper
from .locations import APP_NAME, log_file
from .menus import Menus
from .panes.censoring_pane import CensoringPane
from .panes.data_pane import DataPane
from .panes.models_pane import ModelsPane
from .panes.plots_pane import PlotsPane
from .panes.results_pane import ResultsPane
from .session import Session
from .views.calculator import CalculatorPage
from .views.explorer import ExplorerPage
from .views.help_viewer import HelpViewer
from .views.report_dialog import ReportDialog
from .views.sheet import SheetPage
from .views.simulation import SimulationPage
from .views.welcome import WelcomePage
from .widgets import dialogs
from .widgets.basics import button, column, panel, words_of
from .widgets.dialogs import preferences
from .widgets.tab_order import order_tabs
from .widgets.veil import Veil
from .worker import Worker


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._housekeeper = Housekeeper(self)
        self.session = session = Session(self)
        self.files = Files(self, session)
        self._help: HelpViewer | None = None
        self.data_pane, self.censoring_pane, self.models_pane = (
            DataPane(session),
            CensoringPane(session),
            ModelsPane(session),
        )
        self.welcome, self.plots, self.results = WelcomePage(self.files), PlotsPane(session), ResultsPane(session)
        self.sheet, self.calculator = SheetPage(session), CalculatorPage(session)
        self.explorer, self.simulation = ExplorerPage(session), SimulationPage(session)
        self._arrange()
        cancels = {
            worker: worker.cancel
            for worker in (self.files.worker, session.worker, self.simulation.worker, self.calculator.table_worker)
        }
        self.activity = Activity(cancels | {session.worker: session.cancel})
        self.statusBar().addPermanentWidget(self.activity)
        self.menus = Menus(self)
        self.setAcceptDrops(True)
        QShortcut(QKeySequence.StandardKey.Paste, self.welcome, self.files.paste)
        session.opened.connect(self._opened)
        for signal in (session.project_changed, session.analysis_changed, self.files.saved, self.tabs.currentChanged):
            signal.connect(self._refresh)
        for signal in (self.files.sheet_wanted, self.data_pane.rows_wanted):
            signal.connect(self._show_sheet)
        self.explorer.sample_drawn.connect(lambda project: self.files.open_new(project, in_sheet=True))
        self._restore_layout()
        self._refresh()

    def _arrange(self) -> None:
        self._side = QScrollArea(widgetResizable=True)
        self._side.setFrameShape(QScrollArea.Shape.NoFrame)
        self._side.setWidget(
            panes := panel(column(self.data_pane, self.censoring_pane, self.models_pane, None, margin=5))
        )
        self._side.setMinimumWidth(panes.minimumSizeHint().width() + 20)
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._rows.addWidget(self.plots)
        self._rows.addWidget(self.results)
        self._rows.setStretchFactor(0, 1)
        self._rows.setSizes([470, 205])
        analysis = panel(column(self._rows))
        self.veil = Veil(analysis, self.session)
        self._front = QStackedWidget()
        self._front.addWidget(self.welcome)
        self._front.addWidget(analysis)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Pages")
        pages = {
            "Analysis": self._front,
            "Data sheet": self.sheet,
            "Calculator": self.calculator,
            "Explorer": self.explorer,
            "Simulation": self.simulation,
        }
        for name, page in pages.items():
            self.tabs.addTab(page, name)
        self.report_button = button("Report…", self.show_report, "A PDF, web page, Word document or Excel workbook.")
        self.tabs.setCornerWidget(self.report_button)
        self._columns = QSplitter(childrenCollapsible=False)
        self._columns.addWidget(self._side)
        self._columns.addWidget(self.tabs)
        self._columns.setStretchFactor(1, 1)
        self._columns.setSizes([326, 1034])
        self.setCentralWidget(self._columns)
        order_tabs(self._columns)

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self.findChildren(Worker))

    def _opened(self) -> None:
        self.tabs.setCurrentWidget(
            self.simulation if self.session.project.table is None and self.session.project.simulation else self._front
        )

    def _show_sheet(self) -> None:
        self.tabs.setCurrentWidget(self.sheet)
        self.sheet.view.setFocus()

    def _refresh(self) -> None:
        document = self.session.document
        table = document.project.table
        name = document.path.name if document.path else table.source if table is not None else ""
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {APP_NAME}" if name else f"{APP_NAME}[*]")
        self.setWindowModified(document.modified)
        self._front.setCurrentIndex(int(table is not None))
        for page in (self.sheet, self.calculator):
            self.tabs.setTabEnabled(self.tabs.indexOf(page), table is not None)
        self._side.setVisible(table is not None and self.tabs.currentWidget() not in (self.explorer, self.simulation))
        self.report_button.setEnabled(self.session.analysis is not None)

    def show_report(self) -> None:
        dialog = ReportDialog(self, self.session)
        dialog.finished.connect(self._remember_report_choices)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _remember_report_choices(self) -> None:
        for name in ("author", "page_size"):
            preferences().setValue(name, getattr(self.session.project.report, name))

    def show_help(self, page: str) -> None:
        self._help = self._help or HelpViewer(self)
        self._help.open_page(page)

    def show_error(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            dialogs.tell(self, words_of(error))
        else:
            text = (
                "Something unexpected went wrong, and that step was not completed. "
                f"Your data are still open.\n\nThe details are in {log_file()}."
            )
            dialogs.tell(self, text, "".join(traceback.format_exception(error)))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if len(paths) == 1:
            self.files.open_path(paths[0])
        elif paths:
            dialogs.tell(
                self, "Drop one file at a time. For a second file of suspensions, use File ▸ Add a file of suspensions."
            )

    def _splitters(self) -> dict[str, QSplitter]:
        return {"columns": self._columns, "rows": self._rows, "tables": self.results.splitter}

    def _restore_layout(self) -> None:
        title_bar = QSize(0, 34)
        self.resize((self.screen().availableSize() - title_bar).boundedTo(QSize(1440, 860)))
        stored = preferences()
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for name, splitter in self._splitters().items():
            if isinstance(state := stored.value(name), QByteArray):
                splitter.restoreState(state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        for name, splitter in self._splitters().items():
            stored.setValue(name, splitter.saveState())
        for worker in self.findChildren(Worker):
            worker.cancel()
        for worker in self.findChildren(Worker):
            worker.close()
        self.session.close()
        self.files.autosave.close()
        self._housekeeper.close()
