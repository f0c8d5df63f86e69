"""The bootstrap that interpolates between its blocks (Alonso, Peña & Romo, section 2.2)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs import checks
from tsrs.arrays import (
    VALUES_AT_A_TIME,
    Floats,
    IndexSampler,
    Ints,
    counted_spans,
    moving_products,
    stretches_of,
)
from tsrs.dependence.autocovariance import autocovariances, lagged_products
from tsrs.dependence.autoregression import Autoregression, chosen_order
from tsrs.errors import Caveat
from tsrs.methods.base import Method
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.gap_filling import GapFiller
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_settings import length_setting, order_setting
from tsrs.methods.studentization import of_rebuilt_means
from tsrs.settings import given, setting
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean

USUAL_LONGEST_GAP = 10


@dataclass(frozen=True)
class MissingBlockBootstrap(Method):
    """M²BB (Alonso, Peña & Romo 2003): circular blocks, each followed by k interpolated values.

    A resample has ⌈n/(l + k)⌉ such pairs and is not cut, so it may be longer than the data.

    Parameters
    ----------
    block_length : int, optional
        l, from 1 to half the series. By default, half of Politis and White's circular length;
        more for a statistic with a lag.
    gap : int, optional
        k, from 0 to half the series. By default 1, or 0 if the order is 0. Above l/5 it distorts
        the result, and gets a warning.
    order : int, optional
        The order of the autoregression that interpolates. By default it is chosen by BIC.

    References
    ----------
    Alonso, Peña and Romo (2003). Resampling time series using missing values techniques. Annals of
    the Institute of Statistical Mathematics 55, 765–796.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), method="m2bb").method
    MissingBlockBootstrap(block_length=7, gap=1, order=1)
    """

    name = "m2bb"
    abbreviation = "M²BB"
    title = "missing-block bootstrap"
    color = "green"
    sources = ("alonso",)
    default_interval = "basic"
    centers_on_estimate = False

    block_length: int | None = length_setting()
    gap: int | None = setting(None, low=0, title="Gap k", offered=(0, 10_000))
    order: int | None = order_setting()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        self._require_one_column(x)
        length, order = self.block_length, chosen_order(x, self.order)
        caveats: tuple[Caveat, ...] = ()
        if length is None:
            suggested = suggested_length(x, statistic)
            length, caveats = math.ceil(suggested.circular / 2), suggested.warnings
            if statistic.row_lags[-1]:
                # Pairs do not travel together here, so a block must hold them, and the memory.
                of_series = math.ceil(suggested_length(x, Mean()).circular / 2)
                length = min(max(length, of_series, statistic.enough_values), x.size // 2)
        gap = automatic_gap(order) if self.gap is None else self.gap
        checks.between(length, "block_length", 1, x.size // 2, "half the series")
        checks.between(gap, "gap", 0, x.size // 2, "half the series")
        if self.gap is not None and gap > length / 5:
            caveats += (_long_gap(length, gap),)
        return replace(self, block_length=length, gap=gap, order=order), caveats

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        if statistic.is_linear:
            return Replicates(self._means(x, count, rng))
        batches = self._batches(x, count, rng)
        return Replicates(np.concatenate([statistic.of_series(batch) for batch in batches]))

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        batches = self._batches(series, count, rng)
        return of_rebuilt_means(series, (batch[:, : series.size] for batch in batches))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        return np.concatenate(list(self._batches(x, count, rng)))

    def first_positions(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        """Where each block of each resample starts in the series."""
        return IndexSampler(n, rng)(count, self._blocks(n))

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        """A resample's mean is a weighted sum of its kept values, whose blocks are independent."""
        gamma = autocovariances(x)
        circular = gamma + np.append(0.0, gamma[:0:-1])  # γ(k) + γ(n − k)
        fillers: dict[int | None, GapFiller] = {}
        variances = []
        for method in methods:
            last = fillers.get(method.order)
            filler = method._gap_filler(
                x.size, last.model if last else Autoregression.fit(x, method.order)
            )
            fillers[method.order] = filler = replace(filler, solved=last.solved) if last else filler
            usual, ends, at_ends = filler.weights_in_mean()
            products = lagged_products(np.vstack([usual, at_ends]), usual.size - 1)
            products[0] *= filler.blocks - ends.size
            terms = products.sum(axis=0) * circular[: usual.size]
            variances.append(float(2 * terms.sum() - terms[0]))
        return variances

    @property
    def _period(self) -> int:
        return given(self.block_length) + given(self.gap)

    def _blocks(self, n: int) -> int:
        return math.ceil(n / self._period)

    def _gap_filler(self, n: int, model: Autoregression) -> GapFiller:
        return GapFiller(model, self._blocks(n), given(self.block_length), given(self.gap))

    def _starts(self, n: int, count: int, batch: int, rng: np.random.Generator) -> Iterator[Ints]:
        """In batches, where each block of each resample starts."""
        pick = IndexSampler(n, rng)
        for first, last in counted_spans(count, batch):
            yield pick(last - first, self._blocks(n))

    def _batches(self, x: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        filler = self._gap_filler(x.size, Autoregression.fit(x, self.order))
        periods_at = stretches_of(np.append(x, x[: self._period]), self._period)
        batch = VALUES_AT_A_TIME // (filler.blocks * self._period)
        for starts in self._starts(x.size, count, batch, rng):
            series = periods_at(starts)
            filler.fill(series)
            yield series.reshape(len(starts), -1)

    def _means(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Without the resamples: a block's part in the mean is one look-up, but near an end."""
        filler = self._gap_filler(x.size, Autoregression.fit(x, self.order))
        usual, ends, at_ends = filler.weights_in_mean()
        circle = np.append(x, x[: usual.size - 1]) - x.mean()
        parts, blocks_at = moving_products(circle, usual), stretches_of(circle, usual.size)
        extra, batch = at_ends - usual, VALUES_AT_A_TIME // (filler.blocks + at_ends.size)
        means = [
            parts.take(starts).sum(axis=1) + np.tensordot(blocks_at(starts[:, ends]), extra)
            for starts in self._starts(x.size, count, batch, rng)
        ]
        return np.asarray(x.mean() + np.concatenate(means))


def automatic_gap(order: int) -> int:
    """One value, or none under white noise, where a join loses no dependence."""
    return min(order, 1)


def _long_gap(length: int, gap: int) -> Caveat:
    return Caveat(
        "long_gap",
        f"A gap of {gap:,} is more than a fifth of the block length, {length:,}. Interpolated "
        "values are too smooth, so this inflates a mean's error and shrinks a variance's.",
        f"Use a shorter gap, or blocks of {5 * gap:,} or more.",
    )
