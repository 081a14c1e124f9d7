"""The explorer's controls: a distribution with sliders, and a sample drawn from it."""

import math
import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from bbs_engine import Censoring, Distribution, InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.decisions.lives import distribution_name
from bbs_engine.distributions import parse_distribution, spell_distribution
from bbs_engine.importing.cells.column import Column
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.table import Table
from bbs_engine.simulation.drawing import SCHEMES, draw_times
from bbs_engine.simulation.study import LARGEST_SAMPLE

from ...toolkit.views.drawing import AMOUNT_NAMES, FittedLife, censoring_of
from ...toolkit.views.open_analysis import OpenAnalysis
from ...widgets.controls import Choice, button
from ...widgets.field import Field
from ...widgets.layouts import Form, column, row
from ...widgets.parameter_form import ParameterForm
from ...widgets.text import Label, words_of
from ...work.worker import Worker

_MOST_PINNED = 8


def drawn_sample(source: Distribution, size: int, censoring: Censoring, seed: int) -> DataSet:
    if not 1 <= size <= LARGEST_SAMPLE or seed < 0:
        raise InputError(f"A sample has from 1 to {LARGEST_SAMPLE:,} units, and a seed of 0 or more.")
    censoring.check(source, size)
    times, failed = draw_times(source, (1, size), censoring, np.random.default_rng(seed))
    status = Column("Status", np.full(size, np.nan), (~failed[0]).astype(np.int32), ("Failed", "Suspended"))
    table = Table.of(
        [Column.of_numbers("Time", times[0]), status],
        f"Simulated {distribution_name(source)}, seed {seed}",
    )
    return DataSet(
        table, Roles({"time": "Time", "status": "Status"}, {"failed": "failed", "suspended": "suspended"}), table.source
    )


class ExplorerForm(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, self._sampler = shown, Worker(self)
        self._source = ""
        self.form, self.problem, self.use_fit = ParameterForm(), Label(tone="problem"), FittedLife(shown)
        self.pin = button("Pin curve", self._pin, "Keeps this curve on the plots, to compare others with.")
        self.unpin = button("Unpin all", lambda: shown.choose(pinned=()))
        self.units, self.amount, self.seed = (
            Field("Units", text="100"),
            Field(AMOUNT_NAMES["random"], text="0"),
            Field("Seed", text="1"),
        )
        self.scheme = Choice("Censoring", SCHEMES, self._scheme_chosen)
        self._sample_form = Form(self.units, self.scheme, self.amount, self.seed)
        self.draw = button("Draw as a new data set", lambda: self._attempt(self._draw))
        column(
            self.form,
            row(self.pin, self.unpin, self.use_fit),
            " ",
            Label("Draw a sample", "strong"),
            self._sample_form,
            self.draw,
            self.problem,
            on=self,
        )
        # A slider moves more often than the curves can be drawn.
        self.timer = QTimer(self, singleShot=True, interval=60)
        self.timer.timeout.connect(lambda: self._attempt(self._store))
        self._last_edit = -math.inf
        self._follow()
        self.form.changed.connect(lambda: self.timer.isActive() or self.timer.start())
        self.use_fit.fetched.connect(lambda fitted: self.form.show_values(fitted.key, fitted.params))
        shown.changed.connect(self._follow)

    def _follow(self) -> None:
        if (source := self._shown.choices.source) != self._source:
            self._source, distribution = source, parse_distribution(source)
            self.form.blockSignals(True)
            self.form.show_values(distribution.key, distribution.params)
            self.form.blockSignals(False)

    def _store(self) -> None:
        self._source = spell_distribution(self.form.distribution())
        # A whole drag is one step of undo.
        starts_anew, self._last_edit = time.monotonic() - self._last_edit > 1, time.monotonic()
        self._shown.change(self._shown.recipe.choosing(source=self._source), undoable=starts_anew)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            self.problem.say("")
            action()
        except InputError as error:
            self.problem.say(str(error))

    def _pin(self) -> None:
        pinned = (*self._shown.choices.pinned, self._source)[-_MOST_PINNED:]
        self._shown.choose(pinned=pinned)

    def _scheme_chosen(self, scheme: str) -> None:
        self.amount.setAccessibleName(AMOUNT_NAMES[scheme])
        self._sample_form.recaption(self.amount)

    def _draw(self) -> None:
        arguments = (
            self.form.distribution(),
            self.units.whole(),
            censoring_of(self.scheme.value, self.amount.number()),
            self.seed.whole(),
        )
        self._sampler.replace(
            lambda _: drawn_sample(*arguments),
            self._shown.session.new_data_offered.emit,
            lambda error: self.problem.say(words_of(error)),
        )
