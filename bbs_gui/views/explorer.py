"""The distribution explorer: see what parameters do, with no data at all."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGroupBox, QWidget

from bbs_engine import Censoring, Distribution, InputError
from bbs_engine.distributions import spell_distribution
from bbs_engine.importing.roles import Roles
from bbs_engine.importing.table import Column, Table
from bbs_engine.inference.shape import Properties, describe
from bbs_engine.simulation.drawing import SCHEMES, draw_times
from bbs_engine.simulation.study import LARGEST_SAMPLE

from ..document.project import Project
from ..plots.board import ChartBoard
from ..plots.chart import Chart
from ..plots.study_charts import explorer_charts
from ..session import Session
from ..tables import results
from ..tables.grid import Grid
from ..tables.simulation import source_name
from ..widgets.basics import Choice, Field, Form, Label, button, column, panel, row
from ..widgets.grid_view import GridView
from ..worker import Worker
from .parameter_form import ParameterForm

AMOUNT_NAMES = {"random": "Censored (%)", "time": "Stop at time", "failures": "Failures r"}
_MOST_PINNED = 8


def censoring_of(scheme: str, amount: float) -> Censoring:
    return Censoring(scheme, amount / 100 if scheme == "random" else amount)


def sample_project(source: Distribution, size: int, censoring: Censoring, seed: int) -> Project:
    if not 1 <= size <= LARGEST_SAMPLE or seed < 0:
        raise InputError(f"A sample has from 1 to {LARGEST_SAMPLE:,} units, and a seed of 0 or more.")
    censoring.check(source, size)
    times, failed = draw_times(source, (1, size), censoring, np.random.default_rng(seed))
    status = Column("Status", np.full(size, np.nan), (~failed[0]).astype(np.int32), ("Failed", "Suspended"))
    table = Table.of(
        [Column.of_numbers("Time", times[0]), status],
        f"Simulated {source_name(spell_distribution(source))}, seed {seed}",
    )
    return Project(table, Roles({"time": "Time", "status": "Status"}, {"failed": "failed", "suspended": "suspended"}))


class ExplorerPage(QWidget):
    sample_drawn = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.pinned: list[Distribution] = []
        self._outdated = False
        self.worker, self._sampler = Worker(self), Worker(self)
        self.form, self.board, self.properties = ParameterForm(), ChartBoard(columns=3), GridView("Properties")
        self.words, self.problem, self._sample_problem = (
            Label(tone="strong"),
            Label(tone="problem"),
            Label(tone="problem"),
        )
        self.pin = button("Pin curve", self._pin, "Keeps this curve on the plots, to compare others with.")
        self.unpin, self._from_fit = (
            button("Unpin all", self._unpin),
            button("Current fit", self._use_fit, "Starts from the selected fit."),
        )
        model_box, sample_box = QGroupBox("Distribution"), QGroupBox("Draw a sample")
        column(self.form, self.problem, row(self.pin, self.unpin, self._from_fit), on=model_box, margin=6)
        self.units, self.amount, self.seed = (
            Field("Units", text="100"),
            Field(AMOUNT_NAMES["random"], text="0"),
            Field("Seed", text="1"),
        )
        self.scheme = Choice("Censoring", SCHEMES, self._scheme_chosen)
        self._sample_form = Form(self.units, self.scheme, self.amount, self.seed)
        self.draw = button("Draw into the data sheet", self._draw)
        column(self._sample_form, self._sample_problem, self.draw, on=sample_box, margin=6)
        side = panel(column(model_box, sample_box, None))
        side.setFixedWidth(330)
        self.properties.setFixedSize(300, 8 * self.properties.verticalHeader().defaultSectionSize())
        below = row(
            self.properties,
            (
                column(
                    self.words,
                    None,
                    row(None, button("Copy plot", self.board.copy), button("Export plot…", self.board.export)),
                ),
                1,
            ),
        )
        row(side, (column((self.board, 1), below), 1), on=self, margin=6)
        self.form.changed.connect(self._refresh)
        self.worker.busy_changed.connect(lambda busy: self._refresh() if self._outdated and not busy else None)

    def showEvent(self, event: QShowEvent) -> None:
        selected = self._session.selected
        self._from_fit.setEnabled(bool(selected and selected.fit.params))
        self._refresh()

    def _refresh(self) -> None:
        # A running job is left to finish, or nothing would be drawn while a slider moves.
        self._outdated = self.worker.busy
        if self._outdated:
            return
        try:
            current, pinned = self.form.distribution(), list(self.pinned)
        except InputError as error:
            self.problem.say(str(error))
            self.words.say("")
            self.properties.show_grid(Grid("", [], []))
            self.board.show_charts([])
            return
        self.problem.say("")
        self.worker.replace(lambda _: (explorer_charts(current, pinned), describe(current)), self._show)

    def _show(self, found: tuple[list[Chart], Properties]) -> None:
        charts, properties = found
        self.board.show_charts(charts)
        self.properties.show_grid(results.properties(properties))
        self.words.say(f"{properties.peaks_in_words()}\n\n{properties.hazard_in_words()}")

    def _attempt(self, action: Callable[[], object], label: Label) -> None:
        try:
            label.say("")
            action()
        except InputError as error:
            label.say(str(error))

    def _pin(self) -> None:
        self._attempt(lambda: self.pinned.append(self.form.distribution()), self.problem)
        del self.pinned[:-_MOST_PINNED]
        self._refresh()

    def _unpin(self) -> None:
        self.pinned.clear()
        self._refresh()

    def _use_fit(self) -> None:
        if (selected := self._session.selected) and selected.fit.params:
            self.form.show_values(selected.fit.model, selected.fit.params)

    def _scheme_chosen(self, scheme: str) -> None:
        self.amount.setAccessibleName(AMOUNT_NAMES[scheme])
        self._sample_form.recaption(self.amount)

    def _draw(self) -> None:
        def start() -> None:
            arguments = (
                self.form.distribution(),
                self.units.whole(),
                censoring_of(self.scheme.value, self.amount.number()),
                self.seed.whole(),
            )
            self._sampler.replace(
                lambda _: sample_project(*arguments),
                self.sample_drawn.emit,
                lambda error: self._sample_problem.say(str(error)),
            )

        self._attempt(start, self._sample_problem)
