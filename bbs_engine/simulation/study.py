"""What a Monte Carlo study is to run, checked before anything does."""

from dataclasses import dataclass, field
from functools import cache
from itertools import product

from ..distributions import family_of, parse_distribution
from ..errors import InputError
from ..fitting.fitter import checked_delta
from ..inference.confidence import Confidence
from ..inference.quantities import Quantity
from .drawing import Censoring

LARGEST_SAMPLE, MOST_REPLICATIONS, MOST_CELLS = 1_000_000, 100_000_000, 10_000


@dataclass(frozen=True)
class Scenario:
    source: str
    size: int
    censoring: Censoring


@dataclass(frozen=True)
class Study:
    """Each combination of source, size and censoring is a cell. Sources are spelled like "bbs:0.5,1,-1".

    With `b_life`, a percentage, the coverage and width of its bounds are measured too.
    """

    sources: tuple[str, ...]
    sizes: tuple[int, ...]
    censoring: tuple[Censoring, ...] = (Censoring(),)
    models: tuple[str, ...] = ("bbs",)
    delta: str | float = "free"
    replications: int = 1000
    seed: int = 1
    b_life: float | None = None
    confidence: Confidence = field(default_factory=Confidence)

    def __post_init__(self) -> None:
        for name, items in (
            ("distribution to draw from", self.sources),
            ("sample size", self.sizes),
            ("censoring", self.censoring),
            ("model to fit", self.models),
        ):
            if not items:
                raise InputError(f"Give at least one {name}.")
        object.__setattr__(self, "models", tuple(dict.fromkeys(family_of(key).key for key in self.models)))
        object.__setattr__(self, "delta", checked_delta(self.delta))
        if not 1 <= self.replications <= MOST_REPLICATIONS:
            raise InputError(f"The number of replications must be from 1 to {MOST_REPLICATIONS:,}.")
        if self.seed < 0:
            raise InputError("The seed must be a whole number, 0 or more.")
        if len(self.sources) * len(self.sizes) * len(self.censoring) > MOST_CELLS:
            raise InputError(f"A study can have at most {MOST_CELLS:,} cells.")
        if self.b_life is not None:
            Quantity("b_life", self.b_life)
            if self.confidence.method == "bootstrap":
                raise InputError("A study cannot bootstrap each replication. Choose likelihood-ratio or Wald bounds.")
        self._check_sizes()

    def _check_sizes(self) -> None:
        needs = {
            key: len(family_of(key).parameters) - (key == "bbs" and isinstance(self.delta, float))
            for key in self.models
        }
        hungriest = max(needs, key=needs.__getitem__)
        for size in self.sizes:
            if not max(needs[hungriest], 1) <= size <= LARGEST_SAMPLE:
                raise InputError(
                    f"A sample size must be from {needs[hungriest]} to {LARGEST_SAMPLE:,} to fit "
                    f"{family_of(hungriest).name}, not {size}."
                )
        for censoring in self.censoring:
            if censoring.scheme == "failures" and censoring.amount < needs[hungriest] > 2:
                raise InputError(f"{family_of(hungriest).name} needs at least {needs[hungriest]} failures.")
        for source, censoring in product(map(parse_distribution, self.sources), self.censoring):
            censoring.check(source, min(self.sizes))

    @property
    def scenarios(self) -> list[Scenario]:
        return [
            Scenario(source, size, censoring)
            for censoring, size, source in product(self.censoring, self.sizes, self.sources)
        ]


_SHAPES = (0.5, 1, 1.5, 2.5, 4)
_MIXTURES = ("0.1,0.5,1,2", "1,0.5,0.5,5", "2.5,1,0.5,1")


@cache
def presets() -> dict[str, Study]:
    """The paper's studies. Checking them takes a moment, so they are made on demand."""
    return {
        "study1": Study(
            sources=tuple(
                f"bbs:{alpha},1,{delta}" for alpha in (0.1, 0.5, 1, 1.5) for delta in (-10, -5, -1, 1, 5, 10)
            ),
            sizes=(10, 50),
            censoring=tuple(Censoring("random", share) for share in (0.0, 0.1, 0.3)),
            delta="grid",
            replications=10_000,
        ),
        "study2": Study(
            sources=(
                *(f"bs:{alpha},1" for alpha in _SHAPES),
                *(f"lognormal:0,{sigma}" for sigma in _SHAPES),
                *(f"mxbs:{parts},{share}" for parts in _MIXTURES for share in (0.25, 0.5, 0.75)),
            ),
            sizes=(10, 50),
            models=("bbs", "bbso"),
            delta="grid",
        ),
    }
