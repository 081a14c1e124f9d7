"""The controls for a tool's declared inputs."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Protocol, runtime_checkable

from PySide6.QtWidgets import QCheckBox, QGroupBox, QWidget

from bbs_engine import InputError

from ...findings.findings import Findings
from ...output.tables import TABLE_FORMATS, export_grids
from ...widgets import dialogs
from ...widgets.controls import Choice, button, check
from ...widgets.field import Field
from ...widgets.layouts import Form, column, row
from ...widgets.text import Label, tip
from ..tool import Input
from .open_analysis import OpenAnalysis
from .source_rows import SlotRows


class InputControl(QWidget):
    """Shows one choice of a tool, and changes it in the project. A bad value is refused right at the field."""

    def __init__(self, shown: OpenAnalysis, declared: Input) -> None:
        super().__init__()
        self._shown, self.declared = shown, declared
        self.setAccessibleName(declared.label)
        self.problem = Label(tone="problem")
        self.widget: Choice | QCheckBox | Field
        if declared.kind in ("choice", "column"):
            self.widget = Choice(declared.label, declared.options, self._set)
        elif declared.kind == "switch":
            self.widget = check(declared.label, self._set)
        else:
            self.widget = Field(declared.label, declared.when_empty, self._entered)
        self.widget.setToolTip(tip(declared.hint))
        column(row((self.widget, 1), *(["%"] if declared.kind == "share" else [])), self.problem, on=self)
        shown.switched.connect(lambda: self.problem.say(""))

    def refresh(self, options: Mapping[Any, str] | None = None, in_force: Any = None) -> None:
        """`in_force` is what the choice came to, which is shown if it was left empty or names what is gone."""
        declared = self.declared
        value = getattr(self._shown.choices, declared.name)
        if in_force is not None and (value in (None, "", ()) or (options is not None and value not in options)):
            value = in_force
        if isinstance(self.widget, Choice):
            if declared.kind == "column":
                names = data_set.table.names if (data_set := self._shown.data_set(declared.slot)) else []
                lost = {value: f"{value} (not in the data)"} if value and value not in names else {}
                options = {"": declared.when_empty or "Choose…", **lost, **{name: name for name in names}}
            if options is not None:
                self.widget.offer(options)
            self.widget.display(value)
        elif isinstance(self.widget, QCheckBox):
            self.widget.setChecked(value)
        elif self.problem.isHidden():
            self.widget.display(round(100 * value, 10) if declared.kind == "share" and value is not None else value)

    def _entered(self, text: str) -> None:
        field, kind = self.widget, self.declared.kind
        assert isinstance(field, Field)
        try:
            if not text:
                self._set(getattr(self._shown.tool.choices(), self.declared.name))
            elif kind == "text":
                self._set(text)
            elif kind == "share":
                if not 0 < field.number() < 100:
                    raise InputError(f"{self.declared.label} must lie between 0% and 100%.")
                self._set(field.number() / 100)
            else:
                self._set({"number": field.number, "whole": field.whole, "numbers": field.numbers}[kind]())
        except InputError as error:
            self.problem.say(str(error))

    def _set(self, value: Any) -> None:
        value = self.declared.checked(value)
        self.problem.say("")
        self._shown.choose(**{self.declared.name: value})


class InputForm(QGroupBox):
    """What the analysis works on, and then its choices."""

    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__(shown.tool.title)
        self._shown, self._form, tool = shown, Form(), shown.tool
        self._findings = Findings(())
        self.slots = {slot.name: SlotRows(shown, slot) for slot in tool.slots}
        self.controls = {each.name: InputControl(shown, each) for each in tool.inputs if not each.plots}
        for control in self.controls.values():
            if control.declared.kind == "switch":
                self._form.addRow(control)
            else:
                self._form.add(control)
        self.extra = tool.form(shown) if tool.form else None
        self.savers = {key: button(f"Save {name}…", partial(self._save, key)) for key, name in tool.saves.items()}
        extras = filter(None, [self.extra, *self.savers.values()])
        column(*self.slots.values(), self._form, *extras, on=self, margin=6)
        shown.changed.connect(self._refresh)
        self._refresh()

    def _save(self, key: str) -> None:
        table = self._findings.table(key)
        if table and (path := dialogs.choose_target(self, f"Save {self._shown.tool.saves[key]}", key, TABLE_FORMATS)):
            try:
                export_grids(table.tabulate(), path)
            except InputError as error:
                dialogs.tell(self, str(error))

    def _refresh(self) -> None:
        for key, saver in self.savers.items():
            saver.setEnabled(self._findings.table(key) is not None)
        for control in self.controls.values():
            self._form.setRowVisible(control, self._shown.tool.applies(control.declared, self._shown.recipe))
            declared, name = control.declared, control.declared.name
            options = (
                self._findings.options.get(name, {}) if declared.kind == "choice" and not declared.options else None
            )
            control.refresh(options, self._findings.in_force.get(name))

    def follow(self, findings: Findings | None) -> None:
        """With None, it forgets what the last findings offered."""
        self._findings = findings or Findings(())
        self._refresh()
        if isinstance(self.extra, FollowsFindings):
            self.extra.follow(findings)


@runtime_checkable
class FollowsFindings(Protocol):
    """A tool's own controls may depend on its result, such as the failure modes that were found."""

    def follow(self, findings: Findings | None) -> None: ...
