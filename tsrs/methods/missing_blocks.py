"""The bootstrap that mends its joins (Alonso, Peña & Romo, section 2.2)."""

import copy
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from tsrs import checks
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, spans
from tsrs.dependence.autoregression import Autoregression, chosen_order
from tsrs.dependence.gaps import Gaps
from tsrs.errors import Caveat
from tsrs.methods.automatic import suggested_length
from tsrs.methods.base import Anatomy, Method, Replicates, given
from tsrs.methods.pivot import of_rebuilt_means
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

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), method="m2bb").method
    MissingBlockBootstrap(block_length=7, gap=1, order=1)
    """

    name = "m2bb"
    abbreviation = "M²BB"
    title = "missing-block bootstrap"
    sources = ("alonso",)
    default_interval = "basic"
    centers_on_estimate = False

    block_length: int | None = None
    gap: int | None = None
    order: int | None = None

    def __post_init__(self) -> None:
        self._clean("block_length", checks.whole, 1)
        self._clean("gap", checks.whole, 0)
        self._clean("order", checks.whole, 0)

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        self._refuse_two_columns(x, statistic)
        length, order = self.block_length, chosen_order(x, self.order)
        caveats: tuple[Caveat, ...] = ()
        if length is None:
            suggested = suggested_length(x, statistic)
            length, caveats = math.ceil(suggested.circular / 2), suggested.warnings
            if statistic.lags[-1]:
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
        batches = self._batches(x, count, rng)
        return Replicates(np.concatenate([statistic.of_series(batch) for batch in batches]))

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        batches = self._batches(series, count, rng)
        return of_rebuilt_means(series, (batch[:, : series.size] for batch in batches))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        return np.concatenate(list(self._batches(x, count, rng)))

    def anatomy(
        self, x: Floats, statistic: Statistic, which: int, rng: np.random.Generator
    ) -> Anatomy:
        layout, length = self._layout(x.size), given(self.block_length)
        firsts = np.concatenate(list(self._starts(x.size, which + 1, copy.deepcopy(rng))))[-1]
        sources = np.full(layout.shape, -1)
        sources[:, :length] = (firsts[:, None] + np.arange(length)) % x.size
        starts = np.unique([layout[:, 0], layout[:, 0] + length])
        return Anatomy(self.resample(x, which + 1, rng)[-1], sources.ravel(), starts)

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        """A resample's mean is a weighted sum of its kept values, whose blocks are independent."""
        circular = fft.irfft(np.abs(fft.rfft(x - x.mean())) ** 2, x.size) / x.size
        models: dict[int | None, Autoregression] = {}
        variances = []
        for method in methods:
            if method.order not in models:
                models[method.order] = Autoregression.fit(x, method.order)
            weights = method._weights_in_mean(x.size, models[method.order])
            length = weights.shape[1]
            power = np.sum(np.abs(fft.rfft(weights, 2 * length)) ** 2, axis=0)
            terms = fft.irfft(power)[:length] * circular[:length]
            variances.append(float(2 * terms.sum() - terms[0]))
        return variances

    def _layout(self, n: int) -> Ints:
        """The positions in a resample: one row for each block and its gap."""
        period = given(self.block_length) + given(self.gap)
        return np.arange(period * math.ceil(n / period)).reshape(-1, period)

    def _gaps(self, n: int, model: Autoregression) -> Gaps:
        layout = self._layout(n)
        return Gaps(model, layout.size, layout[:, self.block_length :].ravel())

    def _starts(self, n: int, count: int, rng: np.random.Generator) -> Iterator[Ints]:
        """In batches, where each block of each resample starts."""
        layout = self._layout(n)
        for first, last in spans(count, VALUES_AT_A_TIME // layout.size):
            yield rng.integers(n, size=(last - first, len(layout)))

    def _batches(self, x: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        length, (blocks, period) = given(self.block_length), self._layout(x.size).shape
        windows = sliding_window_view(np.append(x, x[: length - 1]), length)
        # The gaps lie in the same places in every resample, so one factorization serves all.
        gaps = self._gaps(x.size, Autoregression.fit(x, self.order)) if self.gap else None
        for starts in self._starts(x.size, count, rng):
            kept = windows[starts]
            series = np.zeros((len(kept), blocks, period))
            if gaps is not None:
                # About the resample's own mean: the data's would pull every resample toward it.
                mean = kept.mean(axis=(1, 2), keepdims=True)
                series[..., :length] = kept - mean
                filled = gaps.expected(series.reshape(len(kept), -1))
                series[..., length:] = mean + filled.reshape(len(kept), blocks, -1)
            series[..., :length] = kept
            yield series.reshape(len(kept), -1)

    def _weights_in_mean(self, n: int, model: Autoregression) -> Floats:
        """The weight of each kept value in a resample's mean, one block a row."""
        layout = self._layout(n)
        kept = layout[:, : self.block_length]
        pull = self._gaps(n, model).pull()[kept] if self.gap else np.zeros(kept.shape)
        return np.asarray(1 / kept.size + (pull - pull.mean()) / layout.size)


def automatic_gap(order: int) -> int:
    """Under white noise there is nothing to mend."""
    return min(order, 1)


def _long_gap(length: int, gap: int) -> Caveat:
    return Caveat(
        "long_gap",
        f"A gap of {gap:,} is more than a fifth of the block length, {length:,}. Interpolated "
        "values are too smooth, so this inflates a mean's error and shrinks a variance's.",
        f"Use a shorter gap, or blocks of {5 * gap:,} or more.",
    )
