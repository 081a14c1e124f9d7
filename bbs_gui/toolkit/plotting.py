"""An analysis's charts with the user's edits and colours, for the page and for every report."""

from collections.abc import Sequence

from bbs_engine.data.labels import Labels
from bbs_engine.datasets.classes import classes_of

from ..document.project import Source
from ..findings.chart import Chart
from ..findings.colouring import coloured
from ..findings.editing import edited
from .context import Context


def as_edited(context: Context, plot: str, charts: Sequence[Chart]) -> list[Chart]:
    """`plot` is the key of the plot that gave the charts."""
    edits, column = context.recipe.plots, context.recipe.plots.colour_by

    def classes_in(id: str) -> Labels | None:
        data = context.workspace.data(Source(data_set=id))
        if column not in (table := data.data_set.table).names:
            return None
        return data.remember(("classes", column), lambda: classes_of(table, column, data.roles.date_order))

    return [
        edited(coloured(chart, column, classes_in) if column else chart, edits.of(plot, index))
        for index, chart in enumerate(charts)
    ]
