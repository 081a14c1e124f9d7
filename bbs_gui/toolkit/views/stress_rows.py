"""A block of controls for each stress."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bbs_engine import InputError
from bbs_engine.importing.cells.column import spell
from bbs_engine.regression.relations import RELATIONS, Stress, temperature_unit
from bbs_engine.tools.stresses import proposed_stress

from ...widgets.controls import Choice, button
from ...widgets.field import Field, decimal_sign
from ...widgets.layouts import column, row
from ...widgets.text import Label, tip
from .open_analysis import OpenAnalysis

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
    def __init__(self, shown: OpenAnalysis, prompt: str = "Add a stress") -> None:
        super().__init__()
        self._shown, self._prompt = shown, prompt
        self.blocks: dict[str, StressBlock] = {}
        self.add = Choice(prompt, on_choice=self._add)
        self.restore = button("Use every level again", lambda: shown.choose(left_out=()))
        self._stack = column()
        column(self._stack, self.add, self.restore, on=self)
        shown.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        choices, data_set = self._shown.choices, self._shown.data_set()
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
        roles, names = (data_set.roles.columns, data_set.table.names) if data_set else ({}, [])
        names = [*names, *choices.profiled]
        chosen = self._shown.tool.columns(data_set.table, choices).values() if data_set else ()
        in_use = {*chosen, *stresses, *(name for role, name in roles.items() if role != "status")}
        self.add.offer({"": f"{self._prompt}…", **{name: name for name in names if name not in in_use}})
        self.restore.setVisible(bool(choices.left_out))

    def _add(self, name: str) -> None:
        if name and (data_set := self._shown.data_set()):
            self._set(name, proposed_stress(data_set.table, name))

    def _set(self, name: str, stress: Stress | None) -> None:
        stresses = {**{old.column: old for old in self._shown.choices.stresses}, name: stress}
        self._shown.choose(stresses=tuple(filter(None, stresses.values())))
