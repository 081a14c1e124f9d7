"""The life calculator: a number to act on, with bounds, for one model or all."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGroupBox, QTabWidget, QWidget

from bbs_engine import Analysis, InputError, Quantity
from bbs_engine.inference.quantities import KINDS
from bbs_engine.progress import Progress

from ..plots.scales import LINEAR
from ..session import Session
from ..tables import results
from ..tables.grid import Grid
from ..widgets.basics import Choice, Field, Label, button, check, column, panel, row
from ..widgets.grid_view import GridView
from ..widgets.veil import Veil
from ..worker import Worker

_MOST_LIFE_TABLE_ROWS = 200
_CAPTIONS = {"time": "at time", "percent": "percent", "period": "further period"}


class CalculatorPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._quantity: Quantity | None = None
        self._typed: dict[str, str] = {}
        self.worker, self.table_worker = Worker(self), Worker(self)
        self.model = Choice("Model", on_choice=lambda model: session.set_plot(model=model)).roomy()
        self.side_by_side = check(
            "All models side by side", lambda _: self._refresh(), "Shows how much the answer depends on the model."
        )
        self.kind = Choice("Question", {key: kind.title for key, kind in KINDS.items()}, self._kind_chosen).roomy()
        self.at, self.age = Field("Time or percentage"), Field("Age")
        self._at_caption, self._age_caption = Label("at"), Label("at age")
        for field in (self.at, self.age):
            field.setMaximumWidth(110)
            field.textEdited.connect(self._edited)
        for caption in (self._at_caption, self._age_caption):
            caption.setWordWrap(False)
        self.keep = button("Keep", self._keep, "Keeps this question for the plots, the report and the project.")
        self.problem, self._method = Label(tone="problem"), Label(tone="muted")
        self.answer, self.kept, self.life_table = GridView("Answer"), GridView("Kept answers"), GridView("Life table")
        question = QGroupBox("Ask")
        asking = row(self.kind, self._at_caption, self.at, self._age_caption, self.age, None, self.keep)
        column(asking, self.problem, (self.answer, 1), self._method, on=question, margin=6)
        self.marks = check("Mark on the plots", lambda on: session.set_plot(marks=on))
        self.first, self.last, self.step = (
            Field(name, on_entry=lambda _: self._tabulate()) for name in ("From", "To", "Step")
        )
        self._table_problem = Label(tone="problem")
        self.tabs = QTabWidget()
        self.remove = button("Remove", self._remove)
        self.tabs.addTab(
            panel(column(row(self.marks, None, self.remove, button("Export…", self.kept.export)), self.kept, margin=6)),
            "Kept answers",
        )
        ranges = row(
            "From",
            self.first,
            "to",
            self.last,
            "in steps of",
            self.step,
            None,
            button("Export…", self.life_table.export),
        )
        self.tabs.addTab(panel(column(ranges, self._table_problem, self.life_table, margin=6)), "Life table")
        self.tabs.currentChanged.connect(lambda _: self._tabulate())
        column(row("Model", self.model, self.side_by_side, None), (question, 1), (self.tabs, 1), on=self, margin=6)
        Veil(self, session)
        session.analysis_changed.connect(self._refresh)
        session.view_changed.connect(self._refresh)
        session.opened.connect(self._forget_inputs)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _forget_inputs(self) -> None:
        self._typed.clear()
        for field in (self.first, self.last, self.step):
            field.clear()

    def _models(self, analysis: Analysis) -> list[str]:
        return (
            [fit.model for fit in analysis.fits if fit.distribution]
            if self.side_by_side.isChecked()
            else [self.model.value]
        )

    def _refresh(self) -> None:
        analysis, selected = self._session.analysis, self._session.selected
        if analysis is None or selected is None or not self.isVisible():
            self.worker.cancel()
            self.table_worker.cancel()
            return
        self.model.offer({fit.model: fit.name for fit in analysis.fits})
        self.model.display(selected.fit.model)
        self.marks.setChecked(self._session.project.plot.marks)
        self.kept.show_grid(results.kept_answers(analysis, self._models(analysis)))
        self._method.say(f"{analysis.settings.confidence.describe(selected.fit)}.")
        self._kind_chosen(self.kind.value)
        self._tabulate()

    def _kind_chosen(self, key: str) -> None:
        analysis, kind = self._session.analysis, KINDS[key]
        if analysis is None:
            return
        middle = float(f"{sum(analysis.data.span) / 2:.2g}")
        usual = {"reliable_life": 90.0, "b_life": 10.0}.get(
            key, middle if kind.takes == "time" else float(f"{middle / 5:.1g}")
        )
        self.at.display(self._typed.get(key if kind.takes == "percent" else kind.takes, usual))
        self.age.display(self._typed.get("age", middle))
        self._at_caption.say(_CAPTIONS.get(kind.takes, ""))
        self.at.setVisible(bool(kind.takes))
        self._age_caption.setVisible(kind.takes_age)
        self.age.setVisible(kind.takes_age)
        self._ask()

    def _edited(self) -> None:
        takes = KINDS[self.kind.value].takes
        self._typed |= {self.kind.value if takes == "percent" else takes: self.at.text(), "age": self.age.text()}
        self._ask()

    def _ask(self) -> None:
        analysis, kind = self._session.analysis, KINDS[self.kind.value]
        self.worker.cancel()
        self.answer.show_grid(Grid("", [], []))
        try:
            self._quantity = Quantity(
                self.kind.value, self.at.number() if kind.takes else 0.0, self.age.number() if kind.takes_age else 0.0
            )
            self.problem.say("")
        except InputError as error:
            self._quantity = None
            self.problem.say(str(error))
        quantity = self._quantity
        self.keep.setEnabled(quantity is not None)
        if analysis is None or quantity is None:
            return
        models = self._models(analysis)

        def work(_: Progress) -> Iterator[Grid]:
            found = []
            for model in models:
                found.append((model, quantity, analysis.ask(model, [quantity], analysis.has_bounds)[0]))
                yield results.comparison("Answer", analysis, found)

        self.worker.replace(work, self.answer.show_grid)

    def _keep(self) -> None:
        kept = self._session.project.settings.quantities
        if self._quantity and self._quantity not in kept:
            self._session.set_settings(quantities=(*kept, self._quantity))
        self.tabs.setCurrentIndex(0)

    def _remove(self) -> None:
        removed = self.kept.selected_keys()
        self._session.set_settings(
            quantities=tuple(q for q in self._session.project.settings.quantities if q not in removed)
        )

    def _tabulate(self) -> None:
        analysis, model = self._session.analysis, self.model.value
        self.table_worker.cancel()
        self.life_table.show_grid(Grid("", [], []))
        if analysis is None or self.tabs.currentIndex() != 1 or not analysis.has_bounds:
            return
        if not self.step.text():
            ticks = [time for time, _ in LINEAR.ticks(*analysis.data.span, 1000, lambda _: 10)] or [
                analysis.data.span[1]
            ]
            for field, value in (
                (self.first, ticks[0]),
                (self.last, ticks[-1]),
                (self.step, np.diff(ticks, prepend=0)[-1]),
            ):
                field.display(float(f"{value:.10g}"))
        try:
            first, last, step = self.first.number(), self.last.number(), self.step.number()
            if not (0 <= first <= last and step > 0 and (last - first) / step < _MOST_LIFE_TABLE_ROWS):
                raise InputError(f"The times must rise from 0 or more, in at most {_MOST_LIFE_TABLE_ROWS} steps.")
        except InputError as error:
            self._table_problem.say(str(error))
            return
        self._table_problem.say("")
        times = (first + step * np.arange(int((last - first) / step + 1e-9) + 1)).tolist()
        self.table_worker.replace(lambda _: results.life_table(analysis, model, times), self.life_table.show_grid)
