"""What the lowest cosine terms of a series say of its memory (after Müller 2014).

Each spectrum of a grid gets Whittle's likelihood, with its scale integrated out, and then gives a
t law for the mean. The laws of the slow ones are mixed by their posterior weights.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft, special
from scipy.special import gamma

from tsrs.arrays import Floats
from tsrs.dependence.memo import remembered
from tsrs.lazy import lazy

_MOST_TERMS = 250
# Models with less than this share of the weight, all together, are left out of the mixture.
_NEGLIGIBLE = 0.002
_POINTS, _ALIKE = 40, 0.15
# A memory is slow if it takes this many steps or more to fade by a factor of e.
_SLOW_FROM = 25
# On a slow memory, by the length of the series. They were set by simulation: a short series cannot
# tell, a long one tells by itself, and in between the data need the most help.
_PRIOR_ODDS = {30: 0.2, 120: 0.7, 500: 1.45, 2000: 0.55}
# A fainter one than these cannot be told from none, and would only raise false alarms.
_LONG_MEMORIES = (0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.48)


@dataclass(frozen=True, eq=False)
class SlowMemory:
    """How far the data support a slow memory, and how far off the estimate is if there is one."""

    # The posterior odds against short memory.
    odds: float
    # For each slow model: its weight, and the scale of its t law.
    weights: Floats
    scales: Floats
    freedom: int

    @classmethod
    @remembered
    def of(
        cls, series: Floats, length: int, weights: Floats | None = None, terms: int = 1
    ) -> "SlowMemory | None":
        """For the mean, or else for a sum with these weights. None if no slow wave is there.

        ``length`` is that of the series before any averaging. ``terms`` were fitted to its level,
        and have taken the slowest waves with them.
        """
        n = series.size
        last = min(max(n // 2, terms + 2), _MOST_TERMS + terms, n - 1)
        power, models = fft.dct(series / np.abs(series).max(), norm="ortho") ** 2, grid(n, last)
        seen = power[terms : last + 1]
        if not seen.sum() > 1e-12 * power.sum():
            return None
        levels = models.precisions[:, terms - 1 :] @ seen / seen.size
        scores = (
            -(
                models.log_totals
                - np.log(models.spectra[:, : terms - 1]).sum(axis=1)
                + seen.size * np.log(levels)
            )
            / 2
        )
        posterior = models.priors * np.exp(scores - scores.max())
        slow, short = posterior[models.is_slow], posterior[~models.is_slow].sum()
        if weights is None:
            variances = levels * models.of_mean / n
        else:
            loads = fft.dct(weights, norm="ortho") ** 2
            variances = levels * (loads[0] * models.of_mean + models.spectra @ loads[1 : last + 1])
            variances += loads[last + 1 :] @ power[last + 1 :]
        # Far behind the short ones, the slow ones still need weights among themselves.
        own = scores[models.is_slow]
        shares = models.priors[models.is_slow] * np.exp(own - own.max())
        order = np.argsort(shares)
        kept = order[np.cumsum(shares[order]) > _NEGLIGIBLE * shares.sum()]
        scales = np.sqrt(variances[models.is_slow][kept]) * np.abs(series).max()
        odds = prior_odds(length) * float(slow.sum() / max(short, 1e-12 * slow.sum()))
        return cls(odds, shares[kept] / shares[kept].sum(), scales, seen.size)

    def margins(self, levels: Floats | float) -> Floats:
        """How far from the estimate the truth lies, with each of these chances."""
        return np.asarray(np.interp(special.ndtri((1 + np.asarray(levels)) / 2), *self._curve))

    @lazy
    def _curve(self) -> tuple[Floats, Floats]:
        """Normal scores, and their margins, which are nearly a straight line against those."""
        # Models of a like scale count as one.
        logs = np.log(self.scales)
        groups = np.rint((logs - logs.min()) / _ALIKE).astype(np.intp)
        weights, totals = (np.bincount(groups, w) for w in (self.weights, self.weights * logs))
        scales = np.exp(totals[weights > 0] / weights[weights > 0])
        reach = special.stdtrit(self.freedom, 1 - 1e-6) * scales.max()
        margins = np.geomspace(scales.min() / 20, reach, _POINTS)
        beyond = special.stdtr(self.freedom, -margins[:, None] / scales) @ weights[weights > 0]
        return np.append(0, -special.ndtri(np.maximum(beyond, 1e-300))), np.append(0, margins)


class Grid(NamedTuple):
    """One model a row. The short ones' priors sum to 1, and so do the slow ones'."""

    # The variance of each of the lowest cosine terms, up to a scale.
    spectra: Floats
    precisions: Floats
    # On that scale, n times the variance of the mean.
    of_mean: Floats
    priors: Floats
    is_slow: NDArray[np.bool_]
    # The sum of the logarithms of its spectrum.
    log_totals: Floats


def prior_odds(n: int) -> float:
    return float(np.interp(np.log(n), np.log(list(_PRIOR_ODDS)), list(_PRIOR_ODDS.values())))


@lru_cache(maxsize=16)
def grid(n: int, terms: int) -> Grid:
    angles = np.pi * np.arange(1, terms + 1) / n
    fading = np.geomspace(3, _SLOW_FROM, 7)[:-1], np.geomspace(_SLOW_FROM, max(n / 2, 50), 8)
    families = [
        (0.5, False, _first_order(np.tanh(np.linspace(-0.6, 2.2, 15)), angles, n)),
        (0.1, False, _second_order(angles)),
        (
            0.4,
            False,
            two_speeds((0, 0, 0, 0.3, 0.6), fading[0], np.geomspace(2, 50, 7), angles, n),
        ),
        (
            0.4,
            True,
            two_speeds((0, 0.3, 0.55, 0.75), fading[1], np.geomspace(1, 150, 8), angles, n),
        ),
        (0.6, True, _long_memory(angles, n)),
    ]
    parts = [
        (spectra, of_mean, np.full(of_mean.size, share / of_mean.size), np.full(of_mean.size, slow))
        for share, slow, (spectra, of_mean) in families
    ]
    spectra, of_mean, priors, is_slow = map(np.concatenate, zip(*parts, strict=True))
    return Grid(spectra, 1 / spectra, of_mean, priors, is_slow, np.log(spectra).sum(axis=1))


def _first_order(phi: Floats, angles: Floats, n: int) -> tuple[Floats, Floats]:
    """AR(1) models whose spectrum is 1 at frequency 0."""
    spectra = 1 / (1 + np.outer(2 * phi / (1 - phi) ** 2, 1 - np.cos(angles)))
    return spectra, 1 - 2 * phi * (1 - phi**n) / (n * (1 - phi**2))


def _second_order(angles: Floats) -> tuple[Floats, Floats]:
    """AR(2) models with a cycle, by their partial autocorrelations."""
    first, second = _every(np.tanh(np.linspace(0, 2.2, 12)), (-0.85, -0.7, -0.55, -0.4, -0.2))
    waves = np.exp(1j * np.append(0, angles))
    spectra = np.abs(1 - np.outer(first * (1 - second), waves) - np.outer(second, waves**2)) ** -2.0
    return spectra[:, 1:], spectra[:, 0]


def two_speeds(
    fast: Sequence[float], steps: Floats, ratios: Floats, angles: Floats, n: int
) -> tuple[Floats, Floats]:
    """An AR(1) plus a slower one, whose long-run variance is so many times as large."""
    phi, fading, ratio = _every(fast, steps, ratios)
    quick, slow = (_first_order(each, angles, n) for each in (phi, np.exp(-1 / fading)))
    return quick[0] + ratio[:, None] * slow[0], quick[1] + ratio * slow[1]


def _long_memory(angles: Floats, n: int) -> tuple[Floats, Floats]:
    """ARFIMA(1, d, 0), with the variance of its mean from Hosking (1996)."""
    d, phi = _every(_LONG_MEMORIES, (-0.3, 0, 0, 0.3, 0.5, 0.7))
    spectra = (2 * np.sin(angles / 2)) ** (-2 * d[:, None]) * _first_order(phi, angles, n)[0]
    return spectra, gamma(1 - 2 * d) / (gamma(1 + d) * gamma(1 - d) * (1 + 2 * d)) * n ** (2 * d)


def _every(*values: Iterable[float]) -> Floats:
    """Each combination, as one column."""
    return np.array(list(product(*values))).T
