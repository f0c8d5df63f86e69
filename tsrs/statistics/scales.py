"""Scales on which a statistic is nearer to normal, and its error depends less on its value."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from tsrs.arrays import Floats

_STRONGEST_CORRELATION = 1 - 1e-12


@dataclass(frozen=True)
class Scale:
    """The statistic as it is."""

    phrase: ClassVar[str] = "about the estimate"

    def forward(self, values: Floats) -> Floats:
        return values

    def unit(self, values: Floats) -> Floats:
        """How far the statistic moves there for a small step on this scale."""
        return np.ones_like(values)

    def moved(self, value: Floats, steps: Floats) -> Floats:
        return np.asarray(value + steps)


class LogScale(Scale):
    """For a spread, which stays above 0."""

    phrase = "on the log scale"

    def forward(self, values: Floats) -> Floats:
        return np.log(np.where(values > 0, values, np.nan))

    def unit(self, values: Floats) -> Floats:
        return np.where(values > 0, values, np.nan)

    def moved(self, value: Floats, steps: Floats) -> Floats:
        return np.asarray(value * np.exp(np.minimum(steps, 100)))  # so that it stays finite


class FisherScale(Scale):
    """Fisher's z, for a correlation, which stays between −1 and 1."""

    phrase = "on Fisher's z scale"

    def forward(self, values: Floats) -> Floats:
        return np.arctanh(np.clip(values, -_STRONGEST_CORRELATION, _STRONGEST_CORRELATION))

    def unit(self, values: Floats) -> Floats:
        return np.asarray(np.cosh(self.forward(values)) ** -2.0)

    def moved(self, value: Floats, steps: Floats) -> Floats:
        return np.where(steps == 0, value, np.tanh(self.forward(value) + steps))


class Linearized(NamedTuple):
    """A statistic seen as the mean of a centered series, on the scale that suits it."""

    series: Floats
    # The statistic, once that mean has moved by each of some steps.
    moved: Callable[[Floats], Floats]
    # How far the statistic moves for a small step.
    unit: float
    # Whether the series has two values, so that its spread follows from its mean.
    is_indicator: bool = False
    # Of a quantile, whose steps are in the share of values below it: that share.
    share: float | None = None
