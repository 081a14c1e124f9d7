"""Replace data: the questions that a newer file raises, and every answer before and after."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QWidget

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.datasets.replacing import Answers, Renewal, has_fixed_end, read_like
from bbs_engine.errors import BadCells, concerns
from bbs_engine.importing.cells.dates import DATE_ORDERS
from bbs_engine.importing.files.encodings import ENCODINGS
from bbs_engine.importing.files.workbooks.opening import SheetQuestion
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.tables.reading import read_bytes
from bbs_engine.importing.tables.table import Table
from bbs_engine.wording import counted

from ..findings.grid import Grid
from ..toolkit.context import Context
from ..toolkit.renewal import before_and_after, check_readable, renewal_in
from ..toolkit.running import Outcome, outcome_of
from ..tools import TOOLS
from ..widgets.controls import Choice, button
from ..widgets.field import Field
from ..widgets.grid_view import GridView
from ..widgets.layouts import Form, column, row
from ..widgets.text import Label
from ..work.session import Session
from ..work.worker import Worker
from ..work.workspace import Workspace
from .import_dialog import DECIMAL_SIGNS
from .second_file import choose_second_file

# The questions about reading that a file may raise, by the choice that settles each.
_READINGS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "decimal": ("Decimal sign", DECIMAL_SIGNS),
    "encoding": ("Encoding", {name: name for name in ENCODINGS}),
    "date_order": ("Date order", DATE_ORDERS),
}


class ReplaceDialog(QDialog):
    """Nothing changes until the user accepts. `renewed` is then the data set with its new table."""

    def __init__(self, parent: QWidget, session: Session, data_set: DataSet, path: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Replace {data_set.name} with {path.name}")
        self.resize(1000, 600)
        self._session, self._old, self._paths, self.worker = session, data_set, [path], Worker(self)
        self._reading, self._answers = data_set.reading, Answers()
        self._fresh: Table | None = None
        self.renewed: DataSet | None = None
        self.questions: dict[str, Choice] = {}
        self._form, self.summary, self.problem = Form(), Label(tone="strong"), Label(tone="problem")
        self.until = Field(
            "Observed until",
            on_entry=lambda date: self._answer(observed_until=date),
            text=data_set.roles.observed_until,
        )
        self._form.add(self.until)
        self.second_files = {
            join.kind: button(f"Choose the newer file of {join.kind}…", partial(self._choose_second, join.kind))
            for join in data_set.joins
        }
        self.table = GridView("Before and after")
        self.table.setWordWrap(True)
        self.table.setShowGrid(True)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.replace_button = buttons.addButton("Replace", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        foot = row(button("Copy", self.table.copy), button("Export…", self.table.export), None, buttons)
        column(
            self.summary,
            self.problem,
            row(self._form, *self.second_files.values(), None),
            (self.table, 1),
            foot,
            on=self,
            margin=10,
        )
        self._form.setRowVisible(self.until, has_fixed_end(data_set))
        self._work()

    def _work(self) -> None:
        old, path, reading, answers, known = self._old, self._paths[0], self._reading, self._answers, self._fresh

        def work(before: Workspace) -> Iterator[Table | Renewal | Grid]:
            yield (fresh := read_like(old, read_bytes(path), path.name, reading) if known is None else known)
            yield (renewal := renewal_in(before.project, old, fresh, answers, TOOLS))
            after = replace(before, project=before.project.with_data_set(renewal.settled()))
            check_readable(before, after, old.id)
            pairs: list[tuple[Outcome, Outcome]] = []
            yield before_and_after(pairs)
            for recipe in before.project.analyses_of(old.id):
                pairs.append((outcome_of(Context(before, TOOLS, recipe)), outcome_of(Context(after, TOOLS, recipe))))
                yield before_and_after(pairs)

        self.renewed = None
        self.replace_button.setEnabled(False)
        self.table.show_grid(Grid("", [], []))
        self.summary.say("Reading…")
        self.worker.replace(self._session.job(work), self._arrived, self._failed)

    def _arrived(self, step: Table | Renewal | Grid) -> None:
        if isinstance(step, Table):
            self._fresh = step
        elif isinstance(step, Renewal):
            self._show_renewal(step)
        else:
            count = len(self._session.project.analyses_of(self._old.id))
            size = len(self.renewed.table) if self.renewed else 0
            rows = f"The newer file has {counted(size, 'row')}, in place of {len(self._old.table):,}."
            self.summary.say(rows + f" Computing analysis {len(step.rows) + 1} of {count}…" * (len(step.rows) < count))
            self.table.show_grid(step)
            self.replace_button.setEnabled(True)

    def _show_renewal(self, renewal: Renewal) -> None:
        self.renewed = renewal.data_set and replace(renewal.data_set, reading=self._reading)
        for path in self._paths:
            self.renewed = self.renewed and self.renewed.read_from(path)
        self.problem.say("\n".join(f"⚠ {caution}" for caution in renewal.cautions))
        stand_ins = {
            **{name: name for name in renewal.spare_columns},
            "": "Gone: do without it",
        }
        for name in (*renewal.lost_columns, *renewal.missed_columns):
            self._ask(f'Column "{name}" is now', stand_ins, partial(self._add_answer, "columns", name))
        meanings = LAYOUTS[self._old.roles.layout].meanings
        for key, word in renewal.new_words.items():
            self._ask(f'Status "{word or "(empty)"}" means', meanings, partial(self._add_answer, "meanings", key))

    def _failed(self, error: Exception) -> None:
        self.summary.say("")
        self.problem.say(str(error))
        # Cells that cannot be read can be corrected in the sheet afterwards.
        self.replace_button.setEnabled(isinstance(error, BadCells) and self.renewed is not None)
        if isinstance(error, InputError) and concerns(error.remedies, ["observed_until"]):
            self._form.setRowVisible(self.until, True)
        if isinstance(error, SheetQuestion):
            self._ask("Sheet", {name: name for name in error.sheets}, partial(self._read_with, "sheet"))
        for name, (label, options) in _READINGS.items():
            if isinstance(error, InputError) and concerns(error.remedies, [name]):
                self._ask(label, options, partial(self._read_with, name))

    def _ask(self, label: str, options: Mapping[Any, str], on_answer: Any) -> None:
        """A question stays once it is answered, so that the answer can be changed."""
        if label not in self.questions:
            choice = Choice(label, {None: "Choose…", **options}, lambda value: value is None or on_answer(value))
            self.questions[label] = choice.roomy()
            self._form.add(choice)

    def _read_with(self, name: str, value: str) -> None:
        if name == "date_order":
            self._answer(date_order=value)
        else:
            changes: dict[str, Any] = {name: value}
            self._reading, self._fresh = replace(self._reading, **changes), None
            self._work()

    def _add_answer(self, kind: str, key: str, value: object) -> None:
        self._answer(**{kind: {**getattr(self._answers, kind), key: None if value == "" else value}})

    def _answer(self, **changes: Any) -> None:
        self._answers = replace(self._answers, **changes)
        self._work()

    def _choose_second(self, kind: str) -> None:
        def chosen(table: Table, path: Path) -> None:
            self._paths.append(path)
            self._add_answer("second_files", kind, table)

        choose_second_file(self, self.worker, f"The newer file of {kind}", lambda table: table, chosen)

    def accept(self) -> None:
        """A date that was typed but not entered changes the result, which the user then sees first."""
        if self.until.isModified():
            self.until.commit()
        else:
            super().accept()

    def done(self, result: int) -> None:
        self.worker.close()
        super().done(result)
