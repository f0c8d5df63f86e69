"""A column that is made from others."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import time_labels

KINDS = ("difference", "ratio", "lag")
MOST_LAG = 10_000


@dataclass(frozen=True)
class Derived:
    """``second`` is a column's name, or for a lag the number of steps."""

    kind: str
    first: str
    second: str

    def __post_init__(self) -> None:
        checks.one_of(self.kind, "kind of derived column", KINDS)
        if self.kind == "lag":
            rows = checks.whole(checks.parsed(self.second, "The lag"), "The lag", 1, MOST_LAG)
            object.__setattr__(self, "second", str(rows))
        elif self.first == self.second:
            raise InputError(f"A {self.kind} needs two different columns. Choose another.")

    @property
    def name(self) -> str:
        joint = {"difference": " - ", "ratio": " / ", "lag": ", lag "}[self.kind]
        return f"{self.first}{joint}{self.second}"

    def of(self, column: Callable[[str], "pd.Series[float]"]) -> "pd.Series[float]":
        first = column(self.first)
        if self.kind == "lag":
            steps = Timeline.of(first.index, with_holidays=True)
            lagged = pd.Series(steps.by_step(np.asarray(first, float))).shift(int(self.second))
            return pd.Series(steps.by_row(lagged.to_numpy()), first.index, name=self.name)
        second = column(self.second)
        if self.kind == "difference":
            return (first - second).rename(self.name)
        if (zeros := np.flatnonzero(second == 0)).size:
            index: Any = second.index
            raise InputError(
                f"Column {quoted(self.second)} is 0 at {time_labels(index, index[zeros[:1]])[0]}, "
                "so nothing can be divided by it. Take a difference instead."
            )
        return (first / second).rename(self.name)

    def code(self, column: Callable[[str], str], skips_periods: bool) -> str:
        if self.kind == "lag":
            first, shift = column(self.first), f".shift({self.second})"
            if skips_periods:
                shift = f".pipe(lambda x: tsrs.with_gaps(x){shift}.reindex(x.index))"
            return f"{first}{shift}.rename({self.name!r})"
        sign = "-" if self.kind == "difference" else "/"
        return f"({column(self.first)} {sign} {column(self.second)}).rename({self.name!r})"
