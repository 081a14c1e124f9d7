"""The tables of a Monte Carlo study."""

import math

from bbs_engine import Study
from bbs_engine.distributions import family_of
from bbs_engine.simulation.runner import B_LIFE, Cell

from ...findings.grid import Entry, Grid, Number, bound, whole
from ...toolkit.names import typed_name
from .choices import Simulation

_LEAD = ["Censoring", "n", "Drawn from"]
_AVERAGED = "Only samples with an estimate enter the averages; the log-likelihood also takes in those with no best fit."


def _lead(cell: Cell) -> list[Entry]:
    return [cell.scenario.censoring.label, whole(cell.scenario.size), typed_name(cell.scenario.source)]


def estimate_labels(study: Study, model: str) -> dict[str, str]:
    labels = {parameter.key: parameter.label for parameter in family_of(model).parameters}
    return labels | ({B_LIFE: f"B{study.b_life:g} life"} if study.b_life is not None else {})


def paper_layout(simulation: Simulation, model: str) -> Grid:
    """As in the paper: bias and MSE where the truth is known, and mean estimates where it is not."""
    cells, labels = simulation.cells, estimate_labels(simulation.study, model)
    known = {key: all(not math.isnan(cell.outcomes[model].accuracy[key].true) for cell in cells) for key in labels}
    headers = [*_LEAD]
    for key, label in labels.items():
        headers += [f"{label} bias", f"{label} MSE"] if known[key] else [f"{label} mean"]
    rows = []
    for cell in cells:
        outcome, row = cell.outcomes[model], _lead(cell)
        for key, accuracy in outcome.accuracy.items():
            row += (
                [Number(accuracy.bias, 3), Number(accuracy.squared_errors.mean, 3)]
                if known[key]
                else [Number(accuracy.estimates.mean, 4)]
            )
        rows.append([*row, Number(outcome.loglik.mean, decimals=3), whole(outcome.not_ok)])
    return Grid(f"{family_of(model).name} estimates", [*headers, "Mean log-lik", "No estimate"], rows, _AVERAGED)


def monte_carlo_errors(simulation: Simulation) -> Grid:
    rows = [
        [
            *_lead(cell),
            family_of(model).name,
            estimate_labels(simulation.study, model)[key],
            *(Number(value, 4) for value in (accuracy.true, accuracy.estimates.mean, accuracy.bias)),
            Number(accuracy.estimates.error, 2),
            Number(accuracy.squared_errors.mean, 3),
            Number(accuracy.squared_errors.error, 2),
        ]
        for cell in simulation.cells
        for model, outcome in cell.outcomes.items()
        for key, accuracy in outcome.accuracy.items()
    ]
    headers = [*_LEAD, "Model", "Estimate of", "True", "Mean", "Bias", "MC error", "MSE", "MC error of MSE"]
    return Grid(
        "Monte Carlo errors", headers, rows, "MC error is the standard error due to the finite number of replications."
    )


def models_and_bounds(simulation: Simulation) -> Grid:
    study = simulation.study
    rows = [
        [
            *_lead(cell),
            Number(100 * cell.censored.mean, decimals=1),
            family_of(model).name,
            Number(100 * outcome.wins / cell.replications, decimals=1),
            whole(outcome.not_ok),
            Number(100 * outcome.coverage.mean, decimals=1),
            Number(100 * outcome.coverage.error, decimals=1),
            Number(outcome.width.mean, 4),
            bound(outcome.bounds_ratio, 3),
        ]
        for cell in simulation.cells
        for model, outcome in cell.outcomes.items()
    ]
    headers = [
        *_LEAD,
        "Censored (%)",
        "Model",
        "Wins (%)",
        "No estimate",
        "Coverage (%)",
        "MC error",
        "Mean width",
        "Upper ÷ lower",
    ]
    note = "A model wins a sample by the lowest AIC among the ok fits."
    if study.b_life is not None:
        note += (
            f" B{study.b_life:g} life, {study.confidence.describe()}. The width is over finite intervals; "
            "the ratio is a median."
        )
    return Grid("Models and bounds", headers, rows, note).without_empty_columns()


def describe_study(simulation: Simulation) -> str:
    study = simulation.study
    delta = (
        f", δ {study.delta if isinstance(study.delta, str) else f'held at {study.delta:g}'}"
        if "bbs" in study.models
        else ""
    )
    return (
        f"{len(simulation.cells)} of {len(study.scenarios)} cells, {study.replications:,} replications each, "
        f"seed {study.seed}{delta}."
    )
