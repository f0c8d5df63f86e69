"""Whole series from a model, and the test of whether a function needs those in place of blocks."""

import warnings
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from tsrs.arrays import Floats, Mask, deviations
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.methods.auto.constants import FAR, SHUFFLES, TOO_WIDE, TRIALS
from tsrs.methods.auto.studentized_sieve import EndlessRun
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.statistics import Statistic
from tsrs.statistics.probes import depends_on_order, tried

_LEAST_LONG_RUN = 50_000


def joins_break(x: Floats, statistic: Statistic) -> bool:
    """Whether blocks fail for a function, which whole series from a model can then serve.

    Blocks fail if they lose most of what the order of the rows does to it, or if, on the model's
    own series, they spread it far more widely than it varies. The trials have a seed of their own,
    so the choice rests on the data alone.
    """
    if statistic.is_slow or not (has_order := depends_on_order(x, statistic)).any():
        return False
    rng, n, value = np.random.default_rng(0), x.shape[-1], np.atleast_1d(statistic.of_series(x))
    blocks = CircularBootstrap(suggested_length(x, statistic).circular)

    def on(series: Iterable[Floats]) -> Floats:
        return np.array([np.broadcast_to(tried(statistic, each), value.shape) for each in series])

    def joined(series: Floats) -> Floats:
        return series[..., blocks.indices(n, 1, rng)[0]]

    shuffled = on(x[..., rng.permutation(n)] for _ in range(SHUFFLES))
    of_blocks = on(joined(x) for _ in range(TRIALS // 3))
    pairs = on(
        series
        for batch in whole_series(x, TRIALS, rng)
        for whole in batch
        for series in (whole, joined(whole))
    )
    of_model, rejoined = pairs[::2], pairs[1::2]
    with warnings.catch_warnings(action="ignore"):  # of values that are never defined
        usual = np.nanmedian(of_blocks, axis=0)
        is_lost = abs(usual - value) > abs(usual - np.nanmedian(shuffled, axis=0))
        is_wide = _reach(rejoined, [0.7, 0.9]) > TOO_WIDE * _reach(of_model, [0.7, 0.9])
        is_broken = has_order & ((is_lost & _are_far(of_blocks, value)) | is_wide.any(axis=0))
        is_missed = has_order & _are_far(of_model, value)
    if (is_broken & is_missed).any():
        raise InputError(
            f"The statistic {quoted(statistic.label)} depends on the order of the values. The "
            "joins of blocks break it, and series from an autoregression do not reproduce it, so "
            "neither gives an interval. Remove any trend or season first; give each lag that it "
            'uses a column of its own; or use "cb" with blocks much longer than its lags.',
            methods=["cb"],
        )
    return bool(is_broken.any() and not is_missed.any())


def whole_series(x: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Draw batches of arrays like x, from an autoregression of each column."""
    n = x.shape[-1]
    columns, models, residuals = x.reshape(-1, n), [], []
    for column in columns:
        # A constant column has no model. Any will do, since all its ranks give one value.
        series = deviations(np.asarray(column if np.ptp(column) else rng.standard_normal(n)))
        blend = AveragedAutoregression.fit(series)
        models.append(blend.unbiased(model := blend.model()))
        residuals.append(np.convolve(series, model.polynomial)[len(blend.partials) : n])
    shocks = deviations(np.array(residuals))
    endless = EndlessRun(
        models, lambda size: shocks[:, rng.integers(shocks.shape[1], size=size)], np.float64
    )
    runs = endless.next(max(_LEAST_LONG_RUN, 4 * n))
    ways_back = list(map(_way_back, columns, runs))
    for batch in endless.batches(n, count):
        restored = [back(each) for back, each in zip(ways_back, batch.swapaxes(0, 1), strict=True)]
        yield np.stack(restored, axis=1).reshape(-1, *x.shape)


def _way_back(column: Floats, run: Floats) -> Callable[[Floats], Floats]:
    """From a model's centered values to ones that a function of this column can take."""
    mean, ordered = column.mean(), np.sort(column)
    if np.unique(ordered).size > column.size / 2 and not ordered[0] >= 0 > mean + run.min():
        return lambda series: series + mean
    borders = np.quantile(run, np.arange(1, column.size) / column.size)
    return lambda series: ordered[np.searchsorted(borders, series)]


def _reach(draws: Floats, shares: list[float]) -> Floats:
    """For each share (rows), how far from their median that many of each value's draws lie."""
    return np.asarray(np.nanquantile(abs(draws - np.nanmedian(draws, axis=0)), shares, axis=0))


def _are_far(draws: Floats, value: Floats) -> Mask:
    return np.asarray(abs(np.nanmedian(draws, axis=0) - value) > FAR * np.nanstd(draws, axis=0))
