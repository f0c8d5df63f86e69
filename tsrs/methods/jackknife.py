"""Jackknives that delete a block of rows, at each position in turn."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs.arrays import Floats, Ints, finite_rows, moving_products
from tsrs.dependence.tapers import block_weights
from tsrs.errors import Caveat, InputError
from tsrs.methods.base import Method
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.blocks import geometric_lengths
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_settings import length_setting, weights_setting
from tsrs.settings import given
from tsrs.statistics import Statistic
from tsrs.statistics.jackknife_updates import Deletions

# Blocks no longer than this move a quantile among so few values that its error is a lottery.
_TOO_SHORT_FOR_A_QUANTILE = 3
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Jackknife(Method):
    """Edit one block at a time, and see how far the statistic moves."""

    default_interval = "normal"
    pieces = "positions"
    is_random = False
    is_bootstrap = False

    @staticmethod
    def histogram(
        value: Floats, left_out: Floats, size: int, total: float, squares: float
    ) -> Floats:
        """Equations 5 and 34 of Alonso, Peña & Romo, given the sums of the weights and squares.

        Leaving high values out lowers the statistic, hence the minus sign.
        """
        return value - (size - total) / math.sqrt(size * squares) * (left_out - value)

    def check_weights(self, weights: str, statistic: Statistic) -> None:
        if weights != "flat" and not statistic.takes_weights:
            raise InputError(
                f"{weights.capitalize()} weights need the statistic of weighted rows, but the "
                f'{statistic.label} is computed on a series. Use weights="flat".',
                page={'weights="flat"': "flat weights"},
            )


def spread(values: Floats) -> Floats:
    """The standard deviation over positions, with their count as divisor."""
    defined = values[finite_rows(values)]
    return np.asarray(np.std(defined - defined[0], axis=0) if defined.size else math.nan)


@dataclass(frozen=True)
class BlockJackknife(Jackknife):
    """MBJ (Künsch 1989): delete, or down-weight, a block of l rows at each position.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default, Politis and White's circular length.
    weights : {"flat", "tapered"}
        Whether the block is deleted whole, or fades out and in again. A plain function and an ARMA
        fit take flat weights only.

    References
    ----------
    Künsch (1989). The jackknife and the bootstrap for general stationary observations. The Annals
    of Statistics 17, 1217–1241.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), method=tsrs.BlockJackknife(8))
    >>> round(result.standard_error, 2), result.leave_out_values.size
    (30.82, 93)
    """

    name = "mbj"
    abbreviation = "MBJ"
    title = "moving block jackknife"
    color = "blue"
    sources = ("kunsch",)

    block_length: int | None = length_setting()
    weights: str = weights_setting()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        self.check_weights(self.weights, statistic)
        return super().tuned(x, statistic)

    @property
    def takes_tables(self) -> bool:
        return True

    def replicate_count(self, n: int, statistic: Statistic, asked: int) -> int:
        return statistic.row_count(n) - given(self.block_length) + 1

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        length, size = given(self.block_length), statistic.row_count(x.shape[-1])
        w = block_weights(length, self.weights)
        tapered = None if self.weights == "flat" else w
        left_out = statistic.without(
            x, Deletions(np.arange(count), np.full(count, length), tapered)
        )
        draws = self.histogram(statistic.of_series(x), left_out, size, w.sum(), np.sum(w**2))
        return Replicates(draws, spread(draws), left_out, _short_block(self, length, statistic))


@dataclass(frozen=True)
class StationaryJackknife(Jackknife):
    """SJ (Zhou & Lahiri 2024): delete a block of random, geometric length at each position.

    Lengths are cut at T = ⌊2l·ln n⌋. For the mean, the standard error is averaged exactly over
    their law, and does not depend on the seed. For other statistics, the lengths are spread evenly
    over the positions, which about halves the noise that independent ones would add.

    Parameters
    ----------
    block_length : float, optional
        The mean length l, from 1 until T reaches n. By default, Politis and White's stationary
        length, but with T at most half the series.

    References
    ----------
    Zhou and Lahiri (2024). Stationary jackknife. Journal of Time Series Analysis 45, 333–360.

    Examples
    --------
    >>> import tsrs
    >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
    >>> round(tsrs.estimate(growth, method=tsrs.StationaryJackknife(8)).standard_error, 4)
    0.3463
    """

    name = "sj"
    abbreviation = "SJ"
    title = "stationary jackknife"
    color = "green"
    sources = ("zhou",)
    is_random = True

    block_length: float | None = length_setting()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        self._refuse_totals(x, statistic)
        if statistic.residual_model is not None:
            raise InputError(
                f"The {self.title} never deletes the last values, on which a {statistic.label} of "
                'a fixed design may rest. Use "auto" or "cb".',
                methods=["auto", "cb"],
            )
        size = statistic.row_count(x.shape[-1])
        if self.block_length is None:
            suggested = suggested_length(x, statistic)
            length = min(suggested.stationary, max(size / (4 * math.log(size)), 1))
            return replace(self, block_length=length), suggested.warnings
        limit = size / (2 * math.log(size))
        if self._length >= limit or self._longest(size) >= size:
            raise InputError(
                f"block_length must be below {math.floor(100 * limit) / 100:,g} for the "
                f"{self.title}, got {self._length:g}: its longest block, ⌊2l·ln n⌋, must be "
                f'shorter than the {size:,} rows. Use a shorter length, or "mbj".',
                methods=["mbj"],
                settings=["block_length"],
            )
        longest = self._longest(size)
        return self, (_few_positions(size, longest),) if 2 * longest > size else ()

    @property
    def takes_tables(self) -> bool:
        return True

    def replicate_count(self, n: int, statistic: Statistic, asked: int) -> int:
        size = statistic.row_count(n)
        return size - self._longest(size) + 1

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        size, length = statistic.row_count(x.shape[-1]), self._length
        lengths = self.drawn_lengths(size, count, rng)
        left_out = statistic.without(x, Deletions(np.arange(count), lengths))
        draws = self.histogram(statistic.of_series(x), left_out, size, length, length)
        error = math.sqrt(self._variance_of_mean(x)) if statistic.is_linear else spread(draws)
        return Replicates(draws, error, left_out, _short_block(self, length, statistic))

    def drawn_lengths(self, size: int, count: int, rng: np.random.Generator) -> Ints:
        # Each of these is uniform, but neighbors differ: long blocks do not bunch up by chance.
        uniforms = rng.random() + _GOLDEN_RATIO * np.arange(count)
        uniforms -= np.floor(uniforms)
        lengths = geometric_lengths(self._length, -np.log1p(-uniforms))
        return np.minimum(lengths, self._longest(size))

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        return [method._variance_of_mean(x) for method in methods]

    def _variance_of_mean(self, x: Floats) -> float:
        """The expected variance over positions of D = (C[j + L] − C[j])/(n − L).

        C is the running sum, and L the random length, so both moments of D are convolutions.
        """
        n, length = x.size, self._length
        lengths = np.arange(1, self._longest(n) + 1)
        chances = (1 - 1 / length) ** (lengths - 1.0)
        chances[:-1] /= length
        after = np.cumsum(x - x.mean())
        before = np.append(0.0, after[: n - lengths.size])
        once, twice = chances / (n - lengths), chances / (n - lengths) ** 2
        first = moving_products(after, once) - before * once.sum()
        second = moving_products(after**2, twice) - 2 * before * moving_products(after, twice)
        second += before**2 * twice.sum()
        # The mean over positions is random too, by the paper's independent lengths.
        variance = second.mean() - first.mean() ** 2 - np.mean(second - first**2) / first.size
        return (n - length) ** 2 / (n * length) * max(float(variance), 0.0)

    @property
    def _length(self) -> float:
        return given(self.block_length)

    def _longest(self, size: int) -> int:
        return math.floor(2 * self._length * math.log(size))


def _few_positions(size: int, longest: int) -> Caveat:
    return Caveat(
        "few_positions",
        f"SJ leaves room for blocks of {longest:,}, so it uses only the first "
        f"{size - longest + 1:,} of {size:,} positions.",
        "Use a shorter block length.",
    )


def _short_block(method: Method, length: float, statistic: Statistic) -> tuple[Caveat, ...]:
    if not statistic.is_quantile or length > _TOO_SHORT_FOR_A_QUANTILE:
        return ()
    return (
        Caveat(
            "short_block",
            f"With blocks of {length:.3g}, {method.abbreviation} moves the {statistic.label} among "
            "only a few neighboring values, so its standard error is unreliable.",
            "Use a block of about √n, or a bootstrap.",
        ),
    )
