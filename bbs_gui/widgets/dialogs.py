"""Messages, questions and file choosers."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from ..locations import APP_NAME, user_folder

Button = QMessageBox.StandardButton
DATA_FILES = "Data and projects (*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.xls *.ods *.htm *.html *.bbs);;All files (*)"


@runtime_checkable
class DataGuard(Protocol):
    """No file is saved over one that the nearest such ancestor of the dialog's parent protects."""

    def holds_open_data(self, path: Path) -> bool: ...


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str, buttons: Button) -> QMessageBox:
    box = QMessageBox(icon, APP_NAME, "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def tell(parent: QWidget | None, text: str, details: str = "", is_problem: bool = True) -> None:
    box = _box(parent, QMessageBox.Icon.Warning if is_problem else QMessageBox.Icon.NoIcon, text, Button.Ok)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def open_dialog(dialog: QDialog, on_accept: Callable[[], object] = lambda: None) -> None:
    """Without waiting for it. It is deleted once it is closed."""
    dialog.accepted.connect(on_accept)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def ask(parent: QWidget, text: str, buttons: Button) -> Button:
    box = _box(parent, QMessageBox.Icon.Question, text, buttons)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def _folder() -> Path:
    return Path(str(preferences().value("folder", str(Path.home()))))


def choose_file(parent: QWidget, title: str, kinds: str = DATA_FILES) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), kinds)
    if name:
        preferences().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None


def choose_files(parent: QWidget, title: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), DATA_FILES)
    if names:
        preferences().setValue("folder", str(Path(names[0]).parent))
    return [Path(name) for name in names]


def choose_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_folder()))
    return Path(name) if name else None


def choose_target(parent: QWidget, title: str, stem: str, formats: Mapping[str, str]) -> Path | None:
    filters = {f"{name} (*{suffix})": suffix for suffix, name in formats.items()}
    safe_stem = "".join(char if char.isalnum() or char in " -_" else " " for char in stem).strip()
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(_folder() / safe_stem), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in formats:
        path = path.with_name(path.name + filters.get(chosen, next(iter(formats))))
        if path.exists() and ask(parent, f"{path.name} exists. Replace it?", Button.Yes | Button.No) != Button.Yes:
            return None
    owner: QObject | None = parent
    while owner is not None and not isinstance(owner, DataGuard):
        owner = owner.parent()
    if owner is not None and owner.holds_open_data(path):
        tell(parent, f"{path.name} holds the open data, which this would overwrite. Choose another name.")
        return None
    preferences().setValue("folder", str(path.parent))
    return path
