"""A smooth trend, by local linear regression."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import signal

from tsrs import checks
from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding, equal_borders
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.dependence.missing import Observed
from tsrs.dependence.patterns import line_of
from tsrs.dependence.smoothing import local_polynomial
from tsrs.design.design import Design
from tsrs.design.season_choice import seasons_of
from tsrs.design.seasons import Season, checked_seasons, cycles_in
from tsrs.design.terms import Curve, Line, Times
from tsrs.errors import Caveat, InputError, Message
from tsrs.lazy import lazy
from tsrs.settings import learned_field, setting
from tsrs.statistics.design_fit import held_by
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.of_residuals import OfResiduals
from tsrs.statistics.residual_models import Power, Refit, ResidualModel

_FEWEST_VALUES = 30
# A longer series is averaged into this many values, and gets the trend at fewer times.
_LONGEST, _SHOWN = 2500, 500
# How the errors move the trend is found at this many times, and interpolated between them.
_KNOTS = 250
# The half-widths to choose from, as shares of the span, and the narrowest that can be asked for.
_SHARES, _NARROWEST = np.geomspace(0.2, 0.025, 8), 0.01
# The errors' memory is first fitted about a trend this flexible.
_PILOT = 0.06
# What one more term of the trend must earn in −2 log likelihood.
_PENALTY = 3
_HIGHEST_DEGREE = 8
_LONGEST_USUAL, _MANY_CYCLES = 24, 10
_NO_JACKKNIFE = Message(
    "A jackknife, which the BCa interval needs too, seldom reaches the ends of the series, where a "
    'smooth trend is least sure. Use "auto" or "dwb", with its own interval.',
    methods=["auto", "dwb"],
)


@dataclass(frozen=True)
class SmoothTrend(OfResiduals):
    """A local linear trend with Epanechnikov's kernel. Its labels are the times.

    Under "auto" the bands allow for gaps, for a spread that changes, and for the bias of smoothing,
    by way of a local quadratic. Past 2,500 values, the trend is given at 500 of the times.

    Parameters
    ----------
    bandwidth : float, optional
        How far the kernel reaches to each side, in steps; below 1, as a share of the span. By
        default the share from 0.025 to 0.2 that best parts the trend from autoregressive errors.
    season : "auto", None, "day", "week", "year", a period in steps, or a list of those
        As for `Trend`. It is fitted beside a flexible curve, and the trend is given without it.

    References
    ----------
    Bühlmann (1998). Sieve bootstrap for smoothing in nonstationary time series. The Annals of
    Statistics 26, 48–83.

    Calonico, Cattaneo and Farrell (2018). On the effect of bias estimation on coverage accuracy in
    nonparametric inference. Journal of the American Statistical Association 113, 767–779.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.SmoothTrend(20), rng=1)
    >>> result.value.iloc[[0, -1]].round(-2).tolist()
    [1100.0, 800.0]
    """

    name = "smooth_trend"
    title = "smooth trend"
    definition = "a local linear regression on time"
    how_resampled = "Only the residuals about the trend were resampled."

    bandwidth: float | None = setting(None, low=0)
    season: Any = "auto"
    _design: Design = learned_field()
    _seasonal: Floats | float = learned_field(0.0)
    _caveats: tuple[Caveat, ...] = learned_field(())
    _labels: Sequence[Hashable] = learned_field()
    _model: "_Smoother" = learned_field()

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "season", checked_seasons(self.season))

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        return (*(self._design.words if self._design else ()), "a smooth trend")

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self._caveats

    def holds(self, caveat: Caveat) -> bool:
        return held_by(self._design, caveat)

    def adjusted(self, x: Floats) -> Floats:
        """The data less their season."""
        return x - self._seasonal

    @property
    def labels(self) -> Sequence[Hashable] | None:
        return self._labels

    @property
    def residual_model(self) -> ResidualModel | None:
        return self._model

    def fitted_to(self, data: Observed) -> Self:
        x, n = data.values, data.values.size
        if n < _FEWEST_VALUES:
            raise InputError(
                f"A smooth trend needs at least {_FEWEST_VALUES} values, got {n}. Use a straight "
                "line, or a longer series."
            )
        plain = Design(Times.of(data), data.timeline)
        seasons, caveats = seasons_of(x, plain.plus(Line()), self.season)
        seasons = tuple(each for each in seasons if self._is_no_trend(each, plain.times))
        seasonal = _season_of(x, plain, seasons)
        x = x - seasonal
        if not difference_ignoring_rounding(
            deviations(data.values), seasonal + line_of(x, plain.times.steps) - np.mean(seasonal)
        ).any():
            raise InputError(
                f"The series is {'a season on ' * bool(seasons)}a straight line, so there is no "
                "error to estimate. Use a series with noise in it."
            )
        borders = equal_borders(n, min(n, _LONGEST))[:-1]
        steps = data.time_in_steps.astype(float)
        times, y = (_averaged(each, borders) for each in (steps, x))
        shown = self.shown(n)
        at, bandwidth = steps[shown], self._in_steps(times, deviations(y))
        model = _Smoother(times, deviations(y), bandwidth, at, borders)
        slow = model.waves[: len(model.waves) // 2]
        fit = np.interp(steps, times, y @ slow.T @ slow)
        labels = data.labels[shown]
        return replace(self, bandwidth=bandwidth).learned(
            _values=y.mean() + model.trend,
            _residuals=deviations(x - fit),
            _labels=(labels if labels.is_unique else data.positions[shown]).tolist(),
            _model=model,
            _design=plain.plus(*seasons),
            _seasonal=seasonal,
            _caveats=caveats,
        )

    def _is_no_trend(self, season: Season, times: Times) -> bool:
        """A slow wave that neither the calendar nor the user has named is the trend's."""
        is_named = isinstance(season.cycle, str) or season.cycle in cycles_in(self.season)
        return is_named or season.period <= max(_LONGEST_USUAL, np.ptp(times.counts) / _MANY_CYCLES)

    @staticmethod
    def shown(n: int) -> Ints:
        """The values at whose times it is given."""
        return np.linspace(0, n - 1, n if n <= _LONGEST else _SHOWN).round().astype(np.intp)

    def moves(self, errors: Floats) -> Floats:
        model = self._model
        return model.by_label(_averaged(errors, model.borders) @ model.linear.T)

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        raise InputError(_NO_JACKKNIFE)

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        raise InputError(_NO_JACKKNIFE)

    def _in_steps(self, times: Floats, y: Floats) -> float:
        span = float(np.ptp(times))
        if self.bandwidth is None:
            return float(max(round(_best_share(times, y) * span), 2))
        steps = self.bandwidth * span if self.bandwidth < 1 else self.bandwidth
        least = max(round(_NARROWEST * span), 2)
        return checks.between(round(steps, 6), "The bandwidth, in steps,", least)


