"""The maximum-likelihood fit of a model of degradation, and likelihood-ratio bounds on its life."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import special

from ..distributions import Distribution
from ..errors import InputError
from ..inference.confidence import Confidence, drop_for_chance
from ..inference.quantities import KINDS, Estimate, Quantity
from ..numerics import differences
from ..numerics.arrays import Array
from ..numerics.newton import Climbs, maximize
from .life import REACH, CrossingLife
from .model import Model

CALIBRATION_SAMPLES = 99
_LARGEST_SCORE = 8.0
_CELLS_AT_ONCE = 2_000_000
_LINKS: dict[str, tuple[Callable[[Array], Array], Callable[[Array], Array]]] = {
    "identity": (np.positive, np.positive),
    "log": (np.log, np.exp),
    "tanh": (np.arctanh, np.tanh),
}
# For each kind of life: the share failed that it is the time of, given its percentage.
_SHARES: dict[str, Callable[[float], float]] = {
    "b_life": lambda percent: percent / 100,
    "reliable_life": lambda percent: 1 - percent / 100,
    "median": lambda percent: 0.5,
}
Constraint = tuple[Array, Array]


def _climb(
    model: Model, starts: Array, steps: Array, samples: Array | None = None, constraint: Constraint | None = None
) -> Climbs:
    offsets = differences.stencil(len(steps)) * steps
    owners = np.zeros(len(starts), int) if samples is None else samples

    def heights(points: Array, rows: Array) -> Array:
        each = rows.repeat(len(offsets))
        held = constraint and (constraint[0][each], constraint[1][each])
        return model.heights((points[:, None] + offsets).reshape(len(each), -1), owners[each], held).reshape(
            len(rows), -1
        )

    def objective(points: Array, rows: Array) -> tuple[Array, Array, Array]:
        parts = np.array_split(
            np.arange(len(rows)),
            min(len(rows) * len(offsets) * len(model.clock.lines) // _CELLS_AT_ONCE + 1, len(rows)),
        )
        values = np.concatenate([heights(points[part], rows[part]) for part in parts])
        return values[:, 0], *differences.derivatives(values, np.tile(steps, (len(rows), 1)))

    is_pinned = np.arange(len(steps)) == (model.pinned if constraint else None)
    lower, upper = (np.where(is_pinned, starts, end) for end in (-300.0, 300.0))
    tolerance = 1e-9 if samples is None and constraint is None else 1e-5
    with np.errstate(all="ignore"):
        return maximize(objective, starts, lower, upper, np.full(len(steps), 1.5), tolerance=tolerance, iterations=60)


@dataclass(frozen=True, eq=False)
class PathFit:
    model: Model
    point: Array
    loglik: float
    hessian: Array
    steps: Array  # for derivatives by differences: a small share of each coordinate's error
    starts: Array
    seed: int
    _bounded: dict[tuple[Quantity, float, str], Estimate] = field(default_factory=dict)

    @classmethod
    def of(cls, model: Model, seed: int = 1) -> "PathFit":
        with np.errstate(all="ignore"):
            points = starts = model.starts()
        steps = np.clip(1e-3 * np.abs(starts).max(axis=0), 1e-8, 1e-4) + 1e-5 * ~starts.any(axis=0)
        for _ in range(2):
            climbs = _climb(model, points, steps)
            points, best = climbs.points, int(climbs.values.argmax())
            if not np.isfinite(climbs.values[best]):
                raise InputError(
                    f"The {model.name.lower()} cannot be fitted to these readings. Try another path or approach."
                )
            steps = np.minimum(0.003 / np.sqrt(np.abs(np.diag(climbs.hessians[best])) + 1e-30), 1e-3)
        return cls(model, points[best], float(climbs.values[best]), climbs.hessians[best], steps, starts, seed)

    @cached_property
    def speeds(self) -> Array:
        """How many times as fast each item aged as it would in use."""
        clock, points = self.model.clock, self.point[None]
        return np.exp(clock.log_speeds(points, clock.lines)[0] - clock.log_speed_in_use(points))

    @cached_property
    def _log_centre(self) -> float:
        readings = self.model.courses.readings
        return float(np.log((readings.times * self.speeds[readings.owners]).max()))

    @cached_property
    def life(self) -> CrossingLife:
        model, points = self.model, self.point[None]
        return CrossingLife(model.name, lambda logs: model.scores(points, np.zeros(1, int), logs), self._log_centre)

    def _with_errors(self, values: Callable[[Array, Array], Array], tail: float) -> Array:
        """[estimate, lower, upper] of each column of `values(points, jitters)`, from the curvature at the maximum."""
        size = len(self.point)
        moves = np.diag(np.append(self.steps, [1e-3, 1e-3]))
        moves = np.concatenate([0 * moves[:1], moves, -moves])
        table = values(self.point + moves[:, :size], moves[:, size:])
        slopes = (table[1 : size + 3] - table[size + 3 :]) / 2
        covariance = np.linalg.pinv(-self.hessian * np.outer(self.steps, self.steps), 1e-7, hermitian=True)
        errors = np.sqrt(
            np.einsum("iq,ij,jq->q", slopes[:size], covariance, slopes[:size])
            + ((slopes[size:] / 1e-3) ** 2).sum(axis=0)
        )
        count, used = self.model.observations, 1 + self.model.clock.slopes
        spare = max(count - used, 1)
        return table[0] + special.stdtrit(spare, tail) * math.sqrt(count / spare) * errors * np.array([[0], [1], [-1]])

    def parameters(self, confidence: Confidence) -> dict[str, Estimate]:
        """With Wald bounds, which a spread on the edge of its range goes without."""

        def linked(points: Array, jitters: Array) -> Array:
            return np.column_stack([_LINKS[link][0](v) for v, link in self.model.parameters(points, jitters).values()])

        estimates, is_edge = {}, self.model.is_degenerate(self.point)
        with np.errstate(all="ignore"):
            ends = self._with_errors(linked, confidence.tail)
            for place, (key, (value, link)) in enumerate(
                self.model.parameters(self.point[None], np.zeros((1, 2))).items()
            ):
                is_bounded = np.ptp(ends[:, place]) > 0 and not (
                    is_edge and key in ("intercept_sd", "rate_sd", "correlation")
                )
                estimates[key] = Estimate(
                    float(value[0]), *_LINKS[link][1](ends[1:, place]).tolist() * bool(is_bounded)
                )
        return estimates

    def slopes(self, confidence: Confidence) -> Array:
        """[slope, estimate or lower or upper], as the clock's lines take them."""
        first = len(self.point) - self.model.clock.slopes
        with np.errstate(all="ignore"):
            return self._with_errors(lambda points, jitters: points[:, first:], confidence.tail).T

    def answer(self, quantities: Sequence[Quantity], confidence: Confidence | None) -> list[Estimate]:
        """With both bounds, or none without a `confidence`. Only lives and shares failed have any."""
        if confidence is None:
            return [_plain_answer(self.life, quantity) for quantity in quantities]
        keys = [(quantity, confidence.tail, confidence.likelihood_method) for quantity in quantities]
        wanted = [key for key in dict.fromkeys(keys) if key not in self._bounded and _has_bounds(key[0])]
        if wanted:
            self._bounded.update(zip(wanted, self._with_bounds([key[0] for key in wanted], confidence), strict=True))
        return [self._bounded.get(key) or _plain_answer(self.life, key[0]) for key in keys]

    def _with_bounds(self, quantities: list[Quantity], confidence: Confidence) -> list[Estimate]:
        """A life is sought along the log time at a fixed score, and a share failed along the score at a fixed time."""
        is_life = np.array([q.kind in _SHARES for q in quantities])
        values = np.array([_plain_answer(self.life, quantity).value for quantity in quantities])
        with np.errstate(all="ignore"):
            logs = np.log(np.where(is_life, values, [q.at for q in quantities]))
            scores = np.array(
                [
                    special.ndtri(_SHARES[q.kind](q.at)) if q.kind in _SHARES else self.life.score(q.at)
                    for q in quantities
                ]
            )
            logs = np.clip(logs, self._log_centre - REACH / 2, self._log_centre + REACH / 2)
            centres = logs, np.clip(scores, -_LARGEST_SCORE, _LARGEST_SCORE)
            ends = self._ends(centres, is_life, self._cuts(centres, is_life, confidence))
            signs = np.array([[-1 if q.kind == "reliability" else 1] for q in quantities])
            ends = np.sort(np.where(is_life[:, None], np.exp(ends), special.ndtr(signs * ends)), axis=1)
        return [
            Estimate(v, min(low, v), max(high, v))
            for v, (low, high) in zip(values.tolist(), ends.tolist(), strict=True)
        ]

    def _drops(
        self, model: Model, tops: Climbs, samples: Array, constraint: Constraint, near: Array
    ) -> tuple[Array, Array]:
        """How far below `tops` the likelihood is under each constraint, and where. Climbs start `near` and afresh."""
        starts = np.concatenate([near, np.tile(self.starts[0], (len(near), 1))])
        climbs = _climb(
            model, starts, self.steps, np.tile(samples, 2), (np.tile(constraint[0], 2), np.tile(constraint[1], 2))
        )
        best = climbs.values.reshape(2, -1).argmax(axis=0) * len(near) + np.arange(len(near))
        return np.clip(tops.values[samples] - climbs.values[best], 0, 1e6), climbs.points[best]

    def _cuts(self, centres: Constraint, is_life: Array, confidence: Confidence) -> Array:
        """[quantity, side]: the root of twice the drop at each bound, calibrated where that widens it."""
        count = len(is_life)
        if confidence.likelihood_method != "lr-adjusted":
            return np.full((count, 2), confidence.z)
        cuts = np.full(
            (count, 2),
            np.sqrt(2 * drop_for_chance(confidence.tail, self.model.observations, 2 + self.model.clock.slopes)),
        )
        if self._resampled is None:
            return cuts
        (model, tops), samples = self._resampled, np.tile(np.arange(CALIBRATION_SAMPLES), count)
        logs = centres[0].repeat(CALIBRATION_SAMPLES)
        truths = np.clip(self.life.score(np.exp(logs)), -_LARGEST_SCORE, _LARGEST_SCORE)
        drops = self._drops(model, tops, samples, (logs, truths), tops.points[samples])[0]
        roots = np.nan_to_num(np.sqrt(2 * drops) * np.sign(model.scores(tops.points[samples], samples, logs) - truths))
        # A sample whose root is low makes life look longer than it is, and so tests the lower bound on life.
        low, high = np.quantile(
            roots.reshape(count, -1), [confidence.tail, 1 - confidence.tail], axis=1, method="weibull"
        )
        calibrated = np.where(is_life[:, None], np.column_stack([-low, high]), np.column_stack([high, -low]))
        is_inside = (np.abs(truths[::CALIBRATION_SAMPLES] - centres[1]) < 0.01) & (np.abs(centres[1]) < _LARGEST_SCORE)
        return np.where(is_inside[:, None], np.maximum(cuts, calibrated), cuts)

    @cached_property
    def _resampled(self) -> tuple[Model, Climbs] | None:
        count = CALIBRATION_SAMPLES
        if (model := self.model.resampled(self.point, count, np.random.default_rng(self.seed))) is None:
            return None
        return model, _climb(model, np.tile(self.starts[0], (count, 1)), self.steps, np.arange(count))

    def _ends(self, centres: Constraint, is_life: Array, cuts: Array) -> Array:
        from scipy.optimize.elementwise import find_root  # slow to import

        top = Climbs(self.point[None], np.array([self.loglik]), *(np.empty(0),) * 3)
        logs, scores, is_life = (each.repeat(2) for each in (*centres, is_life))
        sides, near = np.tile([-1, 1], len(cuts)), np.tile(self.point, (cuts.size, 1))

        def excess(distances: Array, rows: Array) -> Array:
            moves = sides[rows] * distances
            constraint = logs[rows] + moves * is_life[rows], scores[rows] + moves * ~is_life[rows]
            drops, points = self._drops(self.model, top, 0 * rows, constraint, near[rows])
            near[rows[drops < 20]] = points[drops < 20]
            return np.sqrt(2 * drops) - cuts.ravel()[rows]

        origins = np.where(is_life, logs, scores)
        room = np.where(is_life, REACH / 2 - sides * (logs - self._log_centre), _LARGEST_SCORE - sides * scores)
        inner, outer, rows = (
            np.zeros(cuts.size),
            np.minimum(np.where(is_life, 0.1, 0.5), room),
            np.flatnonzero(room > 0),
        )
        is_open = room <= 0
        while len(rows := rows[excess(outer[rows], rows) < 0] if len(rows) else rows):
            is_open[rows] = outer[rows] >= room[rows]
            inner[rows], outer[rows] = outer[rows], np.minimum(3 * outer[rows], room[rows])
            rows = rows[~is_open[rows]]
        distances = np.full(cuts.size, np.inf)
        if len(rows := np.flatnonzero(~is_open)):
            search = find_root(
                excess, (inner[rows], outer[rows]), args=(rows,), tolerances={"fatol": 2e-3, "xatol": 1e-9}, maxiter=25
            )
            # With no change of sign, the estimate lies beyond the range that is searched, and so does the bound.
            distances[rows] = np.where(
                np.isnan(search.x), np.where(search.f_bracket[0] > 0, inner[rows], outer[rows]), search.x
            )
        return (origins + sides * distances).reshape(-1, 2)


def _has_bounds(quantity: Quantity) -> bool:
    return quantity.kind in _SHARES or (quantity.kind in ("reliability", "unreliability") and quantity.at > 0)


def _plain_answer(life: Distribution, quantity: Quantity) -> Estimate:
    """Of a life that is taken as known."""
    at, age = quantity.at, quantity.age
    answers: dict[str, Callable[[], float]] = {
        "reliability": lambda: life.sf(at),
        "unreliability": lambda: life.cdf(at),
        "hazard": lambda: life.hazard(at),
        "mean": life.mean,
        "variance": life.var,
        "mission": lambda: np.exp(life.logsf(age + at) - life.logsf(age)),
    }
    if quantity.kind in _SHARES:
        return Estimate(float(life.ppf(_SHARES[quantity.kind](at))))
    if quantity.kind not in answers:
        raise InputError(f"{KINDS[quantity.kind].title} needs a life that was fitted to failures.")
    return Estimate(float(answers[quantity.kind]()), note="" if _has_bounds(quantity) else "This has no bounds.")
