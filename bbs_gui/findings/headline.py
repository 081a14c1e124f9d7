"""The sentence that answers first."""

import math
from collections.abc import Sequence

from bbs_engine import Analysis, Quantity, Settings
from bbs_engine.inference.quantities import B10
from bbs_engine.wording import listed


def answer_sentence(analysis: Analysis, quantities: Sequence[Quantity], where: str = "") -> str:
    """Such as "B10 life is 3,900 hours (1,900 to 64,000), with 95% confidence." """
    if analysis.recommended is None:
        return analysis.choice.words
    clauses: list[str] = []
    for quantity, found in zip(quantities, analysis.answer(quantities), strict=True):
        exists = math.isfinite(found.value) or (
            math.isnan(found.value) and (math.isfinite(found.lower) or math.isfinite(found.upper))
        )
        label = quantity.label(analysis.unit)
        label = label if label.startswith("B") or not (clauses or where) else label[0].lower() + label[1:]
        clauses.append(f"{label} is {quantity.spell(found, analysis.unit)}" if exists else f"{label} does not exist")
    return f"{where}{listed(clauses)}, with {analysis.settings.confidence.percent} confidence."


def first_quantities(settings: Settings) -> list[Quantity]:
    return list(settings.quantities[:3]) or [B10]
