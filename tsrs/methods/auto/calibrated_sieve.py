"""The default for a function that the joins of blocks would break."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.formatting import percent, quoted
from tsrs.methods.auto import plan
from tsrs.methods.auto.calibrated import (
    MEMORIES,
    calibrated,
    require_plain_function,
    usable_built_ins,
)
from tsrs.methods.auto.constants import JUMP
from tsrs.methods.auto.joins import whole_series
from tsrs.methods.base import Method
from tsrs.methods.kernels import Column, Replicates
from tsrs.settings import setting
from tsrs.statistics import Statistic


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
    memory: str = setting("adaptive", options=MEMORIES)

    @property
    def memory_kept(self) -> tuple[float, ...]:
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
        for batch in whole_series(table, count, rng):
            for series, statistics, found in zip(batch.swapaxes(0, 1), wanted, drawn, strict=True):
                for statistic, pieces in zip(statistics, found, strict=True):
                    pieces.append(statistic.of_series(series))
        results = []
        for (x, statistic), (_, *built_in), found in zip(columns, wanted, drawn, strict=True):
            values, *others = map(np.concatenate, found)
            _refuse_jumps(values, statistic)
            proxies = dict(zip(built_in, others, strict=True))
            own = calibrated(x, statistic, values, proxies, rng, self.memory == "cautious", True)
            results.append(own._replace(route=str(plan.WHOLE_SERIES)))
        return results


def _refuse_jumps(values: Floats, statistic: Statistic) -> None:
    for column in values.reshape(len(values), -1).T:
        draws = column[np.isfinite(column)]
        if not draws.size or not (distances := abs(draws - np.median(draws))).any():
            continue
        near, far = np.quantile(distances, [0.8, 0.97])
        if far > (limit := JUMP * max(near, distances[distances > 0].min())):
            usual = draws[distances <= limit]
            raise InputError(
                f"The statistic {quoted(statistic.label)} jumps, so no one interval describes it. "
                f"On {percent(round(usual.size / draws.size, 2))} of the series from a model of "
                f"the data it lies from {usual.min():.3g} to {usual.max():.3g}, but on the others "
                f"as far off as {draws[distances.argmax()]:.3g}. If it picks the highest of "
                "several peaks, let it search only the range that you mean."
            )
