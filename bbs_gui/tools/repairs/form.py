"""A tick box for each model of repairs."""

from PySide6.QtWidgets import QGridLayout, QWidget

from bbs_engine.repairs.processes import PROCESSES

from ...toolkit.views.open_analysis import OpenAnalysis
from ...widgets.controls import check


class ModelBoxes(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, grid = shown, QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        self.boxes = {key: check(process.name, self._ticked, process.suits) for key, process in PROCESSES.items()}
        for place, box in enumerate(self.boxes.values()):
            grid.addWidget(box, place % 3, place // 3)
        shown.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for key, box in self.boxes.items():
            box.setChecked(key in self._shown.choices.models)

    def _ticked(self, _: bool) -> None:
        self._shown.choose(models=tuple(key for key, box in self.boxes.items() if box.isChecked()))
