"""The menu bar and its shortcuts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from bbs_engine import __version__

from ..findings.methods import CITATION
from ..locations import APP_NAME
from ..toolkit.examples import examples
from ..toolkit.page import ToolPage
from ..widgets import dialogs
from ..widgets.dialogs import preferences
from ..widgets.text import literal
from ..widgets.theme import THEMES, apply_theme
from ..work.session import Session
from .files import Files
from .pages import Pages

_Key = QKeySequence.StandardKey
_ABOUT = (
    f"{APP_NAME} {__version__}\nLife-data analysis, offline. "
    f"MIT licence.\n\nThe BBS distribution is from:\n{CITATION}\n\n"
    "Built on Qt and PySide6 (LGPL 3), pyqtgraph, NumPy, SciPy, pandas, calamine, xlrd, "
    "charset-normalizer, XlsxWriter and python-docx."
)


@dataclass(frozen=True)
class Commands:
    """What the menus ask of the window itself."""

    show_report: Callable[[], None]
    show_help: Callable[[str], None]
    stop: Callable[[], None]


class Menus:
    """`actions` holds each command by its text, without the shortcut mark."""

    def __init__(self, window: QMainWindow, session: Session, files: Files, pages: Pages, commands: Commands) -> None:
        self._window, self._session, self._files, self._pages = window, session, files, pages
        self.actions: dict[str, QAction] = {}
        self._file_menu(commands)
        edit = window.menuBar().addMenu("&Edit")
        self._add(edit, "&Undo", session.undo, _Key.Undo)
        self._add(edit, "&Redo", session.redo, _Key.Redo)
        edit.addSeparator()
        self._add(edit, "&Paste as new data", files.paste, "Ctrl+Shift+V")
        self._add(edit, "Copy &answer", self._on_page(lambda page: page.answer.copy()))
        self._add(edit, "&Copy plot", self._on_page(lambda page: page.plots.board.copy()), "Ctrl+Shift+C")
        edit.addSeparator()
        self._add(edit, "Start a&gain", self._on_page(ToolPage.refresh), "F5")
        self._add(edit, "&Stop", commands.stop, "Ctrl+.")
        self._view_menu()
        help_menu = window.menuBar().addMenu("&Help")
        self._add(
            help_menu,
            "This &page",
            lambda: commands.show_help(pages.tool.manual if pages.current else "tutorial.md"),
            "F1",
        )
        self._add(help_menu, "Five-minute &tutorial", lambda: commands.show_help("tutorial.md"))
        self._add(help_menu, "Preparing &data", lambda: commands.show_help("data.md"))
        self._add(help_menu, "&Methods", lambda: commands.show_help("methods.md"))
        self._add(help_menu, "&About", lambda: dialogs.tell(window, _ABOUT, is_problem=False))
        for signal in (pages.changed, session.data_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _on_page(self, command: Callable[[ToolPage], object]) -> Callable[[], object]:
        return lambda: (page := self._pages.current) and command(page)

    def _add(
        self, menu: QMenu, text: str, command: Callable[[], object], keys: QKeySequence.StandardKey | str = ""
    ) -> QAction:
        action = self.actions[text.replace("&", "")] = menu.addAction(text)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        action.triggered.connect(lambda: command())
        return action

    def _file_menu(self, commands: Commands) -> None:
        window, files = self._window, self._files
        menu = window.menuBar().addMenu("&File")
        self._add(menu, "&New data sheet", files.new_sheet, _Key.New)
        self._add(menu, "&Open…", files.choose_and_open, _Key.Open)
        self._recent = menu.addMenu("Open &recent")
        self._recent.aboutToShow.connect(self._list_recent)
        example_menu = menu.addMenu("Open e&xample")
        for example in examples():
            self._add(example_menu, example.title, partial(files.open_example, example))
        self._add(menu, "&Import options…", files.review_import, "Ctrl+I")
        self._add(menu, "Add a file of sus&pensions…", files.add_suspensions)
        self._add(menu, "Add a file of sa&les…", files.add_sales)
        menu.addSeparator()
        self._add(menu, "&Save project", files.save, _Key.Save)
        self._add(menu, "Save project &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "R&eport…", commands.show_report, "Ctrl+R")
        self._add(menu, "Export &tables…", self._on_page(ToolPage.export_tables), "Ctrl+E")
        self._add(menu, "Export plot…", self._on_page(lambda page: page.plots.board.export()), "Ctrl+Shift+E")
        menu.addSeparator()
        self._add(menu, "&Close", files.close_project, "Ctrl+W")
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _view_menu(self) -> None:
        window = self._window
        menu = window.menuBar().addMenu("&View")
        for index, title in enumerate(self._pages.titles):
            self._add(
                menu, title, partial(self._pages.tabs.setCurrentIndex, index), f"Ctrl+{index + 1}" if index < 9 else ""
            )
        menu.addSeparator()
        group = QActionGroup(menu)
        for key, name in THEMES.items():
            action = group.addAction(self._add(menu, name, partial(self._set_theme, key)))
            action.setCheckable(True)
            action.setChecked(key == preferences().value("theme", "system"))

    def _set_theme(self, key: str) -> None:
        preferences().setValue("theme", key)
        apply_theme(key)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in self._files.recent():
            self._recent.addAction(literal(str(path))).triggered.connect(
                lambda _=False, path=path: self._files.open_path(path)
            )

    def _refresh(self) -> None:
        session, page = self._session, self._pages.current
        has_data, has_findings = session.project.table is not None, bool(page and page.findings)
        enabled = {
            ("Undo",): session.document.can_undo,
            ("Redo",): session.document.can_redo,
            ("Import options…",): self._files.source is not None,
            ("Add a file of suspensions…", "Add a file of sales…"): has_data,
            ("Save project", "Save project as…", "Close"): has_data or bool(session.project.tools),
            ("Export tables…", "Export plot…", "Copy plot", "Copy answer"): has_findings,
            ("Report…",): has_findings if page else session.extraction is not None,
        }
        for names, on in enabled.items():
            for name in names:
                self.actions[name].setEnabled(on)
