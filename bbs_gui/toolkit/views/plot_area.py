"""The middle of a tool's page: one large plot, with the card of the model and the small plots beside it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from ...findings.chart import Chart
from ...findings.chart_edits import ChartEdits, PlotEdits
from ...findings.findings import Findings, Plot
from ...widgets.chart_board import ChartBoard
from ...widgets.controls import button
from ...widgets.field import Field
from ...widgets.layouts import column, panel, row
from ...widgets.text import words_of
from ...widgets.thumbnail import Thumbnail
from ...work.worker import Worker
from ..context import Context
from ..plotting import as_edited
from .model_card import ModelCard
from .open_analysis import OpenAnalysis
from .plot_bar import PlotBar
from .plot_commands import PlotCommands
from .selection_bar import SelectionBar

_SIDE_CHARACTERS, _THUMBNAILS = 40, 3
_PICKING_HINT = "Click or drag over points to see their rows."


def _drawings(large: Plot, small: Sequence[Plot], context: Context) -> Iterator[tuple[str, list[Chart]]]:
    """Every plot's sketch comes before any plot's slow part."""
    context.progress.report(0.0, "Drawing")
    stages = {plot.key: plot.stages for plot in (large, *small)}
    for stage in range(2):
        for key, draws in stages.items():
            for draw in draws[stage : stage + 1]:
                charts = as_edited(context, key, draw())
                for chart in charts if key == large.key else ():
                    _ = chart.points  # placed here, so that the pointer never waits for them
                yield key, charts


class PlotArea(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._analysis, self._findings = shown, Findings(())
        self._drawn: tuple[Plot, PlotEdits] | None = None
        self._chosen: dict[str, str] = {}  # the large plot of each analysis, where the user has chosen one
        self.worker, self.board, self.card, self.foot = (
            Worker(self),
            ChartBoard(),
            ModelCard(shown),
            SelectionBar(shown),
        )
        self.commands = PlotCommands(self)
        self.edit = button(
            "Edit…", self.commands.edit, "Titles, ranges, scales, the legend and notes. Or click a title."
        )
        self.copy = button("Copy", self.commands.copy, "Copy the plot as a picture.")
        self.export = button("Export…", self.commands.export, "Save the plot as PNG, SVG or PDF.")
        self.bar = PlotBar(shown, self.edit, self.copy, self.export)
        self.choice = self.bar.choice
        self.thumbnails = [Thumbnail() for _ in range(_THUMBNAILS)]
        self._side = panel(column(self.card, *((thumbnail, 1) for thumbnail in self.thumbnails)))
        self._side.setFixedWidth(_SIDE_CHARACTERS * self.fontMetrics().averageCharWidth())
        large = column((self.board, 1), self.foot)
        large.setSpacing(2)
        column(self.bar, (row((large, 1), self._side), 1), on=self).setSpacing(3)
        self.choice.chosen.connect(self._enlarge)
        for thumbnail in self.thumbnails:
            thumbnail.clicked.connect(lambda _=False, thumbnail=thumbnail: self.choice.choose(thumbnail.key))
        self.board.edit_wanted.connect(self.edit_chart)
        self.board.rows_picked.connect(shown.session.selection.set)
        shown.session.selection.changed.connect(lambda: self.board.show_selection(shown.session.selection.rows))
        self.board.show_selection(shown.session.selection.rows)
        self.worker.stopped.connect(self._stopped)
        shown.session.opened.connect(self._chosen.clear)

    @property
    def drawing(self) -> bool:
        return self.board.drawing or any(thumbnail.drawing for thumbnail in self.thumbnails)

    def show_findings(self, findings: Findings, is_new: bool) -> None:
        """If the result `is_new`, the old pictures go at once. Otherwise they stay until the next are ready."""
        self._findings = findings
        self.setVisible(bool(findings.plots))
        self.choice.offer({plot.key: plot.title for plot in findings.plots})
        self.choice.display(self._chosen.get(self._analysis.recipe.id))
        self.card.show_card(findings.card)
        if is_new:
            self.board.show_charts([Chart.empty("", "Drawing…") for _ in self.board.charts])
            for thumbnail in self.thumbnails:
                thumbnail.show_chart(None)
        self.draw()

    def clear(self) -> None:
        self.worker.cancel()
        self.card.clear()
        self._drawn, self._findings = None, Findings(())

    def _stopped(self) -> None:
        self._drawn = None
        if not any(chart.series for chart in self.board.charts):
            self.board.show_charts([Chart.empty("", "Cancelled. Press F5 to draw it.")])

    def _enlarge(self, key: str) -> None:
        self._chosen[self._analysis.recipe.id] = key
        self.draw()

    @property
    def _large(self) -> Plot | None:
        return next((plot for plot in self._findings.plots if plot.key == self.choice.value), None)

    def _small(self, large: Plot) -> list[Plot]:
        """The large one gives its place beside to the tool's main plot."""
        main = next((plot for plot in self._findings.plots if not plot.beside), large)
        return [main if plot is large else plot for plot in self._findings.plots if plot.beside][:_THUMBNAILS]

    def draw(self) -> None:
        """If the plot or its edits are not those that are drawn."""
        if (large := self._large) is None:
            return
        self.bar.refresh(self._findings)
        if self._drawn == (large, self._analysis.recipe.plots):
            return
        self._drawn, small = (large, self._analysis.recipe.plots), self._small(large)
        self._side.setVisible(bool(small or self._findings.card))
        for index, thumbnail in enumerate(self.thumbnails):
            thumbnail.setVisible(index < len(small))
            if index < len(small):
                thumbnail.stand_for(small[index].key, small[index].title)
        self.worker.replace(self._analysis.job(partial(_drawings, large, small)), self._arrived, self._failed)

    def _arrived(self, drawing: tuple[str, list[Chart]]) -> None:
        key, charts = drawing
        if key != self.choice.value:
            next(thumbnail for thumbnail in self.thumbnails if thumbnail.key == key).show_chart(charts[0])
            return
        self.board.show_charts(charts)
        self.bar.show_colours(charts)
        has_rows = any(series.rows and series.rows.places[:1].sum() >= 0 for chart in charts for series in chart.series)
        remarks = [*(chart.remark for chart in charts if chart.series), _PICKING_HINT * has_rows]
        self.foot.show_remark(" ".join(filter(None, dict.fromkeys(remarks))))

    def _failed(self, error: Exception) -> None:
        self.board.show_charts([Chart.empty("", words_of(error))])

    def edits_of(self, index: int) -> ChartEdits:
        return self._analysis.recipe.plots.of(self.choice.value, index)

    def edit_chart(self, index: int, change: Callable[[ChartEdits], ChartEdits]) -> None:
        """One step of undo."""
        recipe, charts = self._analysis.recipe, self.board.charts
        if index < len(charts) and (usual := charts[index].usual):
            before = self.edits_of(index).suited_to(usual)
            if (after := change(before)) != before:
                self._analysis.change(replace(recipe, plots=recipe.plots.with_chart(self.choice.value, index, after)))

    def finished_charts(self) -> Callable[[], list[Chart]] | None:
        """For a worker: the large plot with every edit so far, a title that is still being typed among them."""
        for field in self.board.findChildren(Field):
            field.commit()
        large, context = self._large, self._analysis.context
        return (lambda: as_edited(context, large.key, large.draw())) if large else None
