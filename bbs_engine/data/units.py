"""Units of time, distance and use that can be converted into each other."""

from ..errors import InputError, Question, choose
from ..wording import listed

# Each kind's units, as whole multiples of one small unit so that round numbers stay round.
_KINDS = (
    {
        "seconds": 1,
        "minutes": 60,
        "hours": 3600,
        "days": 86_400,
        "weeks": 604_800,
        "months": 2_629_800,
        "years": 31_557_600,
    },
    {"km": 1_000_000, "miles": 1_609_344},
    {"cycles": 1, "kilocycles": 1000, "megacycles": 1_000_000},
)


def convertible_units(unit: str) -> list[str]:
    """Those of the same kind, itself included. Empty for a unit that is unknown."""
    return list(next((sizes for sizes in _KINDS if unit in sizes), ()))


def unit_sizes(old: str, new: str) -> tuple[float, float]:
    """A time in the old unit, times the first size and over the second, is in the new one."""
    if old == new:
        return 1.0, 1.0
    if not old:
        raise Question(f"To be converted to {new}, the times need a unit. Which are they in?", choose("unit"))
    for sizes in _KINDS:
        if old in sizes and new in sizes:
            return float(sizes[old]), float(sizes[new])
    others = [unit for unit in convertible_units(old) if unit != old]
    raise InputError(
        f"Times in {old} cannot be converted to {new}" + (f", only to {listed(others, 'or')}." if others else ".")
    )
