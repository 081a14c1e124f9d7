"""Charts that set several fits side by side: groups, failure modes or stress levels."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from bbs_engine import Distribution, Estimate, LifeData, Quantity
from bbs_engine.inference import empirical
from bbs_engine.inference.nonparametric import survival_steps
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from .chart import Axis, Chart, Series, Style, curve, padded
from .findings import Plot
from .origin import Origin, hollow_points
from .parameters import count_words, parameter_lines
from .scales import LOG, PAPERS, named_scale

MOST_CURVES = 13
# Each plot's title, and the method of a distribution that it draws.
_VIEWS = {"density": ("Density", "pdf"), "hazard": ("Hazard", "hazard"), "survival": ("Survival (reliability)", "sf")}


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    style: Style
    distribution: Distribution | None
    data: LifeData | None = None
    origin: Origin | None = None


def _times(curves: Sequence[Curve], unit: str, logarithmic: bool, also: Sequence[Array] = ()) -> tuple[Axis, Array]:
    shares = [0.01, 0.6 if logarithmic else 0.95]
    spans = [c.data.span if c.data else c.distribution.ppf(shares) for c in curves if c.data or c.distribution]  # type: ignore[union-attr]
    ends = np.concatenate([np.array(spans, float).ravel(), *also])
    axis = padded(titled("Time", unit), ends[(ends > 0) & (ends < np.inf)], LOG, 0.06)
    axis = axis if logarithmic else Axis(axis.title, 0.0, 1.05 * ends[ends < np.inf].max())
    return axis, axis.scale.back(np.linspace(*axis.ends, 240)[1:])


def _lines(curves: Sequence[Curve], method: str, times: Array) -> list[Series]:
    return [curve(getattr(c.distribution, method), times, c.style, c.name) for c in curves if c.distribution]


def _box(curves: Sequence[Curve], unit: str) -> tuple[str, ...]:
    def words(each: Curve) -> Iterator[str]:
        if each.distribution:
            yield f"{each.distribution.name}, {', '.join(parameter_lines(each.distribution, unit))}"
        if each.data:
            yield count_words(each.data)

    return tuple(f"{each.name}: {'; '.join(words(each))}" for each in curves)


def _points(each: Curve) -> Iterator[Series]:
    if each.data and each.data.failed_units:
        positions = empirical.plotting_positions(each.data)
        rows = each.origin.rows(each.data).select(positions.indexes) if each.origin else None
        yield Series(
            "dots", positions.times, positions.failed, each.style, "" if each.distribution else each.name, rows=rows
        )


def _left_out(curves: Sequence[Curve]) -> Iterator[Series]:
    for origin in dict.fromkeys(each.origin for each in curves):
        if origin is None or origin.left_out is None:
            continue
        lives, rows = origin.left_out
        unclaimed = np.ones(len(rows.places), bool)
        for each in curves:
            if each.origin is origin and each.data:
                belongs = unclaimed & origin.are_like(
                    rows.places, origin.rows(each.data).places[~each.data.is_suspended]
                )
                unclaimed &= ~belongs
                yield from hollow_points(each.data, lives.select(belongs), rows.select(belongs), each.style)
        yield from hollow_points(origin.data.lives, lives.select(unclaimed), rows.select(unclaimed), Style())


def _remark(curves: Sequence[Curve]) -> str:
    return f"The first {MOST_CURVES} of {len(curves)} are drawn." if len(curves) > MOST_CURVES else ""


def probability(curves: Sequence[Curve], unit: str, model: str, with_left_out: bool = True) -> Chart:
    """On the paper that suits `model`."""
    name, _, percents = PAPERS["lognormal" if model in ("lognormal", "bs") else "weibull"]
    shown = curves[:MOST_CURVES]
    points = [*(dots for each in shown for dots in _points(each)), *_left_out(shown if with_left_out else [])]
    axis, times = _times(shown, unit, logarithmic=True, also=[dots.x[[0, -1]] for dots in points if len(dots.x)])
    y = padded("Failed (%)", np.concatenate([[0.05, 0.65], *(dots.y for dots in points)]), percents, 0.08)
    series = (*_lines(shown, "cdf", times), *points)
    return Chart(f"{name} probability plot", axis, y, series, _remark(curves), ruled=True, box=_box(shown, unit))


def _curves_of(curves: Sequence[Curve], unit: str, key: str) -> list[Chart]:
    (title, method), shown = _VIEWS[key], curves[:MOST_CURVES]
    axis, times = _times(shown, unit, logarithmic=False)
    series = _lines(shown, method, times)
    if method == "sf":
        for each in shown:
            if each.data and each.data.failed_units:
                seen = times[times <= each.data.span[1]]
                series.append(
                    Series("line", seen, survival_steps(each.data).sf(seen), Style(each.style.colour, width=0.8))
                )
        y = padded("Reliability", np.concatenate([[1.0], *(line.y for line in series)]))
    else:
        alive = [(times > times[5]) & (c.distribution.sf(times) > 0.02) for c in shown if c.distribution]
        tops = (np.max(s.y[rows & np.isfinite(s.y)], initial=0.0) for s, rows in zip(series, alive, strict=True))
        y = Axis(titled(title, Quantity("hazard").unit(unit)), 0.0, 1.08 * max(tops, default=0) or 1.0)
    return [Chart(title, axis, y, tuple(series), _remark(curves), box=_box(shown, unit))]


def three_views(curves: Sequence[Curve], unit: str, in_report: bool = True) -> list[Plot]:
    return [
        Plot(key, title, partial(_curves_of, curves, unit, key), in_report, beside=True)
        for key, (title, _) in _VIEWS.items()
    ]


def intervals(title: str, axis_title: str, estimates: Mapping[str, Estimate], styles: Sequence[Style]) -> Chart:
    """A row for each name: its estimate as a dot on a line between its bounds."""
    values = np.array([[e.value, e.lower, e.upper] for e in estimates.values()])
    x, series = padded(axis_title, values.ravel(), LOG, 0.08), []
    for place, ((value, lower, upper), style) in enumerate(zip(values, styles, strict=True)):
        height = float(len(values) - 1 - place)
        ends = np.array([lower if lower > 0 else x.low, upper if upper < np.inf else x.high]) + 0 * value
        series.append(Series("line", ends, np.full(2, height), Style(style.colour, width=2.4)))
        series.append(Series("dots", np.array([value]), np.array([height]), Style()))
    return Chart(title, x, Axis("", -0.6, len(values) - 0.4, named_scale(list(estimates)[::-1])), tuple(series))
