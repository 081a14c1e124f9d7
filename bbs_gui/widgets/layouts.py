"""Rows, columns and forms."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFormLayout, QLabel, QLayout, QWidget

from ..findings.glossary import TERMS
from .text import tip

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
            removed = self.takeRow(0)
            for item in (removed.labelItem, removed.fieldItem):
                if item and (widget := item.widget()):
                    widget.hide()
                    widget.deleteLater()
