"""The default for a statistic that has no formula for its influence series."""

import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, Ints, deviations, finite_rows, in_order_of, normal_scores
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.errors import Caveat, InputError
from tsrs.methods.auto import plan
from tsrs.methods.auto.allowance import Allowance
from tsrs.methods.auto.constants import MOST_DELETIONS, MOST_SIEVES
from tsrs.methods.auto.drift import Drift
from tsrs.methods.auto.studentized_sieve import studentized_sieve
from tsrs.methods.base import Method
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.kernels import Column, Replicates
from tsrs.methods.shared_settings import length_setting
from tsrs.settings import given, setting
from tsrs.statistics import Statistic
from tsrs.statistics.bounds import on_scale
from tsrs.statistics.jackknife_updates import Deletions
from tsrs.statistics.lagged import Autocorrelation
from tsrs.statistics.level_and_spread import Mean, StandardDeviation

# A level, a spread and a memory. Like a plain function, each is computed on the joined resample.
_BUILT_IN = (Mean(), StandardDeviation(), Autocorrelation(tuples=False))
MEMORIES = ("adaptive", "cautious")


class _Deviations(NamedTuple):
    """Deviations whose middle share is a recommended interval, and what goes with them."""

    moves: Floats
    error: float
    allowance: Allowance | None
    widening: float = 1.0


class _Proxy(NamedTuple):
    """A statistic that has a recommended interval, and that a function may follow."""

    # On CB's resamples.
    replicates: Floats
    recommended: Callable[[], "_Deviations"]


