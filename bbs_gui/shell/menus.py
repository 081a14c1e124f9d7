"""The menu bar and its shortcuts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow, QMenu

from bbs_engine import __version__

from ..findings.methods import CITATION
from ..locations import APP_NAME
from ..toolkit.examples import examples
from ..toolkit.views.page import ToolPage
from ..widgets import dialogs
from ..widgets.dialogs import preferences
from ..widgets.text import literal
from ..widgets.theme import THEMES, apply_theme
from ..work.session import Session
from .files import Files
from .imports import Imports
from .organiser import Organiser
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

    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        files: Files,
        imports: Imports,
        organiser: Organiser,
        pages: Pages,
        commands: Commands,
    ) -> None:
        self._window, self._session, self._files, self._pages = window, session, files, pages
        self._imports = imports
        self.actions: dict[str, QAction] = {}
        self._file_menu(commands)
        edit = window.menuBar().addMenu("&Edit")
        self._add(edit, "&Undo", session.undo, _Key.Undo)
        self._add(edit, "&Redo", session.redo, _Key.Redo)
        edit.addSeparator()
        self._add(edit, "Copy &answer", self._on_page(lambda page: page.answer.copy()))
        self._add(edit, "&Copy plot", self._on_page(lambda page: page.plots.commands.copy()), "Ctrl+Shift+C")
        self._add(edit, "&Edit the plot…", self._on_page(lambda page: page.plots.commands.edit()))
        edit.addSeparator()
        self._add(edit, "Start a&gain", self._on_page(ToolPage.refresh), "F5")
        self._add(edit, "&Stop", commands.stop, "Ctrl+.")
        self._project_menu(organiser)
        self._view_menu()
        help_menu = window.menuBar().addMenu("&Help")
        self._add(
            help_menu,
            "This &page",
            lambda: commands.show_help(pages.current.tool.manual if pages.current else "tutorial.md"),
            "F1",
        )
        self._add(help_menu, "Five-minute &tutorial", lambda: commands.show_help("tutorial.md"))
        self._add(help_menu, "Copy the &example files…", files.copy_examples)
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
        self._add(menu, "&Open…", self._imports.choose_and_open, _Key.Open)
        self._recent = menu.addMenu("Open &recent")
        self._recent.aboutToShow.connect(self._list_recent)
        example_menu = menu.addMenu("Open e&xample")
        for example in examples():
            self._add(example_menu, example.title, partial(files.open_example, example))
        self._add(menu, "&Import options…", self._imports.review_import, "Ctrl+I")
        menu.addSeparator()
        self._add(menu, "&Save project", files.save, _Key.Save)
        self._add(menu, "Save project &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "R&eport…", commands.show_report, "Ctrl+R")
        self._add(menu, "Export &tables…", self._on_page(ToolPage.export_tables), "Ctrl+E")
        self._add(menu, "Export plot…", self._on_page(lambda page: page.plots.commands.export()), "Ctrl+Shift+E")
        menu.addSeparator()
        self._add(menu, "&Close", files.close_project, "Ctrl+W")
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _project_menu(self, organiser: Organiser) -> None:
        menu, imports, navigator = self._window.menuBar().addMenu("&Project"), self._imports, self._pages.navigator
        menu.addMenu(organiser.tool_menu)
        self._add(menu, "&Add data…", imports.choose_and_add, "Ctrl+Shift+O")
        self._add(menu, "&Paste as new data", imports.paste, "Ctrl+Shift+V")
        self._add(menu, "New data s&heet", imports.new_sheet, _Key.New)
        menu.addSeparator()
        on_selection = [
            self._add(menu, "Rena&me…", organiser.rename),
            self._add(menu, "&Duplicate", organiser.duplicate, "Ctrl+D"),
            self._add(menu, "Remo&ve", organiser.remove),
            menu.addSeparator(),
            self._add(menu, "&Replace data…", imports.replace_data, "Ctrl+Shift+R"),
            self._add(menu, "App&end a data set…", organiser.append),
        ]
        self._add(menu, "Add a file of s&uspensions…", partial(imports.add_second_file, "suspensions"))
        self._add(menu, "Add a file of sa&les…", partial(imports.add_second_file, "sales"))
        navigator.addActions(on_selection)
        # In the sheet these keys edit cells, so they act on the project only from the navigator.
        for name, keys in (("Rename…", "F2"), ("Remove", "Del")):
            QShortcut(
                QKeySequence(keys), navigator, self.actions[name].trigger, context=Qt.ShortcutContext.WidgetShortcut
            )

    def _view_menu(self) -> None:
        menu, navigator = self._window.menuBar().addMenu("&View"), self._pages.navigator
        self._add(menu, "&Next in the project", partial(navigator.step, True), "Ctrl+PgDown")
        self._add(menu, "&Previous in the project", partial(navigator.step, False), "Ctrl+PgUp")
        self._add(menu, "Data &sheet", self._pages.open_sheet, "Ctrl+2")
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
                lambda _=False, path=path: self._imports.open_path(path)
            )

    def _refresh(self) -> None:
        session, page = self._session, self._pages.current
        project, recipe = session.project, session.recipe
        has_data, has_findings = session.data_set is not None, bool(page and page.findings)
        enabled = {
            ("Undo",): session.document.can_undo,
            ("Redo",): session.document.can_redo,
            ("Import options…",): self._imports.source is not None,
            ("Replace data…",): session.data_set_behind is not None,
            ("Add a file of suspensions…", "Add a file of sales…", "Data sheet"): has_data,
            ("Append a data set…",): has_data and len(project.data_sets) > 1,
            ("Save project", "Save project as…", "Close"): not project.is_empty or session.document.modified,
            ("Rename…", "Remove"): not project.is_empty,
            ("Duplicate",): recipe.choices is not None if recipe else has_data,
            ("Export tables…", "Export plot…", "Copy plot", "Edit the plot…", "Copy answer"): has_findings,
            ("Report…",): len(project.analyses) > 1
            or (has_findings if page else bool(project.analyses and session.extraction)),
        }
        for names, on in enabled.items():
            for name in names:
                self.actions[name].setEnabled(on)
