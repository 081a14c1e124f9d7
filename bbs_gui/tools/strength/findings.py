"""The chance of failure, and a plot of the overlap."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bbs_engine import Data, Distribution, stress_against_strength
from bbs_engine.decisions.lives import distribution_name
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.settings import for_covariates
from bbs_engine.tools.population import analysis_of
from bbs_engine.tools.shared_unit import shared_unit

from ...findings.chart import Axis, Chart, Series, Style, numbered_style, padded
from ...findings.findings import Findings, Plot, Tabulation, answer_first
from ...findings.fit_json import estimate_json
from ...findings.grid import Entry, Grid, bound_headers, with_bounds
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, life_in
from .choices import SIDES, Sides

_ASSUMED = "It assumes one load, independent of the strength. The tails decide, so the choice of model matters."


def _column(data: Data, sides: Sides, side: str) -> str:
    headed = [name for name in data.data_set.table.names if side in name.casefold()]
    return getattr(sides, f"{side}_column") or (headed[0] if len(headed) == 1 else "")


def _side(context: Context, sides: Sides, side: str) -> UsedLife:
    if not (parts := context.data_in(side)):
        return life_in(context, side)
    data, model = parts[0], getattr(sides, f"{side}_model")
    if not (name := _column(data, sides, side)):
        raise MissingChoice(
            f"Choose the column of the {side}, or type its distribution.",
            choose(f"{side}_column"),
            choose(side, "MODEL:P1,P2"),
        )
    settings = replace(for_covariates(context.settings), requirement=None)
    settings = replace(settings, models=(model,) if model else settings.models)
    return UsedLife(analysis_of(data.column(name), settings, progress=context.progress))


def find(context: Context, sides: Sides) -> Iterator[Findings]:
    used = [_side(context, sides, side) for side in SIDES]
    shared_unit({f"The {side}": life.unit for side, life in zip(SIDES, used, strict=True)})
    result = stress_against_strength(used[0].life, used[1].life)
    pairs, chance, confidence = result.by_pair, result.probability_of_failure, result.confidence
    stress, strength = next(iter(pairs))
    rows: list[list[Entry]] = [
        [load.name, capacity.name, *with_bounds(each)] for (load, capacity), each in pairs.items()
    ]
    grid = Grid(
        "Chance of failure", ["Stress", "Strength", "Chance", *bound_headers(confidence)], rows
    ).without_empty_columns()
    covered = " The bounds cover the other plausible models too." if len(pairs) > 1 else ""
    lead = [
        f"The stress exceeds the strength with a chance of {chance.words()}."
        if math.isfinite(chance.value)
        else chance.note,
        f"The stress is {distribution_name(stress.distribution)} and the strength "
        f"{distribution_name(strength.distribution)}.{covered}",
        _ASSUMED,
    ]
    yield Findings(
        answer_first(lead),
        [text for life in used for text in life.warnings()],
        scope=[words for life in used for words in life.scope],
        plots=[Plot("overlap", "Overlap", lambda: [_overlap(stress.distribution, strength.distribution)])],
        tables=[Tabulation("chances", "By model", lambda: [grid])],
        methods=["The chance is the integral of the stress's density times the strength's distribution function."],
        in_force={f"{side}_column": _column(data, sides, side) for side in SIDES for data in context.data_in(side)},
        json=lambda: {
            "probability_of_failure": estimate_json(chance),
            "reliability": 1 - chance.value,
            "fits": [
                {
                    "stress": load.distribution.key,
                    "strength": capacity.distribution.key,
                    "probability_of_failure": estimate_json(each),
                }
                for (load, capacity), each in pairs.items()
            ],
        },
    )


def _overlap(stress: Distribution, strength: Distribution) -> Chart:
    x = padded("Stress or strength", np.concatenate([side.ppf([0.001, 0.995]) for side in (stress, strength)]))
    values = np.linspace(x.low, x.high, 500)
    low, high = stress.pdf(values), strength.pdf(values)
    series = (
        Series("area", values, np.minimum(low, high), Style(opacity=0.3), "Overlap", 0 * values),
        Series("line", values, low, numbered_style(0, 2.2), "Stress"),
        Series("line", values, high, numbered_style(1, 2.2), "Strength"),
    )
    remark = "Failures come from the overlap, but its area is not their chance."
    return Chart("Stress and strength", x, Axis("Density", 0.0, 1.08 * max(low.max(), high.max())), series, remark)
