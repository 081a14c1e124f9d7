"""The calculator's answer, the same under each model, the kept answers and a life table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bbs_engine import Analysis, Estimate, InputError, LifeData, Quantity
from bbs_engine.conclusions.choice import plausible_words
from bbs_engine.regression.words import reach_words
from bbs_engine.verdict import Verdict, clause_about
from bbs_engine.wording import titled

from ...findings import fit_tables, overlays
from ...findings.chart import Chart, model_style
from ...findings.findings import Findings, Plot, Tabulation, answer_first, texts
from ...findings.fit_json import estimate_json
from ...findings.grid import Entry, Grid, Number, with_bounds
from ...findings.methods import fitting_methods
from ...findings.scales import LINEAR
from ...toolkit.sources import decision_doubts, decision_lead
from ...toolkit.stress_fits import STRESS_METHOD, assumption_words, stress_doubts, under_stress
from ...work.context import Context
from .choices import Asked

_MOST_ROWS = 200


def find(context: Context, asked: Asked) -> Iterator[Findings]:
    if asked.stresses:
        yield from _at_stress(context, asked)
        return
    found = _answered(context.analysis, asked, context.extraction.data)
    found = replace(found, lead=decision_lead([text.text for text in found.lead], context))
    yield found
    yield replace(found, warnings=[*decision_doubts(context, "calculator"), *found.warnings])


def _at_stress(context: Context, asked: Asked) -> Iterator[Findings]:
    result = under_stress(context, asked)
    design, assumed = result.design, assumption_words(asked)
    last_age = result.in_use(result.best).span[1] if result.best and result.best.distribution else None
    asked = replace(asked, table_end=asked.table_end or last_age)
    plain = _answered(result.analysis, asked, context.extraction.data, f"At {design.label(result.use)}, ")
    found = replace(
        plain,
        lead=[*plain.lead, *texts("body", [reach_words(result), assumed])],
        methods=[*plain.methods, STRESS_METHOD, assumed],
        json=lambda: {**plain.json(), "use": design.stresses_at(result.use)},
    )
    yield found
    yield replace(found, warnings=[*stress_doubts(result, asked, "calculator"), *found.warnings])


def _answered(analysis: Analysis, asked: Asked, data: LifeData, where: str = "") -> Findings:
    quantity, unit = asked.quantity(data), analysis.unit
    model = asked.model if asked.model in analysis.settings.models else ""
    ask = partial(analysis.ask, model) if model else analysis.answer
    (found,) = ask([quantity])
    if model:
        lead = [
            f"{where}{clause_about(quantity, found, unit, is_first=not where)}.",
            f"The bounds assume that {analysis[model].fit.name} is right.",
        ]
    else:
        verdict = Verdict(analysis, (quantity,), where)
        lead = [
            *verdict.answer_words(),
            plausible_words([fit.name for fit in analysis.plausible_fits]) if analysis.plausible else "",
            *verdict.bound_words(),
        ]
    kept = analysis.settings.quantities
    return Findings(
        answer_first(lead),
        texts("warning", [found.note]),
        [Plot("models", "By model", lambda: [_by_model(analysis, quantity)])],
        [
            Tabulation("by_model", "By model", lambda: [fit_tables.by_model(analysis, [quantity])]),
            Tabulation("kept", "Kept answers", lambda: [fit_tables.answers("Kept answers", kept, ask(kept), analysis)]),
            Tabulation(
                "life_table",
                "Life table",
                lambda: [_life_table(analysis, ask, asked)],
                in_report=asked.table_step is not None,
            ),
        ],
        fitting_methods(analysis.fits, analysis.settings),
        lambda: {"question": quantity, "model": model or analysis.recommended, "answer": estimate_json(found)},
        {"model": {"": "All plausible models", **{fit.model: fit.name for fit in analysis.fits}}},
    )


def _by_model(analysis: Analysis, quantity: Quantity) -> Chart:
    fits, title = analysis.plausible_fits, quantity.label(analysis.unit)
    found = {fit.name: analysis.ask(fit.model, [quantity])[0] for fit in fits}
    if not any(0 < estimate.value < np.inf for estimate in found.values()):
        return Chart.empty(title, "There is no estimate to draw.")
    axis_title = fit_tables.quantity_title(quantity, analysis.unit)
    return overlays.intervals(
        f"{title}, under each plausible model", axis_title, found, [model_style(fit.model) for fit in fits]
    )


def _life_table(analysis: Analysis, ask: Callable[[Sequence[Quantity]], list[Estimate]], asked: Asked) -> Grid:
    end = asked.table_end or analysis.data.span[1]
    step = asked.table_step or float(np.diff([time for time, _ in LINEAR.ticks(0, end, 1000, lambda _: 10)])[0])
    if end / step > _MOST_ROWS:
        raise InputError(f"A life table has at most {_MOST_ROWS} rows. Lengthen its step.")
    times, unit = (step * np.arange(1, int(end / step + 1e-9) + 1)).tolist(), analysis.unit
    found = ask([Quantity(kind, time) for time in times for kind in ("reliability", "hazard")])
    rows: list[list[Entry]] = [
        [
            Number(time, 6),
            *with_bounds(reliability),
            Number(1 - reliability.value),
            *with_bounds(hazard),
            reliability.note,
        ]
        for time, reliability, hazard in zip(times, found[::2], found[1::2], strict=True)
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
    return Grid("Life table", headers, rows, f"{analysis.settings.confidence.describe()}.").without_empty_columns()
