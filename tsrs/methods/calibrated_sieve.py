"""The default for a function that the joins of blocks would break."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsrs.arrays import Floats, Mask, deviations
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.errors import Caveat, InputError
from tsrs.formatting import percent, quoted
from tsrs.methods.allowance import STANCES
from tsrs.methods.base import Column, Method, Replicates
from tsrs.methods.calibrated import calibrated, require_plain_function, usable_built_ins
from tsrs.methods.studentized_sieve import Tape
from tsrs.settings import setting
from tsrs.statistics import Statistic
from tsrs.statistics.probes import depends_on_order, tried

_TRIALS, _SHUFFLES = 150, 9
# Joins break a function if blocks spread it this many times as widely as it really varies.
_TOO_WIDE = 2
# In standard deviations: resamples that lie further from the estimate do not reproduce it.
_FAR = 4
# A function jumps if its farthest 3% of draws reach this many times as far as its nearest 80%.
_JUMP = 10
_LEAST_LONG_RUN = 50_000


@dataclass(frozen=True)
class CalibratedSieve(Method):
    """The default for a plain function that the joins of blocks would break, such as a period.

    Whole series come from an autoregression of each column, with the rows of the residuals drawn
    together. A column of few levels, or one that the model would take below 0, is mapped by rank
    onto its own values. The replicates are corrected as `CalibratedBootstrap` corrects CB's.

    Parameters
    ----------
    memory : {"adaptive", "cautious"}
        Whether to allow for a slow memory as "auto" or as "cautious" does.

    References
    ----------
    Bühlmann (1997). Sieve bootstrap for time series. Bernoulli 3, 123–148.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> x = tsrs.simulate(tsrs.ARMA([0.97]), 500, rng=1)
    >>> tsrs.estimate(x, lambda x: np.diff(x).std()).method.title
    'calibrated sieve bootstrap'
    """

    name = "calibrated_sieve"
    abbreviation = "calibrated sieve"
    title = "calibrated sieve bootstrap"
    color = "indigo"
    sources = ("buhlmann",)

    _: KW_ONLY
    memory: str = setting("adaptive", options=STANCES)

    @property
    def urgency(self) -> tuple[float, ...]:
        return (np.inf,)

    @property
    def takes_tables(self) -> bool:
        return True

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        require_plain_function(self, statistic)
        return self, ()

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        return self._of_columns([(x, statistic)], count, rng)[0]

    def joint_replicates(
        self, columns: Sequence[Column], count: int, seed: int
    ) -> list[Replicates]:
        return self._of_columns(columns, count, np.random.default_rng(seed))

    def _of_columns(
        self, columns: Sequence[Column], count: int, rng: np.random.Generator
    ) -> list[Replicates]:
        """The columns share their rows, so they are drawn as one table."""
        table = np.stack([x for x, _ in columns])
        wanted = [[statistic, *usable_built_ins(x)] for x, statistic in columns]
        drawn: list[list[list[Floats]]] = [[[] for _ in each] for each in wanted]
        for batch in _whole_series(table, count, rng):
            for series, statistics, found in zip(batch.swapaxes(0, 1), wanted, drawn, strict=True):
                for statistic, pieces in zip(statistics, found, strict=True):
                    pieces.append(statistic.of_series(series))
        results = []
        for (x, statistic), (_, *built_in), found in zip(columns, wanted, drawn, strict=True):
            values, *others = map(np.concatenate, found)
            _refuse_jumps(values, statistic)
            proxies = dict(zip(built_in, others, strict=True))
            results.append(calibrated(x, statistic, values, proxies, rng, self.memory, True))
        return results


def joins_break(x: Floats, statistic: Statistic, blocks: Method) -> bool:
    """Whether tuned blocks fail for a function, which whole series from a model can then serve.

    Blocks fail if they lose most of what the order of the rows does to it, or if, on the model's
    own series, they spread it far more widely than it varies. The trials have a seed of their own,
    so the choice rests on the data alone.
    """
    if statistic.is_slow or not (has_order := depends_on_order(x, statistic)).any():
        return False
    rng, n, value = np.random.default_rng(0), x.shape[-1], np.atleast_1d(statistic.of_series(x))

    def on(series: Iterable[Floats]) -> Floats:
        return np.array([np.broadcast_to(tried(statistic, each), value.shape) for each in series])

    def joined(series: Floats) -> Floats:
        return series[..., blocks.indices(n, 1, rng)[0]]

    shuffled = on(x[..., rng.permutation(n)] for _ in range(_SHUFFLES))
    of_blocks = on(joined(x) for _ in range(_TRIALS // 3))
    pairs = on(
        series
        for batch in _whole_series(x, _TRIALS, rng)
        for whole in batch
        for series in (whole, joined(whole))
    )
    of_model, rejoined = pairs[::2], pairs[1::2]
    with warnings.catch_warnings(action="ignore"):  # of values that are never defined
        usual = np.nanmedian(of_blocks, axis=0)
        is_lost = abs(usual - value) > abs(usual - np.nanmedian(shuffled, axis=0))
        is_wide = _reach(rejoined, [0.7, 0.9]) > _TOO_WIDE * _reach(of_model, [0.7, 0.9])
        is_broken = has_order & ((is_lost & _are_far(of_blocks, value)) | is_wide.any(axis=0))
        is_missed = has_order & _are_far(of_model, value)
    if (is_broken & is_missed).any():
        raise InputError(
            f"The statistic {quoted(statistic.label)} depends on the order of the values. The "
            "joins of blocks break it, and series from an autoregression do not reproduce it, so "
            "neither gives an interval. Remove any trend or season first; give each lag that it "
            'uses a column of its own; or use "cb" with blocks much longer than its lags.'
        )
    return bool(is_broken.any() and not is_missed.any())


def _whole_series(x: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Batches of arrays like x."""
    n = x.shape[-1]
    columns, models, residuals = x.reshape(-1, n), [], []
    for column in columns:
        # A constant column has no model. Any will do, since all its ranks give one value.
        series = deviations(np.asarray(column if np.ptp(column) else rng.standard_normal(n)))
        blend = AveragedAutoregression.fit(series)
        models.append(blend.unbiased(model := blend.model()))
        residuals.append(np.convolve(series, model.polynomial)[len(blend.partials) : n])
    shocks = deviations(np.array(residuals))
    tape = Tape(
        models, lambda size: shocks[:, rng.integers(shocks.shape[1], size=size)], np.float64
    )
    runs = tape.next(max(_LEAST_LONG_RUN, 4 * n))
    ways_back = list(map(_way_back, columns, runs))
    for batch in tape.batches(n, count):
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
    return np.asarray(abs(np.nanmedian(draws, axis=0) - value) > _FAR * np.nanstd(draws, axis=0))


def _refuse_jumps(values: Floats, statistic: Statistic) -> None:
    for column in values.reshape(len(values), -1).T:
        draws = column[np.isfinite(column)]
        if not draws.size or not (distances := abs(draws - np.median(draws))).any():
            continue
        near, far = np.quantile(distances, [0.8, 0.97])
        if far > (limit := _JUMP * max(near, distances[distances > 0].min())):
            usual = draws[distances <= limit]
            raise InputError(
                f"The statistic {quoted(statistic.label)} jumps, so no one interval describes it. "
                f"On {percent(round(usual.size / draws.size, 2))} of the series from a model of "
                f"the data it lies from {usual.min():.3g} to {usual.max():.3g}, but on the others "
                f"as far off as {draws[distances.argmax()]:.3g}. If it picks the highest of "
                "several peaks, let it search only the range that you mean."
            )
