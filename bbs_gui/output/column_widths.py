"""How wide a printed table's columns are. Text wraps between words, and numbers do not wrap."""

from collections.abc import Callable, Iterable

from ..findings.grid import Grid

# The width of a text, given the size of the type and whether it is bold.
Measure = Callable[[str, int, bool], float]


def column_widths(
    grid: Grid, width: float, sizes: Iterable[int], measure: Measure, padding: float
) -> tuple[list[float], int]:
    """Also the first of the `sizes` of type at which the table fits, or else the last."""
    for size in sizes:
        least, most = [], []
        for column, header in enumerate(grid.headers):
            texts = {str(row[column]) for row in grid.rows}
            natural = max((measure(text, size, False) for text in texts), default=0.0)
            words = {word for text in texts for word in text.split()}
            longest_word = min(max((measure(word, size, False) for word in words), default=0.0), width / 3)
            floor = natural if grid.is_numeric(column) else max(min(natural, 11.0 * size), longest_word)
            least.append(max([floor, *(measure(word, size, True) for word in header.split())]) + padding)
            most.append(max(natural, measure(header, size, True)) + padding)
        if sum(least) <= width:
            break
    if sum(most) <= width:
        spare = min((width - sum(most)) / len(most), width / 11 if len(most) < 3 else width)
        return [value + spare for value in most], size
    if sum(least) > width:
        return [low * width / sum(least) for low in least], size
    # A column of whole sentences must not take all the spare room from one of short names.
    wants = [min(high - low, 2 * width) for low, high in zip(least, most, strict=True)]
    return [low + (width - sum(least)) * want / sum(wants) for low, want in zip(least, wants, strict=True)], size
