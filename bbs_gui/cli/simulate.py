"""Run a Monte Carlo study."""

import argparse
import sys
from pathlib import Path

from bbs_engine import Censoring, Confidence, InputError, Study, simulate
from bbs_engine.distributions import parse_distribution
from bbs_engine.simulation.runner import B_LIFE, Accuracy, Cell, Outcome
from bbs_engine.simulation.study import PRESETS

from ..document.project import Simulation
from ..tables.export import TABLE_FORMATS, export_grids
from ..tables.simulation import describe_study, simulation_grids
from .common import (
    add_model_arguments,
    chosen_confidence,
    chosen_models,
    console_progress,
    number_list,
    overruled,
    print_json,
    workers,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", choices=PRESETS, help="one of the paper's studies; other options overrule it")
    parser.add_argument(
        "--from", dest="sources", action="append", metavar="MODEL:P1,P2,…", help="draw from this; repeatable"
    )
    parser.add_argument("--n", metavar="SIZES", help="sample sizes, such as 10,50")
    parser.add_argument("--censoring", metavar="SHARES", help="shares censored at random, such as 0,0.3")
    parser.add_argument("--censor-at", metavar="TIMES", help="stop each test at these times")
    parser.add_argument("--stop-after", metavar="FAILURES", help="stop each test after these numbers of failures")
    parser.add_argument("--replications", type=int, metavar="N", help="default 1000")
    parser.add_argument("--b-life", type=float, metavar="PERCENT", help="measure the coverage and width of its bounds")
    parser.add_argument("--export", metavar="OUT", help="write the tables as .xlsx or .csv")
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
        return overruled(PRESETS[options.preset], **changes)
    if not (options.sources and sizes):
        raise InputError("Give --from and --n, or a --preset.")
    own_models = tuple(parse_distribution(source).key for source in options.sources)
    return Study(**{"models": own_models, **{name: value for name, value in changes.items() if value is not None}})


def _accuracy(found: Accuracy) -> dict[str, object]:
    return {
        "true": found.true,
        "mean": found.estimates.mean,
        "bias": found.bias,
        "mse": found.squared_errors.mean,
        "mc_se": found.estimates.error,
        "mse_mc_se": found.squared_errors.error,
    }


def _outcome(outcome: Outcome, replications: int) -> dict[str, object]:
    found: dict[str, object] = {
        "mean_loglik": outcome.loglik.mean,
        "loglik_mc_se": outcome.loglik.error,
        "not_ok": outcome.not_ok,
        "statuses": dict(sorted(outcome.statuses.items())),
        "win_share": outcome.wins / replications,
        "parameters": {key: _accuracy(accuracy) for key, accuracy in outcome.accuracy.items() if key != B_LIFE},
    }
    if B_LIFE in outcome.accuracy:
        found["b_life"] = _accuracy(outcome.accuracy[B_LIFE]) | {
            "coverage": outcome.coverage.mean,
            "coverage_mc_se": outcome.coverage.error,
            "mean_width": outcome.width.mean,
            "unbounded": outcome.coverage.count - outcome.width.count,
            "median_ratio": outcome.bounds_ratio,
        }
    return found


def _cell(cell: Cell) -> dict[str, object]:
    return {
        "from": cell.scenario.source,
        "n": cell.scenario.size,
        "censoring": cell.scenario.censoring.amount,
        "censoring_scheme": cell.scenario.censoring.scheme,
        "achieved_censoring": cell.censored.mean,
        "fits": {model: _outcome(outcome, cell.replications) for model, outcome in cell.outcomes.items()},
    }


def run(options: argparse.Namespace) -> None:
    study = _study(options)
    if options.export and Path(options.export).suffix.lower() not in TABLE_FORMATS:
        raise InputError(f"--export takes a name that ends in {' or '.join(TABLE_FORMATS)}.")
    cells: list[Cell] = []
    try:
        with workers(options.workers, len(study.scenarios) * study.replications > 125) as executor:
            for cell in simulate(study, executor=executor, progress=console_progress()):
                cells.append(cell)
    except KeyboardInterrupt:
        print(f"Stopped: these are the {len(cells)} cells that finished.", file=sys.stderr)
        _show(options, Simulation(study, tuple(cells)))
        raise
    _show(options, Simulation(study, tuple(cells)))


def _show(options: argparse.Namespace, simulation: Simulation) -> None:
    study = simulation.study
    if options.json:
        print_json(
            {
                "replications": study.replications,
                "seed": study.seed,
                "cells": [_cell(cell) for cell in simulation.cells],
            }
        )
    else:
        print(describe_study(simulation), *(grid.as_text() for grid in simulation_grids(simulation)), sep="\n\n")
    if options.export:
        export_grids(simulation_grids(simulation), options.export)
