"""A simulation's results against sample size."""

from collections.abc import Callable

import numpy as np

from bbs_engine.distributions import family_of
from bbs_engine.simulation.runner import B_LIFE, Outcome

from ...findings.chart import Chart, Series, numbered_style, padded, rule
from ...findings.scales import LINEAR, LOG
from ...toolkit.names import typed_name
from .choices import Simulation
from .tables import estimate_labels

_MOST_LINES = 13


Measure = Callable[[Outcome, int], float]


def measures(simulation: Simulation) -> dict[str, tuple[str | None, Measure]]:
    """What can be plotted: its title → the one model that has it (None for all), and how to read it."""
    study = simulation.study
    by_title: dict[str, tuple[str | None, Measure]] = {}
    if study.b_life is not None:
        life = f"B{study.b_life:g} life"
        by_title[f"{life}: upper ÷ lower bound"] = (None, lambda outcome, _: outcome.bounds_ratio)
        by_title[f"{life}: RMS error (%)"] = (
            None,
            lambda o, _: 100 * np.sqrt(o.accuracy[B_LIFE].squared_errors.mean) / o.accuracy[B_LIFE].true,
        )
        by_title[f"{life}: coverage (%)"] = (None, lambda outcome, _: 100 * outcome.coverage.mean)
        by_title[f"{life}: mean width of bounds"] = (None, lambda outcome, _: outcome.width.mean)

    def reader(key: str, what: str) -> Measure:
        def read(outcome: Outcome, _: int) -> float:
            accuracy = outcome.accuracy[key]
            return {"bias": accuracy.bias, "MSE": accuracy.squared_errors.mean, "mean": accuracy.estimates.mean}[what]

        return read

    for model in study.models:
        for key, label in estimate_labels(study, model).items():
            known = any(not np.isnan(cell.outcomes[model].accuracy[key].true) for cell in simulation.cells)
            for what in ("MSE", "bias") if known else ("mean",):
                by_title[f"{family_of(model).name} {label}: {what}"] = (model, reader(key, what))
    by_title["Wins (%)"] = (None, lambda outcome, count: 100 * outcome.wins / count)
    by_title["Fits not ok (%)"] = (None, lambda outcome, count: 100 * outcome.not_ok / count)
    return by_title


def against_sample_size(simulation: Simulation, title: str = "") -> Chart:
    choices, study = measures(simulation), simulation.study
    title = title if title in choices else next(iter(choices))
    only, measure = choices[title]
    models = [only] if only else study.models
    lines: dict[str, list[tuple[float, float]]] = {}
    for cell in simulation.cells:
        for model in models:
            varying = (
                typed_name(cell.scenario.source) * (len(study.sources) > 1),
                f"censored {cell.scenario.censoring.label}" * (len(study.censoring) > 1),
                f"{family_of(model).name} fit" * (len(models) > 1 or len(study.sources) == len(study.censoring) == 1),
            )
            lines.setdefault(", ".join(filter(None, varying)), []).append(
                (cell.scenario.size, measure(cell.outcomes[model], cell.replications))
            )
    if not lines:
        return Chart.empty(title, "No cell has finished yet.")
    series = []
    for index, (name, points) in enumerate(list(lines.items())[:_MOST_LINES]):
        x, y = np.array(sorted(points)).T
        y[np.isinf(y)] = np.nan
        series += [Series("line", x, y, numbered_style(index, 1.8), name), Series("dots", x, y, numbered_style(index))]
    sizes = padded(
        "Units in the test", np.array(study.sizes, float), LOG if max(study.sizes) > 8 * min(study.sizes) else LINEAR
    )
    if "coverage" in title:
        series.append(rule((sizes.low, sizes.high), (100 * study.confidence.level,) * 2, "Nominal"))
    heights = np.concatenate([s.y for s in series])
    finite = heights[np.isfinite(heights)]
    scale = LOG if len(finite) and 0 < 20 * finite.min() < finite.max() else LINEAR
    remark = (
        f"The first {_MOST_LINES} of {len(lines)} lines are drawn; the tables hold all."
        if len(lines) > _MOST_LINES
        else ""
    )
    return Chart(title, sizes, padded(title.split(": ")[-1], heights, scale, 0.08), tuple(series), remark)
