"""The study that is being set up, and the last one that was run."""

from dataclasses import dataclass, field

from bbs_engine import Study
from bbs_engine.simulation.runner import Cell

PLANNING = Study(("weibull:2,1000",), (10, 20, 50, 100), models=("weibull",), replications=500, b_life=10.0)


@dataclass(frozen=True, eq=False)
class Simulation:
    """A study, and those of its cells that finished."""

    study: Study
    cells: tuple[Cell, ...] = ()


@dataclass(frozen=True)
class Studies:
    study: Study = PLANNING
    finished: Simulation | None = None
    measure: str = field(default="", compare=False)  # what is plotted
