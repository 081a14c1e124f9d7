"""Sets up .venv on first use, then runs the program, or the tests with --test. Other arguments are passed on."""

from __future__ import annotations  # so that an old Python gets as far as the message about its version

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
QT_CHECK = """
import sys
from bbs_gui.output.qt_start import InputError, start_without_display
try:
    start_without_display()
except InputError as error:
    sys.exit(str(error))
"""
TESTS_THAT_NEED_QT = (
    "tests/shell",
    "tests/output",
    "tests/test_manual.py",
    "tests/tools/test_workbook.py",
    "tests/document/test_later_versions.py",
)


def spell_paths_in_ascii(venv: Path, root: Path) -> None:
    """The editable install names the checkout in UTF-8, which Python 3.11 on Windows reads in the ANSI code page."""
    for path_file in venv.glob("[Ll]ib/**/site-packages/*bbs_workbench*.pth"):
        path_file.write_text(f"import sys; sys.path.append({str(root)!a})\n", encoding="ascii")


def set_up(extras: str) -> None:
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up, which needs the network once and takes a minute or two...", file=sys.stderr)
    if not PYTHON.with_name("pip.exe" if os.name == "nt" else "pip").exists() and subprocess.call(
        [sys.executable, "-m", "venv", VENV]
    ):
        sys.exit("Python cannot make a virtual environment. On Debian or Ubuntu: sudo apt install python3-venv")
    spell_paths_in_ascii(VENV, ROOT)  # pip cannot start beside a path file that is unreadable
    failed = subprocess.call(
        [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"], cwd=ROOT
    )
    spell_paths_in_ascii(VENV, ROOT)
    if failed:
        sys.exit("The packages could not be installed; see the messages above.")
    stamp.write_text(wanted)


def test(arguments: list[str]) -> int:
    set_up("[test]")
    command = [str(PYTHON), "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "8", *arguments]
    if subprocess.call([PYTHON, "-c", QT_CHECK], cwd=ROOT) == 0:
        return subprocess.call(command, cwd=ROOT)
    if os.environ.get("CI"):
        return 1
    code = subprocess.call(
        [*command, "-p", "no:pytest-qt", *(f"--ignore={path}" for path in TESTS_THAT_NEED_QT)], cwd=ROOT
    )
    print("The tests of the window and the reports were NOT run: install the libraries named above.", file=sys.stderr)
    return code


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("BBS Workbench needs Python 3.11 or later.")
    if arguments[:1] == ["--test"]:
        return test(arguments[1:])
    set_up("")
    return subprocess.call([PYTHON, ROOT / "main.py", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
