"""Numbers that the user types, in a field, a list or an option. `decimal` is the sign of the user's locale."""

import re

from ...distributions import Distribution, distribution_from, family_of
from ...errors import InputError
from .column import Cell, Column, spell
from .numbers import clean, is_ambiguous, is_oddly_spelled, parse_cell, parse_column

_LOOKS_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")

# A space that must not break groups thousands, as in French, and never parts two numbers.
_UNBROKEN_GROUP = re.compile(r"(?<=\d)[\u00a0\u202f\u2009](?=\d{3}(?!\d))")


def typed_cell(text: str, decimal: str) -> Cell:
    """The locale settles 1.200 and 1,200. A number that can be read in only one way is read in that way."""
    text = clean(text)
    return parse_cell(text, decimal if is_ambiguous(text) else None)


def typed_column(texts: list[str], decimal: str, into: Column) -> Column:
    """Cells for the column `into`. Among labels such as 1.1 or 007, a number keeps its spelling."""
    values = Column.of("", [typed_cell(text, decimal) for text in texts])
    as_read = parse_column(Column.of("", texts), decimal)
    is_plain = as_read.by_value is as_read and into.by_value is into
    if is_plain:
        return values
    spelled = Column.of("", [text if is_oddly_spelled(text, values[i]) else values[i] for i, text in enumerate(texts)])
    return Column("", values.numbers, spelled.codes, spelled.labels)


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
    text = _UNBROKEN_GROUP.sub("'", text)
    if ";" in text:
        return [item.strip() for item in text.split(";") if item.strip()]
    items = [item for item in re.split(r",\s+|,$|\s+", text.strip()) if item]
    if decimal == "," or is_grouped_decimal(text):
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


def is_grouped_decimal(text: str) -> bool:
    """Like 12,345.5, which is read as one number."""
    return bool(re.fullmatch(r"[1-9]\d?(,\d{3})+\.\d+", text.strip()))


def could_be_one_number(text: str) -> bool:
    """Whether a list such as 1,500 might have been meant as a number with its thousands grouped."""
    return bool(re.fullmatch(r"[1-9]\d?(,\d{3})+", text.strip()))


def typed_numbers(text: str, decimal: str = ".") -> tuple[float, ...]:
    if decimal == "." and could_be_one_number(text):
        raise InputError(f'Is "{text.strip()}" one number or several? Leave the comma out, or put a space after it.')
    return tuple(typed_number(item, decimal) for item in list_items(text, decimal))


def typed_distribution(text: str, decimal: str = ".") -> Distribution:
    """Reads MODEL:P1,P2,… with its numbers as the user's locale writes them, such as "weibull: 2,5; 10.000"."""
    key, _, numbers = text.partition(":")
    wanted = len(family_of(key).parameters)
    # Where the comma is the decimal sign, it parts the numbers only if nothing else gives enough of them.
    readings = [
        [item.strip() for item in numbers.split(";")] if ";" in numbers else re.split(r",\s+", numbers.strip()),
        _UNBROKEN_GROUP.sub("'", numbers).split(),
        numbers.split(","),
    ]
    items = next((items for items in readings if len(items) == wanted), [])
    values = [typed_cell(item, decimal) for item in items]
    return distribution_from(key, [value for value in values if isinstance(value, float)], text)


def spell_typed_distribution(distribution: Distribution, decimal: str) -> str:
    parting = "," if decimal == "." else "; "
    return f"{distribution.key}:" + parting.join(spell_typed(value, decimal) for value in distribution.params.values())
