"""Failure modes that are named in a column."""

from collections.abc import Mapping

from ..comparison.modes import ModeAnalysis, Modes, fit_modes
from ..data.labels import Labels
from ..datasets.data import Data
from ..importing.other_columns import with_modes_as_failures
from ..settings import Settings


def with_mode_column(data: Data, by: str) -> Data:
    """The data as they are read once that column is known to name the modes."""
    return data.with_roles(with_modes_as_failures(data.data_set.table, data.roles, by)).using([by], keep_status=True)


def mode_labels(data: Data, by: str) -> Labels:
    data = with_mode_column(data, by)
    return data.labels(by).among(~data.lives.is_suspended)


def analyze_modes(
    data: Data,
    settings: Settings | None = None,
    *,
    by: str,
    merged: Mapping[str, str] | None = None,
    models: Mapping[str, str] | None = None,
) -> ModeAnalysis:
    """Fits each mode in the column `by`, with the failures by other modes as suspensions.

    `merged` gives the mode that another counts as, with "" for failures that have none. `models` fixes a mode's model.
    """
    data = with_mode_column(data, by)
    modes = data.remember(
        ("modes", by, merged or {}), lambda: Modes(data.lives, mode_labels(data, by).merged(merged or {}))
    )
    return data.remember(
        (modes, settings, models or {}), lambda: fit_modes(modes, settings or Settings(), data.unit, models)
    )
