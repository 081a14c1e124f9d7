"""What an analysis of failure modes says."""

from collections.abc import Iterator, Mapping
from functools import partial

from bbs_engine import Estimate, analyze_modes
from bbs_engine.comparison.modes import INDEPENDENCE, ModeAnalysis
from bbs_engine.comparison.system import SYSTEM_KINDS
from bbs_engine.errors import MissingChoice, Question, choose, concerns
from bbs_engine.tools.modes import mode_labels
from bbs_engine.wording import titled

from ...findings import fit_tables
from ...findings.chart import numbered_style
from ...findings.findings import Findings, Offer, Tabulation, answer_first, texts
from ...findings.fit_json import Typed, answers_json, estimate_json, fit_json
from ...findings.grid import Entry, Grid, Number, bound_headers, whole, with_bounds
from ...findings.methods import fitting_methods
from ...findings.origin import Origin
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, part_life
from ...toolkit.tool import Obstacle
from .charts import plots_of
from .choices import ModeChoices

_METHOD = (
    "Each mode is fitted with the failures by other modes as suspensions, and the system's reliability is the product "
    "of theirs. The shares observed are Aalen-Johansen estimates."
)


def _analysis(context: Context, choices: ModeChoices) -> ModeAnalysis:
    if not choices.by:
        raise MissingChoice("Choose the column that names each failure's mode.", choose("by"))
    merged, models = choices.merged, choices.models
    if not context.is_command:
        names = mode_labels(context.data, choices.by).names
        merged = {old: new for old, new in merged.items() if old in ("", *names)}
        models = {
            mode: model for mode, model in models.items() if mode in (*names, *merged.values()) and mode not in merged
        }
    context.progress.report(0.0, "Fitting each mode")
    try:
        return analyze_modes(context.data, context.settings, by=choices.by, merged=merged, models=models)
    except Question as error:
        if not concerns(error.remedies, ["no_mode"]):
            raise
        offer = Offer('Count such failures as the mode "Unknown"', choices={"merged": {**merged, "": "Unknown"}})
        raise Obstacle(error, [offer]) from None


def lives(context: Context, choices: ModeChoices) -> Mapping[str, UsedLife]:
    origin = Origin(context.data, (choices.by,))
    return {
        name: part_life(analysis, origin, f"for the mode {name}", name)
        for name, analysis in _analysis(context, choices).each.items()
    }


def find(context: Context, choices: ModeChoices) -> Iterator[Findings]:
    analysis = _analysis(context, choices)
    yield Findings(
        answer_first(analysis.verdict()),
        texts("warning", analysis.warnings()),
        plots_of(analysis, Origin(context.data, (choices.by,))),
        [
            Tabulation("modes", "Modes", lambda: [_modes(analysis)]),
            Tabulation("system", "System", lambda: [_system(analysis)]),
            Tabulation("parameters", "Parameters", lambda: [fit_tables.side_by_side("Mode", analysis.results)]),
            Tabulation("notes", "Notes", lambda: [fit_tables.notes(analysis.warnings())], in_report=False),
        ],
        [
            *fitting_methods([result.fit for result in analysis.results.values()], analysis.settings),
            _METHOD,
            INDEPENDENCE,
        ],
        lambda: _json(analysis, context.typed),
        {"modes": {name: name for name in mode_labels(context.data, choices.by).names}},
        in_force={"models": {name: analysis.results[name].fit.name for name in analysis.fitted}},
    )


def _modes(analysis: ModeAnalysis) -> Grid:
    rows: list[list[Entry]] = []
    for name, result in analysis.results.items():
        failures, without = result.fit.data.failed_units, analysis.b10.get(name, Estimate(note=result.fit.message))
        shares = (failures / analysis.modes.data.failed_units, analysis.shares[name])
        model = result.fit.name if name in analysis.fitted else ""
        rows.append(
            [
                name,
                model,
                whole(failures),
                *(Number(100 * share, decimals=1) for share in shares),
                *with_bounds(without),
                without.note,
            ]
        )
    headers = [
        "Mode",
        "Model",
        "Failures",
        "So far (%)",
        "In the end (%)",
        titled("B10 without it", analysis.unit),
        "Lower",
        "Upper",
        "Note",
    ]
    colours = [numbered_style(index).colour for index in range(len(rows))]
    note = "The shares are of the failures seen so far, and of all failures once every unit has failed."
    return Grid("Modes", headers, rows, note, colours=colours).without_empty_columns()


def _system(analysis: ModeAnalysis) -> Grid:
    quantities = [q for q in fit_tables.headline_quantities(analysis.settings) if q.kind in SYSTEM_KINDS]
    rows: list[list[Entry]] = [
        [
            f"Without {name}" if name else "As it is",
            fit_tables.quantity_title(quantity, analysis.unit),
            *with_bounds(estimate),
            estimate.note,
        ]
        for name in (None, *analysis.fitted)
        for quantity, estimate in zip(quantities, analysis.answer(quantities, name), strict=True)
    ]
    headers = ["System", "Quantity", "Estimate", *bound_headers(analysis.settings.confidence), "Note"]
    return Grid("System", headers, rows, INDEPENDENCE).without_empty_columns()


def _json(analysis: ModeAnalysis, typed: Typed) -> dict[str, object]:
    observed, times = analysis.modes.observed, {key: quantity.at for key, quantity in typed["reliability"].items()}

    def of_mode(index: int, name: str) -> dict[str, object]:
        seen = (
            observed.estimates(index, list(times.values()), analysis.settings.confidence)
            if observed
            else [Estimate()] * len(times)
        )
        return {
            "failures": analysis.results[name].fit.data.failed_units,
            "fit": fit_json(analysis.results[name], typed),
            "share": analysis.shares[name],
            "observed": dict(zip(times, map(estimate_json, seen), strict=True)),
        }

    return {
        "modes": {name: of_mode(index, name) for index, name in enumerate(analysis.results)},
        "fix_first": analysis.fix_first,
        "system": answers_json(analysis.answer, typed),
        "without": {name: answers_json(partial(analysis.answer, without=name), typed) for name in analysis.fitted},
    }
