"""Findings as text for a terminal, and as JSON."""

import json
from collections.abc import Iterable, Sequence

from ..findings.findings import Text
from ..findings.grid import Grid
from .plain_data import to_plain


def as_text(lead: Sequence[Text], grids: Iterable[Grid]) -> str:
    return "\n\n".join(["\n".join(text.text for text in lead), *(grid.as_text() for grid in grids if grid.rows)])


def as_json(value: object) -> str:
    """Strict: what is infinite or unknown is null."""
    return json.dumps(to_plain(value), indent=1, allow_nan=False)
