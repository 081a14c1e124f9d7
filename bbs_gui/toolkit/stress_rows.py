"""A block of controls for each stress."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bbs_engine import InputError
from bbs_engine.importing.cells.column import spell
from bbs_engine.regression.relations import RELATIONS, Stress, temperature_unit

from ..widgets.controls import Choice, button
from ..widgets.field import Field, decimal_sign
from ..widgets.layouts import column, row
from ..widgets.text import Label, tip
from ..work.session import Session
from .stresses import proposed
from .tool import Tool

_RELATIONS = {key: relation.name for key, relation in RELATIONS.items()}
_UNITS = {"": "Unit?", "C": "°C", "K": "K", "F": "°F"}


class StressBlock(QWidget):
    changed = Signal(object)  # the new Stress, or None to remove it

    def __init__(self, stress: Stress) -> None:
        super().__init__()
        self.stress = stress
        self.relation, self.unit = Choice("Relation", _RELATIONS, self._entered), Choice("Unit", _UNITS, self._entered)
        self.use = Field("In use", "needed", self._entered)
        self.slope = Field("Held slope", "estimated", self._entered)
        self.slope.setToolTip(tip("A known activation energy in eV, or minus a known exponent."))
        self.problem = Label(tone="problem")
        self.remove = button("Remove", lambda: self.changed.emit(None))
        column(
            row((Label(stress.column, "strong"), 1), self.remove),
            row((self.relation, 2), (self.unit, 1)),
            row("In use", self.use, "Slope", self.slope),
            self.problem,
            on=self,
        )

    def display(self, stress: Stress) -> None:
        self.stress = stress
        self.relation.display(stress.relation)
        self.unit.display(stress.unit)
        self.unit.setVisible(stress.kind.is_thermal)
        self.slope.setEnabled(stress.relation != "factor")
        self.use.display(stress.use if stress.relation == "factor" else stress.use.replace(".", decimal_sign()))
        self.slope.display(stress.slope)

    def _entered(self, _: object) -> None:
        relation, name = self.relation.value, self.stress.column
        try:
            is_factor, use = relation == "factor", self.use.text().strip()
            unit = (self.unit.value or temperature_unit(name)) if RELATIONS[relation].is_thermal else ""
            slope = self.slope.number() if self.slope.text().strip() and not is_factor else None
            self.problem.say("")
            self.changed.emit(
                Stress(name, relation, unit, use if is_factor or not use else spell(self.use.number()), slope)
            )
        except InputError as error:
            self.problem.say(str(error))


class StressRows(QWidget):
    def __init__(self, session: Session, tool: Tool) -> None:
        super().__init__()
        self._session, self._tool = session, tool
        self.blocks: dict[str, StressBlock] = {}
        self.add = Choice("Add a stress", on_choice=self._add)
        self.restore = button(
            "Use every level again", lambda: session.change(tool.changed(session.project, left_out=()))
        )
        self._stack = column()
        column(self._stack, self.add, self.restore, on=self)
        session.project_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._session.project
        choices = self._tool.choices_in(project)
        stresses = {stress.column: stress for stress in choices.stresses}
        for name in self.blocks.keys() - stresses.keys():
            self.blocks[name].hide()
            self.blocks.pop(name).deleteLater()
        for name, stress in stresses.items():
            if name not in self.blocks:
                self.blocks[name] = StressBlock(stress)
                self.blocks[name].changed.connect(partial(self._set, name))
                self._stack.addWidget(self.blocks[name])
            self.blocks[name].display(stress)
        taken = {*stresses, *(name for role, name in project.roles.columns.items() if role != "status")}
        names = project.table.names if project.table is not None else []
        self.add.offer({"": "Add a stress…", **{name: name for name in names if name not in taken}})
        self.restore.setVisible(bool(choices.left_out))

    def _add(self, name: str) -> None:
        if name and (table := self._session.project.table) is not None:
            self._set(name, proposed(table, name))

    def _set(self, name: str, stress: Stress | None) -> None:
        project = self._session.project
        stresses = {**{own.column: own for own in self._tool.choices_in(project).stresses}, name: stress}
        self._session.change(self._tool.changed(project, stresses=tuple(filter(None, stresses.values()))))
