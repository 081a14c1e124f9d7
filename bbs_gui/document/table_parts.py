"""A table in a project file: a description for the manifest, and its columns as raw little-endian arrays."""

from collections.abc import Mapping, MutableMapping
from typing import Any

import numpy as np

from bbs_engine.importing.cells.column import Column
from bbs_engine.importing.files.limits import check_shape
from bbs_engine.importing.tables.table import Table
from bbs_engine.numerics.arrays import Array

from .stored_values import restored


def described(table: Table, folder: str) -> dict[str, Any]:
    return {
        "folder": folder,
        "size": len(table),
        "source": table.source,
        "checksum": table.checksum,
        "notes": list(table.notes),
        "edited": table.edited,
        "title": table.title,
        "reasons": {str(row): why for row, why in table.reasons.items()},
        "columns": [{"name": column.name, "labels": list(column.labels)} for column in table.columns],
    }


def parts_of(table: Table, folder: str) -> dict[str, bytes]:
    arrays = {"rows.i8": table.rows.astype("<i8"), "left_out.u1": table.left_out.astype("u1")}
    for index, column in enumerate(table.columns):
        if not np.isnan(column.numbers).all():
            arrays[f"columns/{index}.f8"] = column.numbers.astype("<f8")
        if column.labels:
            arrays[f"columns/{index}.i4"] = column.codes.astype("<i4")
    return {folder + name: array.tobytes() for name, array in arrays.items()}


def take_table(parts: MutableMapping[str, bytes], description: dict[str, Any]) -> Table:
    """Removes the table's own parts from `parts`."""
    size, folder = restored(int, description["size"]), restored(str, description["folder"])
    check_shape(size, len(description["columns"]))

    def array(name: str, dtype: str) -> Array:
        return np.frombuffer(parts.pop(folder + name), dtype).reshape(size)

    columns = []
    for index, entry in enumerate(description["columns"]):
        labels = restored(tuple[str, ...], entry["labels"])
        numbers = (
            array(f"columns/{index}.f8", "<f8") if f"{folder}columns/{index}.f8" in parts else np.full(size, np.nan)
        )
        codes = array(f"columns/{index}.i4", "<i4") if labels else np.full(size, -1, np.int32)
        if ((codes < -1) | (codes >= len(labels))).any() or np.isinf(numbers).any():
            raise ValueError("a column is inconsistent")
        columns.append(Column(restored(str, entry["name"]), numbers, codes, labels))
    if not columns:
        raise ValueError("its table has no columns")
    return Table(
        tuple(columns),
        array("rows.i8", "<i8"),
        array("left_out.u1", "u1").astype(bool),
        restored(str, description["source"]),
        restored(str, description["checksum"]),
        restored(tuple[str, ...], description["notes"]),
        restored(bool, description["edited"]),
        {int(row): why for row, why in restored(Mapping[str, str], description["reasons"]).items()},
        restored(str, description["title"]),
    )
