"""The command line. With no command it opens the window."""

import argparse
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence

from bbs_engine import InputError, __version__

from ..locations import APP_NAME
from . import describe, fit, simulate

_COMMANDS = {"fit": fit, "describe": describe, "simulate": simulate}


def _prepare_streams() -> None:
    if sys.platform == "win32" and sys.stdout is None:
        # The bundle has no console of its own, so it borrows the one that started it.
        import ctypes

        if len(sys.argv) > 1 and ctypes.windll.kernel32.AttachConsole(-1):
            sys.stdout = sys.stderr = open("CONOUT$", "w", encoding="utf-8")  # noqa: SIM115
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def _run(arguments: list[str]) -> int:
    if arguments and arguments[0] in _COMMANDS:
        command = _COMMANDS[arguments[0]]
        parser = argparse.ArgumentParser(prog=f"bbs {arguments[0]}", description=command.__doc__, allow_abbrev=False)
        command.add_arguments(parser)
        command.run(parser.parse_args(arguments[1:]))
        sys.stdout.flush()
        return 0
    commands = "\n".join(f"  bbs {name:9} {command.__doc__}" for name, command in _COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="bbs",
        description=f"{APP_NAME}: life-data analysis. With no command, opens the window.",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a data file or a project to open")
    parser.add_argument("--version", action="version", version=f"{APP_NAME} {__version__}")
    path = parser.parse_args(arguments).file
    from ..application import run_window

    return run_window(path)


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    _prepare_streams()
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"bbs: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("bbs: stopped", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
