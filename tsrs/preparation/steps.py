"""The steps between a column as read and the series that is analyzed."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import pandas as pd

from tsrs.data.transforms import TRANSFORMS, Transform, differences, logarithms
from tsrs.dependence.adjustment import remove_season, remove_trend
from tsrs.dependence.interpolation import interpolate
from tsrs.errors import InputError
from tsrs.formatting import plural

MOST_SEASONS = 6


class Step(NamedTuple):
    """What is done, how to say it, and how to write it."""

    apply: Callable[["pd.Series[float]"], "pd.Series[float]"]
    sentence: str
    # Either an expression in x, or a function of tsrs and its further arguments.
    expression: str = ""
    call: tuple[str, ...] = ()


@dataclass(frozen=True)
class Preparation:
    """The steps to take. Their order is fixed, so a set of choices names one series."""

    transform: Transform = field(default=TRANSFORMS["none"])
    interpolate: bool = False
    periods: tuple[float, ...] = ()
    detrend: bool = False
    # The period to gather the values by, and how. That comes first, and works on all the columns.
    aggregate: tuple[str, str] | None = None

    def __post_init__(self) -> None:
        if len(self.periods) > MOST_SEASONS:
            raise InputError(
                f"At most {MOST_SEASONS} seasons can be removed, got {len(self.periods):,}."
            )

    @property
    def adjusts(self) -> bool:
        return bool(self.periods) or self.detrend

    def steps(self, has_gaps: bool = True) -> list[Step]:
        change = "(x - x.ffill().shift())" if has_gaps else "x.diff()"
        # The season goes before the differences, since a change across a gap spans several steps.
        every = [
            (self.transform.log, Step(logarithms, "Logarithms were taken.", "np.log(x)")),
            (
                self.interpolate,
                Step(
                    interpolate,
                    "Gaps were filled with their conditional means under an autoregression.",
                    call=("tsrs.interpolate",),
                ),
            ),
            *((True, _without_season(period)) for period in self.periods),
            (
                self.transform.difference,
                Step(differences, "First differences were taken.", f"{change}.iloc[1:]"),
            ),
            (
                self.detrend,
                Step(
                    remove_trend,
                    "A linear trend was removed, keeping the mean.",
                    call=("tsrs.remove_trend",),
                ),
            ),
        ]
        return [step for is_taken, step in every if is_taken]

    def apply(self, x: "pd.Series[float]") -> "pd.Series[float]":
        for step in self.steps():
            x = step.apply(x)
        return x

    def code(self, has_gaps: bool, is_table: bool) -> list[str]:
        def written(step: Step) -> str:
            if step.expression:
                return step.expression
            function, *more = step.call
            if is_table:
                return f"x.apply({', '.join(step.call)})"
            return f"{function}({', '.join(['x', *more])})"

        lines = [f"x = {written(step)}" for step in self.steps(has_gaps)]
        return (
            [f"x = tsrs.aggregate(x, {self.aggregate[0]!r}, {self.aggregate[1]!r})", *lines]
            if self.aggregate
            else lines
        )

    def name_for(self, column: str) -> str:
        if self.aggregate:
            column = f"{self.aggregate[0]}ly {self.aggregate[1]} of {column}"
        name = (
            column
            if self.transform is TRANSFORMS["none"]
            else f"{self.transform.title} of {column}"
        )
        removed = [plural(len(self.periods), "season")] if self.periods else []
        if self.detrend:
            removed.append("trend")
        return f"{name}, less its {' and '.join(removed)}" if removed else name


def _without_season(period: float) -> Step:
    return Step(
        partial(remove_season, period=period),
        f"A season of {period:.8g} steps was removed.",
        call=("tsrs.remove_season", f"period={period!r}"),
    )
