"""A small live picture of a plot, which is a button that makes it the large one."""

from functools import partial

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from ..findings.chart import Chart
from ..output.painting import paint_thumbnail
from ..work.latest import Latest
from .background_picture import picture_of


class Thumbnail(QAbstractButton):
    """`key` is that of its plot."""

    def __init__(self) -> None:
        super().__init__()
        self.key, self._picture, self._painter = "", QImage(), Latest(self)
        self.chart: Chart | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(self.fontMetrics().height() + 4)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setToolTip("Click to make this the large plot.")

    @property
    def drawing(self) -> bool:
        return self._painter.busy

    def stand_for(self, key: str, title: str) -> None:
        if key != self.key:
            self.show_chart(None)
        self.key = key
        self.setText(title)

    def show_chart(self, chart: Chart | None) -> None:
        self.chart = chart
        if chart and chart.series and self._area.height() > 30:
            paint = partial(paint_thumbnail, chart=chart, ink=self.palette().text().color())
            self._painter.request(partial(picture_of, paint, self._area.size(), self.devicePixelRatioF()), self._show)
        else:
            self._painter.cancel()
            self._show(QImage())

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(4, self.fontMetrics().height() + 4, -4, -2)

    def _show(self, picture: QImage) -> None:
        self._picture = picture
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_chart(self.chart)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.show_chart(self.chart)
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), palette.base())
            painter.drawImage(self._area, self._picture)
            painter.setPen(palette.text().color())
            painter.drawText(self.rect().adjusted(8, 2, 0, 0), self.text())
            if self.underMouse() or self.hasFocus():
                painter.setPen(QPen(palette.highlight(), 2))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))
