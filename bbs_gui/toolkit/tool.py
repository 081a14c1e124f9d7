"""How a tool declares itself. Its page, command, report section and place in the project all follow from this."""

import argparse
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias, TypeVar

from bbs_engine import Data, InputError, Quantity
from bbs_engine.data.kinds import Kind
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.tables.table import Table

from ..document.project import AnalysisRecipe
from ..findings.findings import Findings, Offer

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from .context import Context
    from .lives import UsedLife
    from .views.open_analysis import OpenAnalysis

Choices = TypeVar("Choices")


@dataclass(frozen=True)
class Input:
    """One of a tool's choices, as a control on its page and, if it has a `flag`, an option of its command.

    A "share" is typed as a percentage on the page, and from 0 to 1 on the command line.
    """

    name: str  # of the field in the tool's choices
    label: str
    kind: Literal["number", "whole", "numbers", "share", "choice", "column", "switch", "text"]
    flag: str = ""
    hint: str = ""
    options: Mapping[Any, str] | None = None  # of a choice; without them, the findings supply them
    check: Callable[[str, float], None] | None = None  # raises InputError, given the label and a value
    shown_if: Callable[[Any], bool] = lambda choices: True
    plots: tuple[str, ...] = ()  # if any: it sits above these plots, and not in the form
    slot: str = ""  # if given, it is about that slot's data, and is shown only while one subset fills the slot
    unless_filled: str = ""  # a slot that, once filled, stands in for it
    time_power: int = 0  # 1 for a time and -1 for an amount per time, which follow a conversion of the unit
    implied: Callable[[Any], float | None] = lambda choices: None  # the time that an empty field stands for, if any
    when_empty: str = ""  # what an empty field means, in a word or two

    def checked(self, value: Any) -> Any:
        if self.check and value is not None:
            for each in value if isinstance(value, tuple) else [value]:
                self.check(self.label, each)
        return value


def check_percentage(label: str, value: float) -> None:
    """The `check` of a percentage failed."""
    Quantity("b_life", value)


@dataclass(frozen=True)
class Slot:
    """A place for what a tool works on.

    It `takes` subsets of data sets ("data"), the life that another analysis has fitted ("fit"), a typed distribution
    ("typed"), or other analyses as wholes ("analysis"). A fit is named by the options --`option`-from and -of.
    """

    name: str = "data"
    label: str = "Data"
    takes: tuple[Literal["data", "fit", "typed", "analysis"], ...] = ("data",)
    many: bool = False
    when_empty: str = ""  # what it means if nothing fills it; without this, something must
    option: str = "life"


DATA = Slot()
LIFE = Slot(label="Life", takes=("data", "fit", "typed"))


class Obstacle(InputError):
    """Bad input for which the window has a way out."""

    def __init__(self, cause: InputError, offers: Sequence[Offer]) -> None:
        super().__init__(str(cause), remedies=cause.remedies)
        self.offers = offers


class Interrupted(KeyboardInterrupt):
    """A command was stopped, with `choices` holding what it had finished."""

    def __init__(self, choices: Any) -> None:
        self.choices = choices


@dataclass(frozen=True, eq=False, kw_only=True)
class Tool(Generic[Choices]):
    key: str  # its name in project files
    title: str
    job: str  # what it does, in an engineer's words
    command: str
    manual: str  # its page in docs
    # A frozen dataclass whose every field has a default. Fields that only change the view have compare=False.
    choices: type[Choices]
    # Yields ever fuller findings, the last being complete. It runs on a worker, and needs no Qt.
    findings: Callable[["Context", Choices], Iterator[Findings]]
    slots: tuple[Slot, ...] = (DATA,)
    inputs: tuple[Input, ...] = ()
    has_requirement: bool = False
    leads_with_table: bool = False  # whether its table deserves as much of the page as its plot
    # Tables that are files in their own right, by key, each with what to call it. Each gets an option and a button.
    saves: Mapping[str, str] = field(default_factory=dict)
    previews: str = ""  # a choice by which the page alone shows another answer; reports and commands ignore it
    kind: Kind = "lives"  # of the data that it reads
    reads_roles: bool = True  # False if it takes only some columns of its data, as plain numbers
    has_settings: bool = True  # False if it has no use for the life models and their bounds
    suits: Callable[[DataSet], bool] = lambda data_set: False  # whether to offer it first; a glance at the headers
    # The lives that it rests on, for others to take or compare: one under the key "", or one for each mode or group.
    lives: Callable[["Context", Choices], Mapping[str, "UsedLife"]] | None = None
    hands_on_fit: bool = False  # whether its rows mean nothing pooled, so that the next analysis should take its fit
    # For what `inputs` cannot say: more controls, more options, and the choices that those options lead to.
    form: Callable[["OpenAnalysis"], "QWidget"] | None = None
    add_options: Callable[[argparse.ArgumentParser], None] | None = None
    apply_options: Callable[[argparse.Namespace, Table | None, Choices], Choices] | None = None
    # The columns that it uses beside the lives, each under its role, such as "group".
    columns: Callable[[Table, Choices], Mapping[str, str]] = lambda table, choices: {}
    # The data as it reads them, if knowing those columns changes more than their own roles.
    reading: Callable[[Data, Choices], Data] | None = None

    def slot(self, name: str) -> Slot:
        return next(slot for slot in self.slots if slot.name == name)

    def takes(self, kind: str) -> bool:
        return any(kind in slot.takes for slot in self.slots)

    @property
    def lends_lives(self) -> bool:
        """A tool that can itself take a fit has none of its own to give."""
        return self.lives is not None and not self.takes("fit")

    def fits_own_data(self, recipe: AnalysisRecipe) -> bool:
        """Whether the analysis's own models and bounds count. A slot that takes only a fit overrules them."""
        is_overruled = any(slot.takes == ("fit",) and recipe.sources(slot.name) for slot in self.slots)
        return bool(recipe.data_sources) and self.has_settings and not is_overruled

    def applies(self, declared: Input, recipe: AnalysisRecipe) -> bool:
        kinds = [source.kind for source in recipe.sources(declared.slot)]
        is_replaced = declared.unless_filled and recipe.sources(declared.unless_filled)
        return declared.shown_if(recipe.choices) and not is_replaced and (not declared.slot or kinds == ["data"])

    def columns_in(self, table: Table, recipe: AnalysisRecipe) -> dict[str, str]:
        """A choice that does not apply, and so is not shown, names no column."""
        usual = self.choices()
        idle = {each.name: getattr(usual, each.name) for each in self.inputs if not self.applies(each, recipe)}
        return {role: name for role, name in self.columns(table, recipe.choosing(**idle).choices).items() if name}


Tools: TypeAlias = Mapping[str, Tool[Any]]  # by key; new data open on the first of their kind


def first_tool_for(kind: Kind, tools: Tools) -> Tool[Any]:
    return next(tool for tool in tools.values() if tool.kind == kind)


def choice_kinds(tools: Tools) -> dict[str, type]:
    return {key: tool.choices for key, tool in tools.items()}
