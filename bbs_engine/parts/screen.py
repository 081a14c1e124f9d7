"""The screening of a fleet: a row of answers for each part, the most costly first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..conclusions.ageing import Trend
from ..conclusions.peaks import Count, TwoPeaks
from ..data.life_data import LifeData
from ..fitting.fitter import fit_many
from ..fitting.result import Fit
from ..inference.bounds import on_sides
from ..inference.quantities import B10, Estimate, Quantity
from ..inference.requirement import Outcome, Requirement
from ..numerics.arrays import Array
from ..progress import Progress
from ..settings import Settings
from .alarms import discoveries, find_trends, find_two_peaks
from .borrowing import Borrowers, fleet_shape, survival_p_values
from .fitted import FittedBatch
from .service import Service
from .splitting import Parts, batches, by_batch

_TWO_PEAKED = {"bbs", "bbso", "mxbs", "weibull_mixture"}
_SHAPE, _SCALE = (Quantity("parameter", parameter=key) for key in ("shape", "scale"))


@dataclass(frozen=True, eq=False)
class Part:
    """`shape` and `scale` are its own Weibull's. Its answers come from `fit` or, without one, a borrowed shape."""

    name: str
    values: tuple[str, ...]  # its cell in each column
    lives: LifeData
    fit: Fit | None
    shape: Estimate | None
    scale: Estimate | None
    answers: dict[Quantity, Estimate]
    ageing: Trend
    peaks: Count
    requirement: Outcome | None
    running: int
    coming_failures: Estimate
    price: float  # of one failure; NaN without costs
    has_own_price: bool

    @property
    def b10(self) -> Estimate:
        return self.answers[B10]

    @property
    def cost(self) -> Estimate:
        coming = self.coming_failures
        return Estimate(self.price * coming.value, self.price * coming.lower, self.price * coming.upper)

    @property
    def burden(self) -> float:
        """What it is ranked by: the expected cost or, without costs, the expected failures."""
        burden = self.coming_failures.value * (1.0 if math.isnan(self.price) else self.price)
        return 0.0 if math.isnan(burden) else burden


@dataclass(frozen=True, eq=False)
class Screen:
    columns: tuple[str, ...]
    parts: list[Part]  # in order of their burden
    settings: Settings
    unit: str
    horizon: float
    borrowed_shape: Estimate | None  # with no bounds if the user holds it
    seeks_peaks: bool

    def __getitem__(self, name: str) -> Part:
        return {part.name: part for part in self.parts}[name]

    @property
    def quantities(self) -> list[Quantity]:
        return list(self.parts[0].answers)

    @property
    def has_costs(self) -> bool:
        return not math.isnan(self.parts[0].price)


class PartFits:
    """All that takes fitting. It serves any period, cost and requirement."""

    def __init__(self, parts: Parts, seeks_peaks: bool, progress: Progress) -> None:
        self.parts, self.seeks_peaks = parts, seeks_peaks
        lives = {part: data for part, data in enumerate(parts.each) if parts.failures[part] > 1}
        self.weibulls = _weibulls(lives, progress)
        # Coarse rounding makes ties that look like wear-out or like peaks, so those parts are judged as intervals.
        self.unrounded = _weibulls({p: data for p, data in parts.unrounded.items() if p in self.weibulls}, progress)
        judged = {p: fit for p, fit in self.weibulls.items() if p not in parts.unrounded} | self.unrounded
        self.trends = find_trends(judged)
        self.two_peaks: dict[int, TwoPeaks] = (
            find_two_peaks({part: fit.data for part, fit in judged.items()}, progress) if seeks_peaks else {}
        )

    @cached_property
    def two_peak_fits(self) -> dict[int, Fit]:
        return {part: two.fit for part, two in self.two_peaks.items() if two.fit.status == "ok"}


def seeks_two_peaks(settings: Settings) -> bool:
    return not _TWO_PEAKED.isdisjoint(settings.models)


def _weibulls(lives: dict[int, LifeData], progress: Progress) -> dict[int, Fit]:
    fits: dict[int, Fit] = {}
    for batch in batches(lives):
        progress.report(len(fits) / len(lives), "Fitting each part")
        fits.update(zip(batch, fit_many([lives[part] for part in batch], "weibull"), strict=True))
    return {part: fit for part, fit in sorted(fits.items()) if fit.status == "ok"}


