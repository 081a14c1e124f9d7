"""The planning values and the limits of an accelerated test, and how the command line states them."""

import argparse
from dataclasses import dataclass, replace

from bbs_engine import InputError
from bbs_engine.importing.tables.table import Table
from bbs_engine.regression.relations import propose, temperature_unit

from ...toolkit.commands.options import assignments, one_number
from ...toolkit.stresses import split_stress


@dataclass(frozen=True)
class PlanChoices:
    """Those down to `slope` are typed planning values, for which an earlier analysis can stand in."""

    model: str = "weibull"
    shape: float | None = None
    delta: float | None = None
    stress: str = "Temperature"
    relation: str = "arrhenius"
    degrees: str = "C"
    use: float | None = None
    fails_at: tuple[float, ...] = ()
    fails: tuple[float, ...] = ()  # as percentages
    slope: float | None = None
    highest: float | None = None
    test_time: float | None = None
    units: int | None = None
    precision: float | None = None
    percent: float = 10.0
    middle_share: float = 0.2
    levels: tuple[float, ...] = ()
    level_units: tuple[float, ...] = ()
    confidence: float = 0.95
    replicates: int = 1000
    seed: int = 1


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stress", metavar="NAME:RELATION[:UNIT]", help="such as temp:arrhenius:C or volts:power")
    parser.add_argument("--use", metavar="NAME=VALUE", help="the stress in use")
    parser.add_argument("--highest", metavar="NAME=VALUE", help="the highest stress that brings no new kind of failure")
    parser.add_argument(
        "--fails",
        action="append",
        default=[],
        metavar="STRESS=P",
        help="the share that fails by the test time; give two, or one and --slope",
    )
    parser.add_argument("--slope", metavar="NAME=VALUE", help="an activation energy in eV, or minus an exponent")
    parser.add_argument("--levels", metavar="STRESS=UNITS,…", help="a plan of your own")


def _with_stress(text: str, choices: PlanChoices) -> PlanChoices:
    name, relation, unit = split_stress(text) if ":" in text else (text, propose(text, True).relation, "")
    return replace(choices, stress=name, relation=relation, degrees=unit or temperature_unit(name))


def _pairs(rules: list[str], flag: str) -> tuple[tuple[float, ...], tuple[float, ...]]:
    pairs = {one_number(key, flag): one_number(value, flag) for key, value in assignments(rules, flag).items()}
    if len(pairs) < len(rules):
        raise InputError(f"{flag} names a stress twice.")
    return tuple(pairs), tuple(pairs.values())


def apply_options(options: argparse.Namespace, table: Table | None, choices: PlanChoices) -> PlanChoices:
    typed = ("stress", "use", "fails", "slope", "choice_model", "choice_shape", "choice_delta")
    if options.life_from and any(getattr(options, name) for name in typed):
        raise InputError("The planning values come from that analysis, so none can be typed too.")
    choices = _with_stress(options.stress, choices) if options.stress else choices
    for name in ("use", "highest", "slope"):
        if (text := getattr(options, name)) is not None:
            stress, _, value = text.rpartition("=")
            if options.stress and stress.strip().casefold() not in ("", choices.stress.casefold()):
                raise InputError(f'--{name} names "{stress}", but the stress is "{choices.stress}".')
            choices = replace(choices, **{name: one_number(value, f"--{name}")})  # type: ignore[arg-type]
    if options.fails:
        stresses, shares = _pairs(options.fails, "--fails")
        if not all(0 < share < 1 for share in shares):
            raise InputError("--fails takes a share between 0 and 1, such as 120=0.9.")
        choices = replace(choices, fails_at=stresses, fails=tuple(float(f"{100 * share:.15g}") for share in shares))
    if options.levels:
        levels, units = _pairs(options.levels.split(","), "--levels")
        choices = replace(choices, levels=levels, level_units=units)
    return choices
