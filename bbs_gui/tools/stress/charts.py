"""Life against stress, a probability plot of the levels, and the residuals."""

from dataclasses import replace

import numpy as np

from bbs_engine import Fit
from bbs_engine.importing.cells.amounts import amounts_in
from bbs_engine.numerics.arrays import Array
from bbs_engine.regression.accelerated import Accelerated
from bbs_engine.regression.checks import level_data
from bbs_engine.regression.words import first_numeric
from bbs_engine.wording import titled

from ...findings import overlays
from ...findings.chart import ALERT, Axis, Chart, Series, Style, model_style, numbered_style, padded, rule
from ...findings.findings import Plot
from ...findings.origin import LEFT_OUT, Origin
from ...findings.overlays import Curve
from ...findings.scales import LOG, Scale, named_scale

_IN_USE = Style(width=2.8)
_MOST_DENSITIES = 10


def plots_of(result: Accelerated, origin: Origin) -> list[Plot]:
    if (fit := result.best) is None:
        return []
    return [
        Plot(
            "life_stress",
            "Life against stress",
            lambda: [_life_against_stress(result, origin, fit, True)],
            sketch=lambda: [_life_against_stress(result, origin, fit, False)],
        ),
        Plot("probability", "Probability plot", lambda: [_probability(result, origin, fit)]),
        Plot("residuals", "Residuals", lambda: _residuals(result, origin, fit)),
    ]


def _stress_axis(result: Accelerated) -> tuple[int, Axis]:
    """Of the first numeric stress, scaled so that the relation is a straight line."""
    design, stress = result.design, first_numeric(result)
    index = design.stresses.index(stress)
    if stress.relation == "factor":
        names = design.names[stress.column]
        return index, Axis(stress.column, -0.6, len(names) - 0.4, named_scale(names))
    sign = 1 if stress.relation in ("power", "linear") else -1
    scale = Scale(lambda values: sign * stress.transformed(values), lambda places: stress.untransformed(sign * places))
    values = np.append(design.values[:, index], result.use[index])
    with np.errstate(divide="ignore"):
        axis = padded(stress.title, values, scale, 0.1)
    # On a reciprocal scale the margin can pass through infinity.
    is_sound = axis.low <= values.min() and values.max() <= axis.high < np.inf
    return index, axis if is_sound else Axis(stress.title, values.min(), values.max(), scale)


def _observations(result: Accelerated, origin: Origin, index: int, factors: Array) -> list[Series]:
    """Each row at its own stress, with its time multiplied by its level's entry of `factors`."""
    design, data = result.design, result.design.whole
    x, y = design.values[design.levels, index], data.last_seen * factors[design.levels]
    points = Series("dots", x, y, rows=origin.rows(data))
    kinds = (
        ("Failures", ~data.is_suspended, Style(opacity=0.6)),
        ("Suspensions", data.is_suspended, Style(opacity=0.6, shape="triangle")),
    )
    return [replace(points.select(which), name=name, style=style) for name, which, style in kinds if which.any()]


def _left_out(origin: Origin, axis: Axis) -> list[Series]:
    if origin.left_out is None or axis.scale.names:
        return []
    lives, rows = origin.left_out
    stresses = amounts_in(origin.data.data_set.table.column(origin.columns[0]))[rows.places]
    return [Series("rings", stresses, lives.last_seen, name=LEFT_OUT, rows=rows)]


