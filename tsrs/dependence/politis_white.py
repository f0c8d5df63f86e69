"""Block lengths by Politis & White (2004), as corrected by Patton, Politis & White (2009)."""

import math
from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.correlogram import Correlogram
from tsrs.dependence.tapers import trapezoid
from tsrs.errors import Caveat

# How wide the flat-top window is, given m. The paper's text has the second, but the first
# reproduces its Table 4 and is steadier under negative dependence.
WINDOW_RULES = {"2(m+1)": lambda m: 2 * (m + 1), "2m": lambda m: 2 * max(m, 1)}
DEFAULT_WINDOW_RULE = "2(m+1)"


@dataclass(frozen=True, eq=False)
class BlockLength:
    """The block lengths that a rule suggests. Each can be used as it is.

    Attributes
    ----------
    stationary : float
        The mean block length for the stationary bootstrap.
    circular : int
        The block length for the circular and other fixed-length bootstraps.
    tapered : int
        The block length for the tapered block bootstrap, always by its authors' rule.
    capped : bool
        Whether the formula asked for more than the cap, ⌈min(3√n, n/3)⌉.
    window : int
        M, the lag at which the flat-top window reaches 0.
    correlogram : Correlogram
        The correlogram that was read: that of the statistic's influence series.
    rule : str
        The rule behind ``stationary`` and ``circular``.
    warnings : tuple
        Each has a ``code``, a ``message`` and a ``remedy``.
    """

    stationary: float
    circular: int
    tapered: int
    capped: bool
    window: int
    correlogram: Correlogram
    rule: str = "politis-white"
    warnings: tuple[Caveat, ...] = ()

    def __repr__(self) -> str:
        source = f"from m = {self.correlogram.m}"
        if self.rule != BlockLength.rule:
            source = f"by {self.rule.upper()}"
        return (
            f"Block length: stationary {self.stationary:.4g}, circular {self.circular}"
            f"{' (at the cap)' if self.capped else ''}, {source}"
        )


def flat_top(t: Floats) -> Floats:
    """The lag window λ of Politis & Romano (1995): 1 up to ½, then falling to 0 at 1."""
    return trapezoid(2 * np.abs(t))


def widest_window(reading: Correlogram) -> int:
    return math.ceil(math.sqrt(reading.n)) + reading.run_length


def longest_length(n: int) -> int:
    return math.ceil(min(3 * math.sqrt(n), n / 3))


def optimal_lengths(gamma: Floats, n: int) -> tuple[float, float]:
    """SB's and CB's lengths, (2G²n/D)^⅓, from autocovariances (equations 6 and 11).

    G = Σ|k|γ(k) and g = Σγ(k) over all k. D is 2g² for SB and 4g²/3 for CB.
    """
    k = np.arange(gamma.size)
    G = 2 * float(k @ gamma)
    g = float(2 * gamma.sum() - gamma[0])
    ratio = abs(G / g) if g else math.inf
    return (n * ratio**2) ** (1 / 3), (3 / 2 * n * ratio**2) ** (1 / 3)


def optimal_tapered_length(gamma: Floats, n: int) -> float:
    """TBB's length, (4Γ²n/Δ)^⅕ (Paparoditis & Politis 2001).

    For their trapezoid, Γ = −5.45·Σk²γ(k) and Δ = 1.1·g².
    """
    Gamma = -5.45 * 2 * float(np.arange(gamma.size) ** 2 @ gamma)
    Delta = 1.1 * float(2 * gamma.sum() - gamma[0]) ** 2
    return float((4 * Gamma**2 * n / Delta) ** (1 / 5)) if Delta else math.inf


def politis_white(reading: Correlogram, window_rule: str, cap: int) -> BlockLength:
    """Estimate the optimal lengths from the autocorrelations under a flat-top window."""
    window = min(WINDOW_RULES[window_rule](reading.m), widest_window(reading))
    # G/g has no unit, so autocorrelations serve as well as autocovariances.
    acf = reading.acf[: window + 1]
    weighted = flat_top(np.arange(acf.size) / window) * acf
    stationary, circular = optimal_lengths(weighted, reading.n)
    return BlockLength(
        stationary=_within(stationary, cap),
        circular=round(_within(circular, cap)),
        tapered=round(_within(optimal_tapered_length(weighted, reading.n), cap)),
        capped=circular > cap,
        window=window,
        correlogram=reading,
    )


def _within(length: float, cap: int) -> float:
    return float(min(max(length, 1), cap))
