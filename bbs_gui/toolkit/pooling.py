"""Unused columns that life depends on. An answer that pools their values may hold for none of them."""

from bbs_engine.comparison.screening import Explanation, explain
from bbs_engine.importing.other_columns import suspects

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


def pooling_warnings(context: Context) -> list[Text]:
    """Failure modes get none: pooled, they are the life of the whole unit, which is what a decision needs."""
    return [
        Text("warning", f"{found.words()} This answer pools them all.", _offers(context, found))
        for found in [own for own in explanations(context) if own.kind != "mode"][:_MOST_NAMED]
    ]


def _offers(context: Context, explanation: Explanation) -> tuple[Offer, ...]:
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
        offers.append(Offer("Accelerated life", tool="stress", choices={"stresses": stresses}))
    return tuple(offers)
