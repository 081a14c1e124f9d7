"""Adding a column that is computed from others."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.datasets.derived_columns import ARITHMETIC, OPERATIONS, DerivedColumn
from bbs_engine.importing.cells.column import spell

from ...widgets.controls import Choice
from ...widgets.field import Field
from ...widgets.layouts import Form, column
from ...widgets.text import Label

_PREVIEWED_ROWS = 200
_SECOND_CAPTIONS = {"difference": "Minus", "product": "Times", "ratio": "Divided by"}


class DerivedColumnDialog(QDialog):
    """Once it is accepted, `data_set` has the column."""

    def __init__(self, parent: QWidget, data_set: DataSet, first: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Computed column")
        self.resize(480, 260)
        self.data_set, names = data_set, {name: name for name in data_set.table.names}
        self.operation = Choice("Compute the", OPERATIONS, self._preview)
        self.first, self.second = Choice("Column", names, self._preview), Choice("Minus", names, self._preview)
        self.first.display(first)
        self.second.display(next((name for name in names if name != first), first))
        self.edges, self.name = Field("Bands start at", "100; 200; 500"), Field("Name")
        self.edges.textChanged.connect(self._preview)
        self._form = Form(self.operation, self.first, self.second, self.edges, self.name)
        self.values, self.problem = Label(), Label(tone="problem")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = Label("It is computed again whenever the data are edited or replaced. Dates differ by days.", "muted")
        column(self._form, self.values, self.problem, None, hint, buttons, on=self, margin=10)
        self._preview()

    def _column(self) -> DerivedColumn:
        operation = self.operation.value
        sources = (self.first.value, self.second.value) if operation in ARITHMETIC else (self.first.value,)
        derived = DerivedColumn("", operation, sources, self.edges.numbers() if operation == "bands" else ())
        return replace(derived, name=self.name.text().strip() or derived.words())

    def _preview(self, _: object = None) -> None:
        operation = self.operation.value
        self.second.setAccessibleName(_SECOND_CAPTIONS.get(operation, ""))
        self._form.recaption(self.second)
        self._form.setRowVisible(self.second, operation in ARITHMETIC)
        self._form.setRowVisible(self.edges, operation == "bands")
        try:
            derived = self._column()
            cells = derived.computed(self.data_set.table.select(slice(_PREVIEWED_ROWS)), self.data_set.roles.date_order)
        except InputError as error:
            self.values.say("")
            self.problem.say(str(error))
            return
        first_values = (cells[row] for row in range(min(len(cells.codes), 4)))
        self.name.setPlaceholderText(derived.words())
        self.values.say(
            "The first rows: "
            + "; ".join((cell if isinstance(cell, str) else spell(cell)) or "(empty)" for cell in first_values)
        )
        self.problem.say("")

    def accept(self) -> None:
        try:
            self.data_set = self.data_set.with_derived(self._column())
        except InputError as error:
            self.problem.say(str(error))
        else:
            super().accept()
