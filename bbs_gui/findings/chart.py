"""A chart as a plain value, in the units of the data."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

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
    "#5FAF3C",
    "#CC6677",
    "#56B4E9",
    "#A6761D",
)
_DASHES: tuple[tuple[float, ...], ...] = ((7, 2), (5, 2), (1, 1.5), (5, 1.5, 1, 1.5), (2.5, 2), (9, 2))
INK = ""  # the theme's foreground
ALERT = "#E0342B"  # for a requirement, and for a point to beware of
MOST_POINTS = 1200

Shape: TypeAlias = Literal["circle", "square", "diamond", "triangle"]
_SHAPES: tuple[Shape, ...] = ("circle", "square", "diamond")  # a triangle is a suspension
# Where something lies in the frame: (0, 0) is flush with the top left corner, and (1, 1) with the bottom right.
Place: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class Style:
    colour: str = INK
    dashes: tuple[float, ...] = ()
    width: float = 1.3
    opacity: float = 1.0
    shape: Shape = "circle"


_RULE = Style(dashes=(4, 3), width=1.0, opacity=0.7)


def numbered_style(index: int, width: float = 1.6) -> Style:
    """For groups and the like, which are all equally the subject, so all solid."""
    return Style(_COLOURS[index % len(_COLOURS)], width=width, shape=_SHAPES[index % len(_SHAPES)])


def model_style(model: str, selected: bool = False) -> Style:
    """The model that speaks is solid and bold. The others are thin and dashed, to be told apart without colour."""
    index = list(FAMILIES).index(model)
    colour = _COLOURS[index % len(_COLOURS)]
    return Style(colour, width=2.6) if selected else Style(colour, _DASHES[index % len(_DASHES)], 1.2)


@dataclass(frozen=True, eq=False)
class Rows:
    """The row behind each point: its place in the table of a data set, or −1, and its number in the user's file."""

    data_set: str
    places: Array
    numbers: Array

    def select(self, which: Array | slice) -> "Rows":
        return Rows(self.data_set, self.places[which], self.numbers[which])


@dataclass(frozen=True, eq=False)
class Series:
    """NaN breaks a line. An area lies between `y` and `base`. A named series is in the legend."""

    kind: Literal["line", "area", "dots", "ticks", "crosses", "rings"]
    x: Array
    y: Array
    style: Style = Style()
    name: str = ""
    base: Array | None = None
    rows: Rows | None = None
    is_rug: bool = False  # if so, `y` is a share of the frame's height, whatever the axis
    at: "Callable[[Array], Series] | None" = None  # the same curve at other x, for an axis that the user has changed

    def select(self, which: Array | slice) -> "Series":
        base = None if self.base is None else self.base[which]
        return replace(self, x=self.x[which], y=self.y[which], base=base, rows=self.rows and self.rows.select(which))


def curve(function: Callable[[Array], Array], x: Array, style: Style, name: str = "") -> Series:
    def at(values: Array) -> Series:
        with np.errstate(all="ignore"):
            return Series("line", values, function(values), style, name, at=at)

    return at(x)


@dataclass(frozen=True)
class Reading:
    """What a chart says at one x. `y` is the height of its main curve there, if it has one."""

    x: float
    y: float
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Callout:
    """Text in a box within the frame. One with no `place` lies beside its `anchor`, which is in the data's units."""

    key: str
    lines: tuple[str, ...]
    place: Place | None = None
    anchor: tuple[float, float] | None = None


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
    box: tuple[str, ...] = ()  # the models, their parameters and the counts of units
    shows_box: bool = False
    legend_place: Place | Literal["below", "hidden"] = "below"
    probe: Callable[[float], Reading] | None = None  # an exact reading with its bounds, which may be slow
    callouts: tuple[Callout, ...] = ()
    usual: "Chart | None" = None  # as it was before the user's edits

    @classmethod
    def empty(cls, title: str, why: str) -> "Chart":
        return cls(title, Axis("", 0, 1), Axis("", 0, 1), remark=why)

    @property
    def legend(self) -> list[Series]:
        """The bold line comes first."""
        named = {series.name: series for series in self.series if series.name}
        return sorted(named.values(), key=lambda series: series.kind != "line" or series.style.width < 2)

    def placed(self, series: Series) -> tuple[Array, Array, Array | None]:
        """Positions along the axes. What runs far off the chart is held near it, since drawing it would be slow."""

        def held(axis: Axis, values: Array) -> Array:
            start, end = axis.ends
            return np.clip(axis.scale.place(values), start - 3 * (end - start), end + 3 * (end - start))

        bottom, top = self.y.ends
        return (
            held(self.x, series.x),
            bottom + series.y * (top - bottom) if series.is_rug else held(self.y, series.y),
            None if series.base is None else held(self.y, series.base),
        )

    @cached_property
    def points(self) -> list[tuple[Series, Array, Array]]:
        """Each series of symbols, with its positions along the axes."""
        symbols = (series for series in self.series if series.kind not in ("line", "area") and len(series.x))
        return [(series, *self.placed(series)[:2]) for series in symbols]


def padded(title: str, values: Array, scale: Scale = LINEAR, margin: float = 0.04) -> Axis:
    positions = scale.place(values)
    positions = positions[np.isfinite(positions)]
    start, end = (positions.min(), positions.max()) if len(positions) else (0.0, 1.0)
    spare = margin * (end - start) or 0.1 * abs(end) or 0.5
    return Axis(title, scale.value_at(start - spare), scale.value_at(end + spare), scale)


def thinned(count: int, most: int = MOST_POINTS) -> Array:
    """Which of `count` sorted points to keep: evenly spread, and dense in both tails."""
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


def level(y: float, x: Axis, name: str = "") -> Series:
    """A rule across the whole chart."""
    return curve(lambda values: np.full(len(values), y), np.array([x.low, x.high]), _RULE, name)


def rule(x: tuple[float, float], y: tuple[float, float], name: str = "") -> Series:
    return Series("line", np.array(x), np.array(y), _RULE, name)
