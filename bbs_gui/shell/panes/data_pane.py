"""The Data pane: which file, which columns hold the lives, and in what unit."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCompleter, QWidget

from bbs_engine.data.units import convertible_units
from bbs_engine.errors import concerns
from bbs_engine.importing.account import unused_columns
from bbs_engine.importing.cells.dates import DATE_ORDERS, DAYS_IN
from bbs_engine.importing.cells.vocabulary import UNIT_NAMES, unit_named
from bbs_engine.importing.detection import detect_roles, with_columns_stacked
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES
from bbs_engine.importing.tables.column_look import look_at
from bbs_engine.importing.tables.table import Table
from bbs_engine.wording import counted, quoted

from ...toolkit.conversion import converted
from ...tools import TOOLS
from ...widgets import dialogs
from ...widgets.controls import Choice, button
from ...widgets.dialogs import Button
from ...widgets.field import Field
from ...widgets.layouts import Form, column, row
from ...widgets.text import Label
from ...work.session import Session
from .pane import Pane
from .role_choices import RoleChoices
from .set_aside_list import SetAsideList

_STACKED = "stacked"
_LAYOUTS = {**{key: layout.title for key, layout in LAYOUTS.items()}, _STACKED: "Times in every column"}
# Ages from dates have a chooser of their own, and a chart counts in its periods.
_REPAIRS = ("repairs", "repair-columns")
_READINGS = ("readings", "reading-columns")
_CONVERTIBLE = ("units", "intervals", "life-table", "log", *_REPAIRS, *_READINGS)
_TIMES = {None: "As the numbers show", True: "Ages", False: "Times between repairs"}
_ENTRIES = {False: "Each period's failures", True: "Running totals"}


class DataPane(Pane):
    rows_wanted = Signal()

    def __init__(self, session: Session, can_convert: bool = True) -> None:
        super().__init__("Data", session)
        self._can_convert = can_convert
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
        self.since = Field("Records from", "new", lambda text: session.set_roles(observed_from=text))
        self.times = Choice("Times are", _TIMES, lambda cumulative: session.set_roles(cumulative=cumulative))
        self.order = Choice(
            "Date order", {"": "As the dates show", **DATE_ORDERS}, lambda order: session.set_roles(date_order=order)
        )
        self.age_unit = Choice("Ages in", {unit: unit for unit in DAYS_IN}, self._age_unit_chosen)
        self.unit = Field("Time unit", "hours, cycles, km…", self._unit_entered)
        self.convert = Choice("Convert to", on_choice=lambda unit: self._attempt(lambda: self._convert(unit)))
        self.unit.setMaxLength(30)
        self.unit.setCompleter(QCompleter(sorted(set(UNIT_NAMES.values())), self))
        self.ages = Choice("Ages", on_choice=lambda ages: session.set_roles(ages=ages))
        self.entries = Choice("Entries", on_choice=lambda cumulative: session.set_roles(cumulative=cumulative))
        self.warranty = Field("Recorded up to age", "no limit", self._warranty_entered)
        # Each field, and the layouts that it belongs to.
        self._fields: dict[QWidget, tuple[str, ...]] = {
            self.times: _REPAIRS,
            self.since: _REPAIRS,
            self.until: ("dates", "log", *_REPAIRS),
            self.order: ("dates", "log", "repairs", *_READINGS),
            self.age_unit: ("dates",),
            self.unit: ("chart", *_CONVERTIBLE),
            self.convert: _CONVERTIBLE,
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
        session.data_changed.connect(self._show_readings)

    def _refresh(self) -> None:
        table, roles = self._session.table, self._session.roles
        if table is None:
            return
        self._source.say(f"{table.source[:70]}, {counted(len(table), 'row')}")
        self.layout_choice.display(roles.layout)
        self.roles.refresh(LAYOUTS[roles.layout].needed(roles.columns))
        recipe = self._session.recipe
        is_recording_limited = roles.warranty is not None or (recipe is not None and recipe.tool == "forecast")
        for field, layouts in self._fields.items():
            self._form.setRowVisible(
                field, roles.layout in layouts or (field is self.warranty and is_recording_limited)
            )
        is_dated = "time" in roles.columns and look_at(table, roles.columns["time"]).is_dates
        if roles.layout in _READINGS:
            self._form.setRowVisible(self.order, is_dated)
        if roles.layout in _REPAIRS:
            self._form.setRowVisible(self.times if is_dated else self.order, False)
            self.since.setPlaceholderText(
                "each one's first row" if is_dated and "started" not in roles.columns else "new"
            )
        is_aged = roles.layout in _REPAIRS and self.order.isHidden()
        self.until.setPlaceholderText("an age, or a column" if is_aged else "2025-12-31, or a column")
        self.since.display(roles.observed_from)
        self.times.display(roles.cumulative)
        self.show_unused(self._also_used)
        self.problem.say("")
        self._show_readings()
        self.warranty.display(roles.warranty)
        self.until.display(roles.observed_until)
        self.order.display(roles.date_order)
        self.age_unit.display(UNIT_NAMES.get(roles.unit, "days"))
        self.unit.display(roles.unit)
        others = [unit for unit in convertible_units(unit_named(roles.unit)) if unit != unit_named(roles.unit)]
        self.convert.offer({"": "No conversion", **{unit: unit for unit in others}})
        self.convert.display(roles.convert_to)
        self._form.setRowVisible(
            self.convert, self._can_convert and bool(roles.convert_to or (others and roles.layout in _CONVERTIBLE))
        )

    def _show_readings(self) -> None:
        """Where the program chooses, the first entry says what it chose."""
        roles, extraction = self._session.roles, self._session.extraction
        ages = AGE_READINGS.get(extraction.ages) if extraction and not roles.ages else None
        are_totals = extraction and any(
            note.remedy and concerns([note.remedy], ["returns"]) for note in extraction.notes
        )
        entries = _ENTRIES[bool(are_totals)] if extraction and roles.cumulative is None else None
        self.ages.offer({"": f"{ages} (automatic)" if ages else "Automatic", **AGE_READINGS})
        self.entries.offer({None: f"{entries} (automatic)" if entries else "Automatic", **_ENTRIES})
        self.ages.display(roles.ages)
        self.entries.display(roles.cumulative)

    def show_unused(self, also_used: Collection[str]) -> None:
        """`also_used` are the columns that the current tool uses beside the lives."""
        self._also_used, table = also_used, self._session.table
        names = unused_columns(table, self._session.roles) if table is not None else ()
        unused = [name for name in names if name not in also_used]
        self.unused.say(f"Not used: {quoted(unused, most=5)}." if unused else "")

    def _convert(self, unit: str) -> None:
        if data_set := self._session.data_set:
            self._session.change(converted(self._session.project, data_set, unit, TOOLS))

    def _age_unit_chosen(self, unit: str) -> None:
        """Ages come from dates, so they are in whatever unit is chosen. The times that the user gave follow."""
        session, data_set = self._session, self._session.data_set
        if data_set is None or not convertible_units(data_set.roles.answer_unit):
            session.set_roles(unit=unit)
            return
        project = converted(session.project, data_set, unit, TOOLS)
        data_set = project.data_set(data_set.id) or data_set
        session.change(project.with_data_set(data_set.with_roles(replace(data_set.roles, unit=unit, convert_to=""))))

    def _unit_entered(self, text: str) -> None:
        """Typing another unit could correct the label, or ask for a conversion."""
        roles = self._session.roles
        old, new = unit_named(roles.unit), unit_named(text)
        answer = Button.No
        if self._can_convert and roles.layout in _CONVERTIBLE and old != new and new in convertible_units(old):
            question = f"Convert the times from {old} to {new}?\n\n"
            question += f"No leaves the numbers as they are, and only says that they are {new}."
            answer = dialogs.ask(self, question, Button.Yes | Button.No | Button.Cancel)
        if answer == Button.Yes:
            self._convert(new)
        elif answer == Button.No:
            self._session.set_roles(
                unit=text,
                convert_to=roles.convert_to if roles.convert_to in set(convertible_units(new)) - {new} else "",
            )
        self._refresh()

    def _warranty_entered(self, text: str) -> None:
        self._attempt(lambda: self._session.set_roles(warranty=self.warranty.number() if text else None))

    def _stack(self, table: Table) -> None:
        stacked, roles = with_columns_stacked(table)
        if data_set := self._session.data_set:
            self._session.set_data_set(replace(data_set, table=stacked, roles=roles, derived=()))

    def _change_layout(self, layout: str) -> None:
        """The columns are guessed afresh, within that layout."""
        table, roles = self._session.table, self._session.roles
        if table is None or layout == roles.layout:
            return
        if layout == _STACKED:
            self._attempt(lambda: self._stack(table))
            return
        detected = detect_roles(table, layout=layout)
        is_same_kind = LAYOUTS[layout].kind == LAYOUTS[roles.layout].kind
        is_same_status = is_same_kind and detected.columns.get("status") == roles.columns.get("status")
        self._session.set_roles(
            layout=layout,
            columns=detected.columns,
            meanings=roles.meanings if is_same_status else detected.meanings,
            unit=detected.unit,
            observed_until=roles.observed_until or detected.observed_until,
            cumulative=detected.cumulative,
            questions=(),
            settled=detected.settled,
        )
