"""Two populations of one family.

The plain likelihood of a mixture is unbounded: one component can collapse onto a single time. The search
is therefore confined to spreads within a fixed ratio of each other, and to components that hold some failures.
"""

from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from scipy import special

from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..numerics.roots import solve_increasing
from .base import Distribution
from .declaration import Coordinate, Edge, Held, Point, Starts, Times
from .kernels import Logistic

if TYPE_CHECKING:
    from ..fitting.sample import Sample

LARGEST_SPREAD_RATIO = 25.0
FEWEST_FAILURES = 4
# A few failures often lie close together by chance, so a narrow component needs more.
NARROW_RATIO, FEWEST_IF_NARROW = 5.0, 6
# A collapsing component gains this much log-likelihood from a chance cluster with ease.
_CHANCE_GAIN = 1.0

_CENTRE = Coordinate(-40.0, 40.0, 1.5)


def _split(c: Point) -> tuple[Point, Point, Value]:
    """The coefficients of each part, and the log odds of the first."""
    return c[:2], c[2:4], c[4]


def _swapped(points: Array) -> Array:
    """The same mixtures, with their two parts named the other way round."""
    return points[:, [0, 1, 3, 2, 4]] * [1, -1, 1, 1, -1]


class Mixture(Distribution):
    """Searched in (mean log spread, log ratio of the spreads, log centre 1, log centre 2, log odds of part 1)."""

    part: ClassVar[Any]
    # The first parameter of a part is its spread to this power.
    spread_power: ClassVar[int]
    # The log centre and the spread of a part whose log time has mean 0 and deviation 1.
    standard_part: ClassVar[tuple[float, float]]
    axes = (
        Coordinate(-16.0, 5.0, 1.0),
        Coordinate(-np.log(LARGEST_SPREAD_RATIO), np.log(LARGEST_SPREAD_RATIO), 1.0),
        _CENTRE,
        _CENTRE,
        Coordinate(-30.0, 30.0, 1.5),
    )
    several_maxima = True

    @classmethod
    def expand(cls, point: Point) -> Point:
        spread, ratio, centre1, centre2, odds = point
        half = 0.5 * ratio
        return [*cls.part.from_centre(centre1, spread + half), *cls.part.from_centre(centre2, spread - half), odds]

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        spread1, spread2 = cls.spread_power * np.log(values[0]), cls.spread_power * np.log(values[2])
        return [
            (spread1 + spread2) / 2,
            spread1 - spread2,
            np.log(values[1]),
            np.log(values[3]),
            special.logit(values[4]),
        ]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        spread, ratio, centre1, centre2, odds = point
        shape1, shape2 = (np.exp(cls.spread_power * (spread + sign * ratio / 2)) for sign in (1, -1))
        return [shape1, np.exp(centre1), shape2, np.exp(centre2), 1 / (1 + np.exp(-odds))]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        spread, ratio, centre1, centre2, odds = point
        shape1, scale1, shape2, scale2, share = (held.get(parameter.key) for parameter in cls.parameters)
        if shape1 is not None and shape2 is not None:
            ratio = cls.spread_power * np.log(shape1 / shape2)
        if shape1 is not None:
            spread = cls.spread_power * np.log(shape1) - 0.5 * ratio
        elif shape2 is not None:
            spread = cls.spread_power * np.log(shape2) + 0.5 * ratio
        return [
            spread,
            ratio,
            centre1 if scale1 is None else np.log(scale1),
            centre2 if scale2 is None else np.log(scale2),
            odds if share is None else special.logit(share),
        ]

    @classmethod
    def _weighted(cls, formula: Any, c: Point, t: Times) -> tuple[Value, Value]:
        part1, part2, log_odds = _split(c)
        return formula(part1, t) + Logistic.log_failed(log_odds), formula(part2, t) + Logistic.log_survival(log_odds)

    @classmethod
    def log_density(cls, c: Point, t: Times) -> Value:
        return jets.logaddexp(*cls._weighted(cls.part.log_density, c, t))

    @classmethod
    def log_failed(cls, c: Point, t: Times) -> Value:
        return jets.logaddexp(*cls._weighted(cls.part.log_failed, c, t))

    @classmethod
    def log_survival(cls, c: Point, t: Times) -> Value:
        return jets.logaddexp(*cls._weighted(cls.part.log_survival, c, t))

    def logsf(self, t: Any) -> Any:
        # A sum of two survivals near 1 has lost the digits of the small share that failed.
        failed = self.cdf(t)
        return np.where(failed < 0.1, np.log1p(-np.minimum(failed, 0.1)), super().logsf(t))[()]

    @classmethod
    def log_hazard(cls, c: Point, t: Times) -> Array:
        part1, part2, _ = _split(c)
        first, second = cls._weighted(cls.part.log_survival, c, t)
        hazard1, hazard2 = cls.part.log_hazard(part1, t), cls.part.log_hazard(part2, t)
        blend = np.logaddexp(hazard1 + special.log_expit(first - second), hazard2 + special.log_expit(second - first))
        return np.where(np.isnan(first - second), np.minimum(hazard1, hazard2), blend)

    @classmethod
    def time_at(cls, c: Point, failed: Array, surviving: Array) -> Array:
        part1, part2, _ = _split(c)
        early = failed < surviving
        target = np.where(early, np.log(failed), -np.log(surviving))

        def excess(log_time: Array) -> tuple[Array, Array]:
            t = Times(np.exp(log_time))
            tail = cls.log_failed(c, t)
            if not early.all():
                tail = jets.where(early, tail, cls.log_survival(c, t))
            return np.where(early, tail, -tail) - target, np.exp(cls.log_density(c, t) + log_time - tail)

        ends = [np.clip(np.log(cls.part.time_at(part, failed, surviving)), -690, 690) for part in (part1, part2)]
        return np.exp(solve_increasing(excess, np.minimum(*ends), np.maximum(*ends)))

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        part1, part2, log_odds = _split(c)
        first, second = cls.part.raw_moment(part1, order), cls.part.raw_moment(part2, order)
        return special.expit(log_odds) * first + special.expit(-log_odds) * second

    def components(self) -> list[tuple[float, Distribution]]:
        c = self._coefficients
        part1, part2, log_odds = _split(c)
        share = float(special.expit(log_odds))
        return [(share, self.part.at(part1, self._reference)), (1 - share, self.part.at(part2, self._reference))]

    @classmethod
    def box(cls, sample: "Sample") -> tuple[Array, Array]:
        lower, upper = super().box(sample)
        # With entry ages the share describes new units, most of which may never have been seen.
        if not sample.data.has_entry:
            upper[4] = np.log(max(sample.data.units - 1, 2))
            lower[4] = -upper[4]
        return lower, upper

    @classmethod
    def tidy(cls, points: Array) -> Array:
        return np.where(points[:, 2:3] > points[:, 3:4], _swapped(points), points)

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        advice = "These data do not establish two populations: use a simpler model."
        if point[2] > point[3]:
            message = (
                "The held values suit the later population, but are held for the earlier one, or the reverse. "
                "Check them."
            )
            return Edge(message, has_curves=False, yields=np.inf)
        if at_lower[1] or at_upper[1] or at_lower[0]:
            return Edge(
                "The best fit presses against the rule that one population may be at most "
                f"{LARGEST_SPREAD_RATIO:g} times "
                f"as narrow as the other; without it, one would collapse onto a few failures. {advice}",
                has_curves=False,
                yields=_CHANCE_GAIN,
            )
        sketch = sample.sketch
        first, second = cls._weighted(cls.part.log_density, cls.expand(list(point)), Times(sketch.times))
        in_first = sample.data.failed_units * (sketch.shares @ special.expit(first - second))
        failures = np.round([in_first, sample.data.failed_units - in_first])
        too_few = abs(point[1]) > np.log(NARROW_RATIO) and failures[int(point[1] > 0)] < FEWEST_IF_NARROW
        if too_few or failures.min() < FEWEST_FAILURES or at_lower[4] or at_upper[4]:
            return Edge(
                f"One population of the best fit rests on too few failures to be told from chance. {advice}",
                False,
                _CHANCE_GAIN,
            )
        return None

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        """One part is fitted to a run of consecutive failures and the other to the rest, for many runs."""
        sketch = sample.sketch
        logs, size = np.log(sketch.times), len(sketch.times)
        ends = np.unique(np.round(np.linspace(0, size, 25)).astype(int))
        first, last = (ends[i] for i in np.triu_indices(len(ends), 1))
        proper = last - first < size
        first, last = first[proper], last[proper]
        if not len(first):
            first, last = np.array([0]), np.array([size])
        sums = np.cumsum(np.pad(sketch.masses * logs ** np.arange(3)[:, None], ((0, 0), (1, 0))), axis=1)
        inside = sums[:, last] - sums[:, first]
        # Units that outlive the data join the second part, somewhat beyond the last time.
        beyond = max(1 - sums[0, -1], 1e-9)
        deviation = np.sqrt(sketch.shares @ (logs - sketch.shares @ logs) ** 2) or 1.0
        late = np.log(sample.latest) + deviation * (0.5 + 2 * beyond)
        outside = sums[:, -1:] - inside + beyond * np.array([[1], [late], [late**2 + deviation**2]])
        offset, spread = cls.standard_part
        parts = []
        for mass, total, squares in (inside, outside):
            mean = total / mass
            width = np.sqrt(np.maximum(squares / mass - mean**2, (deviation / 20) ** 2))
            parts.append((mean + offset * width, np.log(spread * width)))
        (centre1, spread1), (centre2, spread2) = parts
        points = np.column_stack(
            [(spread1 + spread2) / 2, spread1 - spread2, centre1, centre2, np.log(inside[0] / outside[0])]
        )
        splits = points[first == 0]
        sure = cls.tidy(
            np.concatenate(
                [splits[:: max(len(splits) // 6, 1)], splits[-1:], [[np.log(spread * deviation), 1, 0, 0, 0]]]
            )
        )
        # A narrower part inside a broad one shows too faintly in a scan to be chosen from it.
        middle = sketch.shares @ logs + offset * deviation
        nested = [
            [np.log(spread * deviation * width), ratio, middle + shift * deviation, middle, -1.5]
            for width, ratio, shift in ((0.6, -1.0, -0.7), (0.6, -1.0, 0.0), (0.6, -1.0, 0.7), (1.7, 1.0, 0.0))
        ]
        sure = np.concatenate([sure, cls.tidy(np.array(nested))])
        if held:
            sure = np.concatenate([sure, _swapped(sure)])
        # A run may also sit on top of a broad population that includes some of it.
        overlaid = points.copy()
        whole = (sums[:, -1] + beyond * np.array([1, late, late**2 + deviation**2])) / (sums[0, -1] + beyond)
        width = np.sqrt(max(whole[2] - whole[1] ** 2, 1e-12))
        overlaid[:, 0], overlaid[:, 1] = (spread1 + np.log(spread * width)) / 2, spread1 - np.log(spread * width)
        overlaid[:, 3], overlaid[:, 4] = whole[1] + offset * width, special.logit(0.6 * inside[0])
        scan = np.concatenate([points, overlaid])[np.argsort(np.tile(first + last, 2), kind="stable")]
        groups = min(24, len(scan))
        return Starts(sure, cls.tidy(scan[: len(scan) // groups * groups]).reshape(groups, -1, 5), keep=10)
