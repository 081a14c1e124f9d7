"""The options of `bbs simulate`, and running the study that they describe."""

import argparse
import sys

from bbs_engine import Censoring, Confidence, InputError, Study, simulate
from bbs_engine.distributions import parse_distribution
from bbs_engine.importing.tables.table import Table
from bbs_engine.simulation.runner import Cell
from bbs_engine.simulation.study import presets

from ...toolkit.commands.options import (
    add_model_arguments,
    chosen_confidence,
    chosen_models,
    console_progress,
    number_list,
    overruled,
    workers,
)
from ...toolkit.tool import Interrupted
from .choices import Simulation, Studies


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", choices=presets(), help="one of the paper's studies; other options overrule it")
    parser.add_argument(
        "--from", dest="sources", action="append", metavar="MODEL:P1,P2,…", help="draw from this; repeatable"
    )
    parser.add_argument("--n", metavar="SIZES", help="sample sizes, such as 10,50")
    parser.add_argument("--censoring", metavar="SHARES", help="shares censored at random, such as 0,0.3")
    parser.add_argument("--censor-at", metavar="TIMES", help="stop each test at these times")
    parser.add_argument("--stop-after", metavar="FAILURES", help="stop each test after these numbers of failures")
    parser.add_argument("--replications", type=int, metavar="N", help="default 1000")
    parser.add_argument("--b-life", type=float, metavar="PERCENT", help="measure the coverage and width of its bounds")
    add_model_arguments(parser)


def _study(options: argparse.Namespace) -> Study:
    sizes = number_list(options.n, "--n").values()
    if not all(size.is_integer() for size in sizes):
        raise InputError(f'--n takes whole numbers, not "{options.n}".')
    schemes = (
        ("random", options.censoring, "--censoring"),
        ("time", options.censor_at, "--censor-at"),
        ("failures", options.stop_after, "--stop-after"),
    )
    changes = {
        "sources": tuple(options.sources or ()) or None,
        "sizes": tuple(map(int, sizes)) or None,
        "censoring": tuple(
            Censoring(scheme, amount) for scheme, text, flag in schemes for amount in number_list(text, flag).values()
        )
        or None,
        "models": chosen_models(options),
        "delta": options.delta,
        "replications": options.replications,
        "seed": options.seed,
        "b_life": options.b_life,
        "confidence": chosen_confidence(options, Confidence()),
    }
    if options.preset:
        return overruled(presets()[options.preset], **changes)
    if not (options.sources and sizes):
        raise InputError("Give --from and --n, or a --preset.")
    true_models = tuple(parse_distribution(source).key for source in options.sources)
    return Study(**{"models": true_models, **{name: value for name, value in changes.items() if value is not None}})


def apply_options(options: argparse.Namespace, table: Table | None, choices: Studies) -> Studies:
    study, cells = _study(options), list[Cell]()

    def so_far() -> Studies:
        return Studies(study, Simulation(study, tuple(cells)))

    try:
        with workers(options.workers, len(study.scenarios) * study.replications > 125) as executor:
            for cell in simulate(study, executor=executor, progress=console_progress()):
                cells.append(cell)
    except KeyboardInterrupt:
        print(f"Stopped: these are the {len(cells)} cells that finished.", file=sys.stderr)
        raise Interrupted(so_far()) from None
    return so_far()
