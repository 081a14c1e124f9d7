"""The choosers that give a column its role."""

from collections.abc import Iterable, Mapping

from bbs_engine.errors import concerns
from bbs_engine.importing.cells.vocabulary import unit_of
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import COLUMN_ROLES

from ...widgets.controls import Choice
from ...widgets.layouts import Form
from ...work.session import Session


def assign(session: Session, changes: Mapping[str, str | None]) -> None:
    """A column has one role, so it gives up any other. Questions and doubts about the roles chosen are settled."""
    table, roles = session.table, session.roles
    assert table is not None
    columns = {
        role: name for role, name in roles.columns.items() if role not in changes and name not in changes.values()
    }
    columns |= {role: name for role, name in changes.items() if name}
    status = columns.get("status")
    guess = LAYOUTS[roles.layout].guess_meanings
    meanings = roles.meanings if status == roles.columns.get("status") else guess(table, status, ()) if status else {}
    timed = changes.get("time") or changes.get("upper")
    unit = (timed and unit_of(timed)) or roles.unit
    questions = tuple(question for question in roles.questions if not concerns(question.remedies, changes))
    settled = tuple(dict.fromkeys([*roles.settled, *changes]))
    session.set_roles(columns=columns, meanings=meanings, unit=unit, questions=questions, settled=settled)


class RoleChoices(dict[str, Choice]):
    def __init__(self, session: Session, form: Form, roles: Iterable[str]) -> None:
        super().__init__()
        self._session, self._form = session, form
        for role in roles:
            self[role] = Choice(COLUMN_ROLES[role], on_choice=lambda name, role=role: assign(session, {role: name}))  # type: ignore[misc]
            form.add(self[role])

    def refresh(self, visible: Iterable[str]) -> None:
        table, roles, shown = self._session.table, self._session.roles, set(visible)
        names = table.names if table is not None else []
        for role, choice in self.items():
            self._form.setRowVisible(choice, role in shown)
            if role in shown:
                choice.setAccessibleName(LAYOUTS[roles.layout].label(role))
                self._form.recaption(choice)
                choice.offer({None: "(none)", **{name: name for name in names}})
                choice.display(roles.columns.get(role))
