"""Our figures beside the paper's, R's, SciPy's and lifelines'. Needs the `peers` extra."""

import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache

import numpy as np
from scipy import stats

from bbs_engine import Censoring, Confidence, Data, LifeData, Quantity, fit, simulate
from bbs_engine.inference.bounds import Estimator
from bbs_engine.parallel import ProcessPool
from bbs_engine.simulation.runner import Outcome
from bbs_engine.simulation.study import presets
from bbs_gui.toolkit.examples import examples
from bbs_gui.tools import TOOLS

from .common import print_table

# (data, model, δ mode, the log-likelihood printed in the paper, the best that a brute-force search found)
PAPER_FITS = (
    ("old_faithful", "bbs", "grid", -1050.592, -1050.592),
    ("old_faithful", "bbs", "free", None, -1050.572),
    ("old_faithful", "bbso", "free", -1054.396, -1054.180),
    ("old_faithful", "mxbs", "free", -1032.681, -1032.681),
    ("old_faithful", "bs", "free", -1107.849, -1107.849),
    ("old_faithful", "lognormal", "free", -1108.300, -1108.300),
    ("kevlar", "bbs", "grid", -480.049, -480.049),
    ("kevlar", "bbs", "free", None, -479.692),
    ("kevlar", "bbso", "free", -490.208, -487.396),
    ("kevlar", "mxbs", "free", -593.987, -479.090),
    ("kevlar", "bs", "free", -488.434, -488.434),
    ("kevlar", "lognormal", "free", -487.873, -487.873),
)
# Study 1 without censoring, as printed. (α, n, printed δ): bias of α, bias of β.
STUDY_1 = {
    (0.1, 10, -1): (-0.0240, -0.0418),
    (0.1, 50, 1): (-0.0024, 0.0205),
    (0.5, 10, -10): (-0.0066, 0.0028),
    (0.5, 10, -1): (-0.1224, -0.1581),
    (0.5, 10, 1): (-0.1192, 0.2824),
    (0.5, 10, 5): (-0.0111, 0.0293),
    (0.5, 50, -5): (-0.0025, 0.0027),
    (0.5, 50, -1): (-0.0139, -0.0597),
    (0.5, 50, 1): (-0.0133, 0.0927),
    (1, 10, 1): (-0.2441, 0.5896),
    (1, 50, -1): (-0.0391, -0.0630),
    (1, 50, 10): (-0.0033, 0.0057),
    (1.5, 10, -5): (-0.0477, 0.0166),
    (1.5, 50, 1): (-0.0728, 0.1612),
}
# Study 2's BBS columns, as printed. (source, n): mean α, mean β, mean log-likelihood.
STUDY_2 = {
    ("bs:0.5,1", 10): (0.3442, 1.0235, -4.4525),
    ("bs:0.5,1", 50): (0.4750, 1.0187, -33.6220),
    ("bs:1.5,1", 10): (1.0527, 1.0904, -13.8437),
    ("bs:4,1", 50): (3.8981, 1.0188, -109.9385),
    ("lognormal:0,0.5", 10): (0.3570, 1.0256, -4.6916),
    ("lognormal:0,1", 50): (1.0946, 1.0938, -69.8828),
    ("lognormal:0,2.5", 10): (3.6272, 1.9682, -20.5330),
    ("lognormal:0,4", 50): (30.5304, 3.0715, -175.5051),
}
REPLICATIONS = 2000


@cache
def data_of(name: str) -> LifeData:
    project = next(example for example in examples() if example.file == f"{name}.csv").project(TOOLS)
    return Data(project.data_sets[0]).lives


def paper_rows() -> Iterator[tuple[object, ...]]:
    for name, model, delta, printed, best in PAPER_FITS:
        found = fit(data_of(name), model, delta=delta)
        label = found.name + (f", δ {delta}" if model == "bbs" else "")
        yield name, label, found.status, f"{found.loglik:.3f}", f"{printed:.3f}" if printed else "", f"{best:.3f}"


