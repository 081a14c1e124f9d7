"""Text that has been typed, but not yet entered."""

from PySide6.QtWidgets import QWidget

from ..widgets.field import Field
from .sheet.view import SheetView


def commit_typing(window: QWidget) -> None:
    """Takes in whatever has been typed into a field or a cell without Enter."""
    for field in window.findChildren(Field):
        field.commit()
    for sheet in window.findChildren(SheetView):
        sheet.commit()
