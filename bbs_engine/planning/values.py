"""Planning values: what life is believed to be before the test."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..decisions import checks
from ..distributions import Distribution, family_of
from ..errors import InputError, MissingChoice, choose
from ..numerics.arrays import Array
from ..regression.accelerated import Accelerated
from ..regression.relations import Stress
from ..wording import listed

TYPED_MODELS = ("weibull", "lognormal", "bs", "bbs", "loglogistic", "gamma", "exponential")


@dataclass(frozen=True, eq=False)
class PlanningValues:
    """Life in use is the `family` at `point` of its search space, in units of `scale`. `stress` has its slope."""

    family: type[Distribution]
    point: Array
    scale: float
    stress: Stress

    @classmethod
    def typed(
        cls,
        model: str,
        stress: Stress,
        test_time: float,
        fails: Mapping[float, float],
        shape: float | None = None,
        delta: float | None = None,
    ) -> "PlanningValues":
        """`fails` has the share that fails by the test time at two stresses, or at one if `stress` has a slope."""
        checks.positive("The test time", test_time)
        family, point = _unit_family(model, shape, delta)
        if len(fails) != (needed := 2 if stress.slope is None else 1):
            error = MissingChoice if len(fails) < needed else InputError
            raise error("Give the share that fails by the test time at two stresses, or at one with the slope.")
        for share in fails.values():
            checks.probability("A share that fails", share)
        stresses = checked_stresses(stress, list(fails))
        with np.errstate(divide="ignore"):
            logs = math.log(test_time) - np.log(family.at(list(point), 1.0).ppf(list(fails.values())))
        if not (np.abs(logs) < 200).all():
            raise InputError("These values put life beyond any number. Check the shape and the test time.")
        if stress.slope is None:
            slope = np.diff(logs - stress.offset(stresses))[0] / np.diff(stress.transformed(stresses))[0]
            stress = replace(stress, slope=float(slope))
        values = cls(family, point, 1.0, stress)
        if not abs(log_scale := float(logs[0] - values.log_stretch(stresses)[0])) < 200:
            raise InputError("These values put life in use beyond any number. Check the stresses and their unit.")
        return replace(values, scale=math.exp(log_scale))

    @classmethod
    def of_test(cls, test: Accelerated) -> "PlanningValues":
        """The answering model of an earlier test. Its first numeric stress is planned, with the others as in use."""
        fit, numeric = test.best, [stress for stress in test.design.stresses if stress.relation != "factor"]
        if fit is None or fit.status != "ok" or fit.summit is None or not numeric or test.duty:
            raise InputError(
                "Planning needs an estimate of life at a constant, numeric stress in use. That analysis has none."
            )
        stress, point = numeric[0], fit.summit.point
        use, slope = test.steady_use[stress.column], test.slopes(fit)[stress.column][0].value
        scale = fit.summit.reference * float(fit.stretch(point))
        return cls(fit.family, point[: len(fit.family.axes)], scale, replace(stress, use=repr(use), slope=slope))

    @cached_property
    def use(self) -> float:
        if not self.stress.use.strip():
            raise MissingChoice(f'What is "{self.stress.column}" in use?', choose("use", f"{self.stress.column}="))
        return float(checked_stresses(self.stress, [float(self.stress.use)])[0])

    @property
    def slope(self) -> float:
        assert self.stress.slope is not None
        return self.stress.slope

    @cached_property
    def life(self) -> Distribution:
        return self.family.at(list(self.point), self.scale)

    def log_stretch(self, stresses: Array) -> Array:
        """The log of life at these stresses over life in use."""
        return self.stress.offset(stresses) - self.stress.offset(np.array([self.use]))

    def with_slope(self, slope: float, kept_at: float) -> "PlanningValues":
        """With life at the stress `kept_at` as it was."""
        other, at = replace(self, stress=replace(self.stress, slope=slope)), np.array([kept_at])
        return replace(other, scale=self.scale * math.exp(self.log_stretch(at)[0] - other.log_stretch(at)[0]))

    def with_shape(self, factor: float) -> "PlanningValues":
        """With the first shape multiplied by `factor`, and the same median."""
        values = self.life.params
        values[self.shape_key] *= factor
        other = replace(self, point=np.array(self.family.point_of(*map(np.float64, values.values()))), scale=1.0)
        return replace(other, scale=float(self.life.median() / other.life.median()))

    @property
    def shape_key(self) -> str:
        """Empty if the family has no shape."""
        return next((p.key for p in self.family.parameters if p.dimension == "none" and p.link == "log"), "")


def checked_stresses(stress: Stress, values: list[float]) -> Array:
    if stress.relation == "factor":
        raise InputError("A plan needs a numeric stress, and not a factor.")
    bad, why = stress.impossible(array := np.array(values, float))
    if bad.any():
        raise InputError(f'The stress {array[bad.argmax()]:g} of "{stress.column}" {why}.')
    return array


def _unit_family(model: str, shape: float | None, delta: float | None) -> tuple[type[Distribution], Array]:
    """The family, and its point at a scale of 1."""
    family = family_of(model)
    if family.key not in TYPED_MODELS:
        raise InputError(
            f"Planning values can be typed for {listed(TYPED_MODELS, 'or')}. Take others from an analysis."
        )
    values = []
    for parameter in family.parameters:
        name, given = ("delta", delta) if parameter.key == "delta" else ("shape", shape)
        if (value := {"time": 1.0, "log_time": 0.0}.get(parameter.dimension, given)) is None:
            raise MissingChoice(f"Give the planning value of {family.name}'s {parameter.label}.", choose(name))
        values.append(value)
    if family.key == "bbs" and delta == 0:
        raise InputError("With δ = 0, BBS is Birnbaum-Saunders. Plan with that model.")
    family(*values)  # checks them
    return family, np.array(family.point_of(*map(np.float64, values)), float)
