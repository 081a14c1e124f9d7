"""The top of a sheet, by which its delimiter and its header are judged."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TypeVar

from ..cells.column import Cell

Record = Sequence[Cell]
AnyRecord = TypeVar("AnyRecord", bound=Record)

# A table may start as far down as this.
DEEPEST_HEAD = 20_000
_ROWS_WITH_NUMBERS, _FILLED_ROWS = 300, 2_000
_DIGIT = re.compile(r"\d")


def head_of(records: Iterable[AnyRecord]) -> list[AnyRecord]:
    """The first records, up to where enough of them hold numbers. Empty rows and prose do not use it up."""
    head, filled, with_numbers = [], 0, 0
    for record in islice(records, DEEPEST_HEAD):
        head.append(record)
        filled += any(cell != "" for cell in record)
        with_numbers += any(not isinstance(cell, str) or _DIGIT.search(cell) for cell in record)
        if with_numbers >= _ROWS_WITH_NUMBERS or filled >= _FILLED_ROWS:
            break
    return head
