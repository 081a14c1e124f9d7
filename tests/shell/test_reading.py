"""Settling how a table is read, with the mouse."""

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from bbs_gui.shell.import_dialog import ImportDialog

from ..importing.layout_files import FILES


def preview(user):
    dialog = next(own for own in user.window.findChildren(ImportDialog) if own.isVisible())
    settle(user, dialog)
    return dialog


def settle(user, dialog):
    user.wait_until(lambda: not dialog.worker.busy and not dialog.session.worker.busy)


def test_a_doubt_about_the_rows_stands_in_place_of_the_answer(user, tmp_path):
    user.fit_only("weibull")
    user.open_text(tmp_path / "trucks.csv", FILES["repeat_failures.csv"])
    veil = user.page.veil
    assert user.page.findings is None and veil.isVisible() and "history of repairs" in veil.message.text()
    assert [own.text() for own in veil.buttons][1:] == ["Read it as a log of replacements", "It is right as read"]
    user.click(veil.buttons[1])
    assert not veil.isVisible() and "Neither wear-out" in user.answer_text
    user.command("Undo")
    user.click(veil.buttons[2])
    assert not veil.isVisible() and user.window.session.roles.layout == "units"


def test_one_click_brings_a_row_back(user, tmp_path):
    user.fit_only("weibull")
    user.open_text(tmp_path / "data.csv", "Unit,Hours\n1,100\n2,250\n3,420\nTotal,770\n")
    listed = user.window.pages.data_pane.set_aside
    assert listed.isVisible() and listed.lines == ['Row 5 is set aside: it is labelled "Total".']
    user.click(listed.buttons[0])
    assert user.summary == "4 units: 4 failed" and not listed.isVisible()


def test_the_preview_colours_the_cells_and_reads_the_declared_layout_back(user, tmp_path):
    user.fit_only("weibull")
    user.open_text(tmp_path / "data.csv", "p,q,r\n24,3,0.5\n48,5,0.1\n96,2,0.7\n")
    dialog = preview(user)
    user.choose(dialog.data_pane.layout_choice, "life-table")
    for role, name in (("time", "p"), ("count", "q")):
        user.choose(dialog.data_pane.roles[role], name)
    settle(user, dialog)
    assert dialog.in_words.text().splitlines()[0] == "Row 2: 3 units failed at 24"
    sheet = dialog.view.sheet
    tints = [sheet.data(sheet.index(0, column), Qt.ItemDataRole.BackgroundRole) for column in range(3)]
    assert tints[0] != tints[1] and None not in tints[:2] and tints[2] is None
    user.click(dialog.open_button)
    assert user.summary == "10 units: 10 failed"


def test_suspensions_from_a_second_file_survive_a_change_of_encoding(user, tmp_path):
    user.fit_only("weibull")
    (first := tmp_path / "failures.csv").write_bytes("Hours,Site\n100,Köln\n250,Köln\n420,Bonn\n".encode("cp1252"))
    (second := tmp_path / "others.csv").write_text("Hours\n500\n600\n")
    user.command("Open…", first)
    user.command("Add a file of suspensions…", second)
    user.command("Import options…")
    dialog = preview(user)
    user.choose(dialog.encoding, "cp850")
    settle(user, dialog)
    user.click(dialog.open_button)
    assert user.summary == "5 units: 3 failed, 2 suspended"
    assert user.window.session.table.column("Site")[0] == "K÷ln"


def test_claims_with_serial_numbers_take_their_sales_in_the_preview(user, tmp_path):
    user.fit_only("weibull")
    (sales := tmp_path / "sales.csv").write_text("Serial,Sold on\nA1,2024-01-01\nA2,2024-01-11\nA3,2024-01-21\n")
    user.open_text(tmp_path / "claims.csv", "Serial,Claim date\nA1,2024-01-19\nA3,2024-01-26\n")
    dialog, user.path = preview(user), sales
    user.click(dialog.add_sales)
    settle(user, dialog)
    user.type(dialog.data_pane.until, "2024-01-31")
    settle(user, dialog)
    user.click(dialog.open_button)
    assert user.summary == "3 units: 2 failed, 1 suspended"


def test_a_paste_follows_the_locale(user):
    user.fit_only("weibull")
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        QApplication.clipboard().setText("Stunden\tStatus\n1.450\tF\n2.300\tF\n3.125\tS\n")
        user.command("Paste as new data")
    finally:
        QLocale.setDefault(usual)
    assert user.window.session.extraction.data.lower.tolist() == [1450, 2300, 3125]


def test_a_unit_that_drives_the_answer_is_named_and_leaves_only_on_a_click(user, tmp_path):
    user.fit_only("weibull", "lognormal")
    user.open_text(tmp_path / "data.csv", "Hours\n410\n780\n950\n1300\n620\n1100\n880\n530\n11900\n990\n720\n")
    assert "One unit drives this answer: row 10" in user.answer_text and user.summary == "11 units: 11 failed"
    assert user.table("influences").rows[0][0].value == 10
    user.click(user.page.answer.buttons["Leave row 10 out"])
    assert user.summary == "10 units: 10 failed" and "One unit drives" not in user.answer_text
