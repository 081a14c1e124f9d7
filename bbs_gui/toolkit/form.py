"""The controls for a tool's declared inputs."""

from collections.abc import Mapping
from typing import Any, Protocol, runtime_checkable

from PySide6.QtWidgets import QCheckBox, QGroupBox, QWidget

from bbs_engine import InputError
from bbs_engine.distributions import parse_distribution, spell_distribution
from bbs_engine.importing.cells.typed import spell_typed_distribution, typed_distribution

from ..findings.findings import Findings
from ..widgets.controls import Choice, check
from ..widgets.field import Field, decimal_sign
from ..widgets.layouts import Form, column, row
from ..widgets.text import Label, tip
from ..work.session import Session
from .tool import Input, Tool


class InputControl(QWidget):
    """Shows one choice of a tool, and changes it in the project. A bad value is refused right at the field."""

    def __init__(self, session: Session, tool: Tool, declared: Input) -> None:
        super().__init__()
        self._session, self._tool, self.declared = session, tool, declared
        self.setAccessibleName(declared.label)
        self.problem = Label(tone="problem")
        self.widget: Choice | QCheckBox | Field
        if declared.kind in ("choice", "column"):
            self.widget = Choice(declared.label, declared.options, self._set)
        elif declared.kind == "switch":
            self.widget = check(declared.label, self._set)
        else:
            blank = "the fitted data" if declared.kind == "source" else ""
            self.widget = Field(declared.label, blank, self._entered)
        self.widget.setToolTip(tip(declared.hint))
        column(row((self.widget, 1), *(["%"] if declared.kind == "share" else [])), self.problem, on=self)

    def refresh(self, options: Mapping[Any, str] | None = None) -> None:
        project, declared = self._session.project, self.declared
        value = getattr(self._tool.choices_in(project), declared.name)
        if isinstance(self.widget, Choice):
            if declared.kind == "column":
                options = {
                    "": "Choose…",
                    **{name: name for name in (project.table.names if project.table is not None else [])},
                }
            if options is not None:
                self.widget.offer(options)
            self.widget.display(value)
        elif isinstance(self.widget, QCheckBox):
            self.widget.setChecked(value)
        elif self.problem.isHidden() and declared.kind == "source":
            self.widget.display(value and spell_typed_distribution(parse_distribution(value), decimal_sign()))
        elif self.problem.isHidden():
            self.widget.display(round(100 * value, 10) if declared.kind == "share" and value is not None else value)

    def _entered(self, text: str) -> None:
        field, kind = self.widget, self.declared.kind
        assert isinstance(field, Field)
        try:
            if not text:
                self._set(getattr(self._tool.choices(), self.declared.name))
            elif kind == "share":
                if not 0 < field.number() < 100:
                    raise InputError(f"{self.declared.label} must lie between 0% and 100%.")
                self._set(field.number() / 100)
            elif kind == "source":
                self._set(spell_distribution(typed_distribution(text, decimal_sign())))
            else:
                self._set({"number": field.number, "whole": field.whole, "numbers": field.numbers}[kind]())
        except InputError as error:
            self.problem.say(str(error))

    def _set(self, value: Any) -> None:
        project = self._tool.changed(self._session.project, **{self.declared.name: self.declared.checked(value)})
        self.problem.say("")
        self._session.change(project)


class InputForm(QGroupBox):
    def __init__(self, session: Session, tool: Tool) -> None:
        super().__init__(tool.title)
        self._session, self._tool, self._form = session, tool, Form()
        self.controls = {own.name: InputControl(session, tool, own) for own in tool.inputs if not own.plots}
        for control in self.controls.values():
            if control.declared.kind == "switch":
                self._form.addRow(control)
            else:
                self._form.add(control)
        self.extra = tool.form(session, tool) if tool.form else None
        column(self._form, *([self.extra] if self.extra else []), on=self, margin=6)
        session.project_changed.connect(self.refresh)
        session.opened.connect(self._forget_problems)
        self.refresh()

    @property
    def is_empty(self) -> bool:
        return not self.controls and self.extra is None

    def _forget_problems(self) -> None:
        for control in self.controls.values():
            control.problem.say("")
        self.refresh()

    def refresh(self, findings: Findings | None = None) -> None:
        choices = self._tool.choices_in(self._session.project)
        for name, control in self.controls.items():
            self._form.setRowVisible(control, control.declared.shown_if(choices))
            control.refresh(findings.options.get(name) if findings else None)
        if findings and isinstance(self.extra, FollowsFindings):
            self.extra.follow(findings)


@runtime_checkable
class FollowsFindings(Protocol):
    """A tool's own controls may depend on its result, such as the failure modes that were found."""

    def follow(self, findings: Findings) -> None: ...
