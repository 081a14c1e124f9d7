"""The Data pane: which file, which columns hold the lives, and in what unit."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCompleter, QWidget

from bbs_engine.importing.account import unused_columns
from bbs_engine.importing.cells.dates import DATE_ORDERS, DAYS_IN
from bbs_engine.importing.cells.vocabulary import UNIT_NAMES
from bbs_engine.importing.detection import detect_roles, with_columns_stacked
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES
from bbs_engine.importing.tables.table import Table
from bbs_engine.wording import counted, quoted

from ...widgets.controls import Choice, button
from ...widgets.field import Field
from ...widgets.layouts import Form, column, row
from ...widgets.text import Label
from ...work.session import Session
from .pane import Pane
from .role_choices import RoleChoices
from .set_aside_list import SetAsideList

_STACKED = "stacked"
_LAYOUTS = {**{key: layout.title for key, layout in LAYOUTS.items()}, _STACKED: "Times in every column"}
_ENTRIES = {None: "Detect", False: "Each period's failures", True: "Running totals"}


class DataPane(Pane):
    rows_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__("Data", session)
        self._source = Label()
        self._also_used: Collection[str] = ()
        self.show_rows = button("Rows", self.rows_wanted.emit, "See and edit the rows in the data sheet.")
        self.layout_choice = Choice("The table is", _LAYOUTS, self._change_layout)
        self._form = Form(self.layout_choice)
        self.roles = RoleChoices(session, self._form, COLUMN_ROLES)
        self.set_aside = SetAsideList(session)
        self.until = Field(
            "Observed until", "2025-12-31, or a column", lambda text: session.set_roles(observed_until=text)
        )
        self.order = Choice(
            "Date order", {"": "As the dates show", **DATE_ORDERS}, lambda order: session.set_roles(date_order=order)
        )
        self.age_unit = Choice("Ages in", {unit: unit for unit in DAYS_IN}, lambda unit: session.set_roles(unit=unit))
        self.unit = Field("Time unit", "hours, cycles, km…", lambda text: session.set_roles(unit=text))
        self.unit.setMaxLength(30)
        self.unit.setCompleter(QCompleter(sorted(set(UNIT_NAMES.values())), self))
        self.ages = Choice(
            "Ages", {"": "As the chart suggests", **AGE_READINGS}, lambda ages: session.set_roles(ages=ages)
        )
        self.entries = Choice("Entries", _ENTRIES, lambda cumulative: session.set_roles(cumulative=cumulative))
        self.warranty = Field("Recorded up to age", "no limit", self._warranty_entered)
        # Each field, and the layouts that it belongs to.
        self._fields: dict[QWidget, tuple[str, ...]] = {
            self.until: ("dates", "log"),
            self.order: ("dates", "log"),
            self.age_unit: ("dates",),
            self.unit: ("units", "intervals", "life-table", "chart", "log"),
            self.ages: ("chart",),
            self.entries: ("chart", "life-table"),
            self.warranty: ("chart", "dates"),
        }
        for field in self._fields:
            self._form.add(field)
        self.unused = Label(tone="muted")
        column(
            row((self._source, 1), self.show_rows),
            self._form,
            self.unused,
            self.set_aside,
            self.problem,
            on=self,
            margin=6,
        )

    def _refresh(self) -> None:
        table, roles = self._session.project.table, self._session.project.roles
        if table is None:
            return
        self._source.say(f"{table.source[:70]}, {counted(len(table), 'row')}")
        self.layout_choice.display(roles.layout)
        self.roles.refresh(LAYOUTS[roles.layout].needed(roles.columns))
        for field, layouts in self._fields.items():
            self._form.setRowVisible(
                field, roles.layout in layouts or (field is self.warranty and roles.warranty is not None)
            )
        self.show_unused(self._also_used)
        self.problem.say("")
        self.ages.display(roles.ages)
        self.entries.display(roles.cumulative)
        self.warranty.display(roles.warranty)
        self.until.display(roles.observed_until)
        self.order.display(roles.date_order)
        self.age_unit.display(UNIT_NAMES.get(roles.unit, "days"))
        self.unit.display(roles.unit)

    def show_unused(self, also_used: Collection[str]) -> None:
        """`also_used` are the columns that the current tool uses beside the lives."""
        self._also_used, project = also_used, self._session.project
        names = unused_columns(project.table, project.roles) if project.table is not None else ()
        unused = [name for name in names if name not in also_used]
        self.unused.say(f"Not used: {quoted(unused, most=5)}." if unused else "")

    def _warranty_entered(self, text: str) -> None:
        self._attempt(lambda: self._session.set_roles(warranty=self.warranty.number() if text else None))

    def _stack(self, table: Table) -> None:
        stacked, roles = with_columns_stacked(table)
        self._session.change(replace(self._session.project, table=stacked, roles=roles))

    def _change_layout(self, layout: str) -> None:
        """The columns are guessed afresh, within that layout."""
        table, roles = self._session.project.table, self._session.project.roles
        if table is None or layout == roles.layout:
            return
        if layout == _STACKED:
            self._attempt(lambda: self._stack(table))
            return
        found = detect_roles(table, layout=layout)
        is_same_status = found.columns.get("status") == roles.columns.get("status")
        self._session.set_roles(
            layout=layout,
            columns=found.columns,
            meanings=roles.meanings if is_same_status else found.meanings,
            unit=found.unit,
            observed_until=roles.observed_until or found.observed_until,
            cumulative=found.cumulative,
            questions=(),
            settled=found.settled,
        )
