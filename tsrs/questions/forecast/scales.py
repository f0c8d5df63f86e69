"""The scales on which a series may be modelled: as it is, its square root, or its logarithm."""

from typing import NamedTuple, Self

import numpy as np
from scipy import special

from tsrs.arrays import Floats
from tsrs.errors import InputError

PLAIN, ROOT, LOG = 1.0, 0.5, 0.0
# A future on the log scale stops at this power of e, so that sums of futures stay finite.
_LARGEST_LOG = 200
# A value below this share of the largest counts as a zero.
_NEXT_TO_NOTHING = 1e-30
# Whole numbers within this range are counts, and so are their futures. Else a half is no matter.
_SMALL_COUNTS = 30


class Scale(NamedTuple):
    """Box and Cox's power, in units in which the likelihoods of all powers can be compared."""

    power: float
    # It lifts zeros off the point where a root is infinitely steep.
    shift: float
    # The geometric mean. With it, the product of the slopes at the values is 1.
    unit: float
    center: float
    spread: float

    @classmethod
    def of(cls, values: Floats, power: float) -> Self:
        shift, unit = 0.0, 1.0
        if power != PLAIN:
            least = values[values > _NEXT_TO_NOTHING * values.max()].min()
            shift = 0.0 if values.min() == least else float(least) / 2
            unit = float(np.exp(np.log(values + shift).mean()))
        raw = cls(power, shift, unit, 0.0, 1.0)
        return raw._replace(center=float(raw(values).mean()), spread=float(values.std()))

    def __call__(self, values: Floats) -> Floats:
        if self.power != PLAIN:
            ratios = (values + self.shift) / self.unit
            values = self.unit * np.asarray(special.boxcox(ratios, self.power), dtype=np.float64)
        return (values - self.center) / self.spread

    def undone(self, scaled: Floats) -> Floats:
        values = self.center + self.spread * scaled
        if self.power == PLAIN:
            return values
        if self.power == LOG:
            return self.unit * np.exp(np.minimum(values / self.unit, _LARGEST_LOG))
        roots = np.maximum(1 + self.power * values / self.unit, 0)
        return np.asarray(self.unit * roots ** (1 / self.power) - self.shift)


class Possible(NamedTuple):
    """The values that a series' future may take, as far as its past shows."""

    low: float
    high: float
    are_whole: bool

    @classmethod
    def of(cls, values: Floats) -> Self:
        are_whole = bool(np.ptp(values) <= _SMALL_COUNTS and not (values % 1).any())
        is_a_mark = are_whole and values.min() == 0 and values.max() == 1
        return cls(0 if values.min() >= 0 else -np.inf, 1 if is_a_mark else np.inf, are_whole)

    def clipped(self, values: Floats) -> Floats:
        return values.clip(self.low, self.high)

    def nearest(self, values: Floats) -> Floats:
        """Adding 0 turns a negative zero into a plain one."""
        return self.clipped(values.round() if self.are_whole else values) + 0.0


def powers_for(values: Floats, asked: str) -> tuple[float, ...]:
    """``asked`` is "auto", "log" or "plain"."""
    lowest = values.min()
    is_positive = lowest > 0 and lowest > _NEXT_TO_NOTHING * values.max()
    if asked == "log" and not is_positive:
        raise InputError(
            f"A logarithm needs values clearly above 0, but the lowest is {lowest:g}. Leave the "
            "scale automatic."
        )
    if asked != "auto":
        return (LOG,) if asked == "log" else (PLAIN,)
    return (PLAIN, ROOT, LOG) if is_positive else (PLAIN, ROOT) if lowest >= 0 else (PLAIN,)