def _life_against_stress(result: Accelerated, origin: Origin, fit: Fit, bounded: bool) -> Chart:
    design, (index, x) = result.design, _stress_axis(result)
    is_factor = bool(x.scale.names)

    def conditions(stresses: Array) -> list[Array]:
        values = np.tile(result.use, (len(stresses), 1))
        values[:, index] = stresses
        return [design.condition(value) for value in values]

    def moved(stresses: Array) -> list[Fit]:
        return [fit.at(condition) for condition in conditions(stresses)]

    def lives(stresses: Array, share: float) -> Array:
        return np.array([moved_fit.distribution.ppf(share) for moved_fit in moved(stresses) if moved_fit.distribution])

    tested = np.unique(design.values[design.is_estimable_at(design.values), index])
    line = tested if is_factor else x.scale.back(np.linspace(*x.ends, 25))
    medians, style = lives(line, 0.5), model_style(fit.model, True)
    # With several stresses, each time is moved to what it would have been with the others as in use.
    distinct, which = np.unique(design.values[:, index], return_inverse=True)
    own_effect = np.exp(
        np.interp(
            x.scale.place(distinct), x.scale.place(line), np.log(lives(line, 0.1) / lives(result.use[[index]], 0.1))
        )
    )
    series = _observations(
        result,
        origin,
        index,
        result.factors(fit) * own_effect[which] if len(design.stresses) > 1 else np.ones(len(which)),
    )
    series += _left_out(origin, x) if len(design.stresses) == 1 else []
    if bounded and not is_factor:
        anchors = x.scale.back(np.linspace(*x.ends, 7))
        b10s = result.b10_at(conditions(anchors), fit)
        lower, upper = (
            np.array([e.value if np.isnan(end := getattr(e, side)) else end for e in b10s])
            for side in ("lower", "upper")
        )
        series.insert(
            0,
            Series(
                "area",
                anchors,
                upper,
                replace(style, opacity=0.18),
                f"{result.analysis.settings.confidence.percent} bounds on B10",
                lower,
            ),
        )
    series += [
        Series("line", line, medians, replace(style, width=1.3, dashes=(5, 2)), "Median"),
        Series("line", line, lives(line, 0.1), style, "B10"),
    ]
    stresses = np.append(tested if len(tested) <= _MOST_DENSITIES else [], result.use[index])
    series += [
        _density(moved_fit, stress, x, style) for moved_fit, stress in zip(moved(stresses), stresses, strict=True)
    ]
    y = padded(
        titled("Life", result.analysis.unit), np.concatenate([line.y for line in series if line.kind != "area"]), LOG
    )
    series.append(rule((result.use[index],) * 2, (y.low, y.high), "In use"))
    if (requirement := result.analysis.settings.requirement) and requirement.percent == 10:
        series.append(
            Series(
                "line",
                np.array([x.low, x.high]),
                np.full(2, requirement.life),
                Style(ALERT, (3, 2)),
                "Required B10",
            )
        )
    others = " The times are moved to the other stresses' values in use." if len(design.stresses) > 1 else ""
    return Chart(
        "Life against stress",
        x,
        y,
        tuple(series),
        f"Under {fit.name}, with the spread of life drawn at each level.{others}",
    )


def _density(fit: Fit, stress: float, x: Axis, style: Style) -> Series:
    """Of log life, lying on its side."""
    assert fit.distribution is not None
    first, last = fit.distribution.ppf([0.003, 0.995 * fit.distribution.cdf(np.inf)])
    times = np.geomspace(first, last, 60)
    heights = fit.distribution.pdf(times) * times
    places = x.scale.place(stress) + 0.06 * np.diff(x.ends) * heights / heights.max()
    return Series("line", x.scale.back(places), times, Style(style.colour, width=0.9))


def _probability(result: Accelerated, origin: Origin, fit: Fit) -> Chart:
    design = result.design
    levels = np.flatnonzero(design.is_estimable_at(design.values))
    curves = [
        Curve(
            design.label(design.values[level]),
            numbered_style(place),
            fit.at(design.condition(design.values[level])).distribution,
            level_data(design, level),
            origin,
        )
        for place, level in enumerate(
            levels[np.unique(np.linspace(0, len(levels) - 1, overlays.MOST_CURVES - 1).astype(int))].tolist()
        )
    ]
    return overlays.probability(
        [Curve(f"In use: {design.label(result.use)}", _IN_USE, fit.distribution), *curves],
        result.analysis.unit,
        fit.model,
    )


def residuals_on_paper(result: Accelerated, origin: Origin, fit: Fit) -> Chart:
    lives, moved = fit.lives_at_condition(), replace(origin, has_own_times=False)
    curves = [Curve(fit.name, model_style(fit.model, True), fit.distribution, lives, moved)]
    remark = "Every time is moved to use. If the model is right, they follow its line."
    return replace(
        overlays.probability(curves, result.analysis.unit, fit.model),
        title="Residuals on probability paper",
        remark=remark,
    )


def _residuals(result: Accelerated, origin: Origin, fit: Fit) -> list[Chart]:
    """Every time, moved to the use stress. If the model is right they are one population."""
    assert fit.distribution is not None
    unit, (index, x) = result.analysis.unit, _stress_axis(result)
    points, median = _observations(result, origin, index, result.factors(fit)), float(fit.distribution.median())
    y = padded(titled("Time moved to use", unit), np.concatenate([dots.y for dots in points]), LOG)
    against = Chart(
        "Residuals against stress",
        x,
        y,
        (rule((x.low, x.high), (median, median), "Median"), *points),
        "There should be no trend.",
    )
    return [residuals_on_paper(result, origin, fit), against]
