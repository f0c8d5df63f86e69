"""The design's fit under one model of its errors, and the evidence for that model.

The coefficients have normal priors, in units of the shocks' spread, so a faint season or drift is
shrunk. The evidence is the likelihood with the coefficients and that spread integrated out.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import linalg

from tsrs import progress
from tsrs.arrays import Floats, Mask
from tsrs.design.terms import Control
from tsrs.lazy import lazy
from tsrs.questions.forecast.candidates import DRIFT_SIZES, SEASON_SIZES
from tsrs.questions.forecast.filters import Arima, SeasonalSmoothing
from tsrs.questions.forecast.history import History
from tsrs.questions.forecast.sieves import Sieve

# A first fit, which serves whether the errors wander or not.
_PILOT = Arima.smoothing(0.3)
# A share of each series' squares that no fit takes away, so that an exact fit can be factored.
ROUNDING = 1e-11
# A coefficient's prior spread is at least this many times the size that the first fit gives it.
_ROOM = 1.5


class Model(NamedTuple):
    """One member of the mixture. The last three are places in a `Regression`'s options."""

    arima: Arima
    # What the autoregression came from, if it was fitted.
    sieve: Sieve | None
    smoothing: SeasonalSmoothing
    season: int
    drift: int
    scale: int


class Fitted(NamedTuple):
    """A model's fit. Its first coefficients are those of `Arima.starts`."""

    # The whitened columns, and then the series with zeros for its future.
    white: Floats
    penalty: Floats
    # Of the whitened columns' products, plus the penalty.
    inverse: Floats
    coefficients: Floats
    # At every past step.
    residuals: Floats
    spread: float


