"""The fits of a change that all methods share."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Mask
from tsrs.asking.differences import each_posed
from tsrs.asking.estimation import Posed
from tsrs.columns import Columns
from tsrs.dependence.missing import observed
from tsrs.design.design import Design
from tsrs.design.seasons import Season
from tsrs.design.terms import Control, Line
from tsrs.errors import InputError, errors_at
from tsrs.formatting import counted, quoted
from tsrs.inference.problem import Problem
from tsrs.questions.change import dates
from tsrs.questions.change.choice import Column, Terms
from tsrs.questions.change.effect import problem_of
from tsrs.questions.change.expectation import Expectation
from tsrs.questions.change.search import Scan, Search, scan_of_level, scans_of_statistic
from tsrs.series import FEWEST_VALUES, is_constant, require_moderate_scale, require_varying
from tsrs.statistics import Statistic
from tsrs.statistics.design_fit import DesignFit
from tsrs.statistics.level_and_spread import Mean
from tsrs.timeline.steps import Timeline

PLACES = ("after the change", "before the change")


@dataclass(frozen=True, eq=False)
class Subject:
    """The columns that a change is asked of, and the controls on the same rows."""

    given: Columns
    controls: Columns | None
    statistic: Statistic
    nan_policy: str

    @property
    def is_of_mean(self) -> bool:
        return isinstance(self.statistic, Mean)

    @property
    def places(self) -> list[list[int]]:
        """The columns of each series that gets a fit. A mean of two takes their difference."""
        count = len(self.given.names)
        is_paired = self.is_of_mean and self.statistic.n_columns == 2
        return [list(range(count))] if is_paired else [[place] for place in range(count)]

    def naming(self, places: list[int]) -> AbstractContextManager[None]:
        is_only = len(self.places) == 1
        return nullcontext() if is_only else errors_at(f"In column {quoted(self.name(places))}")

    def name(self, places: list[int]) -> Hashable:
        return self.given.names.tolist()[places[0]]  # type: ignore[no-any-return]

    def column(self, places: list[int]) -> Column:
        """On the rows that it and the controls have. Every column keeps the table's timeline."""
        given, controls = self.given, self.controls
        rows = np.atleast_2d(given.values)[places]
        if controls is not None:
            rows = np.vstack([rows, controls.values])
        # A time that only other columns have is no missing value of this one.
        is_due = ~np.isnan(rows) | (False if given.absent is None else given.absent[places[:1]])
        policy = "omit" if self.nan_policy == "raise" and is_due.all() else self.nan_policy
        names = [given.labels("x")[place] for place in places]
        names += [] if controls is None else controls.names.tolist()
        table = replace(
            given,
            values=rows if len(rows) > 1 else rows[0],
            dtypes=pd.Series(np.dtype(float), names, dtype=object) if len(rows) > 1 else None,
            absent=None,
        )
        data = observed(table, policy, None, self.statistic.is_of_level)
        values = np.atleast_2d(data.values)
        require_moderate_scale(values)
        y = self.statistic.to_resample(values[:2]) if len(places) > 1 else values[0]
        if not (np.isnan(rows) & ~is_due).any():
            data = data._replace(gaps=data.timeline.gaps())
        steps, first = data.time_in_steps.astype(float), len(places)
        terms = (
            Control(name, steps, each)
            for name, each in zip(names[first:], values[first:], strict=True)
        )
        return Column(data._replace(values=y), tuple(terms))

    def takes_terms(self, column: Column) -> bool:
        """Beside others, a constant or a column of 0 and 1 is a mark, and stays as it is."""
        y = column.data.values
        if self.statistic.n_columns == 1 or self.is_of_mean or len(self.places) == 1:
            require_varying(y, "The series")
            return True
        return not is_constant(y) and not np.isin(y, (0, 1)).all()

    def less(self, parts: Sequence[tuple[list[int], Column, Floats]]) -> Columns:
        """The table, with something taken from the values of some columns."""
        values, dtypes = np.atleast_2d(self.given.values).copy(), self.given.dtypes
        dtypes = None if dtypes is None else dtypes.copy()
        for (place, *_), (data, _), taken in (each for each in parts if each[2].any()):
            by_step = data.timeline.by_step(np.full(values.shape[1], np.nan))
            by_step[data.positions] = taken
            values[place] -= data.timeline.by_row(by_step)
            if dtypes is not None:
                dtypes.iloc[place] = np.dtype(float)
        return replace(self.given, values=values.reshape(self.given.values.shape), dtypes=dtypes)


