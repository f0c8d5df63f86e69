"""From a table to its regressors: each column, with its lags or its categories."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.categories import Coded
from tsrs.columns import Columns, as_columns
from tsrs.dependence.missing import Observed, observed
from tsrs.design.lags import Lags, LagsOf, lagged, lags_in_words
from tsrs.design.regressors import Regressor, levels_in
from tsrs.errors import InputError
from tsrs.formatting import counted, joined, label_text, listed, quoted
from tsrs.series import FEWEST_VALUES
from tsrs.timeline.steps import Timeline

_MOST_REGRESSORS = 200


class Terms(NamedTuple):
    """The regressors, on the rows that have every lag."""

    # The table on all of its rows, and on those.
    table: Observed
    used: Observed
    regressors: list[Regressor]

    @property
    def words(self) -> tuple[str, ...]:
        """For the lags and the categories."""
        lags: dict[Hashable, dict[int, None]] = {}
        for each in (each for each in self.regressors if each.lag):
            lags.setdefault(each.name, {})[each.lag] = None
        alike: dict[str, list[Hashable]] = {}
        for name, own in lags.items():
            alike.setdefault(lags_in_words(list(own)), []).append(name)
        if coded := list(self.table.given.levels):
            alike["the categories"] = coded
        return tuple(f"{what} of {_named(names)}" for what, names in alike.items())


def _named(names: list[Hashable]) -> str:
    return joined(list(map(quoted, names))) if len(names) <= 5 else listed(names, 4)


def with_categories(data: Any, declared: Sequence[Hashable]) -> Columns:
    """The table with codes for its text, its Categoricals and the columns that are declared so."""
    given = as_columns(data, None, coding=True)
    names = given.names.tolist()
    if not 1 <= len(names) - 1 <= _MOST_REGRESSORS:
        raise InputError(
            f"A regression takes from 1 to {_MOST_REGRESSORS} columns besides the one that it "
            f"explains, got {len(names) - 1:,}."
        )
    values, levels = given.values.copy() if declared else given.values, dict(given.levels)
    for name in (_among(names, each, "categories") for each in declared):
        if name not in levels:
            values[names.index(name)], levels[name] = Coded.of(values[names.index(name)])
    if names[0] in levels or names[0] in given.categorical:
        raise InputError(
            f"Column {quoted(names[0])} holds categories, but a regression explains amounts. "
            "Choose another, or give one category the value 1 and the others 0."
        )
    return replace(given, values=values, levels={n: levels[n] for n in names if n in levels})


def lags_by_column(
    given: Columns, lags: Lags | tuple[LagsOf, ...], own: Lags
) -> dict[Hashable, Lags]:
    """Lags that name no column go to each regressor that holds amounts."""
    names = given.names.tolist()
    found = {names[0]: set(own)}
    for each in lags:
        if isinstance(each, LagsOf):
            found.setdefault(_among(names, each.column, "lags"), set()).update(each.lags)
            continue
        if len(given.levels) == len(names) - 1:
            raise InputError(
                "Lags go to the regressors that hold amounts, but all hold categories. Leave the "
                "lags out, or name their column."
            )
        for name in (name for name in names[1:] if name not in given.levels):
            found.setdefault(name, set()).add(each)
    _require_few(sum(map(len, found.values())))
    return {name: tuple(sorted(each)) for name, each in found.items() if each}


def terms_of(
    given: Columns, lags: Mapping[Hashable, Lags], intercept: bool, nan_policy: str
) -> Terms:
    table, names = observed(given, nan_policy, None), given.names.tolist()
    if nan_policy == "interpolate":
        _require_unfilled(table)
    columns = {(name, 0): values for name, values in zip(names, table.values, strict=True)}
    columns |= _earlier(given, table, lags)
    used = table
    if lags:
        kept = ~np.isnan(list(columns.values())).any(axis=0)
        _require_rows(int(kept.sum()), kept.size, max(map(max, lags.values())))
        used = table._replace(values=table.values[:, kept], positions=table.positions[kept])
        columns = {key: values[kept] for key, values in columns.items()}
    steps, regressors = used.time_in_steps.astype(float), list[Regressor]()
    # Without an intercept, the first column of categories does its work.
    in_full = None if intercept else next(iter(given.levels), None)
    for name, lag in _in_order(names, lags):
        whole = Regressor(name, steps, columns[name, lag], lag)
        if name not in given.levels:
            regressors.append(whole)
            continue
        levels = list(levels_in(whole.values, given.levels[name], name).items())
        baseline = None if (name, lag) == (in_full, 0) else levels.pop(0)[1]
        regressors += [
            replace(whole, values=1.0 * (whole.values == code), level=level, baseline=baseline)
            for code, level in levels
        ]
        _require_few(len(regressors))
    _require_few(len(regressors))
    _require_distinct([each.label for each in regressors])
    return Terms(table, used, regressors)


def _in_order(
    names: list[Hashable], lags: Mapping[Hashable, Lags]
) -> Iterator[tuple[Hashable, int]]:
    """Each column is followed by its lags, and those of the one explained come last."""
    yield from ((name, lag) for name in names[1:] for lag in (0, *lags.get(name, ())))
    yield from ((names[0], lag) for lag in lags.get(names[0], ()))


def _earlier(
    given: Columns, table: Observed, lags: Mapping[Hashable, Lags]
) -> dict[tuple[Hashable, int], Floats]:
    """Each lagged column, on the table's rows. A row that the table has lost still lends a lag."""
    if not lags:
        return {}
    values, index, rows = table.values, table.timeline.times, np.arange(table.positions.size)
    if (own := table.rows) is not None:  # Or else rows were filled in, and the table has them all.
        shared = np.arange(given.values.shape[1])
        shared = shared if given.absent is None else shared[~given.absent.any(axis=0)]
        values, index, rows = given.values.copy(), given.row_labels, shared[own]
        values[:, rows] = table.values
    timeline, places = Timeline.of(index, with_holidays=True), given.names.tolist()
    return {
        (name, lag): lagged(values[places.index(name)], lag, timeline)[rows]
        for name, own_lags in lags.items()
        for lag in own_lags
    }


