"""Replacing a data set's table with a newer file, under the same recipe. Whatever does not match is asked about."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..data.units import unit_sizes
from ..errors import InputError, Question, choose
from ..importing.cells.column import Column, key_of
from ..importing.cells.status_words import ANY_OTHER
from ..importing.cells.vocabulary import unit_of
from ..importing.detection import interpret
from ..importing.files.workbooks.opening import NoSuchSheet
from ..importing.joining import JOINS
from ..importing.layouts.roles import Roles
from ..importing.layouts.row_reader import left_out_rows
from ..importing.layouts.status import values_in_use
from ..importing.tables.reading import ImportOptions, read_table
from ..importing.tables.reshaping import STACKED_FROM, reshaped, stack_columns
from ..importing.tables.table import Table
from ..wording import counted, quoted
from .data_set import DataSet
from .derived_columns import DerivedColumn, with_derived_columns


@dataclass(frozen=True)
class Answers:
    """What the user has said about the new file."""

    columns: Mapping[str, str | None] = field(default_factory=dict)  # the new name of a column, or None to do without
    meanings: Mapping[str, str] = field(default_factory=dict)  # of new status words, by their keys
    observed_until: str = ""
    date_order: str = ""
    second_files: Mapping[str, Table] = field(default_factory=dict)  # by the kind of join


@dataclass(frozen=True)
class Renewal:
    """The data set with its new table. It is None while a question is open."""

    data_set: DataSet | None
    lost_columns: tuple[str, ...] = ()  # those that the recipe needs
    missed_columns: tuple[str, ...] = ()  # those that only some analysis needs
    spare_columns: tuple[str, ...] = ()  # the new file's, which could stand for them
    new_words: Mapping[str, str] = field(default_factory=dict)  # the spelling of each, by its key
    cautions: tuple[str, ...] = ()

    def settled(self) -> DataSet:
        """Raises the first open question."""
        if self.lost_columns:
            name, spare = self.lost_columns[0], quoted(self.spare_columns, "or")
            text = f'The new file has no column "{name}". ' + (
                f"Does {spare} stand for it?" if spare else "Is it needed?"
            )
            raise Question(text, choose("column", f"{name}="), choose("column", f"{name}=none", "to do without it"))
        if self.data_set is None:
            word = next(iter(self.new_words.values()))
            words = quoted(word or "(empty)" for word in self.new_words.values())
            raise Question(
                f"The new file's status holds {words}, which the old one did not. Had those units failed?",
                *(choose("means", f"{word}={meaning}") for meaning in ("failed", "suspended", "left_out")),
            )
        return self.data_set


def read_like(data_set: DataSet, raw: bytes, source: str, options: ImportOptions | None = None) -> Table:
    """Reads a file as the data set's own was read, unless `options` are given."""
    try:
        return read_table(raw, source, options or data_set.reading).table
    except NoSuchSheet:
        if options and options.sheet != data_set.reading.sheet:
            raise
        # A monthly sheet is often named after its month. If several sheets could be meant, that is still a question.
        return read_table(raw, source, replace(options or data_set.reading, sheet=None)).table


def has_fixed_end(data_set: DataSet) -> bool:
    """Whether its observation ends at a typed date, which a later file will have passed."""
    return bool(data_set.roles.observed_until) and data_set.roles.observed_until not in data_set.table.names


def renew(data_set: DataSet, fresh: Table, answers: Answers, also_used: Collection[str] = ()) -> Renewal:
    """Columns are matched by name. `also_used` are those that analyses of the data set name."""
    roles = data_set.roles
    roles = replace(
        roles,
        observed_until=answers.observed_until or roles.observed_until,
        date_order=answers.date_order or roles.date_order,
        settled=tuple(key for key in roles.settled if key.partition(":")[0] not in ("row", "summary")),
    )
    aliases = (*((old, new) for old, new in answers.columns.items() if new), *data_set.aliases)
    recipe = _without(
        replace(data_set, roles=roles, aliases=tuple(dict.fromkeys(aliases))),
        {old for old, new in answers.columns.items() if new is None},
    )
    needed = [name for name in _needed(recipe) if name not in recipe.derived_names]
    table = _joined(recipe, _matched(recipe, _shaped(recipe, fresh, needed)), answers.second_files)
    lost = tuple(name for name in needed if name not in table.names)
    missed = tuple(
        name
        for name in dict.fromkeys(also_used)
        if name in data_set.table.names and name not in (*table.names, *recipe.derived_names, *lost)
    )
    spare = tuple(name for name in table.names if name not in data_set.table.names)
    if lost:
        return Renewal(None, lost, missed, spare)
    table = with_derived_columns(table, recipe.derived, roles.date_order)
    renewed = replace(
        recipe, table=table, roles=replace(recipe.roles, meanings={**recipe.roles.meanings, **answers.meanings})
    )
    # Where the old words were never all settled, as with modes, the tool that reads them still decides.
    words = {} if _unknown_words(data_set) else _unknown_words(renewed)
    cautions = tuple(_cautions(data_set, renewed, answers))
    return Renewal(None if words else renewed, (), missed, spare, words, cautions)


