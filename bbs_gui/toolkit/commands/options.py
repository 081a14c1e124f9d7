"""The options that the commands share."""

import argparse
import re
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from bbs_engine import Confidence, InputError, Quantity, Requirement, Settings
from bbs_engine.distributions import FAMILIES, family_of
from bbs_engine.fitting.result import METHODS
from bbs_engine.importing.cells.numbers import is_ambiguous
from bbs_engine.importing.cells.typed import could_be_one_number, is_grouped_decimal, list_items, typed_number
from bbs_engine.inference.confidence import BOUND_METHODS, SIDES
from bbs_engine.parallel import ProcessPool, available_cores
from bbs_engine.progress import Progress

from ...document.project import AnalysisRecipe
from ...findings.fit_json import Typed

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
    """Each number of a list, keyed as it was typed."""
    if text is None:
        return {}
    if could_be_one_number(text) and not re.search(r",0", text):
        print(
            f"Warning: {flag} {text} is read as separate numbers. For one number, leave the comma out.", file=sys.stderr
        )
    if is_grouped_decimal(text):
        print(
            f"Warning: {flag} {text} is read as one number. For several, put a space after the comma.", file=sys.stderr
        )
    try:
        numbers = {item: typed_number(item) for item in list_items(text)}
    except InputError as error:
        raise InputError(f"{flag} takes numbers separated by commas. {error}") from None
    if not numbers:
        raise InputError(f"{flag} takes numbers separated by commas.")
    return numbers


def one_number(text: str, flag: str) -> float:
    if is_ambiguous(text) and "," in text:
        raise InputError(f'{flag}: "{text}" could have a decimal comma or a thousands separator. Leave the comma out.')
    try:
        return typed_number(text)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def assignments(rules: Sequence[str], flag: str) -> dict[str, str]:
    """Reads options of the form NAME=VALUE."""
    for rule in rules:
        if not all(part.strip() for part in rule.rpartition("=")):
            raise InputError(f'{flag} takes NAME=VALUE, not "{rule}".')
    return {name.strip(): value.strip() for name, _, value in (rule.rpartition("=") for rule in rules)}


def add_fitting_arguments(parser: argparse.ArgumentParser, has_requirement: bool) -> None:
    group = parser.add_argument_group("fitting and answers")
    group.add_argument("--method", choices=METHODS, help="default mle; the others are median-rank regression")
    group.add_argument(
        "--fix", action="append", default=[], metavar="MODEL.PARAMETER=VALUE", help="such as weibull.shape=2"
    )
    group.add_argument("--adopt", metavar="MODEL", help="answer by this model alone; none for the recommended one")
    group.add_argument("--at", metavar="TIMES", help="reliability at these times")
    group.add_argument("--b-life", metavar="PERCENTS", help="life at these percentages failed; default 10")
    group.add_argument("--p-values", action="store_true", help="bootstrap the goodness-of-fit tests")
    group.add_argument("--replicates", type=int, metavar="N", help="of a bootstrap; default 1000")
    if has_requirement:
        group.add_argument("--require", metavar="B10=LIFE@LEVEL", help="such as B10=8000@0.9, or mean=20000")


def _fixed(options: argparse.Namespace, settings: Settings) -> Mapping[str, Mapping[str, float]]:
    fixed = {model: dict(values) for model, values in settings.fixed.items()}
    for rule in options.fix:
        name, _, value = rule.partition("=")
        model, dot, parameter = name.partition(".")
        if not (dot and value):
            raise InputError(f'--fix takes MODEL.PARAMETER=VALUE, such as weibull.shape=2, not "{rule}".')
        if family_of(model).key not in settings.models:
            raise InputError(f"--fix names {model}, which is not among the models to fit. Add it to --models.")
        fixed.setdefault(family_of(model).key, {})[parameter.strip()] = one_number(value, "--fix")
    return fixed


def _requirement(text: str | None) -> Requirement | None:
    if text is None:
        return None
    if not (parts := re.fullmatch(r"(?:b([\d.]+)|mean)=([^@]+)(?:@(.+))?", text.strip().lower())):
        raise InputError(f'--require takes a life and a confidence, such as B10=8000@0.9 or mean=20000, not "{text}".')
    percent, life, level = (one_number(part, "--require") if part else None for part in parts.groups())
    return Requirement(life or 0.0, percent, 0.9 if level is None else level)


def chosen_settings(options: argparse.Namespace, base: Settings) -> tuple[Settings, Typed]:
    """`base` as the options overrule it, and the B-lives and times that they ask for."""
    numbers = {"b_life": number_list(options.b_life, "--b-life"), "reliability": number_list(options.at, "--at")}
    typed = {kind: {key: Quantity(kind, at) for key, at in values.items()} for kind, values in numbers.items()}
    asked = [
        q for kind, given in typed.items() for q in given.values() or (q for q in base.quantities if q.kind == kind)
    ]
    settings = overruled(
        base,
        models=chosen_models(options),
        delta=options.delta,
        method=options.method,
        confidence=chosen_confidence(options, base.confidence),
        quantities=tuple(dict.fromkeys([*asked, *(q for q in base.quantities if q.kind not in typed)])),
        p_values=options.p_values or None,
        replicates=options.replicates,
        seed=options.seed,
        requirement=_requirement(getattr(options, "require", None)),
    )
    if options.adopt is not None:
        adopted = [] if options.adopt.strip().lower() == "none" else [options.adopt]
        settings = replace(settings, models=(*settings.models, *adopted), adopted="".join(adopted))
    return replace(settings, fixed=_fixed(options, settings)), typed


def needs_workers(recipes: Iterable[AnalysisRecipe]) -> bool:
    return any(recipe.settings.p_values or recipe.settings.confidence.method == "bootstrap" for recipe in recipes)


@contextmanager
def workers(count: int | None, worth_it: bool = True) -> Iterator[Executor | None]:
    if count is not None and not 1 <= count <= 1024:
        raise InputError("--workers must be from 1 to 1024.")
    if (count or (available_cores() if worth_it else 1)) == 1:
        yield None
    else:
        with ProcessPool(count and min(count, 4 * available_cores())) as pool:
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
