"""Did it change after a date? `before_after`."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs.arrays import Mask, Seed
from tsrs.asking import sentences
from tsrs.asking.differences import each_posed, minus, separately
from tsrs.asking.estimation import Estimation, Posed
from tsrs.asking.presentation import Call, Headline, Part, Picture, View
from tsrs.columns import Columns, as_columns
from tsrs.dependence.missing import observed
from tsrs.dependence.patterns import best_split
from tsrs.errors import Caveat, InputError
from tsrs.formatting import capitalized, counted, literal, p_value, quoted, rounded, supported
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.result import Result, has_several, result_from, with_warnings
from tsrs.methods import Method, MethodLike
from tsrs.plots import style
from tsrs.plots.over_time import BAND, FIT, band, over_data, times_of
from tsrs.plots.style import Figure
from tsrs.series import FEWEST_VALUES
from tsrs.settings import setting
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.timeline.times import as_times, time_labels
from tsrs.transforms.ranges import bound

_PLACES = ("after the change", "before the change")


def before_after(
    x: ArrayLike,
    at: Any = None,
    statistic: StatisticLike = "mean",
    method: MethodLike = "auto",
    *,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> Result:
    """Estimate how much a statistic changed at a time: after, minus before.

    Each side is resampled on its own, so its spread and its memory may change too.

    Parameters
    ----------
    x : array_like
        A series or a table, with at least 10 values on each side.
    at : label, optional
        Where "after" starts: a date, a year, or another label of the index; without an index, a
        position. By default tsrs takes the time at which a step fits best, and warns that the
        p-value then flatters.
    statistic : str, statistic or function, default "mean"
        As for `estimate`.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    Result
        As from `difference`. Its ``parts`` are after and before.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.before_after(tsrs.load_sample("nile_flow"), 1899, rng=1)
    >>> round(result.value), [round(part.value) for part in result.parts]
    (-248, [850, 1098])
    """
    question = Change(as_statistic(statistic), at)
    result: Result = question.ask(
        x, method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


@dataclass(frozen=True)
class Change(Estimation):
    """After a time, minus before it. With None for the time, tsrs looks for one."""

    title: ClassVar[str] = "A change"
    wording: ClassVar[str] = "Did it change after a date?"
    remedy_for: ClassVar[Mapping[str, str]] = {"level_shift": "Measure the change"}

    statistic: Statistic
    at: Any = setting(
        None,
        title="First time after the change",
        help="Left out, it is where a step fits best.",
        unset="suggested by tsrs",
        names_data=True,
    )

    @property
    def null_value(self) -> float:
        return 0.0

    @property
    def always_draws(self) -> bool:
        return True  # It pairs the positions of two jackknives at random.

    def posed(self, data: Any, nan_policy: str) -> Posed:
        given = as_columns(data, None)
        is_after, has_values = self.rows_after(given), ~given.is_missing.all(axis=0)
        counts = [int(np.sum(side & has_values)) for side in (~is_after, is_after)]
        if min(counts) < FEWEST_VALUES:
            raise InputError(
                f"A change at {quoted(self.at)} leaves {counted(counts[0], 'value')} before it and "
                f"{counts[1]:,} after, but each side needs {FEWEST_VALUES}. Choose a time nearer "
                "the middle of the series."
            )
        sides = [_rows(given, side) for side in (is_after, ~is_after)]
        return each_posed(sides, self.statistic, nan_policy, _PLACES)

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        after, before = separately(posed, method, request, _PLACES)
        result = result_from(minus(after, before, ("after", "before"), request))
        return with_warnings(result, [_flatters(_start_of(posed))] if self.at is None else [])

    def headline(self, view: View) -> Headline:
        if len(view.result) > 1:
            return super().headline(view)
        change, test = view.focus, view.test
        parts = change.parts.values()
        after, before = (supported(part.value, sentences.margin(change)) for part in parts)
        lead = (
            f"From {_start_of([[part.problem] for part in parts])} on, the "
            f"{change.statistic.label}{sentences.of_name(change, view.subject)} is "
            f"{sentences.size(change)} {'higher' if change.value > 0 else 'lower'}: {after} "
            f"against {before}. The change has"
        )
        found = sentences.with_interval(lead, change, test, "change")
        if self.at is not None:
            return found
        p = p_value(change.p_value(test.value or 0, test.alternative))
        return found._replace(verdict=f"Had the time been chosen beforehand, that would give {p}.")

    def pictures(self, view: View) -> list[Picture]:
        if has_several(view.result) or view.focus.parts["after"].problem.data.values.ndim > 1:
            return super().pictures(view)
        return [Picture("change", _sides(view.focus, view.quantity), sets="at")]

    def described(self, view: View) -> str:
        return (
            f"{self._we_estimated(view)} before and after a time, from {view.focus.n:,} "
            "observations, and resampled each side on its own."
        )

    def call(self, method: str) -> Call:
        return Call("before_after", f"x, {literal(self.at)}, statistic, {method}")

    def parts(self, names: Sequence[str]) -> list[str]:
        return ["before", "after"] if len(names) == 1 else []

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        self.posed(data, "omit")  # It refuses a side that is too short.
        start = int(self.rows_after(as_columns(data, 1)).argmax())
        rows = slice(None, start) if name == "before" else slice(start, None)
        line = f"x = x.iloc[{rows.start or ''}:{rows.stop or ''}]  # {name} the change"
        return Part(data.iloc[rows], [line], self.statistic, name)

    def rows_after(self, given: Columns) -> Mask:
        n, at = given.values.shape[-1], self.at
        if at is None:
            return _after_best_step(given)
        index: Any = pd.RangeIndex(n) if given.row_labels is None else given.row_labels
        times, is_numbered = as_times(index), index.dtype.kind in "iuf"
        if isinstance(times, pd.DatetimeIndex):
            # Years and their parts can be named by their own numbers, as in 1983.5 or 198307.
            number = pd.to_numeric(str(at), errors="coerce") if is_numbered else 0
            if (number % 1 or number > 9999) and index.min() <= number <= index.max():
                return np.asarray(index >= number)
            if isinstance(at, tuple) and at in index:
                at = times[index.get_loc(at)]
            return np.asarray(times >= _as_date(at, times))
        try:
            if isinstance(times, pd.TimedeltaIndex):
                return np.asarray(times >= pd.Timedelta(at))
            if times is not None or (is_numbered and index.is_monotonic_increasing):
                return np.asarray(index >= float(at))
            return np.arange(n) >= int(np.flatnonzero(index == at)[0])
        except (ValueError, TypeError, IndexError):
            raise InputError(
                f"The time of the change must be a label like {quoted(index[n // 2])}, got "
                f"{quoted(at)}."
            ) from None


def _start_of(posed: Posed) -> str:
    """The first time after the change, as the series writes its times."""
    after, before = (group[0].data for group in posed)
    if (times := after.timeline.times) is None or before.timeline.times is None:
        return f"position {before.given.values.shape[-1]}"
    first = times[after.positions[:1]]
    if times.dtype.kind not in "Mmiuf":
        return quoted(first[0])
    return time_labels(before.timeline.times.append(times), first)[0]


def _as_date(at: Any, times: pd.DatetimeIndex) -> Any:
    if isinstance(at, pd.Period):
        at = as_times(pd.PeriodIndex([at]))[0]  # type: ignore[index]
    if isinstance(at, Real) and float(at).is_integer():
        at = f"{float(at):.0f}"
    try:
        if not isinstance(at, datetime.date | np.datetime64):
            # Only with the year first can a date not be misread.
            at = str(at) if re.match(r"\d{4}-\d\d-\d\d[ T]", str(at)) else bound(times, str(at))
        date: Any = pd.Timestamp(at)
    except ValueError:
        date = pd.NaT
    if pd.isna(date):
        example = time_labels(times, times[[times.size // 2]])[0]
        raise InputError(
            f"The time of the change must be a year or a date like {quoted(example)}, got "
            f"{quoted(at)}."
        )
    if date.tz is None:
        return date.tz_localize(times.tz, ambiguous=True, nonexistent="shift_forward")
    return date.tz_convert(times.tz)


def _after_best_step(given: Columns) -> Mask:
    """Of the first column."""
    known = observed(replace(given, absent=None).taking([0]), "omit")
    values, n = known.values, given.values.shape[-1]
    if values.size < 2 * FEWEST_VALUES:
        raise InputError(
            f"A change needs {FEWEST_VALUES} values on each side, but the series has only "
            f"{values.size}. Use a longer one."
        )
    start = known.positions[best_split(values, max(values.size // 10, FEWEST_VALUES))]
    steps = np.arange(n) if known.timeline.steps is None else known.timeline.steps
    return np.asarray(steps >= start)


def _rows(given: Columns, kept: Mask) -> Columns:
    """Those rows. One series without an index keeps its positions, for messages to name."""
    if given.row_labels is None and not given.is_table:
        given = replace(given, row_labels=pd.RangeIndex(kept.size))
    return given.rows(kept)


def _flatters(start: str) -> Caveat:
    return Caveat(
        "chosen_date",
        f"tsrs chose {start} because the level differs most there, so the change and its p-value "
        "flatter: even a series with no change has such a time.",
        "Give a time that you know from elsewhere, such as that of a decision.",
        detail=start,
    )


def _sides(result: Estimate, name: str) -> Figure:
    """Draw each side's level. A statistic that is no level is only written out."""
    after, before = result.parts.values()
    sides, traces, notes = [before.problem.data, after.problem.data], [], []
    for part, side, anchor in zip((before, after), sides, ("right", "left"), strict=True):
        ends, (low, high) = times_of(side)[[0, -1]], part.confidence_interval
        word = "before" if part is before else "after"
        if _is_a_level(part):
            traces += [
                band(ends, np.full(2, low), np.full(2, high), f"{word}: interval", BAND),
                style.line(ends, np.full(2, part.value), word, FIT),
            ]
        text = f"<b>{word}: {rounded(part.value, result.standard_error)}</b>"
        above = {"yref": "paper", "yanchor": "bottom", "xanchor": anchor, "borderpad": 4}
        notes.append(style.label(text, times_of(sides[1])[0], 1, style.INDIGO, **above))
    title = style.literal(capitalized(f"{result.statistic.label} on each side"))
    figure = over_data(title, sides, traces, name)
    cut = style.vertical(times_of(sides[1])[0], {"color": style.ORANGE, "width": 2})
    figure["layout"] |= {"shapes": [cut], "annotations": notes, "hovermode": "x"}
    figure["layout"]["margin"]["t"] = 60
    return figure


def _is_a_level(part: Estimate) -> bool:
    """Whether it moves along when the series is shifted."""
    statistic, x = part.statistic, part.problem.x
    if statistic.weighs_time or not statistic.defines_influence:
        return False
    return bool(
        np.isclose(statistic.of_series(x + x.std()) - part.value, x.std(), rtol=1e-3, atol=0)
    )
