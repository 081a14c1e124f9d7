"""Data that several tests use."""

from functools import cache

import numpy as np
import pandas as pd

from bbs_engine import LifeData
from bbs_engine.importing.extraction import extract
from bbs_gui.locations import shipped
from bbs_gui.toolkit.examples import examples
from bbs_gui.tools import TOOLS


def example_path(name):
    return shipped("resources") / "examples" / f"{name}.csv"


def example_project(name):
    return next(example for example in examples() if example.file == f"{name}.csv").project(TOOLS)


@cache
def example(name):
    project = example_project(name)
    return extract(project.table, project.roles).data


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
