"""The result of `estimate`."""

from dataclasses import dataclass

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.formatting import percent, rounded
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

    def __repr__(self) -> str:
        error = self.standard_error
        low, high = (rounded(end, error) for end in self.confidence_interval)
        seed = f"  (seed {self.seed})" if self.method.is_random else ""
        lines = [
            (self.statistic.label, f"{rounded(self.value, error)}  (n = {self.n:,})"),
            ("standard error", rounded(error)),
            (f"{percent(self.confidence_level)} interval", f"{low} to {high}  ({self.interval})"),
            ("method", self.method.label),
            (self.method.pieces, f"{self.n_resamples:,}{seed}"),
            *(("warning", str(caveat)) for caveat in self.warnings),
        ]
        width = max(len(name) for name, _ in lines)
        return "\n".join(f"{name:<{width}}  {text}" for name, text in lines)
