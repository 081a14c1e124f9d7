"""How a tool declares itself. Its page, command, report section and place in the project all follow from this."""

import argparse
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal

from bbs_engine import InputError
from bbs_engine.distributions import parse_distribution
from bbs_engine.importing.account import Account
from bbs_engine.importing.doubts.doubt import Doubt, settling
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.other_columns import released

from ..document.project import Project
from ..findings.findings import Findings, Offer, Text
from ..work.context import Context

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ..work.session import Session


@dataclass(frozen=True)
class Input:
    """One of a tool's choices, as a control on its page and, if it has a `flag`, an option of its command.

    A "share" is typed as a percentage on the page, and from 0 to 1 on the command line. A "source" is a distribution
    such as weibull:2,1000.
    """

    name: str  # of the field in the tool's choices
    label: str
    kind: Literal["number", "whole", "numbers", "share", "choice", "column", "switch", "source"]
    flag: str = ""
    hint: str = ""
    options: Mapping[Any, str] | None = None  # of a choice; without them, the findings supply them
    check: Callable[[str, float], None] | None = None  # raises InputError, given the label and a value
    shown_if: Callable[[Any], bool] = lambda choices: True
    plots: tuple[str, ...] = ()  # if any: it sits above these plots, and not in the form

    def checked(self, value: Any) -> Any:
        if self.kind == "source" and value:
            parse_distribution(value)
        if self.check and value is not None:
            for each in value if isinstance(value, tuple) else [value]:
                self.check(self.label, each)
        return value


class MissingChoice(InputError):
    """The tool cannot start until the user chooses something. `option` is the flag that does so."""

    def __init__(self, text: str, option: str) -> None:
        super().__init__(f"{text} ({option})")
        self.text = text


class Obstacle(InputError):
    """Bad input for which the window has a way out."""

    def __init__(self, cause: InputError, offers: Sequence[Offer]) -> None:
        super().__init__(str(cause))
        self.cause, self.offers = cause, offers


class Interrupted(KeyboardInterrupt):
    """A command was stopped, with `project` holding what it had finished."""

    def __init__(self, project: Project) -> None:
        self.project = project


@dataclass(frozen=True, eq=False)
class Tool:
    key: str
    title: str
    job: str  # what it does, in an engineer's words
    command: str
    manual: str  # its page in docs
    # A frozen dataclass whose every field has a default. Fields that only change the view have compare=False.
    choices: type
    # Yields ever fuller findings, the last being complete. It runs on a worker, and needs no Qt.
    findings: Callable[[Context, Any], Iterator[Findings]]
    inputs: tuple[Input, ...] = ()
    tab: str = ""  # if it shares one with other tools
    # An "optional" tool can start from a typed distribution instead. Its choices say which, as `needs_data`.
    data: Literal["needed", "optional", "none"] = "needed"
    has_requirement: bool = False
    # For what `inputs` cannot say: more controls, more options, and the project that those options lead to.
    form: Callable[["Session", "Tool"], "QWidget"] | None = None
    add_options: Callable[[argparse.ArgumentParser], None] | None = None
    apply_options: Callable[[argparse.Namespace, Project, Any], Project] | None = None
    # The roles under which it reads the table, if they are not the project's own.
    roles: Callable[[Project, Any], Roles] | None = None
    # The other columns that it uses, each with its role, such as "group".
    columns: Callable[[Project, Any], Mapping[str, str]] = lambda project, choices: {}

    def choices_in(self, project: Project) -> Any:
        return project.tools.get(self.key) or _defaults(self.choices)

    def changed(self, project: Project, /, **changes: Any) -> Project:
        return project.with_choices(self.key, replace(self.choices_in(project), **changes))

    def uses_data(self, project: Project) -> bool:
        return self.data == "needed" or (self.data == "optional" and self.choices_in(project).needs_data)

    def context(self, context: Context) -> Context:
        project = context.project
        if project.table is None or not (self.roles or self.own_columns(project)):
            return context
        roles = self.roles(project, self.choices_in(project)) if self.roles else project.roles
        return replace(
            context,
            project=replace(
                project, roles=released(roles, self.own_columns(project).values(), keep_status=bool(self.roles))
            ),
        )

    def own_columns(self, project: Project) -> dict[str, str]:
        return {role: name for role, name in self.columns(project, self.choices_in(project)).items() if name}

    def account(self, context: Context) -> Account:
        found, own = context.account, self.own_columns(context.project)
        return replace(
            found, columns=found.columns | own, unused=tuple(name for name in found.unused if name not in own.values())
        )

    def stages(self, context: Context) -> Iterator[Findings]:
        """The findings, with the doubts about how the data were read put first among the warnings."""
        context = self.context(context)
        doubts = (
            [_doubt_text(doubt, context.project.roles) for doubt in context.account.doubts]
            if self.reads_lives(context.project)
            else []
        )
        for findings in self.findings(context, self.choices_in(context.project)):
            yield replace(findings, warnings=[*doubts, *findings.warnings])

    def check_rows(self, context: Context) -> None:
        """Raises an Obstacle while it is in doubt what the rows are. The window then shows that, and no answer."""
        context = self.context(context)
        for doubt in context.account.doubts if self.reads_lives(context.project) else ():
            if doubt.about_rows:
                text = f"{doubt.text}\n\nSettle this to see the answer. The Data pane has every other reading."
                raise Obstacle(InputError(text), _doubt_text(doubt, context.project.roles).offers)

    def reads_lives(self, project: Project) -> bool:
        """Whether it takes the table as life data, and not just some of its columns as plain numbers."""
        return self.uses_data(project) and getattr(self.choices_in(project), "reads_lives", True)

    def complete(self, context: Context) -> Findings:
        with context.progress.watching():
            *_, findings = self.stages(context)
        return findings


def late(package: str, module: str, name: str) -> Callable[..., Any]:
    """A function or class that is imported when first called. So commands start quickly, and without Qt."""
    return lambda *arguments: getattr(import_module(f"{package}.{module}"), name)(*arguments)


@cache
def _defaults(choices: type) -> Any:
    return choices()


def _doubt_text(doubt: Doubt, roles: Roles) -> Text:
    offers = [
        Offer(own.label, own.roles, leave_out=own.leave_out, second_file=own.second_file) for own in doubt.remedies
    ]
    return Text("doubt", doubt.text, (*offers, Offer("It is right as read", settling(roles, doubt.key))), doubt.option)


def taken(offer: Offer, project: Project) -> Project:
    """The project with an offer's roles, rows and settings. Its choices are for the shell to pass to their tool."""
    if offer.leave_out and project.table is not None:
        project = replace(project, table=project.table.with_rows(offer.leave_out, left_out=True))
    return replace(project, roles=offer.roles or project.roles, settings=offer.settings or project.settings)
