"""Sheets made from known lives, in every layout, with round numbers so that coincidences are likely.

The tests read a few hundred, and benchmarks/reading.py reads thousands.
"""

import csv
import datetime
import io
from collections import Counter
from dataclasses import dataclass, field, replace
from math import inf

import numpy as np

from bbs_engine.errors import InputError, Question
from bbs_engine.importing.account import account_for
from bbs_engine.importing.detection import interpret
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.tables.reading import read_table


def options(text):
    return text.split("|")


TIMES = options(
    "Hours|Time|Life [h]|Cycles|Time to failure (days)|Operating hours|Mileage|km|TTF|Age (months)|Lebensdauer [h]|"
    "Run time|Test time (h)|Cycles to failure|hours_in_service|Durée (h)|Tiempo|Days in use|Service life|Odometer"
)
STATUSES = options("Status|State|Result|Outcome|Condition|Event|F/S|Type|Zustand|Test result|unit_status")
WORDS = [
    pair.split("/")
    for pair in options(
        "F/S|Failed/Suspended|fail/pass|Broken/OK|Failure/Censored|failed/still running|FAIL/PASS|F/C|dead/alive|"
        "Failed/Survived|NG/OK|Fractured/Run-out|Failed/Not failed|defekt/intakt|Failed/In service|bad/good"
    )
]
CODES = [
    ("Failed", 1, 0),
    ("event", 1, 0),
    ("Censored", 0, 1),
    ("Failed?", "yes", "no"),
    ("Suspended", "FALSE", "TRUE"),
]
COUNTS = options("Count|Qty|Quantity|Frequency|n|Number in Group|Units in group|No. of units|Anzahl|Units|Pcs|Number")
ENDS = [
    pair.split("/")
    for pair in options(
        "lower/upper|From/To|Start (h)/End (h)|Last good [h]/Found failed [h]|Last inspection/Failed by|t1/t2|"
        "Left/Right|von/bis|Interval start/Interval end|OK at/Dead at|Previous readout/Readout|Earliest/Latest"
    )
]
LISTS = options(
    "Failures/Suspensions|Failure time/Suspension time|Failed at/Still running at|Broke (h)/Survived (h)|"
    "Cycles to failure/Run-outs|Hours at failure/Hours at removal|Ausfallzeit/Durchläufer|Failed/Not failed"
)
FAILURES = options("Failures|Failed|No. failed|Number of failures|Ausfälle|Fails|Failure count|Broken|Deaths")
SUSPENSIONS = options("Suspensions|Censored|Withdrawn|Removed|No. suspended|Suspension count|Run-outs")
MONTHS = {
    "en": "January February March April May June July August September October November December",
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "es": "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
}


@dataclass
class Sheet:
    """`lives` has the number of units for each (lower, upper, entry). `told` is what no sheet can say of itself."""

    rows: list
    lives: Counter
    told: dict = field(default_factory=dict)
    layout: str = ""
    title: str = ""
    may_have_total: bool = False


