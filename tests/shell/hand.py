"""Real presses of the mouse, counted."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Hand:
    def __init__(self, user):
        self.user, self.clicks = user, 0

    def _clicked(self):
        self.clicks += 1
        self.user.settle()

    def click(self, widget, spot=None, keys=NO_KEYS):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT, keys, spot or widget.rect().center())
        self._clicked()

    def pick(self, chooser, text):
        """Opens a drop-down list and clicks the entry that starts with `text`."""
        self.click(chooser)
        QTest.qWait(QApplication.doubleClickInterval() + 20)  # a list ignores a click that comes sooner
        row = next(row for row in range(chooser.count()) if chooser.itemText(row).startswith(text))
        view = chooser.view()
        self.click(view.viewport(), view.visualRect(view.model().index(row, 0)).center())

    def pick_from_menu(self, button, text):
        menu = button.menu()

        def click_entry():
            entry = next(action for action in menu.actions() if text in action.text())
            QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(entry).center())

        QTimer.singleShot(50, click_entry)  # an open menu may run an event loop of its own
        self.click(button)
        self.user.wait_until(menu.isHidden)
        self._clicked()

    def type(self, text, into=None):
        """A new line is Enter."""
        widget = into or self.user.window.focusWidget()
        QTest.keyClicks(widget, text.rstrip("\n"))
        if text.endswith("\n"):
            QTest.keyClick(widget, Qt.Key.Key_Return)
        self.user.settle()

    def press(self, key, keys=NO_KEYS):
        QTest.keyClick(self.user.window.focusWidget(), key, keys)
        self.user.settle()

    @property
    def view(self):
        return self.user.page.plots.board.views[0]

    def point(self, row):
        """The pixel of a row's point on the large plot."""
        series, x, y = next(each for each in self.view.chart.points if each[0].rows and row in each[0].rows.numbers)
        index = series.rows.numbers.tolist().index(row)
        return self.view.pixel_at(x[index], y[index])

    def spot(self, x, y):
        """The pixel of these values."""
        return self.view.pixel_at(float(self.view.chart.x.scale.place(x)), float(self.view.chart.y.scale.place(y)))

    def click_plot(self, spot, keys=NO_KEYS):
        self.click(self.view.viewport(), spot, keys)

    def click_label(self, name):
        self.click_plot(self.view.label_areas()[name].center().toPoint())

    def double_click(self, spot):
        QTest.mouseDClick(self.view.viewport(), LEFT, NO_KEYS, spot)
        QTest.mouseRelease(self.view.viewport(), LEFT, NO_KEYS, spot)
        self._clicked()

    def move(self, spot, buttons=Qt.MouseButton.NoButton):
        canvas = self.view.viewport()
        on_screen = QPointF(canvas.mapToGlobal(spot))
        event = QMouseEvent(QEvent.Type.MouseMove, QPointF(spot), on_screen, Qt.MouseButton.NoButton, buttons, NO_KEYS)
        QApplication.sendEvent(canvas, event)
        self.user.settle()

    def drag(self, start, end):
        QTest.mousePress(self.view.viewport(), LEFT, NO_KEYS, start)
        self.move(end, LEFT)
        QTest.mouseRelease(self.view.viewport(), LEFT, NO_KEYS, end)
        self._clicked()

    def drag_over(self, first_row, last_row):
        self.drag(self.point(first_row) + QPoint(-2, 2), self.point(last_row) + QPoint(2, -2))
