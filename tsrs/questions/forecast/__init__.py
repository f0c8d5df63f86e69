"""What comes next? `forecast` and `backtest`.

`known` → `history` → `mixture` (of `candidates`, each a `regression`) → `paths` → `result`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Seed
from tsrs.columns import Columns, as_columns, side_by_side
from tsrs.design.terms import checked_trend
from tsrs.errors import Caveat, InputError, errors_at, issue_warnings
from tsrs.formatting import counted, quoted
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.methods import MethodLike, as_method, as_methods
from tsrs.questions.forecast import known, paths, record
from tsrs.questions.forecast.question import Forecast, check
from tsrs.questions.forecast.result import ForecastResult
from tsrs.timeline.times import as_times

__all__ = ["Forecast", "backtest", "forecast"]


def forecast(
    x: ArrayLike,
    steps: int | None = None,
    method: MethodLike = "auto",
    *,
    season: Any = "auto",
    trend: bool | str = "auto",
    log: bool | str = "auto",
    differences: bool | str = "auto",
    controls: ArrayLike | None = None,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> ForecastResult:
    """Forecast the next values of a series, with intervals that hold them.

    The futures allow for the shocks to come, for the fitted parameters, and for the choice of
    model. A series that is never negative gets no negative future.

    Parameters
    ----------
    x : array_like
        One series, of at least 10 values. The forecast starts after the last that is not missing.
    steps : int, optional
        At most twice the series' length, and 5,000. By default a usual horizon for its calendar,
        such as 12 months; or as far as the controls go.
    method : str or method, default "auto"
        "auto" draws from a mixture of models. "sieve" and "lpb" take the likeliest scale and terms,
        and model what is left. Any other bootstrap resamples the mixture's residuals.
    season : "auto", None, "day", "week", "year", a period in steps, or a list of those
    trend, log, differences : "auto", True or False
        Whether the series has a drift, is modelled on the log scale, and has a level that wanders.
    controls : array_like, optional
        Up to 30 series that explain ``x``, with their values at the future steps too. Those with
        dates are aligned by date; any others start with ``x``, and go on after it.
    n_resamples, confidence_level, diagnose, rng
        As for `estimate`.
    interval : None or "percentile"
        There is only that kind.
    nan_policy : {"raise", "omit", "interpolate"}
        The last two are alike: a gap keeps its place in time, and no filled value is fitted.

    Returns
    -------
    ForecastResult
        With the Series ``value``, the intervals ``prediction_interval`` and
        ``simultaneous_interval``, the futures as ``replicates``, and ``total``, ``probability``,
        ``track_record`` and ``model``.

    References
    ----------
    Alonso, Peña and Romo (2002) for the sieve; McMurry and Politis (2015) for LPB's predictor.

    Examples
    --------
    >>> import tsrs
    >>> f = tsrs.forecast(tsrs.load_sample("nino12_sst_monthly"), 6, rng=1)
    >>> f.value.index[0], round(f.value.iloc[0]), f.replicates.shape
    (Timestamp('2011-01-01 00:00:00'), 24, (2000, 6))
    >>> bool(f.probability(above=25).iloc[2] > 0.5)
    True
    """
    data, question = _asked(x, steps, season, trend, log, differences, controls)
    paths.require_able(as_method(method))
    result: ForecastResult = question.ask(
        data, method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


def backtest(
    x: ArrayLike,
    steps: int | None = None,
    methods: MethodLike | Iterable[MethodLike] = ("auto",),
    origins: Any = None,
    *,
    losses: str | None = None,
    season: Any = "auto",
    trend: bool | str = "auto",
    log: bool | str = "auto",
    differences: bool | str = "auto",
    controls: ArrayLike | None = None,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> pd.DataFrame:
    """Forecast from earlier origins, and score each forecast on the values that came.

    Each makes all its choices afresh, from the values up to its origin. Only the controls are
    known beyond it. The method "as last season" is always added: it repeats the last cycle, or
    without a season the last value.

    Parameters
    ----------
    x, steps
        As for `forecast`.
    methods : str, method, or a list of them
    origins : int or list of labels, optional
        How many, up to 1,000, spaced evenly over the later part of the series; by default up to 30.
        Or for each, the label of the last value that it may use.
    losses : {"interval_score", "error"}, optional
        Gives that loss instead, one row an origin and one column a method, as `against` takes it.
    season, trend, log, differences, controls, n_resamples, confidence_level, interval
        As for `forecast`.
    nan_policy, diagnose, rng
        As for `forecast`.

    Returns
    -------
    DataFrame
        One row a ``method`` and ``step``, with the ``coverage``, the means of the
        ``interval_score``, the absolute ``error`` and the interval's ``length``, and the number of
        ``origins``. The interval score is the length, plus 2/(1 − level) times any miss.

    Examples
    --------
    >>> import tsrs
    >>> table = tsrs.backtest(tsrs.load_sample("nino12_sst_monthly"), 2, origins=5, rng=1)
    >>> table[["method", "step", "origins"]].to_numpy().tolist()[1:3]
    [['auto', 2, 5], ['as last season', 1, 5]]
    """
    data, question = _asked(x, steps, season, trend, log, differences, controls)
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    chosen = record.named(as_methods(methods))
    if losses is not None:
        checks.one_of(losses, "loss", record.LOSSES)
    table, names = question.table(data)
    past = known.past_of(table, nan_policy)
    seen = known.known_from(past, names)
    n, steps = seen.values.size, question.steps or known.usual_steps(seen)
    for method in chosen.values():
        check(method, request, steps)
    places = record.chosen_origins(origins, past, n, steps)
    found = record.Record.of(
        seen, past.positions[-n:], places, steps, question.terms, chosen, request
    )
    issue_warnings([*past.timeline.caveats, *_passed_over(found, origins, len(places))])
    result = found.by_step() if losses is None else found.by_origin(losses, past.labels[-n:])
    result.attrs["seed"] = request.seed
    return result


def _passed_over(found: record.Record, origins: Any, count: int) -> list[Caveat]:
    if origins is None or len(found.trials) == count:
        return []
    message = f"Of {counted(count, 'origin')}, only {len(found.trials):,} gave a forecast to score."
    return [Caveat("few_origins", f"{message} {found.refusal}", "")]


def _asked(
    x: Any, steps: Any, season: Any, trend: Any, log: Any, differences: Any, controls: Any
) -> tuple[Any, Forecast]:
    data, names = (x, None) if controls is None else _with_controls(x, controls)
    return data, Forecast(
        steps,
        season=season,
        trend=checked_trend(trend),
        scale=_switch(log, "log", "log", "plain"),
        differences=_switch(differences, "differences", "yes", "no"),
        controls=names,
    )


def _switch(value: Any, name: str, on: str, off: str) -> str:
    if isinstance(value, bool | np.bool_ | int) and value in (0, 1):
        return on if value else off
    if not (isinstance(value, str) and value == "auto"):
        raise InputError(f'{name} must be True, False or "auto", got {quoted(value)}.')
    return value


def _with_controls(x: Any, controls: Any) -> tuple[Columns, tuple[Any, ...]]:
    """One table of both, in which the series has no value at the future rows."""
    own = as_columns(x, 1)
    with errors_at("The controls"):
        others = as_columns(controls, None)
    ours, theirs = own.labels("x"), others.labels("control")
    theirs = [f"{name} (control)" if name in ours else name for name in theirs]
    more = others.values.shape[-1] - own.values.size
    if more > 0 and any(as_times(each.row_labels) is None for each in (own, others)):
        own, others = _lengthened(own, others, more)
    table = side_by_side([own, others], [*ours, *theirs])
    if table.absent is not None:
        table.in_shared_rows()  # It refuses series that share too few times, or no step.
        is_past = np.logical_or.accumulate(~table.absent[0, ::-1])[::-1]
        table = replace(table.rows(~(is_past & table.absent.any(axis=0))), absent=None)
    return table, tuple(theirs)


def _lengthened(own: Columns, others: Columns, more: int) -> tuple[Columns, Columns]:
    """Without times on both, they are matched row by row, and any times are carried on."""
    labels = others.row_labels
    if as_times(own.row_labels) is not None:
        labels = known.carried_on(own, more)
    elif not (own.row_labels is None or labels is None or labels[:-more].equals(own.row_labels)):
        return own, others  # Their indexes differ, which `side_by_side` refuses.
    values = np.append(own.values, np.full(more, np.nan))
    rows = {"row_labels": labels, "own_index": None}
    return replace(own, values=values, **rows), replace(others, **rows)  # type: ignore[arg-type]
