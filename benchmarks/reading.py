"""How often made-up sheets are read rightly: `python -m benchmarks.reading [SHEETS [FIRST SEED]]`."""

import sys
from collections import Counter, defaultdict
from multiprocessing import Pool

from tests.importing.sheets import made_up, outcome

from .common import print_table

OUTCOMES = ("right", "doubted", "asked", "refused", "misread")


def judged(seed: int) -> tuple[str, str]:
    kind, text, sheet = made_up(seed)
    return kind, outcome(text, sheet)[0]


if __name__ == "__main__":
    size, first = (int(text) for text in [*sys.argv[1:], *["5000", "400000"][len(sys.argv) - 1 :]])
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    with Pool() as pool:
        for kind, result in pool.imap_unordered(judged, range(first, first + size), 50):
            tallies[kind.replace("_", " ")][result] += 1
    tallies = {**dict(sorted(tallies.items())), "all": sum(tallies.values(), Counter())}
    print_table(
        ("Kind", "Sheets", *map(str.capitalize, OUTCOMES)),
        ([kind, str(own.total()), *(str(own[name]) for name in OUTCOMES)] for kind, own in tallies.items()),
    )
