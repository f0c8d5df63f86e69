"""What "auto" stands for."""

import math
import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.autoregression import highest_order
from tsrs.dependence.long_run import Blend, rebinned, usual_max_order
from tsrs.errors import Caveat, InputError
from tsrs.methods.base import Method, Replicates, given
from tsrs.methods.block_bootstrap import with_tuned_length
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.studentized_sieve import LONGEST_SIEVE, sieve_pivot, sieve_resamples
from tsrs.statistics import Statistic
from tsrs.statistics.base import deviations
from tsrs.statistics.lagged import Autocorrelation
from tsrs.statistics.level_and_spread import Mean, StandardDeviation

# A level, a spread and a memory. Like a plain function, each is computed on the joined resample.
_RELATIVES = (Mean(), StandardDeviation(), Autocorrelation(tuples=False))


@dataclass(frozen=True)
class Recommended(Method):
    """The default, "auto": a studentized sieve bootstrap.

    The standard error comes from a blend of autoregressions of the statistic's influence series.
    Each resample repeats that whole fit, so the interval allows for the error's own noise. A plain
    function or an ARMA coefficient has no influence series, and gets a `CalibratedBootstrap`.

    Parameters
    ----------
    max_order : int, optional
        The highest order in the blend. By default min(10·log₁₀ n, n/10).

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), method=tsrs.Recommended()).method
    Recommended(max_order=20)
    """

    name = "auto"
    abbreviation = "auto"
    title = "studentized sieve bootstrap"
    sources = ("buhlmann",)
    default_interval = "studentized"

    max_order: int | None = None

    def __post_init__(self) -> None:
        self._clean("max_order", checks.whole, 1)

    def for_interval(self, interval: str | None) -> Method:
        # BCa corrects for bias and skew, which studentizing has done already.
        return CircularBootstrap() if interval == "bca" else self

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        if not statistic.defines_influence:
            return CalibratedBootstrap().tuned(x, statistic)
        size = min(x.shape[-1] - statistic.lags[-1], LONGEST_SIEVE)
        order = self.max_order or usual_max_order(size)
        checks.between(order, "max_order", 1, highest_order(size), "below half the values fitted")
        return replace(self, max_order=order), ()

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        linearized = statistic.linearized(x)
        assert linearized is not None, "tuned() checks it"
        pivot = sieve_pivot(x, statistic, linearized, given(self.max_order), count, rng)
        return Replicates(pivot.truths(pivot.ratios), pivot.error * linearized.unit, pivot=pivot)

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        series = deviations(x)
        batches = sieve_resamples(series, Blend.fit(series, self.max_order), count, rng)
        return np.asarray(x.mean() + np.concatenate(list(batches)))

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        series = rebinned(deviations(x), LONGEST_SIEVE)
        return [float(Blend.fit(series, method.max_order).errors[0] ** 2) for method in methods]


@dataclass(frozen=True)
class CalibratedBootstrap(Method):
    """The default for a plain function: CB, corrected by the built-in statistic most like it.

    Over CB's resamples, the function is regressed on the mean, on the standard deviation or on the
    lag-1 autocorrelation, whichever it follows most closely. The part that this explains takes the
    spread of that statistic's `Recommended` interval, and the rest keeps CB's. The function sees
    only values that the series holds.

    Parameters
    ----------
    block_length : int, optional
        As for `CircularBootstrap`.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), np.ptp).method.title
    'calibrated circular bootstrap'
    """

    name = "calibrated"
    abbreviation = "calibrated CB"
    title = "calibrated circular bootstrap"
    sources = ("circular",)

    block_length: int | None = None

    def __post_init__(self) -> None:
        self._clean("block_length", checks.whole, 1)

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        if statistic.has_influence:
            raise InputError(
                f"The {self.title} is for plain functions. The {statistic.label} has an influence "
                'series, so use "auto".'
            )
        return with_tuned_length(self, x, statistic, lambda lengths: lengths.circular)

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        blocks, seed = CircularBootstrap(self.block_length), checks.seed_of(rng)

        def resampled(each: Statistic) -> Floats:
            return blocks.replicates(x, each, count, np.random.default_rng(seed)).values

        values = resampled(statistic)
        defined = np.isfinite(values)
        if defined.sum() < 2 or not np.ptp(values[defined]):
            return Replicates(values)
        moves = deviations(values[defined])
        others = {each: deviations(resampled(each)[defined]) for each in _relatives(x)}
        relative = max(others, key=lambda each: _likeness(moves, others[each]))
        other = others[relative]
        slope = float(moves @ other / (other @ other)) if _likeness(moves, other) else 0.0
        borrowed, error = _recommended_moves(x, relative, moves.size, rng)
        rest = moves - slope * other
        low, high = _bounds(x, statistic, values[defined])
        values[defined] = np.clip(statistic.of_series(x) + slope * borrowed + rest, low, high)
        return Replicates(values, math.hypot(slope * error, rest.std(ddof=1)))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        return CircularBootstrap(self.block_length).resample(x, count, rng)


def _bounds(x: Floats, statistic: Statistic, replicates: Floats) -> tuple[float, float]:
    """Where a function's range seems to end: 0 for a spread, and 0 and 1 for a share.

    Its values on a constant series of the lowest, or of the highest value, count as ends if none of
    CB's resamples went beyond them.
    """
    ends = []
    for extreme in (x.min(), x.max()):
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            ends.append(float(statistic.of_series(np.full(x.size, extreme))))
    return (
        max((end for end in ends if end <= replicates.min()), default=-math.inf),
        min((end for end in ends if end >= replicates.max()), default=math.inf),
    )


def _relatives(x: Floats) -> list[Statistic]:
    usable: list[Statistic] = []
    for relative in _RELATIVES:
        with suppress(InputError):
            relative.check(x)
            usable.append(relative)
    return usable


def _likeness(moves: Floats, other: Floats) -> float:
    """In proportion to their correlation; 0 where the other is undefined or never moves."""
    size = float(np.linalg.norm(other))
    return abs(float(moves @ other)) / size if size > 0 else 0.0


def _recommended_moves(
    x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
) -> tuple[Floats, float]:
    """Deviations whose middle share is the statistic's recommended interval, and its error."""
    drawn = Recommended().tuned(x, statistic)[0].replicates(x, statistic, count, rng)
    assert drawn.pivot is not None
    assert drawn.standard_error is not None
    both_ways = np.abs(drawn.pivot.ratios) * (-1.0) ** np.arange(count)
    return drawn.pivot.truths(both_ways) - statistic.of_series(x), drawn.standard_error
