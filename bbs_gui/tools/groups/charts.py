"""The groups, drawn over each other."""

from collections.abc import Mapping, Sequence

import numpy as np

from bbs_engine.comparison.groups import Comparison
from bbs_engine.inference import profiles
from bbs_engine.inference.quantities import B10
from bbs_engine.wording import titled

from ...findings import overlays
from ...findings.chart import Chart, Series, numbered_style, padded
from ...findings.contours import region_outline
from ...findings.findings import Plot
from ...findings.origin import Origin
from ...findings.overlays import Curve
from ...findings.scales import LINEAR, LOG


def plots_of(comparison: Comparison, origins: Mapping[str, Origin]) -> list[Plot]:
    best = comparison.models[0]
    curves = [
        Curve(name, numbered_style(index, 2.0), result.fit.distribution, result.fit.data, origins[name])
        for index, (name, result) in enumerate(best.each.items())
    ]

    def b10() -> list[Chart]:
        estimates = {curve.name: comparison.answer(curve.name, B10) for curve in curves}
        return [
            overlays.intervals(
                "B10 by group", titled("B10 life", best.unit), estimates, [curve.style for curve in curves]
            )
        ]

    return [
        Plot("probability", "Probability plot", lambda: [overlays.probability(curves, best.unit, best.model)]),
        *overlays.three_views(curves, best.unit),
        Plot("b10", "B10 by group", b10),
        Plot("contours", "Likelihood contours", lambda: [_contours(comparison, curves)], in_report=False),
    ]


def _contours(comparison: Comparison, curves: Sequence[Curve]) -> Chart:
    best, confidence = comparison.models[0], comparison.settings.confidence
    free = [p for p in best.pooled.family.parameters if p.key not in best.pooled.fixed][:2]
    series = []
    for curve in curves[: overlays.MOST_CURVES] if len(free) == 2 else ():
        fit = best.each[curve.name].fit
        if fit.status == "ok" and (surface := profiles.likelihood_surface(fit, (free[0].key, free[1].key), 41)):
            series.append(Series("line", *region_outline(surface, confidence.level), curve.style, curve.name))
            x, y = (np.array([fit.params[p.key]]) for p in free)
            series.append(Series("crosses", x, y, curve.style))
    if not series:
        return Chart.empty("Likelihood contours", "Contours need ordinary fits with two free parameters.")
    across, up = (
        padded(
            titled(p.label, best.unit if p.dimension == "time" else ""),
            np.concatenate(values),
            LOG if p.link == "log" else LINEAR,
        )
        for p, values in zip(free, ([s.x for s in series], [s.y for s in series]), strict=True)
    )
    remark = "Groups whose regions do not touch differ clearly. Those that overlap may still differ."
    return Chart(f"{confidence.percent} joint regions, {best.pooled.name}", across, up, tuple(series), remark)
