"""Did it change after a date? `before_after`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from tsrs.arrays import Seed
from tsrs.asking.estimation import Estimation
from tsrs.asking.presentation import Call, Headline, Part, Picture, Remedy, View
from tsrs.asking.terms import WithTerms, season_remedies, season_setting
from tsrs.columns import Columns, as_columns, side_by_side
from tsrs.design.terms import Line, checked_trend
from tsrs.errors import Caveat, InputError, errors_at
from tsrs.formatting import joined, literal
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result, has_several
from tsrs.methods import Method, MethodLike
from tsrs.methods.auto import drift
from tsrs.questions.change import dates, pictures, words
from tsrs.questions.change.choice import Terms
from tsrs.questions.change.posing import PosedChange, Subject
from tsrs.questions.change.resampling import estimates_of
from tsrs.questions.change.result import ChangeResult
from tsrs.series import FEWEST_VALUES
from tsrs.settings import setting
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.timeline.times import for_an_axis

_MOST_CONTROLS = 200


def before_after(
    x: ArrayLike,
    at: Any = None,
    statistic: StatisticLike = "mean",
    method: MethodLike = "auto",
    *,
    season: Any = "auto",
    trend: bool | str = "auto",
    controls: ArrayLike | None = None,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> ChangeResult:
    """Estimate how much a series changed at a time: what happened, less what was to be expected.

    The season, the trend and the controls are fitted together with the change. Where the series
    wanders, the expectation is a forecast from before. A change is no proof of its cause.

    Parameters
    ----------
    x : array_like
        A series or a table, with at least 10 values before the change. After it, a mean needs one
        value, and any other statistic 10.
    at : label, optional
        Where "after" starts: a date, a year, or another label of the index; without an index, a
        position. By default tsrs searches for the time at which the statistic changes most, and
        the interval and the p-value allow for that search.
    statistic : str, statistic or function, default "mean"
        As for `estimate`. Any but a mean is compared between the two sides, net of the terms.
    season : "auto", None, "day", "week", "year", a period in steps, or a list of those
    trend : "auto", True or False
        Whether to fit a line. False also rules out wandering, and so with ``season=None`` gives
        the plain difference of the two sides.
    controls : array_like, optional
        Up to 200 series that explain ``x``, and that the change did not touch. Those with dates
        are aligned by date.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    Result
        Its ``model`` says what was allowed for. It also has ``at`` and ``at_interval``; the Series
        ``expected`` and ``net``; the results ``relative`` and ``total``; and as ``parts``, the
        results after and before, or for a mean with terms, after and expected.

    References
    ----------
    Box and Tiao (1975). Intervention analysis with applications to economic and environmental
    problems. Journal of the American Statistical Association 70, 70–79.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.before_after(tsrs.load_sample("nile_flow"), 1899, rng=1)
    >>> round(result.value), [round(part.value) for part in result.parts]
    (-248, [850, 1098])
    >>> round(result.relative.value, 2), tsrs.before_after(tsrs.load_sample("nile_flow")).at
    (-0.23, Timestamp('1899-01-01 00:00:00'))
    """
    data, names = (x, None) if controls is None else _with_controls(x, controls)
    question = Change(as_statistic(statistic), at, season, checked_trend(trend), names)
    result: ChangeResult = question.ask(
        data, method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


def _with_controls(x: Any, controls: Any) -> tuple[Columns, tuple[Any, ...]]:
    """One table of both, on the times that all have, and the controls' names in it."""
    own = as_columns(x, None)
    with errors_at("The controls"):
        others = as_columns(controls, None)
    ours, theirs = own.labels("x"), others.labels("control")
    theirs = [f"{name} (control)" if name in ours else name for name in theirs]
    return side_by_side([own, others], [*ours, *theirs]).in_shared_rows(), tuple(theirs)


