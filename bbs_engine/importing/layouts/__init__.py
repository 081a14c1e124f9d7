"""From a Table to data. A new layout is one file and a line here."""

from . import chart, dates, intervals, life_table, log, repair_columns, repairs, units

_MODULES = (units, intervals, life_table, dates, chart, log, repairs, repair_columns)
LAYOUTS = {module.LAYOUT.key: module.LAYOUT for module in _MODULES}
