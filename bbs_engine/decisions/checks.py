"""The checks that the inputs of decisions share. `name` starts the error's sentence."""

import math

from ..errors import InputError


def positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise InputError(f"{name} must be above 0, not {value:g}.")


def not_negative(name: str, value: float) -> None:
    if not 0 <= value < math.inf:
        raise InputError(f"{name} must be 0 or more, not {value:g}.")


def probability(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(f"{name} must lie between 0 and 1, such as 0.9, not {value:g}.")
