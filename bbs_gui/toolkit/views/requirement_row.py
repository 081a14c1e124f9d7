"""The line on which the user states what life is required."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from bbs_engine import InputError, Requirement

from ...widgets.controls import Choice
from ...widgets.field import Field
from ...widgets.layouts import row
from ...widgets.text import Label
from .open_analysis import OpenAnalysis


class RequirementRow(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown = shown
        self.kind = Choice("What is required", {"b_life": "B", "mean": "Mean life"}, self._entered).roomy()
        self.percent = Field("Percentage failed", on_entry=self._entered, text="10")
        self.life = Field("Required life", "none", self._entered)
        self.level = Field("Confidence of the requirement", on_entry=self._entered, text="90")
        for field, width in ((self.percent, 50), (self.life, 90), (self.level, 50)):
            field.setFixedWidth(width)
        self._unit, self.problem = QLabel(), Label(tone="problem")
        self._unit.setTextFormat(Qt.TextFormat.PlainText)
        row(
            "Requirement:",
            self.kind,
            self.percent,
            "at least",
            self.life,
            self._unit,
            self.level,
            "% confidence",
            (self.problem, 9),
            None,
            on=self,
        )
        shown.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        requirement = self._shown.recipe.settings.requirement
        self._unit.setText(f"{self._shown.unit}, at" if self._shown.unit else "at")
        self.life.display(requirement.life if requirement else None)
        if requirement:
            self.kind.display("mean" if requirement.percent is None else "b_life")
            self.percent.display(requirement.percent or 10)
            self.level.display(round(100 * requirement.confidence, 10))
        self.percent.setVisible(self.kind.value == "b_life")
        self.problem.say("")

    def _entered(self, _: object) -> None:
        try:
            percent = self.percent.number() if self.kind.value == "b_life" else None
            stated = (
                Requirement(self.life.number(), percent, self.level.number() / 100)
                if self.life.text().strip()
                else None
            )
            recipe = self._shown.recipe
            if stated != recipe.settings.requirement:
                self._shown.change(replace(recipe, settings=replace(recipe.settings, requirement=stated)))
            self._refresh()
        except InputError as error:
            self.problem.say(str(error))
