"""The jackknife that treats a block as missing (Alonso, Peña & Romo, section 2.1)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs import checks
from tsrs.arrays import VALUES_AT_A_TIME, Floats, counted_spans
from tsrs.dependence.autoregression import Autoregression, chosen_order
from tsrs.dependence.gaps import MovingGap
from tsrs.dependence.tapers import block_weights
from tsrs.errors import Caveat
from tsrs.methods.jackknife import Jackknife, spread
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_settings import length_setting, order_setting, weights_setting
from tsrs.settings import given
from tsrs.statistics import Statistic
from tsrs.statistics.jackknife_updates import Patches

_LEAST_SHARE_OF_VARIANCE = 0.6


@dataclass(frozen=True)
class MissingBlockJackknife(Jackknife):
    """M²BJ (Alonso, Peña & Romo 2003): interpolate a block of l values at each position.

    It is known to fail for a median, and on a persistent series. The result then has a warning.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default 2·round(n^⅓), and at most n/4.
    weights : {"flat", "tapered"}
        Whether the interpolated values replace the block whole, or fade in and out again. A plain
        function and an ARMA fit take flat weights only.
    order : int, optional
        The order of the autoregression that interpolates. By default it is chosen by BIC.

    References
    ----------
    Alonso, Peña and Romo (2003). Resampling time series using missing values techniques. Annals of
    the Institute of Statistical Mathematics 55, 765–796.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), method=tsrs.MissingBlockJackknife(8))
    >>> round(result.standard_error, 2), result.method.order
    (26.18, 1)
    """

    name = "m2bj"
    abbreviation = "M²BJ"
    title = "missing-block jackknife"
    color = "orange"
    sources = ("alonso",)
    # Interpolating lowers a variance at every position, which shifts the whole histogram.
    centers_on_estimate = False

    block_length: int | None = length_setting()
    weights: str = weights_setting()
    order: int | None = order_setting()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        self._require_one_column(x)
        self.check_weights(self.weights, statistic)
        length = self.block_length or min(2 * round(x.size ** (1 / 3)), x.size // 4)
        checks.between(length, "block_length", 1, x.size // 2, "half the series")
        return replace(self, block_length=length, order=chosen_order(x, self.order)), ()

    def replicate_count(self, n: int, statistic: Statistic, asked: int) -> int:
        return n - given(self.block_length) + 1

    def moving_gap(self, x: Floats) -> MovingGap:
        return MovingGap(Autoregression.fit(x, self.order), x, given(self.block_length))

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        gap, value = self.moving_gap(x), statistic.of_series(x)
        w = block_weights(gap.length, self.weights)
        if statistic.is_linear:
            left_out = value + gap.changes(w) / x.size
        else:
            left_out = statistic.patched(x, _patches(gap, w))
        draws = self.histogram(value, left_out, x.size, w.sum(), np.sum(w**2))  # equation 6
        error = math.sqrt(x.size / (w @ w)) * spread(left_out)  # equation 4
        return Replicates(draws, error, left_out, tuple(_failures(gap, w, statistic)))


def _patches(gap: MovingGap, weights: Floats) -> Iterator[Patches]:
    for first, last in counted_spans(gap.positions, VALUES_AT_A_TIME // gap.length):
        yield Patches(first, gap.values(np.arange(first, last)), weights)


def _failures(gap: MovingGap, weights: Floats, statistic: Statistic) -> Iterator[Caveat]:
    if statistic.is_quantile:
        yield Caveat(
            "piled_up",
            f"M²BJ is unreliable for the {statistic.label}: interpolated values pile up at the "
            "center, where they can pin a quantile and take its error close to 0.",
            "Use MBJ or a bootstrap.",
        )
    if (share := gap.share_of_variance(weights)) < _LEAST_SHARE_OF_VARIANCE:
        yield Caveat(
            "persistence",
            f"The neighbors give away so much of a block of {gap.length:,} that M²BJ's error is "
            f"likely too small: for a mean it sees about {share:.0%} of the variance.",
            "Use longer blocks, or the sieve bootstrap.",
        )
