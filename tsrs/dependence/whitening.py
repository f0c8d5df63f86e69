"""A filter that turns errors which wander into stationary ones, or into shocks."""

from typing import NamedTuple

import numpy as np
from scipy import signal

from tsrs.arrays import Floats


class Whitening(NamedTuple):
    """The matrix L, along the last axis: differences, and then an autoregression's polynomial.

    The first value has no difference, and is kept. A design's intercept then absorbs it.
    """

    # The root of the steps that each difference spans, since a walk spreads so. None takes none.
    roots: Floats | None
    polynomial: Floats = np.ones(1)

    @classmethod
    def of_a_walk(cls, steps: Floats) -> "Whitening":
        return cls(np.sqrt(np.maximum(np.diff(steps, prepend=steps[0]), 1)))

    def __call__(self, values: Floats) -> Floats:
        """L times the values."""
        if self.roots is not None:
            values = np.diff(values, prepend=0) / self.roots
        return _filtered(self.polynomial, np.ones(1), values)

    def undone(self, shocks: Floats) -> Floats:
        """L⁻¹ times the shocks."""
        values = _filtered(np.ones(1), self.polynomial, shocks)
        return values if self.roots is None else np.cumsum(values * self.roots, axis=-1)

    def on_shocks(self, weights: Floats) -> Floats:
        """From the weights of the values in a sum, to those of the shocks: L′⁻¹ times them."""
        if self.roots is not None:
            weights = np.cumsum(weights[..., ::-1], axis=-1)[..., ::-1] * self.roots
        return _filtered(np.ones(1), self.polynomial, weights[..., ::-1])[..., ::-1]

    def on_values(self, weights: Floats) -> Floats:
        """The way back from `on_shocks`: L′ times the weights."""
        weights = _filtered(self.polynomial, np.ones(1), weights[..., ::-1])[..., ::-1]
        return weights if self.roots is None else -np.diff(weights / self.roots, append=0)


def _filtered(numerator: Floats, denominator: Floats, values: Floats) -> Floats:
    if numerator.size == denominator.size == 1:
        return values
    return np.asarray(signal.lfilter(numerator, denominator, values))
