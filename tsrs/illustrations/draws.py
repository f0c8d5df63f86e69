"""The first few replicates of an estimate, and what lies behind them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.illustrations.layouts import ResampleLayout, layout
from tsrs.inference.estimate import Estimate
from tsrs.lazy import lazy
from tsrs.methods.block_bootstrap import BlockBootstrap


class InclusionCounts(NamedTuple):
    """How often each value is in a resample: so far, and in the long run."""

    simulated: Floats
    exact: Floats


class MeanMoments(NamedTuple):
    """Of the resamples' means, as they come, with no bias taken out. One draw has no variance."""

    exact_mean: float
    exact_variance: float
    simulated_mean: float
    simulated_variance: float | None


@dataclass(frozen=True, eq=False)
class Draws:
    """``x`` is the one column that is drawn, and the result holds all that can be drawn."""

    x: Floats
    result: Estimate
    wanted: int

    @lazy
    def order(self) -> Ints:
        """A jackknife's positions come shuffled, or its histogram would fill by stretches."""
        size = self.result.replicates.size
        is_bootstrap = self.result.method.is_bootstrap
        return (np.arange(size) if is_bootstrap else self._rng().permutation(size))[: self.wanted]

    @property
    def replicates(self) -> Floats:
        return self.result.replicates[self.order]

    @lazy
    def latest(self) -> ResampleLayout:
        method, statistic = self.result.method, self.result.statistic
        rows = statistic.row_count(self.x.size)
        return layout(method, self.x, rows, int(self.order[-1]), self._rng())

    @lazy
    def inclusions(self) -> InclusionCounts | None:
        method, n, count = self.result.method, self.x.size, self.order.size
        if not isinstance(method, BlockBootstrap):
            return None
        times = np.bincount(method.indices(n, count, self._rng()).ravel(), minlength=n)
        return InclusionCounts(times / count, method.expected_counts(n))

    @lazy
    def moments(self) -> MeanMoments | None:
        method = self.result.method
        variances = type(method).variances_of_mean(self.x, [method])
        if not method.is_bootstrap or variances is None:
            return None
        means = method.resample(self.x, self.order.size, self._rng()).mean(axis=1)
        spread = float(means.var(ddof=1)) if means.size > 1 else None
        exact = method.mean_of_resamples(self.x), max(variances[0], 0)
        return MeanMoments(*exact, float(means.mean()), spread)

    def _rng(self) -> np.random.Generator:
        return np.random.default_rng(self.result.seed)
