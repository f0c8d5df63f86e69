"""The result of `estimate`."""

from dataclasses import dataclass

from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.formatting import percent, rounded
from tsrs.inference.intervals import ConfidenceInterval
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
        For a bootstrap, the standard deviation of the replicates.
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
