"""The controls that say what an analysis works on: a data set and its subset, another analysis, or a distribution."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bbs_engine import InputError
from bbs_engine.distributions import parse_distribution, spell_distribution
from bbs_engine.importing.cells.typed import spell_typed_distribution, typed_distribution

from ...document.project import Source
from ...widgets import dialogs
from ...widgets.controls import Choice, button
from ...widgets.field import Field, decimal_sign
from ...widgets.layouts import column, row
from ...widgets.text import Label, tip
from ...work.worker import Worker
from ..lives import lives_of
from ..names import analysis_names
from ..tool import Slot
from ..workbook import with_subset_analysed
from .open_analysis import OpenAnalysis
from .subset_dialog import SubsetDialog

_TYPED = ("typed", "")
_FIRST_TYPED = "weibull:2,1000"


def _key(source: Source | None) -> tuple[str, str] | None:
    return (source.kind, source.data_set or source.analysis) if source else None


def _options(shown: OpenAnalysis, slot: Slot) -> dict[tuple[str, str] | None, str]:
    project = shown.session.project
    options: dict[tuple[str, str] | None, str] = {}
    if "data" in slot.takes:
        options |= {("data", data_set.id): data_set.name for data_set in project.data_sets}
    for id, name in analysis_names(project, shown.tools).items():
        recipe = project.analysis(id)
        tool = shown.tools[recipe.tool] if recipe and recipe.choices is not None else None
        if tool and "fit" in slot.takes and tool.lends_lives:
            options["analysis", id] = f"Fit of {name}"
        elif tool and "analysis" in slot.takes and not tool.takes("analysis"):
            options["analysis", id] = name
    return options | ({_TYPED: "A typed distribution"} if "typed" in slot.takes else {})


def _source(key: tuple[str, str] | None) -> Source | None:
    if key is None or key == _TYPED:
        return key and Source(distribution=_FIRST_TYPED)
    return Source(data_set=key[1]) if key[0] == "data" else Source(analysis=key[1])


class SourceRow(QWidget):
    changed = Signal(object)  # the new Source, or None for none

    def __init__(self, shown: OpenAnalysis, slot: Slot) -> None:
        super().__init__()
        self._shown, self._slot, self._worker = shown, slot, Worker(self)
        self._source: Source | None = None
        self._parts_of: object = None
        self.choice = Choice(slot.label, on_choice=self._chosen)
        self.subset = button("Subset…", self._edit_subset, "Use only the rows that meet some conditions.")
        self.remove = button("✕", lambda: self.changed.emit(None), "Take this one out.")
        self.remove.setAccessibleName("Take out")
        self.remove.setFixedWidth(26)
        self.conditions, self.problem = Label(), Label(tone="problem")
        self.part = Choice("Mode or group", on_choice=lambda part: self._change(part=part))
        self.typed = Field(f"{slot.label}, as a distribution", "such as weibull:2.5,1000", self._typed)
        self.typed.setToolTip(tip("A model and its parameters, such as weibull:2.5,1000 for a shape and a scale."))
        line = row(*[slot.label] * (not slot.many), (self.choice, 1), self.subset, self.remove)
        column(line, self.conditions, self.part, self.typed, self.problem, on=self)

    def display(self, source: Source | None, can_remove: bool) -> None:
        self._source, slot, kind = source, self._slot, source.kind if source else ""
        options = _options(self._shown, slot)
        if slot.when_empty or _key(source) not in options:
            options = {None: slot.when_empty or "Choose…", **options}
        self.choice.offer(options)
        self.choice.display(_key(source))
        self.choice.setToolTip(tip(self.choice.currentText()))
        self.subset.setVisible(kind == "data")
        self.remove.setVisible(can_remove)
        words = " and ".join(condition.words() for condition in source.conditions) if source else ""
        self.conditions.say(words and f"Only where {words}.")
        self.typed.setVisible(kind == "typed")
        self.problem.say("")
        if source and kind == "typed":
            self.typed.display(spell_typed_distribution(parse_distribution(source.distribution), decimal_sign()))
        self._list_parts()

    def _list_parts(self) -> None:
        """The modes or groups of an analysis are known only once it has been computed."""
        source, shown = self._source, self._shown
        origin = shown.session.project.analysis(source.analysis) if source and "fit" in self._slot.takes else None
        signature = origin and shown.context.of(origin).signature(with_view=False)
        if signature != self._parts_of:
            self._parts_of = signature
            self._worker.cancel()
            self._show_parts([])
            if origin:
                job = shown.job(lambda context: list(lives_of(context.of(origin))))
                self._worker.append(job, self._show_parts, lambda _: None)  # the page gives the reason
        self.part.display(source.part if source else "")
        self.part.setVisible(origin is not None and self.part.count() > 1)

    def _show_parts(self, parts: Iterable[str]) -> None:
        self.part.offer({"": "Choose the mode or group…", **{part: part for part in parts if part}})
        self._list_parts()

    def _chosen(self, key: tuple[str, str] | None) -> None:
        """Another data set keeps the subset, so that nothing widens unseen. One that does not fit it says so."""
        if key != _key(self._source):
            source, conditions = _source(key), self._source.conditions if self._source else ()
            self.changed.emit(replace(source, conditions=conditions) if source and source.data_set else source)

    def _change(self, **changes: object) -> None:
        if self._source:
            self.changed.emit(replace(self._source, **changes))  # type: ignore[arg-type]

    def _typed(self, text: str) -> None:
        try:
            self._change(distribution=spell_distribution(typed_distribution(text, decimal_sign())))
        except InputError as error:
            self.problem.say(str(error))

    def _edit_subset(self) -> None:
        if self._source and self._shown.session.project.data_set(self._source.data_set):
            dialog = SubsetDialog(self, self._shown.session.workspace.data(self._source))
            dialogs.open_dialog(dialog, partial(self._use_subset, dialog))

    def _use_subset(self, dialog: SubsetDialog) -> None:
        if dialog.wants_new_analysis and self._source:
            project, recipe = self._shown.session.project, self._shown.recipe
            self._shown.session.change(with_subset_analysed(project, recipe, self._source, dialog.conditions))
        else:
            self._change(conditions=dialog.conditions)


class SlotRows(QWidget):
    def __init__(self, shown: OpenAnalysis, slot: Slot) -> None:
        super().__init__()
        self._shown, self._slot, self._stack = shown, slot, column()
        self.rows: list[SourceRow] = []
        self.add = Choice(
            f"Add to the {slot.label.lower()}", on_choice=lambda key: self._set(len(self.rows), _source(key))
        )
        column(self._stack, self.add, on=self)
        self.add.setVisible(slot.many)
        shown.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        sources = self._shown.recipe.sources(self._slot.name)
        while len(self.rows) > max(len(sources), 1):
            self.rows[-1].hide()
            self.rows.pop().deleteLater()
        while len(self.rows) < max(len(sources), 1):
            self.rows.append(SourceRow(self._shown, self._slot))
            self.rows[-1].changed.connect(partial(self._set, len(self.rows) - 1))
            self._stack.addWidget(self.rows[-1])
        for line, source in zip_longest(self.rows, sources):
            line.display(source, can_remove=len(sources) > 1)
        if self._slot.many:
            invitation = "Add other data or another subset…" if "data" in self._slot.takes else "Add an analysis…"
            self.add.offer({None: invitation, **_options(self._shown, self._slot)})
            self.add.display(None)

    def _set(self, place: int, source: Source | None) -> None:
        sources = self._shown.recipe.sources(self._slot.name)
        sources[place : place + 1] = [source] if source else []
        if (recipe := self._shown.recipe.with_sources(self._slot.name, *sources)) != self._shown.recipe:
            self._shown.change(recipe)
