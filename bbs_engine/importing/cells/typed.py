"""Numbers that the user types, in a field, a list or an option. `decimal` is the sign of the user's locale."""

import re

from ...errors import InputError
from .column import Cell, spell
from .numbers import clean, is_ambiguous, parse_cell

_LOOKS_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def typed_cell(text: str, decimal: str) -> Cell:
    """The locale settles 1.200 and 1,200. A number that can be read in only one way is read in that way."""
    text = clean(text)
    return parse_cell(text, decimal if is_ambiguous(text) else None)


def typed_number(text: str, decimal: str = ".") -> float:
    value = typed_cell(text, decimal)
    if isinstance(value, str):
        raise InputError(f'"{text.strip()}" is not a number.')
    return value


def spell_typed(value: float, decimal: str) -> str:
    """As the user would type it, so that typing it back gives the same number."""
    return spell(value).replace(".", decimal)


def list_items(text: str, decimal: str = ".") -> list[str]:
    """Splits at semicolons and spaces, and at commas unless they are the decimal sign or the list has semicolons."""
    if ";" in text:
        return [item.strip() for item in text.split(";") if item.strip()]
    items = [item for item in re.split(r",\s+|,$|\s+", text.strip()) if item]
    if decimal == ",":
        return items
    if len(items) > 1 and all("," not in item or _LOOKS_GROUPED.fullmatch(item) for item in items):
        return items  # the spaces part the numbers, so these commas group thousands
    for item in items:
        if re.search(r"\d,0\d", item):
            raise InputError(
                f'"{item}" could be one number or several. Write thousands without a comma, '
                "and put commas or semicolons only between numbers."
            )
    return [part for item in items for part in item.split(",") if part]


def could_be_one_number(text: str) -> bool:
    """Whether a list such as 1,500 might have been meant as a number with its thousands grouped."""
    return bool(re.fullmatch(r"[1-9]\d?(,\d{3})+", text.strip()))


def typed_numbers(text: str, decimal: str = ".") -> tuple[float, ...]:
    if decimal == "." and could_be_one_number(text):
        raise InputError(f'Is "{text.strip()}" one number or several? Leave the comma out, or put a space after it.')
    return tuple(typed_number(item, decimal) for item in list_items(text, decimal))
