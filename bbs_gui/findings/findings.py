"""A tool's result as the user will meet it, in no particular medium."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from bbs_engine import Settings
from bbs_engine.importing.layouts.roles import Roles

from .chart import Chart
from .grid import Grid


@dataclass(frozen=True)
class Offer:
    """A change that is one click away. `tool` names a page to open, and `choices` are changes to that tool's."""

    label: str
    roles: Roles | None = None
    settings: Settings | None = None
    tool: str = ""
    choices: Mapping[str, Any] = field(default_factory=dict)
    leave_out: tuple[int, ...] = ()  # the numbers of rows
    second_file: str = ""  # the kind of file that the user is then asked for


@dataclass(frozen=True)
class Text:
    """`option` is the command-line flag that does what the offers do."""

    role: Literal["title", "byline", "heading", "subheading", "answer", "body", "doubt", "warning", "bullet", "note"]
    text: str
    offers: tuple[Offer, ...] = ()
    option: str = ""

    @property
    def marked(self) -> str:
        """With a word that does the work of colour, for print."""
        return {"warning": "Warning: ", "doubt": "In doubt: "}.get(self.role, "") + self.text

    @property
    def for_console(self) -> str:
        return f"{self.text} Settle it with {self.option}." if self.option else self.text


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


@dataclass(frozen=True, eq=False)
class Tabulation:
    """A table that is worked out when it is wanted. Clicking a row sets the choice that `selects` names to its key."""

    key: str
    title: str
    tabulate: Callable[[], Sequence[Grid]]
    in_report: bool = True
    selects: str = ""
    on_screen: bool = True


@dataclass(frozen=True, eq=False)
class Findings:
    """`lead` starts with the answer. A report's first page shows the first of the plots that it includes."""

    lead: Sequence[Text]
    warnings: Sequence[Text] = ()
    plots: Sequence[Plot] = ()
    tables: Sequence[Tabulation] = ()
    methods: Sequence[str] = ()
    json: Callable[[], Mapping[str, object]] = dict
    # What the form can offer once the result is known, such as the names of the groups, by the choice concerned.
    options: Mapping[str, Mapping[Any, str]] = field(default_factory=dict)

    @property
    def verdict(self) -> str:
        return " ".join(text.text for text in self.lead)
