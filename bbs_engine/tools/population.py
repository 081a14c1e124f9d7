"""The data as one population, and the columns that say they are not."""

from concurrent.futures import Executor
from dataclasses import replace

from ..analysis import Analysis, fit_all, with_bootstraps
from ..comparison.screening import Explanation, explain
from ..datasets.data import Data
from ..datasets.subsets import outcome_columns
from ..importing.other_columns import suspects
from ..progress import Progress
from ..settings import Settings


def analysis_of(
    data: Data, settings: Settings, executor: Executor | None = None, progress: Progress | None = None
) -> Analysis:
    """As `analyze`, but kept. A change of settings refits only the models that it touches."""
    progress = progress or Progress()
    if settings.adopted:
        fitted = analysis_of(data, replace(settings, adopted=""), executor, progress)
        return data.remember(("analysis", settings), lambda: fitted.adopting(settings.adopted))
    return data.remember(
        ("analysis", settings),
        lambda: with_bootstraps(fit_all(data.candidates, settings, data.unit, progress), executor, progress),
    )


def explanations(data: Data, analysis: Analysis) -> list[Explanation]:
    """The other columns that life depends on. One that is derived from the lives, or gave them, explains nothing."""
    derived, outcomes = data.data_set.derived, outcome_columns(data.data_set)
    idle = {name for column in derived if column.name in outcomes for name in (column.name, *column.sources)}
    idle -= set(data.roles.columns.values())

    def search() -> list[Explanation]:
        columns = [
            suspect for suspect in suspects(data.table, data.roles, data.extraction) if suspect.column not in idle
        ]
        if not columns:
            return []
        two = analysis.peak_finding.two
        return explain(analysis.data, columns, two.dip if two else None)

    return data.remember(("explanations", analysis), search)