@dataclass(frozen=True)
class Change(WithTerms, Estimation):
    """After a time, less what was to be expected. With None for the time, tsrs looks for one."""

    title: ClassVar[str] = "A change"
    wording: ClassVar[str] = "Did it change after a date?"
    remedy_for: ClassVar[Mapping[str, str]] = {
        "level_shift": "Measure the change",
        "unstable": "Find when it changed",
    }
    takes_any_range: ClassVar[bool] = False
    all_clear: ClassVar[str] = (
        "Besides its terms, tsrs found no trend, season, shift, burn-in or stuck value."
    )

    statistic: Statistic
    at: Any = setting(
        None,
        title="First time after",
        help="Left out, tsrs searches for it.",
        unset="searched for",
        names_data=True,
    )
    season: Any = season_setting()
    trend: str = setting(
        "auto",
        options={"auto": "Automatic", "line": "Straight line", "none": "None, nor wandering"},
        title="Trend",
        help="What would have gone on without the change.",
    )
    on: Any = setting(
        None,
        title="Controls",
        help="Columns that explain the series, and that the change did not touch.",
        names_columns=True,
    )

    @property
    def null_value(self) -> float:
        return 0.0

    @property
    def always_draws(self) -> bool:
        return True  # It pairs the positions of two jackknives at random.

    def remedies(self, caveat: Caveat) -> list[Remedy]:
        if caveat.code in ("trend", "unit_root") and self.trend == "none":
            return [Remedy("Allow for it", {"trend": "auto"})]
        if caveat.code == "trend":
            return [Remedy("Allow for a trend", {"trend": "line"})]
        return season_remedies(caveat, self.season)

    def posed(self, data: Any, nan_policy: str) -> PosedChange:
        given, controls = self._apart(as_columns(data, None))
        if self.statistic.n_columns not in (1, None):
            as_columns(given, self.statistic.n_columns).require_amounts()
        subject = Subject(given, controls, self.statistic, nan_policy)
        return PosedChange.of(subject, self.at, Terms(self.season, self.trend))

    def problems(self, posed: PosedChange) -> list[Problem]:
        return posed.effects or super().problems(posed.sides)

    def _apart(self, table: Columns) -> tuple[Columns, Columns | None]:
        """The columns that are asked about, and the controls."""
        is_control = self.controls_among(table)
        if not is_control.any():
            return table, None
        if is_control.sum() > _MOST_CONTROLS:
            raise InputError(f"At most {_MOST_CONTROLS} controls can be given. Pass fewer.")
        own, controls = (
            table.taking(np.flatnonzero(m).tolist()) for m in (~is_control, is_control)
        )
        replace(
            table, categorical=tuple(set(table.categorical) & set(controls.names))
        ).require_amounts()
        if own.values.ndim == 1:
            own = replace(own, is_table=False, dtypes=None, name=own.names[0])
        return own, controls

    def result(self, posed: PosedChange, method: Method, request: Request) -> Result:
        with drift.left_out():
            found = tuple(estimates_of(posed, method, request, self.trend))
        return ChangeResult(found, found[0].label is None, posed)

    def scope(self, result: Result) -> str:
        return "the average change over the time after, not its cause"

    def headline(self, view: View) -> Headline:
        return words.headline(view, super().headline)

    def pictures(self, view: View) -> list[Picture]:
        result: ChangeResult = view.result
        posed = result._posed
        if has_several(result) or (posed.net.values.ndim > 1 and not posed.effects):
            return super().pictures(view)
        expectation, steps = next(iter(posed.expectations.values())), result._plausible_steps
        axis = for_an_axis(posed.timeline.times)
        doubt = () if steps is None else steps if axis is None else axis.to_numpy()[steps]
        if not posed.effects:
            figure = pictures.sides(view.focus, expectation, posed.net.values, view.quantity, doubt)
            return [Picture("change", figure, sets="at")]
        is_lone = self.trend == "line" and expectation.words == (Line().words(posed.timeline),)
        return [
            Picture(
                "change", pictures.paths(expectation, view.quantity, doubt, is_lone), 290, "at"
            ),
            Picture("gap", pictures.gap(expectation, view.focus), 190, is_reported=True),
        ]

    def tables(self, view: View) -> dict[str, Any]:
        if has_several(view.result):
            return super().tables(view)
        return {"": words.table(view)}

    def described(self, view: View) -> str:
        posed: PosedChange = view.result._posed
        names = [name for name in view.names if name not in map(str, self.named_columns)]
        terms = joined(list(dict.fromkeys(view.focus.terms)))
        how = "resampled each side on its own"
        if posed.effects:
            wanders = any(each.fitted.wanders for each in posed.expectations.values())
            expected = "a forecast from before" if wanders else "what was to be expected"
            how = f"compared what happened with {expected}"
        fitted = f" The change was fitted together with {terms}." if terms else ""
        searched = " The search for the time was repeated on series with no change."
        return (
            f"{self._we_estimated(view._replace(names=names))} before and after a time, from "
            f"{view.focus.n:,} observations, and {how}.{fitted}{searched * (self.at is None)}"
        )

    def call(self, method: str) -> Call:
        return Call("before_after", self.arguments(f"{literal(self.at)}, statistic, {method}"))

    def parts(self, names: Sequence[str]) -> list[str]:
        return ["before", "after"] if len(set(names) - set(self.named_columns)) == 1 else []

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        posed = self.posed(data, "omit")
        start = int(np.argmax(dates.steps_of(posed.net, posed.timeline) >= posed.start))
        rows = slice(None, start) if name == "before" else slice(start, None)
        series, code = data, []
        if posed.net.values.shape != np.shape(data) or not np.array_equal(
            posed.net.values, data, True
        ):
            keywords = "diagnose=False" + ', nan_policy="omit"' * has_gaps
            code = [f"x = {self.call(repr('iid')).written(keywords)}.net"]
            series = (data if data.ndim == 1 else data.iloc[:, 0]).copy()
            series[:], name = posed.net.values, f"{name}, net"
        if series.iloc[rows].count() < FEWEST_VALUES:
            raise InputError(
                f"The time after the change has fewer than the {FEWEST_VALUES} values that this "
                "page needs. Work on the time before."
            )
        line = (
            f"x = x.iloc[{rows.start or ''}:{rows.stop or ''}]  # {name.split(',')[0]} the change"
        )
        return Part(series.iloc[rows], [*code, line], self.statistic, name)