@dataclass(frozen=True)
class CalibratedBootstrap(Method):
    """The default for a plain function: CB, corrected by the built-in statistic most like it.

    Over CB's resamples, the function is regressed on the mean, on the standard deviation or on the
    lag-1 autocorrelation, whichever it follows most closely. With several columns or values, the
    mean of its jackknife influence series is tried too. The part that this explains takes the
    spread of that statistic's `Recommended` interval, and the rest keeps CB's. The function sees
    only rows that the data hold.

    Parameters
    ----------
    block_length : int, optional
        As for `CircularBootstrap`.
    memory : {"adaptive", "cautious"}
        Whether to allow for a slow memory as "auto" or as "cautious" does.

    References
    ----------
    Politis and Romano (1992). A circular block-resampling procedure for stationary data. In
    Exploring the Limits of Bootstrap, 263–270. Wiley.

    Bühlmann (1997). Sieve bootstrap for time series. Bernoulli 3, 123–148.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> tsrs.estimate(tsrs.load_sample("us_macro_quarterly"), np.std).method.title
    'calibrated circular bootstrap'
    """

    name = "calibrated"
    abbreviation = "calibrated CB"
    title = "calibrated circular bootstrap"
    color = "indigo"
    sources = ("circular",)

    block_length: int | None = length_setting()
    _: KW_ONLY
    memory: str = setting("adaptive", options=MEMORIES)

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        require_plain_function(self, statistic)
        return super().tuned(x, statistic)

    def indices(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        return CircularBootstrap(self.block_length).indices(n, count, rng)

    def indices_of_length(self, n: int, length: int, count: int, rng: np.random.Generator) -> Ints:
        return CircularBootstrap(self.block_length).indices_of_length(n, length, count, rng)

    def joint_replicates(
        self, columns: Sequence[Column], count: int, seed: int
    ) -> list[Replicates]:
        def of_column(column: Column) -> Replicates:
            return self._calibrated(*column, count, np.random.default_rng(seed), len(columns) > 1)

        return progress.in_turn(of_column, columns)

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        return self._calibrated(x, statistic, count, rng, has_siblings=False)

    def _calibrated(
        self,
        x: Floats,
        statistic: Statistic,
        count: int,
        rng: np.random.Generator,
        has_siblings: bool,
    ) -> Replicates:
        blocks, seed = CircularBootstrap(self.block_length), checks.seed_of(rng)

        def resampled(series: Floats, each: Statistic) -> Floats:
            return blocks.replicates(series, each, count, np.random.default_rng(seed)).values

        values = resampled(x, statistic)
        built_in = {each: resampled(x, each) for each in usable_built_ins(x)}
        influences, is_several = None, x.ndim > 1 or values.ndim > 1
        if is_several:
            influences = _jackknife_influences(x, statistic, given(self.block_length))
        pulls = None if influences is None else (influences, partial(resampled, each=Mean()))
        cautious, keeps_shape = self.memory == "cautious", has_siblings or is_several
        found = calibrated(x, statistic, values, built_in, rng, cautious, keeps_shape, pulls)
        return found._replace(route=str(plan.BLOCKS))


def require_plain_function(method: Method, statistic: Statistic) -> None:
    if statistic.components or statistic.residual_model:
        raise InputError(
            f"The {method.title} is for plain functions. The {statistic.label} has an influence "
            'series, so use "auto".',
            methods=["auto"],
        )


def calibrated(
    x: Floats,
    statistic: Statistic,
    values: Floats,
    built_in: dict[Statistic, Floats],
    rng: np.random.Generator,
    cautious: bool,
    keeps_shape: bool,
    pulls: tuple[Floats, Callable[[Floats], Floats]] | None = None,
) -> Replicates:
    """Correct a function's replicates by those of built-in statistics, on the same resamples.

    ``pulls`` has each value's influence series, and gives a series' mean on those resamples.
    """
    defined = finite_rows(values)
    if (size := int(defined.sum())) < 2:
        return Replicates(values)
    shared = [
        _Proxy(replicates[defined], cache(partial(_recommended, x, each, size, rng, cautious)))
        for each, replicates in built_in.items()
    ]
    own = _influence_proxies(pulls[0] if pulls else None, x, statistic, size, rng, cautious)
    estimates, ends = np.atleast_1d(statistic.of_series(x)), _at_constants(x, statistic)
    errors, widenings = np.zeros(estimates.size), [1.0] * estimates.size
    allowances: list[Allowance | None] = [None] * estimates.size
    for which, column in enumerate(values.reshape(len(values), -1).T):
        proxies, drawn = list(shared), column[defined]
        if pulls and (influence := next(own, None)):
            proxies.append(_Proxy(pulls[1](influence[0])[defined], influence[1]))
        if np.ptp(drawn):
            found = _rescaled(drawn, proxies, keeps_shape)
            moves, errors[which], allowances[which], widenings[which] = found
            moved = on_scale(estimates[which], *statistic.bounds, moves)
            column[defined] = np.clip(moved, *_bounds([end[which] for end in ends], drawn))
    return Replicates(values, errors, allowances=allowances, widenings=widenings)


def _rescaled(drawn: Floats, proxies: list[_Proxy], keeps_shape: bool) -> _Deviations:
    """The replicates' deviations, with the part that the likest proxy explains replaced.

    With ``keeps_shape``, that is done on their normal scores. They then keep their ranks, which
    tie them to other values, and their skew, on which the interval of a quantile depends.
    """
    moves = deviations(drawn)
    proxy = max(proxies, key=lambda each: _likeness(moves, each.replicates), default=None)
    if proxy is None or not _likeness(moves, proxy.replicates):
        return _Deviations(moves, float(moves.std(ddof=1)), None)
    other, (borrowed, error, allowance, _) = deviations(proxy.replicates), proxy.recommended()
    slope, rest = _regression(moves, other)
    # Only the part that the proxy explains was widened.
    own, explained = rest.std(ddof=1), slope * float(np.quantile(np.abs(borrowed), 0.95)) / 1.96
    unwidened = math.hypot(explained / (allowance.factor if allowance else 1), own)
    widening = math.hypot(explained, own) / unwidened if unwidened else 1.0
    error = math.hypot(slope * error, own)
    if not keeps_shape:
        return _Deviations(slope * borrowed + rest, error, allowance, widening)
    slope, rest = _regression(normal_scores(drawn), normal_scores(other))
    scores = slope * borrowed[in_order_of(other, borrowed)] / other.std() + rest
    known = normal_scores(np.arange(drawn.size, dtype=float))
    beyond = (scores - scores.clip(known[0], known[-1])) * moves.std()
    moves = np.interp(scores, known, np.sort(drawn)) + beyond - np.median(drawn)
    return _Deviations(moves, error, allowance, widening)


def _regression(moves: Floats, other: Floats) -> tuple[float, Floats]:
    """The slope, and the residuals."""
    slope = float(moves @ other / (other @ other))
    return slope, moves - slope * other


def _likeness(moves: Floats, replicates: Floats) -> float:
    """In proportion to their correlation; 0 where the proxy is undefined or never moves."""
    other = deviations(replicates)
    size = float(np.linalg.norm(other))
    return abs(float(moves @ other)) / size if size > 0 else 0.0


def usable_built_ins(x: Floats) -> list[Statistic]:
    usable: list[Statistic] = []
    for each in _BUILT_IN if x.ndim == 1 else ():
        with suppress(InputError):
            each.check(x)
            usable.append(each)
    return usable


def _recommended(
    x: Floats,
    statistic: Statistic,
    count: int,
    rng: np.random.Generator,
    cautious: bool,
    drift: Drift | None = None,
) -> _Deviations:
    draws, unit = studentized_sieve(x, statistic, None, count, rng, cautious, drift=drift)
    both_ways = np.abs(draws.ratios) * (-1.0) ** np.arange(count)
    return _Deviations(
        draws.truths(both_ways) - statistic.of_series(x), draws.error * unit, draws.allowance
    )


def _jackknife_influences(x: Floats, statistic: Statistic, block_length: int) -> Floats | None:
    """For each value, how far each row pulls it, up to a factor. Long series go by groups of rows.

    None if the statistic refuses a shorter series, or if the groups are too coarse for the blocks.
    """
    n = x.shape[-1]
    if n > MOST_DELETIONS * max(block_length / 2, 1):
        return None
    borders = _group_borders(n)
    try:
        with warnings.catch_warnings(action="ignore"):
            left_out = statistic.without(x, Deletions(borders[:-1], np.diff(borders)))
    except InputError:
        return None
    pulls = (statistic.of_series(x) - left_out).reshape(len(left_out), -1).T / np.diff(borders)
    pulls = deviations(np.nan_to_num(pulls))
    sizes = np.abs(pulls).max(axis=1, keepdims=True)
    return np.asarray(np.divide(pulls, sizes, out=0 * pulls, where=sizes > 0))


def _group_borders(n: int) -> Ints:
    return np.linspace(0, n, min(n, MOST_DELETIONS) + 1).round().astype(np.intp)


def _influence_proxies(
    influences: Floats | None,
    x: Floats,
    statistic: Statistic,
    count: int,
    rng: np.random.Generator,
    cautious: bool,
) -> Iterator[tuple[Floats, Callable[[], _Deviations]] | None]:
    """For each value, its influence series row by row, and the recommended draws of their mean."""
    if influences is None or not (varying := np.flatnonzero(influences.any(axis=1))).size:
        return
    sizes = np.diff(_group_borders(x.shape[-1]))
    fits = AveragedAutoregression.fit(influences[varying])
    errors = dict(zip(varying, fits.errors, strict=True))
    groups = np.array_split(varying[np.argsort(fits.inflation)], min(varying.size, MOST_SIEVES))
    typical = {which: group[group.size // 2] for group in groups for which in group}

    @cache
    def in_errors(which: int) -> _Deviations:
        own = influences[which]
        drift = Drift.of(x, statistic, own.repeat(sizes))
        moves, error, allowance, _ = _recommended(own, Mean(), count, rng, cautious, drift)
        factor = allowance.error_factor if allowance else 1.0
        return _Deviations(moves / error * factor, factor, allowance)

    def recommended(which: int) -> _Deviations:
        moves, factor, allowance, _ = in_errors(typical[which])
        return _Deviations(moves * errors[which], factor * errors[which], allowance)

    for which, influence in enumerate(influences):
        yield (influence.repeat(sizes), partial(recommended, which)) if which in errors else None


def _at_constants(x: Floats, statistic: Statistic) -> list[Floats]:
    """Its values on a constant series of the lowest, and of the highest value."""
    values = []
    for extreme in (x.min(), x.max()) if x.ndim == 1 else ():
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            values.append(np.atleast_1d(statistic.of_series(np.full(x.size, extreme))))
    return values


def _bounds(ends: list[float], replicates: Floats) -> tuple[float, float]:
    """Where a function's range seems to end: 0 for a spread, and 0 and 1 for a share.

    Its value on a constant series counts as an end if none of CB's resamples went beyond it.
    """
    return (
        max((end for end in ends if end <= replicates.min()), default=-math.inf),
        min((end for end in ends if end >= replicates.max()), default=math.inf),
    )
