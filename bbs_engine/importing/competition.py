"""The layouts compete: every way of giving the columns roles gets a score, and the best accounts for most."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..data.kinds import Kind
from ..errors import InputError, Question
from ..progress import checkpoint
from .cells.status_words import ANY_OTHER
from .extraction import extract
from .layouts import LAYOUTS
from .layouts.layout import NEVER, UNFIT, Cast, Clue, Form, Layout
from .layouts.readings import drift_together
from .layouts.roles import Roles
from .tables.column_look import ColumnLook, looks_at
from .tables.table import Table

# A rival within TIE of the best reading is a question, and one within CLOSE is a doubt.
TIE, CLOSE = 0.5, 2.0
# How many columns are tried in a role, and how many part-built readings are followed up.
_CANDIDATES, _COMBINATIONS, _KEPT = 6, 120, 16
# Columns whose own evidence is this far behind cannot catch up by fitting together.
_REACH = 8.0
_LEAST_NAMED, _MISSING = -6.0, -50.0
_COMPARED_ROWS = 1_500


@dataclass(frozen=True, eq=False)
class Proposal:
    layout: Layout
    cast: Cast
    score: float
    is_complete: bool = True

    @property
    def columns(self) -> dict[str, str]:
        return {role: look.name for role, look in self.cast.items()}

    @property
    def is_viable(self) -> bool:
        return self.score > UNFIT / 2


@dataclass(frozen=True)
class Terms:
    """What the user has fixed. `named` maps a role to its column, or to None where there is no such column."""

    layout: str = ""
    named: Mapping[str, str | None] = field(default_factory=dict)
    barred: Collection[str] = ()  # columns that get no role
    kind: Kind = "lives"  # of the layouts that take part, unless one is named


class Competition:
    def __init__(self, table: Table) -> None:
        self.table, self.looks = table, looks_at(table)
        self._by_name = {look.name: look for look in self.looks}
        self._points: dict[tuple[Clue, int], float] = {}

    def proposals(self, terms: Terms) -> list[Proposal]:
        """Best first. Only the forms that have a place for most of the named columns take part."""
        wanted = {role for role, name in terms.named.items() if name}
        layouts = (
            [LAYOUTS[terms.layout]] if terms.layout else [each for each in LAYOUTS.values() if each.kind == terms.kind]
        )
        forms = [(layout, form) for layout in layouts for form in layout.forms]
        most = max(len(wanted & form.clues.keys()) for _, form in forms)
        candidates = (
            proposal
            for layout, form in forms
            if len(wanted & form.clues.keys()) == most
            for proposal in self._of_form(layout, form, terms)
        )
        return sorted(candidates, key=lambda proposal: -proposal.score)

    def standing(self, roles: Roles) -> Proposal:
        """The proposal that these roles amount to."""
        named = {role: roles.columns.get(role) for role in LAYOUTS[roles.layout].roles}
        return self.proposals(Terms(roles.layout, named))[0]

    def holds_readings(self) -> bool:
        """Whether the table plainly holds degradation."""
        best = self.proposals(Terms(kind="degradation"))[0]
        return best.is_complete and best.is_viable and drift_together(best.cast, self.spare(best.cast))

    def spare(self, cast: Cast) -> list[ColumnLook]:
        return [look for look in self.looks if look not in cast.values()]

    def _weigh(self, clue: Clue, look: ColumnLook) -> float:
        if (key := (clue, look.place)) not in self._points:
            self._points[key] = clue(look)
        return self._points[key]

    def _options(self, role: str, clue: Clue, terms: Terms) -> list[tuple[ColumnLook, float]]:
        if role in terms.named:
            look = self._by_name.get(terms.named[role] or "")
            return [(look, max(self._weigh(clue, look), _LEAST_NAMED))] if look else []
        free = [look for look in self.looks if look.name not in (*terms.barred, *terms.named.values())]
        weighed = [(look, points) for look in free if (points := self._weigh(clue, look)) > NEVER]
        return sorted(weighed, key=lambda option: -option[1])[:_CANDIDATES]

    def _of_form(self, layout: Layout, form: Form, terms: Terms) -> list[Proposal]:
        """The needed roles are cast in every likely way. The others are then added, one at a time, to the best."""
        checkpoint()

        def proposal(cast: Cast, points: float) -> tuple[Proposal, float]:
            if not form.needs.keys() <= cast.keys():
                return Proposal(layout, cast, points, is_complete=False), points
            places = [cast[role].place for role in form.needs]
            # Where nothing else tells, the columns come in the usual order.
            score = points + form.together(cast, self.spare(cast)) + 0.01 * (places == sorted(places))
            return Proposal(layout, cast, score), points

        casts: list[tuple[dict[str, ColumnLook], float]] = [({}, 0.0)]
        for role, clue in form.needs.items():
            options = self._options(role, clue, terms)
            grown = [
                ({**c, role: look}, p + more) for c, p in casts for look, more in options if look not in c.values()
            ]
            casts = sorted(grown or [(cast, points + _MISSING) for cast, points in casts], key=lambda pair: -pair[1])
            casts = [pair for pair in casts[:_COMBINATIONS] if pair[1] > casts[0][1] - _REACH]
        scored = [proposal(*pair) for pair in casts]
        for role, clue in form.may_have.items():
            is_named = bool(terms.named.get(role))
            options = [(look, more) for look, more in self._options(role, clue, terms) if is_named or more > -4]
            scored = sorted(scored, key=lambda pair: -pair[0].score)[:_KEPT]
            added = [
                proposal({**proposed.cast, role: look}, points + more)
                for place, (proposed, points) in enumerate(scored)
                for look, more in options
                if look not in proposed.cast.values() and (is_named or proposed.is_viable or place < _CANDIDATES)
            ]
            scored = added if is_named else scored + added
        return [proposed for proposed, _ in scored]

    def roles_of(self, proposal: Proposal, failed: Sequence[str] = ()) -> Roles:
        columns = proposal.columns
        meanings = proposal.layout.guess_meanings(self.table, columns["status"], failed) if "status" in columns else {}
        roles = Roles(columns, meanings, layout=proposal.layout.key)
        return proposal.layout.completed(roles, proposal.cast, self.spare(proposal.cast))

    def gives_other_data(self, rival: Roles, roles: Roles) -> bool:
        """False too where the cells refute the rival. A long table is judged by a sample of its rows."""
        table = self.table
        if len(table) > _COMPARED_ROWS:
            table = table.select(np.union1d(np.arange(_COMPARED_ROWS), self.looks[0].rows))
        try:
            theirs = _fingerprint(
                table, replace(rival, meanings=self._agreeing_meanings(rival, roles) | dict(rival.meanings))
            )
        except InputError as error:
            return isinstance(error, Question)
        try:
            return not np.array_equal(theirs, _fingerprint(table, roles))
        except InputError:
            return True

    def _agreeing_meanings(self, rival: Roles, roles: Roles) -> dict[str, str]:
        """A column of modes that is empty for just the suspended units tells the same as their status."""
        if "status" not in rival.columns or "status" not in roles.columns:
            return {}
        theirs, ours = (self._by_name[reading.columns["status"]].row_keys for reading in (rival, roles))
        pairs = {
            (key, roles.meanings.get(our_meaning) or roles.meanings.get(ANY_OTHER, ""))
            for key, our_meaning in zip(theirs, ours, strict=True)
        }
        return dict(pairs) if len(pairs) == len(set(theirs)) and all(meaning for _, meaning in pairs) else {}


def _fingerprint(table: Table, roles: Roles) -> np.ndarray:
    plain = replace(roles, questions=(), stop_time=None, stop_failures=None, convert_to="")
    return extract(table, plain).record.fingerprint()
