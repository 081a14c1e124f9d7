"""Numbers and lists as they appear in sentences."""

import math
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

# A lower bound is rounded down and an upper one up, so that a sentence never claims more than was computed.
NEAREST, DOWN, UP = ROUND_HALF_EVEN, ROUND_FLOOR, ROUND_CEILING


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, without an exponent over the range engineers read plainly."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def _rounded(value: float, digits: int, rounding: str) -> Decimal:
    # Nine digits first, or the noise in 0.8999999999999999 would round it down to 0.89.
    return Context(digits, rounding).create_decimal(f"{value:.8e}")


def grouped(value: float, digits: int, rounding: str = NEAREST) -> str:
    """Rounded to `digits` significant digits, with thousands separated: 3,900."""
    if not math.isfinite(value):
        return number(value)
    short = float(_rounded(value, digits, rounding))
    if not 1e-5 <= abs(short) < 1e12:
        return number(short, digits)
    return f"{short:,.{max(digits - 1 - math.floor(math.log10(abs(short))), 0)}f}"


def digits_for(value: float, lower: float, upper: float) -> int:
    """As many significant digits as the bounds can vouch for: two, or more where they are close."""
    gaps = [abs(end - value) for end in (lower, upper) if math.isfinite(end) and end != value]
    if not gaps or not math.isfinite(value) or value == 0:
        return 3
    return min(max(math.floor(math.log10(abs(value))) - math.floor(math.log10(min(gaps) / 2)) + 1, 2), 6)


def percent(share: float, digits: int = 2, rounding: str = NEAREST) -> str:
    """With enough digits that a share near 1 never reads as 100%."""
    if 0.9 < share < 1:
        return f"{100 + _rounded(100 * (share - 1), max(digits - 1, 1), rounding):f}%"
    return f"{grouped(100 * share, digits, rounding) if share != 1 else 100}%"


def _in_brackets(lower: float, upper: float, spell: Callable[[float, int, str], str], digits: int) -> str:
    low, high = spell(lower, digits, DOWN), spell(upper, digits, UP)
    if math.isfinite(lower):
        return f" ({low} to {high})" if math.isfinite(upper) else f" (at least {low})"
    return f" (at most {high})" if math.isfinite(upper) else ""


def bounded(value: float, lower: float, upper: float, unit: str = "") -> str:
    """Such as "3,900 hours (1,900 to 64,000)"."""
    digits = digits_for(value, lower, upper)
    if math.isnan(value) and math.isfinite(lower):
        return f"at least {grouped(lower, digits, DOWN)}{unit_suffix(unit)}"
    return f"{grouped(value, digits)}{unit_suffix(unit)}{_in_brackets(lower, upper, grouped, digits)}"


def bounded_share(value: float, lower: float, upper: float) -> str:
    """Such as "76% (64% to 85%)"."""
    if math.isnan(value):
        if math.isfinite(lower):
            return f"at least {percent(lower, 3, DOWN)}"
        return f"at most {percent(upper, 3, UP)}" if math.isfinite(upper) else number(value)
    digits = digits_for(min(value, 1 - value), *((1 - upper, 1 - lower) if value > 0.5 else (lower, upper)))
    # Near 1 it is the share that fails which matters, and the leading 9 tells nothing of that.
    digits = min(digits + (value > 0.9), 4)
    return f"{percent(value, digits)}{_in_brackets(lower, upper, percent, digits)}"


def p_words(p_value: float) -> str:
    return "p < 0.0001" if p_value < 1e-4 else f"p = {p_value:.2g}"


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    is_one = value == 1 and unit.isalpha() and len(unit) > 3
    return f"{number(value, digits)}{unit_suffix(unit.removesuffix('s') if is_one else unit)}"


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


def opening(phrase: str) -> str:
    """Such as "At 55 °C, " from "at 55 °C". Nothing for no phrase."""
    return phrase and f"{phrase[0].upper()}{phrase[1:]}, "
