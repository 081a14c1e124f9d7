"""What a finished simulation says."""

from collections.abc import Callable, Iterator
from functools import partial

from bbs_engine.distributions import family_of
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.simulation.runner import B_LIFE, Accuracy, Cell, Outcome
from bbs_engine.wording import grouped, listed

from ...findings.findings import Findings, Plot, Tabulation, answer_first, texts
from ...findings.grid import Grid
from ...toolkit.context import Context
from ...toolkit.names import typed_name
from .charts import against_sample_size, measures
from .choices import Simulation, Studies
from .tables import describe_study, models_and_bounds, monte_carlo_errors, paper_layout

_METHOD = (
    "Each cell of the simulation draws its samples from a seed of its own, so the number of workers changes nothing."
)


def find(context: Context, studies: Studies) -> Iterator[Findings]:
    if (simulation := studies.finished) is None or not (simulation.cells or context.is_command):
        raise MissingChoice("Set up a study on the left, then press Run.", choose("from") + choose("n"))
    study, stale = simulation.study, "These results are for other settings than those now shown. Press Run."
    titles = {title: title for title in measures(simulation)}
    tables = [
        *(
            Tabulation(model, family_of(model).name, partial(_one, paper_layout, simulation, model))
            for model in study.models
        ),
        Tabulation("bounds", "Models and bounds", partial(_one, models_and_bounds, simulation)),
        Tabulation("errors", "Monte Carlo errors", partial(_one, monte_carlo_errors, simulation)),
    ]
    yield Findings(
        answer_first([_headline(simulation), describe_study(simulation)]),
        texts("warning", [stale if study != studies.study else ""]),
        [
            Plot(
                "sizes",
                "Against sample size",
                lambda: [against_sample_size(simulation, studies.measure)],
                len(study.sizes) > 1,
            )
        ],
        tables,
        [_METHOD],
        lambda: {
            "replications": study.replications,
            "seed": study.seed,
            "cells": [_cell(cell) for cell in simulation.cells],
        },
        {"measure": titles},
    )


def _one(build: Callable[..., Grid], *arguments: object) -> list[Grid]:
    return [build(*arguments)]


def _headline(simulation: Simulation) -> str:
    study, cells = simulation.study, simulation.cells
    if not cells:
        return "No cell has finished."
    model, first = study.models[0], cells[0].scenario
    alike = [
        cell for cell in cells if (cell.scenario.source, cell.scenario.censoring) == (first.source, first.censoring)
    ]
    ends = [alike[0], *alike[1:][-1:]]
    start = f"Fitting {family_of(model).name} to {typed_name(first.source)}"
    if study.b_life is None:
        shares = (
            f"{1 - cell.outcomes[model].not_ok / cell.replications:.0%} of tests of {cell.scenario.size:,} units"
            for cell in ends
        )
        return f"{start} gives an ordinary fit in {listed(shares)}."
    factors = (f"{grouped(cell.outcomes[model].bounds_ratio, 2)} with {cell.scenario.size:,} units" for cell in ends)
    return f"{start}, the bounds on B{study.b_life:g} typically span a factor of {listed(factors)}."


def _accuracy(accuracy: Accuracy) -> dict[str, object]:
    return {
        "true": accuracy.true,
        "mean": accuracy.estimates.mean,
        "bias": accuracy.bias,
        "mse": accuracy.squared_errors.mean,
        "mc_se": accuracy.estimates.error,
        "mse_mc_se": accuracy.squared_errors.error,
    }


def _outcome(outcome: Outcome, replications: int) -> dict[str, object]:
    entries: dict[str, object] = {
        "mean_loglik": outcome.loglik.mean,
        "loglik_mc_se": outcome.loglik.error,
        "not_ok": outcome.not_ok,
        "statuses": dict(sorted(outcome.statuses.items())),
        "win_share": outcome.wins / replications,
        "parameters": {key: _accuracy(accuracy) for key, accuracy in outcome.accuracy.items() if key != B_LIFE},
    }
    if B_LIFE in outcome.accuracy:
        entries["b_life"] = _accuracy(outcome.accuracy[B_LIFE]) | {
            "coverage": outcome.coverage.mean,
            "coverage_mc_se": outcome.coverage.error,
            "mean_width": outcome.width.mean,
            "unbounded": outcome.coverage.count - outcome.width.count,
            "median_ratio": outcome.bounds_ratio,
        }
    return entries


def _cell(cell: Cell) -> dict[str, object]:
    return {
        "from": cell.scenario.source,
        "n": cell.scenario.size,
        "censoring": cell.scenario.censoring.amount,
        "censoring_scheme": cell.scenario.censoring.scheme,
        "achieved_censoring": cell.censored.mean,
        "fits": {model: _outcome(outcome, cell.replications) for model, outcome in cell.outcomes.items()},
    }
