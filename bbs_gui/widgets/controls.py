"""Choosers, buttons and tick boxes."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QPushButton,
    QSpinBox,
    QStyle,
    QStyleOptionButton,
    QStyleOptionComboBox,
)

from .text import literal, tip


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

    def paintEvent(self, event: QPaintEvent) -> None:
        """A choice too long for the box ends in an ellipsis, where Qt would cut it through a letter."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        control, field = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(control, option, field, self).width() - 2
        option.currentText = self.fontMetrics().elidedText(option.currentText, Qt.TextElideMode.ElideRight, room)
        with QPainter(self) as painter:
            self.style().drawComplexControl(control, option, painter, self)
            self.style().drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option, painter, self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a pane must not change the choices that pass under the pointer.
        event.ignore()


def button(text: str, action: Callable[[], object], hint: str = "") -> QPushButton:
    made = QPushButton(literal(text))
    made.setAutoDefault(False)
    made.setToolTip(tip(hint))
    made.clicked.connect(lambda: action())
    return made


class _TickBox(QCheckBox):
    """Qt outlines the box in a shade of the window's colour, which cannot be seen in a dark theme."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        option = QStyleOptionButton()
        self.initStyleOption(option)
        box = self.style().subElementRect(QStyle.SubElement.SE_CheckBoxIndicator, option, self)
        with QPainter(self) as painter:
            painter.setPen(self.palette().placeholderText().color())
            painter.drawRect(box.adjusted(0, 0, -1, -1))


def check(text: str, action: Callable[[bool], object], hint: str = "") -> QCheckBox:
    made = _TickBox(literal(text))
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