@dataclass(frozen=True, eq=False)
class _Smoother(ResidualModel):
    """The errors are an autoregression, times a spread that changes slowly."""

    follows_spread = True

    times: Floats
    y: Floats
    bandwidth: float
    at: Floats
    borders: Ints

    @lazy
    def knots(self) -> Floats:
        return _knots(self.times)

    @lazy
    def linear(self) -> Floats:
        return local_polynomial(self.times, self.knots, self.bandwidth, 1)

    @lazy
    def quadratic(self) -> Floats:
        return local_polynomial(self.times, self.knots, self.bandwidth, 2)

    @lazy
    def trend(self) -> Floats:
        return local_polynomial(self.times, self.at, self.bandwidth, 1) @ self.y

    @lazy
    def waves(self) -> Floats:
        return _waves(self.times, 2 * _terms(self.times, self.bandwidth / np.ptp(self.times)))

    @lazy
    def rest(self) -> Floats:
        return _without_trend(self.y, self.waves)

    @lazy
    def spreads(self) -> Floats:
        squares = local_polynomial(self.times, self.knots, self.bandwidth, 0) @ self.rest**2
        return np.asarray(
            np.sqrt(np.interp(self.times, self.knots, squares) + 1e-12 * squares.max())
        )

    @lazy
    def residuals(self) -> Floats:
        return deviations(self.rest / self.spreads)

    @property
    def terms(self) -> int:
        # Half of what was taken out is back, in `_without_trend`.
        return len(self.waves) // 4

    @lazy
    def power(self) -> Power:
        return Power.of(self.quadratic * self.spreads)

    @property
    def independent_errors(self) -> Floats:
        return self._errors(self.rest)

    @property
    def biases(self) -> Floats:
        return self.by_label((self.linear - self.quadratic) @ self.y)

    def refit(self, errors: Floats) -> Refit:
        errors = errors * self.spreads
        rest = _without_trend(errors, self.waves)
        return Refit(errors @ self.quadratic.T, deviations(rest / self.spreads), self._errors(rest))

    def by_label(self, values: Floats) -> Floats:
        places = np.interp(self.at, self.knots, np.arange(self.knots.size))
        before = np.minimum(places.astype(np.intp), self.knots.size - 2)
        share = places - before
        return np.asarray(values[..., before] * (1 - share) + values[..., before + 1] * share)

    @lazy
    def _squares(self) -> Floats:
        """Each value's variance from the squared residuals, by way of their local means."""
        sizes = np.sum(self.quadratic**2, axis=1)
        return np.asarray(sizes * local_polynomial(self.times, self.knots, self.bandwidth, 0).T)

    def _errors(self, rest: Floats) -> Floats:
        return np.sqrt(rest**2 @ self._squares)


