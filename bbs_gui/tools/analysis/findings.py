"""What the analysis says: first at once, and again when the slower checks of the model are done."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from bbs_engine.driving_unit import DrivingUnit, find_driving_unit
from bbs_engine.errors import choose
from bbs_engine.inference.requirement import Compliance
from bbs_engine.tools.pooling import explanations
from bbs_engine.verdict import Verdict

from ...findings.findings import Findings, Offer, Text, texts
from ...findings.fit_json import analysis_json, compliance_json, estimate_json
from ...findings.methods import fitting_methods
from ...findings.origin import Origin
from ...toolkit.context import Context
from ...toolkit.lives import analysis_or_shapes, model_doubts
from ...toolkit.pooling import pooled_columns, pooling_findings, qualified
from .card import card_of
from .catalogue import plots_of
from .choices import PlotOptions
from .subject import Subject
from .tables import tables_of


def find(context: Context, options: PlotOptions) -> Iterator[Findings]:
    subject = _subject(context, options)
    analysis = subject.analysis
    free = [p for p in subject.fit.family.parameters if p.key not in (subject.fit.relaxed or subject.fit).fixed]
    pairs = {(a.key, b.key): f"{a.label} and {b.label}" for a, b in combinations(free, 2)}
    verdict = context.remember(("verdict", analysis), lambda: Verdict(analysis))
    headline, *asked = verdict.answer_words()
    body = context.remember(
        ("established", analysis), lambda: texts("body", [*verdict.finding_words(), *verdict.bound_words()])
    )
    cautions = [*_rounding(context), *texts("warning", analysis.model_warnings(analysis.plausible[:1]))]
    findings = Findings(
        [Text("answer", headline), *texts("body", asked), *body, Text("body", "Checking the fit…")],
        cautions,
        plots_of(subject),
        tables_of(subject),
        [*fitting_methods(analysis.fits, analysis.settings), f"Random seed {analysis.settings.seed}."],
        options={"contour": pairs if len(pairs) > 1 else {}},
        scope=_preview_words(subject),
        card=card_of(subject),
    )
    # A requirement is not called met until the model has been checked.
    if "fit_check" not in vars(analysis):
        yield findings
    context.progress.report(0.0, "Checking the fit")
    compliance = analysis.compliance()
    driving = context.remember(("driving unit", analysis), lambda: find_driving_unit(analysis))
    yield replace(
        findings,
        lead=[
            *pooling_findings(context),
            Text("answer", qualified(headline, pooled_columns(context))),
            *texts("body", asked),
            *texts("answer", [compliance.words(analysis.unit) if compliance else ""]),
            *body,
        ],
        warnings=[*_driving_warning(context, driving), *model_doubts(analysis), *cautions],
        plots=plots_of(replace(subject, driving=driving.index)) if driving else findings.plots,
        json=lambda: {**_json(context, compliance), **_verdict_json(verdict, driving), **_influence_json(subject)},
    )


def _subject(context: Context, options: PlotOptions) -> Subject:
    """A model in view speaks as it would if it were adopted."""
    signed = analysis = analysis_or_shapes(context)
    model = signed.model or signed.settings.adopted or signed.results[0].fit.model
    if options.model in signed.settings.models and options.model != model:
        model, adopted = options.model, "" if options.model == signed.recommended else options.model
        analysis = context.remember(("in view", signed, adopted), lambda: signed.adopting(adopted))
    return Subject(analysis, signed, model, options, Origin(context.data), context.remember)


def _preview_words(subject: Subject) -> list[str]:
    signed = subject.signed
    if subject.analysis is signed or signed.model is None:
        return []
    return [
        f"You are only looking at {subject.fit.name}. Reports still give the answer by {signed[signed.model].fit.name}."
    ]


def _driving_warning(context: Context, driving: DrivingUnit | None) -> list[Text]:
    if driving is None:
        return []
    data, extraction = context.analysis.data, context.data.extraction
    is_alone = (
        data.counts[data.rows == driving.row].sum() == 1 == (context.data.data_set.table.rows == driving.row).sum()
    )
    can_leave = is_alone and not extraction.shipments and context.data.roles.layout != "log"
    offers = (Offer(f"Leave row {driving.row} out", leave_out=(driving.row,)),) if can_leave else ()
    return [Text("warning", driving.words(), offers)]


def _verdict_json(verdict: Verdict, driving: DrivingUnit | None) -> dict[str, object]:
    seen = verdict.observed
    return {
        "observed": seen and {"age": seen.age, "failed": estimate_json(seen.failed)},
        "plain_weibull_bounds": verdict.plain_bounds,
        "driving_row": driving and driving.row,
    }


def _influence_json(subject: Subject) -> dict[str, object]:
    if not subject.options.influence:
        return {}
    keys = ("row", "b10_without", "displacement")
    return {"influence": [{key: getattr(unit, key) for key in keys} for unit in subject.influences]}


def _rounding(context: Context) -> list[Text]:
    analysis, roles = context.analysis, context.data.roles
    if not (words := analysis.rounding_words()) or not (rounding := analysis.candidates.rounding):
        return []
    offers = (
        Offer("Read as rounded", roles=replace(roles, rounded_to=rounding.step)),
        Offer("Read as inspections", roles=replace(roles, inspected_every=rounding.step)),
    )
    return [
        Text(
            "warning",
            words,
            offers,
            tuple(choose(name, f"{rounding.step:g}") for name in ("rounded_to", "inspected_every")),
        )
    ]


def _json(context: Context, compliance: Compliance | None) -> dict[str, object]:
    analysis, detail = context.analysis, {}
    if two := analysis.peak_finding.two:
        named = zip(
            ("early", "late", "early_share"),
            map(estimate_json, two.estimates(analysis.settings.confidence)),
            strict=True,
        )
        detail = {"two_peaks": {"model": two.fit.model, "dip": two.dip, **dict(named)}}
    offered = (analysis.unticked_words(), analysis.rounding_words())
    return {
        **analysis_json(analysis, context.typed),
        **compliance_json(compliance),
        "verdict": analysis.verdict,
        "peaks": analysis.peaks,
        **detail,
        "ageing": analysis.ageing,
        "fit_check": analysis.fit_check,
        "explained_by": [
            {"column": each.column, "p_value": each.p_value} for each in explanations(context.data, analysis)
        ],
        **({"bs_test": analysis.bs_test} if analysis.bs_test else {}),
        "warnings": [text for text in analysis.warnings() if text not in offered],
    }
