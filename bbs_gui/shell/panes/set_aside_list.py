"""The rows that are not used, each with its reason and, where it can come back, a button."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from bbs_engine.importing.layouts.row_reader import SetAside, keeping_rows, marked_rows

from ...widgets.controls import button
from ...widgets.layouts import column, panel, row
from ...widgets.text import Label
from ...work.session import Session

_MOST_SHOWN = 6


class SetAsideList(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._layout, self._body = session, column(on=self), QWidget()
        self.lines: list[str] = []
        self.buttons: list[QPushButton] = []
        self.hide()
        session.data_changed.connect(self._refresh)

    def _refresh(self) -> None:
        table, extraction = self._session.table, self._session.extraction
        if extraction is None and self._session.problem is None and table is not None:
            self.setEnabled(False)  # until the table has been read again
            return
        marked = marked_rows(table, self._session.roles) if table is not None and not extraction else []
        entries = extraction.set_aside if extraction else marked
        self.lines, self.buttons, shown = [entry.words() for entry in entries], [], []
        for entry in entries[:_MOST_SHOWN]:
            use = (
                [button("Use it" if len(entry.rows) == 1 else "Use them", partial(self._use, entry))]
                if entry.can_return
                else []
            )
            self.buttons += use
            shown.append(row((Label(entry.words()), 1), *use))
        if (more := sum(len(entry.rows) for entry in entries[_MOST_SHOWN:])) > 0:
            shown.append(row(Label(f"{more:,} more are set aside. The data sheet and the report show them.")))
        self._body.hide()
        self._body.deleteLater()
        self._body = panel(column(*shown))
        self._layout.addWidget(self._body)
        self.setEnabled(True)
        self.setVisible(bool(entries))

    def _use(self, entry: SetAside) -> None:
        if entry.column:
            rules = self._session.roles.left_out_values
            self._session.set_roles(
                left_out_values={name: keys for name, keys in rules.items() if name != entry.column}
            )
        elif data_set := self._session.data_set:
            table, roles = keeping_rows(data_set.table, data_set.roles, entry.rows.tolist())
            self._session.set_data_set(replace(data_set, table=table, roles=roles))
