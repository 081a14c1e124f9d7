"""Screening the many parts that one or two columns name."""

import re
from collections.abc import Sequence

import numpy as np

from ..datasets.conditions import Condition
from ..datasets.data import Data
from ..decisions import checks
from ..decisions.fleet import running_rows
from ..errors import InputError, MissingChoice, choose
from ..importing.cells.amounts import costs_in
from ..importing.cells.numbers import is_missing
from ..importing.other_columns import aligned
from ..importing.tables.column_look import look_at
from ..numerics.arrays import Array
from ..parts.screen import PartFits, Screen, screen, seeks_two_peaks
from ..parts.service import Service
from ..parts.splitting import Parts
from ..progress import Progress
from ..settings import Settings


def screen_parts(
    data: Data,
    settings: Settings | None = None,
    *,
    by: str | Sequence[str],
    within: float | None = None,
    cost: str = "",
    progress: Progress | None = None,
) -> Screen:
    """Ranks the parts that the columns `by` name by the failures to come `within` a period, times their `cost`.

    `cost` is a column. Two peaks are looked for unless `settings` have no model with two.
    """
    settings, progress = settings or Settings(), progress or Progress()
    table = data.data_set.table
    columns = list(dict.fromkeys(table.column(name).name for name in ([by] if isinstance(by, str) else by) if name))
    if not columns:
        raise MissingChoice("Choose the column that names the parts.", choose("by"))
    if within is not None:
        checks.positive("The period", within)
    data = data.using([*columns, *filter(None, [cost])])
    parts = data.remember(("parts", columns), lambda: Parts.of(data.lives, [data.labels(name) for name in columns]))
    prices = _prices(data, parts, cost) if cost else None
    horizon = within or float(f"{np.median(parts.oldest) / 4:.1g}")
    lives, seeks_peaks = parts.lives, seeks_two_peaks(settings)
    rows = running_rows(lives, data.extraction.ages_now)
    warranty = data.roles.warranty or np.inf
    service = Service.of(len(parts), parts.codes[rows], lives.lower[rows], lives.counts[rows], horizon, warranty)
    with progress.watching():
        fits = data.remember((parts, seeks_peaks), lambda: PartFits(parts, seeks_peaks, progress))
        return screen(fits, service, horizon, prices, settings, data.unit, progress)


def part_conditions(data: Data, columns: Sequence[str], values: Sequence[str]) -> tuple[Condition, ...]:
    """Those that choose the rows of one part."""
    conditions = []
    for name, value in zip(columns, values, strict=True):
        spellings: tuple[str, ...] = (value,)
        if not value:
            known = data.table.column(name).categories[0]
            spellings = tuple(dict.fromkeys(["", *(known[key] for key in known if is_missing(key) and key != "none")]))
        elif look_at(data.table, name).is_dates and (quarter := re.fullmatch(r"(\d+) Q(\d)", value)):
            spellings = tuple(f"{quarter[1]}-{3 * int(quarter[2]) - back:02}" for back in (2, 1, 0))
        conditions.append(Condition(name, "=", spellings))
    return tuple(conditions)


def _prices(data: Data, parts: Parts, name: str) -> Array:
    """Each part's mean over its failures or, where they give none, over its other rows with a cost above 0."""
    column, lives = aligned(data.table, data.roles, data.extraction, name), parts.lives
    amounts = costs_in(column)
    is_empty = column.is_blank | column.by_label(is_missing, False)
    if len(bad := np.flatnonzero((np.isnan(amounts) & ~is_empty) | (amounts < 0) | np.isinf(amounts))):
        raise InputError(f'Row {lives.rows[bad[0]]}, column "{column.name}": a cost must be a number, 0 or more.')
    prices = np.full(len(parts), np.nan)
    for rows in (~lives.is_suspended & ~np.isnan(amounts), amounts > 0):
        units = parts.total(lives.counts * rows)
        means = parts.total(lives.counts * np.where(rows, amounts, 0)) / np.where(units > 0, units, np.nan)
        prices = np.where(np.isnan(prices), means, prices)
    if np.isnan(prices).all():
        raise InputError(f'Column "{column.name}" gives no cost.')
    return prices
