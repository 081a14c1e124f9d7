"""What the screening of a fleet says."""

from collections.abc import Iterator
from dataclasses import replace

from bbs_engine import screen_parts
from bbs_engine.errors import choose
from bbs_engine.parts import words
from bbs_engine.parts.screen import Part, Screen
from bbs_engine.tools.parts import part_conditions

from ...findings.findings import Findings, Offer, Tabulation, Text, answer_first, texts
from ...findings.fit_json import Typed, estimate_json
from ...findings.grid import Grid
from ...findings.origin import Origin
from ...toolkit.context import Context
from .charts import plots_of
from .choices import ScreenChoices
from .tables import MOST_REPORTED, full_grid, short_grid

_METHODS = (
    "Each part with two failures or more has its own Weibull fit, by maximum likelihood. A part with two established "
    "peaks answers by the model that shows them.",
    "Wear-out, early failures and the requirement's outcomes are found by Benjamini and Hochberg's rule, which holds "
    "down the share of false findings among those made. Two peaks need a larger lead the rarer they are in the fleet.",
    "Bounds and prediction intervals are likelihood-ratio ones. Each holds for its own part and assumes its model; "
    "they are not widened for the number of parts.",
)


def find(context: Context, choices: ScreenChoices) -> Iterator[Findings]:
    data, settings = context.data, context.settings

    def screened() -> Screen:
        by = [choices.by, choices.and_by] if choices.by else []
        return screen_parts(data, settings, by=by, within=choices.within, cost=choices.cost, progress=context.progress)

    screen = context.remember(("screen", context.signature(with_view=False)), screened)

    def opened(name: str) -> Offer:
        return Offer("Open", tool="analysis", conditions=part_conditions(data, screen.columns, screen[name].values))

    def on_screen() -> list[Grid]:
        grid = context.remember(("short grid", screen), lambda: short_grid(screen, screen.parts))
        return [
            replace(grid, selected=choices.plotted, note=f"{grid.note} Double-click a part to analyse it by itself.")
        ]

    first, *details = words.ranking_words(screen)
    yield Findings(
        [
            *answer_first([first, *details]),
            *texts("body", [words.requirement_words(screen), words.alarm_words(screen), words.borrowing_words(screen)]),
        ],
        [*_shape_wanted(screen), *texts("warning", words.warnings(screen))],
        plots_of(screen, Origin(data, screen.columns), choices.plotted),
        [
            Tabulation("parts", "Parts", on_screen, in_report=False, selects="plotted", opens=opened),
            Tabulation("bounds", "With all bounds", lambda: [full_grid(screen)], in_report=False, opens=opened),
            Tabulation(
                "leading", "Leading parts", lambda: [short_grid(screen, screen.parts[:MOST_REPORTED])], on_screen=False
            ),
        ],
        _METHODS,
        lambda: _json(screen, context.typed),
        in_force={"within": screen.horizon},
    )


def _shape_wanted(screen: Screen) -> list[Text]:
    if not words.lacks_shape(screen):
        return []
    settings = screen.settings
    models = tuple(dict.fromkeys([*settings.models, "weibull"]))
    offers = tuple(
        Offer(f"Assume shape {shape:g}", settings=replace(settings, models=models, fixed={"weibull": {"shape": shape}}))
        for shape in (1.0, 2.0)
    )
    text = "The fleet gives no Weibull shape to borrow, so the parts without a fit have no B10 and no forecast."
    return [Text("warning", text, offers, (choose("fix", "weibull.shape=2"),))]


def _json(screen: Screen, typed: Typed) -> dict[str, object]:
    def of_part(part: Part) -> dict[str, object]:
        answers = {
            kind: {key: estimate_json(part.answers[quantity]) for key, quantity in asked.items()}
            for kind, asked in typed.items()
        }
        return {
            "units": part.lives.units,
            "failures": part.lives.failed_units,
            "model": part.fit.model if part.fit else None,
            "borrows_shape": part.fit is None and screen.borrowed_shape is not None,
            "shape": part.shape and estimate_json(part.shape),
            "scale": part.scale and estimate_json(part.scale),
            **answers,
            "ageing": part.ageing,
            "peaks": part.peaks,
            "requirement": part.requirement,
            "beyond_data": words.is_met_only_beyond_data(screen, part),
            "at_risk": part.running,
            "coming_failures": estimate_json(part.coming_failures),
            "cost": estimate_json(part.cost) if screen.has_costs else None,
        }

    return {
        "order": [part.name for part in screen.parts],
        "parts": {part.name: of_part(part) for part in screen.parts},
        "within": screen.horizon,
        "borrowed_shape": screen.borrowed_shape and estimate_json(screen.borrowed_shape),
    }
