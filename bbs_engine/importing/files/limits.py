"""The sizes beyond which input is refused, before memory is spent on it."""

from ...errors import InputError

MOST_ROWS = 2_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 100_000_000
MOST_BYTES = 500 * 1024**2
# Titles, headers and notes do not count against the rows.
SPARE_ROWS = 1_000


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file holds {size / 1024**2:,.0f} MB unpacked; the limit is {MOST_BYTES // 1024**2} MB.")


def check_shape(rows: int, columns: int) -> None:
    if rows > MOST_ROWS + SPARE_ROWS:
        raise InputError(
            f"The table has {rows:,} rows; the limit is {MOST_ROWS:,}. Group equal rows with a count column."
        )
    if columns > MOST_COLUMNS:
        raise InputError(f"The table has {columns:,} columns; the limit is {MOST_COLUMNS:,}.")
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The table spans {rows * columns:,} cells; the limit is {MOST_CELLS:,}. Remove unused columns."
        )
