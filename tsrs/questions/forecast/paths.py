"""Futures of a series. Each has its own model, its own refitted coefficients and its own shocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from tsrs import checks
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, spans
from tsrs.errors import Caveat, InputError
from tsrs.methods import Method
from tsrs.methods.auto.calibrated import CalibratedBootstrap
from tsrs.methods.auto.calibrated_sieve import CalibratedSieve
from tsrs.methods.auto.recommended import Cautious, Recommended
from tsrs.methods.linear_process import LinearProcessBootstrap, SieveBootstrap
from tsrs.questions.forecast import sieves
from tsrs.questions.forecast.candidates import WANDERING_SPREAD
from tsrs.questions.forecast.mixture import Mixture
from tsrs.questions.forecast.regression import Fitted, Model, root_of
from tsrs.questions.forecast.shocks import Shocks
from tsrs.questions.forecast.sieves import Sieve
from tsrs.series import is_constant
from tsrs.settings import given
from tsrs.statistics.level_and_spread import Mean

# Steps times resamples: 160 MB of futures.
MOST_CELLS = 20_000_000
# The futures are shared out among this many draws from the mixture.
_MODELS = 80
# A refit's spread stays within this factor of the fit's.
_MOST_RATIO = 3
_WIDEST_BANDWIDTH, _HIGHEST_ORDER = 100, 400


@dataclass(frozen=True)
class MixtureBootstrap(Recommended):
    """What "auto" stands for in a forecast."""

    title: ClassVar[str] = "residual bootstrap of a mixture of models"
    sources = ()  # type: ignore[assignment]

    @property
    def label(self) -> str:
        return self.title


class Futures(NamedTuple):
    """One path a row, with the method as it was tuned, and its one model if it has only one."""

    paths: Floats
    method: Method
    model: Model | None
    caveats: tuple[Caveat, ...]


def require_able(method: Method) -> None:
    """Refuse a method that cannot forecast, before any work is done."""
    if not method.is_bootstrap:
        raise InputError(
            f"The {method.title} works through the {method.pieces} of the past, and draws no new "
            'values, so it cannot give a future. Use "sieve", or "auto".',
            methods=["auto", "sieve"],
        )
    if isinstance(method, Cautious | CalibratedBootstrap | CalibratedSieve):
        raise InputError(
            f"The {method.title} tunes the interval of an estimate, and has no counterpart for a "
            'future value. Use "auto", which allows for a level that wanders.',
            methods=["auto"],
        )
    if isinstance(method, Recommended) and method.max_order is not None:
        raise InputError(
            'A forecast by "auto" takes no highest order. To set an order, use "sieve".',
            methods=["auto", "sieve"],
        )


def require_room(steps: int, count: int) -> None:
    if steps * count > MOST_CELLS:
        raise InputError(
            f"{count:,} futures of {steps:,} steps are too many to hold: the limit is "
            f"{MOST_CELLS:,} values. Use at most {MOST_CELLS // steps:,} resamples, or fewer steps."
        )


def futures(mixture: Mixture, method: Method, count: int, seed: int) -> Futures:
    """No draw depends on the horizon, so a longer forecast only extends a shorter one."""
    history, (for_shocks, for_spikes, rng) = mixture.history, np.random.default_rng(seed).spawn(3)
    places, repeats = np.unique(mixture.sample(min(count, _MODELS)), return_counts=True)
    models, residuals = [mixture.model(each) for each in places], mixture.best_fit.residuals
    blocks, single, caveats = None, None, tuple[Caveat, ...]()
    if isinstance(method, SieveBootstrap | LinearProcessBootstrap):
        method, single, caveats = _of_one_model(mixture, method)
        models, repeats, residuals = [single], repeats[:1], mixture.regression.fit(single).residuals
    shocks = Shocks.of(residuals, history)
    if isinstance(method, Recommended):
        method = MixtureBootstrap()
    elif single is None and not is_constant(shocks.residuals):
        method, caveats = method.tuned(shocks.residuals, Mean())
        blocks = method
    ends = np.round(np.cumsum(repeats) / repeats.sum() * count).astype(int)
    groups = np.split(rng.permutation(count), ends[:-1])
    coming, paths = shocks.future(blocks, count, for_shocks), np.empty((count, history.ahead.size))
    refits = _refits(models, groups, shocks, rng)
    spikes = _spikes(mixture, count, for_spikes)
    for model, rows, polynomials in zip(models, groups, refits, strict=True):
        fitted = mixture.regression.fit(model)
        moves, ratios = _refitted(mixture, fitted, shocks, blocks, rows.size, rng)
        own = fitted.spread * (WANDERING_SPREAD if model.arima.wanders else 1) * ratios
        scaled = _carried_on(mixture, model, fitted, own * moves, own * coming[rows], polynomials)
        scaled = scaled[:, history.ahead] + history.offsets[model.scale]
        if mixture.outliers is not None:
            scaled += np.append(mixture.outliers.sizes[model.scale], 0)[spikes[rows]]
        paths[rows] = history.possible.nearest(history.scales[model.scale].undone(scaled))
    return Futures(paths, method, single, caveats)


def _of_one_model(
    mixture: Mixture, method: SieveBootstrap | LinearProcessBootstrap
) -> tuple[Method, Model, tuple[Caveat, ...]]:
    """As in the papers: the likeliest scale and terms, and the method's model of what is left."""
    best = mixture.best
    errors = mixture.regression.errors(best, mixture.best_fit)
    if is_constant(errors):
        return method, best, ()
    tuned, caveats = method.tuned(errors, Mean())
    reason = "the most that a forecast takes"
    if isinstance(tuned, SieveBootstrap):
        order = checks.whole(tuned.order, "order", 0, _HIGHEST_ORDER, reason)
        estimator = partial(sieves.yule_walker, order)
    else:
        if method.settings["bandwidth"] is None:
            tuned = replace(tuned, bandwidth=min(given(tuned.bandwidth), _WIDEST_BANDWIDTH))
        width = checks.between(tuned.bandwidth, "bandwidth", 0, _WIDEST_BANDWIDTH, reason)
        estimator = partial(sieves.tapered, width, tuned.taper)
    sieve = Sieve(errors, best.arima.wanders, estimator)
    return tuned, best._replace(arima=sieve.arima, sieve=sieve), caveats


