"""The tapered block bootstrap of Paparoditis & Politis (2001, 2002)."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, counted_spans, moving_products
from tsrs.dependence.politis_white import BlockLength
from tsrs.dependence.tapers import block_taper
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.methods.base import Method
from tsrs.methods.fixed_length import MovingBlockBootstrap
from tsrs.methods.kernels import Replicates
from tsrs.statistics import Statistic
from tsrs.statistics.rows import Circle, Resamples


@dataclass(frozen=True)
class TaperedBlockBootstrap(MovingBlockBootstrap):
    """TBB (Paparoditis & Politis 2001): moving blocks that fade in and out, which softens joins.

    It tapers the statistic's centered influence series, never the raw values. So it takes no plain
    function and no ARMA fit, and `resample` gives the series that it uses for the mean.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default, the authors' length, which grows as n^⅕.

    References
    ----------
    Paparoditis and Politis (2001). Tapered block bootstrap. Biometrika 88, 1105–1119.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), method="tbb").method
    TaperedBlockBootstrap(block_length=26)
    """

    name = "tbb"
    abbreviation = "TBB"
    title = "tapered block bootstrap"
    color = "indigo"
    sources = ("tapered",)
    default_interval = "basic"
    centers_on_estimate = False

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        if not statistic.components and statistic.residual_model is None:
            raise InputError(
                f"The {self.title} tapers an influence series, so it cannot take "
                f"{quoted(statistic.label)}, which is computed on the joined resample. Use "
                '"cb", or pass a built-in statistic by its name.',
                methods=["cb"],
                page={", or pass a built-in statistic by its name": ""},
            )
        return super().tuned(x, statistic)

    def _among(self, lengths: BlockLength) -> float:
        return lengths.tapered

    def draw(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Resamples]:
        # `replicates` looks each block up under the taper, and so needs to know where it starts.
        return (super().draw if self._length == 1 else self._blocks)(size, count, rng)

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        if not (influences := statistic.influences(x)):  # Then x holds a fit's residuals.
            sizes = (
                last - first for first, last in counted_spans(count, VALUES_AT_A_TIME // x.size)
            )
            series = (self.resample(x, size, rng) for size in sizes)
            return Replicates(np.concatenate([statistic.of_series(batch) for batch in series]))
        value, size = statistic.of_series(x), influences[-1].size
        # Every value gets the same blocks.
        moves = [self._moves(each[:size], count, deepcopy(rng)) for each in influences]
        return Replicates(value + np.column_stack(moves).reshape(count, *np.shape(value)))

    def _moves(self, influence: Floats, count: int, rng: np.random.Generator) -> Floats:
        size, circle = influence.size, Circle(influence)
        if self._length == 1:  # There is nothing to taper.
            sums = [batch.sums(circle) for batch in self.draw(size, count, rng)]
        else:
            (whole, rest), blocks = self._block_sums(circle), size // self._length
            sums = [
                whole.take(batch.starts[:, :blocks]).sum(axis=1) + rest.take(batch.starts[:, -1])
                for batch in self._blocks(size, count, rng)
            ]
        return np.asarray(np.concatenate(sums) / size)

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        return self.resample_of_length(x, x.size, count, rng)

    def resample_of_length(
        self, x: Floats, length: int, count: int, rng: np.random.Generator
    ) -> Floats:
        mean, indices = float(x.mean()), super().indices_of_length(x.size, length, count, rng)
        return np.asarray(mean + self._taper(length) * (x - mean)[indices])

    def indices_of_length(self, n: int, length: int, count: int, rng: np.random.Generator) -> Ints:
        raise InputError(
            f"The {self.title} weighs the values that it draws, so indices alone do not give its "
            'resamples. Use "mbb" for the same blocks without the taper.',
            methods=["mbb"],
        )

    def _taper(self, size: int) -> Floats:
        """Along a resample, with a mean square of 1, so that it does not shrink the variance."""
        weights = np.resize(block_taper(self._length), size)
        return np.asarray(weights / np.sqrt(np.mean(weights**2)))

    def _block_sums(self, circle: Circle) -> tuple[Floats, Floats]:
        """Under the taper, which is all that sets its exact variance apart from MBB's."""
        taper = self._taper(circle.size)[: self._length]
        cut = np.where(np.arange(self._length) < circle.size % self._length, taper, 0)
        values = circle.twice[: circle.size]
        whole, rest = (moving_products(values, w) for w in (taper, cut))
        return whole, rest
