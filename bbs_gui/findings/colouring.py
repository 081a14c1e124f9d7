"""Points coloured by a column of their rows. Nothing is refitted."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bbs_engine.data.labels import Labels

from .chart import Chart, Series, Style, numbered_style

_NO_VALUE = "no value"


def coloured(chart: Chart, column: str, classes_in: Callable[[str], Labels | None]) -> Chart:
    """`classes_in` gives the class of each row of a data set, by its id, or None if that lacks the column."""
    styles: dict[str, Style] = {}
    series: list[Series] = []
    keys: dict[str, Series] = {}  # for the legend
    for each in chart.series:
        if each.rows is None or (classes := classes_in(each.rows.data_set)) is None:
            series.append(each)
            continue
        codes = np.where(each.rows.places < 0, -1, classes.codes[each.rows.places])
        for name in classes.names:
            styles.setdefault(name, numbered_style(len(styles)))
        for code in np.unique(codes).tolist():
            style = styles[classes.names[code]] if code >= 0 else Style(opacity=0.5)
            shape = "triangle" if each.style.shape == "triangle" else style.shape
            name = f"{column}: {classes.names[code] if code >= 0 else _NO_VALUE}"
            series.append(replace(each.select(codes == code), style=replace(style, shape=shape), name=""))
            keys[name] = Series("dots", np.empty(0), np.empty(0), style, name)
        if each.name and (each.kind, each.style.shape) != ("dots", "circle"):
            series.append(replace(each.select(np.empty(0, int)), style=Style(shape=each.style.shape), rows=None))
    if not styles and any(each.rows for each in chart.series):
        return replace(chart, remark=f'{chart.remark} The data have no values under "{column}" to colour by.'.strip())
    return replace(chart, series=(*series, *keys.values()))