def peer_rows() -> Iterator[tuple[object, ...]]:
    import lifelines

    peers = {
        "weibull": (stats.weibull_min, lifelines.WeibullFitter),
        "lognormal": (stats.lognorm, lifelines.LogNormalFitter),
        "loglogistic": (stats.fisk, lifelines.LogLogisticFitter),
        "gamma": (stats.gamma, None),
        "bs": (stats.fatiguelife, None),
    }
    for name in ("kevlar", "generator_fans", "turbine_wheels"):
        data = data_of(name)
        lower, upper = (np.repeat(ends, data.counts.astype(int)) for ends in (data.lower, data.upper))
        for model, (family, fitter) in peers.items():
            curve = family(
                *family.fit(stats.CensoredData.interval_censored(np.where(lower > 0, lower, -np.inf), upper), floc=0)
            )
            scipy_loglik = np.log(np.where(lower == upper, curve.pdf(lower), curve.sf(lower) - curve.sf(upper))).sum()
            other = ""
            if fitter and data.has_inspections:
                other = f"{fitter().fit_interval_censoring(np.maximum(lower, 1e-9), upper).log_likelihood_:.4f}"
            elif fitter:
                other = f"{fitter().fit(lower, lower == upper).log_likelihood_:.4f}"
            found = fit(data, model)
            yield name, found.name, found.status, f"{found.loglik:.4f}", f"{scipy_loglik:.4f}", other


def bound_rows() -> Iterator[tuple[object, ...]]:
    for name, model, method, reference in (
        ("generator_fans", "weibull", "wald", "3137.24 (1686.21, 5836.93), R's `survreg`"),
        ("generator_fans", "weibull", "lr", "3137.24 (1420.25, 5662.48), direct profiling"),
        ("kevlar", "bbs", "lr", "2131.23 (1347.67, 3417.04), direct profiling"),
    ):
        found = Estimator(fit(data_of(name), model), Confidence(method=method)).estimates([Quantity("b_life", 10)])[0]
        yield name, model, f"`{method}`", f"{found.value:.2f} ({found.lower:.2f}, {found.upper:.2f})", reference


def study_rows(executor: Executor) -> tuple[list[list[object]], list[list[object]]]:
    def run(source: str, size: int) -> Outcome:
        study = replace(
            presets()["study1"], sources=(source,), sizes=(size,), censoring=(Censoring(),), replications=REPLICATIONS
        )
        return next(simulate(study, executor=executor)).outcomes["bbs"]

    first, second = [], []
    for (alpha, size, delta), printed in STUDY_1.items():
        found = run(f"bbs:{alpha},1,{-delta}", size).accuracy
        pairs = [
            (f"{value:.4f}", f"{found[key].bias:.4f} ± {found[key].estimates.error:.4f}")
            for key, value in zip(("alpha", "beta"), printed, strict=True)
        ]
        first.append([alpha, size, delta, *pairs[0], *pairs[1]])
    for (source, size), values in STUDY_2.items():
        outcome = run(source, size)
        averages = (outcome.accuracy["alpha"].estimates, outcome.accuracy["beta"].estimates, outcome.loglik)
        second.append(
            [
                f"`{source}`",
                size,
                *(
                    text
                    for value, ours in zip(values, averages, strict=True)
                    for text in (f"{value:.3f}", f"{ours.mean:.3f} ± {ours.error:.3f}")
                ),
            ]
        )
    return first, second


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    wanted = sys.argv[1:] or ("fits", "studies")
    if "fits" in wanted:
        print_table(("Data", "Model", "Status", "Ours", "The paper", "Brute force"), paper_rows())
        print_table(("Data", "Model", "Status", "Ours", "SciPy", "lifelines"), peer_rows())
        print_table(("Data", "Model", "Bounds", "Our B10 (95%)", "Reference"), bound_rows())
    if "studies" in wanted:
        with ProcessPool() as pool:
            study_1, study_2 = study_rows(pool)
        print_table(("α", "n", "Printed δ", "Bias of α, printed", "Ours", "Bias of β, printed", "Ours"), study_1)
        print_table(
            ("Drawn from", "n", "α, printed", "Ours", "β, printed", "Ours", "Log-lik, printed", "Ours"), study_2
        )
