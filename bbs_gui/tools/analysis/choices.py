"""How the analysis is viewed. What is fitted is in its settings."""

from dataclasses import dataclass, field

from bbs_engine import InputError

from ...findings.scales import PAPERS
from ...toolkit.tool import Input


@dataclass(frozen=True)
class PlotOptions:
    model: str = field(default="", compare=False)  # the selected one; empty for the recommended one
    all_models: bool = field(default=False, compare=False)
    log_time: bool = field(default=False, compare=False)
    bands: bool = field(default=True, compare=False)
    components: bool = field(default=False, compare=False)
    marks: bool = field(default=False, compare=False)
    influence: bool = field(default=False, compare=False)
    bins: int = field(default=0, compare=False)  # 0 chooses
    paper: str = field(default="", compare=False)  # empty for the one that suits the selected model
    contour: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if self.paper not in ("", *PAPERS) or not 0 <= self.bins <= 200:
            raise InputError("A plot has at most 200 bins, and one of the listed papers.")


_CURVES = ("overview", "density", "survival", "hazard", "unreliability", "cumulative_hazard", "probability")
_PAPERS = {"": "Paper to suit", **{key: f"{name} paper" for key, (name, _, _) in PAPERS.items()}}
_BINS = {0: "Auto bins", **{count: f"{count} bins" for count in (5, 8, 10, 15, 20, 30, 50, 100)}}

INPUTS = (
    Input("all_models", "All models", "switch", hint="Also draw those that the data rule out.", plots=_CURVES),
    Input("bands", "Bounds", "switch", hint="Of the selected model, and of the data.", plots=_CURVES[:1] + _CURVES[2:]),
    Input("log_time", "Log time", "switch", plots=(*_CURVES[:-1], "quantiles", "events", "influence")),
    Input("marks", "Answers", "switch", hint="Mark the answers kept in the calculator.", plots=_CURVES[:-1]),
    Input(
        "components",
        "Parts",
        "switch",
        hint="The two populations of a mixture.",
        plots=("overview", "density", "survival", "unreliability"),
    ),
    Input(
        "influence",
        "Influence",
        "switch",
        "--influence",
        "Show the units that sway the fit most.",
        plots=("probability",),
    ),
    Input("paper", "Probability paper", "choice", options=_PAPERS, plots=("probability",)),
    Input("bins", "Number of bins", "choice", options=_BINS, plots=("overview", "density", "hazard")),
    Input("contour", "Parameters of the contour", "choice", plots=("contour",)),
)
