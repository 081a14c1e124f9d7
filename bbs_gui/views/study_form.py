"""The settings of a Monte Carlo study."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QWidget

from bbs_engine import Confidence, Distribution, InputError, Study
from bbs_engine.distributions import spell_distribution
from bbs_engine.inference.confidence import BOUND_METHODS
from bbs_engine.simulation.drawing import SCHEMES
from bbs_engine.simulation.study import PRESETS

from ..panes.models_pane import DELTA_MODES, model_boxes
from ..session import Session
from ..tables.simulation import source_name
from ..widgets.basics import Choice, Field, Form, Label, button, column, panel, row
from .explorer import AMOUNT_NAMES, censoring_of
from .parameter_form import ParameterForm

_PLANNING = Study(("weibull:2,1000",), (10, 20, 50, 100), models=("weibull",), replications=500, b_life=10.0)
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
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.sources: list[str] = []
        self.preset = Choice("Start from", _PRESET_NAMES, lambda key: self.show_study(PRESETS.get(key, _PLANNING)))
        self._source_list = QListWidget()
        self._source_list.setAccessibleName("Distributions to draw from")
        self._source_list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self._source_list.setFixedHeight(4 * self.fontMetrics().height() + 14)
        self.use_fit = button("Current fit", self._use_fit, "Draws from the selected fit instead.")
        self.use_fit.setEnabled(False)
        self.sizes, self.amounts = Field("Sample sizes", "10, 20, 50"), Field(AMOUNT_NAMES["random"], "0, 30")
        self.scheme = Choice("Censoring", SCHEMES, self._scheme_chosen)
        self.models, boxes = model_boxes(lambda _: None)
        self.delta, self.delta_value = (
            Choice("δ of BBS", DELTA_MODES, lambda mode: self.delta_value.setVisible(mode == "fixed")),
            Field("Fixed δ", text="-1"),
        )
        self.replications, self.seed = Field("Replications"), Field("Seed")
        self.b_life, self.level = Field("B-life (%)", "none: faster"), Field("Confidence")
        self.bounds = Choice("Bounds", {key: name for key, name in BOUND_METHODS.items() if key != "bootstrap"})
        self._design, fitting = Form(self.sizes, self.scheme, self.amounts), Form()
        fitting.add(panel(row((self.delta, 3), (self.delta_value, 1))), "δ of BBS")
        fitting.add(panel(row(self.b_life, "at", self.level, "%")), "B-life (%)")
        fitting.add(self.bounds)
        fitting.add(panel(row((self.replications, 2), "Seed", (self.seed, 1))), "Replications")
        source_buttons = row(button("Add…", self._add), button("Remove", self._remove), self.use_fit)
        column(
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
        session.analysis_changed.connect(
            lambda: self.use_fit.setEnabled(bool(session.selected and session.selected.fit.params))
        )
        self.show_study(_PLANNING)

    def show_study(self, study: Study) -> None:
        self._show_sources(list(study.sources))
        self.sizes.setText(", ".join(map(str, study.sizes)))
        scheme = study.censoring[0].scheme
        self.scheme.choose(scheme)
        self.amounts.setText(
            ", ".join(f"{c.amount * (100 if scheme == 'random' else 1):.10g}" for c in study.censoring)
        )
        for key, box in self.models.items():
            box.setChecked(key in study.models)
        self.delta.choose(study.delta if isinstance(study.delta, str) else "fixed")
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
        self._source_list.addItems([source_name(source) for source in self.sources])

    def _scheme_chosen(self, scheme: str) -> None:
        self.amounts.setAccessibleName(AMOUNT_NAMES[scheme])
        self._design.recaption(self.amounts)

    def add_source(self, distribution: Distribution) -> None:
        self._show_sources([*self.sources, spell_distribution(distribution, 6)])

    def _add(self) -> None:
        dialog = _SourceDialog(self)
        dialog.accepted.connect(lambda: self.add_source(dialog.form.distribution()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _remove(self) -> None:
        removed = {index.row() for index in self._source_list.selectedIndexes()} or {len(self.sources) - 1}
        self._show_sources([source for index, source in enumerate(self.sources) if index not in removed])

    def _use_fit(self) -> None:
        if (selected := self._session.selected) and selected.fit.params and selected.fit.distribution:
            self.sources = []
            self.add_source(selected.fit.distribution)
            for key, box in self.models.items():
                box.setChecked(key == selected.fit.model)
