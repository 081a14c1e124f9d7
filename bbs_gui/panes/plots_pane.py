"""The centre of the window: an overview of the plots, any of which can fill the area."""

from functools import partial
from itertools import combinations

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from bbs_engine import Analysis

from ..plots.board import ChartBoard
from ..plots.catalogue import CHARTS, OVERVIEW, build_chart
from ..plots.chart import Chart
from ..plots.scales import PAPERS
from ..plots.subject import Subject
from ..session import Session
from ..widgets.basics import Choice, button, check, column, row, spinner
from ..worker import Worker

_CURVES = {"overview", "density", "survival", "hazard", "unreliability", "cumulative_hazard", "probability"}
# Each switch's text, its hint, and the plots that it affects.
_SWITCHES = {
    "all_models": ("All models", "Untick to draw only the selected model.", _CURVES),
    "bands": ("Bounds", "Confidence bands of the selected model and of the data.", _CURVES - {"density"}),
    "log_time": ("Log time", "", (_CURVES | {"quantiles", "events"}) - {"probability"}),
    "marks": ("Answers", "Mark the answers kept in the calculator.", _CURVES),
    "components": (
        "Parts",
        "The two populations of the selected mixture.",
        {"overview", "density", "survival", "unreliability"},
    ),
}


class PlotsPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._wanted: tuple[object, ...] = ()
        self.worker = Worker(self)
        self.board = ChartBoard()
        self.choice = Choice(
            "Plot",
            {"overview": "Overview", **{key: name for key, (name, _) in CHARTS.items()}},
            lambda _: self._refresh(),
        ).roomy()
        self.choice.setToolTip(
            "Double-click a plot to enlarge it. Scroll to zoom, drag to pan, and press Home to reset."
        )
        self.switches = {
            key: check(text, partial(self._switch, key), hint) for key, (text, hint, _) in _SWITCHES.items()
        }
        self.paper = Choice(
            "Probability paper",
            {key: f"{paper[0]} paper" for key, paper in PAPERS.items()},
            lambda paper: session.set_plot(paper=paper),
        ).roomy()
        self.pair = Choice(
            "Parameters of the contour", on_choice=lambda pair: session.set_plot(contour=tuple(pair.split(",")))
        ).roomy()
        self.bins = spinner("Number of bins", 0, 200, "Auto bins")
        self.bins.setSuffix(" bins")
        self.bins.valueChanged.connect(lambda bins: session.set_plot(bins=bins))
        self.export = button("Export…", self.board.export, "Save the plot as PNG, SVG or PDF.")
        bar = row(
            self.choice,
            *self.switches.values(),
            self.paper,
            self.pair,
            self.bins,
            None,
            button("Copy", self.board.copy, "Copy the plot."),
            self.export,
        )
        column(bar, (self.board, 1), on=self, margin=4)
        self.board.double_clicked.connect(
            lambda index: self.choice.choose(OVERVIEW[index] if self.choice.value == "overview" else "overview")
        )
        session.analysis_changed.connect(self._refresh)
        session.view_changed.connect(self._refresh)
        session.opened.connect(lambda: self.board.show_charts([]))

    def _switch(self, key: str, on: bool) -> None:
        self._session.set_plot(**{key: on})

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        analysis, options, shown = self._session.analysis, self._session.project.plot, self.choice.value
        self.setEnabled(analysis is not None)
        if analysis is None:
            self.worker.cancel()
            self._wanted = ()
            return
        self._show_controls(shown)
        wanted = (analysis.results, options, shown)
        if self.isVisible() and wanted != self._wanted:
            stale = not self._wanted
            self._wanted = wanted
            keys = OVERVIEW if shown == "overview" else (shown,)
            if stale or shown in ("delta_profile", "contour"):
                self.board.show_charts([Chart.empty("", "Drawing…") for _ in keys])
            self._draw(analysis, keys)

    def _draw(self, analysis: Analysis, keys: tuple[str, ...]) -> None:
        subject = Subject(analysis, self._session.project.plot)
        self.worker.replace(lambda _: [build_chart(key, subject) for key in keys], self.board.show_charts)

    def _show_controls(self, shown: str) -> None:
        options, selected = self._session.project.plot, self._session.selected
        assert selected is not None
        fit = selected.fit
        for key, switch in self.switches.items():
            switch.setChecked(getattr(options, key))
            switch.setVisible(
                shown in _SWITCHES[key][2]
                and (key != "components" or bool(fit.distribution and fit.distribution.components()))
            )
        self.paper.display(options.paper)
        self.paper.setVisible(shown == "probability")
        self.bins.setValue(options.bins)
        self.bins.setVisible(shown in ("overview", "density", "hazard"))
        free = [p for p in fit.family.parameters if p.key not in (fit.relaxed or fit).fixed]
        self.pair.offer({f"{a.key},{b.key}": f"{a.label} and {b.label}" for a, b in combinations(free, 2)})
        self.pair.display(",".join(options.contour))
        self.pair.setVisible(shown == "contour" and len(free) > 2)
