"""A user's function under a model of their own, whose residuals are resampled."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from tsrs import progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, deviations, difference_ignoring_rounding, spans
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import listed, quoted
from tsrs.lazy import lazy
from tsrs.settings import learned_field
from tsrs.statistics.function import PlainFunction
from tsrs.statistics.function_io import Argument
from tsrs.statistics.of_residuals import OfResiduals
from tsrs.statistics.residual_models import Power, Refit, ResidualModel, basis_of, slow_terms

# The function's weights are found by moving this many stretches of rows, one at a time.
_MOST_STRETCHES = 300
_SHUFFLES = 300
# Weights that follow the function less closely than this say little of it.
_LEAST_CORRELATION = 0.7


@dataclass(frozen=True)
class OnResiduals(OfResiduals):
    """Your function, with only the residuals of your model resampled. All else stays in place.

    Use it where the function depends on the time, a step or a season: resampling whole rows would
    shuffle those away. Each resample is the data, with one column replaced by its fitted values
    plus resampled residuals.

    Parameters
    ----------
    function : callable
        From the series or the table to one number or several, as for `estimate`.
    fitted : callable
        From the same to the model's fitted values, one for each row. It is called on resamples too.
    column : label, optional
        Of a table, the column that the model explains.

    References
    ----------
    Bühlmann (1998). Sieve bootstrap for smoothing in nonstationary time series. The Annals of
    Statistics 26, 48–83.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> def parabola(y):
    ...     return np.polynomial.Polynomial.fit(np.arange(y.size), y, 2)
    >>> last = tsrs.OnResiduals(lambda y: parabola(y)(99), lambda y: parabola(y)(np.arange(100)))
    >>> round(tsrs.estimate(tsrs.load_sample("nile_flow"), last, n_resamples=200).value)
    906
    """

    name = "on_residuals"
    title = "function"
    n_columns = None
    how_resampled = "Only the residuals about the given model were resampled."

    function: Callable[[Any], Any]
    fitted: Callable[[Any], Any]
    column: Hashable | None = None
    _model: "_OwnModel" = learned_field()

    def __post_init__(self) -> None:
        if not (callable(self.function) and callable(self.fitted)):
            raise InputError("OnResiduals takes two functions: the statistic, and the model's fit.")

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        return ("the given model",)

    @property
    def label(self) -> str:
        return PlainFunction(self.function).label

    @property
    def is_of_level(self) -> bool:
        return False

    @property
    def labels(self) -> Sequence[Hashable] | None:
        return self._model.function.labels

    @property
    def residual_model(self) -> ResidualModel | None:
        return self._model

    def fitted_to(self, data: Observed) -> Self:
        x, names = data.values, data.given.names.tolist()
        if x.ndim > 1 and self.column not in names:
            raise InputError(
                f"Say which column the model explains: column must be one of {listed(names, 10)}, "
                f"got {quoted(self.column)}."
            )
        function = PlainFunction(self.function).fitted_to(data)
        place = names.index(self.column) if x.ndim > 1 else 0
        model = _OwnModel(x, place, function, self.fitted, function.argument)
        if not model.rest.any():
            raise InputError("The model fits exactly, so there is no error to estimate.")
        return self.learned(_model=model, _residuals=model.rest)

    def of_series(self, series: Floats) -> Floats:
        model = self._model
        if series.ndim == 1:
            return model.function.of_series(model.tables(series[None])[0])
        batches = spans(len(series), VALUES_AT_A_TIME // model.x.size)
        return np.concatenate(
            [model.function.of_series(model.tables(series[a:b])) for a, b in batches]
        )

    def undefined(self, where: str) -> Caveat:
        return self._model.function.undefined(where)


@dataclass(frozen=True, eq=False)
class _OwnModel(ResidualModel):
    x: Floats
    place: int
    function: PlainFunction
    fitted: Callable[[Any], Any]
    argument: Argument

    @lazy
    def rest(self) -> Floats:
        y = np.atleast_2d(self.x)[self.place]
        return difference_ignoring_rounding(y - y.mean(), self._fit(self.x[None])[0] - y.mean())

    @lazy
    def residuals(self) -> Floats:
        return deviations(self.rest)

    def tables(self, errors: Floats) -> Floats:
        """The data, with each of these in place of the residuals."""
        tables = np.repeat(self.x[None], len(errors), axis=0)
        n = self.rest.size
        tables.reshape(len(errors), -1, n)[:, self.place] += errors[:, :n] - self.rest
        return tables

    @property
    def terms(self) -> int:
        return self._linearized[2]

    @property
    def power(self) -> Power:
        return self._linearized[1]

    @property
    def independent_errors(self) -> Floats:
        return self._linearized[0]

    def weights_of(self, which: int) -> Floats:
        weights = self._linearized[3][which]
        size = np.linalg.norm(weights) * self.residuals.std()
        return np.asarray(weights * self.independent_errors[which] / size)

    def refit(self, errors: Floats) -> Refit:
        moves, residuals = self._moves(errors), np.empty(errors.shape)
        for first, last in spans(len(errors), VALUES_AT_A_TIME // self.x.size):
            tables = self.tables(errors[first:last])
            y = tables.reshape(last - first, -1, self.rest.size)[:, self.place]
            residuals[first:last] = deviations(y - self._fit(tables))
        shares = residuals.std(axis=1) / self.residuals.std()
        return Refit(moves, residuals, np.outer(shares, self.independent_errors))

    @lazy
    def _linearized(self) -> tuple[Floats, Power, int, Floats]:
        """The spread of each value under shuffled residuals, and how its weights lie in time."""
        n, rng = self.rest.size, np.random.default_rng(0)
        stretch = np.arange(n) * min(n, _MOST_STRETCHES) // n
        step = self.rest.std() / 10
        pulls = [
            self._moves((self.rest + step * (stretch == each))[None]) for each in np.unique(stretch)
        ]
        weights = np.nan_to_num(np.concatenate(pulls).T)[:, stretch]
        moves, predicted = [], []
        for _ in range(_SHUFFLES):
            errors = rng.choice(self.residuals, (1, n))
            moves.append(self._moves(errors)[0])
            predicted.append(weights @ errors[0])
        found, expected = (deviations(np.nan_to_num(np.transpose(e))) for e in (moves, predicted))
        sizes = np.linalg.norm(found, axis=1) * np.linalg.norm(expected, axis=1)
        weights[np.vecdot(found, expected) <= _LEAST_CORRELATION * sizes] = 1
        return found.std(axis=1), Power.of(weights), slow_terms(basis_of(weights, 0.01)), weights

    def _moves(self, errors: Floats) -> Floats:
        batches = spans(len(errors), VALUES_AT_A_TIME // self.x.size)
        values = np.concatenate(
            [self.function.of_series(self.tables(errors[a:b])) for a, b in batches]
        )
        return np.asarray(values - self._value).reshape(len(errors), -1)

    @lazy
    def _value(self) -> Floats:
        return self.function.of_series(self.x)

    def _fit(self, tables: Floats) -> Floats:
        n, fits = self.x.shape[-1], []
        for data in self.argument.each(tables):
            progress.pulse()
            try:
                fits.append(np.asarray(self.fitted(data), dtype=float).ravel())
            except Exception as error:
                raise InputError(
                    f"The model's fit raised {type(error).__name__}: {error}. It must take "
                    f"{self.argument.described(n)}."
                ) from error
            if fits[-1].size != n or not np.isfinite(fits[-1]).all():
                raise InputError(
                    f"The model must return one finite fitted value for each of the {n:,} rows, "
                    f"got {np.isfinite(fits[-1]).sum():,}."
                )
        return np.array(fits)
