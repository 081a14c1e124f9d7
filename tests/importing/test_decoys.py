"""Known life data among decoy columns, under headers that may mean nothing to the reader."""

import numpy as np
import pytest

from bbs_engine.errors import Question
from bbs_engine.importing.account import account_for
from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.tables.reading import read_table

HEADERS = {
    "time": ["Hours", "Life [h]", "cycles", "endurance", "Lebensdauer", "kesto", "x1"],
    "status": ["Status", "event", "Befund", "tila", "x2"],
    "count": ["Count", "Anzahl", "kpl", "x3"],
    "entry": ["Entry", "ageentry", "alku", "x4"],
}
STATUS_WORDS = [("F", "S"), ("failed", "running"), ("rikki", "ehjä"), ("broken", "intact")]


def made_up(rng):
    """(the columns by header, the rows as they should be read)."""
    size = rng.integers(12, 40)
    times = np.round(1000 * rng.weibull(2, size) + 20, 1)
    failed, counts, entry = np.ones(size, bool), np.ones(size, int), np.zeros(size)
    columns = {rng.choice(HEADERS["time"]): times}
    if rng.random() < 0.7:
        failed = rng.permutation(size) >= size // 3
        columns[rng.choice(HEADERS["status"])] = np.where(failed, *rng.choice(STATUS_WORDS))
    if rng.random() < 0.3:
        counts = columns[rng.choice(HEADERS["count"])] = rng.geometric(0.4, size)
    if rng.random() < 0.3:
        entry = columns[rng.choice(HEADERS["entry"])] = np.round(times * rng.uniform(0.1, 0.9, size), 1)
    decoys = {
        "Serial": 5000 + np.arange(size),
        "Supplier": rng.choice(["North", "East", "West"], size),
        "Temperature": rng.choice([60, 80, 100], size),
        "machine_age": rng.integers(2, 18, size),
        "Weight": np.round(rng.normal(3000, 50, size), 1),
        "Remark": [f"see log {i}" for i in range(size)],
    }
    columns |= {name: cells for name, cells in decoys.items() if rng.random() < 0.3}
    return columns, sorted(zip(times, np.where(failed, times, np.inf), counts, entry, strict=True))


@pytest.mark.parametrize("seed", range(6))
def test_data_are_read_rightly_or_a_doubt_is_raised(seed):
    rng, read_unaided = np.random.default_rng(seed), 0
    for _ in range(50):
        columns, right = made_up(rng)
        names, delimiter = rng.permutation(list(columns)), rng.choice([",", ";", "\t"])
        lines = [delimiter.join(map(str, row)) for row in [names, *zip(*(columns[n] for n in names), strict=True)]]
        text = "\n".join([*(["Bench 4 trial", ""] if rng.random() < 0.3 else []), *lines])
        table = read_table(text.encode(), "decoys.csv").table
        try:
            extraction = extract(table, roles := detect_roles(table))
        except Question:
            continue
        if not account_for(table, roles, extraction).doubts:
            data = extraction.data
            assert sorted(zip(data.lower, data.upper, data.counts, data.entry, strict=True)) == right, text
            read_unaided += 1
    assert read_unaided >= 10
