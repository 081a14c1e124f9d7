"""Choosing the conditions of a subset, with the count of the rows that remain."""

from functools import partial
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from bbs_engine import Data, InputError
from bbs_engine.datasets.conditions import DATE_OPERATORS, OPERATORS, Condition, split_values
from bbs_engine.datasets.subsets import Selection
from bbs_engine.importing.account import unused_columns
from bbs_engine.importing.tables.column_look import look_at
from bbs_engine.importing.tables.table import Table

from ...widgets.controls import Choice, button
from ...widgets.layouts import column, row
from ...widgets.text import Label
from ...work.worker import Worker

_MOST_LISTED, _ROWS_LOOKED_AT = 200, 20_000
_EMPTY = "(empty)"


class ConditionRow(QWidget):
    changed = Signal()

    def __init__(self, table: Table, name: str, condition: Condition | None = None) -> None:
        super().__init__()
        self._table = table
        lost = {} if name in table.names else {name: f"{name} (not in the data)"}
        self.column = Choice("Column", {**lost, **{each: each for each in table.names}}, self._column_chosen)
        self.operator = Choice("Comparison", OPERATORS, lambda _: self.changed.emit()).roomy()
        self.value = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.value.setAccessibleName("Value")
        self.value.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.remove = button("Remove", self.hide)
        row((self.column, 3), self.operator, (self.value, 3), self.remove, on=self)
        self.column.display(name)
        self._column_chosen(name)
        if condition:
            self.operator.display(condition.operator)
            self.value.setEditText("|".join(value or _EMPTY for value in condition.values))
        self.value.editTextChanged.connect(self.changed)

    def _column_chosen(self, name: str) -> None:
        typed = (
            self.value.currentText()
            if self._table.names.count(name) and self.column.count() > len(self._table.names)
            else ""
        )
        self.value.clear()
        if name in self._table.names:
            sample = self._table.select(slice(_ROWS_LOOKED_AT))
            is_dates = look_at(sample, name).is_dates
            self.operator.offer(DATE_OPERATORS if is_dates else OPERATORS)
            if not typed:
                self.operator.display(">=" if is_dates else "=")
            self.value.addItems(
                [value or _EMPTY for value in islice(sample.column(name).categories[0].values(), _MOST_LISTED)]
            )
        self.value.setEditText(typed)
        self.value.setFocus()
        self.changed.emit()

    def condition(self) -> Condition | None:
        """None until it has a value."""
        if not (text := self.value.currentText().strip()):
            return None
        values = split_values(text, self._table.column(self.column.value))
        return Condition(
            self.column.value, self.operator.value, tuple("" if value == _EMPTY else value for value in values)
        )


class SubsetDialog(QDialog):
    def __init__(self, parent: QWidget, data: Data) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Subset of {data.data_set.name}")
        self.resize(640, 280)
        self._data, self.conditions, self.worker = data, data.conditions, Worker(self)
        self.rows: list[ConditionRow] = []
        self._stack, self.count, self.problem = column(), Label(tone="strong"), Label(tone="problem")
        self.add = button("Add a condition", self._add_row)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use = buttons.addButton("Use these rows", QDialogButtonBox.ButtonRole.AcceptRole)
        self.as_new = button("Use them in a new analysis", self._accept_as_new, "This analysis stays as it is.")
        self.wants_new_analysis = False
        buttons.addButton(self.as_new, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = Label(
            "Write A|B for either value. A date may be a day, a month or a year: 2025-03-31, 2025-03, 2025.", "muted"
        )
        column(
            "Use only the rows where all of these hold:",
            self._stack,
            row(self.add, None),
            hint,
            None,
            self.count,
            self.problem,
            buttons,
            on=self,
            margin=10,
        )
        for condition in data.conditions or [None]:
            self._add_row(condition)

    def _accept_as_new(self) -> None:
        self.wants_new_analysis = True
        self.accept()

    def _add_row(self, condition: Condition | None = None) -> None:
        data_set, used = self._data.data_set, [line.column.value for line in self.rows]
        spare = [name for name in unused_columns(data_set.table, data_set.roles) if name not in used]
        line = ConditionRow(
            data_set.table, condition.column if condition else [*spare, *data_set.table.names][0], condition
        )
        line.changed.connect(self._count)
        line.remove.clicked.connect(partial(self._remove, line))
        self.rows.append(line)
        self._stack.addWidget(line)
        line.value.setFocus()
        self._count()

    def _remove(self, line: ConditionRow, *_: object) -> None:
        self.rows.remove(line)
        line.deleteLater()
        self._count()

    def _count(self) -> None:
        self.worker.cancel()
        try:
            self.conditions = tuple(filter(None, (line.condition() for line in self.rows)))
        except InputError as error:
            self._refuse(error)
            return
        # Each key pressed would otherwise leave a subset in the project's cache.
        data = Data(self._data.data_set, self.conditions)
        self._allow(True)
        self.worker.append(lambda _: data.selection, self._counted, self._refuse)

    def _counted(self, selection: Selection) -> None:
        self.count.say(f"{selection.count_words()} {'remains' if selection.kept == 1 else 'remain'}.")
        self.problem.say("\n".join(f"⚠ {caution}" for caution in selection.cautions))

    def _refuse(self, error: Exception) -> None:
        self.count.say("")
        self.problem.say(str(error))
        self._allow(False)

    def _allow(self, is_sound: bool) -> None:
        self.use.setEnabled(is_sound)
        self.as_new.setEnabled(is_sound and self.conditions != self._data.conditions)

    def done(self, result: int) -> None:
        self.worker.close()
        super().done(result)
