"""Standard variables z. A family gets its shape from one of them, and its time scale from a transform."""

import numpy as np
from scipy import special

from ..numerics import jets
from ..numerics.arrays import Array, Value

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def mills_ratio(z: Array) -> Array:
    """Φ(−z)/φ(z)."""
    return np.sqrt(np.pi / 2) * special.erfcx(z * np.sqrt(0.5))


def normal_quantile(failed: Array, surviving: Array) -> Array:
    return np.where(failed < surviving, 1.0, -1.0) * special.ndtri(np.minimum(failed, surviving))


class Kernel:
    """The methods take z, then any shape coefficient. A kernel that is not symmetric overrides `log_failed`."""

    @staticmethod
    def log_density(z: Value, *shape: Value) -> Value:
        raise NotImplementedError

    @staticmethod
    def log_survival(z: Value, *shape: Value) -> Value:
        raise NotImplementedError

    @classmethod
    def log_failed(cls, z: Value, *shape: Value) -> Value:
        return cls.log_survival(-z, *shape)

    @classmethod
    def log_hazard(cls, z: Array, *shape: Value) -> Array:
        # Far to the right, density and survival both vanish, but the slope of log survival keeps its digits.
        survival = cls.log_survival(jets.Jet(z, {0: 1.0}, {}), *shape)
        return np.where(z > 1, np.log(-survival.first[0]), cls.log_density(z, *shape) - survival.value)

    @staticmethod
    def quantile(failed: Array, surviving: Array, *shape: Value) -> Array:
        raise NotImplementedError


class Gaussian(Kernel):
    @staticmethod
    def log_density(z: Value, *shape: Value) -> Value:
        at = jets.plain(z)
        value = -0.5 * at * at - LOG_ROOT_TWO_PI
        return jets.chain(z, value, -at, -1.0) if jets.tracked(z) else value

    @staticmethod
    def log_survival(z: Value, *shape: Value) -> Value:
        at = jets.plain(z)
        value = special.log_ndtr(-at)
        if not jets.tracked(z):
            return value
        hazard = 1 / mills_ratio(at)
        return jets.chain(z, value, -hazard, hazard * (at - hazard))

    @staticmethod
    def quantile(failed: Array, surviving: Array, *shape: Value) -> Array:
        return normal_quantile(failed, surviving)


class Logistic(Kernel):
    @staticmethod
    def log_density(z: Value, *shape: Value) -> Value:
        return z + 2 * Logistic.log_survival(z)

    @staticmethod
    def log_survival(z: Value, *shape: Value) -> Value:
        at = jets.plain(z)
        value = -np.maximum(at, 0) - np.log1p(np.exp(-np.abs(at)))
        if not jets.tracked(z):
            return value
        failed = special.expit(at)
        return jets.chain(z, value, -failed, -failed * np.exp(value))

    @staticmethod
    def quantile(failed: Array, surviving: Array, *shape: Value) -> Array:
        return np.log(failed) - np.log(surviving)


class SmallestExtreme(Kernel):
    @staticmethod
    def log_density(z: Value, *shape: Value) -> Value:
        at = jets.plain(z)
        fall = -np.exp(at)
        return jets.chain(z, at + fall, 1 + fall, fall) if jets.tracked(z) else at + fall

    @staticmethod
    def log_survival(z: Value, *shape: Value) -> Value:
        fall = -np.exp(jets.plain(z))
        return jets.chain(z, fall, fall, fall) if jets.tracked(z) else fall

    @classmethod
    def log_failed(cls, z: Value, *shape: Value) -> Value:
        at = jets.plain(z)
        hazard = np.exp(np.clip(at, -40, 7))
        value = np.where(at < -40, at, jets.log1mexp(-hazard))
        if not jets.tracked(z):
            return value
        slope = hazard / np.expm1(hazard)
        return jets.chain(z, value, slope, slope * (1 - hazard - slope))

    @classmethod
    def log_hazard(cls, z: Array, *shape: Value) -> Array:
        return z

    @staticmethod
    def quantile(failed: Array, surviving: Array, *shape: Value) -> Array:
        return np.log(np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving)))
