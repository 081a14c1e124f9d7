"""The calculator's answer, the same under each model, the kept answers and a life table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bbs_engine import Analysis, Confidence, Estimate, InputError, Quantity
from bbs_engine.conclusions.choice import plausible_words
from bbs_engine.inference.quantities import KINDS
from bbs_engine.verdict import Verdict, clause_about
from bbs_engine.wording import opening, titled

from ...findings import fit_tables, overlays
from ...findings.chart import Chart, Style, model_style
from ...findings.findings import Findings, Plot, Tabulation, answer_first, texts
from ...findings.fit_json import estimate_json
from ...findings.grid import Entry, Grid, Number, with_bounds
from ...findings.scales import LINEAR
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, life_in
from ...toolkit.pooling import qualified
from ...toolkit.stress_fits import life_in_use
from .choices import Asked

_MOST_ROWS = 200


def life_asked(context: Context, asked: Asked) -> UsedLife:
    is_under_stress = asked.stresses and context.recipe.data_sources
    return life_in_use(context, asked) if is_under_stress else life_in(context, stress_tool="calculator")


def lives(context: Context, asked: Asked) -> Mapping[str, UsedLife]:
    """By the one model that was asked for, if any."""
    used = life_asked(context, asked)
    is_one_model = used.analysis and asked.model in used.analysis.settings.models
    return {"": replace(used, life=used.fitted.adopting(asked.model)) if is_one_model else used}


def question_of(context: Context, asked: Asked) -> Quantity:
    return asked.quantity(_span(life_asked(context, asked)))


def _span(used: UsedLife) -> tuple[float, float]:
    if isinstance(used.life, Analysis):
        return used.life.data.span
    lives = used.life.ppf([0.01, 0.1, 0.5, 0.9])
    return (0.0, float(f"{lives[lives < np.inf].max(initial=0.0):.2g}") or 1.0)


def find(context: Context, asked: Asked) -> Iterator[Findings]:
    used = life_asked(context, asked)
    findings = (
        _from_degradation(used, asked) if used.degradation else _answered(used, asked, context.settings.quantities)
    )
    yield findings
    yield replace(findings, warnings=[*used.warnings(), *findings.warnings])


def _step(asked: Asked, end: float) -> float:
    return asked.table_step or float(np.diff([time for time, _ in LINEAR.ticks(0, end, 1000, lambda _: 10)])[0])


def _from_degradation(used: UsedLife, asked: Asked) -> Findings:
    """There is one model, and no failure to plot."""
    source, unit, where = used.degradation, used.unit, opening(used.label)
    assert source is not None
    quantity, end, confidence = (
        asked.quantity(_span(used)),
        asked.table_end or _span(used)[1],
        source.settings.confidence,
    )
    (answer,), step = source.answer([quantity]), _step(asked, end)
    curve = overlays.Curve(source.approach_name, Style(width=2.6), source.life)
    sure = "" if np.isnan([answer.lower, answer.upper]).all() else f", with {confidence.words}"
    headline = f"{where}{clause_about(quantity, answer, unit, is_first=not where)}{sure}."
    return Findings(
        answer_first([qualified(headline, used.pooled()), *used.remarks]),
        texts("warning", [answer.note]),
        [replace(plot, beside=False) for plot in reversed(overlays.three_views([curve], unit))],
        [Tabulation("life_table", "Life table", lambda: [_life_table(confidence, unit, source.answer, step, end)])],
        used.methods,
        lambda: {"question": quantity, "model": source.approach, "answer": estimate_json(answer)},
        {"model": {"": source.approach_name}},
        used.scope,
        in_force={KINDS[asked.kind].takes: quantity.at, "age": quantity.age, "table_step": step, "table_end": end},
    )


def _answered(used: UsedLife, asked: Asked, kept: Sequence[Quantity]) -> Findings:
    analysis, unit = used.fitted, used.unit
    quantity, where = asked.quantity(_span(used)), opening(used.label)
    model = asked.model if asked.model in analysis.settings.models else ""
    ask = partial(analysis.ask, model) if model else analysis.answer
    (answer,) = ask([quantity])
    if model:
        lead = [
            f"{where}{clause_about(quantity, answer, unit, is_first=not where)}.",
            f"The bounds assume that {analysis[model].fit.name} is right.",
        ]
    else:
        verdict = Verdict(analysis, (quantity,), where)
        lead = [
            *verdict.answer_words(),
            plausible_words([fit.name for fit in analysis.plausible_fits]) if analysis.plausible else "",
            *verdict.bound_words(),
        ]
    end = asked.table_end or (used.points or analysis.data).span[1]
    step = _step(asked, end)
    return Findings(
        used.lead(lead),
        texts("warning", [answer.note]),
        [Plot("models", "By model", lambda: [_by_model(analysis, quantity)])],
        [
            Tabulation("by_model", "By model", lambda: [fit_tables.by_model(analysis, [quantity])]),
            Tabulation("kept", "Kept answers", lambda: [fit_tables.answers("Kept answers", kept, ask(kept), analysis)]),
            Tabulation(
                "life_table",
                "Life table",
                lambda: [_life_table(analysis.settings.confidence, unit, ask, step, end)],
                in_report=asked.table_step is not None,
            ),
        ],
        used.methods,
        lambda: {
            "question": quantity,
            "model": model or analysis.model,
            "answer": estimate_json(answer),
            **used.json,
        },
        {"model": {"": "All plausible models", **{fit.model: fit.name for fit in analysis.fits}}},
        used.scope,
        in_force={KINDS[asked.kind].takes: quantity.at, "age": quantity.age, "table_step": step, "table_end": end},
    )


def _by_model(analysis: Analysis, quantity: Quantity) -> Chart:
    fits, title = analysis.plausible_fits, quantity.label(analysis.unit)
    estimates = {fit.name: analysis.ask(fit.model, [quantity])[0] for fit in fits}
    if not any(0 < estimate.value < np.inf for estimate in estimates.values()):
        return Chart.empty(title, "There is no estimate to draw.")
    axis_title = fit_tables.quantity_title(quantity, analysis.unit)
    return overlays.intervals(
        f"{title}, under each plausible model", axis_title, estimates, [model_style(fit.model) for fit in fits]
    )


def _life_table(
    confidence: Confidence, unit: str, ask: Callable[[Sequence[Quantity]], list[Estimate]], step: float, end: float
) -> Grid:
    if end / step > _MOST_ROWS:
        raise InputError(f"A life table has at most {_MOST_ROWS} rows. Lengthen its step.")
    times = (step * np.arange(1, int(end / step + 1e-9) + 1)).tolist()
    estimates = ask([Quantity(kind, time) for time in times for kind in ("reliability", "hazard")])
    rows: list[list[Entry]] = [
        [
            Number(time, 6),
            *with_bounds(reliability),
            Number(1 - reliability.value),
            *with_bounds(hazard),
            reliability.note,
        ]
        for time, reliability, hazard in zip(times, estimates[::2], estimates[1::2], strict=True)
    ]
    hazard_title = titled("Hazard", Quantity("hazard").unit(unit))
    headers = [
        titled("Time", unit),
        "Reliability",
        "Lower",
        "Upper",
        "Unreliability",
        hazard_title,
        "Lower",
        "Upper",
        "Note",
    ]
    return Grid("Life table", headers, rows, f"{confidence.describe()}.").without_empty_columns()
