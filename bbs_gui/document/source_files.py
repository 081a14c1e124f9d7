"""The files that a project's data came from, which no export or report may overwrite."""

import hashlib
from pathlib import Path

from .project import Project


def is_source_file(path: Path, project: Project) -> bool:
    """A file is known by where it is, by its contents if it was copied, and by its name if it is no longer there."""
    try:
        if not path.is_file():
            return False
        for file in (Path(name) for data_set in project.data_sets for name in data_set.files):
            if path.samefile(file) if file.is_absolute() and file.exists() else _name(file) == _name(path.resolve()):
                return True
        with path.open("rb") as stream:
            checksum = hashlib.file_digest(stream, "sha256").hexdigest()
        return any(checksum in data_set.table.checksum for data_set in project.data_sets)
    except OSError:
        return False


def _name(path: Path) -> str:
    """The project may have been saved on another system, with other separators."""
    return str(path).replace("\\", "/").rpartition("/")[2].casefold()
