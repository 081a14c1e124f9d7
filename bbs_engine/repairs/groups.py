"""Whether the systems of several sites or designs need more repairs than those of one of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.histories import Histories
from ..data.labels import Labels
from ..errors import InputError
from ..inference.significance import LEVEL, Significance
from .mcf import MeanCumulative, difference_test


@dataclass(frozen=True, eq=False)
class RepairGroups:
    column: str
    each: dict[str, MeanCumulative]
    baseline: str

    @classmethod
    def of(cls, histories: Histories, labels: Labels, baseline: str = "") -> "RepairGroups":
        labels.check_few("groups")
        if len(labels.names) < 2:
            raise InputError(f'Every system has the same "{labels.column}", so there is nothing to compare.')
        each = {name: MeanCumulative(histories.with_systems(labels.codes == i)) for i, name in enumerate(labels.names)}
        return cls(labels.column, each, labels.names[labels.index(baseline) if baseline else 0])

    @cached_property
    def tests(self) -> dict[str, tuple[Significance, int] | None]:
        """Of each other group against the baseline, with 1 or −1 as it has more repairs or fewer."""
        base = self.each[self.baseline]
        return {name: difference_test(mcf, base) for name, mcf in self.each.items() if name != self.baseline}

    def direction(self, name: str) -> int:
        """1 or −1 where a difference is established, allowing for the number of groups; otherwise 0."""
        test = self.tests[name]
        return test[1] if test and test[0].p_value < LEVEL / len(self.tests) else 0

    def shared_age(self, name: str) -> float:
        """A round age that half of the systems of both groups have reached."""
        return float(f"{0.95 * min(np.median(self.each[each].histories.ends) for each in (name, self.baseline)):.2g}")
