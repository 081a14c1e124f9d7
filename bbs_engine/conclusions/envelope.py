"""Bounds that allow for the choice of model: the widest among the plausible ones."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..inference.quantities import Estimate


def envelope(estimates: Sequence[Estimate]) -> Estimate:
    """The first estimate, with bounds that cover those of all."""
    first = estimates[0]
    lowers = [estimate.lower for estimate in estimates if not math.isnan(estimate.lower)]
    uppers = [estimate.upper for estimate in estimates if not math.isnan(estimate.upper)]
    # Without the recommended model's own bound, the others' would pass for more than they are.
    return replace(
        first,
        lower=first.lower if math.isnan(first.lower) else min(lowers),
        upper=first.upper if math.isnan(first.upper) else max(uppers),
    )


def envelopes(by_model: Sequence[Sequence[Estimate]]) -> list[Estimate]:
    """One envelope for each quantity, from each model's list of estimates. The recommended model comes first."""
    return [envelope(estimates) for estimates in zip(*by_model, strict=True)]
