"""Everything about a chart that can be edited, in one form."""

from dataclasses import replace
from itertools import zip_longest

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLabel, QPlainTextEdit, QWidget

from bbs_engine import InputError

from ..findings.chart import Axis, Chart
from ..findings.chart_edits import AxisEdits, ChartEdits, Marker, Note
from ..findings.editing import can_show, scales_for
from .controls import Choice, button, check
from .field import Field
from .layouts import Form, column, row
from .tab_order import order_tabs
from .text import Label

_LEGENDS = {
    "below": "Below the plot",
    (0.0, 0.0): "Top left",
    (1.0, 0.0): "Top right",
    (0.0, 0.93): "Bottom left",
    (1.0, 0.93): "Bottom right",
    "hidden": "No legend",
}


class _AxisFields:
    """Each shows the value in force. One that is left as it was stays automatic, if it was."""

    def __init__(self, name: str, axis: Axis, usual: Axis, edits: AxisEdits) -> None:
        self._usual, self._edits = usual, edits
        self._factor = 100 if usual.scale.kind == "percent" else 1
        self.title = Field(f"Title of the {name}", usual.title, text=axis.title)
        self.low, self.high = (Field(f"{end} of the {name}", "automatic") for end in ("Start", "End"))
        for field, value in ((self.low, axis.low), (self.high, axis.high)):
            field.display(float(f"{self._factor * value:.4g}"))
        self._shown = {"low": self.low.text(), "high": self.high.text()}
        scales = scales_for(usual)
        usual_name = next((title for title, scale in scales.values() if scale == usual.scale), "As drawn")
        others = {key: title for key, (title, _) in scales.items() if title != usual_name}
        self.scale = Choice(f"Scale of the {name}", {"": usual_name, **others})
        self.scale.display(edits.scale)
        for control in (self.low, self.high, self.scale):
            control.setEnabled(bool(scales))

    def edits(self) -> AxisEdits:
        scale = scales_for(self._usual).get(self.scale.value, ("", self._usual.scale))[1]
        ends = {"low": self._edits.low, "high": self._edits.high}
        for end, field in (("low", self.low), ("high", self.high)):
            if field.text() != self._shown[end]:
                ends[end] = field.number() / self._factor if field.text().strip() else None
                if ends[end] is not None and not can_show(scale, ends[end]):
                    raise InputError(f"{field.accessibleName()}: this scale has no place for {field.text()}.")
        low, high = (getattr(self._usual, end) if value is None else value for end, value in ends.items())
        if not low < high:
            raise InputError(f"{self.low.accessibleName()}: it must be less than the end.")
        title = self.title.text().strip()
        return AxisEdits(
            self._usual.title, "" if title == self._usual.title else title, ends["low"], ends["high"], self.scale.value
        )


class ChartDialog(QDialog):
    """`edits` holds the result once it is accepted."""

    def __init__(self, parent: QWidget, chart: Chart, edits: ChartEdits) -> None:
        super().__init__(parent)
        self.setWindowTitle("Edit the plot")
        self.resize(600, 400)
        self._chart, self._usual = chart, chart.usual or chart
        self.edits = edits = edits.suited_to(self._usual)
        self.title = Field("Title", self._usual.title, text=chart.title)
        self.axes = {
            "x": _AxisFields("horizontal axis", chart.x, self._usual.x, edits.x),
            "y": _AxisFields("vertical axis", chart.y, self._usual.y, edits.y),
        }
        grid = QGridLayout()
        for place, caption in enumerate(("Title", "From", "To", "Scale"), 1):
            grid.addWidget(QLabel(caption), 0, place)
            grid.setColumnStretch(place, 2 if place == 1 else 1)
        for line, (caption, fields) in enumerate(zip(("Horizontal", "Vertical"), self.axes.values(), strict=True), 1):
            for place, control in enumerate((QLabel(caption), fields.title, fields.low, fields.high, fields.scale)):
                grid.addWidget(control, line, place)
        self.legend = Choice("Legend", _LEGENDS | {chart.legend_place: _LEGENDS.get(chart.legend_place, "Where it is")})
        self.legend.display(chart.legend_place)
        self.box = check("Box of parameters, failures and suspensions", lambda _: None)
        self.box.setChecked(bool(chart.box) and chart.shows_box)
        self.box.setEnabled(bool(chart.box))
        self.markers = Field("Markers at", "none; or values such as 1000; 5000")
        self.markers.display([marker.at for marker in edits.markers])
        self.notes = QPlainTextEdit("\n".join(note.text for note in edits.notes), tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self.notes.setPlaceholderText("One to a line. Drag each to its place on the plot.")
        self.problem, self.reset = Label(tone="problem"), button("Undo every edit", self._reset)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = Form(self.legend, self.markers, self.notes)
        column(
            Form(self.title),
            grid,
            self.box,
            form,
            self.problem,
            row(self.reset, None, self.buttons),
            on=self,
            margin=10,
        )
        order_tabs(self)
        self.title.selectAll()

    def _reset(self) -> None:
        self.edits = ChartEdits()
        super().accept()

    def accept(self) -> None:
        try:
            self.edits = self._read()
        except InputError as error:
            self.problem.say(str(error))
        else:
            super().accept()

    def _read(self) -> ChartEdits:
        old, title = self.edits, self.title.text().strip()
        texts = [line.strip() for line in self.notes.toPlainText().splitlines() if line.strip()]
        places = {note.text: note.place for note in old.notes}
        notes = (
            Note(text, places.get(text) or (before.place if before else (0.5, min(0.1 * index, 1.0))))
            for index, (text, before) in enumerate(zip_longest(texts, old.notes[: len(texts)]))
        )
        known = {marker.at: marker for marker in old.markers}
        return replace(
            old,
            title=old.title if title == self._chart.title else title,
            x=self.axes["x"].edits(),
            y=self.axes["y"].edits(),
            legend=old.legend if self.legend.value == self._chart.legend_place else self.legend.value,
            shows_box=old.shows_box if self.box.isChecked() == self._chart.shows_box else self.box.isChecked(),
            notes=tuple(notes),
            markers=tuple(known.get(at, Marker(at)) for at in dict.fromkeys(self.markers.numbers())),
        )
