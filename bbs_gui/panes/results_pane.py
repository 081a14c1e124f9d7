"""Below the plots: the verdict, the ranking, and the selected model's parameters and answers."""

from PySide6.QtWidgets import QPlainTextEdit, QSplitter, QTabWidget, QWidget

from ..plots.chart import model_style
from ..session import Session
from ..tables import results
from ..tables.grid import Grid
from ..widgets.basics import Label, column, panel, tip
from ..widgets.grid_view import GridView, export_with_dialog


def _reading_box(name: str) -> QPlainTextEdit:
    box = QPlainTextEdit()
    box.setReadOnly(True)
    box.setTabChangesFocus(True)
    box.setAccessibleName(name)
    return box


class ResultsPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.verdict, self.caution, self._method = Label(tone="strong"), Label(tone="problem"), Label(tone="muted")
        self.ranking, self.parameters, self.answers = GridView("Ranking"), GridView("Parameters"), GridView("Answers")
        self.shape, self.notes = _reading_box("Shape"), _reading_box("Warnings and notes")
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("The selected model")
        self.tabs.setDocumentMode(True)
        self.tabs.addTab(panel(column(self.parameters, self._method)), "Parameters")
        self.tabs.addTab(self.answers, "Answers")
        self.tabs.addTab(self.shape, "Shape")
        self.tabs.addTab(self.notes, "Notes")
        self._model_name = Label(tone="strong")
        self._model_name.setWordWrap(False)
        self.tabs.setCornerWidget(self._model_name)
        self.splitter = QSplitter()
        self.splitter.addWidget(self.ranking)
        self.splitter.addWidget(self.tabs)
        self.splitter.setSizes([570, 450])
        column(self.verdict, self.caution, (self.splitter, 1), on=self, margin=4)
        self.ranking.key_chosen.connect(lambda model: session.set_plot(model=model))
        session.analysis_changed.connect(self._show_ranking)
        session.view_changed.connect(self._show_selected)

    def _show_ranking(self) -> None:
        analysis = self._session.analysis
        self.setEnabled(analysis is not None)
        if analysis:
            self.verdict.say(analysis.verdict)
            self.ranking.show_grid(results.ranking(analysis), [model_style(fit.model).colour for fit in analysis.fits])
            self._show_selected()

    def _show_selected(self) -> None:
        session = self._session
        analysis, result = session.analysis, session.selected
        if analysis is None or result is None:
            return
        fit = result.fit
        self.ranking.select_key(fit.model)
        self._model_name.say(fit.name)
        self.parameters.show_grid(results.parameters(analysis, result))
        self.answers.show_grid(results.answers(analysis, result))
        self.parameters.setVisible(fit.status == "ok")
        self._method.say(results.method_note(analysis, result) if fit.status == "ok" else fit.message)
        cautions = analysis.warnings(fit.model)
        if fit.status != "ok":
            cautions.insert(
                0,
                f"{fit.name} is not recommended: it is {results.STATUS_WORDS[fit.status]}.".replace(
                    "is failed", "failed"
                ),
            )
        if session.cancelled and not analysis.has_bounds:
            cautions.insert(0, "The bounds were cancelled. Press F5 to compute them.")
        self.caution.say(
            f"{cautions[0]}{f' (+{len(cautions) - 1} under Notes)' if len(cautions) > 1 else ''}" if cautions else ""
        )
        self.caution.setToolTip(tip(" ".join(cautions)))
        others = [f"{other.name}: {other.message}" for other in analysis.fits if other.message]
        notes = list(filter(None, [*analysis.warnings(), results.bs_test_sentence(analysis), *others]))
        self.notes.setPlainText("\n".join(f"• {note}" for note in notes) or "Nothing to beware of.")
        self.tabs.setTabText(3, f"Notes ({len(notes)})")
        shape = fit.message
        if result.properties:
            values = "; ".join(
                f"{name} {value}" for name, value in results.properties(result.properties, analysis.unit).rows
            )
            shape = f"{results.shape_sentences(result.properties, analysis.unit)}\n{values}."
        self.shape.setPlainText(shape)

    def export_tables(self) -> None:
        if analysis := self._session.analysis:
            grids: list[Grid] = [self.ranking.sorted_grid()]
            for result in analysis.results:
                grids += [
                    grid
                    for grid in (results.parameters(analysis, result), results.answers(analysis, result))
                    if grid.rows
                ]
            export_with_dialog(self, grids, "Results")
