"""The choice of models, for the Models pane and for simulations."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QGridLayout

from bbs_engine.distributions import FAMILIES

from .controls import check

DELTA_MODES = {"free": "Free", "grid": "Integer grid (paper)", "fixed": "Fixed at"}


def model_boxes(on_tick: Callable[[bool], object]) -> tuple[dict[str, QCheckBox], QGridLayout]:
    """A tick box for each model, by its key, and their layout in two columns."""
    boxes = {key: check(family.name, on_tick, family.suits) for key, family in FAMILIES.items()}
    grid = QGridLayout()
    grid.setVerticalSpacing(0)
    for index, box in enumerate(boxes.values()):
        grid.addWidget(box, index % 7, index // 7)
    return boxes, grid
