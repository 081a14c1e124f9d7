"""The import preview, where every guess of the reader can be changed."""

from dataclasses import dataclass, field, replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGroupBox, QScrollArea, QWidget

from bbs_engine import InputError
from bbs_engine.errors import BadCells, Question
from bbs_engine.fitting.estimability import missing_failures
from bbs_engine.importing.cells import DECIMALS
from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.layout import HEAD_ROWS
from bbs_engine.importing.reading import ImportOptions, read_table
from bbs_engine.importing.text_file import DELIMITERS, ENCODINGS
from bbs_engine.importing.workbook import SheetQuestion, is_workbook
from bbs_engine.parallel import ProcessPool, run_in_order
from bbs_engine.progress import Progress

from ..document.history import Document
from ..document.project import Project
from ..panes.censoring_pane import CensoringPane
from ..panes.data_pane import DataPane
from ..session import Session
from ..widgets.basics import Choice, Form, Label, column, panel, row, spinner, words_of
from ..widgets.tab_order import order_tabs
from ..worker import Worker
from .sheet import SheetView

# The workbook loader and the text parser hold the interpreter, so larger files are read in another process.
_IN_PROCESS_BYTES = {True: 100_000, False: 2_000_000}


@dataclass(frozen=True)
class Source:
    name: str
    raw: bytes = field(repr=False)
    options: ImportOptions = field(default_factory=ImportOptions)


@dataclass(frozen=True)
class Attempt:
    """What came of reading a source: a project, a problem, or a project with a problem."""

    source: Source
    project: Project | None = None
    problem: InputError | None = None
    sheets: tuple[str, ...] = ()
    sheet: str = ""


def _read(source: Source) -> Attempt:
    without_bytes = replace(source, raw=b"")
    try:
        reading = read_table(source.raw, source.name, source.options)
    except InputError as error:
        return Attempt(without_bytes, problem=error, sheets=error.sheets if isinstance(error, SheetQuestion) else ())
    return Attempt(
        without_bytes, Project(reading.table, detect_roles(reading.table)), None, reading.sheets, reading.sheet
    )


def attempt_import(source: Source, progress: Progress) -> Attempt:
    progress.report(0.0, f"Reading {source.name}")
    with ProcessPool(1) as pool:
        is_large = len(source.raw) > _IN_PROCESS_BYTES[is_workbook(source.raw)]
        attempt = replace(next(run_in_order(_read, [source], pool if is_large else None, progress)), source=source)
    try:
        if attempt.project and attempt.project.table is not None:
            data = extract(attempt.project.table, attempt.project.roles).data
            return replace(attempt, problem=missing_failures(data))
    except InputError as error:
        return replace(attempt, problem=error)
    return attempt


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, attempt: Attempt) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {attempt.source.name}")
        self.resize(1000, 620)
        self.attempt = attempt
        self.session, self.worker = Session(self, fits=False), Worker(self)
        options = attempt.source.options
        self.sheet = Choice("Sheet", on_choice=self._reread)
        self.encoding = Choice("Encoding", {None: "Detect", **{name: name for name in ENCODINGS}}, self._reread)
        self.delimiter = Choice(
            "Delimiter", {None: "Detect", **{name: name.capitalize() for name in DELIMITERS}}, self._reread
        )
        self.decimal = Choice(
            "Decimal sign",
            {None: "Detect", **{name: f"{name.capitalize()}: 12{sign}5" for name, sign in DECIMALS.items()}},
            self._reread,
        )
        self.header_row = spinner("Header row (0: none)", -1, HEAD_ROWS, "Detect")
        self.header_row.setValue(-1 if options.header_row is None else options.header_row)
        self.header_row.valueChanged.connect(self._reread)
        form = Form(self.sheet, self.encoding, self.delimiter, self.decimal, self.header_row)
        for choice, value in (
            (self.encoding, options.encoding),
            (self.delimiter, options.delimiter),
            (self.decimal, options.decimal),
        ):
            choice.display(value)
        for choice in (self.sheet, self.encoding, self.delimiter):
            form.setRowVisible(choice, is_workbook(attempt.source.raw) == (choice is self.sheet))
        file_box = QGroupBox("File")
        column(form, on=file_box, margin=6)
        self.data_pane, self.censoring_pane = DataPane(self.session), CensoringPane(self.session)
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
        column((row(side, (column(self.message, (self.view, 1)), 1)), 1), buttons, on=self, margin=8)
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
        )
        source = replace(self.attempt.source, options=options)
        self.open_button.setEnabled(False)
        self.worker.replace(lambda progress: attempt_import(source, progress), self._show)

    def _show(self, attempt: Attempt) -> None:
        self.attempt = attempt
        if attempt.sheets:
            self.sheet.offer(
                {**({} if attempt.sheet else {None: "Choose…"}), **{name: name for name in attempt.sheets}}
            )
            self.sheet.display(attempt.sheet or None)
        for pane in (self.data_pane, self.censoring_pane):
            pane.setVisible(attempt.project is not None)
        self.session.open(Document(attempt.project))

    def _refresh(self) -> None:
        session = self.session
        problem = session.problem if self.attempt.project else self.attempt.problem
        shown = problem or (missing_failures(session.extraction.data) if session.extraction else None)
        self.message.say(shown.text if isinstance(shown, Question) else words_of(shown) if shown else "")
        self.open_button.setText("Open and correct" if isinstance(problem, BadCells) else "Open")
        self.open_button.setEnabled(
            session.extraction is not None
            or (self.attempt.project is not None and problem is not None and not isinstance(problem, Question))
        )
        self.view.show_first_bad_cell()

    def done(self, result: int) -> None:
        self.worker.close()
        self.session.close()
        super().done(result)
