"""Options and output that the commands share."""

import argparse
import json
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from bbs_engine import Confidence, InputError
from bbs_engine.distributions import FAMILIES
from bbs_engine.inference.confidence import BOUND_METHODS, SIDES
from bbs_engine.parallel import ProcessPool, available_cores
from bbs_engine.progress import Progress

from ..document.plain_data import to_plain

Value = TypeVar("Value")


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("models and bounds")
    group.add_argument("--models", metavar="KEYS", help=f"all, or some of {', '.join(FAMILIES)}")
    group.add_argument("--delta", metavar="MODE", help="δ of BBS: free (default), grid or a number")
    group.add_argument("--confidence", type=float, metavar="LEVEL", help="default 0.95")
    group.add_argument("--bounds", choices=BOUND_METHODS, help="default lr-adjusted")
    group.add_argument("--sides", choices=SIDES, help="default two; lower or upper give one-sided bounds")
    group.add_argument("--seed", type=int, metavar="N", help="default 1")
    group.add_argument(
        "--workers", type=int, metavar="N", help="processes for bootstraps and simulations; default all cores"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def overruled(value: Value, **changes: Any) -> Value:
    """`value`, a dataclass, with the changes that were given."""
    return replace(value, **{name: change for name, change in changes.items() if change is not None})  # type: ignore[type-var]


def chosen_models(options: argparse.Namespace) -> tuple[str, ...] | None:
    if options.models is None:
        return None
    return (
        tuple(FAMILIES)
        if options.models.strip().lower() == "all"
        else tuple(filter(str.strip, options.models.split(",")))
    )


def chosen_confidence(options: argparse.Namespace, base: Confidence) -> Confidence:
    return overruled(base, level=options.confidence, method=options.bounds, sides=options.sides)


def number_list(text: str | None, flag: str) -> dict[str, float]:
    """Each number of a comma-separated list, keyed as it was typed."""
    try:
        return {item.strip(): float(item) for item in text.split(",")} if text is not None else {}
    except ValueError:
        raise InputError(f'{flag} takes numbers separated by commas, not "{text}".') from None


def print_json(value: object) -> None:
    print(json.dumps(to_plain(value), indent=1, allow_nan=False))


@contextmanager
def workers(count: int | None, worth_it: bool = True) -> Iterator[Executor | None]:
    if count is not None and not 1 <= count <= 1024:
        raise InputError("--workers must be from 1 to 1024.")
    if (count or (available_cores() if worth_it else 1)) == 1:
        yield None
    else:
        with ProcessPool(count) as pool:
            yield pool


def console_progress() -> Progress:
    """Quiet for short jobs; then a line now and then on standard error."""
    next_report = time.monotonic() + 5

    def listen(share: float, text: str) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report:
            next_report = time.monotonic() + (2 if sys.stderr.isatty() else 15)
            print(f"{text} ({share:.0%})", file=sys.stderr, flush=True)

    return Progress(listen)
