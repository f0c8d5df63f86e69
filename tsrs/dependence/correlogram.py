"""The correlogram, read by the m-rule (Politis & White 2004, section 3.2 and its footnote)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.autocovariance import autocorrelations
from tsrs.dependence.missing import observed
from tsrs.errors import Caveat, issue_warnings
from tsrs.lazy import lazy

DEFAULT_C = 2.0
# The paper's max(5, √log₁₀ n) is 5 for every n below 10²⁵.
DEFAULT_RUN_LENGTH = 5


@dataclass(frozen=True)
class MRule:
    """The settings of the rule: m is the lag after which K lags stay within c·√(log n / n)."""

    c: float = DEFAULT_C
    run_length: int = DEFAULT_RUN_LENGTH
    log_base: float = 10.0

    @classmethod
    def checked(cls, c: float, run_length: int | None, log_base: float) -> MRule:
        run = DEFAULT_RUN_LENGTH if run_length is None else run_length
        return cls(
            checks.inside(c, "c", 0),
            checks.whole(run, "run_length", 1),
            checks.inside(log_base, "log_base", 1),
        )

    def read(self, x: Floats) -> Correlogram:
        return Correlogram(autocorrelations(x), self.c, self.run_length, self.log_base)


@dataclass(frozen=True, eq=False)
class Correlogram:
    """The autocorrelations of a series, with the m-rule's reading of them.

    Attributes
    ----------
    acf : ndarray
        The autocorrelations at lags 0 to n − 1.
    c, run_length, log_base
        The rule's settings.
    """

    acf: Floats
    c: float
    run_length: int
    log_base: float

    @property
    def n(self) -> int:
        """The number of values in the series."""
        return self.acf.size

    @property
    def band(self) -> float:
        """Half the width of the band, c·√(log n / n)."""
        return self.c * math.sqrt(math.log(self.n, self.log_base) / self.n)

    @lazy
    def m(self) -> int:
        """The first lag that is followed by ``run_length`` lags inside the band."""
        return self.m_with(self.c)

    @lazy
    def fragile(self) -> bool:
        """Whether a slightly different rule would give a very different m."""
        return bool(self._fragile_readings)

    @lazy
    def _fragile_readings(self) -> list[tuple[float, int, int]]:
        return fragile_readings(self)

    def m_with(self, c: float, run_length: int | None = None) -> int:
        """What m would be with another c, or another run length."""
        outside = np.abs(self.acf) >= self.band * (c / self.c)
        outside[0] = True
        loud = np.flatnonzero(outside)
        followed_by_a_run = loud[:-1][loud[1:] - loud[:-1] > (run_length or self.run_length)]
        # Lags beyond the series are 0, so the last loud lag always ends the search.
        return int(followed_by_a_run[0] if followed_by_a_run.size else loud[-1])

    def __repr__(self) -> str:
        doubt = " (fragile)" if self.fragile else ""
        return (
            f"Correlogram of {self.n:,} values: m = {self.m}{doubt}, "
            f"band ±{self.band:.3g}, run length {self.run_length}"
        )


def fragile_readings(reading: Correlogram) -> list[tuple[float, int, int]]:
    """Each nearby (c, K, m) whose m + 1 is at least double or half, and 3 or more away."""
    c, run, m = reading.c, reading.run_length, reading.m
    nearby = [(0.9 * c, run), (1.1 * c, run), (c, run + 2)]
    others = [(*settings, reading.m_with(*settings)) for settings in nearby]
    return [
        (other_c, other_run, other)
        for other_c, other_run, other in others
        if max(m, other) + 1 >= 2 * (min(m, other) + 1) and abs(other - m) >= 3
    ]


def fragile(reading: Correlogram, subject: str) -> tuple[Caveat, ...]:
    return tuple(
        Caveat(
            "fragile_m",
            f"For {subject}, the memory m = {reading.m} is fragile: c = {c:.3g} with K = {run} "
            f"gives {m}.",
            "Judge the correlogram by eye, and try several block lengths.",
        )
        for c, run, m in reading._fragile_readings[:1]
    )


def classic_band(n: int) -> float:
    """The band that holds 95% of the autocorrelations of independent values."""
    return 1.96 / math.sqrt(n)


def correlogram(
    x: ArrayLike,
    c: float = DEFAULT_C,
    run_length: int | None = None,
    log_base: float = 10,
    *,
    nan_policy: str = "raise",
) -> Correlogram:
    """Find how far back a series remembers, by Politis's m-rule.

    m is the smallest lag after which ``run_length`` autocorrelations in a row lie inside the
    band ±c·√(log n / n).

    Parameters
    ----------
    x : array_like
        The series, oldest value first.
    c : float, default 2
        The width of the band.
    run_length : int, optional
        K, the number of quiet lags that end the memory. 5 by default.
    log_base : float, default 10
        The base of the logarithm in the band; ``math.e`` for the natural one.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.

    Returns
    -------
    Correlogram
        With ``acf`` (from lag 0), ``band``, ``m``, ``run_length`` and ``fragile``. m is fragile
        when c ± 10%, or K + 2, at least doubles or halves m + 1 and moves it by 3 or more.

    Examples
    --------
    >>> import tsrs
    >>> nile = tsrs.correlogram(tsrs.load_sample("nile_flow"))
    >>> nile.m, nile.acf[:3].round(3).tolist()
    (8, [1.0, 0.498, 0.385])
    """
    rule, data = MRule.checked(c, run_length, log_base), observed(x, nan_policy)
    issue_warnings(data.about_times)
    return rule.read(data.values)
