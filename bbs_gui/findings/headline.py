"""The sentence that answers first."""

import math
from collections.abc import Sequence

from bbs_engine import Analysis, Estimate, Quantity, Settings
from bbs_engine.inference.quantities import B10
from bbs_engine.wording import listed


def answer_sentence(analysis: Analysis, quantities: Sequence[Quantity], where: str = "") -> str:
    """Such as "B10 life is 3,900 hours (1,900 to 64,000), with 95% confidence." """
    if analysis.recommended is None:
        return analysis.choice.words
    clauses = [
        clause_about(quantity, found, analysis.unit, is_first=not (place or where))
        for place, (quantity, found) in enumerate(zip(quantities, analysis.answer(quantities), strict=True))
    ]
    return f"{where}{listed(clauses)}, with {analysis.settings.confidence.percent} confidence."


def clause_about(quantity: Quantity, found: Estimate, unit: str, is_first: bool) -> str:
    """Only the first clause of a sentence starts with a capital, unless it names a B-life."""
    is_known = math.isfinite(found.value) or (
        math.isnan(found.value) and (math.isfinite(found.lower) or math.isfinite(found.upper))
    )
    label = quantity.label(unit)
    label = label if is_first or label.startswith("B") else label[0].lower() + label[1:]
    if is_known:
        return f"{label} is {quantity.spell(found, unit)}"
    return f"{label} does not exist" if math.isinf(found.value) else f"{label} has no estimate"


def first_quantities(settings: Settings) -> list[Quantity]:
    return list(settings.quantities[:3]) or [B10]
