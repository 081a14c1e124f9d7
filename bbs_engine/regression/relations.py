"""How a stress enters the logarithm of life."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, Question, choose
from ..numerics.arrays import Array
from ..wording import titled

BOLTZMANN = 8.617333262e-5  # eV/K
# Kelvin is (temperature + first) × second.
TEMPERATURE_UNITS = {"C": (273.15, 1.0), "K": (0.0, 1.0), "F": (459.67, 5 / 9)}


@dataclass(frozen=True)
class Relation:
    """Log life is linear in `transform` of the stress, which is taken in kelvin if `is_thermal`."""

    name: str
    slope_name: str
    transform: Callable[[Array], Array]
    inverse: Callable[[Array], Array]
    is_thermal: bool = False
    needs_positive: bool = False


def _thermal(values: Array) -> Array:
    return 1 / (BOLTZMANN * values)


RELATIONS = {
    "arrhenius": Relation("Arrhenius", "Activation energy (eV)", _thermal, _thermal, True, True),
    "eyring": Relation("Eyring", "Activation energy (eV)", _thermal, _thermal, True, True),
    "power": Relation("Inverse power", "Slope on log stress (−exponent)", np.log, np.exp, needs_positive=True),
    "linear": Relation("Linear", "Slope on the stress", np.positive, np.positive),
    "reciprocal": Relation("Reciprocal", "Slope on 1/stress", np.reciprocal, np.reciprocal, needs_positive=True),
    "factor": Relation("Factor", "Log life ratio", np.positive, np.positive),
}


@dataclass(frozen=True)
class Stress:
    """`slope` holds the slope at a known value. `use` is the stress in use: a number as text, or a factor's level."""

    column: str
    relation: str
    unit: str = ""
    use: str = ""
    slope: float | None = None

    def __post_init__(self) -> None:
        if self.relation not in RELATIONS:
            raise InputError(f'There is no relation "{self.relation}". Choose from {", ".join(RELATIONS)}.')
        if self.unit and (self.unit not in TEMPERATURE_UNITS or not self.kind.is_thermal):
            raise InputError(f'Only Arrhenius and Eyring take a unit, which is C, K or F, not "{self.unit}".')
        if self.slope is not None and (self.relation == "factor" or not math.isfinite(self.slope)):
            raise InputError("Only a numeric stress can have its slope held, and the slope must be a number.")

    @property
    def kind(self) -> Relation:
        return RELATIONS[self.relation]

    def absolute(self, values: Array) -> Array:
        """In kelvin for a temperature; otherwise as they are."""
        if not self.kind.is_thermal:
            return values
        if not self.unit:
            units = (choose("stress", f"{self.column}:{self.relation}:{unit}") for unit in TEMPERATURE_UNITS)
            raise Question(f'Is "{self.column}" in °C, K or °F?', *units)
        zero, degree = TEMPERATURE_UNITS[self.unit]
        return (values + zero) * degree

    def impossible(self, values: Array) -> tuple[Array, str]:
        """The values that the relation cannot take, and why."""
        why = (
            "is at or below absolute zero"
            if self.kind.is_thermal
            else f"must be above 0 under the {self.kind.name.lower()} relation"
        )
        return ~np.isfinite(values) | (self.kind.needs_positive & (self.absolute(values) <= 0)), why

    def transformed(self, values: Array) -> Array:
        return self.kind.transform(self.absolute(values))

    def untransformed(self, transformed: Array) -> Array:
        zero, degree = TEMPERATURE_UNITS[self.unit] if self.kind.is_thermal else (0.0, 1.0)
        return self.kind.inverse(transformed) / degree - zero

    def offset(self, values: Array) -> Array:
        """The part of log life that is not estimated: a held slope's, and Eyring's −log T."""
        held = self.slope * self.transformed(values) if self.slope is not None else 0 * values
        return held - np.log(self.absolute(values)) if self.relation == "eyring" else held

    @property
    def unit_symbol(self) -> str:
        return {"C": "°C", "K": "K", "F": "°F"}.get(self.unit, "")

    @property
    def title(self) -> str:
        """For an axis or a header: with its unit, unless the column's name has that."""
        return titled(self.column, "" if temperature_unit(self.column) else self.unit_symbol)

    def spell(self, value: float | str) -> str:
        text = value if isinstance(value, str) else f"{value:.6g} {self.unit_symbol}".strip()
        # A bare number would not say what it is a number of.
        return text if any(map(str.isalpha, text)) else f"{self.column} {text}"

    def words(self) -> str:
        unit = f", in {self.unit_symbol}" if self.unit else ""
        held = f", slope held at {self.slope:g}" if self.slope is not None else ""
        return f"{self.column}: {self.kind.name}{unit}{held}"


def temperature_unit(header: str) -> str:
    """The unit that a header states, or nothing."""
    words = set(
        re.findall(
            r"[a-z]+", re.sub(r"(?<=[a-z])(?=[CKF]\b)", " ", header.replace("℃", " C").replace("℉", " F")).lower()
        )
    )
    names = {"C": {"c", "degc", "celsius"}, "K": {"k", "degk", "kelvin"}, "F": {"f", "degf", "fahrenheit"}}
    named_units = [unit for unit, cues in names.items() if words & cues]
    return named_units[0] if len(named_units) == 1 else ""


def propose(header: str, is_numeric: bool) -> Stress:
    """The usual relation for a column with this header. A temperature's unit is left open unless the header has it."""
    text = header.casefold()
    if not is_numeric:
        return Stress(header, "factor")
    if re.search(r"temp|°|celsius|kelvin|fahrenheit|deg ?[ckf]\b|温度", text):
        return Stress(header, "arrhenius", temperature_unit(header))
    return Stress(header, "reciprocal" if re.search(r"humid|\brh\b|feucht", text) else "power")
