"""The residuals that futures are drawn from, and how large the next ones are likely to be."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import signal, special

from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, deviations, spans
from tsrs.methods import Method
from tsrs.questions.forecast.history import History

# The weight of the last square in a quick average of squares and in a slow one; and the share of
# each one's news that is lost with each step ahead.
_RATES, _FADING = np.array([0.12, 0.03]), np.array([0.02, 0.003])
# Both start at the mean of this many.
_STARTING = 50
# How far the spread may follow those averages, from not at all to fully; and the prior of each.
_FOLLOWING, _PRIORS = np.array([0, 0.3, 0.55, 0.8, 1]), np.log([0.1, 0.2, 0.35, 0.2, 0.15])
# The places of a season get spreads of their own from this F ratio on.
_LEAST_RATIO, _FEWEST_CYCLES = 2.0, 4
# A quiet stretch, or a quiet place of the season, keeps this share of the usual spread.
_CALMEST = 0.05


@dataclass(frozen=True, eq=False)
class Shocks:
    """Residuals of variance 1, and the factor on a model's spread at each future step."""

    residuals: Floats
    spreads: Floats

    @classmethod
    def of(cls, residuals: Floats, history: History) -> Self:
        steps, future = np.flatnonzero(history.is_used), history.n + np.arange(history.reach)
        used = deviations(residuals[steps])
        if not used.any():
            return cls(used, np.ones(future.size))
        used = used / used.std()
        lag = min(history.lags, default=1)
        by_place = _by_place(np.abs(used), steps % lag, lag)
        even = used / by_place[steps % lag]
        past, coming = _by_time(even / even.std(), future.size)
        even = deviations(even / past)
        return cls(even / even.std(), even.std() * coming * by_place[future % lag])

    def resampled(self, method: Method | None, count: int, rng: np.random.Generator) -> Floats:
        """Series as long as the residuals, one a row. With no method, they are drawn singly."""
        n = self.residuals.size
        if method is None:
            return self.residuals[rng.integers(n, size=(count, n))]
        return np.asarray(method.resample(self.residuals, count, rng))[:, :n]

    def future(self, method: Method | None, count: int, rng: np.random.Generator) -> Floats:
        """One path a row. The first steps do not depend on how many follow.

        A little normal noise is added, or no shock could pass the largest so far.
        """
        n, steps, (drawing, smoothing) = self.residuals.size, self.spreads.size, rng.spawn(2)
        if method is None:
            drawn = self.residuals[(n * drawing.random((steps, count))).astype(np.intp)].T
        else:
            lengths = np.diff(np.append(np.arange(0, steps, n), steps))
            drawn = np.hstack([self._stretches(method, each, count, drawing) for each in lengths])
        width = n**-0.2 * min(np.ptp(np.quantile(self.residuals, [0.1, 0.9])) / 2.563, 1)
        drawn += width * smoothing.standard_normal((steps, count)).T
        drawn *= self.spreads / np.hypot(1, width)
        return drawn

    def _stretches(
        self, method: Method, length: int, count: int, rng: np.random.Generator
    ) -> Floats:
        """Each starts anywhere in its resample, since a method may treat some places unlike."""
        n, found = self.residuals.size, []
        for first, last in spans(count, VALUES_AT_A_TIME // n):
            places = (rng.integers(n, size=(last - first, 1)) + np.arange(length)) % n
            found.append(np.take_along_axis(self.resampled(method, last - first, rng), places, 1))
        return np.concatenate(found)


def _by_place(sizes: Floats, places: Ints, lag: int) -> Floats:
    """The relative spread at each place of a season, shrunk toward 1."""
    if lag == 1 or sizes.size < _FEWEST_CYCLES * lag:
        return np.ones(lag)
    counts, usual = np.bincount(places, minlength=lag), sizes.mean()
    means = np.where(counts, np.bincount(places, sizes, lag) / np.maximum(counts, 1), usual)
    between = counts @ (means - usual) ** 2 / (lag - 1)
    within = np.sum((sizes - means[places]) ** 2) / (sizes.size - lag)
    trust = max(1 - _LEAST_RATIO * within / between, 0) if between else 0.0
    return np.asarray(np.maximum(1 + trust * (means / usual - 1), _CALMEST))


def _by_time(shocks: Floats, steps: int) -> tuple[Floats, Floats]:
    """The relative spread that the shocks before it suggest, for each past and future one."""
    start = np.mean(shocks[:_STARTING] ** 2)
    excess = np.append(0, shocks**2 - start)
    averages = start + np.array([signal.lfilter([it], [1, it - 1], excess) for it in _RATES])
    logs = np.log(np.maximum(averages, _CALMEST**2)) / 2
    past = logs[:, :-1].mean(axis=0)
    tried = np.outer(_FOLLOWING, past)
    # Laplace's likelihood, which one large shock does not decide.
    scores = -tried.sum(axis=1) - shocks.size * np.log(np.exp(-tried) @ np.abs(shocks))
    following = special.softmax(scores + _PRIORS) @ _FOLLOWING
    coming = np.mean(logs[:, -1:] * (1 - _FADING[:, None]) ** np.arange(steps), axis=0)
    return np.exp(following * past), np.exp(following * coming)
