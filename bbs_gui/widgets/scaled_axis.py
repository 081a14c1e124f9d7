"""A pyqtgraph axis for any scale, probability papers among them."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from ..findings.scales import LINEAR


class ScaledAxis(pg.AxisItem):
    """The data are transformed before they are drawn, so the axis only has to label positions."""

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.chart_scale = LINEAR
        self._labels: dict[float, str] = {}
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 2.0)])

        if orientation == "bottom":
            self.setHeight(2 * QFontMetricsF(self.font()).height() + 6)

    def overhang(self) -> float:
        """How far a long label, centred on the end of the axis, reaches beyond it."""
        return QFontMetricsF(self.font()).horizontalAdvance("9000000") / 2

    def boundingRect(self) -> QRectF:
        # Labels that reach beyond this rectangle would be dropped, and those at the two ends always do.
        return super().boundingRect().adjusted(-self.overhang(), -9, self.overhang(), 9)

    def labelled(self, start: float, end: float, size: float) -> list[tuple[float, str]]:
        metrics = QFontMetricsF(self.font())
        upright = self.orientation == "left"
        return self.chart_scale.ticks(
            start, end, size, lambda text: 1.25 * metrics.height() if upright else metrics.horizontalAdvance(text) + 16
        )

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        self._labels = dict(self.labelled(minVal, maxVal, size))
        if self.orientation == "left":
            widest = max(map(QFontMetricsF(self.font()).horizontalAdvance, self._labels.values()), default=0)
            if abs((self.fixedWidth or 0) - (widest + 30)) > 1:
                self.setWidth(widest + 30)
        return [(1.0, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels.get(value, "") for value in values]
