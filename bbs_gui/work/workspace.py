"""What a job is handed: the project as it was when the job began, and the means to compute on it."""

from concurrent.futures import Executor
from dataclasses import dataclass, field

from bbs_engine import Data, InputError
from bbs_engine.cache import Cache
from bbs_engine.progress import Progress

from ..document.project import Project, Source


@dataclass(frozen=True, eq=False)
class Workspace:
    project: Project
    cache: Cache = field(default_factory=Cache)
    progress: Progress = field(default_factory=Progress)
    executor: Executor | None = None

    def data(self, source: Source) -> Data:
        """The one way from a source to its rows, so that no tool can miss a subset."""
        if (data_set := self.project.data_set(source.data_set)) is None:
            raise InputError("Its data set was saved by a later version, and this one cannot read it.")
        return Data(data_set, source.conditions, self.cache)
