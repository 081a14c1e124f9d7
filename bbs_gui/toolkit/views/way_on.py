"""What a page says when it has no answer, and the buttons that lead on from there."""

from collections.abc import Callable
from functools import partial

from bbs_engine.data.kinds import KINDS, NoLives
from bbs_engine.errors import BadCells, MissingChoice

from ...findings.findings import Offer
from ...widgets.text import words_of
from ..examples import examples
from ..tool import Obstacle
from .open_analysis import OpenAnalysis

Actions = dict[str, Callable[[], object]]


def way_on(shown: OpenAnalysis, error: Exception) -> tuple[str, Actions]:
    session, tool, data_set, text = shown.session, shown.tool, shown.data_set(), words_of(error)
    if data_set and not len(data_set.table):
        return "Type or paste times into the data sheet.", {"Open the sheet": partial(session.show, data_set.id)}
    if isinstance(error, Obstacle):
        return text, {offer.label: partial(session.offer_taken.emit, offer) for offer in error.offers}
    actions: Actions = {}
    if isinstance(error, NoLives):
        offer = Offer(f"Analyse it as {KINDS[error.may_be]}", kind=error.may_be)
        actions[offer.label] = partial(session.offer_taken.emit, offer)
    if not isinstance(error, MissingChoice):
        if data_set and (isinstance(error, BadCells) or session.problem):
            actions["Open the sheet"] = partial(session.show, data_set.id)
        if session.document.can_undo:
            actions["Undo the last change"] = session.undo
        return f"{text}\n\nThe answer returns as soon as the data or the choices on the left allow it.", actions
    if tool.takes("data") and not shown.recipe.inputs and not session.project.data_sets:
        typed = ", or choose a typed distribution on the left" * tool.takes("typed")
        text, actions = f"Add a file of data{typed}.", {"Add data…": session.file_wanted.emit}
    elif tool.takes("analysis"):
        actions["Add data…"] = session.file_wanted.emit
    if any(each.tool == tool.key and (each.file or each.choices or each.typed) for each in examples()):
        actions["Add an example"] = partial(session.example_wanted.emit, tool.key)
    return f"{tool.job}.\n\n{text}", actions
