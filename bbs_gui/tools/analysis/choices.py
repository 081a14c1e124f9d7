"""How the analysis is viewed. What is fitted is in its settings."""

from dataclasses import dataclass, field

from bbs_engine import InputError

from ...findings.scales import PAPERS
from ...toolkit.tool import Input


@dataclass(frozen=True)
class PlotOptions:
    model: str = field(default="", compare=False)  # the one in view; empty for the one that answers
    all_models: bool = field(default=False, compare=False)
    log_time: bool = field(default=False, compare=False)
    bands: bool = field(default=True, compare=False)
    rank_bounds: bool = field(default=False, compare=False)
    components: bool = field(default=False, compare=False)
    marks: bool = field(default=False, compare=False)
    influence: bool = field(default=False, compare=False)
    bins: int = field(default=0, compare=False)  # 0 chooses
    paper: str = field(default="", compare=False)  # empty for the one that suits the selected model
    contour: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if self.paper not in ("", *PAPERS) or not 0 <= self.bins <= 200:
            raise InputError("A plot has at most 200 bins, and one of the listed papers.")


_CURVES = ("density", "survival", "hazard", "unreliability", "cumulative_hazard", "probability")
_PAPERS = {"": "Automatic paper", **{key: f"{name} paper" for key, (name, _, _) in PAPERS.items()}}
_BINS = {0: "Automatic bins", **{count: f"{count} bins" for count in (5, 8, 10, 15, 20, 30, 50, 100)}}

INPUTS = (
    Input("bands", "Confidence bounds", "switch", plots=_CURVES[1:]),
    Input("rank_bounds", "Bounds from ranks, with no model", "switch", plots=("probability",)),
    Input("all_models", "Models that the data rule out", "switch", plots=_CURVES),
    Input(
        "log_time", "Time on a logarithmic scale", "switch", plots=(*_CURVES[:-1], "quantiles", "events", "influence")
    ),
    Input("marks", "B10 and the other kept answers", "switch", plots=_CURVES[:-1]),
    Input("components", "Each population of a mixture", "switch", plots=("density", "survival", "unreliability")),
    Input("influence", "The units that sway the fit most", "switch", "--influence", plots=("probability",)),
    Input("paper", "Probability paper", "choice", options=_PAPERS, plots=("probability",)),
    Input("bins", "Number of bins", "choice", options=_BINS, plots=("density", "hazard")),
    Input("contour", "Parameters of the contour", "choice", plots=("contour",)),
)
