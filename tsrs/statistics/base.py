"""The base of every statistic. `kernels.py` has the rest, which a plugin need not know."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import ClassVar

from tsrs.arrays import (
    Floats,
)
from tsrs.processes.base import Process
from tsrs.statistics.kernels import StatisticKernels


class Statistic(StatisticKernels, ABC):
    """The base of a statistic of your own. A subclass is a frozen dataclass of its settings.

    Only `of_series` is required. `influence` earns it the studentized interval and a block length
    of its own. `rows`, `without`, `patched` and `of_windows` are kernels: they give what
    `of_series` would, only more quickly, and `tsrs.testing.check_statistic` holds them to that.

    Attributes
    ----------
    name, title : str
        What to type, and what to call it in a sentence. By default, from the class's name.
    n_columns : int or None
        1, the default, for a statistic of one series, which then applies to each column of a
        table. Otherwise it gets that many columns together, or with None any number.
    labels : sequence, optional
        The names of its values, if it has several.
    bounds : (float, float), optional
        What it cannot lie outside of.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> class InterquartileRange(tsrs.Statistic):
    ...     def of_series(self, series):
    ...         low, high = np.quantile(series, [0.25, 0.75], axis=-1)
    ...         return high - low
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), InterquartileRange(), "cb").value
    234.0
    """

    n_columns: ClassVar[int | None] = 1

    @abstractmethod
    def of_series(self, series: Floats) -> Floats:
        """Its value along the last axis, which is time; NaN where it is undefined.

        It gets many resamples at once, along the first axis. Several columns lie along the axis
        before time, and several values go along a new last axis.
        """

    @property
    def label(self) -> str:
        """What to call it in a sentence."""
        return self.title

    @property
    def labels(self) -> Sequence[Hashable] | None:
        return None

    @property
    def unit(self) -> str:
        """What to say after its value, such as "per year". The data's own unit is not known."""
        return ""

    @property
    def bounds(self) -> tuple[float, float]:
        """What it cannot lie outside of. The recommended interval keeps within them."""
        return -math.inf, math.inf

    def check(self, x: Floats) -> None:
        """Raise an `InputError` if it is undefined on this series."""

    def influence(self, x: Floats) -> Floats | None:
        """The empirical influence function at each row, centered; None if it is not known."""
        return None

    def true_value(self, process: Process) -> float | None:
        """What it estimates, where a formula gives that."""
        return None

    @property
    def defines_influence(self) -> bool:
        return type(self).influence is not Statistic.influence
