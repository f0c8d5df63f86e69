"""A regression's terms, their joint fit, and the problems that the methods get."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.missing import Observed
from tsrs.dependence.patterns import is_fixed_in_time
from tsrs.design.design import COLLINEAR, Design
from tsrs.design.regressors import Regressor
from tsrs.design.season_choice import Chosen, seasons_of
from tsrs.design.seasons import Season, Seasons
from tsrs.design.terms import Line, Term, Times
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, joined, quoted
from tsrs.inference.problem import Problem
from tsrs.lazy import lazy
from tsrs.questions.regression.spurious import spurious
from tsrs.questions.regression.terms import Terms
from tsrs.series import is_constant, require_moderate_scale
from tsrs.statistics.least_squares import ROWS_FOR_EACH_TERM, Declared, LeastSquares
from tsrs.statistics.regression import (
    Coefficients,
    Regression,
    RegressionOnResiduals,
    RegressionOnRows,
)

SCHEMES: dict[str, type[Coefficients]] = {
    "auto": Regression,
    "rows": RegressionOnRows,
    "residuals": RegressionOnResiduals,
}


@dataclass(frozen=True, eq=False)
class Model:
    """The fit reports the intercept, the regressors and the trend, but no column of a season."""

    terms: Terms
    # Of what is fixed in time, on the rows in use.
    fixed: Design
    # Its values are the column explained, and then every column of every term.
    data: Observed
    fit: LeastSquares
    labels: list[Hashable]
    # Of a season that shows, but that the series is too short for.
    caveats: tuple[Caveat, ...]

    @classmethod
    def of(cls, terms: Terms, intercept: bool, season: Seasons, has_trend: bool) -> "Model":
        used, line = terms.used, [Line()] * has_trend
        require_moderate_scale(used.values)
        own = [each.label for each in terms.regressors]
        labels: list[Hashable] = [*["intercept"] * intercept, *own, *["trend"] * has_trend]
        for name in (name for name in ("intercept", "trend") if labels.count(name) > 1):
            raise InputError(f"A column is named {quoted(name)}, as the {name} is. Rename it.")
        fixed = Design(Times.of(used), used.timeline).plus(*line)
        # A fit without the seasons comes first, to name any column that is at fault by itself.
        values, fit = _fitted(terms, fixed, intercept)
        chosen = Chosen(())
        if season is not None:
            chosen = seasons_of(values[0], fixed.plus(*_beside_a_constant(terms)), season)
        if chosen.seasons:
            fixed = fixed.plus(*chosen.seasons)
            values, fit = _fitted(terms, fixed, intercept)
            fit = fit.reporting(np.eye(len(labels), fit.terms))
        return cls(terms, fixed, used._replace(values=values), fit, labels, chosen.caveats)

    @property
    def names(self) -> list[Hashable]:
        """Of the table's columns. The first is the one explained."""
        return list(self.data.given.names)

    def problem(self, scheme: str, fit: LeastSquares, labels: Sequence[Hashable]) -> "Fitted":
        """``fit`` is its own, which may report other sums of the coefficients."""
        words = (*self.terms.words, *self.fixed.words)
        statistic = SCHEMES[scheme](fit.intercept).declaring(self.fixed.terms, words)
        statistic = statistic.with_fit(fit, list(labels))
        x = statistic.to_resample(self.data.values)
        return Fitted(x, statistic, fit.on(self.data.values), labels, self.data, model=self)

    @lazy
    def must_stay_in_place(self) -> bool:
        """Whether a term is fixed in time. Only of the user's own columns is that a guess."""
        own = (each.values for each in self.terms.regressors if not each.lag)
        is_declared = len(self.fixed.terms) > 1
        return is_declared or any(is_fixed_in_time(it) for it in own if not is_constant(it))

    @lazy
    def doubts(self) -> tuple[Caveat, ...]:
        """Whether the series only drift together."""
        amounts = [name for name in self.names if name not in self.data.given.levels]
        columns, time = self.net_of(self.terms.used, amounts, Season), self.fixed.times.steps
        if self.fixed.has(Line):
            columns, amounts = np.vstack([columns, time]), [*amounts, "trend"]
        if len(amounts) < 2:
            return self.caveats
        return self.caveats + spurious(columns, tuple(amounts), self.fit.residuals, time)

    def net_of(self, data: Observed, names: Sequence[Hashable], *kinds: type[Term]) -> Floats:
        """Those columns of the table, each less its own fit of the model's terms of those kinds."""
        columns = data.values[[self.names.index(name) for name in names]]
        if any(map(self.fixed.has, kinds)):
            design = Design(Times.of(data), data.timeline, self.fixed.terms)
            matrix = design.matrix
            fitted = np.linalg.lstsq(matrix.T, columns.T)[0].T * design.columns_of(*kinds)
            columns = columns - fitted @ matrix
        return columns


@dataclass(frozen=True, eq=False, kw_only=True)
class Fitted(Problem):
    """A problem that knows its model."""

    model: Model


def _fitted(terms: Terms, fixed: Design, intercept: bool) -> tuple[Floats, LeastSquares]:
    """The column explained with those of all the terms, and their fit."""
    used = terms.used
    declared = [
        Declared(term.words(used.timeline), isinstance(term, Season)) for term in fixed.owners[1:]
    ]
    seasonal = sum(each.is_seasonal for each in declared)
    count = intercept + len(terms.regressors) + len(declared)
    needed, n = ROWS_FOR_EACH_TERM * (count - seasonal) + seasonal, used.positions.size
    if n < needed and (words := (*terms.words, *fixed.words)):
        raise InputError(
            f"With {joined(words)}, the regression has {counted(count, 'coefficient')} and needs "
            f"at least {needed:,} rows, but has {n:,}. Use fewer terms, or more rows."
        )
    own = (each.values for each in terms.regressors)
    values = np.vstack([used.values[0], *own, fixed.matrix[1:]])
    names = [used.given.names[0], *(each.label for each in terms.regressors), *declared]
    return values, LeastSquares.of(values, names, intercept)


def _beside_a_constant(terms: Terms) -> list[Regressor]:
    """A design always has an intercept, which the regressors of one that has none may repeat."""
    columns = np.array([np.ones(terms.used.positions.size), *(e.values for e in terms.regressors)])
    columns[1:] -= columns[1:].mean(axis=1, keepdims=True)
    new_parts = np.abs(np.asarray(np.linalg.qr(columns.T, "r")).diagonal())
    added = new_parts > COLLINEAR * np.linalg.norm(columns, axis=1)
    return [each for each, adds in zip(terms.regressors, added[1:], strict=True) if adds]
