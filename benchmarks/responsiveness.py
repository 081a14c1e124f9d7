"""How long the window's answers take, and its longest pause during each kind of job, seen by a 5 ms timer."""

import gc
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QDialog

from bbs_engine import Confidence
from bbs_engine.distributions import FAMILIES
from bbs_engine.parallel import available_cores
from bbs_engine.settings import DEFAULT_MODELS
from bbs_engine.simulation.study import presets
from bbs_gui.document.history import Document
from bbs_gui.shell.window import MainWindow
from bbs_gui.toolkit.examples import examples
from bbs_gui.toolkit.views.plot_area import PlotArea
from bbs_gui.tools import TOOLS
from bbs_gui.widgets.chart_board import load_chart_view
from bbs_gui.widgets.theme import apply_theme
from bbs_gui.work.worker import Worker

from .common import censored_weibull, duration, print_table, recipe_time


def longest_pause(window: MainWindow, *steps: Callable[[], object]) -> tuple[float, float]:
    """Runs each step once the last has settled. Gives the longest pause and the whole time."""
    loop, timer, waiting = QEventLoop(), QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer), list(steps)
    ticks, idle = [time.perf_counter()], 0

    known: list[Worker] = []

    def is_busy() -> bool:
        """Searching the window for workers is slow enough to starve them, so it waits until the known ones rest."""
        if not any(worker.busy for worker in known):
            known[:] = window.findChildren(Worker)
            return any(w.busy for w in known) or any(area.drawing for area in window.findChildren(PlotArea))
        return True

    def tick() -> None:
        nonlocal idle
        ticks.append(time.perf_counter())
        idle = 0 if is_busy() else idle + 1
        if idle > 5:
            idle = 0
            waiting.pop(0)() if waiting else loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return float(np.diff(ticks).max()), ticks[-1] - ticks[0]


def until_answered(window: MainWindow, step: Callable[[], object]) -> float:
    """From the step until the first page's answer, with its bounds, is on screen."""
    page, loop = window.pages.page("analysis"), QEventLoop()
    connection = page.changed.connect(lambda: page.findings and loop.quit())
    began = time.perf_counter()
    step()
    loop.exec()
    page.answer.repaint()
    waited = time.perf_counter() - began
    page.changed.disconnect(connection)
    longest_pause(window)
    return waited


def waits(window: MainWindow) -> Iterator[list[str]]:
    session = window.session
    steps = {
        "From a click on the Kevlar example to its answer": (window.welcome.examples["Kevlar strands"].click, 1.5),
        "Ticking one more simple model": (partial(session.set_settings, models=(*DEFAULT_MODELS, "gamma")), 2),
        "Changing the confidence": (partial(session.set_settings, confidence=Confidence(0.9)), 2),
    }
    rounds, units = [], []
    for _ in range(5):
        session.open(Document())
        longest_pause(window)
        units.append(recipe_time())
        rounds.append([until_answered(window, step) for step, _ in steps.values()])
    unit = float(np.median(units))
    for (job, (_, aim)), waited in zip(steps.items(), np.median(rounds, axis=0), strict=True):
        yield [job, duration(waited), f"{waited / unit:.1f}", str(aim)]


def pointer_work(area: PlotArea) -> Iterator[Callable[[], object]]:
    """The pointer crosses the plot, drags over all of it, and then over its lower left quarter."""
    view, left = area.board.views[0], Qt.MouseButton.LeftButton

    def send(kind: QEvent.Type, share: float, held: Qt.MouseButton) -> None:
        frame = view.frame
        spot = QPointF(frame.left() + share * frame.width(), frame.bottom() - (0.1 + share) * frame.height())
        button = Qt.MouseButton.NoButton if kind == QEvent.Type.MouseMove else left
        QApplication.sendEvent(
            view.viewport(), QMouseEvent(kind, spot, spot, button, held, Qt.KeyboardModifier.NoModifier)
        )

    yield from (
        partial(send, QEvent.Type.MouseMove, share, Qt.MouseButton.NoButton) for share in np.linspace(0, 0.8, 20)
    )
    for reach in (1.0, 0.5):
        yield partial(send, QEvent.Type.MouseButtonPress, 0.0, left)
        yield from (partial(send, QEvent.Type.MouseMove, share, left) for share in np.linspace(0, reach, 20))
        yield partial(send, QEvent.Type.MouseButtonRelease, reach, Qt.MouseButton.NoButton)


def jobs(window: MainWindow, folder: Path) -> Iterator[tuple[str, list[Callable[[], object]]]]:
    session, pages, scroll = window.session, window.pages, window.pages.sheet.view.verticalScrollBar()
    plots = ("survival", "density", "quantiles", "residuals", "events", "delta_profile", "contour", "probability")
    every_plot: list[Callable[[], object]] = [partial(pages.page("analysis").plots.choice.choose, key) for key in plots]
    for tool in reversed([tool for tool in TOOLS.values() if not tool.takes("analysis")]):
        example = [example for example in examples() if example.tool == tool.key][-1]
        yield (
            f"{tool.title}: open an example",
            [partial(session.open, Document()), partial(window.files.open_example, example)],
        )
    yield "All 13 models", [partial(session.set_settings, models=tuple(FAMILIES))]
    yield "Each plot", every_plot
    yield (
        "Bootstrap bounds",
        [partial(session.set_settings, models=("bbs", "weibull"), confidence=Confidence(method="bootstrap"))],
    )
    spinner = [sys.executable, "-c", "import time\nend = time.time() + 10\nwhile time.time() < end: pass"]
    spinners = [subprocess.Popen(spinner) for _ in range(available_cores())]
    waiter = Worker(window)
    yield (
        "Control: an idle window while other programs fill every core",
        [partial(waiter.append, lambda _: [process.wait() for process in spinners], len)],
    )
    yield "Report preview", [window.show_report, lambda: window.findChildren(QDialog)[0].reject()]
    study = replace(presets()["study1"], replications=20)
    session.set_settings(confidence=Confidence())
    window.organiser.new_analysis("simulation")
    pages.page("simulation").shown.choose(study=study)
    yield "Run a simulation", [pages.page("simulation").form.extra.run.click]
    for size in (100_000, 1_000_000):
        times, failed = censored_weibull(size)
        pd.DataFrame({"time": times, "status": failed.astype(int)}).to_csv(path := folder / f"{size}.csv", index=False)
        session.document.mark_saved(session.project, folder / "unused.bbs")
        yield f"Read, fit and draw {size:,} rows", [partial(window.imports.open_path, path)]
        yield f"Each plot at {size:,} rows", every_plot
        yield f"Point at and drag over {size:,} points", list(pointer_work(pages.page("analysis").plots))
        yield "Leave the earliest of them out", [pages.page("analysis").plots.foot.toggle]
    yield (
        "Scroll 1,000,000 rows",
        [pages.open_sheet, *(partial(scroll.setValue, row) for row in range(0, 1_000_000, 20_000))],
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["BBS_WORKBENCH_HOME"] = scratch
        application = QApplication([])
        apply_theme("light")
        main_window = MainWindow()
        main_window.resize(1366, 740)
        main_window.show()
        load_chart_view()
        gc.freeze()
        longest_pause(main_window)
        print_table(("Job", "Time", "Recipes", "Aim"), waits(main_window))
        measured = (
            (name, *map(duration, longest_pause(main_window, *steps)))
            for name, steps in jobs(main_window, Path(scratch))
        )
        print_table(("Job", "Longest pause", "Whole job"), measured)
        main_window.session.open(Document())  # or it would ask to save
        main_window.close()
