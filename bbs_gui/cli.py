"""The command line. With no command it opens the window."""

import argparse
import errno
import io
import multiprocessing
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from bbs_engine import InputError, __version__

from .locations import APP_NAME
from .output.remedies import error_words
from .toolkit.commands import command, read, run
from .tools import TOOLS


class _Command(NamedTuple):
    job: str
    add_arguments: Callable[[argparse.ArgumentParser], None]
    run: Callable[[argparse.Namespace], None]


def _commands() -> dict[str, _Command]:
    return {
        "read": _Command(read.JOB, read.add_arguments, partial(read.run, TOOLS)),
        **{
            tool.command: _Command(tool.job, partial(command.add_arguments, tool), partial(command.run, tool, TOOLS))
            for tool in TOOLS.values()
        },
        "run": _Command(run.JOB, run.add_arguments, partial(run.run, TOOLS)),
    }


class _ShortUsage(argparse.HelpFormatter):
    """The options are listed below in their groups, so the usage line names only what comes before them."""

    def add_usage(self, usage: Any, actions: Iterable[argparse.Action], groups: Any, prefix: str | None = None) -> None:
        positional = [action for action in actions if not action.option_strings]
        options = argparse.Action(["OPTIONS"], "options", nargs=0)
        super().add_usage(usage, [options, *positional], [], prefix)


def _prepare_streams() -> None:
    if sys.platform == "win32" and sys.stdout is None and len(sys.argv) > 1:
        # The windowed executable has no console of its own, so it borrows the one that started it.
        import ctypes

        if ctypes.windll.kernel32.AttachConsole(-1):
            sys.stdout = sys.stderr = open("CONOUT$", "w", encoding="utf-8")  # noqa: SIM115
    # With only its output redirected, that executable has nowhere else to put errors.
    sys.stderr = sys.stderr or sys.stdout
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            # Redirected output would otherwise be in the system's code page, which has no δ.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def _run(arguments: list[str]) -> int:
    if chosen := _commands().get(next(iter(arguments), "")):
        parser = argparse.ArgumentParser(
            f"bbs {arguments[0]}", description=f"{chosen.job}.", formatter_class=_ShortUsage, allow_abbrev=False
        )
        chosen.add_arguments(parser)
        chosen.run(parser.parse_intermixed_args(arguments[1:]))
        sys.stdout.flush()
        return 0
    commands = "\n".join(f"  bbs {name:9} {each.job}" for name, each in _commands().items())
    parser = argparse.ArgumentParser(
        prog="bbs",
        description=f"{APP_NAME}: life-data analysis. With no command, opens the window.",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a data file or a project to open")
    parser.add_argument("--version", action="version", version=f"{APP_NAME} {__version__}")
    path = parser.parse_args(arguments).file
    from .shell.application import run_window

    return run_window(path)


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    _prepare_streams()
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"bbs: {error_words(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("bbs: stopped", file=sys.stderr)
        return 130
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if not isinstance(error, BrokenPipeError) and not (error.errno == errno.EINVAL and error.filename is None):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
