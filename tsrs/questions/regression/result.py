"""What `regress` gives back."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.design.regressors import Regressor
from tsrs.design.seasons import Season
from tsrs.design.terms import Line
from tsrs.errors import InputError
from tsrs.formatting import label_text, listed, p_value, percent, quoted, rounded
from tsrs.inference import printing
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request, estimates, result_of
from tsrs.inference.problem import Problem
from tsrs.inference.result import Result
from tsrs.lazy import lazy
from tsrs.methods.auto.recommended import Recommended
from tsrs.questions.regression.classical import TITLES, classical_intervals
from tsrs.questions.regression.joint import joint_p_value, uncorrelated_sums
from tsrs.questions.regression.model import Model
from tsrs.statistics.cross_correlations import CrossCorrelations

_FEWEST_LAGS_SHOWN, _MOST_LAGS_SHOWN = 6, 24


@dataclass(frozen=True)
class Effect:
    """What the coefficients of one column say together."""

    # Whether its lags, or else its categories, are all 0.
    tested: str
    p_value: float
    # Of a lasting rise by one unit. None for categories, or if the feedback may never die out.
    whole: Estimate | None = None


@dataclass(frozen=True, eq=False, repr=False)
class RegressionResult(Result):
    """The coefficients, with their fit and the textbook's intervals."""

    _model: Model
    # How it was resampled, which a sum of its coefficients repeats.
    _scheme: str
    _request: Request

    @lazy
    def classical(self) -> pd.DataFrame:
        """OLS's, Newey-West's and the EWC standard errors and intervals."""
        return classical_intervals(self._model.fit, list(self), self.confidence_level)

    @property
    def residuals(self) -> pd.Series[float]:
        labels = self._model.data.labels
        return pd.Series(self._model.fit.residuals, labels, name="residuals", copy=True)

    @property
    def fitted(self) -> pd.Series[float]:
        data = self._model.data
        return pd.Series(data.values[0] - self._model.fit.residuals, data.labels, name="fitted")

    def test(self, labels: Iterable[Hashable]) -> float:
        """The p-value for "all of these coefficients are 0".

        It repeats the resampling, with the same method and seed. For one label it is `p_value`.

        Parameters
        ----------
        labels : list
            Those of the coefficients, such as the lags of one column.

        Examples
        --------
        >>> import tsrs
        >>> change = tsrs.load_sample("us_macro_quarterly", "unemployment_change")
        >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
        >>> result = tsrs.regress(change, growth, lags=2, rng=1)
        >>> result.test(["gdp_growth, lag 1", "gdp_growth, lag 2"]) < 0.01
        True
        """
        is_one = isinstance(labels, str) or not np.iterable(labels)
        places = sorted({self._place(label) for label in ([labels] if is_one else labels)})
        if not places:
            raise InputError(f"A test needs at least one label. Choose from {listed(self)}.")
        if len(places) == 1:
            return self._estimates[places[0]].p_value()
        sums = np.zeros((len(places), len(self)))
        sums[:, places] = uncorrelated_sums(self._model.fit.weights[places])
        return joint_p_value(Result(self._again(sums, list(range(len(places)))), False))

    def combine(self, weights: Mapping[Hashable, float]) -> Result:
        """The result for a weighted sum of the coefficients.

        It repeats the resampling for that sum, with the same method and seed.

        Parameters
        ----------
        weights : dict
            By label. With 1 for a column and for each of its lags, the sum is its whole effect.

        Examples
        --------
        >>> import tsrs
        >>> change = tsrs.load_sample("us_macro_quarterly", "unemployment_change")
        >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
        >>> result = tsrs.regress(change, growth, lags=1, rng=1)
        >>> round(result.combine({"gdp_growth": 1, "gdp_growth, lag 1": 1}).value, 3)
        -0.093
        """
        if not isinstance(weights, Mapping | pd.Series):
            raise InputError(
                "The weights must be a dict from each label to a number, as in {'a': 1, 'b': -1}, "
                f"got a {type(weights).__name__}."
            )
        sums, parts = np.zeros(len(self)), []
        for label, given in weights.items():
            weight = checks.number(given, f"The weight of {quoted(label)}")
            if weight and not 1e-30 < abs(weight) < 1e30:
                raise InputError(f"The weight of {quoted(label)} is {weight:g}. Use another unit.")
            sums[self._place(label)] = weight
            times = "" if abs(weight) == 1 else f"{abs(weight):g} × "
            parts += [f"{'-' if weight < 0 else '+'} {times}{label_text(label)}"] * bool(weight)
        if not parts:
            raise InputError(f"A sum needs a weight other than 0. Choose from {listed(self)}.")
        (found,) = self._again(sums[None], [" ".join(parts).removeprefix("+ ")])
        # The doubts about the data hold for the sum too, and need no second look.
        own = Result((found,), True)
        general = [each for each in self.warnings if not each.message.startswith("For ")]
        caveats = tuple(each for each in general if each not in own.warnings)
        asked = self._asked and self._asked.of(found)
        return replace(own, _caveats=caveats, _asked=asked)

    @property
    def by_column(self) -> pd.DataFrame:
        """One row for each column that has lags, or over two categories.

        ``p_value`` is the `test` of its lags, or of its categories. ``whole_effect``, from ``low``
        to ``high``, is that of a lasting rise by one unit, with any feedback through lags of y.
        """
        rows = [
            (each.p_value, *((w.value, *w.confidence_interval) if (w := each.whole) else ()))
            for each in self._effects.values()
        ]
        names = ["p_value", "whole_effect", "low", "high"]
        table = [dict(zip(names, row, strict=False)) for row in rows]
        return pd.DataFrame(table, pd.Index(list(self._effects)), names, dtype=float)

    def cross_correlations(self, column: Hashable) -> Result:
        """The `CrossCorrelations` of y with a column, both less the model's season and trend.

        At a positive lag, the column leads. They are by the default method, with the same seed.

        Examples
        --------
        >>> import tsrs
        >>> change = tsrs.load_sample("us_macro_quarterly", "unemployment_change")
        >>> result = tsrs.regress(change, tsrs.load_sample("us_macro_quarterly"), lags=1, rng=1)
        >>> round(float(result.cross_correlations("gdp_growth").value[1]), 2)
        -0.56
        """
        model = self._model
        amounts = [name for name in model.names[1:] if name not in model.data.given.levels]
        if column not in amounts:
            raise InputError(
                f"{quoted(column)} is no regressor of amounts. Choose from {listed(amounts)}."
            )
        if column not in self._correlations:
            table, longest = model.terms.table, max(each.lag for each in model.terms.regressors)
            lags = min(max(longest + 2, _FEWEST_LAGS_SHOWN), _MOST_LAGS_SHOWN)
            statistic = CrossCorrelations(min(lags, table.positions.size // 4))
            both = model.net_of(table, [model.names[0], column], Season, Line)
            problems = Problem.each_of(table._replace(values=both), statistic)
            request = replace(self._as_stated, interval=None)
            self._correlations[column] = result_of(problems, Recommended(), request)
        return self._correlations[column]

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().join(self.classical)

    @lazy
    def _correlations(self) -> dict[Hashable, Result]:
        return {}

    @lazy
    def _effects(self) -> dict[Hashable, Effect]:
        model, found = self._model, {}
        groups: dict[Hashable, list[Regressor]] = {}
        for each in model.terms.regressors:
            groups.setdefault(each.name, []).append(each)
        own = [each.label for each in groups.get(model.names[0], ())]
        for name, terms in groups.items():
            lags, labels = [it.label for it in terms if it.lag], [it.label for it in terms]
            if lags:
                has_whole = name != model.names[0] and terms[0].level is None
                whole = self._whole_effect(labels, own) if has_whole else None
                found[name] = Effect("lags", self._tested(lags), whole)
            elif len(terms) > 1 and terms[0].baseline is not None:
                found[name] = Effect("categories", self._tested(labels))
        return found

    def _tested(self, labels: list[Hashable]) -> float:
        """NaN where the resamples or the blocks are too few, so that the rest still shows."""
        try:
            return self.test(labels)
        except InputError:
            return np.nan

    def _whole_effect(self, labels: list[Hashable], own: list[Hashable]) -> Estimate | None:
        """Σβ / (1 − Σφ), where φ belongs to the lags of y, by its tangent at the estimate."""
        of_column, of_own = (
            np.array([1.0 * (it in each) for it in self]) for each in (labels, own)
        )
        if own and self._feedback_may_last(of_own):
            return None
        values = self.value.to_numpy()
        left = 1 - of_own @ values
        whole = of_column @ values / left
        tangent = (of_column + whole * of_own) / left
        return self._again(tangent[None], ["whole effect"], whole - tangent @ values)[0]

    def _feedback_may_last(self, of_own: Floats) -> bool:
        (feedback,) = self._again(of_own[None], ["feedback"])
        return feedback.confidence_interval.high >= 1

    def _again(
        self, sums: Floats, labels: list[Hashable], shift: float = 0.0
    ) -> tuple[Estimate, ...]:
        model = self._model
        problem = model.problem(self._scheme, model.fit.reporting(sums, shift), labels)
        return tuple(estimates([problem], self._estimates[0].method, self._as_stated))

    @property
    def _as_stated(self) -> Request:
        """A page restates a result at another level or seed."""
        level, seed = self.confidence_level, self.seed
        return replace(self._request, confidence_level=level, seed=seed, diagnose=False)

    def _place(self, label: Any) -> int:
        if label not in (labels := list(self)):
            raise InputError(
                f"No coefficient is labelled {quoted(label)}. Choose from {listed(labels)}."
            )
        return labels.index(label)

    def _effects_as_text(self) -> pd.DataFrame:
        rows = []
        for name, each in self._effects.items():
            said = "too many to test" if np.isnan(each.p_value) else p_value(each.p_value)
            row = {"": f"the {each.tested} of {label_text(name)}", "do they matter?": said}
            if (whole := each.whole) is not None:
                error, level = whole.standard_error, percent(self.confidence_level)
                row["whole effect"] = rounded(whole.value, error)
                row[f"{level} interval"] = printing.span(whole.confidence_interval, error)
            rows.append(row)
        return pd.DataFrame(rows).fillna("")

    def _numbers(self) -> dict[str, Any]:
        classical = {
            kind: {
                "standard_error": self.classical[f"{kind}_standard_error"].tolist(),
                "confidence_interval": ends_of(self.classical, kind).tolist(),
            }
            for kind in TITLES
        }
        by_column = [
            {"column": printing.plain(name), **row.dropna().to_dict()}
            for name, row in self.by_column.iterrows()
        ]
        more = {"by_column": by_column} if by_column else {}
        return super()._numbers() | {"classical": classical} | more

    def _as_text(self) -> pd.DataFrame:
        return printing.table(self._estimates, {}).set_axis(self.labels)

    def _table(self) -> str:
        if not self._effects:
            return super()._table()
        together = self._effects_as_text().set_index("").rename_axis(None)
        return f"{super()._table()}\n\n{together.to_string(max_rows=printing.MOST_ROWS)}"


def ends_of(classical: pd.DataFrame, kind: str) -> Floats:
    return classical[[f"{kind}_low", f"{kind}_high"]].to_numpy()
