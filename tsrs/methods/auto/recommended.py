"""What "auto" stands for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, deviations, in_order_of
from tsrs.dependence.autoregression import highest_order
from tsrs.dependence.long_run import AveragedAutoregression, rebinned, usual_max_order
from tsrs.errors import Caveat, InputError
from tsrs.methods.auto import plan
from tsrs.methods.auto.calibrated import CalibratedBootstrap
from tsrs.methods.auto.calibrated_sieve import CalibratedSieve
from tsrs.methods.auto.constants import ENOUGH_DRAWS, LONGEST_SIEVE, TOO_FEW_DRAWS
from tsrs.methods.auto.routes import Run
from tsrs.methods.auto.studentized_sieve import sieve_resamples
from tsrs.methods.base import Method
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.kernels import Column, Replicates
from tsrs.settings import given, setting
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean

# A plain function's route is a method of its own. The others run here.
_METHODS = {plan.BLOCKS: CalibratedBootstrap, plan.WHOLE_SERIES: CalibratedSieve}
_RUNS = {
    plan.INFLUENCE: Run.by_influence,
    plan.INFLUENCE_AND_SERIES: Run.by_influence,
    plan.EACH_INFLUENCE: Run.by_each_influence,
    plan.RESIDUALS: Run.by_residuals,
    plan.ROWS_OR_RESIDUALS: Run.by_rows_or_residuals,
}


@dataclass(frozen=True)
class Recommended(Method):
    """The default, "auto": a studentized sieve bootstrap.

    The standard error comes from a blend of autoregressions of the statistic's influence series.
    Each resample repeats that whole fit, so the interval allows for the error's own noise. It
    widens for a slow memory or a drifting spread, and stays inside what is possible. A plain
    function or an ARMA coefficient has no influence series, and gets a `CalibratedBootstrap`,
    or a `CalibratedSieve` where the joins of blocks would break it.
    On each column of a table, the interval is that column's own, and how the columns move together
    comes from one circular bootstrap of the rows.

    Parameters
    ----------
    max_order : int, optional
        The highest order in the blend. By default min(10·log₁₀ n, n/10).

    References
    ----------
    Bühlmann (1997). Sieve bootstrap for time series. Bernoulli 3, 123–148.

    Burg (1975). Maximum entropy spectral analysis. PhD thesis, Stanford University.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), method=tsrs.Recommended()).method
    Recommended(max_order=20)
    """

    name = "auto"
    abbreviation = "auto"
    title = "studentized sieve bootstrap"
    color = "indigo"
    sources = ("buhlmann",)
    default_interval = "studentized"

    takes_residual_models = True
    is_cautious: ClassVar[bool] = False

    max_order: int | None = setting(None, low=1)

    def for_interval(self, interval: str | None) -> Method:
        # BCa corrects for bias and skew, which studentizing has done already.
        return CircularBootstrap() if interval == "bca" else self

    def for_table(self) -> Method:
        return self

    def allows_for(self, caveat: Caveat, statistic: Statistic) -> bool:
        model = statistic.residual_model if caveat.code == "spread_change" else None
        return model is not None and model.follows_spread

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        if kind := _METHODS.get(plan.plan(x, statistic)):
            own: Method = kind(memory="cautious" if self.is_cautious else "adaptive")
            return own.tuned(x, statistic)
        size = min(x.shape[-1] - statistic.row_lags[-1], LONGEST_SIEVE)
        order = self.max_order or usual_max_order(size)
        checks.between(order, "max_order", 1, highest_order(size), "below half the values fitted")
        return replace(self, max_order=order), ()

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        route = plan.plan(x, statistic)
        run = Run(x, statistic, given(self.max_order), count, rng, self.is_cautious)
        drawn, units = zip(*_RUNS[route](run), strict=True)
        if count < TOO_FEW_DRAWS and any(
            each.allowance and each.allowance.is_clear for each in drawn
        ):
            more = _RUNS[route](run._replace(resamples=ENOUGH_DRAWS))
            drawn = tuple(own.measured_as(e) for own, (e, _) in zip(drawn, more, strict=True))
        values = np.column_stack([draws.truths(draws.ratios) for draws in drawn])
        return Replicates(
            values if len(drawn) > 1 else values[:, 0],
            np.multiply([draws.error for draws in drawn], units),
            studentized=drawn,
            allowances=[draws.allowance for draws in drawn],
            widenings=[draws.widening for draws in drawn],
            route=str(route),
        )

    def joint_replicates(
        self, columns: Sequence[Column], count: int, seed: int
    ) -> list[Replicates]:
        """Run each column, and put its draws in the order of one joint resampling."""
        separate = progress.in_turn(
            lambda column: self.replicates(*column, count, np.random.default_rng(seed)), columns
        )
        if len(columns) == 1:
            return separate
        blocks = CircularBootstrap(max(suggested_length(*column).circular for column in columns))
        joint = []
        for (x, statistic), drawn in zip(columns, separate, strict=True):
            # Of several values in a column, the first leads, and the others keep their place by it.
            influence = (statistic.influences(x) or statistic.tuning_series(x))[0]
            guide = blocks.replicates(influence, Mean(), count, np.random.default_rng(seed)).values
            order = in_order_of(guide, drawn.values.reshape(count, -1)[:, 0])
            in_order = [draws._replace(ratios=draws.ratios[order]) for draws in drawn.studentized]
            joint.append(drawn._replace(values=drawn.values[order], studentized=in_order))
        return joint

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        series = deviations(x)
        batches = sieve_resamples(
            series, AveragedAutoregression.fit(series, self.max_order), count, rng
        )
        return np.asarray(x.mean() + np.concatenate(list(batches)))

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        series = rebinned(deviations(x), LONGEST_SIEVE)
        return [
            float(AveragedAutoregression.fit(series, method.max_order).errors[0] ** 2)
            for method in methods
        ]


@dataclass(frozen=True)
class Cautious(Recommended):
    """The default's sibling, "cautious": it allows for a slow memory even where none shows.

    That takes an interval two to three times as long on a series that has none.

    Parameters
    ----------
    max_order : int, optional
        As for `Recommended`.

    References
    ----------
    Müller (2014). HAC corrections for strongly autocorrelated time series. Journal of Business &
    Economic Statistics 32, 311–322.

    Examples
    --------
    >>> import tsrs
    >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
    >>> usual, cautious = (tsrs.estimate(growth, "mean", m, rng=1) for m in ("auto", "cautious"))
    >>> cautious.standard_error > 1.5 * usual.standard_error
    True
    """

    name = "cautious"
    abbreviation = "cautious"
    title = "cautious sieve bootstrap"
    color = "purple"
    is_cautious = True

    def for_interval(self, interval: str | None) -> Method:
        if interval == "bca":
            raise InputError("The cautious method has no BCa interval. Use its own.")
        return self
