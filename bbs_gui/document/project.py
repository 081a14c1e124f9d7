"""A project: the table, and every choice made about it."""

from dataclasses import dataclass, field

from bbs_engine import Settings, Study
from bbs_engine.importing.roles import Roles
from bbs_engine.importing.table import Table
from bbs_engine.simulation.runner import Cell

SECTIONS = {
    "data": "Data and censoring",
    "statistics": "Descriptive statistics",
    "ranking": "Ranking",
    "parameters": "Parameters",
    "answers": "Answers",
    "plots": "Plots",
    "simulation": "Simulation",
    "methods": "Methods",
}


@dataclass(frozen=True)
class ReportOptions:
    title: str = ""
    author: str = ""
    notes: str = ""
    sections: tuple[str, ...] = tuple(SECTIONS)
    plots: tuple[str, ...] = ("probability", "density", "survival", "hazard")
    page_size: str = "A4"


@dataclass(frozen=True)
class PlotOptions:
    model: str = ""  # the selected one; empty for the best
    all_models: bool = True
    log_time: bool = False
    bands: bool = True
    components: bool = False
    marks: bool = False
    bins: int = 0  # 0 chooses
    paper: str = "weibull"
    contour: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Simulation:
    """A study, and those of its cells that finished."""

    study: Study
    cells: tuple[Cell, ...] = ()


@dataclass(frozen=True, eq=False)
class Project:
    table: Table | None = None
    roles: Roles = field(default_factory=Roles)
    settings: Settings = field(default_factory=Settings)
    plot: PlotOptions = field(default_factory=PlotOptions)
    report: ReportOptions = field(default_factory=ReportOptions)
    simulation: Simulation | None = None
