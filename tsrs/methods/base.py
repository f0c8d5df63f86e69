"""What every method provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.errors import Caveat, InputError
from tsrs.formatting import listed, quoted
from tsrs.methods.pivot import Pivot
from tsrs.statistics import Statistic
from tsrs.statistics.probes import depends_on_length

Number = TypeVar("Number", int, float)


class Replicates(NamedTuple):
    """Draws that mimic the statistic's distribution; NaN where it was undefined."""

    values: Floats
    # Given where the method's formula is not just their standard deviation.
    standard_error: float | None = None
    leave_out_values: Floats | None = None
    caveats: tuple[Caveat, ...] = ()
    # Given where the replicates were studentized to begin with.
    pivot: Pivot | None = None


class Anatomy(NamedTuple):
    """One resample or edit, taken apart for a picture. A value that is left out is NaN."""

    values: Floats
    # The position in the series that each value comes from; −1 for one that a model made.
    sources: Ints
    # Where a new block starts, even if it happens to carry on from the last.
    starts: Ints

    @classmethod
    def without(cls, x: Floats, start: int, length: int) -> "Anatomy":
        positions = np.arange(x.size)
        is_out = (start <= positions) & (positions < start + length)
        return cls(np.where(is_out, np.nan, x), positions, np.array([0, start, start + length]))


@dataclass(frozen=True)
class Method(ABC):
    """A way to resample. Its fields are its settings, and None means "choose from the data"."""

    name: ClassVar[str]
    abbreviation: ClassVar[str]
    title: ClassVar[str]
    default_interval: ClassVar[str] = "percentile"
    # What it computes the statistic on, in the plural.
    pieces: ClassVar[str] = "resamples"
    is_random: ClassVar[bool] = True
    # Whether it draws new series, which the studentized and the BCa interval need.
    is_bootstrap: ClassVar[bool] = True
    # Whom a report credits: keys of `reports.sources.SOURCES`.
    sources: ClassVar[tuple[str, ...]] = ()
    # If not, intervals are built from the deviations about the replicates' own mean.
    centers_on_estimate: ClassVar[bool] = True
    # Whether `variances_of_mean`, on a statistic's influence series, will do for a tuning curve.
    follows_influence: ClassVar[bool] = False

    @property
    def settings(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def mention(self) -> str:
        """Its short name inside a sentence."""
        return f"the {self.title}" if self.abbreviation.islower() else self.abbreviation

    @property
    def label(self) -> str:
        """The name in full, with the settings."""
        chosen = [
            f"{name.replace('_', ' ')} {round(value, 2) if isinstance(value, float) else value}"
            for name, value in self.settings.items()
            if value is not None
        ]
        return ", ".join([self.title, *chosen])

    @property
    def block_size(self) -> float | None:
        """How many values in a row it keeps together, if it works with blocks."""
        return self.settings.get("block_length")

    def for_interval(self, interval: str | None) -> "Method":
        """The method to use when that kind of interval is asked for."""
        return self

    def with_setting(self, setting: str, value: object) -> Self:
        if setting not in self.settings:
            valid = f"Choose from {listed(self.settings)}." if self.settings else "It has none."
            raise InputError(f"The {self.title} has no setting {quoted(setting)}. {valid}")
        changes: dict[str, Any] = {setting: value}
        return replace(self, **changes)

    @abstractmethod
    def tuned(self, x: Floats, statistic: Statistic) -> tuple["Method", tuple[Caveat, ...]]:
        """A copy with every setting filled in and checked against the series and the statistic.

        The methods below are called only on what this returns.
        """

    def replicate_count(self, n: int, statistic: Statistic, asked: int) -> int:
        """How many replicates it gives. A jackknife has one for each position of its block."""
        return asked

    @abstractmethod
    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        """``count`` is what `replicate_count` gave."""

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        """The error of a centered series' mean, and each resample's mean over its own error."""
        raise InputError(f'The {self.title} has no studentized interval. Use "cb" or "sb".')

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Resampled series, one a row."""
        raise InputError(
            f"The {self.title} draws no new series: it works through the {self.pieces} of the one "
            'that it has. To get resamples, use a bootstrap, such as "cb" or "m2bb".'
        )

    def anatomy(
        self, x: Floats, statistic: Statistic, which: int, rng: np.random.Generator
    ) -> Anatomy:
        """What lies behind one of the replicates that the same seed gives. ``x`` is one column."""
        values = self.resample(x, which + 1, rng)[-1]
        return Anatomy(values, np.full(values.size, -1), np.zeros(1, dtype=np.intp))

    def mean_of_resamples(self, x: Floats) -> float:
        """Exactly, where the means of a bootstrap's resamples center."""
        return float(x.mean())

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float] | None:
        """Exactly, the variance of the mean under each of several settings; None if unknown."""
        return None

    def _refuse_two_columns(self, x: Floats, statistic: Statistic) -> None:
        if x.ndim > 1:
            raise InputError(
                f"The {self.title} models one series, so it cannot keep the two columns of a "
                f'{statistic.label} together. Use "auto", or a method of blocks such as "cb".'
            )

    def _refuse_totals(self, x: Floats, statistic: Statistic) -> None:
        if depends_on_length(x, statistic):
            raise InputError(
                f"The {statistic.label} grows or shrinks with the length of the series, as a sum "
                f"does, but the {self.title} compares stretches of other lengths. Use a bootstrap, "
                'such as "cb", or a statistic per value, such as the mean.'
            )

    def _clean(self, setting: str, check: Any, *rule: Any) -> None:
        """In ``__post_init__``, check a setting that was given, and store it cleaned."""
        if (value := getattr(self, setting)) is not None:
            object.__setattr__(self, setting, check(value, setting, *rule))


def given(setting: Number | None) -> Number:
    """A setting of a tuned method."""
    assert setting is not None, "tuned() fills it in"
    return setting
