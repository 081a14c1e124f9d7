"""Numbers and lists as they appear in sentences."""

import math
from collections.abc import Iterable


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, without an exponent over the range engineers read plainly."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    return f"{number(value, digits)}{unit_suffix(unit)}"


def unit_suffix(unit: str) -> str:
    """A unit such as "100 h" must not run into the number before it."""
    return f" × {unit}" if unit[:1].isdigit() else f" {unit}".rstrip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    *most, last = list(items) or [""]
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def quoted(items: Iterable[str], conjunction: str = "and", most: int = 8) -> str:
    names = [f'"{item[:60]}"' for item in items]
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most} more"]
    return listed(names, conjunction)


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
