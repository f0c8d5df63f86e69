"""The changes of a process, so that a differenced simulation still has a known truth."""

from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats
from tsrs.processes.base import Process


@dataclass(frozen=True)
class Differenced(Process):
    """The process x[t] − x[t−1]."""

    levels: Process

    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        return np.diff(self.levels.draw(count, n + 1, rng))

    @property
    def true_mean(self) -> float:
        return 0.0

    def true_autocovariances(self, max_lag: int) -> Floats | None:
        gamma = self.levels.true_autocovariances(max_lag + 1)
        # 2γ(h) − γ(h − 1) − γ(h + 1), where γ(−1) = γ(1).
        return None if gamma is None else -np.diff(np.append(gamma[1], gamma), 2)

    @property
    def is_gaussian(self) -> bool:
        return self.levels.is_gaussian
