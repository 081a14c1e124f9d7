"""A project of 20 data sets of 10,000 rows and 50 analyses, in the window, beside a project with one of each."""

import os
import resource
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtWidgets import QApplication

from bbs_engine import Settings, read
from bbs_engine.conclusions import candidates
from bbs_engine.datasets.conditions import Condition
from bbs_engine.fitting.fitter import fit_many
from bbs_gui.document.history import Document
from bbs_gui.document.project import AnalysisRecipe, Project, Source
from bbs_gui.document.project_file import save_project
from bbs_gui.shell.window import MainWindow
from bbs_gui.toolkit.workbook import with_analysed_data
from bbs_gui.tools import TOOLS
from bbs_gui.widgets.chart_board import load_chart_view

from .common import censored_weibull, duration, print_table
from .responsiveness import longest_pause, until_answered

ROWS = 10_000


def workbook(folder: Path, data_sets: int) -> Project:
    """Each data set has a life analysis. With several, each also has a subset, and every other one a decision."""
    project = Project()
    for place in range(data_sets):
        times, failed = censored_weibull(ROWS, place)
        columns = {"Hours": times, "Status": np.where(failed, "F", "S"), "Supplier": np.resize(["A", "B"], ROWS)}
        pd.DataFrame(columns).to_csv(path := folder / f"part {place}.csv", index=False)
        project = with_analysed_data(project, data_set := read(path).data_set, TOOLS, Settings())
        if data_sets > 1:
            subset = Source(data_set=data_set.id, conditions=(Condition("Supplier", "=", ("A",)),))
            project = project.with_analysis(AnalysisRecipe("analysis", TOOLS["analysis"].choices(), (subset,)))
        if place % 2:
            costs = TOOLS["replacement"].choices(1.0, 10.0)
            project = project.with_analysis(AnalysisRecipe("replacement", costs, (Source(analysis=project.shown),)))
    return project.showing(project.analyses[0].id)


class FitCounter:
    def __init__(self) -> None:
        self.count = 0
        vars(candidates)["fit_many"] = self

    def __call__(self, batch: Any, *arguments: Any, **named: Any) -> Any:
        self.count += len(batch)
        return fit_many(batch, *arguments, **named)

    def visit_every_analysis(self, window: MainWindow) -> str:
        before, session = self.count, window.session
        pause, whole = longest_pause(window, *(partial(session.show, recipe.id) for recipe in session.project.analyses))
        return f"{self.count - before} fits in {duration(whole)}; longest pause {duration(pause)}"


def measure(window: MainWindow, folder: Path) -> list[tuple[str, str, str]]:
    session, waits = window.session, dict[int, list[float]]({1: [], 20: []})
    for size in waits:
        save_project(workbook(folder, size), folder / f"{size}.bbs")
    for size in [*waits] * 5:
        session.open(Document())
        waits[size].append(until_answered(window, partial(window.files.open_project, folder / f"{size}.bbs")))
    one, many = (float(np.median(times)) for times in waits.values())
    counter = FitCounter()
    rows = [
        ("Opening to the first answer", f"{duration(many)} against {duration(one)}: {many / one:.2f}×", "2× at most"),
        (f"Visiting all {len(session.project.analyses)} analyses", counter.visit_every_analysis(window), ""),
        ("Visiting them again", counter.visit_every_analysis(window), "no fit"),
    ]
    changed = session.project.data_sets[1]
    session.set_data_set(changed.with_table(changed.table.with_rows([2], left_out=True)))
    rows.append(
        ("Again, after leaving out a row of one data set", counter.visit_every_analysis(window), "its fits only")
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    session.open(Document())
    return [*rows, ("Peak memory", f"{peak:.0f} MB", "under 1 GB")]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["BBS_WORKBENCH_HOME"] = scratch
        application = QApplication([])
        main_window = MainWindow()
        main_window.resize(1366, 740)
        main_window.show()
        load_chart_view()
        print_table(("Job", "Result", "Aim"), measure(main_window, Path(scratch)))
        main_window.close()
