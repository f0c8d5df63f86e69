"""The terms that a regression makes of a column: itself, its lags and its categories."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats
from tsrs.categories import MOST_LEVELS
from tsrs.design.terms import Control
from tsrs.errors import InputError
from tsrs.formatting import label_text, quoted
from tsrs.timeline.steps import Timeline


@dataclass(frozen=True, eq=False)
class Regressor(Control):
    """The column of that name, so many steps earlier; or 1 where it has that level, and else 0."""

    lag: int = 0
    level: str | None = None
    # The level that it is measured against. None if each level has a coefficient.
    baseline: str | None = None

    @property
    def label(self) -> Hashable:
        """That of its coefficient, such as "price, lag 1" or "weather: rain"."""
        label = self.name if self.level is None else f"{label_text(self.name)}: {self.level}"
        return f"{label_text(label)}, lag {self.lag}" if self.lag else label

    def words(self, timeline: Timeline) -> str:
        return quoted(self.label)


def levels_in(codes: Floats, levels: Sequence[str], name: Hashable) -> dict[float, str]:
    """By code, the levels that occur. It refuses too few and too many."""
    found = {code: levels[int(code) - 1] for code in np.unique(codes).tolist()}
    if len(found) == 1:
        raise InputError(
            f"Column {quoted(name)} cannot be used: every row has the category "
            f"{quoted(*found.values())}. Leave it out."
        )
    if len(found) > MOST_LEVELS:
        raise InputError(
            f"Column {quoted(name)} has {len(found):,} categories, but at most {MOST_LEVELS} can "
            "get a coefficient each. Merge some; or if they are amounts, give them as numbers."
        )
    return found
