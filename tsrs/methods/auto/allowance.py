"""Widening the recommended interval for a slow memory, and for a spread that drifts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tsrs.arrays import Floats, pivot_quantiles
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.lazy import lazy
from tsrs.methods.auto import constants as tuned
from tsrs.methods.auto.drift import Drift

LEVEL = 0.95


@dataclass(frozen=True, eq=False)
class Allowance:
    """What an interval rests on. Margins are on the scale of its influence series."""

    memory: SlowMemory
    # The sizes of the sieve's own deviations, sorted.
    short: Floats
    independent_error: float
    # Given that the memory is not slow, how likely it is that there is none.
    independence: float
    is_cautious: bool
    drift: Drift
    # That of the influence series, where ``memory`` is that of a fit's residuals.
    own_memory: SlowMemory | None = None

    @lazy
    def share(self) -> float:
        """How much of the way it goes from the sieve's margin to that of a slow memory."""
        return 1.0 if self.is_cautious else _ramp(self.memory.odds, tuned.WIDENING_ODDS)

    @lazy
    def memory_factor(self) -> float:
        """The factor by which a slow memory has widened the 95% interval."""
        return float(self._over_short(self.memory) ** self.share) if self.share else 1.0

    @lazy
    def factor(self) -> float:
        """The factor by which the 95% interval has grown in all."""
        drifts = 1.0 if self.is_cautious else _ramp(self.drift.odds.drifts, tuned.DRIFT_ODDS)
        return max(self.memory_factor, self._for_drift(drifts), self._for_hidden_memory)

    @property
    def is_clear(self) -> bool:
        """Whether the data show a drift, and do not just leave one open."""
        return self.is_cautious or self.memory.odds >= tuned.CLEAR_ODDS or self._spread_drifts

    @property
    def error_factor(self) -> float:
        """The factor on the standard error: 1 unless the drift is clear, and matters."""
        matters = self.is_cautious or (self.is_clear and self.factor >= tuned.CLEAR_FACTOR)
        return self.factor if matters else 1.0

    @property
    def words(self) -> tuple[str, ...]:
        return ("a spread that drifts",) if self._spread_drifts else ()

    @property
    def supports(self) -> tuple[float, float, float]:
        """The chances of no memory, a short one and a slow one."""
        odds = max(self.memory.odds, self.drift.exposure * self.drift.odds.drifts)
        slow = odds / (1 + odds)
        return (1 - slow) * self.independence, (1 - slow) * (1 - self.independence), slow

    def margins(self, level: float) -> tuple[float, float, float]:
        """The interval's margin under no memory, a short one and a slow one."""
        short = self.short_margin(level)
        slow = max(short, float(self.memory.margins(level)))
        slow *= max(self._for_drift(1) / self._over_short(self.memory), 1)
        return self.independent_error * float(ndtri((1 + level) / 2)), short, slow

    def short_margin(self, level: float = LEVEL) -> float:
        return float(pivot_quantiles(self.short, level))

    def widened(self, deviations: Floats) -> Floats:
        """Stretch the deviations toward those of a slow memory, with their signs and ranks."""
        sizes = np.abs(deviations)
        if self.share:
            levels = (1 + np.argsort(np.argsort(sizes))) / (sizes.size + 1)
            slow = np.maximum(self.memory.margins(levels), sizes)
            sizes = sizes ** (1 - self.share) * slow**self.share
        return np.asarray(np.copysign(sizes, deviations) * (self.factor / self.memory_factor))

    @property
    def _spread_drifts(self) -> bool:
        return self.drift.exposure > 0.5 and self.drift.odds.drifts >= tuned.CLEAR_ODDS

    def _for_drift(self, evidence: float) -> float:
        """The factor for a statistic that drifts with the spread."""
        if not (share := evidence * self.drift.exposure):
            return 1.0
        slow = tuned.DRIFT_OVER_SLOW * self._over_short(self.own_memory or self.memory)
        return float(min(slow, tuned.MOST_FOR_DRIFT) ** share)

    @property
    def _for_hidden_memory(self) -> float:
        """A series with some memory and a moving spread is likelier to hide a slow one."""
        share = _ramp(self.drift.odds.moves, tuned.MOVING_ODDS) * (1 - self.independence)
        share *= _ramp(tuned.BESIDE_MOVING_SPREAD * self.memory.odds, tuned.WIDENING_ODDS)
        if not share:
            return 1.0
        return float(min(self._over_short(self.memory), tuned.MOST_FOR_HIDDEN) ** share)

    def _over_short(self, memory: SlowMemory) -> float:
        short = self.short_margin()
        return max(float(memory.margins(LEVEL)) / short, 1.0) if short else 1.0


def _ramp(odds: float, between: tuple[float, float]) -> float:
    """From 0 at the first odds to 1 at the second."""
    return float(np.interp(math.log(max(odds, 1e-300)), np.log(between), (0, 1)))
