"""What an analysis of failure modes says."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from bbs_engine import Estimate, analyze_modes
from bbs_engine.comparison.modes import INDEPENDENCE, ModeAnalysis
from bbs_engine.comparison.system import SYSTEM_KINDS
from bbs_engine.errors import MissingChoice, Question, choose, concerns
from bbs_engine.regression import words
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
from ...toolkit.stress_fits import STRESS_METHOD, assumption_words, levels_left_out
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
        return analyze_modes(
            context.data,
            context.settings,
            by=choices.by,
            merged=merged,
            models=models,
            stresses=choices.stresses,
            without_levels=levels_left_out(context, choices),
        )
    except Question as error:
        if not concerns(error.remedies, ["no_mode"]):
            raise
        offer = Offer('Count such failures as the mode "Unknown"', choices={"merged": {**merged, "": "Unknown"}})
        raise Obstacle(error, [offer]) from None


def _origin(context: Context, choices: ModeChoices) -> Origin:
    return Origin(context.data, (choices.by,), has_own_times=not choices.stresses)


def lives(context: Context, choices: ModeChoices) -> Mapping[str, UsedLife]:
    analysis, origin = _analysis(context, choices), _origin(context, choices)

    def life(name: str) -> UsedLife:
        used = part_life(analysis.each[name], origin, f"for the mode {name} {analysis.where}".strip(), name)
        if (test := analysis.accelerated.get(name)) is None:
            return used
        return replace(
            used,
            warnings=lambda: [*used.warnings(), *texts("warning", words.warnings(test))],
            points=analysis.lives_of(name),
            assumptions=[STRESS_METHOD, assumption_words(choices)],
            remarks=[*used.remarks, words.reach_words(test), assumption_words(choices)],
            json={"use": analysis.use},
        )

    return {name: life(name) for name in analysis.each}


def find(context: Context, choices: ModeChoices) -> Iterator[Findings]:
    analysis = _analysis(context, choices)
    assumed = [assumption_words(choices)] if choices.stresses else []
    yield Findings(
        answer_first([*analysis.verdict(), *assumed]),
        texts("warning", analysis.warnings()),
        plots_of(analysis, _origin(context, choices)),
        [
            Tabulation("modes", "Modes", lambda: [_modes(analysis)]),
            Tabulation("system", "System", lambda: [_system(analysis)]),
            *[Tabulation("acceleration", "Acceleration", lambda: [_acceleration(analysis)])] * bool(assumed),
            Tabulation("parameters", "Parameters", lambda: [fit_tables.side_by_side("Mode", analysis.results)]),
            Tabulation("notes", "Notes", lambda: [fit_tables.notes(analysis.warnings())], in_report=False),
        ],
        [
            *fitting_methods([result.fit for result in analysis.results.values()], analysis.settings),
            _METHOD,
            *([f"For each mode by itself: {STRESS_METHOD}", *assumed] if assumed else []),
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


def _acceleration(analysis: ModeAnalysis) -> Grid:
    rows: list[list[Entry]] = []
    for name in analysis.fitted:
        test = analysis.accelerated[name]
        meanings = {stress.column: stress.kind.slope_name for stress in test.design.stresses}
        rows += [
            [name, stress, *with_bounds(slope), slope.note or meanings.get(stress, "Log life ratio")]
            for stress, slope in test.signed_slopes.items()
        ]
    headers = ["Mode", "Stress", "Slope", *bound_headers(analysis.settings.confidence), "Meaning"]
    reach = (f"{name}: {words.reach_words(analysis.accelerated[name])}" for name in analysis.fitted[:4])
    return Grid("Acceleration", headers, rows, " ".join(reach))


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
        test = analysis.accelerated.get(name)
        return {
            **({"slopes": {key: estimate_json(slope) for key, slope in test.signed_slopes.items()}} if test else {}),
            "failures": analysis.results[name].fit.data.failed_units,
            "fit": fit_json(analysis.results[name], typed),
            "share": analysis.shares[name],
            "observed": dict(zip(times, map(estimate_json, seen), strict=True)),
        }

    return {
        "modes": {name: of_mode(index, name) for index, name in enumerate(analysis.results)},
        **({"use": analysis.use} if analysis.use else {}),
        "fix_first": analysis.fix_first,
        "system": answers_json(analysis.answer, typed),
        "without": {name: answers_json(partial(analysis.answer, without=name), typed) for name in analysis.fitted},
    }
