"""Subsampling (Politis & Romano 1994), as in equation 30 of Alonso, Peña & Romo."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.methods.base import Method
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.jackknife import spread
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_settings import length_setting
from tsrs.settings import given
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean


@dataclass(frozen=True)
class Subsampling(Method):
    """Compute the statistic on every window of l values, and shrink its spread by √(l/n).

    Parameters
    ----------
    block_length : int, optional
        The window's length, up to half the series. By default, Politis and White's circular length,
        or more if the statistic needs it.

    References
    ----------
    Politis and Romano (1994). Large sample confidence regions based on subsamples under minimal
    assumptions. The Annals of Statistics 22, 2031–2050.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), method=tsrs.Subsampling(8))
    >>> round(result.standard_error, 2)
    30.82
    """

    name = "subsampling"
    abbreviation = "subsampling"
    title = "subsampling method"
    sources = ("subsampling",)
    default_interval = "normal"
    pieces = "windows"
    is_random = False
    is_bootstrap = False

    block_length: int | None = length_setting()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        if statistic.weighs_time:
            raise InputError(
                f"Subsampling takes the error to shrink as √n, but that of a {statistic.label} "
                'shrinks much faster. Use "auto" or "cb".',
                methods=["auto", "cb"],
            )
        self._refuse_totals(x, statistic)
        half, length, fewest = x.shape[-1] // 2, self.block_length, statistic.fewest_values
        if fewest > half:
            raise InputError(
                f"Subsampling the {statistic.label} needs windows of {fewest} values, but half the "
                f'series is {half}. Use "cb".',
                methods=["cb"],
            )
        caveats: tuple[Caveat, ...] = ()
        if length is None:
            suggested = suggested_length(x, statistic)
            length, caveats = max(suggested.circular, statistic.enough_values), suggested.warnings
            if statistic.moments_needed > 2:
                length = max(length, 2 * max(_for_mean(each) for each in np.atleast_2d(x)))
            length = min(length, half)
        checks.between(length, "block_length", 1, half, "half the series")
        if length < fewest:
            raise InputError(
                f"block_length must be at least {fewest} to subsample the {statistic.label}, got "
                f'{length}. Use longer windows, or "cb".',
                methods=["cb"],
                settings=["block_length"],
            )
        if length < 3 * fewest and not statistic.is_linear:
            caveats += (_short_window(length, statistic),)
        return replace(self, block_length=length), caveats

    @property
    def takes_tables(self) -> bool:
        return True

    def replicate_count(self, n: int, statistic: Statistic, asked: int) -> int:
        return n - given(self.block_length) + 1

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        length, value = given(self.block_length), statistic.of_series(x)
        draws = value + math.sqrt(length / x.shape[-1]) * (statistic.of_windows(x, length) - value)
        return Replicates(draws, spread(draws))


def _for_mean(column: Floats) -> int:
    return suggested_length(column, Mean()).circular


def _short_window(length: int, statistic: Statistic) -> Caveat:
    return Caveat(
        "short_block",
        f"Windows of {length:,} are too short for the {statistic.label}, so its standard error is "
        "unreliable.",
        "Use longer windows, or a bootstrap.",
    )
