"""The same answer in successive stretches of the data."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Ints, equal_borders
from tsrs.asking import sentences
from tsrs.columns import Columns
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError, errors_at
from tsrs.formatting import label_text, p_value, quoted
from tsrs.inference import stability
from tsrs.inference.diagnostics.level import place_of
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import side_by_side
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.inference.result import Result, estimates_in, has_several
from tsrs.plots.periods import over_periods
from tsrs.plots.style import Figure
from tsrs.series import FEWEST_VALUES
from tsrs.timeline.times import as_times

if TYPE_CHECKING:
    from tsrs.asking.question import Asked

_MOST_STRETCHES = 100
# Between this p-value and `stability.SIGNIFICANT`, the test is too rough to say.
_DOUBTFUL = 0.05


class OverTime(NamedTuple):
    """Whether a value holds over time; or with no figure, why that cannot be told."""

    sentence: str
    figure: Figure | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Periods(Result):
    """Each stretch is resampled on its own. Of several values, it speaks of one."""

    _over_time: OverTime

    def _figure(self) -> Figure | None:
        return self._over_time.figure

    def _lines(self) -> list[tuple[str, str]]:
        return [*super()._lines(), ("over time", self._over_time.sentence)]


def by_period(asked: "Asked", result: Result, count: int | None) -> Periods:
    """``result`` is the answer to what was asked, or one of its values."""
    if not asked.question.has_periods:
        raise InputError(
            "This question has no answer by period. Ask for a number, a straight trend, a "
            "regression or a paired comparison; for a forecast, use backtest."
        )
    values, request = estimates_in(result), asked.request
    # It speaks of the usual value, unless a shorter column sets the span.
    whole = min(
        (values[asked.question.choices(result)[1] % len(values)], *values), key=lambda e: e.n
    )
    if has_several(result):
        stretches = _in_stretches(asked, whole, count, is_alone=False)
        spoken = [replace(_like(whole, own), label=name) for name, own in stretches]
        groups = [[replace(e, label=_label(name, e.label)) for e in own] for name, own in stretches]
    else:
        spoken = of_one_value(asked, whole, count)
        groups = [[each] for each in spoken]
    found = tuple(
        replace(each, replicates=replicates, leave_out_values=None, seed=request.seed)
        for each, replicates in zip(chain(*groups), side_by_side(groups, request), strict=True)
    )
    return Periods(found, False, judged(whole, spoken, asked.size), _asked=asked.of(whole))


def of_one_value(asked: "Asked", whole: Estimate, count: int | None) -> list[Estimate]:
    """Its estimate in each stretch, labelled by that."""
    stretches = _in_stretches(asked, whole, count, is_alone=whole.label is not None)
    return [replace(_like(whole, own), label=name) for name, own in stretches]


def judged(whole: Estimate, stretches: Sequence[Estimate], values: int) -> OverTime:
    """The test allows for how many ``values`` the whole answer has."""
    count, latest, label = len(stretches), stretches[-1], whole.statistic.label
    p = min(_p_value(whole, stretches) * values, 1.0)
    differ, finding = p < stability.SIGNIFICANT, "differ by more than chance would give"
    if not differ:
        finding = "may differ" if p < _DOUBTFUL else "differ no more than chance would give"
    of = "" if whole.label is None else f" for {quoted(label_text(whole.label))}"
    value, ends = sentences.written(latest)
    sentence = (
        f"The {count} stretches {finding} ({p_value(p)}). In the latest, {latest.label}, the "
        f"{whole.title}{',' * bool(whole.qualifier)}{of} is "
        f"{f'{value} {latest.unit}'.rstrip()} ({ends})."
    )
    by_chance = [_by_chance(each, each.confidence_level) for each in stretches]
    figure = over_periods(whole, stretches, by_chance, equal_borders(whole.n, count))
    caveats = (stability.unstable(label, whole.problem.data, count),) if differ else ()
    return OverTime(sentence, figure, caveats)


def _p_value(whole: Estimate, stretches: Sequence[Estimate]) -> float:
    assert whole.source is not None
    found = whole.problem.stability(len(stretches))
    if found and (p := found[whole.source[1]]) is not None:
        return p
    values = np.array([each.value for each in stretches])
    # An uneven interval counts by the side that faces the other stretches.
    sides = (values < np.median(values)).astype(np.intp)
    ends = [_by_chance(each, 0.95)[side] for each, side in zip(stretches, sides, strict=True)]
    return stability.of_estimates(values, np.abs(ends - values) / 1.96)


def _in_stretches(
    asked: "Asked", whole: Estimate, count: int | None, is_alone: bool
) -> list[tuple[str, tuple[Estimate, ...]]]:
    """The name of each stretch and its estimates, from a seed of its own."""
    question, data = asked.question, whole.problem.data
    table = question.in_stretches(asked.data, whole if is_alone else None)
    borders = equal_borders(whole.n, count := _checked(count, whole))
    stretch_of_row, found = _stretch_of_each_row(table, data, borders), []
    requests = asked.request.for_each_of(count)
    for which, (name, request) in enumerate(zip(_names(data, borders), requests, strict=True)):
        with errors_at(f"In the stretch {name}"):
            posed = question.posed(_part(table, stretch_of_row == which), asked.nan_policy)
            result = question.result(posed, asked.method, request)
        found.append((name, estimates_in(result)))
    return found


def _checked(count: int | None, whole: Estimate) -> int:
    if count is None:
        count = stability.usual_count(whole.n, whole.statistic)
        if count < 2:
            raise InputError(
                f"The series is too short to compare stretches: the {whole.statistic.label} needs "
                f"{whole.statistic.shortest_stretch:,} values in each of two, but there are "
                f"{whole.n:,} in all."
            )
    count = checks.whole(count, "n, the number of stretches,", 2, _MOST_STRETCHES)
    if whole.n < count * FEWEST_VALUES:
        raise InputError(
            f"Each stretch needs {FEWEST_VALUES} values, so {whole.n:,} make at most "
            f"{whole.n // FEWEST_VALUES:,} stretches, not {count:,}. Ask for fewer."
        )
    return count


def _names(data: Observed, borders: Ints) -> tuple[str, ...]:
    def time(place: int) -> str:
        return place_of(int(data.positions[place]), data.timeline.times)[0]

    return tuple(f"{time(a)} to {time(b - 1)}" for a, b in pairwise(borders.tolist()))


def _stretch_of_each_row(table: Columns, data: Observed, borders: Ints) -> Ints:
    """By its time, since the rows may be in any order. It is −1 outside the span of the values."""
    edges = data.positions[np.append(borders[:-1], -1)]
    own: Any = np.arange(table.values.shape[-1])
    marks: Any = edges
    if data.timeline.clock is not None and (times := as_times(table.row_labels)) is not None:
        assert data.timeline.times is not None
        own, marks = times, data.timeline.times[edges]
    return np.where(own > marks[-1], -1, marks[:-1].searchsorted(own, "right") - 1)


def _part(table: Columns, kept: Any) -> Columns:
    part = table.rows(kept)
    if part.row_labels is None or as_times(table.row_labels) is not None:
        return part
    # A few row numbers on their own could be taken for years.
    return replace(part, row_labels=pd.RangeIndex(part.row_labels.size))


def _like(whole: Estimate, found: tuple[Estimate, ...]) -> Estimate:
    """A column that was taken alone has lost its name from its labels."""
    assert whole.source is not None
    return next((e for e in found if e.label == whole.label), None) or found[whole.source[1]]


def _label(name: str, own: Hashable | None) -> Hashable:
    return name if own is None else (name, *own) if isinstance(own, tuple) else (name, own)


def _by_chance(each: Estimate, level: float) -> ConfidenceInterval:
    """The interval under a short memory, with no allowance for the drift that is in question."""
    if scenarios := each.intervals.scenarios(level):
        return ConfidenceInterval(scenarios[1].low, scenarios[1].high)
    ends = each.value + (each.intervals.ends(level) - each.value) / each.widening
    return ConfidenceInterval(*ends.tolist())
