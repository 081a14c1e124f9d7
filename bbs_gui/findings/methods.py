"""The sentences of a report's section on methods that several tools share."""

from collections.abc import Sequence

from bbs_engine import Fit, Settings
from bbs_engine.wording import listed

CITATION = (
    "Vila, R., Leão, J., Saulo, H., Nabeed, M. and Santos-Neto, M. "
    "On a bimodal Birnbaum-Saunders distribution with applications to lifetime data."
)
_BOUND_METHODS = {
    "lr-adjusted": (
        "The bounds span the values whose profile likelihood lies above a cut-off, "
        "widened for few failures by Student's t."
    ),
    "lr": "The bounds span the values whose profile likelihood lies above the χ² cut-off.",
    "wald": "The bounds come from the observed information by the delta method, on a scale that keeps them in range.",
    "bootstrap": (
        "The bounds are bias-corrected percentiles of refits to samples drawn from the model and censored like "
        "the data."
    ),
    "paper": "The bounds follow the paper and treat δ as known, which understates the uncertainty.",
    "weibayes": "With the Weibull shape held, the bounds are the exact χ² ones.",
}


def fitting_methods(fits: Sequence[Fit], settings: Settings) -> list[str]:
    by_method: dict[str, list[str]] = {}
    for fit in fits:
        by_method.setdefault(fit.method_name, []).append(fit.name)
    confidence = settings.confidence
    sentences = [f"{listed(dict.fromkeys(names))}: {how[0].lower()}{how[1:]}." for how, names in by_method.items()]
    sentences.append(f"{confidence.describe()}. {_BOUND_METHODS[confidence.method.removesuffix('-loglog')]}")
    sentences.append(
        "Models are compared by AICc, counting failures, and a flexible one is recommended only if it leads the simple "
        "ones by more than chance would. The Weibull wins a near-tie. "
        "The headline bounds cover every model that the data do not rule out, unless one has been adopted."
    )
    if "bbs" in settings.models:
        sentences.append(f"BBS is the bimodal Birnbaum-Saunders distribution of: {CITATION}")
    return sentences