def _refits(
    models: list[Model], groups: Sequence[Ints], shocks: Shocks, rng: np.random.Generator
) -> list[Floats | None]:
    """For each model that has a sieve, a polynomial for each of its paths."""
    found: list[Floats | None] = [None] * len(models)
    for sieve in dict.fromkeys(each.sieve for each in models if each.sieve):
        own = [place for place, model in enumerate(models) if model.sieve is sieve]
        ends = np.cumsum([groups[place].size for place in own])
        polynomials = np.split(sieve.refitted(shocks.residuals, ends[-1], rng), ends[:-1])
        for place, each in zip(own, polynomials, strict=True):
            found[place] = each
    return found


def _refitted(
    mixture: Mixture,
    fitted: Fitted,
    shocks: Shocks,
    blocks: Method | None,
    count: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """For each resample of the residuals: how the coefficients move, and the spread's error.

    A shrunken coefficient is off by what its prior allows too, so that is drawn as well.
    """
    history, usual = mixture.history, np.abs(shocks.residuals).mean()
    columns = fitted.white[:-1, : history.n][:, history.is_used]
    sums = rng.standard_normal((count, len(columns))) @ root_of(fitted.penalty)
    sizes = np.empty((count, 1))
    for first, last in spans(count, VALUES_AT_A_TIME // history.n):
        drawn = shocks.resampled(blocks, last - first, rng)
        sums[first:last] += drawn @ columns.T
        sizes[first:last, 0] = np.abs(drawn).mean(axis=1)
    ratios = usual / np.maximum(sizes, usual / _MOST_RATIO) if usual else np.ones_like(sizes)
    return sums @ fitted.inverse, ratios


def _carried_on(
    mixture: Mixture,
    model: Model,
    fitted: Fitted,
    moves: Floats,
    shocks: Floats,
    polynomials: Floats | None,
) -> Floats:
    """The future values that, once whitened, leave these shocks beside the design."""
    white, arima = fitted.white[:, mixture.history.n :], model.arima
    expected = (fitted.coefficients + moves) @ white[:-1] - white[-1]
    if polynomials is None:
        stationary = arima.colored(expected + shocks)
    else:
        past = mixture.regression.errors(model, fitted)
        stationary = arima.colored(expected) + sieves.continued(polynomials, past, shocks)
        stationary -= sieves.continued(arima.ar[None], past, np.zeros_like(shocks[:1]))
    return model.smoothing.undone(arima.summed(stationary))


def _spikes(mixture: Mixture, count: int, rng: np.random.Generator) -> Ints:
    """Which past outlier each future value repeats; for nearly all, one past the last."""
    if mixture.outliers is None:
        return np.zeros(0, dtype=np.intp)
    found, history = mixture.outliers.steps.size, mixture.history
    # Half of one is taken off, since a single outlier may well be an error that will not recur.
    rate = (found - 0.5) / history.is_used.sum()
    draws = rng.random((history.ahead.size, count)).T
    return np.asarray(np.minimum(draws / rate * found, found), dtype=np.intp)