@dataclass(frozen=True, eq=False)
class Regression:
    """A history, with the prior sizes that its terms may have."""

    history: History
    smoothings: tuple[SeasonalSmoothing, ...]

    @lazy
    def _pilot(self) -> tuple[Floats, Floats]:
        """The coefficients, one scale a row, and the spread that they leave on each."""
        history = self.history
        rows = np.vstack([history.columns[:, : history.n], history.series])
        white = _PILOT.whitened(_PILOT.stationary(rows))[:, history.is_used]
        columns, series = np.split(white, [len(history.columns)])
        sizes = np.linalg.norm(columns, axis=1, keepdims=True) + 1e-300
        coefficients = (np.linalg.lstsq((columns / sizes).T, series.T)[0] / sizes).T
        return coefficients, (series - coefficients @ columns).std(axis=1) + ROUNDING**0.5

    @lazy
    def drift_sizes(self) -> Floats:
        coefficients, spreads = self._pilot
        widest = max(DRIFT_SIZES[-1], _ROOM * np.abs(coefficients[:, -1] / spreads).max())
        return np.array([*DRIFT_SIZES[:-1], widest])

    @lazy
    def _blocks(self) -> list[Mask]:
        """The columns of each season, shortest first, and then those of the controls."""
        owners = self.history.owners
        seasons = dict.fromkeys(each for each in owners[1:-1] if not isinstance(each, Control))
        blocks = [np.array([owner is season for owner in owners]) for season in seasons]
        are_controls = np.array([isinstance(owner, Control) for owner in owners])
        return [*blocks, are_controls] if are_controls.any() else blocks

    @lazy
    def _penalties(self) -> tuple[Floats, Floats]:
        """Prior precisions but the line's, for each size of the first season; and its log volume.

        Each is Zellner's, under which a term's size does not depend on how its columns are coded.
        """
        history, (coefficients, spreads) = self.history, self._pilot
        has_season = any(not isinstance(each, Control) for each in history.owners[1:-1])
        options = np.array(SEASON_SIZES if has_season else SEASON_SIZES[-1:])
        penalties = np.zeros((options.size, len(history.owners), len(history.owners)))
        volumes = np.zeros(options.size)
        for place, block in enumerate(self._blocks):
            columns = history.columns[block, : history.n]
            size = _ROOM * ((coefficients[:, block] @ columns).std(axis=1) / spreads).max()
            sizes = np.full(options.size, max(size, options[-1]))
            if has_season and not place:
                sizes[:-1] = options[:-1]
                volumes = len(columns) * np.log(sizes)
            products = columns @ columns.T / history.n
            products += np.diag(1e-6 * products.diagonal() + 1e-200)
            penalties[:, block[:, None] & block] = np.outer(len(columns) / sizes**2, products)
        return penalties, volumes

    @lazy
    def _smoothed(self) -> Floats:
        """By smoothing: the columns and then the series, with zeros for the series' future."""
        history = self.history
        series = np.pad(history.series, ((0, 0), (0, history.columns.shape[1] - history.n)))
        rows = np.vstack([history.columns, series])
        return np.stack([smoothing(rows) for smoothing in self.smoothings])

    def evidence(self, arima: Arima) -> Floats:
        """The log likelihood, by smoothing, size of season, size of drift and scale."""
        progress.pulse()
        history, (penalties, volumes) = self.history, self._penalties
        starts = arima.starts(history.n)
        white = arima.whitened(arima.stationary(self._smoothed[..., : history.n]))
        white = np.concatenate([np.broadcast_to(starts, (len(white), *starts.shape)), white], 1)
        white = white if history.is_used.all() else white[..., history.is_used]
        first, line = len(starts), len(starts) + len(history.columns) - 1
        products = np.repeat((white @ white.mT)[:, None], len(penalties), axis=1)
        diagonal = np.einsum("...ii->...i", products)
        diagonal *= 1 + ROUNDING
        diagonal[..., :first] += 1
        products[..., first : line + 1, first : line + 1] += penalties
        root = np.linalg.cholesky(products)
        # The line comes last, so each of its sizes takes only a correction to one factoring.
        own, along = root[..., line, line, None], root[..., None, line + 1 :, line]
        shrinking = 1 + (own * self.drift_sizes) ** 2
        squares = np.sum(root[..., None, line + 1 :, line + 1 :] ** 2, axis=-1)
        squares = squares + along**2 / shrinking[..., None]
        volume = np.log(np.einsum("...ii->...i", root)[..., :line]).sum(axis=-1) + volumes
        volume = volume[..., None] + np.log(shrinking) / 2
        return np.asarray(-volume[..., None] - (white.shape[-1] - 1) / 2 * np.log(squares))

    def _rows(self, model: Model) -> Floats:
        """The columns and the model's series, made stationary."""
        count = len(self.history.columns)
        rows = self._smoothed[self.smoothings.index(model.smoothing)]
        return model.arima.stationary(rows[[*range(count), count + model.scale]])

    def fit(self, model: Model) -> Fitted:
        history, arima = self.history, model.arima
        starts = arima.starts(history.columns.shape[1])
        white = np.vstack([starts, arima.whitened(self._rows(model))])
        penalty = np.eye(len(white) - 1)
        penalty[len(starts) :, len(starts) :] = self._penalties[0][model.season]
        penalty[-1, -1] = self.drift_sizes[model.drift] ** -2
        past = white[:, : history.n]
        used = past[:, history.is_used]
        products = used[:-1] @ used[:-1].T + penalty
        sizes = np.sqrt(products.diagonal())
        scaled = products / np.outer(sizes, sizes) + ROUNDING * np.eye(sizes.size)
        inverse = np.linalg.inv(scaled) / np.outer(sizes, sizes)
        coefficients = inverse @ (used[:-1] @ used[-1])
        residuals = past[-1] - coefficients @ past[:-1]
        squares = np.sum(residuals[history.is_used] ** 2) + coefficients @ penalty @ coefficients
        spread = float(np.sqrt(squares / (used.shape[1] - 1)))
        return Fitted(white, penalty, inverse, coefficients, residuals, spread)

    def errors(self, model: Model, fitted: Fitted) -> Floats:
        """What the design leaves at each past step, made stationary. A walk's first is dropped."""
        rows = self._rows(model)[:, : self.history.n]
        errors = rows[-1] - fitted.coefficients[1 - len(rows) :] @ rows[:-1]
        return np.asarray(errors[int(model.arima.wanders) :])

    def net(self) -> Self:
        """With the first fit's seasons and controls taken out: a quick way to rule models out."""
        history, coefficients = self.history, self._pilot[0]
        series = history.series - coefficients[:, 1:-1] @ history.columns[1:-1, : history.n]
        owners, columns = [history.owners[0], history.owners[-1]], history.columns[[0, -1]]
        net = replace(history, series=series, columns=columns, owners=owners)
        return replace(self, history=net)


def root_of(penalty: Floats) -> Floats:
    """R with R′R the penalty, of which the intercept's row is 0."""
    return np.asarray(linalg.cholesky(penalty + 1e-300 * np.eye(len(penalty)), check_finite=False))
