"""Unused columns that life depends on. An answer that pools their values may hold for none of them."""

from bbs_engine.comparison.screening import Explanation, explain
from bbs_engine.importing.other_columns import suspects
from bbs_engine.wording import listed

from ..findings.findings import Offer, Text
from ..work.context import Context
from .stresses import proposed

_MOST_NAMED = 2


def explanations(context: Context) -> list[Explanation]:
    analysis = context.analysis

    def search() -> list[Explanation]:
        if not (columns := suspects(context.table, context.project.roles, context.extraction)):
            return []
        two = analysis.peak_finding.two
        return explain(analysis.data, columns, two.dip if two else None)

    return context.store.remember("explanations", analysis, search)


def pooling_findings(context: Context) -> list[Text]:
    """To stand above the answer."""
    return [
        Text("body", f"{found.words()} The answer below pools them all.", _offers(context, found))
        for found in explanations(context)[:_MOST_NAMED]
    ]


def _pooled(context: Context) -> list[Explanation]:
    """Failure modes are not among them: pooled, they are the life of the whole unit, which a decision needs."""
    return [own for own in explanations(context) if own.kind != "mode"][:_MOST_NAMED]


def qualified(answer: str, context: Context) -> str:
    """The sentence of an answer, saying in itself which columns that matter it pools."""
    if not (names := [own.column for own in _pooled(context)]):
        return answer
    return f"{answer.removesuffix('.')}, but only for this mix of {listed(names)}, on which life depends."


def pooling_warnings(context: Context, stress_tool: str = "stress") -> list[Text]:
    """`stress_tool` is a tool that can itself answer at one value of a stress."""
    return [
        Text(
            "warning",
            f"{found.words()} This answer pools them all.",
            _offers(context, found, stress_tool),
            _option(context, found, stress_tool),
        )
        for found in _pooled(context)
    ]


def _option(context: Context, explanation: Explanation, stress_tool: str) -> str:
    name = explanation.column
    is_stress = stress_tool != "stress" and proposed(context.table, name).relation != "factor"
    return f'--stress "{name}" --use "{name}=VALUE"' if is_stress else ""


def _offers(context: Context, explanation: Explanation, stress_tool: str = "stress") -> tuple[Offer, ...]:
    name, offers = explanation.column, []
    if explanation.kind == "mode":
        offers.append(Offer("Failure modes", tool="modes", choices={"by": name}))
    if explanation.kind == "group":
        offers.append(Offer("Compare groups", tool="groups", choices={"by": name, "baseline": ""}))
    if explanation.kind != "mode" and proposed(context.table, name).relation != "factor":
        # Stresses that the user has set up stay as they are.
        stresses = getattr(context.project.tools.get("stress"), "stresses", ())
        if all(stress.column != name for stress in stresses):
            stresses = (*stresses, proposed(context.table, name))
        if stress_tool != "stress":
            offers.append(Offer(f"Answer at one {name[:24]}", tool=stress_tool, choices={"stresses": stresses}))
        offers.append(Offer("Accelerated life", tool="stress", choices={"stresses": stresses}))
    return tuple(offers)
