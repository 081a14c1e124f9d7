"""Birnbaum-Saunders, and the transform that its relatives share: z = (√(t/β) − √(β/t))/α = u√t − v/√t."""

from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..numerics.quadrature import panel_rule
from .declaration import Coordinate, Edge, Held, Parameter, Point, Starts, Times
from .kernels import Gaussian, normal_quantile
from .transformed import Transformed

if TYPE_CHECKING:
    from ..fitting.sample import Sample
    from .sketch import Sketch

SHAPE = Parameter("alpha", "Shape α", example=0.5)
SCALE = Parameter("beta", "Scale β", dimension="time")

# Graded towards z = 0, where time bends sharply for a large α.
_HALF_LINE = panel_rule(np.array([0, 0.003, 0.02, 0.1, 0.4, 1.2, 2.5, 4.5, 7, 10, 14]))


class FatigueLife(Transformed):
    """The coefficients u and v. The limit α, β → ∞ is the ordinary point u = 0."""

    axes: ClassVar[tuple[Coordinate, ...]] = (Coordinate(lower=0.0), Coordinate(lower=0.0))

    @classmethod
    def z(cls, c: Point, t: Times) -> Value:
        u, v = c[:2]
        return u * t.root + v * -t.inverse_root

    @classmethod
    def standardize(cls, c: Point, t: Times) -> tuple[Value, Value]:
        u, v = c[:2]
        rising, falling = u * t.root, v * t.inverse_root
        return rising - falling, jets.log(rising + falling) - (t.log + np.log(2))

    @classmethod
    def time_of(cls, c: Point, z: Array) -> Array:
        u, v = c[:2]
        total = np.abs(z) + np.sqrt(z * z + 4 * u * v)
        return np.where(z > 0, total / (2 * u), 2 * v / total) ** 2

    @classmethod
    def half_line_rule(cls, *shape: Value) -> tuple[Array, Array]:
        """Nodes and weights, along the last axis, for integrals of the kernel over z > 0."""
        return _HALF_LINE

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        c = [np.asarray(value)[..., None] for value in c]
        u, _, *shape = c
        nodes, weights = cls.half_line_rule(*shape)
        total = sum(cls.time_of(c, z) ** order * np.exp(cls.kernel.log_density(z, *shape)) for z in (nodes, -nodes))
        return np.where(u[..., 0] > 0, (total * weights).sum(axis=-1), np.inf)

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        alpha, beta = values
        return [1 / (alpha * np.sqrt(beta)), np.sqrt(beta) / alpha]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        u, v = point[:2]
        return [1 / np.sqrt(u * v), v / u]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        u, v = point[:2]
        if "alpha" in held and "beta" in held:
            u = 1 / (held["alpha"] * np.sqrt(held["beta"]))
        if "beta" in held:
            v = u * held["beta"]
        elif "alpha" in held:
            u = 1 / (v * (held["alpha"] * held["alpha"]))
        return [u, v, *point[2:]]

    @classmethod
    def from_centre(cls, log_centre: Value, log_spread: Value) -> Point:
        """The coefficients of a mixture's component."""
        return [jets.exp(-log_spread - 0.5 * log_centre), jets.exp(0.5 * log_centre - log_spread)]

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        if at_lower[0]:
            never = np.exp(cls.kernel.log_survival(np.zeros(()), *point[2:]))
            return Edge(
                f"The fit keeps improving as shape α and scale β grow without end, towards a curve on which "
                f"{never:.0%} of the units never fail. There is no estimate and no mean life. "
                "Use another model, or read this curve only within the ages observed."
            )
        if at_lower[1]:
            return Edge(
                "The fit keeps improving as scale β shrinks to 0, towards a curve on which part of the units "
                "fail at once. There is no estimate. Use another model, or add data on early ages."
            )
        return None

    def landmarks(self) -> Array:
        u, v = self._coefficients[:2]
        if not u * v > 0:
            return super().landmarks()
        # A large α leaves long stretches of log time that hold almost no probability.
        marks = super().landmarks()
        centre = self._reference * v / u
        return np.union1d(marks, np.clip(centre * np.exp(np.arange(-20.0, 21.0)), marks[0], marks[-1]))


def through_scores(sketch: "Sketch", scores: Array) -> Array:
    """For each row of `scores`, the (u, v) whose z is closest to them at the failure times."""
    root = np.sqrt(sketch.times)
    basis = np.stack([root, -1 / root], axis=-1)
    weighted = basis * sketch.shares[..., None]
    gram, targets = weighted.swapaxes(-1, -2) @ basis, scores @ weighted
    both = np.linalg.solve(gram * (1 + 1e-12 * np.eye(2)), targets.swapaxes(-1, -2)).swapaxes(-1, -2)
    diagonal = np.diagonal(gram, 0, -1, -2)[..., None, :]
    alone = np.maximum(targets / diagonal, 0.05 / np.sqrt(diagonal))
    return np.where((both > 0).all(axis=-1, keepdims=True), both, np.where(both > 0, alone, 0.02 * alone))


def through_gaps(sketch: "Sketch", scores: Array, z_at_gap: Array) -> Array:
    """(u, v)[gap, row of scores] that give z its value at the gap and the scores' mean square at the failures."""
    root, shares = np.sqrt(sketch.gaps)[..., None], sketch.shares[..., None]
    ratio = np.sqrt(sketch.times)[..., None, :] / root
    odd = ratio - 1 / ratio
    odd_odd, odd_even = (odd * odd) @ shares, (odd * (ratio - odd / 2)) @ shares
    even_even, mean_square, z = odd_odd / 4 + 1, (scores**2 @ shares).swapaxes(-1, -2), z_at_gap[..., None, :]
    half = z * odd_even
    spare = np.maximum(half * half - odd_odd * (z * z * even_even - mean_square), 0)
    slope = np.maximum((np.sqrt(spare) - half) / odd_odd, 0.501 * np.abs(z))
    return np.stack([(slope + z / 2) / root, (slope - z / 2) * root], axis=-1)


def far_along(sketch: "Sketch", shapes: Array) -> Array:
    """Points with a tiny scale, for each kernel coefficient in `shapes`.

    Units that entered late may be the last survivors of a population that mostly failed long before.
    """
    middle = np.sqrt(sketch.shares @ sketch.times)
    u, v, shape = np.meshgrid(np.array([0.3, 1.5]) / middle, np.array([0.02]) * np.sqrt(sketch.times[0]), shapes)
    return np.column_stack([u.ravel(), v.ravel(), shape.ravel()])


class BS(FatigueLife):
    key = "bs"
    name = "Birnbaum-Saunders"
    suits = "Fatigue: a crack grows a little with every cycle. One peak."
    parameters = (SHAPE, SCALE)
    kernel = Gaussian

    def __init__(self, alpha: float, beta: float) -> None:
        super().__init__(alpha, beta)

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        sketch = sample.sketch
        return Starts(through_scores(sketch, normal_quantile(sketch.failed, 1 - sketch.failed)[None]))
