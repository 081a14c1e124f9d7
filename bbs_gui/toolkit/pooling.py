"""Unused columns that life depends on. An answer that pools their values may hold for none of them."""

from collections.abc import Sequence

from bbs_engine.comparison.screening import Explanation
from bbs_engine.errors import Remedy, choose
from bbs_engine.regression.relations import Stress
from bbs_engine.tools.pooling import explanations
from bbs_engine.tools.stresses import proposed_stress
from bbs_engine.wording import listed

from ..findings.findings import Offer, Text
from .context import Context

_MOST_NAMED = 2
_MANY = 10  # groups, above which a ranking helps


def pooling_findings(context: Context) -> list[Text]:
    """To stand above the answer."""
    return [
        Text(
            "body",
            f"{explanation.words()} The answer below pools them all.{_way_on(context, explanation)}",
            _offers(context, explanation),
        )
        for explanation in explanations(context.data, context.analysis)[:_MOST_NAMED]
    ]


def _way_on(context: Context, explanation: Explanation) -> str:
    """The window has a button for this."""
    is_wanted = context.is_command and explanation.kind == "part"
    return f' To rank them, run bbs screen with --by "{explanation.column}".' if is_wanted else ""


def _pooled(found: Sequence[Explanation]) -> list[Explanation]:
    """Failure modes are not among them: pooled, they are the life of the whole unit, which a decision needs."""
    return [each for each in found if each.kind != "mode"][:_MOST_NAMED]


def columns_among(found: Sequence[Explanation]) -> list[str]:
    return [explanation.column for explanation in _pooled(found)]


def pooled_columns(context: Context) -> list[str]:
    return columns_among(explanations(context.data, context.analysis))


def qualified(answer: str, pooled: Sequence[str]) -> str:
    """The sentence of an answer, saying in itself which columns that matter it pools."""
    if not pooled:
        return answer
    return f"{answer.removesuffix('.')}, but only for this mix of {listed(pooled)}, on which life depends."


def pooling_warnings(context: Context, stress_tool: str = "stress") -> list[Text]:
    """`stress_tool` is a tool that can itself answer at one value of a stress."""
    return [
        Text(
            "warning",
            f"{explanation.words()} This answer pools them all.{_way_on(context, explanation)}",
            _offers(context, explanation, stress_tool),
            _remedies(context, explanation.column, stress_tool),
        )
        for explanation in _pooled(explanations(context.data, context.analysis))
    ]


def missing_stress_warnings(context: Context, found: Sequence[Explanation], stresses: Sequence[Stress]) -> list[Text]:
    """For a tool that takes stresses, and so can answer at one value of such a column."""
    warnings = []
    for explanation in _pooled(found):
        name, text = explanation.column, f"{explanation.words()} This answer pools them all."
        added = {"stresses": (*stresses, proposed_stress(context.data.table, name))}
        ways_on = (Offer(f"Answer at one {name[:24]}", choices=added),), (_as_stress(name),)
        warnings.append(Text("warning", text) if explanation.kind == "part" else Text("warning", text, *ways_on))
    return warnings


def _as_stress(name: str) -> Remedy:
    return choose("stress", name) + choose("use", f"{name}=")


def _could_be_stress(context: Context, name: str) -> bool:
    return proposed_stress(context.data.table, name).relation != "factor"


def _remedies(context: Context, name: str, stress_tool: str) -> tuple[Remedy, ...]:
    is_stress = stress_tool != "stress" and _could_be_stress(context, name)
    return (_as_stress(name),) if is_stress else ()


def _offers(context: Context, explanation: Explanation, stress_tool: str = "stress") -> tuple[Offer, ...]:
    name, offers = explanation.column, []
    if explanation.kind == "mode":
        offers.append(Offer("Failure modes", tool="modes", choices={"by": name}))
    if explanation.kind == "group":
        offers.append(Offer("Compare groups", tool="groups", choices={"by": name}))
    if explanation.kind == "part" or (explanation.kind == "group" and len(context.data.labels(name).names) > _MANY):
        offers.append(Offer("Screen the parts", tool="screen", choices={"by": name}))
    if explanation.kind in ("group", "number") and _could_be_stress(context, name):
        choices = {"stresses": (proposed_stress(context.data.table, name),)}
        if stress_tool != "stress":
            offers.append(Offer(f"Answer at one {name[:24]}", tool=stress_tool, choices=choices))
        offers.append(Offer("Accelerated life", tool="stress", choices=choices))
    return tuple(offers)
