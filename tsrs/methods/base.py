"""The base of every method. `kernels.py` has the rest, which a plugin need not know."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.errors import Caveat, InputError
from tsrs.methods.block_length_selection import check_length, suggested_length
from tsrs.methods.kernels import MethodKernels
from tsrs.settings import derived
from tsrs.statistics import Statistic


@dataclass(frozen=True)
class Method(MethodKernels):
    """The base of a method of your own. A subclass is a frozen dataclass of its settings.

    It needs one of two functions. `indices` says which rows each resample holds, and then serves
    every statistic and any table. `resample` builds new series instead, and takes one column.

    A setting of None is chosen from the data, by `tuned`. That already fills in a
    ``block_length``; extend it for any other.

    Attributes
    ----------
    name, abbreviation, title : str
        What to type, its label in a figure, and its name in full. By default, from the class's.
    color : str
        "blue", "orange", "green", "purple", "gold", "indigo" or "gray".
    sources : tuple of str
        Whom a report credits, such as ``("Shao 2010",)``.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> class Independent(tsrs.Method):
    ...     def indices(self, n, count, rng):
    ...         return rng.integers(n, size=(count, n))
    >>> nile = tsrs.load_sample("nile_flow")
    >>> round(tsrs.estimate(nile, "mean", Independent(), rng=1).standard_error)
    17
    """

    abbreviation: ClassVar[str] = derived(lambda kind: kind.name)
    color: ClassVar[str] = "gray"
    # Keys of `reports.sources.SOURCES`, or else the citations themselves.
    sources: ClassVar[tuple[str, ...]] = ()

    @property
    def label(self) -> str:
        """The name in full, with the settings."""
        return self.title_with_settings

    def tuned(self, x: Floats, statistic: Statistic) -> tuple["Method", tuple[Caveat, ...]]:
        """A copy with every setting filled in and checked, and any doubts about that.

        The functions below are called only on what this returns.
        """
        if "block_length" not in self.settings:
            return self, ()
        if (length := self.settings["block_length"]) is not None:
            check_length(length, x.shape[-1], statistic)
            return self, ()
        suggested = suggested_length(x, statistic)
        return self.with_setting("block_length", self._among(suggested)), suggested.warnings

    def indices(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        """The positions, from 0 to n − 1, that each resample holds: shape (count, n)."""
        raise InputError(
            f"The {self.title} does not draw rows of the data, so it has no indices. Use a block "
            'bootstrap, such as "cb" or "sb".',
            methods=["cb", "sb"],
        )

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Resamples of one series: shape (count, n)."""
        if not self.draws_rows and self.is_bootstrap:
            raise InputError(f"The {self.title} must define indices or resample.")
        if not self.draws_rows:
            raise InputError(
                f"The {self.title} draws no new series: it works through the {self.pieces} of the "
                'one that it has. To get resamples, use a bootstrap, such as "cb" or "m2bb".',
                methods=["cb", "m2bb"],
            )
        return x[self.indices_of_length(x.size, x.size, count, rng)]

    @property
    def draws_rows(self) -> bool:
        return type(self).indices is not Method.indices


def in_common(methods: Iterable[Method]) -> Method:
    """The first, with each setting unset that the others chose differently."""
    first, *others = {id(each): each for each in methods}.values()
    for name, setting in first.settings.items():
        if any(each.settings.get(name) != setting for each in others):
            first = first.with_setting(name, None)
    return first
