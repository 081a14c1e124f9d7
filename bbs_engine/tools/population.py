"""The data as one population, and the columns that say they are not."""

from concurrent.futures import Executor
from dataclasses import replace

from ..analysis import Analysis, fit_all, with_bootstraps
from ..datasets.data import Data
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