@dataclass(frozen=True, eq=False)
class PosedChange:
    """A change at a step of the timeline. Either its sides or its effects are resampled."""

    subject: Subject
    timeline: Timeline
    start: int
    search: Search | None
    # By the place of its column in the table.
    expectations: dict[int, Expectation]
    # The series, net of its terms; and of that, after and before.
    net: Columns
    sides: Posed
    effects: list[Problem]

    @classmethod
    def of(cls, subject: Subject, at: Any, terms: Terms) -> "PosedChange":
        given, statistic = subject.given, subject.statistic
        timeline = Timeline.of(given.row_labels)
        steps, columns = dates.steps_of(given, timeline), []
        for places in subject.places:
            with subject.naming(places):
                if subject.takes_terms(column := subject.column(places)):
                    columns.append((places, column))
        search, settled = None, [terms] * len(columns)
        if at is None:
            search, settled = _searched(subject, columns, terms)
        is_after = dates.rows_from(at, given) if search is None else steps >= search.best
        _require_sides(subject, at, ~given.is_missing.all(axis=0), is_after)
        start, found = int(steps[is_after].min()), {}
        for (places, column), own in zip(columns, settled, strict=True):
            with subject.naming(places):
                _require_sides(subject, at, np.True_, column.data.positions >= start)
                # Only a mean has a forecast. Any other statistic of a walk gets its warning.
                own = own if subject.is_of_mean else own._replace(wanders=False)
                before = int(np.searchsorted(column.data.positions, start))
                found[places[0]] = Expectation.of(column, before, own)
        taken = [(p, c, _taken(found[p[0]], statistic)) for p, c in columns]
        net = subject.less(taken)
        if subject.is_of_mean and not all(each.is_plain for each in found.values()):
            return cls(
                subject, timeline, start, search, found, net, [], list(_effects(subject, found))
            )
        if statistic.weighs_time and statistic.settings.get("season") == "auto" != terms.season:
            statistic = statistic.with_setting("season", None)
        halves = [_rows(net, side) for side in (is_after, ~is_after)]
        sides = each_posed(halves, statistic, subject.nan_policy, PLACES)
        return cls(subject, timeline, start, search, found, net, sides, [])


def _effects(subject: Subject, found: dict[int, Expectation]) -> Iterator[Problem]:
    for place, each in found.items():
        with subject.naming([place]):
            problem = problem_of(each, each.weights, each.effect, subject.statistic.label)
        yield replace(problem, labels=[subject.name([place])]) if len(found) > 1 else problem


def _taken(expectation: Expectation, statistic: Statistic) -> Floats:
    """What stands between the series and its net values. A slope needs its line left in."""
    fitted = expectation.fitted
    if fitted.is_exact or not fitted.design.has(Line, Season, Control):
        return np.zeros(fitted.y.size)
    if statistic.weighs_time:
        return _about_its_mean(fitted, Season, Control)
    return np.asarray(fitted.y - expectation.net)


def _about_its_mean(fitted: DesignFit, *kinds: Any) -> Floats:
    part = fitted.design.part(fitted.fit, *kinds)
    return np.asarray(part - part.mean())


def _searched(
    subject: Subject, columns: list[tuple[list[int], Column]], terms: Terms
) -> tuple[Search, list[Terms]]:
    """Also returns the terms of each column, as the search has settled them."""
    scans, statistic = [], subject.statistic
    for places, column in columns:
        with subject.naming(places):
            scans.append(scan_of_level(column, terms))
    designs: list[Design] = [each.fitted.design for each in scans]
    if subject.is_of_mean:
        trends = ("line" if each.has(Line) else terms.trend for each in designs)
        pairs = zip(trends, scans, strict=True)
        return Search.over(scans), [Terms(terms.season, t, s.fitted.wanders) for t, s in pairs]
    kinds = (Season, Control, *[Line] * (not statistic.weighs_time))
    fits = (replace(each.fitted, wanders=False) for each in scans)
    net = subject.less(
        [
            (*pair, _about_its_mean(fit, *kinds) * (not fit.is_exact))
            for pair, fit in zip(columns, fits, strict=True)
        ]
    )
    has_line = any(each.has(Line) for each in designs)
    problems = Problem.each(replace(net, absent=None), statistic, "omit")
    own: list[Scan] = [scan for each in problems for scan in scans_of_statistic(each, has_line)]
    if not own:
        raise InputError(
            f"No value moves the {statistic.label}, so its change cannot be looked for. Give the "
            "time of the change."
        )
    return Search.over(own), [terms] * len(columns)


def _require_sides(subject: Subject, at: Any, has_values: Any, is_after: Mask) -> None:
    before, after = (int(np.sum(side & has_values)) for side in (~is_after, is_after))
    if before >= FEWEST_VALUES and after >= (1 if subject.is_of_mean else FEWEST_VALUES):
        return
    needs = f"each side needs {FEWEST_VALUES}"
    if subject.is_of_mean:
        needs = f"it takes {FEWEST_VALUES} before and one after"
    elif before >= FEWEST_VALUES and after:
        needs += '; only the statistic "mean" can do with fewer'
    raise InputError(
        f"A change at {quoted(at)} leaves {counted(before, 'value')} before it and {after:,} "
        f"after, but {needs}. Choose a time nearer the middle of the series."
    )


def _rows(given: Columns, kept: Mask) -> Columns:
    """Those rows. One series without an index keeps its positions, for messages to name."""
    if given.row_labels is None and not given.is_table:
        given = replace(given, row_labels=pd.RangeIndex(kept.size))
    return given.rows(kept)
