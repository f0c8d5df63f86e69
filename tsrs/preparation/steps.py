"""The steps between a column as read and the series that is analyzed."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple, Self

import pandas as pd

from tsrs import checks
from tsrs.dependence.adjustment import remove_season, remove_trend
from tsrs.dependence.interpolation import interpolate
from tsrs.design.seasons import MOST_SEASONS
from tsrs.errors import InputError
from tsrs.formatting import plural
from tsrs.timeline.steps import Timeline
from tsrs.timeline.words import every
from tsrs.transforms.aggregation import SUMMARIES
from tsrs.transforms.logs import TRANSFORMS, Transform, logarithms
from tsrs.transforms.stepping import changes

_NO_TIMES = Timeline(None)
# What one column may take in place of the steps of all.
OWN_STEPS = (*TRANSFORMS, *SUMMARIES, "keep-season", "keep-trend")


class Step(NamedTuple):
    """What is done, how to say it, and how to write it for a series or a table in ``{x}``."""

    apply: Callable[["pd.Series[float]"], "pd.Series[float]"]
    sentence: str
    of_series: str
    of_table: str = ""


@dataclass(frozen=True)
class Preparation:
    """The steps to take. Their order is fixed, so a set of choices names one series."""

    transform: Transform = field(default=TRANSFORMS["none"])
    interpolate: bool = False
    periods: tuple[float, ...] = ()
    detrend: bool = False
    # The period to gather the values by, and how. That comes first, and works on all the columns.
    aggregate: tuple[str, str] | None = None
    # For a statistic that sums the changes again, and so needs the move across a hole too.
    spans_holes: bool = False
    # Whether the seasons and the trend stay in the data, for the question's model to fit.
    in_model: bool = False

    def __post_init__(self) -> None:
        if len(self.periods) > MOST_SEASONS:
            raise InputError(
                f"At most {MOST_SEASONS} seasons can be removed, got {len(self.periods):,}."
            )

    @property
    def adjusts(self) -> bool:
        return (bool(self.periods) or self.detrend) and not self.in_model

    def but(self, step: str) -> Self:
        """With one of `OWN_STEPS` in place of the choice of its kind."""
        checks.one_of(step, "step of a column", OWN_STEPS)
        if step in TRANSFORMS:
            return replace(self, transform=TRANSFORMS[step])
        if step in SUMMARIES:
            return replace(self, aggregate=self.aggregate and (self.aggregate[0], step))
        return replace(self, periods=()) if step == "keep-season" else replace(self, detrend=False)

    def steps(self, timeline: Timeline = _NO_TIMES) -> list[Step]:
        """After any aggregation. The timeline only lends them its words."""
        in_order = [
            (self.transform.log, _LOG),
            (self.interpolate, _INTERPOLATE),
            *((self.adjusts, _without_season(period, timeline)) for period in self.periods),
            (self.transform.difference, _SPANNING if self.spans_holes else _DIFFERENCE),
            (self.detrend and self.adjusts, _DETREND),
        ]
        return [step for is_taken, step in in_order if is_taken]

    def apply(self, x: "pd.Series[float]") -> "pd.Series[float]":
        for step in self.steps():
            x = step.apply(x)
        return x

    def sentences(self, timeline: Timeline) -> list[str]:
        sentences = [step.sentence for step in self.steps(timeline)]
        if self.aggregate:
            period, summary = self.aggregate
            taken = "last value" if summary == "last" else summary
            sentences.insert(0, f"The {taken} of each {period} was taken.")
        return sentences

    def code(self, variable: str, is_table: bool) -> list[str]:
        forms = ((step.of_table if is_table else "") or step.of_series for step in self.steps())
        return [f"{variable} = {form.format(x=variable)}" for form in forms]

    def name_for(self, column: str) -> str:
        if self.aggregate:
            period, summary = self.aggregate
            column = f"{'dai' if period == 'day' else period}ly {summary} of {column}"
        name = (
            column
            if self.transform is TRANSFORMS["none"]
            else f"{self.transform.title} of {column}"
        )
        removed = [plural(len(self.periods), "season")] if self.periods else []
        if self.detrend:
            removed.append("trend")
        return f"{name}, less its {' and '.join(removed)}" if self.adjusts else name


def _without_season(period: float, timeline: Timeline) -> Step:
    return Step(
        partial(remove_season, period=period),
        f"A season that comes {every(period, timeline)} was removed.",
        f"tsrs.remove_season({{x}}, period={period!r})",
        f"{{x}}.apply(tsrs.remove_season, period={period!r})",
    )


_LOG = Step(logarithms, "Logarithms were taken.", "np.log({x})")
# Filling before a column's first value or after its last would invent a past or a future.
_INSIDE = ".where({x}.ffill().notna() & {x}.bfill().notna())"
_INTERPOLATE = Step(
    lambda x: interpolate(x).where(x.ffill().notna() & x.bfill().notna()),
    "Gaps were filled with their conditional means under an autoregression.",
    "tsrs.interpolate({x})" + _INSIDE,
    "{x}.apply(tsrs.interpolate)" + _INSIDE,
)
_DIFFERENCE = Step(changes, "First differences were taken.", "tsrs.changes({x})")
_SPANNING = Step(
    lambda x: x - x.ffill().shift(),
    "First differences were taken, across any hole too.",
    "{x} - {x}.ffill().shift()",
)
_DETREND = Step(
    remove_trend,
    "A linear trend was removed, keeping the mean.",
    "tsrs.remove_trend({x})",
    "{x}.apply(tsrs.remove_trend)",
)
