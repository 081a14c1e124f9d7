"""One table from a file of failures and a file of suspensions."""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from .detection import detect_roles
from .roles import Roles
from .table import Column, Table, unique_names


def join_suspensions(failures: Table, roles: Roles, suspensions: Table) -> tuple[Table, Roles]:
    """`roles` describe the failures. Columns are matched by role, then by name, and none is lost."""
    if roles.form != "times" or "time" not in roles.columns or "status" in roles.columns:
        raise InputError(
            f"To add a file of suspensions, {failures.source} must hold failure times only, with no status column."
        )
    shared = {
        role: name
        for role, name in roles.columns.items()
        if name in suspensions.names and not name.startswith("Column ")
    }
    theirs = detect_roles(suspensions, {"suspension_times": None, **shared})
    spare = [
        c.name for c in suspensions.columns if c.name not in theirs.columns.values() and not np.isnan(c.numbers).all()
    ]
    if "time" not in theirs.columns and len(spare) == 1:
        theirs = detect_roles(suspensions, {"time": spare[0]})
    if "time" not in theirs.columns or theirs.doubts or set(theirs.meanings.values()) - {"suspended"}:
        raise InputError(
            f"{suspensions.source} must hold suspension times only, in a column named like the failures' column."
        )
    if roles.unit and theirs.unit and roles.unit != theirs.unit:
        raise InputError(
            f"The failures are in {roles.unit} but the suspensions are in {theirs.unit}. Convert one of them."
        )
    columns = {**{role: name for role, name in theirs.columns.items() if role != "status"}, **roles.columns}
    renamed = {name: columns[role] for role, name in theirs.columns.items() if role in columns}
    added = {
        renamed.get(c.name, c.name if c.name not in columns.values() else f"{c.name} (suspensions)"): c
        for c in suspensions.columns
    }

    def filler(name: str, size: int) -> Column:
        return Column.of_numbers(name, np.full(size, 1.0 if name == columns.get("count") else np.nan))

    own = {column.name: column for column in failures.columns}
    joined = [
        own.get(name, filler(name, len(failures))).followed_by(added.get(name, filler(name, len(suspensions))))
        for name in own | added
    ]
    status = unique_names([*(own | added), "Status"])[-1]
    codes = np.repeat(np.array([0, 1], np.int32), [len(failures), len(suspensions)])
    table = replace(
        failures,
        columns=(*joined, Column(status, np.full(len(codes), np.nan), codes, ("Failed", "Suspended"))),
        rows=np.concatenate([failures.rows, suspensions.rows]),
        left_out=np.concatenate([failures.left_out, suspensions.left_out]),
        source=f"{failures.source} + {suspensions.source}",
        checksum=f"{failures.checksum} + {suspensions.checksum}",
        notes=(*failures.notes, *(f"{suspensions.source}: {note}" for note in suspensions.notes)),
    )
    return table, replace(
        roles, columns={**columns, "status": status}, meanings={"failed": "failed", "suspended": "suspended"}
    )
