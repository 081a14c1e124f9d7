"""The card beside the plot: the model in view, its numbers, and the way to make it the answer."""

from dataclasses import replace

from bbs_engine.inference.quantities import B10

from ...findings import fit_tables
from ...findings.findings import Card, Offer
from ...findings.parameters import bounded_parameters
from .subject import Subject


def card_of(subject: Subject) -> Card:
    signed, fit = subject.signed, subject.fit
    result, confidence = subject.analysis[fit.model], signed.settings.confidence

    def name(key: str) -> str:
        other = signed[key].fit
        remark = fit_tables.standing(signed, key) if other.status == "ok" else fit_tables.STATUS_WORDS[other.status]
        return f"{other.name} ({remark})" if remark else other.name

    def figures() -> list[tuple[str, str]]:
        parameters = list(bounded_parameters(result, ""))
        return parameters and [*parameters, ("B10 life", result.ask([B10])[0].words())]

    note = f"{confidence.percent} bounds by this model alone" + f"; times in {signed.unit}" * bool(signed.unit) + "."
    return Card(
        fit.model,
        signed.model or "",
        {each.fit.model: name(each.fit.model) for each in fit_tables.ranked(signed)},
        figures,
        note if fit.status in ("ok", "bound_only") else "It has no estimates on these data.",
        _offer(subject),
    )


def _offer(subject: Subject) -> Offer | None:
    signed, model = subject.signed, subject.model
    if signed.settings.adopted and model in (signed.settings.adopted, signed.recommended):
        label, adopted = "Use the recommended answer", ""
    elif model != signed.model and subject.fit.status == "ok":
        label, adopted = "Adopt as the answer", model
    else:
        return None
    return Offer(label, settings=replace(signed.settings, adopted=adopted), choices={"model": ""})
