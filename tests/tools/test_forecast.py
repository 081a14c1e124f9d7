"""Warranty data, and forecasts from them."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import bbs_engine

from ..samples import example_path, written

HEAD = "Month,Shipped,Feb 2024,Mar 2024,Apr 2024\n"
CHART = HEAD + "Jan 2024,200,2,4,7\nFeb 2024,150,,1,3\nMar 2024,180,,,2\n"
LAYOUTS = {
    "by calendar": CHART,
    "by age": "Month,Shipped,1,2,3\nJan 2024,200,2,4,7\nFeb 2024,150,1,3,\nMar 2024,180,2,,\n",
    "in columns": "Month,Jan 2024,Feb 2024,Mar 2024\nShipped,200,150,180\n"
    "Feb 2024,2,,\nMar 2024,4,1,\nApr 2024,7,3,2\n",
    "title and totals": f"Returns of pumps\n\n{CHART}Total,530,2,5,12\n",
}
# The chart as life data, by hand.
ROWS = {"lower": [0, 1, 2, 1, 2, 3], "upper": [1, 2, 3, "", "", ""], "count": [5, 7, 7, 178, 146, 187]}


def chart(folder, text=CHART):
    (folder / "chart.csv").write_text(text)
    return folder / "chart.csv"


def weibull_of(found):
    shape, scale = (value["estimate"] for value in found["fits"][0]["parameters"].values())
    return stats.weibull_min(shape, 0, scale)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_of_a_chart_is_the_same_life_data(bbs, tmp_path, layout):
    found, right = (
        bbs.json("fit", path, "--models", "weibull")
        for path in (chart(tmp_path, LAYOUTS[layout]), written(tmp_path, **ROWS))
    )
    assert found["data"] == right["data"] and found["fits"][0]["loglik"] == approx(right["fits"][0]["loglik"])


def test_running_totals(bbs, tmp_path):
    path = chart(tmp_path, HEAD + "Jan 2024,200,2,6,13\nFeb 2024,150,,1,4\nMar 2024,180,,,2\n")
    assert bbs.json("fit", path, "--returns", "cumulative", "--models", "weibull")["data"]["right_censored"] == 511


def test_more_returns_than_shipments_names_the_cell(bbs, tmp_path):
    assert 'Row 3, column "Apr 2024"' in bbs.refusal("fit", chart(tmp_path, CHART.replace(",,1,3", ",,1,300")))
    assert '"Shipped": the number shipped is missing' in bbs.refusal("fit", chart(tmp_path, CHART.replace("150", "")))


@pytest.mark.parametrize("ages", ["interval", "half", "exact"])
def test_the_reading_of_ages_is_stated(bbs, tmp_path, ages):
    found = bbs.json("forecast", chart(tmp_path), "--within", 1, "--ages", ages, "--models", "weibull")
    assert found["ages"] == ages and "Ages in the chart are read as" in found["verdict"]


def test_the_expected_count_by_its_definition(bbs, tmp_path):
    options = ("--within", "1,3", "--warranty", 4, "--ship", "100,50", "--cost", 20, "--models", "weibull")
    found = bbs.json("forecast", chart(tmp_path), *options)
    life, ages, running = weibull_of(found), np.array([1, 2, 3]), np.array(ROWS["count"][3:])
    expected = running @ (1 - life.sf(np.minimum(ages + 3, 4)) / life.sf(ages)) + 100 * life.cdf(3) + 50 * life.cdf(2)
    forecast = found["forecast"]["3"]
    assert (forecast["expected"], forecast["cost"]["estimate"]) == approx((expected, 20 * expected))
    assert forecast["lower"] < forecast["plug_in"][0] < expected < forecast["plug_in"][1] < forecast["upper"]


def test_the_kevlar_test_stopped_early_with_bbs(bbs):
    # From a separate implementation of the likelihood-ratio prediction interval.
    found = bbs.json("forecast", example_path("kevlar"), "--censor-at", 12000, "--within", 2000, "--models", "bbs")
    forecast = found["forecast"]["2000"]
    assert (forecast["expected"], forecast["lower"], forecast["upper"], forecast["at_risk"]) == (
        approx(3.5623149, rel=1e-5),
        1,
        7,
        10,
    )


def test_the_forecast_is_checked_against_the_past(bbs):
    path = example_path("simulated_warranty")
    returns = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 2:]
    backtest = bbs.json("forecast", path, "--within", 3, "--models", "weibull")["backtest"]
    assert backtest["happened"] == np.nansum(returns[:-3, -3:])


def test_sales_and_returns_in_two_files(bbs, tmp_path):
    sales = written(tmp_path, "sales.csv", **{"In service": ["2024-01-01", "2024-01-21"], "Quantity": [10, 20]})
    returns = written(
        tmp_path, **{"In service": ["2024-01-01", "2024-01-21"], "Returned": ["2024-01-11", "2024-01-26"]}
    )
    found = bbs.json("fit", returns, "--sales", sales, "--observed-until", "2024-01-31", "--models", "exponential")
    assert found["fits"][0]["parameters"]["scale"]["estimate"] == approx((10 + 5 + 9 * 30 + 19 * 10) / 2)


def test_an_odd_shipment_is_named(bbs, tmp_path):
    text = (
        example_path("simulated_warranty").read_text().replace("Mar 2025,1150,,,0,2,5,6", "Mar 2025,1150,,,30,42,45,36")
    )
    warnings = bbs.json("forecast", chart(tmp_path, text), "--within", 3, "--models", "weibull")["warnings"]
    assert any("Mar 2025" in warning for warning in warnings)


@pytest.mark.parametrize(("options", "cause"), [(("--within", 0), "Within"), (("--within", 3, "--cost=-1"), "Cost")])
def test_bad_choices(bbs, tmp_path, options, cause):
    assert cause in bbs.refusal("forecast", chart(tmp_path), *options)


@pytest.mark.parametrize(
    ("chart", "end", "first"),
    [
        (
            "Month,Shipped,Nov 2024,Dec 2024,Jan 2025\nOct 2024,200,2,4,7\nNov 2024,150,,1,3\nDec 2024,180,,,2",
            "January 2025",
            "February 2025",
        ),
        (
            "Month,Shipped,Nov,Dec,Jan\n2024-10,200,2,4,7\n2024-11,150,,1,3\n2024-12,180,,,2",
            "January 2025",
            "February 2025",
        ),
        (
            "Month,Shipped,1 MIS,2 MIS,3 MIS\n2024-10,200,2,4,7\n2024-11,150,1,3,\n2024-12,180,2,,",
            "January 2025, when the data end if",
            "February 2025",
        ),
    ],
)
def test_a_chart_with_dates_is_forecast_in_calendar_months(bbs, tmp_path, chart, end, first):
    (path := tmp_path / "chart.csv").write_text(chart)
    _, out, _ = bbs("forecast", path, "--models", "weibull", "--within", 3)
    assert "within 3 months, by the end of April 2025" in out and f"starts from the end of {end}" in out
    assert out.split("Forecast by month\n")[1].splitlines()[1].startswith(first)


def test_dated_lives_are_counted_by_the_month_in_which_they_fail(tmp_path):
    failed = ["2025-01-31", "2025-02-01", "2025-02-28", "2025-04-10", "", "", "", ""]
    path = written(tmp_path, installed=["2024-12-15"] * 8, failed=failed)
    data = bbs_engine.read(path, observed_until="2025-04-15")
    result = bbs_engine.forecast(data, bbs_engine.Settings(("exponential",)), within=[60])
    # December to the half of April that has passed; then the rest of April, May and June.
    assert result.history.tolist() == [0, 1, 2, 0, 1] and [each.horizon for each in result.by_period] == [15, 46, 76]
    assert result.calendar.words(60) == "14 June 2025"
