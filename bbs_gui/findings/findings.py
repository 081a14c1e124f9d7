"""A tool's result as the user will meet it, in no particular medium."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from bbs_engine import Settings
from bbs_engine.data.kinds import Kind
from bbs_engine.datasets.conditions import Condition
from bbs_engine.errors import Remedy
from bbs_engine.importing.layouts.roles import Roles

from .chart import Chart
from .grid import Grid


@dataclass(frozen=True)
class Offer:
    """A change that is one click away.

    `choices` are for the analysis that made the offer or, with another `tool`, for a new one of the same data.
    """

    label: str
    roles: Roles | None = None
    settings: Settings | None = None
    tool: str = ""
    choices: Mapping[str, Any] = field(default_factory=dict)
    leave_out: tuple[int, ...] = ()  # the numbers of rows
    second_file: str = ""  # the kind of file that the user is then asked for
    data_set: str = ""  # the id of the one that roles, rows and files are for, if not the analysis's first
    inputs: tuple[str, ...] = ()  # the ids of the analyses whose data a new one takes, if not this one's
    conditions: tuple[Condition, ...] = ()  # that narrow the data of a new analysis
    kind: Kind | None = None  # another kind of data to read the table as
    show: str = ""  # the id of an analysis to go to


@dataclass(frozen=True)
class Text:
    """`remedies` do on the command line what the `offers` do in the window."""

    role: Literal[
        "title", "byline", "heading", "subheading", "answer", "scope", "body", "doubt", "warning", "bullet", "note"
    ]
    text: str
    offers: tuple[Offer, ...] = ()
    remedies: tuple[Remedy, ...] = ()

    @property
    def marked(self) -> str:
        """With a word that does the work of colour, for print."""
        return {"warning": "Warning: ", "doubt": "In doubt: "}.get(self.role, "") + self.text


def texts(role: Any, sentences: Iterable[str]) -> list[Text]:
    """Empty sentences are dropped."""
    return [Text(role, sentence) for sentence in sentences if sentence]


def answer_first(sentences: Sequence[str]) -> list[Text]:
    return [*texts("answer", sentences[:1]), *texts("body", sentences[1:])]


@dataclass(frozen=True, eq=False)
class Plot:
    """One chart, or a few side by side. `sketch` draws it at once, while `draw` adds what is slow."""

    key: str
    title: str
    draw: Callable[[], Sequence[Chart]]
    in_report: bool = True
    sketch: Callable[[], Sequence[Chart]] | None = None
    beside: bool = False  # whether the page shows it small, while another is the large one

    @property
    def stages(self) -> list[Callable[[], Sequence[Chart]]]:
        """Once it is drawn, a sketch would only flicker."""
        is_drawn = self.draw.cache_info().currsize  # type: ignore[attr-defined]
        return [self.sketch, self.draw] if self.sketch and not is_drawn else [self.draw]

    def __post_init__(self) -> None:
        # Drawing may refit, so each is done once for as long as the findings are kept.
        object.__setattr__(self, "draw", cache(self.draw))
        object.__setattr__(self, "sketch", self.sketch and cache(self.sketch))


@dataclass(frozen=True, eq=False)
class Tabulation:
    """A table that is worked out when it is wanted. Clicking a row sets the choice that `selects` names to its key."""

    key: str
    title: str
    tabulate: Callable[[], Sequence[Grid]]
    in_report: bool = True
    selects: str = ""
    on_screen: bool = True
    opens: Callable[[Any], Offer] | None = None  # what a double click does, given the row's key

    def __post_init__(self) -> None:
        object.__setattr__(self, "tabulate", cache(self.tabulate))


@dataclass(frozen=True, eq=False)
class Card:
    """The model in view, and the others that could be, by key. `figures` are its labelled numbers, and may be slow."""

    model: str
    answering_model: str
    models: Mapping[str, str]
    figures: Callable[[], Sequence[tuple[str, str]]]
    note: str = ""
    offer: Offer | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "figures", cache(self.figures))


@dataclass(frozen=True, eq=False)
class Findings:
    """`lead` starts with the answer. The page starts on the first plot, and a report on the first that it includes."""

    lead: Sequence[Text]
    warnings: Sequence[Text] = ()
    plots: Sequence[Plot] = ()
    tables: Sequence[Tabulation] = ()
    methods: Sequence[str] = ()
    json: Callable[[], Mapping[str, object]] = dict
    # What the form can offer once the result is known, such as the names of the groups, by the choice concerned.
    options: Mapping[str, Mapping[Any, str]] = field(default_factory=dict)
    scope: Sequence[str] = ()  # what the answer is about: its subsets, and any life taken from another analysis
    card: Card | None = None
    in_force: Mapping[str, Any] = field(default_factory=dict)  # what each choice that was left empty came to

    def table(self, key: str) -> Tabulation | None:
        return next((table for table in self.tables if table.key == key), None)

    @property
    def headline(self) -> str:
        return " ".join(text.text for text in self.lead if text.role == "answer")

    @property
    def in_order(self) -> list[Text]:
        """As the page and the report give them: doubts, the scope, the answer and its findings, then warnings."""
        doubts = [text for text in self.warnings if text.role == "doubt"]
        return [
            *doubts,
            *texts("scope", self.scope),
            *self.lead,
            *(text for text in self.warnings if text.role != "doubt"),
        ]

    @property
    def verdict(self) -> str:
        return " ".join(text.text for text in self.lead)
