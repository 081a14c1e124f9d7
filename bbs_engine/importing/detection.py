"""Choosing how a table is read. Two readings that fit equally well and give different data are a question."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..data.kinds import Kind
from ..errors import InputError, choose
from ..wording import quoted
from .competition import TIE, Competition, Proposal, Terms
from .doubts.rivals import differing_roles, reading_words, remedy_choosing
from .layouts import LAYOUTS
from .layouts.roles import OpenQuestion, Roles
from .layouts.status import status_key
from .tables.reshaping import reshaped, stack_columns, stacked_unit
from .tables.table import Table

Given = Mapping[str, str | None]
_PLAIN_WORDS = {"repair", "end", "retired", "start", ""}


def interpret(
    table: Table, given: Given | None = None, failed: Sequence[str] = (), layout: str = "", kind: Kind | None = "lives"
) -> tuple[Table, Roles]:
    """The table, in one piece if it was printed in several, and its roles. See `detect_roles`.

    With no `kind`, it is read as lives unless it plainly holds other data.
    """
    kind = LAYOUTS[layout].kind if layout else kind or evident_kind(table, given or {})
    whole = reshaped(table) if (layout in ("", "units") and kind == "lives") or " #2" in "".join(table.names) else table
    # A column that only the table as printed has can be meant only there.
    if whole is not table and all(whole.has_column(name) for name in (given or {}).values() if name):
        table = whole
    return table, detect_roles(table, given, failed, layout, kind)


def evident_kind(table: Table, given: Given) -> Kind:
    """A history is plain by a status that tells repairs from the ends of records, in a log that names no parts."""
    competition = Competition(table)
    looks = competition.looks
    if given.get("value") or (not given and competition.holds_readings()):
        return "degradation"
    if {role for role, name in given.items() if name} - set(LAYOUTS["repairs"].roles):
        return "lives"
    is_worded = any("repair" in look.keys and not look.keys - _PLAIN_WORDS for look in looks)
    return (
        "repairs"
        if is_worded and not any(look.says("part component") for look in looks) and _has_history(competition)
        else "lives"
    )


def _has_history(competition: Competition) -> bool:
    """Whether some system has several rows. With one row each, "repair" only says that a unit failed."""
    best = competition.proposals(Terms("repairs"))[0]
    system, status = best.cast.get("system"), best.cast.get("status")
    if system is None:
        return status is not None and len(status.cells) > 2 and sum(key != "repair" for key in status.row_keys) == 1
    return best.is_viable and len(system.keys) < len(system.cells)


def detect_roles(
    table: Table, given: Given | None = None, failed: Sequence[str] = (), layout: str = "", kind: Kind = "lives"
) -> Roles:
    """`given` overrules the guess for a role, with None for "no such column".

    `failed` lists the status values of failures. `layout`, if given, holds whatever the headers say; otherwise
    the layouts of that `kind` of data compete.
    """
    named = {role: name and table.column(name).name for role, name in (given or {}).items()}
    for name in (names := [name for name in named.values() if name]):
        if names.count(name) > 1:
            raise InputError(f'Column "{name}" cannot have two roles.')
    competition = Competition(table)
    if failed and "status" not in named:
        named["status"] = _status_holding(competition, failed, Terms(layout, named))
    unasked = dict.fromkeys(LAYOUTS[layout].on_request if layout and names else ())
    proposals = competition.proposals(Terms(layout, {**unasked, **named}, kind=kind))
    best = _winner(proposals, is_declared=bool(layout or names) or kind != "lives")
    if failed and "status" not in best.cast:
        raise InputError("No status column was found in which to look for the failures.", remedies=[choose("status")])
    # Naming a role, even as "none", answers any doubt about it.
    roles = replace(competition.roles_of(best, failed), settled=(*named, *(["layout"] if layout else [])))
    ties = [
        rival
        for rival in proposals
        if rival is not best and abs(rival.score - best.score) < TIE and rival.is_viable and not rival.layout.assumption
    ]
    tie = next((rival for rival in ties[:6] if competition.gives_other_data(competition.roles_of(rival), roles)), None)
    if tie is None:
        return replace(roles, questions=_about_empty_columns(competition, best, roles))
    if tie.layout is best.layout and differing_roles(tie, best) == ["time"]:
        if (log := proposals[0]).layout.assumption and best.score < 0:
            return replace(competition.roles_of(log, failed), settled=roles.settled)
        return replace(roles, columns={role: name for role, name in roles.columns.items() if role != "time"}, unit="")
    return roles if layout else replace(roles, questions=(_which(best, tie),))


def _winner(proposals: list[Proposal], is_declared: bool) -> Proposal:
    viable = [proposal for proposal in proposals if proposal.is_viable]
    plain = next((proposal for proposal in viable if not proposal.layout.assumption), None)
    if plain or viable:
        return plain or viable[0]
    if is_declared:
        return max(proposals, key=lambda proposal: (proposal.is_complete, not proposal.layout.assumption))
    return Proposal(LAYOUTS["units"], {}, proposals[0].score, is_complete=False)


def _status_holding(competition: Competition, failed: Sequence[str], terms: Terms) -> str | None:
    """The likeliest status among the columns that hold these values, or else among all."""
    wanted, status = set(map(status_key, failed)), LAYOUTS["units"].forms[0].clues["status"]
    free = [look for look in competition.looks if look.name not in terms.named.values() and look.filled]
    possible = [look for look in free if status(look) > float("-inf") and not look.is_dates]
    holding = [look for look in possible if wanted <= look.column.by_value.categories[0].keys()]
    best = max(holding or [look for look in possible if status(look) > 0], key=status, default=None)
    return best.name if best else None


def _which(best: Proposal, rival: Proposal) -> OpenQuestion:
    roles = differing_roles(best, rival)
    columns = tuple(reading.cast[role].name for reading in (best, rival) for role in roles if role in reading.cast)
    if len(roles) == 1 and roles[0] in best.cast and roles[0] in rival.cast:
        names = quoted((proposed.cast[roles[0]].name for proposed in (best, rival)), "or")
        text = f"Which column is the {best.layout.label(roles[0]).lower()}: {names}?"
        return OpenQuestion(text, (choose(roles[0]),), tuple(roles), columns)
    return OpenQuestion(
        f"The table can be read in two ways: as {reading_words(best, roles)}, or as {reading_words(rival, roles)}. "
        "Is it the first?",
        (remedy_choosing(best, rival), remedy_choosing(rival, best)),
        (*roles, "layout"),
        columns,
    )


def _about_empty_columns(competition: Competition, best: Proposal, roles: Roles) -> tuple[OpenQuestion, ...]:
    """An empty column may be one whose cells were lost in the export."""
    questions = []
    for look in competition.spare(best.cast) if best.is_complete else ():
        role = {"failed": "status", "suspended": "status", "status": "status", "count": "count"}.get(look.topic)
        is_needed = role in best.layout.roles and (role == "count" or best.layout.key == "units")
        is_open = is_needed and not {role, "suspension_times"} & {*roles.columns, *roles.settled}
        if is_open and not look.filled:
            ask = "Did every unit fail?" if role == "status" else "Is each row one unit?"
            questions.append(
                OpenQuestion(
                    f'Column "{look.name}" is empty. {ask}', (choose(str(role), "none"),), (str(role),), (look.name,)
                )
            )
    others = best.cast.get("suspension_counts")
    if others and not others.filled and "suspension_counts" not in roles.settled and "survivors" not in best.cast:
        text = f'Column "{others.name}" is empty. Did every unit fail?'
        questions.append(
            OpenQuestion(text, (choose("suspension_counts", "none"),), ("suspension_counts",), (others.name,))
        )
    return tuple(questions)


def with_columns_stacked(table: Table) -> tuple[Table, Roles]:
    """For a table with times in every column."""
    stacked = stack_columns(table)
    return stacked, Roles({"time": "Time"}, unit=stacked_unit(stacked), settled=("time",))
