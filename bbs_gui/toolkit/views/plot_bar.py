"""The controls above a plot: which plot, what it shows, and taking it elsewhere."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from ...findings.chart import Chart
from ...findings.findings import Findings
from ...output.pictures import PICTURE_SIZES
from ...widgets.controls import Choice
from ...widgets.dialogs import preferences
from ...widgets.layouts import row
from ...widgets.text import literal
from .form import InputControl
from .open_analysis import OpenAnalysis


class PlotBar(QWidget):
    def __init__(self, shown: OpenAnalysis, edit: QPushButton, copy: QPushButton, export: QPushButton) -> None:
        super().__init__()
        self._shown = shown
        self.choice = Choice("Plot")
        declared = [each for each in shown.tool.inputs if each.plots]
        self.controls = {each.name: InputControl(shown, each) for each in declared if each.kind != "switch"}
        self.show_button, self._menu = QPushButton("Show"), QMenu(self)
        self.show_button.setMenu(self._menu)
        self.switches = {each.name: self._switch(each.name, each.label) for each in declared if each.kind == "switch"}
        self.colour = Choice("Colour the points by", on_choice=self._colour_by)
        self.size_choice = Choice("Size of the picture", {key: size.title for key, size in PICTURE_SIZES.items()})
        self.size_choice.chosen.connect(partial(preferences().setValue, "picture size"))
        self.size_choice.roomy().setToolTip("The shape and the lettering of a plot that is copied or exported.")
        choosers = ((control, 4) for control in (self.choice, *self.controls.values(), self.colour))
        row(*choosers, self.show_button, edit, None, self.size_choice, copy, export, on=self)
        for control in (self.choice, *self.controls.values(), self.colour):
            control.setMaximumWidth(240)
        for made in (self.show_button, edit, copy, export):
            made.setFixedWidth(self.fontMetrics().horizontalAdvance(made.text()) + (34 if made.menu() else 20))

    def _switch(self, name: str, label: str) -> QAction:
        action = self._menu.addAction(literal(label))
        action.setCheckable(True)
        action.triggered.connect(lambda on: self._shown.choose(**{name: on}))
        return action

    def _colour_by(self, column: str) -> None:
        recipe = self._shown.recipe
        self._shown.change(replace(recipe, plots=replace(recipe.plots, colour_by=column)))

    def refresh(self, findings: Findings) -> None:
        choices = self._shown.choices
        for declared in (each for each in self._shown.tool.inputs if each.plots):
            options = findings.options.get(declared.name)
            applies = self.choice.value in declared.plots and declared.shown_if(choices) and options != {}
            if switch := self.switches.get(declared.name):
                switch.setVisible(applies)
                switch.setChecked(getattr(choices, declared.name))
            else:
                self.controls[declared.name].setVisible(applies)
                self.controls[declared.name].refresh(options)
        self.show_button.setVisible(any(switch.isVisible() for switch in self.switches.values()))
        self.size_choice.display(preferences().value("picture size"))

    def show_colours(self, charts: Sequence[Chart]) -> None:
        recipe, project = self._shown.recipe, self._shown.session.project
        names = [name for data_set in project.readable_data_sets(recipe) for name in data_set.table.names]
        columns = filter(None, [*names, recipe.plots.colour_by])
        self.colour.offer({"": "Colour by…", **{name: f"Colour by {name}" for name in columns}})
        self.colour.display(recipe.plots.colour_by)
        self.colour.setVisible(any(series.rows for chart in charts for series in chart.series))
