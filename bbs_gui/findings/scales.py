"""Axis scales, probability papers among them, and ticks that never crowd."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from bbs_engine.numerics.arrays import Array

# The percentages that get a label, most wanted first.
_PERCENTS = (
    *(50, 10, 90, 1, 99, 0.1, 99.9, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 99.99),
    *(5, 30, 70, 20, 2, 95, 0.5, 80, 40, 60, 0.2, 3, 0.05, 0.02),
)


def tick_text(value: float, tiny: bool = False) -> str:
    if value and (tiny or not 1e-4 <= abs(value) < 1e7):
        mantissa, exponent = f"{value:.6e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    return f"{value + 0.0:.9g}"


def _round_values(low: float, high: float, count: float) -> list[float]:
    if not (math.isfinite(high - low) and high > low):
        return []
    rough = (high - low) / max(count, 1.5)
    decade = 10 ** math.floor(math.log10(rough))
    step = decade * next(factor for factor in (1, 2, 2.5, 5, 10) if factor * decade >= rough * 0.999)
    return [step * i for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


@dataclass(frozen=True)
class Scale:
    forward: Callable[[Array], Array]
    back: Callable[[Array], Array]
    kind: str = "linear"  # or "counting", "log" or "percent"
    names: tuple[str, ...] = ()  # the labels of 0, 1, 2, … where they stand for things

    def place(self, values: Array | float | tuple[float, ...]) -> Array:
        with np.errstate(all="ignore"):
            return self.forward(np.asarray(values, dtype=float))

    def value_at(self, position: float) -> float:
        with np.errstate(all="ignore"):
            return float(self.back(np.asarray(position)))

    def text(self, value: float, largest: float) -> str:
        if self.names:
            return self.names[round(value)]
        if self.kind == "percent":
            return tick_text(100 * value)
        return tick_text(value, tiny=largest < 1e-3)

    def ticks(self, start: float, end: float, length: float, room: Callable[[str], float]) -> list[tuple[float, str]]:
        """(position, label) between two positions that are `length` apart on the page. A label needs `room`."""
        low, high = self.value_at(start), self.value_at(end)
        if not (end > start and length > 0 and math.isfinite(high - low)):
            return []
        if self.names and self._are_all_named(length / (end - start), room):
            return [(float(place), name) for place, name in enumerate(self.names) if start <= place <= end]
        count = length / (1.25 * room("00"))
        earlier: list[tuple[float, str]] = []
        while True:
            chosen: list[tuple[float, str]] = []
            candidates, must_all_fit = self._candidates(low, high, count, length / room("0000"))
            for value in candidates:
                position, label = float(self.place(value)), self.text(value, max(abs(low), abs(high)))
                if all(
                    abs(position - other) / (end - start) * length >= (room(label) + room(text)) / 2
                    for other, text in chosen
                ):
                    chosen.append((position, label))
            if not must_all_fit or len(chosen) == len(candidates) or count < 2:
                return sorted(chosen if len(chosen) > 1 or len(chosen) >= len(earlier) else earlier)
            earlier = chosen  # unevenly spaced, but better than a lone tick, which gives no scale
            count *= 0.8

    def _are_all_named(self, spacing: float, room: Callable[[str], float]) -> bool:
        """Names one above another all need the same room, and can give up its margin."""
        rooms = set(map(room, ("", *self.names)))
        return len(rooms) == 1 and spacing >= 0.7 * rooms.pop()

    def fine_lines(self, start: float, end: float) -> Array:
        """The positions of the unlabelled lines of probability paper."""
        low, high = self.value_at(start), self.value_at(end)
        if self.kind not in ("log", "percent") or self.forward is _same or not 0 < low < high < min(1e9 * low, np.inf):
            return np.empty(0)
        values = np.outer(
            10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high))), np.arange(1, 10)
        ).ravel()
        values = np.append(values, [0.95, 0.99, 0.999] if self.kind == "percent" else [])
        return self.place(values[(values > low) & (values < high)])

    def _candidates(self, low: float, high: float, count: float, labels: float) -> tuple[list[float], bool]:
        if self.names:
            stride = next((n for n in (1, 2, 3, 6, 12, 24) if n * count >= 0.8 * (high - low)), 60)  # these suit months
            return [float(place) for place in range(0, len(self.names), stride) if low <= place <= high], True
        if self.kind == "percent" and self.forward is not _same:
            usual = [percent / 100 for percent in _PERCENTS if low <= percent / 100 <= high]
            return (usual, False) if len(usual) >= 4 else (_round_values(low, high, min(count, 8)), True)
        if self.kind == "counting":
            return [value for value in _round_values(low, high, min(count, 11)) if value == round(value)], True
        if self.kind != "log" or not 0 < low < high / 9:
            return _round_values(low, high, min(count, 11)), True
        first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
        decades = math.log10(high) - math.log10(low)
        stride = max(math.ceil(decades / max(labels, 1)), 1)
        factors = (1, 2, 5) if labels > 3.3 * decades else (1, 3) if labels > 2.1 * decades or decades < 2 else (1,)
        values = [factor * 10.0**power for factor in factors for power in range(first, last + 1) if power % stride == 0]
        return [value for value in values if low <= value <= high], False


def _same(values: Array) -> Array:
    return values


LINEAR = Scale(_same, _same)
COUNTING = Scale(_same, _same, "counting")
LOG = Scale(np.log10, lambda position: 10.0**position, "log")
_WEIBULL = Scale(lambda p: np.log(-np.log1p(-p)), lambda z: -np.expm1(-np.exp(z)), "percent")
_NORMAL = Scale(special.ndtri, special.ndtr, "percent")
_EXPONENTIAL = Scale(lambda p: -np.log1p(-p), lambda z: -np.expm1(-z), "percent")

# What the user can choose for an axis of amounts, and for one of shares.
AMOUNT_SCALES = {"linear": ("Linear", LINEAR), "log": ("Logarithmic", LOG)}
SHARE_SCALES = {
    "weibull": ("Weibull", _WEIBULL),
    "normal": ("Normal", _NORMAL),
    "linear": ("Linear", Scale(_same, _same, "percent")),
    "log": ("Logarithmic", Scale(LOG.forward, LOG.back, "percent")),
}


def named_scale(names: Sequence[str]) -> Scale:
    return Scale(_same, _same, names=tuple(name if len(name) <= 22 else f"{name[:21]}…" for name in names))


def fatigue_scale(median: float) -> Scale:
    """The time axis on which a Birnbaum-Saunders distribution with this median is a straight line."""
    return Scale(lambda t: 2 * np.sinh(np.log(t / median) / 2), lambda a: median * np.exp(2 * np.arcsinh(a / 2)), "log")


# Each paper's name, time scale and probability scale.
PAPERS = {
    "weibull": ("Weibull", LOG, _WEIBULL),
    "lognormal": ("Lognormal", LOG, _NORMAL),
    "normal": ("Normal", LINEAR, _NORMAL),
    "exponential": ("Exponential", LINEAR, _EXPONENTIAL),
    "bs": ("Birnbaum-Saunders", LOG, _NORMAL),
}
