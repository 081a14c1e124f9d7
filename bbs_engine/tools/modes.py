"""Failure modes that are named in a column."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ..comparison.modes import ModeAnalysis, Modes, fit_modes
from ..data.labels import Labels
from ..datasets.data import Data
from ..errors import InputError
from ..importing.other_columns import with_modes_as_failures
from ..regression.relations import Stress
from ..settings import Settings
from .stresses import design_of, kept_levels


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
    stresses: Sequence[Stress] = (),
    without_levels: Collection[str] = (),
) -> ModeAnalysis:
    """Fits each mode in the column `by`, with the failures by other modes as suspensions.

    `merged` gives the mode that another counts as, with "" for failures that have none. `models` fixes a mode's model.
    With `stresses`, of which a group is one kind, each mode has its own acceleration and the answers hold in use.
    """
    data, stresses = with_mode_column(data, by).using([stress.column for stress in stresses]), tuple(stresses)
    if any(data.data_set.table.column(stress.column) is data.data_set.table.column(by) for stress in stresses):
        raise InputError(f'Column "{by}" names the modes, so it cannot be a stress or a group too.')
    design = design_of(data, stresses) if stresses else None

    def separated() -> Modes:
        labels = mode_labels(data, by).merged(merged or {})
        if design is None or not without_levels:
            return Modes(data.lives, labels, design)
        tested = design.keeping(kept_levels(design, without_levels))
        return Modes(tested.whole, replace(labels, codes=labels.codes[tested.among]), tested)

    modes = data.remember(("modes", by, merged or {}, design, set(without_levels)), separated)
    return data.remember(
        (modes, settings, models or {}, stresses),
        lambda: fit_modes(modes, settings or Settings(), data.unit, models, stresses),
    )
