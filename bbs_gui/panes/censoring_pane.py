"""The Censoring pane: who failed, who did not, and, always, how the data were read."""

from PySide6.QtWidgets import QGroupBox

from bbs_engine import InputError
from bbs_engine.importing.detection import MOST_STATUS_VALUES
from bbs_engine.importing.vocabulary import MEANINGS

from ..session import Session
from ..widgets.basics import Choice, Field, Form, Label, button, check, column, panel, row, words_of
from ..widgets.tab_order import order_tabs
from .role_choices import RoleChoices

_STOPS = {"": "Not stopped", "time": "At time", "failures": "After r failures"}
_RARE_ROLES = ("count", "entry", "suspension_times", "suspension_counts")


class CensoringPane(QGroupBox):
    def __init__(self, session: Session) -> None:
        super().__init__("Censoring")
        self._session = session
        self.summary, self.problem, self.notes = Label(tone="strong"), Label(tone="problem"), Label(tone="muted")
        self.confirm = button("Yes, as shown here", lambda: session.set_roles(doubts=session.project.roles.doubts[1:]))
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
        self.more = check("Counts, entry ages, stopped test…", lambda _: self._refresh())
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
        session.project_changed.connect(self._refresh)
        session.data_changed.connect(self._show_reading)

    def _refresh(self) -> None:
        roles, more = self._session.project.roles, self.more.isChecked()
        self.roles.refresh(["status"])
        possible = _RARE_ROLES if roles.form == "times" else _RARE_ROLES[:2]
        self.rare_roles.refresh(role for role in _RARE_ROLES if role in roles.columns or (more and role in possible))
        stop = "time" if roles.stop_time is not None else "failures" if roles.stop_failures is not None else ""
        self.stop.display(stop)
        self.stop_value.display(roles.stop_time if stop == "time" else roles.stop_failures)
        self.stop_value.setEnabled(bool(stop))
        self._rare_form.setRowVisible(self._stop_row, more or bool(stop))
        self.confirm.setVisible(bool(roles.doubts))
        self._refresh_meanings()

    def _refresh_meanings(self) -> None:
        table, roles = self._session.project.table, self._session.project.roles
        spellings = (
            table.column(roles.columns["status"]).categories[0]
            if table is not None and "status" in roles.columns
            else {}
        )
        spellings = spellings if len(spellings) <= MOST_STATUS_VALUES else {}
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
            choice.offer(MEANINGS if key in roles.meanings else {None: "Choose…", **MEANINGS})
            choice.display(roles.meanings.get(key))

    def _set_meaning(self, key: str, meaning: str | None) -> None:
        if meaning:
            self._session.set_roles(meanings={**self._session.project.roles.meanings, key: meaning})

    def _stop_chosen(self, stop: str) -> None:
        self.stop_value.setEnabled(bool(stop))
        self.stop_value.clear()
        if stop:
            self.stop_value.setPlaceholderText("T" if stop == "time" else "r")
            self.stop_value.setFocus()
        else:
            self._session.set_roles(stop_time=None, stop_failures=None)

    def _stop_entered(self, text: str) -> None:
        try:
            at_time = self.stop.value == "time"
            time = self.stop_value.number() if text and at_time else None
            self._session.set_roles(
                stop_time=time, stop_failures=self.stop_value.whole() if text and not at_time else None
            )
        except InputError as error:
            self._refresh()
            self.problem.say(str(error))

    def _show_reading(self) -> None:
        session = self._session
        table, extraction = session.project.table, session.extraction
        self.summary.say(extraction.data.summary() if extraction else "" if session.problem else "Reading…")
        self.problem.say(words_of(session.problem) if session.problem and not extraction else "")
        notes = [*(extraction.notes if extraction else ()), *(table.notes if table is not None else ())]
        # The choosers above already show how the status is read.
        self.notes.say("\n".join(note for note in notes if " is read as " not in note or not note.startswith("Column")))