@dataclass(frozen=True)
class _Bounded:
    """What one fit gives: a row of (estimate, lower, upper) for each quantity, its forecast, and two p-values."""

    estimates: Array
    forecast: Array
    p_values: Array

    def covering(self, other: "_Bounded") -> "_Bounded":
        def wider(ours: Array, theirs: Array) -> Array:
            ends = np.minimum(ours[..., 1], theirs[..., 1]), np.maximum(ours[..., 2], theirs[..., 2])
            return np.stack([ours[..., 0], *ends], axis=-1)

        p_values = np.maximum(self.p_values, other.p_values)
        return _Bounded(wider(self.estimates, other.estimates), wider(self.forecast, other.forecast), p_values)


def _bound(
    fits: dict[int, Fit], quantities: Sequence[Quantity], service: Service, settings: Settings, progress: Progress
) -> dict[int, _Bounded]:
    done = 0

    def work(members: list[int]) -> list[_Bounded]:
        nonlocal done
        progress.report(min(done / len(fits), 1.0), "Working out the bounds")
        done += len(members)
        batch, requirement = FittedBatch([fits[part] for part in members], settings.confidence), settings.requirement
        p_values = batch.requirement_p_values(requirement, service.size) if requirement else np.ones((len(members), 2))
        rows = zip(batch.estimates(quantities), batch.forecasts(service.select(members)), p_values, strict=True)
        return [_Bounded(*row) for row in rows]

    return by_batch(fits, work)


def _outcomes(p_values: Array, requirement: Requirement) -> list[Outcome]:
    met, not_met = (discoveries(column, 1 - requirement.confidence + 1e-12) for column in p_values.T)
    return ["shown" if yes else "ruled_out" if no else "not_shown" for yes, no in zip(met, not_met, strict=True)]


def screen(
    fits: PartFits,
    service: Service,
    horizon: float,
    prices: Array | None,
    settings: Settings,
    unit: str,
    progress: Progress,
) -> Screen:
    """`prices` are those of one failure of each part, with NaN where the data give none."""
    parts, requirement, confidence = fits.parts, settings.requirement, settings.confidence
    asked = list(dict.fromkeys([B10, *(q for q in settings.quantities if q.kind in ("b_life", "reliability"))]))
    weibulls = _bound(fits.weibulls, [*asked, _SHAPE, _SCALE], service, settings, progress)
    for part, as_steps in _bound(fits.unrounded, [*asked, _SHAPE, _SCALE], service, settings, progress).items():
        if part in weibulls:
            weibulls[part] = weibulls[part].covering(as_steps)
    two_peaked = _bound(fits.two_peak_fits, asked, service, settings, progress)
    bounded, models = weibulls | two_peaked, fits.weibulls | {part: fits.two_peak_fits[part] for part in two_peaked}
    answers, coming = np.full((len(parts), len(asked), 3), np.nan), np.full((len(parts), 3), np.nan)
    p_values = np.ones((len(parts), 2))
    if requirement:
        p_values[:, 0] = survival_p_values(parts, requirement)
    for part, row in bounded.items():
        answers[part], coming[part] = row.estimates[: len(asked)], row.forecast
        if part in two_peaked or part not in fits.two_peaks:
            p_values[part] = row.p_values
    held = settings.fixed.get("weibull", {}).get("shape")
    shape = None
    if members := [part for part in range(len(parts)) if part not in bounded]:
        with np.errstate(all="ignore"):
            shape = Estimate(held) if held else fleet_shape(parts, list(fits.weibulls.values()), confidence.z)
            if shape:
                borrowers = Borrowers(parts, members, shape, confidence.tail)
                answers[members], coming[members] = (
                    borrowers.estimates(asked),
                    borrowers.forecasts(service.select(members)),
                )
    coming[service.units == 0] = 0.0
    outcomes: Sequence[Outcome | None] = _outcomes(p_values, requirement) if requirement else [None] * len(parts)
    usual_price = math.nan if prices is None else float(np.nanmedian(prices))
    own_prices = [math.nan] * len(parts) if prices is None else prices.tolist()

    def estimate(row: Array) -> Estimate:
        return on_sides(Estimate(*row.tolist()), confidence.sides)

    rows = [
        Part(
            parts.names[part],
            parts.values[part],
            parts.each[part],
            models[part] if part in bounded else None,
            estimate(weibulls[part].estimates[-2]) if part in weibulls else None,
            estimate(weibulls[part].estimates[-1]) if part in weibulls else None,
            dict(zip(asked, map(estimate, answers[part]), strict=True)),
            fits.trends.get(part, "unclear"),
            "two" if part in fits.two_peaks else "unclear",
            outcomes[part],
            int(service.units[part]),
            estimate(coming[part]),
            usual_price if math.isnan(price) else price,
            not math.isnan(price),
        )
        for part, price in enumerate(own_prices)
    ]
    rows.sort(key=lambda part: (-part.burden, -part.lives.failed_units))
    return Screen(parts.columns, rows, settings, unit, horizon, shape, fits.seeks_peaks)
