"""From a file to data, in one call."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..data.kinds import KINDS, Kind
from ..errors import InputError
from ..importing.cells.vocabulary import unit_named
from ..importing.detection import interpret
from ..importing.layouts import LAYOUTS
from ..importing.layouts.roles import COLUMN_ROLES
from ..importing.tables.reading import ImportOptions, read_file
from ..wording import listed
from .data import Data
from .data_set import DataSet, name_for


def read(
    path: str | Path,
    *,
    sheet: str | None = None,
    layout: str = "",
    columns: Mapping[str, str | None] | None = None,
    failed: Sequence[str] = (),
    unit: str = "",
    convert_to: str = "",
    observed_until: str = "",
    date_order: str = "",
    kind: Kind | None = None,
) -> Data:
    """Reads a CSV, text or spreadsheet file as the window does, and detects whatever is not given.

    `columns` names the column of a role, as in {"time": "Hours", "status": None}. `failed` lists the status values of
    failures. `kind` is "lives", "repairs" or "degradation". Check the result's `doubts` before trusting its `lives`.
    """
    for name, value, known in (
        ("layout", layout, tuple(LAYOUTS)),
        ("kind", kind, tuple(map(str, KINDS))),
        *(("role", role, tuple(COLUMN_ROLES)) for role in columns or ()),
    ):
        if value and value not in known:
            raise InputError(f'There is no {name} "{value}". Choose from {listed(known, "or")}.')
    options = ImportOptions(sheet)
    table, roles = interpret(
        read_file(path, options).table, columns, [failed] if isinstance(failed, str) else failed, layout, kind
    )
    roles = replace(
        roles,
        unit=unit or roles.unit,
        convert_to=unit_named(convert_to) or convert_to,
        observed_until=observed_until or roles.observed_until,
        date_order=date_order,
    )
    return Data(DataSet(table, roles, name_for(table.source), reading=options).read_from(path))
