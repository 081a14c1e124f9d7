"""The .bbs file: a zip of a JSON manifest and the tables of the data sets."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping, MutableMapping
from dataclasses import replace
from pathlib import Path
from typing import Any, get_type_hints

from bbs_engine import InputError, __version__
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.cells.status_words import MEANINGS
from bbs_engine.importing.files.limits import check_bytes
from bbs_engine.importing.joining import JOINS
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES
from bbs_engine.importing.tables.reading import read_bytes

from . import table_parts
from .atomic import SaveError, write_atomically
from .foreign import Foreign
from .migrations import migrated
from .project import AnalysisRecipe, Project, ReportOptions
from .stored_values import restored, stored

FORMAT, FORMAT_VERSION = "bbs-workbench-project", 3
SUFFIX = ".bbs"
_MANIFEST = "manifest.json"
_RECIPE_KINDS = {name: kind for name, kind in get_type_hints(DataSet).items() if name != "table"}
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    OSError,
    EOFError,
    ValueError,
    TypeError,
    LookupError,
    RuntimeError,
    OverflowError,
    AttributeError,
)


def is_project(path: str | Path) -> bool:
    return Path(path).suffix.lower() == SUFFIX


def _folder(data_set: DataSet) -> str:
    return f"data/{data_set.id}/"


def manifest_of(project: Project) -> dict[str, Any]:
    """All of the project but its cells, as far as this version knows it."""
    data_sets = [
        {
            **{name: stored(getattr(data_set, name)) for name in _RECIPE_KINDS},
            "table": table_parts.described(data_set.table, _folder(data_set)),
        }
        for data_set in project.data_sets
    ]
    return {
        "data_sets": data_sets,
        "analyses": stored(project.analyses),
        "report": stored(project.report),
        "shown": project.shown,
    }


def save_project(project: Project, path: str | Path) -> None:
    manifest = project.foreign.restored_to(manifest_of(project))
    manifest = {**manifest, "format": FORMAT, "version": FORMAT_VERSION, "written_by": __version__}
    parts = {**project.foreign.parts, _MANIFEST: json.dumps(manifest, indent=1).encode()}
    for data_set in project.data_sets:
        parts |= table_parts.parts_of(data_set.table, _folder(data_set))
    try:
        check_bytes(sum(map(len, parts.values())))
    except InputError as error:
        raise SaveError(
            f"The project is too large to be opened again, so it was not saved. {error} Delete unused columns or data."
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
        parts = _unpacked(raw)
        manifest = json.loads(parts.pop(_MANIFEST))
        if manifest.pop("format") != FORMAT or manifest["version"] < 1:
            raise ValueError("it is of another kind")
        if manifest["version"] > FORMAT_VERSION:
            raise InputError(
                f"{Path(path).name} was saved by a newer BBS Workbench (format {manifest['version']}; "
                f"this one reads up to {FORMAT_VERSION}). Update the program to open it."
            )
        return _project(migrated(manifest), parts, kinds)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{Path(path).name} is damaged, or is not a BBS Workbench project ({str(error)[:100]})."
        ) from None


def _unpacked(raw: bytes) -> dict[str, bytes]:
    parts = {}
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        check_bytes(sum(part.file_size for part in archive.infolist()))
        for part in archive.infolist():
            # Reading by the declared size keeps a part that lies about it from unpacking further.
            with archive.open(part) as stream:
                parts[part.filename] = stream.read(part.file_size + 1)
    return parts


def _project(manifest: dict[str, Any], parts: dict[str, bytes], kinds: Mapping[str, type]) -> Project:
    ids = [restored(str, entry["id"]) for entry in (*manifest["data_sets"], *manifest["analyses"])]
    if len(set(ids)) < len(ids) or not all(ids):
        raise ValueError("its parts cannot be told apart")
    data_sets = tuple(filter(None, (_data_set(entry, parts) for entry in manifest["data_sets"])))
    analyses = tuple(_analysis(entry, kinds) for entry in manifest["analyses"])
    known = [*(recipe.id for recipe in analyses), *(data_set.id for data_set in data_sets)]
    shown = manifest.get("shown") if manifest.get("shown") in known else next(iter(known), "")
    project = Project(data_sets, analyses, restored(ReportOptions, manifest["report"]), str(shown))
    return replace(project, foreign=Foreign(manifest, manifest_of(project), parts))


def _data_set(entry: dict[str, Any], parts: MutableMapping[str, bytes]) -> DataSet | None:
    """None for one that is read in a way which this version does not know. Its parts then stay as they are."""
    try:
        recipe = {name: restored(kind, entry[name]) for name, kind in _RECIPE_KINDS.items() if name in entry}
    except InputError:
        return None
    roles = recipe["roles"]
    if not (
        roles.columns.keys() <= COLUMN_ROLES.keys()
        and roles.layout in LAYOUTS
        and set(roles.meanings.values()) <= {*MEANINGS, *LAYOUTS[roles.layout].meanings}
        and roles.ages in ("", *AGE_READINGS)
        and all(join.kind in JOINS for join in recipe.get("joins", ()))
    ):
        return None
    data_set = DataSet(table_parts.take_table(parts, entry["table"]), **recipe)
    entry["table"]["folder"] = _folder(data_set)
    if not {*roles.columns.values(), *roles.left_out_values, *roles.suspended_values} <= set(data_set.table.names):
        raise ValueError("its column roles do not match its table")
    return data_set


def _analysis(entry: dict[str, Any], kinds: Mapping[str, type]) -> AnalysisRecipe:
    """One that this version cannot read gets no choices, and keeps as much else as can be shown."""
    try:
        return replace(restored(AnalysisRecipe, entry), choices=restored(kinds[entry["tool"]], entry["choices"]))
    except (KeyError, TypeError, ValueError):
        return restored(AnalysisRecipe, {name: entry[name] for name in ("tool", "name", "id") if name in entry})
