"""The .bbs file: a zip of a JSON manifest and the table's columns as raw little-endian arrays."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from bbs_engine import InputError, __version__
from bbs_engine.importing.cells.column import Column
from bbs_engine.importing.cells.status_words import MEANINGS
from bbs_engine.importing.files.limits import check_bytes, check_shape
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES
from bbs_engine.importing.tables.reading import read_bytes
from bbs_engine.importing.tables.table import Table
from bbs_engine.numerics.arrays import Array

from .atomic import SaveError, write_atomically
from .migrations import migrated
from .plain_data import from_plain, to_plain
from .project import Project

FORMAT, FORMAT_VERSION = "bbs-workbench-project", 3
SUFFIX = ".bbs"


def is_project(path: str | Path) -> bool:
    return Path(path).suffix.lower() == SUFFIX


def save_project(project: Project, path: str | Path) -> None:
    parts: dict[str, bytes] = {}
    manifest = {"format": FORMAT, "version": FORMAT_VERSION, "written_by": __version__}
    described = None
    if (table := project.table) is not None:
        described = {
            "size": len(table),
            "source": table.source,
            "checksum": table.checksum,
            "notes": table.notes,
            "edited": table.edited,
            "title": table.title,
            "reasons": {str(row): why for row, why in table.reasons.items()},
            "columns": [{"name": column.name, "labels": column.labels} for column in table.columns],
        }
        parts = {"rows.i8": table.rows.astype("<i8").tobytes(), "left_out.u1": table.left_out.astype("u1").tobytes()}
        for index, column in enumerate(table.columns):
            if not np.isnan(column.numbers).all():
                parts[f"columns/{index}.f8"] = column.numbers.astype("<f8").tobytes()
            if column.labels:
                parts[f"columns/{index}.i4"] = column.codes.astype("<i4").tobytes()
    choices = to_plain(replace(project, table=None))
    del choices["table"]
    parts["manifest.json"] = json.dumps(
        {**manifest, "table": described, "choices": choices}, indent=1, allow_nan=False
    ).encode()
    try:
        check_bytes(sum(map(len, parts.values())))
    except InputError as error:
        raise SaveError(
            f"The project is too large to be opened again, so it was not saved. {error} Delete unused columns."
        ) from None
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    write_atomically(path, buffer.getvalue())


def load_project(path: str | Path, kinds: Mapping[str, type]) -> Project:
    """`kinds` gives the class of each tool's choices, by the tool's key."""
    raw = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            check_bytes(sum(part.file_size for part in archive.infolist()))
            manifest = json.loads(_part(archive, "manifest.json"))
            if manifest["format"] != FORMAT or manifest["version"] < 1:
                raise ValueError("it is of another kind")
            if manifest["version"] > FORMAT_VERSION:
                raise InputError(
                    f"{Path(path).name} was saved by a newer BBS Workbench (format {manifest['version']}; "
                    f"this one reads up to {FORMAT_VERSION}). Update the program to open it."
                )
            manifest = migrated(manifest)
            table = _table(archive, manifest["table"]) if manifest["table"] is not None else None
            choices = dict(manifest["choices"])
            tools = {key: from_plain(kinds[key], own) for key, own in dict(choices.pop("tools")).items()}
            project = replace(from_plain(Project, choices), table=table, tools=tools)
            _check_choices(project)
            return project
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        OSError,
        EOFError,
        ValueError,
        TypeError,
        LookupError,
        RuntimeError,
        OverflowError,
    ) as error:
        raise InputError(
            f"{Path(path).name} is damaged, or is not a BBS Workbench project ({str(error)[:100]})."
        ) from None


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    # Reading by the declared size keeps a part that lies about it from unpacking further.
    with archive.open(name) as stream:
        return stream.read(archive.getinfo(name).file_size + 1)


def _table(archive: zipfile.ZipFile, described: dict[str, Any]) -> Table:
    size = from_plain(int, described["size"])
    check_shape(size, len(described["columns"]))
    present = set(archive.namelist())

    def array(name: str, dtype: str) -> Array:
        return np.frombuffer(_part(archive, name), dtype).reshape(size)

    columns = []
    for index, entry in enumerate(described["columns"]):
        labels = from_plain(tuple[str, ...], entry["labels"])
        numbers = array(f"columns/{index}.f8", "<f8") if f"columns/{index}.f8" in present else np.full(size, np.nan)
        codes = array(f"columns/{index}.i4", "<i4") if labels else np.full(size, -1, np.int32)
        if ((codes < -1) | (codes >= len(labels))).any() or np.isinf(numbers).any():
            raise ValueError("a column is inconsistent")
        columns.append(Column(from_plain(str, entry["name"]), numbers, codes, labels))
    if not columns:
        raise ValueError("its table has no columns")
    return Table(
        tuple(columns),
        array("rows.i8", "<i8"),
        array("left_out.u1", "u1").astype(bool),
        from_plain(str, described["source"]),
        from_plain(str, described["checksum"]),
        from_plain(tuple[str, ...], described["notes"]),
        from_plain(bool, described["edited"]),
        {int(row): why for row, why in from_plain(Mapping[str, str], described["reasons"]).items()},
        from_plain(str, described["title"]),
    )


def _check_choices(project: Project) -> None:
    roles, names = project.roles, set(project.table.names if project.table is not None else ())
    named = {*roles.columns.values(), *roles.left_out_values, *roles.suspended_values}
    if not (roles.columns.keys() <= COLUMN_ROLES.keys() and named <= names and roles.layout in LAYOUTS):
        raise ValueError("its column roles do not match its table")
    if not set(roles.meanings.values()) <= MEANINGS.keys() or roles.ages not in ("", *AGE_READINGS):
        raise ValueError("it holds an unknown choice")
