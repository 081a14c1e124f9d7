"""The import preview, where every guess of the reader can be changed."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGroupBox, QScrollArea, QWidget

from bbs_engine.datasets.data_set import DataSet
from bbs_engine.errors import BadCells, Question
from bbs_engine.importing.cells.numbers import DECIMALS
from bbs_engine.importing.cells.vocabulary import names_returns
from bbs_engine.importing.files.delimiters import DELIMITERS
from bbs_engine.importing.files.encodings import ENCODINGS
from bbs_engine.importing.files.head import DEEPEST_HEAD
from bbs_engine.importing.files.workbooks.opening import is_workbook
from bbs_engine.importing.read_back import first_rows_in_words
from bbs_engine.importing.tables.reading import ImportOptions

from ..document.history import Document
from ..document.project import Project
from ..widgets.controls import Choice, button, spinner
from ..widgets.layouts import Form, column, panel, row
from ..widgets.tab_order import order_tabs
from ..widgets.text import Label, words_of
from ..work.importing import Addition, Attempt, attempt_import
from ..work.session import Session
from ..work.worker import Worker
from .panes.censoring_pane import CensoringPane
from .panes.data_pane import DataPane
from .second_file import add_second_file
from .sheet.view import SheetView

DECIMAL_SIGNS = {name: f"{name.capitalize()}: 12{sign}5" for name, sign in DECIMALS.items()}


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, attempt: Attempt, can_convert: bool = True) -> None:
        """Unless `can_convert`, the data set has analyses, whose times a conversion here would leave behind."""
        super().__init__(parent)
        self.setWindowTitle(f"Import {attempt.source.name}")
        self.resize(1060, 660)
        self.attempt = attempt
        self.session, self.worker = Session(self), Worker(self)
        options = attempt.source.options
        self.sheet = Choice("Sheet", on_choice=self._reread)
        self.encoding = Choice("Encoding", {None: "Detect", **{name: name for name in ENCODINGS}}, self._reread)
        self.delimiter = Choice(
            "Delimiter", {None: "Detect", **{name: name.capitalize() for name in DELIMITERS}}, self._reread
        )
        self.decimal = Choice(
            "Decimal sign",
            {None: "Detect", **DECIMAL_SIGNS},
            self._reread,
        )
        self.header_row = spinner("Header row (0: none)", -1, DEEPEST_HEAD, "Detect")
        self.header_row.setValue(-1 if options.header_row is None else options.header_row)
        self.header_row.valueChanged.connect(self._reread)
        form = Form(self.sheet, self.encoding, self.delimiter, self.decimal, self.header_row)
        for choice, value in (
            (self.encoding, options.encoding),
            (self.delimiter, options.delimiter),
            (self.decimal, options.decimal),
        ):
            choice.display(value)
        file_box = QGroupBox("File")
        column(form, on=file_box, margin=6)
        for choice in (self.sheet, self.encoding, self.delimiter):
            form.setRowVisible(
                choice, bool(attempt.sheets or is_workbook(attempt.source.raw)) == (choice is self.sheet)
            )
        self.data_pane, self.censoring_pane = DataPane(self.session, can_convert), CensoringPane(self.session)
        self.data_pane.show_rows.hide()
        self.censoring_pane.problem.setMaximumHeight(0)
        side = QScrollArea(widgetResizable=True)
        side.setWidget(panel(column(file_box, self.data_pane, self.censoring_pane, None, margin=4)))
        side.setFixedWidth(360)
        self.message, self.view = Label(tone="problem"), SheetView(self.session, editable=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.open_button = buttons.addButton("Open", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.added_paths: list[Path] = []
        self.add_sales = button("Add a file of sales…", self._add_sales, "For a list of claims with serial numbers.")
        self.add_sales.setAutoDefault(False)
        self.doubts, self.in_words = Label(tone="problem"), Label()
        words_box = QGroupBox("The first rows, as they are read")
        column(self.in_words, on=words_box, margin=6)
        self._words_box = words_box
        preview = column(row((self.message, 1), self.add_sales), self.doubts, (self.view, 1), words_box)
        column((row(side, (preview, 1)), 1), buttons, on=self, margin=8)
        self.session.data_changed.connect(self._refresh)
        order_tabs(self)
        self._show(attempt)

    def _reread(self, _: object) -> None:
        header = self.header_row.value()
        options = ImportOptions(
            self.sheet.value,
            self.encoding.value,
            self.delimiter.value,
            self.decimal.value,
            None if header < 0 else header,
            self.attempt.source.options.usual_decimal,
        )
        source = replace(self.attempt.source, options=options)
        self.open_button.setEnabled(False)
        self.worker.replace(lambda progress: attempt_import(source, progress), self._reread_done)

    def _reread_done(self, attempt: Attempt) -> None:
        """The roles that were chosen stay, if the columns are still the same."""
        before, fresh = self.session.data_set, attempt.data_set
        self._show(attempt)
        if fresh and before and set(fresh.table.names) <= set(before.table.names):
            self.session.set_data_set(
                replace(fresh, roles=before.roles, derived=before.derived).with_table(fresh.table)
            )

    def _add_sales(self) -> None:
        def added(joined: DataSet, addition: Addition, path: Path) -> None:
            source = replace(self.attempt.source, additions=(*self.attempt.source.additions, addition))
            self.added_paths.append(path)
            self._show(replace(self.attempt, source=source, data_set=joined))

        if data_set := self.session.data_set:
            add_second_file(self, self.worker, "sales", data_set, added)

    def _show(self, attempt: Attempt) -> None:
        self.attempt = attempt
        if attempt.sheets:
            self.sheet.offer(
                {**({} if attempt.sheet else {None: "Choose…"}), **{name: name for name in attempt.sheets}}
            )
            self.sheet.display(attempt.sheet or None)
        for pane in (self.data_pane, self.censoring_pane):
            pane.setVisible(attempt.data_set is not None)
        data_set = attempt.data_set
        self.session.open(Document(Project((data_set,), shown=data_set.id) if data_set else None))

    def _refresh(self) -> None:
        session = self.session
        problem = session.problem if self.attempt.data_set else self.attempt.problem
        self.message.say(str(problem) if isinstance(problem, Question) else words_of(problem) if problem else "")
        extraction, account, table = session.extraction, session.account, session.table
        self.in_words.say(
            "\n".join(first_rows_in_words(extraction, session.roles.answer_unit, 4)) if extraction else ""
        )
        self._words_box.setVisible(extraction is not None)
        self.doubts.say("\n".join(f"⚠ {doubt.text}" for doubt in account.doubts[:3]) if account else "")
        are_claims = table is not None and any(map(names_returns, [table.source, *table.names]))
        self.add_sales.setVisible(are_claims and problem is not None and not self.attempt.source.additions)
        self.open_button.setText("Open and correct" if isinstance(problem, BadCells) else "Open")
        self.open_button.setEnabled(
            session.extraction is not None
            or (self.attempt.data_set is not None and problem is not None and not isinstance(problem, Question))
        )
        self.view.show_first_bad_cell()

    def done(self, result: int) -> None:
        self.worker.close()
        self.session.close()
        super().done(result)
