"""A row for each mode: what it counts as, and its model."""

from functools import partial

from PySide6.QtWidgets import QWidget

from bbs_engine.distributions import FAMILIES

from ...findings.findings import Findings
from ...toolkit.tool import Tool
from ...widgets.controls import Choice
from ...widgets.layouts import Form, column, panel, row
from ...work.session import Session

_MODELS = {"": "Recommended", **{key: family.name for key, family in FAMILIES.items()}}


class ModeRows(QWidget):
    def __init__(self, session: Session, tool: Tool) -> None:
        super().__init__()
        self._session, self._tool, self._form = session, tool, Form()
        self.rows: dict[str, tuple[Choice, Choice]] = {}
        column(self._form, on=self)

    def follow(self, findings: Findings) -> None:
        names, choices = list(findings.options["modes"]), self._tool.choices_in(self._session.project)
        if names != list(self.rows):
            self._form.empty()
            self.rows = {}
            for name in names:
                others = {"": "Apart", **{other: f"As {other}" for other in names if other != name}}
                merge = Choice(f"What {name} counts as", others, partial(self._set, "merged", name))
                model = Choice(f"Model of {name}", _MODELS, partial(self._set, "models", name))
                self.rows[name] = merge, model
                self._form.add(panel(row((merge, 2), (model, 3))), name[:14])
        for name, (merge, model) in self.rows.items():
            merge.display(choices.merged.get(name, ""))
            model.display(choices.models.get(name, ""))
            model.setEnabled(name not in choices.merged)

    def _set(self, which: str, name: str, value: str) -> None:
        project = self._session.project
        changed = {**getattr(self._tool.choices_in(project), which), name: value}
        self._session.change(self._tool.changed(project, **{which: {key: own for key, own in changed.items() if own}}))
