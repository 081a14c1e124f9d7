"""The Data pane: which file, which columns hold the lives, and in what unit."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCompleter, QWidget

from bbs_engine.importing.account import unused_columns
from bbs_engine.importing.cells.dates import DATE_ORDERS, DAYS_IN
from bbs_engine.importing.cells.vocabulary import UNIT_NAMES
from bbs_engine.importing.joining import stack_columns
from bbs_engine.importing.layouts.roles import AGE_READINGS
from bbs_engine.importing.tables.table import Table
from bbs_engine.wording import counted, quoted

from ...widgets.controls import Choice, button
from ...widgets.field import Field
from ...widgets.layouts import Form, column, row
from ...widgets.text import Label
from ...work.session import Session
from .pane import Pane
from .role_choices import RoleChoices, assign

_STACKED = "stacked"
_FORMS = {
    "times": "Times",
    "intervals": "Lower and upper times",
    "dates": "Dates",
    "chart": "A warranty chart",
    _STACKED: "Times in every column",
}
_ROLES = {
    "times": ("time",),
    "intervals": ("lower", "upper"),
    "dates": ("started", "ended", "removed"),
    "chart": ("shipped",),
}
_NEEDED = _ROLES | {"dates": ("started", "ended")}
_ENTRIES = {None: "As they look", False: "Each period's returns", True: "Running totals"}


class DataPane(Pane):
    rows_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__("Data", session)
        self._source = Label()
        self._also_used: Collection[str] = ()
        self.show_rows = button("Rows", self.rows_wanted.emit, "See and edit the rows in the data sheet.")
        self.form_choice = Choice("Lives are", _FORMS, self._change_form)
        self._form = Form(self.form_choice)
        self.roles = RoleChoices(session, self._form, [role for roles in _ROLES.values() for role in roles])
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
        # Each field, and the forms of data that it belongs to.
        self._fields: dict[QWidget, tuple[str, ...]] = {
            self.until: ("dates",),
            self.order: ("dates",),
            self.age_unit: ("dates",),
            self.unit: ("times", "intervals", "chart"),
            self.ages: ("chart",),
            self.entries: ("chart",),
            self.warranty: ("chart", "dates"),
        }
        for field in self._fields:
            self._form.add(field)
        self.unused = Label(tone="muted")
        column(row((self._source, 1), self.show_rows), self._form, self.unused, self.problem, on=self, margin=6)

    def _refresh(self) -> None:
        table, roles = self._session.project.table, self._session.project.roles
        if table is None:
            return
        self._source.say(f"{table.source[:70]}, {counted(len(table), 'row')}")
        self.form_choice.display(roles.form)
        self.roles.refresh(_ROLES[roles.form])
        for field, forms in self._fields.items():
            self._form.setRowVisible(
                field, roles.form in forms or (field is self.warranty and roles.warranty is not None)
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
        stacked, roles = stack_columns(table)
        self._session.change(replace(self._session.project, table=stacked, roles=roles))

    def _change_form(self, form: str) -> None:
        table, roles = self._session.project.table, self._session.project.roles
        if table is None or form == roles.form:
            return
        if form == _STACKED:
            self._attempt(lambda: self._stack(table))
            return
        changes: dict[str, str | None] = dict.fromkeys(
            (*_ROLES[roles.form], "suspension_times", "suspension_counts", "survivors")
        )
        kept = {name for role, name in roles.columns.items() if role not in changes}
        spare = [name for name in table.names if name not in kept] or table.names
        assign(self._session, changes | dict(zip(_NEEDED[form], spare, strict=False)))
