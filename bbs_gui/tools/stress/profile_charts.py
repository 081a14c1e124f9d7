"""The profiles of a test with its failures on them, the duty cycle, and the life in use."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bbs_engine.regression.accelerated import Accelerated
from bbs_engine.regression.changing import ChangingDesign
from bbs_engine.regression.profiles import Profile
from bbs_engine.regression.relations import Stress
from bbs_engine.wording import titled

from ...findings import overlays
from ...findings.chart import Axis, Chart, Series, level, model_style, numbered_style, padded
from ...findings.findings import Plot
from ...findings.origin import Origin
from ...findings.scales import LINEAR, LOG
from .charts import residuals_on_paper


def profile_plots(result: Accelerated, origin: Origin) -> list[Plot]:
    design, fit, unit, plots = result.design, result.best, result.analysis.unit, []
    if isinstance(design, ChangingDesign):
        stresses = design.changing or [s for s in design.stresses if s.column in design.profiles[0].columns]
        plots.append(Plot("profiles", "Profiles", lambda: [_tested(result, design, s, origin) for s in stresses[:3]]))
    if fit and fit.distribution:
        plots.append(Plot("residuals", "Residuals", lambda: [residuals_on_paper(result, origin, fit)]))
        in_use = overlays.Curve(f"{fit.name}, in use", model_style(fit.model, True), fit.distribution)
        plots += overlays.three_views([in_use], unit, in_report=False)
    if result.duty:
        plots.append(Plot("duty", "Duty cycle", partial(_duty, result, result.duty)))
    return plots


def _courses(title: str, profiles: Sequence[Profile], stress: Stress, unit: str, also: Sequence[float] = ()) -> Chart:
    ends = [profile.edges[-1] for profile in profiles]
    # Profiles of very different lengths can share an axis only on a log scale.
    is_log = max(ends) > 30 * min(ends)
    start = min(profile.edges[1] for profile in profiles) / 3 if is_log else 0.0
    lines = []
    for place, profile in enumerate(profiles[: overlays.MOST_CURVES]):
        shares, edges, course = (
            np.linspace(0, 1, 20 if is_log else 2),
            np.array(profile.edges),
            profile.course(stress.column),
        )
        times, values = edges[:-1, None] + np.diff(edges)[:, None] * shares, course[:, :1] + np.diff(course) * shares
        lines.append(
            Series("line", np.maximum(times.ravel(), start), values.ravel(), numbered_style(place), profile.name)
        )
    x = Axis(titled("Time", unit), start, (1.2 if is_log else 1.03) * max(ends), LOG if is_log else LINEAR)
    y = padded(stress.title, np.concatenate([also, *(line.y for line in lines)]), margin=0.07)
    return Chart(title, x, y, tuple(lines))


def _tested(result: Accelerated, design: ChangingDesign, stress: Stress, origin: Origin) -> Chart:
    data, exposure, index = design.whole, design.plain_exposure, design.stresses.index(stress)
    use = [] if result.duty else [float(result.use[index])]
    chart = _courses("Profiles and failures", design.profiles, stress, result.analysis.unit, use)
    segments = exposure.segments_at(design.followed, data.last_seen)
    values = exposure.stresses(design.followed, segments, data.last_seen)[:, index]
    points = Series("dots", data.last_seen, values, rows=origin.rows(data))
    series = [
        replace(points.select(which), style=style)
        for place, line in enumerate(chart.series)
        for style, kind in (
            (line.style, ~data.is_suspended),
            (replace(line.style, shape="triangle"), data.is_suspended),
        )
        if (which := kind & (design.followed == place)).any()
    ]
    remark = "Each failure is at the stress that then held." + " A triangle is a suspension." * bool(
        data.is_suspended.any()
    )
    return replace(chart, series=(*chart.series, *series, *(level(y, chart.x, "In use") for y in use)), remark=remark)


def _duty(result: Accelerated, duty: Profile) -> list[Chart]:
    stresses = [stress for stress in result.design.stresses if stress.column in duty.columns]
    return [_courses("One duty cycle", [duty], stress, result.analysis.unit) for stress in stresses[:3]]
