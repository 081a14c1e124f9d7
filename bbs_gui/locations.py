"""Where the program's own files are: in a checkout, a wheel or a bundle."""

import os
import sys
from pathlib import Path

APP_NAME = "BBS Workbench"

_PACKAGE = Path(__file__).resolve().parent


def shipped(folder: str) -> Path:
    """`folder` is "resources" or "docs"."""
    packaged = _PACKAGE / f"_{folder}"
    return packaged if packaged.is_dir() else _PACKAGE.parent / folder


def user_folder() -> Path:
    """Holds preferences, the log and autosaves. It may not exist yet."""
    if chosen := os.environ.get("BBS_WORKBENCH_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home()) / APP_NAME
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / APP_NAME
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "bbs-workbench"


def log_file() -> Path:
    return user_folder() / "bbs-workbench.log"
