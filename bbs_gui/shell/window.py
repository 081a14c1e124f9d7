"""The main window, which holds the pages, the menus and the open project together."""

import traceback
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow

from bbs_engine import InputError

from ..findings.findings import Offer
from ..locations import APP_NAME, log_file
from ..toolkit.examples import examples
from ..toolkit.tool import taken
from ..tools import TOOLS
from ..widgets import dialogs
from ..widgets.controls import button
from ..widgets.dialogs import preferences
from ..widgets.text import Label, words_of
from ..work.housekeeping import Housekeeper
from ..work.session import Session
from ..work.worker import Worker
from .activity import Activity
from .files import Files
from .help_viewer import HelpViewer
from .menus import Commands, Menus
from .pages import Pages
from .report_dialog import ReportDialog
from .welcome import WelcomePage


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._housekeeper = Housekeeper(self)
        self.session = session = Session(self)
        self.files = Files(self, session)
        self._help: HelpViewer | None = None
        self.welcome = WelcomePage(self.files)
        self.report_button = button("Report…", self.show_report, "A PDF, web page, Word document or Excel workbook.")
        self.pages = Pages(session, self.welcome, self.report_button)
        self.setCentralWidget(self.pages)
        self.activity, self.autosave_trouble = Activity(), Label(tone="problem")
        self.autosave_trouble.setWordWrap(False)
        self.statusBar().addWidget(self.autosave_trouble, 1)
        self.statusBar().addPermanentWidget(self.activity)
        self.menus = Menus(
            self,
            session,
            self.files,
            self.pages,
            Commands(self.show_report, self.show_help, self.activity.cancel_shown),
        )
        self.setAcceptDrops(True)
        QShortcut(QKeySequence.StandardKey.Paste, self.welcome, self.files.paste)
        session.opening.connect(self._opening)
        session.offer_taken.connect(self._take)
        session.example_wanted.connect(
            lambda key: self.files.open_example(next(own for own in examples() if own.tool == key))
        )
        session.new_data_offered.connect(self.files.open_in_sheet)
        for signal in (self.pages.changed, self.files.saved, session.data_changed):
            signal.connect(self._refresh)
        self.files.sheet_wanted.connect(self.pages.open_sheet)
        self.files.autosave.trouble.connect(self.autosave_trouble.say)
        self.activity.watch(self)
        self.pages.built.connect(self.activity.watch)
        self._restore_layout()
        self._refresh()

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self.findChildren(Worker))

    def holds_open_data(self, path: Path) -> bool:
        return self.session.document.holds_data(path)

    def _opening(self, wanted: str) -> None:
        """Data open on the first tool. A project without data opens on a tool that it has set up."""
        project = self.session.project
        set_up = [tool for tool in TOOLS if tool.choices_in(project) != tool.choices()]
        self.pages.select(wanted or (set_up[-1] if set_up and project.table is None else TOOLS[0]).key)

    def _take(self, offer: Offer) -> None:
        if offer.second_file:
            self.files.add_file(offer.second_file)
            return
        project = taken(offer, self.session.project)
        for tool in TOOLS:
            project = tool.changed(project, **offer.choices) if tool.key == offer.tool else project
        self.session.change(project)
        if offer.tool:
            self.pages.open(offer.tool)

    def _refresh(self) -> None:
        document = self.session.document
        table = document.project.table
        name = document.path.name if document.path else table.source if table is not None else ""
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {APP_NAME}" if name else f"{APP_NAME}[*]")
        self.setWindowModified(document.modified)
        page = self.pages.current
        self.report_button.setEnabled(page.findings is not None if page else self.session.extraction is not None)

    def show_report(self) -> None:
        self.files.commit_typing()
        dialog = ReportDialog(self, self.session, self.pages.tool)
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

    def _restore_layout(self) -> None:
        title_bar = QSize(0, 34)
        self.resize((self.screen().availableSize() - title_bar).boundedTo(QSize(1440, 860)))
        stored = preferences()
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if isinstance(state := stored.value("columns"), QByteArray):
            self.pages.splitter.restoreState(state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("columns", self.pages.splitter.saveState())
        for worker in self.findChildren(Worker):
            worker.cancel()
        for worker in self.findChildren(Worker):
            worker.close()
        self.session.close()
        self.files.autosave.close()
        self._housekeeper.close()
