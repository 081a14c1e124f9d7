"""The settings of a Monte Carlo study, and running it."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QWidget

from bbs_engine import Confidence, Distribution, InputError, Study, simulate
from bbs_engine.distributions import spell_distribution
from bbs_engine.inference.confidence import BOUND_METHODS
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress
from bbs_engine.simulation.drawing import SCHEMES
from bbs_engine.simulation.runner import Cell
from bbs_engine.simulation.study import presets

from ...document.project import Project
from ...toolkit.names import typed_name
from ...toolkit.views.drawing import AMOUNT_NAMES, FittedLife, censoring_of
from ...toolkit.views.open_analysis import OpenAnalysis
from ...widgets import dialogs
from ...widgets.controls import Choice, button
from ...widgets.field import Field
from ...widgets.layouts import Form, column, panel, row
from ...widgets.model_boxes import DELTA_MODES, model_boxes
from ...widgets.parameter_form import ParameterForm
from ...widgets.text import Label
from ...work.worker import Worker
from .choices import PLANNING, Simulation

_PRESET_NAMES = {
    "planning": "How many units do I need?",
    "study1": "The paper's study 1",
    "study2": "The paper's study 2",
}


class _SourceDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Distribution to draw from")
        self.form, self._problem = ParameterForm(), Label(tone="problem")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column(self.form, self._problem, None, buttons, on=self, margin=10)
        self.resize(380, 300)

    def accept(self) -> None:
        try:
            self.form.distribution()
            super().accept()
        except InputError as error:
            self._problem.say(str(error))


class StudyForm(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._analysis, self.worker = shown, Worker(self)
        self._shown: Study | None = None
        self.problem, self.run = Label(tone="problem"), button("Run", self._start)
        self.cancel = button("Cancel", self.worker.stop, "Keeps the cells that have finished.")
        self.cancel.setEnabled(False)
        self.sources: list[str] = []
        self.preset = Choice("Start from", _PRESET_NAMES, lambda key: self._store(presets().get(key, PLANNING)))
        self._source_list = QListWidget()
        self._source_list.setAccessibleName("Distributions to draw from")
        self._source_list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self._source_list.setFixedHeight(4 * self.fontMetrics().height() + 14)
        self.use_fit = FittedLife(shown)
        self.use_fit.fetched.connect(self._use_fit)
        self.sizes, self.amounts = Field("Sample sizes", "10; 20; 50"), Field(AMOUNT_NAMES["random"], "0; 30")
        self.scheme = Choice("Censoring", SCHEMES, self._scheme_chosen)
        self.models, boxes = model_boxes(self._edited)
        self.delta, self.delta_value = (
            Choice("δ of BBS", DELTA_MODES, lambda mode: self.delta_value.setVisible(mode == "fixed")),
            Field("Fixed δ", text="-1"),
        )
        self.replications, self.seed = Field("Replications"), Field("Seed")
        self.b_life, self.level = Field("B-life (%)", "none: faster"), Field("Confidence")
        self.bounds = Choice(
            "Bounds", {key: name for key, name in BOUND_METHODS.items() if key not in ("bootstrap", "weibayes")}
        )
        self._design, fitting = Form(self.sizes, self.scheme, self.amounts), Form()
        fitting.add(panel(row((self.delta, 3), (self.delta_value, 1))), "δ of BBS")
        fitting.add(panel(row(self.b_life, "at", self.level, "%")), "B-life (%)")
        fitting.add(self.bounds)
        fitting.add(panel(row((self.replications, 2), "Seed", (self.seed, 1))), "Replications")
        source_buttons = row(button("Add…", self._add), button("Remove", self._remove), self.use_fit)
        column(
            row(self.run, self.cancel),
            self.problem,
            Form(self.preset),
            "Draw from",
            self._source_list,
            source_buttons,
            self._design,
            "Models to fit",
            boxes,
            fitting,
            on=self,
        )
        for field in self.findChildren(Field):
            field.entered.connect(self._edited)
        for choice in (self.scheme, self.delta, self.bounds):
            choice.chosen.connect(self._edited)
        self.worker.busy_changed.connect(self._show_busy)
        shown.changed.connect(self._follow)
        shown.session.opened.connect(self.worker.cancel)
        self._follow()

    def _follow(self) -> None:
        if (study := self._analysis.choices.study) != self._shown:
            self._shown = study
            self._show_study(study)

    def _edited(self, _: object = None) -> Study | None:
        """The study, once it is in the project, or None if the form does not describe one."""
        try:
            self._shown = study = self.study()
        except InputError as error:
            self.problem.say(str(error))
            return None
        self._store(study)
        return study

    def _store(self, study: Study) -> None:
        self.problem.say("")
        if study != self._analysis.choices.study:
            self._analysis.choose(study=study)

    def _show_busy(self, busy: bool) -> None:
        self.run.setEnabled(not busy)
        self.cancel.setEnabled(busy)

    def _start(self) -> None:
        if (study := self._edited()) is None:
            return
        # Pressing Run is the step of undo. The last run's results stay in view until this one has some of its own.
        id, last = self._analysis.recipe.id, self._analysis.choices.finished
        states = [replace(last) if last else Simulation(study)]
        self._analysis.choose(finished=states[0])

        def work(progress: Progress) -> Iterator[Cell]:
            with ProcessPool() as pool:
                yield from simulate(study, executor=pool, progress=progress)

        def with_latest(project: Project) -> Project:
            recipe = project.analysis(id)
            is_of_this_run = recipe and recipe.choices.finished is states[-2]
            return project.with_analysis(recipe.choosing(finished=states[-1])) if recipe and is_of_this_run else project

        def finished(cell: Cell) -> None:
            """Every step of the history since Run gets the cell, so that undoing an edit keeps it."""
            states.append(Simulation(study, (*(states[-1].cells if len(states) > 1 else ()), cell)))
            self._analysis.session.amend(with_latest)

        self.worker.replace(work, finished)

    def _show_study(self, study: Study) -> None:
        self._show_sources(list(study.sources))
        self.sizes.display(study.sizes)
        scheme = study.censoring[0].scheme
        self.scheme.display(scheme)
        self._scheme_chosen(scheme)
        self.amounts.display([round(c.amount * (100 if scheme == "random" else 1), 10) for c in study.censoring])
        for key, box in self.models.items():
            box.setChecked(key in study.models)
        self.delta.display(study.delta if isinstance(study.delta, str) else "fixed")
        self.delta_value.setVisible(not isinstance(study.delta, str))
        self.bounds.display(study.confidence.method)
        values = (
            (self.replications, study.replications),
            (self.seed, study.seed),
            (self.b_life, study.b_life),
            (self.level, round(100 * study.confidence.level, 10)),
        )
        for field, value in (*values, (self.delta_value, -1 if isinstance(study.delta, str) else study.delta)):
            field.display(value)

    def study(self) -> Study:
        sizes = self.sizes.numbers()
        if not all(size.is_integer() for size in sizes):
            raise InputError("Sample sizes must be whole numbers.")
        return Study(
            tuple(self.sources),
            tuple(map(int, sizes)),
            tuple(censoring_of(self.scheme.value, amount) for amount in self.amounts.numbers() or [0.0]),
            tuple(key for key, box in self.models.items() if box.isChecked()),
            self.delta_value.number() if self.delta.value == "fixed" else self.delta.value,
            self.replications.whole(),
            self.seed.whole(),
            self.b_life.number() if self.b_life.text().strip() else None,
            Confidence(self.level.number() / 100, self.bounds.value),
        )

    def _show_sources(self, sources: list[str]) -> None:
        self.sources = list(dict.fromkeys(sources))
        self._source_list.clear()
        self._source_list.addItems([typed_name(source) for source in self.sources])

    def _scheme_chosen(self, scheme: str) -> None:
        self.amounts.setAccessibleName(AMOUNT_NAMES[scheme])
        self._design.recaption(self.amounts)

    def add_source(self, distribution: Distribution) -> None:
        self._show_sources([*self.sources, spell_distribution(distribution, 6)])
        self._edited()

    def _add(self) -> None:
        dialog = _SourceDialog(self)
        dialogs.open_dialog(dialog, lambda: self.add_source(dialog.form.distribution()))

    def _remove(self) -> None:
        removed = {index.row() for index in self._source_list.selectedIndexes()} or {len(self.sources) - 1}
        self._show_sources([source for index, source in enumerate(self.sources) if index not in removed])
        self._edited()

    def _use_fit(self, distribution: Distribution) -> None:
        for key, box in self.models.items():
            box.setChecked(key == distribution.key)
        self.sources = []
        self.add_source(distribution)
