import pytest
from PySide6.QtCore import QItemSelectionModel, QLocale, Qt
from PySide6.QtWidgets import QApplication
from pytest import approx

from bbs_gui.shell.import_dialog import ImportDialog

from ..importing.test_workbooks import xlsx


@pytest.fixture
def sheet(user):
    user.fit_only("exponential")
    QApplication.clipboard().setText("Life [h]\tStatus\tLot\n30\tF\tA\n10\tF\tB\n20\tS\tB\n")
    user.command("Paste as new data")
    user.click(user.window.pages.data_pane.show_rows)
    return user.window.pages.sheet


def mean_life(user):
    return user.analysis["exponential"].fit.params["scale"]


def at(sheet, row, column):
    sheet.view.setCurrentIndex(sheet.view.model().index(row, column))


def test_typing_into_a_new_sheet(user):
    user.fit_only("exponential")
    user.command("New data sheet")
    view = user.window.pages.sheet.view
    at(user.window.pages.sheet, 0, 0)
    for text in ("12", "18", "30+"):
        user.qtbot.keyClicks(view, text[0])
        editor = view.indexWidget(view.currentIndex())
        user.qtbot.keyClicks(editor, text[1:])
        user.qtbot.keyClick(editor, Qt.Key.Key_Return)
        user.settle()
    assert mean_life(user) == approx(60 / 2)


def test_edits_refit_and_undo(user, sheet):
    assert mean_life(user) == approx(60 / 2)
    at(sheet, 3, 0)
    QApplication.clipboard().setText("40,5\tfailed\r\n1,5\tS\r\n")
    sheet.commands["Paste"].trigger()
    assert mean_life(user) == approx(102 / 3)
    at(sheet, 0, 0)
    sheet.commands["Sort ↑"].trigger()
    assert list(user.window.session.table.rows) == [6, 3, 4, 2, 5]
    sheet.commands["Insert rows"].trigger()
    at(sheet, 1, 0)
    sheet.commands["Delete rows"].trigger()
    assert mean_life(user) == approx(100.5 / 3)
    for _ in range(4):
        user.command("Undo")
    assert mean_life(user) == approx(30)
    user.command("Redo")
    assert mean_life(user) == approx(34)
    assert sheet.statistics.grid.rows[0][1].value == 5


def test_rows_are_left_out_singly_or_by_value_and_counted(user, sheet):
    at(sheet, 1, 2)
    sheet.toggle_value()
    assert mean_life(user) == approx(30)
    (line,) = user.window.pages.data_pane.set_aside.lines
    assert line.startswith("Each of rows") and line.endswith('you left out the rows where "Lot" is B.')
    sheet.toggle_value()
    sheet.commands["Leave out / use"].trigger()
    assert mean_life(user) == approx(50)
    assert len(user.window.session.table) == 3


def test_a_bad_cell_is_marked_and_can_be_corrected(user, tmp_path):
    user.fit_only("exponential")
    (path := tmp_path / "typo.csv").write_text("Rig 3\n\ntime\n10\n2O\n30\n")
    user.command("Open…", path)
    user.click(user.window.findChild(ImportDialog).open_button)
    model = user.window.pages.sheet.view.model()
    assert "Row 5" in model.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert model.headerData(1, Qt.Orientation.Vertical) == "5"
    model.setData(model.index(1, 0), "20")
    assert mean_life(user) == approx(20)
    assert not model.bad


def test_the_preview_asks_for_the_sheet_and_then_the_column(user, tmp_path):
    user.fit_only("exponential")
    (path := tmp_path / "book.xlsx").write_bytes(xlsx(One=[["time"], [1], [2]], Two=[["a", "b"], [5, 10], [9, 30]]))
    user.command("Open…", path)
    dialog = user.window.findChild(ImportDialog)
    user.choose(dialog.sheet, "Two")
    assert "Which column" in dialog.message.text()
    user.choose(dialog.data_pane.roles["time"], "b")
    user.click(dialog.open_button)
    assert mean_life(user) == approx(20)
    (path := tmp_path / "running.txt").write_text("50\n70\n")
    user.command("Add a file of suspensions…", path)
    assert mean_life(user) == approx(80)


def test_the_preview_asks_for_the_decimal_sign(user, tmp_path):
    user.fit_only("exponential")
    (path := tmp_path / "points.csv").write_text("time;status\n950;F\n1.050;F\n")
    user.command("Open…", path)
    dialog = user.window.findChild(ImportDialog)
    user.choose(dialog.decimal, "comma")
    user.click(dialog.open_button)
    assert mean_life(user) == approx(1000)


def cells(user, column):
    table = user.window.session.table
    return [table.columns[column][row] for row in range(len(table))]


def test_delete_clears_only_the_cells_that_are_selected(user, sheet):
    at(sheet, 0, 1)
    sheet.view.selectionModel().select(sheet.view.model().index(1, 2), QItemSelectionModel.SelectionFlag.Select)
    sheet.commands["Clear"].trigger()
    assert (cells(user, 1), cells(user, 2)) == (["", "F", "S"], ["A", "", "B"])


def test_text_survives_cutting_and_pasting(user, sheet):
    at(sheet, 0, 2)
    QApplication.clipboard().setText('-40C chamber\n"5 inch\nC')
    sheet.commands["Paste"].trigger()
    assert cells(user, 2) == ["-40C chamber", '"5 inch', "C"]
    at(sheet, 0, 2)
    sheet.commands["Cut"].trigger()
    at(sheet, 2, 2)
    sheet.commands["Paste"].trigger()
    assert cells(user, 2) == ["", '"5 inch', "-40C chamber"]


@pytest.fixture
def german():
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(before)


def test_typed_numbers_follow_the_locale(user, sheet, german):
    at(sheet, 0, 0)
    QApplication.clipboard().setText("450\n1.200\n2.350")
    sheet.commands["Paste"].trigger()
    assert cells(user, 0) == [450, 1200, 2350]
    user.go_to("analysis")
    user.type(user.page.requirement.life, "10.000")
    assert user.window.session.settings.requirement.life == 10_000
    user.go_to("forecast")
    user.type(user.control("within"), "12,5")
    assert user.choices.within == (12.5,)
