"""The result of `estimate` for several values."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.formatting import aligned, listed, percent, quoted, rounded, span_of
from tsrs.inference.result import Estimate
from tsrs.inference.shown import Shown
from tsrs.inference.simultaneous import calibration, step_down
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.base import in_common
from tsrs.statistics import Statistic

_MOST_ALIKE_WARNINGS, _MOST_ROWS_SHOWN = 5, 30


class Bounds(NamedTuple):
    """The ends of each value's interval, by label."""

    low: "pd.Series[float]"
    high: "pd.Series[float]"


@dataclass(frozen=True, eq=False)
class JointEstimate(Shown):
    """Several values from one joint resampling. ``result[label]`` is the `Estimate` of one.

    Attributes
    ----------
    value, standard_error, effective_n : pandas.Series
        By label.
    confidence_interval : (low, high)
        Two Series. Each interval covers its own value.
    simultaneous_interval : (low, high)
        Two Series. All the intervals cover at once.
    covariance : pandas.DataFrame
        With the squared standard errors on its diagonal, and the replicates' correlations.
    replicates, leave_out_values : ndarray
        One resample or position a row, and one value a column. The second is a jackknife's.
    labels : pandas.Index
    warnings : tuple
        Those that concern only some of the values name them.
    n : int or pandas.Series
        The number of values used; by label, where that differs.
    method, seed, n_resamples, statistic, confidence_level, interval, unit
        As for one value.
    """

    estimates: tuple[Estimate, ...]

    @lazy
    def labels(self) -> "pd.Index[Any]":
        return pd.Index([each.label for each in self.estimates])

    @property
    def value(self) -> "pd.Series[float]":
        return self._by_label("value", (each.value for each in self.estimates))

    @property
    def standard_error(self) -> "pd.Series[float]":
        return self._by_label("standard_error", (each.standard_error for each in self.estimates))

    @property
    def confidence_interval(self) -> Bounds:
        low, high = zip(*(each.confidence_interval for each in self.estimates), strict=True)
        return Bounds(self._by_label("low", low), self._by_label("high", high))

    @property
    def simultaneous_interval(self) -> Bounds:
        low, high = self._simultaneous_ends
        return Bounds(self._by_label("low", low), self._by_label("high", high))

    @lazy
    def covariance(self) -> pd.DataFrame:
        moves = self.replicates - self.replicates.mean(axis=0)
        sizes = np.linalg.norm(moves, axis=0)
        moves *= self.standard_error.to_numpy() / np.where(sizes > 0, sizes, np.inf)
        return pd.DataFrame(moves.T @ moves, self.labels, self.labels, copy=False)

    @lazy
    def replicates(self) -> Floats:
        return np.column_stack([each.replicates for each in self.estimates])

    @property
    def leave_out_values(self) -> Floats | None:
        found = [e.leave_out_values for e in self.estimates if e.leave_out_values is not None]
        return pd.DataFrame(dict(enumerate(map(pd.Series, found)))).to_numpy() if found else None

    @lazy
    def warnings(self) -> tuple[Caveat, ...]:
        concerned: dict[Caveat, list[Hashable]] = {}
        for each in self.estimates:
            for caveat in dict.fromkeys(each.warnings):
                concerned.setdefault(caveat, []).append(each.label)
        shown: list[Caveat] = []
        for code in dict.fromkeys(caveat.code for caveat in concerned):
            alike = [caveat for caveat in concerned if caveat.code == code]
            for caveat in alike[:_MOST_ALIKE_WARNINGS]:
                is_general = len(concerned[caveat]) == len(self)
                start = "" if is_general else f"For {listed(concerned[caveat], 5)}: "
                shown.append(replace(caveat, message=start + caveat.message))
            if more := len(alike[_MOST_ALIKE_WARNINGS:]):
                message = f"There are {more:,} more warnings of the kind {quoted(code)}."
                shown.append(Caveat(code, message, "See result[label].warnings."))
        return tuple(shown)

    @property
    def effective_n(self) -> "pd.Series[float]":
        return self._by_label("effective_n", (each.effective_n for each in self.estimates))

    @property
    def unit(self) -> str:
        return self.statistic.unit

    def p_value(self, value: float = 0.0, alternative: str = "two-sided") -> "pd.Series[float]":
        """For each label on its own, the p-value for "it equals this value".

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), lambda x: {"sd": x.std()}, "mbj")
        >>> result.p_value(0).round(3).to_dict()
        {'sd': 0.0}
        """
        return self._by_label("p_value", (e.p_value(value, alternative) for e in self.estimates))

    def adjusted_p_values(
        self, value: float = 0.0, alternative: str = "two-sided"
    ) -> "pd.Series[float]":
        """P-values that allow for having looked at every label (Romano & Wolf 2005).

        Rejecting those below α makes even one false rejection with a chance of at most about α.

        Parameters
        ----------
        value, alternative
            As for `p_value`.

        Examples
        --------
        >>> import numpy as np, tsrs
        >>> returns = np.random.default_rng(1).standard_normal((250, 20))
        >>> returns[:, 7] += 0.4
        >>> p = tsrs.estimate(returns, "mean", "sb", rng=1).adjusted_p_values(0, "greater")
        >>> p.index[p < 0.05].tolist()
        [7]
        """
        own = np.asarray(self.p_value(value, alternative), dtype=np.float64)
        errors = self.standard_error.to_numpy()
        ratios = (self.value.to_numpy() - value) / np.where(errors > 0, errors, np.inf)
        adjusted = step_down(self.replicates, own, ratios, alternative, self.method.is_bootstrap)
        return self._by_label("adjusted_p_value", adjusted)

    def to_frame(self) -> pd.DataFrame:
        """One row a label: the value, its standard error, and the ends of both intervals.

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), lambda x: [x.mean(), x.std()])
        >>> result.to_frame().columns.tolist()
        ['value', 'standard_error', 'low', 'high', 'simultaneous_low', 'simultaneous_high']
        """
        together = (end.rename(f"simultaneous_{end.name}") for end in self.simultaneous_interval)
        columns = [self.value, self.standard_error, *self.confidence_interval, *together]
        columns += [] if isinstance(sizes := self.n, int) else [sizes]  # type: ignore[list-item]
        return pd.DataFrame({each.name: each.to_numpy() for each in columns}, self.labels)

    def to_dict(self) -> dict[str, Any]:
        """As for one value, with a list in the order of ``labels`` in place of each number.

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), lambda x: {"mean": x.mean()})
        >>> result.to_dict()["labels"], result.to_dict()["value"]
        (['mean'], [919.35])
        """
        return self.estimates[0].to_dict() | {
            "n": np.asarray(self.n).tolist(),
            "description": self.method.label,
            "settings": self.method.settings,
            "labels": [_plain(label) for label in self.labels.tolist()],
            "value": self.value.tolist(),
            "standard_error": self.standard_error.tolist(),
            "confidence_interval": np.transpose(self.confidence_interval).tolist(),
            "simultaneous_interval": np.transpose(self.simultaneous_interval).tolist(),
            "warnings": [caveat.to_dict() for caveat in self.warnings],
        }

    def at_level(self, level: float) -> Self:
        if level == self.confidence_level:
            return self
        return replace(self, estimates=tuple(each.at_level(level) for each in self.estimates))

    def with_seed(self, seed: int) -> Self:
        return replace(self, estimates=tuple(each.with_seed(seed) for each in self.estimates))

    def with_warnings(self, first: tuple[Caveat, ...]) -> Self:
        return replace(self, estimates=tuple(e.with_warnings(first) for e in self.estimates))

    def asked_by(self, asked: object) -> Self:
        return replace(self, estimates=tuple(each.asked_by(asked) for each in self.estimates))

    def without_data(self) -> Self:
        return replace(self, estimates=tuple(each.without_data() for each in self.estimates))

    @lazy
    def method(self) -> Method:
        return in_common(each.method for each in self.estimates)

    @property
    def statistic(self) -> Statistic:
        return self.estimates[0].statistic

    @property
    def seed(self) -> int:
        return self.estimates[0].seed

    @property
    def n(self) -> "int | pd.Series[int]":
        sizes = [each.n for each in self.estimates]
        return sizes[0] if len(set(sizes)) == 1 else pd.Series(sizes, self.labels, name="n")

    @property
    def n_resamples(self) -> int:
        return self.estimates[0].n_resamples

    @property
    def confidence_level(self) -> float:
        return self.estimates[0].confidence_level

    @property
    def interval(self) -> str:
        return self.estimates[0].interval

    def __getitem__(self, label: Hashable) -> Estimate:
        if label not in self._lookup:
            raise KeyError(f"No value is labelled {quoted(label)}. Choose from {listed(self)}.")
        return self._lookup[label]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._lookup)

    def __len__(self) -> int:
        return len(self.estimates)

    def intervals_shown(self) -> dict[str, Bounds]:
        return {
            f"{percent(self.confidence_level)} interval": self.confidence_interval,
            "simultaneous": self.simultaneous_interval,
        }

    def as_text(self) -> pd.DataFrame:
        """For reading: each row rounded by its own standard error."""
        errors = self.standard_error.tolist()
        columns = {
            "value": list(map(rounded, self.value, errors)),
            "standard error": list(map(rounded, errors)),
        }
        for name, (low, high) in self.intervals_shown().items():
            ends = zip(low, high, errors, strict=True)
            columns[name] = [f"{rounded(a, error)} to {rounded(b, error)}" for a, b, error in ends]
        if not isinstance(sizes := self.n, int):
            columns["n"] = [f"{size:,}" for size in sizes]
        return pd.DataFrame(columns, self.labels)

    def __repr__(self) -> str:
        lines = [
            (
                f"{self.estimates[0].title} {self.unit}".strip(),
                f"n = {span_of(each.n for each in self.estimates)}, {self.interval} intervals",
            ),
            *replace(self.estimates[0], method=self.method).method_lines(),
            *(("warning", str(caveat)) for caveat in self.warnings),
        ]
        table = self.as_text().to_string(max_rows=_MOST_ROWS_SHOWN)
        return f"{table}\n\n{aligned(lines)}"

    @lazy
    def _lookup(self) -> dict[Hashable, Estimate]:
        return {each.label: each for each in self.estimates}

    @lazy
    def _simultaneous_ends(self) -> tuple[Floats, Floats]:
        level, factor = calibration(
            self.replicates, self.confidence_level, self.method.is_bootstrap
        )
        value = self.value.to_numpy()
        low, high = np.transpose([each.interval_at(level) for each in self.estimates])
        more = factor - 1
        low, high = (
            low - more * np.maximum(value - low, 0),
            high + more * np.maximum(high - value, 0),
        )
        floor, ceiling = np.transpose([each.limits for each in self.estimates])
        return np.maximum(low, floor), np.minimum(high, ceiling)

    def _by_label(self, name: str, values: Iterable[float]) -> "pd.Series[float]":
        return pd.Series(list(values), self.labels, dtype=float, name=name)


def _plain(label: object) -> object:
    if isinstance(label, tuple):
        return [_plain(part) for part in label]
    is_number = isinstance(label, int | float) and np.isfinite(float(label))
    return label if is_number else str(label)
