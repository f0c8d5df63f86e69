"""What a question gives back."""

import html
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.formatting import aligned, joined, listed, quoted
from tsrs.inference import printing
from tsrs.inference.estimate import Estimate
from tsrs.inference.intervals import ConfidenceInterval, Scenario
from tsrs.inference.simultaneous import simultaneous_ends, step_down
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.base import in_common

if TYPE_CHECKING:
    import plotly.graph_objects as go

Kind = TypeVar("Kind", bound="BaseResult")


class Bounds(NamedTuple):
    """The ends of each value's interval, by label."""

    low: "pd.Series[float]"
    high: "pd.Series[float]"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BaseResult(ABC):
    """What the answer to any question has, whether or not it estimates a statistic."""

    # The warnings about the answer as a whole.
    _caveats: tuple[Caveat, ...] = ()
    # The question, the data and the method, if a public function was called.
    _asked: Any = None

    @property
    @abstractmethod
    def model(self) -> str:
        """What was allowed for, in words."""

    @property
    def widening(self) -> Any:
        """By how much the interval was widened for a slow memory; 1.0 for not at all."""
        return 1.0

    @property
    def warnings(self) -> tuple[Caveat, ...]:
        """Each has a ``code``, a ``message`` and a ``remedy``."""
        return self._caveats

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The numbers, one value a row."""

    def to_dict(self) -> dict[str, Any]:
        """The result without its replicates, ready for `json.dumps`.

        Examples
        --------
        >>> import tsrs
        >>> tsrs.estimate(tsrs.load_sample("nile_flow"), "median", "cb").to_dict()["settings"]
        {'block_length': 7}
        """
        return self._numbers() | {
            "model": self.model,
            "widening": np.asarray(self.widening).tolist(),
            "warnings": [caveat.to_dict() for caveat in self.warnings],
        }

    def plot(self) -> "go.Figure":
        """The picture that answers its question, as a Plotly figure.

        Examples
        --------
        >>> import tsrs
        >>> figure = tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Trend("decade")).plot()
        >>> type(figure).__name__
        'Figure'
        """
        import plotly.graph_objects as go  # It is slow to load.

        return go.Figure(self._figure()).update_layout(template="none")

    def _figure(self) -> Any:
        return self._asked.figure(self)

    def by_period(self, n: int | None = None) -> "Result":
        """The same answer in each of ``n`` successive stretches: does it hold over time?

        It has a value for each stretch, labelled as in "1871 to 1895"; of several values, by the
        stretch and the label. Its print says whether the stretches differ by more than chance, and
        its `plot` draws them. A change, a forecast, a smooth trend and separate series have none.

        Parameters
        ----------
        n : int, optional
            From 2 to 100. By default 4, or fewer where they would be too short for the statistic.

        Examples
        --------
        >>> import tsrs
        >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
        >>> tsrs.estimate(growth, "std", rng=1).by_period(2).value.round(1).to_dict()
        {'1959-04 to 1984-04': 4.3, '1984-07 to 2009-07': 2.4}
        """
        if self._asked is None or self._asked.side is not None:
            raise InputError(
                "by_period needs the result of estimate, regress or against, or one of its values."
            )
        periods: Result = self._asked.by_period(self, n)
        issue_warnings(periods.warnings)
        return periods

    def _numbers(self) -> dict[str, Any]:
        table = self.to_frame()
        columns = {str(name): column.tolist() for name, column in table.items()}
        return {"labels": list(map(printing.plain, table.index))} | columns

    def _table(self) -> str:
        return self.to_frame().to_string(max_rows=printing.MOST_ROWS)

    def _lines(self) -> list[tuple[str, str]]:
        factors = printing.factors(self.widening)
        return [("model", self.model), ("widening", f"{factors} times" if factors else "none")]

    def _all_lines(self, warning: str) -> list[tuple[str, str]]:
        is_whole = self._asked is not None and self._asked.side is None
        about = [("about", self._asked.question.scope(self))] if is_whole else []
        return [*self._lines(), *about, *((warning, str(caveat)) for caveat in self.warnings)]

    def __repr__(self) -> str:
        return f"{self._table()}\n\n{aligned(self._all_lines('warning'))}".lstrip("\n")

    def _repr_html_(self) -> str:
        table = self.to_frame().to_html(max_rows=30, float_format="{:.5g}".format, border=0)
        lines = self._all_lines("Warning")
        return table + "".join(f"<p>{html.escape(': '.join(line))}</p>" for line in lines)


def _of_each(name: str, about: str) -> Any:
    return property(lambda self: self._by_label(name, lambda e: getattr(e, name)), doc=about)


def _of_all(name: str, about: str) -> Any:
    return property(lambda self: getattr(self._estimates[0], name), doc=about)


@dataclass(frozen=True, eq=False, repr=False)
class Result(BaseResult):
    """One value or several, and how far off each could be.

    What is a number for one value is a Series, by label, for several. ``result[label]`` is the
    result of one of them.
    """

    _estimates: tuple[Estimate, ...]
    _is_one: bool

    value = _of_each("value", "The statistic on the data. It is the same under every method.")
    standard_error = _of_each("standard_error", "For most bootstraps, the replicates' spread.")
    effective_n = _of_each("effective_n", "How many independent values would be as precise.")
    widening = _of_each("widening", "By how much the interval was widened for a slow memory.")
    seed = _of_all("seed", "Passed as ``rng``, it repeats this result.")
    n_resamples = _of_all("n_resamples", "Or of positions, for a method that draws none.")
    statistic = _of_all("statistic", "What was estimated.")
    confidence_level = _of_all("confidence_level", "That of the intervals.")
    interval = _of_all("interval", "The kind of interval.")
    unit = _of_all("unit", 'Such as "per decade"; empty for the data\'s own unit, or for none.')

    @property
    def label(self) -> Hashable | None:
        """Which of several values this is, if it is one of them."""
        return self._estimates[0].label if self._is_one else None

    @lazy
    def labels(self) -> "pd.Index[Any]":
        """Those of the values. One that has none goes by the statistic's name."""
        names = [each.title if each.label is None else each.label for each in self._estimates]
        return pd.Index(names, tupleize_cols=not self._is_one)

    @property
    def n(self) -> Any:
        """The number of values used; by label, where that differs."""
        sizes = [each.n for each in self._estimates]
        return sizes[0] if len(set(sizes)) == 1 else pd.Series(sizes, self.labels, name="n")

    @lazy
    def method(self) -> Method:
        """The method, with each automatic setting filled in on which all the values agree."""
        return in_common(each.method for each in self._estimates)

    @property
    def model(self) -> str:
        terms = dict.fromkeys(term for each in self._estimates for term in each.fitted_terms)
        return joined((*terms, *self.method.allowed_for(np.max(self.widening))))

    @property
    def route(self) -> str:
        """Under "auto" and "cautious", which procedure the problem was given, and why."""
        return "; ".join(dict.fromkeys(each.route for each in self._estimates))

    @property
    def confidence_interval(self) -> Any:
        """The named tuple ``(low, high)``. Each interval covers its own value."""
        return self._bounds(*np.transpose([each.confidence_interval for each in self._estimates]))

    @property
    def simultaneous_interval(self) -> Any:
        """As `confidence_interval`, but all the intervals cover at once."""
        return self._bounds(*self._simultaneous_ends)

    @lazy
    def replicates(self) -> Floats:
        """Draws that mimic the statistic's distribution, one a row."""
        return self._replicates[:, 0] if self._is_one else self._replicates

    @property
    def leave_out_values(self) -> Floats | None:
        """A jackknife's raw values, one position a row. NaN where a warning says so."""
        found = [e.leave_out_values for e in self._estimates if e.leave_out_values is not None]
        if self._is_one or not found:
            return next(iter(found), None)
        return pd.DataFrame(dict(enumerate(map(pd.Series, found)))).to_numpy()

    @lazy
    def covariance(self) -> pd.DataFrame:
        """With the squared standard errors on its diagonal, and the replicates' correlations."""
        moves = self._replicates - self._replicates.mean(axis=0)
        sizes = np.linalg.norm(moves, axis=0)
        moves *= np.asarray(self.standard_error) / np.where(sizes > 0, sizes, np.inf)
        return pd.DataFrame(moves.T @ moves, self.labels, self.labels, copy=False)

    @property
    def parts(self) -> "tuple[Result, ...]":
        """Of a difference or a change of one value, the results of its two sides."""
        parts = self._estimates[0].parts.values() if self._is_one else ()
        return tuple(Result((each,), True, _asked=self._asked.of(each)) for each in parts)

    @lazy
    def warnings(self) -> tuple[Caveat, ...]:
        """Each has a ``code``, a ``message`` and a ``remedy``, and names the values it concerns."""
        own = self._estimates[0].warnings if self._is_one else printing.merged(self._estimates)
        return self._caveats + own

    def p_value(self, value: float = 0.0, alternative: str = "two-sided") -> Any:
        """The p-value for "the statistic equals this value", for each label on its own.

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
        return self._by_label("p_value", lambda each: each.p_value(value, alternative))

    def adjusted_p_values(self, value: float = 0.0, alternative: str = "two-sided") -> Any:
        """P-values that allow for having looked at every label (Romano & Wolf 2005).

        Rejecting those below α makes even one false rejection with a chance of at most about α.
        The arguments are those of `p_value`.

        Examples
        --------
        >>> import numpy as np, tsrs
        >>> returns = np.random.default_rng(1).standard_normal((250, 20))
        >>> returns[:, 7] += 0.4
        >>> p = tsrs.estimate(returns, "mean", "sb", rng=1).adjusted_p_values(0, "greater")
        >>> p.index[p < 0.05].tolist()
        [7]
        """
        own = np.atleast_1d(self.p_value(value, alternative))
        values, errors = np.atleast_1d(self.value), np.atleast_1d(self.standard_error)
        ratios = (values - value) / np.where(errors > 0, errors, np.inf)
        adjusted = step_down(self._replicates, own, ratios, alternative, self.method.is_bootstrap)
        return self._labelled("adjusted_p_value", adjusted)

    def pseudo_values(self) -> Any:
        """A series whose mean is the value, and varies as the value does: to tune methods on.

        It is the value plus its influence series. Where only residuals were resampled, it is made
        of those. Several values give a column each.

        Examples
        --------
        >>> import tsrs
        >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), "std", "cb")
        >>> print(round(result.pseudo_values().mean(), 3), round(result.value, 3))
        169.228 169.228
        """
        found = [each.pseudo_values() for each in self._estimates]
        return found[0] if self._is_one else pd.concat(found, axis=1, keys=self.labels)

    def scenarios(self) -> list[Scenario] | dict[Hashable, list[Scenario]]:
        """The interval under no memory, a short one and a slow one, where those are known.

        Examples
        --------
        >>> import tsrs
        >>> [each.memory for each in tsrs.estimate(tsrs.load_sample("nile_flow")).scenarios()]
        ['none', 'short', 'slow']
        """
        found = {each.label: each.scenarios() for each in self._estimates}
        return found[self.label] if self._is_one else found

    def to_frame(self) -> pd.DataFrame:
        """One row a value, with its standard error and its interval; of several, both intervals.

        Examples
        --------
        >>> import tsrs
        >>> tsrs.estimate(tsrs.load_sample("nile_flow"), "mean", "mbj").to_frame().round()
              value  standard_error    low   high
        mean  919.0            36.0  849.0  989.0
        """
        columns = {"value": self.value, "standard_error": self.standard_error}
        columns |= self.confidence_interval._asdict()
        if not self._is_one:
            columns["simultaneous_low"], columns["simultaneous_high"] = self.simultaneous_interval
            columns |= {} if isinstance(sizes := self.n, int) else {"n": sizes}
        return pd.DataFrame({name: np.asarray(it) for name, it in columns.items()}, self.labels)

    def __getitem__(self, label: Hashable) -> "Result":
        if label not in self._lookup:
            raise KeyError(f"No value is labelled {quoted(label)}. Choose from {listed(self)}.")
        return Result((self._lookup[label],), True, _caveats=self._caveats, _asked=self._asked)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._lookup)

    def __len__(self) -> int:
        return len(self._estimates)

    def _numbers(self) -> dict[str, Any]:
        numbers = {
            "n": np.asarray(self.n).tolist(),
            "statistic": self.statistic.label,
            **({"unit": self.unit} if self.unit else {}),
            "value": np.asarray(self.value).tolist(),
            "standard_error": np.asarray(self.standard_error).tolist(),
            "confidence_interval": np.transpose(self.confidence_interval).tolist(),
            "confidence_level": self.confidence_level,
            "interval": self.interval,
            "method": self.method.name,
            "description": self.method.label,
            "settings": self.method.settings,
            "n_resamples": self.n_resamples,
            "seed": self.seed,
            **({"route": self.route} if self.route else {}),
        }
        if not self._is_one:
            numbers["labels"] = list(map(printing.plain, self.labels.tolist()))
            numbers["simultaneous_interval"] = np.transpose(self.simultaneous_interval).tolist()
        elif self.label is None and (parts := self._estimates[0].parts.items()):
            numbers["parts"] = [{"name": n} | Result((e,), True).to_dict() for n, e in parts]
        return numbers

    def _as_text(self) -> pd.DataFrame:
        together = {"simultaneous": self.simultaneous_interval}
        return printing.table(self._estimates, together).set_axis(self.labels)

    def _table(self) -> str:
        return "" if self._is_one else self._as_text().to_string(max_rows=printing.MOST_ROWS)

    def _lines(self) -> list[tuple[str, str]]:
        seed = f"  (seed {self.seed})" if self.method.is_random else ""
        return [
            *printing.opening(self._estimates, self._is_one),
            *super()._lines(),
            ("method", self.method.label),
            *[("route", self.route)] * bool(self.route),
            (self.method.pieces, f"{self.n_resamples:,}{seed}"),
        ]

    @lazy
    def _lookup(self) -> dict[Hashable, Estimate]:
        return {e.title if e.label is None else e.label: e for e in self._estimates}

    @lazy
    def _replicates(self) -> Floats:
        return np.column_stack([each.replicates for each in self._estimates])

    @lazy
    def _simultaneous_ends(self) -> tuple[Floats, Floats]:
        return simultaneous_ends(self._estimates, self._replicates)

    def _by_label(self, name: str, of: Callable[[Estimate], float]) -> Any:
        return self._labelled(name, map(of, self._estimates))

    def _labelled(self, name: str, values: Iterable[float]) -> Any:
        if self._is_one:
            return float(next(iter(values)))
        return pd.Series(list(values), self.labels, dtype=float, name=name)

    def _bounds(self, low: Floats, high: Floats) -> ConfidenceInterval | Bounds:
        kind = ConfidenceInterval if self._is_one else Bounds
        return kind(self._labelled("low", low), self._labelled("high", high))


def result_from(estimates: Iterable[Estimate]) -> Result:
    """The result of some estimates: of one value if they have no labels."""
    found = tuple(estimates)
    return Result(found, found[0].label is None)


def estimates_in(result: BaseResult) -> tuple[Estimate, ...]:
    """One for each value; none, if the result is not that of a statistic."""
    return result._estimates if isinstance(result, Result) else ()


def has_several(result: BaseResult) -> bool:
    """Whether its numbers come by label, even if there is only one label."""
    return isinstance(result, Result) and not result._is_one


def with_each(result: Kind, change: Callable[[Estimate], Estimate]) -> Kind:
    """The result with that change made to each of its estimates."""
    found: Any = tuple(map(change, estimates_in(result)))
    return replace(result, **{"_estimates": found}) if found else result


def with_warnings(result: Kind, first: Iterable[Caveat]) -> Kind:
    """The result with further warnings about it as a whole."""
    return replace(result, _caveats=(*first, *result._caveats))
