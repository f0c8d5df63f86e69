"""A user's own function as a statistic."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.statistics.base import Statistic


@dataclass(frozen=True)
class PlainFunction(Statistic):
    """Any function from a 1-D NumPy array to one number. It gets the joined resamples."""

    name = "function"
    title = "function"

    function: Callable[[Floats], Any]

    @property
    def label(self) -> str:
        name = str(getattr(self.function, "__name__", ""))
        return name if name.isidentifier() else self.title

    def of_series(self, series: Floats) -> Floats:
        if series.ndim == 1:
            return np.asarray(self._call(series, "the series"))
        values = np.array([self._call(resample, "a resample") for resample in series])
        return np.where(np.isfinite(values), values, np.nan)

    def undefined(self, where: str) -> Caveat:
        return Caveat(
            "undefined_replicates",
            f"The statistic {quoted(self.label)} is not a finite number on {where}.",
            "If those differ from the rest, the interval misses that: make it defined on them.",
        )

    def _call(self, values: Floats, where: str) -> float:
        progress.pulse()
        subject = f"The statistic {quoted(self.label)}"
        try:
            # A copy, since the function may sort or change what it gets.
            result = np.asarray(self.function(values.copy()))
        except Exception as error:
            raise InputError(
                f"{subject} raised {type(error).__name__} on {where}: {error}. It must take a "
                f"1-D NumPy array of any length, here {values.size:,}; for pandas methods, wrap "
                "that in pd.Series."
            ) from error
        if result.size != 1:
            raise InputError(
                f"{subject} must return one number, got an array of shape {result.shape}."
            )
        is_number = result.dtype.kind in "biuf"
        if not is_number or (where == "the series" and not math.isfinite(result.item())):
            raise InputError(
                f"{subject} must return a finite number, got {quoted(result.item())} on {where}."
            )
        return float(result.item())
