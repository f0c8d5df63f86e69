"""Widening the recommended interval for a slow memory."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tsrs.arrays import Floats
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.errors import Caveat, Message
from tsrs.lazy import lazy
from tsrs.methods.auto.constants import CLEAR_FACTOR, CLEAR_ODDS, WIDENING_ODDS

_LEVEL = 0.95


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

    @property
    def share(self) -> float:
        """How much of the way it goes from the sieve's margin to that of a slow memory."""
        odds = math.log(max(self.memory.odds, 1e-300))
        return 1.0 if self.is_cautious else float(np.interp(odds, np.log(WIDENING_ODDS), (0, 1)))

    @property
    def supports(self) -> tuple[float, float, float]:
        """The chances of no memory, a short one and a slow one."""
        slow = self.memory.odds / (1 + self.memory.odds)
        return (1 - slow) * self.independence, (1 - slow) * (1 - self.independence), slow

    def margins(self, level: float) -> tuple[float, float, float]:
        """The interval's margin under no memory, a short one and a slow one."""
        short = float(np.quantile(self.short, level, method="weibull"))
        independent = self.independent_error * float(ndtri((1 + level) / 2))
        return independent, short, max(short, float(self.memory.margins(level)))

    @lazy
    def factor(self) -> float:
        """The factor by which the 95% interval has grown."""
        if not self.share:
            return 1.0
        _, short, slow = self.margins(_LEVEL)
        return float((slow / short) ** self.share) if short else 1.0

    @property
    def matters(self) -> bool:
        return self.is_cautious or (self.memory.odds >= CLEAR_ODDS and self.factor >= CLEAR_FACTOR)

    @property
    def error_factor(self) -> float:
        """The factor on the standard error: 1 unless the evidence for slow memory is clear."""
        return self.factor if self.matters else 1.0

    def widened(self, deviations: Floats) -> Floats:
        """Stretch the deviations toward those of a slow memory, with their signs and ranks."""
        if not self.share:
            return deviations
        sizes = np.abs(deviations)
        levels = (1 + np.argsort(np.argsort(sizes))) / (sizes.size + 1)
        slow = np.maximum(self.memory.margins(levels), sizes)
        return np.asarray(np.copysign(sizes ** (1 - self.share) * slow**self.share, deviations))

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        if self.is_cautious or not self.matters:
            return ()
        return (
            Caveat(
                "slow_memory",
                "The series drifts slowly, as if its memory lasted much of its length. The "
                f"interval was made {self.factor:.1f} times as wide for that, but rests on few "
                "such swings.",
                Message('Use "cautious", which allows for it in full.', methods=["cautious"]),
            ),
        )
