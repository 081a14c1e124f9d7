"""The question that the calculator is asked."""

from collections.abc import Callable
from dataclasses import dataclass

from bbs_engine import InputError, Quantity
from bbs_engine.decisions import checks
from bbs_engine.inference.quantities import KINDS

from ...toolkit.stresses import StressChoices
from ...toolkit.tool import Input, check_percentage


@dataclass(frozen=True)
class Asked(StressChoices):
    """A number that is None is chosen to suit the data. An empty `model` means the signed answer.

    With stresses, the answer is at their values in use. Without, the data are one population.
    """

    kind: str = "reliability"
    time: float | None = None
    percent: float | None = None
    period: float | None = None
    age: float | None = None
    model: str = ""
    table_step: float | None = None
    table_end: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f'There is no question "{self.kind}".')

    def quantity(self, span: tuple[float, float]) -> Quantity:
        """`span` has the earliest and the latest time that are of interest."""
        kind, middle = KINDS[self.kind], float(f"{sum(span) / 2:.2g}")
        usual = {
            "time": middle,
            "percent": 90.0 if self.kind == "reliable_life" else 10.0,
            "period": float(f"{middle / 5:.1g}"),
        }
        at = getattr(self, kind.takes) if kind.takes else 0.0
        age = (middle if self.age is None else self.age) if kind.takes_age else 0.0
        return Quantity(self.kind, usual[kind.takes] if at is None else at, age)


def _takes(what: str) -> Callable[[Asked], bool]:
    return lambda asked: KINDS[asked.kind].takes == what


INPUTS = (
    Input("kind", "Question", "choice", "--question", options={key: kind.title for key, kind in KINDS.items()}),
    Input("time", "At time", "number", "--at-time", check=checks.not_negative, shown_if=_takes("time"), time_power=1),
    Input("percent", "Percent", "number", "--percent", check=check_percentage, shown_if=_takes("percent")),
    Input(
        "period",
        "Further period",
        "number",
        "--period",
        check=checks.not_negative,
        shown_if=_takes("period"),
        time_power=1,
    ),
    Input(
        "age",
        "At age",
        "number",
        "--age",
        check=checks.not_negative,
        shown_if=lambda asked: KINDS[asked.kind].takes_age,
        time_power=1,
    ),
    Input("model", "Model", "choice", "--model", "One model's own answer, in place of the one that covers all."),
    Input(
        "table_step",
        "Table step",
        "number",
        "--table-step",
        "The step of the life table.",
        check=checks.positive,
        time_power=1,
    ),
    Input(
        "table_end",
        "Table end",
        "number",
        "--table-end",
        "The last time of the life table.",
        check=checks.positive,
        time_power=1,
    ),
)
