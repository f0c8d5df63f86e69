"""What every statistic provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import partial
from typing import ClassVar, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsrs import progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, counted_spans
from tsrs.errors import Caveat
from tsrs.processes.base import Process
from tsrs.statistics.edits import Deletions, Patches
from tsrs.statistics.rows import Circle, Rows
from tsrs.statistics.scales import Linearized, Scale


class Statistic(ABC):
    """A number computed from a series. Subclasses are frozen dataclasses of its settings.

    Only `of_series` is required; the other methods make it quicker or better tuned.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    # What it is, where its title leaves that open.
    definition: ClassVar[str] = ""
    scale: ClassVar[Scale] = Scale()
    # Whether it takes two columns.
    is_paired: ClassVar[bool] = False
    # Whether it weighs each value by its place in time.
    weighs_time: ClassVar[bool] = False
    # Whether no single value, however far out, can move it much.
    is_robust: ClassVar[bool] = False
    # Whether it is the mean of its influence series exactly, and not just to first order.
    is_linear: ClassVar[bool] = False
    # Whether it is read off one or two of the values, which a jackknife handles badly.
    is_quantile: ClassVar[bool] = False
    # Whether it measures deviations from the mean, which a short stretch of the series misplaces.
    is_about_mean: ClassVar[bool] = False
    # Whether each value takes a fit, which calls `progress.step`.
    is_slow: ClassVar[bool] = False

    @property
    def label(self) -> str:
        """What to call it in a sentence."""
        return self.title

    @property
    def is_of_level(self) -> bool:
        """Whether it is a weighted sum of the values, and so blind to how smooth they are."""
        return self.is_linear or self.weighs_time

    @abstractmethod
    def of_series(self, series: Floats) -> Floats:
        """Its value along the last axis; NaN where it is undefined."""

    def of_windows(self, x: Floats, length: int) -> Floats:
        """Its value on every stretch of this many values."""
        windows = np.moveaxis(sliding_window_view(x, length, axis=-1), -2, 0)
        batches = counted_spans(len(windows), VALUES_AT_A_TIME // length)
        return np.concatenate([self.of_series(windows[first:last]) for first, last in batches])

    def check(self, x: Floats) -> None:  # noqa: B027
        """Raise an `InputError` if it is undefined on this series."""

    def anchored(self, x: Floats, positions: Ints) -> Self:
        """Itself, with whatever it learns from this series to handle the series' resamples."""
        return self

    def to_resample(self, x: Floats) -> Floats:
        """What the methods work on, and what its other functions get. By default, the data."""
        return x

    def undefined(self, where: str) -> Caveat:
        """Why `of_series` gave NaN there."""
        return Caveat(
            "undefined_replicates",
            f"The {self.label} is undefined on {where}, because they are constant.",
            "Use a series with fewer repeated values, or another statistic.",
        )

    @property
    def lags(self) -> tuple[int, ...]:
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

    def row_count(self, n: int) -> int:
        """How many rows a method resamples from a series of n values."""
        return n

    def rows(self, x: Floats) -> Rows:
        """How to evaluate it on resamples. By default, on the joined series."""
        circle = Circle(x)
        return Rows(x.size, lambda resamples: resamples.apply(circle, self.of_series))

    @property
    def takes_weights(self) -> bool:
        """Whether `without` and `patched` can take a share of a row."""
        return False

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        """Its value after each deletion of rows. By default, on the joined series."""
        values = np.empty(deletions.starts.size)
        done = 0
        for which, series in deletions.joined(x):
            values[which] = self.of_series(series)
            progress.reach(done := done + which.size)
        return values

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        """Its value on the series with each patch in place."""
        series = (batch for patches in batches for batch in patches.applied(x))
        return np.concatenate([self.of_series(batch) for batch in series])

    def influence(self, x: Floats) -> Floats | None:
        """The centered series whose mean moves as the statistic does, in the same unit."""
        return None

    def linearized(self, x: Floats) -> Linearized | None:
        """Its influence series on its own scale, and the way back from that."""
        if (influence := self.influence(x)) is None:
            return None
        value = self.of_series(x)
        unit = float(self.scale.unit(value))
        return Linearized(influence / unit, partial(self.scale.moved, value), unit)

    @property
    def feels_joins(self) -> bool:
        """Whether the joins between blocks move it, which its influence series cannot show."""
        return False

    @property
    def defines_influence(self) -> bool:
        return type(self).influence is not Statistic.influence

    @property
    def has_influence(self) -> bool:
        """Whether it has an influence series that tells how resampling moves it."""
        return self.defines_influence and not self.feels_joins

    def tuning_series(self, x: Floats) -> list[Floats]:
        """The series to choose a block length on. Of several, the longest length wins."""
        influence = self.influence(x)
        if influence is not None:
            return [influence]
        # Returns are uncorrelated while their squares are not.
        return [x, centered((x - x.mean()) ** 2)]

    def true_value(self, process: Process) -> float | None:
        """What it estimates, where a formula gives that."""
        return None

    def true_variance(self, process: Process, n: int) -> float | None:
        """Its variance over series of n values, where a formula gives that."""
        return None


def net(first: Floats, second: Floats | float) -> Floats:
    """The difference, or exact zeros if rounding is all that is left of it.

    A block length chosen on rounding errors would change with the unit of measurement.
    """
    difference = first - second
    is_rounding = _largest(difference) <= 1e-7 * _largest(first)
    return np.where(is_rounding, 0.0, difference) if is_rounding.any() else difference


def _largest(values: Floats) -> Floats:
    highest, lowest = values.max(axis=-1, keepdims=True), values.min(axis=-1, keepdims=True)
    return np.asarray(np.maximum(highest, -lowest))


def deviations(values: Floats) -> Floats:
    return np.asarray(values - values.mean(axis=-1, keepdims=True))


def centered(values: Floats) -> Floats:
    return net(values, values.mean(axis=-1, keepdims=True))


def standardized(values: Floats) -> Floats:
    about_mean = deviations(values)
    return ratio(about_mean, np.sqrt(mean_product(about_mean, about_mean))[..., None])


def mean_product(first: Floats, second: Floats) -> Floats:
    """Along the last axis, without building the products."""
    return np.asarray(np.vecdot(first, second) / first.shape[-1])


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, or NaN where the denominator is 0, as on a constant resample."""
    return np.asarray(numerator / np.where(denominator > 0, denominator, np.nan))
