"""The longest pause of the window's event loop during each kind of job, seen by a 5 ms timer."""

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
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog

from bbs_engine import Confidence
from bbs_engine.distributions import FAMILIES
from bbs_engine.parallel import available_cores
from bbs_engine.simulation.study import PRESETS
from bbs_gui.shell.window import MainWindow
from bbs_gui.toolkit.examples import examples
from bbs_gui.widgets.chart_board import ChartBoard, load_chart_view
from bbs_gui.widgets.theme import apply_theme
from bbs_gui.work.worker import Worker

from .common import censored_weibull, duration, print_table


def longest_pause(window: MainWindow, *steps: Callable[[], object]) -> tuple[float, float]:
    """Runs each step once the last has settled. Gives the longest pause and the whole time."""
    loop, timer, waiting = QEventLoop(), QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer), list(steps)
    ticks, boards, idle = [time.perf_counter()], window.findChildren(ChartBoard), 0

    workers = window.findChildren(Worker)

    def tick() -> None:
        nonlocal idle
        ticks.append(time.perf_counter())
        idle = 0 if any(worker.busy for worker in workers) or any(board.drawing for board in boards) else idle + 1
        if idle > 5:
            idle = 0
            waiting.pop(0)() if waiting else loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return float(np.diff(ticks).max()), ticks[-1] - ticks[0]


def jobs(window: MainWindow, folder: Path) -> Iterator[tuple[str, list[Callable[[], object]]]]:
    session, scroll = window.session, window.sheet.view.verticalScrollBar()
    page = window.tabs.setCurrentWidget
    every_plot: list[Callable[[], object]] = [
        partial(window.plots.choice.choose, key)
        for key in (
            "survival",
            "probability",
            "quantiles",
            "residuals",
            "events",
            "delta_profile",
            "contour",
            "overview",
        )
    ]
    yield "Open an example, fit, bound and draw", [partial(window.files.open_example, examples()[4])]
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
    window.simulation.form.show_study(replace(PRESETS["study1"], replications=20))
    yield "Simulation", [partial(page, window.simulation), window.simulation.run.click]
    session.set_settings(confidence=Confidence())
    for size in (100_000, 1_000_000):
        times, failed = censored_weibull(size)
        pd.DataFrame({"time": times, "status": failed.astype(int)}).to_csv(path := folder / f"{size}.csv", index=False)
        session.document.mark_saved(session.project, folder / "unused.bbs")
        yield f"Read, fit and draw {size:,} rows", [partial(window.files.open_path, path)]
        yield f"Each plot at {size:,} rows", every_plot
    yield (
        "Scroll 1,000,000 rows",
        [partial(page, window.sheet), *(partial(scroll.setValue, row) for row in range(0, 1_000_000, 20_000))],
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
        measured = (
            (name, *map(duration, longest_pause(main_window, *steps)))
            for name, steps in jobs(main_window, Path(scratch))
        )
        print_table(("Job", "Longest pause", "Whole job"), measured)
        main_window.close()