def _among(names: list[Hashable], name: Any, setting: str) -> Hashable:
    if name in names:
        return names[names.index(name)]
    texts = list(map(label_text, names))
    if isinstance(name, str) and (spelled := checks.as_spelled(name, texts)) in texts:
        return names[texts.index(spelled)]
    raise InputError(
        f"The {setting} name {quoted(name)}, which is no column of the regression. Choose from "
        f"{listed(names)}."
    )


def _require_unfilled(table: Observed) -> None:
    given = table.given
    for name, codes in zip(given.names, table.timeline.by_step(given.values), strict=True):
        if name in given.levels and (count := int(np.isnan(codes).sum())):
            raise InputError(
                f"Column {quoted(name)} lacks {counted(count, 'value')}, and categories cannot be "
                'interpolated. Pass nan_policy="omit" to leave those rows out.'
            )


def _require_rows(left: int, n: int, longest: int) -> None:
    if left < FEWEST_VALUES:
        raise InputError(
            f"The lags, of up to {counted(longest, 'step')}, leave {left:,} of the {n:,} rows, "
            f"but a regression needs {FEWEST_VALUES}. Use fewer or shorter lags."
        )


def _require_few(count: int) -> None:
    if count > _MOST_REGRESSORS:
        raise InputError(
            f"A regression takes at most {_MOST_REGRESSORS} regressors, but the lags and the "
            f"categories make {count:,} or more. Use fewer of those."
        )


def _require_distinct(labels: list[Hashable]) -> None:
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise InputError(
            f"Two regressors would be labelled {quoted(label)}. Leave out the column of that name, "
            "or rename it."
        )
