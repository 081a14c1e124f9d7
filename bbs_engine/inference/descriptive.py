"""Descriptive statistics of the recorded times, defined as in the paper."""

from dataclasses import dataclass

import numpy as np

from ..data.life_data import LifeData


@dataclass(frozen=True)
class Description:
    values: dict[str, float]
    caution: str


def describe_data(data: LifeData) -> Description:
    """Skewness and excess kurtosis divide the central moments by powers of the n − 1 standard deviation."""
    times = np.where(data.is_interval, (data.lower + data.last_seen) / 2, data.last_seen)
    order = np.argsort(times)
    size = data.units
    middle = times[order][np.searchsorted(np.cumsum(data.counts[order]), [(size + 1) // 2, size // 2 + 1])]
    mean = np.average(times, weights=data.counts)
    with np.errstate(all="ignore"):
        deviation = np.sqrt(np.sum(data.counts * (times - mean) ** 2) / (size - 1))
        standard = (times - mean) / deviation
        squares = standard * standard
        values = {
            "n": size,
            "Minimum": times.min(),
            "Median": middle.mean(),
            "Mean": mean,
            "Maximum": times.max(),
            "Standard deviation": deviation,
            "Coefficient of variation (%)": 100 * deviation / mean,
            "Skewness": np.average(squares * standard, weights=data.counts),
            "Excess kurtosis": np.average(squares * squares, weights=data.counts) - 3,
        }
    caution = ""
    if data.has_entry or not data.is_exact.all():
        caution = (
            "These describe the recorded times, not the lives: censoring and entry ages bias them. "
            "Use a fitted model for life."
        )
    return Description({name: float(value) for name, value in values.items()}, caution)
