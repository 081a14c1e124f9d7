"""The middle of a tool's page: one of its plots at a time."""

from collections.abc import Iterator, Sequence

from PySide6.QtWidgets import QWidget

from bbs_engine.progress import Progress

from ...findings.chart import Chart
from ...findings.findings import Findings, Plot
from ...widgets.chart_board import ChartBoard
from ...widgets.controls import Choice, button
from ...widgets.layouts import column, row
from ...widgets.text import words_of
from ...work.worker import Worker
from .form import InputControl
from .open_analysis import OpenAnalysis


class PlotArea(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._analysis = shown
        self._findings = Findings(())
        self._shown: Plot | None = None
        self.worker, self.board = Worker(self), ChartBoard()
        self.choice = Choice("Plot", on_choice=lambda _: self._draw()).roomy()
        self.choice.setToolTip(
            "Double-click a plot to enlarge it. Scroll to zoom, drag to pan, and press Home to reset."
        )
        self.controls = {each.name: InputControl(shown, each) for each in shown.tool.inputs if each.plots}
        for control in self.controls.values():
            control.hide()  # until its plot is chosen
            if isinstance(control.widget, Choice):
                control.widget.roomy()
        copy = button("Copy", self.board.copy, "Copy the plot.")
        self.export = button("Export…", self.board.export, "Save the plot as PNG, SVG or PDF.")
        column(row(self.choice, *self.controls.values(), None, copy, self.export), (self.board, 1), on=self)
        self.board.double_clicked.connect(self._enlarge)
        self.worker.stopped.connect(self._stopped)
        shown.session.opened.connect(lambda: self.choice.offer({}))  # new data start on the first plot

    def show_findings(self, findings: Findings, is_new: bool) -> None:
        """If the result `is_new`, the old picture goes at once. Otherwise it stays until the next is ready."""
        self._findings = findings
        self.setVisible(bool(findings.plots))
        self.choice.offer({plot.key: plot.title for plot in findings.plots})
        if is_new:
            self.board.show_charts([Chart.empty("", "Drawing…") for _ in self.board.charts])
        self._draw()

    def clear(self) -> None:
        self.worker.cancel()
        self._shown = None

    def _stopped(self) -> None:
        self._shown = None
        if not any(chart.series for chart in self.board.charts):
            self.board.show_charts([Chart.empty("", "Cancelled. Press F5 to draw it.")])

    def _draw(self) -> None:
        plot = next((plot for plot in self._findings.plots if plot.key == self.choice.value), None)
        choices = self._analysis.choices
        for name, control in self.controls.items():
            declared, options = control.declared, self._findings.options.get(name)
            control.setVisible(self.choice.value in declared.plots and declared.shown_if(choices) and options != {})
            control.refresh(options)
        if plot is None or plot is self._shown:
            return
        self._shown = plot

        def work(progress: Progress) -> Iterator[Sequence[Chart]]:
            progress.report(0.0, "Drawing")
            yield from (draw() for draw in (plot.sketch, plot.draw) if draw)

        self.worker.replace(
            work, self.board.show_charts, lambda error: self.board.show_charts([Chart.empty("", words_of(error))])
        )

    def _enlarge(self, index: int) -> None:
        """From a row of charts to the one clicked, if it is a plot of its own, and back."""
        titles = {plot.title: plot.key for plot in self._findings.plots}
        charts = self.board.charts
        self.choice.choose(
            titles.get(charts[index].title, self.choice.value) if len(charts) > 1 else next(iter(titles.values()))
        )
