"""What every method provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.formatting import listed, quoted
from tsrs.statistics import Statistic


@dataclass(frozen=True)
class Method(ABC):
    """A way to resample. Its fields are its settings, and None means "choose from the data"."""

    name: ClassVar[str]
    abbreviation: ClassVar[str]
    title: ClassVar[str]
    default_interval: ClassVar[str] = "percentile"

    @property
    def settings(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def label(self) -> str:
        """The name in full, with the settings."""
        chosen = [
            f"{name.replace('_', ' ')} {round(value, 2) if isinstance(value, float) else value}"
            for name, value in self.settings.items()
            if value is not None
        ]
        return ", ".join([self.title, *chosen])

    def with_setting(self, setting: str, value: object) -> Self:
        if setting not in self.settings:
            valid = f"Choose from {listed(self.settings)}." if self.settings else "It has none."
            raise InputError(f"The {self.title} has no setting {quoted(setting)}. {valid}")
        changes: dict[str, Any] = {setting: value}
        return replace(self, **changes)

    @abstractmethod
    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Self, tuple[Caveat, ...]]:
        """A copy with every setting filled in and checked against the series.

        The methods below are called only on what this returns.
        """

    @abstractmethod
    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Floats:
        """Draws that mimic the statistic's distribution; NaN where it was undefined."""

    @abstractmethod
    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Resampled series, one a row."""

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float] | None:
        """Exactly, the variance of the mean under each of several settings; None if unknown."""
        return None
