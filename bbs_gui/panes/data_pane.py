"""The Data pane: which file, which columns hold the lives, and in what unit."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCompleter, QGroupBox

from bbs_engine.importing.dates import DATE_ORDERS, DAYS_IN
from bbs_engine.importing.vocabulary import UNIT_NAMES
from bbs_engine.wording import counted

from ..session import Session
from ..widgets.basics import Choice, Field, Form, Label, button, column, row
from .role_choices import RoleChoices, assign

_FORMS = {"times": "Times", "intervals": "Lower and upper times", "dates": "Dates"}
_ROLES = {"times": ("time",), "intervals": ("lower", "upper"), "dates": ("started", "ended", "removed")}
_NEEDED = {"times": ("time",), "intervals": ("lower", "upper"), "dates": ("started", "ended")}


class DataPane(QGroupBox):
    rows_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__("Data")
        self._session = session
        self._source = Label()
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
        for field in (self.until, self.order, self.age_unit, self.unit):
            self._form.add(field)
        column(row((self._source, 1), self.show_rows), self._form, on=self, margin=6)
        session.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        table, roles = self._session.project.table, self._session.project.roles
        if table is None:
            return
        self._source.say(f"{table.source[:70]}, {counted(len(table), 'row')}")
        self.form_choice.display(roles.form)
        self.roles.refresh(_ROLES[roles.form])
        for field in (self.until, self.order, self.age_unit, self.unit):
            self._form.setRowVisible(field, (roles.form == "dates") != (field is self.unit))
        self.until.display(roles.observed_until)
        self.order.display(roles.date_order)
        self.age_unit.display(UNIT_NAMES.get(roles.unit, "days"))
        self.unit.display(roles.unit)

    def _change_form(self, form: str) -> None:
        table, roles = self._session.project.table, self._session.project.roles
        if table is None or form == roles.form:
            return
        changes: dict[str, str | None] = dict.fromkeys((*_ROLES[roles.form], "suspension_times", "suspension_counts"))
        kept = {name for role, name in roles.columns.items() if role not in changes}
        spare = [name for name in table.names if name not in kept] or table.names
        assign(self._session, changes | dict(zip(_NEEDED[form], spare, strict=False)))
