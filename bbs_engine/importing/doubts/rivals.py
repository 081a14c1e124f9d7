"""Doubts that come from the competition: a close rival that gives other data, or lives with no evidence for them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...data.kinds import Kind
from ...errors import Remedy, choose
from ...wording import quoted
from ..cells.column import spell
from ..cells.dates import date_of
from ..cells.vocabulary import names_running_total
from ..competition import CLOSE, Competition, Proposal, Terms
from ..layouts.roles import COLUMN_ROLES, Roles
from ..tables.column_look import ColumnLook
from .doubt import Alternative, Doubt, settling

_MOST_RIVALS = 12
_WHY_IT_MAY_BE = {
    "count": "its whole numbers may be the units in each row",
    "entry": "it is never above the time, like the age at which a unit came under observation",
    "survivors": "it falls like the number of units still on test",
    "tested": "it is never below the failures, like the number of units tested",
    "suspension_counts": "its whole numbers may be the units suspended in each row",
}


def differing_roles(one: Proposal, other: Proposal) -> list[str]:
    return [role for role in COLUMN_ROLES if one.cast.get(role) is not other.cast.get(role)]


def reading_words(proposal: Proposal, roles: list[str]) -> str:
    parts = [
        f'{proposal.layout.label(role).lower()} "{look.name}"' for role, look in proposal.cast.items() if role in roles
    ]
    absent = [f"no {proposal.layout.label(role).lower()}" for role in roles if role in proposal.layout.roles]
    return f"{proposal.layout.phrase} ({', '.join(parts or absent)})" if parts or absent else proposal.layout.phrase


def remedy_choosing(proposal: Proposal, other: Proposal) -> Remedy:
    """The choices that select the one reading over the other."""
    choices = [("layout", proposal.layout.key)] if proposal.layout is not other.layout else []
    for role in differing_roles(proposal, other):
        if role in proposal.cast:
            choices.append((role, proposal.cast[role].name))
        elif proposal.layout is other.layout and other.cast[role] not in proposal.cast.values():
            choices.append((role, "none"))
    return Remedy(tuple(choices))


def rival_doubts(competition: Competition, roles: Roles) -> Iterator[Doubt]:
    standing = competition.standing(roles)
    if not standing.is_complete:
        return
    rivals = list(_rivals(competition, standing, roles))
    lives = next(standing.cast[role] for role in ("time", "upper", "ended", "shipped") if role in standing.cast)
    role = next(role for role, look in standing.cast.items() if look is lives)
    is_named = role in roles.settled or (role != "time" and "layout" in roles.settled)
    if not is_named and (objection := standing.layout.objection(standing.cast, competition.spare(standing.cast))):
        other_lives = [(rival, rival_roles) for rival, rival_roles in rivals if rival.cast.get(role) is not lives][:2]
        remedies = (
            *(remedy_choosing(rival, standing) for rival, _ in other_lives),
            choose(role, lives.name, "if that is right"),
        )
        alternatives = tuple(_alternative(standing, *entry) for entry in other_lives)
        is_history = any(rival.layout.assumption for rival, _ in rivals) or names_running_total(lives.name)
        may_be: Kind | None = "repairs" if is_history and standing.layout.kind == "lives" else None
        doubt = Doubt(role, lives.name, objection, remedies, alternatives, True, may_be)
        if not doubt.is_settled(roles):
            yield doubt
            return
        rivals = [entry for entry in rivals if entry not in other_lives]
    by_column: dict[str, Doubt] = {}
    for rival, rival_roles in rivals:
        doubt = _doubt(standing, rival, rival_roles)
        if doubt.is_settled(roles):
            continue
        if (first := by_column.setdefault(doubt.column, doubt)) is not doubt and len(first.alternatives) < 2:
            # One doubt for a column, with a remedy for each thing that it may be.
            remedies = (first.remedies[0], remedy_choosing(rival, standing), *first.remedies[1:])
            also = f" It could also be the {COLUMN_ROLES[doubt.kind].lower()}." if doubt.kind in COLUMN_ROLES else ""
            alternatives, about_rows = first.alternatives + doubt.alternatives, first.about_rows or doubt.about_rows
            by_column[doubt.column] = Doubt(
                first.kind,
                first.column,
                first.text + also,
                remedies,
                alternatives,
                about_rows,
                first.may_be or doubt.may_be,
            )
    yield from by_column.values()


def _rivals(competition: Competition, standing: Proposal, roles: Roles) -> Iterator[tuple[Proposal, Roles]]:
    """The close readings that the user has not ruled out and that give other data, each with its roles."""
    named = {role: roles.columns.get(role) for role in roles.settled if role in COLUMN_ROLES}
    dismissed = {key.partition(":")[2] for key in roles.settled if key.startswith(("any:", "used:"))}
    barred = (dismissed | roles.left_out_values.keys() | roles.suspended_values.keys()) - set(roles.columns.values())
    layout = roles.layout if "layout" in roles.settled or standing.layout.assumption else ""
    proposals = competition.proposals(Terms(layout, named, barred, standing.layout.kind))
    if not layout and standing.layout.kind == "lives":
        # A column that a tool groups by may still name the machines of a log.
        free = barred - {key.partition(":")[2] for key in roles.settled if key.startswith("used:")}
        proposals += competition.proposals(Terms("log", named, free))[:1] if free != barred else []
    changes: list[set[tuple[str, ColumnLook | None]]] = []
    close = [each for each in proposals if each.score > standing.score - CLOSE and each.is_viable]
    for rival in close[:_MOST_RIVALS]:
        change = {(role, rival.cast.get(role)) for role in differing_roles(rival, standing)}
        # A status in use was known by its words, or the user said what they mean.
        drops_status = ("status", None) in change and standing.cast["status"] not in rival.cast.values()
        if not change or any(each <= change for each in changes) or (drops_status and not rival.layout.assumption):
            continue
        rival_roles = _roles(competition, rival, standing, roles)
        if competition.gives_other_data(rival_roles, roles):
            # One offer of a log is enough for a system, whichever of its other columns take part.
            changes.append({("system", rival.cast["system"])} if rival.layout.assumption else change)
            yield rival, rival_roles


def _roles(competition: Competition, rival: Proposal, standing: Proposal, roles: Roles) -> Roles:
    """The rival's roles, with the user's other choices."""
    fresh, changed = competition.roles_of(rival), differing_roles(rival, standing)
    is_same_clock = rival.layout is standing.layout and "time" not in changed
    until = roles.observed_until or fresh.observed_until
    if rival.layout.key == "log" and rival.cast["time"].is_dates and not until:
        until = date_of(np.ceil(np.nanmax(rival.cast["time"].all_days))).date().isoformat()
    rival_roles = replace(
        roles,
        layout=fresh.layout,
        columns=fresh.columns,
        meanings=fresh.meanings if "status" in changed else roles.meanings,
        unit=roles.unit if is_same_clock else fresh.unit or roles.unit,
        observed_until=until,
        cumulative=fresh.cumulative if roles.cumulative is None else roles.cumulative,
    )
    return settling(rival_roles, *changed, *(["layout"] if rival.layout is not standing.layout else []))


def _alternative(standing: Proposal, rival: Proposal, roles: Roles) -> Alternative:
    added = [role for role in differing_roles(rival, standing) if role in rival.cast]
    if rival.layout.key == "log" and rival.cast["time"].is_dates:
        return Alternative(f"Read it as a log, up to {roles.observed_until}", roles)
    if len(added) == 1 and rival.cast[added[0]] not in standing.cast.values():
        if rival.layout is not standing.layout and rival.layout.assumption:
            return Alternative(f"Read it as {rival.layout.phrase}", roles)
        return Alternative(f"Use “{rival.cast[added[0]].name[:24]}” as the {COLUMN_ROLES[added[0]].lower()}", roles)
    if rival.layout is not standing.layout:
        return Alternative(f"Read it as {rival.layout.phrase}", roles)
    if len(added) == 1:
        return Alternative(f"Use it as the {COLUMN_ROLES[added[0]].lower()}", roles)
    return Alternative("Read it the other way" if added else "Do not use it", roles)


def _doubt(standing: Proposal, rival: Proposal, roles: Roles) -> Doubt:
    changed = differing_roles(rival, standing)
    new = [role for role in changed if role in rival.cast and rival.cast[role] not in standing.cast.values()]
    kind = changed[0] if rival.layout is standing.layout else "layout"
    look = rival.cast[new[0]] if new else standing.cast.get(changed[0]) or rival.cast[changed[0]]
    if rival.layout.assumption:
        look, text = rival.cast["system"], rival.layout.assumption(rival.cast)
    elif len(changed) == len(new) == 1:
        text = f'Column "{look.name}" is not used, but {_why_it_may_be(changed[0], look, standing)}.'
    elif {"tested", "survivors"} == set(changed) and not new:
        now, other = ("different units in each row", "the same units throughout")[
            :: 1 if "tested" in standing.cast else -1
        ]
        text = f'Column "{look.name}" is read as counting {now}, but it may count {other}.'
    elif len(changed) == 1:
        text = f'Column "{look.name}" is read as the {COLUMN_ROLES[changed[0]].lower()}, but it may be something else.'
    else:
        text = (
            f"The table is read as {reading_words(standing, changed)}, but it may be {reading_words(rival, changed)}."
        )
    remedies = (remedy_choosing(rival, standing), remedy_choosing(standing, rival))
    about_rows = kind == "layout" or bool({"count", "suspension_times", "suspension_counts", "tested"} & set(changed))
    other_kind: Kind | None = "repairs" if rival.layout.assumption else None
    return Doubt(kind, look.name, text, remedies, (_alternative(standing, rival, roles),), about_rows, other_kind)


def _why_it_may_be(role: str, look: ColumnLook, standing: Proposal) -> str:
    if role in standing.cast:
        what = "hold the lives" if role == "time" else f"be the column for “{COLUMN_ROLES[role].lower()}”"
        return f'it may {what}, in place of "{standing.cast[role].name}"'
    if role == "status" and look.is_dates:
        return "only some units have a date in it, as if only they had failed"
    if role == "status":
        values = quoted(dict.fromkeys(spell(cell) or "(empty)" for cell in look.cells), most=5)
        return f"it holds {values}, which may say who failed"
    return _WHY_IT_MAY_BE.get(role, f"it may hold the {COLUMN_ROLES[role].lower()}")
