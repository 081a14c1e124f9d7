"""The main window, which holds the pages, the menus and the open project together."""

import traceback
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow, QPushButton

from bbs_engine import InputError

from ..document.source_files import is_source_file
from ..findings.findings import Offer
from ..locations import APP_NAME, log_file
from ..toolkit.examples import examples
from ..toolkit.workbook import with_offer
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
from .imports import Imports
from .menus import Commands, Menus
from .organiser import Organiser
from .pages import Pages
from .report_dialog import ReportDialog
from .typing_in import commit_typing
from .welcome import WelcomePage


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._housekeeper = Housekeeper(self)
        self.session = session = Session(self)
        self.files = Files(self, session)
        self.imports, self.organiser = Imports(self, session, self.files), Organiser(self, session)
        self._help: HelpViewer | None = None
        self.welcome = WelcomePage(self.files, self.imports, self.organiser.tool_menu)
        self.new_button = QPushButton("New analysis")
        self.new_button.setMenu(self.organiser.tool_menu)
        add_button = button("Add data…", self.imports.choose_and_add, "More files, beside those that are open.")
        self.replace_button = button(
            "Replace data…", self.imports.replace_data, "Ask the same questions of a newer file."
        )
        self.report_button = button("Report…", self.show_report, "A PDF, web page, Word document or Excel workbook.")
        self.pages = Pages(
            session, self.welcome, [self.new_button], [add_button, self.replace_button, self.report_button]
        )
        self.setCentralWidget(self.pages)
        self.activity, self.autosave_trouble = Activity(), Label(tone="problem")
        self.autosave_trouble.setWordWrap(False)
        self.statusBar().addWidget(self.autosave_trouble, 1)
        self.statusBar().addPermanentWidget(self.activity)
        commands = Commands(self.show_report, self.show_help, self.activity.cancel_shown)
        self.menus = Menus(self, session, self.files, self.imports, self.organiser, self.pages, commands)
        self.setAcceptDrops(True)
        QShortcut(QKeySequence.StandardKey.Paste, self.welcome, self.imports.paste)
        self.pages.navigator.chosen.connect(self.organiser.show)
        session.offer_taken.connect(self._accept_offer)
        session.example_wanted.connect(lambda key: self.files.add_example(next(e for e in examples() if e.tool == key)))
        session.file_wanted.connect(self.imports.choose_and_add)
        session.new_data_offered.connect(self.imports.add_in_sheet)
        for signal in (self.pages.changed, self.files.saved, session.data_changed):
            signal.connect(self._refresh)
        self.imports.sheet_wanted.connect(self.pages.open_sheet)
        self.files.autosave.trouble.connect(self.autosave_trouble.say)
        self.activity.watch(self)
        self.pages.built.connect(self.activity.watch)
        self._restore_layout()
        self._refresh()

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self.findChildren(Worker))

    def holds_open_data(self, path: Path) -> bool:
        return is_source_file(path, self.session.project)

    def _accept_offer(self, offer: Offer) -> None:
        if offer.second_file:
            self.imports.add_second_file(offer.second_file, offer.data_set)
            return
        project = with_offer(self.session.project, offer, TOOLS)
        self.session.change(project, undoable=project != self.session.project)

    def _refresh(self) -> None:
        document = self.session.document
        name = document.path.name if document.path else next((d.table.source for d in document.project.data_sets), "")
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {APP_NAME}" if name else f"{APP_NAME}[*]")
        self.setWindowModified(document.modified)
        for made, action in ((self.report_button, "Report…"), (self.replace_button, "Replace data…")):
            made.setEnabled(self.menus.actions[action].isEnabled())

    def show_report(self) -> None:
        commit_typing(self)
        dialogs.open_dialog(ReportDialog(self, self.session))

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
        for path in paths:
            self.imports.add_path(path)

    def _restore_layout(self) -> None:
        title_bar = QSize(0, 34)
        self.resize((self.screen().availableSize() - title_bar).boundedTo(QSize(1440, 860)))
        stored = preferences()
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if isinstance(state := stored.value("column widths"), QByteArray):
            self.pages.splitter.restoreState(state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        stored = preferences()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("column widths", self.pages.splitter.saveState())
        for worker in self.findChildren(Worker):
            worker.cancel()
        for worker in self.findChildren(Worker):
            worker.close()
        self.session.close()
        self.files.autosave.close()
        self._housekeeper.close()
