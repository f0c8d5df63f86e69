"""What the engine asks of every statistic, with defaults that follow from its few hooks."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar, Self, cast

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsrs import progress
from tsrs.arrays import (
    VALUES_AT_A_TIME,
    Floats,
    Ints,
    centered,
    counted_spans,
    deviations,
    spans,
)
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat
from tsrs.processes.base import Process
from tsrs.series import is_constant, unit_free
from tsrs.settings import Configurable
from tsrs.statistics.bounds import on_scale
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.residual_models import ResidualModel
from tsrs.statistics.rows import Circle, Rows
from tsrs.statistics.scales import Linearized, Scale

if TYPE_CHECKING:
    from tsrs.statistics.base import Statistic


class StatisticKernels(Configurable):
    """The built-in statistics override these for speed, or to say what they are like."""

    # From `Statistic`.
    if TYPE_CHECKING:
        n_columns: ClassVar[int | None]
        of_series: Callable[[Floats], Floats]
        influence: Callable[[Floats], Floats | None]

        @property
        def label(self) -> str: ...
        @property
        def bounds(self) -> tuple[float, float]: ...
        @property
        def defines_influence(self) -> bool: ...

    # What it is, where its title leaves that open.
    definition: ClassVar[str] = ""
    # For a report, if the methods resample something other than the series.
    how_resampled: ClassVar[str] = ""
    scale: ClassVar[Scale] = Scale()
    # The highest moment of the data that its standard error needs: 0 for a quantile, 2 for a mean,
    # and 4 for a function of the deviations from the mean.
    moments_needed: ClassVar[int] = 2
    # Whether it weighs each value by its place in time.
    weighs_time: ClassVar[bool] = False
    # Whether it is the mean of its influence series exactly, and not just to first order.
    is_linear: ClassVar[bool] = False
    # Whether it is read off one or two of the values, which a jackknife handles badly.
    is_quantile: ClassVar[bool] = False
    # Whether it has a true value only for a given length, and none in the long run.
    grows_with_length: ClassVar[bool] = False
    # Whether each value takes a fit, which calls `progress.step`.
    is_slow: ClassVar[bool] = False

    @property
    def weighs_by_line(self) -> bool:
        """Whether it is a slope of its influence series, and not their mean."""
        return self.weighs_time

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        """What it fits to the level of the series, in words."""
        return ()

    def holds(self, caveat: Caveat) -> bool:
        """Whether its model has already allowed for what this warning about the data has found."""
        return False

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        """What fitting it has shown of the data."""
        return ()

    @property
    def is_of_level(self) -> bool:
        """Whether it is a weighted sum of the values, and so blind to how smooth they are."""
        return self.is_linear or self.weighs_time

    def of_windows(self, x: Floats, length: int) -> Floats:
        """Its value on every stretch of this many values."""
        windows = np.moveaxis(sliding_window_view(x, length, axis=-1), -2, 0)
        batches = counted_spans(len(windows), VALUES_AT_A_TIME // windows[0].size)
        return np.concatenate([self.of_series(windows[first:last]) for first, last in batches])

    def fitted_to(self, data: Observed) -> Self:
        """Itself, with whatever it must learn from the data to handle their resamples."""
        return self

    def columns_taken(self, data: Observed) -> int | None:
        """As ``n_columns``, for a statistic that must see the data to tell."""
        return self.n_columns

    def used_columns(self, x: Floats) -> Sequence[int]:
        """Those that it depends on. The others set no block length, and raise no warning."""
        return range(len(np.atleast_2d(x)))

    def drift_sources(self, x: Floats, influence: Floats) -> tuple[Floats, Floats] | None:
        """The series with whose spread it may drift, and the influence series that tells."""
        return (x if x.ndim == 1 else x[list(self.used_columns(x))]), influence

    def to_resample(self, x: Floats) -> Floats:
        """What the methods work on, and what its other functions get. By default, the data."""
        return x

    def residuals(self, x: Floats) -> Floats | None:
        """What must be stationary in place of the data, if it fits a model of their level."""
        return None

    def undefined(self, where: str) -> Caveat:
        """The warning for resamples on which `of_series` gave NaN."""
        return Caveat(
            "undefined_replicates",
            f"The {self.label} is undefined on {where}, because they are constant.",
            "Use a series with fewer repeated values, or another statistic.",
        )

    @property
    def row_lags(self) -> tuple[int, ...]:
        """Its row t holds x[t + lag] for each of these."""
        return (0,)

    @property
    def fewest_values(self) -> int:
        """The shortest series on which it is defined."""
        return 1

    @property
    def enough_values(self) -> int:
        """The shortest series on which it behaves about as on a long one."""
        return 1 if self.is_linear else max(10, 3 * self.fewest_values)

    @property
    def shortest_stretch(self) -> int:
        """For comparing its value among successive stretches."""
        return max(25, 3 * self.enough_values // 2)

    def row_count(self, n: int) -> int:
        """How many rows a method resamples from a series of n values."""
        return n

    def rows(self, x: Floats) -> Rows:
        """How to evaluate it on resamples. By default, on the joined series."""
        if x.ndim == 1:
            circle = Circle(x)
            return Rows(x.size, lambda resamples: resamples.apply(circle, self.of_series))
        # A row of the table is copied in one piece.
        table, positions = np.ascontiguousarray(x.T), Circle(np.arange(x.shape[-1]))

        def of_rows(indices: Ints) -> Floats:
            batches = spans(len(indices), VALUES_AT_A_TIME // x.size)
            tables = (table.take(indices[first:last], axis=0) for first, last in batches)
            return np.concatenate([self.of_series(each.swapaxes(1, 2)) for each in tables])

        return Rows(len(table), lambda resamples: resamples.apply(positions, of_rows))

    @property
    def takes_weights(self) -> bool:
        """Whether `without` and `patched` can take a share of a row."""
        return False

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        """Its value after each deletion of rows. By default, on the joined series."""
        places: list[Ints] = [np.arange(0)]
        values, done = [], 0
        for which, series in deletions.joined(x):
            places.append(which)
            values.append(self.of_series(series))
            progress.reach(done := done + which.size)
        return np.concatenate(values or [np.empty(0)])[np.argsort(np.concatenate(places))]

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        """Its value on the series with each patch in place."""
        series = (batch for patches in batches for batch in patches.applied(x))
        return np.concatenate([self.of_series(batch) for batch in series])

    def linearized(self, x: Floats) -> Linearized | None:
        """Its influence series on its variance-stabilizing scale, and the inverse transform."""
        if (influence := self.influence(x)) is None:
            return None
        value = self.of_series(x)
        unit = float(self.scale.unit(value))
        return Linearized(influence / unit, partial(self.scale.moved, value), unit)

    def bounded(self, x: Floats) -> Linearized | None:
        """As `linearized`, on a scale that keeps the recommended interval to what is possible."""
        linearized = self.linearized(x)
        if linearized is None or np.isinf(self.bounds).all():
            return linearized
        moved = partial(on_scale, float(self.of_series(x)), *self.bounds)
        return Linearized(linearized.series * linearized.unit, moved, 1.0)

    @property
    def pairs_across_joins(self) -> bool:
        """Whether it pairs values across the joins between blocks, which biases its replicates."""
        return False

    @property
    def has_influence(self) -> bool:
        """Whether it has an influence series that tells how resampling moves it."""
        return self.defines_influence and not self.pairs_across_joins

    @property
    def components(self) -> "Sequence[Statistic]":
        """Each of its values as a statistic with an influence series, if they have one."""
        return (cast("Statistic", self),) if self.has_influence else ()

    @property
    def residual_model(self) -> ResidualModel | None:
        """How it moves with the errors of a fit, if it has one."""
        return None

    @property
    def is_linearizable(self) -> bool:
        """Whether a formula says how it moves, so that it need not be probed."""
        return self.defines_influence or bool(self.components) or self.residual_model is not None

    def influences(self, x: Floats) -> list[Floats]:
        """The influence series of each of its `components`."""
        found = (component.influence(x) for component in self.components)
        return [influence for influence in found if influence is not None]

    def tuning_series(self, x: Floats) -> list[Floats]:
        """The series to choose a block length on. Of several, the longest length wins."""
        if (influence := self.influence(x)) is not None:
            return [influence]
        if self.is_linearizable:
            return self.influences(x) or [x]
        levels = [unit_free(column) for column in np.atleast_2d(x)[list(self.used_columns(x))]]
        levels = [column for column in levels if not is_constant(column)]
        # Returns are uncorrelated while their squares are not.
        return [*levels, *(centered(deviations(column) ** 2) for column in levels)]

    def simulated(self, series: Floats) -> Floats:
        """As `of_series`, on many series of one process, to show how it varies among them."""
        return self.of_series(series)

    def true_variance(self, process: Process, n: int) -> float | None:
        """Its variance over series of n values, where a formula gives that."""
        return None
