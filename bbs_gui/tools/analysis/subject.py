"""What the charts of an analysis share: which models are drawn, over which times, with which bands and marks."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from bbs_engine import Analysis, Distribution, Fit, LifeData, Quantity
from bbs_engine.cache import Cache
from bbs_engine.conclusions.influence import Influence, influences
from bbs_engine.inference.quantities import KINDS
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from ...findings.chart import Axis, Series, Style, model_style
from ...findings.scales import LINEAR, LOG
from .choices import PlotOptions

Curve = Callable[[Distribution, Array], Array]

_BAND_TIMES, _MARKED_UNITS = 30, 3
_REQUIREMENT = "Required life"
REQUIRED = Style("#C00000", (3, 2), 1.6)


def selected_model(analysis: Analysis, options: PlotOptions) -> str:
    return (
        options.model
        if options.model in analysis.settings.models
        else analysis.recommended or analysis.results[0].fit.model
    )


@dataclass(frozen=True, eq=False)
class Subject:
    analysis: Analysis
    options: PlotOptions
    driving: int | None = None  # the index in the data of a unit that alone decides the answer
    remember: Callable[[Any, Callable[[], Any]], Any] = field(default_factory=lambda: Cache().remember)

    @property
    def data(self) -> LifeData:
        return self.analysis.data

    @cached_property
    def fit(self) -> Fit:
        return self.analysis[selected_model(self.analysis, self.options)].fit

    @property
    def influences(self) -> list[Influence]:
        """On the recommended model."""
        if self.analysis.recommended is None or not self.data.failed_units:
            return []
        fit = self.analysis[self.analysis.recommended].fit
        return self.remember(("influences", fit), lambda: influences(fit))

    def influence_marks(self, height: Callable[[Array], Array]) -> list[Series]:
        """Rings around the units that sway the fit most. `height` places one from its index in the data."""
        indexes = [unit.index for unit in self.influences[:_MARKED_UNITS]] if self.options.influence else []
        chosen = np.array(list(dict.fromkeys([*([] if self.driving is None else [self.driving]), *indexes])), int)
        if not len(chosen):
            return []
        rows = self.data.rows[chosen]
        name = f"Sways the fit most: {'row' if len(rows) == 1 else 'rows'} {', '.join(map(str, rows))}"
        return [
            Series(
                "rings", self.data.last_seen[chosen], height(chosen), Style(REQUIRED.colour, width=1.8), name, rows=rows
            )
        ]

    @cached_property
    def drawn(self) -> list[tuple[Fit, Distribution]]:
        """The selected one comes last, so that it lies on top."""
        others = self.analysis.fits if self.options.all_models else self.analysis.plausible_fits
        fits = [*(fit for fit in others if fit is not self.fit), self.fit]
        return [(fit, fit.distribution) for fit in fits if fit.distribution is not None]

    @cached_property
    def marked(self) -> list[tuple[str, float]]:
        """The kept answers and the requirement that have a place on the time axis."""
        marks = []
        for quantity in self.analysis.settings.quantities if self.options.marks else ():
            value = self.analysis.ask(self.fit.model, [quantity], bounded=False)[0].value
            time = (
                value
                if KINDS[quantity.kind].is_lifetime
                else quantity.at
                if KINDS[quantity.kind].takes == "time"
                else np.nan
            )
            if 0 < time < np.inf and not np.isnan(value):
                marks.append((quantity.label(self.analysis.unit), time))
        if requirement := self.analysis.settings.requirement:
            marks.append((_REQUIREMENT, requirement.life))
        return marks

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The times to cover: the data and the marks, with a margin."""
        times = [*self.data.span, *(time for _, time in self.marked)]
        first, last = min(times), max(times)
        margin = np.clip((last / first) ** 0.07, 1.001, 1.6) if last > first else 1.5
        return first / (2.0 if self.data.is_left_censored.any() else margin), last * margin

    def time_axis(self, logarithmic: bool | None = None) -> Axis:
        first, last = self.reach
        title = titled("Time", self.analysis.unit)
        if self.options.log_time if logarithmic is None else logarithmic:
            return Axis(title, first, last, LOG)
        last = min(last, 1.08 * max([self.data.span[1], *(time for _, time in self.marked)]))
        return Axis(title, 0.0 if first < 0.3 * last else first - 0.06 * (last - first), last, LINEAR)

    def times(self, axis: Axis) -> Array:
        start, end = axis.ends
        even = axis.scale.back(np.linspace(start, end, 260))
        early = np.geomspace(self.reach[0], even[12], 30) if self.reach[0] < even[12] else np.empty(0)
        return np.union1d(even[even > 0], early)

    def curves(self, curve: Curve, times: Array) -> list[Series]:
        series = []
        with np.errstate(all="ignore"):
            for fit, distribution in self.drawn:
                name = fit.name + (" (limit)" if fit.status == "limit" else "")
                series.append(
                    Series("line", times, curve(distribution, times), model_style(fit.model, fit is self.fit), name)
                )
        return series

    def parts(self, curve: Curve, times: Array) -> list[Series]:
        """Each population of the selected mixture, weighted by its share."""
        parts = self.fit.distribution.components() if self.options.components and self.fit.distribution else []
        style = Style(model_style(self.fit.model).colour, (2, 2), 1.2, 0.9)
        return [
            Series("line", times, share * curve(part, times), style, f"{self.fit.name} parts") for share, part in parts
        ]

    def band(self, kind: str, times: Array, shown_as: Callable[[Array], Array] = np.positive) -> list[Series]:
        """Pointwise bounds on "unreliability" or "hazard" of the selected model, computed at some times and
        interpolated.
        """
        if not (self.options.bands and self.fit.status == "ok" and self.fit.distribution):
            return []
        estimator = self.analysis[self.fit.model].estimator()
        known = self.remember(("bands", estimator), dict)
        first, last = float(times[0]), float(times[-1])
        anchors = np.union1d(
            np.geomspace(first, last, _BAND_TIMES // 2), np.linspace(first, last, _BAND_TIMES // 2 + 2)[1:-1]
        )
        link = np.log if kind == "hazard" else lambda failed: np.log(-np.log1p(-np.minimum(failed, 1 - 1e-16)))
        curve = self.fit.distribution.hazard if kind == "hazard" else self.fit.distribution.cdf
        # An unreliability's lower bound is a reliability's upper one, so a one-sided band follows reliability.
        asked = "reliability" if kind == "unreliability" and estimator.confidence.sides != "two" else kind
        with np.errstate(all="ignore"):
            if (kind, first, last) not in known:
                ends = np.array(
                    [[e.lower, e.upper] for e in estimator.estimates([Quantity(asked, time) for time in anchors])]
                ).T
                known[kind, first, last] = link(ends if asked == kind else 1 - ends[::-1]) - link(curve(anchors))
            edges = []
            for offsets in np.clip(known[kind, first, last], -60, 60):
                usable = ~np.isnan(offsets)
                shift = np.interp(np.log(times), np.log(anchors[usable]), offsets[usable]) if usable.any() else 0.0
                score = np.exp(link(curve(times)) + shift)
                edges.append(shown_as(score if kind == "hazard" else -np.expm1(-score)))
        name = f"{self.fit.name} {estimator.confidence.percent} bounds"
        return [Series("area", times, edges[1], replace(model_style(self.fit.model), opacity=0.18), name, edges[0])]

    def marks(self, curve: Curve, floor: float) -> list[Series]:
        if not self.marked or self.fit.distribution is None:
            return []
        series = []
        for index, (label, time) in enumerate(self.marked):
            height = float(curve(self.fit.distribution, np.array(time)))
            style = REQUIRED if label == _REQUIREMENT else Style(dashes=(1 + 2 * index, 2), width=1.2)
            series.append(Series("line", np.array([time, time]), np.array([floor, height]), style, label))
            series.append(Series("rings", np.array([time]), np.array([height]), Style()))
        return series
