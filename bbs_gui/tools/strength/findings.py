"""The chance of failure, and a plot of the overlap."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bbs_engine import Distribution
from bbs_engine.comparison.overlap import bounded_chance
from bbs_engine.conclusions.envelope import envelope
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.settings import for_covariates

from ...document.project import Project
from ...findings.chart import Axis, Chart, Series, Style, numbered_style, padded
from ...findings.findings import Findings, Plot, Tabulation, answer_first
from ...findings.fit_json import estimate_json
from ...findings.grid import Entry, Grid, bound_headers, with_bounds
from ...toolkit.sources import Life, plausible_lives
from ...toolkit.tool import MissingChoice
from ...work.context import Context, Store
from .choices import Sides

_ASSUMED = "It assumes one load, independent of the strength. The tails decide, so the choice of model matters."


def _lives(context: Context, sides: Sides, side: str) -> list[Life]:
    """That side's recommended model, and then its other plausible ones."""
    if source := getattr(sides, side):
        return plausible_lives(context, source)
    table, model = context.table, getattr(sides, f"{side}_model")
    headed = [name for name in table.names if side in name.casefold()]
    if not (name := getattr(sides, f"{side}_column") or (headed[0] if len(headed) == 1 else "")):
        raise MissingChoice(
            f"Choose the column of the {side}, or type its distribution.",
            f"--{side}-column COLUMN or --{side} MODEL:P1,P2",
        )
    settings = replace(for_covariates(context.project.settings), requirement=None)
    project = Project(
        table,
        Roles({"time": table.column(name).name}, left_out_values=context.project.roles.left_out_values),
        replace(settings, models=(model,) if model else settings.models),
    )
    return plausible_lives(Context(project, context.store.remember(f"{side} store", table, Store), context.progress))


def find(context: Context, sides: Sides) -> Iterator[Findings]:
    stresses, strengths = (_lives(context, sides, side) for side in ("stress", "strength"))
    confidence = context.project.settings.confidence
    pairs = [(stress, strength) for stress in stresses[:3] for strength in strengths[:3]]
    chances = [bounded_chance([life.fit or life.distribution for life in pair], confidence) for pair in pairs]
    chance, (stress, strength) = envelope(chances), pairs[0]
    rows: list[list[Entry]] = [[a.name, b.name, *with_bounds(own)] for (a, b), own in zip(pairs, chances, strict=True)]
    grid = Grid(
        "Chance of failure", ["Stress", "Strength", "Chance", *bound_headers(confidence)], rows
    ).without_empty_columns()
    covered = " The bounds cover the other plausible models too." if len(pairs) > 1 else ""
    lead = [
        f"The stress exceeds the strength with a chance of {chance.words()}."
        if math.isfinite(chance.value)
        else chance.note,
        f"The stress is {stress.name} and the strength {strength.name}.{covered}",
        _ASSUMED,
    ]
    yield Findings(
        answer_first(lead),
        plots=[Plot("overlap", "Overlap", lambda: [_overlap(stress.distribution, strength.distribution)])],
        tables=[Tabulation("chances", "By model", lambda: [grid])],
        methods=["The chance is the integral of the stress's density times the strength's distribution function."],
        json=lambda: {
            "probability_of_failure": estimate_json(chance),
            "reliability": 1 - chance.value,
            "fits": [
                {
                    "stress": a.distribution.key,
                    "strength": b.distribution.key,
                    "probability_of_failure": estimate_json(own),
                }
                for (a, b), own in zip(pairs, chances, strict=True)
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
