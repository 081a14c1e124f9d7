"""A model and its parameters, set by typing or with sliders."""

import math

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from bbs_engine import Distribution
from bbs_engine.distributions import FAMILIES
from bbs_engine.distributions.declaration import Parameter
from bbs_engine.importing.cells.typed import spell_typed

from ..widgets.tab_order import order_tabs
from .controls import Choice
from .field import Field, decimal_sign
from .layouts import Form, column, panel, row
from .text import Label

_STEPS = 200


class _Dial:
    """A field, and a slider that spans the neighbourhood of what was last typed."""

    def __init__(self, parameter: Parameter, value: float, owner: "ParameterForm") -> None:
        self.parameter, self._owner = parameter, owner
        self.field = Field(parameter.label)
        self.field.setFixedWidth(84)
        self.field.display(value)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(-_STEPS, _STEPS)
        self.slider.setAccessibleName(f"{parameter.label} slider")
        self._centre = value
        self.field.textEdited.connect(self._typed)
        self.slider.valueChanged.connect(self._slid)

    def _typed(self) -> None:
        try:
            self._centre = self.field.number()
            self.slider.blockSignals(True)
            self.slider.setValue(0)
            self.slider.blockSignals(False)
        except ValueError:
            pass  # the owner reports it
        self._owner.changed.emit()

    def _slid(self, position: int) -> None:
        share, centre = position / _STEPS, self._centre
        if self.parameter.link == "log":
            value = (centre if centre > 0 else self.parameter.example) * 10**share
        elif self.parameter.link == "logit":
            centre = min(max(centre, 0.01), 0.99)
            value = min(1 / (1 + (1 / centre - 1) * math.exp(-4 * share)), 0.999)
        else:
            value = (
                centre + share * {"none": 10.0, "log_time": 3.0, "time": abs(centre) or 1.0}[self.parameter.dimension]
            )
        self.field.setText(spell_typed(float(f"{value:.3g}"), decimal_sign()))
        self._owner.changed.emit()


class ParameterForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.model = Choice("Model", {key: family.name for key, family in FAMILIES.items()}, self._model_chosen)
        self.dials: dict[str, _Dial] = {}
        self._form, self._suits = Form(), Label(tone="muted")
        column(self.model, self._suits, self._form, on=self)
        self._model_chosen(self.model.value)

    def _model_chosen(self, key: str) -> None:
        self.show_values(key, {parameter.key: parameter.example for parameter in FAMILIES[key].parameters})

    def show_values(self, key: str, values: dict[str, float]) -> None:
        self.model.display(key)
        self._suits.say(FAMILIES[key].suits)
        self._form.empty()
        self.dials = {p.key: _Dial(p, float(f"{values[p.key]:.6g}"), self) for p in FAMILIES[key].parameters}
        for dial in self.dials.values():
            self._form.add(panel(row((dial.slider, 1), dial.field)), dial.parameter.label)
        order_tabs(self)
        self.changed.emit()

    def distribution(self) -> Distribution:
        return FAMILIES[self.model.value](*(dial.field.number() for dial in self.dials.values()))
