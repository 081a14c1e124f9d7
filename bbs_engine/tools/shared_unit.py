"""Lives can be set side by side only in one unit."""

from collections.abc import Mapping

from ..errors import InputError, choose
from ..importing.cells.vocabulary import unit_named


def shared_unit(units: Mapping[str, str]) -> str:
    """`units` are keyed by what has them. One that is not stated is taken to be the others'."""
    known = {name: unit_named(unit) or unit for name, unit in units.items() if unit}
    first = next(iter(known), "")
    for name, unit in known.items():
        if unit != known[first]:
            text = f'"{first}" is in {known[first]}, but "{name}" is in {unit}. Convert the times of one of them.'
            raise InputError(text, remedies=[choose("convert_to", known[first])])
    return units.get(first, "")
