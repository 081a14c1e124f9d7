"""A name for each row of life data, such as its supplier or its failure mode."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import quoted

# How many values can be compared side by side, and how many can be screened.
MOST_LABELS, MOST_PARTS = 50, 10_000


class TooManyValues(InputError):
    """A column has more values than a tool can set side by side."""


@dataclass(frozen=True, eq=False)
class Labels:
    """Row i is named `names[codes[i]]`, or has no name where its code is −1. Names are in the order of the file."""

    column: str
    names: tuple[str, ...]
    codes: Array

    def index(self, name: str) -> int:
        """Letter case does not matter."""
        places = [i for i, known in enumerate(self.names) if known.casefold() == name.strip().casefold()]
        if not places:
            raise InputError(f'Column "{self.column}" holds no "{name}". It holds {quoted(self.names)}.')
        return places[0]

    def among(self, rows: Array) -> "Labels":
        """With the other rows unnamed, and without the names that only they had."""
        codes = np.where(rows, self.codes, -1)
        present = np.bincount(codes + 1, minlength=len(self.names) + 1)[1:] > 0
        names = tuple(name for name, here in zip(self.names, present, strict=True) if here)
        return Labels(self.column, names, np.append(np.cumsum(present) - 1, -1)[codes])

    def renamed(self, new_names: Mapping[str, str]) -> "Labels":
        """Names that become equal are merged. The key "" names the rows that had none."""
        by_index = {self.index(old) if old else -1: new for old, new in new_names.items()}
        spelled = [by_index.get(i, name) for i, name in enumerate(self.names)] + [by_index.get(-1, "")]
        names = tuple(dict.fromkeys(filter(None, spelled)))
        return Labels(self.column, names, np.array([names.index(n) if n else -1 for n in spelled])[self.codes])

    def merged(self, counts_as: Mapping[str, str]) -> "Labels":
        """Like `renamed`, but a name follows the one it counts as wherever that goes.

        Names that count as each other become the first of them.
        """
        spelled = {name.casefold(): name for name in self.names}
        links = {
            old and self.names[self.index(old)]: spelled.get(new.casefold(), new) for old, new in counts_as.items()
        }

        def end(name: str) -> str:
            path = [name]
            while (following := links.get(path[-1])) is not None and following not in path:
                path.append(following)
            return path[-1] if following is None else min(path[path.index(following) :], key=self.names.index)

        return self.renamed({old: end(old) for old in links})

    def check_few(self, noun: str) -> None:
        if len(self.names) > MOST_LABELS:
            raise TooManyValues(
                f'Column "{self.column}" has {len(self.names):,} different values; at most {MOST_LABELS} {noun} can be '
                "compared. Merge some, or choose another column."
            )
