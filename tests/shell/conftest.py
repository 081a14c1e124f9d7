import multiprocessing
from functools import partial

import pytest
from PySide6.QtCore import QEventLoop, Qt, QThread, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton

from bbs_engine import Settings
from bbs_engine.tools.population import analysis_of
from bbs_gui.shell.window import MainWindow
from bbs_gui.toolkit import workbook
from bbs_gui.toolkit.views.plot_area import PlotArea
from bbs_gui.tools import TOOLS
from bbs_gui.widgets import dialogs

from .hand import Hand


class User:
    """Works the window with mouse and keyboard, and answers its file choosers and questions."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch = qtbot, monkeypatch
        self.answer, self.asked, self.path = dialogs.Button.Discard, [], None
        monkeypatch.setattr(dialogs, "ask", lambda parent, text, buttons: self.asked.append(text) or self.answer)
        for chooser in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, chooser, lambda *_: (str(self.path), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(self.path)], ""))
        self.windows = []
        self.window = self.start()

    def start(self):
        self.windows.append(window := MainWindow())
        window.resize(1366, 740)
        window.show()
        window.activateWindow()
        return window

    def wait_until(self, condition):
        # A real event loop, as the one of qtbot would keep the interpreter from the workers.
        for _ in range(6000):
            loop = QEventLoop()
            QTimer.singleShot(10, loop.quit)
            loop.exec()
            if condition():
                return
        pytest.fail("The window never got there.")

    def settle(self):
        def idle():
            return not (
                self.window.busy
                or any(
                    t.isActive() and t.isSingleShot() and t.interval() < 1000 for t in self.window.findChildren(QTimer)
                )
                or any(area.drawing for area in self.window.findChildren(PlotArea))
            )

        # Twice, since the end of one job can queue the start of the next.
        self.wait_until(idle)
        self.wait_until(idle)

    def click(self, widget):
        if not widget.isVisible():
            self.wait_until(widget.isVisible)  # a new button is shown by the next layout
        assert widget.isEnabled()
        spot = widget.rect().center()
        spot.setX(8)
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=spot)
        self.settle()

    def choose(self, choice, value):
        assert choice.isVisible()
        choice.choose(value)
        self.settle()

    def type(self, field, text):
        assert field.isVisible()
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def command(self, name, path=None):
        self.path = path
        action = self.window.menus.actions[name]
        assert action.isEnabled()
        action.trigger()
        self.settle()

    @property
    def page(self):
        return self.window.pages.current

    @property
    def answer_text(self):
        return " ".join(text.text for text in self.page.answer.texts)

    @property
    def analysis(self):
        self.settle()
        session = self.window.session
        return analysis_of(session.data, (session.recipe or session.project.analyses[-1]).settings)

    @property
    def summary(self):
        return self.window.pages.censoring_pane.summary.text()

    def control(self, name):
        return self.page.form.controls[name].widget

    def table(self, key):
        self.page.tables.choose(key)
        self.settle()
        return self.page.tables.view.grid

    def open_text(self, path, text):
        path.write_text(text, "utf-8")
        self.command("Open…", path)

    def fit_only(self, *models):
        """In the analysis in view, and in the first of any project to come."""
        self.monkeypatch.setattr(workbook, "Settings", partial(Settings, models=models))
        self.window.session.set_settings(models=models)

    def select(self, id):
        """Clicks a data set or an analysis in the navigator."""
        navigator = self.window.pages.navigator
        spot = navigator.visualItemRect(navigator.items_by_id[id]).center()
        self.qtbot.mouseClick(navigator.viewport(), Qt.MouseButton.LeftButton, pos=spot)
        self.settle()

    def new_analysis(self, tool):
        menu = self.window.organiser.tool_menu
        menu.aboutToShow.emit()
        next(action for action in menu.actions() if action.text().startswith(TOOLS[tool].job)).trigger()
        self.settle()
        return self.window.session.recipe.id

    def go_to(self, tool):
        """The latest analysis by that tool, or a new one."""
        ids = [recipe.id for recipe in self.window.session.project.analyses if recipe.tool == tool]
        self.select(ids[-1]) if ids else self.new_analysis(tool)

    @property
    def choices(self):
        return self.window.session.recipe.choices

    def dialog(self, kind):
        return next(dialog for dialog in self.window.findChildren(kind) if dialog.isVisible())

    def button(self, text, within=None):
        buttons = (within or self.window).findChildren(QPushButton)
        return next(button for button in buttons if button.text() == text and button.isVisible())

    def message(self):
        box = next(box for box in self.window.findChildren(QMessageBox) if box.isVisible())
        text = box.text()
        box.accept()
        return text


@pytest.fixture
def hand(user):
    return Hand(user)


@pytest.fixture
def user(qtbot, monkeypatch):
    acting = User(qtbot, monkeypatch)
    yield acting
    acting.answer = dialogs.Button.Discard
    unread = [box.text() for window in acting.windows for box in window.findChildren(QMessageBox) if box.isVisible()]
    for window in acting.windows:
        assert window.close()
        assert not any(thread.isRunning() for thread in window.findChildren(QThread))
        window.deleteLater()
    QApplication.processEvents()
    assert not multiprocessing.active_children()
    assert not unread
