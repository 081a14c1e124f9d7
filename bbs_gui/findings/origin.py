"""Where a chart's lives come from, so that a point leads back to its row and a row left out can still be drawn."""

from dataclasses import dataclass

import numpy as np

from bbs_engine import Data, LifeData
from bbs_engine.datasets.tracing import left_out_lives, places_of
from bbs_engine.inference import empirical
from bbs_engine.numerics.arrays import Array

from .chart import Rows, Series, Style

LEFT_OUT = "Left out"


@dataclass(frozen=True, eq=False)
class Origin:
    """`columns` say which curve a row belongs to, where the data give several."""

    data: Data
    columns: tuple[str, ...] = ()
    has_own_times: bool = True  # False if the lives were moved, as to the stress in use

    def rows(self, lives: LifeData) -> Rows:
        return Rows(self.data.data_set.id, places_of(self.data, lives), lives.rows)

    @property
    def left_out(self) -> tuple[LifeData, Rows] | None:
        if not self.has_own_times or (lives_and_places := left_out_lives(self.data)) is None:
            return None
        lives, places = lives_and_places
        return lives, Rows(self.data.data_set.id, places, lives.rows)

    def are_like(self, places: Array, failures: Array) -> Array:
        """Which of the rows at `places` agree, in each of the columns, with one of those at `failures`."""
        values = (self.data.data_set.table.column(name).categories[1] for name in self.columns)
        return np.logical_and.reduce([np.ones(len(places), bool), *(np.isin(v[places], v[failures]) for v in values)])


def hollow_points(among: LifeData, lives: LifeData, rows: Rows, style: Style) -> list[Series]:
    """The failures of `lives`, which are left out, where they would lie on probability paper `among` the others."""
    positions = empirical.positions_if_added(among, lives)
    hollow = Style(style.colour, shape=style.shape)
    series = Series("rings", positions.times, positions.failed, hollow, LEFT_OUT, rows=rows.select(positions.indexes))
    return [series] if len(positions.times) else []
