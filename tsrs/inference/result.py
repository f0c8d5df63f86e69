"""The result of `estimate`."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.formatting import aligned, percent, quoted, rounded
from tsrs.inference.intervals import ConfidenceInterval, Intervals
from tsrs.methods import Method
from tsrs.statistics import Statistic


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimate:
    """A statistic of a series, and how far off it could be.

    Attributes
    ----------
    value : float
        The statistic on the series. It is the same under every method.
    standard_error : float
        For a bootstrap other than "auto", the standard deviation of the replicates.
    confidence_interval : ConfidenceInterval
        The named tuple ``(low, high)``.
    replicates : ndarray
        Draws that mimic the statistic's distribution. A jackknife's are rescaled to do so.
    leave_out_values : ndarray or None
        A jackknife's raw values, by the position of the block. NaN where a warning says so.
    method
        The method, with every automatic setting filled in.
    seed : int
        Passed as ``rng``, it repeats this result.
    warnings : tuple
        Each has a ``code``, a ``message`` and a ``remedy``.
    n : int
        The number of values used.
    n_resamples : int
        The number of resamples, or of positions for a method that draws none.
    statistic, confidence_level, interval
        What was asked for.
    label
        Which of several values this is; None if it is the only one.
    """

    value: float
    standard_error: float
    confidence_interval: ConfidenceInterval
    replicates: Floats
    leave_out_values: Floats | None
    method: Method
    seed: int
    warnings: tuple[Caveat, ...]
    n: int
    statistic: Statistic
    n_resamples: int
    confidence_level: float
    interval: str
    label: Hashable | None = None
    _intervals: Intervals

    def p_value(self, value: float = 0.0) -> float:
        """The two-sided p-value for "the statistic equals this value".

        It is found by widening the interval until it holds the value, so it is below
        1 − ``confidence_level`` exactly when the value lies outside ``confidence_interval``. Beyond
        all B replicates it is 1/(B + 1), which is as low as they can show.

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), rng=1)
        >>> round(result.p_value(result.confidence_interval.high), 3)
        0.05
        """
        value = checks.number(value, "The value to test")
        p, size = self._intervals.p_value(value), 1 - self.confidence_level
        if self._intervals.is_resampled:
            p = max(p, 1 / (self.replicates.size + 1))
        # At an end of the interval, or with too few resamples for its level, the interval decides.
        low, high = self.confidence_interval
        return max(p, size) if low <= value <= high else min(p, size * (1 - 1e-9))

    def to_frame(self) -> pd.DataFrame:
        """One row, with ``value``, ``standard_error``, ``low`` and ``high``.

        Examples
        --------
        >>> import tsrs
        >>> tsrs.estimate(tsrs.load_sample("nile_flow"), "mean", "mbj").to_frame().round()
              value  standard_error    low   high
        mean  919.0            36.0  849.0  989.0
        """
        row = {"value": self.value, "standard_error": self.standard_error}
        name = self.statistic.label if self.label is None else self.label
        index = pd.Index([name], tupleize_cols=False)
        return pd.DataFrame(row | self.confidence_interval._asdict(), index)

    def to_dict(self) -> dict[str, Any]:
        """The result without its replicates, ready for `json.dumps`.

        Examples
        --------
        >>> import tsrs
        >>> tsrs.estimate(tsrs.load_sample("nile_flow"), "median", "cb").to_dict()["settings"]
        {'block_length': 7}
        """
        return {
            "n": self.n,
            "statistic": self.statistic.label,
            "value": self.value,
            "standard_error": self.standard_error,
            "confidence_interval": list(self.confidence_interval),
            "confidence_level": self.confidence_level,
            "interval": self.interval,
            "method": self.method.name,
            "description": self.method.label,
            "settings": self.method.settings,
            "n_resamples": self.n_resamples,
            "seed": self.seed,
            "warnings": [caveat.to_dict() for caveat in self.warnings],
        }

    @property
    def estimates(self) -> "tuple[Estimate, ...]":
        """One for each value, as for a result of several."""
        return (self,)

    def interval_at(self, level: float) -> ConfidenceInterval:
        return self._intervals.at(level)

    def with_warnings(self, first: tuple[Caveat, ...]) -> "Estimate":
        return replace(self, warnings=first + self.warnings)

    def method_lines(self) -> list[tuple[str, str]]:
        seed = f"  (seed {self.seed})" if self.method.is_random else ""
        return [("method", self.method.label), (self.method.pieces, f"{self.n_resamples:,}{seed}")]

    def __repr__(self) -> str:
        error = self.standard_error
        low, high = (rounded(end, error) for end in self.confidence_interval)
        which = "" if self.label is None else f" {quoted(self.label)}"
        lines = [
            (self.statistic.label + which, f"{rounded(self.value, error)}  (n = {self.n:,})"),
            ("standard error", rounded(error)),
            (f"{percent(self.confidence_level)} interval", f"{low} to {high}  ({self.interval})"),
            *self.method_lines(),
            *(("warning", str(caveat)) for caveat in self.warnings),
        ]
        return aligned(lines)
