"""Studentizing: measuring each resample's deviation in that resample's own standard error."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, deviations
from tsrs.dependence.autoregression import Summary
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.methods.auto.allowance import Allowance
from tsrs.methods.auto.constants import LEAST_SPREAD
from tsrs.methods.auto.drift import Drift

# Burg's recursion takes many small steps, so it pays to fit several batches together.
_FITS_AT_A_TIME = 1500


class StudentizedDraws(NamedTuple):
    """Draws of (estimate − truth) / standard error, on the statistic's own scale."""

    ratios: Floats
    error: float
    # The statistic after each of some steps on that scale.
    moved: Callable[[Floats], Floats]
    # Whether the interval has one margin on that scale, instead of equal tails.
    symmetric: bool = False
    allowance: Allowance | None = None

    def allowing_for(
        self,
        memory: SlowMemory | None,
        cautious: bool,
        independent_error: float,
        independence: float,
        drift: Drift,
        own_memory: SlowMemory | None = None,
    ) -> "StudentizedDraws":
        """Widened for a slow drift, as far as the data support one, or if ``cautious`` in full."""
        if memory is None or not self.error:
            return self
        moves = self.ratios * self.error
        sizes = np.sort(np.abs(moves))
        allowance = Allowance(
            memory, sizes, independent_error, independence, cautious, drift, own_memory
        )
        if not allowance.share and allowance.factor == 1:
            return self._replace(allowance=allowance)
        error = self.error * allowance.error_factor
        return self._replace(
            ratios=allowance.widened(moves) / error, error=error, allowance=allowance
        )

    @property
    def widening(self) -> float:
        return self.allowance.factor if self.allowance else 1.0

    def measured_as(self, other: "StudentizedDraws") -> "StudentizedDraws":
        """The same moves, with the standard error and the allowance of other draws."""
        ratios = self.ratios * (self.error / other.error if other.error else 1)
        return self._replace(ratios=ratios, error=other.error, allowance=other.allowance)

    def truths(self, ratios: Floats) -> Floats:
        """Where the truth would lie, for each ratio."""
        return self.moved(-ratios * self.error)


def by_blocks(totals: Floats, scatter: Floats, error_of_total: float) -> Floats:
    """Ratios from a resample's total and the squares of its blocks about their share of it.

    The blocks are independent, so this is the natural variance of Götze & Künsch (1996).
    """
    errors = np.maximum(np.sqrt(scatter), LEAST_SPREAD * error_of_total)
    return np.divide(totals, errors, out=0 * totals, where=errors > 0)


def by_autoregression(
    batches: Iterable[tuple[Floats, Floats]],
    data: AveragedAutoregression,
    keeps_spread: bool = False,
) -> Floats:
    """Ratios from batches of resamples' moves and residuals, which are fitted as the data were.

    With ``keeps_spread``, a resample has its own memory, but the spread of the data.
    """
    ratios = []
    for moves, summary in _summarized(batches, len(data.partials)):
        blend = AveragedAutoregression.of(summary, data.terms)
        own = np.maximum(blend.spreads, LEAST_SPREAD * data.spreads)
        spreads = data.spreads if keeps_spread else own
        ratios.append(moves / (spreads * np.sqrt(blend.inflation / blend.n)))
    return np.concatenate(ratios)


def _summarized(
    batches: Iterable[tuple[Floats, Floats]], order: int
) -> Iterator[tuple[Floats, Summary]]:
    waiting: list[Floats] = []
    summaries = []
    for moves, residuals in batches:
        waiting.append(moves)
        summaries.append(Summary.of(residuals, order))
        if len(waiting) * moves.size >= _FITS_AT_A_TIME:
            yield np.concatenate(waiting), Summary.joined(summaries)
            waiting, summaries = [], []
    if waiting:
        yield np.concatenate(waiting), Summary.joined(summaries)


def of_rebuilt_means(series: Floats, resamples: Iterable[Floats]) -> tuple[float, Floats]:
    """The error of a centered series' mean, and the ratios, for a method that has no blocks."""
    data = AveragedAutoregression.fit(series)
    batches = ((each.mean(axis=1), deviations(each)) for each in resamples)
    return float(data.errors[0]), by_autoregression(batches, data)
