"""A table of results. Numbers stay numbers until the moment they are shown."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from bbs_engine import Confidence, Estimate
from bbs_engine.wording import number


@dataclass(frozen=True)
class Number:
    value: float
    digits: int = 5
    decimals: int | None = None
    infinite: str = "∞"

    def __str__(self) -> str:
        if math.isinf(self.value):
            return self.infinite if self.infinite != "∞" else number(self.value)
        if self.decimals is not None and abs(self.value) < 1e12:
            return f"{self.value:.{self.decimals}f}"
        # A probability just short of 1 must not be rounded to certainty.
        nines = int(-math.log10(1 - self.value)) if 0.999 < self.value < 1 else 0
        return number(self.value, min(max(self.digits, nines + 2), 15))


Entry: TypeAlias = Number | str


def bound(value: float, digits: int = 5) -> Number:
    return Number(value, digits, infinite="unbounded")


def whole(value: float) -> Number:
    return Number(value, decimals=0)


def with_bounds(estimate: Estimate) -> list[Entry]:
    return [Number(estimate.value), bound(estimate.lower), bound(estimate.upper)]


def bound_headers(confidence: Confidence) -> list[str]:
    return [f"{side} {confidence.percent}" for side in ("Lower", "Upper")]


@dataclass(frozen=True)
class Grid:
    """`keys` say what each row stands for, where a view needs to know, and `selected` is one of them."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    note: str = ""
    keys: Sequence[object] = ()
    colours: Sequence[str] = ()
    selected: object = None

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Number) for row in self.rows)

    def without_empty_columns(self) -> "Grid":
        kept = [i for i in range(len(self.headers)) if any(str(row[i]) not in ("", "–") for row in self.rows)] or [0]
        return replace(
            self, headers=[self.headers[i] for i in kept], rows=[[row[i] for i in kept] for row in self.rows]
        )

    def as_text(self) -> str:
        lines = [list(self.headers), *([str(entry) for entry in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        numeric = [self.is_numeric(i) for i in range(len(widths))]
        body = [
            "  ".join(
                text.rjust(width) if right else text.ljust(width)
                for text, width, right in zip(line, widths, numeric, strict=True)
            ).rstrip()
            for line in lines
        ]
        return "\n".join(filter(None, [self.title, *body, self.note]))


def for_export(grids: Iterable[Grid]) -> list[Grid]:
    """Those that have rows, and one of each title."""
    return list({grid.title: grid for grid in grids if grid.rows}.values())
