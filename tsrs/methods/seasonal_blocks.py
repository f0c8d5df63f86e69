"""The generalized seasonal block bootstrap of Dudek, Leśkow, Paparoditis & Politis (2014)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding
from tsrs.dependence.missing import Observed
from tsrs.dependence.patterns import season_of
from tsrs.dependence.season import find_period
from tsrs.errors import Caveat
from tsrs.methods.base import Method
from tsrs.methods.block_bootstrap import batch_sizes
from tsrs.methods.block_length_selection import check_length, suggested_length
from tsrs.methods.blocks import EqualBlocks
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_settings import length_setting
from tsrs.methods.studentization import of_rebuilt_means
from tsrs.series import is_constant, unit_free
from tsrs.settings import given, learned_field, setting
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean

_FEWEST_TO_SEARCH = 20
# A value that still falls into a gap after this many draws stays in its own place.
_TRIES = 20


@dataclass(frozen=True)
class SeasonalBlockBootstrap(Method):
    """GSBB (Dudek et al. 2014): each block is drawn from those a whole number of cycles away.

    So every value of a resample comes from its own season, whatever the block length. Where a block
    runs into a gap, it takes a value of that season from any cycle.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default, Politis and White's circular length, found with the
        season taken out.
    period : float, optional
        The steps in one cycle, up to half the series. By default, that of the season which tsrs
        finds; if it finds none, 1, which gives the moving block bootstrap.

    References
    ----------
    Dudek, Leśkow, Paparoditis and Politis (2014). A generalized block bootstrap for seasonal time
    series. Journal of Time Series Analysis 35, 89–114.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nino12_sst_monthly"), method="gsbb").method.period
    12
    """

    name = "gsbb"
    abbreviation = "GSBB"
    title = "seasonal block bootstrap"
    color = "gold"
    sources = ("dudek",)
    # Blocks do not wrap around, so the ends are drawn less often.
    centers_on_estimate = False

    block_length: int | None = length_setting()
    period: float | None = setting(None, low=1, title="Steps in a cycle", step=1)
    _positions: Ints | None = learned_field()

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        return self._tuned(x, statistic, x, np.arange(x.shape[-1]), None)

    def tuned_to(
        self, data: Observed, x: Floats, statistic: Statistic
    ) -> tuple[Method, tuple[Caveat, ...]]:
        return self._tuned(x, statistic, data.values, data.positions, data.timeline.times)

    def _tuned(
        self,
        x: Floats,
        statistic: Statistic,
        values: Floats,
        positions: Ints,
        times: "pd.Index[Any] | None",
    ) -> tuple[Method, tuple[Caveat, ...]]:
        period = self.period or _found_period(values, positions, times)
        checks.between(period, "period", 1, x.shape[-1] // 2, "half the series")
        caveats = (_NO_SEASON,) if period == 1 and self.period is None else ()
        if (length := self.block_length) is None:
            length = _length_without_season(x, statistic, positions, period)
        check_length(length, x.shape[-1], statistic)
        tuned = replace(self, block_length=length, period=period)
        return tuned.learned(_positions=positions - positions[0]), caveats

    @property
    def memory_kept(self) -> tuple[float, ...]:
        return (given(self.period) > 1, *super().memory_kept)

    def allowed_for(self, widening: float) -> tuple[str, ...]:
        period = f" of {self.period:g} steps" if self.period else ""
        return f"a season{period}", *super().allowed_for(widening)

    def allows_for(self, caveat: Caveat, statistic: Statistic) -> bool:
        if caveat.code != "seasonality" or not isinstance(caveat.detail, int | float):
            return False
        cycles = given(self.period) / caveat.detail
        return cycles > 0.5 and abs(cycles - round(cycles)) < 1e-3

    def indices(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        return self.indices_of_length(n, n, count, rng)

    def indices_of_length(self, n: int, length: int, count: int, rng: np.random.Generator) -> Ints:
        steps = np.arange(n) if self._positions is None else self._positions[:n]
        span, block = int(steps[-1]) + 1, given(self.block_length)
        wanted = np.append(steps, span + np.arange(max(length - n, 0)))[:length]
        starts, which = np.unique(wanted - wanted % block, return_inverse=True)
        # The last block is cut short, and so may come from further on.
        ends = np.minimum(starts + block, wanted[-1] + 1)
        shifts = self._shifts(starts, ends, span, count, rng)
        rows = np.full(span, -1)
        rows[steps] = np.arange(n)
        drawn = rows[(wanted + shifts[:, which]).clip(0, span - 1)]
        for _ in range(_TRIES):
            if not (missed := np.nonzero(drawn < 0))[0].size:
                return np.asarray(drawn)
            at = wanted[missed[1]]
            drawn[missed] = rows[(at + self._shifts(at, at + 1, span, 1, rng)[0]).clip(0, span - 1)]
        return np.where(drawn < 0, np.arange(length) % n, drawn)

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        """Without gaps, the rows of `indices` come in whole blocks, which take a look-up each."""
        size, block = statistic.row_count(x.shape[-1]), given(self.block_length)
        if self._positions is not None and self._positions[size - 1] >= size:
            return super().replicates(x, statistic, count, rng)
        rows, starts = statistic.rows(x), np.arange(0, size, block)
        ends = np.minimum(starts + block, size)
        batches = (
            EqualBlocks(size, block, starts + self._shifts(starts, ends, size, batch, rng))
            for batch in batch_sizes(count, starts.size)
        )
        return Replicates(np.concatenate([rows.evaluate(batch) for batch in batches]))

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        """Without its season, which is the same in every resample."""
        if given(self.period) >= 2:
            steps = np.arange(series.size) if self._positions is None else self._positions
            rest = deviations(series - season_of(series, steps[: series.size], given(self.period)))
            series = rest if rest.std() > 1e-9 * series.std() else series
        return of_rebuilt_means(
            series, (series[i] for i in self._index_batches(series.size, count, rng))
        )

    def _shifts(
        self, starts: Ints, ends: Ints, span: int, count: int, rng: np.random.Generator
    ) -> Ints:
        """For each block, a whole number of cycles that leaves it inside the series."""
        period = given(self.period)
        fewest, most = np.ceil(-starts / period), np.floor((span - ends) / period)
        cycles = fewest + np.floor(rng.random((count, starts.size)) * (most - fewest + 1).clip(1))
        return np.asarray(np.rint(cycles * period), dtype=np.intp)


_NO_SEASON = Caveat(
    "no_season",
    "No season was found, so the seasonal block bootstrap drew its blocks from anywhere.",
    "If there is one, give its period.",
)


def _found_period(values: Floats, positions: Ints, times: "pd.Index[Any] | None") -> float:
    columns = (each for each in np.atleast_2d(values) if not is_constant(each))
    periods = (find_period(unit_free(deviations(each)), positions, times) for each in columns)
    return next(filter(None, periods), 1) if positions.size >= _FEWEST_TO_SEARCH else 1


def _length_without_season(x: Floats, statistic: Statistic, positions: Ints, period: float) -> int:
    rests = [
        difference_ignoring_rounding(each, season_of(each, positions[: each.size], period))
        for each in (statistic.tuning_series(x) if period >= 2 else ())
    ]
    lengths = [suggested_length(each, Mean()).circular for each in rests if not is_constant(each)]
    return max(lengths, default=0) or suggested_length(x, statistic).circular
