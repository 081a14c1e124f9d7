"""What the charts of an analysis share: which models are drawn, over which times, with which bands and marks."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from bbs_engine import Analysis, Distribution, Estimate, Fit, LifeData, Quantity
from bbs_engine.conclusions.influence import Influence, influences
from bbs_engine.inference.quantities import KINDS
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import number, titled, with_unit

from ...findings.chart import ALERT, Axis, Chart, Reading, Rows, Series, Style, curve, model_style
from ...findings.fit_tables import STATUS_WORDS
from ...findings.origin import LEFT_OUT, Origin
from ...findings.parameters import count_words, parameter_lines
from ...findings.scales import LINEAR, LOG
from .choices import PlotOptions

Curve = Callable[[Distribution, Array], Array]

_BAND_TIMES, _MARKED_UNITS = 30, 3
_REQUIREMENT = "Required life"
_FAILURES, _SUSPENSIONS = Style(opacity=0.7), Style(opacity=0.55, shape="triangle")
REQUIRED = Style(ALERT, (3, 2), 1.6)


@dataclass(frozen=True, eq=False)
class Subject:
    """`analysis` answers by the model in view, whose key is `model`. `signed` is the one that reports give."""

    analysis: Analysis
    signed: Analysis
    model: str
    options: PlotOptions
    origin: Origin
    remember: Callable[[Any, Callable[[], Any]], Any]
    driving: int | None = None  # the index in the data of a unit that alone decides the answer

    @property
    def data(self) -> LifeData:
        return self.analysis.data

    @property
    def fit(self) -> Fit:
        return self.analysis[self.model].fit

    @cached_property
    def rows(self) -> Rows:
        return self.origin.rows(self.data)

    @property
    def influences(self) -> list[Influence]:
        if self.fit.status != "ok":
            return []
        return self.remember(("influences", self.fit), lambda: influences(self.fit))

    def influence_marks(self, height: Callable[[Array], Array]) -> list[Series]:
        """Rings around the units that sway the fit most. `height` places one from its index in the data."""
        indexes = [unit.index for unit in self.influences[:_MARKED_UNITS]] if self.options.influence else []
        chosen = np.array(list(dict.fromkeys([*([] if self.driving is None else [self.driving]), *indexes])), int)
        if not len(chosen):
            return []
        rows = self.data.rows[chosen]
        name = f"Sways the fit most: {'row' if len(rows) == 1 else 'rows'} {', '.join(map(str, rows))}"
        return [Series("rings", self.data.last_seen[chosen], height(chosen), Style(REQUIRED.colour, width=2.2), name)]

    @cached_property
    def drawn(self) -> list[tuple[Fit, Distribution]]:
        """The selected one comes last, so that it lies on top."""
        others = self.analysis.fits if self.options.all_models else self.analysis.as_recommended.plausible_fits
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
    def _extremes(self) -> tuple[float, float]:
        left_out = self.origin.left_out
        times = [*self.data.span, *(left_out[0].span if left_out else ()), *(time for _, time in self.marked)]
        return min(times), max(times)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The times to cover: the data and the marks, with a margin."""
        first, last = self._extremes
        margin = np.clip((last / first) ** 0.07, 1.001, 1.6) if last > first else 1.5
        return first / (2.0 if self.data.is_left_censored.any() else margin), last * margin

    def time_axis(self, logarithmic: bool | None = None) -> Axis:
        first, last = self.reach
        title = titled("Time", self.analysis.unit)
        if self.options.log_time if logarithmic is None else logarithmic:
            return Axis(title, first, last, LOG)
        last = min(last, 1.08 * self._extremes[1])
        return Axis(title, 0.0 if first < 0.3 * last else first - 0.06 * (last - first), last, LINEAR)

    def times(self, axis: Axis) -> Array:
        start, end = axis.ends
        even = axis.scale.back(np.linspace(start, end, 260))
        early = np.geomspace(self.reach[0], even[12], 30) if self.reach[0] < even[12] else np.empty(0)
        return np.union1d(even[even > 0], early)

    def curves(self, function: Curve, times: Array) -> list[Series]:
        return [
            curve(
                partial(function, distribution),
                times,
                model_style(fit.model, fit is self.fit),
                fit.name + " (no best fit)" * (fit.status == "limit"),
            )
            for fit, distribution in self.drawn
        ]

    def parts(self, function: Curve, times: Array) -> list[Series]:
        """Each population of the selected mixture, weighted by its share."""
        parts = self.fit.distribution.components() if self.options.components and self.fit.distribution else []
        style = Style(model_style(self.fit.model).colour, (2, 2), 1.2, 0.9)

        def weighted(share: float, part: Distribution, at: Array) -> Array:
            return share * function(part, at)

        return [curve(partial(weighted, *part), times, style, "Each population") for part in parts]

    def rug(self, with_failures: bool = True) -> list[Series]:
        """Every row as a mark along the time axis, where it can be picked. Those that are left out are hollow."""
        series = []
        for lives, rows in filter(None, [(self.data, self.rows), self.origin.left_out]):
            is_used = lives is self.data
            kinds = [(lives.is_suspended, _SUSPENSIONS, "Suspensions", 0.02)]
            kinds += [
                (~lives.is_suspended, _FAILURES, "Failures", 0.05 if lives.is_suspended.any() else 0.02)
            ] * with_failures
            series += [
                Series(
                    "dots" if is_used else "rings",
                    lives.last_seen[which],
                    np.broadcast_to(height, int(which.sum())),
                    style,
                    name if is_used else LEFT_OUT,
                    rows=rows.select(which),
                    is_rug=True,
                )
                for which, style, name, height in kinds
                if which.any()
            ]
        return series

    def reading(self, function: Curve, title: str, time: float) -> Reading:
        """The share failed by an age, with the model's own bounds. `function` is the curve that `title` names."""
        unit, distribution = self.analysis.unit, self.fit.distribution
        heading = f"At {with_unit(time, unit, 6)}, by {self.fit.name}"
        if time <= 0 or self.fit.status not in ("ok", "bound_only"):
            return Reading(time, np.nan, (heading, "No estimate"))
        # One-sided bounds are on reliability, as the band's are.
        (alive,) = self.analysis.ask(self.model, [Quantity("reliability", time)])
        share = float(distribution.cdf(time)) if distribution else np.nan
        lines = [f"{heading}:", f"{Estimate(share, 1 - alive.upper, 1 - alive.lower).as_share()} failed"]
        with np.errstate(all="ignore"):
            height = float(function(distribution, np.array(time))) if distribution else np.nan
        lines += [f"{title}: {number(height, 3)}"] * bool(title and distribution)
        return Reading(time, height, (*lines, *["Beyond the data"] * (time > self.data.span[1])))

    def finished(self, chart: Chart, function: Curve, title: str = "") -> Chart:
        """A chart over time, with its box and its read-out."""
        return replace(chart, box=self._box, probe=partial(self.reading, function, title))

    @property
    def _box(self) -> tuple[str, ...]:
        fit, left_out = self.fit, self.origin.left_out
        values = (
            parameter_lines(fit.distribution, self.analysis.unit) if fit.status == "ok" and fit.distribution else []
        )
        return (
            fit.name,
            fit.method_name if values else STATUS_WORDS[fit.status].capitalize(),
            *values,
            count_words(self.data) + (f", {left_out[0].units:,} left out" if left_out else ""),
        )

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
        fitted = self.fit.distribution.hazard if kind == "hazard" else self.fit.distribution.cdf
        # An unreliability's lower bound is a reliability's upper one, so a one-sided band follows reliability.
        asked = "reliability" if kind == "unreliability" and estimator.confidence.sides != "two" else kind
        with np.errstate(all="ignore"):
            if (kind, first, last) not in known:
                ends = np.array(
                    [[e.lower, e.upper] for e in estimator.estimates([Quantity(asked, time) for time in anchors])]
                ).T
                known[kind, first, last] = link(ends if asked == kind else 1 - ends[::-1]) - link(fitted(anchors))
            edges = []
            for offsets in np.clip(known[kind, first, last], -60, 60):
                usable = ~np.isnan(offsets)
                shift = np.interp(np.log(times), np.log(anchors[usable]), offsets[usable]) if usable.any() else 0.0
                score = np.exp(link(fitted(times)) + shift)
                edges.append(shown_as(score if kind == "hazard" else -np.expm1(-score)))
        name = f"{self.fit.name} {estimator.confidence.percent} bounds"
        style = replace(model_style(self.fit.model), opacity=0.18)
        return [Series("area", times, edges[1], style, name, edges[0], at=lambda at: self.band(kind, at, shown_as)[0])]

    def marks(self, function: Curve, floor: float) -> list[Series]:
        if not self.marked or self.fit.distribution is None:
            return []
        series = []
        for index, (label, time) in enumerate(self.marked):
            height = float(function(self.fit.distribution, np.array(time)))
            style = REQUIRED if label == _REQUIREMENT else Style(dashes=(1 + 2 * index, 2), width=1.2)
            series.append(Series("line", np.array([time, time]), np.array([floor, height]), style, label))
            series.append(Series("rings", np.array([time]), np.array([height]), Style()))
        return series
