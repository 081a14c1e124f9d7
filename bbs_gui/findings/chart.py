"""A chart as a plain value, in the units of the data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bbs_engine.distributions import FAMILIES
from bbs_engine.numerics.arrays import Array

from .scales import LINEAR, Scale

# Okabe and Ito's colours, then Paul Tol's: told apart by colour-blind readers, and visible on white and on dark.
_COLOURS = (
    "#D55E00",
    "#1F83C4",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#8064E0",
    "#999933",
    "#AA4499",
    "#44AA99",
    "#888888",
    "#CC6677",
    "#56B4E9",
    "#A6761D",
)
_DASHES: tuple[tuple[float, ...], ...] = ((), (5, 2), (1, 1.5), (5, 1.5, 1, 1.5), (2.5, 2), (9, 2))
INK = ""  # the theme's foreground
MOST_POINTS = 1200


@dataclass(frozen=True)
class Style:
    colour: str = INK
    dashes: tuple[float, ...] = ()
    width: float = 1.3
    opacity: float = 1.0


def numbered_style(index: int, width: float = 1.6) -> Style:
    return Style(_COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)], width)


def model_style(model: str, selected: bool = False) -> Style:
    return numbered_style(list(FAMILIES).index(model), 2.8 if selected else 1.1)


@dataclass(frozen=True, eq=False)
class Series:
    """NaN breaks a line. An area lies between `y` and `base`. A named series is in the legend."""

    kind: Literal["line", "area", "dots", "ticks", "crosses", "rings"]
    x: Array
    y: Array
    style: Style = Style()
    name: str = ""
    base: Array | None = None
    rows: Array | None = None  # each point's row in the user's file


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    scale: Scale = LINEAR

    @property
    def ends(self) -> tuple[float, float]:
        start, end = (float(position) for position in self.scale.place((self.low, self.high)))
        if not np.isfinite([start, end]).all():
            return 0.0, 1.0
        return (start, end) if end > start else (start - 0.5, start + 0.5)


@dataclass(frozen=True, eq=False)
class Chart:
    """`remark` says how to read it, or, without series, why there is nothing to draw."""

    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...] = ()
    remark: str = ""
    ruled: bool = False  # with the fine lines of probability paper
    box: tuple[str, ...] = ()  # lines of text for a corner

    @classmethod
    def empty(cls, title: str, why: str) -> "Chart":
        return cls(title, Axis("", 0, 1), Axis("", 0, 1), remark=why)

    @property
    def legend(self) -> list[Series]:
        return list({series.name: series for series in self.series if series.name}.values())

    def placed(self, series: Series) -> tuple[Array, Array, Array | None]:
        """Positions along the axes. What runs far off the chart is held near it, since drawing it would be slow."""

        def held(axis: Axis, values: Array) -> Array:
            start, end = axis.ends
            return np.clip(axis.scale.place(values), start - 3 * (end - start), end + 3 * (end - start))

        return (
            held(self.x, series.x),
            held(self.y, series.y),
            None if series.base is None else held(self.y, series.base),
        )


def padded(title: str, values: Array, scale: Scale = LINEAR, margin: float = 0.04) -> Axis:
    positions = scale.place(values)
    positions = positions[np.isfinite(positions)]
    start, end = (positions.min(), positions.max()) if len(positions) else (0.0, 1.0)
    spare = margin * (end - start) or 0.1 * abs(end) or 0.5
    return Axis(title, scale.value_at(start - spare), scale.value_at(end + spare), scale)


def thinned(count: int, most: int = MOST_POINTS) -> Array:
    """Which of `count` sorted points to draw: evenly spread, and dense in both tails."""
    if count <= most:
        return np.arange(count)
    tail = np.geomspace(1, count / 2, most // 4).astype(int) - 1
    return np.unique(np.concatenate([tail, count - 1 - tail, np.linspace(0, count - 1, most // 2).astype(int)]))


def bars(edges: Array, heights: Array, name: str) -> list[Series]:
    x = np.repeat(edges, 3)[1:-1]
    y = np.append(np.column_stack([0 * heights, heights, heights]).ravel(), 0.0)
    y = np.nan_to_num(y)
    return [
        Series("area", x, y, Style(opacity=0.13), name, 0 * y),
        Series("line", x, y, Style(width=0.8, opacity=0.35)),
    ]


def rule(x: tuple[float, float], y: tuple[float, float], name: str = "") -> Series:
    return Series("line", np.array(x), np.array(y), Style(dashes=(4, 3), width=1.0, opacity=0.7), name)
