"""A tab order that follows the layout, whatever order the widgets were made in."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QSplitter, QTabWidget, QWidget


def _in_layout(layout: QLayout) -> Iterator[QWidget]:
    """Not by `itemAt`: PySide keeps its wrapper of an item after Qt has freed the item, and later crashes on it."""
    parent = layout.parentWidget()
    parts: list[QWidget | QLayout] = [
        *(child for child in (parent.children() if parent else ()) if isinstance(child, QWidget)),
        *(child for child in layout.children() if isinstance(child, QLayout)),
    ]
    places = {place: part for part in parts if (place := layout.indexOf(part)) >= 0}
    for _, part in sorted(places.items()):
        yield from _stops(part) if isinstance(part, QWidget) else _in_layout(part)


def _stops(widget: QWidget) -> Iterator[QWidget]:
    children: list[QWidget | None] = []
    if isinstance(widget, QScrollArea):
        children = [widget.widget()]
    elif isinstance(widget, QSplitter):
        children = [widget.widget(index) for index in range(widget.count())]
    elif isinstance(widget, QTabWidget):
        children = [widget.tabBar(), widget.cornerWidget(), *(widget.widget(index) for index in range(widget.count()))]
    elif widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value:
        yield widget
    elif layout := widget.layout():
        yield from _in_layout(layout)
    for child in children:
        if child is not None:
            yield from _stops(child)


def order_tabs(root: QWidget) -> None:
    for earlier, later in pairwise(_stops(root)):
        QWidget.setTabOrder(earlier, later)
