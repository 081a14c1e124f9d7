"""What can be done with the large plot, from its buttons, its right-click menu and the keyboard."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from ...findings.chart_edits import ChartEdits
from ...output.pictures import PICTURE_SIZES, PLOT_FORMATS, as_image, export_charts
from ...widgets import dialogs
from ...widgets.chart_dialog import ChartDialog
from ...work.worker import Worker

if TYPE_CHECKING:
    from ...widgets.chart_pointer import ChartPointer
    from .plot_area import PlotArea


class PlotCommands(QObject):
    """Each acts on the chart that was under the pointer, or had the focus, when it was asked for."""

    def __init__(self, area: "PlotArea") -> None:
        super().__init__(area)
        self._area, self._writer, self.menu = area, Worker(self), QMenu(area)
        self._index: int | None = None
        commands: list[tuple[str, Callable[[], object], QKeySequence.StandardKey | str]] = [
            ("Pin a marker here", lambda: self._pointer.pin(), "P"),
            ("Add a note here", lambda: self._pointer.start_typing("note"), "N"),
            ("Remove this box", lambda: self._change(partial(ChartEdits.without, key=self._pointer.box_under())), ""),
            ("Leave out / bring back the selected rows", area.foot.toggle, "Ctrl+L"),
            ("Edit the plot…", self.edit, "F2"),
            ("Automatic ranges", lambda: self._change(ChartEdits.with_usual_ranges), "Home"),
            ("Copy the plot", self.copy, QKeySequence.StandardKey.Copy),
            ("Export the plot…", self.export, ""),
        ]
        self.actions = {text: self._add(text, command, keys) for text, command, keys in commands}
        area.board.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        area.board.customContextMenuRequested.connect(self._pop_up)

    def _add(self, text: str, command: Callable[[], object], keys: QKeySequence.StandardKey | str) -> QAction:
        def run() -> None:
            if self._has_chart:
                command()
            self._index = None

        action = self.menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(run)
        self._area.board.addAction(action)
        return action

    @property
    def _has_chart(self) -> bool:
        board = self._area.board
        return len(board.views) >= len(board.charts) and any(chart.series for chart in board.charts)

    @property
    def _active(self) -> int:
        board = self._area.board
        return board.active_index if self._index is None else min(self._index, len(board.charts) - 1)

    @property
    def _pointer(self) -> "ChartPointer":
        return self._area.board.views[self._active].pointer

    def _change(self, change: Callable[[ChartEdits], ChartEdits]) -> None:
        self._area.edit_chart(self._active, change)

    def _pop_up(self, spot: QPoint) -> None:
        if self._has_chart:
            self._index = self._area.board.active_index
            self.actions["Remove this box"].setVisible(bool(self._pointer.box_under()))
            self.menu.popup(self._area.board.mapToGlobal(spot))

    def edit(self) -> None:
        if self._has_chart:
            area, index = self._area, self._active
            dialog = ChartDialog(area, area.board.charts[index], area.edits_of(index))
            dialogs.open_dialog(dialog, lambda: area.edit_chart(index, lambda _: dialog.edits))

    def copy(self) -> None:
        """The plot is drawn afresh, so that an edit made a moment ago is in it."""
        if draw := self._area.finished_charts():
            size = PICTURE_SIZES[self._area.bar.size_choice.value]
            self._writer.append(lambda _: as_image(draw(), size), QApplication.clipboard().setImage)

    def export(self) -> None:
        if draw := self._area.finished_charts():
            size, charts = PICTURE_SIZES[self._area.bar.size_choice.value], self._area.board.charts
            stem = charts[0].title if len(charts) == 1 else "Plots"
            if path := dialogs.choose_target(self._area, "Export plot", stem, PLOT_FORMATS):
                self._writer.append(lambda _: export_charts(draw(), path, size), lambda _: None)
