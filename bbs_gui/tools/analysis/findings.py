"""What the analysis says: first at once, and again when the slower checks of the model are done."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from bbs_engine import Analysis
from bbs_engine.errors import Question
from bbs_engine.inference.requirement import Compliance

from ...findings.findings import Findings, Offer, Text, texts
from ...findings.fit_json import analysis_json, compliance_json, estimate_json
from ...findings.headline import answer_sentence, first_quantities
from ...findings.methods import fitting_methods
from ...toolkit.pooling import explanations, pooling_findings
from ...toolkit.sources import model_doubts
from ...toolkit.tool import Obstacle
from ...work.context import Context
from .catalogue import plots_of
from .choices import PlotOptions
from .subject import Subject
from .tables import tables_of

_USUAL_SHAPES = (1.0, 1.5, 2.0, 3.0)


def find(context: Context, options: PlotOptions) -> Iterator[Findings]:
    analysis = _analysis(context)
    subject = Subject(analysis, options)
    free = [p for p in subject.fit.family.parameters if p.key not in (subject.fit.relaxed or subject.fit).fixed]
    pairs = {(a.key, b.key): f"{a.label} and {b.label}" for a, b in combinations(free, 2)}
    answer = Text("answer", answer_sentence(analysis, first_quantities(analysis.settings)))
    body = context.store.remember("established", analysis, lambda: _established(analysis))
    cautions = [*_rounding(context), *texts("warning", analysis.model_warnings(analysis.plausible[:1]))]
    found = Findings(
        [answer, *body, Text("body", "Checking the fit…")],
        cautions,
        plots_of(subject),
        tables_of(analysis, subject.fit.model),
        [*fitting_methods(analysis.fits, analysis.settings), f"Random seed {analysis.settings.seed}."],
        options={"contour": pairs if len(pairs) > 1 else {}},
    )
    # A requirement is not called shown until the model has been checked.
    if "fit_check" not in vars(analysis):
        yield found
    context.progress.report(0.0, "Checking the fit")
    compliance = analysis.compliance()
    yield replace(
        found,
        lead=[
            *pooling_findings(context),
            answer,
            *texts("answer", [compliance.words(analysis.unit) if compliance else ""]),
            *body,
        ],
        warnings=[*model_doubts(analysis), *cautions],
        json=lambda: _json(context, compliance),
    )


def _analysis(context: Context) -> Analysis:
    try:
        return context.analysis
    except Question as error:
        if "weibull.shape" not in error.option:
            raise
        settings = context.project.settings
        models = tuple(dict.fromkeys([*settings.models, "weibull"]))
        offers = [
            Offer(
                f"Assume shape {shape:g}",
                settings=replace(settings, models=models, fixed={**settings.fixed, "weibull": {"shape": shape}}),
            )
            for shape in _USUAL_SHAPES
        ]
        raise Obstacle(error, offers) from None


def _established(analysis: Analysis) -> list[Text]:
    if analysis.recommended is None:
        return []
    if not analysis.data.failed_units:
        shape = analysis["weibull"].fit.fixed["shape"]
        return texts(
            "body", [f"No unit has failed, so this is only a bound. It rests on an assumed Weibull shape of {shape:g}."]
        )
    peaks = analysis.peak_finding.words(analysis.settings.confidence, analysis.unit)
    return texts("body", [analysis.choice.words, peaks, analysis.ageing_finding.words(analysis.unit)])


def _rounding(context: Context) -> list[Text]:
    analysis, roles = context.analysis, context.project.roles
    if not (words := analysis.rounding_words()) or not (rounding := analysis.candidates.rounding):
        return []
    offers = (
        Offer("Read as rounded", roles=replace(roles, rounded_to=rounding.step)),
        Offer("Read as inspections", roles=replace(roles, inspected_every=rounding.step)),
    )
    return [Text("warning", words, offers, f"--rounded-to {rounding.step:g} or --inspected-every {rounding.step:g}")]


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
        "explained_by": [{"column": found.column, "p_value": found.p_value} for found in explanations(context)],
        **({"bs_test": analysis.bs_test} if analysis.bs_test else {}),
        "warnings": [text for text in analysis.warnings() if text not in offered],
    }
