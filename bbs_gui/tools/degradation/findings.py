"""What readings of degradation say about life."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from bbs_engine import analyze_degradation
from bbs_engine.degradation import words
from bbs_engine.degradation.analysis import Degradation
from bbs_engine.degradation.fitting import CALIBRATION_SAMPLES
from bbs_engine.distributions import spell_distribution
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.regression.words import slope_words
from bbs_engine.tools.pooling import explanations_of_degradation
from bbs_engine.wording import counted

from ...findings.findings import Findings, Offer, Plot, Text, texts
from ...findings.methods import fitting_methods
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife
from ...toolkit.pooling import columns_among, missing_stress_warnings, qualified
from ...toolkit.stress_fits import assumption_words
from .charts import plots_of, readings_chart
from .choices import DegradationChoices
from .results_json import json_of
from .tables import tables_of

_ADJUSTED = "Bounds on life are by likelihood ratio, and others by Wald. None allows for a wrong path."
_METHODS = {
    "mixed": "Each item's intercept and rate are jointly normal, and the model is fitted by maximum likelihood. The "
    "noise of the readings is no part of life. By default each bound is cut at the wider of a small-sample allowance "
    f"and, up to 200 items, a calibration on {CALIBRATION_SAMPLES} samples drawn from the fit.",
    "pseudo": "The times at which the items' least-squares lines cross the threshold are fitted as exact lives.",
    "wiener": "Increments are independent and normal, and life is the inverse Gaussian time of the first crossing.",
    "gamma": "Increments are independent and gamma, and life is the time at which their sum passes the threshold.",
    "destructive": "Readings are normal about one path. Gauge noise cannot be told from the spread between specimens.",
}
_STRESS_METHOD = "Stresses speed each item's clock through their relations, and change nothing else about its path."


def analysed(context: Context, choices: DegradationChoices) -> Degradation:
    if choices.threshold is None:
        raise MissingChoice("At what reading has an item failed?", choose("threshold"))
    return analyze_degradation(
        context.data,
        context.settings,
        threshold=choices.threshold,
        path=choices.path,
        approach=choices.approach,
        start=choices.start,
        stresses=choices.stresses,
    )


def _methods(result: Degradation, choices: DegradationChoices) -> list[str]:
    bounds = fitting_methods(result.analysis.fits, result.analysis.settings) if result.analysis else [_ADJUSTED]
    return [
        _METHODS[result.approach],
        *bounds,
        *([_STRESS_METHOD, assumption_words(choices)] if choices.stresses else []),
    ]


def _warnings(context: Context, result: Degradation) -> list[Text]:
    pooled, readings = explanations_of_degradation(context.data, result), context.data.readings
    warnings = missing_stress_warnings(context, pooled, result.design.stresses if result.design else ())
    if text := words.path_warning(result):
        paths = words.better_paths(result)
        offers = tuple(Offer(f"Use the {path} path", choices={"path": path}) for path in paths)
        warnings.append(Text("warning", text, offers, tuple(choose("path", path) for path in paths)))
    mixed = (Offer("Use the mixed model", choices={"approach": "mixed"}),), (choose("approach", "mixed"),)
    if text := words.rate_warning(result):
        warnings.append(Text("warning", text, *mixed))
    if result.approach == "destructive" and readings.are_repeated:
        text = f"The {readings.summary()} are taken as that many specimens, so the bounds are too narrow."
        warnings.append(Text("warning", text, *mixed))
    of_models = result.analysis.warnings(result.analysis.model) if result.analysis and result.analysis.model else []
    return [*warnings, *texts("warning", [*words.warnings(result), *of_models])]


def lives(context: Context, choices: DegradationChoices) -> Mapping[str, UsedLife]:
    result = analysed(context, choices)
    life = result.fit.life.without_stragglers() if result.fit else result.analysis
    assert life is not None
    used = UsedLife(
        life,
        lambda: _warnings(context, result),
        result.where,
        pooled=lambda: columns_among(explanations_of_degradation(context.data, result)),
        points=result.test.best.lives_at_condition() if result.test and result.test.best and result.life else None,
        assumptions=_methods(result, choices),
        remarks=[words.model_words(result, _measure(context)), words.reach_words(result)],
        test=result.test,
        degradation=None if result.analysis else result,
    )
    return {"": used}


def _measure(context: Context) -> str:
    return f'"{name}"' if (name := context.data.roles.columns.get("value")) else "its reading"


def find(context: Context, choices: DegradationChoices) -> Iterator[Findings]:
    data = context.data
    if choices.threshold is None and not context.is_command:
        lead = [
            Text("answer", "There is no life yet."),
            Text("body", 'Type the reading at which an item has failed under "Fails at".'),
        ]
        yield Findings(lead, plots=[Plot("readings", "Readings", lambda: [readings_chart(data, data.readings)])])
        return
    context.progress.report(0.0, "Fitting")
    result = analysed(context, choices)
    dropped, compliance = len(data.readings.times) - len(result.courses.y), result.compliance()
    answer = qualified(words.answer_words(result), columns_among(explanations_of_degradation(context.data, result)))
    lead = [
        *texts("answer", [answer, compliance.words(result.unit) if compliance else ""]),
        *texts("body", [words.model_words(result, _measure(context)), words.reach_words(result)]),
        *texts("body", slope_words(choices.stresses, result.slopes)),
        *texts("body", [result.analysis.choice.words if result.analysis and result.analysis.model else ""]),
    ]
    if law := result.as_bs:
        offer = Offer("Explore that law", tool="explorer", choices={"source": spell_distribution(law)})
        lead.append(Text("body", words.bs_words(result), (offer,)))
    at_zero = f"{counted(dropped, 'reading')} at time 0 cannot count on this path." * bool(dropped)
    lead += texts("body", [at_zero, words.edge_words(result), " ".join(words.check_words(result))])
    lead[-1] = replace(lead[-1], offers=(*lead[-1].offers, Offer("Ask the calculator", tool="calculator")))
    yield Findings(
        lead,
        _warnings(context, result),
        plots_of(data, result),
        tables_of(result),
        _methods(result, choices),
        lambda: json_of(result, context.typed),
        in_force={"approach": result.approach},
    )