def _needed(data_set: DataSet) -> list[str]:
    roles = data_set.roles
    until = [roles.observed_until] if roles.observed_until in data_set.table.names else []
    sources = [name for column in data_set.derived for name in column.sources]
    return list(
        dict.fromkeys([*roles.columns.values(), *until, *roles.left_out_values, *roles.suspended_values, *sources])
    )


def _without(data_set: DataSet, names: set[str]) -> DataSet:
    """The recipe without whatever uses these columns."""
    derived: list[DerivedColumn] = []
    for column in data_set.derived:
        if names.intersection(column.sources):
            names = names | {column.name}
        else:
            derived.append(column)
    roles = data_set.roles
    columns = {role: name for role, name in roles.columns.items() if name not in names}
    roles = replace(
        roles,
        columns=columns,
        meanings=roles.meanings if "status" in columns else {},
        observed_until="" if roles.observed_until in names else roles.observed_until,
        left_out_values={name: keys for name, keys in roles.left_out_values.items() if name not in names},
        suspended_values={name: keys for name, keys in roles.suspended_values.items() if name not in names},
    )
    return replace(data_set, roles=roles, derived=tuple(derived))


def _shaped(data_set: DataSet, fresh: Table, needed: Sequence[str]) -> Table:
    """The new table in one piece, if the old one was put together from several."""
    old = data_set.table
    was_stacked = old.names[:2] == ["Time", STACKED_FROM] and not set(needed) <= set(fresh.names)
    if was_stacked and set(old.column(STACKED_FROM).labels) & set(fresh.names):
        return stack_columns(fresh)
    whole = reshaped(fresh)
    is_wanted = data_set.roles.layout == "units" or " #2" in "".join(fresh.names)
    return whole if is_wanted and len(set(needed) & set(whole.names)) >= len(set(needed) & set(fresh.names)) else fresh


def _matched(data_set: DataSet, fresh: Table) -> Table:
    """With the old names. Only letter case and spaces may differ, unless the user has named the pair."""
    by_key = {key_of(name): name for name in fresh.names}
    renamed: dict[str, str] = {}
    for old, new in (*((name, name) for name in data_set.table.names), *data_set.aliases):
        is_wanted, name = old not in (*fresh.names, *renamed.values(), *data_set.derived_names), by_key.get(key_of(new))
        if is_wanted and name and name not in data_set.table.names:
            renamed.setdefault(name, old)
    notes = [f'Column "{new}" stands for "{old}".' for new, old in renamed.items() if key_of(new) != key_of(old)]
    columns = (
        _as_column(column, renamed[column.name]) if column.name in renamed else column for column in fresh.columns
    )
    return replace(fresh, columns=tuple(columns), notes=(*fresh.notes, *notes))


def _as_column(column: Column, name: str) -> Column:
    """Under another name, and in the unit that this name gives."""
    old, new = unit_of(name), unit_of(column.name)
    if not (old and new) or old == new:
        return replace(column, name=name)
    new_size, old_size = unit_sizes(new, old)
    if (column := column.by_value).labels:
        raise InputError(f'"{column.name}" holds text, so it cannot be converted to {old}.')
    return replace(column, name=name, numbers=column.numbers * new_size / old_size)


def _joined(data_set: DataSet, table: Table, second_files: Mapping[str, Table]) -> Table:
    for join in data_set.joins:
        if join.kind not in second_files:
            text = f'"{data_set.name}" was made from two files. Which is the new file of {join.kind}?'
            raise Question(text, choose(join.kind))
        still_fits = join.roles.columns and set(join.roles.columns.values()) <= set(table.names)
        roles: Roles = replace(join.roles if still_fits else interpret(table)[1], date_order=data_set.roles.date_order)
        table = JOINS[join.kind](table, roles, second_files[join.kind])[0]
    return table


def _unknown_words(data_set: DataSet) -> dict[str, str]:
    table, roles = data_set.table, data_set.roles
    if "status" not in roles.columns or ANY_OTHER in roles.meanings:
        return {}
    unfilled = np.logical_and.reduce([table.column(name).is_blank for name in roles.columns.values()])
    words = values_in_use(replace(table, left_out=left_out_rows(table, roles) | unfilled), roles.columns["status"])
    return {key: word for key, word in words.items() if key not in roles.meanings and (key or roles.layout == "units")}


def _cautions(old: DataSet, new: DataSet, answers: Answers) -> Iterator[str]:
    table = old.table
    if by_hand := sum(row not in table.reasons for row in table.rows[table.left_out].tolist()):
        yield f"You had left out {counted(by_hand, 'row')} by hand. That does not carry over to the new rows."
    if table.edited and table.checksum:
        yield "Your edits of the old table do not carry over."
    if has_fixed_end(new) and not answers.observed_until:
        yield (
            f"Observation still ends at {new.roles.observed_until}. "
            "If the new file runs later, its units have run for longer than that, and the answers look too poor."
        )
