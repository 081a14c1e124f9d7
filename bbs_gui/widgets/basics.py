"""Labels, buttons and fields. A user's text is always shown as text, never as markup."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from bbs_engine import InputError
from bbs_engine.errors import Question
from bbs_engine.importing.cells import clean, parse_cell
from bbs_engine.importing.table import spell

from ..glossary import TERMS


def tip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """For menus and buttons, where & would mark a shortcut."""
    return text.replace("&", "&&")


def words_of(error: Exception) -> str:
    """A question without the command-line flag that would settle it."""
    if isinstance(error, Question):
        return error.text + (
            " Choose the decimal sign under File ▸ Import options, or retype it." if "--decimal" in error.option else ""
        )
    return str(error) if isinstance(error, InputError) else "An unexpected error stopped this. The log has the details."


class Label(QLabel):
    """`tone` is "plain", "strong", "muted" or "problem". It hides while empty."""

    def __init__(self, text: str = "", tone: str = "plain") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setMinimumWidth(40)
        role = QPalette.ColorRole
        self.setForegroundRole({"muted": role.PlaceholderText, "problem": role.BrightText}.get(tone, role.WindowText))
        if tone == "strong":
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        if not text:
            self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class Choice(QComboBox):
    """`chosen` tells only of the user's own choices."""

    chosen = Signal(object)

    def __init__(
        self, name: str, options: Mapping[Any, str] | None = None, on_choice: Callable[[Any], object] | None = None
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setMaxVisibleItems(20)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._options: dict[Any, str] = {}
        self.offer(options or {})
        self.activated.connect(lambda _: self.chosen.emit(self.value))
        if on_choice:
            self.chosen.connect(on_choice)

    def roomy(self) -> "Choice":
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        return self

    def offer(self, options: Mapping[Any, str]) -> None:
        if list(options.items()) != list(self._options.items()):
            before = self.value
            self._options = dict(options)
            self.clear()
            self.addItems(list(options.values()))
            self.display(before)
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 600))

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self._options and self.currentIndex() >= 0 else None

    def display(self, value: Any) -> None:
        self.setCurrentIndex(list(self._options).index(value) if value in self._options else 0)

    def choose(self, value: Any) -> None:
        """As if the user had picked it."""
        self.setCurrentIndex(list(self._options).index(value))
        self.chosen.emit(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a pane must not change the choices that pass under the pointer.
        event.ignore()


class Field(QLineEdit):
    """`entered` tells of text that the user changed."""

    entered = Signal(str)

    def __init__(
        self, name: str, hint: str = "", on_entry: Callable[[str], object] | None = None, text: str = ""
    ) -> None:
        super().__init__(text)
        self.setAccessibleName(name)
        self.setPlaceholderText(hint)
        self.setMinimumWidth(50)
        self.editingFinished.connect(self._finish)
        if on_entry:
            self.entered.connect(on_entry)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text().strip())

    def display(self, value: str | float | None) -> None:
        text = "" if value is None else spell(value if isinstance(value, str) else float(value))
        if text != self.text() and not (self.hasFocus() and self.isModified()):
            self.setText(text)

    def number(self) -> float:
        return self._read(self.text())

    def whole(self) -> int:
        if not self.number().is_integer():
            raise InputError(f'{self.accessibleName()}: "{self.text()}" is not a whole number.')
        return int(self.number())

    def numbers(self) -> list[float]:
        return [self._read(part) for part in self.text().replace(";", " ").replace(",", " ").split()]

    def _read(self, text: str) -> float:
        value = parse_cell(clean(text), None if "," in text else ".")
        if isinstance(value, str):
            raise InputError(
                f"{self.accessibleName()}: "
                + (f'"{text}" is not a plain number, such as 1250.5.' if text.strip() else "enter a number.")
            )
        return value


def button(text: str, action: Callable[[], object], hint: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.setToolTip(tip(hint))
    made.clicked.connect(lambda: action())
    return made


def check(text: str, action: Callable[[bool], object], hint: str = "") -> QCheckBox:
    made = QCheckBox(text)
    made.setToolTip(tip(hint))
    made.clicked.connect(lambda: action(made.isChecked()))
    return made


def spinner(name: str, least: int, most: int, least_means: str) -> QSpinBox:
    made = QSpinBox()
    made.setAccessibleName(name)
    made.setRange(least, most)
    made.setSpecialValueText(least_means)
    made.setKeyboardTracking(False)
    return made


Item = QWidget | QLayout | str | None | tuple[QWidget | QLayout, int]


def _box(direction: QBoxLayout.Direction, items: tuple[Item, ...], parent: QWidget | None, margin: int) -> QBoxLayout:
    layout = QBoxLayout(direction, parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(QLabel(item) if isinstance(item, str) else item, stretch)
    return layout


def row(*items: Item, on: QWidget | None = None, margin: int = 0) -> QBoxLayout:
    """None is a stretch, a string a caption, and (item, n) an item that stretches."""
    return _box(QBoxLayout.Direction.LeftToRight, items, on, margin)


def column(*items: Item, on: QWidget | None = None, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, on, margin)


def panel(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


class Form(QFormLayout):
    def __init__(self, *fields: QWidget) -> None:
        super().__init__()
        self.setContentsMargins(0, 0, 0, 0)
        self.setVerticalSpacing(4)
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for field in fields:
            self.add(field)

    def add(self, field: QWidget, caption: str = "") -> None:
        """The caption is the field's accessible name unless given."""
        label = QLabel(caption or field.accessibleName())
        label.setTextFormat(Qt.TextFormat.PlainText)
        if meaning := TERMS.get(field.accessibleName()) if field.accessibleName() != "Status" else None:
            label.setToolTip(tip(meaning))
            field.setToolTip(tip(meaning))
        self.addRow(label, field)

    def recaption(self, field: QWidget) -> None:
        if isinstance(label := self.labelForField(field), QLabel):
            label.setText(field.accessibleName())

    def empty(self) -> None:
        """Deletes later, as a field may be emptying the form from its own signal."""
        while self.rowCount():
            taken = self.takeRow(0)
            for item in (taken.labelItem, taken.fieldItem):
                if item and (widget := item.widget()):
                    widget.hide()
                    widget.deleteLater()
