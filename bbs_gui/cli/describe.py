"""Print the properties of one distribution."""

import argparse

from bbs_engine.distributions import parse_distribution
from bbs_engine.inference.shape import describe

from ..tables import results
from .common import print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("distribution", metavar="MODEL:P1,P2,…", help="such as bbs:0.5,2,-1")
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def run(options: argparse.Namespace) -> None:
    distribution = parse_distribution(options.distribution)
    found = describe(distribution)
    if options.json:
        print_json(
            {
                "model": distribution.key,
                "parameters": distribution.params,
                **{
                    name: getattr(found, name)
                    for name in ("mean", "variance", "skewness", "kurtosis", "median", "entropy", "modes")
                },
                "dips": [{"time": dip.time, "failed_before": dip.failed} for dip in found.dips],
                "hazard_shape": found.hazard_shape,
                "hazard_turning_points": [turn.time for turn in found.hazard_turns],
            }
        )
        return
    values = ", ".join(
        f"{parameter.label} = {distribution.params[parameter.key]:g}" for parameter in distribution.parameters
    )
    print(
        f"{distribution.name}: {values}",
        found.peaks_in_words(),
        found.hazard_in_words(),
        "",
        results.properties(found).as_text(),
        sep="\n",
    )
