"""From a Table to data. A new layout is one file and a line here."""

from . import chart, dates, intervals, life_table, log, readings, repair_columns, repairs, units
from .layout import Layout

_MODULES = (units, intervals, life_table, dates, chart, log, repairs, repair_columns)
LAYOUTS: dict[str, Layout] = {
    layout.key: layout for layout in (*(module.LAYOUT for module in _MODULES), readings.LONG, readings.WIDE)
}