def _season_of(x: Floats, plain: Design, seasons: tuple[Season, ...]) -> Floats | float:
    """Fitted beside a curve that is too slow to take any of it."""
    if not seasons:
        return 0.0
    steps = plain.times.steps
    degree = min(int(np.ptp(steps) / max(each.period for each in seasons)), _HIGHEST_DEGREE)
    design = plain.plus(*seasons, Line())
    if degree > 1 and (curved := design.plus(Curve((steps[0], steps[-1]), degree))).can_fit(x):
        design = curved
    return design.part(design.fit(x), Season)


def _averaged(values: Floats, borders: Ints) -> Floats:
    if borders.size == values.shape[-1]:
        return values
    sizes = np.diff(borders, append=values.shape[-1])
    return np.asarray(np.add.reduceat(values, borders, axis=-1) / sizes)


def _knots(times: Floats) -> Floats:
    """Evenly spread in time, but each at a value, so that none lies in a gap."""
    if times.size <= _KNOTS:
        return np.unique(times)
    after = np.searchsorted(times, np.linspace(times[0], times[-1], _KNOTS))
    is_gap = np.diff(times) > 2 * np.ptp(times) / _KNOTS
    return np.union1d(times[after.clip(max=times.size - 1)], times[:-1][is_gap])


def _terms(times: Floats, share: float) -> int:
    """How many of `_waves` a kernel of that half-width lets through."""
    return min(round(1 / share) + 3, times.size // 4)


def _waves(times: Floats, count: int) -> Floats:
    """Orthonormal rows, from the smoothest on: a parabola's terms, and then cosines."""
    u = (times - times[0]) / np.ptp(times)
    columns = [u**0, u, u**2, *(np.cos(np.pi * k * u) for k in range(3, count))]
    return np.ascontiguousarray(np.linalg.qr(np.column_stack(columns))[0].T)


def _without_trend(y: Floats, waves: Floats) -> Floats:
    """The slower half of the waves is the trend's, and gets the sizes of the quicker half.

    Left empty, it would be a hole in the spectrum, which an autoregression takes for no memory.
    """
    slow, quick = np.split(y @ waves.T, 2, axis=-1)
    return np.asarray(y + (quick[..., ::-1] - slow) @ waves[: len(waves) // 2])


def _best_share(times: Floats, y: Floats) -> float:
    """By the penalized likelihood of a trend of each smoothness, under one model of the errors."""
    # A kernel keeps nearly whole only the waves that one twice as wide lets through.
    counts = np.array([_terms(times, 2 * share) for share in _SHARES])
    pilot = 2 * _terms(times, _PILOT)
    waves = _waves(times, max(counts.max(), pilot))
    errors = AveragedAutoregression.fit(deviations(_without_trend(y, waves[:pilot])), 2, pilot // 2)
    polynomial = errors.unbiased(errors.model()).polynomial
    white = signal.lfilter(polynomial, [1.0], np.vstack([waves[: counts.max()], y]))[:, 2:]
    # The last column of R holds what each wave in turn explains, and then what is left.
    squares = np.cumsum(np.asarray(np.linalg.qr(white.T, "r"))[::-1, -1] ** 2)[::-1]
    return float(_SHARES[np.argmin(y.size * np.log(squares[counts] + 1e-300) + _PENALTY * counts)])
