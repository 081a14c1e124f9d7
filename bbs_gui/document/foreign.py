"""What a project file holds that this version does not know. It is carried along, and saved back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

_ABSENT = object()


@dataclass(frozen=True, eq=False)
class Foreign:
    """`as_read` is the file's manifest, and `as_understood` is what this version would have written for it."""

    as_read: Any = None
    as_understood: Any = None
    parts: Mapping[str, bytes] = field(default_factory=dict)  # of the archive, by name

    def restored_to(self, manifest: dict[str, Any]) -> dict[str, Any]:
        return _merged(manifest, self.as_understood, self.as_read) if self.as_read else manifest

    def unknown_fields(self, id: str) -> list[str]:
        """Those of the data set or the analysis with this id."""
        read, understood = (
            next((entry for entry in (*manifest["data_sets"], *manifest["analyses"]) if entry["id"] == id), None)
            if manifest
            else None
            for manifest in (self.as_read, self.as_understood)
        )
        return list(dict.fromkeys(_extra_keys(read, understood)))


def _extra_keys(read: Any, understood: Any) -> Iterator[str]:
    if isinstance(read, dict) and isinstance(understood, dict):
        for key, value in read.items():
            yield from _extra_keys(value, understood[key]) if key in understood else [key]
    elif isinstance(read, list) and isinstance(understood, list):
        for pair in zip(read, understood, strict=False):
            yield from _extra_keys(*pair)


def _merged(now: Any, understood: Any, read: Any) -> Any:
    """A three-way merge: what was read, with the changes that lead from `understood` to `now`."""
    if now == understood:
        return read
    if isinstance(now, dict) and isinstance(understood, dict) and isinstance(read, dict):
        known = {
            key: _merged(value, understood.get(key, _ABSENT), read.get(key, value))
            for key, value in now.items()
            if key in read or value != understood.get(key, _ABSENT)
        }
        return {key: value for key, value in read.items() if key not in understood} | known
    if isinstance(now, list) and isinstance(understood, list) and isinstance(read, list):
        return _merged_lists(now, understood, read)
    return now


def _merged_lists(now: list[Any], understood: list[Any], read: list[Any]) -> list[Any]:
    """Entries are matched by their ids. Those without one are matched if they are unchanged."""
    if read and all(isinstance(entry, dict) and "id" in entry for entry in (*now, *understood, *read)):
        understood_by_id, read_by_id = ({entry["id"]: entry for entry in entries} for entries in (understood, read))
        known = [_merged(entry, understood_by_id.get(entry["id"]), read_by_id.get(entry["id"])) for entry in now]
        return [*known, *(entry for entry in read if entry["id"] not in understood_by_id)]
    if len(understood) != len(read) or not any(isinstance(entry, dict) for entry in now):
        return now
    return [read[understood.index(entry)] if entry in understood else entry for entry in now]
