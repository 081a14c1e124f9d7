"""A row for each mode: what it counts as, and its model."""

from functools import partial

from PySide6.QtWidgets import QWidget

from bbs_engine.distributions import FAMILIES

from ...findings.findings import Findings
from ...toolkit.views.open_analysis import OpenAnalysis
from ...toolkit.views.stress_rows import StressRows
from ...widgets.controls import Choice
from ...widgets.layouts import Form, column, panel, row

_MODELS = {key: family.name for key, family in FAMILIES.items()}


class ModeRows(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, self._form = shown, Form()
        self.rows: dict[str, tuple[Choice, Choice]] = {}
        self.stresses = StressRows(shown, "Add a stress or a group")
        column(self._form, self.stresses, on=self)

    def follow(self, findings: Findings | None) -> None:
        names, choices = list(findings.options["modes"] if findings else ()), self._shown.choices
        if names != list(self.rows):
            self._form.empty()
            self.rows = {}
            for name in names:
                others = {"": "Its own mode", **{other: f"Count as {other}" for other in names if other != name}}
                merge = Choice(f"What {name} counts as", others, partial(self._set, "merged", name))
                model = Choice(f"Model of {name}", _MODELS, partial(self._set, "models", name))
                self.rows[name] = merge, model
                self._form.add(panel(row((merge, 1), (model, 1))), name[:14])
        for name, (merge, model) in self.rows.items():
            merge.display(choices.merged.get(name, ""))
            best = findings.in_force["models"].get(name) if findings and name not in choices.models else None
            model.offer({"": f"{best} (best)" if best else "Best model", **_MODELS})
            model.display(choices.models.get(name, ""))
            model.setEnabled(name not in choices.merged)

    def _set(self, which: str, name: str, value: str) -> None:
        changed = {**getattr(self._shown.choices, which), name: value}
        self._shown.choose(**{which: {mode: chosen for mode, chosen in changed.items() if chosen}})
