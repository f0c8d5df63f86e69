"""The dependent wild bootstrap of Shao (2010)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsrs import checks
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, counted_spans, moving_totals
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.methods.base import Method
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.kernels import Replicates
from tsrs.methods.studentization import of_rebuilt_means
from tsrs.settings import given, learned_field, setting
from tsrs.statistics import Statistic


@dataclass(frozen=True)
class DependentWildBootstrap(Method):
    """DWB (Shao 2010): every value stays at its time, and is multiplied by a smooth random weight.

    So gaps, and a spread that changes, stay in place. The weights are normal, with Bartlett's
    correlation 1 − |h|/l at h steps apart. They multiply the statistic's influence series or a
    fit's residuals, so it takes no plain function, and `resample` gives the series for the mean.

    Parameters
    ----------
    bandwidth : int, optional
        The steps l over which the weights hang together, from 1 to half the span. By default,
        Politis and White's circular length.

    References
    ----------
    Shao (2010). The dependent wild bootstrap. Journal of the American Statistical Association 105,
    218–235.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), method="dwb").method
    DependentWildBootstrap(bandwidth=14)
    """

    name = "dwb"
    abbreviation = "DWB"
    title = "dependent wild bootstrap"
    color = "purple"
    sources = ("shao",)
    default_interval = "basic"
    follows_influence = True

    bandwidth: int | None = setting(None, low=1, title="Steps that hang together")
    _steps: Ints | None = learned_field()

    @property
    def takes_tables(self) -> bool:
        return True

    @property
    def block_size(self) -> float | None:
        return self.bandwidth

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        return self._tuned(x, statistic, np.arange(x.shape[-1]))

    def tuned_to(
        self, data: Observed, x: Floats, statistic: Statistic
    ) -> tuple[Method, tuple[Caveat, ...]]:
        return self._tuned(x, statistic, data.positions)

    def _tuned(
        self, x: Floats, statistic: Statistic, positions: Ints
    ) -> tuple[Method, tuple[Caveat, ...]]:
        if not statistic.components and statistic.residual_model is None:
            raise InputError(
                f"The {self.title} weighs an influence series, so it cannot take "
                f"{quoted(statistic.label)}, which is computed on the joined resample. Use "
                '"cb", or pass a built-in statistic by its name.',
                methods=["cb"],
                page={", or pass a built-in statistic by its name": ""},
            )
        steps, caveats = np.diff(positions), tuple[Caveat, ...]()
        if (length := self.bandwidth) is None:
            suggested = suggested_length(x, statistic)
            usual = np.minimum(steps, suggested.circular).mean()
            length, caveats = round(suggested.circular * float(usual)), suggested.warnings
        else:
            checks.whole(length, "bandwidth", 1, (steps.sum() + 1) // 2, "half the series")
        # Weights a bandwidth apart are independent, so no gap needs to be longer than that.
        closed = np.append(0, np.cumsum(np.minimum(steps, length)))
        return replace(self, bandwidth=length).learned(_steps=closed), caveats

    def allowed_for(self, widening: float) -> tuple[str, ...]:
        return "a changing spread", *super().allowed_for(widening)

    def allows_for(self, caveat: Caveat, statistic: Statistic) -> bool:
        return caveat.code == "spread_change" or (
            caveat.code == "gaps" and "neighbors" in caveat.message
        )

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        if statistic.weighs_time or not statistic.components:  # Then x holds a fit's residuals.
            batches = (x * weights for weights in self._weights(x.size, count, rng))
            return Replicates(np.concatenate([statistic.of_series(batch) for batch in batches]))
        value, influences = statistic.of_series(x), statistic.influences(x)
        size, loads = influences[-1].size, self._loads(influences)
        moves = [normals @ loads.T for normals in self._normals(size, count, rng)]
        return Replicates(value + np.concatenate(moves).reshape(count, *np.shape(value)))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        weights = np.concatenate(list(self._weights(x.size, count, rng)))
        return np.asarray(x.mean() + (x - x.mean()) * weights)

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        return of_rebuilt_means(
            series, (series * w for w in self._weights(series.size, count, rng))
        )

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        return [float(np.sum(method._loads([x - x.mean()]) ** 2)) for method in methods]

    def _loads(self, influences: list[Floats]) -> Floats:
        """A weight is a moving sum of normals, so a weighted mean is a sum of them, by these."""
        size, length = influences[-1].size, given(self.bandwidth)
        placed = np.zeros((len(influences), self._places(size)[-1] + 2 * length - 1))
        placed[:, self._places(size) + length - 1] = [each[:size] for each in influences]
        return np.asarray(
            np.array([moving_totals(each, length) for each in placed]) / (size * length**0.5)
        )

    def _places(self, size: int) -> Ints:
        return np.arange(size) if self._steps is None else self._steps[:size]

    def _normals(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        span = int(self._places(size)[-1]) + given(self.bandwidth)
        # With the seed that also simulated the series, the weights would be its own shocks.
        rng = np.random.default_rng(checks.seed_of(rng))
        for first, last in counted_spans(count, VALUES_AT_A_TIME // span):
            yield rng.standard_normal((last - first, span))

    def _weights(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Floats]:
        places, length = self._places(size), given(self.bandwidth)
        for normals in self._normals(size, count, rng):
            totals = np.pad(np.cumsum(normals, axis=1), ((0, 0), (1, 0)))
            yield (totals[:, places + length] - totals[:, places]) / length**0.5
