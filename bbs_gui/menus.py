"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from bbs_engine import __version__

from .examples import examples
from .locations import APP_NAME
from .report.content import CITATION
from .theme import THEMES, apply_theme
from .widgets import dialogs
from .widgets.basics import literal
from .widgets.dialogs import preferences

if TYPE_CHECKING:
    from .window import MainWindow

_Key = QKeySequence.StandardKey
_ABOUT = (
    f"{APP_NAME} {__version__}\nLife-data analysis, offline. "
    f"MIT licence.\n\nThe BBS distribution is from:\n{CITATION}\n\n"
    "Built on Qt and PySide6 (LGPL 3), pyqtgraph, NumPy, SciPy, pandas, calamine, XlsxWriter and python-docx."
)


class Menus:
    """`actions` holds each command by its text, without the shortcut mark."""

    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self._file_menu()
        session, bar = window.session, window.menuBar()
        edit = bar.addMenu("&Edit")
        self._add(edit, "&Undo", session.undo, _Key.Undo)
        self._add(edit, "&Redo", session.redo, _Key.Redo)
        edit.addSeparator()
        self._add(edit, "&Paste as new data", window.files.paste, "Ctrl+Shift+V")
        self._add(edit, "&Copy plot", window.plots.board.copy, "Ctrl+Shift+C")
        edit.addSeparator()
        self._add(edit, "&Fit again", session.refit, "F5")
        self._add(edit, "&Stop", window.activity.cancel_shown, "Ctrl+.")
        self._view_menu()
        help_menu = bar.addMenu("&Help")
        self._add(help_menu, "Five-minute &tutorial", lambda: window.show_help("tutorial.md"), "F1")
        self._add(help_menu, "Preparing &data", lambda: window.show_help("data.md"))
        self._add(help_menu, "&Methods", lambda: window.show_help("methods.md"))
        self._add(help_menu, "&About", lambda: dialogs.tell(window, _ABOUT, is_problem=False))
        for signal in (session.project_changed, session.analysis_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _add(
        self, menu: QMenu, text: str, command: Callable[[], object], keys: QKeySequence.StandardKey | str = ""
    ) -> QAction:
        action = self.actions[text.replace("&", "")] = menu.addAction(text)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        action.triggered.connect(lambda: command())
        return action

    def _file_menu(self) -> None:
        window, files = self._window, self._window.files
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
        menu.addSeparator()
        self._add(menu, "&Save project", files.save, _Key.Save)
        self._add(menu, "Save project &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "R&eport…", window.show_report, "Ctrl+R")
        self._add(menu, "Export &tables…", window.results.export_tables, "Ctrl+E")
        self._add(menu, "Export p&lot…", window.plots.board.export, "Ctrl+Shift+E")
        menu.addSeparator()
        self._add(menu, "&Close", files.close_project, "Ctrl+W")
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _view_menu(self) -> None:
        window = self._window
        menu = window.menuBar().addMenu("&View")
        for index in range(window.tabs.count()):
            self._add(
                menu, window.tabs.tabText(index), partial(window.tabs.setCurrentIndex, index), f"Ctrl+{index + 1}"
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
        for path in self._window.files.recent():
            self._recent.addAction(literal(str(path))).triggered.connect(
                lambda _=False, path=path: self._window.files.open_path(path)
            )

    def _refresh(self) -> None:
        session = self._window.session
        has_data = session.project.table is not None
        enabled = {
            ("Undo",): session.document.can_undo,
            ("Redo",): session.document.can_redo,
            ("Import options…",): self._window.files.source is not None,
            ("Add a file of suspensions…", "Fit again"): has_data,
            ("Save project", "Save project as…", "Close"): has_data or session.project.simulation is not None,
            ("Report…", "Export tables…", "Export plot…", "Copy plot"): session.analysis is not None,
        }
        for names, on in enabled.items():
            for name in names:
                self.actions[name].setEnabled(on)
