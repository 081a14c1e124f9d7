"""Where a plan's levels lie, and how its precision grows with the units."""

import numpy as np

from bbs_engine.planning.plans import PLAN_NAMES, StressPlans
from bbs_engine.wording import number, titled

from ...findings.chart import Axis, Chart, Series, Style, level, numbered_style, padded, rule
from ...findings.scales import LOG


def levels_chart(result: StressPlans, unit: str) -> Chart:
    basis, values, levels = result.basis, result.values, result.plans[result.chosen].levels
    tested = np.array([each.stress for each in levels])
    stresses = np.linspace(min(values.use, *tested), max(values.use, *tested), 60)
    shares = {f"B{number(basis.percent, 8)}": basis.percent / 100, "Median": 0.5, "B90": 0.9}
    lines = [
        Series("line", stresses, values.life.ppf(share) * np.exp(values.log_stretch(stresses)), style, name)
        for (name, share), style in zip(
            shares.items(), (numbered_style(0, 2.6), numbered_style(1), numbered_style(2)), strict=False
        )
    ]
    x = padded(values.stress.title, stresses, margin=0.1)
    y = padded(titled("Life", unit), np.concatenate([[basis.test_time], *(line.y for line in lines)]), LOG)
    stops = np.full(len(tested), basis.test_time)
    series = (
        *lines,
        level(basis.test_time, x, "End of the test"),
        rule((values.use,) * 2, (y.low, y.high)),
        Series("dots", tested, stops, Style(), "Levels"),
    )
    remark = (
        "By the planning values. At each level, the units that would last beyond the end of the test are suspended."
    )
    return Chart("Planned levels", x, y, series, remark)


def units_chart(result: StressPlans, wanted: float | None) -> Chart:
    sizes = [plan.units for plan in result.plans.values()]
    units, series = np.geomspace(max(min(sizes) / 5, 3), 10 * max(sizes), 60), []
    for place, (key, plan) in enumerate(result.plans.items()):
        style = numbered_style(place, 2.6 if key == result.chosen else 1.4)
        factors = np.exp(np.minimum(np.log(plan.precision) * np.sqrt(plan.units / units), 50))
        series.append(Series("line", units, factors, style, PLAN_NAMES[key]))
        series.append(Series("dots", np.array([float(plan.units)]), np.array([plan.precision]), style))
    x = Axis("Units", units[0], units[-1], LOG)
    y = Axis("Factor between the estimate and its bounds", 1.0, max(float(each.y.max()) for each in series), LOG)
    wish = [level(wanted, x, "Wanted")] if wanted else []
    return Chart("Precision against units", x, y, (*series, *wish), "Small tests do worse than these curves say.")
