"""What the mouse and the keys do on a chart: read, pick points, pin markers, move boxes and type titles."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QRubberBand

from ..findings import reading
from ..findings.chart import Reading, Series
from ..findings.chart_edits import ChartEdits, Marker, Note
from ..output.callouts import boxes, place_of
from ..work.latest import Latest
from .chart_readout import Readout
from .field import Field

if TYPE_CHECKING:
    from .chart_view import ChartView

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_PIN_HINT = "Double-click to pin"


class ChartPointer(QObject):
    """`spot` is where the pointer last was, or the point that the keys last stepped to."""

    def __init__(self, view: "ChartView") -> None:
        super().__init__(view)
        self._view, self._reader = view, Latest(self)
        self.readout, self._band = Readout(view), QRubberBand(QRubberBand.Shape.Rectangle, view)
        self.editor = Field("Text on the plot", "Type, and press Enter")
        self.editor.setParent(view)
        self.editor.hide()
        self.editor.editingFinished.connect(self._finish_typing)
        self.editor.entered.connect(self._typed)
        self.spot = QPoint()
        self._typing_into, self._pressed_at, self._dragged = "", QPoint(), ""
        for watched in (view, view.viewport(), self.editor):
            watched.installEventFilter(self)

    @property
    def is_reading(self) -> bool:
        return self._reader.busy

    def forget(self) -> None:
        self._reader.cancel()
        self.readout.clear_away()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent):
            return kind == QEvent.Type.KeyPress and self._key(event, in_editor=watched is self.editor)
        if kind == QEvent.Type.Leave:
            self.forget()
        if not isinstance(event, QMouseEvent) or watched is self.editor or not self._view.chart.series:
            return False
        self.spot = event.position().toPoint()
        if kind == QEvent.Type.MouseMove:
            self._drag() if event.buttons() & Qt.MouseButton.LeftButton else self._hover()
            return not event.buttons() & Qt.MouseButton.MiddleButton  # which pans
        if event.button() != Qt.MouseButton.LeftButton:
            return event.button() == Qt.MouseButton.RightButton
        if kind == QEvent.Type.MouseButtonRelease:
            self._release(bool(event.modifiers() & _ADDING))
        else:
            self._press(kind == QEvent.Type.MouseButtonDblClick)
        return True

    def box_under(self) -> str:
        """The key of the legend or the callout at the spot, if any."""
        placed = boxes(self._view.chart, self._view.frame)
        return next((key for key in reversed(placed) if placed[key].contains(self.spot)), "")

    def _label_under(self) -> str:
        return next((name for name, area in self._view.label_areas().items() if area.contains(self.spot)), "")

    def _point_under(self) -> tuple[Series, int] | None:
        view = self._view
        return reading.nearest_point(view.chart, view.position_at(self.spot), view.plotItem.vb.viewPixelSize())

    def _x_under(self) -> float:
        """As round a number as lies within two pixels."""
        view = self._view
        left, x, right = (
            view.chart.x.scale.value_at(view.position_at(self.spot + QPoint(dx, 0))[0]) for dx in (-2, 0, 2)
        )
        return next((near for digits in range(1, 12) if left <= (near := float(f"{x:.{digits}g}")) <= right), x)

    def _hover(self) -> None:
        view, shapes = self._view, Qt.CursorShape
        is_on_box, is_inside = bool(self.box_under()), view.frame.contains(self.spot)
        point = self._point_under() if is_inside and not is_on_box else None
        shape = shapes.SizeAllCursor if is_on_box else shapes.PointingHandCursor if point else shapes.ArrowCursor
        view.viewport().setCursor(shapes.IBeamCursor if self._label_under() else shape)
        if is_on_box or not is_inside:
            self.forget()
        else:
            self._read(point)

    def _read(self, point: tuple[Series, int] | None) -> None:
        chart, spot, frame = self._view.chart, self.spot, self._view.frame.toRect()
        about_point = reading.point_lines(chart, *point) if point else []
        x = float(point[0].x[point[1]]) if point else self._x_under()

        def show(result: Reading) -> None:
            lines = [*about_point, *(result.lines if chart.probe or not point else ())]
            self.readout.show_at(spot, [*lines, *[_PIN_HINT] * (not point)], frame)

        self._reader.request(partial(chart.probe, x) if chart.probe else partial(reading.reading_at, chart, x), show)

    def _press(self, is_double: bool) -> None:
        self._view.setFocus()
        self.forget()
        self._pressed_at, self._dragged = self.spot, self.box_under()
        if label := self._label_under():
            self.start_typing(label)
        elif is_double and self._dragged.startswith("note"):
            self.start_typing(self._dragged)
        elif is_double and not self._dragged and self._view.frame.contains(self.spot):
            self.pin()

    def _outline(self) -> QRect:
        """Of the box that is being moved, or else of the points that are being enclosed."""
        if box := boxes(self._view.chart, self._view.frame).get(self._dragged):
            return box.toRect().translated(self.spot - self._pressed_at)
        return QRect(self._pressed_at, self.spot).normalized()

    def _drag(self) -> None:
        is_far = (self.spot - self._pressed_at).manhattanLength() >= QApplication.startDragDistance() / 2
        if not self._typing_into and (is_far or self._band.isVisible()):
            self._band.setGeometry(self._outline())
            self._band.show()

    def _release(self, adds: bool) -> None:
        view, was_drag, outline = self._view, self._band.isVisible(), self._outline()
        self._band.hide()
        if self._dragged and was_drag:
            key, place = self._dragged, place_of(QRectF(outline), view.frame)
            is_below = key == "legend" and self.spot.y() > view.frame.bottom() + 10
            view.edit_wanted.emit(lambda edits: replace(edits, legend="below") if is_below else edits.moved(key, place))
        elif was_drag:
            across, up = zip(view.position_at(outline.topLeft()), view.position_at(outline.bottomRight()), strict=True)
            self._pick(reading.rows_within(view.chart, across, up), adds)
        elif not self._dragged and not self._typing_into:
            point = self._point_under()
            self._pick(reading.rows_at(*point) if point else {}, adds)

    def _pick(self, rows: reading.RowSelection, adds: bool) -> None:
        self._view.rows_picked.emit(reading.joined(self._view.selection, rows) if adds else rows)

    def _key(self, event: QKeyEvent, in_editor: bool) -> bool:
        view, key = self._view, event.key()
        if key == Qt.Key.Key_Escape and in_editor:
            self.editor.setModified(False)
            self._finish_typing()
        elif in_editor or self._typing_into:
            return False
        elif key == Qt.Key.Key_Escape:
            view.rows_picked.emit({})
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            if point := reading.next_point(view.chart, view.selection, key == Qt.Key.Key_Right):
                x, y, _ = view.chart.placed(point[0].select(slice(point[1], point[1] + 1)))
                self.spot = view.pixel_at(x[0], y[0])
                self._pick(reading.rows_at(*point), bool(event.modifiers() & _ADDING))
                self._read(point)
        else:
            return False
        return True

    def pin(self) -> None:
        """A marker at the spot."""
        if self._view.frame.contains(self.spot):
            point = self._point_under()
            marker = Marker(float(point[0].x[point[1]]) if point else self._x_under())
            self._view.edit_wanted.emit(lambda edits: edits.with_part("", marker))

    def start_typing(self, part: str) -> None:
        """`part` is "title", "x", "y", the key of a note, or "note" for a new one at the spot."""
        view, chart = self._view, self._view.chart
        texts = {"title": chart.title, "x": chart.x.title, "y": chart.y.title}
        texts |= {callout.key: " ".join(callout.lines) for callout in chart.callouts}
        area = {**view.label_areas(), **boxes(chart, view.frame)}.get(part)
        width, height = min(420, view.width() - 8), self.editor.sizeHint().height()
        corner = area.center().toPoint() - QPoint(width // 2, height // 2) if area else self.spot
        left, top = max(min(corner.x(), view.width() - width), 0), max(min(corner.y(), view.height() - height), 0)
        self._typing_into, self._pressed_at = part, self.spot
        self.editor.setGeometry(left, top, width, height)
        self.editor.setText(texts.get(part, ""))
        self.editor.selectAll()
        self.editor.show()
        self.editor.setFocus()

    def _typed(self, text: str) -> None:
        part, place = self._typing_into, place_of(QRectF(self._pressed_at, self.editor.size() / 3), self._view.frame)

        def with_text(edits: ChartEdits) -> ChartEdits:
            if part in ("title", "x", "y"):
                return replace(edits, title=text) if part == "title" else edits.with_axis(part, title=text)
            old = edits.movable.get(part)
            return edits.with_part(part, Note(text, (old and old.place) or place) if text else None)

        self._view.edit_wanted.emit(with_text)

    def _finish_typing(self) -> None:
        if self._typing_into:
            self._typing_into = ""
            had_focus = self.editor.hasFocus()
            self.editor.hide()
            if had_focus:
                self._view.setFocus()
