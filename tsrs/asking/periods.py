"""The same answer in successive stretches of the data."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.asking import sentences
from tsrs.columns import Columns
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError, errors_at
from tsrs.formatting import label_text, p_value, quoted
from tsrs.inference import stability
from tsrs.inference.diagnostics.level import place_of
from tsrs.inference.estimate import Estimate
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.inference.result import Result, estimates_in, has_several
from tsrs.lazy import lazy
from tsrs.plots.periods import over_periods
from tsrs.plots.style import Figure
from tsrs.series import FEWEST_VALUES
from tsrs.timeline.times import as_times

if TYPE_CHECKING:
    import plotly.graph_objects as go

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
    """Each stretch is resampled on its own. Of several values, it speaks of the first."""

    _whole: Estimate
    # How many values the whole answer has, for which its test allows.
    _siblings: int
    # Those of the value that it speaks of, and where each begins among the whole's values.
    _spoken: tuple[Estimate, ...]
    _names: tuple[str, ...]
    _borders: Ints

    def plot(self) -> "go.Figure":
        import plotly.graph_objects as go  # It is slow to load.

        return go.Figure(self._figure).update_layout(template="none")

    @property
    def _figure(self) -> Figure:
        by_chance = [_by_chance(each) for each in self._spoken]
        return over_periods(self._whole, self._spoken, by_chance, self._borders)

    @lazy
    def _p_value(self) -> float:
        problem, count = self._whole.problem, len(self._spoken)
        assert self._whole.source is not None
        found = problem.stability(count)
        if (p := found[self._whole.source[1]] if found else None) is None:
            values = np.array([each.value for each in self._spoken])
            # An uneven interval counts by the side that faces the other stretches.
            sides = (values < np.median(values)).astype(np.intp)
            ends = [_by_chance(e, 0.95)[side] for e, side in zip(self._spoken, sides, strict=True)]
            p = stability.of_estimates(values, np.abs(ends - values) / 1.96)
        return min(p * self._siblings, 1.0)

    @property
    def _unstable(self) -> tuple[Caveat, ...]:
        if self._p_value >= stability.SIGNIFICANT:
            return ()
        return (
            stability.unstable(
                self._whole.statistic.label, self._whole.problem.data, len(self._spoken)
            ),
        )

    @property
    def _sentence(self) -> str:
        p, whole, latest = self._p_value, self._whole, self._spoken[-1]
        finding = "differ by more than chance would give"
        if p >= stability.SIGNIFICANT:
            finding = "may differ" if p < _DOUBTFUL else "differ no more than chance would give"
        of = "" if whole.label is None else f" of {quoted(label_text(whole.label))}"
        value, ends = sentences.written(latest)
        return (
            f"The {len(self._spoken)} stretches {finding} ({p_value(p)}). In the "
            f"latest, {self._names[-1]}, the {whole.statistic.label}{of} is "
            f"{f'{value} {latest.unit}'.rstrip()} ({ends})."
        )

    def _lines(self) -> list[tuple[str, str]]:
        return [("over time", self._sentence), *super()._lines()]


def by_period(asked: "Asked", result: Result, count: int | None) -> Periods:
    """``result`` is the answer to what was asked, or one of its values."""
    question, request = asked.question, asked.request
    if not question.has_periods:
        raise InputError(
            "This question has no answer by period. Ask for a number, a straight trend, a "
            "regression or a paired comparison; for a forecast, use backtest."
        )
    whole = estimates_in(result)[0]
    is_picked = not has_several(result) and whole.label is not None
    table = question.in_stretches(asked.data, whole if is_picked else None)
    data = whole.problem.data
    borders = stability.borders(whole.n, count := _checked(count, whole))
    names, stretches = _names(data, borders), _stretch_of_each_row(table, data, borders)
    seeds, found, spoken = np.random.SeedSequence(request.seed).generate_state(count), [], []
    for which, (name, seed) in enumerate(zip(names, seeds.tolist(), strict=True)):
        with errors_at(f"In the stretch {name}"):
            posed = question.posed(_part(table, stretches == which), asked.nan_policy)
            own = estimates_in(question.result(posed, asked.method, replace(request, seed=seed)))
        spoken.append(_like(whole, own))
        if is_picked:
            found.append(replace(spoken[-1], label=name))
        else:
            found += [replace(each, label=_label(name, each.label)) for each in own]
    found = _side_by_side(found, count, request.seed, request.n_resamples)
    about = whole, asked.size, tuple(spoken), names, borders
    return Periods(tuple(found), False, *about, _asked=asked.of(whole))


def over_time(asked: "Asked", whole: Estimate) -> OverTime:
    """For a page or a report, which give the whole's warnings and not those of each stretch."""
    unchecked = asked._replace(request=replace(asked.request, diagnose=False))
    try:
        found = by_period(unchecked, Result((whole,), True), None)
    except InputError as error:
        return OverTime(str(error))
    return OverTime(found._sentence, found._figure, found._unstable)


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
    """By its time, since the rows may be in any order, and hold more than the values used."""
    starts = data.positions[borders[1:-1]]
    if data.timeline.clock is None or (times := as_times(table.row_labels)) is None:
        return np.searchsorted(starts, np.arange(table.values.shape[-1]), "right")
    assert data.timeline.times is not None
    return np.asarray(data.timeline.times[starts].searchsorted(times, "right"))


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


def _side_by_side(found: list[Estimate], count: int, seed: int, resamples: int) -> list[Estimate]:
    """With as many replicates each. A jackknife's positions are paired at random."""
    is_even = found[0].method.is_bootstrap and len({e.replicates.size for e in found}) == 1
    shares = np.random.default_rng(seed).random((count, 0 if is_even else resamples))

    def replicates(place: int, each: Estimate) -> Floats:
        picks = shares[place * count // len(found)] * each.replicates.size
        return each.replicates if is_even else each.replicates[picks.astype(np.intp)]

    return [
        replace(each, replicates=replicates(place, each), leave_out_values=None, seed=seed)
        for place, each in enumerate(found)
    ]


def _by_chance(each: Estimate, level: float | None = None) -> ConfidenceInterval:
    """The interval under a short memory, with no allowance for the drift that is in question."""
    level = level or each.confidence_level
    if scenarios := each.intervals.scenarios(level):
        return ConfidenceInterval(scenarios[1].low, scenarios[1].high)
    ends = each.value + (each.intervals.ends(level) - each.value) / each.widening
    return ConfidenceInterval(*ends.tolist())
