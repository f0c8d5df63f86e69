"""The result of `estimate`."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.formatting import aligned, percent, quoted, rounded
from tsrs.inference.diagnostics.at_any_level import Doubts
from tsrs.inference.intervals import (
    ALTERNATIVES,
    ConfidenceInterval,
    Intervals,
    Scenario,
    Studentized,
)
from tsrs.inference.problem import Problem
from tsrs.inference.shown import Shown
from tsrs.methods import Method
from tsrs.statistics import Statistic
from tsrs.statistics.base import standardized


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimate(Shown):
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
    effective_n : float
        How many independent values would be as precise.
    unit : str
        Such as "per decade"; empty where the value is in the data's own unit, or has none.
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
    _doubts: Doubts
    # The problem, and which of its values this is.
    _source: tuple[Problem, int] | None = None
    # How it was asked for, if by a public function.
    asked: Any = None
    # What follows the statistic's name, such as "after minus before".
    _qualifier: str = ""

    @property
    def title(self) -> str:
        return ", ".join(filter(None, [self.statistic.label, self._qualifier]))

    @property
    def unit(self) -> str:
        return self.statistic.unit

    @property
    def effective_n(self) -> float:
        if not self.standard_error:
            return float(self.n)
        return self.n * (self._independent_error / self.standard_error) ** 2

    @property
    def _independent_error(self) -> float:
        assert self._source is not None, "only the dashboard's cache drops it"
        problem, which = self._source
        return float(problem.independent_errors[which])

    @property
    def problem(self) -> Problem:
        assert self._source is not None, "a difference has parts instead, and a cache drops it"
        return self._source[0]

    def pseudo_values(self) -> "pd.Series[float]":
        """A series whose mean is the value, and varies as the value does: to tune methods on.

        It is the value plus its influence series. Where only residuals were resampled, it is made
        of those.

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), "std", "cb")
        >>> print(round(result.pseudo_values().mean(), 3), round(result.value, 3))
        169.228 169.228
        """
        if self._source is None or not self.statistic.is_linearizable:
            raise InputError(
                f"This {self.statistic.label} has no influence series. Use the series itself."
            )
        problem, which = self._source
        if components := self.statistic.components:
            (series,) = components[which].influences(problem.x)
        else:
            series = standardized(problem.x) * self._independent_error * self.n**0.5
        return pd.Series(self.value + series, problem.data.labels[: series.size])

    def p_value(self, value: float = 0.0, alternative: str = "two-sided") -> float:
        """The p-value for "the statistic equals this value".

        It is found by widening the interval until it holds the value, so it is below
        1 − ``confidence_level`` exactly when the value lies outside ``confidence_interval``. Beyond
        all B replicates it is 1/(B + 1), which is as low as they can show.

        Parameters
        ----------
        value : float, default 0
        alternative : {"two-sided", "greater", "less"}
            "greater" asks whether the statistic is above the value. A one-sided p-value is half the
            two-sided one if the estimate lies on that side, and else one minus that.

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), rng=1)
        >>> high = result.confidence_interval.high
        >>> round(result.p_value(high), 3), round(result.p_value(high, "less"), 3)
        (0.05, 0.025)
        """
        value = checks.number(value, "The value to test")
        checks.one_of(alternative, "alternative", ALTERNATIVES)
        p, size = self._intervals.p_value(value), 1 - self.confidence_level
        least = 1 / (self.replicates.size + 1) if self._intervals.is_resampled else 0.0
        # At an end of the interval, or with too few resamples for its level, the interval decides.
        (low, high), p = self.confidence_interval, max(p, least)
        p = max(p, size) if low <= value <= high else min(p, size * (1 - 1e-9))
        if alternative == "two-sided":
            return p
        middle = float(np.mean(self._intervals.ends(0)))
        if low == high == value:
            return 1.0
        return p / 2 if (middle > value) == (alternative == "greater") else 1 - p / 2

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
        name = self.title if self.label is None else self.label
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
            **({"unit": self.unit} if self.unit else {}),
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

    @property
    def limits(self) -> tuple[float, float]:
        """What no interval of a recommended method crosses, however wide."""
        family = self._intervals
        if isinstance(family, Studentized) and family.draws.symmetric:
            low, high = family.draws.truths(np.array([1e6, -1e6]))
            return float(low), float(high)
        return (
            self.statistic.bounds
            if self.method.settings.get("memory") and not self._qualifier
            else (-np.inf, np.inf)
        )

    def scenarios(self) -> list[Scenario]:
        """The interval under no memory, a short one and a slow one, where those are known."""
        return self._intervals.scenarios(self.confidence_level)

    def interval_at(self, level: float) -> ConfidenceInterval:
        return self._intervals.at(level)

    def at_level(self, level: float) -> "Estimate":
        """What the same call gives at another confidence level, with no resampling."""
        if level == self.confidence_level:
            return self
        ends = self.interval_at(level)
        return replace(
            self,
            confidence_level=level,
            confidence_interval=ends,
            warnings=self._doubts.at(ends, level),
            asked=self.asked and self.asked.at_level(level),
        )

    def with_seed(self, seed: int) -> "Estimate":
        """What another seed gives, if nothing in this result was drawn."""
        return replace(self, seed=seed)

    def with_warnings(self, first: tuple[Caveat, ...]) -> "Estimate":
        doubts = self._doubts._replace(each=first + self._doubts.each)
        return replace(self, warnings=first + self.warnings, _doubts=doubts)

    def placed(self, place: str) -> "Estimate":
        """With this place, such as "Before the change", at the start of each warning."""
        doubts = self._doubts._replace(place=place)
        warnings = doubts.at(self.confidence_interval, self.confidence_level)
        return replace(self, warnings=warnings, _doubts=doubts)

    def method_lines(self) -> list[tuple[str, str]]:
        seed = f"  (seed {self.seed})" if self.method.is_random else ""
        return [("method", self.method.label), (self.method.pieces, f"{self.n_resamples:,}{seed}")]

    def asked_by(self, asked: object) -> "Estimate":
        return replace(self, asked=asked)

    def without_data(self) -> "Estimate":
        """For a cache, which would otherwise keep a long series alive with every result."""
        return replace(self, _source=None)

    def __repr__(self) -> str:
        error = self.standard_error
        value = f"{rounded(self.value, error)} {self.unit}".strip()
        low, high = (rounded(end, error) for end in self.confidence_interval)
        which = "" if self.label is None else f" {quoted(self.label)}"
        lines = [
            (self.title + which, f"{value}  (n = {self.n:,})"),
            ("standard error", rounded(error)),
            (f"{percent(self.confidence_level)} interval", f"{low} to {high}  ({self.interval})"),
            *self.method_lines(),
            *(("warning", str(caveat)) for caveat in self.warnings),
        ]
        return aligned(lines)
