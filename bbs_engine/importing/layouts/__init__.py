"""From a Table to life data. A new layout is one file and a line here."""

from . import chart, dates, intervals, life_table, log, units

LAYOUTS = {module.LAYOUT.key: module.LAYOUT for module in (units, intervals, life_table, dates, chart, log)}
