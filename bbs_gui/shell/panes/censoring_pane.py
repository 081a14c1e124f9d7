"""The Censoring pane: who failed, who did not, and, always, how the data were read."""

from PySide6.QtWidgets import QWidget

from bbs_engine import InputError
from bbs_engine.errors import concerns
from bbs_engine.importing.cells.status_words import ANY_OTHER
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import COLUMN_ROLES, confirmed
from bbs_engine.importing.layouts.status import MOST_STATUS_VALUES, values_in_use

from ...widgets.controls import Choice, button, check
from ...widgets.field import Field
from ...widgets.layouts import Form, column, panel, row
from ...widgets.tab_order import order_tabs
from ...widgets.text import Label, words_of
from ...work.session import Session
from .pane import Pane
from .role_choices import RoleChoices

_STOPS = {"": "Not stopped", "time": "At time", "failures": "After r failures"}
_RARE_ROLES = tuple(role for role in COLUMN_ROLES if role != "status")
_ROUNDINGS = {"": "Exact", "rounded_to": "Rounded to", "inspected_every": "Inspected every"}


class CensoringPane(Pane):
    def __init__(self, session: Session) -> None:
        super().__init__("Censoring", session)
        self.summary, self.notes = Label(tone="strong"), Label(tone="muted")
        self.confirm = button(
            "Yes, as shown here",
            lambda: session.set_roles(confirmed(session.roles)),
        )
        self._form, self._meanings_form, self._rare_form = Form(), Form(), Form()
        self._meanings_form.setContentsMargins(14, 0, 0, 0)
        self.roles = RoleChoices(session, self._form, ["status"])
        self.meanings: dict[str, Choice] = {}
        self._spellings: dict[str, str] = {}
        self.rare_roles = RoleChoices(session, self._rare_form, _RARE_ROLES)
        self.stop = Choice("Test stopped", _STOPS, self._stop_chosen)
        self.stop_value = Field("The time or the number of failures", on_entry=self._stop_entered)
        self._stop_row = panel(row((self.stop, 3), (self.stop_value, 2)))
        self._rare_form.add(self._stop_row, "Test stopped")
        self.rounding = Choice("Failure times", _ROUNDINGS, self._rounding_chosen)
        self.step = Field("The step of the failure times", on_entry=self._step_entered)
        self._rounding_row = panel(row((self.rounding, 3), (self.step, 2)))
        self._rare_form.add(self._rounding_row, "Failure times")
        self.more = check("More columns, stopped test…", lambda _: self._refresh())
        column(
            self.summary,
            self.problem,
            self.confirm,
            self._form,
            self._meanings_form,
            self.more,
            self._rare_form,
            self.notes,
            on=self,
            margin=6,
        )
        session.data_changed.connect(self._show_reading)

    def _refresh(self) -> None:
        roles, more = self._session.roles, self.more.isChecked()
        layout = LAYOUTS[roles.layout]
        are_lives = layout.kind == "lives"
        self.more.setText("More columns, stopped test…" if are_lives else "More columns…")
        self.roles.refresh({"status"} & {*layout.roles, *roles.columns})
        # The Data pane has the roles that the layout cannot do without.
        usual = {"system", "item"} & set(layout.roles)
        self.rare_roles.refresh(
            {*roles.columns, *(layout.roles if more else usual)} - set(layout.needed(roles.columns))
        )
        stop = "time" if roles.stop_time is not None else "failures" if roles.stop_failures is not None else ""
        self.stop.display(stop)
        self.stop_value.display(roles.stop_time if stop == "time" else roles.stop_failures)
        self.stop_value.setEnabled(bool(stop))
        self._rare_form.setRowVisible(self._stop_row, are_lives and (more or bool(stop)))
        rounding = next((key for key in _ROUNDINGS if key and getattr(roles, key) is not None), "")
        self.rounding.display(rounding)
        self.step.display(getattr(roles, rounding) if rounding else None)
        self.step.setEnabled(bool(rounding))
        self._rare_form.setRowVisible(self._rounding_row, are_lives and (more or bool(rounding)))
        self.confirm.setVisible(bool(roles.questions))
        self._refresh_meanings()

    def _refresh_meanings(self) -> None:
        table, roles = self._session.table, self._session.roles
        spellings = (
            values_in_use(table, roles.columns["status"]) if table is not None and "status" in roles.columns else {}
        )
        spellings = spellings if len(spellings) <= MOST_STATUS_VALUES and ANY_OTHER not in roles.meanings else {}
        if spellings != self._spellings:
            self._spellings = spellings
            self._meanings_form.empty()
            self.meanings = {
                key: Choice(f"Meaning of {spelling or 'an empty cell'}") for key, spelling in spellings.items()
            }
            for key, choice in self.meanings.items():
                choice.chosen.connect(lambda meaning, key=key: self._set_meaning(key, meaning))
                self._meanings_form.add(choice, f"“{spellings[key][:16]}” is" if key else "Empty is")
            order_tabs(self)
        for key, choice in self.meanings.items():
            meanings = LAYOUTS[roles.layout].meanings
            unset = "Choose…" if key or LAYOUTS[roles.layout].kind == "lives" else "A row with no time"
            choice.offer(meanings if key in roles.meanings else {None: unset, **meanings})
            choice.display(roles.meanings.get(key))

    def _set_meaning(self, key: str, meaning: str | None) -> None:
        if meaning:
            self._session.set_roles(meanings={**self._session.roles.meanings, key: meaning})

    def _stop_chosen(self, stop: str) -> None:
        """The old stop is lifted at once, so that nothing is in force that the pane does not show."""
        self._session.set_roles(stop_time=None, stop_failures=None)
        self.stop_value.setPlaceholderText("T" if stop == "time" else "r")
        self._await_value(self._stop_row, self.stop, stop, self.stop_value)

    def _rounding_chosen(self, rounding: str) -> None:
        self._session.set_roles(rounded_to=None, inspected_every=None)
        self._await_value(self._rounding_row, self.rounding, rounding, self.step)

    def _await_value(self, line: QWidget, choice: Choice, chosen: str, field: Field) -> None:
        self._rare_form.setRowVisible(line, True)
        choice.display(chosen)
        field.clear()
        field.setEnabled(bool(chosen))
        if chosen:
            field.setFocus()

    def _step_entered(self, text: str) -> None:
        try:
            self._session.set_roles(**{self.rounding.value or "rounded_to": self.step.number() if text else None})
        except InputError as error:
            self.problem.say(str(error))

    def _stop_entered(self, text: str) -> None:
        at_time = self.stop.value == "time"
        self._attempt(
            lambda: self._session.set_roles(
                stop_time=self.stop_value.number() if text and at_time else None,
                stop_failures=self.stop_value.whole() if text and not at_time else None,
            )
        )

    def _show_reading(self) -> None:
        session = self._session
        table, extraction = session.table, session.extraction
        self.summary.say(extraction.record.summary() if extraction else "" if session.problem else "Reading…")
        self.problem.say(words_of(session.problem) if session.problem and not extraction else "")
        # The choosers above already show how the status is read.
        notes = [
            note
            for note in (extraction.notes if extraction else ())
            if not (note.remedy and concerns([note.remedy], ["failed"]))
        ]
        self.notes.say("\n".join([*(note.text for note in notes), *(table.notes if table is not None else ())]))