class Maker:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def pick(self, items):
        return items[self.rng.integers(len(items))]

    def chance(self, share):
        return self.rng.random() < share

    def whole(self, low, high):
        return int(self.rng.integers(low, high + 1))

    def times(self, size):
        step = self.pick([1, 5, 10, 50, 100, 0.5, 1000])
        return [step * max(round(life), 1) for life in self.pick([6, 12, 40, 300]) * self.rng.weibull(2, size)]

    def schedule(self):
        step, size = self.pick([1, 10, 24, 50, 100, 250]), self.whole(3, 7)
        return self.pick(
            [
                [step * k for k in range(1, size + 1)],
                [step * 2**k for k in range(size)],
                [24, 48, 96, 168, 500, 1000][:size],
            ]
        )

    def status(self, failed):
        header, yes, no = self.pick(CODES) if self.chance(0.25) else (self.pick(STATUSES), *self.pick(WORDS))
        return header, [yes if own else no for own in failed]

    def bystanders(self, failed):
        size = len(failed)
        modes = ["seal", "bearing", "shaft"]
        columns = {
            self.pick(["Serial", "Unit", "S/N", "ID", "Specimen"]): self.pick(
                [
                    list(range(1, size + 1)),
                    [f"U{100 + k}" for k in range(size)],
                    (4000 + self.rng.permutation(5 * size))[:size],
                ]
            ),
            self.pick(["Supplier", "Plant", "Design", "Group"]): [self.pick(["A", "B", "C"]) for _ in failed],
            self.pick(["Lot", "Batch", "Line", "Firmware"]): [self.whole(1, 3) for _ in failed],
            self.pick(["Temp (C)", "Voltage", "Load [kN]", "Stress"]): [self.pick([50, 100, 150]) for _ in failed],
            self.pick(["Comment", "Notes"]): [
                self.pick(["", "", "noisy; stripped", "see log 4, page 2"]) for _ in failed
            ],
        }
        if not all(failed):
            columns[self.pick(["Mode", "Failure mode", "Cause"])] = [self.pick(modes) if own else "" for own in failed]
        return {name: list(cells) for name, cells in columns.items() if self.chance(0.2)}

    def table(self, columns, shuffle=True):
        names = list(self.rng.permutation(list(columns))) if shuffle and self.chance(0.4) else list(columns)
        return [[str(name) for name in names], *map(list, zip(*(columns[name] for name in names), strict=True))]

    def units(self):
        size = self.whole(4, 25)
        times, failed, counts = self.times(size), [True] * size, [1] * size
        times = sorted(times) if self.chance(0.5) else times
        columns, entry = {self.pick(TIMES): times}, [0] * size
        if self.chance(0.85):
            failed = [bool(own) for own in self.rng.permutation(size) >= self.whole(1, size // 2)]
            header, cells = self.status(failed)
            columns[header] = cells
            if self.chance(0.4):
                counts = columns[self.pick(COUNTS)] = [self.whole(1, 3 if own else 40) for own in failed]
            if self.chance(0.08):
                entry = columns[self.pick(["Entry", "Entry age", "Age at entry"])] = [t // 2 for t in times]
        lives = Counter()
        for time, own, count, since in zip(times, failed, counts, entry, strict=True):
            lives[time, time if own else inf, since] += count
        return Sheet(self.table(columns | self.bystanders(failed)), lives, may_have_total=True)

    def halves(self):
        size = self.whole(7, 20)
        times, failed = sorted(self.times(size)), [k % 4 != 3 for k in range(size)]
        header, cells = self.status(failed)
        (names, *body), half = self.table({self.pick(TIMES): times, header: cells}), (size + 1) // 2
        gap, body = [""] * self.whole(0, 1), [*body, ["", ""]]
        rows = [names + gap + names, *(body[k] + gap + body[half + k] for k in range(half))]
        return Sheet(rows, Counter((t, t if own else inf, 0) for t, own in zip(times, failed, strict=True)))

    def levels(self):
        form, lists = self.pick(["{} K", "{} °C", "{}V", "{} MPa", "T = {} C"]), self.whole(2, 4)
        times, columns = self.times(lists * 8), {}
        for k in range(lists):
            columns[form.format(100 + 25 * k)] = times[8 * k : 8 * k + self.whole(5, 8)]
        lives = Counter((t, t, 0) for own in columns.values() for t in own)
        return Sheet(self.table({name: [*own, *[""] * 8][:8] for name, own in columns.items()}, False), lives)

    def two_lists(self):
        names = self.pick(LISTS).split("/")
        first, second = self.whole(4, 12), self.whole(1, 12)
        times = self.times(first + second)
        times = [10 * time for time in times] if min(times) < 3 else times
        failures, others, size = times[:first], times[first:], max(first, second)
        if self.chance(0.3):
            lists = ([*failures, *[""] * second], [*[""] * first, *others])
        else:
            lists = ([*failures, *[""] * size][:size], [*others, *[""] * size][:size])
        lives = Counter([*((t, t, 0) for t in failures), *((t, inf, 0) for t in others)])
        return Sheet(self.table(dict(zip(names, lists, strict=True))), lives)

    def intervals(self):
        ends, (low, high) = [0, *self.schedule()], self.pick(ENDS)
        spans = [(ends[k], ends[k + 1], self.whole(1, 9)) for k in range(len(ends) - 1)]
        spans += [(ends[-1], inf, self.pick([10, 20, 60, 19992, sum(span[2] for span in spans)]))] * self.chance(0.85)
        lives, open_end = Counter({(a, b, 0): n for a, b, n in spans}), self.pick(["", "", "*", "NA", "Inf"])
        is_grouped = self.chance(0.75) or spans[-1][2] > 100
        spans = spans if is_grouped else [span for span in spans for _ in range(span[2])]
        columns = {low: [a for a, _, _ in spans], high: [open_end if b == inf else b for _, b, _ in spans]}
        columns |= {self.pick(COUNTS): [n for *_, n in spans]} if is_grouped else self.bystanders([True] * len(spans))
        return Sheet(self.table(columns, False), lives, may_have_total=True)

    def life_table(self):
        times, blank = self.schedule(), self.pick([0, ""])
        failed = [self.whole(k == 0, 7) for k in range(len(times))]
        leaving = [self.whole(1, 4) * self.chance(0.3) for _ in times[1:]] + [self.whole(3, 40)]
        starts = [0, *times[:-1]] if self.chance(0.25) else times
        columns = (
            {self.pick(TIMES): times}
            if starts is times
            else dict(zip(self.pick(ENDS[:5]), (starts, times), strict=True))
        )
        columns[self.pick(FAILURES)] = [own or blank for own in failed]
        if self.chance(0.65):
            columns[self.pick(SUSPENSIONS)] = [own or blank for own in leaving]
        else:
            leaving = [0] * (len(times) - 1) + leaving[-1:]
            after = [leaving[-1] + sum(failed[k + 1 :]) for k in range(len(times))]
            at_risk = [own + lost for own, lost in zip(after, failed, strict=True)]
            name = self.pick(["At risk", "Units on test", "Survivors", "Remaining", "Still working"])
            columns[name] = at_risk if name in ("At risk", "Units on test") else after
        lives = Counter({(start, time, 0): own for start, time, own in zip(starts, times, failed, strict=True)})
        lives += Counter({(time, inf, 0): own for time, own in zip(times, leaving, strict=True)})
        return Sheet(self.table(columns, False), lives, may_have_total=True)

    def tested(self):
        size = self.whole(3, 5)
        times, lives = [self.pick([500, 1000, 2000]) for _ in range(size)], Counter()
        tested = [self.pick([10, 20, 45, 50]) for _ in times]
        failed = [self.whole(k == size - 1 and 3, 9) for k in range(size)]
        for time, total, own in zip(times, tested, failed, strict=True):
            lives += Counter({(0, time, 0): own, (time, inf, 0): total - own})
        columns = {
            self.pick(["Temp (C)", "Voltage", "Load"]): [50 + 25 * k for k in range(size)],
            self.pick(["Units on test", "Tested", "Sample size", "No. tested", "Units", "n"]): tested,
            self.pick(["Test hours", "Duration (h)", "Cycles"]): times,
            self.pick(FAILURES): failed,
        }
        return Sheet(self.table(columns), lives)

    def date_writer(self):
        form = self.pick(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y", "serial", "%Y%m%d"])
        epoch = datetime.date(1899, 12, 30)
        write = (lambda day: day) if form == "serial" else lambda day: (epoch + datetime.timedelta(day)).strftime(form)
        return write, {"date_order": "mdy" if form.startswith("%m") else "dmy", "observed_until": "2025-12-31"}

    def dates(self):
        size, (write, told), last = self.whole(5, 20), self.date_writer(), 46022
        starts = [45000 + 10 * self.whole(0, 60) for _ in range(size)]
        ends = [start + 10 * self.whole(1, 80 if k else 30) for k, start in enumerate(starts)]
        names = self.pick(
            [
                "In service/Failed on",
                "Install date/Failure date",
                "Commissioned/Date failed",
                "Einbaudatum/Ausfalldatum",
            ]
        )
        cells = ([write(day) for day in starts], [write(day) if day <= last else "" for day in ends])
        columns = dict(zip(names.split("/"), cells, strict=True)) | self.bystanders([end <= last for end in ends])
        lives = Counter(
            (b - a, b - a, 0) if b <= last else (last - a, inf, 0) for a, b in zip(starts, ends, strict=True)
        )
        return Sheet(self.table(columns), lives, told)

    def log(self):
        (write, told), last, lives, events = self.date_writer(), 46022, Counter(), []
        for system in range(self.whole(2, 5)):
            days = np.cumsum([45000, *(10 * self.whole(1, 20) for _ in range(self.whole(2, 5)))]).tolist()
            failed = [self.chance(0.7) for _ in days]
            events += [(day, f"P-{system}", own) for day, own in zip(days, failed, strict=True)]
            lives.update(
                (span, span if own else inf, 0) for span, own in zip(np.diff(days).tolist(), failed[1:], strict=True)
            )
            lives[last - days[-1], inf, 0] += 1
        days, systems, failed = zip(*sorted(events), strict=True)
        yes, no = self.pick([("failure", "preventive"), ("Corrective", "Planned"), ("Breakdown", "PM")])
        columns = {
            self.pick(["Date", "Work date"]): [write(day) for day in days],
            self.pick(["Asset", "Machine", "Pump ID", "Equipment"]): systems,
            self.pick(["Action", "Type", "Work type"]): [yes if own else no for own in failed],
        }
        return Sheet(self.table(columns), lives, told, "log")

    def month_writer(self):
        names, start = MONTHS[self.pick(list(MONTHS))].split(), self.whole(0, 11)
        forms = [
            lambda y, m: names[m],
            lambda y, m: f"{names[m]} {y}",
            lambda y, m: f"{MONTHS['en'].split()[m][:3]}-{y % 100}",
            lambda y, m: f"{y}-{m + 1:02}",
            lambda y, m: 100 * y + m + 1,
            lambda y, m: f"{y}-{m + 1:02}-01",
            lambda y, m: (datetime.date(y, m + 1, 1) - datetime.date(1899, 12, 30)).days,
        ]
        form = self.pick(forms)
        return lambda k: form(2023 + (start + k) // 12, (start + k) % 12)

    def chart(self):
        size, month = self.whole(4, 8), self.month_writer()
        shipped = [100 * self.whole(2, 9) for _ in range(size)]
        rates = self.pick([0.003, 0.008]) * np.arange(1, size + 1) ** self.pick([-0.3, 0, 0.5])
        returns = [self.rng.poisson(units * rates[: size - k]).tolist() for k, units in enumerate(shipped)]
        returns[0][-1] += 1
        lives = Counter()
        for units, own in zip(shipped, returns, strict=True):
            lives += Counter({(age, age + 1, 0): count for age, count in enumerate(own)})
            lives[len(own), inf, 0] += units - sum(own)
        label = self.pick(["Month", "Ship month", "Build month", "Period", "Monat"])
        sizes = self.pick(["Shipped", "Sales", "Units shipped", "Produced", "Volume", "Qty", "Verkauft"])
        ages = (
            self.pick(["{} MIS", "Month {}", "{} months later", "After {} months", "MIS {}", "{}"])
            if self.chance(0.5)
            else ""
        )
        heads = [ages.format(k + 1) if ages else month(k + 1) for k in range(size)]
        if self.chance(0.15):
            names = [
                label,
                sizes,
                "Months in service" if ages else "Return month",
                self.pick(["Returns", "Claims", "Failures"]),
            ]
            rows = [
                [month(k), shipped[k], age + 1 if ages else month(k + age + 1), count]
                for k, own in enumerate(returns)
                for age, count in enumerate(own)
            ]
            return Sheet([names, *rows], lives)
        is_total = self.chance(0.15)
        cells = [np.cumsum(own).tolist() if is_total else own for own in returns]
        cells = [[*own, *[""] * k] if ages else [*[""] * k, *own] for k, own in enumerate(cells)]
        rows = [[label, sizes, *heads], *([month(k), shipped[k], *own] for k, own in enumerate(cells))]
        if self.chance(0.25):
            rows = [list(row) for row in zip(*rows, strict=True)]
        elif self.chance(0.25):
            rows[:1] = [[label, sizes, "Returned in", *[""] * (size - 1)], ["", "", *heads]]
        return Sheet(rows, lives, title="Cumulative returns" if is_total and self.chance(0.6) else "")

    def written(self, sheet):
        """As a text file, with any of the usual delimiters, and perhaps titles and a labelled total."""
        delimiter, rows = self.pick([",", ",", ";", "\t", "|"]), sheet.rows
        if sheet.may_have_total and self.chance(0.12):
            sums = [sum(c for c in column if not isinstance(c, str)) or "" for column in zip(*rows[1:], strict=True)]
            rows = [*rows, *[[]] * self.whole(0, 1), ["Total", *sums[1:]]]
        above = self.pick([[], [], [], [["Endurance trial 4"], []], [["Exported", "2025-01-06"], []], [[]] * 400])
        point = "," if delimiter == ";" and self.chance(0.7) else "."
        cells = [[f"{c:g}".replace(".", point) if isinstance(c, float) else c for c in row] for row in rows]
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows([*([[sheet.title]] if sheet.title else above), *cells])
        return text.getvalue()


KINDS = ("units", "units", "units", "intervals", "intervals", "life_table", "life_table", "chart", "chart", "chart")
KINDS += ("two_lists", "tested", "dates", "halves", "levels", "log")


def made_up(seed):
    """(the kind of sheet, its text, the Sheet)."""
    maker = Maker(seed)
    sheet = getattr(maker, kind := maker.pick(KINDS))()
    return kind, maker.written(sheet), sheet


def outcome(text, sheet):
    """ "right", "doubted" (whether right or not), "asked", "refused" or "misread"; and what was said."""
    try:
        table, roles = interpret(read_table(text.encode(), "sheet.csv").table, layout=sheet.layout)
        roles = replace(roles, **sheet.told)
        extraction = extract(table, roles)
    except InputError as error:
        return "asked" if isinstance(error, Question) else "refused", str(error)
    data, found = extraction.data, Counter()
    for *key, count in zip(data.lower, data.upper, data.entry, data.counts, strict=True):
        found[tuple(key)] += count
    is_right = found == +sheet.lives
    if doubts := account_for(table, roles, extraction).doubts:
        return "doubted", f"{'Right' if is_right else 'Wrong'}. {doubts[0].text}"
    return "right" if is_right else "misread", str(roles.columns)
