"""The command line. With no command it opens the window."""

import argparse
import errno
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence

from bbs_engine import InputError, __version__

from .locations import APP_NAME
from .toolkit import command
from .toolkit.reading_output import READ_JOB, add_read_arguments, run_read
from .tools import CHOICE_KINDS, TOOLS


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
    for tool in TOOLS:
        if arguments[:1] == [tool.command]:
            parser = argparse.ArgumentParser(prog=f"bbs {tool.command}", description=f"{tool.job}.", allow_abbrev=False)
            command.add_arguments(tool, parser)
            command.run(tool, parser.parse_args(arguments[1:]), TOOLS)
            sys.stdout.flush()
            return 0
    if arguments[:1] == ["read"]:
        parser = argparse.ArgumentParser(prog="bbs read", description=f"{READ_JOB}.", allow_abbrev=False)
        add_read_arguments(parser)
        run_read(parser.parse_args(arguments[1:]), CHOICE_KINDS)
        sys.stdout.flush()
        return 0
    jobs = {"read": READ_JOB, **{tool.command: tool.job for tool in TOOLS}}
    commands = "\n".join(f"  bbs {name:9} {job}" for name, job in jobs.items())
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
        print(f"bbs: {error}", file=sys.stderr)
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
