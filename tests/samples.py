"""Data that several tests use."""

from functools import cache

import numpy as np
import pandas as pd

from bbs_engine import Data, LifeData, Settings
from bbs_engine.cache import Cache
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.cells.column import Column
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.table import Table
from bbs_gui.document.project import Project
from bbs_gui.document.project_file import manifest_of
from bbs_gui.locations import shipped
from bbs_gui.toolkit.context import Context
from bbs_gui.toolkit.examples import examples
from bbs_gui.toolkit.plotting import as_edited
from bbs_gui.toolkit.running import complete
from bbs_gui.toolkit.workbook import new_analysis, with_analysed_data
from bbs_gui.tools import TOOLS
from bbs_gui.work.workspace import Workspace


def example_path(name):
    return shipped("resources") / "examples" / f"{name}.csv"


def example_project(name):
    return next(example for example in examples() if example.file == f"{name}.csv").project(TOOLS)


@cache
def example(name):
    return Data(example_project(name).data_sets[0]).lives


def context_of(project, recipe=None):
    """Of that analysis, or else of the one in view."""
    return Context(Workspace(project), TOOLS, recipe or project.analysis(project.shown))


def project_of(lives, models, unit="hours"):
    """With these lives as a table, and their life analysis."""
    columns = {"lower": lives.lower, "upper": np.where(lives.is_suspended, np.nan, lives.upper)}
    columns |= {"count": lives.counts, "entry": lives.entry}
    table = Table.of([Column.of_numbers(name, values) for name, values in columns.items()], "lives")
    roles = Roles({name: name for name in columns}, layout="intervals", unit=unit)
    return with_analysed_data(Project(), DataSet(table, roles, "lives"), TOOLS, Settings(models))


def charts_of(project, cache=None, keys=(), **choices):
    """Those of the analysis in view as its reports draw them, by the keys of their plots."""
    context = Context(Workspace(project, cache or Cache()), TOOLS, project.analysis(project.shown).choosing(**choices))
    plots = [plot for plot in complete(context).plots if plot.key in keys or not keys]
    return {plot.key: as_edited(context, plot.key, plot.draw())[0] for plot in plots}


def with_analysis(project, tool, **choices):
    """With a new analysis of what is in view."""
    recipe = new_analysis(project, TOOLS[tool], TOOLS).choosing(**choices)
    return project.with_analysis(recipe).showing(recipe.id)


def every_kind_of_row(lives, seed=0):
    """Exact, suspended, left- and interval-censored rows, with counts and entry ages."""
    rng = np.random.default_rng(seed)
    kind = np.arange(len(lives)) % 6
    lower = np.select([kind == 1, kind == 2, kind == 3], [0.8 * lives, 0, 0.85 * lives], lives)
    upper = np.select([kind == 1, kind == 2, kind == 3], [np.inf, 1.3 * lives, 1.1 * lives], lives)
    return LifeData.from_intervals(lower, upper, rng.integers(1, 4, len(lives)), np.where(kind == 4, 0.5 * lives, 0))


def written(folder, name="data.csv", **columns):
    """A CSV file with these columns."""
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    (path := folder / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows), "utf-8")
    return path


def example_columns(name):
    """An example as pandas reads it, with its times and whether each is a failure."""
    frame = pd.read_csv(example_path(name))
    return frame, frame["Life [h]"].to_numpy(float), (frame["Status"] == "Failed").to_numpy()


def contents(project):
    """All that a project holds, as plain values."""
    cells = [[[column[row] for row in range(len(d.table))] for column in d.table.columns] for d in project.data_sets]
    return manifest_of(project), cells, [data_set.table.left_out.tolist() for data_set in project.data_sets]


def fleet(folder, name, seed, size=60, renamed=None):
    """A monthly export from two suppliers, with two failure modes. Gives its path, and its rows as pandas has them."""
    rng = np.random.default_rng(seed)
    supplier = rng.choice(["Acme", "Borg"], size)
    seal, bearing = rng.weibull(1.2, size) * np.where(supplier == "Acme", 9000, 6000), rng.weibull(3.5, size) * 5500
    hours = np.minimum(np.minimum(seal, bearing), seen := rng.uniform(1500, 9000, size))
    frame = pd.DataFrame(
        {
            "Supplier": supplier,
            "Shipped": (pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 360, size), "D")).strftime(
                "%Y-%m-%d"
            ),
            "Hours": hours.round(1),
            "Status": np.where(hours == seen, "Running", "Failed"),
            "Mode": np.select([hours == seal, hours == bearing], ["Seal", "Bearing"], ""),
        }
    )
    frame.rename(columns=renamed or {}).to_csv(path := folder / f"{name}.csv", index=False)
    return path, frame


def mean_life(frame):
    """The exponential's estimate: the total time over the number of failures."""
    return frame["Hours"].sum() / (frame["Status"] == "Failed").sum()
