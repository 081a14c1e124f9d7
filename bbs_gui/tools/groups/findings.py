"""What a comparison of groups says."""

from collections.abc import Iterator, Mapping

from bbs_engine import InputError, compare_groups
from bbs_engine.comparison import group_words
from bbs_engine.comparison.groups import Comparison, ModelComparison
from bbs_engine.data.labels import TooManyValues
from bbs_engine.inference.quantities import B10
from bbs_engine.tools.groups import groups_in
from bbs_engine.wording import titled

from ...findings import fit_tables
from ...findings.chart import numbered_style
from ...findings.findings import Findings, Offer, Tabulation, answer_first, texts
from ...findings.fit_json import Typed, estimate_json, fit_json
from ...findings.grid import Entry, Grid, bound_headers, whole, with_bounds
from ...findings.methods import fitting_methods
from ...findings.origin import Origin
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, part_life
from ...toolkit.tool import Obstacle
from .charts import plots_of
from .choices import GroupChoices

_TESTS = {
    "all_equal": "All groups equal",
    "equal_shapes": "Equal shapes",
    "equal_scales": "Equal scales, given a common shape",
}
_METHOD = (
    "Groups are fitted separately, with a common shape and pooled, and these are compared by likelihood-ratio tests. "
    "The bounds in the first sentences hold for all groups together."
)


def _comparison(context: Context, choices: GroupChoices) -> Comparison:
    parts = context.data_in()
    by = choices.by if len(parts) == 1 or context.is_command else ""
    try:
        groups = groups_in(parts, by)
    except TooManyValues as error:
        way_on = "Or rank them all with bbs screen." if context.is_command else "Or screen them, which ranks them all."
        offers = [Offer("Screen the parts", tool="screen", choices={"by": by})] if by else []
        raise Obstacle(InputError(f"{error} {way_on}"), offers) from None
    context.progress.report(0.0, "Comparing the groups")
    baseline = choices.baseline if context.is_command or choices.baseline in groups.labels.names else ""
    return context.remember(
        (groups, context.settings, baseline), lambda: compare_groups(parts, context.settings, by=by, baseline=baseline)
    )


def _origins(context: Context, comparison: Comparison) -> dict[str, Origin]:
    parts, labels = context.data_in(), comparison.groups.labels
    if len(parts) > 1:
        return dict(zip(labels.names, map(Origin, parts), strict=True))
    return dict.fromkeys(labels.names, Origin(parts[0], (labels.column,)))


def lives(context: Context, choices: GroupChoices) -> Mapping[str, UsedLife]:
    comparison = _comparison(context, choices)
    analyses = context.remember(
        ("each group", comparison), lambda: {name: comparison.analysis_of(name) for name in comparison.groups.each}
    )
    origins = _origins(context, comparison)
    return {name: part_life(analysis, origins[name], f"for the group {name}") for name, analysis in analyses.items()}


def find(context: Context, choices: GroupChoices) -> Iterator[Findings]:
    comparison = _comparison(context, choices)
    best = comparison.models[0]
    yield Findings(
        answer_first(group_words.verdict(comparison)),
        texts("warning", group_words.warnings(comparison)),
        plots_of(comparison, _origins(context, comparison)),
        [
            Tabulation("groups", "Groups", lambda: [_groups(comparison)]),
            Tabulation("contrasts", "Against the baseline", lambda: [_contrasts(comparison)]),
            Tabulation("tests", "Tests", lambda: [_tests(comparison)]),
            Tabulation("parameters", "Parameters", lambda: [fit_tables.side_by_side("Group", best.each)]),
        ],
        [
            *fitting_methods([model.each[comparison.baseline].fit for model in comparison.models], comparison.settings),
            _METHOD,
        ],
        lambda: _json(comparison, context.typed),
        {"baseline": {name: name for name in comparison.groups.labels.names}},
        in_force={"by": comparison.groups.labels.column, "baseline": comparison.baseline},
    )


def _groups(comparison: Comparison) -> Grid:
    best, rows = comparison.models[0], list[list[Entry]]()
    for name, result in best.each.items():
        data, b10 = result.fit.data, comparison.answer(name, B10)
        note = b10.note if result.fit.status == "ok" else result.fit.message
        rows.append([name, whole(data.units), whole(data.failed_units), *with_bounds(b10), note])
    headers = [
        "Group",
        "Units",
        "Failures",
        titled("B10", best.unit),
        *bound_headers(comparison.settings.confidence),
        "Note",
    ]
    colours = [numbered_style(index).colour for index in range(len(rows))]
    return Grid(
        "Groups", headers, rows, "Each group by itself. The bounds cover every plausible model.", colours=colours
    ).without_empty_columns()


def _contrasts(comparison: Comparison) -> Grid:
    best = comparison.models[0]
    rows: list[list[Entry]] = [
        [name, *with_bounds(ratio), *with_bounds(best.b10_ratio(name)), *with_bounds(best.outlasts(name))]
        for name, ratio in best.life_ratios().items()
    ]
    headers = [
        "Group",
        *(text for title in ("Life ratio", "B10 ratio", "Outlasts") for text in (title, "Lower", "Upper")),
    ]
    note = (
        f"Against {comparison.baseline}, under {best.pooled.name}, one comparison at a time. The life "
        "ratio assumes a common shape. "
        f'"Outlasts" is the chance that a unit of the group outlasts one of {comparison.baseline}.'
    )
    return Grid("Against the baseline", headers, rows, note)


def _tests(comparison: Comparison) -> Grid:
    rows = [["None", *fit_tables.significance_row("Log-rank", comparison.log_rank)]]
    for model in comparison.plausible or comparison.models[:1]:
        rows += [
            [model.pooled.name, *fit_tables.significance_row(_TESTS[key], test)] for key, test in model.tests.items()
        ]
    note = "A p-value below 0.05 speaks against the statement. A dash means that the data cannot make the test."
    return Grid("Tests", ["Model", "Test", "Statistic", "df", "p"], rows, note)


def _json(comparison: Comparison, typed: Typed) -> dict[str, object]:
    def of_model(model: ModelComparison) -> dict[str, object]:
        contrasts = {
            name: {
                "life_ratio": estimate_json(ratio),
                "b10_ratio": estimate_json(model.b10_ratio(name)),
                "outlasts": estimate_json(model.outlasts(name)),
            }
            for name, ratio in model.life_ratios().items()
        }
        return {
            "model": model.model,
            "each": {name: fit_json(result, typed) for name, result in model.each.items()},
            "common_shape": {
                "status": model.common.status,
                "groups": model.groups.failing,
                "loglik": model.common.loglik,
            },
            "pooled": {"status": model.pooled.status, "loglik": model.pooled.loglik},
            "tests": model.tests,
            "against_baseline": contrasts,
        }

    each = comparison.groups.each
    return {
        "groups": {
            name: {"units": group.data.units, "failures": group.data.failed_units} for name, group in each.items()
        },
        "baseline": comparison.baseline,
        "recommended": comparison.plausible[0].model if comparison.plausible else None,
        "log_rank": comparison.log_rank,
        "fits": [of_model(model) for model in comparison.models],
    }
