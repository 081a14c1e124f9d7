"""One distribution's shape, in words, plots and figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from bbs_engine import Distribution
from bbs_engine.decisions.lives import distribution_name
from bbs_engine.distributions import parse_distribution
from bbs_engine.inference.shape import describe

from ...findings import fit_tables
from ...findings.chart import Axis, Chart, Series, Style, model_style, numbered_style
from ...findings.findings import Findings, Plot, Tabulation, answer_first
from ...toolkit.context import Context
from .choices import Explored


def find(context: Context, explored: Explored) -> Iterator[Findings]:
    distribution = parse_distribution(explored.source)
    properties, pinned = describe(distribution), [parse_distribution(source) for source in explored.pinned]
    values = ", ".join(f"{p.label} = {distribution.params[p.key]:g}" for p in distribution.parameters)
    yield Findings(
        answer_first([properties.peaks_in_words(), properties.hazard_in_words(), f"{distribution.name}: {values}."]),
        plots=[Plot("curves", "Density, hazard and survival", lambda: _charts(distribution, pinned))],
        tables=[Tabulation("properties", "Properties", lambda: [fit_tables.properties(properties)])],
        json=lambda: {
            "model": distribution.key,
            "parameters": distribution.params,
            **{
                name: getattr(properties, name)
                for name in ("mean", "variance", "skewness", "kurtosis", "median", "entropy", "modes")
            },
            "dips": [{"time": dip.time, "failed_before": dip.failed} for dip in properties.dips],
            "hazard_shape": properties.hazard_shape,
            "hazard_turning_points": [turn.time for turn in properties.hazard_turns],
        },
    )


def _charts(current: Distribution, pinned: Sequence[Distribution]) -> list[Chart]:
    shown = [*pinned, current]
    styles = [*(numbered_style(index + 1) for index in range(len(pinned))), Style(model_style("bbs").colour, width=2.6)]
    end = max(float(d.ppf(0.985 * float(d.cdf(np.inf)))) for d in shown)
    x = Axis("Time", 0.0, end if 0 < end < np.inf else 1.0)
    times = np.union1d(np.linspace(0, x.high, 300)[1:], np.geomspace(x.high / 3000, x.high / 30, 40))
    charts = []
    for title, method in (("Density", "pdf"), ("Hazard", "hazard"), ("Survival", "sf")):
        series = tuple(
            Series("line", times, getattr(d, method)(times), style, distribution_name(d))
            for d, style in zip(shown, styles, strict=True)
        )
        top = max(
            np.max(s.y[np.isfinite(s.y) & (times > x.high / 100) & (d.sf(times) > 0.005)], initial=0)
            for s, d in zip(series, shown, strict=True)
        )
        charts.append(Chart(title, x, Axis(title, 0.0, 1.03 if method == "sf" else 1.08 * top or 1.0), series))
    return charts
