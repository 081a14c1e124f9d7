"""The Models pane: what to fit, and how."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt

from bbs_engine.distributions import FAMILIES
from bbs_engine.fitting.result import METHODS
from bbs_engine.inference.confidence import BOUND_METHODS, SIDES

from ...widgets.controls import Choice, check
from ...widgets.field import Field
from ...widgets.layouts import Form, column, panel, row
from ...widgets.model_boxes import DELTA_MODES, model_boxes
from ...widgets.text import Label
from ...work.session import Session
from .pane import Pane


class ModelsPane(Pane):
    def __init__(self, session: Session) -> None:
        super().__init__("Models", session)
        self.boxes, boxes = model_boxes(self._models_ticked)
        for box in self.boxes.values():
            box.installEventFilter(self)
        self._suits = Label(f"BBS. {FAMILIES['bbs'].suits}", "muted")
        self._suits.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 4)
        self._suits.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.delta = Choice("δ of BBS", DELTA_MODES, self._set_delta)
        self.delta_value = Field("Fixed δ", on_entry=self._set_delta, text="-2")
        self.level = Field(
            "Confidence",
            on_entry=lambda _: self._attempt(lambda: self._set_confidence(level=self.level.number() / 100)),
        )
        self.sides = Choice("Sides", SIDES, lambda sides: self._attempt(lambda: self._set_confidence(sides=sides)))
        self.adopted = Choice("Answer by", on_choice=lambda model: session.set_settings(adopted=model))
        form = Form(self.adopted)
        for name, layout in (
            ("δ of BBS", row((self.delta, 3), (self.delta_value, 1))),
            ("Confidence", row((self.level, 1), "%", (self.sides, 3))),
        ):
            field = panel(layout)
            field.setAccessibleName(name)
            form.add(field)
        self.bounds = Choice("Bounds", BOUND_METHODS, lambda method: self._set_confidence(method=method))
        self.method = Choice("Method", METHODS, lambda method: session.set_settings(method=method))
        self.held_parameter = Choice("Parameter to hold", on_choice=lambda _: self._refresh())
        self.held_value = Field("Value to hold it at", "free", lambda text: self._attempt(lambda: self._hold(text)))
        self.replicates = Field(
            "Bootstrap samples",
            on_entry=lambda _: self._attempt(lambda: session.set_settings(replicates=self.replicates.whole())),
        )
        self.seed = Field(
            "Seed", on_entry=lambda _: self._attempt(lambda: session.set_settings(seed=self.seed.whole()))
        )
        self.p_values = check(
            "Goodness-of-fit p-values (slow)",
            lambda on: session.set_settings(p_values=on),
            "Tests each model by the bootstrap.",
        )
        advanced = Form(self.bounds, self.method)
        advanced.add(panel(row((self.held_parameter, 3), (self.held_value, 1))), "Hold")
        advanced.add(self.replicates, "Samples")
        advanced.add(self.seed)
        advanced.addRow(self.p_values)
        self._advanced = panel(advanced)
        self._advanced.hide()
        self._held = Label(tone="muted")
        self.more = check("Bounds, method, held parameters…", self._advanced.setVisible)
        column(boxes, self._suits, form, self.more, self._advanced, self._held, self.problem, on=self, margin=6)
        self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            family = next(FAMILIES[key] for key, box in self.boxes.items() if box is watched)
            self._suits.say(f"{family.name}. {family.suits}")
        return False

    def _refresh(self) -> None:
        settings = self._session.settings
        for key, box in self.boxes.items():
            box.setChecked(key in settings.models)
        alone = {key: f"{FAMILIES[key].name} alone" for key in settings.models}
        self.adopted.offer({"": "The recommended model", **alone})
        self.adopted.display(settings.adopted)
        is_fixed = not isinstance(settings.delta, str)
        self.delta.display("fixed" if is_fixed else settings.delta)
        self.delta_value.setVisible(is_fixed)
        if is_fixed:
            self.delta_value.display(settings.delta)
        self.level.display(round(100 * settings.confidence.level, 10))
        self.sides.display(settings.confidence.sides)
        self.bounds.display(settings.confidence.method)
        self.method.display(settings.method)
        self.replicates.display(settings.replicates)
        self.seed.display(settings.seed)
        self.p_values.setChecked(settings.p_values)
        names = {
            f"{key}.{p.key}": f"{FAMILIES[key].name} {p.label}"
            for key in settings.models
            for p in FAMILIES[key].parameters
            if p.key != "delta"
        }
        self.held_parameter.offer(names)
        held = {f"{model}.{key}": value for model, values in settings.fixed.items() for key, value in values.items()}
        self.held_value.display(held.get(self.held_parameter.value))
        self._held.say("\n".join(f"{names[key]} is held at {value:g}." for key, value in held.items() if key in names))
        self.problem.say("")

    def _models_ticked(self, _: bool) -> None:
        self._session.set_settings(models=tuple(key for key, box in self.boxes.items() if box.isChecked()))

    def _set_delta(self, _: object) -> None:
        mode = self.delta.value
        self._attempt(lambda: self._session.set_settings(delta=self.delta_value.number() if mode == "fixed" else mode))

    def _set_confidence(self, **changes: Any) -> None:
        self._session.set_settings(confidence=replace(self._session.settings.confidence, **changes))

    def _hold(self, text: str) -> None:
        if self.held_parameter.value is None:
            return
        model, key = self.held_parameter.value.split(".")
        fixed = self._session.settings.fixed
        values = {name: value for name, value in fixed.get(model, {}).items() if name != key} | (
            {key: self.held_value.number()} if text else {}
        )
        self._session.set_settings(fixed={name: held for name, held in {**fixed, model: values}.items() if held})
