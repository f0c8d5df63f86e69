"""A plugin with one of each kind, and each with a setting of its own."""

from dataclasses import dataclass

import numpy as np

import tsrs


@tsrs.register
def spread(x, share=0.5):
    low, high = np.quantile(x, [(1 - share) / 2, (1 + share) / 2])
    return high - low


@tsrs.register
def conversion(frame):
    return frame.iloc[:, 0].sum() / frame.iloc[:, 1].sum()


@tsrs.register
class ShareAbove(tsrs.Statistic):
    threshold: float = tsrs.setting(0.0, low=-5000, high=5000, help="The value to exceed.")

    def of_series(self, series):
        return (series > self.threshold).mean(axis=-1)

    def influence(self, x):
        return (x > self.threshold) - self.of_series(x)


@tsrs.register
@dataclass(frozen=True)
class WildBlocks(tsrs.Method):
    name, abbreviation, title = "wild", "WBB", "wild block bootstrap"
    color, sources = "purple", ("Shao 2011",)

    block_length: int | None = None
    signs: str = tsrs.setting("rademacher", options=["rademacher", "normal"])

    def resample(self, x, count, rng):
        shape = count, x.size // self.block_length + 1
        signs = rng.normal(size=shape) if self.signs == "normal" else rng.choice([-1, 1], shape)
        return x.mean() + (x - x.mean()) * signs.repeat(self.block_length, axis=1)[:, : x.size]


@tsrs.register
class LocalBlocks(tsrs.Method):
    block_length: int | None = None
    reach: int = tsrs.setting(50, low=1, high=1000)

    def indices(self, n, count, rng):
        moves = rng.integers(-self.reach, self.reach + 1, (count, n // self.block_length + 1))
        return (np.arange(n) + moves.repeat(self.block_length, axis=1)[:, :n]) % n


@tsrs.register
class Smoothed(tsrs.Process):
    width: int = tsrs.setting(3, low=1, high=20)

    def draw(self, count, n, rng):
        totals = np.cumsum(rng.standard_normal((count, n + self.width)), axis=1)
        return totals[:, self.width :] - totals[:, : -self.width]
