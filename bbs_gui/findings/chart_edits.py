"""What the user has changed on an analysis's charts. These values are saved with it, and outlive its data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from .chart import Chart, Place

BOX, LEGEND = "box", "legend"


@dataclass(frozen=True)
class AxisEdits:
    """What is empty or None is automatic.

    `made_for` is the axis's automatic title, which names its unit. Under another, a range or a title would be wrong.
    """

    made_for: str = ""
    title: str = ""
    low: float | None = None
    high: float | None = None
    scale: str = ""


@dataclass(frozen=True)
class Note:
    text: str = ""
    place: Place = (0.5, 0.1)


@dataclass(frozen=True)
class Marker:
    """Only its x is kept, so what it says follows the data and the model."""

    at: float = 0.0
    place: Place | None = None


@dataclass(frozen=True)
class ChartEdits:
    title: str = ""
    x: AxisEdits = AxisEdits()
    y: AxisEdits = AxisEdits()
    legend: Place | Literal["below", "hidden"] | None = None
    shows_box: bool | None = None
    box_place: Place = (0.0, 0.0)
    notes: tuple[Note, ...] = ()
    markers: tuple[Marker, ...] = ()

    def suited_to(self, chart: Chart) -> "ChartEdits":
        """Without the edits of an axis that now shows something else."""
        x, y = (
            edits if edits.made_for == axis.title else AxisEdits(axis.title)
            for edits, axis in ((self.x, chart.x), (self.y, chart.y))
        )
        return replace(self, x=x, y=y, markers=self.markers if x is self.x else ())

    def with_axis(self, name: str, **changes: Any) -> "ChartEdits":
        axis: dict[str, Any] = {name: replace(getattr(self, name), **changes)}
        return replace(self, **axis)

    def with_usual_ranges(self) -> "ChartEdits":
        return self.with_axis("x", low=None, high=None).with_axis("y", low=None, high=None)

    @property
    def movable(self) -> dict[str, Note | Marker]:
        """The notes and the markers, by the keys of their callouts."""
        notes = {f"note {index}": note for index, note in enumerate(self.notes)}
        return {**notes, **{f"marker {index}": marker for index, marker in enumerate(self.markers)}}

    def with_part(self, key: str, part: Note | Marker | None) -> "ChartEdits":
        """In place of the one with that key, or else as a new one. None removes it."""
        parts = (self.movable | {key: part}).values()
        return replace(
            self,
            notes=tuple(part for part in parts if isinstance(part, Note)),
            markers=tuple(part for part in parts if isinstance(part, Marker)),
        )

    def moved(self, key: str, place: Place) -> "ChartEdits":
        if key in (BOX, LEGEND):
            return replace(self, box_place=place) if key == BOX else replace(self, legend=place)
        return self.with_part(key, replace(self.movable[key], place=place)) if key in self.movable else self

    def without(self, key: str) -> "ChartEdits":
        if key in (BOX, LEGEND):
            return replace(self, shows_box=False) if key == BOX else replace(self, legend="hidden")
        return self.with_part(key, None)


@dataclass(frozen=True)
class PlotEdits:
    """Of one analysis. `colour_by` names a column."""

    charts: Mapping[str, ChartEdits] = field(default_factory=dict)
    colour_by: str = ""

    def of(self, plot: str, index: int) -> ChartEdits:
        return self.charts.get(f"{plot}.{index}", ChartEdits())

    def with_chart(self, plot: str, index: int, edits: ChartEdits) -> "PlotEdits":
        return replace(self, charts={**self.charts, f"{plot}.{index}": edits})
