"""The Simulation page: a study's settings, its tables, and plots against sample size."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QScrollArea, QSplitter, QWidget

from bbs_engine import InputError, Study, simulate
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress
from bbs_engine.simulation.runner import Cell

from ..document.project import Simulation
from ..plots.board import ChartBoard
from ..plots.chart import Chart
from ..plots.study_charts import against_sample_size, measures
from ..session import Session
from ..tables.grid import Grid
from ..tables.simulation import describe_study, simulation_grids
from ..widgets.basics import Choice, Label, button, column, panel, row
from ..widgets.grid_view import GridView, export_with_dialog
from ..worker import Worker
from .study_form import StudyForm


def _run(study: Study, progress: Progress) -> Iterator[Cell]:
    with ProcessPool() as pool:
        yield from simulate(study, executor=pool, progress=progress)


class SimulationPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.grids: list[Grid] = []
        self.worker, self._presenter = Worker(self), Worker(self)
        self.form, self.problem = StudyForm(session), Label(tone="problem")
        self.run, self.cancel = (
            button("Run", self._start),
            button("Cancel", self.worker.cancel, "Keeps the cells that have finished."),
        )
        self.cancel.setEnabled(False)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setWidget(panel(column(self.form, None, margin=2)))
        side = panel(column((scroller, 1), self.problem, row(self.run, self.cancel)))
        side.setFixedWidth(340)
        self.measure = Choice("What to plot", on_choice=lambda _: self._present()).roomy()
        self.table_choice = Choice("Table", on_choice=lambda _: self._show_table()).roomy()
        self.board, self.table, self.status, self._note = (
            ChartBoard(),
            GridView("Simulation results"),
            Label(),
            Label(tone="muted"),
        )
        export_tables = button("Export tables…", lambda: export_with_dialog(self, self.grids, "Simulation"))
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(
            panel(
                column(row(self.measure, (self.status, 1), button("Export plot…", self.board.export)), (self.board, 1))
            )
        )
        splitter.addWidget(panel(column(row(self.table_choice, None, export_tables), (self.table, 1), self._note)))
        splitter.setSizes([360, 300])
        row(side, (splitter, 1), on=self, margin=6)
        self.refresh_timer = QTimer(self, singleShot=True, interval=250)
        self.refresh_timer.timeout.connect(self._present)
        self.worker.busy_changed.connect(self._show_busy)
        session.opened.connect(self._opened)

    def showEvent(self, event: object) -> None:
        self._present()

    def _opened(self) -> None:
        self.worker.cancel()
        if simulation := self._session.project.simulation:
            self.form.show_study(simulation.study)
        if self.isVisible():
            self._present()

    def _show_busy(self, busy: bool) -> None:
        self.run.setEnabled(not busy)
        self.cancel.setEnabled(busy)

    def _start(self) -> None:
        try:
            study = self.form.study()
        except InputError as error:
            self.problem.say(str(error))
            return
        self.problem.say("")
        self._store(Simulation(study))
        self.worker.replace(lambda progress: _run(study, progress), self._cell_finished)

    def _cell_finished(self, cell: Cell) -> None:
        if simulation := self._session.project.simulation:
            self._store(replace(simulation, cells=(*simulation.cells, cell)))

    def _store(self, simulation: Simulation) -> None:
        self._session.change(replace(self._session.project, simulation=simulation), undoable=False)
        if not self.refresh_timer.isActive():
            self.refresh_timer.start()

    def _present(self) -> None:
        simulation = self._session.project.simulation
        self.status.say(describe_study(simulation) if simulation else " ")
        self.measure.offer({title: title for title in measures(simulation)} if simulation and simulation.cells else {})
        for choice in (self.measure, self.table_choice):
            choice.setVisible(bool(simulation and simulation.cells))
        if simulation is None or not simulation.cells:
            self._presenter.cancel()
            self._show(
                (
                    Chart.empty(
                        "",
                        "Waiting for the first cell…"
                        if self.worker.busy
                        else "Set up a study on the left, then press Run.",
                    ),
                    [],
                )
            )
            return
        title = self.measure.value
        self._presenter.replace(
            lambda _: (against_sample_size(simulation, title), simulation_grids(simulation)), self._show
        )

    def _show(self, found: tuple[Chart, list[Grid]]) -> None:
        chart, self.grids = found
        self.board.show_charts([chart])
        self.table_choice.offer({grid.title: grid.title for grid in self.grids})
        self._show_table()

    def _show_table(self) -> None:
        grid = next((grid for grid in self.grids if grid.title == self.table_choice.value), Grid("", [], []))
        self.table.show_grid(grid)
        self._note.say(grid.note)
