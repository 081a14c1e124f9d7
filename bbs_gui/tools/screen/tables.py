"""A row for each part: a short one to read, and a full one to export."""

import math
from collections.abc import Sequence

from bbs_engine import Estimate
from bbs_engine.parts import words
from bbs_engine.parts.screen import Part, Screen
from bbs_engine.wording import titled, with_unit

from ...findings import fit_tables
from ...findings.grid import Entry, Grid, Number, bound, whole, with_bounds

MOST_REPORTED = 50


def _note(screen: Screen) -> str:
    return f"Expected failures and cost are for the next {with_unit(screen.horizon, screen.unit, 6)}."


def _findings(screen: Screen, part: Part) -> list[Entry]:
    return [words.finding_words(part), words.outcome_words(screen, part).capitalize(), words.basis_words(screen, part)]


def short_grid(screen: Screen, parts: Sequence[Part]) -> Grid:
    rows: list[list[Entry]] = [
        [
            whole(rank),
            part.name,
            whole(part.lives.units),
            whole(part.lives.failed_units),
            *(Number(estimate.value if estimate else math.nan, 3) for estimate in (part.shape, part.scale, part.b10)),
            bound(part.b10.lower, 3),
            Number(part.coming_failures.value, decimals=1),
            Number(part.cost.value, 3),
            *_findings(screen, part),
        ]
        for rank, part in enumerate(parts, 1)
    ]
    headers = [
        "#",
        " / ".join(screen.columns),
        "Units",
        "Failed",
        "Shape",
        "Scale",
        "B10",
        "At least",
        "Expected",
        "Cost",
    ]
    is_whole = len(parts) == len(screen.parts)
    more = "" if is_whole else f" The exported table has all {len(screen.parts):,} parts."
    note = f'{_note(screen)} "At least" is the lower bound on B10, at {screen.settings.confidence.words}.{more}'
    title = "Parts" if is_whole else f"The first {len(parts)} parts"
    grid = Grid(title, [*headers, "Established", "Requirement", "Based on"], rows, note, [part.name for part in parts])
    return grid.without_empty_columns()


def full_grid(screen: Screen) -> Grid:
    unit, none = screen.unit, Estimate()
    rows: list[list[Entry]] = [
        [
            whole(rank),
            *part.values,
            *map(whole, (part.lives.units, part.lives.failed_units, part.running)),
            *(
                entry
                for estimate in (part.shape, part.scale, *part.answers.values(), part.coming_failures, part.cost)
                for entry in with_bounds(estimate or none)
            ),
            Number(part.price),
            *_findings(screen, part),
        ]
        for rank, part in enumerate(screen.parts, 1)
    ]
    answers = (fit_tables.quantity_title(quantity, unit) for quantity in screen.quantities)
    titles = ["Weibull shape", titled("Weibull scale", unit), *answers, "Expected failures", "Expected cost"]
    bounded = (header for title in titles for header in (title, f"{title}, lower", f"{title}, upper"))
    headers = ["#", *screen.columns, "Units", "Failed", "Running", *bounded, "Cost of a failure"]
    note = f"{_note(screen)} The bounds have {screen.settings.confidence.words}."
    keys = [part.name for part in screen.parts]
    grid = Grid("Parts with all bounds", [*headers, "Established", "Requirement", "Based on"], rows, note, keys)
    return grid.without_empty_columns()
