"""What the lowest cosine terms of a series say of its memory (after Müller 2014).

Each spectrum of a grid gets Whittle's likelihood, with its scale integrated out, and then gives a
t law for the mean. The laws of the slow ones are mixed by their posterior weights.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from tsrs.arrays import Floats
from tsrs.dependence.memo import remembered
from tsrs.dependence.spectral_families import grid, prior_odds
from tsrs.lazy import lazy

_MOST_TERMS = 250
# Models with less than this share of the weight, all together, are left out of the mixture.
_NEGLIGIBLE = 0.002
_POINTS, _ALIKE = 40, 0.15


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
        seen, spectra = power[terms : last + 1], models.spectra[:, terms - 1 :]
        if not seen.sum() > 1e-12 * power.sum():
            return None
        levels = np.reciprocal(spectra) @ seen / seen.size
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
