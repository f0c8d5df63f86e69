"""One statistic of one series, as the tuning pages work on it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tsrs.asking.estimation import OfStatistic
from tsrs.errors import Caveat, InputError
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.inference.problem import Problem
from tsrs.inference.result import estimates_in
from tsrs.methods import Method
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean
from tsrs.statistics.paired import Correlation
from tsrs.ui.analysis import answering
from tsrs.ui.elements.sidebar import current_statistic
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import asked

# The estimates, and the reason of each method that refused.
Estimates = tuple[list[Estimate], dict[Method, str]]


def subject(most_rows: int | None = None) -> tuple[CurrentSeries, Statistic]:
    """The statistic, and the series with the values that its methods resample.

    Those are a trend's residuals, or the difference of two columns; of a pair, the first.
    """
    series = current_series()
    return as_resampled(
        series if most_rows is None else series.head(most_rows), current_statistic()
    )


def as_resampled(series: CurrentSeries, statistic: Statistic) -> tuple[CurrentSeries, Statistic]:
    if statistic.n_columns == 2 or statistic.weighs_time:
        values = np.atleast_2d(problem(series, statistic).x)[0]
        series = replace(series, values=values, digest=f"{series.digest} {statistic!r}")
    return series, statistic


def estimates(
    series: CurrentSeries, statistic: Statistic, jobs: dict[Method, Request]
) -> Estimates:
    problem(series, statistic)  # It refuses several values.
    found, refusals = answering.results(series, OfStatistic(statistic), jobs)
    return [estimates_in(result)[0] for _, result in found], refusals


def caveats_of(results: Sequence[Estimate]) -> list[Caveat]:
    return [caveat for result in results for caveat in result.warnings]


def doubts(series: CurrentSeries, statistic: Statistic | None = None) -> list[Caveat]:
    """About the data, under any method. Without a statistic, those that bear on a mean."""
    if statistic is None:
        if asked.kind().others and len(series.prepared.columns) > 1:
            series = series.then(series.with_gaps, ())
        statistic = Correlation() if len(series.prepared.columns) == 2 else Mean()
    return [*series.prepared.caveats(statistic), *problem(series, statistic).caveats]


def problem(series: CurrentSeries, statistic: Statistic) -> Problem:
    return Problem.only(answering.posed(series, OfStatistic(statistic))[0])


@cached("Choosing the settings")
def automatic(series: CurrentSeries, statistic: Statistic, method: Method) -> Method:
    """The method with its automatic settings filled in.

    One that refuses the statistic gets the mean's, so that its page still has controls.
    """
    posed = problem(series, statistic)
    with suppress(InputError):
        return method.tuned_to(posed.data, posed.x, posed.statistic)[0]
    return method.tuned(series.values, Mean())[0]
